"""A device that answers nonsense gives a typed error."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyasn1.codec.ber import decoder, encoder
from pysnmp.proto.api import v2c

from tests.adapters.rigs import endpoint_for
from throughband_adapters.contract import FREE, Context
from throughband_adapters.errors import (
    BusyError,
    ConfigurationError,
    ProtocolError,
    RejectedError,
    UnreachableError,
)
from throughband_adapters.ntcip import messages
from throughband_adapters.ntcip.messages import RESPONSE, Counter, ErrorStatus, Gauge, Message, Pdu
from throughband_adapters.ntcip.objects import oid
from throughband_adapters.registry import open_adapter


@asynccontextmanager
async def answering(kind, answer):
    """An adapter whose controller gives `answer(request)` to everything."""

    class Device(asyncio.Protocol, asyncio.DatagramProtocol):
        def connection_made(self, transport):
            self.transport = transport

        def datagram_received(self, data, address):
            self.transport.sendto(answer(data), address)

        def data_received(self, data):
            self.transport.write(answer(data))

    loop, endpoint = asyncio.get_running_loop(), endpoint_for(kind, timeout=0.3, retries=0)
    if kind.startswith("modbus"):
        server = await loop.create_server(Device, "127.0.0.1", 0)
        port = server.sockets[0].getsockname()[1]
    else:
        server, _ = await loop.create_datagram_endpoint(Device, local_addr=("127.0.0.1", 0))
        port = server.get_extra_info("sockname")[1]
    adapter = open_adapter(replace(endpoint, url=endpoint.url.replace(":0", f":{port}")), Context())
    try:
        yield adapter
    finally:
        await adapter.close()
        server.close()


def snmp_reply(request, value=2, keep=slice(None), error=ErrorStatus.noError, **envelope):
    message = messages.decode(request)
    bindings = [(name, value) for name, _ in message.pdu.bindings][keep]
    return messages.encode(message._replace(pdu=Pdu(RESPONSE, bindings, error), **envelope))


SNMP_ANSWERS = {
    "garbage": (lambda request: b"\xde\xad\xbe\xef" * 9, ProtocolError),
    "truncated": (lambda request: snmp_reply(request)[:-7], ProtocolError),
    "text for a number": (lambda request: snmp_reply(request, b"two"), ProtocolError),
    "null": (lambda request: snmp_reply(request, None), ProtocolError),
    "out of range": (lambda request: snmp_reply(request, -70000), ProtocolError),
    "too few": (lambda request: snmp_reply(request, keep=slice(1, None)), ProtocolError),
    "out of order": (lambda request: snmp_reply(request, keep=slice(None, None, -1)), ProtocolError),
    "another request's": (lambda request: snmp_reply(request, request_id=-1), UnreachableError),
    "echo": (lambda request: request, UnreachableError),
    "always too big": (lambda request: snmp_reply(request, error=ErrorStatus.tooBig), RejectedError),
    "not a signal controller": (lambda request: snmp_reply(request, error=ErrorStatus.noSuchName), ConfigurationError),
}


@pytest.mark.parametrize("case", SNMP_ANSWERS)
async def test_a_bad_snmp_answer_is_a_typed_error(case):
    answer, error = SNMP_ANSWERS[case]
    async with answering("ntcip-v1", answer) as adapter:
        for read in (adapter.status, adapter.survey):
            with pytest.raises(error, match="Main & 5th"):
                await read()


@pytest.mark.parametrize("case", ["garbage", "echo"])
async def test_a_bad_snmp_v3_answer_is_a_typed_error(case):
    async with answering("ntcip-v3", SNMP_ANSWERS[case][0]) as adapter:
        with pytest.raises((UnreachableError, ProtocolError, ConfigurationError), match="Main & 5th"):
            await adapter.status()


def modbus_reply(request, body):
    return request[:4] + (len(body) + 1).to_bytes(2) + request[6:7] + body


MODBUS_ANSWERS = {
    "garbage": (lambda request: b"\xde\xad\xbe\xef" * 9, ProtocolError),
    "truncated": (lambda request: modbus_reply(request, b"\x03\x0c" + bytes(12))[:-5], ProtocolError),
    "byte count too high": (lambda request: modbus_reply(request, b"\x03\x0c\x00\x01"), ProtocolError),
    "one register": (lambda request: modbus_reply(request, b"\x03\x02\x00\x01"), ProtocolError),
    "coils": (lambda request: modbus_reply(request, b"\x01\x01\x01"), ProtocolError),
    "unknown mode": (lambda request: modbus_reply(request, b"\x03\x0c" + b"\x00\x63" * 6), ProtocolError),
    "no such address": (lambda request: modbus_reply(request, b"\x83\x02"), ConfigurationError),
    "device failure": (lambda request: modbus_reply(request, b"\x83\x04"), RejectedError),
    "busy": (lambda request: modbus_reply(request, b"\x83\x06"), BusyError),
}


@pytest.mark.parametrize("case", MODBUS_ANSWERS)
async def test_a_bad_modbus_answer_is_a_typed_error(case):
    answer, error = MODBUS_ANSWERS[case]
    async with answering("modbus", answer) as adapter:
        with pytest.raises(error, match="Main & 5th"):
            await adapter.status()


async def test_an_rtu_answer_with_a_bad_checksum_is_a_typed_error():
    async with answering("modbus-rtu", lambda request: b"\x01\x03\x0c" + b"\x00\x01" * 6 + b"\x00\x00") as adapter:
        with pytest.raises(ProtocolError, match="not valid Modbus"):
            await adapter.status()


async def test_a_modbus_write_must_be_echoed():
    replies = {3: b"\x03\x02\x00\x00", 16: b"\x10\x00\x09\x00\x02"}
    async with answering("modbus", lambda request: modbus_reply(request, replies[request[7]])) as adapter:
        with pytest.raises(ProtocolError, match="wrong address or length") as raised:
            await adapter.activate(FREE)
        assert raised.value.may_have_landed


oids = st.lists(st.integers(0, 70000), max_size=14).map(lambda tail: (1, 3, *tail))
unsigned = st.integers(0, 2**32 - 1)
values = st.one_of(
    st.none(),
    st.integers(-(2**31), 2**31 - 1),
    unsigned.map(Counter),
    unsigned.map(Gauge),
    st.binary(max_size=300),
    oids,
)
any_message = st.builds(
    Message,
    st.just(1),
    st.binary(max_size=200),
    st.integers(0, 2**31 - 1),
    st.builds(
        Pdu,
        st.just(RESPONSE),
        st.lists(st.tuples(oids, values), max_size=5),
        st.sampled_from(ErrorStatus),
        st.integers(0, 5),
    ),
)


@given(any_message)
def test_pysnmp_reads_our_envelope_and_we_read_its(message):
    whole, rest = decoder.decode(messages.encode(message), asn1Spec=v2c.Message())
    assert (rest, v2c.apiPDU.get_request_id(v2c.apiMessage.get_pdu(whole))) == (b"", message.request_id)
    decoded = messages.decode(encoder.encode(whole))
    assert decoded == message
    assert [type(value) for _, value in decoded.pdu.bindings] == [type(value) for _, value in message.pdu.bindings]


@given(any_message, st.integers(0), st.integers(1, 255))
def test_a_damaged_message_is_malformed_or_a_message_and_a_cut_one_is_malformed(message, place, flip):
    data = bytearray(messages.encode(message))
    place %= len(data)
    with pytest.raises(messages.MalformedError):
        messages.decode(bytes(data[:place]))
    data[place] ^= flip
    try:
        outcome = messages.decode(bytes(data))
    except messages.MalformedError as error:
        outcome = error
    assert isinstance(outcome, Message | messages.MalformedError)


@pytest.mark.parametrize("index", [0, 99])
async def test_an_optional_object_is_found_and_done_without_where_gen_err_does_not_say_which(index):
    def answer(request):
        message = messages.decode(request)
        if oid("unitAlarmStatus2") in dict(message.pdu.bindings):
            return messages.encode(message._replace(pdu=Pdu(RESPONSE, message.pdu.bindings, ErrorStatus.genErr, index)))
        return snmp_reply(request)

    async with answering("ntcip-v1", answer) as adapter:
        status = await adapter.status()
        assert (status.command, status.alarms[0], "low battery" in status.alarms) == (2, "coordination fault", False)
