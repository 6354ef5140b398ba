"""Ways in which a controller that is already in service differs from a blank and tidy one."""

from throughband_adapters.contract import PhaseSetup, Recall
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.simulated import rings
from throughband_adapters.simulated.database import Database
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.writes import OMITTED, SPLIT_MODES, Write

PROFILES = {
    "actuated": "has side phases that are called in =PERCENT of cycles (default 70), and gap out",
    "no_detector": "has no detector on =PHASE (default its last), which its own patterns serve by a recall",
    "ped_recall": "has =PHASE (default its last) on pedestrian recall",
    "max_green": "has a maximum green of =SECONDS (default 15) in force during coordination",
    "wall_clock": "has its zone left at 0, and wall time keyed in",
    "old_daylight_saving": "changes to daylight saving on the dates that the US used before 2007",
    "full_rings": "rejects a pattern in which a ring's splits do not add up to the cycle",
    "wrong_reference": "measures offsets to =REFERENCE (default first_green_end), and reports its usual one",
    "sparse": "has no schedule, detector, maximum, daylight-saving or phase status objects",
    "sloppy": "answers genErr, NULL or an empty identifier where others would say that they have nothing",
    "one_connection": "takes one Modbus connection at a time, for all the units at its address",
}


def apply_profile(model: ControllerModel, profile: str) -> None:
    """Apply `name` or `name=value`. Raises `ValueError`, with a message for the user, where it makes no sense."""
    name, _, value = profile.partition("=")
    name = name.replace("-", "_")
    if name not in PROFILES:
        raise ValueError(f"There is no profile '{name}'. The profiles are: {', '.join(PROFILES)}.")
    try:
        _apply(model, name, value)
    except ValueError:
        raise ValueError(f"Profile '{name}' cannot take '{value}'. With it, a controller {PROFILES[name]}.") from None


def _apply(model: ControllerModel, name: str, value: str) -> None:
    database = model.database
    phases = [phase.number for phase in database.phases]
    if name == "actuated":
        database.demand = _one_of(value, list(range(101)), 70) / 100
    elif name == "no_detector":
        _serve_by_recall(database, _one_of(value, phases, phases[-1]))
    elif name == "ped_recall":
        database.phase_recalls[_one_of(value, phases, phases[-1])] = Recall.PED
    elif name == "max_green":
        database.maximums = dict.fromkeys(phases, _one_of(value, list(range(1, 256)), 15))
    elif name == "wrong_reference":
        database.claimed_reference = database.offset_reference
        database.offset_reference = OffsetReference(value or "first_green_end")
    elif value:
        raise ValueError
    elif name == "wall_clock":
        model.faults.clock_drift += model.utc_offset()
        database.timezone = None
    elif name == "full_rings":
        _fill_rings(database)
    else:
        setattr(database, name, True)


def _one_of(text: str, allowed: list[int], default: int) -> int:
    return allowed[allowed.index(int(text or default))]


def _serve_by_recall(database: Database, phase: int) -> None:
    database.undetected += (phase,)
    for pattern in database.schedule.patterns:
        if database.recalls(pattern).get(phase) is Recall.NONE:
            database.store(Write("split_mode", (database.split_table(pattern), phase), SPLIT_MODES[Recall.MAX]))


def _fill_rings(database: Database) -> None:
    """Where a ring has no phase in a barrier, it gets one that is disabled, as on a standard eight-phase layout."""
    places = {(phase.ring, phase.barrier) for phase in database.phases}
    empty = sorted({(ring, barrier) for ring, _ in places for _, barrier in places} - places)
    used = {phase.number for phase in database.phases}
    numbers = (number for number in (8, 4, 6, 2, *range(9, 17)) if number not in used)
    database.disabled_phases = tuple(PhaseSetup(next(numbers), *place) for place in empty)
    database.full_rings = True
    for pattern in database.schedule.patterns:
        table = database.split_table(pattern)
        for phase, time in rings.padding(database.phases + database.disabled_phases, database.splits(pattern)).items():
            database.store(Write("split", (table, phase), time))
            database.store(Write("split_mode", (table, phase), OMITTED))
