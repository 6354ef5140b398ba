"""What a controller's latest quarters call for: an alarm for a dead detector, or for an offset that is not ours."""

from collections.abc import Sequence
from datetime import UTC, timedelta
from typing import Final
from zoneinfo import ZoneInfo

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.service.measuring.agreement import disagreement
from throughband.control.service.measuring.spells import Spell, spell_during, spells_of
from throughband.corridor.controller import Controller
from throughband.performance.quarters import FAULTS, Quarter
from throughband.store import alarms, measures
from throughband.store.revisions import Revision

LOOKED_AT: Final = 96
DAYTIME: Final = range(6, 21)
"""At night a sound detector may see nobody for hours."""
LEAST_QUARTERS, MOST_QUARTERS = 4, 8


async def raise_alarms(centre: Centre, revision: Revision) -> list[tuple[str, str]]:
    """Returns each one that opened or closed."""
    troubles, now = await centre.storage.read(_troubles, revision), centre.clock.now()
    return await centre.storage.write(
        alarms.sync_alarms, revision.corridor_id, troubles, now, of_controllers=True, from_logs=True
    )


def _troubles(db: Connection, revision: Revision) -> alarms.Troubles:
    area, zone = revision.corridor, ZoneInfo(revision.corridor.timezone or "UTC")
    latest = {each.id: measures.latest_quarters(db, revision.keys[each.id], LOOKED_AT) for each in area.controllers}
    # A simulation says nothing of a real controller.
    latest = {
        k: own for k, own in latest.items() if own and not (own[0].simulated and area.controller[k].connection.address)
    }
    if not latest:
        return {}
    ends = [own[-1].start.replace(tzinfo=UTC) for own in latest.values()]
    span = max(min(ends), max(ends) - timedelta(30)) - timedelta(3), max(ends) + timedelta(1)
    spells = spells_of(db, revision.corridor_id, set(revision.keys.values()), *span)
    found: dict[tuple[str | None, str], str] = {}
    for key, quarters in latest.items():
        controller, label = area.controller[key], area.label(key) + ", in a simulated log" * quarters[0].simulated
        if dead := _dead(controller, quarters):
            found[key, "dead_detector"] = f"{label}: {dead}"
        if astray := _astray(controller, revision.keys[key], quarters, spells, zone):
            found[key, "logged_offset"] = f"{label}: {astray}"
    return found


def _dead(controller: Controller, quarters: Sequence[Quarter]) -> str:
    """Faulty in all of the last two hours of daytime, or of the one hour that there is."""
    lately = [each for each in quarters if each.start.hour in DAYTIME and each.usable][-MOST_QUARTERS:]
    if len(lately) < LEAST_QUARTERS:
        return ""
    listed = {detector.channel for detector in controller.detectors}
    dead = [(n, fault) for n, fault in lately[-1].faults.items() if n in listed and all(n in q.faults for q in lately)]
    said = ", ".join(f"detector {number} is {FAULTS[fault]}" for number, fault in dead)
    return f"{said}, in its log from {lately[0].start:%Y-%m-%d %H:%M}" if dead else ""


def _astray(
    controller: Controller, key: str, quarters: Sequence[Quarter], spells: Sequence[Spell], zone: ZoneInfo
) -> str:
    """In the last two steady quarters in which it had a timing of ours."""
    found = []
    for quarter in (each for each in quarters if each.cycle and each.usable):
        if (spell := spell_during(spells, quarter, zone)) and (setting := spell.of(key).setting):
            found.append((quarter, setting))
    differences = [disagreement(controller, setting, quarter) for quarter, setting in found[-2:]]
    if not differences or not all(differences):
        return ""
    return f"at {found[-1][0].start:%Y-%m-%d %H:%M} its log shows {differences[-1]}"
