"""What a controller's latest quarters call for: an alarm for a dead detector, or for an offset that is not ours."""

from collections.abc import Sequence
from datetime import UTC, timedelta
from typing import Final
from zoneinfo import ZoneInfo

from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.field.controllers import pattern_of
from throughband.control.service.measuring.spells import Spell, spell_during, spells_of
from throughband.corridor.controller import Controller
from throughband.performance.quarters import FAULTS, Quarter
from throughband.planning.timing import Setting
from throughband.store import alarms, measures
from throughband.store.revisions import Revision
from throughband_adapters.contract import PhaseSetup
from throughband_adapters.offsets import OffsetReference, reference_lag

LOOKED_AT: Final = 96
DAYTIME: Final = range(6, 21)
"""At night a sound detector may see nobody for hours."""
LEAST_QUARTERS, MOST_QUARTERS = 4, 8
SAME_OFFSET: Final = 2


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


def disagreement(controller: Controller, setting: Setting, quarter: Quarter) -> str:
    """How the log differs from what was deployed, if it does.

    A controller's zero is its offset reference. Where the corridor does not name that, any of them will do.
    """
    if quarter.cycle is not None and quarter.cycle != setting.cycle:
        return f"a cycle of {quarter.cycle} s, where {setting.cycle:g} s was deployed"
    if quarter.cycle is None or quarter.offset is None or not setting.splits.keys() <= controller.phase.keys():
        return ""
    options, phases = controller.connection.options, [PhaseSetup(**phase.layout) for phase in controller.phases]
    named = None if quarter.simulated else options.get("true_offset_reference") or options.get("offset_reference")
    references = [each for each in OffsetReference if each == named] or list(OffsetReference)
    zeros = [round(setting.offset + reference_lag(pattern_of(setting), phases, each)) for each in references]
    cycle, logged = quarter.cycle, quarter.offset
    if any(min((zero - logged) % cycle, (logged - zero) % cycle) <= SAME_OFFSET for zero in zeros):
        return ""
    return f"an offset of {logged} s, where {zeros[0] % cycle} s was deployed"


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
