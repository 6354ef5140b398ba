"""The rules that every plan keeps."""

from throughband.corridor.controller import Controller
from throughband.corridor.limits import EPSILON, MAX_CYCLE, MAX_PEDESTRIANS, MIN_CYCLE, TOLERANCE, check_range
from throughband.corridor.model import DIRECTIONS
from throughband.corridor.network import Area, Network
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.schedule import FREE, LOCAL
from throughband.errors import InputError


def check_plan(area: Area, plan: Plan) -> None:
    place, corridor = f"plan {plan.name}", area.serving(plan)
    if plan.name in (FREE, LOCAL):
        raise InputError(f"{place}: '{FREE}' and '{LOCAL}' have their own meaning in a schedule. Rename the plan.")
    for cycle in plan.cycle:
        check_range(place, "the cycle in seconds", cycle, MIN_CYCLE, MAX_CYCLE)
    if plan.cycle[0] > plan.cycle[1]:
        raise InputError(f"{place}: the cycle range {plan.cycle[0]}-{plan.cycle[1]} runs backwards. Swap its ends.")
    if plan.ratio is not None:
        check_range(place, "the ratio", plan.ratio, 0.01, 100)
    if plan.min_band is not None:
        check_range(place, "the least band in seconds", plan.min_band, 0, MAX_CYCLE)
    if isinstance(area, Network):
        _check_reach(area, plan)
    if stray := set(plan.programmes) - set(corridor.controller):
        raise InputError(f"{place}: it has splits for '{min(stray)}', which is not a controller of the corridor.")
    for controller in corridor.controllers:
        if controller.id not in plan.programmes:
            raise InputError(f"{place}: {corridor.label(controller.id)} has no splits. Add them.")
        _check_programme(f"{place}, {corridor.label(controller.id)}", controller, plan.programmes[controller.id])
    _check_through_phases(corridor, plan)
    _check_pins(corridor, plan)
    known: dict[str, set[str]] = {}
    for view in area.views:
        known.setdefault(view.id, set()).update(movement.name for movement in view.movements)
    for signal, volumes in plan.volumes.items():
        for name, volume in volumes.items():
            if name not in known.get(signal, ()):
                raise InputError(f"{place}: there is a volume for '{name}' at '{signal}', but no such movement.")
            check_range(f"{place}, {signal}", f"the volume of {name}", volume, 0, 20_000)


def _check_reach(network: Network, plan: Plan) -> None:
    """A plan times whole corridors."""
    served = network.serving(plan).controller
    for key in (key for key in plan.programmes if key in network.controller and key not in served):
        name = network.corridors_at[key][0]
        lacking = next(each for each in network.corridor(name).controller if each not in plan.programmes)
        raise InputError(f"plan {plan.name}: it times a part of {name}, and {network.label(lacking)} has no splits.")
    if not served:
        raise InputError(f"plan {plan.name}: it times no corridor. Give it splits.")
    for key in (key for key, each in plan.programmes.items() if plan.keep_cycles and each.cycle is None):
        raise InputError(f"plan {plan.name}, {network.label(key)}: it has no cycle of its own. Give the plan one.")
    if plan.method == "rotation" or plan.min_band:
        asked = "the method `rotation`" if plan.method == "rotation" else "a least band"
        raise InputError(f"plan {plan.name}: {asked} is for a lone corridor. Time a network by band, delay or filed.")


def _check_programme(place: str, controller: Controller, programme: Programme) -> None:
    splits = programme.splits
    named = {*splits, *programme.waived, *programme.recalls, *programme.min_splits, *programme.pedestrians}
    if unknown := (named | programme.extra_green.keys()) - set(controller.phase):
        raise InputError(f"{place}: there is no phase {min(unknown)}. Add the phase or remove it from the plan.")
    for number, split in splits.items():
        check_range(place, f"the split of phase {number}", split, 0.1, MAX_CYCLE)
    for number, least in programme.min_splits.items():
        check_range(place, f"the least split of phase {number}", least, 0, MAX_CYCLE)
    for number, extra in programme.extra_green.items():
        check_range(place, f"the extra green of phase {number}", extra, -60, 60)
    for number, calls in programme.pedestrians.items():
        check_range(place, f"the hourly pedestrians of phase {number}", calls, 0, MAX_PEDESTRIANS)
    check_range(place, "the clearance in seconds", programme.clearance, 0, 25)
    if programme.offset is not None:
        check_range(place, "the offset in seconds", programme.offset, 0, MAX_CYCLE)
    _check_sequence(place, controller, programme)
    unit, cycle = ("%", 100.0) if programme.cycle is None else (" s", programme.cycle)
    total = 0.0
    for rings in controller.barriers(programme.sequence):
        sums = [sum(splits[number] for number in phases) for phases in rings]
        if max(sums) - min(sums) > TOLERANCE:
            parts = " but ".join(
                f"phases {'+'.join(map(str, phases))} take {length:g}{unit}"
                for phases, length in zip(rings, sums, strict=True)
            )
            raise InputError(f"{place}: the rings must reach the barrier together: {parts}. Make them equal.")
        total += max(sums)
    if not abs(total - cycle) <= TOLERANCE:
        raise InputError(f"{place}: the splits add up to {total:g}{unit}. Make them add up to {cycle:g}{unit}.")
    for number, split in splits.items():
        phase = controller.phase[number]
        too_short = phase.walk + phase.ped_clear > phase.min_green and split < phase.crossing_minimum - EPSILON
        if too_short and number in programme.waived and programme.recalls.get(number) in ("ped", "max_ped", "fixed"):
            raise InputError(
                f"{place}: the crossing of phase {number} is on recall, so it cannot be waived. "
                f"Give the phase {phase.crossing_minimum:g} s, or another recall."
            )
        if programme.cycle is not None and too_short and number not in programme.waived:
            raise InputError(
                f"{place}: phase {number} gets {split:g} s but its crossing needs {phase.crossing_minimum:g} s. "
                f"Lengthen the split, or waive the crossing with waived = [{number}]."
            )


def _check_sequence(place: str, controller: Controller, programme: Programme) -> None:
    listed = [number for ring in programme.sequence for number in ring]
    if not listed or sorted(listed) != sorted(programme.splits) or not all(programme.sequence):
        raise InputError(f"{place}: the sequence must list each phase that has a split, once.")
    rings = [[controller.phase[number] for number in ring] for ring in programme.sequence]
    numbers = [ring[0].ring for ring in rings]
    if any(phase.ring != ring[0].ring for ring in rings for phase in ring) or numbers != sorted(set(numbers)):
        raise InputError(f"{place}: the sequence needs one list for each ring, in ring order.")
    if any([phase.barrier for phase in ring] != sorted(phase.barrier for phase in ring) for ring in rings):
        raise InputError(f"{place}: the sequence crosses a barrier and comes back. List the barriers in order.")
    if not programme.coordinated or not set(programme.coordinated) <= set(listed):
        raise InputError(f"{place}: name at least one coordinated phase, and only phases that have a split.")
    phases = [controller.phase[number] for number in programme.coordinated]
    if len({phase.barrier for phase in phases}) > 1 or len({phase.ring for phase in phases}) < len(phases):
        raise InputError(f"{place}: the coordinated phases must share a barrier and be in different rings.")


def _check_through_phases(corridor: Area, plan: Plan) -> None:
    for signal in corridor.views:
        for direction in DIRECTIONS:
            movement = signal.through(direction)
            splits = plan.programmes[signal.controller].splits
            if movement and not movement.free and not any(number in splits for number in movement.green_phases):
                raise InputError(
                    f"plan {plan.name}, {signal.name}: {movement.name} runs {direction} along the corridor but never "
                    "gets a green. Give it a phase with a split, or mark it free."
                )


def _check_pins(corridor: Area, plan: Plan) -> None:
    for key in plan.pins:
        programme, place = plan.programmes[key], f"plan {plan.name}, {corridor.label(key)}"
        if programme.pinned and (programme.offset is None or plan.cycle[0] != plan.cycle[1]):
            raise InputError(
                f"{place}: a pinned signal needs its offset and the crossing street's cycle. "
                "Give it an offset, and the plan one cycle."
            )
        if not (programme.locked and plan.keep_locked):
            continue
        if (
            isinstance(corridor, Network)
            and programme.cycle
            and (programme.uncoordinated or programme.offset is not None)
        ):
            continue  # It keeps its own cycle, or runs free.
        if programme.offset is None or programme.uncoordinated:
            raise InputError(
                f"{place}: it is locked with no offset to keep, so it could not join the wave. "
                "Unlock it, end the corridor before it, or leave --keep-locked out."
            )
        cycle = programme.cycle and round(programme.cycle * (2 if programme.half_cycle else 1))
        if cycle and plan.cycle != (cycle, cycle):
            raise InputError(
                f"{place}: it is locked at a cycle of {cycle} s, so the plan must have that one cycle. "
                "Where locked signals differ, break the corridor between them, or leave --keep-locked out."
            )
        if plan.cycle[0] != plan.cycle[1]:
            raise InputError(f"{place}: it is locked, so the plan needs the one cycle that its offset belongs to.")
