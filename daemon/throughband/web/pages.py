"""Rendering the console's templates."""

from collections.abc import Mapping
from typing import Any, Final
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from throughband.corridor.model import Corridor
from throughband.corridor.network import Area
from throughband.diagrams import draw, time_space
from throughband.diagrams.details import Details, compass
from throughband.diagrams.labels import shared_street
from throughband.diagrams.rings import ring_diagram
from throughband.performance.rates import MEASURES
from throughband.planning.timing import AnyTiming, Setting, Timing
from throughband.web import wording
from throughband.web.access import SESSION_COOKIE, form_token
from throughband.web.backend import Backend
from throughband.web.paths import corridor_path


def _diagram(corridor: Area, timing: AnyTiming, width: int) -> Markup:
    return Markup(draw(corridor, timing, width=width, titled=False))


def _detailed(corridor: Corridor, timing: Timing, details: Details) -> Markup:
    return Markup(time_space(corridor, timing, width=1000, titled=False, details=details))


def _rings(area: Area, key: str, setting: Setting, width: int) -> Markup:
    return Markup(ring_diagram(area.controller[key], area.signals_of[key], setting, width=width))


def link(path: str, query: Mapping[str, object] | None = None, **more: object) -> str:
    """Empty values are left out."""
    kept = {key: value for key, value in {**(query or {}), **more}.items() if value not in (None, "", [])}
    return f"{path}?{urlencode(kept, doseq=True)}" if kept else path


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
_TEMPLATES.globals.update(detailed=_detailed, rings=_rings, compass=compass, shared_street=shared_street)
_TEMPLATES.globals.update(severity_words=wording.SEVERITIES, alarm_states=wording.ALARM_STATES)
_TEMPLATES.globals.update(
    verdict_tones=wording.VERDICTS, proposal_states=wording.PROPOSAL_STATES, measure_names=MEASURES
)


def render_now(request: Request, template: str, status: int = 200, /, **values: Any) -> HTMLResponse:
    backend: Backend = request.app.state.backend
    shared = {
        "user": getattr(request.state, "user", None),
        "csrf": form_token(request.cookies.get(SESSION_COOKIE, "")),
        "now": backend.centre.clock.now(),
        "fault": backend.daemon.fault,
        "new_alarms": 0,
        "all_in_shadow": backend.centre.settings.shadow,
    }
    return HTMLResponse(_TEMPLATES.get_template(template).render(shared | values).encode(errors="replace"), status)


async def render(request: Request, template: str, status: int = 200, /, **values: Any) -> HTMLResponse:
    """Off the event loop, since a page may draw 200 signals."""
    backend: Backend = request.app.state.backend
    if getattr(request.state, "user", None):
        values["new_alarms"] = await backend.board.new_alarms()
    return await backend.centre.compute(lambda: render_now(request, template, status, **values))
