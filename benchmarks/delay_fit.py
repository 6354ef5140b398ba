"""Fits the platoon model's constants to SUMO: python -m benchmarks.delay_fit REFERENCE_FOLDER --cache FILE

Only the tuning corridors are driven, each under several timings. What is fitted is how the time lost on each approach
changes from one timing to another, since that is all that a search depends on.
"""

import argparse
import pickle
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch
from xml.etree.ElementTree import parse

import numpy as np

from benchmarks.delay_runs import corridors, table
from throughband import compute_plan, evaluate_plan
from throughband.planning.delay import greens, predict, profiles
from throughband.planning.delay.demand import find_demand
from throughband.planning.measure import measure_timing
from throughband.simulation import MINUTES
from throughband.simulation.programs import run_program
from throughband.simulation.scenario import Scenario
from throughband.simulation.streets import Streets

SEEDS = (11, 12)
GRID = {
    (profiles, "TRAVEL"): (1.04, 1.1, 1.16, 1.22, 1.28),
    (profiles, "DISPERSION"): (0.05, 0.1, 0.15, 0.2, 0.3),
    (profiles, "BLUR"): (0.0, 0.25, 0.5, 0.75, 1.0),
    (greens, "START_LOSS"): (1.0, 2.0, 3.0, 4.0),
}


def timings(corridor):
    filed, best = evaluate_plan(corridor), compute_plan(corridor, method="delay")
    rng, cycle = random.Random(0), round(filed.cycle)
    found = [filed, best, compute_plan(corridor, sequences="safe")]
    moved = {key: replace(s, offset=(s.offset + rng.randint(-15, 15)) % s.cycle) for key, s in best.settings.items()}
    found.append(measure_timing(corridor, corridor.plan(), "reported", best.cycle, moved))
    cycles = (cycle - 30, cycle + 20)
    return [*found, compute_plan(corridor, method="delay", splits="optimise", sequences="safe", cycle=cycles)]


def simulated(corridor, timing):
    """Vehicle-hours an hour, by signal id and approach."""
    demand, lost = find_demand(corridor, corridor.plan()), Counter()
    roads = Streets(corridor, demand).approaches
    places = {edge: (corridor.signals[index].id, leg) for (index, leg), road in roads.items() for edge in road.edges}
    with TemporaryDirectory() as name:
        scenario = Scenario(corridor, demand, evaluate_plan(corridor), folder := Path(name), MINUTES)
        scenario.add_timing("t", timing)
        (folder / "log.xml").write_text('<additional><edgeData id="all" file="edges.xml"/></additional>')
        seconds = len(SEEDS) * (scenario.warm_up + 60 * MINUTES)
        for seed in SEEDS:
            files = [
                "-a",
                f"{scenario.lights_file('t', seed)},log.xml",
                "-r",
                scenario.route_file(seed),
                "--tripinfo-output",
                "trips.xml",
            ]
            run_program("sumo", ["-c", "t.sumocfg", *files, "--end", "3000", "--no-step-log"], folder)
            for edge in parse(folder / "edges.xml").iter("edge"):
                lost[places.get(edge.get("id"))] += float(edge.get("timeLoss", 0)) / seconds
            for trip in parse(folder / "trips.xml").iter("tripinfo"):
                lost[places[trip.get("departLane").rpartition("_")[0]]] += float(trip.get("departDelay")) / seconds
    return {place: lost[place] for place in dict.fromkeys(places.values())}


def predicted(corridor, timing):
    legs, lost = {(s.id, m.name): m.approach for s in corridor.signals for m in s.movements}, Counter()
    for each in predict(corridor, timing).movements:
        lost[each.signal, legs[each.signal, each.movement]] += each.volume * each.after.delay / 3600
    return lost


def error(driven):
    """The mean absolute error in an approach's change from its own mean over the timings."""
    gaps = []
    for corridor, runs in driven:
        pairs = [(lost, predicted(corridor, timing)) for timing, lost in runs]
        gap = np.array([[model[place] - lost[place] for place in runs[0][1]] for lost, model in pairs])
        gaps += np.abs(gap - gap.mean(axis=0)).ravel().tolist()
    return float(np.mean(gaps))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--cache", type=Path, required=True, help="keep the runs in this file, and use them if there")
    options = parser.parse_args()
    streets = [corridor for _, corridor in corridors(options.data, "tuning")]
    if not options.cache.exists():
        with ThreadPoolExecutor(2) as pool:
            jobs = [[(t, pool.submit(simulated, corridor, t)) for t in timings(corridor)] for corridor in streets]
        options.cache.write_bytes(pickle.dumps([[(timing, job.result()) for timing, job in own] for own in jobs]))
    driven = list(zip(streets, pickle.loads(options.cache.read_bytes()), strict=True))
    rows = []
    with ExitStack() as chosen:
        for (module, name), values in GRID.items():
            errors = {}
            for value in values:
                with patch.object(module, name, value):
                    errors[value] = error(driven)
            best = min(errors, key=errors.get)
            rows.append(
                [
                    name,
                    f"{getattr(module, name):g}",
                    f"{best:g}",
                    ", ".join(f"{v:g}: {e:.3f}" for v, e in errors.items()),
                ]
            )
            chosen.enter_context(patch.object(module, name, best))
    table("Each constant in turn, with the best of those before it", ["Constant", "In use", "Best", "Errors"], rows)


if __name__ == "__main__":
    main()
