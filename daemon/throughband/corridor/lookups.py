"""What a corridor and a network have in common: signals, controllers and plans, and how each is found."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from functools import cached_property
from typing import TYPE_CHECKING

from throughband.corridor.controller import Controller
from throughband.corridor.plan import Plan
from throughband.errors import InputError, NotFoundError

if TYPE_CHECKING:
    from throughband.corridor.model import Signal


class Signalled:
    name: str
    signals: tuple["Signal", ...]
    controllers: tuple[Controller, ...]
    plans: tuple[Plan, ...]

    @property
    def views(self) -> tuple["Signal", ...]:
        """Each signal once for each corridor through it, with its legs named as that corridor sees them."""
        return self.signals

    @cached_property
    def controller(self) -> Mapping[str, Controller]:
        return {controller.id: controller for controller in self.controllers}

    @cached_property
    def signals_of(self) -> Mapping[str, tuple["Signal", ...]]:
        """The signals that each controller runs, by its id."""
        return _by_controller(self.signals)

    @cached_property
    def views_of(self) -> Mapping[str, tuple["Signal", ...]]:
        return _by_controller(self.views)

    def label(self, controller: str) -> str:
        """What messages call a controller: the name of its first signal."""
        return self.signals_of[controller][0].name

    def signal(self, name: str) -> "Signal":
        """The signal with that id, or that name, or those words in its name, or that part of it."""
        part = " ".join(name.casefold().split())
        names = [(signal, " ".join(signal.name.casefold().split())) for signal in self.views]
        words = re.compile(rf"(?<!\w){re.escape(part)}(?!\w)")
        found = (
            [signal for signal in self.signals if signal.id == name]
            or [signal for signal in self.views if signal.name == name]
            or [signal for signal, own in names if own == part]
            or [signal for signal, own in names if part and words.search(own)]
            or [signal for signal, own in names if part and part in own]
        )
        found = list({signal.id: signal for signal in reversed(found)}.values())[::-1]
        if len(found) > 1:
            listed = ", ".join(s.name if s.id == s.name else f"{s.name} ({s.id})" for s in found)
            raise InputError(
                f"several signals are named {name!r}, or have it in their names. Give an id or more: {listed}."
            )
        if not found:
            known = ", ".join(s.name if s.id == s.name else f"{s.name} ({s.id})" for s in self.signals)
            raise NotFoundError(f"{self.name} has no signal {name!r}. It has: {known}.")
        return found[0]

    def same_controllers(self, old: "Signalled") -> dict[str, str]:
        """Each controller's id in an earlier revision. It is known by its address, else its id, else its place."""
        reached = {each.connection.address: each.id for each in old.controllers if each.connection.address}
        found = {c.id: reached[c.connection.address] for c in self.controllers if c.connection.address in reached}
        taken = set(found.values())
        found |= {
            key: key for key in self.controller if key in old.controller and key not in found and key not in taken
        }
        # What is left has a new id. A run of them stands for a run of the same length between the same neighbours.
        before, now = list(old.controller), list(self.controller)
        places = SequenceMatcher(None, before, [found.get(key) for key in now], autojunk=False)
        taken = set(found.values())
        for kind, old_start, old_end, start, end in places.get_opcodes():
            if kind == "replace" and old_end - old_start == end - start:
                pairs = zip(now[start:end], before[old_start:old_end], strict=True)
                found |= {key: was for key, was in pairs if key not in found and was not in taken}
        return found

    def same_places(self, old: "Signalled") -> dict[str, str]:
        """As `same_controllers`, but a signal that keeps its id and name stays itself when addresses are swapped."""
        found = {key: key for key in self.controller if key in old.controller and self.label(key) == old.label(key)}
        return {key: was for key, was in self.same_controllers(old).items() if was not in found} | found

    def plan(self, name: str | None = None) -> Plan:
        """The plan of that name. The name may be left out where there is just one."""
        names = ", ".join(plan.name for plan in self.plans)
        if name is None:
            if len(self.plans) == 1:
                return self.plans[0]
            raise InputError(f"{self.name} has several plans. Name one of: {names}.")
        for plan in self.plans:
            if plan.name == name:
                return plan
        raise NotFoundError(f"{self.name} has no plan '{name}'. Its plans are: {names}.")


def _by_controller(signals: Iterable["Signal"]) -> dict[str, tuple["Signal", ...]]:
    found: dict[str, tuple[Signal, ...]] = {}
    for signal in signals:
        found[signal.controller] = (*found.get(signal.controller, ()), signal)
    return found
