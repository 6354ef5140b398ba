"""Serves simulated PLCs on a TCP port, one for each unit.

It uses pymodbus's framing without its server, which has no way to lose, delay or repeat a reply.
"""

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import cast

from pymodbus import ModbusException
from pymodbus.constants import ExcCodes
from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU, ExceptionResponse, ModbusPDU
from pymodbus.pdu import register_message as pdus

from throughband_adapters.modbus.registers import MAX_READ, MAX_WRITE, Table
from throughband_adapters.simulated.plc import Plc
from throughband_adapters.simulated.replies import send_reply

READ_HOLDING, READ_INPUT, WRITE_ONE, WRITE_MANY = 3, 4, 6, 16
LONGEST_FRAME = 264


class ModbusConnection(asyncio.Protocol):
    def __init__(
        self, units: Mapping[int, Plc], framing: str, latency: float, connections: set[asyncio.Transport]
    ) -> None:
        self._units = units
        self._framer = (FramerRTU if framing == "rtu" else FramerSocket)(DecodePDU(True))
        self._latency = latency
        self._connections = connections
        self._received = b""

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        if self._connections and any(plc.model.database.one_connection for plc in self._units.values()):
            self._transport.abort()
        else:
            self._connections.add(self._transport)

    def connection_lost(self, exc: Exception | None) -> None:
        self._connections.discard(self._transport)

    def data_received(self, data: bytes) -> None:
        self._received += data
        while True:
            try:
                used, request = self._framer.handleFrame(self._received, 0, 0)
            except ModbusException:
                return self._transport.close()
            self._received = self._received[used:]
            if request is None:
                break
            self._serve(request)
        if len(self._received) > LONGEST_FRAME:
            self._transport.close()

    def _serve(self, request: ModbusPDU) -> None:
        plc = self._units.get(request.dev_id)
        if plc is None:
            self._send(request, ExceptionResponse(request.function_code, ExcCodes.GATEWAY_NO_RESPONSE))
        elif plc.is_busy(writing=request.function_code in (WRITE_ONE, WRITE_MANY)):
            self._send(request, ExceptionResponse(request.function_code, ExcCodes.DEVICE_BUSY))
        elif not plc.model.faults.silent:
            send_reply(plc.model, self._latency, partial(self._send, request, _answer(plc, request)))

    def _send(self, request: ModbusPDU, reply: ModbusPDU) -> None:
        reply.dev_id, reply.transaction_id = request.dev_id, request.transaction_id
        if not self._transport.is_closing():
            self._transport.write(self._framer.buildFrame(reply))


def _answer(plc: Plc, request: ModbusPDU) -> ModbusPDU:
    function, address = request.function_code, request.address
    if function in (READ_HOLDING, READ_INPUT):
        if not 1 <= request.count <= MAX_READ:
            return ExceptionResponse(function, ExcCodes.ILLEGAL_VALUE)
        table: Table = "holding" if function == READ_HOLDING else "input"
        words = plc.read([(table, address + index) for index in range(request.count)])
        kind = pdus.ReadHoldingRegistersResponse if function == READ_HOLDING else pdus.ReadInputRegistersResponse
        return ExceptionResponse(function, words) if isinstance(words, ExcCodes) else kind(registers=words)
    if function not in (WRITE_ONE, WRITE_MANY):
        return ExceptionResponse(function, ExcCodes.ILLEGAL_FUNCTION)
    if not 1 <= len(request.registers) <= MAX_WRITE:
        return ExceptionResponse(function, ExcCodes.ILLEGAL_VALUE)
    if refusal := plc.write({("holding", place): word for place, word in enumerate(request.registers, address)}):
        return ExceptionResponse(function, refusal)
    if function == WRITE_ONE:
        return pdus.WriteSingleRegisterResponse(address=address, registers=list(request.registers))
    return pdus.WriteMultipleRegistersResponse(address=address, count=len(request.registers))
