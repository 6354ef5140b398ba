"""Whether a controller's log shows the cycle and the offset that it was given."""

from collections.abc import Sequence
from typing import Final

from throughband.control.field.controllers import pattern_of
from throughband.corridor.controller import Controller
from throughband.performance.quarters import Quarter
from throughband.planning.timing import Setting
from throughband_adapters.contract import PhaseSetup
from throughband_adapters.offsets import OffsetReference, reference_lag

SAME_OFFSET: Final = 2


def disagreement(controller: Controller, setting: Setting, quarter: Quarter) -> str:
    """Empty where there is none, or the log does not say."""
    if quarter.cycle not in (None, setting.cycle):
        return f"a cycle of {quarter.cycle} s, where {setting.cycle:g} s was deployed"
    if quarter.offset is None or not setting.splits.keys() <= controller.phase.keys():
        return ""
    zeros = _zeros(controller, setting, quarter)
    if any(_is_near(quarter.offset, zero, setting.cycle) for zero in zeros):
        return ""
    return f"an offset of {quarter.offset} s, where {zeros[0]} s was deployed"


def same_wave(logged: Sequence[tuple[Controller, Setting, Quarter]]) -> bool:
    """Whether several controllers are all out by the same seconds, which no driver can tell."""
    if len(logged) < 2 or any(
        quarter.cycle != setting.cycle or quarter.offset is None for _, setting, quarter in logged
    ):
        return False
    late = [((q.offset or 0) - _zeros(controller, s, q)[0], s.cycle) for controller, s, q in logged]
    longest = max(late, key=lambda each: each[1])[0]
    return all(_is_near(own, longest, cycle) for own, cycle in late)


def _is_near(one: float, other: float, cycle: float) -> bool:
    return min((one - other) % cycle, (other - one) % cycle) <= SAME_OFFSET


def _zeros(controller: Controller, setting: Setting, quarter: Quarter) -> list[int]:
    """A controller's zero is its offset reference. Where the corridor does not name that, any of them will do."""
    options, phases = controller.connection.options, [PhaseSetup(**phase.layout) for phase in controller.phases]
    named = options.get("true_offset_reference") or options.get("offset_reference")
    references = [each for each in OffsetReference if each == named] or list(OffsetReference)
    if quarter.simulated:
        references = [OffsetReference.FIRST_GREEN_START]
    lags = (reference_lag(pattern_of(setting), phases, each) for each in references)
    return [round((setting.offset + lag) % setting.cycle) for lag in lags]
