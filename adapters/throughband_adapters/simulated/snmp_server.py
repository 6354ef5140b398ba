"""Serves one agent on a UDP port, in SNMP v1, v2c or v3."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any, cast

from pyasn1.error import PyAsn1Error
from pysnmp.carrier.asyncio.dgram import udp
from pysnmp.entity import config, engine
from pysnmp.entity.rfc3413 import cmdrsp, context
from pysnmp.error import PySnmpError
from pysnmp.proto.api import v2c

from throughband_adapters.contract import Credentials
from throughband_adapters.ntcip import messages
from throughband_adapters.ntcip.messages import GET, GET_NEXT, RESPONSE, SET, V1, ErrorStatus, Pdu
from throughband_adapters.ntcip.usm import user_keys
from throughband_adapters.simulated.agent import Agent
from throughband_adapters.simulated.replies import send_reply

_KINDS = {v2c.GetRequestPDU.tagSet: GET, v2c.GetNextRequestPDU.tagSet: GET_NEXT, v2c.SetRequestPDU.tagSet: SET}
_AUTH_PRIV = 3


class CommunityResponder:
    def __init__(self, agent: Agent, version: int, community: bytes) -> None:
        self._agent = agent
        self._version = version
        self._community = community

    def respond(self, data: bytes) -> bytes | None:
        try:
            request = messages.decode(data)
        except messages.MalformedError:
            return None
        if (request.version, request.community) != (self._version, self._community):
            return None
        if request.pdu.kind not in _KINDS.values():
            return None
        limit = self._agent.model.faults.max_packet or 65507
        if len(data) <= limit:
            answer = self._agent.answer(request.pdu, "community", v1=self._version == V1)
            if len(reply := messages.encode(request._replace(pdu=answer))) <= limit:
                return reply
        return messages.encode(request._replace(pdu=Pdu(RESPONSE, (), ErrorStatus.tooBig)))


class _Outbox(udp.UdpTransport):  # type: ignore[misc]
    """Takes what pysnmp's engine sends, so that faults can act on it."""

    message: bytes | None = None

    def send_message(self, message: bytes, _address: object) -> None:
        self.message = message


class UsmResponder(cmdrsp.CommandResponderBase):  # type: ignore[misc]
    SUPPORTED_PDU_TYPES = tuple(_KINDS)

    def __init__(self, agent: Agent, credentials: Credentials, engine_id: bytes) -> None:
        self._agent = agent
        self._engine = engine.SnmpEngine()
        self._outbox = _Outbox()
        self._size = 0
        # Passing the ID to the constructor would make pysnmp keep a boot count for it in the temporary folder.
        (own_id,) = self._engine.get_mib_builder().import_symbols("__SNMP-FRAMEWORK-MIB", "snmpEngineID")
        self._engine.snmpEngineID = own_id.syntax = own_id.syntax.clone(engine_id)
        config.add_transport(self._engine, udp.DOMAIN_NAME, self._outbox)
        config.add_v3_user(self._engine, credentials.user, **user_keys(credentials))
        super().__init__(self._engine, context.SnmpContext(self._engine))

    def respond(self, data: bytes) -> bytes | None:
        self._outbox.message, self._size = None, len(data)
        try:
            self._engine.message_dispatcher.receive_message(self._engine, udp.DOMAIN_NAME, ("127.0.0.1", 0), data)
        except (PySnmpError, PyAsn1Error):
            return None
        return self._outbox.message

    def handle_management_operation(self, snmp_engine: Any, state: Any, _context: Any, pdu: Any) -> None:
        bindings = [(tuple(name), messages.from_pysnmp(value)) for name, value in v2c.apiPDU.get_varbinds(pdu)]
        security = snmp_engine.observer.get_execution_context("rfc3412.receiveMessage:request")
        if security["securityLevel"] != _AUTH_PRIV:
            reply = Pdu(RESPONSE, bindings, ErrorStatus.authorizationError)
        elif self._size > (self._agent.model.faults.max_packet or self._size):
            reply = Pdu(RESPONSE, (), ErrorStatus.tooBig)
        else:
            reply = self._agent.answer(Pdu(_KINDS[pdu.tagSet], bindings), "user")
        values = [(name, messages.to_pysnmp(None if value == () else value)) for name, value in reply.bindings]
        self.send_varbinds(snmp_engine, state, reply.error.value, reply.error_index, values)

    def close(self) -> None:
        self._engine.close_dispatcher()


class SnmpServer(asyncio.DatagramProtocol):
    def __init__(self, agent: Agent, respond: Callable[[bytes], bytes | None], latency: float) -> None:
        self._model = agent.model
        self._respond = respond
        self._latency = latency

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.DatagramTransport, transport)

    def datagram_received(self, data: bytes, addr: tuple[str | Any, int]) -> None:
        if not self._model.faults.silent and (reply := self._respond(data)):
            send_reply(self._model, self._latency, partial(self._send, reply, addr))

    def _send(self, reply: bytes, address: tuple[str, int]) -> None:
        if not self._transport.is_closing():
            self._transport.sendto(reply, address)
