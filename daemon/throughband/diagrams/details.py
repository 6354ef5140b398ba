"""What the console adds to a time-space diagram: yellows, left-turn arrows, another timing's greens, and grips."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final

from throughband.corridor.model import DIRECTIONS, OUTBOUND, Corridor, Direction
from throughband.corridor.rings import local_starts, overlapped
from throughband.diagrams.frame import Frame
from throughband.diagrams.rings import ring_strip
from throughband.diagrams.svg import INK, tag, tooltip
from throughband.planning.timing import SignalTiming, Timing

YELLOW: Final = "#f2c230"
ARROW: Final = "#7b4fd0"
THIN: Final = 2.5


@dataclass(frozen=True)
class Details:
    rise: float
    """The height to fit the street into, where its names allow that."""
    zoom: int = 1
    other: Timing | None = None
    """Its greens are outlined at the signals where it differs."""
    other_is: str = ""
    grips: bool = False
    chosen: str | None = None
    """The id of the signal whose rings are drawn."""


def compass(corridor: Corridor, direction: Direction) -> str | None:
    """Such as EB, where most of the through movements are named so."""
    names = (each.name for signal in corridor.signals if (each := signal.through(direction)))
    votes = Counter(found[1] for name in names if (found := re.fullmatch(r"(NB|SB|EB|WB|NE|NW|SE|SW)[TLR]?", name)))
    return next((way for way, count in votes.most_common(1) if count > len(corridor.signals) / 2), None)


def turns_and_yellows(frame: Frame, corridor: Corridor, timing: Timing, index: int, thick: float) -> Iterator[str]:
    signal, timed = corridor.right_handed.signals[index], timing.signals[index]
    controller, level = corridor.controller[signal.controller], frame.y(corridor.positions[index])
    for direction in (d for d in DIRECTIONS if timed.splits and timed.windows(d)):
        starts = local_starts(controller, timed.sequence, timed.splits, timed.coordinated)
        ends = {n: start + timed.splits[n] - controller.phase[n].clearance for n, start in starts.items()}
        bar = level + 0.4 if direction == OUTBOUND else level - 0.4 - thick
        through = signal.through(direction)
        if through and not through.free:
            for number in (starts.keys() & through.green_phases) - overlapped(controller, timed.sequence, through):
                for x, width in _each_cycle(frame, timed, ends[number], controller.phase[number].yellow):
                    yield tag("rect", "yellow", x=x, y=bar, width=width, height=thick, fill=YELLOW)
        lefts = {n for m in signal.movements if (m.approach, m.turn) == (direction, "left") for n in m.phases}
        y = bar + thick if direction == OUTBOUND else bar - THIN
        for number in sorted(starts.keys() & lefts - set(through.green_phases if through else ())):
            for x, width in _each_cycle(frame, timed, starts[number], ends[number] - starts[number]):
                yield tag("rect", "arrow", tooltip(f"Phase {number}"), x=x, y=y, width=width, height=THIN, fill=ARROW)


def differing(timing: Timing, other: Timing | None) -> list[int]:
    """The places of the signals at which the other timing has a pattern, and another one."""
    if other is None or [s.id for s in other.signals] != [s.id for s in timing.signals]:
        return []
    ours, theirs = timing.settings, other.settings
    keys = (signal.controller for signal in timing.signals)
    return [at for at, key in enumerate(keys) if key in theirs and not theirs[key].free and theirs[key] != ours[key]]


def outlines(frame: Frame, corridor: Corridor, timing: Timing, other: Timing) -> Iterator[str]:
    for index in differing(timing, other):
        level = frame.y(corridor.positions[index])
        for direction in DIRECTIONS:
            for start, length in other.signals[index].windows(direction):
                for turn in range(-1, int(frame.span // other.cycle) + 1):
                    x, y = frame.x(start + turn * other.cycle), level + (0 if direction == OUTBOUND else -7)
                    yield outline(x, y, frame.x(length))


def outline(x: float, y: float, width: float) -> str:
    return tag("rect", "other", x=x, y=y, width=width, height=7, fill="none", stroke=INK, stroke_dasharray="3 2")


def grips(frame: Frame, corridor: Corridor, timing: Timing, chosen: str | None) -> Iterator[str]:
    """A strip along each signal takes hold of its offset. The chosen one's rings lie over its neighbours."""
    levels = [frame.y(position) for position in corridor.positions]
    for index, (timed, level) in enumerate(zip(timing.signals, levels, strict=True)):
        near = min((abs(level - levels[i]) for i in (index - 1, index + 1) if 0 <= i < len(levels)), default=22)
        half = max(min(near / 2, 11), 2)
        if timed.splits:
            place = {"y": level - half, "width": frame.width, "height": 2 * half}
            yield tag("rect", "grip", tooltip(timed.name), **place, fill="transparent", data_signal=timed.id)
    for timed, level in zip(timing.signals, levels, strict=True):
        if timed.id == chosen and timed.splits:
            rows = len(timed.sequence) * 17
            top = level - 9 - rows if level - 9 - rows >= 0 else level + 9
            yield tag(
                "g",
                "chosen",
                *ring_strip(frame, corridor.controller[timed.controller], timed, top),
                data_signal=timed.id,
            )


def _each_cycle(frame: Frame, timed: SignalTiming, start: float, length: float) -> Iterator[tuple[float, float]]:
    first = (timed.offset + start) % timed.cycle - timed.cycle
    for turn in range(int(frame.span // timed.cycle) + 2):
        if length > 0 and -length < (at := first + turn * timed.cycle) < frame.span:
            yield frame.x(at), frame.x(length)
