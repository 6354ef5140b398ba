import pytest
from hypothesis import given
from hypothesis import strategies as st

from throughband.planning.bands import measure_band, merge_windows

CYCLE = 40
window = st.tuples(st.integers(0, CYCLE - 1), st.integers(0, CYCLE))


@given(st.lists(st.tuples(st.lists(window, max_size=3), st.integers(0, 200)), min_size=1, max_size=4))
def test_the_band_is_the_longest_run_of_vehicles_that_meet_only_green(signals):
    def passes(departure):
        return all(any((departure + t - start) % CYCLE < length for start, length in w) for w, t in signals)

    marks = "".join("g" if passes(second + 0.5) else " " for second in range(2 * CYCLE))
    start, width = measure_band([merge_windows(w, CYCLE) for w, _ in signals], [t for _, t in signals], CYCLE)
    assert width == pytest.approx(min(max(map(len, marks.split()), default=0), CYCLE))
    assert all(passes(start + second + 0.5) for second in range(round(width)))
