import math

import numpy as np
import pytest

from throughband.planning.delay.profiles import DISPERSION, TRAVEL, coverage, discharge, dispersion, overflow_delay


def test_a_window_covers_parts_of_steps_and_wraps_round_the_cycle():
    assert coverage(np.array([3.5]), np.array([2.75]), 5, 5).tolist() == [[1, 0.25, 0, 0.5, 1]]


@pytest.mark.parametrize("seed", range(10))
def test_the_steady_queue_is_what_many_cycles_in_a_row_settle_to(seed):
    rng = np.random.default_rng(seed)
    capacity = rng.random(40) * (rng.random(40) < 0.5)
    arrivals = rng.random(40)
    arrivals *= capacity.sum() / arrivals.sum() * rng.uniform(0.3, 0.99)
    waiting, queues, leaving = 0.0, [], []
    for coming, room in zip(np.tile(arrivals, 6), np.tile(capacity, 6), strict=True):
        leaving.append(min(waiting + coming, room))
        waiting += coming - leaving[-1]
        queues.append(waiting)
    queue, departures = discharge(arrivals, capacity)
    assert queue == pytest.approx(queues[-40:], abs=1e-9)
    assert departures == pytest.approx(leaving[-40:], abs=1e-9)


@pytest.mark.parametrize("steps", [60, 61])
def test_dispersion_is_robertsons_recurrence(steps):
    sent, lead = np.random.default_rng(0).random(steps), 25
    smoothing, flow, arriving = 1 / (1 + DISPERSION * lead), 0.0, []
    for time in range(10 * steps):
        flow = smoothing * sent[(time - lead) % steps] + (1 - smoothing) * flow
        arriving.append(flow)
    spread = dispersion(lead * (1 + DISPERSION) / TRAVEL, steps, steps)
    assert np.fft.irfft(np.fft.rfft(sent) * spread, steps) == pytest.approx(arriving[-steps:])


def test_dispersion_keeps_the_vehicles_and_their_mean_travel_time():
    arriving = np.fft.irfft(dispersion(23.4, 300, 300), 300)
    assert arriving.min() > -1e-12
    assert (arriving.sum(), arriving @ np.arange(300)) == pytest.approx((1, 23.4 * TRAVEL))


@pytest.mark.parametrize("degree", [0.4, 0.95, 1.3])
def test_overflow_delay_is_the_capacity_manuals_for_a_quarter_of_an_hour(degree):
    expected = 900 * 0.25 * (degree - 1 + math.sqrt((degree - 1) ** 2 + 8 * 0.5 * degree / (600 * 0.25)))
    assert overflow_delay(np.array(600 * degree / 3600), np.array(600 / 3600)) == pytest.approx(expected)
