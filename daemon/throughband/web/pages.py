"""Rendering the console's templates."""

from collections.abc import Mapping
from typing import Any, Final
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from throughband.corridor.network import Area
from throughband.diagrams import draw
from throughband.planning.timing import AnyTiming
from throughband.web import wording
from throughband.web.access import SESSION_COOKIE, form_token
from throughband.web.backend import Backend
from throughband.web.paths import corridor_path


def _diagram(corridor: Area, timing: AnyTiming, width: int) -> Markup:
    return Markup(draw(corridor, timing, width=width, titled=False))


def link(path: str, query: Mapping[str, object] | None = None, **more: object) -> str:
    """Empty values are left out."""
    kept = {key: value for key, value in {**(query or {}), **more}.items() if value not in (None, "")}
    return f"{path}?{urlencode(kept)}" if kept else path


_TEMPLATES: Final = Environment(
    loader=PackageLoader("throughband.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.filters.update(wording.FILTERS, path=corridor_path)
_TEMPLATES.globals.update(diagram=_diagram, link=link, conditions=wording.CONDITIONS, outcomes=wording.OUTCOMES)


def render_now(request: Request, template: str, status: int = 200, /, **values: Any) -> HTMLResponse:
    backend: Backend = request.app.state.backend
    shared = {
        "user": getattr(request.state, "user", None),
        "csrf": form_token(request.cookies.get(SESSION_COOKIE, "")),
        "now": backend.centre.clock.now(),
        "fault": backend.daemon.fault,
        "all_in_shadow": backend.centre.settings.shadow,
    }
    return HTMLResponse(_TEMPLATES.get_template(template).render(shared | values).encode(errors="replace"), status)


async def render(request: Request, template: str, status: int = 200, /, **values: Any) -> HTMLResponse:
    """Off the event loop, since a page may draw 200 signals."""
    backend: Backend = request.app.state.backend
    return await backend.centre.compute(lambda: render_now(request, template, status, **values))
