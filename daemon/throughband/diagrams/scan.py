"""Band against cycle: the curve from which an engineer chooses a cycle."""

from collections.abc import Iterator, Sequence
from typing import Final

from throughband.corridor.model import DIRECTIONS, OUTBOUND, Corridor, Direction
from throughband.diagrams.svg import (
    COLOUR,
    DASH,
    INK,
    MUTED,
    Point,
    document,
    heading,
    legend,
    line,
    number,
    seconds,
    tag,
    text,
    ticks,
)
from throughband.planning.timing import Ideal

WIDTH: Final = 860
LEFT: Final = 56
RIGHT: Final = WIDTH - 24
PANEL: Final = 190
TOPS: Final = (84, 334)


def scan_plot(corridor: Corridor, ideals: Sequence[Ideal], chosen_cycle: int) -> str:
    """The widest bands at each cycle, in seconds and as a share of the cycle."""
    title = f"{corridor.name}: band against cycle"
    subtitle = f"Before rounding to whole seconds. Chosen cycle {chosen_cycle} s"
    if chosen := next((ideal for ideal in ideals if ideal.cycle == chosen_cycle), None):
        subtitle += f": outbound {seconds(chosen.outbound)}, inbound {seconds(chosen.inbound)}"
    entries = [(_curve([(0, 6), (24, 6)], direction), direction.capitalize()) for direction in DIRECTIONS]
    key, height = legend([*entries, (_marker(12, 0, 12), "Chosen cycle")], TOPS[1] + PANEL + 44, WIDTH)
    parts = [
        *heading(title, subtitle, WIDTH),
        *_panel(ideals, chosen_cycle, TOPS[0], share=False),
        *_panel(ideals, chosen_cycle, TOPS[1], share=True),
        text("Cycle (s)", (LEFT + RIGHT) / 2, TOPS[1] + PANEL + 36, "muted", text_anchor="middle"),
        key,
    ]
    return document("scan", f"{title}. {subtitle}.", WIDTH, height, parts)


def _panel(ideals: Sequence[Ideal], chosen: int, top: float, *, share: bool) -> Iterator[str]:
    cycles = [chosen, *(ideal.cycle for ideal in ideals)]
    low, high, bottom = min(cycles) - 1, max(cycles) + 1, top + PANEL
    values = {
        direction: {ideal.cycle: getattr(ideal, direction) * (100 / ideal.cycle if share else 1) for ideal in ideals}
        for direction in DIRECTIONS
    }
    most = max([1, *(value for curve in values.values() for value in curve.values())]) * 1.1

    def x(cycle: float) -> float:
        return LEFT + (cycle - low) / (high - low) * (RIGHT - LEFT)

    def y(value: float) -> float:
        return bottom - value / most * PANEL

    yield text("Band (% of the cycle)" if share else "Band (s)", LEFT, top - 8, font_weight="bold")
    for value in ticks(0, most, 7):
        yield line([(LEFT, y(value)), (RIGHT, y(value))])
        yield text(number(value), LEFT - 7, y(value) + 4, "muted", text_anchor="end")
    yield line([(LEFT, top), (LEFT, bottom), (RIGHT, bottom)], "tick", MUTED)
    for cycle in ticks(low, high, min(high - low, 16)):
        yield line([(x(cycle), bottom), (x(cycle), bottom + 4)], "tick", MUTED)
        yield text(number(cycle), x(cycle), bottom + 17, "muted", text_anchor="middle")
    yield _marker(x(chosen), top, bottom)
    for direction, curve in values.items():
        yield _curve([(x(cycle), y(value)) for cycle, value in sorted(curve.items())], direction)
        if chosen in curve:
            radius = 5 if direction == OUTBOUND else 3
            yield tag("circle", f"dot {direction}", cx=x(chosen), cy=y(curve[chosen]), r=radius, fill=COLOUR[direction])


def _curve(points: Sequence[Point], direction: Direction) -> str:
    # Equal bands lie on one another, so the one beneath is wider and paler.
    wide = direction == OUTBOUND
    return line(
        points,
        f"curve {direction}",
        COLOUR[direction],
        stroke_width=4 if wide else 1.8,
        stroke_opacity=0.5 if wide else None,
        stroke_dasharray=DASH[direction],
        stroke_linejoin="round",
    )


def _marker(x: float, top: float, bottom: float) -> str:
    return line([(x, top), (x, bottom)], "round chosen", INK, stroke_dasharray="2 3")
