"""Real processes on the real clock, killed and stalled."""

import os
import signal
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import pytest

from tests.control.street import DAILY, Street, arterial, town
from tests.waiting import eventually
from throughband.control.operations import actions
from throughband.control.runtime.clock import Clock, local_time
from throughband.corridor.schedule import Entry
from throughband.store import states

STEPS = [
    "record",
    "check",
    "stage 1",
    "stage 2",
    "stage 3",
    "staged",
    "command 1",
    "command 2",
    "command 3",
    "activated",
    "confirmed",
]
ACTIVATED = STEPS.index("activated") + 1


@pytest.fixture
def launch():
    started = []

    def start(street, *arguments, signal_after=("SIGKILL", 0), lease=1):
        environment = os.environ | {
            "THROUGHBAND_DATABASE_URL": street.settings.database_url.get_secret_value(),
            "THROUGHBAND_LEASE": str(lease),
            "THROUGHBAND_POLL_INTERVAL": "0.5",
            "THROUGHBAND_WEB__PORT": "0",
        }
        command = [sys.executable, Path(__file__).with_name("mortal.py"), *map(str, signal_after), *arguments]
        started.append(subprocess.Popen(command, env=environment))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def always_peak(name="street"):
    """Its one boundary is half a day away."""
    later = local_time(arterial(), Clock().now() + timedelta(hours=12))
    return arterial(name, entries=(Entry(DAILY, later.time().replace(second=0, microsecond=0), "peak"),))


async def on_the_day_plan(street, duration):
    await street.load(always_peak())
    await actions.push(street.centre, "street", "day", actions.Request("operator", duration=duration))


async def ended(process):
    await eventually(lambda: process.poll() is not None)
    return process.returncode


@pytest.mark.parametrize("victim", ["push", "run"])
@pytest.mark.parametrize("step", range(1, len(STEPS) + 1), ids=STEPS)
async def test_after_kill_9_at_any_step_the_next_daemon_settles_record_and_street(database_url, launch, victim, step):
    async with Street(database_url, Clock(), in_memory=False, poll_interval=0.2, lease=3) as street:
        await on_the_day_plan(street, timedelta(hours=1) if victim == "push" else timedelta(milliseconds=1))
        arguments = ("push", "street", "peak") if victim == "push" else ("run",)
        process = launch(street, *arguments, signal_after=("SIGKILL", step), lease=3)
        assert await ended(process) == -signal.SIGKILL
        if STEPS[step - 1] in ("command 1", "command 2"):
            assert set(street.cycles()) == {90, 120}

        await street.start()
        cycle = 90 if victim == "push" and step < ACTIVATED else 120

        async def settled():
            await street.daemon.tick()
            await street.daemon.idle()
            state, active = street.state(), street.active()
            return state.open_id is None and active.outcome == "confirmed" and active.timing.cycle == cycle and active

        active = await eventually(settled)
        assert street.cycles() == [cycle] * 3
        assert street.outcomes()[1] == ("peak", "interrupted" if step < ACTIVATED else "confirmed")
        assert len(street.history()) == 2 + (victim == "run" and step < ACTIVATED)
        await eventually(lambda: all(model.status().mode == "in_step" for model in street.every_model()))
        street.drive(active.timing)


@pytest.mark.parametrize("victim", ["push", "run"])
@pytest.mark.parametrize("step", [1, 4, 7])
async def test_sigterm_lets_the_deployment_in_hand_finish(tmp_path, launch, victim, step):
    async with Street(f"sqlite:///{tmp_path}/db", Clock(), in_memory=False) as street:
        await on_the_day_plan(street, timedelta(milliseconds=1))
        arguments = ("push", "street", "peak") if victim == "push" else ("run",)
        assert await ended(launch(street, *arguments, signal_after=("SIGTERM", step), lease=15)) == 0
        assert (street.outcomes()[-1], street.cycles()) == (("peak", "commanded"), [120] * 3)
        assert not await actions.daemon_runs(street.centre)


@pytest.mark.parametrize("fate", [signal.SIGKILL, signal.SIGSTOP])
async def test_daemons_share_the_corridors_and_take_over_from_one_that_is_gone(postgres, launch, fate):
    async with Street(postgres.new_database(), Clock(), in_memory=False) as street:
        names = ["street", "b", "c", "d"]
        for name in names:
            await street.load(always_peak(name))
        read = street.centre.storage.database.read

        def owners():
            return sorted(int(state.owner.split(":")[1]) if state.owner else 0 for state in read(states.all_states))

        one, other = launch(street, "run", lease=4), launch(street, "run", lease=4)
        await eventually(lambda: owners() == sorted([one.pid, other.pid] * 2))
        await eventually(lambda: all(street.outcomes(name) == [("peak", "confirmed")] for name in names))
        one.send_signal(fate)
        await eventually(lambda: owners() == [other.pid] * 4)
        for name in names:
            with street.cabinet("S2", name) as model:
                model.reboot()
        await eventually(lambda: all(street.cycles(name) == [120] * 3 for name in names))
        if fate == signal.SIGSTOP:
            one.send_signal(signal.SIGCONT)
            await eventually(lambda: owners() == sorted([one.pid, other.pid] * 2))
        assert [len(street.history(name)) for name in names] == [1] * 4


def peak_town():
    return town(entries=always_peak().schedule.entries)


@pytest.mark.parametrize("step", [2, 4, 6, 7, 9, 10], ids=lambda step: STEPS[step - 1])
async def test_a_push_to_one_street_of_a_network_is_settled_after_kill_9(database_url, launch, step):
    async with Street(database_url, Clock(), in_memory=False, poll_interval=0.2, lease=3) as street:
        await street.load(peak_town())
        await actions.push(street.centre, "street", "day", actions.Request("operator"))
        process = launch(street, "push", "E1", "event", signal_after=("SIGKILL", step), lease=3)
        assert await ended(process) == -signal.SIGKILL
        assert step != 7 or street.cycles().count(100) == 1
        await street.start()

        async def settled():
            await street.daemon.tick()
            await street.daemon.idle()
            return street.state().open_id is None and street.active().outcome == "confirmed"

        await eventually(settled)
        assert street.cycles() == [90 if step < ACTIVATED else 100] * 3 + [90] * 5
        assert street.outcomes("N2")[1:] == [("event", "interrupted" if step < ACTIVATED else "confirmed")]
        assert len(street.history("E2")) == 1


async def test_a_network_fails_over_whole_with_its_overrides(postgres, launch):
    async with Street(postgres.new_database(), Clock(), in_memory=False) as street:
        await street.load(peak_town())
        daemons = {process.pid: process for process in (launch(street, "run", lease=4) for _ in range(2))}

        def owner():
            return int((street.state().owner or ":0").split(":")[1])

        await eventually(lambda: street.outcomes() == [("peak", "confirmed")])
        await actions.push(street.centre, "E1", "event", actions.Request("operator"))
        await eventually(lambda: street.outcomes()[-1] == ("event", "confirmed"))
        daemons.pop(owner()).kill()
        await eventually(lambda: owner() in daemons)
        for key in ("1-1", "2-1"):
            with street.cabinet(key) as model:
                model.reboot()
        await eventually(lambda: street.cycles() == [100] * 3 + [120] * 5)
        assert len(street.history()) == 2


async def test_a_daemon_that_stalls_in_mid_deployment_writes_nothing_when_it_wakes(postgres, launch):
    async with Street(postgres.new_database(), Clock(), in_memory=False, poll_interval=0.2, lease=5) as street:
        await on_the_day_plan(street, timedelta(milliseconds=1))
        stalled = launch(street, "run", signal_after=("SIGSTOP", STEPS.index("command 1") + 1), lease=3)
        await eventually(lambda: set(street.cycles()) == {90, 120})
        pushed = await actions.push(street.centre, "street", "free", actions.Request("operator"))
        writes = [len(model.writes) for model in street.every_model()]
        assert street.outcomes()[1:] == [("peak", "interrupted"), ("free", "commanded")]

        stalled.send_signal(signal.SIGCONT)
        await eventually(lambda: street.outcomes()[-1] == ("free", "confirmed"))  # It is back, under a new lease.
        later = [
            w.value
            for m, n in zip(street.every_model(), writes, strict=True)
            for w in m.writes[n:]
            if w.target == "command"
        ]
        assert set(later) == {254}
        assert (street.state().active_id, street.history()[1].steps[-1].step) == (pushed.id, "recover")
