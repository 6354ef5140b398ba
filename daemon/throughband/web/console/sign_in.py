"""Signing in and out, and changing one's own password."""

import re
import secrets
from typing import Annotated, Final

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from throughband.control.operations import accounts
from throughband.control.operations.accounts import PASSWORD_LENGTHS, TooManyAttemptsError
from throughband.errors import InputError
from throughband.store.accounts import User, all_users
from throughband.web.access import SESSION_COOKIE, Viewer, check_form, form_token
from throughband.web.backend import Backend, TheBackend
from throughband.web.failures import explain
from throughband.web.pages import render

router = APIRouter()

FORM_COOKIE: Final = "throughband_form"
"""Stands in for the session in the sign-in form, so that another site cannot sign a browser in as someone else."""

Text = Annotated[str, Form()]


@router.get("/sign-in")
async def sign_in_page(request: Request, backend: TheBackend, next: str = "/") -> Response:
    return await _form(request, backend, 200, "", next)


@router.post("/sign-in")
async def sign_in(
    request: Request, backend: TheBackend, name: Text = "", password: Text = "", next: Text = "/"
) -> Response:
    await check_form(request, FORM_COOKIE)
    try:
        user = await _check_password(request, backend, name.strip(), password)
    except TooManyAttemptsError as error:
        return await _form(request, backend, *explain(error), next, name)
    if user is None:
        return await _form(request, backend, 401, "the name or the password is wrong.", next, name)
    # Browsers read a backslash as a slash, and two slashes as another site.
    return await _admit(request, backend, user, next if re.fullmatch(r"/(?!/)[!-\[\]-~]*", next) else "/")


@router.get("/sign-in/{secret}")
async def sign_in_by_link(request: Request, backend: TheBackend, secret: str) -> Response:
    if user := await accounts.spend(backend.centre, "link", secret):
        return await _admit(request, backend, user, "/")
    if await accounts.identify(backend.centre, "session", request.cookies.get(SESSION_COOKIE, "")):
        return RedirectResponse("/", 303)
    problem = "that link has been used, or has expired. Ask for a new one, or sign in with a password."
    return await _form(request, backend, 401, problem, "/")


@router.post("/sign-out")
async def sign_out(request: Request, backend: TheBackend, _: Viewer) -> Response:
    await accounts.spend(backend.centre, "session", request.cookies[SESSION_COOKIE])
    response = RedirectResponse("/sign-in", 303)
    response.delete_cookie(SESSION_COOKIE)
    return response


@router.get("/account")
async def account_page(request: Request, _: Viewer, changed: bool = False) -> Response:
    return await render(request, "account.html", problem="", changed=changed, least=PASSWORD_LENGTHS[0])


@router.post("/account")
async def change_password(
    request: Request, backend: TheBackend, user: Viewer, current: Text = "", new: Text = "", again: Text = ""
) -> Response:
    try:
        if new != again:
            raise InputError("the two new passwords differ. Type them again.")
        if await _check_password(request, backend, user.name, current) is None:
            raise InputError("the current password is wrong.")
        await accounts.set_password(backend.centre, user.name, new, user.name)
    except (InputError, TooManyAttemptsError) as error:
        status, problem = explain(error)
        return await render(request, "account.html", status, problem=problem, changed=False, least=PASSWORD_LENGTHS[0])
    return await _admit(request, backend, user, "/account?changed=1")


async def _check_password(request: Request, backend: Backend, name: str, password: str) -> User | None:
    async with backend.signing_in:
        return await accounts.check_password(
            backend.centre, name, password, request.client.host if request.client else ""
        )


async def _admit(request: Request, backend: Backend, user: User, destination: str) -> Response:
    secret, life = await accounts.open_session(backend.centre, user)
    response = RedirectResponse(destination, 303)
    _set_cookie(request, response, SESSION_COOKIE, secret, round(life.total_seconds()))
    return response


async def _form(
    request: Request, backend: Backend, status: int, problem: str, destination: str, name: str = ""
) -> Response:
    cookie = request.cookies.get(FORM_COOKIE) or secrets.token_urlsafe(32)
    nobody = not await backend.centre.storage.read(all_users)
    values = {"problem": problem, "destination": destination, "name": name, "nobody": nobody}
    response = await render(request, "sign_in.html", status, csrf=form_token(cookie), **values)
    if cookie != request.cookies.get(FORM_COOKIE):
        _set_cookie(request, response, FORM_COOKIE, cookie)
    return response


def _set_cookie(request: Request, response: Response, name: str, value: str, life: int | None = None) -> None:
    response.set_cookie(name, value, life, httponly=True, samesite="lax", secure=request.scope["scheme"] == "https")
