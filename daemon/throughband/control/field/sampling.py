"""Sampling a controller's greens, once a second for two or three cycles. It only reads."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final

from throughband.control.field.controllers import FieldController, together
from throughband.control.field.lights import LightsVerdict, Sample, judge_lights
from throughband.control.field.obstacles import DRIFT_WARNING
from throughband.control.runtime.clock import Clock
from throughband_adapters.clocks import utc_offset
from throughband_adapters.contract import Mode, Pattern, Setup, Status
from throughband_adapters.errors import AdapterError

DAY: Final = 86400
MISSES: Final = 3


@dataclass(eq=False)
class Sampling:
    """Call `step` about once a second until there is a verdict."""

    controller: FieldController
    verdict: LightsVerdict | None = None
    why_not: str = ""
    """Why the verdict does not tell."""
    _running: tuple[Status, Pattern, Setup] | None = None
    _began: float = 0.0
    _samples: list[Sample] = field(default_factory=list)
    _misses: int = 0

    async def step(self) -> None:
        try:
            if self._running is None:
                await self._begin()
            else:
                await self._sample(*self._running)
        except AdapterError as error:
            self._misses += 1
            if self._misses >= MISSES:
                self.give_up(error.cause)

    async def _begin(self) -> None:
        controller = self.controller
        status, setup = await controller.adapter.status(), controller.setup or await controller.survey()
        if status.mode is not Mode.IN_STEP or status.running is None:
            self.give_up("it is not in step on a pattern")
        elif (pattern := await controller.adapter.read_pattern(status.running)) is None:
            self.give_up(f"pattern {status.running} cannot be read")
        else:
            self._running, self._began = (status, pattern, setup), controller.clock.monotonic()

    async def _sample(self, status: Status, pattern: Pattern, setup: Setup) -> None:
        controller, sent = self.controller, self.controller.clock.time()
        greens = await controller.adapter.greens()
        if greens is None:
            self.give_up("its lights cannot be read")
            return
        self._samples.append(Sample(self._local(status, setup, (sent + controller.clock.time()) / 2), greens))
        cycles = (controller.clock.monotonic() - self._began) / pattern.cycle
        if cycles < 2:
            return
        own = setup.patterns.get(status.running or 0)
        reference = own.offset_reference if own else setup.offset_reference
        verdict = judge_lights(self._samples, pattern, setup.phases or controller.endpoint.phases, reference)
        if verdict.error is None and cycles < 3:
            return
        now = await controller.adapter.status()
        if (now.mode, now.running) != (status.mode, status.running) or abs((now.drift or 0) - (status.drift or 0)) > 1:
            self.give_up("it changed while it was watched")
        elif verdict.error is None:
            self.give_up("its coordinated green did not end at a steady time. The side street may have had no calls")
        else:
            self.verdict = verdict

    def _local(self, status: Status, setup: Setup, instant: float) -> float:
        """By the controller's clock, since a wrong one has an alarm of its own."""
        timezone = self.controller.endpoint.timezone
        zone = utc_offset(timezone, instant) if timezone and not status.zone_problem else setup.utc_offset or 0
        drift = status.drift if status.drift and abs(status.drift) > DRIFT_WARNING else 0
        return (instant + zone + drift) % DAY

    def give_up(self, cause: str) -> None:
        self.verdict, self.why_not = LightsVerdict(None), cause


async def watch_lights(controllers: Sequence[FieldController], clock: Clock) -> list[Sampling]:
    """All at once, until each has its verdict."""
    samplings = [Sampling(controller) for controller in controllers]
    while unfinished := [each for each in samplings if each.verdict is None]:
        started = clock.monotonic()
        await together(Sampling.step, unfinished)
        await clock.sleep(max(started + 1 - clock.monotonic(), 0))
    return samplings
