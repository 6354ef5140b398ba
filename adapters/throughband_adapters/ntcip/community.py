"""SNMP v1 and v2c on the wire. All controllers share one socket, which is open only while a request is out."""

import asyncio
import secrets
import socket
from weakref import WeakKeyDictionary

from throughband_adapters.ntcip.gate import Gate
from throughband_adapters.ntcip.messages import RESPONSE, MalformedError, Message, Pdu, decode, encode

Address = tuple[str, int]

PLACES = 128
"""As many small replies as Linux's default receive buffer holds."""
PATIENCE = 0.25
RECEIVE_BUFFER = 4 << 20


class CommunityTransport:
    def __init__(self, family: socket.AddressFamily) -> None:
        self.gate = Gate(PLACES, PATIENCE)
        self._family = family
        self._socket: socket.socket | None = None
        self._waiting: dict[Address, dict[int, asyncio.Future[Pdu]]] = {}
        self._last_id = secrets.randbelow(1 << 30)

    async def exchange(self, address: Address, version: int, community: bytes, pdu: Pdu, timeout: float) -> Pdu:
        """Send once. Raises `TimeoutError`, `OSError` or `MalformedError`."""
        loop = asyncio.get_running_loop()
        request_id = self._last_id = self._last_id % 0x7FFFFFFF + 1
        reply: asyncio.Future[Pdu] = loop.create_future()
        self._waiting.setdefault(address, {})[request_id] = reply
        try:
            self._open(loop).sendto(encode(Message(version, community, request_id, pdu)), address)
            async with asyncio.timeout(timeout):
                return await reply
        finally:
            del self._waiting[address][request_id]
            if not self._waiting[address]:
                del self._waiting[address]
            if not self._waiting and self._socket:
                loop.remove_reader(self._socket)
                self._socket.close()
                self._socket = None

    def _open(self, loop: asyncio.AbstractEventLoop) -> socket.socket:
        if self._socket is None:
            self._socket = socket.socket(self._family, socket.SOCK_DGRAM)
            self._socket.setblocking(False)
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
            loop.add_reader(self._socket, self._drain, self._socket)
        return self._socket

    def _drain(self, source: socket.socket) -> None:
        # asyncio's own datagram transport reads one reply for each turn of the loop, and falls behind a busy one.
        for _ in range(4 * PLACES):
            try:
                data, sender = source.recvfrom(65535)
            except OSError:
                return
            if waiting := self._waiting.get(sender[:2]):
                _deliver(data, waiting)


def _deliver(data: bytes, waiting: dict[int, asyncio.Future[Pdu]]) -> None:
    try:
        message = decode(data)
    except MalformedError:
        for future in waiting.values():
            if not future.done():
                future.set_exception(MalformedError())
        return
    reply = waiting.get(message.request_id)
    if reply and not reply.done() and message.pdu.kind == RESPONSE:
        reply.set_result(message.pdu)


_transports: WeakKeyDictionary[asyncio.AbstractEventLoop, dict[int, CommunityTransport]] = WeakKeyDictionary()


def community_transport(family: socket.AddressFamily) -> CommunityTransport:
    """The running loop's transport."""
    transports = _transports.setdefault(asyncio.get_running_loop(), {})
    if family not in transports:
        transports[family] = CommunityTransport(family)
    return transports[family]
