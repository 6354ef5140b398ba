"""Whether each phase would get the green that a timing gives it, under the agency's own settings. Pure."""

from typing import Final

from throughband.control.field.orders import Order
from throughband.corridor.limits import EPSILON
from throughband_adapters.contract import Pattern, PatternSetup, PhaseSetup, Recall, Setup
from throughband_adapters.patterns import rests

CUT: Final = 1.0
"""A green that loses less than this to a maximum is not worth refusing."""


def service_obstacles(order: Order, values: Pattern, setup: Setup) -> list[str]:
    """`values` has the recalls that would be staged. The controller is known to have the plan's phases."""
    found = [*_crossings_on_recall(order, values, setup), *_short_rings(values, setup)]
    if order.recalls and values.recalls is None:
        found.append("its recalls cannot be set from here. Set them at the cabinet, and take them out of the plan")
    return found + [text for text, as_its_own in _lost_greens(values, setup) if not as_its_own]


def service_warnings(values: Pattern, setup: Setup) -> list[str]:
    """What would be an obstacle, if the agency's own pattern did not do just the same."""
    return [f"{text.partition('. ')[0]}, as in its own pattern" for text, same in _lost_greens(values, setup) if same]


def _phases(values: Pattern, setup: Setup) -> list[PhaseSetup]:
    return [phase for phase in setup.phases or () if phase.number in values.splits]


def _recall(number: int, values: Pattern, setup: Setup) -> Recall:
    return Recall.covering(
        (values.recalls or {}).get(number, Recall.NONE), setup.phase_recalls.get(number, Recall.NONE)
    )


def _crossings_on_recall(order: Order, values: Pattern, setup: Setup) -> list[str]:
    found = []
    for phase in _phases(values, setup):
        number, needed = phase.number, phase.walk + phase.ped_clear + phase.yellow + phase.red
        if number in order.waived and values.splits[number] < needed - EPSILON and _recall(number, values, setup).walks:
            in_options = setup.phase_recalls.get(number, Recall.NONE).walks
            fix = (
                "take off the recall at the cabinet"
                if in_options
                else f'give the plan recalls = {{ {number} = "min" }}'
            )
            found.append(
                f"phase {number} gets {values.splits[number]} s, and its crossing of {needed:g} s is on recall, "
                f"so no waiver holds. Lengthen the split, or {fix}"
            )
    return found


def _short_rings(values: Pattern, setup: Setup) -> list[str]:
    padded = {(phase.ring, phase.barrier) for phase in setup.padding}
    return [
        f"it wants every ring to add up to the cycle, and ring {ring} has no phase to take the {time} s of barrier "
        f"{barrier}. Give that ring an unused phase there, at the cabinet"
        for (ring, barrier), time in rests(values, setup.phases or ()).items()
        if setup.full_rings and (ring, barrier) not in padded
    ]


def _lost_greens(values: Pattern, setup: Setup) -> list[tuple[str, bool]]:
    """Each with whether one of its own patterns has the same splits, and loses the same."""
    alike = _with_same_splits(values, setup)
    found = [
        (
            f"nothing would call phase {number}, which has no detector and no recall. "
            f'Give the plan recalls = {{ {number} = "max" }}, or leave the phase out',
            any(not (own.recalls or {}).get(number, Recall.NONE).calls for own in alike),
        )
        for number in _uncalled(values, setup)
    ]
    maximums, cut = _maximums(setup), []
    for phase in _phases(values, setup):
        green = values.splits[phase.number] - phase.yellow - phase.red
        if green >= max(maximums.get(phase.number, green), phase.min_green) + CUT:
            cut.append(f"phase {phase.number} gets {green:g} s of green, and a maximum of {maximums[phase.number]:g} s")
    if cut:
        text = (
            f"a maximum in force would cut a split short: {'; '.join(cut)}. "
            "Inhibit the maximums during coordination, or raise them, at the cabinet"
        )
        found.append((text, any(own.maximums == maximums for own in alike)))
    return found


def _uncalled(values: Pattern, setup: Setup) -> list[int]:
    if setup.detected is None or values.recalls is None:
        return []
    phases, given = _phases(values, setup), {*setup.detected, *values.coordinated}
    called = [phase for phase in phases if phase.number in given or _recall(phase.number, values, setup).calls]

    def follows(phase: PhaseSetup) -> bool:
        beside = (other for other in called if other.barrier == phase.barrier and other.ring != phase.ring)
        return phase.number in setup.dual_entry and any(beside)

    return [phase.number for phase in phases if phase not in called and not follows(phase)]


def _maximums(setup: Setup) -> dict[int, float]:
    """The least in any owned pattern, since they take turns."""
    found: dict[int, float] = {}
    for number in setup.patterns.keys() & setup.usable_patterns:
        for phase, maximum in setup.patterns[number].maximums.items():
            found[phase] = min(maximum, found.get(phase, maximum))
    return found


def _with_same_splits(values: Pattern, setup: Setup) -> list[PatternSetup]:
    """Of its own patterns. Slack may have gone to the coordinated phases."""
    sides = [number for number in values.splits if number not in values.coordinated]
    return [
        own
        for own in setup.own_patterns
        if own.splits.keys() == values.splits.keys() and all(own.splits[n] == values.splits[n] for n in sides)
    ]
