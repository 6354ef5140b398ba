"""The model's mean greens against SUMO's, as filed: python -m benchmarks.delay_greens REFERENCE_FOLDER

With --fit it also tries other times for which a car holds a detector, on the tuning corridors alone.
"""

import argparse
from collections import Counter
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from unittest.mock import patch
from xml.etree.ElementTree import iterparse

from benchmarks.delay_runs import HALVES, corridors, table
from throughband import evaluate_plan, with_prediction
from throughband.corridor.rings import lost_time
from throughband.planning.delay import calls
from throughband.planning.delay.demand import find_demand
from throughband.simulation.programs import run_program
from throughband.simulation.scenario import Scenario, held_fixed
from throughband.simulation.streets import Streets, signal_id


def simulated_greens(corridor, timing, folder, minutes):
    """Seconds a cycle by controller and phase, where a coordinated controller is actuated and the phase has lanes."""
    plan, held = corridor.plan(timing.plan), held_fixed(corridor, timing)
    demand = find_demand(corridor, plan)
    scenario, racks = Scenario(corridor, demand, timing, folder, minutes), Streets(corridor, demand).detectors
    scenario.add_timing("t", timing)
    (folder / "log.xml").write_text('<additional><timedEvent type="SaveTLSStates" dest="states.xml"/></additional>')
    end = scenario.warm_up + 60 * minutes
    run_program("sumo", ["-c", "t.sumocfg", "-a", "t.add.xml,log.xml", "--end", str(end), "--no-step-log"], folder)
    shown = {}
    for _, event in iterparse(folder / "states.xml"):
        if event.tag == "tlsState":
            shown.setdefault(event.get("id"), []).append(event.get("state"))
    found = {}
    for key, setting in timing.settings.items():
        if corridor.controller[key].control == "fixed" or key in held or plan.programmes[key].uncoordinated:
            continue
        cycles = int(60 * minutes // setting.cycle)
        states = Counter(shown[signal_id(corridor, key)][-round(cycles * setting.cycle) :])
        for number in setting.splits:
            # A rack lane is green just when the phase that it calls is.
            if (lane := racks[key].lights(number, setting.splits).index("G") - racks[key].size) < -1:
                found[key, number] = sum(count for state, count in states.items() if state[lane] == "G") / cycles
    return found


def predicted_greens(corridor, timing):
    typical = with_prediction(corridor, timing).typical
    pairs = zip(corridor.signals, typical.signals, strict=True)
    return {(signal.controller, number): green for signal, own in pairs for number, green in own.greens.items()}


def programmed_greens(corridor, timing):
    programmes = corridor.plan(timing.plan).programmes
    return {
        (key, number): split - lost_time(corridor.controller[key], programmes[key], number)
        for key, setting in timing.settings.items()
        for number, split in setting.splits.items()
    }


def errors(measured, greens):
    found = []
    for corridor, timing, simulated in measured:
        own = greens(corridor, timing) if simulated else {}
        found += [abs(own[place] - green) for place, green in simulated.items()]
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--fit", action="store_true")
    options, rows = parser.parse_args(), []
    for half in ["tuning"] if options.fit else HALVES:
        measured = []
        for _, corridor in corridors(options.data, half):
            with TemporaryDirectory() as folder:
                timing = evaluate_plan(corridor)
                measured.append((corridor, timing, simulated_greens(corridor, timing, Path(folder), 30)))
        model, splits = (errors(measured, greens) for greens in (predicted_greens, programmed_greens))
        close = fmean(error <= 5 for error in model)
        rows.append([half, str(len(model)), f"{fmean(model):.1f}", f"{close:.0%}", f"{fmean(splits):.1f}"])
    table("Mean error in seconds", ["Half", "Phases", "Model", "Within 5 s", "Programmed green"], rows)
    if options.fit:
        rows = []
        for occupancy in (0.0, 1.0, 2.0, 3.0, 4.0):
            with patch.object(calls, "OCCUPANCY", occupancy):
                rows.append([f"{occupancy:g}", f"{fmean(errors(measured, predicted_greens)):.2f}"])
        table("The fit", ["OCCUPANCY", "Mean error"], rows)


if __name__ == "__main__":
    main()
