"""Tells systemd that the daemon is ready, alive or stopping. Outside a unit of `Type=notify` it does nothing."""

import asyncio
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import structlog

from throughband.control.runtime.tasks import Supervisor

log = structlog.get_logger()


@contextmanager
def supervised(tasks: Supervisor, fault: Callable[[], str | None]) -> Iterator[None]:
    """Report ready, and feed the watchdog from the running loop for as long as `fault` finds none."""
    _notify("READY=1")
    feeding = tasks.start("watchdog", lambda: _feed(fault))
    try:
        yield
    finally:
        feeding.cancel()
        _notify("STOPPING=1")


async def _feed(fault: Callable[[], str | None]) -> None:
    period = os.environ.get("WATCHDOG_USEC", "")
    while period.isdecimal() and int(period):
        if cause := fault():
            log.error("stuck", cause=cause)
        _notify(f"STATUS=Stuck: {cause}" if cause else "WATCHDOG=1\nSTATUS=Running")
        await asyncio.sleep(int(period) / 1e6 / 4)


def _notify(message: str) -> None:
    # The packages for this either need libsystemd to build, or have had no release in years. It is one datagram.
    if address := os.environ.get("NOTIFY_SOCKET"):
        try:
            with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
                channel.setblocking(False)
                channel.sendto(message.encode(), f"\0{address[1:]}" if address.startswith("@") else address)
        except OSError as error:
            log.warning("cannot notify systemd", cause=error.strerror)
