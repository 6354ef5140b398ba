"""Lead and lag: which phase orders a controller may take, and which of them make a yellow trap."""

from collections.abc import Mapping
from itertools import product
from typing import Final

from throughband.corridor.controller import PhaseSequence
from throughband.corridor.model import DIRECTIONS, Movement, Signal
from throughband.corridor.network import Area
from throughband.corridor.plan import Plan, Sequences
from throughband.corridor.rings import phase_starts
from throughband.planning.timing import SequenceChange, Setting

EARLY: Final = 0.05
"""Two phases that end within this of each other end together."""


def candidate_orders(corridor: Area, plan: Plan, controller: str) -> dict[PhaseSequence, int]:
    """The orders that a controller may take, traps aside: the filed one first, each with its number of swaps."""
    filed = plan.programmes[controller].sequence
    pairs = _movable_pairs(corridor, plan, controller, plan.sequences)
    found = {}
    for swaps in product((False, True), repeat=len(pairs)):
        other = {a: b for swap, pair in zip(swaps, pairs, strict=True) if swap for a, b in (pair, pair[::-1])}
        found[tuple(tuple(other.get(number, number) for number in ring) for ring in filed)] = sum(swaps)
    return found


def allowed_orders(corridor: Area, plan: Plan, controller: str, splits: Mapping[int, float]) -> list[PhaseSequence]:
    """Those of the candidates that the plan allows with these splits, with the fewest swaps first."""
    orders = candidate_orders(corridor, plan, controller)
    return [
        order
        for order in sorted(orders, key=orders.__getitem__)
        if plan.sequences != "safe" or not new_yellow_traps(corridor, plan, controller, order, splits)
    ]


def new_yellow_traps(
    corridor: Area, plan: Plan, controller: str, sequence: PhaseSequence, splits: Mapping[int, float]
) -> tuple[str, ...]:
    """The permitted left turns that an order traps, and that the filed order and splits do not."""
    filed = plan.programmes[controller]
    if sequence == filed.sequence:
        return ()
    after = yellow_traps(corridor, controller, sequence, splits)
    before = yellow_traps(corridor, controller, filed.sequence, filed.splits) if after else []
    return tuple(trap for trap in after if trap not in before)


def may_trap(corridor: Area, controller: str) -> bool:
    return any(map(_trappable, corridor.right_handed.signals_of[controller]))


def _trappable(signal: Signal) -> list[Movement]:
    """The turns that a yellow trap could catch, at a signal of the right-handed corridor."""
    return [] if signal.flashing_yellow_arrow else [m for m in signal.movements if m.turn == "left" and m.permitted]


def sequence_changes(corridor: Area, plan: Plan, settings: Mapping[str, Setting]) -> tuple[SequenceChange, ...]:
    changes = []
    for key, setting in settings.items():
        filed = plan.programmes[key].sequence
        if setting.sequence != filed and setting.splits.keys() == plan.programmes[key].splits.keys():
            before, after = (corridor.controller[key].barriers(order) for order in (filed, setting.sequence))
            moves = [
                f"phase {' before '.join(map(str, new))}"
                for old_rings, new_rings in zip(before, after, strict=True)
                for old, new in zip(old_rings, new_rings, strict=True)
                if old != new
            ]
            traps = new_yellow_traps(corridor, plan, key, setting.sequence, setting.splits)
            changes.append(SequenceChange(key, corridor.label(key), filed, setting.sequence, ", ".join(moves), traps))
    return tuple(changes)


def _movable_pairs(corridor: Area, plan: Plan, key: str, freedom: Sequences) -> list[tuple[int, ...]]:
    controller, signals = corridor.controller[key], corridor.right_handed.signals_of[key]
    shared = len(signals) > 1 or controller.runs_other_nodes
    # Several pins hold their greens against each other, and a swap would move those.
    held = key in plan.pins and (len(plan.pins) > 1 or (plan.keep_locked and plan.programmes[key].locked))
    if freedom == "fixed" or held or controller.lock_sequence or (freedom == "safe" and shared):
        return []
    views = corridor.views_of[key]
    through = {n for s in views for d in DIRECTIONS if (m := s.through(d)) and not m.free for n in m.green_phases}
    groups = [ring for rings in controller.barriers(plan.programmes[key].sequence) for ring in rings]
    pairs: list[tuple[int, ...]] = [ring for ring in groups if len(ring) == 2 and not through.isdisjoint(ring)]
    if freedom == "any":
        return pairs
    movements = signals[0].movements
    lefts = {n for m in movements if m.turn == "left" for n in m.phases}
    lefts -= through | {n for m in movements if m.turn == "through" for n in m.green_phases}
    return [pair for pair in pairs if not lefts.isdisjoint(pair)]


def yellow_traps(corridor: Area, key: str, sequence: PhaseSequence, splits: Mapping[int, float]) -> list[str]:
    """A driver waiting to turn left sees yellow and goes, while the opposing through traffic still has green."""
    starts = phase_starts(corridor.controller[key], sequence, splits)

    def spans(phases: tuple[int, ...]) -> list[tuple[float, float]]:
        return [(starts[n], starts[n] + splits[n]) for n in phases if n in starts]

    found = []
    for signal in corridor.right_handed.signals_of[key]:
        for left in _trappable(signal):
            straight = [movement for movement in signal.movements if movement.turn == "through"]
            beside = next((movement for movement in straight if movement.approach == left.approach), None)
            own = spans(beside.green_phases if beside and not beside.free else left.permitted)
            ends = [end for _, end in own if not _green_after(own, end)]
            # Where the corridor turns a corner, the legs' names do not say which faces which. But only the one that
            # faces this approach can have a through green at the same time.
            others = [spans(movement.green_phases) for movement in straight if movement.approach != left.approach]
            if any(_green_after(o, end - 2 * EARLY) and _green_after(o, end) for end in ends for o in others):
                found.append(f"{left.name} at {signal.name}")
    return found


def _green_after(spans: list[tuple[float, float]], instant: float) -> bool:
    return any(start < instant + EARLY < end for start, end in spans)
