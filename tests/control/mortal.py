"""Runs `throughband`, and sends itself a signal after the nth record or write: mortal.py SIGNAL N COMMAND..."""

import asyncio
import itertools
import os
import signal
import sys

from throughband.cli.main import main
from throughband.control.field.corridor import FieldCorridor
from throughband_adapters.simulated import SimulatedAdapter

count, turn = itertools.count(1), asyncio.Lock()


def counted(method):
    async def wrapper(*args, **kwargs):
        async with turn:  # So that the signal can fall between two controllers.
            result = await method(*args, **kwargs)
            if next(count) == int(last):
                os.kill(os.getpid(), getattr(signal, name))
        return result

    return wrapper


if __name__ == "__main__":  # Worker processes load this file too.
    name, last, *arguments = sys.argv[1:]
    for owner, attribute in (
        (FieldCorridor, "begin"),
        (FieldCorridor, "record"),
        (SimulatedAdapter, "stage"),
        (SimulatedAdapter, "activate"),
    ):
        setattr(owner, attribute, counted(getattr(owner, attribute)))
    main(arguments)
