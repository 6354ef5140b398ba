"""The quarter hours that were collected, by the key of their controller, and the files that they came from."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import reduce
from typing import Final

from pydantic import TypeAdapter
from sqlalchemy import Connection, case, delete, func, insert, select

from throughband.performance.quarters import Quarter
from throughband.store.corridor_tables import revisions
from throughband.store.measure_tables import log_files, measures

Quarters = dict[str, list[Quarter]]
"""By key, in order."""

_QUARTER: Final = TypeAdapter(Quarter)


@dataclass(frozen=True)
class Week:
    """A corridor's latest seven days. The arrivals are those along it."""

    last: datetime
    simulated: bool
    arrivals: int
    on_green: int
    cycles: int
    split_failures: int


@dataclass(frozen=True)
class LogFile:
    path: str
    version: str
    """Its size, its time of change, and a checksum of the detectors with which it was read."""
    read_at: datetime
    error: str


def save_quarters(
    db: Connection,
    revision_id: int,
    key: str,
    quarters: Sequence[Quarter],
    coordinated: Collection[int],
    crossing: Collection[int],
    now: datetime,
) -> int:
    """Returns how many of them were news."""
    db.execute(select(revisions.c.id).filter_by(id=revision_id).with_for_update(key_share=True))
    found = news(db, key, quarters)
    for old in (old for _, replaced in found for old in replaced):
        db.execute(delete(measures).filter_by(controller=key, start=old.start, first=old.first))
    rows = []
    for quarter, _ in found:
        judged = {} if quarter.disturbed else quarter.phases
        row = {"controller": key, "start": quarter.start, "first": quarter.first, "simulated": quarter.simulated}
        for prefix, phases in (("", coordinated), ("crossing_", crossing)):
            own = [tally for number, tally in judged.items() if number in phases]
            row |= {prefix + name: sum(getattr(each, name) for each in own) for name in ("arrivals", "on_green")}
        row |= {name: sum(getattr(each, name) for each in judged.values()) for name in ("cycles", "split_failures")}
        rows.append(row | {"collected_at": now, "quarter": _QUARTER.dump_json(quarter, exclude_defaults=True).decode()})
    if rows:
        db.execute(insert(measures), rows)
    return len(rows)


def news(db: Connection, key: str, quarters: Sequence[Quarter]) -> list[tuple[Quarter, list[Quarter]]]:
    """Those to store, each with the parts that it replaces. Parts that do not overlap stand side by side."""
    stored = defaultdict(list)
    asked = measures.c.controller == key, measures.c.start.between(quarters[0].start, quarters[-1].start)
    for part in map(_QUARTER.validate_json, db.scalars(select(measures.c.quarter).where(*asked))):
        stored[part.start].append(part)
    found = []
    for new in quarters:
        met = [o for o in stored[new.start] if o.first == new.first or (o.first < new.last and new.first < o.last)]
        if not met or _is_better(new, reduce(Quarter.plus, met)):
            found.append((new, met))
    return found


def _is_better(new: Quarter, old: Quarter) -> bool:
    if new.simulated or old.simulated:
        return old.simulated and new != old
    if new.layout != old.layout:
        return new.seconds >= 0.9 * old.seconds
    return _is_corrected(new, old) or _fullness(new) > _fullness(old)


def _is_corrected(new: Quarter, old: Quarter) -> bool:
    """Another export of just that time, in which the same detectors counted otherwise."""
    alike = (new.first, new.last, round(new.seconds, 1)) == (old.first, old.last, round(old.seconds, 1))
    return alike and new.calls.keys() == old.calls.keys() and new.calls != old.calls


def _fullness(quarter: Quarter) -> tuple[float, bool, int]:
    """A log that starts earlier or ends later can judge more of the cycles at a quarter's edges."""
    judged = sum(each.timed + each.greens + each.cycles for each in quarter.phases.values())
    return round(quarter.seconds, 1), quarter.disturbed, judged + sum(quarter.calls.values())


def texts_between(db: Connection, keys: Collection[str], start: datetime, end: datetime) -> list[tuple[str, str]]:
    """Of the quarters that start from `start` and before `end`, for `quarters_from`."""
    asked = measures.c.controller.in_(keys), measures.c.start >= start, measures.c.start < end
    return [(key, text) for key, text in db.execute(select(measures.c.controller, measures.c.quarter).where(*asked))]


def texts_of_latest_days(db: Connection, keys: Collection[str], days: int, within: timedelta) -> list[tuple[str, str]]:
    """Of the latest days with any log, `within` so long of the last. Simulated ones count only without others."""
    found: list[tuple[str, str]] = []
    own = select(func.max(measures.c.start)).where(measures.c.controller.in_(keys))
    real = own.filter_by(simulated=False)
    own, end = real if db.scalar(real) else own, datetime.max  # noqa: DTZ901
    for _ in range(days):
        if (last := db.scalar(own.where(measures.c.start < end))) is None:
            break
        own = own if found else own.where(measures.c.start > last - within)
        end = datetime.combine(last.date(), time())
        found += texts_between(db, keys, end, end + timedelta(1))
    return found


def latest_quarters(db: Connection, key: str, count: int) -> list[Quarter]:
    own = select(measures.c.quarter).filter_by(controller=key).order_by(measures.c.start.desc()).limit(count)
    texts = db.scalars(own.filter_by(simulated=False)).all() or db.scalars(own).all()
    return quarters_from((key, text) for text in texts).get(key, [])


def quarters_from(texts: Iterable[tuple[str, str]]) -> Quarters:
    """With the parts of each put together. Where there are real logs, simulated ones are left out."""
    parts = [(key, _QUARTER.validate_json(text)) for key, text in texts]
    real = [(key, part) for key, part in parts if not part.simulated]
    found: Quarters = defaultdict(list)
    for key, part in sorted(real or parts, key=lambda each: (each[1].start, each[1].first)):
        own = found[key]
        own.append(own.pop().plus(part) if own and own[-1].start == part.start else part)
    return dict(found)


def last_collected(db: Connection) -> datetime | None:
    found: datetime | None = db.scalar(select(func.max(measures.c.collected_at)))
    return found


def latest_week(db: Connection, keys: Collection[str], crossed: Collection[str]) -> Week | None:
    """Of these controllers together. Those in `crossed` are coordinated on another street's phases."""
    crossing = measures.c.controller.in_(crossed)
    columns = [case((crossing, measures.c[f"crossing_{n}"]), else_=measures.c[n]) for n in ("arrivals", "on_green")]
    sums = [func.sum(each) for each in (*columns, measures.c.cycles, measures.c.split_failures)]
    for simulated in (False, True):
        own = measures.c.controller.in_(keys), measures.c.simulated == simulated
        if last := db.scalar(select(func.max(measures.c.start)).where(*own)):
            counts = db.execute(select(*sums).where(*own, measures.c.start > last - timedelta(7))).one()
            return Week(last, simulated, *map(int, counts))
    return None


def drop_collected_before(db: Connection, at: datetime) -> None:
    db.execute(delete(measures).where(measures.c.collected_at < at))


def known_files(db: Connection, *, failed: bool = False) -> dict[str, LogFile]:
    query = select(log_files).where(log_files.c.error != "") if failed else select(log_files)
    return {row.path: LogFile(*row) for row in db.execute(query.order_by(log_files.c.path))}


def note_files(db: Connection, files: Mapping[str, LogFile | None]) -> None:
    """By path. None forgets one."""
    for path, file in files.items():
        db.execute(delete(log_files).filter_by(path=path))
        if file:
            db.execute(insert(log_files), vars(file))


def day_span(day: date) -> tuple[datetime, datetime]:
    start = datetime.combine(day, time())
    return start, start + timedelta(1)
