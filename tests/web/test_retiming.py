import pytest
import pytest_asyncio

from tests.control.logged import collect, wired_street, write_logs
from tests.web.browsing import column, enter, follow, press, says
from tests.web.site import API, STREET, failure, hidden_fields, open_site
from throughband.control.operations import modes
from throughband.control.operations.measuring import proposals
from throughband.web.api import measuring, shapes

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest_asyncio.fixture(loop_scope="module")
async def site(sqlite):
    async with open_site(sqlite, wired_street()) as site:
        await site.settle()
        yield site


async def test_an_engineer_accepts_a_proposal_and_its_deployment_gets_a_verdict(site, page, tmp_path):
    await collect(site, tmp_path, range(3), real=False)
    site.clock.advance(7 * 86_400)
    await site.settle()
    await proposals.propose(site.centre, "street", None, "daemon", "", dry_run=False)
    await enter(page, site, "engineer")
    await follow(page, "Retiming")
    assert [text.split()[0] for text in await column(page, "ranking", 1)] == ["street"]
    await follow(page, "Proposal 1")
    await says(page, "#proposal", "Simulated logs")
    await page.get_by_label("Reason").fill("agreed")
    await press(page, "Review and accept")
    await says(page, "#effect", "Plan day is running")
    assert site.active().trigger == "schedule"
    await press(page, "Confirm and accept")
    await says(page, "#impact", "Too little data")
    assert (site.active().actor, site.active().trigger) == ("engineer1", "edit")
    await collect(site, tmp_path, range(7, 10), real=False)
    await page.reload()
    await says(page, "#impact", "Better. The wait for green fell")
    await says(page, "#impact", "Simulated logs")


async def test_only_an_engineer_decides_and_only_what_the_review_showed(site, tmp_path):
    await collect(site, tmp_path, [-3])
    await proposals.propose(site.centre, "street", None, "daemon", "", dry_run=False)
    operator, engineer = await site.session("operator"), await site.session("engineer")
    form = await hidden_fields(operator, "/proposals/1") | {"act": "dismiss", "reason": "no"}
    assert (await operator.post("/proposals/1", data=form)).status_code == 403
    await modes.set_mode(site.centre, "street", "paused", "operator", "works")
    form = await hidden_fields(engineer, "/proposals/1") | {"act": "accept", "reason": "<b>yes</b>"}
    refused = await engineer.post("/proposals/1", data=form | {"effect": "Plan day is running."})
    assert refused.status_code == 409 and "<b>yes" not in refused.text
    assert (await engineer.post("/proposals/1", data=form | {"act": "dismiss"})).status_code == 303
    assert "Dismissed" in (await operator.get("/retiming")).text


async def test_the_api_closes_the_loop_in_the_shapes_that_it_declares(site, tmp_path):
    engineer = await site.script("engineer")
    paths = write_logs(tmp_path, site.corridors["street"], site.active().timing, [-3])
    files = [("file", ("monday.csv", paths[0].read_bytes()))]
    assert failure(await (await site.script("operator")).post(f"{STREET}/collect", files=files)) == (403, "forbidden")
    broken = await engineer.post(f"{STREET}/collect", files=[*files, ("file", ("notes.csv", b"hello"))])
    assert broken.json()["error"]["message"].startswith("notes.csv: it is not an event log")

    async def call(shape, method, path, **how):
        response = await engineer.request(method, path, **how)
        assert response.status_code == 200, response.text
        assert response.json().keys() == shape.model_fields.keys()
        return shape.model_validate(response.json())

    assert [(await call(measuring.Collection, "POST", f"{STREET}/collect", files=files)).new for _ in "12"] == [9, 0]
    assert (await call(measuring.Impact, "GET", f"{STREET}/impact?id=1")).verdict == "too little data"
    assert (await engineer.get(f"{API}/ranking")).json()["items"][0]["corridor"] == "street"
    retimed = await call(shapes.Edited, "POST", f"{STREET}/retime", json={"measured": True, "dry_run": True})
    assert retimed.measured["day"].days == ["2027-01-08"]
    assert (await call(measuring.Proposed, "POST", f"{STREET}/propose")).plans[0].proposal == 1
    assert (await call(measuring.ProposalDetail, "GET", f"{API}/proposals/1")).state == "open"
    assert (await call(measuring.Dismissed, "POST", f"{API}/proposals/1/dismiss", json={"dry_run": True})).dry_run
    assert (await call(shapes.Edited, "POST", f"{API}/proposals/1/accept")).deployment.actor == "engineer1"
    assert (await engineer.get(f"{API}/proposals")).json()["items"] == []
