"""One deployment: record, check, stage, activate. Confirmation takes minutes, and belongs to the watch.

A corridor cannot be switched atomically, so everything that can fail comes before the switch.
"""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import datetime
from functools import partial

from throughband.control.deployment import switching
from throughband.control.deployment.preflight import Preflight, stoppers
from throughband.control.deployment.switching import summarise
from throughband.control.deployment.undo import put_back, roll_back, roll_back_active
from throughband.control.field.checks import Inspection
from throughband.control.field.controllers import describe, on_plan, setting_of, together
from throughband.control.field.corridor import FieldCorridor, part_in
from throughband.control.field.orders import Order
from throughband.corridor.schedule import LOCAL
from throughband.errors import StoreError
from throughband.store.deployments import Entry
from throughband.store.progress import DeploymentPhase, Part, Standing
from throughband.store.records import Deployment, Intent, Outcome, Step
from throughband_adapters.errors import AdapterError


async def deploy(
    street: FieldCorridor,
    intent: Intent,
    *,
    due_at: datetime | None = None,
    keep: bool = False,
    needs_timer: bool = False,
    recorded: Callable[[int], None] | None = None,
) -> int:
    """Deploy at once, or stage for `due_at`. `keep` and `needs_timer` are as for `Preflight`. Returns the id."""
    rollout = Rollout(street, await street.begin(intent, due_at), intent)
    if recorded:
        recorded(rollout.id)
    preflight = await Preflight.of(street, intent, keep=keep, needs_timer=needs_timer)
    if await rollout.check(preflight) and await rollout.stage(due_at) and due_at is None:
        await rollout.activate()
    return rollout.id


async def deploy_together(
    wanted: Sequence[tuple[FieldCorridor, Intent]], *, needs_timer: bool, recorded: Callable[[int], None] | None
) -> list[int]:
    """One override on several corridors or networks. All are checked and staged before any controller switches."""
    rollouts = [Rollout(street, await street.begin(intent), intent) for street, intent in wanted]
    if recorded:
        recorded(rollouts[0].id)

    async def check(rollout: Rollout) -> bool:
        needs = needs_timer and rollout.intent.plan != LOCAL
        return await rollout.check(await Preflight.of(rollout.street, rollout.intent, needs_timer=needs))

    async def activate(rollout: Rollout) -> bool:
        await rollout.activate()
        return rollout.street.state.active_id == rollout.id

    going = rollouts
    steps: Mapping[str, Callable[[Rollout], Awaitable[bool]]] = {
        "check": check,
        "stage": lambda rollout: rollout.stage(None),
        "activate": activate,
    }
    for name, step in steps.items():
        passed = dict(zip(going, await together(step, going), strict=True))
        going = [rollout for rollout in going if passed[rollout]]
        if len(going) < len(passed) and rollouts[0].intent.all_or_nothing:
            failed = ", ".join(f"deployment {r.id} on {r.street.state.name}" for r in passed if not passed[r])
            for rollout in going:
                await rollout.give_up(name, f"it was pushed together with {failed}, which did not go ahead")
            break
    return [rollout.id for rollout in rollouts]


async def activate_staged(street: FieldCorridor, staged: Deployment) -> None:
    """At its boundary. It needs only the record, so another process may have staged it."""
    intent = Intent(staged.plan, None, staged.revision_id, staged.trigger, staged.actor, staged.reason)
    if staged.layers:
        intent = replace(intent, scope=frozenset(key for key, part in staged.parts.items() if not part.apart))
    rollout, orders = Rollout(street, staged.id, intent), await street.centre.orders_for(staged)
    rollout.parts = dict(staged.parts)
    for controller in street.controllers.values():
        if (part := part_in(staged, controller)) and not part.apart:
            found = Inspection(controller, orders.get(controller.key, Order()), street.centre.settings.clock_limit)
            found.command, found.passing = part.command, part.trouble
            rollout.inspections.append(found)
    sent = switching.sent_before(street, rollout.inspections)
    await street.record(Entry(staged.id, phase=DeploymentPhase.ACTIVATING), sent=sent)
    await rollout.activate()


class Rollout:
    def __init__(self, street: FieldCorridor, deployment_id: int, intent: Intent) -> None:
        self.id = deployment_id
        self.inspections: list[Inspection] = []
        """Of the controllers that it switches."""
        self.parts: dict[str, Part] = {}
        self.street, self.intent = street, intent
        self._kept: list[Inspection] = []

    async def check(self, preflight: Preflight) -> bool:
        """False, here and below, where the deployment ends."""
        street, self.inspections, self._kept = self.street, preflight.switched, preflight.kept
        for found in self.inspections:
            self.parts[found.controller.key] = self._first_part(preflight.id_of(found.controller), found)
            found.controller.failures, found.controller.retry_at = 0, 0.0
        for found in self._kept:
            part = street.part_of(found.controller)
            assert part
            own_id = preflight.id_of(found.controller)
            self.parts[found.controller.key] = Part(own_id, part.device, Standing.KEPT, part.command, part.command)
        self._carry_the_rest()
        steps = [self._step("check", found, "ready", _as_found(found)) for found in self.inspections]
        for found in self.inspections:
            steps += [street.step("warning", f"{found.controller.name}: {text}") for text in found.warnings]
        if street.in_shadow:
            verdict = street.step("check", _shadow_verdict(self.inspections), outcome=Outcome.SHADOW)
            await street.record(self._entry([*steps, verdict], DeploymentPhase.ENDED), open_id=None)
            return False
        return await self._go_on("check", steps, DeploymentPhase.STAGING)

    async def stage(self, due_at: datetime | None) -> bool:
        ready = [found for found in self._ready() if found.order.pattern]
        notes = ["written and read back" if found.staged_at is None else "already holds the values" for found in ready]
        await switching.stage(self.street, ready)
        steps = [
            self._step("stage", found, f"{describe(found.command)}: {note}")
            for found, note in zip(ready, notes, strict=True)
        ]
        if due_at:
            steps.append(self.street.step("wait", f"staged for {due_at:%Y-%m-%d %H:%M:%S} UTC"))
            return await self._go_on("stage", steps, DeploymentPhase.STAGED)
        sent = switching.sent_before(self.street, self.inspections)
        return await self._go_on("stage", steps, DeploymentPhase.ACTIVATING, sent=sent)

    async def activate(self) -> None:
        ready = self._ready()
        if self.intent.all_or_nothing:
            await together(partial(switching.recheck, self.street), ready)
            if failed := [found for found in ready if found.trouble]:
                await self._refuse("activate", [self._step("activate", found, "") for found in failed])
                return
            await together(self._command, ready)
        else:
            await together(self._recheck_and_command, ready)  # None waits for another.
        steps = [self._step("activate", found, describe(found.command)) for found in ready]
        for found in ready:
            if not found.trouble:
                self.parts[found.controller.key] = replace(self.parts[found.controller.key], standing=Standing.TOOK)
        orders = {found.controller.key: found.order for found in ready}
        parts = {key: self.parts[key] for key in orders}
        try:
            if stopping := stoppers(self.intent, self.inspections):
                await self.street.record(Entry(self.id, steps, DeploymentPhase.UNDOING, self.parts))
            else:
                await self._commanded(steps)
        except StoreError:
            # The record still says that the earlier timing runs, so make that true. Recovery closes the record.
            with self.street.centre.unrecorded(self.street.state.id), suppress(AdapterError):
                await put_back(self.street, parts, orders)
            raise
        if stopping:
            await roll_back(self.street, self.id, parts, orders, summarise(stopping))

    async def give_up(self, step: str, cause: str) -> None:
        """For a cause elsewhere."""
        street = self.street
        if street.active and street.active.id == self.id:
            await roll_back_active(street, street.active, cause)
        else:
            refusal = street.step(step, cause, ok=False, outcome=Outcome.REFUSED)
            await street.record(self._entry([refusal], DeploymentPhase.ENDED), open_id=None)

    def _carry_the_rest(self) -> None:
        """The controllers of a network that this is not for go on as they are."""
        scope = self.intent.scope
        for controller in self.street.controllers.values():
            if scope is not None and controller.key not in scope and (part := self.street.part_of(controller)):
                standing = Standing.KEPT if part.commanded else Standing.LEFT_OUT
                self.parts[controller.key] = Part(
                    controller.id, part.device, standing, part.command, part.command, trouble=part.trouble, apart=True
                )

    async def _command(self, found: Inspection) -> None:
        await switching.command(self.street, found, by_hand=self.intent.trigger in ("push", "rollback"))

    async def _recheck_and_command(self, found: Inspection) -> None:
        await switching.recheck(self.street, found)
        await self._command(found)

    async def _commanded(self, steps: list[Step]) -> None:
        street = self.street
        self._carry_the_rest()  # They may have changed while this waited for its boundary.
        for part in (self.parts[found.controller.key] for found in self._kept):
            text = f"unchanged, on {describe(part.command)}"
            steps.append(street.step("activate", text, part.controller, data={"command": part.command}))
        if left_out := [found for found in self.inspections if found.trouble]:
            steps.append(street.step("activate", f"left out: {summarise(left_out)}", ok=False, outcome=Outcome.PARTIAL))
        else:
            steps.append(street.step("activate", "every controller took the command", outcome=Outcome.COMMANDED))
        entries = [self._entry(steps, DeploymentPhase.CONFIRMING)]
        if street.active and street.active.confirming:
            entries.append(Entry(street.active.id, [self._verdict_on_replaced()], DeploymentPhase.ENDED))
        await street.record(
            *entries, open_id=None, active_id=self.id, sent=switching.sent_after(street, self.inspections)
        )
        for found in self.inspections:
            switching.note_attempt(found)

    async def _go_on(self, step: str, steps: list[Step], phase: DeploymentPhase, **changes: object) -> bool:
        if stoppers(self.intent, self.inspections):
            await self._refuse(step, steps)
            return False
        await self.street.record(self._entry(steps, phase), **changes)
        return True

    async def _refuse(self, step: str, steps: list[Step]) -> None:
        text = summarise(stoppers(self.intent, self.inspections))
        refusal = self.street.step(step, text, ok=False, outcome=Outcome.REFUSED)
        await self.street.record(self._entry([*steps, refusal], DeploymentPhase.ENDED), open_id=None)

    def _verdict_on_replaced(self) -> Step:
        """A deployment that nobody saw through is judged by what this one found before it switched."""
        street, late = self.street, []
        for found in (*self.inspections, *self._kept):
            part, order = street.part_of(found.controller), street.orders.get(found.controller.key)
            if part is None or order is None or part.apart:
                continue
            in_step = part.commanded and found.status and on_plan(found.status, part.command)
            if not in_step or order.pattern not in (None, found.held):
                late.append(found.controller.name)
        # Those that this deployment is not for were not read, so the last poll speaks for them.
        polled = street.seen.controllers if street.seen else ()
        settled = {each.device for each in polled if each.on_plan and each.deployment_id == street.state.active_id}
        others = [
            c for c in street.controllers.values() if self.intent.scope is not None and c.key not in self.intent.scope
        ]
        unseen = [each.name for each in others if not street.is_apart(each) and each.device not in settled]
        if late or unseen:
            text = f"not {'seen ' * bool(unseen)}in step when deployment {self.id} began: {', '.join(late + unseen)}"
            return street.step("confirm", text, ok=False, outcome=Outcome.PARTIAL)
        return street.step("confirm", "every controller was in step", outcome=Outcome.CONFIRMED)

    def _first_part(self, own_id: str, found: Inspection) -> Part:
        controller, running = found.controller, self.street.part_of(found.controller)
        before = found.status.command if found.status else None
        deployed = running.command if running and running.commanded else None
        if before != deployed and before in self.street.our_commands(controller):
            before = deployed  # A stale command of ours is not worth going back to.
        held = setting_of(found.held) if found.held and found.status and found.status.command == before else None
        return Part(own_id, controller.device, Standing.READY, found.command, before, held)

    def _entry(self, steps: list[Step], phase: DeploymentPhase) -> Entry:
        for found in self.inspections:
            if found.trouble:
                key = found.controller.key
                self.parts[key] = replace(self.parts[key], standing=Standing.LEFT_OUT, trouble=found.trouble)
        return Entry(self.id, steps, phase, dict(self.parts))

    def _ready(self) -> list[Inspection]:
        return [found for found in self.inspections if not found.trouble]

    def _step(self, step: str, found: Inspection, note: str, data: dict[str, object] | None = None) -> Step:
        controller, data = self.parts[found.controller.key].controller, {"command": found.command} | (data or {})
        return self.street.step(step, found.trouble or note, controller, ok=not found.trouble, data=data)


def _as_found(found: Inspection) -> dict[str, object]:
    return {
        "before": found.status.command if found.status else None,
        "values_before": asdict(found.held) if found.held else None,
    }


def _shadow_verdict(inspections: list[Inspection]) -> str:
    same = sum(found.order.pattern is not None and found.held == found.order.pattern for found in inspections)
    text = f"would be deployed; {same} of {len(inspections)} controllers run this timing already"
    troubled = [found for found in inspections if found.trouble]
    return f"{text}. It would leave out {summarise(troubled)}" if troubled else text
