"""The files that a command may write about a timing."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from throughband.cli.context import write_file

if TYPE_CHECKING:
    from throughband.corridor.model import Corridor
    from throughband.planning.timing import Timing


def write_sheet(path: Path | None, corridor: "Corridor", timing: "Timing", *sources: Path | None) -> None:
    if path:
        from throughband.formats.sheets import timing_sheet

        write_file(path, timing_sheet(corridor, timing), *sources)


def write_report(path: Path | None, corridor: "Corridor", timing: "Timing", *sources: Path | None, **more: Any) -> None:
    """The timing stands beside the filed one, unless that is what it is."""
    if path:
        from throughband.planning.planner import filed_timing
        from throughband.reporting import retiming_report

        filed = None if timing.method == "filed" else filed_timing(corridor, timing.plan)
        write_file(path, retiming_report(corridor, timing, filed, **more), *sources)
