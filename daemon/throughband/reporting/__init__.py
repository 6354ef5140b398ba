"""The retiming report: one self-contained page for a file, a meeting or a printer."""

from throughband.reporting.page import retiming_report

__all__ = ["retiming_report"]
