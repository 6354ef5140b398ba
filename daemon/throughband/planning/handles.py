"""What a hand can do to one controller on a diagram: shift it, move the edge between two splits, or swap two phases.

Whatever is not taken hold of stays where it is in the cycle.
"""

from dataclasses import replace

from throughband.corridor.network import Area
from throughband.corridor.plan import Plan
from throughband.corridor.rings import phase_starts
from throughband.errors import InputError
from throughband.planning.sequences import new_yellow_traps
from throughband.planning.splits import Scaler
from throughband.planning.timing import Setting


def shifted(setting: Setting, seconds: int) -> Setting:
    return replace(setting, offset=int((setting.offset + seconds) % setting.cycle))


def with_edge_moved(
    area: Area, plan: Plan, key: str, setting: Setting, phase: int, seconds: int
) -> tuple[Setting, str]:
    """The end of a phase's split, later by that much or as far as the floors allow, and what stopped it.

    At a barrier the edges of all rings move together.
    """
    controller = area.controller[key]
    barriers = controller.barriers(setting.sequence)
    at, ring = _place(area, key, setting, phase)
    ending, starting = [phase], list(ring[ring.index(phase) + 1 :][:1])
    if not starting:
        ending = [each[-1] for each in barriers[at]]
        starting = [each[0] for each in barriers[(at + 1) % len(barriers)]]
    floors = Scaler(controller, plan.programmes[key]).whole_floors
    tightest = min(starting if seconds > 0 else ending, key=lambda number: setting.splits[number] - floors[number])
    room = max(int(setting.splits[tightest]) - floors[tightest], 0)
    step, splits = max(-room, min(seconds, room)), dict(setting.splits)
    for numbers, change in ((ending, step), (starting, -step)):
        for number in numbers:
            splits[number] += change
    # The edge at the end of the last barrier is the start of the first.
    wraps = at == len(barriers) - 1 and phase == ring[-1]
    moved = _anchored(area, key, setting, replace(setting, splits=splits), step * wraps)
    _require_no_trap(area, plan, key, moved)
    return moved, "" if step == seconds else f"phase {tightest} cannot be shorter than {splits[tightest]:g} s."


def with_pair_swapped(area: Area, plan: Plan, key: str, setting: Setting, phase: int) -> Setting:
    ring = _place(area, key, setting, phase)[1]
    if ring not in pairs_of(area, key, setting):
        why = "its order is locked" if area.controller[key].lock_sequence else f"phase {phase} is not one of a pair"
        raise InputError(f"{area.label(key)}: {why}, so it cannot lead or lag.")
    other = dict(zip(ring, reversed(ring), strict=True))
    sequence = tuple(tuple(other.get(number, number) for number in each) for each in setting.sequence)
    swapped = _anchored(area, key, setting, replace(setting, sequence=sequence), 0)
    _require_no_trap(area, plan, key, swapped)
    return swapped


def pairs_of(area: Area, key: str, setting: Setting) -> list[tuple[int, ...]]:
    """The phases that can change places, in their present order."""
    controller = area.controller[key]
    rings = (ring for rings in controller.barriers(setting.sequence) for ring in rings)
    return (
        [] if controller.lock_sequence else [ring for ring in rings if len(ring) == 2 and ring not in setting.sequence]
    )


def check_setting(area: Area, plan: Plan, key: str, stored: Setting, setting: Setting) -> None:
    """Whether these moves could have made it of the stored one. It comes from a browser, so nothing is assumed."""
    controller, label = area.controller[key], area.label(key)
    before = [[sorted(ring) for ring in rings] for rings in controller.barriers(stored.sequence)]
    in_order = [sorted(ring) for ring in setting.sequence] == [sorted(ring) for ring in stored.sequence] and all(
        [controller.phase[n].barrier for n in ring] == sorted(controller.phase[n].barrier for n in ring)
        for ring in setting.sequence
    )
    if not in_order or setting.splits.keys() != stored.splits.keys() or not 0 <= setting.offset < stored.cycle:
        raise InputError(f"{label}: those are not its phases, or the offset is not within its cycle.")
    if controller.lock_sequence and setting.sequence != stored.sequence:
        raise InputError(f"{label}: its order is locked.")
    lengths = [{sum(setting.splits[number] for number in ring) for ring in rings} for rings in before]
    if any(len(each) > 1 for each in lengths) or sum(map(min, lengths)) != stored.cycle:
        raise InputError(f"{label}: its rings must fill the cycle and reach each barrier together.")
    floors = Scaler(controller, plan.programmes[key]).whole_floors
    for number, split in setting.splits.items():
        if split < (least := min(floors[number], stored.splits[number])):
            raise InputError(f"{label}: phase {number} cannot be shorter than {least:g} s.")


def _place(area: Area, key: str, setting: Setting, phase: int) -> tuple[int, tuple[int, ...]]:
    """The index of a phase's barrier, and the phases of its ring there."""
    for at, rings in enumerate(area.controller[key].barriers(setting.sequence)):
        for ring in (ring for ring in rings if phase in ring):
            return at, ring
    raise InputError(f"{area.label(key)} has no phase {phase} in this plan.")


def _anchored(area: Area, key: str, old: Setting, new: Setting, later: int) -> Setting:
    """With the offset at which its first barrier starts as before, or that much later."""

    def lead(setting: Setting) -> float:
        starts = phase_starts(area.controller[key], setting.sequence, setting.splits)
        return min(starts[number] for number in setting.coordinated)

    return shifted(new, int(lead(new) - lead(old)) + later)


def _require_no_trap(area: Area, plan: Plan, key: str, setting: Setting) -> None:
    traps = new_yellow_traps(area, plan, key, setting.sequence, setting.splits)
    if traps and not area.controller[key].accept_yellow_trap:
        raise InputError(f"{area.label(key)}: that would make a yellow trap for {', '.join(traps)}.")
