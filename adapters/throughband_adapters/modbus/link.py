"""Reads and writes one device's registers: the connection, lost replies and the checks that pymodbus leaves out."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Mapping
from functools import partial

from pymodbus import FramerType, ModbusException
from pymodbus.client import AsyncModbusTcpClient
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
from throughband_adapters.modbus.register_map import RegisterMap
from throughband_adapters.modbus.registers import MAX_READ, MAX_WRITE, Cell, Register, runs
from throughband_adapters.modbus.settings import DEFAULT_PORT, ModbusOptions
from throughband_adapters.options import host_and_port

_REFUSALS = {
    1: (ConfigurationError, "it does not support that function. Check the map's tables"),
    2: (ConfigurationError, "it has no such address. Check the map and its first_address"),
    3: (RejectedError, "illegal value"),
    6: (BusyError, "it is busy. Try again later"),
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
        self._connection: tuple[asyncio.AbstractEventLoop, AsyncModbusTcpClient] | None = None
        self._heard = False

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
        for run in runs(words, MAX_WRITE):
            wanted = {cell: words[cell] for cell in run}
            for retries_left in range(self._options.retries, -1, -1):
                try:
                    await self._write_once(wanted)
                    break
                except UnreachableError:
                    differs = await self._read_run(run) != wanted
                    if not (differs if resend is None else resend):
                        break
                    if not retries_left:
                        raise

    def close(self) -> None:
        if self._connection:
            (loop, client), self._connection = self._connection, None
            if not loop.is_closed():
                client.close()

    async def _read_run(self, run: list[Cell]) -> dict[Cell, int]:
        for _ in range(self._options.retries):
            try:
                return await self._read_once(run)
            except (UnreachableError, ProtocolError):
                continue
        return await self._read_once(run)

    async def _read_once(self, run: list[Cell]) -> dict[Cell, int]:
        client, (table, address) = await self._client(), run[0]
        read = client.read_holding_registers if table == "holding" else client.read_input_registers
        sent = self._context.now()
        reply = await self._exchange(partial(read, address, count=len(run), device_id=self._map.unit))
        self._check(reply, "read", run, len(reply.registers) == len(run))
        self.round_trips.update(dict.fromkeys(run, (sent, self._context.now())))
        return dict(zip(run, reply.registers, strict=True))

    async def _write_once(self, words: dict[Cell, int]) -> None:
        client, run = await self._client(), list(words)
        if not self._context.may_write():
            raise FencedError(self._name, "this process may no longer write to it")
        wrote_before, self.wrote = self.wrote, True
        write = partial(client.write_registers, run[0][1], list(words.values()), device_id=self._map.unit)
        reply = await self._exchange(write)
        if reply.isError() and reply.exception_code in (1, 2, 3, 6):
            self.wrote = wrote_before
        self._check(reply, "write", run, (reply.address, reply.count) == (run[0][1], len(run)))

    async def _exchange(self, send: Callable[[], Awaitable[ModbusPDU]]) -> ModbusPDU:
        self._heard = False
        try:
            return await send()
        except asyncio.CancelledError:
            self.close()
            raise
        except (ModbusException, OSError) as error:
            # A late reply must not be taken for the next request's.
            self.close()
            if self._heard:
                raise ProtocolError(
                    self._name, "its answer is not valid Modbus. Check options framing and unit"
                ) from error
            raise self._unreachable(f"no answer in {self._options.timeout:g} s") from error

    def _check(self, reply: ModbusPDU, verb: str, run: list[Cell], matches: bool) -> None:
        place = f"{run[0][0]} register {run[0][1] + self._map.first_address}"
        if reply.isError():
            kind, cause = _REFUSALS.get(reply.exception_code, (RejectedError, f"exception {reply.exception_code}"))
            raise kind(self._name, f"it refused to {verb} from {place}: {cause}")
        if not matches:
            self.close()
            raise ProtocolError(self._name, f"its answer to a {verb} from {place} has the wrong address or length")

    async def _client(self) -> AsyncModbusTcpClient:
        loop = asyncio.get_running_loop()
        if self._connection and self._connection[0] is loop and self._connection[1].connected:
            return self._connection[1]
        self.close()
        # pymodbus would otherwise resend unanswered writes, and reconnect in the background.
        client = AsyncModbusTcpClient(
            self._host,
            port=self._port,
            framer=FramerType.RTU if self._options.framing == "rtu" else FramerType.SOCKET,
            timeout=self._options.timeout,
            retries=0,
            reconnect_delay=0,
            trace_packet=self._overhear,
        )
        self._connection = loop, client
        if not await client.connect():
            self.close()
            raise self._unreachable("no connection")
        return client

    def _overhear(self, sending: bool, data: bytes) -> bytes:
        """pymodbus reports garbage as a timeout. Knowing that something came tells the two apart."""
        self._heard |= not sending
        return data

    def _unreachable(self, cause: str) -> UnreachableError:
        return UnreachableError(
            self._name, f"{cause} at {self._host}:{self._port}. Check the link, the port, the unit and the framing"
        )
