"""Controllers and timings for the adapter tests."""

from contextlib import asynccontextmanager
from dataclasses import dataclass, replace

from tests.needs import ROOT
from throughband_adapters.contract import Adapter, Context, Credentials, Endpoint, Pattern, PhaseSetup
from throughband_adapters.registry import open_adapter
from throughband_adapters.simulated import ControllerModel, controller_at, forget_all
from throughband_adapters.simulated.serve import Simulator

SINGLE_BLOCK = str(ROOT / "config/modbus/single-block.toml")
IN_SERVICE = str(ROOT / "config/modbus/in-service.toml")
OWNED = (15, 16)
MIDNIGHT = 1_799_996_400
"""15 January 2027 in Denver."""
V3_USER = Credentials(user="centre", auth_key="test-auth-key", priv_key="test-priv-key")

PHASES = tuple(
    PhaseSetup(number, 1 + (number > 4), 1 + ((number - 1) % 4 > 1), 5.0, yellow, red, 7.0 * (number % 2 == 0), 0.0)
    for number, (yellow, red) in enumerate([(3.0, 1.0), (4.3, 1.2), (3.0, 0.0), (3.5, 2.0)] * 2, 1)
)
LEAD_LAG = Pattern(
    90, 17, {1: 15, 2: 35, 3: 12, 4: 28, 5: 20, 6: 30, 7: 14, 8: 26}, (2, 6), ((2, 1, 3, 4), (5, 6, 7, 8))
)
NO_SIDE_LEFTS = Pattern(100, 97, {1: 12, 2: 48, 4: 40, 5: 18, 6: 42, 8: 40}, (2, 6), ((1, 2, 4), (6, 5, 8)))

KINDS = {
    "simulated": ("simulated://", {}),
    "ntcip-v1": ("ntcip://127.0.0.1:0", {}),
    "ntcip-v2c": ("ntcip://127.0.0.1:0", {"snmp_version": "2c"}),
    "ntcip-v3": ("ntcip://127.0.0.1:0", {"snmp_version": 3}),
    "ntcip-v02": ("ntcip://127.0.0.1:0", {"standard": "v02", "offset_reference": "last_green_end"}),
    "ntcip-transaction": ("ntcip://127.0.0.1:0", {"transaction": "always"}),
    "modbus": ("modbus://127.0.0.1:0", {}),
    "modbus-rtu": ("modbus://127.0.0.1:0", {"framing": "rtu"}),
    "modbus-in-service": ("modbus://127.0.0.1:0", {"map": IN_SERVICE}),
    "modbus-single-block": ("modbus://127.0.0.1:0", {"map": SINGLE_BLOCK}),
}


class Clock:
    def __init__(self, time=MIDNIGHT + 8 * 3600.0):
        self.time = time

    def __call__(self):
        return self.time


@dataclass
class Rig:
    adapter: Adapter
    model: ControllerModel
    clock: Clock

    def settle(self):
        self.clock.time += 10

    async def run(self, number, pattern):
        await self.adapter.stage(number, pattern)
        await self.adapter.activate(number)
        self.settle()

    def lights(self, cycle=90):
        return [[self.model.light(p.number, MIDNIGHT + second) for p in PHASES] for second in range(cycle)]

    def another(self, context=None, **options):
        """The adapter that another process would have."""
        endpoint = self.adapter.endpoint
        endpoint = replace(endpoint, options={**endpoint.options, **options})
        return open_adapter(endpoint, context or self.adapter.context)


def endpoint_for(kind, phases=PHASES, **options):
    url, own = KINDS[kind]
    if kind == "simulated":
        options = {key: value for key, value in options.items() if key != "timeout"}
    credentials = V3_USER if kind == "ntcip-v3" else None
    return Endpoint("Main & 5th", "main/5", url, OWNED, phases, (), "America/Denver", own | options, credentials)


@asynccontextmanager
async def rig_for(kind, phases=PHASES, *, may_write=lambda: True, allow_clock=False, **options):
    """An adapter and its controller. On the way out it fails the test for any write outside the allowed set."""
    clock = Clock()
    context = Context(now=clock, may_write=may_write)
    async with Simulator([endpoint_for(kind, phases, **options)], now=clock) as simulator:
        (endpoint,) = simulator.endpoints
        if kind == "simulated":
            forget_all()
            with controller_at(endpoint, context) as model:
                simulator.controllers[endpoint.key] = model
        rig = Rig(open_adapter(endpoint, context), simulator.controllers[endpoint.key], clock)
        try:
            yield rig
        finally:
            await rig.adapter.close()
        assert rig.model.forbidden_writes(OWNED, clock=allow_clock) == []
