"""SNMP v1 and v2c on the wire. Controllers share a few sockets, each open only while a request is out on it."""

import asyncio
import secrets
import socket
from weakref import WeakKeyDictionary

from throughband_adapters.ntcip.gate import Gate
from throughband_adapters.ntcip.messages import RESPONSE, MalformedError, Message, Pdu, decode, encode

Address = tuple[str, int]

PLACES = 1024
SOCKET_PLACES = 128
"""As many small replies as Linux's default receive buffer holds."""
PATIENCE = 0.25
RECEIVE_BUFFER = 4 << 20


class CommunityTransport:
    def __init__(self, family: socket.AddressFamily) -> None:
        self.gate = Gate(PLACES, PATIENCE)
        self._family = family
        self._channels: list[_Channel] = []
        self._last_id = secrets.randbelow(1 << 30)

    async def exchange(self, address: Address, version: int, community: bytes, pdu: Pdu, timeout: float) -> Pdu:
        """Send once. Raises `TimeoutError`, `OSError` or `MalformedError`."""
        request_id = self._last_id = self._last_id % 0x7FFFFFFF + 1
        channel = next((each for each in self._channels if each.count < SOCKET_PLACES), None)
        if channel is None:
            self._channels.append(channel := _Channel(self._family))
        reply = channel.expect(address, request_id)
        try:
            channel.socket.sendto(encode(Message(version, community, request_id, pdu)), address)
            async with asyncio.timeout(timeout):
                return await reply
        finally:
            channel.forget(address, request_id)
            if not channel.count:
                self._channels.remove(channel)
                channel.close()


class _Channel:
    """One socket, and the replies that it waits for."""

    def __init__(self, family: socket.AddressFamily) -> None:
        self.count = 0
        self.socket = socket.socket(family, socket.SOCK_DGRAM)
        self.socket.setblocking(False)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
        self._waiting: dict[Address, dict[int, asyncio.Future[Pdu]]] = {}
        self._loop = asyncio.get_running_loop()
        self._loop.add_reader(self.socket, self._drain)

    def expect(self, address: Address, request_id: int) -> asyncio.Future[Pdu]:
        self.count += 1
        return self._waiting.setdefault(address, {}).setdefault(request_id, self._loop.create_future())

    def forget(self, address: Address, request_id: int) -> None:
        self.count -= 1
        del self._waiting[address][request_id]
        if not self._waiting[address]:
            del self._waiting[address]

    def close(self) -> None:
        self._loop.remove_reader(self.socket)
        self.socket.close()

    def _drain(self) -> None:
        # asyncio's own datagram transport reads one reply for each turn of the loop, and falls behind a busy one.
        for _ in range(4 * SOCKET_PLACES):
            try:
                data, sender = self.socket.recvfrom(65535)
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
