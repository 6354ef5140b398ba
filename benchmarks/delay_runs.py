"""Drives the timings of one corridor in SUMO, for the benchmark of the `delay` method."""

import hashlib
import json
import os
import subprocess
import sys
from dataclasses import asdict, replace
from importlib.metadata import version
from itertools import accumulate
from xml.etree.ElementTree import parse

import numpy as np

from throughband import Network, evaluate_network, load_corridor
from throughband.corridor.rings import local_starts
from throughband.planning.delay.demand import find_demand
from throughband.planning.measure import measure_timing
from throughband.planning.network.measure import measure_network
from throughband.planning.planner import evaluate_plan
from throughband.planning.splits import Scaler
from throughband.simulation.lights import movements_of, phase_spans
from throughband.simulation.programs import sumo_home
from throughband.simulation.scenario import NET, Means, Run, Scenario, held_fixed
from throughband.simulation.streets import Streets, signal_id
from throughband.simulation.verification import run_together

HALVES = {"tuning": slice(0, 12, 2), "held-out": slice(1, 12, 2)}


def corridors(data, half):
    """By name. `data` holds cases/streets.json, and the Synchro files that it names under utdf/."""
    for row in json.loads((data / "cases" / "streets.json").read_text())[HALVES[half]]:
        yield row["street"], load_corridor(data / "utdf" / row["file"], start=row["from"], end=row["to"])


def table(title, heads, rows):
    print(f"\n{title}\n")
    for row in (heads, ["---"] * len(heads), *rows):
        print(f"| {' | '.join(row)} |", flush=True)


class Bench:
    """A run is kept in `cache` under a digest of all its input files, so a change to any of them runs it again."""

    def __init__(self, corridor, folder, minutes, cache=None):
        self.corridor, self.cache = corridor, cache
        self.filed = evaluate_network(corridor) if isinstance(corridor, Network) else evaluate_plan(corridor)
        self.scenario = Scenario(corridor, find_demand(corridor, corridor.plan()), self.filed, folder, minutes)

    def _net_for_tools(self):
        """They expect a light for every movement, so the free ones get theirs, which is always green."""
        corridor, folder = self.corridor, self.scenario.folder
        demand, net = find_demand(corridor, corridor.plan()), parse(folder / NET)
        turns, lights = Streets(corridor, demand).turns, {}
        for key in corridor.controller:
            for light, (index, movement) in enumerate(movements_of(corridor, demand, key)):
                lanes = turns[index, movement.name][0]
                lights[lanes["from"], lanes["to"]] = {"tl": signal_id(corridor, key), "linkIndex": str(light)}
        for connection in (each for each in net.iter("connection") if "tl" not in each.attrib):
            connection.attrib.update(lights.get((connection.get("from"), connection.get("to")), {}))
        net.write(folder / "tools.net.xml")
        return "tools.net.xml"

    def adapted(self, cycles):
        """The common cycle and the splits of tlsCycleAdaptation.py, raised to the floors that every timing keeps.

        It times the stretches between changes of the lights. Each phase is given those that it spanned before.
        """
        corridor, plan, folder = self.corridor, self.corridor.plan(), self.scenario.folder
        limits = ["--unified-cycle", "--min-cycle", str(cycles[0]), "--max-cycle", str(cycles[1]), "--begin", "0"]
        self._tool("tlsCycleAdaptation.py", "-o", "adapted.xml", *limits)
        old, new = (self._changes(folder / name) for name in ("corridor.tll.xml", "adapted.xml"))
        scalers = {}
        for key, setting in self.filed.settings.items():
            light, controller = signal_id(corridor, key), corridor.controller[key]
            spans = phase_spans(controller, plan.programmes[key], setting)[1]
            moved = {
                n: np.interp([span[0], span[3]], old[light], new.get(light, old[light])) for n, span in spans.items()
            }
            shares = {number: max(end - start, 1.0) for number, (start, end) in moved.items()}
            scalers[key] = Scaler(controller, replace(plan.programmes[key], half_cycle=False), shares)
        cycle = round(float(np.clip(np.median([times[-1] for times in new.values()]), *cycles)))
        cycle = max(cycle, *(scaler.shortest_cycle for scaler in scalers.values()))
        return measure_timing(corridor, plan, "reported", cycle, {key: s.whole(cycle) for key, s in scalers.items()})

    def coordinated(self, timing, speed_factor):
        """The offsets that tlsCoordinator.py finds from a timing at fixed time, and the routes of the first seed."""
        corridor, folder = self.corridor, self.scenario.folder
        self.scenario.add_timing("fixed", timing, corridor.controller)
        self._tool("tlsCoordinator.py", "-a", "fixed.add.xml", "-o", "offsets.xml", "--speed-factor", str(speed_factor))
        found = {logic.get("id"): float(logic.get("offset")) for logic in parse(folder / "offsets.xml").iter("tlLogic")}
        settings = {}
        for key, s in ((key, s) for key, s in timing.settings.items() if not s.free):
            # Its offset is the start of the programme, which is that of the first barrier.
            lead = min(local_starts(corridor.controller[key], s.sequence, s.splits, s.coordinated).values())
            settings[key] = replace(s, offset=round(found[signal_id(corridor, key)] - lead) % s.cycle)
        if isinstance(corridor, Network):
            return measure_network(corridor, corridor.plan(), "reported", settings)
        return measure_timing(corridor, corridor.plan(), "reported", timing.cycle, settings)

    def runs(self, timing, seeds):
        self.scenario.add_timing("timing", timing, held_fixed(self.corridor, self.filed))
        paths = {seed: (self.cache or self.scenario.folder) / f"{self._digest(seed)}.json" for seed in seeds}
        missing = [("timing", seed) for seed, path in paths.items() if not path.exists()]
        for (_, seed), run in zip(missing, run_together(self.scenario, missing), strict=True):
            paths[seed].write_text(json.dumps(asdict(run)))
        kept = (json.loads(path.read_text()) for path in paths.values())
        return [Run(**run | {"groups": {name: Means(**m) for name, m in run["groups"].items()}}) for run in kept]

    def _digest(self, seed):
        digest = hashlib.sha256(f"{version('eclipse-sumo')} {seed} {self.scenario.warm_up}".encode())
        for name in (NET, "timing.sumocfg", self.scenario.lights_file("timing", seed), self.scenario.route_file(seed)):
            # The net begins with a comment that holds the time at which it was built.
            digest.update((self.scenario.folder / name).read_bytes().split(b"-->")[-1])
        return digest.hexdigest()

    def _tool(self, name, *arguments):
        tools = sumo_home() / "tools"
        subprocess.run(
            [sys.executable, tools / name, "-n", self._net_for_tools(), "-r", self.scenario.route_file(1), *arguments],
            cwd=self.scenario.folder,
            env={**os.environ, "PYTHONPATH": str(tools), "SUMO_HOME": str(sumo_home())},
            stdout=subprocess.DEVNULL,
            check=True,
        )

    @staticmethod
    def _changes(path):
        """The seconds at which each programme's lights change."""
        return {
            logic.get("id"): list(
                accumulate((float(phase.get("duration")) for phase in logic.iter("phase")), initial=0)
            )
            for logic in parse(path).iter("tlLogic")
        }
