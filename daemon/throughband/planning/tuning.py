"""Hand edits. Each changes one controller's setting, and the plan becomes `filed` with every other as it was."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from throughband.corridor.controller import Controller
from throughband.corridor.limits import EPSILON
from throughband.corridor.network import Area, Network
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.plan_rules import check_plan
from throughband.corridor.rings import phase_starts
from throughband.errors import InputError
from throughband.planning.filed import filed_plan
from throughband.planning.sequences import yellow_traps
from throughband.planning.splits import split_floor
from throughband.planning.timing import AnyTiming, Setting

Ring = tuple[int, ...]


@dataclass(frozen=True)
class Amount:
    """Whole seconds: a new value, or a change to the present one."""

    seconds: int
    relative: bool

    @classmethod
    def read(cls, text: str, what: str) -> "Amount":
        if not (found := re.fullmatch(r"\s*([-+]?)\s*([0-9]{1,4})\s*s?\s*", text.replace("−", "-"))):
            raise InputError(f"{what} is {text[:40]!r}. Give whole seconds: +4 or -4 for a change, or 52 for a value.")
        return cls(int(found[1] + found[2]), bool(found[1]))

    def applied_to(self, value: float) -> int:
        return int(value) + self.seconds if self.relative else self.seconds


def tuned_setting(
    corridor: Area, timing: AnyTiming, key: str, offset: Amount | None, splits: Mapping[int, Amount]
) -> Setting:
    """One controller's setting after an edit. Its offset still marks the start of its first coordinated green."""
    setting, label = timing.settings.get(key), corridor.label(key)
    if setting is None:
        raise InputError(f"plan {timing.plan} does not time {label}.")
    if setting.free:
        raise InputError(
            f"{label} runs free in plan {timing.plan}, so it has no offset or splits to tune. "
            "To coordinate it, remove `uncoordinated` in the corridor file."
        )
    if offset and (abs(offset.seconds) >= setting.cycle):
        raise InputError(f"{label}: its cycle is {setting.cycle:g} s, so give an offset of under {setting.cycle:g} s.")
    if unknown := splits.keys() - setting.splits.keys():
        known = ", ".join(map(str, sorted(setting.splits)))
        raise InputError(f"{label}: phase {min(unknown)} has no split in plan {timing.plan}. Its phases are {known}.")
    if offset:
        setting = replace(setting, offset=offset.applied_to(setting.offset) % int(setting.cycle))
    if splits:
        programme = corridor.plan(timing.plan).programmes[key]
        named = {number: amount.applied_to(setting.splits[number]) for number, amount in splits.items()}
        setting = replace(setting, splits=_Rings(label, corridor.controller[key], programme, setting, named).balanced())
    return setting


def tuned_plan(corridor: Area, timing: AnyTiming, edits: Mapping[str, Setting]) -> Plan:
    """The plan whose own numbers are the timing with these edits."""
    plan, settings = corridor.plan(timing.plan), {**timing.settings, **edits}
    tuned = filed_plan(plan, settings, int(timing.cycle))
    if isinstance(corridor, Network):
        halves = {key: replace(p, half_cycle=plan.programmes[key].half_cycle) for key, p in tuned.programmes.items()}
        tuned = replace(tuned, programmes=halves, keep_cycles=True)
    check_plan(corridor, tuned)
    # Traps are counted against the filed order, which this order is about to become. So this is the last chance.
    for key, setting in settings.items():
        if setting.free or corridor.controller[key].accept_yellow_trap:
            continue
        known = yellow_traps(corridor, key, plan.programmes[key].sequence, plan.programmes[key].splits)
        if traps := [t for t in yellow_traps(corridor, key, setting.sequence, setting.splits) if t not in known]:
            raise InputError(
                f"plan {plan.name}, {corridor.label(key)}: the timing would make a yellow trap for {', '.join(traps)}. "
                "Change the splits or the order, or set accept_yellow_trap or flashing_yellow_arrow."
            )
    return tuned


class _Rings:
    """Fits named splits into a setting. The cycle stays, and the rings still reach each barrier together."""

    def __init__(
        self, label: str, controller: Controller, programme: Programme, setting: Setting, named: Mapping[int, int]
    ) -> None:
        self._label, self._controller, self._setting, self._named = label, controller, setting, named
        self._splits = {number: int(split) for number, split in setting.splits.items()} | dict(named)
        self._starts = phase_starts(controller, setting.sequence, setting.splits)
        # As shares, so that a waived crossing sets no floor.
        shares = replace(programme, cycle=None)
        self._floors = {n: math.ceil(split_floor(controller, shares, n) - EPSILON) for n in setting.splits}

    def balanced(self) -> dict[int, int]:
        groups = self._controller.barriers(self._setting.sequence)
        main = next(rings for rings in groups if any(self._setting.coordinated[0] in ring for ring in rings))
        taken = 0
        for rings in groups:
            if rings is not main:
                growth = self._growth(rings)
                taken += growth
                for ring in rings:
                    self._fit(ring, growth, self._beside_named(ring, rings))
        for ring in main:
            coordinated = [number for number in ring if number in self._setting.coordinated]
            givers = coordinated or self._beside_named(ring, main)
            self._fit(ring, -taken, [number for number in givers if number not in self._named])
        self._check_floors()
        return self._splits

    def _change(self, ring: Ring) -> int:
        return int(sum(self._splits[number] - self._setting.splits[number] for number in ring))

    def _growth(self, rings: Sequence[Ring]) -> int:
        """How much longer a barrier gets. A ring with every phase named leaves no choice."""
        fixed = [ring for ring in rings if all(number in self._named for number in ring)]
        touched = [ring for ring in rings if any(number in self._named for number in ring)]
        return max(map(self._change, fixed or touched), default=0)

    def _beside_named(self, ring: Ring, rings: Sequence[Ring]) -> list[int]:
        """A ring's phases that were not named, with those first that run longest beside one that was."""

        def end(number: int) -> float:
            return self._starts[number] + self._setting.splits[number]

        def together(number: int) -> tuple[float, float]:
            named = [n for other in rings for n in other if n in self._named]
            spans = [min(end(number), end(n)) - max(self._starts[number], self._starts[n]) for n in named]
            return sum(max(span, 0) for span in spans), self._setting.splits[number]

        return sorted((number for number in ring if number not in self._named), key=together, reverse=True)

    def _fit(self, ring: Ring, growth: int, givers: Sequence[int]) -> None:
        """Change `givers`, in turn and as far as their floors allow, until the ring has grown by `growth`."""
        for number in givers:
            split = self._splits[number] + growth - self._change(ring)
            self._splits[number] = split if number == givers[-1] else max(split, self._floors[number])
        if gap := self._change(ring) - growth:
            raise InputError(
                f"{self._label}: the ring with phase {' and '.join(map(str, ring))} would be {abs(gap)} s too "
                f"{'long' if gap > 0 else 'short'}. Name the phase that {'gives' if gap > 0 else 'gets'} that time "
                "too, so that the rings fill the cycle and reach each barrier together."
            )

    def _check_floors(self) -> None:
        for number, split in self._splits.items():
            if split < self._floors[number]:
                phase = self._controller.phase[number]
                crossing = (
                    phase.walk + phase.ped_clear > phase.min_green and self._floors[number] >= phase.crossing_minimum
                )
                advice = (
                    "Give it more" if number in self._named else "Ask for less, or name another phase to give the time"
                )
                raise InputError(
                    f"{self._label}: phase {number} would get {split} s but its "
                    f"{'crossing' if crossing else 'minimum green'} needs {self._floors[number]} s. {advice}."
                )
