"""When a log is whole, and when its controller ran undisturbed."""

from collections.abc import Iterator
from typing import Final

import numpy as np

from throughband.performance import events as e
from throughband.performance.events import Events, Flags, Integers
from throughband.performance.spans import Spans

LONGEST_SILENCE: Final = np.array([900] * 5 + [300] + [120] * 15 + [300] * 2 + [900]) * e.SECOND
"""By the hour in which it starts. At night a controller that rests in green logs nothing for minutes."""
AROUND_CLOCK_SET: Final = 5 * e.SECOND
LONGEST_DISTURBANCE: Final = 30 * e.MINUTE
"""For a transition or a preemption whose end is not in the log."""
RECOVERY: Final = e.MINUTE
"""Queues outlast what caused them."""


class Coverage:
    """A log falls into stretches, with a gap between each and the next. Nothing is known across a gap."""

    def __init__(self, events: Events) -> None:
        times = events.times
        gap = np.diff(times) > LONGEST_SILENCE[times[:-1] // e.HOUR % 24]
        self.stretches = Spans(times[np.r_[True, gap]], times[np.r_[gap, True]])
        clock_set, restart = events.when(e.CLOCK_SET), events.of([e.POWER_OFF, e.POWER_ON, e.RESTART])[0]
        self._void = Spans.joined(
            [(clock_set - AROUND_CLOCK_SET, clock_set + AROUND_CLOCK_SET), (restart, restart + 1)]
        )

    def stretch_of(self, times: Integers) -> Integers:
        return np.maximum(np.searchsorted(self.stretches.starts, times, "right") - 1, 0)

    def whole(self, starts: Integers, ends: Integers) -> Flags:
        """Whether the log holds all that happened from each start to its end."""
        logged: Flags = ends <= self.stretches.ends[self.stretch_of(starts)]
        logged &= self._void.between(starts, ends + 1) == 0
        return logged

    def following(self, times: Integers) -> tuple[Integers, Flags]:
        """For each of these events the time of the next, or else of the end of its stretch, and whether it is last."""
        stretch = self.stretch_of(times)
        last = stretch != np.r_[stretch[1:], -1][: len(times)]
        return np.where(last, self.stretches.ends[stretch], np.roll(times, -1)), last


def disturbances(events: Events) -> Spans:
    """Transition, preemption and flash."""
    times, _, states = events.of([e.COORDINATION])
    moving, settled = times[np.isin(states, e.TRANSITIONS)], times[np.isin(states, (e.FREE, e.IN_STEP))]
    times, _, states = events.of([e.FLASH])
    flash, lit = times[states != e.NO_FLASH], times[states == e.NO_FLASH]
    cycling = np.sort(np.r_[lit, events.when(e.GREEN)])
    found = [_until(moving, settled, LONGEST_DISTURBANCE), _until(flash, cycling, e.DAY), *_preemptions(events)]
    return Spans.joined((starts, ends + RECOVERY) for starts, ends in found)


def _preemptions(events: Events) -> Iterator[tuple[Integers, Integers]]:
    times, _, inputs = events.of([e.PREEMPT_CALL, e.PREEMPT_ENTRY, e.PREEMPT_DWELL])
    for number in np.unique(inputs).tolist():
        ends = events.of([e.PREEMPT_CALL_OFF, e.PREEMPT_EXIT], number)[0]
        yield _until(times[inputs == number], ends, LONGEST_DISTURBANCE)
    exits = events.when(e.PREEMPT_EXIT)
    yield exits, exits


def _until(starts: Integers, ends: Integers, longest: int) -> tuple[Integers, Integers]:
    following = np.r_[ends, 3 * e.DAY][np.searchsorted(ends, starts)]
    return starts, np.where(following < 3 * e.DAY, following, starts + longest)
