"""The `delay` method against its rivals in SUMO: python -m benchmarks.delay REFERENCE_FOLDER

The folder holds cases/streets.json and the Synchro files that it names, under utdf/. The corridors are the first eight
in that list. The 1st, 3rd, 5th and 7th are for setting the model's constants, and the others are held out.
"""

import argparse
import json
import sys
from dataclasses import dataclass
from itertools import combinations
from operator import truediv
from pathlib import Path
from statistics import fmean, geometric_mean
from tempfile import TemporaryDirectory

from benchmarks.delay_runs import Bench
from throughband import compute_plan, load_corridor
from throughband.planning.delay import predict
from throughband.simulation import MINUTES, SEEDS, Contrast, Estimate

HALVES = {"tuning": slice(0, 8, 2), "held-out": slice(1, 8, 2)}
SPEED_FACTORS = (0.8, 1.0)
"""tlsCoordinator's default, and the design speed."""
PLANNED = {
    "band": ("band", "fixed"),
    "delay": ("delay", "fixed"),
    "band any": ("band", "any"),
    "delay any": ("delay", "any"),
}
COLUMNS = ("filed", "tlsCoordinator", *PLANNED)


@dataclass(frozen=True)
class Driven:
    """One timing on every seed."""

    predicted: float
    runs: list

    def each(self, group, measure="delay"):
        return [getattr(run.groups[group], measure) for run in self.runs]

    def mean(self, group, measure="delay"):
        return fmean(self.each(group, measure))


def load(data, row):
    return load_corridor(data / "utdf" / row["file"], start=row["from"], end=row["to"])


def drive(corridor, cache):
    """Every timing by its column. tlsCoordinator's is the one that loses less time on the arterial."""
    with TemporaryDirectory() as folder:
        bench = Bench(corridor, Path(folder), MINUTES, cache)

        def driven(timing):
            return Driven(predict(corridor, timing).after.delay_per_vehicle, bench.runs(timing, range(1, SEEDS + 1)))

        rivals = [driven(bench.coordinated(factor)) for factor in SPEED_FACTORS]
        found = {"filed": driven(bench.filed), "tlsCoordinator": min(rivals, key=lambda d: d.mean("arterial"))}
        for column, (method, sequences) in PLANNED.items():
            found[column] = driven(compute_plan(corridor, method=method, sequences=sequences))
    return found


def table(title, heads, rows):
    print(f"\n{title}\n")
    for row in (heads, ["---"] * len(heads), *rows):
        print(f"| {' | '.join(row)} |")


def means(results, title, group, measure, base):
    digits = 1 if measure == "delay" else 2
    rows = [[name, *(f"{r[c].mean(group, measure):.{digits}f}" for c in COLUMNS)] for name, r in results.items()]
    shares = (f"{share(results, column, base, group, measure):.3f}" for column in COLUMNS)
    table(title, ["Corridor", *COLUMNS], [*rows, [f"Share of {base}", *shares]])


def share(results, column, base, group, measure="delay"):
    return geometric_mean(r[column].mean(group, measure) / r[base].mean(group, measure) for r in results.values())


def summary(parts):
    """The interval is that of the same share, taken seed by seed."""

    def cell(results, column):
        ratios = (
            map(truediv, r[column].each("arterial"), r["tlsCoordinator"].each("arterial")) for r in results.values()
        )
        margin = Estimate.of([geometric_mean(seed) for seed in zip(*ratios, strict=True)]).margin
        return f"{share(results, column, 'tlsCoordinator', 'arterial'):.3f} ± {margin:.3f}"

    parts = parts | {"together": {name: found for results in parts.values() for name, found in results.items()}}
    rows = [[name, *(cell(results, column) for column in PLANNED)] for name, results in parts.items()]
    table("Arterial: time lost as a share of tlsCoordinator's (95% intervals)", ["Corridors", *PLANNED], rows)


def changes(results):
    def change(found, column):
        difference = Contrast.of(found["filed"].each("all"), found[column].each("all")).difference
        return f"{difference.mean:+.1f} ± {difference.margin:.1f}"

    columns = ("delay", "delay any")
    rows = [[name, *(change(found, column) for column in columns)] for name, found in results.items()]
    table("All vehicles: seconds lost, less those under the filed timing (95% intervals)", ["Corridor", *columns], rows)


def ranking(results):
    """A pair of timings is clear where the interval of its difference in SUMO leaves out zero."""
    rows = []
    for name, found in results.items():
        pairs = [(Contrast.of(a.each("all"), b.each("all")), a, b) for a, b in combinations(found.values(), 2)]
        agreed = [(c.difference.mean * (b.predicted - a.predicted) > 0, c.significant) for c, a, b in pairs]
        clear = [right for right, significant in agreed if significant]
        level = geometric_mean(driven.predicted / driven.mean("all") for driven in found.values())
        right = sum(right for right, _ in agreed)
        rows.append([name, f"{right} of {len(agreed)}", f"{sum(clear)} of {len(clear)}", f"{level:.2f}"])
    heads = ["Corridor", "Pairs in SUMO's order", "Clear pairs in SUMO's order", "Predicted over simulated"]
    table("Predicted delay against SUMO's, for all vehicles", heads, rows)


def jams(results):
    def counts(driven):
        return " / ".join(f"{fmean(getattr(r, key) for r in driven.runs):.1f}" for key in keys)

    keys = ("not_entered", "unfinished", "teleports")
    rows = [[name, *(counts(found[column]) for column in COLUMNS)] for name, found in results.items()]
    table("In a run: could not enter / unfinished / teleports", ["Corridor", *COLUMNS], rows)


def report(results):
    means(results, "Arterial: seconds lost by a vehicle", "arterial", "delay", "tlsCoordinator")
    means(results, "Arterial: stops by a vehicle", "arterial", "stops", "tlsCoordinator")
    means(results, "All vehicles: seconds lost by a vehicle", "all", "delay", "filed")
    changes(results)
    ranking(results)
    jams(results)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--half", choices=HALVES, help="drive only these corridors")
    parser.add_argument("--cache", type=Path, help="keep SUMO's results in this folder, and use those that are there")
    options = parser.parse_args()
    if options.cache:
        options.cache.mkdir(parents=True, exist_ok=True)
    streets = json.loads((options.data / "cases" / "streets.json").read_text())
    parts = {half: {} for half in HALVES if options.half in (None, half)}
    for half, results in parts.items():
        for row in streets[HALVES[half]]:
            print(f"Driving {row['street']}", file=sys.stderr)
            results[f"{row['street']} ({row['signals']})"] = drive(load(options.data, row), options.cache)
        print(f"\n## {half}")
        report(results)
    summary(parts)


if __name__ == "__main__":
    main()
