"""What is done alike to a corridor and to a network, each by its own planner."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from throughband.corridor.model import Corridor
from throughband.corridor.network import Area, Network
from throughband.planning import keeping, planner
from throughband.planning.network import keeping as network_keeping
from throughband.planning.network.layout import Progress
from throughband.planning.network.planner import with_network_prediction
from throughband.planning.timing import AnyTiming, NetworkTiming, Prediction, Setting, Timing


def timings_after(
    area: Area,
    old: Area,
    stored: Mapping[str, AnyTiming],
    thin_band: float,
    afresh: Collection[str] = (),
    progress: Progress | None = None,
) -> Mapping[str, AnyTiming]:
    if isinstance(area, Network) and isinstance(old, Network):
        return network_keeping.network_timings_after(area, old, stored, thin_band, afresh, progress)
    assert isinstance(area, Corridor) and isinstance(old, Corridor)
    return keeping.timings_after(area, old, _of_corridor(stored), thin_band, afresh)


def new_timing(
    area: Area,
    plan: str,
    others: Mapping[str, AnyTiming],
    thin_band: float,
    replaced: Mapping[str, Setting] | None = None,
) -> AnyTiming:
    if isinstance(area, Network):
        return network_keeping.new_network_timing(area, plan, others, thin_band, replaced)
    return keeping.new_timing(area, plan, _of_corridor(others), thin_band, replaced)


def beside_filed(area: Area, timing: AnyTiming) -> AnyTiming:
    """With the delay that is predicted for it, and for the plan as filed."""
    if isinstance(area, Network) and isinstance(timing, NetworkTiming):
        return with_network_prediction(area, timing)
    assert isinstance(area, Corridor) and isinstance(timing, Timing)
    return planner.with_prediction(area, timing, planner.filed_timing(area, timing.plan))


def prediction_of(area: Area, timing: AnyTiming, before: AnyTiming | None) -> Prediction | None:
    """Two timings under the volumes of the first one's plan. None where the model cannot have it."""
    if isinstance(area, Network) and isinstance(timing, NetworkTiming):
        from throughband.planning.network.forecast import with_forecast

        served = area.serving(area.plan(timing.plan))
        alike = isinstance(before, NetworkTiming) and _phases(before) == _phases(timing)
        other = before if alike and isinstance(before, NetworkTiming) else None
        return with_forecast(served, replace(timing, prediction=None), other, detail=False).prediction
    assert isinstance(area, Corridor) and isinstance(timing, Timing)
    other_timing = before if isinstance(before, Timing) else None
    return planner.with_prediction(area, replace(timing, prediction=None), other_timing, detail=False).prediction


def _phases(timing: NetworkTiming) -> dict[str, set[int]]:
    return {key: set(setting.splits) for key, setting in timing.settings.items()}


def _of_corridor(timings: Mapping[str, AnyTiming]) -> dict[str, Timing]:
    return {plan: timing for plan, timing in timings.items() if isinstance(timing, Timing)}
