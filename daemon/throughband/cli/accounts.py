"""Users of the console, and tokens for the API."""

import sys
from typing import Annotated

import typer

from throughband.cli.context import JsonOption, actor, clock_time, emit, note, run, say, table
from throughband.errors import InputError

user_app = typer.Typer(no_args_is_help=True, help="Manage who may sign in to the console.")
token_app = typer.Typer(no_args_is_help=True, help="Manage tokens for the API.")

Name = Annotated[str, typer.Argument(help="The user's name.", show_default=False)]
ROLE_HELP = "viewer looks, operator also deploys, engineer also edits timings and schedules, administrator all."


@user_app.command()
def add(
    ctx: typer.Context,
    name: Name,
    role: Annotated[str, typer.Option(metavar="viewer|operator|engineer|administrator", help=ROLE_HELP)] = "viewer",
    no_password: Annotated[bool, typer.Option("--no-password", help="For tokens and sign-in links only.")] = False,
) -> None:
    """Add a user. The password is asked for, or read from standard input."""
    from throughband.control.operations import accounts

    secret = None if no_password else _ask_password()
    run(ctx, lambda centre: accounts.add_user(centre, name, role, secret, actor()), create=True)
    say(f"Added {name} as {role}.")


@user_app.command("list")
def list_users(ctx: typer.Context, as_json: JsonOption = False) -> None:
    """List the users."""
    from throughband.control.operations.reports import plain
    from throughband.store.accounts import all_users

    users = run(ctx, lambda centre: centre.storage.read(all_users))
    if as_json:
        emit(
            [
                {
                    "name": u.name,
                    "role": u.role,
                    "has_password": bool(u.password_hash),
                    "created_at": plain(u.created_at),
                }
                for u in users
            ]
        )
    else:
        rows = ([u.name, u.role, "yes" if u.password_hash else "no", clock_time(u.created_at, None)] for u in users)
        table(["User", "Role", "Password", "Added"], rows)


@user_app.command()
def password(ctx: typer.Context, name: Name) -> None:
    """Set a password, and end the user's sessions. It is asked for, or read from standard input."""
    from throughband.control.operations import accounts

    secret = _ask_password()
    run(ctx, lambda centre: accounts.set_password(centre, name, secret, actor()))
    say(f"Set the password of {name}.")


@user_app.command()
def role(ctx: typer.Context, name: Name, role: Annotated[str, typer.Argument(help=ROLE_HELP)]) -> None:
    """Change a role, and end the user's sessions. The user's tokens take the new role."""
    from throughband.control.operations import accounts

    run(ctx, lambda centre: accounts.set_role(centre, name, role, actor()))
    say(f"{name} is now {role}.")


@user_app.command()
def link(ctx: typer.Context, name: Name) -> None:
    """Print the path of a link that signs the user in once, within an hour."""
    from throughband.control.operations import accounts

    path = run(ctx, lambda centre: accounts.link_for(centre, name, actor()))
    note("Put this after the console's address. It works once, within an hour.")
    say(path)


@user_app.command()
def remove(ctx: typer.Context, name: Name) -> None:
    """Remove a user, with every session and token. The name stays in the history."""
    from throughband.control.operations import accounts

    run(ctx, lambda centre: accounts.remove_user(centre, name, actor()))
    say(f"Removed {name}.")


@user_app.command()
def history(ctx: typer.Context, as_json: JsonOption = False) -> None:
    """List the changes to users and tokens, newest first."""
    from throughband.control.operations.reports import plain
    from throughband.store.accounts import all_changes

    changes = run(ctx, lambda centre: centre.storage.read(all_changes))
    if as_json:
        emit(plain(changes))
    else:
        table(
            ["When", "Actor", "User", "Change"],
            ([clock_time(c.at, None), c.actor, c.account, c.change] for c in changes),
        )


@token_app.command()
def create(
    ctx: typer.Context,
    name: Name,
    label: Annotated[str, typer.Option(metavar="TEXT", help="What the token is for.", show_default=False)] = "",
    days: Annotated[int | None, typer.Option(min=1, max=3660, help="Expire after this many days.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Create a token that acts as a user. It is shown this once."""
    from datetime import timedelta

    from throughband.control.operations import accounts
    from throughband.control.operations.reports import plain

    life = timedelta(days=days) if days else None
    token, secret = run(ctx, lambda centre: accounts.create_token(centre, name, label, life, actor()))
    if as_json:
        emit(plain(token) | {"token": secret})
    else:
        note(f"Token {token.id} acts as {name} ({token.role}). Keep it now: it cannot be shown again.")
        say(secret)


@token_app.command("list")
def list_tokens(ctx: typer.Context, as_json: JsonOption = False) -> None:
    """List the tokens, without their secrets."""
    from throughband.control.operations.reports import plain
    from throughband.store.accounts import all_tokens

    tokens = run(ctx, lambda centre: centre.storage.read(all_tokens))
    if as_json:
        emit(plain(tokens))
    else:
        rows = (
            [t.id, t.user, t.role, t.label, clock_time(t.created_at, None), clock_time(t.expires_at, None) or "never"]
            for t in tokens
        )
        table([">Id", "User", "Role", "Label", "Created", "Expires"], rows)


@token_app.command()
def revoke(ctx: typer.Context, number: Annotated[int, typer.Argument(help="The id that `token list` shows.")]) -> None:
    """Revoke a token at once."""
    from throughband.control.operations import accounts

    token = run(ctx, lambda centre: accounts.revoke_token(centre, number, actor()))
    say(f"Revoked token {token.id} of {token.user}.")


def _ask_password() -> str:
    """Never an argument, which other users of the machine could read."""
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    if not (line := sys.stdin.readline().rstrip("\r\n")):
        raise InputError("there is no password on standard input. Pipe one in, or run this in a terminal.")
    return line
