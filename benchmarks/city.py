"""A city of NTCIP controllers in a process of its own, which notes when each takes a new command."""

import asyncio
import multiprocessing
import time
from collections import defaultdict
from contextlib import contextmanager
from dataclasses import replace

from benchmarks.corridors import random_arterial
from throughband.control.field.controllers import endpoint_of
from throughband.control.runtime.settings import Settings
from throughband.corridor.controller import Connection
from throughband_adapters.simulated.serve import Simulator
from throughband_adapters.simulated.snmp_server import SnmpServer

SIGNALS = 10
LATENCY = 0.05


def corridor(number, urls=None):
    """Six phases a signal, with protected left turns. The plans `early` and `late` each search 31 cycles."""
    found = random_arterial(number, SIGNALS)
    plans = tuple(
        replace(found.plans[0], name=name, cycle=cycle, sequences="safe")
        for name, cycle in (("early", (90, 120)), ("late", (121, 151)))
    )
    controllers = tuple(
        replace(controller, connection=Connection(url, (15, 16)))
        for controller, url in zip(found.controllers, urls or ["ntcip://127.0.0.1:0"] * SIGNALS, strict=True)
    )
    return replace(found, name=f"street {number}", plans=plans, controllers=controllers, timezone="UTC")


def endpoints(street):
    settings = Settings.model_construct()
    return [endpoint_of(street, controller, settings) for controller in street.controllers]


class City:
    def __init__(self, pipe):
        self._pipe = pipe
        urls = pipe.recv()
        self.corridors = [corridor(n, urls[n * SIGNALS : (n + 1) * SIGNALS]) for n in range(len(urls) // SIGNALS)]

    def commands(self):
        """For each controller in order, and each new command, the times of its requests since the one before."""
        self._pipe.send(None)
        return self._pipe.recv()


@contextmanager
def city(corridors, dead=()):
    """`dead` holds the indexes of the controllers that never answer."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("spawn").Process(target=_run, args=(corridors, set(dead), theirs))
    process.start()
    try:
        yield City(ours)
    finally:
        process.kill()
        process.join()


def _run(corridors, dead, pipe):
    requests, commands, receive = defaultdict(list), defaultdict(list), SnmpServer.datagram_received

    def noting(server, data, address):
        model = server._model
        before = model.command
        receive(server, data, address)
        requests[id(model)].append(time.time())
        if model.command != before:
            commands[id(model)].append(requests.pop(id(model)))

    async def serve():
        wanted = [endpoint for number in range(corridors) for endpoint in endpoints(corridor(number))]
        async with Simulator(wanted, latency=LATENCY) as simulator:
            models = [simulator.controllers[endpoint.key] for endpoint in simulator.endpoints]
            for index in dead:
                models[index].faults.silent = True
            pipe.send([endpoint.url for endpoint in simulator.endpoints])
            while True:
                await asyncio.to_thread(pipe.recv)
                pipe.send([commands[id(model)] for model in models])

    SnmpServer.datagram_received = noting
    asyncio.run(serve())
