"""What one detector channel saw, and when it cannot be believed."""

from functools import cached_property
from typing import Final

import numpy as np

from throughband.performance import events as e
from throughband.performance.coverage import Coverage
from throughband.performance.events import Events, Integers
from throughband.performance.quarters import Fault
from throughband.performance.spans import Spans

CONTINUOUS: Final = 2 * e.SECOND
"""Between two ons that are this close, the detector never cleared."""
STANDING: Final = 3 * e.SECOND
STUCK: Final = 30 * e.MINUTE
"""A queue that never clears can hold a long zone for a quarter of an hour."""
CHATTER, SHORT_CHATTER = 600, 120
"""Seconds of a call a second, or all of a shorter log. That is twice what a lane that is always green could bring."""
SILENT: Final = 30 * e.MINUTE
MISSED: Final = 50
"""A long silence is a fault where the other detectors' traffic would have brought this many calls."""
FEW: Final = 5
DAYLIGHT: Final = Spans(np.array([6 * e.HOUR]), np.array([21 * e.HOUR]))


class Channel:
    def __init__(self, events: Events, coverage: Coverage, number: int, every_call: Integers) -> None:
        """`every_call` has the ons of all the controller's channels."""
        self._events, self._coverage, self._number, self._every_call = events, coverage, number, every_call
        self.times, codes, _ = events.of([e.DETECTOR_OFF, e.DETECTOR_ON], number)
        self.calls = self.times[codes == e.DETECTOR_ON]
        # An on and an off with one stamp leave the detector as it was, whichever came first.
        alone = (np.diff(self.times, prepend=-e.DAY) != 0) & (np.diff(self.times, append=3 * e.DAY) != 0)
        self._changes, self._on = self.times[alone], codes[alone] == e.DETECTOR_ON
        self._next, self._last = coverage.following(self._changes)

    @property
    def one_sided(self) -> bool:
        """An extract may have only its ons, or only its offs. Those say nothing of occupancy."""
        return len(self.times) > FEW and len(self.calls) in (0, len(self.times))

    @cached_property
    def occupied(self) -> tuple[Integers, Integers]:
        """Starts and ends. An event that was lost is put halfway between its neighbours."""
        times, on, following = self._changes, self._on, self._next
        repeated = (on == np.roll(on, -1)) & ~self._last
        halfway = (times + following) // 2
        lost_off, lost_on = repeated & on & (following - times > CONTINUOUS), repeated & ~on
        carried_in = times[np.roll(self._last, 1) & ~on]
        opening = self._coverage.stretches.starts[self._coverage.stretch_of(carried_in)]
        return (
            np.r_[times[on], halfway[lost_on], opening],
            np.r_[np.where(lost_off, halfway, following)[on], following[lost_on], carried_in],
        )

    def in_long_queues(self, yellows: Integers) -> Integers:
        """Its calls in those cycles, from yellow to yellow, in which a vehicle stood on it."""
        whole = self._on & ~np.roll(self._on, -1) & ~self._last
        standing = self._changes[whole & (self._next - self._changes > STANDING)]
        found: Integers = self.calls[np.isin(np.searchsorted(yellows, self.calls), np.searchsorted(yellows, standing))]
        return found

    @cached_property
    def faults(self) -> dict[Fault, Spans]:
        starts, ends = self.occupied
        stuck = ends - starts >= STUCK
        return {
            "reported": self._reported(),
            "stuck": Spans.joined([(starts[stuck], ends[stuck])]),
            "chattering": self._chattering(),
            "silent": self._silent(),
        }

    def _chattering(self) -> Spans:
        logged = self._coverage.stretches
        count = int(np.clip((logged.ends - logged.starts).max() // e.SECOND, SHORT_CHATTER, CHATTER))
        first, last = self.calls[:-count], self.calls[count:]
        hasty = last - first < count * e.SECOND
        return Spans.joined([(first[hasty], last[hasty] + 1)])

    def _reported(self) -> Spans:
        times, codes, _ = self._events.of([e.DETECTOR_RESTORED, *e.DETECTOR_FAULTS], self._number)
        faulty = codes != e.DETECTOR_RESTORED
        return Spans.joined([(times[faulty], self._coverage.following(times)[0][faulty])])

    def _silent(self) -> Spans:
        """Where the others are silent too, as when a rack fails, the hours of daylight stand in for their traffic."""
        logged = self._coverage.stretches
        if not len(self.times) or (self.one_sided and not len(self.calls)):
            return logged
        starts, ends = np.r_[logged.starts[0], self.times], np.r_[self.times, logged.ends[-1]]
        long = logged.between(starts, ends) >= SILENT
        starts, ends = starts[long], ends[long]
        others = np.searchsorted(self._every_call, ends) - np.searchsorted(self._every_call, starts, "right")
        # One that has hardly called at all shows no share of the traffic that it could then miss.
        share = len(self.calls) / np.maximum(len(self._every_call) - len(self.calls) - others.sum(), MISSED)
        daylight = np.minimum(DAYLIGHT.between(starts, ends), logged.between(starts, ends))
        heard = (logged.ends - logged.starts).sum() - logged.between(starts, ends).sum()
        usual = daylight * (len(self._every_call) - others.sum()) / max(heard, 1)
        missed = (others * share >= MISSED) | ((daylight >= SILENT) & (usual >= MISSED) & (others < usual / 20))
        return Spans(starts[missed], ends[missed])
