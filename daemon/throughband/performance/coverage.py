"""When a log is whole, and when its controller ran undisturbed."""

from collections.abc import Iterator, Sequence
from typing import Final

import numpy as np

from throughband.corridor.detectors import Detector
from throughband.performance import events as e
from throughband.performance.events import Events, Flags, Integers
from throughband.performance.spans import Spans

LONGEST_SILENCE: Final = np.array([900] * 5 + [300] + [120] * 15 + [300] * 2 + [900]) * e.SECOND
"""By the hour in which it starts. At night a controller that rests in green logs nothing for minutes."""
AROUND_CLOCK_SET: Final = 5 * e.SECOND
LONGEST_DISTURBANCE: Final = 30 * e.MINUTE
"""For a transition or a preemption whose end is not in the log."""
LONGEST_REST: Final = 10 * e.MINUTE
WAITING: Final = 5
"""Calls on one phase."""
RECOVERY: Final = e.MINUTE
"""Queues outlast what caused them."""


class Coverage:
    """A log falls into stretches, with a gap between each and the next. Nothing is known across a gap."""

    def __init__(self, events: Events, detectors: Sequence[Detector]) -> None:
        times = events.times
        gap = np.diff(times) > LONGEST_SILENCE[times[:-1] // e.HOUR % 24]
        self.stretches = Spans(times[np.r_[True, gap]], times[np.r_[gap, True]])
        clock_set, restart = events.when(e.CLOCK_SET), events.of([e.POWER_OFF, e.POWER_ON, e.RESTART])[0]
        self.unlit = unlit(events, detectors)
        around = clock_set - AROUND_CLOCK_SET, clock_set + AROUND_CLOCK_SET
        self._void = Spans.joined([around, (restart, restart + 1), self.unlit.edges])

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


def unlit(events: Events, detectors: Sequence[Detector]) -> Spans:
    """When the log does not show the lights: in flash, and where no phase changes although traffic waits."""
    times, _, states = events.of([e.FLASH])
    cycling = np.sort(np.r_[times[states == e.NO_FLASH], events.when(e.GREEN)])
    edges = np.r_[events.times[0], events.of([e.GREEN, e.GREEN_END, e.YELLOW])[0], events.times[-1]]
    long = np.diff(edges) >= LONGEST_REST
    starts, ends = edges[:-1][long], edges[1:][long]
    called = np.zeros(len(starts), int)
    for phase in {detector.phase for detector in detectors} if len(starts) else ():
        calls = [events.when(e.DETECTOR_ON, each.channel) for each in detectors if each.phase == phase]
        called += sum(np.searchsorted(each, ends) - np.searchsorted(each, starts) for each in calls) >= WAITING
    # Two rings can rest in green.
    return Spans.joined([_until(times[states != e.NO_FLASH], cycling, e.DAY), (starts[called > 2], ends[called > 2])])


def disturbances(events: Events, dark: Spans) -> Spans:
    """Transition and preemption, with the time that is `unlit`."""
    times, _, states = events.of([e.COORDINATION])
    moving, settled = times[np.isin(states, e.TRANSITIONS)], times[np.isin(states, (e.FREE, e.IN_STEP))]
    found = [_until(moving, settled, LONGEST_DISTURBANCE), dark.edges, *_preemptions(events)]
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
