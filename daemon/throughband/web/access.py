"""Roles, and the proof that a form came from our own page. The gate has already said who is asking."""

import hmac
from typing import Annotated, Final

from fastapi import Depends, HTTPException, Request

from throughband.store.accounts import Role, User

API: Final = "/api/v1"
SESSION_COOKIE: Final = "throughband_session"


def is_api(request: Request) -> bool:
    path: str = request.scope["path"]
    return path.startswith("/api/")


def require(user: User, role: Role) -> None:
    if not user.may_act_as(role):
        raise HTTPException(403, f"this needs the role {role}, and {user.name} has the role {user.role}.")


def form_token(cookie: str) -> str:
    """Another site can make a browser send the cookie, but cannot read it, and so cannot work this out."""
    return hmac.new(cookie.encode(errors="replace"), b"form", "sha256").hexdigest()


async def check_form(request: Request, cookie_name: str) -> None:
    cookie, sent = request.cookies.get(cookie_name), str((await request.form()).get("csrf", ""))
    if not cookie or not hmac.compare_digest(form_token(cookie).encode(), sent.encode(errors="replace")):
        raise HTTPException(403, "that form is out of date, or came from another site. Load the page and try again.")


class Needs:
    def __init__(self, role: Role) -> None:
        self.role = role

    async def __call__(self, request: Request) -> User:
        user: User = request.state.user
        require(user, self.role)
        if request.method != "GET" and not is_api(request):
            await check_form(request, SESSION_COOKIE)
        return user


Viewer = Annotated[User, Depends(Needs("viewer"))]
Operator = Annotated[User, Depends(Needs("operator"))]
Engineer = Annotated[User, Depends(Needs("engineer"))]
Administrator = Annotated[User, Depends(Needs("administrator"))]
