"""One deployment: record, check, stage, activate. Confirmation takes minutes, and belongs to the watch."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from throughband.control.centre import Site
from throughband.control.checks import Inspection, inspect, wanted_by
from throughband.control.stations import describe, on_plan, together
from throughband.control.undo import put_back, record_of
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

    async def deploy(self, site: Site, recorded: Callable[[int], None] | None = None) -> None:
        if await self.prepare(site, recorded):
            await self.activate(site)

    async def prepare(self, site: Site, recorded: Callable[[int], None] | None = None) -> bool:
        """Everything that leaves the street as it is. False where the deployment ends here."""
        self.id = await site.begin(self.intent)
        if recorded:
            recorded(self.id)
        return await self._check(site) and await self._stage(site)

    async def inspect(self, site: Site) -> list[Inspection]:
        wanted = await wanted_by(site, self.intent.timing, self.intent.revision_id)
        parts = await together(lambda s: inspect(site, s, self.intent.plan, wanted.get(s.key)), site.stations.values())
        zones = Counter(p.setup.utc_offset for p in parts if p.setup and p.setup.utc_offset is not None)
        for part in parts:
            # A corridor with a time zone has each controller checked against that. Without one they must still agree.
            own = part.setup.utc_offset if part.setup and part.wanted and not site.corridor.timezone else None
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

    async def activate(self, site: Site) -> None:
        commanded = self._ready()
        uncertain = [part for part in await together(self._command, commanded) if part]
        steps = self._steps(site, "activate", commanded, lambda part: describe(part.command))
        took = {part.station.key: record_of(part) for part in self._ready() + uncertain}
        if stoppers := self.stoppers(self._parts):
            steps += await put_back(site, took, summarise(stoppers), unsure={part.station.key for part in uncertain})
            await site.record(self.id, steps, open_id=None)
            return
        if left_out := [part for part in self._parts if part.trouble]:
            steps.append(site.step("activate", f"left out: {summarise(left_out)}", ok=False, outcome=Outcome.PARTIAL))
        else:
            steps.append(site.step("activate", "every controller took the command", outcome=Outcome.COMMANDED))
        replaced = site.active
        try:
            await site.record(self.id, steps, open_id=None, active_id=self.id)
        except StoreError:
            # The record still says that the earlier timing runs, so make that true. Recovery closes the record.
            with site.centre.unrecorded(site.state.id), suppress(AdapterError):
                await put_back(site, took, "the activation could not be recorded")
            raise
        for part in self._ready():
            part.station.asserted_at = part.station.verified_at = site.centre.clock.monotonic()
            part.station.failures, part.station.retry_at = 0, 0.0
        if replaced and replaced.confirming:
            await site.record(replaced.id, [self._verdict_on(site, replaced)])

    async def _check(self, site: Site) -> bool:
        self._parts = await self.inspect(site)
        steps = self._steps(site, "check", self._parts, lambda part: "ready")
        steps += [site.step("warning", f"{p.station.name}: {text}") for p in self._parts for text in p.warnings]
        if site.centre.in_shadow(site.state):
            same = sum(p.wanted is not None and p.held == p.wanted.pattern for p in self._parts)
            verdict = (
                f"would be refused: {summarise(stoppers)}"
                if (stoppers := self.stoppers(self._parts))
                else (f"would be deployed; {same} of {len(self._parts)} controllers run this timing already")
            )
            await site.record(self.id, [*steps, site.step("check", verdict, outcome=Outcome.SHADOW)], open_id=None)
            return False
        return await self._go_on(site, "check", steps)

    async def _stage(self, site: Site) -> bool:
        ready = [part for part in self._ready() if part.wanted]
        notes = {p.station.key: "already holds the values" if p.staged else "written and read back" for p in ready}
        await together(stage, ready)
        steps = self._steps(site, "stage", ready, lambda part: f"{describe(part.command)}: {notes[part.station.key]}")
        return await self._go_on(site, "stage", steps)

    async def _command(self, part: Inspection) -> Inspection | None:
        """Returns the part where its command failed but may have landed."""
        try:
            await part.station.command(part.command)
        except AdapterError as error:
            part.fail(error)
            return part if error.may_have_landed else None
        return None

    async def _go_on(self, site: Site, step: str, steps: list[Step]) -> bool:
        if stoppers := self.stoppers(self._parts):
            refusal = site.step(step, summarise(stoppers), ok=False, outcome=Outcome.REFUSED)
            await site.record(self.id, [*steps, refusal], open_id=None)
        else:
            await site.record(self.id, steps)
        return not stoppers

    def _verdict_on(self, site: Site, replaced: Deployment) -> Step:
        """A deployment that nobody saw through is judged by what this one's check found."""
        late = ", ".join(
            part.station.name
            for part in self._parts
            if not (part.status and part.station.key in replaced.commands)
            or not on_plan(part.status, replaced.commands[part.station.key])
        )
        text = f"not in step when deployment {self.id} began: {late}" if late else "every controller was in step"
        return site.step("confirm", text, ok=not late, outcome=Outcome.PARTIAL if late else Outcome.CONFIRMED)

    def _ready(self) -> list[Inspection]:
        return [part for part in self._parts if not part.trouble]

    def _steps(
        self, site: Site, step: str, parts: Sequence[Inspection], note: Callable[[Inspection], str]
    ) -> list[Step]:
        return [
            site.step(
                step,
                part.trouble or note(part),
                part.station.key,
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
        await part.station.adapter.stage(part.command, part.wanted.pattern)
        if await part.station.adapter.read_pattern(part.command) != part.wanted.pattern:
            raise RejectedError(part.station.name, f"pattern {part.command} does not read back as it was written")
        part.staged = True
    except AdapterError as error:
        part.fail(error)


def summarise(parts: Sequence[Inspection]) -> str:
    return ". ".join(f"{part.station.name}: {part.trouble.rstrip('.')}" for part in parts)
