"""Runs `throughband`, and sends itself a signal after the nth record or write: mortal.py SIGNAL N COMMAND..."""

import asyncio
import itertools
import os
import signal
import sys

from throughband.cli.main import main
from throughband.control.field.centre import FieldCorridor
from throughband_adapters.simulated import SimulatedAdapter

name, last, *arguments = sys.argv[1:]
count, turn = itertools.count(1), asyncio.Lock()


def counted(method):
    async def wrapper(*args, **kwargs):
        async with turn:  # So that the signal can fall between two controllers.
            result = await method(*args, **kwargs)
            if next(count) == int(last):
                os.kill(os.getpid(), getattr(signal, name))
        return result

    return wrapper


for owner, attribute in (
    (FieldCorridor, "begin"),
    (FieldCorridor, "record"),
    (SimulatedAdapter, "stage"),
    (SimulatedAdapter, "activate"),
):
    setattr(owner, attribute, counted(getattr(owner, attribute)))
main(arguments)
