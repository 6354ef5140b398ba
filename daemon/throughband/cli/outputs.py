"""The files that a command may write about a timing."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from throughband.cli.context import emit, warn, write_file

if TYPE_CHECKING:
    from throughband.corridor.network import Area
    from throughband.planning.timing import AnyTiming


def show_timing(
    area: "Area",
    timing: "AnyTiming",
    diagram: Path | None,
    sheet: Path | None,
    report: Path | None,
    as_json: bool,
    *sources: Path | None,
) -> None:
    from throughband.cli.network_report import print_any

    if diagram:
        from throughband.diagrams import draw

        write_file(diagram, draw(area, timing), *sources)
    write_sheet(sheet, area, timing, *sources)
    write_report(report, area, timing, *sources)
    warn(timing.warnings)
    if as_json:
        emit(timing.to_dict())
    else:
        print_any(area, timing)


def write_sheet(path: Path | None, area: "Area", timing: "AnyTiming", *sources: Path | None) -> None:
    if path:
        from throughband.formats.sheets import timing_sheet

        write_file(path, timing_sheet(area, timing), *sources)


def write_copy(
    path: Path | None, original: Path, area: "Area", timing: "AnyTiming", *sources: Path, counts: Path | None
) -> None:
    """Of a UTDF file, with the timing in it."""
    if path:
        from throughband.formats.load import read_file
        from throughband.formats.utdf import write_timing

        copy = write_timing(read_file(original), original.name, area, timing, volumes=bool(counts))
        write_file(path, copy, *sources, counts)


def write_report(path: Path | None, area: "Area", timing: "AnyTiming", *sources: Path | None, **more: Any) -> None:
    """The timing stands beside the filed one, unless that is what it is."""
    if not path:
        return
    from throughband.corridor.model import Corridor
    from throughband.corridor.network import Network
    from throughband.planning.network.planner import filed_network
    from throughband.planning.planner import filed_timing
    from throughband.planning.timing import NetworkTiming, Timing
    from throughband.reporting import network_report, retiming_report

    computed = timing.method != "filed"
    if isinstance(area, Network) and isinstance(timing, NetworkTiming):
        page = network_report(area, timing, filed_network(area, timing.plan) if computed else None, **more)
    else:
        assert isinstance(area, Corridor) and isinstance(timing, Timing)
        page = retiming_report(area, timing, filed_timing(area, timing.plan) if computed else None, **more)
    write_file(path, page, *sources)
