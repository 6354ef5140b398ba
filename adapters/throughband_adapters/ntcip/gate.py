"""Bounds the requests in flight over all controllers, and lets the urgent ones go first."""

import asyncio
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from weakref import WeakKeyDictionary


class Priority(IntEnum):
    COMMAND = 0
    ROUTINE = 1
    SUSPECT = 2
    """The controller did not answer its last request."""


class Gate:
    """A request that has waited `patience` seconds for its reply gives up its place, though not its wait.

    The bound is there to keep replies from arriving in bursts, and a silent controller sends none.
    """

    def __init__(self, places: int, patience: float | None) -> None:
        self._free = places
        self._patience = patience
        self._queues: list[deque[asyncio.Future[None]]] = [deque() for _ in Priority]

    async def enter(self, priority: Priority) -> None:
        """Wait for a place. Follow it at once with `inside`."""
        if self._free:
            self._free -= 1
            return
        turn = asyncio.get_running_loop().create_future()
        self._queues[priority].append(turn)
        try:
            await turn
        except asyncio.CancelledError:
            if not turn.cancelled():
                self._hand_on()
            raise

    @contextmanager
    def inside(self) -> Iterator[None]:
        held = True

        def leave() -> None:
            nonlocal held
            if held:
                held = False
                self._hand_on()

        overdue = asyncio.get_running_loop().call_later(self._patience, leave) if self._patience else None
        try:
            yield
        finally:
            if overdue:
                overdue.cancel()
            leave()

    def _hand_on(self) -> None:
        for queue in self._queues:
            while queue:
                if not (turn := queue.popleft()).done():
                    turn.set_result(None)
                    return
        self._free += 1


_caps: WeakKeyDictionary[asyncio.AbstractEventLoop, dict[int, Gate]] = WeakKeyDictionary()


def capped_gate(places: int) -> Gate:
    """One for all controllers in any SNMP version. A thin link is slow because it is full, so it has no patience."""
    gates = _caps.setdefault(asyncio.get_running_loop(), {})
    if places not in gates:
        gates[places] = Gate(places, None)
    return gates[places]
