"""The published graphical method, step by step (Journal of Advanced Transportation, 2021, article 7649214).

Signals are numbered from 1, as in the article. Time 0 is the green centre of signal 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, Literal

TIE: Final = 1e-9

Stop = Literal["condition 1", "condition 2", "condition 3", "range limit"]


@dataclass(frozen=True)
class Sheet:
    """The corridor after both scalings."""

    positions: tuple[float, ...]
    """Scaled distances from signal 1."""
    shares: tuple[float, ...]
    """Each green as a share of the cycle."""
    speed: float
    cycle: float
    """C1, the middle of the range."""
    slowest: float
    fastest: float

    def in_range(self, speed: float) -> bool:
        return self.slowest - TIE <= speed <= self.fastest + TIE


@dataclass(frozen=True)
class ModeStep:
    """Round 1 at one signal."""

    signal: int
    reached: float
    to_red: float
    to_green: float
    crossing_red: float
    crossing_green: float
    backstepping: bool
    ray_speed: float | None
    """None for a level ray."""
    speed: float


@dataclass(frozen=True)
class Candidate:
    point: Literal["start", "end"]
    signal: int
    speed: float


@dataclass(frozen=True)
class Pass:
    """One pass of round 2."""

    speed: float
    band: float
    beginning: tuple[int, ...]
    """B: the signals whose green start begins the band."""
    ending: tuple[int, ...]
    """E: the signals whose green end ends it."""
    turn: Literal["slow down", "speed up"] | None = None
    candidates: tuple[Candidate, ...] = ()
    stop: Stop | None = None


@dataclass(frozen=True)
class Rotation:
    sheet: Sheet
    round_one: tuple[ModeStep, ...]
    round_two: tuple[Pass, ...]

    @property
    def backstepping(self) -> tuple[bool, ...]:
        return (False, *(step.backstepping for step in self.round_one))

    @property
    def cycle(self) -> float:
        return self.round_two[-1].speed * self.sheet.cycle / self.sheet.speed

    def line(self, round_number: Literal[1, 2]) -> tuple[float, ...]:
        """When the line after a round reaches each signal, in cycles after the green centre of signal 1."""
        speed = self.round_two[0 if round_number == 1 else -1].speed
        return tuple(position / speed / self.sheet.cycle for position in self.sheet.positions)


def draw_sheet(travel_times: Sequence[float], shares: Sequence[float], speed: float, low: int, high: int) -> Sheet:
    """Scale each link to the design speed, and trade the range of cycles for a range of speeds."""
    cycle = (low + high) / 2
    positions = tuple(time * speed for time in travel_times)
    return Sheet(positions, tuple(shares), speed, cycle, speed * low / cycle, speed * high / cycle)


def rotate(sheet: Sheet) -> Rotation:
    steps = _choose_modes(sheet)
    centres = [0.0, *(sheet.cycle / 2 * step.backstepping for step in steps)]
    return Rotation(sheet, steps, _widen_band(sheet, centres, steps[-1].speed if steps else sheet.speed))


def _choose_modes(sheet: Sheet) -> tuple[ModeStep, ...]:
    """Round 1: make each signal synchronous or backstepping."""
    speed, centres, steps = sheet.speed, [0.0], []
    for position in sheet.positions[1:]:
        reached = position / speed
        green, red = _nearest(reached, 0.0, sheet.cycle), _nearest(reached, sheet.cycle / 2, sheet.cycle)
        to_green, to_red = abs(reached - green), abs(reached - red)
        crossing_green, crossing_red = (_crossing(sheet, centres, time / position) for time in (green, red))
        if abs(crossing_green - crossing_red) <= TIE:
            backstepping = to_red - to_green < -TIE
        else:
            backstepping = crossing_red < crossing_green
        target = red if backstepping else green
        ray = position / target if target else None
        if ray is not None and sheet.in_range(ray):
            speed = ray
        centres.append(sheet.cycle / 2 * backstepping)
        steps.append(
            ModeStep(len(centres), reached, to_red, to_green, crossing_red, crossing_green, backstepping, ray, speed)
        )
    return tuple(steps)


def _crossing(sheet: Sheet, centres: Sequence[float], pace: float) -> float:
    """The furthest that a ray from the origin lies outside the green of a signal already placed."""
    outside = [0.0]
    for q in range(1, len(centres)):
        time = sheet.positions[q] * pace
        outside.append(abs(time - _nearest(time, centres[q], sheet.cycle)) - sheet.shares[q] * sheet.cycle / 2)
    return max(outside)


def _widen_band(sheet: Sheet, centres: Sequence[float], speed: float) -> tuple[Pass, ...]:
    """Round 2: rotate the line about the signals that limit the band, until no rotation can widen it."""
    # The greens are chosen once. Choosing them again in each pass can loop for ever.
    middles = [_nearest(x / speed, centre, sheet.cycle) for x, centre in zip(sheet.positions, centres, strict=True)]
    starts = [middle - share * sheet.cycle / 2 for middle, share in zip(middles, sheet.shares, strict=True)]
    ends = [middle + share * sheet.cycle / 2 for middle, share in zip(middles, sheet.shares, strict=True)]
    passes: list[Pass] = []
    at_limit = False
    while True:
        opens = [start - x / speed for start, x in zip(starts, sheet.positions, strict=True)]
        closes = [end - x / speed for end, x in zip(ends, sheet.positions, strict=True)]
        begin, end = max(opens), min(closes)
        b = tuple(p for p, time in enumerate(opens, 1) if time >= begin - 100 * TIE)
        e = tuple(p for p, time in enumerate(closes, 1) if time <= end + 100 * TIE)
        if stop := "range limit" if at_limit else _stop_condition(b, e):
            return (*passes, Pass(speed, end - begin, b, e, stop=stop))
        slow_down = e[-1] < b[0]
        if slow_down:
            lines = _lines(sheet, "end", ends, e[-1], range(e[-1] + 1, len(ends) + 1))
            lines += _lines(sheet, "start", starts, b[0], range(1, b[0]))
        else:
            lines = _lines(sheet, "end", ends, e[0], range(1, e[0]))
            lines += _lines(sheet, "start", starts, b[-1], range(b[-1] + 1, len(starts) + 1))
        usable = tuple(c for c in lines if (c.speed < speed - TIE if slow_down else c.speed > speed + TIE))
        passes.append(Pass(speed, end - begin, b, e, "slow down" if slow_down else "speed up", usable))
        # The article is silent on an empty set of candidates. The band widens all the way to the end of the range.
        at_limit = not usable
        speeds = [candidate.speed for candidate in usable]
        speed = max(speeds, default=sheet.slowest) if slow_down else min(speeds, default=sheet.fastest)


def _stop_condition(b: tuple[int, ...], e: tuple[int, ...]) -> Stop | None:
    if set(b) & set(e):
        return "condition 1"
    if any(e[0] < p < e[-1] for p in b):
        return "condition 2"
    if any(b[0] < p < b[-1] for p in e):
        return "condition 3"
    return None


def _lines(
    sheet: Sheet, point: Literal["start", "end"], times: Sequence[float], pivot: int, others: range
) -> list[Candidate]:
    """The lines from the pivot's point to the same point of each other signal, where their speeds are in range."""
    found = []
    for other in others:
        rise = times[other - 1] - times[pivot - 1]
        if rise and sheet.in_range(speed := (sheet.positions[other - 1] - sheet.positions[pivot - 1]) / rise):
            found.append(Candidate(point, other, speed))
    return found


def _nearest(time: float, centre: float, cycle: float) -> float:
    return centre + math.floor((time - centre) / cycle + 0.5) * cycle
