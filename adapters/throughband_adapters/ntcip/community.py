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
        channel = next((each for each in self._channels if len(each.waiting) < SOCKET_PLACES), None)
        if channel is None:
            self._channels.append(channel := _Channel(self._family))
        reply: asyncio.Future[Pdu] = asyncio.get_running_loop().create_future()
        channel.waiting[request_id] = address, reply
        try:
            channel.socket.sendto(encode(Message(version, community, request_id, pdu)), address)
            async with asyncio.timeout(timeout):
                return await reply
        finally:
            del channel.waiting[request_id]
            if not channel.waiting:
                self._channels.remove(channel)
                channel.close()


class _Channel:
    """One socket, and the replies that it waits for."""

    def __init__(self, family: socket.AddressFamily) -> None:
        self.waiting: dict[int, tuple[Address, asyncio.Future[Pdu]]] = {}
        """By request id."""
        self.socket = socket.socket(family, socket.SOCK_DGRAM)
        self.socket.setblocking(False)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
        self._loop = asyncio.get_running_loop()
        self._loop.add_reader(self.socket, self._drain)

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
            self._deliver(data, sender[:2])

    def _deliver(self, data: bytes, sender: Address) -> None:
        try:
            message = decode(data)
        except MalformedError:
            for address, reply in self.waiting.values():
                if address == sender and not reply.done():
                    reply.set_exception(MalformedError())
            return
        if message.request_id in self.waiting and message.pdu.kind == RESPONSE:
            (host, _), reply = self.waiting[message.request_id]
            if host == sender[0] and not reply.done():  # Some agents answer from another port.
                reply.set_result(message.pdu)


_transports: WeakKeyDictionary[asyncio.AbstractEventLoop, dict[int, CommunityTransport]] = WeakKeyDictionary()


def community_transport(family: socket.AddressFamily) -> CommunityTransport:
    """The running loop's transport."""
    transports = _transports.setdefault(asyncio.get_running_loop(), {})
    if family not in transports:
        transports[family] = CommunityTransport(family)
    return transports[family]
