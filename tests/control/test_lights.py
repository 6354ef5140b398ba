"""The lights are compared with the plan, since a controller's word does not show a wrong offset reference."""

import random
from dataclasses import replace

import pytest

from benchmarks.corridors import with_controller
from tests.adapters.rigs import LEAD_LAG, MIDNIGHT, NO_SIDE_LEFTS, PHASES, Clock, endpoint_for
from tests.control.cabinets import EVERY_PROTOCOL, cabinet, filed_street, open_alarms
from throughband.control.field.lights import Sample, judge_lights
from throughband.control.operations import commissioning
from throughband.store import alarms, states
from throughband_adapters.contract import Pattern
from throughband_adapters.offsets import OffsetReference, reference_lag
from throughband_adapters.options import Options
from throughband_adapters.simulated import ControllerModel, SimulatedAdapter
from throughband_adapters.simulated.serve import apply_profile


async def run_for(street, seconds):
    for _ in range(seconds):
        await street.tick(1)


def sampled(pattern, claimed, real, demand, start):
    model = ControllerModel(now=Clock())
    model.program(endpoint_for("simulated"), Options(offset_reference=claimed))
    model.database.install(1, pattern)
    model.database.offset_reference, model.database.demand = real, demand
    seconds = [start + k for k in range(3 * pattern.cycle)]
    return [Sample(second, model.greens(MIDNIGHT + second)) for second in seconds]


@pytest.mark.parametrize("seed", range(40))
def test_a_right_controller_is_never_accused_and_a_wrong_one_never_cleared(seed):
    rng = random.Random(seed)
    pattern = replace(rng.choice([LEAD_LAG, NO_SIDE_LEFTS]), offset=rng.randrange(90))
    claimed, real = rng.choice(list(OffsetReference)), rng.choice(list(OffsetReference))
    demand, start = rng.choice([None, 0.9, 0.5, 0.15]), rng.uniform(3600, 80000)
    honest = judge_lights(sampled(pattern, claimed, claimed, demand, start), pattern, PHASES, claimed)
    assert honest.problem == ""
    assert demand is not None or abs(honest.error) <= 1
    error = reference_lag(pattern, PHASES, claimed) - reference_lag(pattern, PHASES, real)
    verdict = judge_lights(sampled(pattern, claimed, real, demand, start), pattern, PHASES, claimed)
    if demand is None and abs(error) > 2:
        assert (verdict.error - error + 1) % pattern.cycle <= 2
        assert real in verdict.references
    elif abs(error) > 3 and verdict.error is not None:
        assert verdict.problem


def test_side_streets_that_gap_out_give_an_early_return_and_the_same_end():
    fixed, actuated = (sampled(NO_SIDE_LEFTS, None, OffsetReference.FIRST_GREEN_START, d, 7200.25) for d in (None, 0.9))
    main = [{each.second for each in samples if 2 in each.greens} for samples in (fixed, actuated)]
    assert main[0] < main[1]
    assert judge_lights(actuated, NO_SIDE_LEFTS, PHASES, "first_green_start").error == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize("demand", [None, 0.6, 0.2])
@pytest.mark.parametrize("pattern", [LEAD_LAG, NO_SIDE_LEFTS, replace(LEAD_LAG, coordinated=(4, 8))])
def test_the_simulator_never_shows_conflicting_greens(pattern, demand):
    phase = {each.number: each for each in PHASES}
    samples = sampled(pattern, None, OffsetReference.FIRST_GREEN_START, demand, 7200.25)
    for greens in {each.greens for each in samples}:
        assert len({phase[n].barrier for n in greens}) <= 1
        assert len({phase[n].ring for n in greens}) == len(greens)


def test_a_main_street_that_rests_in_green_gives_no_verdict():
    pattern = Pattern(60, 0, {2: 40, 4: 20}, (2,), ((2, 4),))
    samples = [Sample(second, frozenset({2})) for second in range(180)]
    assert judge_lights(samples, pattern, PHASES, "first_green_start").error is None


@pytest.mark.parametrize("kind", EVERY_PROTOCOL)
async def test_a_controller_that_lies_about_its_reference_raises_an_offset_alarm(tmp_path, kind):
    async with cabinet(tmp_path, kind) as street:
        for profile in ("wrong_reference=last_green_end", "actuated=90"):
            apply_profile(street.model("S2"), profile)
        await street.settle()
        assert (street.outcomes(), street.alarms()) == ([("day", "confirmed")], [])
        await run_for(street, 300)
        (alarm,) = street.centre.storage.database.read(alarms.open_alarms)
        assert (alarm.controller, alarm.kind) == ("S2", "offset")
        assert alarm.message.startswith(
            ("S2: its coordinated green ends 33 s late", "S2: its coordinated green ends 32")
        )
        assert "measured to last_green_end, and not to first_green_start" in alarm.message

        corridor = street.corridors["street"]
        old = corridor.controller["S2"].connection
        mended = replace(old, options={**old.options, "true_offset_reference": "last_green_end"})
        await street.load(with_controller(corridor, "S2", connection=mended))
        await street.settle()
        assert open_alarms(street) == [("S2", "offset")]
        await run_for(street, 300)
        assert street.alarms() == [("S2", "offset", False)]


async def test_only_so_many_controllers_are_sampled_at_once_and_each_only_once(tmp_path, monkeypatch):
    reads, greens = [], SimulatedAdapter.greens

    async def counted(adapter):
        reads.append((street.clock.time(), adapter.endpoint.name))
        return await greens(adapter)

    monkeypatch.setattr(SimulatedAdapter, "greens", counted)
    async with cabinet(tmp_path, "simulated", light_samples=2) as street:
        await street.tick()
        assert (street.outcomes(), reads) == ([("day", "commanded")], [])
        await run_for(street, 600)
    instants = [at for at, _ in reads]
    assert max(map(instants.count, instants)) == 2
    assert [sum(name == key for _, name in reads) for key in ("S1", "S2", "S3")] == [180] * 3


async def test_probe_watches_the_controllers_own_patterns_on_request(tmp_path):
    async with cabinet(tmp_path, "ntcip-v1") as street:
        apply_profile(street.model("S2"), "wrong_reference=first_yellow_end")
        street.model("S3").database.sparse = True
        first, second, third = await commissioning.probe(street.centre, "street", watch=True)
        assert (first.lights.problem, first.lights.error) == ("", pytest.approx(0, abs=1))
        assert "first_yellow_end" in second.lights.references
        assert third.warnings == ("its lights were not checked: its lights cannot be read",)
        assert street.writes() == [0, 0, 0]


@pytest.mark.parametrize("kind", EVERY_PROTOCOL)
@pytest.mark.parametrize("reference", ["ring1_green_start", "ring1_green_end", "ring1_yellow_end"])
async def test_a_controller_that_measures_to_ring_one_shows_the_planned_lights(tmp_path, kind, reference):
    """Ring 1's coordinated phase is the first to start in one plan and the last in the other."""
    corridor = filed_street()
    lagging = {key: replace(p, sequence=((1, 2, 4), (6, 5, 8))) for key, p in corridor.plan("peak").programmes.items()}
    corridor = replace(corridor, plans=(corridor.plans[0], replace(corridor.plans[1], programmes=lagging)))
    async with cabinet(tmp_path, kind, corridor, {"offset_reference": reference}) as street:
        for plan, start in (("day", 32), ("peak", 32 + 20)):
            await street.push(plan)
            noon = street.clock.time() // 3600 * 3600 + 3600
            assert [street.model("S2").light(2, noon + start + gap) for gap in (-0.6, 0.6)] == ["red", "green"]


@pytest.mark.parametrize("kind", EVERY_PROTOCOL)
async def test_small_drift_is_corrected_on_record_where_the_setting_asks(tmp_path, kind):
    async with cabinet(tmp_path, kind, clock_correction=30) as street:
        street.may_set_clocks = True
        await street.settle()
        models = street.every_model()
        models[1].faults.clock_drift, models[2].faults.clock_drift = 8, 45
        await street.tick(16)
        assert [round(model.faults.clock_drift) for model in models] == [0, 0, 45]
        (action,) = street.centre.storage.database.read(states.list_actions, street.state().id)
        assert (action.action, action.actor) == ("setting clock", "clock_correction")
        assert action.reason.startswith("S2: its clock is 8.")
        models[1].faults.clock_drift = 8
        await street.tick(16)
        assert models[1].faults.clock_drift == 8
        assert ("S2", "clock_drift") in open_alarms(street)


async def test_no_clock_is_corrected_by_default(tmp_path):
    async with cabinet(tmp_path, "simulated") as street:
        street.model("S2").faults.clock_drift = 2
        await street.settle()
        assert street.model("S2").faults.clock_drift == 2
