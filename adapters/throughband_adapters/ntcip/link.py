"""One request to one controller, in any SNMP version: its turn, its timeout and the translation of its errors."""

import asyncio
import socket
from collections.abc import Awaitable, Callable
from functools import partial
from ipaddress import ip_address

from throughband_adapters.contract import Context, Endpoint
from throughband_adapters.errors import ConfigurationError, FencedError, ProtocolError, UnreachableError
from throughband_adapters.networks import require_network
from throughband_adapters.ntcip.community import Address, community_transport
from throughband_adapters.ntcip.gate import Gate, Priority, capped_gate
from throughband_adapters.ntcip.messages import SET, V1, V2C, MalformedError, Pdu
from throughband_adapters.ntcip.settings import DEFAULT_PORT, NtcipOptions, community
from throughband_adapters.ntcip.usm import SecurityError, UsmTransport, usm_credentials
from throughband_adapters.options import host_and_port


class Link:
    def __init__(self, endpoint: Endpoint, context: Context, options: NtcipOptions) -> None:
        self.priority = Priority.ROUTINE
        self.wrote = False
        """A SET has gone out and was not refused."""
        self.round_trip = (0.0, 0.0)
        """When the last request left and its reply came, by our clock. Time in the queue is not part of it."""
        self._endpoint = endpoint
        self._context = context
        self._options = options
        self._host, self._port = host_and_port(endpoint, DEFAULT_PORT)
        require_network(endpoint, self._host)
        self._address: Address | None = None
        self._answering = True
        self._usm: UsmTransport | None = None

    async def request(self, pdu: Pdu) -> Pdu:
        name, wrote_before = self._endpoint.name, self.wrote
        try:
            gate, exchange = await self._route()
            if self._context.max_requests:
                gate = capped_gate(self._context.max_requests)
            await gate.enter(self.priority if self._answering else Priority.SUSPECT)
            with gate.inside():
                if pdu.kind == SET:
                    if not self._context.may_write():
                        raise FencedError(name, "this process may no longer write to it")
                    self.wrote = True
                sent = self._context.now()
                reply = await exchange(pdu, self._options.timeout)
        except OSError as error:
            # The name is looked up again, in case the controller has moved.
            self._answering, self._address = False, None
            detail = error.strerror or f"waited {self._options.timeout:g} s"
            raise UnreachableError(
                name,
                f"no answer from {self._host}:{self._port} ({detail}). "
                "Check the link, the port, the SNMP version and the credentials",
            ) from error
        except MalformedError as error:
            raise ProtocolError(name, "its answer is not valid SNMP. Check what listens on that port") from error
        except SecurityError as error:
            raise ConfigurationError(name, f"SNMP v3 security failed ({error}). Check the user and keys") from error
        self._answering, self.round_trip = True, (sent, self._context.now())
        if reply.error:
            self.wrote = wrote_before
        elif [name for name, _ in reply.bindings] != [name for name, _ in pdu.bindings]:
            raise ProtocolError(name, "it answered about other objects than it was asked. Try a smaller batch_size")
        return reply

    def close(self) -> None:
        if self._usm:
            self._usm.give_back()
            self._usm = None

    async def _route(self) -> tuple[Gate, Callable[[Pdu, float], Awaitable[Pdu]]]:
        if self._options.snmp_version != "3":
            secret = community(self._endpoint, self._host)
            address = await self._resolve()
            shared = community_transport(socket.AF_INET6 if ":" in address[0] else socket.AF_INET)
            version = V1 if self._options.snmp_version == "1" else V2C
            return shared.gate, partial(shared.exchange, address, version, secret)
        if self._usm is None or self._usm.loop is not asyncio.get_running_loop():
            self.close()
            self._usm = UsmTransport.borrow(usm_credentials(self._endpoint))
        usm, address = self._usm, await self._resolve()
        await usm.prepare(address, self._options.timeout)
        return usm.gate, partial(usm.exchange, address)

    async def _resolve(self) -> Address:
        if self._address is None:
            try:
                self._address = str(ip_address(self._host)), self._port
            except ValueError:
                async with asyncio.timeout(self._options.timeout):
                    found = await asyncio.get_running_loop().getaddrinfo(self._host, None, type=socket.SOCK_DGRAM)
                # Field networks are IPv4, where a name has both.
                host = str(min(found, key=lambda entry: entry[0] != socket.AF_INET)[4][0])
                require_network(self._endpoint, host)
                self._address = host, self._port
        return self._address
