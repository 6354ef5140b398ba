"""The `filed` method. It computes nothing: the plan's own numbers, in whole seconds, are its timing."""

import math
from collections.abc import Mapping
from dataclasses import replace

from throughband.corridor.controller import Controller
from throughband.corridor.limits import EPSILON
from throughband.corridor.model import Corridor
from throughband.corridor.network import Area
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.rings import filed_cycle, lost_time
from throughband.errors import InputError
from throughband.planning.problem import Solution
from throughband.planning.splits import Scaler, split_floor
from throughband.planning.timing import Setting


def plan_filed(corridor: Area, plan: Plan) -> Solution:
    """A controller that is filed as uncoordinated gets no setting, and runs free."""
    if plan.chooses_splits:
        why = (
            "it asks for optimised ones. Use --splits keep"
            if plan.splits == "optimise"
            else "some are missing. Add them"
        )
        raise InputError(
            f"plan {plan.name}: the method `filed` takes the splits as written, but {why}, or another method."
        )
    cycle = plan.cycle[0] if plan.keep_cycles else _common_cycle(plan)
    settings, warnings = {}, Notes()
    for controller in corridor.controllers:
        programme, label = plan.programmes[controller.id], corridor.label(controller.id)
        if programme.uncoordinated:
            warnings.add("{}: it is filed as uncoordinated, so it runs free and no band holds through it.", label)
            continue
        if programme.offset is None:
            raise InputError(
                f"plan {plan.name}, {label}: the method `filed` needs its offset. Give each signal one, "
                "or compute the offsets with --method band."
            )
        written = written_setting(programme, cycle)
        try:
            setting = _in_whole_seconds(f"plan {plan.name}, {label}", controller, programme, written)
        except InputError:
            if isinstance(corridor, Corridor):
                raise
            # One odd controller must not stop a city.
            settings[controller.id] = setting = _with_minimums(controller, programme, written)
            text = "A filed split is below its minimum, so this is not as filed at {}."
            warnings.add(text, f"{label} ({', '.join(_roundings(written, setting))})")
            continue
        settings[controller.id] = setting
        if changes := _roundings(written, setting):
            warnings.add(
                "Controllers take whole seconds, so filed values were rounded at {}.", f"{label} ({', '.join(changes)})"
            )
        if cycle % setting.cycle and isinstance(corridor, Corridor):
            note_drift(warnings, label, setting.cycle, cycle)
    return Solution(cycle, settings, warnings=tuple(warnings))


def note_drift(notes: Notes, label: str, own: float, cycle: float) -> None:
    notes.add(f"No band holds where the cycle drifts against {cycle:g} s: {{}}.", f"{label} ({own:g} s)")


def written_setting(programme: Programme, cycle: float) -> Setting:
    """A programme in seconds, just as it is written. `cycle` is the corridor's, which percentages need."""
    own = programme.cycle or cycle / (2 if programme.half_cycle else 1)
    splits = {number: split if programme.cycle else split * own / 100 for number, split in programme.splits.items()}
    return Setting(own, (programme.offset or 0) % own, splits, programme.sequence, programme.coordinated)


def filed_plan(plan: Plan, settings: Mapping[str, Setting], cycle: int) -> Plan:
    """The plan with these settings written into it, as its own numbers."""
    programmes = dict(plan.programmes)
    for key, setting in settings.items():
        if not setting.free:
            programmes[key] = replace(
                programmes[key],
                cycle=float(setting.cycle),
                offset=float(setting.offset),
                splits={number: float(split) for number, split in sorted(setting.splits.items())},
                sequence=setting.sequence,
                coordinated=setting.coordinated,
                half_cycle=2 * setting.cycle == cycle,
                uncoordinated=False,
                untimed=False,
            )
    common = whole_seconds(filed_cycle(programmes.values()) or cycle)
    return replace(
        plan,
        method="filed",
        cycle=(common, common),
        programmes=programmes,
        min_band=None,
        keep_locked=False,
        splits="keep",
    )


def _common_cycle(plan: Plan) -> int:
    low, high = plan.cycle
    filed = filed_cycle(plan.programmes.values())
    if filed is None:
        if low != high:
            raise InputError(
                f"plan {plan.name}: the method `filed` needs one cycle, and the plan has a range. "
                f"Give it one, such as cycle = {low}."
            )
        return low
    if not low - 1 < filed < high + 1:
        raise InputError(
            f"plan {plan.name}: its splits are filed for a cycle of {filed:g} s, and the method `filed` takes them as "
            f"written. Use that cycle, or rescale them with --method band."
        )
    return whole_seconds(filed)


def _in_whole_seconds(place: str, controller: Controller, programme: Programme, written: Setting) -> Setting:
    cycle = whole_seconds(written.cycle)
    # As shares, so that a waived crossing sets no floor.
    shares = replace(programme, cycle=None, half_cycle=False, min_splits={})
    floors = {number: split_floor(controller, shares, number) for number in written.splits}
    for number, split in written.splits.items():
        if math.ceil(split - EPSILON) < floors[number] - EPSILON:
            least = controller.phase[number].min_green + lost_time(controller, programme, number)
            need = "crossing" if floors[number] > max(least, 1) else "minimum green"
            raise InputError(
                f"{place}: phase {number} is filed with {split:g} s but its {need} needs {floors[number]:g} s. "
                "Lengthen the split, or let --method band raise it."
            )
    scaler = Scaler(controller, shares)
    if scaler.shortest_cycle > cycle:
        raise InputError(
            f"{place}: its splits cannot be rounded to the whole seconds that controllers take without one falling "
            f"below its minimum. File whole seconds, with a cycle of at least {scaler.shortest_cycle} s."
        )
    return replace(scaler.whole(cycle), offset=whole_seconds(written.offset) % cycle)


def _with_minimums(controller: Controller, programme: Programme, written: Setting) -> Setting:
    scaler = Scaler(controller, replace(programme, cycle=None, half_cycle=False, min_splits={}))
    cycle = max(whole_seconds(written.cycle), scaler.shortest_cycle)
    return replace(scaler.whole(cycle), offset=whole_seconds(written.offset) % cycle)


def _roundings(written: Setting, setting: Setting) -> list[str]:
    pairs = {"cycle": (written.cycle, setting.cycle), "offset": (written.offset, setting.offset)}
    pairs |= {f"phase {number}": (split, setting.splits[number]) for number, split in written.splits.items()}
    return [f"{name} from {round(old, 2):g} to {new} s" for name, (old, new) in pairs.items() if abs(old - new) > 0.005]


def whole_seconds(seconds: float) -> int:
    return math.floor(seconds + 0.5 + EPSILON)
