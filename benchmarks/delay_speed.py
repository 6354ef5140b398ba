"""How long the `delay` method takes on 20 signals: python -m benchmarks.delay_speed REFERENCE_FOLDER

The folder holds utdf/tempe.csv, whose two longest streets have 19 signals. The peer is the same search with the splits
kept, at one cycle.
"""

import sys
import time
from pathlib import Path

from benchmarks.delay_corridors import actuated, busy_arterial
from benchmarks.delay_runs import table
from throughband import compute_plan, load_corridor

ONE, MANY = (110, 110), (90, 150)
CASES = {
    "One cycle": (ONE, "keep"),
    "61 cycles": (MANY, "keep"),
    "One cycle, splits": (ONE, "optimise"),
    "61 cycles, splits": (MANY, "optimise"),
}


def seconds(corridor, cycle, splits):
    start = time.perf_counter()
    compute_plan(corridor, method="delay", cycle=cycle, sequences="safe", splits=splits)
    return time.perf_counter() - start


def main(data):
    corridors = {f"Invented, seed {n} (20)": actuated(busy_arterial(n, 20, ONE), min_green=5) for n in (1, 2)}
    for name, start, end in (("Rural Road", "127", "3"), ("University Drive", "747", "53")):
        corridors[f"{name} (19)"] = load_corridor(data / "utdf" / "tempe.csv", start=start, end=end)
    rows = []
    for name, corridor in corridors.items():
        times = [seconds(corridor, *case) for case in CASES.values()]
        rows.append([name, *(f"{each:.1f} ({each / times[0]:.1f}×)" for each in times)])
    table("Seconds, and in brackets over those for one cycle", ["Corridor", *CASES], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
