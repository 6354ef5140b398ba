"""Commands that show what runs now."""

from typing import TYPE_CHECKING, Annotated

import typer

from throughband.cli.context import TO_THE_SECOND, JsonOption, clock_time, emit, note, run, say, table

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre
    from throughband.control.operations.reports import CorridorStatus

AnyCorridor = Annotated[str | None, typer.Argument(help="One corridor, in place of them all.", show_default=False)]


def status(ctx: typer.Context, corridor: AnyCorridor = None, as_json: JsonOption = False) -> None:
    """Show what runs now, and why. With no daemon running, it polls the controllers itself."""
    from throughband.control.field.controllers import together
    from throughband.control.operations import actions, reports

    async def look(centre: "Centre") -> tuple[list["CorridorStatus"], bool]:
        found, daemon = await reports.statuses(centre, corridor), await actions.daemon_runs(centre)
        if stale := [each.state for each in found if not daemon or each.seen is None]:
            await together(lambda state: reports.refresh(centre, state), stale)
            found = await reports.statuses(centre, corridor)
        return found, daemon

    found, daemon = run(ctx, look)
    if not daemon:
        note("No daemon is running.")
    if as_json:
        listed = [each.to_dict() for each in found]
        emit(listed if corridor is None else listed[0])
    elif corridor is None:
        table(
            ["Corridor", "Plan", "Outcome", "Why", "Next change", ">On plan", ">Alarms"],
            (
                [
                    each.state.name,
                    each.active.plan if each.active else "local",
                    each.active and each.active.outcome.value,
                    _why(each),
                    _next(each),
                    each.seen and f"{sum(c.on_plan for c in each.seen.controllers)}/{len(each.seen.controllers)}",
                    len(each.alarms),
                ]
                for each in found
            ),
        )
    else:
        _print_status(found[0])


def alarms(
    ctx: typer.Context,
    corridor: AnyCorridor = None,
    closed: Annotated[bool, typer.Option("--all", help="The latest 200, closed ones too.")] = False,
    as_json: JsonOption = False,
) -> None:
    """List the open alarms."""
    from throughband.control.operations.history import Zones, zones
    from throughband.control.operations.reports import plain
    from throughband.store import alarms as stored
    from throughband.store import states
    from throughband.store.records import Alarm

    async def look(centre: "Centre") -> tuple[list[Alarm], Zones]:
        read = centre.storage.read
        one = None if corridor is None else (await read(states.find_state, corridor)).id
        found = await (read(stored.list_alarms, one, 200) if closed else read(stored.open_alarms, one))
        return found, await zones(centre, {alarm.corridor for alarm in found})

    found, zone_of = run(ctx, look)
    if as_json:
        emit(plain(found))
    elif found:
        rows = (
            [
                *(clock_time(t, zone_of[a.corridor], TO_THE_SECOND) for t in (a.opened_at, a.closed_at)),
                a.corridor,
                a.message,
            ]
            for a in found
        )
        table(["Opened", "Closed", "Corridor", "Alarm"], rows)
    else:
        say("No alarms.")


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


def _next(each: "CorridorStatus") -> str:
    if each.target and each.following:
        return f"{each.following.plan} at {clock_time(each.target.until, _zone(each), '%a %H:%M %Z')}"
    return "none"


def _print_status(each: "CorridorStatus") -> None:
    active = each.active
    record = f" (deployment {active.id}, {active.outcome.value})" if active else ""
    say(f"{each.state.name} runs {active.plan if active else 'local'}{record}")
    say(f"  Why: {_why(each)}")
    say(f"  Next change: {_next(each)}")
    for alarm in each.alarms:
        say(f"  Alarm since {clock_time(alarm.opened_at, _zone(each), '%a %H:%M')}: {alarm.message}")
    if each.seen:
        say(f"  Polled: {clock_time(each.seen.at, _zone(each), TO_THE_SECOND)}")
        say()
        table(
            ["Signal", "State", ">Pattern", ">Cycle", ">Offset", ">Clock drift", "Detail"],
            (
                [
                    c.name + (" (simulated)" if each.is_simulated(c.controller) else ""),
                    c.condition.value.replace("_", " "),
                    c.pattern,
                    *((f"{c.values.cycle:g}", f"{c.values.offset:g}") if c.values and c.pattern else ("", "")),
                    "" if c.drift is None else f"{c.drift:+z.1f} s",
                    c.detail,
                ]
                for c in each.seen.controllers
            ),
        )
