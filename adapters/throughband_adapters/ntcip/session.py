"""Reading and writing any number of objects: batches, optional objects, lost replies."""

from collections.abc import Awaitable, Callable, Iterable, Mapping
from contextlib import AbstractAsyncContextManager, nullcontext
from typing import TypeVar

from throughband_adapters.errors import ConfigurationError, ProtocolError, RejectedError, UnreachableError
from throughband_adapters.ntcip.link import Link
from throughband_adapters.ntcip.messages import GET, SET, Binding, ErrorStatus, Pdu, Special, Value
from throughband_adapters.ntcip.objects import OIDS, Oid, describe
from throughband_adapters.ntcip.settings import NtcipOptions

Kind = TypeVar("Kind")

MOST_ROWS = 65535


class SnmpRefusalError(RejectedError):
    """The agent answered with an error status."""

    def __init__(self, controller: str, request: Pdu, reply: Pdu) -> None:
        name, value = request.bindings[reply.error_index - 1 if 0 < reply.error_index <= len(request.bindings) else 0]
        what = f"set {describe(name)} to {value!r}" if request.kind == SET else f"read {describe(name)}"
        denied = reply.error.name in ("noSuchName", "readOnly", "noAccess", "notWritable", "authorizationError")
        advice = ". Check that the credentials have the right to" if denied else ""
        super().__init__(controller, f"it refused to {what} ({reply.error.name}){advice}")
        self.status = reply.error


class Readings:
    """What a controller answered. Each value's type is checked as it is taken."""

    def __init__(self, controller: str) -> None:
        self.values: dict[Oid, Value] = {}
        self.round_trips: dict[Oid, tuple[float, float]] = {}
        self.refusals: dict[Oid, SnmpRefusalError] = {}
        """The objects that it answered genErr for."""
        self._controller = controller

    def maybe(self, kind: type[Kind], name: str, *index: int) -> Kind | None:
        """For an object that can be done without, even where it has the wrong type."""
        value = self.values.get(OIDS[name] + index)
        return value if isinstance(value, kind) else None

    def rows(self, name: str) -> range:
        """The row numbers of an optional table, from the object that gives its size."""
        return range(1, min(self.maybe(int, name) or 0, MOST_ROWS) + 1)

    def optional(self, kind: type[Kind], name: str, *index: int) -> Kind | None:
        value = self.values.get(OIDS[name] + index, Special.ABSENT)
        if value is Special.ABSENT or value is None:
            return None
        if not isinstance(value, kind):
            raise ProtocolError(self._controller, f"{describe(OIDS[name] + index)} has the wrong type for NTCIP 1202")
        return value

    def required(self, kind: type[Kind], name: str, *index: int) -> Kind:
        value = self.optional(kind, name, *index)
        if value is None and self.values.get(OIDS[name] + index, Special.ABSENT) is None:
            raise ProtocolError(self._controller, f"{describe(OIDS[name] + index)} is NULL, and cannot be done without")
        if value is None:
            raise self.refusals.get(OIDS[name] + index) or ConfigurationError(
                self._controller,
                f"it has no {describe(OIDS[name] + index)}. "
                "Check that it is a signal controller with NTCIP 1202 coordination enabled",
            )
        return value

    def octet(self, name: str, *index: int) -> int:
        """A required integer from 0 to 255, which is the range of nearly every object."""
        value = self.required(int, name, *index)
        if not 0 <= value <= 255:
            raise ProtocolError(self._controller, f"{describe(OIDS[name] + index)} is {value}, outside 0 to 255")
        return value


Read = Callable[[Iterable[Oid]], Awaitable[Readings]]


class Session:
    def __init__(self, name: str, link: Link, options: NtcipOptions) -> None:
        self.name = name
        self.absent: set[Oid] = set()
        """What the controller has said that it lacks. In v1 each of these costs a request to find out."""
        self._link = link
        self._batch = options.batch_size
        self._retries = options.retries

    async def read(
        self, identifiers: Iterable[Oid], turn: Callable[[], AbstractAsyncContextManager[None]] = nullcontext
    ) -> Readings:
        """Each request is made inside a `turn` of its own."""
        readings = Readings(self.name)
        wanted = [identifier for identifier in identifiers if identifier not in self.absent]
        suspects = 0  # So many at the front hold one that is refused, where the agent does not say which.
        while wanted:
            count = min(len(wanted), (suspects + 1) // 2 or self._batch)
            request = Pdu(GET, [(identifier, None) for identifier in wanted[:count]])
            async with turn():
                reply, round_trip = await self._get(request), self._link.round_trip
            if not reply.error:
                readings.values.update(reply.bindings)
                readings.round_trips.update(dict.fromkeys(wanted[:count], round_trip))
                del wanted[:count]
                suspects = max(suspects - count, 0)
            elif reply.error not in (ErrorStatus.noSuchName, ErrorStatus.genErr):
                if not self._shrink(request, reply):
                    raise SnmpRefusalError(self.name, request, reply)
                suspects = 0
            elif count == 1 or 0 < reply.error_index <= count:
                refused, suspects = wanted.pop(0 if count == 1 else reply.error_index - 1), 0
                if reply.error == ErrorStatus.noSuchName:
                    self.absent.add(refused)
                else:
                    readings.refusals[refused] = SnmpRefusalError(self.name, request, reply)
            else:
                suspects = count
        self.absent.update(name for name, value in readings.values.items() if value is Special.ABSENT)
        return readings

    async def write(self, values: Mapping[Oid, int], landed: Callable[[Readings], bool] | None = None) -> None:
        """After a lost reply, `landed` judges a fresh reading. By default it looks for the values themselves."""
        pending: list[Binding] = list(values.items())
        while pending:
            request = Pdu(SET, pending[: self._batch])
            reply = await self._set(request, landed)
            if not reply.error:
                del pending[: len(request.bindings)]
            elif not self._shrink(request, reply):
                raise SnmpRefusalError(self.name, request, reply)

    async def _get(self, request: Pdu) -> Pdu:
        for _ in range(self._retries):
            try:
                return await self._link.request(request)
            except UnreachableError:
                continue
        return await self._link.request(request)

    async def _set(self, request: Pdu, landed: Callable[[Readings], bool] | None) -> Pdu:
        retries = self._retries
        while True:
            try:
                return await self._link.request(request)
            except UnreachableError:
                found = await self.read(name for name, _ in request.bindings)
                if landed(found) if landed else found.values == dict(request.bindings):
                    return request
                if not retries:
                    raise
                retries -= 1

    def _shrink(self, request: Pdu, reply: Pdu) -> bool:
        """Halve the batch after tooBig."""
        if len(request.bindings) == 1 or reply.error != ErrorStatus.tooBig:
            return False
        self._batch = len(request.bindings) // 2
        return True
