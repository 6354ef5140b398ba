"""Checks the lights of controllers that have settled on a new timing, a few at a time over the whole city."""

import asyncio
from collections.abc import Iterator, Sequence
from typing import Final

import structlog

from throughband.control.field.controllers import FieldController, LightsSeen
from throughband.control.field.corridor import FieldCorridor
from throughband.control.field.sampling import Sampling
from throughband.store.records import Condition

log = structlog.get_logger()

AFTER_WRONG: Final = 900.0
AFTER_UNSURE: Final = 3600.0
LOOK_EVERY: Final = 5.0
"""For controllers that are due."""


class LightWatch:
    def __init__(self, places: int) -> None:
        self._places = places
        self._samplings: dict[Sampling, tuple[int, int]] = {}
        """Each with its corridor and the deployment that it is for."""
        self._steps: dict[Sampling, asyncio.Task[None]] = {}
        self._looked_at = float("-inf")

    def tick(self, streets: Sequence[FieldCorridor], now: float, *, rush: bool) -> None:
        """Start one more sample of each controller that is being watched. Nothing waits for them."""
        active = {street.state.id: street.state.active_id for street in streets if not street.in_shadow}
        self._samplings = {
            each: (corridor, deployment)
            for each, (corridor, deployment) in self._samplings.items()
            if each.verdict is None and active.get(corridor) == deployment
        }
        if not rush and len(self._samplings) < self._places and now - self._looked_at >= LOOK_EVERY:
            self._looked_at = now
            self._take_on(streets)
        for sampling, (_, deployment) in self._samplings.items():
            if sampling not in self._steps:
                self._steps[sampling] = asyncio.create_task(self._step(sampling, deployment))

    async def idle(self) -> None:
        while self._steps:
            await asyncio.wait(list(self._steps.values()))

    def _take_on(self, streets: Sequence[FieldCorridor]) -> None:
        """Those that have waited longest go first."""
        watched = {each.controller for each in self._samplings}
        due = [(street, each) for street in streets for each in _due(street) if each not in watched]
        due.sort(key=lambda pair: pair[1].lights.at if pair[1].lights else float("-inf"))
        for street, controller in due[: self._places - len(self._samplings)]:
            self._samplings[Sampling(controller)] = street.state.id, street.state.active_id or 0

    async def _step(self, sampling: Sampling, deployment_id: int) -> None:
        controller = sampling.controller
        try:
            await sampling.step()
        except Exception:
            log.exception("sampling failed", signal=controller.name)
            sampling.give_up("the sampling failed")
        finally:
            del self._steps[sampling]
        if verdict := sampling.verdict:
            problem = None if verdict.error is None else verdict.problem
            controller.lights = LightsSeen(deployment_id, controller.clock.monotonic(), problem)


def _due(street: FieldCorridor) -> Iterator[FieldController]:
    active = street.active
    if active is None or active.confirming or street.seen is None or street.in_shadow:
        return
    for seen in street.seen.controllers:
        controller = street.controllers.get(seen.controller)
        settled = seen.on_plan and seen.condition in (Condition.IN_STEP, Condition.CLOCK_DRIFT)
        if controller is None or not settled or seen.deployment_id != active.id:
            continue
        last = controller.lights
        if (
            last is None
            or last.deployment_id != active.id
            or (
                last.problem != ""
                and controller.older_than(last.at, AFTER_WRONG if seen.offset_problem else AFTER_UNSURE)
            )
        ):
            yield controller
