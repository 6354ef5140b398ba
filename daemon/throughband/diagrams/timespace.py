"""The time-space diagram: each signal's greens and reds, and the bands that pass through them."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from typing import Final, Literal

from throughband.corridor.model import DIRECTIONS, OUTBOUND, Corridor, Direction
from throughband.diagrams.details import (
    ARROW,
    THIN,
    YELLOW,
    Details,
    compass,
    differing,
    grips,
    outline,
    outlines,
    turns_and_yellows,
)
from throughband.diagrams.frame import TIME_AXIS, Frame, axes, fit_frame, signal_labels
from throughband.diagrams.svg import (
    COLOUR,
    DASH,
    INK,
    MUTED,
    Point,
    Value,
    coordinates,
    document,
    heading,
    legend,
    line,
    seconds,
    tag,
    text,
    tooltip,
)
from throughband.planning.bands import measure_band
from throughband.planning.rotation.rounds import Rotation
from throughband.planning.timing import Section, Timing, Typical, Window

# Dark against pale, so that the two differ in greyscale and without colour vision.
RED: Final = "#a11d21"
GREEN: Final = "#8fdca4"
SPARE: Final = "#3fa7a0"
LIGHTS: Final = (("red", RED), ("green", GREEN))
BAR: Final = 4.5
ROUNDS: Final[dict[Literal[1, 2], str | None]] = {1: "2 3", 2: None}


def time_space(
    corridor: Corridor,
    timing: Timing,
    *,
    rotation: Rotation | None = None,
    width: int = 1000,
    titled: bool = True,
    details: Details | None = None,
) -> str:
    """With `rotation`, also the line after each round. A page that has its own heading sets `titled` false."""
    frame = fit_frame(corridor, timing, width, 78 if titled else 24, *((details.rise, details.zoom) if details else ()))
    ways = {d: (compass(corridor, d) if details else None) or d for d in DIRECTIONS}
    title = f"{corridor.name}: plan {timing.plan}, cycle {seconds(timing.cycle)}"
    plot = [part for direction in DIRECTIONS for part in _link_bands(frame, corridor, timing, direction)]
    plot += [
        part for direction in DIRECTIONS for part in _through_band(frame, corridor, timing, direction, ways[direction])
    ]
    plot += [part for direction in DIRECTIONS for part in _section_bands(frame, corridor, timing, direction)]
    plot += [part for direction in DIRECTIONS for part in _typical_band(frame, corridor, timing, direction)]
    plot += _signals(frame, corridor, timing, detailed=details is not None)
    plot += outlines(frame, corridor, timing, details.other) if details and details.other else []
    plot += grips(frame, corridor, timing, details.chosen) if details and details.grips else []
    plot += _rounds(frame, corridor, timing, rotation) if rotation else []
    entries = [*_key(corridor, timing, rotation), *(_detail_key(timing, details) if details else ())]
    for direction in (d for d in DIRECTIONS if ways[d] != d):
        entries = [(swatch, re.sub(direction, ways[direction], label, flags=re.I)) for swatch, label in entries]
    key, height = legend(entries, frame.top + frame.height + TIME_AXIS, width)
    parts = [
        *(heading(title, _subtitle(corridor, timing), width) if titled else ()),
        *axes(frame, corridor, timing.cycle),
        *signal_labels(frame, corridor, timing, details.chosen if details else None),
        # An inner svg clips what it holds.
        tag(
            "svg",
            "plot",
            *(f"\n{part}" for part in plot),
            x=frame.left,
            y=frame.top,
            width=frame.width,
            height=frame.height,
            data_span=frame.span,
        ),
        key,
    ]
    bands = ". ".join(_band_label(corridor, timing, direction) for direction in DIRECTIONS)
    return document("time-space", f"Time-space diagram of {title}. {bands}.", width, height, parts)


def _subtitle(corridor: Corridor, timing: Timing) -> str:
    source = {"filed": "As filed", "reported": "As the controllers report"}.get(timing.method)
    units, count = corridor.units, len(corridor.signals)
    return (
        f"{source or f'Method {timing.method}'} · {count} signal{'s' * (count != 1)} over "
        f"{units.show_length(corridor.positions[-1]):,.0f} {units.length_label} · "
        f"design speed {units.show_speed(corridor.speed):.3g} {units.speed_label}"
    )


def _signals(frame: Frame, corridor: Corridor, timing: Timing, *, detailed: bool) -> Iterator[str]:
    """Each direction's bar lies on the side from which its traffic arrives."""
    levels = [frame.y(position) for position in corridor.positions]
    for index, (signal, timed, level) in enumerate(zip(corridor.signals, timing.signals, levels, strict=True)):
        room = min((abs(level - levels[i]) for i in (index - 1, index + 1) if 0 <= i < len(levels)), default=math.inf)
        thick = max(min(BAR, room / 2 - 1.5), 1.0)
        for direction in DIRECTIONS:
            if not signal.through(direction):
                continue
            y = level + 0.4 if direction == OUTBOUND else level - 0.4 - thick
            if windows := timed.windows(direction):
                greens = sorted(_greens(windows, timing.cycle, frame.span))
                edges = [0, *(edge for green in greens for edge in green), frame.span]
                bars = [
                    tag("rect", kind, x=frame.x(start), y=y, width=frame.x(end - start), height=thick, fill=colour)
                    for (start, end), (kind, colour) in zip(itertools.pairwise(edges), itertools.cycle(LIGHTS))
                    if end > start
                ]
                usual = timing.typical.signals[index].windows(direction) if timing.typical else ()
                bars += [
                    tag("rect", "spare", x=frame.x(start), y=y, width=frame.x(end - start), height=thick, fill=SPARE)
                    for green in _greens(usual, timing.cycle, frame.span)
                    for red in zip(edges[::2], edges[1::2], strict=True)
                    if (end := min(green[1], red[1])) - (start := max(green[0], red[0])) > 0.05
                ]
            else:
                bars = [_unknown(y + thick / 2, frame.width)]
            yield tag("g", f"signal {direction}", *bars, data_signal=signal.id)
        yield from turns_and_yellows(frame, corridor, timing, index, thick) if detailed else ()


def _greens(windows: Sequence[Window], cycle: float, span: float) -> Iterator[tuple[float, float]]:
    """The start and end of each green that shows."""
    for start, length in windows:
        if length >= cycle:
            yield 0, span
            continue
        for turn in range(-1, round(span / cycle)):
            low, high = max(start + turn * cycle, 0), min(start + turn * cycle + length, span)
            if high > low:
                yield low, high


def _through_band(frame: Frame, corridor: Corridor, timing: Timing, direction: Direction, way: str) -> Iterator[str]:
    start, width = timing.band_start[direction] % timing.cycle, timing.band[direction]
    if width <= 0:
        return
    path = list(zip(corridor.arrival_times(direction), corridor.positions, strict=True))
    for shape in _strips(frame, path, (start, width), timing.cycle):
        yield _band(shape, direction, _band_label(corridor, timing, direction))
    side = 1 if direction == OUTBOUND else -1
    y = frame.y(0 if direction == OUTBOUND else frame.length) + side * 11
    left, right = frame.x(start), frame.x(start + width)
    bracket = [(left, y - side * 4), (left, y), (right, y), (right, y - side * 4)]
    yield line(bracket, f"curve {direction}", COLOUR[direction])
    yield text(
        f"{way} {seconds(width)} {'↗' if direction == OUTBOUND else '↘'}",
        min(max((left + right) / 2, 68), frame.width - 68),
        y + (13 if direction == OUTBOUND else -5),
        f"width {direction}",
        fill=COLOUR[direction],
        font_weight="bold",
        text_anchor="middle",
    )


def _section_bands(frame: Frame, corridor: Corridor, timing: Timing, direction: Direction) -> Iterator[str]:
    """In a network, where signals on other cycles cut the corridor into parts."""
    ids, arrivals = [signal.id for signal in corridor.signals], corridor.arrival_times(direction)
    for each in _parts(timing, direction):
        part = slice(ids.index(each.start), ids.index(each.end) + 1)
        entry = min(arrivals[part])
        path = [(arrival - entry, at) for arrival, at in zip(arrivals[part], corridor.positions[part], strict=True)]
        for shape in _strips(frame, path, (each.band_start[direction], each.band[direction]), timing.cycle):
            yield _band(shape, direction, f"{direction.capitalize()} band {seconds(each.band[direction])}")


def _parts(timing: Timing, direction: Direction) -> list[Section]:
    broken = timing.band[direction] <= 0
    return [each for each in timing.sections if broken and each.cycle == timing.cycle and each.band[direction] > 0]


def _typical_band(frame: Frame, corridor: Corridor, timing: Timing, direction: Direction) -> Iterator[str]:
    if timing.typical and timing.typical.band[direction] > 0:
        band = timing.typical.band_start[direction] % timing.cycle, timing.typical.band[direction]
        path = list(zip(corridor.arrival_times(direction), corridor.positions, strict=True))
        for shape in _strips(frame, path, band, timing.cycle):
            yield _typical(shape, direction, _typical_label(timing.typical, direction))


def _typical_label(typical: Typical, direction: Direction) -> str:
    width = typical.band[direction]
    return f"Typical {direction} band {seconds(width)}" if width > 0 else f"No typical {direction} band"


def _typical(shape: Sequence[Point], direction: Direction, note: str = "") -> str:
    colour, notes = COLOUR[direction], [tooltip(note)] if note else []
    looks: dict[str, Value] = {
        "fill": colour,
        "fill_opacity": 0.08,
        "stroke": colour,
        "stroke_width": 1.4,
        "stroke_dasharray": "1.5 3",
    }
    return tag("polygon", f"typical {direction}", *notes, points=coordinates(shape), **looks)


def _link_bands(frame: Frame, corridor: Corridor, timing: Timing, direction: Direction) -> Iterator[str]:
    arrivals = corridor.arrival_times(direction)
    for index in range(len(corridor.links)):
        ends = slice(index, index + 2)
        band = measure_band(
            [signal.windows(direction) for signal in timing.signals[ends]], arrivals[ends], timing.cycle
        )
        if band[1] > 0:
            path = list(zip(arrivals[ends], corridor.positions[ends], strict=True))
            for shape in _strips(frame, path, band, timing.cycle):
                yield _link_band(shape, direction, f"{direction.capitalize()} link band {seconds(band[1])}")


def _strips(frame: Frame, path: Sequence[Point], band: Window, cycle: float) -> Iterator[list[Point]]:
    """A band's outline in each cycle that shows, without the links that lie wholly outside the plot."""
    start, width = band
    times = [start + arrival for arrival, _ in path]
    for turn in range(math.floor(-(max(times) + width) / cycle), math.ceil((frame.span - min(times)) / cycle)):
        front = [time + turn * cycle for time in times]
        shown = [
            i for i in range(len(path) - 1) if max(front[i : i + 2]) + width > 0 and min(front[i : i + 2]) < frame.span
        ]
        if shown:
            edge = [(frame.x(front[i]), frame.y(path[i][1])) for i in range(shown[0], shown[-1] + 2)]
            yield edge + [(x + frame.x(width), y) for x, y in reversed(edge)]


def _rounds(frame: Frame, corridor: Corridor, timing: Timing, rotation: Rotation) -> Iterator[str]:
    start, length = timing.signals[0].outbound[0]
    # Rounding can leave the centre just short of a whole cycle, and the line is drawn from the start of the plot.
    centre = (start + length / 2 + 1) % timing.cycle - 1
    for count, dash in ROUNDS.items():
        points = [
            (frame.x(centre + cycles * timing.cycle), frame.y(position))
            for cycles, position in zip(rotation.line(count), corridor.positions, strict=True)
        ]
        yield line(points, f"round round-{count}", INK, stroke_width=1.6, stroke_dasharray=dash)


def _key(corridor: Corridor, timing: Timing, rotation: Rotation | None) -> Iterator[tuple[str, str]]:
    box: list[Point] = [(0, 1), (24, 1), (24, 11), (0, 11)]
    for direction in DIRECTIONS:
        guaranteed = ", guaranteed" if timing.typical and timing.band[direction] > 0 else ""
        yield _band(box, direction), _band_label(corridor, timing, direction) + guaranteed
    for direction in DIRECTIONS:
        if timing.typical:
            yield _typical(box, direction), _typical_label(timing.typical, direction)
    if corridor.links:
        yield _link_band(box, OUTBOUND), "Link band"
    yield tag("rect", "green", y=4, width=24, height=BAR, fill=GREEN), "Green"
    if timing.typical:
        yield tag("rect", "spare", y=4, width=24, height=BAR, fill=SPARE), "Green on average, from other phases"
    yield tag("rect", "red", y=4, width=24, height=BAR, fill=RED), "Not green (lower bar outbound, upper inbound)"
    pairs = zip(corridor.signals, timing.signals, strict=True)
    if any(signal.through(d) and not timed.windows(d) for signal, timed in pairs for d in DIRECTIONS):
        yield _unknown(6, 24), "No green to rely on"
    for count, dash in ROUNDS.items() if rotation else ():
        yield line([(0, 6), (24, 6)], "round", INK, stroke_width=1.6, stroke_dasharray=dash), f"After round {count}"


def _detail_key(timing: Timing, details: Details) -> Iterator[tuple[str, str]]:
    yield tag("rect", "yellow", y=4, width=24, height=BAR, fill=YELLOW), "Yellow"
    yield tag("rect", "arrow", y=5, width=24, height=THIN, fill=ARROW), "Protected turn"
    if differing(timing, details.other):
        yield outline(0, 2, 24), f"{details.other_is}, where that differs"


def _band_label(corridor: Corridor, timing: Timing, direction: Direction) -> str:
    width = timing.band[direction]
    if width > 0:
        return f"{direction.capitalize()} band {seconds(width)} ({width / timing.cycle:.0%})"
    if parts := _parts(timing, direction):
        return f"{direction.capitalize()} band in parts: {', '.join(seconds(each.band[direction]) for each in parts)}"
    one_way = not all(signal.through(direction) for signal in corridor.signals)
    return f"No {direction} band" + " (one-way)" * one_way


def _band(shape: Sequence[Point], direction: Direction, note: str = "") -> str:
    colour = COLOUR[direction]
    return tag(
        "polygon",
        f"band {direction}",
        *([tooltip(note)] if note else []),
        points=coordinates(shape),
        fill=colour,
        fill_opacity=0.24 if direction == OUTBOUND else 0.17,
        stroke=colour,
        stroke_dasharray=DASH[direction],
    )


def _link_band(shape: Sequence[Point], direction: Direction, note: str = "") -> str:
    notes = [tooltip(note)] if note else []
    return tag(
        "polygon", f"link {direction}", *notes, points=coordinates(shape), fill=COLOUR[direction], fill_opacity=0.07
    )


def _unknown(y: float, width: float) -> str:
    return line([(0, y), (width, y)], "tick unknown", MUTED, stroke_width=2, stroke_dasharray="2 4")
