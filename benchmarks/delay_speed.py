"""How long the `delay` method takes on 20 signals: python -m benchmarks.delay_speed REFERENCE_FOLDER

The folder holds utdf/tempe.csv, whose two longest streets have 19 signals.
"""

import sys
import time
from pathlib import Path

from benchmarks.delay import table
from benchmarks.delay_corridors import busy_arterial
from throughband import compute_plan, load_corridor

ONE, MANY = (110, 110), (90, 150)


def seconds(corridor, cycle, sequences):
    wall, processor = time.perf_counter(), time.process_time()
    compute_plan(corridor, method="delay", cycle=cycle, sequences=sequences)
    return f"{time.perf_counter() - wall:.2f} ({time.process_time() - processor:.2f})"


def main(data):
    corridors = {f"Invented, seed {seed} (20)": busy_arterial(seed, 20, ONE) for seed in (1, 2, 3)}
    for name, start, end in (("Rural Road", "127", "3"), ("University Drive", "747", "53")):
        corridors[f"{name} (19)"] = load_corridor(data / "utdf" / "tempe.csv", start=start, end=end)
    cases = [(cycle, sequences) for cycle in (ONE, MANY) for sequences in ("fixed", "any")]
    heads = [f"{'one cycle' if cycle == ONE else '61 cycles'}, {sequences}" for cycle, sequences in cases]
    rows = [[name, *(seconds(corridor, *case) for case in cases)] for name, corridor in corridors.items()]
    table("Seconds on the clock (and of processor time)", ["Corridor", *heads], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
