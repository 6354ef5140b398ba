"""The controller model as an NTCIP agent: GET, GETNEXT, SET and database transactions, in any SNMP version."""

from throughband_adapters.ntcip.messages import (
    GET,
    GET_NEXT,
    RESPONSE,
    SET,
    Binding,
    Counter,
    ErrorStatus,
    Pdu,
    Special,
    Value,
)
from throughband_adapters.ntcip.objects import Database, Verified, describe, identify
from throughband_adapters.simulated.mib import TARGETS, Mib
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.writes import TIMING_TARGETS, Write

_RANGES = {"sequence": range(1, 256), "split_mode": range(1, 9), "coordinated": range(2), "clock": range(1 << 32)}
_V1_ERRORS = {
    ErrorStatus.notWritable: ErrorStatus.noSuchName,
    ErrorStatus.wrongType: ErrorStatus.badValue,
    ErrorStatus.wrongValue: ErrorStatus.badValue,
}
_MOVES = {
    Database.NORMAL: (Database.TRANSACTION,),
    Database.TRANSACTION: (Database.NORMAL, Database.VERIFY),
    Database.VERIFY: (),
    Database.DONE: (Database.NORMAL, Database.TRANSACTION),
}


class Agent:
    def __init__(self, model: ControllerModel, *, v03: bool) -> None:
        self.model = model
        self._v03 = v03
        self._own_state = Database.NORMAL
        self._verdict = Verified.NOT_DONE
        self._buffer: list[Write] = []

    def answer(self, request: Pdu, manager: str, *, v1: bool = False) -> Pdu:
        self.model.run_backup_timer()
        reply = self._set(request, manager) if request.kind == SET else self._get(request)
        if self.model.database.sloppy and request.kind == GET:
            reply = _sloppily(reply)
        if not v1:
            return reply
        if not reply.error:
            for index, (_, value) in enumerate(reply.bindings, 1):
                if isinstance(value, Special):
                    return Pdu(RESPONSE, request.bindings, ErrorStatus.noSuchName, index)
        return reply._replace(error=_V1_ERRORS.get(reply.error, reply.error))

    @property
    def _state(self) -> Database:
        if self.model.faults.foreign_transaction:
            return Database.TRANSACTION
        # A reboot clears the owner.
        return Database.NORMAL if self.model.transaction_owner is None else self._own_state

    def _mib(self) -> Mib:
        failed = self._verdict == Verified.WITH_ERROR
        transaction: dict[str, Value] = {
            "dbCreateTransaction": self._state.value,
            "dbVerifyStatus": self._verdict.value,
            "dbVerifyError": b"PATTERN DATA FAULT" if failed else b"NO VERIFICATION ERROR",
        }
        return Mib(self.model, v03=self._v03, transaction=transaction)

    def _get(self, request: Pdu) -> Pdu:
        mib = self._mib()
        values = [mib.next(name) if request.kind == GET_NEXT else (name, mib.get(name)) for name, _ in request.bindings]
        # The check lasts until the next request, so that a manager has to wait for it.
        if self._state == Database.VERIFY:
            refused = self.model.hit_by(self.model.faults.refuse, self._buffer)
            self._own_state, self._verdict = Database.DONE, Verified.WITH_ERROR if refused else Verified.WITHOUT_ERROR
        return Pdu(RESPONSE, values)

    def _set(self, request: Pdu, manager: str) -> Pdu:
        mib = self._mib()
        writes = [_as_write(binding) for binding in request.bindings]
        self.model.log(writes)
        for index, ((name, value), write) in enumerate(zip(request.bindings, writes, strict=True), 1):
            if write.target not in TARGETS.values() or mib.get(name) is Special.ABSENT:
                return Pdu(RESPONSE, request.bindings, ErrorStatus.notWritable, index)
            if type(value) is not (Counter if write.target == "clock" else int):
                return Pdu(RESPONSE, request.bindings, ErrorStatus.wrongType, index)
            if write.value not in _RANGES.get(write.target, range(256)):
                return Pdu(RESPONSE, request.bindings, ErrorStatus.wrongValue, index)
        error = self._take(writes, manager)
        return Pdu(RESPONSE, request.bindings, error, int(error == ErrorStatus.wrongValue))

    def _take(self, writes: list[Write], manager: str) -> ErrorStatus:
        model, state = self.model, self._state
        moves = [write.value for write in writes if write.target == "transaction"]
        timing = [write for write in writes if write.target in TIMING_TARGETS]
        foreign = state != Database.NORMAL and (model.faults.foreign_transaction or model.transaction_owner != manager)
        if moves and (len(moves) > 1 or moves[0] not in _MOVES[state]):
            return ErrorStatus.wrongValue
        if foreign and (moves or timing):
            return ErrorStatus.genErr
        if timing and state == Database.TRANSACTION:
            self._buffer += timing
            writes = [write for write in writes if write.target not in TIMING_TARGETS]
        elif timing and (state != Database.NORMAL or model.database.needs_transaction):
            return ErrorStatus.genErr
        if not model.take(writes):
            return ErrorStatus.wrongValue
        if moves:
            self._move(Database(moves[0]), manager)
        return ErrorStatus.noError

    def _move(self, state: Database, manager: str) -> None:
        if self._state == Database.NORMAL:
            self._buffer = []
        if state == Database.NORMAL and self._verdict == Verified.WITHOUT_ERROR:
            self.model.take(self._buffer)
        self._own_state, self._verdict = state, Verified.NOT_DONE
        self.model.transaction_owner = None if state == Database.NORMAL else manager


def _sloppily(reply: Pdu) -> Pdu:
    """It cannot say who made it, and gives NULL for what it lacks."""
    for index, (name, _) in enumerate(reply.bindings, 1):
        if describe(name).startswith("module"):
            return Pdu(RESPONSE, [(name, None) for name, _ in reply.bindings], ErrorStatus.genErr, index)
    return Pdu(RESPONSE, [(name, None if value is Special.ABSENT else value) for name, value in reply.bindings])


def _as_write(binding: Binding) -> Write:
    identifier, value = binding
    name, index = identify(identifier) or ("", ())
    number = int(value) if isinstance(value, int) else 0
    return Write(TARGETS[name], index, number) if name in TARGETS else Write(describe(identifier), (), number)
