import csv
from xml.etree.ElementTree import parse

import pytest

from benchmarks.grids import grid
from tests.control.street import town
from tests.formats.test_networks import WEEK
from tests.needs import shared
from throughband.formats.toml.network import dump_network


@pytest.fixture
def file(tmp_path):
    (tmp_path / "town.toml").write_text(dump_network(grid(2, 3, name="<town>")))
    return "town.toml"


def test_a_plan_reports_each_controller_once_and_alike_in_each_corridor(throughband, file, tmp_path):
    files = ("--report", "r.html", "--diagram", "map.svg", "--sheet", "s.csv")
    found = throughband("plan", file, "--network", "n", "--method", "delay", "--json", *files).json
    assert {"network", "plan", "method", "controllers", "corridors", "prediction", "warnings"} <= found.keys()
    assert found["prediction"]["after"]["delay"] < found["prediction"]["before"]["delay"]
    values = {c["id"]: (c["cycle"], c["offset"], c["splits"]) for c in found["controllers"]}
    for signal in (signal for corridor in found["corridors"] for signal in corridor["signals"]):
        assert (signal["cycle"], signal["offset"], signal["splits"]) == values[signal["controller"]]
    assert (tmp_path / "r.html").read_text().count('class="diagram ') == 1 + 5
    assert len([each for each in parse(tmp_path / "map.svg").iter() if each.tag.endswith("title")]) == 6
    assert len(list(csv.reader((tmp_path / "s.csv").read_text().splitlines()))) == 1 + 6 * 8
    assert "as filed: 5 corridors, 6 controllers" in throughband("evaluate", file, "--report", "r.html").out
    assert "<town>" not in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("options", "words"),
    [(["--method", "rotation"], "rotation"), (["--scan"], "for one corridor"), (["--from", "1"], "--street")],
)
def test_what_is_for_one_corridor_is_refused(throughband, file, options, words):
    assert words in throughband("plan", file, *options, status=2).err


def test_a_network_is_stored_and_exported_unchanged(throughband, file, tmp_path):
    (tmp_path / "week.toml").write_text(WEEK)
    (tmp_path / "a.csv").write_text("Id,Address,Patterns\n1-1,ntcip://127.0.0.1:9011,15 16\n")
    throughband("import", file, "--schedule", "week.toml", "--addresses", "a.csv")
    throughband("export", "<town>", "-o", "out.toml")
    assert all(words in (tmp_path / "out.toml").read_text() for words in ("runs_as", ":9011", "x = "))
    assert "unchanged" in throughband("import", "out.toml").out
    whole, one = throughband("timing", "<town>", "--json").json, throughband("timing", "N2", "--json").json
    assert one in whole["corridors"]
    assert "would differ" not in throughband("check").err


def test_several_are_pushed_at_once_and_each_command_takes_a_corridors_name(throughband, tmp_path):
    (tmp_path / "town.toml").write_text(dump_network(town("town")))
    throughband("import", "town.toml")
    assert "E2 & N1" not in throughband("push", "E1", "event", "--dry-run").out
    pushed = throughband("push", "E1", "event", "--also", "E2", "--no-wait", "--json").json
    assert (pushed["corridor"], pushed["network"], pushed["pushed_to"]) == ("E1", "town", ["E1", "E2"])
    assert "E1 has E1 & N1 until" in throughband("status", "N1").out
    assert [each["corridor"] for each in throughband("status", "--json").json] == ["town", "E1", "E2", "N1", "N2"]
    for command in ("probe", "clock", "alarms", "schedule", "export", "history"):
        assert "E1 & N3" not in throughband(command, "N1").out
    for name in ("N1", "town"):
        for options in (["--id", "1"], ["--csv"], ["--actions"], ["--revisions"]):
            throughband("history", name, *options)


def test_an_incident_on_one_street_of_a_city(throughband, tmp_path):
    (tmp_path / "week.toml").write_text(
        'timezone = "America/Phoenix"\n[[schedule]]\ndays = "mon-sun"\nat = "00:00"\nplan = "filed"\n'
    )
    throughband("import", shared("utdf/tempe.csv"), "--network", "Tempe", "--schedule", "week.toml")
    assert "University Drive" in throughband("push", "Rural Road", "free", "--no-wait").out
    assert "Rural Road has University Drive & Rural Road" in throughband("status", "University Drive").out
    throughband("release", "Rural Road", "--no-wait")
    status = throughband("status", "University Drive", "--json").json
    assert (status["taken"], {each["values"]["cycle"] for each in status["controllers"]}) == ([], {110})
