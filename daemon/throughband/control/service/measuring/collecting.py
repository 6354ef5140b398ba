"""From log files to stored quarter hours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from typing import Final
from zoneinfo import ZoneInfo

from throughband.control.field.centre import Centre
from throughband.corridor.network import Area
from throughband.errors import InputError
from throughband.formats.events.logs import Logs
from throughband.performance.day import Day
from throughband.performance.observed import coordinated_phases, crossing_phases
from throughband.performance.quarters import Quarter
from throughband.planning.flows import with_flows
from throughband.store import measures
from throughband.store.revisions import Revision

AT_ONCE: Final = 200
"""Quarters in one transaction, so that a deployment's record never waits long."""

AHEAD: Final = timedelta(days=90)
"""A log of the wrong year would pass for the latest until it expired."""

Wanted = Mapping[str, tuple[Area, str]]
"""By log id: a corridor, and the id of its controller."""


@dataclass(frozen=True)
class Read:
    quarters: Mapping[str, list[Quarter]]
    """By log id, in order."""
    others: list[str]
    """The log ids that nobody wanted."""
    notes: list[str]
    errors: dict[Path, str] = field(default_factory=dict)


def read_logs(
    paths: Sequence[Path], wanted: Wanted, today: date, signal: str | None = None, *, strict: bool = True
) -> Read:
    """Unless `strict`, a file that cannot be read is passed over."""
    zones = {area.timezone for area, _ in wanted.values()}
    zone = ZoneInfo(zones.pop() or "UTC") if len(zones) == 1 and None not in zones else None
    errors, found = {}, dict[str, list[Quarter]]()
    with Logs(zone, wanted) as logs:
        for path in paths:
            try:
                logs.read(path, signal)
            except InputError as error:
                if strict:
                    raise
                errors[path] = str(error)
        for log_id in logs.signals:
            area, key = wanted[log_id]
            for events in logs.days(log_id, ZoneInfo(area.timezone) if area.timezone else None):
                quarters = Day(events, area.controller[key].detectors, area.speed_at(key)).quarters()
                if (own := with_flows(area, key, quarters)) and events.day > today + AHEAD and not own[0].simulated:
                    text = "Days that are far in the future are left out: {}. Check that controller's clock."
                    logs.notes.add(text, f"{events.day:%B %Y} at {area.label(key)}")
                elif own:
                    found.setdefault(log_id, []).extend(own)
        return Read(found, sorted(logs.others), list(logs.notes), errors)


async def store(centre: Centre, revision: Revision, key: str, quarters: Sequence[Quarter], *, dry_run: bool) -> int:
    """Returns how many were news. `key` is the controller's id."""
    new, stored = 0, revision.keys[key]
    phases = coordinated_phases(revision.corridor, key), crossing_phases(revision.corridor, key)
    for first in range(0, len(quarters), AT_ONCE):
        some = quarters[first : first + AT_ONCE]
        if dry_run:
            new += len(await centre.storage.read(measures.news, stored, some))
        else:
            now = centre.clock.now()
            new += await centre.storage.write(measures.save_quarters, revision.id, stored, some, *phases, now)
    return new


async def drop_expired(centre: Centre) -> None:
    kept = timedelta(days=centre.settings.keep_measures)
    await centre.storage.write(measures.drop_collected_before, centre.clock.now() - kept)
