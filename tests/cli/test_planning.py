import csv
from xml.etree import ElementTree

import pytest

from tests.needs import ROOT, shared

SHORT = ROOT / "config/corridors/short-form.toml"


@pytest.mark.parametrize("method", ["rotation", "band"])
def test_the_textbook_corridor_has_its_published_band(throughband, database, method):
    arguments = ("plan", shared("cases/textbook.toml"), "--method", method, "--json")
    result = throughband(*arguments)
    assert result.json["ideal"] == {"cycle": 88, "outbound": 32.85, "inbound": 32.85}
    assert {"corridor", "plan", "method", "cycle", "band", "signals", "warnings"} <= result.json.keys()
    assert {"id", "name", "offset", "splits", "outbound", "inbound"} <= result.json["signals"][0].keys()
    assert throughband(*arguments).out == result.out
    assert not database.exists()


def test_a_plan_draws_and_writes_what_is_asked_for(throughband, tmp_path):
    files = ("--diagram", "a.svg", "--scan-plot", "b.svg", "--sheet", "c.csv")
    result = throughband("plan", SHORT, "--method", "rotation", "--explain", "--scan", *files)
    assert "Café Row" in result.out
    assert "Café Row" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert ElementTree.parse(tmp_path / "b.svg").getroot().tag.endswith("svg")
    assert len(list(csv.reader((tmp_path / "c.csv").read_text("utf-8-sig").splitlines()))) == 1 + 5 * 4


def test_a_listed_street_is_planned_and_written_back(throughband):
    source = shared("utdf/adot-apache-trail.csv")
    assert {"street": "Apache Trail", "from": "1", "to": "8", "signals": 8} in throughband(
        "streets", source, "--json"
    ).json
    planned = throughband(
        "plan", source, "--from", 1, "--to", 8, "--sequences", "any", "--write-utdf", "new.csv", "--json"
    )
    assert throughband("evaluate", "new.csv", "--street", "Apache Trail", "--json").json["band"] == planned.json["band"]


def test_a_street_with_no_two_way_band_is_planned_one_way_with_a_warning(throughband):
    result = throughband("plan", shared("utdf/adot-grand-ave-md.csv"), "--from", 36, "--to", 1, "--ratio", 1, "--json")
    assert min(result.json["band"].values()) == 0 < max(result.json["band"].values())
    assert "one-way" in result.err


def test_a_share_below_its_minimum_is_raised_with_a_warning(throughband, tmp_path):
    (tmp_path / "thin.toml").write_text(SHORT.read_text().replace("green = [60,", "green = [95,"))
    result = throughband("plan", "thin.toml", "--cycle", 80, "--json")
    assert result.json["signals"][0]["splits"] == {"2": 70, "4": 10, "6": 70, "8": 10}
    assert "Quay Street: phase 4 is given 5% of 80 s" in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("plan", "none.toml"), "none.toml: it cannot be read"),
        (("plan", SHORT, "--plan", "night"), "no plan 'night'. Its plans are: day"),
        (("plan", SHORT, "--cycle", "ninety"), "--cycle ninety"),
        (("plan", SHORT, "--cycle", "120-90"), "cycle"),
        (("plan", SHORT, "--method", "magic"), "magic"),
        (("plan", SHORT, "--sequences", "all"), "all"),
        (("plan", SHORT, "--ratio", "nan"), "ratio"),
        (("plan", SHORT, "--ratio", "-1"), "ratio"),
        (("plan", SHORT, "--method", "delay"), "use the method `band`"),
        (("plan", SHORT, "--diagram", "none/a.svg"), "none/a.svg: it cannot be written"),
        (("plan", SHORT, "--diagram", SHORT), "that is the input file"),
        (("plan", SHORT, "--diagram", "a.png"), "Name it a.svg"),
        (("plan", SHORT, "--write-utdf", "a.csv"), "needs a UTDF file"),
        (("plan", SHORT, "--config", "none.toml"), "none.toml: the settings cannot be read"),
        (("evaluate", SHORT), "offset"),
        (("streets", SHORT), "not a UTDF file"),
        (("simulate", SHORT), "nothing to serve"),
    ],
)
def test_bad_usage_gets_one_message_and_status_2(throughband, arguments, message):
    result = throughband(*arguments, status=2)
    assert (result.out, len(result.err.splitlines())) == ("", 1)
    assert message in result.err
