"""Waiting on a condition, for tests that run real processes."""

import asyncio
import inspect
import time


async def eventually(condition, seconds=90):
    """The limit only ends a test that would hang. It is no measure of speed."""
    deadline = time.monotonic() + seconds
    while not (found := await result if inspect.isawaitable(result := condition()) else result):
        assert time.monotonic() < deadline, "the condition never came true"
        await asyncio.sleep(0.05)
    return found
