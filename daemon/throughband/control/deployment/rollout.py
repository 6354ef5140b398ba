"""One deployment: record, check, stage, activate. Confirmation takes minutes, and belongs to the watch."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from throughband.control.deployment.undo import put_back, record_of
from throughband.control.field.centre import FieldCorridor
from throughband.control.field.checks import Inspection, inspect, wanted_by
from throughband.control.field.controllers import describe, on_plan, together
from throughband.errors import StoreError
from throughband.store.records import Deployment, Intent, Outcome, Step
from throughband_adapters.errors import AdapterError, RejectedError


class Rollout:
    """A corridor cannot be switched atomically, so everything that can fail comes before the switch."""

    def __init__(self, intent: Intent, *, partial: bool = False, needs_timer: bool = False) -> None:
        self.intent = intent
        self.id = 0
        self._partial = partial
        self._needs_timer = needs_timer
        self._parts: list[Inspection] = []

    async def deploy(self, street: FieldCorridor, recorded: Callable[[int], None] | None = None) -> None:
        if await self.prepare(street, recorded):
            await self.activate(street)

    async def prepare(self, street: FieldCorridor, recorded: Callable[[int], None] | None = None) -> bool:
        """Everything that leaves the street as it is. False where the deployment ends here."""
        self.id = await street.begin(self.intent)
        if recorded:
            recorded(self.id)
        return await self._check(street) and await self._stage(street)

    async def inspect(self, street: FieldCorridor) -> list[Inspection]:
        wanted = await wanted_by(street, self.intent.timing, self.intent.revision_id)
        parts = await together(
            lambda s: inspect(street, s, self.intent.plan, wanted.get(s.key)), street.controllers.values()
        )
        zones = Counter(p.setup.utc_offset for p in parts if p.setup and p.setup.utc_offset is not None)
        for part in parts:
            # A corridor with a time zone has each controller checked against that. Without one they must still agree.
            own = part.setup.utc_offset if part.setup and part.wanted and not street.corridor.timezone else None
            if own is not None and own != zones.most_common(1)[0][0]:
                part.obstacles.append(
                    f"its local time is UTC{own / 3600:+g} h, unlike its neighbours'. Correct its zone"
                )
            if self.intent.timing and part.wanted is None:
                part.obstacles.append("it was added to the corridor after this timing was computed")
            if self._needs_timer and part.setup and part.setup.backup_time is None:
                part.obstacles.append(
                    "its backup timer is off and no daemon is running, so nothing would end the override. "
                    "Start the daemon, or push with --for forever"
                )
        return parts

    def stoppers(self, parts: Sequence[Inspection]) -> list[Inspection]:
        """The controllers whose trouble stops the whole corridor."""
        troubled = [part for part in parts if part.trouble]
        if self._partial:
            return troubled if len(troubled) == len(parts) else []
        if self.intent.trigger in ("schedule", "release"):
            # The morning plan in the evening peak is worse than one signal out of step.
            return [part for part in troubled if not part.absence]
        return troubled

    async def activate(self, street: FieldCorridor) -> None:
        commanded = self._ready()
        uncertain = [part for part in await together(self._command, commanded) if part]
        steps = self._steps(street, "activate", commanded, lambda part: describe(part.command))
        took = {part.controller.key: record_of(part) for part in self._ready() + uncertain}
        if stoppers := self.stoppers(self._parts):
            steps += await put_back(
                street, took, summarise(stoppers), unsure={part.controller.key for part in uncertain}
            )
            await street.record(self.id, steps, open_id=None)
            return
        if left_out := [part for part in self._parts if part.trouble]:
            steps.append(street.step("activate", f"left out: {summarise(left_out)}", ok=False, outcome=Outcome.PARTIAL))
        else:
            steps.append(street.step("activate", "every controller took the command", outcome=Outcome.COMMANDED))
        replaced = street.active
        try:
            await street.record(self.id, steps, open_id=None, active_id=self.id)
        except StoreError:
            # The record still says that the earlier timing runs, so make that true. Recovery closes the record.
            with street.centre.unrecorded(street.state.id), suppress(AdapterError):
                await put_back(street, took, "the activation could not be recorded")
            raise
        for part in self._ready():
            part.controller.asserted_at = part.controller.verified_at = street.centre.clock.monotonic()
            part.controller.failures, part.controller.retry_at = 0, 0.0
        if replaced and replaced.confirming:
            await street.record(replaced.id, [self._verdict_on(street, replaced)])

    async def _check(self, street: FieldCorridor) -> bool:
        self._parts = await self.inspect(street)
        steps = self._steps(street, "check", self._parts, lambda part: "ready")
        steps += [street.step("warning", f"{p.controller.name}: {text}") for p in self._parts for text in p.warnings]
        if street.centre.in_shadow(street.state):
            same = sum(p.wanted is not None and p.held == p.wanted.pattern for p in self._parts)
            verdict = (
                f"would be refused: {summarise(stoppers)}"
                if (stoppers := self.stoppers(self._parts))
                else (f"would be deployed; {same} of {len(self._parts)} controllers run this timing already")
            )
            await street.record(self.id, [*steps, street.step("check", verdict, outcome=Outcome.SHADOW)], open_id=None)
            return False
        return await self._go_on(street, "check", steps)

    async def _stage(self, street: FieldCorridor) -> bool:
        ready = [part for part in self._ready() if part.wanted]
        notes = {p.controller.key: "already holds the values" if p.staged else "written and read back" for p in ready}
        await together(stage, ready)
        steps = self._steps(
            street, "stage", ready, lambda part: f"{describe(part.command)}: {notes[part.controller.key]}"
        )
        return await self._go_on(street, "stage", steps)

    async def _command(self, part: Inspection) -> Inspection | None:
        """Returns the part where its command failed but may have landed."""
        try:
            await part.controller.command(part.command)
        except AdapterError as error:
            part.fail(error)
            return part if error.may_have_landed else None
        return None

    async def _go_on(self, street: FieldCorridor, step: str, steps: list[Step]) -> bool:
        if stoppers := self.stoppers(self._parts):
            refusal = street.step(step, summarise(stoppers), ok=False, outcome=Outcome.REFUSED)
            await street.record(self.id, [*steps, refusal], open_id=None)
        else:
            await street.record(self.id, steps)
        return not stoppers

    def _verdict_on(self, street: FieldCorridor, replaced: Deployment) -> Step:
        """A deployment that nobody saw through is judged by what this one's check found."""
        late = ", ".join(
            part.controller.name
            for part in self._parts
            if not (part.status and part.controller.key in replaced.commands)
            or not on_plan(part.status, replaced.commands[part.controller.key])
        )
        text = f"not in step when deployment {self.id} began: {late}" if late else "every controller was in step"
        return street.step("confirm", text, ok=not late, outcome=Outcome.PARTIAL if late else Outcome.CONFIRMED)

    def _ready(self) -> list[Inspection]:
        return [part for part in self._parts if not part.trouble]

    def _steps(
        self, street: FieldCorridor, step: str, parts: Sequence[Inspection], note: Callable[[Inspection], str]
    ) -> list[Step]:
        return [
            street.step(
                step,
                part.trouble or note(part),
                part.controller.key,
                ok=not part.trouble,
                data=record_of(part) if step == "check" else {"command": part.command},
            )
            for part in parts
        ]


async def stage(part: Inspection) -> None:
    """Write the spare pattern, unless it holds the values already, and read it back."""
    if part.staged or part.wanted is None or not isinstance(part.command, int):
        return
    try:
        await part.controller.adapter.stage(part.command, part.wanted.pattern)
        if await part.controller.adapter.read_pattern(part.command) != part.wanted.pattern:
            raise RejectedError(part.controller.name, f"pattern {part.command} does not read back as it was written")
        part.staged = True
    except AdapterError as error:
        part.fail(error)


def summarise(parts: Sequence[Inspection]) -> str:
    return ". ".join(f"{part.controller.name}: {part.trouble.rstrip('.')}" for part in parts)
