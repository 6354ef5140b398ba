"""Which alarms a poll calls for. Pure. One fault makes one alarm."""

from typing import Final

from throughband.control.service.judge import CONTESTED
from throughband.store.alarms import Troubles
from throughband.store.records import Condition, Observation, Snapshot

_ALWAYS_TROUBLE: Final = (Condition.UNREACHABLE, Condition.FLASH, Condition.MANUAL, Condition.CHANGED, Condition.BEHIND)


def troubles_in(snapshot: Snapshot, allowed: float, *, confirming: bool) -> Troubles:
    """`allowed` is how long a transition may take."""
    return {
        (seen.controller, kind): f"{seen.name}: {text}"
        for seen in snapshot.controllers
        for kind, text in _troubles_of(seen, allowed, confirming).items()
    }


def in_words(seen: Observation) -> str:
    state = seen.condition.value.replace("_", " ")
    return f"{state} ({seen.detail})" if seen.detail else state


def _troubles_of(seen: Observation, allowed: float, confirming: bool) -> dict[str, str]:
    found = {}
    if seen.condition in _ALWAYS_TROUBLE:
        found[seen.condition.value] = in_words(seen)
    elif seen.condition is Condition.FREE and not seen.on_plan and not confirming:
        found["free"] = in_words(seen)
    elif seen.condition is Condition.TRANSITION and seen.moving_for > allowed:
        found["late"] = "it is late coming into step"
    # These outlast a spell in which they cannot be seen.
    if seen.edited:
        found.setdefault(Condition.CHANGED.value, "edited in the field")
    if seen.zone_problem or seen.drifting:
        found[Condition.CLOCK_DRIFT.value] = seen.zone_problem or f"its clock is {seen.drift or 0:+z.1f} s off"
    if seen.offset_problem:
        found["offset"] = seen.offset_problem
    for text in seen.alarms:
        found.setdefault(text.replace(" ", "_"), f"it reports {text}")
    if len(seen.restores) >= CONTESTED:
        found.pop(Condition.BEHIND.value, None)
        found["contested"] = (
            f"its command had to be restored {len(seen.restores)} times within an hour. "
            "Another corridor or system commands it, or it keeps restarting"
        )
    if seen.upcoming and seen.condition is not Condition.BEHIND and not seen.zone_problem:
        found["upcoming"] = seen.upcoming
    return found
