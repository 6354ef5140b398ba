"""Whole deployments through each adapter, with NTCIP and Modbus on real loopback sockets."""

from dataclasses import replace

import pytest

from tests.control.street import arterial
from tests.control.wiring import connection, wired
from tests.needs import shared
from throughband import InputError, load_corridor
from throughband.control.deployment import switching
from throughband.control.deployment.preflight import Preflight
from throughband.control.deployment.rollout import Rollout
from throughband.control.operations import actions, importing, modes, statuses
from throughband_adapters.simulated.serve import apply_fault

STEPS = {
    "check": (Preflight, "of"),
    "stage": (Rollout, "stage"),
    "recheck": (Rollout, "activate"),
    "command": (switching, "command"),
    "confirm": (actions, "see_through"),
}
REFUSED, BACK, PARTIAL, DONE = "refused", "rolled_back", "partial", "confirmed"
OUTCOMES = {
    # By the step before which the fault begins.
    "silent": (REFUSED, REFUSED, REFUSED, BACK, PARTIAL),
    "delay=0.01": (DONE, DONE, DONE, DONE, DONE),
    "lost_replies": (DONE, DONE, DONE, DONE, DONE),
    "repeat_replies": (DONE, DONE, DONE, DONE, DONE),
    "refuse=staging": (REFUSED, REFUSED, DONE, DONE, DONE),
    "ignore=staging": (REFUSED, REFUSED, DONE, DONE, DONE),
    "refuse=activation": (BACK, BACK, BACK, BACK, DONE),
    "ignore=activation": (BACK, BACK, BACK, BACK, DONE),
    "reject_plan": (BACK, BACK, BACK, BACK, DONE),
    "stuck_in_transition": (PARTIAL, PARTIAL, PARTIAL, PARTIAL, PARTIAL),
    "reboot": (DONE, DONE, DONE, DONE, DONE),
    "clock_drift": (REFUSED, REFUSED, REFUSED, DONE, DONE),
    "flash": (REFUSED, REFUSED, REFUSED, PARTIAL, PARTIAL),
    "manual": (REFUSED, REFUSED, REFUSED, PARTIAL, PARTIAL),
    "foreign_transaction": (REFUSED, REFUSED, DONE, DONE, DONE),
    "max_packet": (DONE, DONE, DONE, DONE, DONE),
}
NOT_POSSIBLE = {
    ("simulated", "repeat_replies"),
    ("simulated", "max_packet"),
    ("modbus", "foreign_transaction"),
    ("modbus", "max_packet"),
}


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize(
    ("kind", "fault"),
    [(k, f) for k in ("simulated", "ntcip-v1", "modbus") for f in OUTCOMES if (k, f) not in NOT_POSSIBLE],
)
async def test_a_fault_at_any_step_leaves_street_and_record_in_agreement(tmp_path, monkeypatch, kind, fault, step):
    impatient = {"timeout": 0.3, "retries": 1} if kind != "simulated" and fault in ("silent", "lost_replies") else {}
    async with wired(tmp_path, arterial(), {"S2": connection(kind, **impatient)}) as street:
        before = await street.push("day")
        owner, name = STEPS[step]
        original, faults = getattr(owner, name), [fault]

        async def faulty(*arguments, **options):
            if faults:
                apply_fault(street.model("S2"), faults.pop())
            return await original(*arguments, **options)

        monkeypatch.setattr(owner, name, faulty)
        pushed = await street.wait(await street.push("peak", wait=False), step=130)

        outcome = OUTCOMES[fault][list(STEPS).index(step)]
        assert street.outcomes() == [("day", DONE), ("peak", outcome)]
        running = pushed if outcome in (DONE, PARTIAL) else before
        assert street.state().active_id == running.id
        assert street.cycles() == [running.timing.cycle] * 3
        assert outcome == DONE or "S2" in pushed.verdict.message
        if outcome != PARTIAL and fault not in ("flash", "manual", "clock_drift"):
            street.clock.advance(10)
            street.drive(running.timing)


MIXED = {
    "S1": connection("ntcip-v1", offset_reference="first_yellow_end"),
    "S2": connection("modbus", offset_reference="last_green_start"),
    "S3": connection("ntcip-v02"),
    "S4": connection("modbus-rtu", offset_reference="first_green_end"),
    "S5": connection("ntcip-transaction", offset_reference="last_yellow_end"),
}


@pytest.mark.parametrize("key", ["S3", "S4"])
@pytest.mark.parametrize(("fault", "outcome"), [("silent", REFUSED), ("refuse", BACK), ("reject_plan", BACK)])
async def test_a_mixed_corridor_shows_the_wave_and_keeps_it_when_a_push_fails(tmp_path, key, fault, outcome):
    impatient = replace(MIXED[key], options={**MIXED[key].options, "timeout": 0.5, "retries": 1})
    # With clearances in whole seconds every reference falls on a whole second, and the lights must be exact.
    async with wired(tmp_path, arterial(size=5, clearance=(3.0, 2.0)), MIXED | {key: impatient}) as street:
        before = await street.push("day")
        assert before.outcome == DONE
        street.drive(before.timing)
        apply_fault(street.model(key), fault)
        failed = await street.push("peak")
        assert (failed.outcome, failed.verdict.message[:2]) == (outcome, key)
        street.clock.advance(10)
        street.drive(before.timing)


@pytest.mark.parametrize("fault", ["refuse", "reject_plan"])
async def test_a_map_without_staging_gets_its_earlier_values_back_from_another_process(tmp_path, fault):
    corridor = arterial(clearance=(3.0, 2.0))
    corridor = replace(corridor, plans=tuple(replace(plan, sequences="fixed") for plan in corridor.plans))
    async with wired(tmp_path, corridor, {"S1": connection("modbus-single-block")}) as street:
        before = await street.push("day", hours=None)
        apply_fault(street.model("S2"), fault)
        await street.push("peak", hours=None, wait=False)
        await street.settle()
        await street.settle()
        assert street.outcomes() == [("day", DONE), ("peak", BACK)]
        assert street.conditions() == ["in_step"] * 3
        street.drive(before.timing)

        street.model("S1").reboot()
        await street.settle()
        assert street.conditions() == ["in_step"] * 3


async def test_an_import_cannot_swap_the_controllers_of_a_live_corridor_for_simulated_ones(tmp_path):
    async with wired(tmp_path, arterial(), {"S2": connection("modbus")}) as street:
        await street.push("day")
        (status,) = await statuses.statuses(street.centre)
        assert [each["simulated"] for each in status.to_dict()["controllers"]] == [True, False, True]
        with pytest.raises(InputError, match="simulated controllers in place of those at S2"):
            await importing.draft(street.centre, arterial(), whole=True)
        await modes.set_mode(street.centre, "street", "shadow", "engineer")
        assert "those at S2" in (await importing.draft(street.centre, arterial(), whole=True)).warnings[0]


async def test_a_controller_found_on_its_other_pattern_is_put_back_on_the_record(tmp_path):
    async with wired(tmp_path, arterial(), {"S2": connection("ntcip-v1")}) as street:
        earlier, _ = await street.push("day"), await street.push("peak")
        await street.settle()
        async with street.centre.hold(street.state().id) as site:
            await site.controllers["S2"].command(earlier.parts[site.controllers["S2"].key].command)
        await street.settle()
        assert street.cycles() == [120] * 3
        assert [step.controller for step in street.active().steps if step.step == "restore"] == ["S2"]


async def test_67th_avenue_runs_a_changed_sequence_with_a_shared_controller_over_ntcip(tmp_path):
    corridor = load_corridor(shared("utdf/adot-67th-ave.csv"), start="3700", end="3999", name="street")
    corridor = replace(corridor, plans=(replace(corridor.plan(), sequences="any"),))
    corridor = replace(corridor, controllers=tuple(replace(c, accept_yellow_trap=True) for c in corridor.controllers))
    assert len(corridor.controllers) < len(corridor.signals)
    async with wired(tmp_path, corridor, dict.fromkeys(corridor.controller, connection("ntcip-v1"))) as street:
        pushed = await street.push("filed")
        assert (pushed.outcome, len(pushed.timing.sequence_changes) > 0) == (DONE, True)
        street.drive(pushed.timing)
