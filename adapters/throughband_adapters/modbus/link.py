"""Reads and writes one device's registers: waiting for a turn, lost replies and the checks that pymodbus leaves out."""

import asyncio
import random
from collections.abc import Iterable, Mapping

from pymodbus.pdu import ModbusPDU

from throughband_adapters.contract import Context, Endpoint
from throughband_adapters.errors import (
    BusyError,
    ConfigurationError,
    FencedError,
    ProtocolError,
    RejectedError,
    UnreachableError,
)
from throughband_adapters.modbus.gateway import GarbageError, Gateway, Send, TurnedAwayError, gateway_at
from throughband_adapters.modbus.register_map import RegisterMap
from throughband_adapters.modbus.registers import MAX_READ, MAX_WRITE, Cell, Register, runs
from throughband_adapters.modbus.settings import DEFAULT_PORT, ModbusOptions
from throughband_adapters.options import host_and_port

BUSY = 6
PAUSE = 0.05
"""About so long passes before a device that was busy, or took no connection, is tried again."""

_REFUSALS = {
    1: (ConfigurationError, "it does not support that function. Check the map's tables"),
    2: (ConfigurationError, "it has no such address. Check the map and its first_address"),
    3: (RejectedError, "illegal value"),
    BUSY: (BusyError, "it is busy. Try again later"),
    10: (UnreachableError, "the gateway has no path to it. Check the unit"),
    11: (UnreachableError, "the gateway got no answer from it. Check the unit and the serial line"),
}


class Link:
    def __init__(self, endpoint: Endpoint, context: Context, options: ModbusOptions, register_map: RegisterMap) -> None:
        self.wrote = False
        """A write has gone out and was not refused."""
        self.round_trips: dict[Cell, tuple[float, float]] = {}
        """When each request of the last read left and was answered, by our clock."""
        self._name = endpoint.name
        self._context = context
        self._options = options
        self._map = register_map
        self._host, self._port = host_and_port(endpoint, DEFAULT_PORT)
        self._round_trip = (0.0, 0.0)

    async def read(self, registers: Iterable[Register]) -> dict[Register, float]:
        wiring, wanted = self._map.wiring, list(registers)
        cells = [cell for register in wanted for cell in wiring.cells(register)]
        if not all(0 <= address <= 0xFFFF for _, address in cells):
            raise ConfigurationError(self._name, "the map puts one of its tables beyond the last address. Move it")
        words: dict[Cell, int] = {}
        self.round_trips.clear()
        for run in runs(cells, MAX_READ):
            words |= await self._read_run(run)
        return {register: wiring.unpack(words, register) for register in wanted}

    async def write(self, values: Mapping[Register, float], *, resend: bool | None = None) -> None:
        """After a lost reply the registers are read. The write is resent if they differ, unless `resend` decides."""
        try:
            words = self._map.wiring.pack(values)
        except OverflowError as error:
            raise ConfigurationError(self._name, "a value does not fit its register. Check the map's widths") from error
        if not self._gateway.proven:  # A write is not risked on a connection that may be about to be turned away.
            await self._read_run(self._map.wiring.cells(self._map.command.at)[:1])
        for run in runs(words, MAX_WRITE):
            wanted = {cell: words[cell] for cell in run}
            for retries_left in range(self._options.retries, -1, -1):
                try:
                    await self._write_once(wanted, patient=resend is not False)
                    break
                except UnreachableError:
                    differs = await self._read_run(run) != wanted
                    if not (differs if resend is None else resend):
                        break
                    if not retries_left:
                        raise

    def close(self) -> None:
        self._gateway.close_if_idle()

    @property
    def _gateway(self) -> Gateway:
        return gateway_at(self._host, self._port, self._options.framing)

    async def _read_run(self, run: list[Cell]) -> dict[Cell, int]:
        for _ in range(self._options.retries):
            try:
                return await self._read_once(run)
            except (UnreachableError, ProtocolError):
                continue
        return await self._read_once(run)

    async def _read_once(self, run: list[Cell]) -> dict[Cell, int]:
        table, address = run[0]
        function = "read_holding_registers" if table == "holding" else "read_input_registers"
        reply = await self._request(lambda c: getattr(c, function)(address, count=len(run), device_id=self._map.unit))
        self._check(reply, "read", run, len(reply.registers) == len(run))
        self.round_trips.update(dict.fromkeys(run, self._round_trip))
        return dict(zip(run, reply.registers, strict=True))

    async def _write_once(self, words: dict[Cell, int], *, patient: bool) -> None:
        run, values, unit = list(words), list(words.values()), self._map.unit
        reply = await self._request(
            lambda client: client.write_registers(run[0][1], values, device_id=unit), writing=True, patient=patient
        )
        self._check(reply, "write", run, (reply.address, reply.count) == (run[0][1], len(run)))

    async def _request(self, send: Send, *, writing: bool = False, patient: bool = True) -> ModbusPDU:
        """While the device is busy or takes no connection, it is tried again for as long as the timeout."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + (self._options.timeout if patient else 0)
        while True:
            try:
                reply = await self._exchange(send, writing=writing)
                if not (reply.isError() and reply.exception_code == BUSY) or loop.time() >= deadline:
                    return reply
            except TurnedAwayError as error:
                if writing or loop.time() >= deadline:
                    raise self._unreachable("no connection") from error
            except TimeoutError as error:
                raise self._unreachable(f"no answer in {self._options.timeout:g} s") from error
            except GarbageError as error:
                cause = "its answer is not valid Modbus. Check options framing and unit"
                raise ProtocolError(self._name, cause) from error
            await asyncio.sleep(PAUSE * random.uniform(0.5, 1.5))

    async def _exchange(self, send: Send, *, writing: bool) -> ModbusPDU:
        gateway, wrote_before = self._gateway, self.wrote
        async with gateway.turn(self._options.timeout):
            if writing and not self._context.may_write():
                raise FencedError(self._name, "this process may no longer write to it")
            self.wrote, sent = self.wrote or writing, self._context.now()
            reply = await gateway.exchange(send, self._options.timeout)
        self._round_trip = sent, self._context.now()
        if reply.isError() and reply.exception_code in (1, 2, 3, BUSY):
            self.wrote = wrote_before
        return reply

    def _check(self, reply: ModbusPDU, verb: str, run: list[Cell], matches: bool) -> None:
        place = f"{run[0][0]} register {run[0][1] + self._map.first_address}"
        if reply.isError():
            kind, cause = _REFUSALS.get(reply.exception_code, (RejectedError, f"exception {reply.exception_code}"))
            raise kind(self._name, f"it refused to {verb} from {place}: {cause}")
        if not matches:
            self.close()
            raise ProtocolError(self._name, f"its answer to a {verb} from {place} has the wrong address or length")

    def _unreachable(self, cause: str) -> UnreachableError:
        return UnreachableError(
            self._name, f"{cause} at {self._host}:{self._port}. Check the link, the port, the unit and the framing"
        )
