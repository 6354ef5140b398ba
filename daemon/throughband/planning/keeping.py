"""A stored timing outlives a change to its corridor, unless the change is to what it was computed from."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from throughband.corridor.controller import Connection, Controller
from throughband.corridor.model import Corridor
from throughband.corridor.network import Area
from throughband.corridor.plan import Plan
from throughband.planning.measure import measure_timing
from throughband.planning.planner import compute_plan, filed_timing, with_prediction
from throughband.planning.timing import AnyTiming, Setting, Timing
from throughband.planning.transition import placed
from throughband.planning.warnings import more_delay, plan_warnings


def timings_after(
    corridor: Corridor, old: Corridor, stored: Mapping[str, Timing], thin_band: float, afresh: Collection[str] = ()
) -> dict[str, Timing]:
    """Every plan's timing, where `corridor` takes the place of `old`. Those in `afresh` are always computed."""
    timings = {}
    for plan in corridor.plans:
        if plan.name not in afresh and (same := _same_plan(corridor, plan, old, stored)):
            timings[plan.name] = _renamed(stored[same], old, corridor, plan)
    for plan in corridor.plans:
        if plan.name not in timings:
            replaced = settings_in(corridor, old, stored[plan.name]) if plan.name in stored else None
            timings[plan.name] = new_timing(corridor, plan.name, timings, thin_band, replaced)
    return {plan.name: timings[plan.name] for plan in corridor.plans}


def new_timing(
    corridor: Corridor,
    plan: str,
    others: Mapping[str, Timing],
    thin_band: float,
    replaced: Mapping[str, Setting] | None = None,
) -> Timing:
    """Compute a plan, and shift it once and for all. What the reader said of the file is not kept with it."""
    timing = compute_plan(replace(corridor, notes=()), plan, thin_band=thin_band)
    if timing.method != "filed" and corridor.plan(plan).volumes and (filed := filed_timing(corridor, plan)):
        prediction = with_prediction(corridor, timing, filed, detail=False).prediction
        timing = replace(timing, warnings=(*timing.warnings, *(more_delay(timing, prediction) if prediction else ())))
    return placed(corridor, timing, replaced, others)


def settings_in(corridor: Area, old: Area, timing: AnyTiming) -> dict[str, Setting]:
    """A timing of `old`, by the ids that its controllers have in `corridor`."""
    settings = timing.settings
    return {key: settings[before] for key, before in corridor.same_controllers(old).items() if before in settings}


def inputs_of(corridor: Corridor, plan: Plan) -> object:
    """What a timing depends on. Signals and controllers count by their place, so no name or address is part of it."""
    place = {controller.id: str(index) for index, controller in enumerate(corridor.controllers)}
    programmes = [replace(plan.programmes[key], simulated=False) for key in place]
    controllers = [
        replace(each, id="", connection=Connection(), accept_yellow_trap=False, log_id=None, detectors=())
        for each in corridor.controllers
    ]
    if plan.method != "delay" and not plan.chooses_splits:
        programmes = [replace(each, recalls={}, pedestrians={}, extra_green={}) for each in programmes]
        controllers = [_without_actuation(each) for each in controllers]
    elif all(each.control == "fixed" for each in controllers):
        programmes = [replace(each, recalls={}) for each in programmes]
    if plan.method != "filed":
        programmes = [
            each if key in plan.pins else replace(each, offset=None)
            for key, each in zip(place, programmes, strict=True)
        ]
    return (
        corridor.speed,
        corridor.drive_on,
        [replace(s, id="", name="", controller=place[s.controller], x=None, y=None) for s in corridor.signals],
        controllers,
        replace(plan, name="", programmes={}, volumes={}),
        programmes,
        [plan.volumes.get(signal.id, {}) for signal in corridor.signals],
    )


def _without_actuation(controller: Controller) -> Controller:
    phases = tuple(replace(phase, passage=0.0, recall="none") for phase in controller.phases)
    return replace(controller, phases=phases, control="fixed", force_off="floating")


def _same_plan(corridor: Corridor, plan: Plan, old: Corridor, stored: Mapping[str, Timing]) -> str | None:
    """The earlier plan with the same inputs: its namesake, or else one whose name has gone."""
    inputs, names = inputs_of(corridor, plan), {each.name for each in corridor.plans}
    namesakes = [each for each in old.plans if each.name == plan.name]
    candidates = namesakes or [each for each in old.plans if each.name not in names]
    return next((each.name for each in candidates if each.name in stored and inputs_of(old, each) == inputs), None)


def _renamed(timing: Timing, old: Corridor, corridor: Corridor, plan: Plan) -> Timing:
    """The same numbers under today's names."""
    ids = {before.id: now.id for before, now in zip(old.signals, corridor.signals, strict=True)}
    settings = dict(zip(corridor.controller, timing.settings.values(), strict=True))
    timed = {key: setting for key, setting in settings.items() if not setting.free}
    measured = measure_timing(corridor, plan, timing.method, timing.cycle, timed)
    # What the method itself said cannot be worked out again. It stays, unless it holds a name that has gone.
    gone = {signal.name for signal in old.signals} - {signal.name for signal in corridor.signals}
    derived = plan_warnings(old, old.plan(timing.plan), timing)
    said = [text for text in timing.warnings if text not in derived and not any(name in text for name in gone)]
    return replace(
        measured,
        ideal=timing.ideal,
        optimum=timing.optimum,
        ratio=timing.ratio,
        breaks=tuple(replace(cut, start=ids[cut.start], end=ids[cut.end]) for cut in timing.breaks),
        warnings=(*plan_warnings(corridor, plan, measured), *said),
    )
