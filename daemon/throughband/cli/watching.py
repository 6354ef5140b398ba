"""Commands that show what runs now."""

from typing import TYPE_CHECKING, Annotated

import typer

from throughband.cli.context import TO_THE_SECOND, JsonOption, clock_time, emit, note, run, say, table, warn
from throughband.corridor.notes import listed

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre
    from throughband.control.operations.statuses import CorridorStatus

AnyCorridor = Annotated[str | None, typer.Argument(help="One corridor, in place of them all.", show_default=False)]


def status(ctx: typer.Context, corridor: AnyCorridor = None, as_json: JsonOption = False) -> None:
    """Show what runs now, and why. With no daemon running, it polls the controllers itself."""
    from throughband.control.field.controllers import together
    from throughband.control.operations import actions, statuses

    async def look(centre: "Centre") -> tuple[list["CorridorStatus"], bool]:
        found, daemon = await statuses.statuses(centre, corridor), await actions.daemon_runs(centre)
        if stale := {each.state.id: each.state for each in found if not daemon or each.seen is None}:
            await together(lambda state: statuses.refresh(centre, state), stale.values())
            found = await statuses.statuses(centre, corridor)
        return found, daemon

    found, daemon = run(ctx, look)
    if not daemon:
        note("No daemon is running.")
    warn(f"{each.state.label}: {text}" for each in found for text in each.warnings)
    if as_json:
        emit([each.to_dict() for each in found] if corridor is None else found[0].to_dict())
    elif corridor is None:
        table(
            ["Corridor", "Plan", "Outcome", "Why", "Next change", ">On plan", ">Alarms"],
            (
                [
                    "  " * bool(each.state.member) + each.state.label,
                    each.active.plan if each.active else "local",
                    each.active and each.active.outcome.value,
                    "; ".join([_why(each), *_taken(each, brief=True)]),
                    _next(each),
                    each.seen and f"{sum(c.on_plan for c in each.seen.controllers)}/{len(each.seen.controllers)}",
                    len(each.alarms),
                ]
                for each in found
            ),
        )
    else:
        _print_status(found[0])


def _zone(each: "CorridorStatus") -> str | None:
    return each.corridor.timezone if each.corridor else None


def _why(each: "CorridorStatus") -> str:
    if each.target is None:
        return "the stored corridor is damaged"
    if each.target.source == "paused" and each.mode_change:
        return f"paused by {each.mode_change.actor}" + (
            f": {each.mode_change.reason}" if each.mode_change.reason else ""
        )
    text = each.target.reason
    if each.target.source == "override" and each.active and each.active.reason:
        text += f": {each.active.reason}"
    if each.target.plan != (each.active.plan if each.active else "local"):
        text = f"{each.target.plan} is due ({text})"
    return f"shadow mode; {text}" if each.shadow else text


def _taken(each: "CorridorStatus", *, brief: bool = False) -> list[str]:
    """The overrides of other corridors that command some of its controllers."""
    found = []
    for layer, names in each.taken:
        if brief:
            found.append(f"{len(names)} taken by {layer.corridor}")
            continue
        until = clock_time(layer.until, _zone(each), "%a %H:%M %Z") or "it is released"
        why = f"plan {layer.plan}, by {layer.actor}" + (f": {layer.reason}" if layer.reason else "")
        found.append(f"{layer.corridor} has {listed(names)} until {until} ({why})")
    return found


def _commander(each: "CorridorStatus", controller: str) -> str:
    layer = each.commanders.get(controller)
    return f"{layer.actor}, {layer.plan} on {layer.corridor or each.state.name}" if layer else "schedule"


def _next(each: "CorridorStatus") -> str:
    if each.following:
        return f"{each.following.plan} at {clock_time(each.changes_at, _zone(each), '%a %H:%M %Z')}"
    return "none"


def _print_status(each: "CorridorStatus") -> None:
    active = each.active
    record = f" (deployment {active.id}, {active.outcome.value})" if active else ""
    part = f", part of {each.state.name}," if each.state.member else ""
    say(f"{each.state.label}{part} runs {active.plan if active else 'local'}{record}")
    say(f"  Why: {_why(each)}")
    for text in _taken(each):
        say(f"  Override: {text}")
    say(f"  Next change: {_next(each)}")
    for alarm in each.alarms:
        say(f"  Alarm since {clock_time(alarm.opened_at, _zone(each), '%a %H:%M')}: {alarm.message}")
    if each.seen:
        say(f"  Polled: {clock_time(each.seen.at, _zone(each), TO_THE_SECOND)}")
        say()
        table(
            ["Signal", "State", ">Pattern", ">Cycle", ">Offset", ">Clock drift", "Detail"]
            + ["Commanded by", "Shared with"] * bool(each.shared),
            (
                [
                    c.name + (" (simulated)" if each.is_simulated(c.controller) else ""),
                    c.condition.value.replace("_", " "),
                    c.pattern,
                    *((f"{c.values.cycle:g}", f"{c.values.offset:g}") if c.values and c.pattern else ("", "")),
                    "" if c.drift is None else f"{c.drift:+z.1f} s",
                    c.detail,
                    *((_commander(each, c.controller), ", ".join(each.shared[c.controller])) if each.shared else ()),
                ]
                for c in each.seen.controllers
            ),
        )
