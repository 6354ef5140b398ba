"""Warnings, gathered so that each kind is said once, with every place where it holds."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Final

NAMED: Final = 6
"""A warning lists this many places and counts the rest."""


class Notes:
    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = {}

    def add(self, text: str, place: str | None = None) -> None:
        """With a place, `text` is ours and has `{}` where its places go. `[is|are]` follows how many they are."""
        places = self._places.setdefault(text, {})
        if place is not None:
            places[place] = None

    def extend(self, texts: Iterable[str]) -> None:
        for text in texts:
            self.add(text)

    def absorb(self, other: "Notes") -> None:
        for text, places in other._places.items():
            self._places.setdefault(text, {}).update(places)

    def __iter__(self) -> Iterator[str]:
        for text, places in self._places.items():
            separator = "; " if any("," in place for place in places) else ", "
            worded = re.sub(r"\[([a-z ]*)\|([a-z ]*)\]", r"\2" if len(places) > 1 else r"\1", text)
            yield worded.replace("{}", separator.join(places), 1) if places else text


def listed(places: Iterable[str]) -> str:
    names = list(dict.fromkeys(places))
    return ", ".join(names[:NAMED]) + (f" and {len(names) - NAMED} more" if len(names) > NAMED else "")


def across_plans(by_plan: Mapping[str, Iterable[str]]) -> list[str]:
    """What several plans have in common is said once."""
    plans: dict[str, list[str]] = {}
    for plan, texts in by_plan.items():
        for text in dict.fromkeys(texts):
            plans.setdefault(text, []).append(plan)
    return [f"{'plans' if names[1:] else 'plan'} {', '.join(names)}: {text}" for text, names in plans.items()]
