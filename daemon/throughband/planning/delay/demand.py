"""The traffic that the platoon model and the SUMO scenario both carry: a volume for every movement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from throughband.corridor.model import DIRECTIONS, INBOUND, OUTBOUND, Corridor, Direction, Feed, Movement, Signal
from throughband.corridor.network import Area
from throughband.corridor.notes import listed
from throughband.corridor.plan import Plan
from throughband.planning.lanes import LaneGroup, lane_groups


@dataclass(frozen=True)
class Demand:
    """Signals are indexed in their order, and volumes are vehicles an hour. The movements are right-handed."""

    groups: tuple[tuple[LaneGroup, ...], ...]
    volumes: tuple[Mapping[str, float], ...]
    warnings: tuple[str, ...]
    index: Mapping[str, int]
    """By signal id."""
    feeds: Mapping[tuple[int, str], Feed]
    legs: tuple[tuple[str, ...], ...]
    """Each signal's approaches along which platoons may come."""

    def movements(self, index: int) -> list[Movement]:
        return [movement for group in self.groups[index] for movement in group.movements]

    def arriving(self, index: int, approach: str) -> float:
        return sum(self.volumes[index][m.name] for m in self.movements(index) if m.approach == approach)

    def upstream(self, index: int, approach: str) -> int | None:
        feed = self.feeds.get((index, approach))
        return self.index[feed.signal] if feed else None

    def balance(self, index: int, approach: str) -> tuple[float, float]:
        """The share of the upstream signal's traffic that reaches this one, and the volume that joins on the way.

        Neighbouring counts rarely agree. The difference comes and goes at side streets and driveways.
        """
        feed, wanted = self.feeds.get((index, approach)), self.arriving(index, approach)
        if feed is None:
            return 0.0, wanted
        before = self.index[feed.signal]
        sent = sum(self.volumes[before][m.name] for m in self.movements(before) if m.exit == feed.exit)
        return (wanted / sent, 0.0) if sent > wanted else (1.0, wanted - sent)

    @property
    def vehicles(self) -> float:
        """All that enter the streets or cross them."""
        return sum(
            sum(volumes[m.name] for m in self.movements(index) if m.approach not in self.legs[index])
            + sum(self.balance(index, leg)[1] for leg in self.legs[index])
            for index, volumes in enumerate(self.volumes)
        )


@dataclass
class _Gaps:
    """The places where counts were missing or could not be used."""

    uncounted: list[str] = field(default_factory=list)
    borrowed: list[str] = field(default_factory=list)
    empty: list[str] = field(default_factory=list)
    unserved: list[str] = field(default_factory=list)

    def warnings(self, guess: str) -> tuple[str, ...]:
        texts = (
            (self.uncounted, f"No through volume was counted {{}}: it is taken as {guess}. Add the counts."),
            (
                self.borrowed,
                "No through volume at {}: it is taken from the nearest signal that has one. Add the counts.",
            ),
            (self.empty, "No volume for some turns or cross streets at {}: they are taken as empty. Add the counts."),
            (
                self.unserved,
                "No green in this plan for {}: that traffic is left out. Give it a phase, or mark it free.",
            ),
        )
        return tuple(text.format(listed(places)) for places, text in texts if places)


def find_demand(area: Area, plan: Plan) -> Demand | None:
    """The plan's counts with their gaps filled. None where it has no traffic."""
    index, gaps = {signal.id: at for at, signal in enumerate(area.signals)}, _Gaps()
    groups = tuple(lane_groups(signal) for signal in area.right_handed.signals)
    feeds = {(index[signal], leg): feed for (signal, leg), feed in area.right_handed.feeds.items()}
    legs: list[tuple[str, ...]] = [DIRECTIONS if isinstance(area, Corridor) else ()] * len(groups)
    if isinstance(area, Corridor):
        volumes = _filled(area, plan, groups, gaps)
        guess = "equal to the other direction's" if len(gaps.uncounted) == 1 else "empty"
    else:
        volumes, guess = [{} for _ in groups], "equal to the other direction's, or as empty"
        for corridor in area.corridors:
            own = [lane_groups(signal) for signal in corridor.right_handed.signals]
            known = len(gaps.uncounted)
            for signal, found in zip(corridor.signals, _filled(corridor, plan, own, gaps), strict=True):
                merged = volumes[index[signal.id]]
                merged |= {name: max(volume, merged.get(name, 0.0)) for name, volume in found.items()}
            gaps.uncounted[known:] = [f"{direction} on {corridor.name}" for direction in gaps.uncounted[known:]]
        for at, leg in feeds:
            legs[at] += (leg,)
    if not any(any(found.values()) for found in volumes):
        return None
    return Demand(groups, tuple(volumes), gaps.warnings(guess), index, feeds, tuple(legs))


def _filled(
    corridor: Corridor, plan: Plan, groups: Sequence[Sequence[LaneGroup]], gaps: _Gaps
) -> list[dict[str, float]]:
    # Synchro writes zeros where nothing was counted, so a signal with nothing but zeros has no count.
    counts = [dict(c) if any((c := plan.volumes.get(s.id, {})).values()) else {} for s in corridor.signals]
    uncounted = [
        direction
        for direction in DIRECTIONS
        if (
            names := [(m.name, c) for s, c in zip(corridor.signals, counts, strict=True) if (m := s.through(direction))]
        )
        and not any(name in counted for name, counted in names)
    ]
    gaps.uncounted += uncounted
    volumes = []
    for index, signal in enumerate(corridor.signals):
        splits = plan.programmes[signal.controller].splits
        found = {}
        for group in groups[index]:
            for movement in group.movements:
                volume = counts[index].get(movement.name)
                if volume is None and movement.approach == movement.exit and movement.exit in DIRECTIONS:
                    volume = _borrowed(corridor, counts, index, OUTBOUND if movement.exit == OUTBOUND else INBOUND)
                    if movement.exit not in uncounted:
                        gaps.borrowed.append(signal.name)
                elif volume is None:
                    gaps.empty.append(signal.name)
                if volume and not all(m.free or splits.keys() & m.green_phases for m in (movement, group.host)):
                    gaps.unserved.append(f"{movement.name} at {signal.name}")
                    volume = 0.0
                found[movement.name] = volume or 0.0
        volumes.append(found)
    return volumes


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
