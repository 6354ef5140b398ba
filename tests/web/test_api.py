import asyncio
import csv
import io
from dataclasses import replace
from datetime import timedelta

import pytest

from tests.control.street import arterial
from tests.waiting import eventually
from tests.web.site import API, STREET, failure, open_site
from throughband.control.operations import history
from throughband.formats.load import parse_corridor
from throughband.web.api import shapes

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def walk(script, path, **query):
    """Every page of a list, two items at a time."""
    pages = [(await script.get(path, params={"limit": 2, **query})).json()]
    while cursor := pages[-1]["next_cursor"]:
        pages.append((await script.get(path, params={"limit": 2, "cursor": cursor, **query})).json())
    assert all(len(each["items"]) == 2 for each in pages[:-1]) and pages[-1]["items"]
    return [item for each in pages for item in each["items"]]


def described(shape, response):
    """The body, which must have just the keys that the OpenAPI description gives it."""
    assert response.status_code == 200, response.text
    assert shape.model_validate_json(response.text).model_dump().keys() == response.json().keys()
    return response.json()


async def test_a_script_previews_pushes_rolls_back_and_releases(site):
    script = await site.script()
    preview = described(shapes.Preview, await script.post(f"{STREET}/push/preview", json={"plan": "peak"}))
    assert (preview["running"]["cycle"], preview["timing"]["cycle"], preview["refusal"]) == (90, 120, "")
    assert all("cycle" in each["changed"] for each in preview["controllers"])
    assert site.outcomes() == [("day", "confirmed")]

    site.clock.advance(37)  # The shortest transition is now another, and the preview must still win.
    order = {"plan": "peak", "reason": "a match", "duration": 600, "preview": preview["preview"]}
    pushed = described(shapes.DeploymentDetail, await script.post(f"{STREET}/push", json=order))
    assert (pushed["outcome"], pushed["actor"], pushed["timing"]) == ("commanded", "operator1", preview["timing"])
    assert site.active().expires_at - site.clock.now() == timedelta(seconds=600)
    await site.settle()
    status = described(shapes.CorridorStatus, await script.get(STREET))
    assert (status["outcome"], status["override"]["reason"], site.cycles()) == ("confirmed", "a match", [120] * 3)

    assert (await script.post(f"{STREET}/rollback/preview")).json()["plan"] == "day"
    back = (await script.post(f"{STREET}/rollback", json={"duration": None})).json()
    assert (back["trigger"], back["expires_at"], site.cycles()) == ("rollback", None, [90] * 3)
    released = described(shapes.Released, await script.post(f"{STREET}/release"))["deployment"]
    assert (released["trigger"], released["actor"]) == ("release", "operator1")
    assert (await script.post(f"{STREET}/release")).json() == {"deployment": None}


async def test_a_failure_in_the_field_is_an_outcome_and_partial_goes_ahead(site):
    script = await site.script()
    site.model("S2").faults.flash = True
    assert "S2: in flash" in (await script.post(f"{STREET}/push/preview", json={"plan": "peak"})).json()["refusal"]
    refused = await script.post(f"{STREET}/push", json={"plan": "peak"})
    assert (refused.status_code, refused.json()["outcome"], site.cycles()) == (200, "refused", [90] * 3)
    partial = await script.post(f"{STREET}/push", json={"plan": "peak", "partial": True})
    assert (partial.json()["outcome"], site.cycles()) == ("partial", [120, 90, 120])


async def test_a_preview_is_void_once_the_corridor_has_changed(site):
    script = await site.script()
    token = (await script.post(f"{STREET}/push/preview", json={"plan": "peak"})).json()["preview"]
    assert failure(await script.post(f"{STREET}/push", json={"plan": "event", "preview": token})) == (422, "invalid")
    await site.load(replace(arterial(), speed=14.0))
    assert failure(await script.post(f"{STREET}/push", json={"plan": "peak", "preview": token})) == (409, "conflict")
    assert site.outcomes() == [("day", "confirmed")]


async def test_an_idempotency_key_deploys_once_for_each_user(database_url):
    async with open_site(database_url, arterial()) as site:
        script, other = await site.script(), await site.script(name="operator2")

        def push(client, plan="peak"):
            return client.post(f"{STREET}/push", json={"plan": plan}, headers={"Idempotency-Key": "night-1"})

        answers = [*await asyncio.gather(*(push(script) for _ in range(4))), await push(script)]
        assert [each.json()["id"] for each in answers] == [1] * 5
        assert failure(await push(script, "event")) == (409, "conflict")
        assert (await push(other, "event")).json()["id"] == 2
        assert [plan for plan, _ in site.outcomes()] == ["peak", "event"]


async def test_a_push_is_finished_when_its_caller_hangs_up(site):
    script = await site.script()
    site.model("S1").faults.delay = 0.1
    request = asyncio.create_task(script.post(f"{STREET}/push", json={"plan": "peak"}))
    await eventually(lambda: len(site.history()) == 2)
    request.cancel()
    await site.stop()
    assert (site.outcomes()[-1], site.cycles()) == (("peak", "commanded"), [120] * 3)


async def test_a_pause_holds_pushes_back_and_is_on_record(site):
    script = await site.script()
    assert (await script.post(f"{STREET}/pause", json={"reason": "works"})).json()["changed"]
    assert not (await script.post(f"{STREET}/pause")).json()["changed"]
    assert failure(await script.post(f"{STREET}/push", json={"plan": "peak"})) == (409, "conflict")
    for action in ("resume", "pause", "resume", "pause"):
        await script.post(f"{STREET}/{action}")
    changes = await walk(script, f"{STREET}/mode-changes")
    assert [each["action"] for each in changes] == ["pause", "resume", "pause", "resume", "pause"]
    assert (changes[-1]["actor"], changes[-1]["reason"]) == ("operator1", "works")


async def test_corridors_come_in_pages_and_can_be_searched(site):
    for name in ("Oak", "SR 95 / Main", "100% Way", "Elm"):
        await site.load(arterial(name))
    script = await site.script("viewer")
    found = await walk(script, f"{API}/corridors")
    assert [each["corridor"] for each in found] == ["100% Way", "Elm", "Oak", "SR 95 / Main", "street"]
    assert [each["corridor"] for each in await walk(script, f"{API}/corridors", search="main s2")] == ["SR 95 / Main"]
    for name, path in (("SR 95 / Main", "SR%2095%20%2F%20Main"), ("100% Way", "100%25%20Way")):
        assert described(shapes.Outline, await script.get(f"{API}/corridors/{path}/outline"))["corridor"] == name


async def test_the_history_is_paged_filtered_and_downloaded(site, monkeypatch):
    await site.load(arterial("other"))
    await site.push("peak", name="other")
    for plan in ("peak", "event", "free"):
        site.clock.advance(3600)
        site.model("S1").faults.flash = plan == "event"
        await site.push(plan)
    script = await site.script("viewer")

    async def ids(**query):
        return [each["id"] for each in await walk(script, f"{API}/deployments", **query)]

    assert await ids() == [5, 4, 3, 2, 1]
    assert await ids(corridor="street", actor="operator") == [5, 4, 3]
    assert await ids(outcome="refused") == [4]
    assert await ids(corridor="street", since="2027-01-11T13:00", until="2027-01-11T14:30") == [4, 3]
    assert await ids(until="2027-01-11T19:30") == await ids(until="2027-01-11T12:30-07:00") == [2, 1]

    monkeypatch.setattr(history, "BATCH", 2)
    download = await script.get(f"{API}/deployments.csv", params={"corridor": "street"})
    rows = list(csv.DictReader(io.StringIO(download.content.decode("utf-8-sig"))))
    assert [(row["id"], row["cycle"]) for row in rows] == [("5", ""), ("4", "100"), ("3", "120"), ("1", "90")]
    assert rows[-1]["created_at"] == "2027-01-11T12:00:00-07:00"


async def test_it_says_what_ran_at_a_signal_and_what_differs_between_deployments(site):
    await site.until("16:01")
    script = await site.script("viewer")

    async def ran(at):
        return described(shapes.Ran, await script.get(f"{STREET}/what-ran", params={"signal": "S2", "at": at}))

    assert (await ran("2027-01-11T11:00"))["deployment"] is None
    assert [(await ran(f"2027-01-11T{at}"))["values"]["cycle"] for at in ("15:59", "16:01")] == [90, 120]
    compared = described(shapes.Comparison, await script.get(f"{API}/deployments/1/compare/2"))
    assert [(each["before"]["cycle"], each["after"]["cycle"]) for each in compared["controllers"]] == [(90, 120)] * 3


async def test_alarms_come_in_pages_open_or_all(site):
    for model in site.every_model():
        model.faults.flash = True
    await site.tick(20)
    script = await site.script("viewer")
    assert [each["controller"] for each in await walk(script, f"{API}/alarms")] == ["S3", "S2", "S1"]
    site.model("S2").faults.flash = False
    await site.settle()
    assert [each["controller"] for each in await walk(script, f"{API}/alarms", corridor="street")] == ["S3", "S1"]
    everything = await walk(script, f"{API}/alarms", state="all")
    assert [bool(each["closed_at"]) for each in everything] == [False, True, False]


async def test_a_corridor_gives_its_file_its_schedule_and_both_timings(site):
    script = await site.script("viewer")
    exported = parse_corridor((await script.get(f"{STREET}/export")).content, "street.toml")
    assert exported.positions == pytest.approx(site.corridors["street"].positions)
    periods = (await script.get(f"{STREET}/schedule", params={"days": 1})).json()["items"]
    assert [each["plan"] for each in periods] == ["day", "peak", "free", "day"]
    site.model("S2").faults.silent = True
    await site.tick(20)
    timings = described(shapes.Timings, await script.get(f"{STREET}/timings"))
    assert [bool(signal["splits"]) for signal in timings["planned"]["signals"]] == [True, True, True]
    assert [bool(signal["splits"]) for signal in timings["reported"]["signals"]] == [True, False, True]


async def test_every_error_has_one_shape(database_url):
    async with open_site(database_url, arterial()) as site:
        script = await site.script()
        for path in (
            *("nothing", "corridors/none", "corridors/%00", "corridors/%ff", "deployments?corridor=none"),
            *("deployments/7", f"deployments/{10**30}", "corridors/street/export?revision=9"),
            *("corridors/street/diagram.svg", "corridors/street/what-ran?signal=S9&at=2027-01-11T12:00"),
        ):
            assert failure(await script.get(f"{API}/{path}")) == (404, "not_found"), path
        for query in ("limit=0", "limit=501", "cursor=x", f"cursor={2**63}", "outcome=fine", "since=0001-01-01T00:00"):
            assert failure(await script.get(f"{API}/deployments?{query}")) == (422, "invalid"), query
        for body in (
            *("", "{", "[]", '{"plan": "day", "hours": 2}', '{"plan": "day", "duration": 0}'),
            *('{"plan": "day", "duration": true}', r'{"plan": "day", "reason": "\u0000"}'),
            *(r'{"plan": "day", "reason": "\ud800"}', r'{"plan": "day", "\ud800": 1}'),
        ):
            response = await script.post(f"{STREET}/push", content=body, headers={"Content-Type": "application/json"})
            assert failure(response) == (422, "invalid"), body
        assert failure(await script.post(f"{STREET}/push", json={"plan": "none"})) == (404, "not_found")
        assert failure(await script.post(f"{STREET}/rollback")) == (409, "conflict")
        assert failure(await script.delete(STREET)) == (405, "method_not_allowed")
        assert failure(await script.post(f"{STREET}/push", content=bytes(100_000))) == (413, "too_large")
        assert site.outcomes() == []


async def test_openapi_describes_the_token_and_the_error_of_every_operation(site):
    paths = (await (await site.client()).get("/openapi.json")).json()["paths"]
    assert {path for path in paths if not path.startswith(API)} == {"/healthz", "/metrics"}
    operations = [each for path, methods in paths.items() if path.startswith(API) for each in methods.values()]
    assert len({each["operationId"] for each in operations}) == len(operations) > 20
    for each in operations:
        assert each["security"] == [{"token": []}] and each["responses"].keys() == {"200", "4XX", "5XX"}
        assert each["responses"]["4XX"]["content"].keys() == {"application/json"}, each["operationId"]
