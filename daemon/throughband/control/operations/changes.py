"""What differs for each controller: between two timings, or between the street and a preview."""

from dataclasses import dataclass, fields, replace

from throughband.control.field.checks import Inspection
from throughband.control.field.controllers import setting_of
from throughband.planning.timing import AnyTiming, Setting
from throughband.store.revisions import Revision


@dataclass(frozen=True)
class Change:
    controller: str
    name: str
    before: Setting | None
    after: Setting | None
    changed: tuple[str, ...]
    """The fields that differ."""


def change_at(found: Inspection) -> Change:
    before, after = (setting_of(pattern) if pattern else None for pattern in (found.held, found.order.pattern))
    return _change(found.controller.id, found.controller.name, before, after)


def changes_between(old: Revision, before: AnyTiming | None, new: Revision, after: AnyTiming | None) -> list[Change]:
    """Each timing comes with its revision, so that a controller is the same one under a new name."""
    was, now = _by_key(old, before), _by_key(new, after)
    found = []
    for key in now | was:
        revision = new if key in now else old
        controller = revision.controller_with(key) or ""
        found.append(_change(controller, revision.corridor.label(controller), was.get(key), now.get(key)))
    return found


def by_place(old: Revision, new: Revision) -> Revision:
    """`new` with the keys that its signals had in `old`: to compare what is stored, and not what cabinets are given."""
    same = new.corridor.same_places(old.corridor)
    return replace(new, keys={each: old.keys[same[each]] if each in same else f"new {each}" for each in new.keys})


def _by_key(revision: Revision, timing: AnyTiming | None) -> dict[str, Setting]:
    return {revision.keys[each]: setting for each, setting in timing.settings.items()} if timing else {}


def _change(key: str, name: str, before: Setting | None, after: Setting | None) -> Change:
    differing = (f.name for f in fields(Setting) if getattr(before, f.name, None) != getattr(after, f.name, None))
    return Change(key, name, before, after, tuple(differing))
