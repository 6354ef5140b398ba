"""The week, edited on its picture, with its holidays and exceptions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Final

from fastapi import APIRouter, Form, Request, Response
from starlette.datastructures import FormData

from throughband.control.operations import revising
from throughband.corridor.network import Area
from throughband.corridor.schedule import DAY_NAMES, FREE, HOLIDAY, LOCAL, SUNDAY, Schedule
from throughband.errors import InputError
from throughband.formats.toml.schedule import read_schedule, show_days
from throughband.formats.toml.section import Section
from throughband.web.access import Engineer, Viewer
from throughband.web.backend import Backend, TheBackend
from throughband.web.console.confirming import Confirmation, confirm
from throughband.web.console.imports import zone_names
from throughband.web.console.week import COLOURS
from throughband.web.pages import render
from throughband.web.paths import CORRIDOR

router = APIRouter(prefix=f"{CORRIDOR}/schedule")

MINUTES: Final = 1440
EVENT_FIELDS: Final = (
    "name",
    "plan",
    "start",
    "end",
    "dates",
    "days",
    "weeks",
    "months",
    "month_days",
    "first",
    "last",
)
AS_DAY: Final = "as:"
"""How an exception's choice of plan begins where it names a whole day."""

Row = dict[str, Any]


@dataclass(frozen=True)
class Stretch:
    """Part of a day in the picture, in minutes. `row` is the entry that begins it, unless that was on a day before."""

    start: int
    end: int
    plan: str
    row: int | None


class Week(Confirmation):
    act: str = ""
    """`draw`, `add`, `add exception`, `drop N` or `drop exception N`. Without one it is to be saved."""


@router.get("")
async def schedule_page(request: Request, backend: TheBackend, _: Viewer, corridor: str) -> Response:
    standing = await backend.board.one(corridor)
    revision = await backend.centre.storage.revision(standing.status.state.revision_id)
    area, schedule = revision.corridor, revision.corridor.schedule
    holidays = vars(schedule.holidays) if schedule.holidays else {}
    typed = {"timezone": area.timezone, "country": holidays.get("country"), "region": holidays.get("region")}
    entries = [{"days": list(each.days), "at": f"{each.at:%H:%M}", "plan": each.plan} for each in schedule.entries]
    shown = {key: value or "" for key, value in typed.items()} | {"entries": entries, "events": _event_rows(schedule)}
    return await _page(request, backend, area, revision.id, shown, "", corridor)


@router.post("")
async def change_schedule(
    request: Request, backend: TheBackend, user: Engineer, corridor: str, form: Annotated[Week, Form()]
) -> Response:
    revision, typed, problem = await revising.current(backend.centre, corridor), _typed(await request.form()), ""
    form.require_basis(revision)
    _add_or_drop(typed, form.act, revision.corridor.plans[0].name)
    try:
        area = revising.rescheduled(revision.corridor, typed["timezone"] or None, _schedule(typed))
        if not form.act:
            drafted = await revising.revised(backend.centre, revision, area)
            return await confirm(request, backend, user, drafted, form, "edit of the schedule", "/schedule")
    except InputError as error:
        problem = str(error)
    return await _page(
        request, backend, revision.corridor, revision.id, typed, problem, corridor, 200 if form.act else 422
    )


async def _page(
    request: Request, backend: Backend, area: Area, basis: int, typed: Row, problem: str, name: str, status: int = 200
) -> Response:
    plans = [plan.name for plan in area.plans]
    return await render(
        request,
        "schedule.html",
        status,
        standing=await backend.board.one(name),
        basis=basis,
        typed=typed,
        problem=problem,
        plans=[*plans, FREE, LOCAL],
        colours={plan: f"plan-{index % COLOURS}" for index, plan in enumerate(plans)},
        days=DAY_NAMES,
        picture=_picture(typed["entries"]),
        zones=await backend.centre.compute(zone_names),
    )


def _typed(form: FormData) -> Row:
    def text(key: str) -> str:
        return str(form.get(key, "")).strip()

    def rows(last: str) -> list[str]:
        return [found[1] for key in form if (found := re.fullmatch(rf"(\w+\d+)-{last}", key))]

    entries = [
        {
            "days": [day for day, name in enumerate(DAY_NAMES) if name in form.getlist(f"{row}-days")],
            "at": text(f"{row}-at"),
            "plan": text(f"{row}-plan"),
        }
        for row in rows("at")
    ]
    events = [{field: text(f"{row}-{field}") for field in EVENT_FIELDS} for row in rows("name")]
    return {key: text(key) for key in ("timezone", "country", "region")} | {"entries": entries, "events": events}


def _add_or_drop(typed: Row, act: str, plan: str) -> None:
    """`add` may be followed by a day and a time, where the picture was clicked."""
    if found := re.fullmatch(r"add(?: ([0-7]) (\d\d:\d\d))?", act):
        usual = list(range(5 if typed["entries"] else 7))
        free = next(
            f"{hour:02}:00"
            for hour in (6, 9, 15, 19, 22, *range(24), 0)
            if hour == 0 or f"{hour:02}:00" not in [e["at"] for e in typed["entries"]]
        )
        typed["entries"].append({"days": [int(found[1])] if found[1] else usual, "at": found[2] or free, "plan": plan})
    elif act == "add exception":
        typed["events"].append(dict.fromkeys(EVENT_FIELDS, "") | {"plan": plan})
    elif found := re.fullmatch(r"drop( exception)? (\d{1,4})", act):
        del typed["events" if found[1] else "entries"][int(found[2]) : int(found[2]) + 1]


def _schedule(typed: Row) -> Schedule:
    """Through the reader of corridor files, so that the same is taken and the same is said of the rest."""
    entries = []
    for count, row in enumerate(typed["entries"], 1):
        if not row["days"]:
            raise InputError(f"line {count} of the week has no day. Tick one, or remove the line.")
        entries.append(row | {"days": show_days(tuple(row["days"]))})
    document: Row = {"schedule": entries, "exceptions": [_event(row) for row in typed["events"]]}
    if typed["country"] or typed["region"]:
        document["holidays"] = {key: typed[key].upper() for key in ("country", "region") if typed[key]}
    return read_schedule(Section({key: value for key, value in document.items() if value}, "", document))


def _event(row: Row) -> Row:
    found: Row = {key: value for key, value in row.items() if value}
    if row["plan"].startswith(AS_DAY) and row["plan"].removeprefix(AS_DAY) in DAY_NAMES:
        found["runs_as"] = found.pop("plan").removeprefix(AS_DAY)
    for key in found.keys() & {"dates", "weeks", "months", "month_days"}:
        words = re.split(r"[,;\s]+", found[key])
        found[key] = [int(word) if re.fullmatch(r"-?[0-9]{1,4}", word) else word for word in words if word]
    return found


def _event_rows(schedule: Schedule) -> list[Row]:
    rows = []
    for event in schedule.events:
        row: Row = {key: " ".join(map(str, getattr(event, key))) for key in ("dates", "weeks", "months", "month_days")}
        row |= {
            key: f"{at:%H:%M}" if event.start != event.end or at.hour or at.minute else ""
            for key, at in (("start", event.start), ("end", event.end))
        }
        row |= {"name": event.name, "days": show_days(event.days), "first": event.first or "", "last": event.last or ""}
        rows.append(row | {"plan": event.plan if event.runs_as is None else AS_DAY + DAY_NAMES[event.runs_as]})
    return rows


def _picture(entries: Sequence[Row]) -> list[list[Stretch]]:
    """For each day and for holidays, which run as Sunday where they have no line."""
    timed = [(number, row) for number, row in enumerate(entries) if re.fullmatch(r"\d\d:\d\d", row["at"])]
    changes = [
        sorted((int(row["at"][:2]) * 60 + int(row["at"][3:]), number) for number, row in timed if day in row["days"])
        for day in range(len(DAY_NAMES))
    ]
    found = []
    for day in range(len(DAY_NAMES)):
        own, like = changes[day] or (changes[SUNDAY] if day == HOLIDAY else []), min(day, SUNDAY)
        earlier = next((changes[(like - back) % 7] for back in range(1, 8) if changes[(like - back) % 7]), None)
        starts: list[tuple[int, int | None, str]] = [(0, None, entries[earlier[-1][1]]["plan"] if earlier else LOCAL)]
        starts += [(minute, number, entries[number]["plan"]) for minute, number in own]
        ends = [start for start, _, _ in starts[1:]] + [MINUTES]
        found.append([Stretch(a, b, plan, row) for (a, row, plan), b in zip(starts, ends, strict=True) if b > a])
    return found
