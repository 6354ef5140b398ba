"""Seeded runs of operators, boundaries, crashes and field faults in any order, judged at the controllers themselves.

INTERLEAVINGS=500 runs that many seeds.
"""

import asyncio
import os
import random
import re
from contextlib import ExitStack, suppress
from dataclasses import replace
from datetime import time
from unittest.mock import patch

import pytest

from tests.control.street import DAILY, Street, arterial, renamed, town
from throughband.control.field.corridor import FieldCorridor
from throughband.control.operations import actions, editing, modes
from throughband.control.runtime.clock import since_midnight
from throughband.corridor.schedule import Entry
from throughband.errors import ThroughbandError
from throughband.planning.tuning import Amount
from throughband.store import deployments, states
from throughband_adapters.simulated import SimulatedAdapter
from throughband_adapters.simulated.faults import Faults
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.writes import TIMING_TARGETS, Write

STEPS = 70
ROUND = ("day", "peak", "free", "event", "local", "peak")
"""A new plan every hour."""
FOREIGN = 9
FAULTS = {
    "silent": [True],
    "flash": [True],
    "manual": [True],
    "reject_plan": [True],
    "stuck_in_transition": [True],
    "foreign_transaction": [True],
    "lost_replies": [1, 2],
    "clock_drift": [5.0],
    "refuse": ["staging", "activation"],
    "ignore": ["staging", "activation"],
}


def values_in(model, command):
    """What a command runs, from the controller's own tables."""
    if not isinstance(command, int):
        return command
    splits = {phase: split for phase, split in model.database.splits(command).items() if split}
    return model.database.value("cycle", command), model.database.value("offset", command), splits


def values_of(plan, timing, place):
    if timing is None:
        return "free" if plan == "free" else None
    setting = list(timing.settings.values())[place]
    return setting.cycle, setting.offset, dict(setting.splits)


class Run:
    def __init__(self, street, seed):
        self.street, self.rng, self.models = street, random.Random(seed), street.every_model()
        self.broken, self.story, self.keyed_in = [], [], [[] for _ in self.models]
        self.fuse, self.accident, self.dead = None, None, False
        self.read = street.centre.storage.database.read

    def running(self):
        return [values_in(model, model.command) for model in self.models]

    def given(self, deployment, place):
        return values_of(deployment.plan, deployment.timing, place)

    def places(self, deployment):
        """The controllers that it is for."""
        return range(len(self.models))

    def deployment(self, number):
        return self.read(deployments.get_deployment, number) if number else None

    def check_write(self, model, writes):
        place, state = next(n for n, each in enumerate(self.models) if each is model), self.street.state()
        if model.faults.flash or model.faults.manual or state.mode in ("shadow", "retired"):
            self.broken.append(f"written to in mode {state.mode} with {model.faults}")
        for write in writes:
            if write.target in TIMING_TARGETS and model.database.belongs(write, model.called):
                self.broken.append("the running pattern was written")
            if write.target == "command" and write.value not in (0, model.called):
                self.check_command(place, "free" if write.value == 254 else write.value, state)

    def check_command(self, place, command, state):
        model, opened, active = self.models[place], self.deployment(state.open_id), self.deployment(state.active_id)
        on_record = [self.given(each, place) for each in (opened, active) if each]
        if opened:  # It may put back what it found.
            found = list(opened.parts.values())
            on_record += [values_in(model, part.before) for part in found if part.before in (FOREIGN, "free")]
        if values_in(model, command) not in on_record + self.keyed_in[place]:
            self.broken.append(f"S{place + 1} was told to run {values_in(model, command)}, which nobody deployed")

    def check_record(self, entries):
        for entry in entries:
            for step in entry.steps:
                if step.outcome == "confirmed" and step.message == "every controller is in step":
                    confirmed = self.deployment(entry.deployment_id)
                    self.check_runs(confirmed, self.places(confirmed), "confirmed")
                if step.outcome == "interrupted" and not re.search("not put back|except|could not", step.message):
                    self.check_undone(self.deployment(entry.deployment_id))

    def check_undone(self, deployment):
        parts = [part for part in deployment.parts.values() if not part.apart]
        for part, model in zip(parts, (self.models[place] for place in self.places(deployment)), strict=False):
            if model.command == part.command != part.before and part.standing != "left_out":
                self.broken.append(f"interrupted, and {part.controller} is left on its command")

    def check_runs(self, deployment, places, claim):
        for place in places:
            model, wanted = self.models[place], self.given(deployment, place)
            if wanted is None and model.command not in (1, 2):
                continue  # Someone else may command a controller that is left to itself.
            if self.running()[place] != wanted or model.status().mode not in ("in_step", "free"):
                self.broken.append(f"{claim}, and S{place + 1} runs {self.running()[place]} in place of {wanted}")

    def mortal(self, method):
        """An accident can follow any record and any write."""

        async def wrapper(owner, *args, **kwargs):
            if self.dead:
                raise asyncio.CancelledError
            if isinstance(owner, FieldCorridor) and method.__name__ == "record":
                self.check_record(args)
            result = await method(owner, *args, **kwargs)
            if self.fuse is not None:
                self.fuse -= 1
                if self.fuse == 0:
                    self.accident()
            return result

        return wrapper

    def die(self):
        self.dead = True
        raise asyncio.CancelledError

    def drop_off(self):
        self.rng.choice(self.models).faults.silent = True

    async def step(self):
        moves = [self.wait] * 6 + [self.to_boundary] * 4 + [self.push] * 4 + [self.fault] * 3 + [self.mend] * 3
        moves += [self.release, self.release, self.tune, self.tune, self.load, self.set_mode, self.resume, self.resume]
        move = self.rng.choice([*moves, self.meddle, self.meddle, self.restart, self.retire])
        self.fuse = self.rng.randint(1, 11) if self.rng.random() < 0.25 else None
        if move == self.push and self.rng.random() < 0.3:
            self.fuse = self.rng.randint(5, 8)  # Around the commands.
        self.accident = self.rng.choice([self.die, self.drop_off])
        self.story.append(f"{self.street.clock.now():%H:%M:%S} {move.__name__} {self.fuse} {self.accident.__name__}")
        with suppress(ThroughbandError, asyncio.CancelledError):
            await move()
        if self.dead:
            await self.street.kill()
        self.fuse, self.dead = None, False
        self.story.append(f"    {self.running()} {self.street.outcomes()[-2:]}")

    async def tick(self, seconds):
        await self.street.tick(seconds)
        state = self.street.state()
        seen = self.read(states.snapshot_of, state.id)
        if seconds and seen and seen.at == self.street.clock.now() and state.active_id and not self.dead:
            polled = [each for each in seen.controllers if each.deployment_id == state.active_id]
            in_step = [place for place, each in enumerate(polled) if each.condition == "in_step"]
            self.check_runs(self.deployment(state.active_id), in_step, "in step")

    async def wait(self):
        for _ in range(self.rng.randint(1, 3)):
            await self.tick(self.rng.choice([1, 20, 20, 200]))

    async def to_boundary(self):
        gap = -since_midnight(self.street.corridors["street"], self.street.clock.now()) % 3600
        if gap <= 100:
            return await self.tick(gap or 20)
        while gap > 100:
            await self.tick(step := min(gap - 60, 850))
            gap -= step

    async def push(self):
        plan, before, recovers = self.rng.choice([*ROUND, None]), self.running(), self.street.state().open_id
        options = {"hours": self.rng.choice([0.05, 1, None]), "partial": self.rng.random() < 0.3}
        pushed = await self.pushed(plan, options)
        earlier = self.deployment(pushed.previous_id)
        for place, now in enumerate(self.running()):
            put_back = self.given(earlier, place) if earlier else None
            undone = pushed.outcome == "rolled_back" and "except" not in pushed.verdict.message
            unchanged = (pushed.outcome == "refused" or undone) and not recovers
            if unchanged and now not in (before[place], put_back, *self.keyed_in[place]):
                self.broken.append(f"{pushed.outcome}, and S{place + 1} went from {before[place]} to {now}")
            if pushed.outcome == "commanded" and place in self.places(pushed) and now != self.given(pushed, place):
                self.broken.append(f"commanded, and S{place + 1} runs {now}")

    async def pushed(self, plan, options):
        return await self.street.push(plan, wait=False, **options)

    async def release(self):
        await actions.release(self.street.centre, "street", "operator")

    async def release_all(self):
        await self.release()

    async def tune(self):
        signal, change = (
            self.rng.choice(self.street.corridors["street"].signals).id,
            Amount(self.rng.randint(1, 5), True),
        )
        tunings = [editing.Tuning(signal, change), editing.Tuning(signal, splits={4: change})]
        tuning, plan = self.rng.choice([*tunings, editing.Tuning(from_field=True)]), self.rng.choice(["day", "peak"])
        edit = await editing.tune(self.street.centre, "street", plan, tuning)
        try:
            await editing.apply(self.street.centre, edit, "engineer", partial=self.rng.random() < 0.5)
        finally:
            await self.street.reread()

    async def load(self):
        corridor = self.street.corridors["street"]
        if self.rng.random() < 0.5:
            corridor = renamed(corridor, corridor.signals[1].id, f"Lane {len(self.story)}")
        else:
            corridor = replace(corridor, plans=tuple(replace(plan, method="band") for plan in corridor.plans))
            link = replace(corridor.signals[1].link, speed=self.rng.uniform(11, 18))
            corridor = replace(
                corridor, signals=(corridor.signals[0], replace(corridor.signals[1], link=link), corridor.signals[2])
            )
        await self.street.load(corridor, shadow=self.rng.random() < 0.15)

    async def set_mode(self):
        await modes.set_mode(self.street.centre, "street", self.rng.choice(["paused", "shadow"]), "engineer")

    async def resume(self):
        if self.street.state().mode == "retired":
            await self.street.load(self.street.corridors["street"])
        await modes.set_mode(self.street.centre, "street", "live", "engineer")

    async def retire(self):
        done = await modes.retire(self.street.centre, "street", "engineer")
        if done.changed and done.deployment and any(model.command in (1, 2, "free") for model in self.models):
            self.broken.append(f"retired, and the controllers run {self.running()}")

    async def restart(self):
        await self.rng.choice([self.street.stop, self.street.kill])()

    async def fault(self):
        name = self.rng.choice(list(FAULTS))
        setattr(self.rng.choice(self.models).faults, name, self.rng.choice(FAULTS[name]))
        self.story.append(f"    {[model.faults for model in self.models if model.faults != Faults()]}")

    async def mend(self):
        for model in self.models:
            model.faults = Faults()

    async def meddle(self):
        place, what = self.rng.randrange(len(self.models)), self.rng.choice(["reboot", "edit", "command"])
        model = self.models[place]
        self.story.append(f"    {what} at S{place + 1}")
        if what == "reboot":
            model.reboot()
        elif what == "command":
            model.apply([Write("command", (), FOREIGN)])
        elif model.database.value("cycle", pattern := self.rng.choice([1, 2])):
            model.edit_offset(pattern, self.rng.randrange(model.database.value("cycle", pattern)))
            self.keyed_in[place].append(values_in(model, pattern))

    async def converge(self):
        """Two boundaries put right any edit and any other system's command."""
        for move in (self.mend, self.resume, self.release_all, *[self.to_boundary] * 4):
            await move()
        for _ in range(5):
            await self.tick(120)
        revision = await self.street.reread()
        plan = ROUND[int(since_midnight(revision.corridor, self.street.clock.now()) // 3600) % len(ROUND)]
        assert self.running() == [
            values_of(plan, revision.timings.get(plan), place) for place in range(len(self.models))
        ]
        assert [alarm for alarm in self.street.alarms() if alarm[2]] == []
        assert not {outcome for _, outcome in self.street.outcomes()} & {"pending", "commanded"}
        assert self.street.state().sent is None


class NetworkRun(Run):
    """Pushes and releases go to any of the corridors, or to all."""

    def __init__(self, street, seed):
        super().__init__(street, seed)
        network = street.corridors["street"]
        self.ids = list(network.controller)
        self.covers = {each.name: set(each.controller) for each in (network, *network.corridors)}

    def given(self, deployment, place):
        if deployment.timing:
            own = deployment.timing.controllers[place]
            return (own.cycle, own.offset, dict(own.splits)) if own.splits else None if own.plan == "local" else "free"
        return "free" if self.plan_at(deployment, place) == "free" else None

    def plan_at(self, deployment, place):
        covering = [each for each in deployment.layers if self.ids[place] in self.covers[each.corridor or "street"]]
        return covering[-1].plan if covering else deployment.plan

    def places(self, deployment):
        return [self.ids.index(part.controller) for part in deployment.parts.values() if not part.apart]

    async def pushed(self, plan, options):
        name, *also = self.rng.sample(list(self.covers), self.rng.choice([1, 1, 2]))
        self.story.append(f"    {plan} on {name} {also}")
        touched = set().union(*(self.covers[each] for each in (name, *also)))
        recovers, before = self.street.state().open_id, [len(model.writes) for model in self.models]
        pushed = await self.street.push(plan, name, wait=False, also=tuple(also), **options)
        for key, model, count in zip(self.ids, self.models, before, strict=True):
            if key not in touched and not recovers and len(model.writes) > count:
                self.broken.append(f"a push to {name} wrote to {key}")
        pushed = self.deployment(pushed.id)
        for place, key in enumerate(self.ids):
            earlier = self.deployment(pushed.previous_id)
            if key in touched and plan and self.plan_at(pushed, place) != plan:
                self.broken.append(f"the newest override does not command {key}")
            if key not in touched and self.given(pushed, place) != (earlier and self.given(earlier, place)):
                self.broken.append(f"a push to {name} changed the record of {key}")
        return pushed

    async def release(self):
        await actions.release(self.street.centre, self.rng.choice(list(self.covers)), "operator")

    async def release_all(self):
        while await actions.release(self.street.centre, "street", "operator"):
            pass

    async def load(self):
        network = self.street.corridors["street"]
        first, *others = network.routes
        link = replace(first.signals[1].link, speed=self.rng.uniform(11, 18))
        first = replace(first, signals=(first.signals[0], replace(first.signals[1], link=link), first.signals[2]))
        plans = tuple(replace(plan, method="band") for plan in network.plans)
        await self.street.load(replace(network, routes=(first, *others), plans=plans), shadow=self.rng.random() < 0.15)


@pytest.mark.parametrize(("build", "kind"), [(arterial, Run), (town, NetworkRun)], ids=["corridor", "network"])
@pytest.mark.parametrize("seed", range(int(os.environ.get("INTERLEAVINGS", 10))))
async def test_no_write_breaks_a_rule_the_record_is_true_and_the_street_converges(tmp_path, seed, build, kind):
    entries = tuple(Entry(DAILY, time(hour), ROUND[hour % len(ROUND)]) for hour in range(24))
    async with Street(f"sqlite:///{tmp_path}/db", verify_interval=0) as street:
        await street.load(build(entries=entries))
        run, receive = kind(street, seed), ControllerModel.receive

        def watched(model, writes):
            run.check_write(model, writes)
            return receive(model, writes)

        with ExitStack() as patches:
            patches.enter_context(patch.object(ControllerModel, "receive", watched))
            for owner, names in ((FieldCorridor, "begin record"), (SimulatedAdapter, "stage activate release")):
                for name in names.split():
                    patches.enter_context(patch.object(owner, name, run.mortal(getattr(owner, name))))
            for _ in range(STEPS):
                await run.step()
                assert not run.broken, "\n".join([*run.story[-24:], *run.broken])
                assert "corridor" not in [kind for _, kind, _ in street.alarms()]
            await run.converge()
        assert not run.broken
        assert [model.forbidden_writes((1, 2)) for model in run.models] == [[]] * len(run.models)
