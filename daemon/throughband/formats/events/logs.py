"""Any number of log files, in any order, handed on one signal and one day at a time.

The events wait in a temporary file, at 8 bytes each. So memory holds one day of one signal, however many there are.
"""

import errno
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta, tzinfo
from pathlib import Path
from tempfile import TemporaryFile
from typing import Final, Self

import numpy as np

from throughband.corridor.notes import Notes, listed
from throughband.errors import InputError, ThroughbandError
from throughband.formats.events import repeated_hour
from throughband.formats.events.batch import EPOCH, Batch
from throughband.formats.events.parquet import MARK, read_parquet
from throughband.formats.events.text import read_text
from throughband.formats.source import naming
from throughband.performance.events import DAY, HOUR, QUARTER, SECOND, Events, Integers, pack

SUFFIXES: Final = (".csv", ".gz", ".parquet")
MANY: Final = 1000

_Pieces = defaultdict[tuple[str, int], "array[int]"]
"""By signal and day: where in the temporary file each run of its events starts, and how many they are."""


def log_files(paths: Iterable[Path], detectors: Path | None = None) -> list[Path]:
    """A folder stands for the logs in it, and in the folders within. The detector file may lie among them."""
    found = []
    for path in paths:
        inside = logs_in(path) if path.is_dir() else [path]
        if not inside:
            raise InputError(f"{path}: the folder has no file that ends in {', '.join(SUFFIXES)}.")
        found += [each for each in inside if each == path or not detectors or each.resolve() != detectors.resolve()]
    return found


def logs_in(folder: Path) -> list[Path]:
    """Names that start with a dot are of files that are still being copied."""
    named = (path for path in folder.rglob("[!.]*") if path.suffix.lower() in SUFFIXES)
    return sorted(path for path in named if path.is_file())


class Logs:
    def __init__(self, zone: tzinfo | None = None, only: Collection[str] | None = None) -> None:
        """`zone` turns times in UTC into local ones. With `only`, other signals' events are dropped."""
        self._zone, self._only, self._spool = zone, only, TemporaryFile()  # noqa: SIM115
        self._pieces: _Pieces = defaultdict(lambda: array("q"))
        self.notes = Notes()
        self.others: set[str] = set()
        self.events = self.duplicates = 0
        """Of the days that were handed on."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.close()

    def read(self, path: Path, signal: str | None = None) -> None:
        """All of a file, or none of it. `signal` is for a log that has no column for it."""
        pieces: _Pieces = defaultdict(lambda: array("q"))
        rows = 0
        try:
            with naming(str(path)), path.open("rb") as file:
                reader = read_parquet if file.peek(4).startswith(MARK) else read_text
                for batch in reader(file, signal, self._zone, self.notes):
                    self._add(batch, pieces)
                    rows += len(batch.times)
        except OSError as error:
            if error.errno == errno.ENOSPC:
                raise ThroughbandError("the temporary folder is full. Set TMPDIR to one with more room.") from None
            raise InputError(f"{path}: it cannot be read: {error.strerror}. Check the path.") from None
        if not rows:
            self.notes.add("{} [has|have] no events.", str(path))
        for key, found in pieces.items():
            self._pieces[key].extend(found)

    @property
    def signals(self) -> list[str]:
        return sorted({signal for signal, _ in self._pieces}, key=lambda each: (len(each), each))

    def days(self, signal: str, zone: tzinfo | None = None) -> Iterator[Events]:
        """In order. `zone` is the signal's own, and says which hour comes twice."""
        numbers = sorted(day for each, day in self._pieces if each == signal)
        loaded: dict[int, Integers] = {}
        for day in numbers:
            near = [each for each in (day - 1, day, day + 1) if (signal, each) in self._pieces]
            loaded = {each: loaded[each] if each in loaded else self._day(signal, each, zone) for each in near}
            parts = []
            for each, packed in loaded.items():
                shift = (each - day) * DAY
                first, last = np.searchsorted(packed, [-HOUR - shift << 32, DAY + HOUR - shift << 32])
                parts.append(packed[first:last] + (shift << 32))
            if len(loaded[day]):
                yield Events(EPOCH + timedelta(day), np.concatenate(parts))

    def _add(self, batch: Batch, pieces: _Pieces) -> None:
        days, times = np.divmod(batch.times, DAY)
        keys = batch.signals << 20 | days
        order = np.argsort(keys, kind="stable")
        keys, packed = keys[order], pack(times, batch.codes, batch.parameters)[order]
        firsts = np.flatnonzero(np.diff(keys, prepend=-1)).tolist()
        for first, last in zip(firsts, [*firsts[1:], len(keys)], strict=False):
            place, day = divmod(int(keys[first]), 1 << 20)
            if self._only is None or batch.ids[place] in self._only:
                pieces[batch.ids[place], day].extend((self._spool.seek(0, 2), last - first))
                self._spool.write(packed[first:last].data)
            else:
                self.others.add(batch.ids[place])

    def _day(self, signal: str, number: int, zone: tzinfo | None) -> Integers:
        pieces, parts = self._pieces[signal, number], []
        for start, count in zip(pieces[::2], pieces[1::2], strict=True):
            self._spool.seek(start)
            parts.append(self._spool.read(8 * count))
        as_written = np.frombuffer(b"".join(parts), np.int64)
        packed = np.sort(as_written)
        packed = packed[np.r_[True, packed[1:] != packed[:-1]]]
        self.events, self.duplicates = self.events + len(packed), self.duplicates + len(as_written) - len(packed)
        if len(packed) > MANY and not ((packed >> 32) % SECOND).any():
            self.notes.add("The times of signal[|s] {} are in whole seconds, so the measures are rough.", signal)
        return self._once(signal, EPOCH + timedelta(number), zone or self._zone, as_written, packed)

    def _once(self, signal: str, day: date, zone: tzinfo | None, as_written: Integers, packed: Integers) -> Integers:
        """Without the time that comes twice."""
        doubled, quarters = repeated_hour.quarters_doubled(Events(day, packed)), (packed >> 32) // QUARTER
        hours = repeated_hour.hours_in(zone, day) if zone else repeated_hour.likely_hours(day, as_written, doubled)
        for hour in (hour for hour in hours if (quarters // 4 == hour).any()):
            text = "The hour from {} comes twice as the clocks go back, and is left out."
            self.notes.add(text, f"{hour:02}:00 on {day}")
        if others := sorted(each for each in doubled if each // 4 not in hours):
            starts = listed(f"{each // 4:02}:{each % 4 * 15:02}" for each in others)
            text = (
                "Two periods lie on top of each other, as when a clock is set back. Left out are the quarters from {}."
            )
            self.notes.add(text, f"{starts} on {day} at signal {signal}")
        return packed[~np.isin(quarters // 4, list(hours)) & ~np.isin(quarters, others)] if hours or others else packed
