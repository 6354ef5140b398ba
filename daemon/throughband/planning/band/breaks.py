"""Where to cut a corridor in two when no usable band runs through all of it."""

from typing import Final

import numpy as np

from throughband.planning.band.choices import Choices
from throughband.planning.band.ideal import Aim, settings_for
from throughband.planning.envelope import FAR, Indexes, best_position
from throughband.planning.measure import measure_bands
from throughband.planning.splits import Floats
from throughband.planning.timing import Break

SUGGESTIONS: Final = 3
AT_ONCE: Final = 24


def suggest_breaks(choices: Choices, row: int) -> tuple[Break, ...]:
    """The cuts that leave the narrower part the widest equal band at one cycle, best first."""
    corridor, plan, cycle = choices.problem.corridor, choices.problem.plan, float(choices.cycles[row])
    keys = [controller.id for controller in corridor.controllers]
    cuts = np.arange(1, len(keys))
    while len(cuts) > AT_ONCE:
        # The first part narrows and the second widens as the cut moves on, so the best cuts lie where they cross.
        step = len(cuts) // 6
        widths, _ = _parts(choices, row, cuts[::step])
        crossing = int(np.sum(widths[0] > widths[1])) * step
        cuts = cuts[max(crossing - step - SUGGESTIONS, 0) : crossing + SUGGESTIONS + 1]
    if not len(cuts):
        return ()
    widths, gaps = _parts(choices, row, cuts)
    found = []
    for best in np.lexsort((-widths.sum(axis=0), -widths.min(axis=0).round(6)))[:SUGGESTIONS].tolist():
        bands = []
        for part, only in enumerate((keys[: cuts[best]], keys[cuts[best] :])):
            aim = Aim(row, widths[part, best], widths[part, best], gaps[part, best])
            band = measure_bands(corridor, plan, settings_for(choices, aim, set(only)), cycle)
            bands.append(min(band.outbound, band.inbound))
        after = next(i for i, signal in enumerate(corridor.signals) if signal.controller == keys[cuts[best]])
        found.append(Break(corridor.signals[after - 1].id, corridor.signals[after].id, *bands))
    return tuple(found)


def _parts(choices: Choices, row: int, cuts: Indexes) -> tuple[Floats, Floats]:
    """The equal band and its gap for the part before each cut, and for the part after it."""
    before = choices.groups.owner < cuts[:, None]
    inside = np.vstack([before, ~before])
    there, back, cycle = choices.out_length[row], choices.in_length[row], choices.cycles[row]
    cap = np.where(choices.allowed[row], np.minimum(np.minimum(there, back), cycle), -FAR)
    widths, gaps = best_position(
        choices.groups,
        np.full(len(inside), cycle),
        np.broadcast_to(choices.centre[row], inside.shape),
        np.where(inside, (there + back) / 2, FAR),
        np.where(inside, cap, FAR),
        1.0,
    )
    return widths.reshape(2, -1), gaps.reshape(2, -1)
