"""The `throughband` command: its list of commands, and how errors become messages and exit statuses."""

import io
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer
from typer.core import TyperArgument, TyperOption

from throughband.cli import (
    accounts,
    alarms,
    collecting,
    commissioning,
    corridors,
    editing,
    history,
    measuring,
    operating,
    planning,
    proposing,
    service,
    simulating,
    upkeep,
    verifying,
    watching,
)
from throughband.cli.context import note, settings_of
from throughband.errors import InputError, ThroughbandError

_TAKES = {"int": "N", "float": "NUMBER", "str": "TEXT", "path": "PATH", "list": "TEXT"}
_COMMANDS: dict[str, tuple[Callable[..., None], ...]] = {
    "Try it": (simulating.demo, simulating.simulate),
    "Plan from a file": (planning.plan, planning.evaluate, planning.streets, verifying.verify),
    "Keep corridors": (corridors.import_, corridors.export, corridors.schedule, editing.rename, editing.retire),
    "Time them": (editing.timing, editing.tune, editing.retime),
    "Operate": (
        operating.push,
        operating.release,
        operating.rollback,
        operating.pause,
        operating.shadow,
        operating.resume,
    ),
    "Watch": (watching.status, history.history, alarms.alarms, alarms.acknowledge, alarms.shelve),
    "Measure": (measuring.measure, collecting.collect, collecting.impact, collecting.ranking),
    "Decide proposals": (proposing.propose, proposing.proposals, proposing.accept, proposing.dismiss),
    "Commission": (commissioning.adopt, commissioning.probe, commissioning.clock, commissioning.restore),
    "Set up and run": (service.run, upkeep.check, upkeep.backup),
}


def _app(arguments: list[str]) -> typer.Typer:
    """Typer is slow to build a command's options, so a known command comes without the others."""
    for kind in (TyperOption, TyperArgument):
        kind.display_type_rich = _what_it_takes  # type: ignore[method-assign, assignment]
    app = typer.Typer(
        no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode="markdown"
    )
    app.callback()(_root)
    listed = {each.__name__.rstrip("_"): (panel, each) for panel, commands in _COMMANDS.items() for each in commands}
    chosen = [name for name in arguments[:1] if name in listed]
    for name in chosen or listed:
        app.command(name, rich_help_panel=listed[name][0])(listed[name][1])
    if not chosen:
        app.add_typer(accounts.user_app, name="user", rich_help_panel="Set up and run")
        app.add_typer(accounts.token_app, name="token", rich_help_panel="Set up and run")
    return app


def _what_it_takes(parameter: TyperOption | TyperArgument, ctx: typer.Context) -> str | None:
    """For --help, where Typer would show Python's types."""
    if isinstance(parameter, TyperArgument) or parameter.is_flag:
        return None
    shown = str(parameter.display_type(ctx)).strip("<>")
    return parameter.metavar or next((word for kind, word in _TAKES.items() if shown.startswith(kind)), shown)


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"throughband {version('throughband')}")
        raise typer.Exit


def _root(
    ctx: typer.Context,
    config: Annotated[
        Path | None,
        typer.Option(
            envvar="THROUGHBAND_CONFIG", metavar="FILE", help="A settings file. The environment wins over it."
        ),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Green waves for traffic centres: plan a corridor, push it to the controllers, and keep the record.

    Exit status: 0 done, 1 refused or failed in the field, 2 bad input or usage.
    """
    ctx.obj = config
    if config:
        settings_of(ctx)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _config_first(sys.argv[1:] if arguments is None else arguments)
    try:
        _app(arguments)(arguments, prog_name="throughband")
    except ThroughbandError as error:
        note(f"error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)


def _config_first(arguments: list[str]) -> list[str]:
    """Let --config stand after the command as well as before it."""
    for index, argument in enumerate(arguments):
        end = index + (2 if argument == "--config" else 1)
        if argument.partition("=")[0] == "--config" and end <= len(arguments) and "--" not in arguments[:index]:
            return [*arguments[index:end], *arguments[:index], *arguments[end:]]
    return arguments
