"""What an engineer should know about a timing, whichever way the method went."""

from throughband.corridor.limits import EPSILON
from throughband.corridor.network import Area
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan
from throughband.corridor.rings import filed_cycle
from throughband.corridor.warnings import split_warnings, waiver_warnings
from throughband.planning.filed import written_setting
from throughband.planning.splits import split_floor
from throughband.planning.timing import AnyTiming, Prediction, Setting, Timing


def plan_warnings(corridor: Area, plan: Plan, timing: AnyTiming) -> tuple[str, ...]:
    if plan.method == "filed":
        return (*simulated_warnings(corridor, plan), *waiver_warnings(corridor, plan))
    notes, common = Notes(), filed_cycle(plan.programmes.values())
    notes.extend([*simulated_warnings(corridor, plan), *split_warnings(corridor, plan), *pin_warnings(corridor, plan)])
    for key, setting in timing.settings.items():
        if setting.free:
            continue
        if isinstance(timing, Timing):
            _note_cycle(notes, corridor, plan, key, setting, timing.cycle, common)
        _note_splits(notes, corridor, plan, key, setting)
        _note_lock(notes, corridor, plan, key, setting, common or plan.cycle[0])
    for change in timing.sequence_changes:
        if change.yellow_traps:
            notes.add(
                "{}. It deploys only where the signal has accept_yellow_trap or flashing_yellow_arrow.",
                f"{change.name}: running {change.description} makes a yellow trap for {', '.join(change.yellow_traps)}",
            )
    if any(programme.offset is not None and key not in plan.pins for key, programme in plan.programmes.items()):
        notes.add(replaces_filed(plan))
    return tuple(notes)


def replaces_filed(plan: Plan) -> str:
    return (
        f"This timing is computed by `{plan.method}`, and replaces the filed one. "
        "To run the filed timing as it is written, use --method filed."
    )


def simulated_warnings(corridor: Area, plan: Plan) -> list[str]:
    notes = Notes()
    for key in (key for key, programme in plan.programmes.items() if programme.simulated):
        notes.add("The volumes at {} are from simulated logs, and not from the street.", corridor.label(key))
    return list(notes)


def more_delay(timing: AnyTiming, prediction: Prediction) -> list[str]:
    """`prediction` has the filed timing as its `before`."""
    before, after = prediction.before and prediction.before.delay_per_vehicle, prediction.after.delay_per_vehicle
    if not before or round(after, 1) <= round(before, 1):
        return []
    advice = "Allow other cycles, or keep" if timing.method == "delay" else "Try --method delay, or keep"
    return [
        f"This timing is predicted to give more delay than the filed one: {after:.1f} s a vehicle against "
        f"{before:.1f} s. {advice} the filed timing with --method filed."
    ]


def _note_cycle(
    notes: Notes, corridor: Area, plan: Plan, key: str, setting: Setting, cycle: float, common: float | None
) -> None:
    programme, label = plan.programmes[key], corridor.label(key)
    brought = f"It is brought onto the common cycle of {cycle} s."
    if plan.chooses_splits and programme.half_cycle != (setting.cycle != cycle):
        runs = "twice" if setting.cycle != cycle else "once, and not twice as filed,"
        notes.add(f"{{}} [runs|run] {runs} in each cycle of {cycle} s.", label)
    elif programme.half_cycle and setting.cycle == cycle:
        notes.add(f"{{}}: half of {cycle} s does not fit it in whole seconds, so it runs the full cycle.", label)
    elif programme.uncoordinated:
        notes.add(f"{{}}: filed as uncoordinated. {brought}", label)
    elif programme.cycle and not programme.half_cycle and programme.cycle != common:
        notes.add(f"{{}}. {brought}", f"{label}: filed with a cycle of {programme.cycle:g} s")


def _note_splits(notes: Notes, corridor: Area, plan: Plan, key: str, setting: Setting) -> None:
    programme, label = plan.programmes[key], corridor.label(key)
    for number, filed in programme.splits.items():
        least, split = programme.min_splits.get(number, 0.0), setting.splits[number]
        if programme.cycle is not None:
            if split < min(least, filed) - EPSILON:
                notes.add(
                    "Splits are whole seconds, and the least splits rounded up do not fit the cycle at {}.",
                    f"{label} (phase {number} gets {split:g} s, not {min(least, filed):g} s)",
                )
            continue
        if plan.splits == "optimise" or programme.untimed:
            continue
        # A split in percent has no seconds until the cycle is chosen, so only now can it turn out too short.
        asked = filed * setting.cycle / 100
        if asked < max(split_floor(corridor.controller[key], programme, number), least) - EPSILON:
            notes.add(
                "{}. That share is below the phase's minimum.",
                f"{label}: phase {number} is given {filed:g}% of {setting.cycle:g} s, "
                f"and raised from {asked:.1f} s to {split:g} s",
            )


def pin_warnings(corridor: Area, plan: Plan) -> list[str]:
    """`plan` is one of the corridor's, with the caller's choices."""
    notes = Notes()
    for key in (key for key, programme in plan.programmes.items() if programme.pinned):
        programme, label = plan.programmes[key], corridor.label(key)
        filed = written_setting(programme, corridor.plan(plan.name).cycle[0])
        cycle = plan.cycle[0] / (2 if programme.half_cycle else 1)
        if filed.cycle != cycle and not plan.keep_cycles:
            notes.add(
                "The cycle changes where the offset is pinned, which puts a crossing street out of step: {}.",
                f"{label} ({filed.cycle:g} s to {cycle:g} s)",
            )
        if filed.offset != round(filed.offset):
            notes.add("A pinned offset is rounded at {}.", f"{label} ({filed.offset:g} s to {plan.pins[key]} s)")
    return list(notes)


def _note_lock(notes: Notes, corridor: Area, plan: Plan, key: str, setting: Setting, cycle: float) -> None:
    if not plan.programmes[key].locked:
        return
    filed = written_setting(plan.programmes[key], cycle)
    changed = [
        name for name in ("cycle", "offset", "splits", "sequence") if getattr(filed, name) != getattr(setting, name)
    ]
    if changed and plan.keep_locked:
        notes.add("Locked at {}, and changed only as whole seconds and the minimums demand.", corridor.label(key))
    elif changed:
        place = f"{corridor.label(key)} ({', '.join(changed)})"
        notes.add("This changes what is locked at {}. To leave those signals as they are, use --keep-locked.", place)
