"""The command that measures event logs, with no database."""

import json
import sys
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from throughband.cli import options as o
from throughband.cli.context import JsonOption, progress_bar, say, table, warn, write_file
from throughband.corridor import notes
from throughband.errors import InputError

if TYPE_CHECKING:
    from throughband.formats.events.detectors import DetectorFile
    from throughband.formats.events.logs import Logs
    from throughband.performance.day import Cycles
    from throughband.performance.quarters import Quarter, Totals

MOST_PANELS = 24
LOG_HELP = "Event logs in CSV, gzipped or not, or in Parquet. A folder stands for all its logs."
LogFiles = Annotated[list[Path], typer.Argument(metavar="LOG...", help=LOG_HELP, show_default=False)]
Detectors = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A table with DeviceId, Phase, Parameter and Function.")
]
DetectorUnits = Annotated[
    str | None, typer.Option("--units", metavar="metric|us", help="Of the detector file, where it does not say.")
]
_HEADS = (">Volume", ">Arrivals", ">On green", ">Platoon ratio", ">Wait (s)", ">Split failures")
_ENDS = (">Gap-outs", ">Max-outs", ">Force-offs", ">Mean green (s)")


def measure(
    files: LogFiles,
    detectors: Detectors = None,
    signal: Annotated[
        str | None, typer.Option(metavar="ID", help="Only this signal. It also names a log that has no id.")
    ] = None,
    quarters: Annotated[bool, typer.Option("--quarters", help="Print each quarter hour too.")] = False,
    diagram: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the coordination diagram, in SVG.")] = None,
    day: Annotated[str | None, typer.Option(metavar="DATE", help="The day to draw. By default, the first.")] = None,
    units: DetectorUnits = None,
    speed: Annotated[float | None, typer.Option(help="From an advance detector to its stop line.")] = None,
    timezone: Annotated[str | None, typer.Option(metavar="ZONE", help="Says when the clocks go back.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Measure volumes, progression, split failures and greens from controllers' event logs."""
    from throughband.formats.events.logs import Logs, log_files

    o.require_svg(diagram)
    drawn_day, zone, paths = o.read_date(day, "--day"), o.read_zone(timezone), log_files(files, detectors)
    if day and not diagram:
        raise InputError("--day says which day to draw. Give --diagram too.")
    listed = load_detectors(detectors, units) if detectors else None
    with Logs(zone, None if signal is None else [signal]) as logs:
        with progress_bar("Reading") as advance:
            for done, path in enumerate(paths, 1):
                logs.read(path, signal)
                advance(done, len(paths))
        if not logs.signals:
            others = f" They are of {', '.join(sorted(logs.others)[:8])}." if logs.others else ""
            raise InputError(f"the logs have no events{f' of signal {signal}' if logs.others else ''}.{others}")
        report = _Report(logs, listed, _usual_speed(speed, listed, units), drawn_day, drawing=diagram is not None)
        if as_json:
            report.emit()
        else:
            report.print(by_quarter=quarters)
    warn(report.warnings)
    if diagram:
        write_file(diagram, report.diagram(), *paths, detectors)


def load_detectors(path: Path, units: str | None) -> "DetectorFile":
    from throughband.corridor.units import Units
    from throughband.formats.events.detectors import read_detectors
    from throughband.formats.load import read_file
    from throughband.formats.source import naming

    if units not in (None, *Units):
        raise InputError(f"--units {units}: give metric or us.")
    data = read_file(path)
    with naming(str(path)):
        return read_detectors(data, Units(units) if units else None)


def _usual_speed(speed: float | None, listed: "DetectorFile | None", units: str | None) -> tuple[float, str]:
    """In metres a second, with a warning where it is a guess that matters."""
    from throughband.corridor.units import USUAL_SPEED, Units

    own = listed.units if listed else Units.US
    if speed is not None:
        if not 5 <= speed <= 150:
            raise InputError(f"--speed {speed:g}: give 5 to 150 {own.speed_label}.")
        return (Units(units) if listed and units else own).read_speed(speed), ""
    needed = listed and any(d.distance and not d.speed for found in listed.detectors.values() for d in found)
    guess = f"Arrivals are moved to the stop line at {USUAL_SPEED[own]:g} {own.speed_label}. Give another with --speed."
    return own.read_speed(USUAL_SPEED[own]), guess if needed else ""


class _Report:
    """Printed as it is measured, so that no more than a day is ever held."""

    def __init__(
        self, logs: "Logs", listed: "DetectorFile | None", speed: tuple[float, str], day: date | None, *, drawing: bool
    ) -> None:
        self._logs, self._detectors, self._day, self._drawing = logs, listed.detectors if listed else {}, day, drawing
        self._speed, self._simulated, self._panels = speed[0], False, list[tuple[str, "Cycles"]]()
        logs.notes.extend([*(listed.notes if listed else ()), *filter(None, [speed[1]])])
        for signal in (signal for signal in logs.signals if signal not in self._detectors):
            logs.notes.add("No detectors are listed for signal[|s] {}, so only the greens are measured.", signal)
        if self._detectors and self._detectors.keys().isdisjoint(logs.signals):
            logs.notes.add(f"The detector file is of {notes.listed(self._detectors)}.")

    @property
    def warnings(self) -> list[str]:
        return list(self._logs.notes)

    def emit(self) -> None:
        from throughband.performance.findings import verdict
        from throughband.performance.quarters import Totals

        write = sys.stdout.write
        write('{"signals": [')
        for at, signal in enumerate(self._logs.signals):
            write(f'{"," * bool(at)}\n{{"id": {json.dumps(signal)}, "quarters": [')
            totals = Totals()
            for count, quarter in enumerate(self._quarters(signal, totals)):
                write(f"{',' * bool(count)}\n{json.dumps(quarter.to_dict())}")
            write(f"],\n{json.dumps(totals.to_dict() | {'verdict': verdict(totals)})[1:]}")
        rest = {"events": self._logs.events, "duplicates": self._logs.duplicates, "warnings": self.warnings}
        write(f"],\n{json.dumps(rest)[1:]}\n")

    def print(self, *, by_quarter: bool) -> None:
        from throughband.performance.findings import verdict
        from throughband.performance.quarters import Totals

        for signal in self._logs.signals:
            totals, rows = Totals(), []
            for quarter in self._quarters(signal, totals):
                rows += _quarter_rows(quarter) if by_quarter else []
            say(f"Signal {signal}{', simulated' * totals.simulated}: {verdict(totals)}")
            say(_coverage(totals))
            say()
            if totals.phases:
                table(["Phase", *_HEADS, *_ENDS], ([n, *_cells(t.to_dict())] for n, t in totals.phases.items()))
                say()
            if rows:
                table(["From", ">Logged (s)", ">Cycle", ">Offset", ">Phase", *_HEADS, *_ENDS], rows)
                say()
        say(f"Events read: {self._logs.events:,}. Duplicates dropped: {self._logs.duplicates:,}.")

    def diagram(self) -> str:
        from throughband.diagrams.coordination import coordination_diagram

        if not self._panels:
            when = f" on {self._day}" if self._day else ""
            raise InputError(f"there is nothing to draw: no phase with an advance detector has a whole cycle{when}.")
        if len(self._panels) > MOST_PANELS:
            warn([f"The diagram has only the first {MOST_PANELS} phases. Choose a signal with --signal."])
        return coordination_diagram(self._panels[:MOST_PANELS], simulated=self._simulated)

    def _quarters(self, signal: str, totals: "Totals") -> Iterator["Quarter"]:
        from throughband.performance.day import Day

        for events in self._logs.days(signal):
            day = Day(events, self._detectors.get(signal, ()), self._speed)
            for quarter in day.quarters():
                totals.add(quarter)
                yield quarter
            wanted = self._drawing and self._day in (None, events.day) and len(self._panels) <= MOST_PANELS
            if wanted and all(drawn != signal for drawn, _ in self._panels):
                self._panels += [(signal, cycles) for cycles in day.cycles() if len(cycles.starts)]
                self._simulated |= totals.simulated


def _coverage(totals: "Totals") -> str:
    from datetime import timedelta

    if not (totals.first and totals.last):
        return "See the warnings."
    first = totals.first.start + timedelta(seconds=totals.first.first)
    last = totals.last.start + timedelta(seconds=totals.last.last)
    said = [f"From {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M}"]
    said[0] += f", with {totals.missing / 60:,.0f} minutes missing." if totals.missing else "."
    for (cycle, offset), count in totals.running.most_common(4):
        running = f"Cycle {cycle} s" + ("" if offset is None else f", offset {offset} s")
        said.append(f"{running}, in {count} quarter hour{'s' * (count > 1)}.")
    said += ["The log shows no steady cycle."] * (not totals.running)
    said += [f"Transition, preemption or flash in {totals.disturbed} quarter hours."] * bool(totals.disturbed)
    return " ".join(said)


def _quarter_rows(quarter: "Quarter") -> list[Sequence[object]]:
    head = [f"{quarter.start:%Y-%m-%d %H:%M}", f"{quarter.seconds:.0f}", quarter.cycle, quarter.offset]
    return [
        [*(head if at == 0 else [""] * len(head)), number, *_cells(tally.to_dict())]
        for at, (number, tally) in enumerate(quarter.phases.items())
    ]


def _cells(found: dict[str, Any]) -> list[str]:
    """A dash stands for what is missing."""

    def shown(name: str, form: str = ",") -> str:
        return "-" if found[name] is None else format(found[name], form)

    failures = f"{found['split_failures']} of {found['cycles']}" if found["cycles"] else "-"
    on_green = f"{shown('on_green')} ({shown('share_on_green', '.0%')})" if found["arrivals"] else "-"
    arrivals = [shown("volume"), shown("arrivals"), on_green, shown("platoon_ratio", ".2f"), shown("wait", ".1f")]
    return [*arrivals, failures, *map(shown, ("gap_outs", "max_outs", "force_offs")), shown("mean_green", ".1f")]
