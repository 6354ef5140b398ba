"""Two timings side by side, with 95% confidence intervals over the seeds."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from statistics import fmean
from typing import Any

from throughband.performance.estimates import Estimate
from throughband.simulation.scenario import Run


@dataclass(frozen=True)
class Contrast:
    filed: Estimate
    proposed: Estimate
    difference: Estimate
    """Proposed less filed, seed by seed."""

    @classmethod
    def of(cls, filed: Sequence[float], proposed: Sequence[float]) -> "Contrast":
        changes = [after - before for before, after in zip(filed, proposed, strict=True)]
        return cls(Estimate.of(filed), Estimate.of(proposed), Estimate.of(changes))

    @property
    def significant(self) -> bool:
        """The interval of the difference leaves out zero."""
        return abs(self.difference.mean) > self.difference.margin


@dataclass(frozen=True)
class Group:
    """Means for each vehicle. Times are seconds, and include the wait to enter."""

    name: str
    """`arterial`, `cross` or `all`."""
    vehicles: float
    """In one run."""
    delay: Contrast
    stops: Contrast
    travel_time: Contrast

    @classmethod
    def of(cls, name: str, filed: Sequence[Run], proposed: Sequence[Run]) -> "Group":
        contrasts = (
            Contrast.of(*([getattr(run.groups[name], field) for run in runs] for runs in (filed, proposed)))
            for field in ("delay", "stops", "travel_time")
        )
        return cls(name, fmean(run.groups[name].vehicles for run in filed), *contrasts)


@dataclass(frozen=True)
class Comparison:
    corridor: str
    plan: str
    method: str
    """Of the proposed timing."""
    seeds: int
    minutes: int
    warm_up: int
    """Seconds before the measured minutes."""
    groups: tuple[Group, ...]
    """Those that have vehicles in every run, in the order arterial, cross, all."""
    not_entered: Contrast
    """Vehicles in one run that waited over a minute to enter, or never did."""
    teleports: Contrast
    """How often in one run SUMO moved a vehicle on because it was stuck."""
    warnings: tuple[str, ...]
    actuated: tuple[str, ...] = ()
    """The ids of the controllers that ran actuated. The others ran at fixed time."""
    held_fixed: tuple[str, ...] = ()
    """Of those others, the actuated ones that SUMO's controller cannot hold."""

    def to_dict(self) -> dict[str, Any]:
        """The JSON report, to a thousandth."""
        report = asdict(self, dict_factory=lambda pairs: {key: _rounded(value) for key, value in pairs})
        groups = {group.pop("name"): group for group in report["groups"]}
        return report | {"groups": groups} | {key: list(report[key]) for key in ("warnings", "actuated", "held_fixed")}


def _rounded(value: Any) -> Any:
    return round(value, 3) + 0.0 if isinstance(value, float) else value
