"""NTCIP 1202 v02 and v03 over SNMP."""

from throughband_adapters.ntcip.adapter import NtcipAdapter

__all__ = ["NtcipAdapter"]
