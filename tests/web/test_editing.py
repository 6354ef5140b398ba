import pytest

from tests.control.street import arterial
from tests.web.site import API, STREET, as_upload, failure
from tests.web.test_api import described, walk
from throughband.planning.timing import Timing
from throughband.web.api import shapes

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def test_a_script_tunes_retimes_renames_and_retires(site):
    script = await site.script("administrator")
    stored = (await script.get(f"{STREET}/timing", params={"plan": "day"})).json()
    assert stored.keys() == Timing.__dataclass_fields__.keys()
    edit = {"plan": "day", "signal": "S2", "offset": "+4", "splits": {"4": "+3"}, "reason": "school"}
    assert (
        described(shapes.Edited, await script.post(f"{STREET}/tune", json=edit | {"dry_run": True}))["deployment"]
        is None
    )
    tuned = described(shapes.Edited, await script.post(f"{STREET}/tune", json=edit))
    assert (tuned["revision"], tuned["deployment"]["actor"]) == (2, "administrator1")
    model = site.model("S2")
    assert model.database.value("offset", model.command) == (stored["signals"][1]["offset"] + 4) % 90
    await site.settle()
    page = await (await site.session()).get(f"/deployments/{tuned['deployment']['id']}")
    assert "Edited by" in page.text

    retimed = described(
        shapes.Edited, await script.post(f"{STREET}/retime", json={"plan": "peak", "cycle": [100, 104]})
    )
    assert (retimed["deployment"], [each["plan"] for each in retimed["changes"]]) == (None, ["peak"])
    assert described(shapes.Renamed, await script.post(f"{STREET}/rename", json={"name": "a/b"}))["revision"] == 4
    moved = f"{API}/corridors/a%2Fb"
    assert [each["revision"] for each in await walk(script, f"{moved}/revisions")] == [4, 3, 2, 1]
    assert described(shapes.Retired, await script.post(f"{moved}/retire"))["changed"]
    assert (site.cycles(), (await script.get(moved)).json()["mode"]) == ([None] * 3, "retired")
    assert "Retired" in (await (await site.session()).get("/corridors/a%2Fb")).text
    restored = described(shapes.Restored, await script.post(f"{moved}/restore", json={"reason": "trial over"}))
    assert (restored["changed"], restored["refusal"], model.database.stored(1).cycle) == (True, None, 0)
    assert described(shapes.Adopted, await script.post(f"{moved}/adopt"))["plans"] == ["pattern-3"]


@pytest.mark.parametrize("offset", [-4, 4.5, True, "4 or so"])
async def test_an_offset_that_could_be_misread_is_refused(site, offset):
    script = await site.script("administrator")
    response = await script.post(f"{STREET}/tune", json={"plan": "day", "signal": "S2", "offset": offset})
    assert failure(response)[0] == 422


async def test_an_upload_in_shadow_mode_stops_the_writes_to_a_corridor_that_exists(site):
    script, form = await site.script("administrator"), {"shadow": "true", "reason": "a trial"}
    preview = await script.post(f"{API}/imports/preview", files=as_upload(arterial()), data=form)
    assert "shadow mode" in described(shapes.ImportPreview, preview)["street"]["summary"]
    await script.post(f"{API}/imports", files=as_upload(arterial()), data=form)
    status = (await script.get(STREET)).json()
    assert (status["mode"], status["mode_change"]["reason"]) == ("shadow", "a trial")
