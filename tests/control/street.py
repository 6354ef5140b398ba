"""A corridor in a real database, with simulated controllers and a clock that the test moves."""

import asyncio
from contextlib import AsyncExitStack, contextmanager
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import permutations
from unittest.mock import patch

from benchmarks.corridors import random_arterial
from benchmarks.grids import grid
from throughband.control.field.centre import Centre
from throughband.control.field.controllers import endpoint_of
from throughband.control.operations import actions, importing
from throughband.control.runtime.clock import Clock, since_midnight
from throughband.control.runtime.settings import Settings
from throughband.control.service.daemon import Daemon
from throughband.corridor.schedule import Entry, Schedule
from throughband.store import alarms, deployments, states
from throughband_adapters.simulated import SimulatedAdapter, controller_at

DAILY = tuple(range(7))
ENTRIES = (Entry(DAILY, time(6, 30), "day"), Entry(DAILY, time(16), "peak"), Entry(DAILY, time(22), "free"))


def arterial(name="street", size=3, entries=ENTRIES, clearance=(3.0, 1.3), **schedule):
    """Plans `day`, `peak` and `event`, with cycles of 90, 120 and 100 s."""
    corridor = random_arterial(3, size, clearance=clearance)
    cycles = {"day": 90, "peak": 120, "event": 100}
    plans = tuple(replace(corridor.plans[0], name=plan, cycle=(c, c), sequences="any") for plan, c in cycles.items())
    return replace(corridor, name=name, plans=plans, schedule=Schedule(entries, **schedule))


def town(name="street", entries=ENTRIES):
    """E1 and E2 cross N1 and N2, and each has one more signal of its own. The plans are those of `arterial`."""
    network = grid(3, 3, streets=("E1", "E2", "N1", "N2"), name=name)
    cycles = {"day": 90, "peak": 120, "event": 100}
    plans = tuple(replace(network.plans[0], name=plan, cycle=(c, c), keep_cycles=False) for plan, c in cycles.items())
    return replace(network, plans=plans, schedule=Schedule(entries))


def slower(corridor):
    """Its plans come out with other offsets."""
    signals = [
        replace(s, link=s.link and replace(s.link, speed=s.link.speed * 0.7, inbound_speed=s.link.inbound_speed * 0.7))
        for s in corridor.signals
    ]
    return replace(corridor, signals=tuple(signals))


def renamed(corridor, old, new):
    """As in the short form, where a signal's name is its id and its controller's too."""

    def key(each):
        return new if each == old else each

    return replace(
        corridor,
        signals=tuple(
            replace(s, id=key(s.id), name=key(s.name), controller=key(s.controller)) for s in corridor.signals
        ),
        controllers=tuple(replace(c, id=key(c.id)) for c in corridor.controllers),
        plans=tuple(replace(p, programmes={key(k): v for k, v in p.programmes.items()}) for p in corridor.plans),
    )


@contextmanager
def around_commands(after):
    """Call `after` once a simulated controller has taken a command. If it raises, nothing more is sent."""
    activate, death = SimulatedAdapter.activate, []

    async def watched(adapter, command):
        async with turn:
            if death:
                raise death[0]
            await activate(adapter, command)
            try:
                after()
            except BaseException as error:
                death.append(error)
                raise

    turn = asyncio.Lock()
    with patch.object(SimulatedAdapter, "activate", watched):
        yield


class TestClock(Clock):
    __test__ = False

    def __init__(self, start="2027-01-11T12:00:00-07:00"):
        self.unix, self.elapsed = datetime.fromisoformat(start).timestamp(), 0.0

    def time(self):
        return self.unix

    def monotonic(self):
        return self.elapsed

    def advance(self, seconds):
        self.unix += seconds
        self.elapsed += seconds

    async def sleep(self, seconds):
        self.advance(seconds)


class Street:
    def __init__(self, database_url, clock=None, *, in_memory=True, **settings):
        self.clock = clock or TestClock()
        self.settings = Settings(database_url=database_url, **{"silence": 0, **settings})
        self._in_memory = in_memory
        self.centre = self._centre(daemon=False)
        self.corridors, self.models, self.daemon = {}, {}, None
        self._keys = {}
        self._running = AsyncExitStack()
        self.may_set_clocks = False

    async def __aenter__(self):
        return self

    async def __aexit__(self, *error):
        await self.stop()
        await self.centre.__aexit__(*error)

    async def load(self, corridor, **how):
        draft = await importing.draft(self.centre, corridor, whole=True, shadow=how.get("shadow", False))
        saved = await importing.save(self.centre, draft, actor="engineer", source="test", **how)
        await self.reread(corridor.name)
        return saved

    async def reread(self, name="street"):
        revision = await self.centre.storage.revision(self.state(name).revision_id)
        self.corridors[name], self._keys[name] = revision.corridor, revision.keys
        return revision

    async def start(self):
        centre = await self._running.enter_async_context(self._centre(daemon=True))
        self.daemon = await self._running.enter_async_context(Daemon(centre))

    async def stop(self):
        await self._running.aclose()
        self.daemon = None

    async def kill(self):
        """The daemon goes without tidying up."""
        if self.daemon:
            self.daemon.reconcilers.clear()
        await self.stop()

    async def tick(self, seconds=0.0):
        self.clock.advance(seconds)
        if self.daemon is None:
            await self.start()
        await self.daemon.tick()
        await self.daemon.idle()

    async def settle(self):
        """Long enough for a deployment and its confirmation."""
        for seconds in (0, 20, 20):
            await self.tick(seconds)

    async def until(self, text):
        """Run the daemon up to a local time on this day, or the next, at least every five minutes."""
        at = time.fromisoformat(text)
        gap = (
            at.hour * 3600 + at.minute * 60 + at.second - since_midnight(self.corridors["street"], self.clock.now())
        ) % 86400
        while gap:
            await self.tick(step := min(gap, 300))
            gap -= step

    async def push(self, plan, name="street", hours=2, wait=True, **request):
        request = actions.Request("operator", "test", hours and timedelta(hours=hours), **request)
        deployment = await actions.push(self.centre, name, plan, request)
        return await self.wait(deployment) if wait else deployment

    async def wait(self, deployment, step=30):
        self.clock.advance(5)
        return await actions.see_through(self.centre, deployment, lambda _: self.clock.advance(step))

    def cabinet(self, key, name="street"):
        corridor = self.corridors[name]
        endpoint = endpoint_of(corridor, corridor.controller[key], self.settings, self._keys.get(name, {}).get(key))
        return controller_at(endpoint, self.centre.context)

    def model(self, key, name="street"):
        """The controller itself where it lives in memory, and a copy where it lives in a file."""
        if key in self.models:
            return self.models[key]
        with self.cabinet(key, name) as model:
            return model

    def every_model(self, name="street"):
        return [self.model(key, name) for key in self.corridors[name].controller]

    def cycles(self, name="street"):
        """What each controller is commanded to run: a pattern's cycle, `free`, or None."""
        return [
            model.database.value("cycle", model.command) if isinstance(model.command, int) else model.command
            for model in self.every_model(name)
        ]

    def writes(self):
        return [len(model.writes) for model in self.every_model()]

    def staging_writes(self):
        return sum(w.target not in ("command", "sync") for model in self.every_model() for w in model.writes)

    def state(self, name="street"):
        return self.centre.storage.database.read(states.find_state, name, members=True)

    def active(self):
        return self.centre.storage.database.read(deployments.get_deployment, self.state().active_id)

    def history(self, name="street"):
        """Oldest first."""
        wanted = deployments.Filter(self.state(name).member_id or self.state(name).id)
        return self.centre.storage.database.read(deployments.list_deployments, wanted, 10_000, brief=False)[::-1]

    def outcomes(self, name="street"):
        return [(each.plan, each.outcome.value) for each in self.history(name)]

    def conditions(self):
        return [
            seen.condition.value
            for seen in self.centre.storage.database.read(states.snapshot_of, self.state().id).controllers
        ]

    def alarms(self):
        """Each alarm ever raised, oldest first, and whether it is open."""
        found = self.centre.storage.database.read(alarms.list_alarms, None, 10_000)[::-1]
        return [(alarm.controller, alarm.kind, alarm.closed_at is None) for alarm in found]

    def drive(self, timing, name="street"):
        """Send a vehicle each way every half second of a cycle, past the controllers' own lights.

        It must meet only green just when it leaves inside the reported band.
        """
        corridor, models = self.corridors[name], {key: self.model(key, name) for key in self.corridors[name].controller}
        now = self.clock.now()
        zero = now.timestamp() - since_midnight(corridor, now) % timing.cycle + timing.cycle
        passed = 0

        def goes(signal, movement, at):
            """An overlap is wired to stay green through the clearance between two of its phases."""
            light, phase = models[signal.controller].light, corridor.controller[signal.controller].phase
            return any(light(n, at) == "green" for n in movement.green_phases) or any(
                light(one, at - phase[one].clearance) == light(other, at + phase[one].clearance) == "green"
                for one, other in permutations(movement.phases, 2)
            )

        for direction in ("outbound", "inbound"):
            for departure in (k / 2 + 0.013 for k in range(int(timing.cycle) * 2)):
                green = all(
                    goes(s, s.through(direction), zero + departure + t)
                    for s, t in zip(corridor.signals, corridor.arrival_times(direction), strict=True)
                )
                into = (departure - timing.band_start[direction]) % timing.cycle
                if (
                    min(into, abs(into - timing.band[direction]), timing.cycle - into) > 0.02
                ):  # Records keep hundredths.
                    assert green == (into < timing.band[direction]), (direction, departure)
                passed += green
        assert passed > 10

    def _centre(self, *, daemon):
        centre = Centre(self.settings, create=True, daemon=daemon, clock=self.clock)
        if self._in_memory:
            centre.context = replace(centre.context, state_dir=None)
        return centre
