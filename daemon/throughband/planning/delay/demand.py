"""The traffic that the platoon model and the SUMO scenario both carry: a volume for every movement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from throughband.corridor.model import DIRECTIONS, INBOUND, OUTBOUND, Corridor, Direction, Movement, Signal
from throughband.corridor.notes import listed
from throughband.corridor.plan import Plan
from throughband.planning.lanes import LaneGroup, lane_groups


@dataclass(frozen=True)
class Demand:
    """Signals are indexed in outbound order, and volumes are vehicles an hour. The movements are right-handed."""

    groups: tuple[tuple[LaneGroup, ...], ...]
    volumes: tuple[Mapping[str, float], ...]
    warnings: tuple[str, ...]

    def movements(self, index: int) -> list[Movement]:
        return [movement for group in self.groups[index] for movement in group.movements]

    def arriving(self, index: int, approach: str) -> float:
        return sum(self.volumes[index][m.name] for m in self.movements(index) if m.approach == approach)

    def upstream(self, index: int, direction: Direction) -> int | None:
        before = index - 1 if direction == OUTBOUND else index + 1
        return before if 0 <= before < len(self.groups) else None

    def balance(self, index: int, direction: Direction) -> tuple[float, float]:
        """The share of the upstream signal's traffic that reaches this one, and the volume that joins on the way.

        Neighbouring counts rarely agree. The difference comes and goes at side streets and driveways.
        """
        before, wanted = self.upstream(index, direction), self.arriving(index, direction)
        if before is None:
            return 0.0, wanted
        sent = sum(self.volumes[before][m.name] for m in self.movements(before) if m.exit == direction)
        return (wanted / sent, 0.0) if sent > wanted else (1.0, wanted - sent)

    @property
    def vehicles(self) -> float:
        """All that enter the corridor or cross it."""
        return sum(
            sum(volumes[m.name] for m in self.movements(index) if m.approach not in DIRECTIONS)
            + sum(self.balance(index, direction)[1] for direction in DIRECTIONS)
            for index, volumes in enumerate(self.volumes)
        )


def find_demand(corridor: Corridor, plan: Plan) -> Demand | None:
    """The plan's counts with their gaps filled. None where it has no traffic."""
    # Synchro writes zeros where nothing was counted, so a signal with nothing but zeros has no count.
    counts = [dict(c) if any((c := plan.volumes.get(s.id, {})).values()) else {} for s in corridor.signals]
    groups = tuple(lane_groups(signal) for signal in corridor.right_handed.signals)
    volumes, borrowed, empty, unserved = [], [], [], []
    uncounted = [
        direction
        for direction in DIRECTIONS
        if (
            names := [(m.name, c) for s, c in zip(corridor.signals, counts, strict=True) if (m := s.through(direction))]
        )
        and not any(name in counted for name, counted in names)
    ]
    for index, signal in enumerate(corridor.signals):
        splits = plan.programmes[signal.controller].splits
        found = {}
        for group in groups[index]:
            for movement in group.movements:
                volume = counts[index].get(movement.name)
                if volume is None and movement.approach == movement.exit and movement.exit in DIRECTIONS:
                    volume = _borrowed(corridor, counts, index, OUTBOUND if movement.exit == OUTBOUND else INBOUND)
                    if movement.exit not in uncounted:
                        borrowed.append(signal.name)
                elif volume is None:
                    empty.append(signal.name)
                if volume and not all(m.free or splits.keys() & m.green_phases for m in (movement, group.host)):
                    unserved.append(f"{movement.name} at {signal.name}")
                    volume = 0.0
                found[movement.name] = volume or 0.0
        volumes.append(found)
    if not any(any(found.values()) for found in volumes):
        return None
    guess = "equal to the other direction's" if len(uncounted) == 1 else "empty"
    warnings = (
        (uncounted, f"No through volume was counted {{}}: it is taken as {guess}. Add the counts."),
        (borrowed, "No through volume at {}: it is taken from the nearest signal that has one. Add the counts."),
        (empty, "No volume for some turns or cross streets at {}: they are taken as empty. Add the counts."),
        (unserved, "No green in this plan for {}: that traffic is left out. Give it a phase, or mark it free."),
    )
    return Demand(groups, tuple(volumes), tuple(text.format(listed(places)) for places, text in warnings if places))


def _borrowed(corridor: Corridor, counts: Sequence[Mapping[str, float]], index: int, direction: Direction) -> float:
    """What the nearest counted signal sends this way or receives from here. Failing that, the opposite direction's."""
    positions = corridor.positions
    nearest = sorted(range(len(counts)), key=lambda other: abs(positions[other] - positions[index]))
    for way in (direction, INBOUND if direction == OUTBOUND else OUTBOUND):
        for other in nearest:
            signal = corridor.signals[other]
            if (through := signal.through(way)) and through.name in counts[other]:
                return _along(signal, counts[other], way, leaving=(other < index) == (way == OUTBOUND))
    return 0.0


def _along(signal: Signal, counts: Mapping[str, float], direction: Direction, *, leaving: bool) -> float:
    return sum(counts.get(m.name, 0.0) for m in signal.movements if (m.exit if leaving else m.approach) == direction)
