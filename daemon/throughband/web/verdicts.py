"""Deployments' verdicts, kept while nothing new is collected. A deployment's page asks every few seconds."""

from typing import Final

from throughband.control.field.centre import Centre
from throughband.control.operations.measuring.impact import Judgement, impact
from throughband.errors import InputError
from throughband.store import measures

KEPT: Final = 64


class Verdicts:
    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._known: dict[object, Judgement | None] = {}

    async def of(self, name: str, deployment_id: int, moment: object) -> Judgement | None:
        """None where there are no logs to go by. `moment` changes whenever the record of the corridor does."""
        if (collected := await self._centre.storage.read(measures.last_collected)) is None:
            return None
        key = name, deployment_id, moment, collected
        if key not in self._known:
            try:
                found = await impact(self._centre, name, deployment_id)
            except InputError:
                found = None
            self._known = dict(list(self._known.items())[-KEPT:]) | {key: found}
        return self._known[key]
