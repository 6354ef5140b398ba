"""`measure` against the `atspm` package: python -m benchmarks.measures REFERENCE_FOLDER

The log is the Oregon sample in that folder, repeated through the day for several signals. Each side runs in a process
of its own, from the file to its results.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

AGGREGATIONS = [
    {"name": "actuations", "params": {}},
    {"name": "terminations", "params": {}},
    {"name": "arrival_on_green", "params": {"latency_offset_seconds": 0}},
    {"name": "platoon_ratio", "params": {}},
    {
        "name": "split_failures",
        "params": {
            "red_time": 5,
            "red_occupancy_threshold": 0.8,
            "green_occupancy_threshold": 0.8,
            "by_approach": True,
            "by_cycle": True,
        },
    },
]
_PEER = {
    "arrivals": "sum(Total_Actuations) FROM arrival_on_green",
    "on_green": "sum(round(Total_Actuations * Percent_AOG)) FROM arrival_on_green",
    "cycles": "count(*) FROM split_failures",
    "split_failures": "sum(Split_Failure) FROM split_failures",
    "gap_outs": "sum(Total) FROM terminations WHERE PerformanceMeasure = 'GapOut'",
    "force_offs": "sum(Total) FROM terminations WHERE PerformanceMeasure = 'ForceOff'",
}


def by_atspm(log, detectors):
    """By signal, phase and measure."""
    from atspm import SignalDataProcessor

    options = {"raw_data": str(log), "detector_config": str(detectors), "bin_size": 15, "verbose": 0}
    with SignalDataProcessor(**options, aggregations=AGGREGATIONS) as peer:
        peer.load()
        peer.aggregate()
        return {
            (str(signal), str(phase), name): int(value)
            for name, query in _PEER.items()
            for signal, phase, value in peer.conn.query(f"SELECT DeviceId, Phase, {query} GROUP BY ALL").fetchall()
        }


def by_phase(report):
    """The same from the JSON of `measure`."""
    found = {
        (s["id"], n, name): own[name] for s in report["signals"] for n, own in s["phases"].items() for name in _PEER
    }
    return {key: value for key, value in found.items() if value is not None}


def write_log(data, folder, signals, repeats):
    import duckdb

    sample, config = (data / "events" / "oregon" / f"sample_{name}.parquet" for name in ("raw_data", "config"))
    rows = (
        f"SELECT TimeStamp + to_hours(2 * r.range) AS TimeStamp, DeviceId + s.range AS DeviceId, EventId, Parameter "
        f"FROM '{sample}', range({signals}) s, range({repeats}) r ORDER BY ALL"
    )
    for name in ("log.parquet", "log.csv"):
        duckdb.sql(f"COPY ({rows}) TO '{folder / name}'")
    wired = f"SELECT DeviceId + range AS DeviceId, Phase, Parameter, Function FROM '{config}', range({signals})"
    duckdb.sql(f"COPY ({wired}) TO '{folder / 'detectors.csv'}'")
    return duckdb.sql(f"SELECT count(*) FROM '{folder / 'log.parquet'}'").fetchone()[0]


def timed(arguments, output):
    """Seconds, and the most megabytes."""
    start = time.perf_counter()
    with output.open("w") as out:
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=out, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def ours(folder, name):
    arguments = ["-m", "throughband", "measure", folder / name, "--detectors", folder / "detectors.csv", "--json"]
    return timed(arguments, folder / "ours.json")


def theirs(folder, name):
    return timed(["-m", "benchmarks.measures", folder, "--peer", name], folder / "theirs.json")


def prepared(data, folder, signals, repeats):
    """In another process, whose memory a child would otherwise be charged with."""
    timed(["-m", "benchmarks.measures", data, "--write", folder, signals, repeats], folder / "count")
    return int((folder / "count").read_text().split()[-1])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--peer", help=argparse.SUPPRESS)
    parser.add_argument("--write", nargs=3, help=argparse.SUPPRESS)
    asked = parser.parse_args()
    if asked.peer:
        return print(json.dumps(list(by_atspm(asked.data / asked.peer, asked.data / "detectors.csv").items())))
    if asked.write:
        return print(write_log(asked.data, Path(asked.write[0]), *asked.write[1:]))
    with TemporaryDirectory() as name:
        folder = Path(name)
        print(f"{prepared(asked.data, folder, 5, 27):,} events of 5 signals; the median of 3 runs")
        for log in ("log.parquet", "log.csv"):
            runs = [(ours(folder, log), theirs(folder, log)) for _ in range(3)]
            (own, own_mb), (peer, peer_mb) = (map(median, zip(*side, strict=True)) for side in zip(*runs, strict=True))
            found = by_phase(json.loads((folder / "ours.json").read_text()))
            expected = {
                tuple(key): value for key, value in json.loads((folder / "theirs.json").read_text().splitlines()[-1])
            }
            differing = {key: (found.get(key), value) for key, value in expected.items() if found.get(key) != value}
            print(f"{log}: {own:.1f} s, {own_mb:.0f} MB; atspm {peer:.1f} s, {peer_mb:.0f} MB; ratio {own / peer:.2f}")
            print(f"  {len(differing)} of {len(expected)} totals differ {differing or ''}")
        for days in (3, 12, 48):
            events = prepared(asked.data, folder, 1, 12 * days)
            used = ", ".join(f"{log} {ours(folder, log)[1]:.0f} MB" for log in ("log.parquet", "log.csv"))
            print(f"{days} days of one signal, {events:,} events: {used}")


if __name__ == "__main__":
    main()
