"""What every request passes before its body is read: the host, the credentials and the size.

A path is closed unless it is listed here, so a new route cannot be left open by mistake.
"""

import re
from typing import Final
from urllib.parse import urlsplit

import structlog
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from throughband.control.operations import accounts
from throughband.store.accounts import User
from throughband.web.access import SESSION_COOKIE, is_api, require
from throughband.web.backend import Backend
from throughband.web.failures import EXPECTED, answer_failure
from throughband.web.paths import keep_slashes

log = structlog.get_logger()

OPEN_PATHS: Final = ("/healthz", "/metrics", "/openapi.json", "/sign-in")
OPEN_FOLDERS: Final = ("/static/", "/sign-in/")
UPLOADS: Final = ("/import", "/api/v1/imports")
_ADDRESSES: Final = re.compile("/corridors/[^/]+/addresses")
_LOGS: Final = re.compile("/api/v1/corridors/[^/]+/collect")
LOOPBACK: Final = ("localhost", "127.0.0.1", "::1")
FORM_LIMIT: Final = 64 * 1024
HEADERS: Final = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Gate:
    def __init__(self, app: ASGIApp, backend: Backend) -> None:
        self._app = app
        self._centre = backend.centre
        web = backend.centre.settings.web
        self._hosts = {host.lower().strip("[]") for host in (*LOOPBACK, web.host, *web.allowed_hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        scope["path"] = path = keep_slashes(scope["raw_path"])
        request, answered = Request(scope), False

        async def send_with_headers(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered = True
                caching = "no-cache" if path.startswith("/static/") else "no-store"
                MutableHeaders(scope=message).update({**HEADERS, "Cache-Control": caching})
            await send(message)

        try:
            self._check_host(request)
            limit = FORM_LIMIT
            if path not in OPEN_PATHS and not path.startswith(OPEN_FOLDERS):
                request.state.user = user = await self._identify(request)
                if path.startswith(UPLOADS) or _ADDRESSES.fullmatch(path) or _LOGS.fullmatch(path):
                    require(user, "engineer" if _LOGS.fullmatch(path) else "administrator")
                    limit += self._centre.settings.web.upload_limit_mb << 20
            await self._app(scope, _limited(request, receive, limit), send_with_headers)
        except Exception as error:
            if answered:
                raise
            if not isinstance(error, EXPECTED):
                log.exception("request failed", route=getattr(scope.get("route"), "name", None))
            await (await answer_failure(request, error))(scope, receive, send_with_headers)

    def _check_host(self, request: Request) -> None:
        """A page elsewhere can point a name of its own at this address. It cannot use ours, or the address itself."""
        try:
            host = urlsplit(f"//{request.headers.get('host', '')}").hostname
        except ValueError:
            host = None
        if host not in self._hosts and host != request.scope["server"][0]:
            raise HTTPException(400, "this server does not answer to that host name. Add it to web.allowed_hosts.")

    async def _identify(self, request: Request) -> User:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        api, session, user = is_api(request), request.cookies.get(SESSION_COOKIE), None
        if api and scheme.lower() == "bearer":
            user = await accounts.identify(self._centre, "token", token.strip())
        elif session and (not api or request.method == "GET"):  # A session may read the API, for the downloads.
            user = await accounts.identify(self._centre, "session", session)
        if user is None:
            advice = "send a valid token as `Authorization: Bearer TOKEN`. `throughband token create` makes one."
            raise HTTPException(401, advice, {"WWW-Authenticate": "Bearer"})
        return user


def _limited(request: Request, receive: Receive, limit: int) -> Receive:
    """Starlette's own limit answers in plain text, and the API has one shape for errors."""
    size = f"{limit >> 20} MB" if limit >> 20 else f"{limit >> 10} kB"
    refusal = HTTPException(413, f"the request is larger than the limit of {size}. Send only the part that is needed.")
    declared, taken = request.headers.get("content-length", ""), 0
    if declared.isdecimal() and int(declared) > limit:
        raise refusal

    async def counting() -> Message:
        nonlocal taken
        message = await receive()
        if (taken := taken + len(message.get("body", b""))) > limit:
            raise refusal
        return message

    return counting
