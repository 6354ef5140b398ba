"""Whether a controller's log shows the cycle and the offset that it was given."""

from typing import Final

from throughband.control.field.controllers import pattern_of
from throughband.corridor.controller import Controller
from throughband.performance.quarters import Quarter
from throughband.planning.timing import Setting
from throughband_adapters.contract import PhaseSetup
from throughband_adapters.offsets import OffsetReference, reference_lag

SAME_OFFSET: Final = 2


def possible_shifts(controller: Controller, setting: Setting, quarter: Quarter) -> frozenset[int]:
    """The seconds by which it may have run late. They include 0 where it agrees, and are none on another cycle."""
    cycle = round(setting.cycle)
    if quarter.cycle not in (None, cycle):
        return frozenset()
    if quarter.offset is None or not setting.splits.keys() <= controller.phase.keys():
        return frozenset(range(cycle))
    near = range(quarter.offset - SAME_OFFSET, quarter.offset + SAME_OFFSET + 1)
    return frozenset((logged - zero) % cycle for zero in _zeros(controller, setting, quarter) for logged in near)


def disagreement(controller: Controller, setting: Setting, quarter: Quarter) -> str:
    """Empty where there is none."""
    if 0 in possible_shifts(controller, setting, quarter):
        return ""
    if quarter.cycle != setting.cycle:
        return f"a cycle of {quarter.cycle} s, where {setting.cycle:g} s was deployed"
    return f"an offset of {quarter.offset} s, where {_zeros(controller, setting, quarter)[0]} s was deployed"


def _zeros(controller: Controller, setting: Setting, quarter: Quarter) -> list[int]:
    """A controller's zero is its offset reference. Where the corridor does not name that, any of them will do."""
    options, phases = controller.connection.options, [PhaseSetup(**phase.layout) for phase in controller.phases]
    named = options.get("true_offset_reference") or options.get("offset_reference")
    references = [each for each in OffsetReference if each == named] or list(OffsetReference)
    if quarter.simulated:
        references = [OffsetReference.FIRST_GREEN_START]
    lags = (reference_lag(pattern_of(setting), phases, each) for each in references)
    return [round((setting.offset + lag) % setting.cycle) for lag in lags]
