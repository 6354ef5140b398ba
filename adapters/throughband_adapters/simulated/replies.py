"""Sends a simulated controller's reply as the network and its faults would."""

import asyncio
from collections.abc import Callable

from throughband_adapters.simulated.model import ControllerModel


def send_reply(model: ControllerModel, latency: float, send: Callable[[], None]) -> None:
    if model.loses_reply():
        return
    delay, copies = latency + model.faults.delay, 2 if model.faults.repeat_replies else 1

    def deliver() -> None:
        for _ in range(copies):
            send()

    if delay:
        asyncio.get_running_loop().call_later(delay, deliver)
    else:
        deliver()
