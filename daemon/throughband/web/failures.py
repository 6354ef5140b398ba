"""Errors as answers: one JSON shape for the API, and a page for the console."""

from typing import Final
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse
from starlette.exceptions import HTTPException

from throughband.control.operations.accounts import TooManyAttemptsError
from throughband.errors import ConflictError, InputError, NotFoundError, StoreError, ThroughbandError
from throughband.web.access import is_api
from throughband.web.pages import render_now

EXPECTED: Final = (ThroughbandError, HTTPException, RequestValidationError)

_STATUSES: Final = ((NotFoundError, 404), (InputError, 422), (ConflictError, 409), (TooManyAttemptsError, 429))
_KINDS: Final = {
    400: ("bad_request", "The request cannot be read"),
    401: ("unauthenticated", "Sign in"),
    403: ("forbidden", "Not allowed"),
    404: ("not_found", "Not found"),
    405: ("method_not_allowed", "Not possible here"),
    409: ("conflict", "Not possible now"),
    413: ("too_large", "Too large"),
    422: ("invalid", "That cannot be used"),
    429: ("too_many_attempts", "Too many attempts"),
    500: ("internal", "Something went wrong"),
    503: ("unavailable", "The database is away"),
}


def explain(error: Exception) -> tuple[int, str]:
    """The status and the message."""
    if isinstance(error, HTTPException):
        plain = {404: "there is nothing at this address.", 405: "this address does not take that method."}
        return error.status_code, plain.get(error.status_code, error.detail)
    if isinstance(error, RequestValidationError):
        return 422, " ".join(f"{'.'.join(map(str, each['loc']))}: {each['msg']}." for each in error.errors()[:5])
    if isinstance(error, StoreError):
        # The error names the database's host or path, and this answer can reach someone who is not signed in.
        return 503, "the database cannot be used just now. The daemon's log says why. Try again in a moment."
    if isinstance(error, ThroughbandError):
        return next((status for kind, status in _STATUSES if isinstance(error, kind)), 409), str(error)
    return 500, "the server failed to answer. The daemon's log has the details."


async def answer_failure(request: Request, error: Exception) -> Response:
    status, message = explain(error)
    code, title = _KINDS.get(status, _KINDS[400])
    if is_api(request):
        body = {"error": {"code": code, "message": message.encode(errors="replace").decode()}}
        return JSONResponse(body, status, error.headers if isinstance(error, HTTPException) else None)
    if status == 401:
        query = request.scope["query_string"].decode("latin-1")
        wanted = request.scope["raw_path"].decode("latin-1") + (f"?{query}" if query else "")
        back = request.method == "GET" and wanted != "/"
        return RedirectResponse("/sign-in" + (f"?{urlencode({'next': wanted})}" if back else ""), 303)
    return render_now(request, "error.html", status, title=title, message=message, retry=status >= 500)
