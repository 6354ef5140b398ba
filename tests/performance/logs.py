"""Small logs that a test writes by hand, and the real ones."""

from datetime import datetime, timedelta
from functools import cache

from tests.needs import shared
from throughband.corridor.detectors import Detector
from throughband.formats.events.logs import Logs
from throughband.performance.day import Day
from throughband.performance.quarters import Totals

NOON = datetime.fromisoformat("2027-01-11T12:00")
WIRED = (Detector(1, 2, "advance"), Detector(2, 2, "presence"))


def cycles(count, start=0, cycle=60, green=30, phase=2):
    """Green from the start of each cycle, with 4 s of yellow. Local zero is the start of green."""
    changes = ((0, 1, phase), (0, 150, 5), (green, 6, phase), (green, 8, phase), (green + 4, 10, phase))
    return [(start + turn * cycle + at, *rest) for turn in range(count) for at, *rest in changes]


def calls(times, channel=1, length=0.5):
    return [event for at in times for event in ((at, 82, channel), (at + length, 81, channel))]


def as_rows(events, start=NOON, signal="7"):
    return [(signal, start + timedelta(seconds=at), code, parameter) for at, code, parameter in sorted(events)]


def write(path, rows):
    lines = (f"{signal},{at.isoformat(' ', 'milliseconds')},{code},{value}\n" for signal, at, code, value in rows)
    path.write_text("SignalID,Timestamp,EventCode,EventParam\n" + "".join(lines))
    return path


def measured(*paths, detectors=WIRED, zone=None):
    """The totals of a lone signal, with its quarters and the notes."""
    with Logs(zone) as logs:
        for path in paths:
            logs.read(path)
        (signal,), totals = logs.signals, Totals()
        totals.quarters = [quarter for day in logs.days(signal) for quarter in Day(day, detectors, 10).quarters()]
        for quarter in totals.quarters:
            totals.add(quarter)
        totals.notes = list(logs.notes)
        return totals


def oregon(name):
    return shared(f"events/oregon/sample_{name}.parquet")


@cache
def oregon_rows():
    from pyarrow.parquet import read_table

    table = read_table(oregon("raw_data"), columns=["DeviceId", "TimeStamp", "EventId", "Parameter"])
    return tuple(zip(*(column.to_pylist() for column in table.columns), strict=True))
