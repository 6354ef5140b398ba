"""A street whose controllers answer on real loopback sockets."""

from contextlib import asynccontextmanager
from dataclasses import replace

from benchmarks.corridors import with_controller
from tests.adapters.rigs import KINDS, OWNED
from tests.control.street import Street
from throughband.control.field.controllers import endpoint_of
from throughband.corridor.controller import Connection
from throughband_adapters.simulated.serve import Simulator


def connection(kind, **options):
    url, own = KINDS[kind]
    return Connection(url, OWNED, options=own | options)


@asynccontextmanager
async def wired(tmp_path, corridor, connections, *, load=True, **settings):
    """`street.wired` is the corridor with the addresses that are served."""
    for key, each in connections.items():
        corridor = with_controller(corridor, key, connection=each)
    # The deadline comes well before the backup timer of a controller that cannot be re-asserted.
    async with Street(f"sqlite:///{tmp_path}/db", confirm_cycles=1, **settings) as street:
        endpoints = [endpoint_of(corridor, controller, street.settings) for controller in corridor.controllers]
        async with Simulator(endpoints, now=street.clock.time) as simulator:
            for controller, endpoint in zip(corridor.controllers, simulator.endpoints, strict=True):
                if endpoint.key in simulator.controllers:
                    street.models[controller.id] = simulator.controllers[endpoint.key]
                    served = replace(controller.connection, url=endpoint.url)
                    corridor = with_controller(corridor, controller.id, connection=served)
            street.wired = corridor
            if load:
                await street.load(corridor)
            street.corridors[corridor.name] = corridor
            models = street.every_model()
            yield street
            for controller, model in zip(corridor.controllers, models, strict=True):
                assert model.forbidden_writes(controller.connection.patterns, clock=street.may_set_clocks) == []
