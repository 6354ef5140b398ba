"""A network from above: its streets, and each signal in the colour of its cycle."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Final

from throughband.corridor.network import Network
from throughband.corridor.positions import positions
from throughband.diagrams.svg import (
    INK,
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
STREET: Final = "#b4bcc8"
BORDER: Final = 44
LABEL: Final = 10


def network_map(network: Network, timing: NetworkTiming | None, *, width: int = 1000, titled: bool = True) -> str:
    found, top = positions(network), 60 if titled else 0
    xs, ys = [p.real for p in found.values()], [p.imag for p in found.values()]
    wide, tall = max(max(xs) - min(xs), 1.0), max(max(ys) - min(ys), 1.0)
    most = width * (1.3 if len(found) > 60 else 0.55)
    scale = min((width - 2 * BORDER) / wide, most / tall)
    left, bottom = (width - wide * scale) / 2, top + BORDER + tall * scale
    at = {
        key: complex(left + (p.real - min(xs)) * scale, bottom - (p.imag - min(ys)) * scale) for key, p in found.items()
    }
    cycles = {each.id: each.cycle for each in timing.controllers} if timing else {}
    counts = Counter(cycle for cycle in cycles.values() if cycle)
    colours = {cycle: colour for (cycle, _), colour in zip(counts.most_common(), COLOURS, strict=False)}
    title = f"{network.name}: plan {timing.plan}" if timing else network.name
    placed = all(signal.x is not None for signal in network.signals)
    facts = f"{len(network.routes)} corridors · {len(network.controllers)} controllers · "
    parts = heading(title, facts + ("north is up" if placed else "schematic"), width) if titled else []
    for route in network.routes:
        parts.append(line([_point(at[s.id]) for s in route.signals], "street", STREET, stroke_width=3))
    parts += _names(network, at)
    for signal in network.signals:
        cycle = cycles.get(signal.controller, 0)
        note = tooltip(signal.name + (f": cycle {seconds(cycle)}" if cycle else ""))
        parts.append(_dot(at[signal.id], colours.get(cycle, INK) if cycle else None, note))
    entries = [(_dot(12 + 6j, colour), f"{seconds(cycle)} ({counts[cycle]})") for cycle, colour in colours.items()]
    entries += [(_dot(12 + 6j, INK), "Other cycles")] * (len(counts) > len(colours))
    entries += [(_dot(12 + 6j, None), "No pattern")] * (counts.total() < len(network.controllers))
    key, height = legend(entries, bottom + BORDER - MARGIN, width)
    return document("map", f"Map of {title}.", width, height, [*parts, key])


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


def _dot(centre: complex, colour: str | None, *notes: str) -> str:
    return tag(
        "circle", "node", *notes, cx=centre.real, cy=centre.imag, r=4, fill=colour or "#fff", stroke=colour or MUTED
    )


def _point(place: complex) -> Point:
    return place.real, place.imag
