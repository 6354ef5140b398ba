"""Pausing, resuming and shadow mode, with the one rule on roles that depends on a corridor's state."""

from throughband.control.operations import modes
from throughband.store import states
from throughband.store.accounts import Role, User
from throughband.store.records import Mode
from throughband.web.access import require
from throughband.web.backend import Backend


def role_to_change(before: Mode, after: Mode) -> Role:
    """Leaving shadow mode lets the daemon write to a street for the first time, which is commissioning."""
    return "administrator" if "shadow" in (before, after) else "operator"


async def change_mode(backend: Backend, user: User, corridor: str, mode: Mode, reason: str) -> bool:
    state = await backend.centre.storage.read(states.find_state, corridor)
    require(user, role_to_change(state.mode, mode))
    return await backend.actions.complete(modes.set_mode(backend.centre, corridor, mode, user.name, reason))
