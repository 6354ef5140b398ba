"""The planner against MAXBAND on HiGHS, side by side: python -m benchmarks.planning REFERENCE_FOLDER

The folder holds utdf/tempe.csv and cases/textbook.toml.
"""

import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median

import numpy as np

from benchmarks import maxband
from benchmarks.corridors import random_arterial, random_symmetric, textbook
from throughband import compute_plan, load_corridor
from throughband.planning.band.choices import Choices
from throughband.planning.band.ideal import shared_band
from throughband.planning.planner import explain_rotation
from throughband.planning.problem import Problem
from throughband.planning.rotation.rounds import rotate

CYCLES = (90, 150)
SEEDS = range(1, 6)


def timed(call, repeats=1, clock=time.process_time):
    """The median seconds, and the last result."""
    times = []
    for _ in range(repeats):
        start = clock()
        result = call()
        times.append(clock() - start)
    return median(times), result


def problem_of(corridor):
    return Problem(corridor, replace(corridor.plans[0], cycle=CYCLES, sequences="any", ratio=1.0))


def peers(corridor):
    """Seconds for one programme at each cycle, which is our model, and for one programme with a free cycle."""
    problem = problem_of(corridor)
    choices = Choices.exact(problem)
    ours = np.maximum(shared_band(choices, 1.0), 0)
    splits = [
        {key: {n: float(split[row]) for n, split in own.items()} for key, own in choices.splits.items()}
        for row in range(len(problem.cycles))
    ]
    each, shares = timed(
        lambda: [maxband.solve(corridor, c, swap=True, splits=s) for c, s in zip(problem.cycles, splits, strict=True)]
    )
    gap = np.abs(ours - np.array([share or 0 for share in shares]) * choices.cycles).max()
    assert gap < 1e-3, f"the optima differ by {gap} s"
    return each, timed(lambda: maxband.solve(corridor, CYCLES, swap=True))[0], gap


def search():
    print("The search: 20 signals, 61 cycles, four sequences a signal")
    ratios = []
    for seed in SEEDS:
        corridor = random_arterial(seed, 20)
        choices = Choices.exact(problem_of(corridor))
        ours = timed(lambda choices=choices: shared_band(choices, 1.0), 200)[0]
        each, free, gap = peers(corridor)
        ratios.append((each / ours, free / ours))
        print(f"  seed {seed}: {ours * 1e3:.2f} ms; each cycle {each:.1f} s; free cycle {free:.2f} s; gap {gap:.0e} s")
    for name, values in zip(("each cycle", "free cycle"), zip(*ratios, strict=True), strict=True):
        print(f"  against {name}: median {median(values):,.0f} times, from {min(values):,.0f} to {max(values):,.0f}")


def planning_time(corridor, repeats=101, **choices):
    """On a fresh copy each time, so that nothing that a corridor remembers is carried from call to call."""

    def fresh():
        signals = tuple(replace(s, movements=tuple(map(replace, s.movements))) for s in corridor.signals)
        return replace(corridor, signals=signals, controllers=tuple(map(replace, corridor.controllers)))

    copies = [fresh() for _ in range(repeats)]
    return timed(lambda: compute_plan(copies.pop(), **choices), len(copies))[0]


def textbook_rotation():
    corridor = textbook()
    sheet = explain_rotation(corridor).sheet
    whole, rounds = planning_time(corridor, method="rotation"), timed(lambda: rotate(sheet), 201)[0]
    print(f"`rotation` on the textbook corridor: two rounds {rounds * 1e3:.2f} ms, the whole call {whole * 1e3:.1f} ms")


def university_drive(folder):
    corridor = load_corridor(folder / "utdf/tempe.csv", start="747", end="53")

    ours = planning_time(corridor, cycle=CYCLES, sequences="any", ratio=1)
    each, free, gap = peers(corridor)
    print(f"University Drive, all of compute_plan: {ours * 1e3:.1f} ms; optima within {gap:.0e} s")
    print(f"  each cycle ({each:.1f} s): {each / ours:,.0f} times; free cycle ({free:.2f} s): {free / ours:,.0f} times")


def growth():
    def seconds(size):
        corridors = [random_arterial(seed, size) for seed in SEEDS]
        return sum(planning_time(corridor, 7, sequences="any") for corridor in corridors) / len(SEEDS)

    small, large = seconds(20), seconds(200)
    print(f"compute_plan: 20 signals {small * 1e3:.1f} ms, 200 signals {large * 1e3:.0f} ms, {large / small:.1f} times")


def cold_start(folder):
    command = [Path(sys.executable).with_name("throughband"), "plan"]
    runs = {
        "python -c 'import numpy'": [sys.executable, "-c", "import numpy"],
        "plan textbook.toml": [*command, folder / "cases/textbook.toml"],
        "plan tempe.csv": [*command, folder / "utdf/tempe.csv", "--from", "747", "--to", "53"],
    }
    for name, run in runs.items():
        seconds = timed(lambda run=run: subprocess.run(run, capture_output=True, check=True), 9, time.perf_counter)[0]
        print(f"Cold start, {name}: {seconds:.2f} s")


def rotation():
    print("`rotation` against the optimum, 500 random corridors of each size")
    for size in (2, 4, 6, 8, 12, 16, 20):
        kept = []
        for seed in range(500):
            timing = compute_plan(random_symmetric(1000 * size + seed, size), method="rotation", thin_band=0)
            best = min(timing.optimum.outbound, timing.optimum.inbound) / timing.optimum.cycle
            kept.append(timing.ideal.outbound / timing.ideal.cycle / best if best else 1.0)
        print(
            f"  {size:2} signals: optimal in {fmean(k > 1 - 1e-6 for k in kept):.0%}, mean loss {1 - fmean(kept):.1%}"
        )


if __name__ == "__main__":
    reference = Path(sys.argv[1])
    university_drive(reference)
    textbook_rotation()
    growth()
    cold_start(reference)
    search()
    rotation()
