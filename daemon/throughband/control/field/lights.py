"""Whether the lights keep to a pattern, judged from samples of its greens. Pure.

Only the end of a coordinated green is fixed: it starts early whenever a side street gaps out. Even the end comes late,
or not at all, where the phase after it is not called. So one green that ends on time clears its phase, and an error
counts only where it comes twice and the planned phase followed, or where another offset reference explains it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean
from typing import Final, NamedTuple

from throughband_adapters.contract import Pattern, PhaseSetup
from throughband_adapters.offsets import OffsetReference, phase_spans, reference_lag

TOLERANCE: Final = 2.0
"""Sampling, the rounding of the offset and a clock in whole seconds can each add half a second."""
AGREEMENT: Final = 1.6
LONGEST_GAP: Final = 2.5


class Sample(NamedTuple):
    second: float
    """After local midnight."""
    greens: frozenset[int]


@dataclass(frozen=True)
class LightsVerdict:
    error: float | None
    """Seconds by which the coordinated green ends late. None where the samples do not tell."""
    references: tuple[str, ...] = ()
    """Those that would explain a wrong offset."""
    problem: str = ""


class _End(NamedTuple):
    error: float
    followed: bool
    """The phase that the plan has next was served next."""


def judge_lights(
    samples: Sequence[Sample], pattern: Pattern, phases: Sequence[PhaseSetup], reference: str | None
) -> LightsVerdict:
    """`reference` is the one by which the pattern's offset was converted."""
    ends = [_ends(samples, pattern, phases, number) for number in pattern.coordinated]
    on_time = [end.error for own in ends for end in own if abs(end.error) <= TOLERANCE]
    suspects = [own for own in ends if all(abs(end.error) > TOLERANCE for end in own)]
    for own in suspects:
        if (error := _repeated([end.error for end in own if end.followed], pattern.cycle)) is not None:
            return _wrong(error, _explaining(error, pattern, phases, reference), reference)
    if on_time:
        return LightsVerdict(round(mean(on_time), 1))
    for own in suspects:
        error = _repeated([end.error for end in own], pattern.cycle)
        if error is not None and (references := _explaining(error, pattern, phases, reference)):
            return _wrong(error, references, reference)
    return LightsVerdict(None)


def _ends(samples: Sequence[Sample], pattern: Pattern, phases: Sequence[PhaseSetup], number: int) -> list[_End]:
    clearance = next(phase.yellow + phase.red for phase in phases if phase.number == number)
    planned = pattern.offset + phase_spans(pattern, phases)[number].stop - clearance
    ring = next(ring for ring in pattern.sequence if number in ring)
    next_up = {ring[(ring.index(number) + 1) % len(ring)]} - {number} or set(pattern.splits) - set(pattern.coordinated)
    found = []
    for before, after in pairwise(samples):
        if number in before.greens - after.greens and 0 < after.second - before.second <= LONGEST_GAP:
            end = (before.second + after.second) / 2
            soon = (each for each in samples if 0 < each.second - end <= clearance + LONGEST_GAP)
            found.append(_End(_wrapped(end - planned, pattern.cycle), any(each.greens & next_up for each in soon)))
    return found


def _repeated(errors: list[float], cycle: int) -> float | None:
    for error in errors:
        near = [gap for other in errors if abs(gap := _wrapped(other - error, cycle)) <= AGREEMENT]
        if len(near) > 1:
            return _wrapped(error + mean(near), cycle)
    return None


def _explaining(error: float, pattern: Pattern, phases: Sequence[PhaseSetup], assumed: str | None) -> tuple[str, ...]:
    """The nearest. A pattern cannot tell apart the references that fall on one instant in it."""
    if assumed not in list(OffsetReference):
        return ()
    lag = reference_lag(pattern, phases, OffsetReference(str(assumed)))
    misses = {
        each.value: abs(_wrapped(lag - reference_lag(pattern, phases, each) - error, pattern.cycle))
        for each in OffsetReference
    }
    return tuple(name for name, miss in misses.items() if miss == min(misses.values()) and miss <= TOLERANCE)


def _wrong(error: float, references: tuple[str, ...], assumed: str | None) -> LightsVerdict:
    text = f"its coordinated green ends {abs(error):.0f} s {'late' if error > 0 else 'early'}. "
    if references:
        text += (
            f"That fits offsets measured to {' or '.join(references)}, and not to {assumed}. "
            "Look that up in the controller, and set option true_offset_reference. That moves the signal, so adopt "
            "again if its offsets were adopted"
        )
    else:
        text += "No offset reference explains that. Check its sync reference and its clock"
    return LightsVerdict(round(error, 1), references, text)


def _wrapped(seconds: float, cycle: int) -> float:
    return (seconds + cycle / 2) % cycle - cycle / 2
