"""What differs for each controller: between two deployments, or between the street and a preview."""

from dataclasses import dataclass, fields

from throughband.control.field.checks import Inspection
from throughband.control.field.controllers import setting_of
from throughband.planning.timing import Setting, Timing


@dataclass(frozen=True)
class Change:
    controller: str
    name: str
    before: Setting | None
    after: Setting | None
    changed: tuple[str, ...]
    """The fields that differ."""


def change_at(part: Inspection) -> Change:
    before = setting_of(part.held) if part.held else None
    return _change(
        part.controller.key, part.controller.name, before, setting_of(part.wanted.pattern) if part.wanted else None
    )


def changes_between(before: Timing | None, after: Timing | None) -> list[Change]:
    names: dict[str, str] = {}
    for signal in (signal for timing in (after, before) if timing for signal in timing.signals):
        names.setdefault(signal.controller, signal.name)
    old, new = (timing.settings if timing else {} for timing in (before, after))
    return [_change(key, name, old.get(key), new.get(key)) for key, name in names.items()]


def _change(key: str, name: str, before: Setting | None, after: Setting | None) -> Change:
    differing = (f.name for f in fields(Setting) if getattr(before, f.name, None) != getattr(after, f.name, None))
    return Change(key, name, before, after, tuple(differing))
