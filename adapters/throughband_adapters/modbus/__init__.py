"""Modbus TCP and RTU over TCP, through a register map."""

from throughband_adapters.modbus.adapter import ModbusAdapter

__all__ = ["ModbusAdapter"]
