"""The planner's front door for networks: a network and a plan in, a timing out."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from throughband.corridor.model import DIRECTIONS
from throughband.corridor.network import Network
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan
from throughband.corridor.warnings import split_warnings
from throughband.errors import InputError
from throughband.planning.filed import plan_filed, written_setting
from throughband.planning.network.band import Alone, band_cycles, plan_bands
from throughband.planning.network.clocks import clocks_of, groups_of
from throughband.planning.network.layout import Progress, kept_cycles, layout_of
from throughband.planning.network.measure import measure_network
from throughband.planning.planner import Cycle, plan_with
from throughband.planning.problem import THIN_BAND
from throughband.planning.timing import NetworkTiming, Setting
from throughband.planning.warnings import plan_warnings, simulated_warnings


def compute_network(
    network: Network,
    plan: str | None = None,
    *,
    method: str | None = None,
    cycle: Cycle | None = None,
    ratio: float | None = None,
    sequences: str | None = None,
    keep_locked: bool | None = None,
    splits: str | None = None,
    thin_band: float = THIN_BAND,
    progress: Progress | None = None,
) -> NetworkTiming:
    """As `compute_plan`. Without a cycle, here or in the plan, each controller keeps the one that it is filed with."""
    choices = {"ratio": ratio, "sequences": sequences, "keep_locked": keep_locked, "splits": splits}
    asked = plan_with(network, plan, cycle, method=method, **choices)
    served, notes, alone = network.serving(network.plan(plan)), Notes(), Alone()
    if asked.method == "filed":
        solution = plan_filed(served, asked)
        settings = solution.settings
        notes.extend(solution.warnings)
    else:
        settings, alone = _solve(served, asked, thin_band, notes, progress or (lambda done, total: None))
        settings = _near_filed(served, asked, settings)
    _note_crossings(served, settings, notes)
    timing = _with_losses(served, measure_network(served, asked, asked.method, settings), alone, notes)
    return replace(timing, warnings=(*network.notes, *plan_warnings(served, asked, timing), *notes))


def evaluate_network(network: Network, plan: str | None = None) -> NetworkTiming:
    """Measure the timing as filed. A controller that is filed as uncoordinated runs free."""
    filed = network.plan(plan)
    served, settings = network.serving(filed), {}
    for key, programme in filed.programmes.items():
        lacking = programme.offset is None or (programme.cycle is None and filed.cycle[0] != filed.cycle[1])
        if programme.untimed or (lacking and not programme.uncoordinated):
            raise InputError(
                f"plan {filed.name}, {network.label(key)}: there is no filed timing to evaluate. "
                "Give each signal splits, one cycle and an offset, or compute a timing with `plan`."
            )
        if not programme.uncoordinated:
            settings[key] = written_setting(programme, filed.cycle[0])
    warnings = (*network.notes, *simulated_warnings(served, filed), *split_warnings(served, filed))
    return replace(measure_network(served, filed, "filed", settings), warnings=warnings)


def filed_network(network: Network, plan: str | None = None) -> NetworkTiming | None:
    with suppress(InputError):
        return evaluate_network(network, plan)
    return None


def with_network_prediction(network: Network, timing: NetworkTiming, *, detail: bool = True) -> NetworkTiming:
    """Add the predicted delay, beside that of the filed timing. `detail` adds each corridor's own."""
    if not network.plan(timing.plan).volumes:
        return timing
    # Loaded on first use, so that `band` does not wait for the platoon model.
    from throughband.planning.network.forecast import with_forecast

    filed = None if timing.method == "filed" else filed_network(network, timing.plan)
    return with_forecast(network.serving(network.plan(timing.plan)), timing, filed, detail=detail)


def _solve(
    network: Network, plan: Plan, thin_band: float, notes: Notes, progress: Progress
) -> tuple[Mapping[str, Setting], Alone]:
    kept = kept_cycles(network, plan, notes)
    if plan.method == "band" and not plan.chooses_splits:
        chosen = {} if plan.keep_cycles else band_cycles(network, plan, kept)
        return plan_bands(layout_of(network, plan, kept, chosen), thin_band, progress)
    from throughband.planning.delay.splitting import choice_warnings
    from throughband.planning.network.delay import plan_offsets
    from throughband.planning.network.groups import delay_cycles
    from throughband.planning.network.model import Model

    model, alone = Model(network, plan), Alone()
    # Each step tells of its own progress, in a share of the whole that follows its work.
    first = 0 if plan.keep_cycles or plan.cycle[0] == plan.cycle[1] else 50
    second = first + (100 - first) // 3 * plan.chooses_splits

    def between(start: int, end: int) -> Progress:
        return lambda done, total: progress(start + (end - start) * done // max(total, 1), 100)

    # Bands alone would choose a cycle that no splits can serve, so with chosen splits the traffic decides.
    chosen = {} if plan.keep_cycles else delay_cycles(model, kept, between(0, first))
    layout = model.balanced(layout_of(network, plan, kept, chosen), between(first, second))
    if plan.method == "delay":
        settings = plan_offsets(model, layout, between(second, 100))
    else:
        settings, alone = plan_bands(layout, thin_band, between(second, 100))
        # Another order gives a permitted turn other gaps. Where those are too few, the filed order stays.
        while over := model.overloads(settings, layout.clocks).keys() - layout.unswapped:
            layout = replace(layout, unswapped=layout.unswapped | over)
            settings, alone = plan_bands(layout, thin_band, lambda done, total: None)
    model.require_capacity(settings, layout.clocks)
    notes.extend(choice_warnings(network, plan, {key: own for key, own in model.choices.items() if key in settings}))
    return settings, alone


def _near_filed(network: Network, plan: Plan, settings: Mapping[str, Setting]) -> dict[str, Setting]:
    """Turn each group that nothing pins so that most offsets stay as filed. Streets outside may depend on those."""
    found = dict(settings)
    for group in groups_of(network, clocks_of(network, settings)):
        turns: Counter[float] = Counter()
        for key in group:
            filed, own = plan.programmes[key], settings[key]
            if filed.offset is not None and filed.cycle in (None, own.cycle):
                turns[round(filed.offset - own.offset) % own.cycle] += 1
        if turns and not any(key in plan.pins for key in group):
            turn = turns.most_common(1)[0][0]
            found |= {key: replace(found[key], offset=(found[key].offset + turn) % found[key].cycle) for key in group}
    return found


def _note_crossings(network: Network, settings: Mapping[str, Setting], notes: Notes) -> None:
    """A controller has one set of coordinated phases. The other street's green holds only as long as its traffic."""
    for corridor in network.corridors:
        loose = [
            signal
            for signal in corridor.signals
            if network.controller[signal.controller].control == "actuated" and signal.controller in settings
            for movement in filter(None, map(signal.through, DIRECTIONS))
            if not movement.free and set(movement.green_phases).isdisjoint(settings[signal.controller].coordinated)
        ]
        if count := len({signal.id for signal in loose}):
            notes.add(
                "Where a street is not the coordinated one at an actuated signal, its band is through the green that "
                "it gets while every phase is busy. With less traffic that green can start and end sooner: {}.",
                f"{corridor.name} ({count})",
            )


def _with_losses(network: Network, timing: NetworkTiming, alone: Alone, notes: Notes) -> NetworkTiming:
    corridors = []
    for corridor, own in zip(network.corridors, timing.corridors, strict=True):
        sections = tuple(replace(each, alone=alone.get((corridor.name, each.start))) for each in own.sections)
        corridors.append(replace(own, sections=sections))
        for each in sections:
            if each.alone and sum(each.alone[d] - each.band[d] for d in DIRECTIONS) >= 0.5:
                part = "" if len(sections) == 1 else f" from {corridor.signal(each.start).name}"
                bands = [" and ".join(f"{band[d]:.0f}" for d in DIRECTIONS) for band in (each.band, each.alone)]
                notes.add(
                    "Streets that come earlier, or pins, take some of the band of {}.",
                    f"{corridor.name}{part} ({bands[0]} s, against {bands[1]} s alone)",
                )
    return replace(timing, corridors=tuple(corridors))
