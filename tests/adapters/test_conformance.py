"""What every adapter must do, whatever the protocol."""

import asyncio
from dataclasses import replace

import pytest

from tests.adapters.rigs import KINDS, LEAD_LAG, MIDNIGHT, NO_SIDE_LEFTS, OWNED, PHASES, rig_for
from throughband_adapters.contract import FREE, Mode, Pattern, PhaseSetup
from throughband_adapters.errors import ConfigurationError, FencedError, RejectedError, UnreachableError

every_kind = pytest.mark.parametrize("kind", KINDS)
with_tables = pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "modbus-single-block"])
each_protocol = pytest.mark.parametrize("kind", ["simulated", "ntcip-v1", "modbus"])
SHORT = 0.4
"""A timeout for tests that have to sit one out."""


@every_kind
async def test_reading_finds_the_local_schedule_and_writes_nothing(kind):
    async with rig_for(kind) as rig:
        status, setup = await rig.adapter.status(), await rig.adapter.survey()
        assert (status.mode, status.command, status.running) == (Mode.IN_STEP, None, 1)
        assert (setup.usable_patterns, setup.problems) == (OWNED, ())
        assert setup.phases == (None if kind == "modbus-single-block" else PHASES)
        assert LEAD_LAG.sequence in setup.sequences.values()
        assert await rig.adapter.read_pattern(15) is None
        assert await rig.adapter.read_pattern(200) is None
        assert rig.model.writes == []


@every_kind
async def test_a_timing_is_staged_without_touching_the_street_then_runs_and_is_released(kind):
    async with rig_for(kind) as rig:
        await rig.run(15, LEAD_LAG)
        before = rig.lights()
        await rig.adapter.stage(16, NO_SIDE_LEFTS)
        assert await rig.adapter.read_pattern(16) == NO_SIDE_LEFTS
        assert await rig.adapter.read_pattern(15) == LEAD_LAG
        assert rig.lights() == before

        await rig.adapter.activate(16)
        assert (await rig.adapter.status()).mode == Mode.TRANSITION
        rig.settle()
        status = await rig.adapter.status()
        assert (status.mode, status.command, status.running) == (Mode.IN_STEP, 16, 16)

        await rig.adapter.activate(FREE)
        status = await rig.adapter.status()
        assert (status.mode, status.command, status.rejected) == (Mode.FREE, FREE, False)
        await rig.adapter.release()
        assert (await rig.adapter.status()).command is rig.model.command is None


@every_kind
async def test_restaging_brings_omitted_phases_back(kind):
    async with rig_for(kind) as rig:
        await rig.adapter.stage(15, NO_SIDE_LEFTS)
        await rig.run(15, LEAD_LAG)
        assert await rig.adapter.read_pattern(15) == LEAD_LAG
        assert sum(row[2] == "green" for row in rig.lights()) == 12 - 3


@pytest.mark.parametrize("kind", ["simulated", "ntcip-v1", "ntcip-v02", "modbus", "modbus-single-block"])
@pytest.mark.parametrize(
    ("reference", "stored"),
    # Phase 2 runs from 0 to 35 s and phase 6 from 20 to 50 s, each with 4.3 s of yellow and 1.2 s of red.
    [
        ("first_green_start", 17),
        ("last_green_start", 37),
        ("first_green_end", 47),
        ("last_green_end", 62),
        ("first_yellow_end", 51),
        ("last_yellow_end", 66),
    ],
)
async def test_green_starts_at_the_planned_offset_whatever_the_reference(kind, reference, stored):
    async with rig_for(kind, offset_reference=reference) as rig:
        await rig.run(15, LEAD_LAG)
        assert rig.model.database.value("offset", 15) == stored
        assert await rig.adapter.read_pattern(15) == LEAD_LAG
        # A whole-second offset to a fractional instant is up to half a second out.
        for phase, start in ((2, 17), (6, 37)):
            lights = [rig.model.light(phase, MIDNIGHT + 400 * 90 + start + late) for late in (-0.51, 0.51)]
            assert lights == ["red", "green"]


@each_protocol
async def test_odd_layouts_are_read_and_run(kind):
    wiring = [(1, 1, 1), (2, 1, 1), (6, 2, 1), (4, 1, 2), (3, 1, 2), (12, 4, 3), (32, 2, 4), (20, 4, 4)]
    phases = tuple(PhaseSetup(*row) for row in sorted(wiring))
    splits = {1: 10, 2: 20, 6: 30, 3: 1, 4: 9, 12: 15, 32: 25, 20: 25}
    pattern = Pattern(80, 5, splits, (2, 6), ((1, 2, 4, 3), (6, 32), (12, 20)))
    async with rig_for(kind, phases, offset_reference="last_yellow_end") as rig:
        assert (await rig.adapter.survey()).phases == phases
        await rig.run(16, pattern)
        assert await rig.adapter.read_pattern(16) == pattern
        assert [s for s in range(80) if rig.model.light(12, MIDNIGHT + s) == "green"] == list(range(45, 60))


@every_kind
async def test_what_must_not_be_written_is_refused_before_the_wire(kind):
    async with rig_for(kind) as rig:
        with pytest.raises(ConfigurationError, match="Main & 5th: pattern 1 is not ours"):
            await rig.adapter.stage(1, LEAD_LAG)
        with pytest.raises(ConfigurationError, match="255 is not a pattern"):
            await rig.adapter.activate(255)
        with pytest.raises(ConfigurationError, match=r"order 1-3-2-4 \| 5-6-7-8\. Program"):
            await rig.adapter.stage(15, replace(LEAD_LAG, sequence=((1, 3, 2, 4), (5, 6, 7, 8))))
        with pytest.raises(ConfigurationError, match="cycle of 400 s"):
            await rig.adapter.stage(15, replace(LEAD_LAG, cycle=400))
        with pytest.raises(ConfigurationError, match="outside the cycle"):
            await rig.adapter.stage(15, replace(LEAD_LAG, offset=90))
        assert rig.model.writes == []


@every_kind
async def test_a_fenced_process_reads_but_never_writes(kind):
    async with rig_for(kind, may_write=lambda: False) as rig:
        for write in (lambda: rig.run(15, LEAD_LAG), lambda: rig.adapter.activate(FREE), rig.adapter.release):
            with pytest.raises(FencedError) as raised:
                await write()
            assert not raised.value.may_have_landed
        assert (await rig.adapter.status()).mode == Mode.IN_STEP
        assert rig.model.writes == []
        assert not await rig.adapter.context.journal.is_open(rig.adapter.endpoint.key)


@with_tables
async def test_repeating_the_command_holds_off_the_backup_timer_and_polling_does_not(kind):
    async with rig_for(kind, backup_time=100) as rig:
        assert (await rig.adapter.survey()).backup_time == 100
        await rig.run(15, LEAD_LAG)
        rig.clock.time += 80
        await rig.adapter.activate(15)
        rig.clock.time += 80
        assert (await rig.adapter.status()).command == 15
        rig.clock.time += 30
        status = await rig.adapter.status()
        assert (status.command, status.running) == (None, 1)


@each_protocol
async def test_a_backup_timer_that_is_off_keeps_the_command(kind):
    async with rig_for(kind, backup_time=0) as rig:
        await rig.run(15, LEAD_LAG)
        rig.clock.time += 1e6
        assert (await rig.adapter.survey()).backup_time is None
        assert (await rig.adapter.status()).command == 15


@every_kind
async def test_local_conditions_are_told_apart(kind):
    async with rig_for(kind) as rig:
        await rig.run(15, LEAD_LAG)
        for fault, mode in [
            ("stuck_in_transition", Mode.TRANSITION),
            ("preempted", Mode.PREEMPTED),
            ("manual", Mode.MANUAL),
            ("flash", Mode.FLASH),
        ]:
            setattr(rig.model.faults, fault, True)
            status = await rig.adapter.status()
            assert (status.mode, status.command) == (mode, 15)
            assert bool(status.reason) == (mode in (Mode.MANUAL, Mode.FLASH))


@every_kind
async def test_a_rejected_plan_is_reported_and_the_earlier_one_can_be_put_back(kind):
    async with rig_for(kind) as rig:
        await rig.run(15, LEAD_LAG)
        before = rig.lights()
        rig.model.faults.reject_plan = True
        await rig.run(16, NO_SIDE_LEFTS)
        status = await rig.adapter.status()
        assert (status.mode, status.command, status.rejected, status.reason) == (Mode.FREE, 16, True, "bad plan")
        await rig.adapter.activate(15)
        rig.settle()
        assert rig.lights() == before


@each_protocol
@pytest.mark.parametrize("splits", [{1: 8, 2: 42}, {2: 36}])
async def test_a_split_below_its_minimum_or_beyond_the_cycle_sends_the_controller_free(kind, splits):
    async with rig_for(kind) as rig:
        await rig.run(15, replace(LEAD_LAG, splits=LEAD_LAG.splits | splits))
        assert (await rig.adapter.status()).rejected


@every_kind
@pytest.mark.parametrize("fault", ["refuse", "ignore"])
async def test_an_activation_that_does_not_take_is_an_error_and_can_be_undone(kind, fault):
    async with rig_for(kind) as rig:
        await rig.run(15, LEAD_LAG)
        before = rig.lights()
        await rig.adapter.stage(16, NO_SIDE_LEFTS)
        setattr(rig.model.faults, fault, "activation")
        with pytest.raises(RejectedError, match="Main & 5th") as raised:
            await rig.adapter.activate(16)
        if await rig.adapter.read_pattern(15) != LEAD_LAG:
            assert (kind, raised.value.may_have_landed) == ("modbus-single-block", True)
            await rig.adapter.stage(15, LEAD_LAG)
        await rig.adapter.activate(15)
        rig.settle()
        assert (rig.model.command, rig.lights()) == (15, before)


@every_kind
@pytest.mark.parametrize("fault", ["refuse", "ignore"])
async def test_staging_that_does_not_take_never_reaches_the_street(kind, fault):
    async with rig_for(kind) as rig:
        await rig.run(15, LEAD_LAG)
        before = rig.lights()
        setattr(rig.model.faults, fault, "staging")
        with pytest.raises(RejectedError):
            await rig.adapter.stage(16, NO_SIDE_LEFTS)
            if await rig.adapter.read_pattern(16) != NO_SIDE_LEFTS:
                raise RejectedError("the caller", "read-back differs")
            await rig.adapter.activate(16)
        assert (rig.model.command, rig.lights(), rig.model.transaction_owner) == (15, before, None)


@every_kind
async def test_silence_is_an_error_until_the_controller_returns(kind):
    async with rig_for(kind, timeout=SHORT) as rig:
        rig.model.faults.silent = True
        with pytest.raises(UnreachableError, match="Main & 5th: no answer") as raised:
            await rig.adapter.status()
        assert not raised.value.may_have_landed
        rig.model.faults.silent = False
        assert (await rig.adapter.status()).mode == Mode.IN_STEP


@every_kind
async def test_one_lost_reply_is_survived(kind):
    async with rig_for(kind, timeout=SHORT) as rig:
        rig.model.faults.lost_replies = 1
        await rig.run(15, LEAD_LAG)
        assert rig.model.faults.lost_replies == 0
        assert (await rig.adapter.read_pattern(15), rig.model.command) == (LEAD_LAG, 15)


@each_protocol
async def test_a_write_that_is_never_answered_may_have_landed(kind):
    async with rig_for(kind, timeout=SHORT) as rig:
        await rig.adapter.stage(15, LEAD_LAG)
        rig.model.faults.lost_replies = 100
        with pytest.raises(UnreachableError) as raised:
            await rig.adapter.activate(15)
        assert raised.value.may_have_landed
        assert [write.value for write in rig.model.writes if write.target == "command"] == [15]


@every_kind
async def test_late_and_repeated_replies_do_no_harm(kind):
    async with rig_for(kind) as rig:
        rig.model.faults.repeat_replies, rig.model.faults.delay = True, 0.005
        await rig.run(15, LEAD_LAG)
        assert await rig.adapter.read_pattern(15) == LEAD_LAG
        assert (await rig.adapter.status()).running == 15


@every_kind
async def test_a_reboot_loses_the_command_and_keeps_the_pattern(kind):
    async with rig_for(kind) as rig:
        await rig.run(15, LEAD_LAG)
        before = rig.lights()
        rig.model.reboot()
        assert (await rig.adapter.status()).command is None
        await rig.adapter.activate(15)
        rig.settle()
        assert rig.lights() == before


@every_kind
async def test_a_technicians_edit_is_seen_and_survives_a_repeated_command(kind):
    async with rig_for(kind) as rig:
        await rig.run(15, LEAD_LAG)
        rig.model.edit_offset(15, rig.model.database.value("offset", 15) + 4)
        rig.model.edit_split(15, 4, 25)
        await rig.adapter.activate(15)
        assert await rig.adapter.read_pattern(15) == replace(LEAD_LAG, offset=21, splits=LEAD_LAG.splits | {4: 25})


@with_tables
async def test_drift_is_measured_and_corrected_on_request(kind):
    async with rig_for(kind, allow_clock=True) as rig:
        rig.clock.time += 0.95
        assert abs((await rig.adapter.status()).drift) <= 0.5
        rig.model.faults.clock_drift = -42.0
        assert (await rig.adapter.status()).drift == pytest.approx(-42, abs=0.5)
        await rig.adapter.set_clock()
        assert abs(rig.model.faults.clock_drift) <= 0.5
        assert [write.target for write in rig.model.forbidden_writes(OWNED)] == ["clock"]


@each_protocol
async def test_a_wrong_zone_is_a_problem(kind):
    async with rig_for(kind) as rig:
        rig.model.database.timezone = "America/Chicago"
        setup = await rig.adapter.survey()
        assert setup.utc_offset == -6 * 3600
        assert "UTC-06:00 but America/Denver is at UTC-07:00" in setup.problems[0]
        assert (await rig.adapter.status()).alarms == setup.problems


@every_kind
async def test_calls_may_overlap(kind):
    async with rig_for(kind) as rig:
        calls = [rig.adapter.stage(15, LEAD_LAG), rig.adapter.status(), rig.adapter.stage(16, NO_SIDE_LEFTS)]
        await asyncio.gather(*calls, rig.adapter.activate(FREE))
        assert [await rig.adapter.read_pattern(number) for number in OWNED] == [LEAD_LAG, NO_SIDE_LEFTS]
