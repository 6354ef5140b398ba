"""Every route of the application against every kind of caller. A route that is not in the table fails."""

import re

import pytest
from fastapi.routing import iter_route_contexts

from tests.web.site import API, STREET, failure, hidden_fields
from throughband.control.operations import accounts
from throughband.store.accounts import ROLES
from throughband.web.app import create_app
from throughband.web.backend import Backend

pytestmark = pytest.mark.asyncio(loop_scope="module")

C, D = "/corridors/{corridor}", "/deployments/{deployment}"
OPEN = {
    *(f"GET {path}" for path in ("/healthz", "/metrics", "/openapi.json", "/sign-in", "/sign-in/{secret}")),
    "POST /sign-in",
}
P = "/proposals/{proposal}"
NEEDS = {
    "viewer": [
        *(f"GET {path}" for path in ("/", C, D, "/alarms", "/history", "/history/compare", "/history/signal")),
        *(f"GET {C}/{path}" for path in ("edit", "schedule", "revisions", "signal", "signal/lights")),
        *("GET /account", "POST /account", "POST /sign-out"),
        *(f"GET {API}{path}" for path in ("/me", "/corridors", "/deployments", "/deployments.csv", "/alarms")),
        *(f"GET {API}{C}{path}" for path in ("", "/outline", "/export", "/timings", "/diagram.svg", "/schedule")),
        *(f"GET {API}{C}{path}" for path in ("/what-ran", "/mode-changes", "/timing", "/revisions")),
        *(f"GET {API}{D}{path}" for path in ("", "/diagram.svg", "/compare/{other}")),
        *("GET /retiming", f"GET {P}", *(f"GET {API}{path}" for path in ("/ranking", "/proposals", P, f"{C}/impact"))),
    ],
    "operator": [
        *(f"{method} {C}/{path}" for method in ("GET", "POST") for path in ("push", "rollback", "release", "mode")),
        *(f"POST {API}{C}/{path}" for path in ("push", "push/preview", "rollback", "rollback/preview")),
        *(f"POST {API}{C}/{path}" for path in ("release", "pause", "resume")),
        *("GET /push", "POST /alarms", f"POST {API}/alarms/acknowledge", f"POST {API}/alarms/shelve"),
    ],
    "engineer": [
        *(f"GET {C}/{path}" for path in ("setup", "probe")),
        *(f"POST {C}/{path}" for path in ("edit", "edit/save", "schedule", "clocks", "revisions")),
        *(f"POST {API}{C}/{path}" for path in ("tune", "retime", "collect", "propose")),
        *(f"POST {P}", f"POST {API}{P}/accept", f"POST {API}{P}/dismiss"),
    ],
    "administrator": [
        *("GET /import", "POST /import", f"POST {API}{C}/shadow"),
        *(f"POST {API}/imports{path}" for path in ("", "/preview", "/streets")),
        *(f"POST {API}{C}/{path}" for path in ("rename", "retire", "restore", "adopt")),
        *(f"GET {C}/retire", *(f"POST {C}/{path}" for path in ("addresses", "adopt", "rename", "retire"))),
    ],
}
CLOSED = {route: role for role, routes in NEEDS.items() for route in routes}
FORMS = [route for route in CLOSED if route.startswith("POST") and API not in route]


async def call(client, route, **options):
    method, path = route.split()
    return await client.request(method, path.format(corridor="street", deployment=1, other=1, proposal=1), **options)


async def test_the_table_holds_every_route(site):
    routes = list(iter_route_contexts(create_app(Backend(site.centre, site.daemon)).routes))
    found = {f"{method} {route.path_format}" for route in routes for method in route.methods or () if method != "HEAD"}
    assert found == OPEN | CLOSED.keys()
    assert [route.path for route in routes if not route.methods] == ["/static"]


@pytest.mark.parametrize("role", ROLES)
async def test_a_role_reaches_its_own_routes_and_no_others(site, role):
    script, session = await site.script(role), await site.session(role)
    form = await hidden_fields(session, "/")
    for route in sorted(CLOSED, key=lambda route: route == "POST /sign-out"):
        body = {"json": {"dry_run": True}} if route.endswith("/retire") else {}
        response = await (call(script, route, **body) if API in route else call(session, route, data=form))
        if ROLES.index(role) < ROLES.index(CLOSED[route]):
            assert response.status_code == 403 and f"needs the role {CLOSED[route]}" in response.text, route
        else:
            assert response.status_code in (200, 303, 409, 422) or "there is no proposal 1" in response.text.lower(), (
                route
            )
            assert response.headers.get("location") != "/sign-in" or route == "POST /sign-out", route
    if role == "viewer":
        assert (site.outcomes(), site.state().mode) == ([("day", "confirmed")], "live")


@pytest.mark.parametrize("headers", [{}, {"Authorization": "Bearer tb_wrong", "Cookie": "throughband_session=wrong"}])
async def test_without_credentials_the_api_answers_401_and_pages_lead_to_the_sign_in(site, headers):
    stranger = await site.client(headers=headers)
    for route in [*CLOSED, f"GET {API}/nothing", "GET /docs"]:
        response = await call(stranger, route)
        if API in route:
            assert failure(response) == (401, "unauthenticated"), route
            assert response.headers["www-authenticate"] == "Bearer"
        else:
            assert (response.status_code, response.next_request.url.path) == (303, "/sign-in"), route


async def test_open_routes_need_no_credentials_and_name_no_corridor(site):
    stranger = await site.client()
    for path in ("/healthz", "/metrics", "/openapi.json", "/sign-in", "/static/console.js"):
        assert (await stranger.get(path)).status_code == 200, path
    for path in ("/healthz", "/metrics", "/sign-in"):
        assert "street" not in (await stranger.get(path)).text
    assert (await stranger.get("/static/..%2Fgate.py")).status_code == 404


async def test_a_form_without_its_own_sessions_proof_is_refused(site):
    session, other = await site.session("administrator"), await site.session("administrator")
    order = await hidden_fields(session, "/corridors/street/push?plan=peak") | {"reason": "forged", "to": "paused"}
    for proof in ("", "é", (await hidden_fields(other, "/"))["csrf"]):
        for route in [*FORMS, "POST /sign-in"]:
            response = await call(session, route, data=order | {"csrf": proof})
            assert response.status_code == 403 and "came from another site" in response.text, route
    assert (site.outcomes(), site.state().mode) == ([("day", "confirmed")], "live")
    assert (await session.post("/corridors/street/push", data=order)).headers["location"] == "/deployments/2"


async def test_a_session_can_read_the_api_and_cannot_act_through_it(site):
    session = await site.session("administrator")
    assert (await session.get(f"{API}/me")).json() == {"name": "administrator1", "role": "administrator"}
    for route in CLOSED:
        if route.startswith(f"POST {API}"):
            assert failure(await call(session, route)) == (401, "unauthenticated")


async def test_only_an_administrator_takes_a_corridor_into_shadow_mode_or_out(site):
    operator, session, administrator = await site.script(), await site.session(), await site.script("administrator")
    form = await hidden_fields(session, "/")
    assert (await session.post("/corridors/street/mode", data=form | {"to": "shadow"})).status_code == 403
    assert (await administrator.post(f"{STREET}/shadow")).json() == {"mode": "shadow", "changed": True}
    assert failure(await operator.post(f"{STREET}/resume")) == (403, "forbidden")
    assert (await session.post("/corridors/street/mode", data=form | {"to": "live"})).status_code == 403
    assert (await administrator.post(f"{STREET}/resume")).json() == {"mode": "live", "changed": True}


async def test_a_token_follows_its_users_role_until_it_is_revoked(site):
    script = await site.script("operator")
    await accounts.set_role(site.centre, "operator1", "viewer", "test")
    assert failure(await script.post(f"{STREET}/pause")) == (403, "forbidden")
    await accounts.revoke_token(site.centre, 1, "test")
    assert failure(await script.get(STREET)) == (401, "unauthenticated")


async def test_every_answer_carries_the_strict_policy(site):
    session, stranger = await site.session(), await site.client()
    answers = [await session.get(path) for path in ("/", "/nothing", f"{STREET}/diagram.svg", "/static/live.js")]
    for response in [*answers, await stranger.get("/"), await stranger.get(STREET)]:
        policy = response.headers["content-security-policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert set(re.findall(r" ([^ ;]+)(?=;|$)", policy)) == {"'none'", "'self'"} and "unsafe" not in policy
        assert response.headers["x-content-type-options"] == "nosniff"
    assert answers[0].headers["cache-control"] == "no-store"
