"""A log or a table of detectors in Parquet. This needs the extra `logs`."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, tzinfo
from typing import Any, BinaryIO, Final

import numpy as np

from throughband.corridor.notes import Notes
from throughband.errors import InputError
from throughband.formats.events.batch import EPOCH, FIRST_YEAR, LAST_YEAR, LEAST, MOST, Batch, on_wall_clock
from throughband.formats.events.columns import check_columns, named_columns, signal_id
from throughband.formats.events.stamps import Lookup, Stamps, sixteen_bits
from throughband.formats.source import naming
from throughband.performance.events import DAY, Integers

MARK: Final = b"PAR1"
ROWS: Final = 1 << 17
MOST_DETECTORS: Final = 1_000_000


def read_parquet(file: BinaryIO, signal: str | None, zone: tzinfo | None, notes: Notes) -> Iterator[Batch]:
    with _opened(file) as parquet:
        names = parquet.schema_arrow.names
        columns = named_columns(names)
        check_columns(columns, signal)
        done, stamps = 0, Stamps(zone)
        for rows in parquet.iter_batches(ROWS, columns=[names[at] for at in columns.values()], use_threads=False):
            own = {role: rows.column(names[at]) for role, at in columns.items()}
            for role, column in ((role, column) for role, column in own.items() if column.null_count):
                row = done + column.is_null().index(True).as_py() + 1
                raise InputError(f"row {row} has no {names[columns[role]]}. Correct the row, or remove it.")
            with naming(f"rows {done + 1} to {done + len(rows)}"):
                ids, places = _signals(own["signal"]) if "signal" in own else ([signal or ""], np.zeros(len(rows), int))
                times = _times(own["time"], stamps, zone)
                yield Batch(ids, places, times, _numbers(own["code"]), _numbers(own["parameter"]))
            done += len(rows)
        notes.extend(stamps.guesses)


def parquet_rows(file: BinaryIO) -> list[list[str]]:
    """A small table as text, with its headings first."""
    with _opened(file) as parquet:
        if parquet.metadata.num_rows > MOST_DETECTORS:
            raise InputError(f"it has more than the limit of {MOST_DETECTORS:,} rows.")
        table = parquet.read()
        rows = zip(*(column.to_pylist() for column in table.columns), strict=True)
        return [table.column_names, *(["" if v is None or v != v else str(v) for v in row] for row in rows)]


@contextmanager
def _opened(file: BinaryIO) -> Iterator[Any]:
    try:
        from pyarrow import ArrowException
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise InputError(
            'it is in Parquet, which needs the extra `logs`. Run pip install ".[logs]" in the checkout, or use CSV.'
        ) from None
    try:
        yield ParquetFile(file, buffer_size=1 << 20, pre_buffer=False)
    except (ArrowException, OSError, UnicodeError) as error:
        cause = str(error).partition("\n")[0][:200].rstrip(".")
        raise InputError(f"it starts as Parquet, and cannot be read: {cause}. Export it again.") from None


def _signals(column: Any) -> tuple[list[str], Integers]:
    coded = column.dictionary_encode()
    return [signal_id(each) for each in coded.dictionary.to_pylist()], coded.indices.to_numpy().astype(np.int64)


def _times(column: Any, stamps: Stamps, zone: tzinfo | None) -> Integers:
    from pyarrow import compute, types

    if not types.is_timestamp(column.type):
        cells = [str(cell) for cell in column.to_pylist()]
        for cell in set(cells):
            stamps.check(cell)
        return stamps.read(*zip(*(cell.split(":", 2) for cell in cells), strict=True))
    if column.type.tz and zone is None:
        stamps.taken_as_local |= column.type.tz in ("UTC", "Etc/UTC", "+00:00")
        column = compute.local_timestamp(column)
    times: Integers = column.to_numpy().astype("datetime64[ms]").astype(np.int64)
    first, last = ((date(year, 1, 1) - EPOCH).days * DAY for year in (FIRST_YEAR, LAST_YEAR + 1))
    if times.min() < first or times.max() >= last:
        raise InputError(f"a time is not in the years {FIRST_YEAR} to {LAST_YEAR}. Correct its row, or remove it.")
    return on_wall_clock(times, zone) if column.type.tz and zone else times


def _numbers(column: Any) -> Integers:
    values = column.to_numpy(zero_copy_only=False)
    if values.dtype.kind in "iu" and values.min() >= LEAST and values.max() <= MOST:
        return np.asarray(values, np.int64)
    return Lookup(sixteen_bits).each([str(value) for value in values.tolist()])
