"""What one phase showed, and what traffic found there."""

from collections.abc import Sequence
from typing import Final

import numpy as np

from throughband.performance import events as e
from throughband.performance.channels import Channel
from throughband.performance.coverage import Coverage
from throughband.performance.events import Events, Flags, Integers
from throughband.performance.spans import Spans

OCCUPIED: Final = 0.8
"""Of the green, and of the start of the red: a queue that the green did not clear."""
START_OF_RED: Final = 5 * e.SECOND
LONGEST_YELLOW: Final = 6 * e.SECOND
OPENING: Final = 5 * e.MINUTE
_NEVER: Final = 4 * e.DAY


class Lights:
    def __init__(self, events: Events, coverage: Coverage, phase: int) -> None:
        self._coverage = coverage
        # An extract may have the end of the green, and not the yellow that starts with it.
        ending = e.YELLOW if len(events.when(e.YELLOW, phase)) else e.GREEN_END
        self._times, codes, _ = events.of([e.GREEN, ending, e.YELLOW_END, e.RED_CLEARANCE], phase)
        self._codes = np.where(codes == ending, e.YELLOW, codes)
        if (e.GREEN in self._codes) != (e.YELLOW in self._codes) and np.isin(
            self._codes, (e.GREEN, e.YELLOW)
        ).sum() > 1:
            self._times, self._codes = self._times[:0], self._codes[:0]  # Half of each green says nothing.
        self._next, self._last = coverage.following(self._times)
        self.greens, self.yellows = (self._times[self._codes == code] for code in (e.GREEN, e.YELLOW))
        # A phase with no red clearance logs none.
        self.reds = self._times[self._codes == (e.RED_CLEARANCE if e.RED_CLEARANCE in self._codes else e.YELLOW_END)]

    def shown_green(self) -> Spans:
        """A stretch of the log that opens with a yellow began in green."""
        green = self._codes == e.GREEN
        opening = self._times[np.roll(self._last, 1) & (self._codes == e.YELLOW)]
        since = self._coverage.stretches.starts[self._coverage.stretch_of(opening)]
        return Spans.joined([(self._times[green], self._next[green]), (since, opening)]).without(self._coverage.unlit)

    def whole_greens(self) -> tuple[Integers, Integers]:
        """The starts and ends of those that the log has both of."""
        found = (self._codes == e.GREEN) & (np.roll(self._codes, -1) == e.YELLOW) & ~self._last
        found &= self._coverage.whole(self._times, self._next)
        return self._times[found], self._next[found]

    def met_by(self, arrivals: Integers) -> tuple[Flags, Flags]:
        """Which arrivals count, and which of them came on green.

        After a gap none counts until the light is known. Before a log's first change of the light they count as not
        on green, so that the figures are those of ATSPM.
        """
        codes = self._shown_at(arrivals)
        opening = (arrivals < self._coverage.stretches.starts[0] + OPENING) & bool(len(self._times))
        opening &= self._coverage.stretch_of(arrivals) == 0
        return self._coverage.whole(arrivals, arrivals) & ((codes != 0) | opening), codes == e.GREEN

    def waits(self, arrivals: Integers) -> tuple[Flags, Integers]:
        """Whose wait for green is known, and how long it was. A driver who arrives on yellow goes on."""
        codes = self._shown_at(arrivals)
        on_yellow = (codes == e.YELLOW) & (first_after(self.yellows, arrivals - LONGEST_YELLOW) <= arrivals)
        leaves = np.where((codes == e.GREEN) | on_yellow, arrivals, first_after(self.greens, arrivals))
        return (codes != 0) & self._coverage.whole(arrivals, leaves), leaves - arrivals

    def split_failures(self, presence: Sequence[Channel]) -> tuple[Integers, Flags]:
        """The cycles that can be judged, each at the end of the start of its red, and which of them failed."""
        green, following = self.greens, np.r_[self.greens[1:], _NEVER][: len(self.greens)]
        yellow, red = first_after(self.yellows, green), first_after(self.reds, green)
        judged = red + START_OF_RED
        valid = (yellow <= red) & (judged < following) & self._coverage.whole(green, judged)
        valid &= (first_after(self.yellows, yellow) >= following) & (first_after(self.reds, red) >= following)
        heard = np.sort(np.concatenate([channel.times for channel in presence]))
        opens = self._coverage.stretches.starts[self._coverage.stretch_of(green)]
        valid &= first_after(heard, opens - 1) < green
        # A channel that never calls may well be unwired, and then the others are all that there is.
        faulty = Spans.joined(s.edges for channel in presence if len(channel.times) for s in channel.faults.values())
        valid &= (faulty.between(green, judged) == 0) & (not any(channel.one_sided for channel in presence))
        green, yellow, red, judged = green[valid], yellow[valid], red[valid], judged[valid]
        occupied = Spans.joined(channel.occupied for channel in presence)
        in_green, in_red = occupied.between(green, yellow) / (yellow - green), occupied.between(red, judged)
        return judged, (in_green >= OCCUPIED) & (in_red / START_OF_RED >= OCCUPIED)

    def _shown_at(self, times: Integers) -> Integers:
        """The code of the phase's last change, or 0 where there has been none since a gap."""
        if not len(self._times):
            return np.zeros(len(times), np.int64)
        last = np.searchsorted(self._times, times, "right") - 1
        return np.where((last >= 0) & (times <= self._next[last]), self._codes[last], 0)


def first_after(events: Integers, times: Integers) -> Integers:
    following: Integers = np.r_[events, _NEVER][np.searchsorted(events, times, "right")]
    return following
