"""The retiming report: one self-contained page for a file, a meeting or a printer."""

from throughband.reporting.network_page import network_report
from throughband.reporting.page import retiming_report

__all__ = ["network_report", "retiming_report"]
