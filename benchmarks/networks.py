"""Planning whole networks: python -m benchmarks.networks speed|loops|sumo [REFERENCE_FOLDER]

`speed` and `sumo` read utdf/tempe.csv in that folder.
"""

import argparse
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from benchmarks.delay_runs import Bench, table
from benchmarks.grids import grid
from benchmarks.network_mip import by_priority
from throughband import compute_network, compute_plan, evaluate_network, load_network
from throughband.planning.network.measure import measure_network
from throughband.simulation import MINUTES, SEEDS, Contrast

GRID = ("Elliot", "Warner", "Kyrene", "Priest")
"""Two east-west streets and two that cross them, in the south of the city."""


def speed(data):
    rows = []
    for options in ([], ["--splits", "optimise"], ["--cycle", "90-130"], ["--method", "band"]):
        command = ["plan", data / "utdf/tempe.csv", "--network", "Tempe", "--json", "--method", "delay", *options]
        began = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, "-m", "throughband", *command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        rows.append([" ".join(options), f"{time.perf_counter() - began:.1f} s", f"{usage.ru_maxrss / 1024:.0f} MB"])
    table("All of Tempe, the whole command", ["Options", "Time", "Memory"], rows)
    rows, first = [], None
    for size in ((10, 20), (40, 50)):
        network, began = grid(*size, control="actuated"), time.perf_counter()
        compute_network(network, method="delay")
        took = time.perf_counter() - began
        first = first or took
        rows.append([str(len(network.controllers)), f"{took:.1f} s", f"{took / first:.1f}"])
    table("Actuated grids by `delay`", ["Controllers", "Time", "Ratio"], rows)


def loops(_):
    rows = []
    for title, size, streets in (
        ("no loop", (3, 3), ("E2", "N1", "N2", "N3")),
        ("one loop", (3, 3), ("E1", "E3", "N1", "N3")),
        ("four loops", (3, 3), None),
    ):
        gaps, total, widest = [], 0.0, 0.0
        for seed in range(20):
            network = grid(*size, seed, streets=streets)
            best, timing = by_priority(network), compute_network(network, method="band", ratio=1)
            found = [min(each.band.outbound, each.band.inbound) for each in timing.corridors]
            # A street that gets less leaves the next more room, so only the first shortfall is against a true best.
            gaps.append(next((a - b for a, b in zip(best.values(), found, strict=True) if a - b > 0.01), 0.0))
            total, widest = total + sum(found), widest + sum(best.values())
        exact = sum(gap == 0 for gap in gaps)
        rows.append(
            [title, f"{exact} of {len(gaps)}", f"{fmean(gaps):.2f} s", f"{max(gaps):.2f} s", f"{total / widest:.1%}"]
        )
    table("`band` against the programme", ["Network", "Equal", "Mean shortfall", "Worst", "All bands"], rows)


def one_after_another(network):
    """Each street by `delay` alone, with the crossings that earlier streets have timed pinned."""
    plan, settings = network.plan(), dict(evaluate_network(network).settings)
    filed, timed = dict(settings), set()
    for corridor in network.corridors:
        own = corridor.plan()
        cycle = own.cycle[0]
        keys = [key for key in corridor.controller if filed[key].cycle and cycle % filed[key].cycle == 0]
        programmes = {
            key: replace(p, pinned=True, offset=settings[key].offset) if key in timed and key in keys else p
            for key, p in own.programmes.items()
        }
        found = compute_plan(replace(corridor, plans=(replace(own, programmes=programmes),)), method="delay").settings
        settings |= {key: found[key] for key in keys if key not in timed and found[key].cycle == filed[key].cycle}
        timed.update(keys)
    return measure_network(network, plan, "reported", settings)


def with_splits_of(network, timing):
    """As if that timing's splits and orders had been filed, with the old offsets."""
    plan, settings = network.plan(), timing.settings
    programmes = {
        key: each if settings[key].free else replace(each, splits=settings[key].splits, sequence=settings[key].sequence)
        for key, each in plan.programmes.items()
    }
    return replace(network, plans=(replace(plan, programmes=programmes),))


def sumo(data):
    network = load_network(data / "utdf/tempe.csv", name="grid", streets=GRID)
    whole = compute_network(network, method="delay", splits="optimise", sequences="safe")
    with TemporaryDirectory() as folder:
        bench, seeds = Bench(network, Path(folder), MINUTES), range(1, SEEDS + 1)
        tools = [bench.coordinated(bench.filed, factor) for factor in (0.8, 1.0)]
        timings = {
            "filed": bench.filed,
            "`tlsCoordinator.py`": min(tools, key=lambda timing: bench.runs(timing, [1])[0].groups["all"].delay),
            "one street after another": one_after_another(network),
            "`delay`": compute_network(network, method="delay"),
            "`delay`, splits and safe orders": whole,
            "those splits, one street after another": one_after_another(with_splits_of(network, whole)),
        }
        delays = {name: [run.groups["all"].delay for run in bench.runs(each, seeds)] for name, each in timings.items()}
    rows = []
    for name, found in delays.items():
        change, against = (
            Contrast.of(delays["filed"], found).difference,
            Contrast.of(delays["`delay`"], found).difference,
        )
        shown = (f"{each.mean:+.1f} ± {each.margin:.1f} s" for each in (change, against))
        rows.append([name, f"{fmean(found):.1f} s", f"{fmean(found) / fmean(delays['filed']):.3f}", *shown])
    title = f"{', '.join(GRID)}: {len(network.controllers)} controllers"
    table(title, ["Timing", "Delay", "Ratio", "Against filed", "Against `delay`"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["speed", "loops", "sumo"])
    parser.add_argument("data", type=Path, nargs="?")
    arguments = parser.parse_args()
    {"speed": speed, "loops": loops, "sumo": sumo}[arguments.part](arguments.data)
