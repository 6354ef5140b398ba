"""The coordination diagram: each arrival by its time of day, and by the seconds since its phase's red began."""

from collections.abc import Callable, Iterator, Sequence
from typing import Final

import numpy as np

from throughband.diagrams.svg import INK, MUTED, Point, document, heading, legend, line, number, tag, text, ticks
from throughband.performance.day import Cycles
from throughband.performance.events import HOUR, MINUTE, SECOND

WIDTH: Final = 1000
LEFT: Final = 56
RIGHT: Final = WIDTH - 24
PANEL: Final = 200
STEP: Final = PANEL + 64
TOP: Final = 88
GREEN, AMBER, RED, GREEN_FILL = "#1a7f4b", "#c98a00", "#c62828", "#d9f0e1"

Scale = Callable[[float], float]


def coordination_diagram(panels: Sequence[tuple[str, Cycles]], *, simulated: bool = False) -> str:
    """A panel for each phase, with the id of its signal. Each has at least one whole cycle."""
    title = "Coordination diagram" + (", from simulated logs" if simulated else "")
    subtitle = "Seconds since the start of red, by time of day. With good progression the dots lie in the green."
    swatches = [
        (tag("circle", "dot", cx=12, cy=6, r=2, fill=INK), "Arrival"),
        (tag("rect", "green", width=24, height=12, fill=GREEN_FILL, stroke=GREEN), "Green"),
        (line([(0, 6), (24, 6)], "yellow", AMBER), "Start of yellow"),
        (line([(0, 6), (24, 6)], "red", RED), "Start of red"),
    ]
    key, height = legend(swatches, TOP + STEP * len(panels) - 24, WIDTH)
    drawn = (part for at, (signal, cycles) in enumerate(panels) for part in _panel(signal, cycles, TOP + STEP * at))
    return document(
        "coordination", f"{title}. {subtitle}", WIDTH, height, [*heading(title, subtitle, WIDTH), *drawn, key]
    )


def _panel(signal: str, cycles: Cycles, top: float) -> Iterator[str]:
    first, last, bottom = int(cycles.starts[0]), int(cycles.ends[-1]), top + PANEL
    # One long rest in green must not flatten all the other cycles.
    lengths = (cycles.ends - cycles.starts) / SECOND
    most = 1.08 * float(min(lengths.max(), 2.5 * np.median(lengths)))

    def x(at: float) -> float:
        return LEFT + (at - first) / (last - first) * (RIGHT - LEFT)

    def y(since: float) -> float:
        return bottom - min(since / SECOND / most, 1) * PANEL

    yield text(_caption(signal, cycles), LEFT, top - 10, font_weight="bold")
    for value in ticks(0, most, 6):
        yield line([(LEFT, y(value * SECOND)), (RIGHT, y(value * SECOND))])
        yield text(number(value), LEFT - 7, y(value * SECOND) + 4, "muted", text_anchor="end")
    step = next((m * MINUTE for m in (1, 2, 5, 15, 30, 60) if m * MINUTE * 13 >= last - first), 2 * HOUR)
    for at in range(first + -first % step, last + 1, step):
        yield line([(x(at), bottom), (x(at), bottom + 4)], "tick", MUTED)
        yield text(f"{at // HOUR:02}:{at % HOUR // MINUTE:02}", x(at), bottom + 17, "muted", text_anchor="middle")
    yield from _lights(cycles, x, y)
    own = np.maximum(np.searchsorted(cycles.starts, cycles.arrivals, "right") - 1, 0)
    inside = (cycles.arrivals >= first) & (cycles.arrivals < cycles.ends[own])
    arrivals = zip(cycles.arrivals[inside].tolist(), cycles.starts[own[inside]].tolist(), strict=True)
    dots = "".join(f"M{x(at):.1f} {y(at - start):.1f}h.01" for at, start in arrivals)
    size = 2.6 if inside.sum() < 4000 else 1.5
    yield tag("path", "arrivals", d=dots or "M0 0", stroke=INK, stroke_width=size, stroke_linecap="round", fill="none")
    yield line([(LEFT, top), (LEFT, bottom), (RIGHT, bottom)], "tick", MUTED)


def _lights(cycles: Cycles, x: Scale, y: Scale) -> Iterator[str]:
    """Steps, one a cycle. They break where the log does."""
    breaks = np.flatnonzero(cycles.starts[1:] != cycles.ends[:-1]) + 1
    for run in np.split(np.arange(len(cycles.starts)), breaks):
        lines: list[list[Point]] = []
        for changes in (cycles.greens, cycles.yellows, cycles.ends):
            steps = zip(cycles.starts[run].tolist(), cycles.ends[run].tolist(), changes[run].tolist(), strict=True)
            lines.append([(x(edge), y(at - start)) for start, end, at in steps for edge in (start, end)])
        area = " ".join(f"{across:.1f},{up:.1f}" for across, up in [*lines[0], *reversed(lines[1])])
        yield tag("polygon", "green", points=area, fill=GREEN_FILL)
        for points, kind, colour in zip(lines, ("green", "yellow", "red"), (GREEN, AMBER, RED), strict=True):
            yield line(points, kind, colour, stroke_width=1.1)


def _caption(signal: str, cycles: Cycles) -> str:
    found, caption = cycles.tally.to_dict(), f"Signal {signal[:30]}, phase {cycles.phase}, {cycles.day}"
    if found["platoon_ratio"] is None:
        return f"{caption}: no arrivals were detected"
    share = f"{found['share_on_green']:.0%} of {found['arrivals']:,} arrivals on green"
    return f"{caption}: {share}, platoon ratio {found['platoon_ratio']:.2f}"
