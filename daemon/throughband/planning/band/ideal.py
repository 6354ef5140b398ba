"""The widest bands at each cycle, before splits and offsets are rounded."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from throughband.corridor.model import OUTBOUND, Direction
from throughband.planning.band.choices import Choices
from throughband.planning.envelope import CLOSE, FAR, Indexes, best_position, signed_gap
from throughband.planning.splits import Floats
from throughband.planning.timing import Setting


@dataclass(frozen=True)
class Aim:
    """Two bands and the time between their centres. A band of −FAR is not asked for."""

    row: int
    outbound: float
    inbound: float
    gap: float = 0.0


def shared_band(choices: Choices, ratio: float) -> Floats:
    """At each cycle, the greatest min(outbound, inbound / ratio). It is negative where no two-way band exists."""
    there, back, circle = choices.out_length, choices.in_length, choices.cycles[:, None]
    cap = np.where(choices.allowed, np.minimum(np.minimum(there, circle), np.minimum(back, circle) / ratio), -FAR)
    return best_position(choices.groups, choices.cycles, choices.centre, (there + back) / 2, cap, 2 / (1 + ratio))[0]


def widen(choices: Choices, rows: Indexes, shared: Floats, ratio: float) -> list[Aim]:
    """The greatest total that keeps the shared band. One band stays as it is, or the shared band was not the best."""
    there, back, cycles = choices.out_length[rows], choices.in_length[rows], choices.cycles[rows]
    held = np.concatenate([shared[rows], shared[rows] * ratio])[:, None]
    kept, grown, both = np.vstack([there, back]), np.vstack([back, there]), np.tile(cycles, 2)
    cap = np.where(
        (kept >= held - CLOSE) & np.tile(choices.allowed[rows], (2, 1)), np.minimum(grown, both[:, None]), -FAR
    )
    centre = np.tile(choices.centre[rows], (2, 1))
    value, gap = best_position(choices.groups, both, centre, (kept + grown - held) / 2, cap, 2.0)
    aims = []
    for one, row in enumerate(rows.tolist()):
        other = one + len(rows)
        if held[one, 0] + value[one] >= held[other, 0] + value[other] - CLOSE:
            aims.append(Aim(row, held[one, 0], value[one], gap[one]))
        else:
            aims.append(Aim(row, value[other], held[other, 0], gap[other]))
    return aims


def one_way(choices: Choices, direction: Direction) -> list[Aim]:
    """At each cycle, one direction's full band: the narrowest of the controllers' longest pieces."""
    lengths = choices.out_length if direction == OUTBOUND else choices.in_length
    lengths = np.where(choices.allowed, lengths, 0.0)
    widths = np.minimum(choices.groups.best(lengths).min(axis=1), choices.cycles).tolist()
    return [Aim(row, w, -FAR) if direction == OUTBOUND else Aim(row, -FAR, w) for row, w in enumerate(widths)]


def settings_for(choices: Choices, aim: Aim, only: Collection[str] | None = None) -> dict[str, Setting]:
    """Offsets and orders that give the bands aimed at, so that they can be measured."""
    row = aim.row
    out_room, in_room = (choices.out_length[row] - aim.outbound) / 2, (choices.in_length[row] - aim.inbound) / 2
    miss = signed_gap(aim.gap - choices.centre[row], choices.cycles[row])
    fit = np.where(
        choices.allowed[row], np.minimum(np.minimum(out_room, in_room), out_room + in_room - abs(miss)), -FAR
    )
    starts = np.clip(miss, -abs(out_room), abs(out_room)) - choices.out_start[row] - choices.out_length[row] / 2
    found = {}
    for column in np.lexsort((fit, choices.groups.owner))[choices.groups.last].tolist():
        option = choices.options[choices.option_of[column]]
        if only is None or option.controller in only:
            found[option.controller] = choices.setting(option, float(starts[column]), row)
    return choices.problem.with_ties(found)
