"""What an engineer should know about a corridor that keeps the rules."""

from throughband.corridor.limits import EPSILON
from throughband.corridor.network import Area
from throughband.corridor.notes import Notes, across_plans
from throughband.corridor.plan import Plan
from throughband.corridor.schedule_rules import schedule_warnings


def corridor_warnings(corridor: Area) -> list[str]:
    by_plan = {plan.name: split_warnings(corridor, plan) for plan in corridor.plans}
    return [
        *corridor.notes,
        *stand_in_warnings(corridor),
        *schedule_warnings(corridor.schedule),
        *across_plans(by_plan),
    ]


def stand_in_warnings(area: Area) -> list[str]:
    """A simulated controller that is pinned among real ones stands in for that of a crossing corridor."""
    pinned = {key for plan in area.plans for key, programme in plan.programmes.items() if programme.pinned}
    simulated = [each.id for each in area.controllers if each.connection.address is None]
    stand_ins = [area.label(key) for key in simulated if key in pinned]
    if not stand_ins or len(simulated) == len(area.controllers):
        return []
    return [
        f"a simulated stand-in is pinned at {', '.join(stand_ins)}, so what is shown there says nothing of the real "
        "controller. Give it its address, and import this corridor and the crossing one together with --network NAME."
    ]


def split_warnings(corridor: Area, plan: Plan) -> list[str]:
    """Waived crossings, and filed splits that are below their minimum green."""
    found = Notes()
    for controller in corridor.serving(plan).controllers:
        programme = plan.programmes[controller.id]
        for number, split in programme.splits.items():
            least = controller.phase[number].vehicle_minimum
            if programme.cycle is not None and split < least - EPSILON:
                found.add(
                    "{}. That is below the minimum green and clearance, so a computed timing raises it.",
                    f"{corridor.label(controller.id)}: phase {number} is filed with {split:g} s, and needs {least:g} s",
                )
    return [*found, *waiver_warnings(corridor, plan)]


def side_warnings(corridor: Area) -> list[str]:
    """A turn across the traffic is protected in the barrier in which it is permitted. A kerbside one is not."""
    seen: dict[str, list[str]] = {"left": [], "right": []}
    for signal in corridor.signals:
        phase = corridor.controller[signal.controller].phase
        for turn in (movement for movement in signal.movements if movement.turn in seen):
            beside = {
                n for m in signal.movements if m.approach == turn.approach and m.turn == "through" for n in m.phases
            }
            own = {phase[n].barrier for n in turn.phases if n not in beside}
            if own & {phase[n].barrier for n in turn.permitted or beside}:
                seen[turn.turn].append(f"{turn.name} at {signal.name}")
    kerb, far = corridor.drive_on, "left" if corridor.drive_on == "right" else "right"
    if len(seen[kerb]) <= len(seen[far]):
        return []
    return [
        f"{kerb} turns such as {seen[kerb][0]} are phased like turns across the traffic. If it keeps to the {far} "
        f"here, give --drive-on {far}, or yellow traps will be missed."
    ]


def waiver_warnings(corridor: Area, plan: Plan) -> list[str]:
    waivers = [
        f"{corridor.label(key)} (phase {', '.join(map(str, waived))})"
        for key in corridor.serving(plan).controller
        if (waived := plan.programmes[key].waived)
    ]
    if not waivers:
        return []
    return [
        f"Pedestrian crossing waived at {'; '.join(waivers)}. "
        "Those splits are shorter than their crossings, so a call may push the signal out of step."
    ]
