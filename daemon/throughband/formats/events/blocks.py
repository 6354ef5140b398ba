"""A block of lines with the same separators, cut into columns at once. Each distinct cell is made text once."""

from dataclasses import dataclass
from typing import Final

import numpy as np

from throughband.performance.events import Integers

WORD: Final = 8
LONGEST_CELL: Final = 64
_MASKS: Final = np.array([(1 << 8 * length) - 1 for length in range(WORD + 1)], np.uint64)


@dataclass(frozen=True)
class Coded:
    distinct: list[str]
    places: Integers
    """Of each line's cell among them."""


class Block:
    def __init__(self, text: str, separators: bytes) -> None:
        """Raises a `ValueError` unless each line has just these separators, of which the last ends it."""
        self._data = text.encode() + bytes(LONGEST_CELL + WORD)
        data = np.frombuffer(self._data, np.uint8)
        found = np.flatnonzero(np.logical_or.reduce([data == separator for separator in set(separators)]))
        if "\0" in text or data[found].tobytes() != separators * (len(found) // len(separators)):
            raise ValueError("its lines differ")
        self._starts, self._ends = (each.reshape(-1, len(separators)) for each in (np.r_[0, found[:-1] + 1], found))
        self._words = np.ndarray(len(data) - WORD, "<u8", self._data, strides=(1,))

    def __getitem__(self, column: int) -> Coded:
        """Cells are told apart eight bytes at a time."""
        starts, ends = self._starts[:, column], self._ends[:, column]
        lengths, places = ends - starts, np.zeros(len(starts), np.int64)
        if lengths.max() > LONGEST_CELL:
            raise ValueError("a cell is long")
        for offset in range(0, lengths.max(), WORD):
            own = _numbered(self._words[starts + offset] & _MASKS[np.clip(lengths - offset, 0, WORD)])
            places = _numbered(places * len(starts) + own) if places.any() else own
        examples = np.zeros(places.max() + 1, np.int64)
        examples[places] = np.arange(len(places))
        edges = zip(starts[examples].tolist(), ends[examples].tolist(), strict=True)
        return Coded([self._data[start:end].decode() for start, end in edges], places)


def _numbered(values: np.ndarray) -> Integers:
    ordered = np.sort(values)
    return np.searchsorted(ordered[np.r_[True, ordered[1:] != ordered[:-1]]], values)
