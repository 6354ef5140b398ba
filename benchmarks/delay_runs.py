"""Drives the timings of one corridor in SUMO, for the benchmark of the `delay` method."""

import hashlib
import json
import os
import subprocess
import sys
from dataclasses import asdict, replace
from importlib.metadata import version
from xml.etree.ElementTree import parse

from throughband.corridor.rings import local_starts
from throughband.planning.delay.demand import find_demand
from throughband.planning.measure import measure_timing
from throughband.planning.planner import evaluate_plan
from throughband.simulation.programs import sumo_home
from throughband.simulation.scenario import NET, Means, Run, Scenario
from throughband.simulation.streets import signal_id


class Bench:
    """A run is kept in `cache` under a digest of all its input files, so a change to any of them runs it again."""

    def __init__(self, corridor, folder, minutes, cache=None):
        self.corridor, self.filed, self.cache = corridor, evaluate_plan(corridor), cache
        self.scenario = Scenario(corridor, find_demand(corridor, corridor.plan()), self.filed, folder, minutes)

    def coordinated(self, speed_factor):
        """The offsets that tlsCoordinator.py finds from the filed programmes and the routes of the first seed."""
        corridor, folder, tools = self.corridor, self.scenario.folder, sumo_home() / "tools"
        arguments = ["-n", NET, "-r", self.scenario.route_file(1), "-o", "offsets.xml"]
        subprocess.run(
            [sys.executable, tools / "tlsCoordinator.py", *arguments, "--speed-factor", str(speed_factor)],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": str(tools), "SUMO_HOME": str(sumo_home())},
            capture_output=True,
            check=True,
        )
        found = {logic.get("id"): float(logic.get("offset")) for logic in parse(folder / "offsets.xml").iter("tlLogic")}
        settings = {}
        for key, s in self.filed.settings.items():
            # Its offset is the start of the programme, which is that of the first barrier.
            lead = min(local_starts(corridor.controller[key], s.sequence, s.splits, s.coordinated).values())
            settings[key] = replace(s, offset=(found[signal_id(corridor, key)] - lead) % s.cycle)
        return measure_timing(corridor, corridor.plan(), "reported", self.filed.cycle, settings)

    def runs(self, timing, seeds):
        self.scenario.add_timing("timing", timing)
        return [self._run(seed) for seed in seeds]

    def _run(self, seed):
        if self.cache is None:
            return self.scenario.run("timing", seed)
        digest = hashlib.sha256(f"{version('eclipse-sumo')} {seed} {self.scenario.warm_up}".encode())
        for name in (NET, "timing.sumocfg", "timing.add.xml", self.scenario.route_file(seed)):
            # The net begins with a comment that holds the time at which it was built.
            digest.update((self.scenario.folder / name).read_bytes().split(b"-->")[-1])
        path = self.cache / f"{digest.hexdigest()}.json"
        if not path.exists():
            path.write_text(json.dumps(asdict(self.scenario.run("timing", seed))))
        kept = json.loads(path.read_text())
        return Run(**kept | {"groups": {name: Means(**means) for name, means in kept["groups"].items()}})
