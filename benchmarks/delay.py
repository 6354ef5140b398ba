"""The `delay` method against its rivals in SUMO, under actuated control: python -m benchmarks.delay REFERENCE_FOLDER

The corridors are the first twelve of cases/streets.json in that folder. The 1st, 3rd and so on are for setting the
model's constants, and the others are held out.
"""

import argparse
import sys
from dataclasses import dataclass
from itertools import combinations
from operator import truediv
from pathlib import Path
from statistics import fmean, geometric_mean
from tempfile import TemporaryDirectory

from benchmarks.delay_runs import HALVES, Bench, corridors, table
from throughband import compute_plan
from throughband.planning.delay import arterial, predict
from throughband.simulation import MINUTES, SEEDS, Contrast, Estimate

SPEED_FACTORS = (0.8, 1.0)
"""tlsCoordinator's default, and the design speed."""
COLUMNS = ("filed", "SUMO tools", "offsets", "splits")


@dataclass(frozen=True)
class Driven:
    """One timing on every seed."""

    cycle: float
    predicted: float
    runs: list

    def each(self, group="all", measure="delay"):
        return [getattr(run.groups[group], measure) for run in self.runs]

    def mean(self, group="all", measure="delay"):
        return fmean(self.each(group, measure))


def drive(corridor, cache, columns=COLUMNS, seeds=SEEDS):
    """Every timing by its column. The tools get the speed factor that does better on the first seed."""
    with TemporaryDirectory() as folder:
        bench = Bench(corridor, Path(folder), MINUTES, cache)
        cycles = (round(bench.filed.cycle) - 30, round(bench.filed.cycle) + 20)

        def tools():
            adapted = bench.adapted(cycles)
            rivals = [bench.coordinated(adapted, factor) for factor in SPEED_FACTORS]
            return min(rivals, key=lambda timing: bench.runs(timing, [1])[0].groups["all"].delay)

        planners = {
            "filed": lambda: bench.filed,
            "SUMO tools": tools,
            "offsets": lambda: compute_plan(corridor, method="delay"),
            "splits": lambda: compute_plan(corridor, method="delay", splits="optimise", sequences="safe", cycle=cycles),
        }
        found = {}
        for column in columns:
            timing = planners[column]()
            predicted = predict(corridor, timing).after.delay_per_vehicle
            found[column] = Driven(timing.cycle, predicted, bench.runs(timing, range(1, seeds + 1)))
    return found


def share(results, column, base, group="all", measure="delay"):
    """A geometric mean over the corridors, with the 95% interval of the same share taken seed by seed."""
    mean = geometric_mean(r[column].mean(group, measure) / r[base].mean(group, measure) for r in results.values())
    ratios = (map(truediv, r[column].each(group, measure), r[base].each(group, measure)) for r in results.values())
    return f"{mean:.3f} ± {Estimate.of([geometric_mean(seed) for seed in zip(*ratios, strict=True)]).margin:.3f}"


def summary(parts):
    parts = parts | {"together": {name: found for results in parts.values() for name, found in results.items()}}
    rows = [
        [f"{column} over {base}", group, measure, *(share(r, column, base, group, measure) for r in parts.values())]
        for column, base in (("offsets", "filed"), ("splits", "filed"), ("splits", "SUMO tools"))
        for group, measure in (("all", "delay"), ("arterial", "delay"), ("cross", "delay"), ("all", "stops"))
    ]
    table("Shares, with 95% intervals", ["Timing", "Vehicles", "Measure", *parts], rows)


def changes(results, group):
    def change(found, column):
        difference = Contrast.of(found["filed"].each(group), found[column].each(group)).difference
        return f"{difference.mean:+.1f} ± {difference.margin:.1f}"

    rows = [
        [name, f"{found['filed'].mean(group):.1f}", *(change(found, column) for column in COLUMNS[1:])]
        for name, found in results.items()
    ]
    table(f"Seconds lost by a vehicle ({group}), and the change from that", ["Corridor", *COLUMNS], rows)


def ranking(results):
    """A pair of timings is clear where the interval of its difference in SUMO leaves out zero."""
    rows = []
    for name, found in results.items():
        pairs = [(Contrast.of(a.each(), b.each()), a, b) for a, b in combinations(found.values(), 2)]
        clear = [c.difference.mean * (b.predicted - a.predicted) > 0 for c, a, b in pairs if c.significant]
        level = geometric_mean(driven.predicted / driven.mean() for driven in found.values())
        cycles = " / ".join(f"{driven.cycle:g}" for driven in found.values())
        rows.append([name, cycles, f"{sum(clear)} of {len(clear)}", f"{level:.2f}"])
    heads = ["Corridor", "Cycles", "Clear pairs in SUMO's order", "Predicted over simulated"]
    table("Predicted delay against SUMO's, for all vehicles", heads, rows)


def jams(results):
    def counts(driven):
        return " / ".join(f"{fmean(getattr(r, key) for r in driven.runs):.1f}" for key in keys)

    keys = ("not_entered", "unfinished", "teleports")
    rows = [[name, *(counts(found[column]) for column in COLUMNS)] for name, found in results.items()]
    table("In a run: could not enter / unfinished / teleports", ["Corridor", *COLUMNS], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--half", choices=HALVES, help="drive only these corridors")
    parser.add_argument("--cache", type=Path, help="keep SUMO's results in this folder, and use those that are there")
    parser.add_argument("--stop-penalty", type=float, default=arterial.STOP_PENALTY, help="to try another, in seconds")
    options = parser.parse_args()
    arterial.STOP_PENALTY = options.stop_penalty
    if options.cache:
        options.cache.mkdir(parents=True, exist_ok=True)
    parts = {half: {} for half in HALVES if options.half in (None, half)}
    for half, results in parts.items():
        for name, corridor in corridors(options.data, half):
            print(f"Driving {name}", file=sys.stderr)
            results[f"{name} ({len(corridor.signals)})"] = drive(corridor, options.cache)
        print(f"\n## {half}")
        for group in ("all", "cross"):
            changes(results, group)
        ranking(results)
        jams(results)
    summary(parts)


if __name__ == "__main__":
    main()
