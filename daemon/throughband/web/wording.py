"""How the console words states, times and figures."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Final
from zoneinfo import ZoneInfo

from throughband.performance.impact import Verdict
from throughband.store.records import Condition, Outcome
from throughband.web.board import Tone

CONDITIONS: Final[Mapping[Condition, tuple[Tone, str]]] = {
    Condition.IN_STEP: ("ok", "In step"),
    Condition.TRANSITION: ("busy", "In transition"),
    Condition.PREEMPTED: ("busy", "Preempted"),
    Condition.LOCAL: ("idle", "Local"),
    Condition.FREE: ("idle", "Free"),
    Condition.FLASH: ("bad", "In flash"),
    Condition.MANUAL: ("warn", "Manual"),
    Condition.UNREACHABLE: ("bad", "Unreachable"),
    Condition.CLOCK_DRIFT: ("warn", "Clock drift"),
    Condition.CHANGED: ("warn", "Changed in field"),
    Condition.BEHIND: ("warn", "Behind"),
}
OUTCOMES: Final[Mapping[Outcome, tuple[Tone, str]]] = {
    Outcome.PENDING: ("busy", "Pending"),
    Outcome.COMMANDED: ("busy", "Commanded"),
    Outcome.CONFIRMED: ("ok", "Confirmed"),
    Outcome.PARTIAL: ("warn", "Partial"),
    Outcome.REFUSED: ("bad", "Refused"),
    Outcome.ROLLED_BACK: ("bad", "Rolled back"),
    Outcome.INTERRUPTED: ("bad", "Interrupted"),
    Outcome.SHADOW: ("idle", "Shadow"),
}
SEVERITIES: Final[Mapping[str, tuple[Tone, str]]] = {
    "critical": ("bad", "Critical"),
    "major": ("warn", "Major"),
    "minor": ("idle", "Minor"),
}
ALARM_STATES: Final[Mapping[str, tuple[Tone, str]]] = {
    "new": ("bad", "Open"),
    "acknowledged": ("warn", "Acknowledged"),
    "shelved": ("idle", "Shelved"),
    "closed": ("idle", "Closed"),
}
VERDICTS: Final[Mapping[Verdict, Tone]] = {
    "better": "ok",
    "worse": "bad",
    "no clear change": "idle",
    "too little data": "idle",
}
PROPOSAL_STATES: Final[Mapping[str, tuple[Tone, str]]] = {
    "open": ("warn", "Waiting"),
    "outdated": ("idle", "Outdated"),
    "accepted": ("ok", "Accepted"),
    "dismissed": ("idle", "Dismissed"),
    "superseded": ("idle", "Superseded"),
}
DAYS_BY_NAME: Final = 6
"""Beyond this, a weekday's name would not say which week."""


def local(at: datetime, zone: str | None, form: str = "%a %Y-%m-%d %H:%M:%S %Z") -> str:
    return at.astimezone(ZoneInfo(zone or "UTC")).strftime(form)


def near(at: datetime, zone: str | None, now: datetime) -> str:
    """A time with no more of its date than it needs."""
    days = abs((at.astimezone(tz := ZoneInfo(zone or "UTC")).date() - now.astimezone(tz).date()).days)
    return local(at, zone, ("" if days == 0 else "%a " if days < DAYS_BY_NAME else "%Y-%m-%d ") + "%H:%M %Z")


def between(at: datetime, now: datetime) -> str:
    minutes = int(abs((at - now).total_seconds()) // 60)
    if minutes < 60:
        length = f"{minutes} min" if minutes else "under a minute"
    else:
        hours = f"{minutes // 60} h {minutes % 60} min".removesuffix(" 0 min")
        length = hours if minutes < 48 * 60 else f"{minutes // 1440} days"
    return f"in {length}" if at > now else f"{length} ago"


def figure(value: float, places: int = 1) -> str:
    return f"{round(value, places) + 0.0:,.10g}".replace("-", "−")


def signed(value: float, places: int = 1) -> str:
    return ("+" if round(value, places) > 0 else "") + figure(value, places)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def sentence(text: str) -> str:
    """Messages are worded to follow "error:". One that opens with a name, as in "main.csv: ...", keeps its case."""
    first = text.partition(" ")[0]
    text = text[:1].upper() + text[1:] if first.isalpha() else text
    return text if not text or text.endswith((".", "?")) else f"{text}."


def as_obstacle(refusal: str) -> str:
    """Why an edit would be refused, for a page that has not tried it yet."""
    return sentence(refusal.replace("nothing was changed. ", "").replace(" --partial goes ahead without it.", ""))


FILTERS: Final[Mapping[str, Callable[..., str]]] = {
    each.__name__: each for each in (local, near, between, figure, signed, counted, sentence, as_obstacle)
}
