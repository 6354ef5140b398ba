"""Sends each alarm's opening and closing to a webhook, in order, and at least once."""

import asyncio
from contextlib import suppress
from dataclasses import asdict
from typing import Any, Final

import httpx
import structlog
from pydantic_core import to_json

from throughband.control.field.centre import Centre
from throughband.control.runtime.tasks import back_off
from throughband.errors import StoreError
from throughband.store import alarms

log = structlog.get_logger()

BATCH: Final = 200
DEADLINE: Final = 15.0
"""For a whole request, since an answer that trickles in would pass every timeout of the client."""


class Webhook:
    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._database_down = False
        self._client: httpx.AsyncClient | None = None

    async def run(self) -> None:
        failures = 0
        while True:
            try:
                with suppress(StoreError):
                    await self.send()
                failures = 0
            except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
                failures += 1
                await self.close()  # A connection that has failed once is not used again.
                # The error's own text holds the URL, which may hold a token.
                cause = error.response.status_code if isinstance(error, httpx.HTTPStatusError) else type(error).__name__
                log.warning("webhook failed", cause=cause, failures=failures)
            await asyncio.sleep(back_off(failures + 1, 1.0, 300.0))

    async def send(self) -> None:
        """Empty the outbox. Without a webhook its events are dropped, so that one set up later gets no backlog."""
        storage, lease = self._centre.storage, self._centre.lease
        if self._database_down != (lease.failure is not None):
            # The one alarm that cannot be stored.
            alarm = {
                "kind": "database",
                "severity": "critical",
                "message": str(lease.failure or "the database is back"),
            }
            await self._post({"event": "closed" if self._database_down else "opened", "alarm": alarm})
            self._database_down = not self._database_down
        while not lease.failure and (waiting := await storage.read(alarms.unsent, lease.holder, BATCH)):
            sent = []
            try:
                for place, event, stored in waiting:
                    # A closing is always sent, since its opening may have gone out before it was shelved.
                    if event == "closed" or not (
                        stored.shelved_until and self._centre.clock.now() < stored.shelved_until
                    ):
                        await self._post({"event": event, "alarm": asdict(stored)})
                    sent.append(place)
            finally:
                if sent:
                    await storage.write(alarms.mark_sent, sent)

    async def close(self) -> None:
        if self._client:
            client, self._client = self._client, None
            await client.aclose()

    async def _post(self, body: dict[str, Any]) -> None:
        if url := self._centre.settings.webhook_url:
            self._client = self._client or httpx.AsyncClient(timeout=10, headers={"content-type": "application/json"})
            async with asyncio.timeout(DEADLINE):
                (await self._client.post(url.get_secret_value(), content=to_json(body))).raise_for_status()
