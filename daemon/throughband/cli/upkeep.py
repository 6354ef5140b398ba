"""Commands for whoever looks after the installation."""

from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from throughband.cli.context import JsonOption, emit, note, run, say, settings_of, warn
from throughband.errors import InputError

if TYPE_CHECKING:
    from throughband.control.field.centre import Centre
    from throughband.control.operations.vetting import Finding


def check(ctx: typer.Context, as_json: JsonOption = False) -> None:
    """Validate the settings, the database and every plan. No controller is contacted; `probe` does that."""
    from throughband.control.operations.reports import plain
    from throughband.control.operations.vetting import review
    from throughband.store.database import check_integrity
    from throughband.web import check_web_settings

    async def look(centre: "Centre") -> tuple[str, list["Finding"]]:
        database = centre.storage.database
        await centre.compute(lambda: database.read(check_integrity))
        return database.label, await review(centre)

    check_web_settings(settings_of(ctx).web)
    label, found = run(ctx, look)
    warn(f"{each.corridor}: {text}" for each in found for text in each.warnings)
    failing = [each for each in found if each.problems]
    if as_json:
        emit({"ok": not failing, "database": label, "corridors": plain(found)})
    else:
        say(f"The settings and the database {label} are in order.")
        for each in found:
            say(f"{each.corridor}: {'NOT in order' if each.problems else 'in order'} ({', '.join(each.plans)})")
    for each in failing:
        for text in each.problems:
            note(f"error: {each.corridor}: {text}")
    if failing:
        raise typer.Exit(2)


def backup(
    ctx: typer.Context,
    output: Annotated[
        str | None,
        typer.Argument(help="A new file, or a folder. By default, the database's folder.", show_default=False),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Copy the SQLite database. It is safe while the daemon runs."""
    from throughband.store.backup import back_up
    from throughband.store.database import existing_file

    source = existing_file(settings_of(ctx).database_url.get_secret_value())
    if source is None:
        raise InputError("the database is PostgreSQL, and this command copies only SQLite. Use pg_dump.")
    target = Path(output or source.parent)
    if target.is_dir() or (output or "").endswith("/"):
        target /= f"{source.stem}-{datetime.now(UTC):%Y%m%dT%H%M%SZ}.db"
    if target.exists() or target.absolute().as_posix().startswith(f"{source.as_posix()}-"):
        raise InputError(f"{target}: that name is taken, and a backup replaces nothing. Choose another.")
    if not target.parent.is_dir():
        raise InputError(f"{target.parent}: there is no such folder. Make it, or choose another.")
    back_up(source, target)
    if as_json:
        emit({"database": str(source), "backup": str(target), "bytes": target.stat().st_size})
    else:
        say(f"Backed up {source} to {target}")
