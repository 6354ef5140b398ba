"""Signal names beside an axis that is to scale: wrapped, and moved apart where the signals are close."""

import re
from collections.abc import Sequence
from typing import Final

from throughband.diagrams.svg import shorten, text_width

LINE_HEIGHT: Final = 14.0
GAP: Final = 4.0


def shared_street(names: Sequence[str]) -> str:
    """The "Main St & " with which every name begins, if there is one. It then heads the column."""
    found = re.match(r".+? (?:&|@|at|and) ", names[0])
    shared = found and len(names) > 1 and all(name.startswith(found[0]) and name != found[0] for name in names)
    return found[0] if found and shared else ""


def wrap(name: str, room: float) -> list[str]:
    """One line or two."""
    words = name.split()
    if len(words) < 2 or text_width(name) <= room:
        return [shorten(" ".join(words), room)]
    cut = max((n for n in range(2, len(words)) if text_width(" ".join(words[:n])) <= room), default=1)
    return [shorten(" ".join(part), room) for part in (words[:cut], words[cut:])]


def height_of(lines: Sequence[str]) -> float:
    return len(lines) * LINE_HEIGHT + GAP


def spread(wanted: Sequence[float], heights: Sequence[float], low: float, high: float) -> list[float]:
    """Centres from `low` to `high` that keep their order, do not overlap, and lie nearest the wanted ones.

    With the heights taken out this is isotonic regression: labels that touch move as one block, to their mean.
    """
    packed = [sum(heights[:index]) + height / 2 for index, height in enumerate(heights)]
    blocks: list[tuple[float, int]] = []
    for centre, least in zip(wanted, packed, strict=True):
        total, count = centre - least, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            earlier = blocks.pop()
            total, count = total + earlier[0], count + earlier[1]
        blocks.append((total, count))
    shifts = [max(min(total / count, high - sum(heights)), low) for total, count in blocks for _ in range(count)]
    return [least + shift for least, shift in zip(packed, shifts, strict=True)]
