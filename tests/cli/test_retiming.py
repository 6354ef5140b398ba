import csv
import re
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.corridors import with_programme, with_signal
from benchmarks.delay_corridors import actuated, busy_arterial
from tests.formats.synchro import Synchro
from tests.needs import ROOT
from throughband.formats.toml.writer import dump_corridor

HOSTILE = '<script>alert("x")</script> & 5th'
COUNTS = "Signal,Time,NBT\n" + "".join(f"S1,7:{minute:02},110\n" for minute in (0, 15, 30, 45))


@pytest.fixture
def street(throughband):
    corridor = with_signal(actuated(busy_arterial(0, 2), recall="min"), 1, name=HOSTILE)
    Path("street.toml").write_text(dump_corridor(replace(corridor, name="street")))
    Path("counts.csv").write_text(COUNTS)
    return "street.toml"


def test_the_terminal_the_json_the_sheet_and_the_report_give_a_movement_the_same_figures(throughband, street):
    asked = ("plan", street, "--method", "delay", "--splits", "optimize", "--counts", "counts.csv")
    found = throughband(*asked, "--json", "--sheet", "s.csv", "--report", "r.html", "--diagram", "d.svg").json
    row = next(each for each in found["prediction"]["movements"] if each["movement"] == "NBT")
    before, after = (f"{row[side]['ratio']:.2f}" for side in ("before", "after"))
    assert (row["volume"], before != after) == (440, True)
    assert re.search(rf"NBT +440 .* {before} > {after}", throughband(*asked).out)
    sheet = next(each for each in csv.DictReader(Path("s.csv").read_text().splitlines()) if "NBT" in each["Movements"])
    at = sheet["Movements"].split(" | ").index("NBT")
    assert [sheet[key].split(" | ")[at] for key in ("Volume", "v/c before", "v/c after")] == ["440", before, after]
    assert re.search(rf"NBT</bdi></th><td>440</td>.*?>{before}<.*?>{after}<", Path("r.html").read_text(), re.S)
    assert found["typical"]["band"]["outbound"] >= found["band"]["outbound"]
    assert "Typical outbound band" in Path("d.svg").read_text()


def test_the_report_stands_alone_and_keeps_names_as_text(throughband, street):
    throughband("plan", street, "--report", "r.html")
    page = Path("r.html").read_text()
    assert page.count('class="diagram time-space"') == 2
    assert "<script" not in page and "&lt;script&gt;" in page
    assert not re.search(r"\b(src|href)=|url\(|@import", page)
    throughband("evaluate", street, "--report", "r.html")
    assert Path("r.html").read_text().count('class="diagram time-space"') == 1
    assert "written as HTML" in throughband("plan", street, "--report", "r.pdf", status=2).err
    assert "input file" in throughband("plan", street, "--report", street, status=2).err


def test_counts_and_the_choice_of_splits_are_stored_by_retime_and_deploy(throughband, street):
    throughband("import", street)
    plan = throughband("timing", "street", "--json").json
    result = throughband("retime", "street", "--method", "delay", "--splits", "optimise", "--counts", "counts.csv")
    assert "takes its volumes from counts.csv" in result.err
    exported = throughband("export", "street").out
    assert all(
        words in exported for words in ('splits = "optimise"', "NBT = 440", 'control = "actuated"', 'recall = "min"')
    )
    stored = throughband("timing", "street", "--json", "--report", "r.html").json
    assert stored["signals"][0]["splits"] != plan["signals"][0]["splits"]
    pushed = throughband("push", "street", stored["plan"], "--json").json
    assert (pushed["outcome"], pushed["timing"]["signals"]) == ("confirmed", stored["signals"])
    throughband("tune", "street", stored["plan"], "--signal", "S1", "--offset", "+2")
    assert throughband("timing", "street", "--json").json["signals"][1] == stored["signals"][1]


def test_an_hour_without_counts_is_refused(throughband, street):
    assert "--counts FILE" in throughband("plan", street, "--peak-hour", "07:00", status=2).err


def test_phases_in_one_file_and_counts_in_another_are_enough(throughband):
    text = (ROOT / "config/corridors/long-form.toml").read_text()
    Path("bare.toml").write_text(text[: text.index("[plans.")] + "[plans.am]\ncycle = [70, 110]\n")
    found = throughband("plan", "bare.toml", "--counts", ROOT / "config/counts/juniper.csv", "--json").json
    assert all(len(signal["splits"]) >= 4 for signal in found["signals"])
    assert max(each["after"]["ratio"] for each in found["prediction"]["movements"]) < 1
    throughband("import", "bare.toml", "--counts", ROOT / "config/counts/juniper.csv")
    Path("again.toml").write_text(throughband("export", "Juniper Avenue").out)
    assert throughband("plan", "again.toml", "--json").json["signals"] == found["signals"]


def test_new_counts_go_into_a_utdf_file_with_the_timing_made_for_them(throughband):
    Path("main.csv").write_text(Synchro(2).text())
    Path("counts.csv").write_text(COUNTS.replace("S1", "1"))
    planned = throughband("plan", "main.csv", "--counts", "counts.csv", "--write-utdf", "new.csv", "--json").json
    assert throughband("evaluate", "new.csv", "--json").json["prediction"]["after"] == planned["prediction"]["after"]


def test_a_filed_timing_with_a_free_signal_has_its_movements_and_their_room(throughband):
    Path("free.toml").write_text(dump_corridor(with_programme(actuated(busy_arterial(0, 2)), "S2", uncoordinated=True)))
    planned = throughband("plan", "free.toml", "--method", "filed", "--json", "--sheet", "s.csv", "--report", "r.html")
    assert (
        planned.json["prediction"]["after"]
        == throughband("evaluate", "free.toml", "--json").json["prediction"]["after"]
    )
    assert {each["room"] for each in planned.json["prediction"]["movements"] if each["movement"] == "EBL"} == {60}
    assert len({len(row) for row in csv.reader(Path("s.csv").read_text().splitlines())}) == 1
