"""Makes pyasn1 take the slightly wrong encodings that controllers send, as net-snmp does.

pysnmp's v3 engine has no way to be given a decoder, so this changes pyasn1's own tables, for the whole process. Only
input that it would have refused is read differently.
"""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

from pyasn1.codec.ber import decoder
from pyasn1.type import univ
from pyasn1.type.error import ValueConstraintError

_WORD = 1 << 32


class _Integer(decoder.IntegerPayloadDecoder):  # type: ignore[misc]
    """An unsigned value that lacks its leading zero, or a signed one that uses all 32 bits, as a date mask does."""

    def _createComponent(self, spec: Any, tags: Any, value: int, **options: Any) -> Any:
        try:
            return super()._createComponent(spec, tags, value, **options)
        except ValueConstraintError:
            return super()._createComponent(spec, tags, value + _WORD if value < 0 else value - _WORD, **options)


class _Identifier(decoder.ObjectIdentifierPayloadDecoder):  # type: ignore[misc]
    """One that is empty, or whose arcs are padded with leading zeros."""

    def valueDecoder(self, stream: Any, spec: Any, tags: Any, length: int, *more: Any, **options: Any) -> Iterator[Any]:
        octets = bytearray()
        for octet in stream.read(length):
            if octet != 0x80 or (octets and octets[-1] & 0x80):
                octets.append(octet)
        if length:
            yield from super().valueDecoder(BytesIO(octets), spec, tags, len(octets), *more, **options)
        else:
            yield self._createComponent(spec, tags, (), **options)


def be_lenient() -> None:
    for kind, lenient in ((univ.Integer, _Integer()), (univ.ObjectIdentifier, _Identifier())):
        decoder.TAG_MAP[kind.tagSet] = decoder.TYPE_MAP[kind.typeId] = lenient
