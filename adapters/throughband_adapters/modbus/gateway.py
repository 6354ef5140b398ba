"""The one TCP connection to an address, for all the units behind it.

Many gateways take a single connection. So it is shared, carries one request at a time, and is closed as soon as it
falls idle, which lets another process have its turn.
"""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from weakref import WeakKeyDictionary

from pymodbus import FramerType, ModbusException
from pymodbus.client import AsyncModbusTcpClient
from pymodbus.pdu import ModbusPDU

LINGER = 0.1
"""Long enough for the next request of the work in hand."""

Send = Callable[[AsyncModbusTcpClient], Awaitable[ModbusPDU]]


class TurnedAwayError(Exception):
    """There is no connection, or it was closed with no answer. Someone else may have the only one."""


class GarbageError(Exception):
    """Something came, and it was not a reply."""


class Gateway:
    def __init__(self, host: str, port: int, framing: str) -> None:
        self.proven = False
        """The present connection has carried a reply."""
        self._host, self._port, self._framing = host, port, framing
        self._lock = asyncio.Lock()
        self._client: AsyncModbusTcpClient | None = None
        self._hung_up = asyncio.Event()
        self._closing: asyncio.TimerHandle | None = None
        self._heard = False

    @asynccontextmanager
    async def turn(self, timeout: float) -> AsyncIterator[None]:
        """Hold the connection, open, for one `exchange`. Raises `TurnedAwayError`."""
        async with self._lock:
            if self._closing:
                self._closing.cancel()
            try:
                if not (self._client and self._client.connected):
                    await self._connect(timeout)
                yield
            finally:
                self._closing = asyncio.get_running_loop().call_later(LINGER, self.hang_up)

    async def exchange(self, send: Send, timeout: float) -> ModbusPDU:
        """Raises `TimeoutError`, `TurnedAwayError` or `GarbageError`."""
        if self._client is None or not self._client.connected:
            raise TurnedAwayError
        self._heard, self._client.ctx.comm_params.timeout_connect = False, timeout
        # pymodbus would wait out its timeout on a connection that has been closed.
        reply, closed = asyncio.ensure_future(send(self._client)), asyncio.ensure_future(self._hung_up.wait())
        try:
            await asyncio.wait([reply, closed], return_when=asyncio.FIRST_COMPLETED)
            if not reply.done():
                await asyncio.wait([reply], timeout=0.01)  # The reply may have come with the closing.
            if not reply.done():
                raise ConnectionResetError
            self.proven = True
            return reply.result()
        except (ModbusException, OSError) as error:
            hung_up = self._hung_up.is_set()
            self.hang_up()  # A late reply must not be taken for the next request's.
            raise (GarbageError if self._heard else TurnedAwayError if hung_up else TimeoutError) from error
        except asyncio.CancelledError:
            self.hang_up()
            raise
        finally:
            reply.cancel()
            closed.cancel()

    def hang_up(self) -> None:
        client, self._client, self.proven = self._client, None, False
        if client:
            client.close()

    def close_if_idle(self) -> None:
        if not self._lock.locked():
            self.hang_up()

    async def _connect(self, timeout: float) -> None:
        self.hang_up()
        hung_up = self._hung_up = asyncio.Event()
        # pymodbus would otherwise resend unanswered writes, and reconnect in the background.
        self._client = AsyncModbusTcpClient(
            self._host,
            port=self._port,
            framer=FramerType.RTU if self._framing == "rtu" else FramerType.SOCKET,
            timeout=timeout,
            retries=0,
            reconnect_delay=0,
            trace_packet=self._overhear,
            trace_connect=lambda connected: None if connected else hung_up.set(),
        )
        if not await self._client.connect():
            self.hang_up()
            raise TurnedAwayError

    def _overhear(self, sending: bool, data: bytes) -> bytes:
        """pymodbus reports garbage as a timeout. Knowing that something came tells the two apart."""
        self._heard |= not sending
        return data


_gateways: WeakKeyDictionary[asyncio.AbstractEventLoop, dict[tuple[str, int, str], Gateway]] = WeakKeyDictionary()


def gateway_at(host: str, port: int, framing: str) -> Gateway:
    """The running loop's."""
    known, key = _gateways.setdefault(asyncio.get_running_loop(), {}), (host, port, framing)
    if key not in known:
        known[key] = Gateway(*key)
    return known[key]
