"""A pattern as a controller stores it, and the way there and back from the contract's `Pattern`."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from throughband_adapters.contract import (
    FREE,
    Command,
    Endpoint,
    Pattern,
    PhaseSequence,
    PhaseSetup,
    Recall,
    Recalls,
    Setup,
)
from throughband_adapters.day_plans import OwnSchedule
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.offsets import OffsetReference, reference_lag

LAST_PATTERN = 253


@dataclass(frozen=True)
class StoredPattern:
    cycle: int
    offset: int
    """To the controller's own reference."""
    sequence: int
    """A number in the controller's sequence table."""
    splits: Mapping[int, int]
    """Without the omitted phases."""
    coordinated: tuple[int, ...]
    recalls: Recalls | None = None
    padding: Mapping[int, int] = field(default_factory=dict)
    """Times for omitted phases, so that their rings add up to the cycle."""


@dataclass(frozen=True)
class Layout:
    """The part of a controller's programming that gives a stored pattern its meaning."""

    name: str
    phases: tuple[PhaseSetup, ...]
    sequences: Mapping[int, PhaseSequence]
    min_cycle: int = 1
    max_cycle: int = 255
    padding: tuple[PhaseSetup, ...] = ()
    """As in `Setup`."""

    def encode(self, pattern: Pattern, reference: OffsetReference) -> StoredPattern:
        self._check(pattern)
        offset = (pattern.offset + reference_lag(pattern, self.phases, reference)) % pattern.cycle
        places = {(phase.ring, phase.barrier): phase.number for phase in self.padding}
        padding = {places[place]: time for place, time in rests(pattern, self.phases).items() if place in places}
        row = (pattern.cycle, offset, self._select(pattern))
        return StoredPattern(*row, dict(pattern.splits), pattern.coordinated, pattern.recalls, padding)

    def decode(self, stored: StoredPattern, reference: OffsetReference) -> Pattern | None:
        sequence = keep_phases(self.sequences.get(stored.sequence, ()), stored.splits)
        coordinated = tuple(sorted(number for number in stored.coordinated if number in stored.splits))
        if not (0 <= stored.offset < stored.cycle and coordinated and _serves(sequence, stored.splits)):
            return None
        recalls = None if stored.recalls is None else {n: stored.recalls.get(n, Recall.NONE) for n in stored.splits}
        pattern = Pattern(stored.cycle, 0, dict(stored.splits), coordinated, sequence, recalls)
        return replace(pattern, offset=(stored.offset - reference_lag(pattern, self.phases, reference)) % stored.cycle)

    def _check(self, pattern: Pattern) -> None:
        unknown = sorted(set(pattern.splits) - {phase.number for phase in self.phases})
        if not self.min_cycle <= pattern.cycle <= self.max_cycle:
            cause = f"it cannot run a cycle of {pattern.cycle} s. Use {self.min_cycle} to {self.max_cycle} s"
        elif not 0 <= pattern.offset < pattern.cycle:
            cause = f"an offset of {pattern.offset} s is outside the cycle. Use 0 to {pattern.cycle - 1} s"
        elif unknown:
            cause = f"phase {unknown[0]} is not in use in the controller. Enable it, or take it out of the plan"
        elif not all(0 < split <= pattern.cycle for split in pattern.splits.values()):
            cause = "every split must be between 1 s and the cycle. Leave a phase out to omit it"
        elif not pattern.coordinated or not set(pattern.coordinated) <= set(pattern.splits):
            cause = "the pattern needs coordinated phases, each with a split"
        elif not _serves(pattern.sequence, pattern.splits):
            cause = "the pattern's sequence must name each phase that has a split once"
        else:
            return
        raise ConfigurationError(self.name, cause)

    def _select(self, pattern: Pattern) -> int:
        for number, sequence in self.sequences.items():
            if keep_phases(sequence, pattern.splits) == pattern.sequence:
                return number
        wanted = " | ".join("-".join(map(str, ring)) for ring in pattern.sequence)
        raise ConfigurationError(
            self.name,
            f"none of its sequences serves the phases in the order {wanted}. "
            "Program that order as a spare sequence, or keep the plan's order to one that it has",
        )


@dataclass(frozen=True)
class Spares:
    """The owned patterns that may be written, once the controller's own schedule has had its say."""

    usable: tuple[int, ...]
    problems: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def among(cls, candidates: Sequence[int], schedule: OwnSchedule | None) -> "Spares":
        called = schedule.patterns if schedule else frozenset()
        usable = tuple(number for number in candidates if number not in called)
        texts = tuple(
            f"its own schedule calls pattern {number}, so that is not spare. Give the controller another in `patterns`"
            for number in candidates
            if number in called
        )
        return cls(usable, warnings=texts) if len(usable) > 1 else cls(usable, problems=texts)


def rests(pattern: Pattern, phases: Iterable[PhaseSetup]) -> dict[tuple[int, int], int]:
    """By ring and barrier: the seconds for which a ring has no phase to time, as at a T junction."""
    sums: Counter[tuple[int, int]] = Counter()
    for phase in phases:
        if phase.number in pattern.splits:
            sums[phase.ring, phase.barrier] += pattern.splits[phase.number]
    rings = sorted({ring for ring, _ in sums})
    return {
        (ring, barrier): max(sums[other, barrier] for other in rings)
        for barrier in sorted({barrier for _, barrier in sums})
        for ring in rings
        if not sums[ring, barrier]
    }


def keep_phases(sequence: PhaseSequence, phases: Container[int]) -> PhaseSequence:
    """The sequence with only these phases, and without the rings that this empties."""
    rings = (tuple(number for number in ring if number in phases) for ring in sequence)
    return tuple(ring for ring in rings if ring)


def _serves(sequence: PhaseSequence, splits: Mapping[int, int]) -> bool:
    return sorted(number for ring in sequence for number in ring) == sorted(splits)


def require_owned(endpoint: Endpoint, number: int) -> None:
    if number not in endpoint.patterns:
        owned = ", ".join(map(str, endpoint.patterns))
        raise ConfigurationError(
            endpoint.name, f"pattern {number} is not ours to write. The corridor file gives patterns {owned}"
        )
    require_command(endpoint, number)


def require_usable(endpoint: Endpoint, setup: Setup, number: int) -> None:
    if setup.schedule and number in setup.schedule.patterns:
        raise ConfigurationError(endpoint.name, f"its own schedule calls pattern {number}, so that is not written")
    if number not in setup.usable_patterns:
        raise ConfigurationError(endpoint.name, f"pattern {number} shares its split table. Give it one of its own")


def require_command(endpoint: Endpoint, command: Command) -> None:
    """Keep out 255, which is flash. Any ordinary pattern may be called, so that an earlier command can be put back."""
    if command != FREE and not (isinstance(command, int) and 1 <= command <= LAST_PATTERN):
        raise ConfigurationError(endpoint.name, f"{command} is not a pattern. Use 1 to {LAST_PATTERN}")
