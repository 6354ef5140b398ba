"""Measuring, retiming and judging, in SUMO: python -m benchmarks.loop REFERENCE_FOLDER

Each of the first twelve corridors of cases/streets.json in that folder is timed for its filed counts, and then the
traffic of its busier direction grows by 30%.
"""

import argparse
import random
from dataclasses import replace
from datetime import date, timedelta
from itertools import combinations
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from benchmarks.delay_runs import HALVES, corridors, table
from throughband import compute_plan, evaluate_plan
from throughband.corridor.model import DIRECTIONS
from throughband.formats.events.logs import Logs
from throughband.formats.events.writer import log_csv, log_ids
from throughband.performance.day import Day
from throughband.performance.estimates import Estimate
from throughband.performance.impact import judge
from throughband.performance.observed import observed
from throughband.planning.delay.demand import find_demand
from throughband.planning.flows import with_flows
from throughband.planning.measure import measure_timing
from throughband.planning.measured import measured_plan
from throughband.simulation.scenario import Scenario, held_fixed
from throughband.simulation.verification import grown, run_together

GROWTH = 1.3
COLLECTED = range(1, 6)
"""The seeds whose logs are planned on. The timings are compared on others."""
COMPARED = range(6, 11)


class Street:
    """A corridor under its true traffic. Each seed is one day."""

    def __init__(self, corridor, folder):
        self.corridor, self.folder, self.filed = corridor, folder, evaluate_plan(corridor)
        self.scenario = Scenario(corridor, find_demand(corridor, corridor.plan()), self.filed, folder, 15, logged=True)
        detectors = self.scenario.recorder.detectors
        self.wired = replace(
            corridor, controllers=tuple(replace(c, detectors=detectors[c.id]) for c in corridor.controllers)
        )

    def drive(self, name, timing, seeds, held):
        """For each seed: the delay of a vehicle, and what was observed."""
        self.scenario.add_timing(name, timing, held)
        runs = zip(seeds, run_together(self.scenario, [(name, seed) for seed in seeds]), strict=True)
        return [(run.groups["all"].delay, self._measured(name, seed)) for seed, run in runs]

    def _measured(self, name, seed):
        day, path = date(2027, 1, 4) + timedelta(weeks=seed), self.folder / "log.csv"
        path.write_text(log_csv(self.corridor, day, self.scenario.log(name, seed, 8 * 3600)))
        with Logs() as logs:
            logs.read(path)
            days = {key: next(logs.days(log_id)) for key, log_id in log_ids(self.corridor).items()}
        found = []
        for key, events in days.items():
            quarters = Day(events, self.wired.controller[key].detectors, self.corridor.speed).quarters()
            found += observed(self.wired, key, with_flows(self.wired, key, quarters))
        return found


def verdict(before, after):
    """Of two lists of days."""
    return judge(*([each for _, day in side for each in day] for side in (before, after))).verdict


def busier(corridor):
    volumes = corridor.plan().volumes

    def total(way):
        return sum(volumes.get(s.id, {}).get(s.through(way).name, 0) for s in corridor.signals if s.through(way))

    return max(DIRECTIONS, key=total)


def trial(name, corridor):
    plan, cycle = corridor.plan(), round(evaluate_plan(corridor).cycle)
    choices = {"method": "delay", "splits": "optimise", "sequences": "safe", "cycle": (cycle - 30, cycle + 20)}
    truth = grown(corridor, plan.name, busier(corridor), GROWTH)
    stale, ideal = compute_plan(corridor, **choices), compute_plan(truth, **choices)
    with TemporaryDirectory() as folder:
        street = Street(truth, Path(folder))
        held = {key for timing in (street.filed, stale, ideal) for key in held_fixed(truth, timing)}
        days = {"collected": street.drive("stale", stale, COLLECTED, held)}
        logged = [each for _, day in days["collected"] for each in day]
        quarters = {key: [each.quarter for each in logged if each.controller == key] for key in corridor.controller}
        measured = measured_plan(corridor, plan, quarters, stale.settings).plan
        retimed = compute_plan(replace(corridor, plans=(measured,)), **choices)
        rng = random.Random(name)
        shuffled = {key: replace(s, offset=rng.randrange(int(s.cycle))) for key, s in retimed.settings.items()}
        scrambled = measure_timing(truth, plan, "delay", retimed.cycle, shuffled)
        for key, timing in (("stale", stale), ("retimed", retimed), ("ideal", ideal)):
            days[key] = street.drive(key, timing, COMPARED, held)
        for key, timing in (("filed", street.filed), ("scrambled", scrambled), ("paired", retimed)):
            days[key] = street.drive(key, timing, COLLECTED, held)
    true, counted = truth.plan().volumes, measured.volumes
    error = sum(abs(counted[key][m] - volume) for key, own in true.items() for m, volume in own.items())
    return days, error / sum(sum(own.values()) for own in true.values())


def delays(days):
    return [delay for delay, _ in days]


def change(before, after):
    """In per cent with its 95% interval, seed by seed."""
    found = Estimate.of([new - old for old, new in zip(delays(before), delays(after), strict=True)])
    return f"{found.mean / fmean(delays(before)):+.0%} ± {100 * found.margin / fmean(delays(before)):.0f}"


def won_back(results):
    """Seed by seed, over all the corridors."""
    rows, gains = [], {"retimed": [], "ideal": []}
    for name, (days, error) in results.items():
        stale, retimed, ideal = (fmean(delays(days[key])) for key in ("stale", "retimed", "ideal"))
        rows.append([name, f"{error:.1%}", *(f"{each:.1f}" for each in (stale, retimed, ideal))])
        for key, own in gains.items():
            own.append([a - b for a, b in zip(delays(days["stale"]), delays(days[key]), strict=True)])
    heads = ["Corridor", "Error of the counts", "Timed for the old counts", "From the logs", "From the true counts"]
    table("Seconds lost by a vehicle", heads, rows)
    retimed, ideal = ([fmean(seed) for seed in zip(*gains[key], strict=True)] for key in ("retimed", "ideal"))
    share = fmean(retimed) / fmean(ideal)
    margin = Estimate.of([got - share * most for got, most in zip(retimed, ideal, strict=True)]).margin / fmean(ideal)
    print(f"\nWon back: {fmean(retimed):.1f} s of {fmean(ideal):.1f} s, or {share:.0%} ± {margin:.0%}")


def verdicts(results):
    """Five days on each side, which never share a seed. The true change is taken between runs that do."""
    rows, halves, every = [], [], []
    for name, (days, _) in results.items():
        row = [name]
        for before, after, same_seeds in (
            ("filed", "retimed", (days["filed"], days["paired"])),
            ("collected", "retimed", (days["collected"] + days["stale"], days["paired"] + days["retimed"])),
            ("retimed", "scrambled", (days["paired"], days["scrambled"])),
        ):
            row.append(f"{verdict(days[before], days[after])} ({change(*same_seeds)})")
        rows.append(row)
        own = days["collected"] + days["stale"]
        halves.append(verdict(own[:5], own[5:]))
        for chosen in combinations(range(1, len(own)), 5):
            every.append(verdict([own[at] for at in chosen], [day for at, day in enumerate(own) if at not in chosen]))
    heads = ["Corridor", "Filed to retimed", "Old counts to retimed", "Retimed to scrambled"]
    table("Verdicts, with the change in SUMO's delay", heads, rows)
    for what, found in (("independent trials", halves), ("ways to halve those days", every)):
        changes = sum(each in ("better", "worse") for each in found)
        print(f"Between identical timings: a change in {changes} of {len(found)} {what}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", help="a part of one corridor's name")
    asked, results = parser.parse_args(), {}
    for name, corridor in (each for half in HALVES for each in corridors(asked.data, half)):
        if (asked.only or "") in name:
            results[name] = days, error = trial(name, corridor)
            print(name, f"{error:.1%}", *(f"{key} {fmean(delays(own)):.1f}" for key, own in days.items()), flush=True)
    won_back(results)
    verdicts(results)


if __name__ == "__main__":
    main()
