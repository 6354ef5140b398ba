import pytest

from benchmarks.corridors import with_movement, with_programme
from benchmarks.delay_corridors import busy_arterial
from throughband import evaluate_plan
from throughband.planning.delay.actuated import programmed
from throughband.planning.delay.greens import END_GAIN, START_LOSS, Greens


@pytest.mark.parametrize(
    ("phases", "greens"), [((2,), [36]), ((2, 4), [66]), ((1, 4), [46]), ((5, 8), [38]), ((2, 5), [8, 36])]
)
def test_bands_and_the_delay_model_lose_no_time_inside_an_overlap(phases, greens):
    corridor = with_movement(busy_arterial(0, 1, load=0.1), 0, "EBT", phases=phases)
    corridor = with_programme(corridor, "S1", splits={1: 20, 2: 40, 4: 30, 5: 12, 6: 48, 8: 30})
    timing, programme = evaluate_plan(corridor), corridor.plan().programmes["S1"]
    assert sorted(length for _, length in timing.signals[0].windows("outbound")) == greens
    controller, settings = corridor.controller["S1"], [timing.settings["S1"]]
    model = Greens(controller, programme, settings, programmed(controller, settings), 90, 1)
    flowing = model.of(corridor.signals[0].through("outbound"), phases)
    assert flowing.sum() == pytest.approx(sum(green + END_GAIN - START_LOSS for green in greens))
