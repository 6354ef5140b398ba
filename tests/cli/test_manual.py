"""Every command that the README and the manual show is run, page by page and in order."""

import io
import re
import shlex
import shutil

import pytest

from tests.cli.test_commissioning import STREET, free_ports
from tests.formats.synchro import Synchro
from tests.formats.test_networks import WEEK
from tests.needs import ROOT, shared
from throughband.cli import main
from throughband.control.runtime.settings import Settings, WebSettings

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
KEEP_RUNNING = {"run": "started", "simulate": "Serving"}


def commands(page):
    blocks = re.findall(r"^```(?:sh|console)\n(.*?)^```", page.read_text(), re.M | re.S)
    lines = (re.sub(r"^\$ |^\w+=\$\((.*)\)$", r"\1", line) for block in blocks for line in block.splitlines())
    parts = (part.strip() for line in lines for part in line.split("&& "))
    return [shlex.split(part, comments=True)[1:] for part in parts if part.startswith("throughband ")]


def prepare(page, folder, start, throughband, monkeypatch):
    """The files that a page's examples take for granted."""
    shutil.copytree(ROOT / "config", folder / "config")
    if page.name == "utdf.md":
        shutil.copy(shared("utdf/tempe.csv"), folder / "network.csv")
    elif page == ROOT / "docs" / "README.md":
        shutil.copy(shared("utdf/tempe.csv"), folder)
        table, ports = folder / "config" / "university-drive.csv", iter(free_ports(21))
        table.write_text(re.sub(r":\d+", lambda _: f":{next(ports)}", table.read_text()))
    elif page.name == "event-logs.md":
        shutil.copytree(shared("events/oregon"), folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
        folder.chmod(0o700)
    elif page.name == "networks.md":
        shutil.copy(shared("utdf/tempe.csv"), folder / "city.csv")
        (folder / "week.toml").write_text(WEEK.replace('"day"', '"filed"'))
    elif page.name == "timings.md":
        (folder / "consultant.csv").write_text(Synchro(8).text().replace("Main St", "Main").replace("Cross 5", "5th"))
    elif page.name == "simulator.md":
        (folder / "corridor.toml").write_text(STREET.format(*free_ports()).replace('"B"', '"Main & 5th"'))
    elif page.name == "commissioning.md":
        ports = free_ports()
        monkeypatch.setenv("THROUGHBAND_CREDENTIALS__FIELD__COMMUNITY", "public")
        monkeypatch.setenv("TZ", "UTC")
        quick = STREET.replace("cycle = 80", "cycle = 30").replace("clearance = 4", "clearance = 3")
        (folder / "field.toml").write_text(quick.format(*ports))
        start("simulate", "field.toml", "--in-service", until="Serving")
        (folder / "Elm.csv").write_text(
            "Name,Distance (ft),Address\nA,,127.0.0.1:{}\nB,900,127.0.0.1:{}\n".format(*ports)
        )
    elif page.name in ("runbook.md", "api.md", "console.md"):
        throughband("import", "config/corridors/short-form.toml")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands(page)], ids=lambda page: str(page.relative_to(ROOT))
)
def test_every_command_on_a_page_runs(page, tmp_path, start, throughband, monkeypatch):
    monkeypatch.setenv("THROUGHBAND_WEB__PORT", "0")
    prepare(page, tmp_path, start, throughband, monkeypatch)
    for arguments in commands(page):
        if arguments[0] in KEEP_RUNNING:
            process = start(*arguments, until=KEEP_RUNNING[arguments[0]])
            process.terminate()
            assert process.wait() == 0
            continue
        if "--from-field" in arguments:
            throughband("push", *arguments[1:3])
        monkeypatch.setattr("sys.stdin", io.StringIO("a long enough password\n" * 2))
        shorter = [] if page.name == "measuring.md" else ["--seeds", 2, "--minutes", 1]
        said = throughband(*arguments, *shorter * (arguments[0] == "verify")).out
        if arguments[0] == "impact":
            assert "better, from simulated logs" in said
        if arguments[0] == "measure":
            assert said.partition("\n\nEvents read")[0] in page.read_text()


@pytest.mark.parametrize(
    "command",
    [[], ["user", "add"], ["token", "create"]]
    + [[each.__name__.rstrip("_")] for panel in main._COMMANDS.values() for each in panel],
)
def test_help_shows_no_python_types(throughband, command):
    assert not re.search(r"<\w+[ >\[]|\b(bool|str|int|float)\b", throughband(*command, "--help").out)


def test_the_manual_lists_every_command_and_setting():
    listed = {page.name: set(re.findall(r"`([\w.-]+)[ `]", page.read_text())) for page in PAGES}
    names = {each.__name__.rstrip("_").replace("_", "-") for panel in main._COMMANDS.values() for each in panel}
    assert names - listed["commands.md"] == set()
    assert Settings.model_fields.keys() - {"web", "credentials"} - listed["settings.md"] == set()
    web = {name.removeprefix("web.") for name in listed["console.md"]}
    assert WebSettings.model_fields.keys() - web == set()


def test_a_signal_is_named_by_any_part_of_its_name_that_is_its_own(throughband, tmp_path):
    (tmp_path / "main.csv").write_text(Synchro(11).text().replace("Cross 11", "Oak Ave"))
    throughband("import", "main.csv", "--from", 1, "--to", 11, "--method", "filed")
    for part, name in (("oak", "Oak Ave"), ("cross 1", "Cross 1"), ("s 10", "Cross 10")):
        tuned = throughband("tune", "Main St", "filed", "--signal", part, "--offset", "+1", "--json").json
        assert [each["name"] for each in tuned["changes"][0]["controllers"]] == [f"Main St & {name}"]
    assert (
        "several signals" in throughband("tune", "Main St", "filed", "--signal", "Cross", "--offset", 1, status=2).err
    )
