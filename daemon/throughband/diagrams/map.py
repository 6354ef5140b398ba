"""A network from above: its streets, and each signal in the colour of its cycle."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Final

from throughband.corridor.network import Network
from throughband.corridor.positions import positions
from throughband.diagrams.svg import (
    MARGIN,
    MUTED,
    Point,
    document,
    heading,
    legend,
    line,
    number,
    seconds,
    shorten,
    tag,
    text,
    text_width,
    tooltip,
)
from throughband.planning.timing import NetworkTiming

COLOURS: Final = ("#1769c2", "#b86200", "#1b7f4d", "#8c3fb5", "#a11d21")
"""For the commonest cycles. The others share one."""
OTHER: Final = "#6b7686"
STREET: Final = "#b4bcc8"
BORDER: Final = 44
LABEL: Final = 10


@dataclass(frozen=True)
class Mark:
    """How a signal is shown. `kind` is a class, by which a page can colour it."""

    note: str
    colour: str | None = None
    kind: str = ""
    link: str | None = None


def network_map(network: Network, timing: NetworkTiming | None, *, width: int = 1000, titled: bool = True) -> str:
    cycles = {each.id: each.cycle for each in timing.controllers} if timing else {}
    counts = Counter(cycle for cycle in cycles.values() if cycle)
    colours = {cycle: colour for (cycle, _), colour in zip(counts.most_common(), COLOURS, strict=False)}
    marks = {}
    for signal in network.signals:
        cycle = cycles.get(signal.controller, 0)
        marks[signal.id] = (
            Mark(f"{signal.name}: cycle {seconds(cycle)}", colours.get(cycle, OTHER)) if cycle else Mark(signal.name)
        )
    key = [Mark(f"{seconds(cycle)} ({counts[cycle]})", colour) for cycle, colour in colours.items()]
    key += [Mark("Other cycles", OTHER)] * (len(counts) > len(colours))
    key += [Mark("No pattern")] * (counts.total() < len(network.controllers))
    title = f"{network.name}: plan {timing.plan}" if timing else network.name
    placed = "north is up" if all(signal.x is not None for signal in network.signals) else "schematic"
    facts = f"{len(network.routes)} corridors · {len(network.controllers)} controllers · {placed}"
    tallest = width * (1.3 if len(marks) > 60 else 0.55)
    return street_map(network, marks, key, title, width, tallest, heading(title, facts, width) if titled else ())


def street_map(
    network: Network,
    marks: Mapping[str, Mark],
    key: Sequence[Mark],
    title: str,
    width: int,
    tallest: float,
    head: Sequence[str] = (),
) -> str:
    """`marks` are by signal id."""
    found, top = positions(network), 60 if head else 0
    xs, ys = [p.real for p in found.values()], [p.imag for p in found.values()]
    wide, tall = max(max(xs) - min(xs), 1.0), max(max(ys) - min(ys), 1.0)
    scale = min((width - 2 * BORDER) / wide, tallest / tall)
    left, bottom = (width - wide * scale) / 2, top + BORDER + tall * scale
    at = {
        name: complex(left + (p.real - min(xs)) * scale, bottom - (p.imag - min(ys)) * scale)
        for name, p in found.items()
    }
    parts = list(head)
    for route in network.routes:
        points = [_point(at[signal.id]) for signal in route.signals]
        parts.append(line(points, "street", STREET, stroke_width=3, data_street=route.name))
    parts += _names(network, at)
    parts += [_dot(at[name], mark, tooltip(mark.note)) for name, mark in marks.items()]
    entries, height = legend([(_dot(12 + 6j, mark), mark.note) for mark in key], bottom + BORDER - MARGIN, width)
    return document("map", f"Map of {title}.", width, height, [*parts, entries])


def _names(network: Network, at: Mapping[str, complex]) -> Iterator[str]:
    """Each beside its street's longest straight run, where that has room and no other name is there."""
    taken: list[tuple[complex, float]] = []
    for route in network.routes:
        points = [at[signal.id] for signal in route.signals]
        name = shorten(route.name, 170, LABEL)
        half = text_width(name, LABEL) / 2
        if abs(points[-1] - points[0]) < half:
            continue
        for one, other in sorted(pairwise(points), key=lambda pair: -abs(pair[1] - pair[0])):
            angle, middle = (math.degrees(cmath.phase(other - one)) + 100) % 180 - 100, (one + other) / 2
            if all(abs(middle - centre) > 0.7 * (half + reach) for centre, reach in taken):
                taken.append((middle, half))
                turn = f"translate({number(middle.real)} {number(middle.imag)}) rotate({number(angle)})"
                yield text(name, 0, -7, "ink", font_size=LABEL, text_anchor="middle", transform=turn)
                break


def _dot(centre: complex, mark: Mark, *notes: str) -> str:
    """Trouble is square, so that it is not told by its colour alone."""
    looks = {"fill": mark.colour or "#fff", "stroke": mark.colour or MUTED}
    if mark.kind in ("bad", "warn"):
        dot = tag(
            "rect", f"node {mark.kind}", *notes, x=centre.real - 5.5, y=centre.imag - 5.5, width=11, height=11, **looks
        )
    else:
        dot = tag("circle", f"node {mark.kind}".strip(), *notes, cx=centre.real, cy=centre.imag, r=4, **looks)
    return tag("a", "", dot, href=mark.link) if mark.link else dot


def _point(place: complex) -> Point:
    return place.real, place.imag
