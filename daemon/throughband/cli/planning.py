"""Commands that work on a file, with no database."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from throughband.cli import options as o
from throughband.cli.context import JsonOption, emit, progress_bar, settings_of, table, warn, write_file
from throughband.cli.outputs import show_timing, write_copy, write_report, write_sheet
from throughband.cli.sources import load_area
from throughband.errors import InputError
from throughband.formats.source import naming

if TYPE_CHECKING:
    from throughband.corridor.network import Network
    from throughband.planning.timing import AnyTiming, NetworkTiming


def plan(
    ctx: typer.Context,
    files: o.Files,
    start: o.Start = None,
    end: o.End = None,
    street: o.Streets = None,
    network: o.Network = None,
    units: o.Units = None,
    speed: o.Speed = None,
    drive_on: o.DriveOn = None,
    plan: o.Plan = None,
    method: o.Method = None,
    cycle: o.Cycle = None,
    ratio: o.Ratio = None,
    sequences: o.Sequences = None,
    min_band: o.MinBand = None,
    keep_locked: o.KeepLocked = None,
    splits: o.Splits = None,
    counts: o.Counts = None,
    peak_hours: o.PeakHours = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show how the result was reached.")] = False,
    scan: Annotated[bool, typer.Option("--scan", help="Tabulate the band against the cycle.")] = False,
    scan_plot: Annotated[Path | None, typer.Option(metavar="OUT.svg", help="Plot the band against the cycle.")] = None,
    diagram: o.Diagram = None,
    sheet: o.Sheet = None,
    report: o.Report = None,
    write_utdf: Annotated[
        Path | None, typer.Option(metavar="OUT.csv", help="Write a copy of the UTDF file with the new timing.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Compute a timing: cycle, splits and offsets."""
    from throughband.cli import report as text
    from throughband.corridor.network import Network
    from throughband.formats.load import file_kind, read_file
    from throughband.planning import planner
    from throughband.planning.timing import rounded

    cycles, file = o.read_cycle(cycle), files[0]
    o.require_svg(diagram, scan_plot)
    o.require_html(report)
    if write_utdf and file_kind(read_file(file), file.name) != "utdf":
        raise InputError(f"{file}: --write-utdf needs a UTDF file to copy.")
    source: dict[str, Any] = {"units": units, "speed": speed, "cycle": cycles, "drive_on": drive_on}
    corridor = load_area(files, network, street, start, end, **source, counted=bool(counts))
    corridor = o.counted(corridor, plan, counts, peak_hours)
    choices: dict[str, Any] = {"cycle": cycles, "ratio": ratio, "sequences": sequences, "keep_locked": keep_locked}
    aims: dict[str, Any] = {"method": method, "min_band": min_band, "splits": splits}
    if isinstance(corridor, Network):
        if explain or scan or scan_plot:
            raise InputError("--explain, --scan and --scan-plot are for one corridor. Leave them out.")
        with naming(str(file)):
            whole = planned_network(corridor, plan, **aims, **choices, **_thin_band(ctx))
        file = next((each for each in files if each.stem == whole.plan), file)
        write_copy(write_utdf, file, corridor, whole, *files, counts=counts)
        show_timing(corridor, whole, diagram, sheet, report, as_json, *files, counts)
        return
    with naming(str(file)), progress_bar("Planning") as progress:
        timing = planner.compute_plan(corridor, plan, **aims, **choices, **_thin_band(ctx), progress=progress)
    timing = planner.with_prediction(corridor, timing, planner.filed_timing(corridor, plan))
    asked = planner.plan_with(corridor, plan, **aims, **choices)
    like = timing if asked.chooses_splits else None
    rotation = (
        planner.explain_rotation(
            corridor, plan, cycle=int(timing.cycle) if like else cycles, keep_locked=keep_locked, like=like
        )
        if explain and timing.method == "rotation"
        else None
    )
    # The other methods have no steps to check by hand. The curve over the cycles is what explains their choice.
    scan = scan or (explain and not rotation)
    ideals = planner.scan_cycles(corridor, plan, **choices, like=like) if scan or scan_plot else []

    if diagram or scan_plot:
        from throughband import diagrams as draw

        if diagram:
            write_file(diagram, draw.time_space(corridor, timing, rotation=rotation), file)
        if scan_plot:
            write_file(scan_plot, draw.scan_plot(corridor, ideals, int(timing.cycle)), file)
    write_copy(write_utdf, file, corridor, timing, file, counts=counts)
    write_sheet(sheet, corridor, timing, file, counts)
    write_report(report, corridor, timing, file, counts, asked=asked)
    warn(timing.warnings)
    if as_json:
        more = {key: value for key, value in (("scan", ideals), ("explanation", rotation)) if value}
        emit(timing.to_dict() | rounded(more, 3))
        return
    if rotation:
        text.print_rotation(corridor, rotation)
    if scan:
        text.print_scan(ideals, timing.cycle)
    text.print_timing(corridor, timing)


def evaluate(
    files: o.Files,
    start: o.Start = None,
    end: o.End = None,
    street: o.Streets = None,
    network: o.Network = None,
    units: o.Units = None,
    speed: o.Speed = None,
    drive_on: o.DriveOn = None,
    plan: o.Plan = None,
    cycle: Annotated[str | None, typer.Option(metavar="SECONDS", help="For a table without a cycle.")] = None,
    counts: o.Counts = None,
    peak_hours: o.PeakHours = None,
    diagram: o.Diagram = None,
    sheet: o.Sheet = None,
    report: o.Report = None,
    as_json: JsonOption = False,
) -> None:
    """Measure the timing as it is filed."""
    from throughband.corridor.network import Network
    from throughband.planning import planner

    cycles = o.read_cycle(cycle)
    o.require_svg(diagram)
    o.require_html(report)
    corridor = load_area(files, network, street, start, end, units=units, speed=speed, cycle=cycles, drive_on=drive_on)
    corridor = o.counted(corridor, plan, counts, peak_hours)
    timing: AnyTiming
    with naming(str(files[0])):
        if isinstance(corridor, Network):
            from throughband.planning.network.planner import evaluate_network, with_network_prediction

            timing = with_network_prediction(corridor, evaluate_network(corridor, plan))
        else:
            timing = planner.with_prediction(corridor, planner.evaluate_plan(corridor, plan), None)
        if cycles not in (None, (timing.cycle, timing.cycle)):
            raise InputError(f"it is filed with a cycle of {timing.cycle:g} s. Use `plan` to try another.")
    show_timing(corridor, timing, diagram, sheet, report, as_json, *files, counts)


def planned_network(network: "Network", plan: str | None, *, min_band: float | None, **choices: Any) -> "NetworkTiming":
    from throughband.planning.network.planner import compute_network, with_network_prediction

    if min_band is not None:
        raise InputError("--min-band is for one corridor. Leave it out.")
    with progress_bar("Planning", in_logs=True) as progress:
        return with_network_prediction(network, compute_network(network, plan, **choices, progress=progress))


def streets(
    file: Annotated[Path, typer.Argument(help="A Synchro UTDF file.", show_default=False)],
    units: o.Units = None,
    as_json: JsonOption = False,
) -> None:
    """List the corridors in a UTDF file, and mark any that cannot be planned as it is."""
    from throughband.formats.load import read_file, require_utdf
    from throughband.formats.utdf import list_streets

    data = read_file(file)
    require_utdf(data, str(file), "Use `plan` on it.")
    found = [
        {"street": s.street, "from": s.start, "to": s.end, "signals": s.signals, "problem": s.problem}
        for s in list_streets(data, str(file), units)
    ]
    if as_json:
        emit([{key: value for key, value in row.items() if value is not None} for row in found])
        return
    headers = ["Street", ">From", ">To", ">Signals"] + ["Why it cannot be planned"] * any(s["problem"] for s in found)
    table(headers, (list(row.values())[: len(headers)] for row in found))


def _thin_band(ctx: typer.Context) -> dict[str, Any]:
    """The settings are slow to load, so they are read only where they might say something."""
    given = ctx.find_root().obj or any(name.upper() == "THROUGHBAND_THIN_BAND" for name in os.environ)
    return {"thin_band": settings_of(ctx).thin_band} if given else {}
