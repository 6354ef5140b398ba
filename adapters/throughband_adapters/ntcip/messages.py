"""SNMP v1 and v2c messages.

pysnmp encodes and decodes every variable binding. A city's controllers are asked for the same objects and mostly
give the same answers, so each distinct binding goes through it once and is remembered. Only the envelope is put
together here, because passing whole messages through pyasn1 costs more processor time than a city's polls can spare.
"""

from collections.abc import Sequence
from enum import Enum, IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from pyasn1.codec.ber import decoder, encoder
from pyasn1.type import univ
from pysnmp.proto.api import v2c

from throughband_adapters.ntcip.leniency import be_lenient
from throughband_adapters.ntcip.objects import Oid

be_lenient()

GET, GET_NEXT, RESPONSE, SET = 0xA0, 0xA1, 0xA2, 0xA3
V1, V2C = 0, 1
_INTEGER, _OCTETS, _IDENTIFIER, _SEQUENCE = 0x02, 0x04, 0x06, 0x30
_REMEMBERED = 16384
_LONGEST_REMEMBERED = 96


class Counter(int):
    """An integer that travels as Counter32."""


class Gauge(int):
    """An integer that travels as Gauge32 or Unsigned32."""


class Special(Enum):
    ABSENT = "absent"
    END_OF_VIEW = "end of view"
    OTHER_TYPE = "other type"


class ErrorStatus(IntEnum):
    noError = 0
    tooBig = 1
    noSuchName = 2
    badValue = 3
    readOnly = 4
    genErr = 5
    noAccess = 6
    wrongType = 7
    wrongLength = 8
    wrongEncoding = 9
    wrongValue = 10
    noCreation = 11
    inconsistentValue = 12
    resourceUnavailable = 13
    commitFailed = 14
    undoFailed = 15
    authorizationError = 16
    notWritable = 17
    inconsistentName = 18


Value = int | bytes | Oid | Special | None
Binding = tuple[Oid, Value]


class Pdu(NamedTuple):
    kind: int
    bindings: Sequence[Binding]
    error: ErrorStatus = ErrorStatus.noError
    error_index: int = 0


class Message(NamedTuple):
    version: int
    community: bytes
    request_id: int
    pdu: Pdu


class MalformedError(Exception):
    """The bytes are not an SNMP message."""


def encode(message: Message) -> bytes:
    pdu = message.pdu
    bindings = _wrap(_SEQUENCE, b"".join([_encode_binding(name, value) for name, value in pdu.bindings]))
    body = _wrap(pdu.kind, _integer(message.request_id) + _integer(pdu.error) + _integer(pdu.error_index) + bindings)
    return _wrap(_SEQUENCE, _integer(message.version) + _wrap(_OCTETS, message.community) + body)


def decode(data: bytes) -> Message:
    try:
        whole = data[: _end(data, 0)]  # Some agents pad their datagrams.
        version, community, pdu = _elements(_content(whole, _SEQUENCE))
        *header, bindings = _elements(_content(pdu, pdu[0]))
        request_id, error, index = (_number(element) for element in header)
        decoded = [
            _remembered_binding(element) if len(element) <= _LONGEST_REMEMBERED else _decode_binding(element)
            for element in _elements(_content(bindings, _SEQUENCE))
        ]
        body = Pdu(pdu[0], decoded, ErrorStatus(error), index)
        return Message(_number(version), _content(community, _OCTETS), request_id, body)
    except (ValueError, IndexError) as cause:
        raise MalformedError from cause


def to_pysnmp(value: Value) -> Any:
    if value is None:
        return v2c.null
    if isinstance(value, Special):
        return v2c.EndOfMibView("") if value is Special.END_OF_VIEW else v2c.NoSuchObject("")
    kinds = {Counter: v2c.Counter32, Gauge: v2c.Gauge32, bytes: v2c.OctetString, tuple: v2c.ObjectIdentifier}
    return kinds.get(type(value), v2c.Integer)(value)


def from_pysnmp(value: Any) -> Value:
    tags = value.tagSet
    if tags in (univ.Integer.tagSet, v2c.TimeTicks.tagSet, v2c.Counter64.tagSet):
        return int(value)
    if tags == univ.OctetString.tagSet:
        return bytes(value)
    if tags == univ.ObjectIdentifier.tagSet:
        return tuple(value)
    if tags in (v2c.Counter32.tagSet, v2c.Gauge32.tagSet):
        return Counter(value) if tags == v2c.Counter32.tagSet else Gauge(value)
    if tags in (v2c.NoSuchObject.tagSet, v2c.NoSuchInstance.tagSet):
        return Special.ABSENT
    return None if tags == univ.Null.tagSet else Special.OTHER_TYPE


@lru_cache(maxsize=_REMEMBERED, typed=True)
def _encode_binding(name: Oid, value: Value) -> bytes:
    if value == ():  # Only the simulator sends an empty identifier, which pyasn1 will not encode.
        return _wrap(_SEQUENCE, bytes(encoder.encode(to_pysnmp(name))) + _wrap(_IDENTIFIER, b""))
    return bytes(encoder.encode(v2c.apiVarBind.set_oid_value(v2c.VarBind(), (name, to_pysnmp(value)))))


def _decode_binding(element: bytes) -> Binding:
    try:
        name, value = v2c.apiVarBind.get_oid_value(decoder.decode(element, asn1Spec=v2c.VarBind())[0])
        return tuple(name), from_pysnmp(value)
    except Exception as cause:
        # On bad bytes pyasn1 raises built-in errors as well as its own.
        raise MalformedError from cause


_remembered_binding = lru_cache(maxsize=_REMEMBERED)(_decode_binding)


def _wrap(tag: int, content: bytes) -> bytes:
    size = len(content)
    if size < 0x80:
        return bytes((tag, size)) + content
    return bytes((tag, 0x81, size) if size < 0x100 else (tag, 0x82, size >> 8, size & 0xFF)) + content


def _integer(value: int) -> bytes:
    return _wrap(_INTEGER, value.to_bytes(value.bit_length() // 8 + 1, signed=True))


def _number(element: bytes) -> int:
    return int.from_bytes(_content(element, _INTEGER), signed=True)


def _content(element: bytes, tag: int) -> bytes:
    if element[0] != tag:
        raise MalformedError
    return element[2 if element[1] < 0x80 else 2 + (element[1] & 0x7F) :]


def _elements(data: bytes) -> list[bytes]:
    """Cut a run of BER elements apart. Each keeps its tag and length."""
    elements = []
    start = 0
    while start < len(data):
        end = _end(data, start)
        elements.append(data[start:end])
        start = end
    return elements


def _end(data: bytes, start: int) -> int:
    size, end = data[start + 1], start + 2
    if size >= 0x80:
        end += size & 0x7F
        size = int.from_bytes(data[start + 2 : end])
    if end + size > len(data):
        raise MalformedError
    return end + size
