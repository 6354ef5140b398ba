"""What the platoon model expects of a timing: delay and stops, each movement's measures, and the typical greens."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Final

from throughband.corridor.model import DIRECTIONS, Corridor
from throughband.corridor.network import Area
from throughband.corridor.notes import listed
from throughband.corridor.plan import Plan
from throughband.corridor.rings import lost_time
from throughband.planning.bands import measure_band
from throughband.planning.delay.arterial import Arterial, Clock
from throughband.planning.delay.controller import ControllerModel, controller_models
from throughband.planning.delay.demand import Demand, find_demand
from throughband.planning.delay.junction import Junction
from throughband.planning.delay.room import SPACING
from throughband.planning.filed import written_setting
from throughband.planning.measure import SAME_CYCLE, measure_timing, signal_windows
from throughband.planning.splits import Floats
from throughband.planning.timing import (
    Band,
    Measures,
    MovementMeasures,
    Performance,
    Prediction,
    Setting,
    Timing,
    Typical,
    TypicalSignal,
)

LEVELS: Final = (("A", 10), ("B", 20), ("C", 35), ("D", 55), ("E", 80))
"""The Highway Capacity Manual's most delay for each level of service. Over capacity it is always F."""
RARELY: Final = 1.645
"""Standard deviations to the 95th percentile."""


class Outcome:
    """What the model found under one timing, on a corridor or a network."""

    def __init__(
        self,
        area: Area,
        plan: Plan,
        demand: Demand,
        models: Mapping[str, ControllerModel],
        settings: Mapping[str, Setting],
        clocks: Mapping[str, Clock],
        junctions: Sequence[Junction],
        reaching: Sequence[Mapping[str, Floats]],
    ) -> None:
        self._area, self._plan, self.demand, self._models = area, plan, demand, models
        self._settings, self._clocks, self._junctions, self._reaching = settings, clocks, junctions, reaching

    def movements(self, before: "Outcome | None", corridor: Corridor) -> tuple[MovementMeasures, ...]:
        rows = []
        for key in ((signal.id, m.name) for signal in corridor.signals for m in signal.movements):
            if key in self._measures:
                (volume, after), was = self._measures[key], before._measures[key][1] if before else None
                rows.append(MovementMeasures(*key, volume, was, after, self._room(*key)))
        return tuple(rows)

    def typical_along(self, corridor: Corridor, cycle: float) -> Typical | None:
        """None where every controller is at fixed time."""
        if all(controller.control == "fixed" for controller in corridor.controllers):
            return None
        signals = []
        for signal in corridor.signals:
            key = signal.controller
            model, setting, clock = self._models[key], self._settings[key], self._clocks[key]
            free = clock.owner is not None
            services = model.services([setting], clock.cycle if free else setting.cycle, free=free)
            spans = {number: (float(s.start[0]), float(s.length[0])) for number, s in services.items()}
            greens = {
                number: float(s.chance[0] * max(s.length[0] - lost_time(model.controller, model.programme, number), 0))
                for number, s in sorted(services.items())
            }
            windows = signal_windows(corridor, self._plan, signal, None if free else setting, cycle, spans)
            signals.append(TypicalSignal(signal.id, greens, *(windows[direction] for direction in DIRECTIONS)))
        starts, widths = zip(
            *(measure_band([s.windows(d) for s in signals], corridor.arrival_times(d), cycle) for d in DIRECTIONS),
            strict=True,
        )
        return Typical(Band(*widths), Band(*starts), tuple(signals))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the prediction rests on volumes that were not counted, and where the model does not hold."""
        overloaded = sorted(
            (-degree, f"{group.host.name} at {signal.name} ({degree:.2f})")
            for signal, junction in zip(self._area.signals, self._junctions, strict=True)
            for group, degree in zip(junction.groups, junction.saturation[0].tolist(), strict=True)
            if degree > 1
        )
        if not overloaded:
            return self.demand.warnings
        return (
            *self.demand.warnings,
            f"Oversaturated, with volume over capacity in brackets: {listed([place for _, place in overloaded])}. "
            "Queues there grow from cycle to cycle, so the predicted delay does not hold and no offset cures it. "
            "Check the counts, or lengthen those splits.",
        )

    @cached_property
    def _measures(self) -> dict[tuple[str, str], tuple[float, Measures]]:
        """Each movement's volume and measures, by signal id and name, in the order of the file."""
        found: dict[tuple[str, str], tuple[float, Measures]] = {}
        for index, (signal, junction) in enumerate(zip(self._area.signals, self._junctions, strict=True)):
            volumes, own = self.demand.volumes[index], dict[str, Measures]()
            columns = (junction.saturation[0], *junction.queues(self._reaching[index]))
            for group, ratio, delay, queued in zip(junction.groups, *(c.tolist() for c in columns), strict=True):
                level = next((level for level, most in LEVELS if delay <= most and ratio <= 1), "F")
                each_lane = queued / group.lanes
                queue = SPACING * (each_lane + RARELY * math.sqrt(each_lane))
                own |= {m.name: Measures(volumes[m.name] / ratio, ratio, delay, level, queue) for m in group.movements}
            found |= {(signal.id, m.name): (volumes[m.name], own[m.name]) for m in signal.movements if volumes[m.name]}
        return found

    def _room(self, signal: str, name: str) -> float | None:
        junction = self._junctions[self.demand.index[signal]]
        pairs = zip(junction.groups, junction.rooms, strict=True)
        metres = next(SPACING * r.vehicles / g.lanes for g, r in pairs if any(m.name == name for m in g.movements))
        return metres if math.isfinite(metres) else None


class Forecast(Outcome):
    """One corridor's timing under one plan's traffic."""

    def __init__(self, corridor: Corridor, plan: Plan, demand: Demand, timing: Timing) -> None:
        self._corridor, self._timing = corridor, timing
        plan = next((other for other in corridor.plans if other.name == timing.plan), plan)
        models, settings = controller_models(corridor, plan, demand), timing.settings
        clocks = {key: _clock(timing, models[key], setting) for key, setting in settings.items()}
        arterial = Arterial(corridor, demand, models, {key: [setting] for key, setting in settings.items()}, clocks)
        losses, reaching = arterial.run()
        super().__init__(corridor, plan, demand, models, settings, clocks, arterial.junctions, reaching)
        self.performance = performance_of(losses, demand)

    @classmethod
    def of(cls, corridor: Corridor, plan: Plan, timing: Timing) -> "Forecast | None":
        """None without volumes, or where the timing cannot be modelled."""
        demand = find_demand(corridor, plan)
        if (timing.method, timing.plan) == ("filed", plan.name) and timing.settings.keys() == plan.programmes.keys():
            # A controller that is left free still runs, within the splits that it is filed with.
            free = {key: written_setting(p, timing.cycle) for key, p in plan.programmes.items() if p.uncoordinated}
            timing = measure_timing(corridor, plan, "filed", timing.cycle, timing.settings | free) if free else timing
        return cls(corridor, plan, demand, timing) if demand and can_model(corridor, demand, timing) else None

    def prediction(self, before: "Forecast | None", *, movements: bool = True) -> Prediction:
        rows = self.movements(before, self._corridor) if movements else ()
        return Prediction(before.performance if before else None, self.performance, rows)

    @property
    def typical(self) -> Typical | None:
        return self.typical_along(self._corridor, self._timing.cycle)


def performance_of(losses: Floats, demand: Demand) -> Performance:
    delay, stops = losses.tolist()
    each = 3600 / max(demand.vehicles, 1e-9)
    return Performance(delay, stops * 3600, delay * each, stops * each)


def _clock(timing: Timing, model: ControllerModel, setting: Setting) -> Clock:
    if timing.method == "filed" and model.programme.uncoordinated:
        return Clock(model.free_cycle(setting), model.controller.id)
    if timing.cycle and abs(round(timing.cycle / setting.cycle) * setting.cycle - timing.cycle) <= SAME_CYCLE:
        return Clock(timing.cycle)
    return Clock(setting.cycle)


def predict(corridor: Corridor, timing: Timing, before: Timing | None = None) -> Prediction | None:
    """Both timings under the volumes of `timing`'s plan. None without volumes, or where `timing` can't be modelled."""
    plan = corridor.plan(timing.plan)
    after = Forecast.of(corridor, plan, timing)
    return after.prediction(Forecast.of(corridor, plan, before) if before else None) if after else None


def prediction_warnings(corridor: Corridor, timing: Timing) -> tuple[str, ...]:
    forecast = Forecast.of(corridor, corridor.plan(timing.plan), timing)
    return forecast.warnings if forecast else ()


def can_model(corridor: Corridor, demand: Demand, timing: Timing) -> bool:
    """Whether the timing runs this corridor's signals and phases, and serves all of its traffic."""
    if [(s.id, s.controller) for s in timing.signals] != [(s.id, s.controller) for s in corridor.signals]:
        return False
    settings = timing.settings
    return all(_is_whole(setting, set(corridor.controller[key].phase)) for key, setting in settings.items()) and all(
        group.host.free or settings[signal.controller].splits.keys() & group.host.green_phases
        for signal, groups, volumes in zip(corridor.signals, demand.groups, demand.volumes, strict=True)
        for group in groups
        if group.volume(volumes)
    )


def _is_whole(setting: Setting, phases: set[int]) -> bool:
    running = {number for ring in setting.sequence for number in ring}
    coordinated = set(setting.coordinated)
    return setting.cycle >= 1 and bool(coordinated) and coordinated <= running == set(setting.splits) <= phases
