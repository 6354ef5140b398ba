import subprocess
import sys
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from benchmarks.corridors import (
    THROUGH,
    random_arterial,
    symmetric,
    textbook,
    with_movement,
    with_programme,
    with_signal,
)
from tests.needs import ROOT
from throughband.corridor.model import DIRECTIONS
from throughband.corridor.units import Units
from throughband.diagrams import scan_plot, time_space
from throughband.planning.measure import measure_timing
from throughband.planning.planner import compute_plan, explain_rotation, scan_cycles

PIXEL = 0.03


def having(root, *classes):
    return [element for element in root.iter() if set(classes) <= set(element.get("class", "").split())]


def points(element):
    return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]


def words(svg):
    return " ".join(ElementTree.fromstring(svg).itertext())


class Plot:
    """A drawn diagram, read back into seconds."""

    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        (self.plot,) = having(self.root, "plot")
        self.span = float(self.plot.get("data-span"))
        self.scale = self.span / float(self.plot.get("width"))

    def greens(self, direction):
        """For each signal that has a bar: its level, and the start and end of each green."""
        found = []
        for signal in having(self.plot, "signal", direction):
            y, thick = float(signal[0].get("y")), float(signal[0].get("height"))
            bars = [(float(bar.get("x")), float(bar.get("width"))) for bar in having(signal, "green")]
            level = y - 0.4 if direction == "outbound" else y + thick + 0.4
            found.append((level, [(x * self.scale, (x + width) * self.scale) for x, width in bars]))
        return found

    def crossings(self, kind, direction):
        """Each place where a band crosses a signal: the level, and the times of its two edges."""
        for polygon in having(self.plot, kind, direction):
            outline = points(polygon)
            for (front, level), (back, _) in zip(outline[: len(outline) // 2], reversed(outline), strict=False):
                yield level, front * self.scale, back * self.scale


def half_cycle():
    return with_programme(symmetric([300, 450, 380], [60, 60, 55, 65], (120, 120)), "S2", half_cycle=True)


def two_windows():
    return with_movement(random_arterial(4, 5), 2, "EBT", phases=(2, 4))


def always_green():
    return with_movement(random_arterial(5, 5), 1, "EBT", free=True)


@pytest.mark.parametrize(
    "corridor",
    [textbook(), half_cycle(), two_windows(), always_green(), *(random_arterial(seed, 7) for seed in range(4))],
)
def test_every_band_lies_within_the_drawn_greens_and_has_the_reported_width(corridor):
    timing = compute_plan(corridor, sequences="any")
    plot = Plot(time_space(corridor, timing))
    for direction in DIRECTIONS:
        greens, crossed = plot.greens(direction), set()
        for kind in ("band", "link"):
            for level, front, back in plot.crossings(kind, direction):
                (index,) = [i for i, (y, _) in enumerate(greens) if abs(y - level) < PIXEL]
                low, high = max(front, 0), min(back, plot.span)
                assert high - low < 0.05 or any(a - 0.05 <= low and high <= b + 0.05 for a, b in greens[index][1])
                if kind == "band":
                    assert back - front == pytest.approx(timing.band[direction], abs=0.05)
                    crossed.add(index)
        assert len(crossed) == len(corridor.signals)


def test_the_drawn_greens_are_the_timings_windows_and_the_signals_are_to_scale():
    corridor = half_cycle()
    timing = compute_plan(corridor)
    plot = Plot(time_space(corridor, timing))
    greens = plot.greens("inbound")
    for signal, (_, drawn) in zip(timing.signals, greens, strict=True):
        for time in (second + 0.5 for second in range(int(plot.span))):
            is_green = any((time - start) % timing.cycle < length for start, length in signal.inbound)
            assert any(low < time < high for low, high in drawn) == is_green
    levels = [level for level, _ in greens]
    shares = [(levels[0] - level) / (levels[0] - levels[-1]) for level in levels]
    assert shares == pytest.approx([position / corridor.positions[-1] for position in corridor.positions], abs=1e-3)


@pytest.mark.parametrize("size", [1, 2, 24, 200])
def test_long_names_at_close_signals_stay_apart_and_on_the_page(size):
    corridor = symmetric([900 if i % 5 == 4 else 15 for i in range(size - 1)], [60] * size, (90, 90))
    for index in range(size):
        corridor = with_signal(corridor, index, name=f"North Mountain View Boulevard & West {index}th Street " * 3)
    root = ElementTree.fromstring(time_space(corridor, compute_plan(corridor)))
    baselines = sorted(float(name.get("y")) for name in having(root, "name"))
    assert len(baselines) == 2 * size
    assert all(below - above >= 13.9 for above, below in pairwise(baselines))
    assert baselines[0] > 60
    assert baselines[-1] < float(root.get("height"))


def test_names_stay_text():
    name = '<script>&"x"</script>'
    corridor = with_signal(replace(textbook(), name=name + "\x07"), 0, name=name)
    timing = compute_plan(corridor)
    for svg in (time_space(corridor, timing), scan_plot(corridor, scan_cycles(corridor), 88)):
        assert "<script" not in svg
        assert name in words(svg)


def test_the_title_axes_and_legend_carry_the_figures_in_the_corridors_units():
    corridor = replace(textbook(), units=Units.US)
    timing = compute_plan(corridor)
    found = words(time_space(corridor, timing))
    for expected in ("cycle 88 s", "Distance (ft)", "7,480 ft", "24.6 mph", "Time (s)"):
        assert expected in found
    assert f"Inbound band {round(timing.band.inbound, 1):g} s" in found


def test_a_one_way_street_has_bars_and_a_band_in_one_direction():
    corridor = textbook()
    for index in range(8):
        corridor = with_signal(corridor, index, movements=THROUGH[:1])
    svg = time_space(corridor, compute_plan(corridor))
    assert having(Plot(svg).plot, "band", "outbound")
    assert not having(Plot(svg).plot, "inbound")
    assert "No inbound band (one-way)" in words(svg)


def test_a_silent_controller_is_drawn_as_unknown_and_breaks_the_band():
    corridor = textbook()
    settings = compute_plan(corridor).settings
    del settings["S3"]
    svg = time_space(corridor, measure_timing(corridor, corridor.plan(), "reported", 88, settings))
    plot = Plot(svg).plot
    assert [signal.get("data-signal") for signal in having(plot, "signal") if having(signal, "unknown")] == ["S3"] * 2
    assert not having(plot, "band")
    assert having(plot, "link")
    assert "No outbound band" in words(svg)


def test_the_line_after_round_two_runs_through_every_green_from_the_first_centre():
    corridor = textbook()
    timing, rotation = compute_plan(corridor, method="rotation"), explain_rotation(corridor)
    plot = Plot(time_space(corridor, timing, rotation=rotation))
    for count in (1, 2):
        times = [x * plot.scale for x, _ in points(having(plot.plot, f"round-{count}")[0])]
        assert times == pytest.approx([cycles * timing.cycle for cycles in rotation.line(count)], abs=1.01)
    for time, (_, greens) in zip(times[1:], plot.greens("outbound")[1:], strict=True):
        assert any(low <= time <= high for low, high in greens)


def test_the_scan_peaks_at_the_chosen_cycle_as_a_share():
    corridor = textbook()
    ideals = scan_cycles(corridor)
    root = ElementTree.fromstring(scan_plot(corridor, ideals, 88))
    in_seconds, as_share, _ = (points(curve) for curve in having(root, "curve", "outbound"))
    assert len(in_seconds) == len(as_share) == 41
    assert min(as_share, key=lambda point: point[1])[0] == points(having(root, "chosen")[0])[0][0]
    widest = max(range(41), key=lambda index: ideals[index].outbound)
    assert in_seconds[widest][1] == min(y for _, y in in_seconds)


def test_a_scan_of_one_cycle_marks_its_point():
    corridor = textbook()
    assert len(having(ElementTree.fromstring(scan_plot(corridor, scan_cycles(corridor, cycle=88), 88)), "dot")) == 4


def test_another_process_draws_the_same_bytes():
    script = (
        "from benchmarks.corridors import textbook; from throughband import compute_plan\n"
        "from throughband.diagrams import time_space\n"
        "import sys; sys.stdout.buffer.write(time_space(textbook(), compute_plan(textbook())).encode())"
    )
    drawn = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True, cwd=ROOT).stdout
    assert drawn.decode() == time_space(textbook(), compute_plan(textbook()))
