from dataclasses import replace

import pytest

from benchmarks.corridors import with_controller
from tests.control.street import arterial
from tests.formats.oversized import OVERSIZED
from tests.formats.synchro import Synchro
from tests.needs import ROOT
from tests.web.site import API, as_upload, failure, hidden_fields, open_site
from throughband.control.operations import reports
from throughband.corridor.controller import Connection
from throughband.store import corridor_tables, states
from throughband.web import uploads

pytestmark = pytest.mark.asyncio(loop_scope="module")

IMPORTS = f"{API}/imports"
MAP = ROOT / "config/modbus/single-block.toml"


def with_map(name):
    """The daemon never ticks in these tests, so nothing is sent to the address."""
    connection = Connection("modbus://127.0.0.1:15021", (1, 2), options={"map": str(name)})
    return with_controller(arterial("depot"), "S1", connection=connection)


def names(site):
    return [state.name for state in site.centre.storage.database.read(states.all_states)]


async def test_a_street_of_a_utdf_file_is_listed_previewed_and_saved(site):
    script, files = await site.script("administrator"), {"file": ("C:\\plans\\main.csv", Synchro(4).text())}
    (street,) = (await script.post(f"{IMPORTS}/streets", files=files)).json()["items"]
    assert street == {"street": "Main St", "start": "1", "end": "4", "signals": 4, "problem": None}
    options = {"start": "1", "end": "3", "name": "Main", "plan": "am", "cycle": "80-100", "shadow": True, "speed": ""}
    preview = (await script.post(f"{IMPORTS}/preview", files=files, data=options)).json()
    assert [signal["position"] for signal in preview["signals"]] == [0, 1320, 2640]
    assert (preview["plans"][0]["cycle"], preview["exists"], names(site)) == ([80, 100], False, ["street"])

    options["preview"] = preview["preview"]
    saves = [(await script.post(IMPORTS, files=files, data=options)).json() for _ in range(2)]
    assert [(each["revision"], each["changed"]) for each in saves] == [(1, True), (1, False)]
    assert site.state("Main").mode == "shadow"
    revisions = site.centre.storage.database.read(lambda db: db.execute(corridor_tables.revisions.select()).all())
    assert (revisions[-1].actor, revisions[-1].source) == ("administrator1", "main.csv")


async def test_a_large_file_is_read_in_another_process_to_the_same_result(site, monkeypatch):
    script, files = await site.script("administrator"), {"file": ("main.csv", Synchro(4).text())}

    async def answers():
        asked = (("streets", {}), ("preview", {"start": "1", "end": "3"}), ("preview", {"start": "1", "end": "99"}))
        return [(await script.post(f"{IMPORTS}/{step}", files=files, data=data)).json() for step, data in asked]

    here = await answers()
    monkeypatch.setattr(uploads, "LARGE", 0)
    monkeypatch.setattr(uploads, "file_kind", None)  # Reading in this process would now fail.
    assert await answers() == here


async def test_an_import_saves_only_what_was_previewed(site):
    script, files = await site.script("administrator"), as_upload(replace(arterial(), speed=14.0))
    token = {"preview": (await script.post(f"{IMPORTS}/preview", files=files)).json()["preview"]}
    assert failure(await script.post(IMPORTS, files=files, data=token | {"cycle": "80"})) == (409, "conflict")
    await site.load(replace(arterial(), speed=13.0))
    assert failure(await script.post(IMPORTS, files=files, data=token)) == (409, "conflict")
    assert (await reports.stored_corridor(site.centre, "street")).speed == 13.0


async def test_a_bad_file_or_option_is_explained_and_saves_nothing(site):
    script, good = await site.script("administrator"), as_upload(arterial("new"))
    for content in (b"", bytes(range(256)), b"name = ", b"PK\x03\x04 cut short", Synchro().text()[:400]):
        response = await script.post(IMPORTS, files={"file": ("bad.csv", content)})
        assert failure(response) == (422, "invalid") and "bad.csv" in response.text
    for option in ({"cycle": "soon"}, {"ratio": "nan"}, {"method": "luck"}, {"name": ".."}, {"timezone": "../x"}):
        assert failure(await script.post(IMPORTS, files=good, data=option)) == (422, "invalid"), option
    assert failure(await script.post(IMPORTS, data={"file": "text"})) == (422, "invalid")
    assert failure(await script.post(f"{IMPORTS}/streets", files=good)) == (422, "invalid")
    assert names(site) == ["street"]


async def test_a_file_past_a_parsers_limit_is_refused_in_one_line(site):
    script = await site.script("administrator")
    for name, (content, cause) in OVERSIZED.items():
        response = await script.post(IMPORTS, files={"file": (name, content().encode())}, data={"speed": "50"})
        assert failure(response) == (422, "invalid"), name
        (line,) = response.json()["error"]["message"].splitlines()
        assert cause in line.removeprefix(name)


async def test_an_upload_over_the_limit_is_refused_whether_or_not_it_says_its_size(sqlite):
    async with open_site(sqlite, upload_limit_mb=1) as site:
        script, session = await site.script("administrator"), await site.session("administrator")
        name, content = as_upload(arterial())["file"]
        large, small = ({"file": (name, content + b"# padding\n" * lines)} for lines in (120_000, 90_000))
        assert failure(await script.post(IMPORTS, files=large)) == (413, "too_large")
        assert (await session.post("/import", files=large, data=await hidden_fields(session, "/"))).status_code == 413

        request = script.build_request("POST", IMPORTS, files=large)
        headers = {"Content-Type": request.headers["content-type"]}
        assert failure(await script.post(IMPORTS, content=aiter(request.stream), headers=headers)) == (413, "too_large")
        assert names(site) == []
        assert (await script.post(IMPORTS, files=small)).status_code == 200


@pytest.mark.parametrize("has_folder", [False, True])
async def test_an_upload_cannot_name_a_file_of_the_server_as_its_map(sqlite, tmp_path, has_folder):
    (tmp_path / "maps").mkdir()
    (private := tmp_path / "private.toml").write_text(MAP.read_text())
    async with open_site(sqlite, map_folder=tmp_path / "maps" if has_folder else None) as site:
        script = await site.script("administrator")
        for name in (private, "../private.toml", "..\\private.toml", "..", tmp_path / "absent.toml"):
            response = await script.post(IMPORTS, files=as_upload(with_map(name)))
            assert failure(response) == (422, "invalid") and "cannot name a path" in response.text, name
        assert names(site) == []


async def test_an_upload_can_name_a_built_in_map_one_in_the_folder_or_the_one_in_use(sqlite, tmp_path):
    (tmp_path / "plc.toml").write_text(MAP.read_text())
    async with open_site(sqlite, with_map(MAP), map_folder=tmp_path) as site:
        script = await site.script("administrator")
        for name, stored in ((MAP, MAP), ("plc.toml", tmp_path / "plc.toml"), ("default", "default")):
            assert (await script.post(IMPORTS, files=as_upload(with_map(name)))).status_code == 200
            corridor = await reports.stored_corridor(site.centre, "depot")
            assert corridor.controller["S1"].connection.options["map"] == str(stored)
