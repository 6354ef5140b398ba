"""Planning in processes of its own, so that it takes neither the daemon's interpreter nor its share of a core."""

import os
import signal
from collections.abc import Callable
from typing import Final, TypeVar

from anyio import BrokenWorkerProcess, to_process

from throughband.errors import ThroughbandError

T = TypeVar("T")

NICENESS: Final = 10


async def in_worker(call: Callable[[], T]) -> T:
    """`call` and its result must pickle. There is one worker a core, and cancelling the wait kills its worker."""
    try:
        return await to_process.run_sync(_politely, call, cancellable=True)
    except BrokenWorkerProcess:
        raise ThroughbandError("the planning process died, perhaps for want of memory. Try again.") from None


def _politely(call: Callable[[], T]) -> T:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the daemon's to handle.
    if hasattr(os, "nice"):
        os.nice(max(NICENESS - os.nice(0), 0))
    return call()
