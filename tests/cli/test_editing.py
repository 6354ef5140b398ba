import csv

import pytest

from tests.cli.test_operating import ROAD, SHORT, dump
from throughband.cli.context import actor


def numbers(timing):
    return [(signal["offset"], signal["splits"]) for signal in timing["signals"]]


def test_the_report_the_sheet_the_preview_and_the_cabinet_show_the_same_numbers(throughband, tmp_path):
    throughband("import", SHORT)
    stored = throughband("timing", ROAD, "day", "--json", "--sheet", "s.csv", "--diagram", "d.svg").json
    assert stored.keys() == throughband("plan", SHORT, "--json").json.keys()
    assert numbers(throughband("push", ROAD, "day", "--dry-run", "--json").json["timing"]) == numbers(stored)
    throughband("push", ROAD, "day")
    running = [each["values"] for each in throughband("status", ROAD, "--json").json["controllers"]]
    assert numbers({"signals": running}) == numbers(stored)
    rows = csv.DictReader((tmp_path / "s.csv").read_text(encoding="utf-8-sig").splitlines())
    offsets = {row["Controller"]: int(row["Offset to first coordinated green (s)"]) for row in rows}
    assert list(offsets.values()) == [offset for offset, _ in numbers(stored)]
    assert "<svg" in (tmp_path / "d.svg").read_text()


def test_a_tune_is_shown_deployed_recorded_and_survives_an_export(throughband):
    throughband("import", SHORT, "--reason", "the first")
    throughband("push", ROAD, "day")
    before = throughband("timing", ROAD, "--json").json
    said = throughband(
        "tune", ROAD, "day", "--signal", "Café Row", "--offset", "-4", "--split", "4=+3", "--reason", "school"
    )
    assert "changes 1 of 5 controllers" in said.out and "confirmed" in said.out and "is now filed" in said.err
    after, (offset, splits) = numbers(throughband("timing", ROAD, "--json").json), numbers(before)[1]
    moved = {phase: split + (3 if phase in "48" else -3) for phase, split in splits.items()}
    assert after == [numbers(before)[0], ((offset - 4) % before["cycle"], moved), *numbers(before)[2:]]
    revisions = throughband("history", ROAD, "--revisions", "--json").json
    assert [(each["actor"], each["reason"]) for each in revisions] == [(actor(), "school"), (actor(), "the first")]
    throughband("export", ROAD, "-o", "again.toml")
    assert not throughband("import", "again.toml", "--json").json["changed"]
    back = throughband("retime", ROAD, "--method", "band", "--cycle", "60-100", "--json").json
    assert (back["revision"], back["changes"][0]["after"]["method"], back["deployment"]["outcome"]) == (
        3,
        "band",
        "confirmed",
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ("import", SHORT, "--cycle", 70, "--shadow"),
        ("tune", ROAD, "day", "--signal", "Café Row", "--offset", "+4"),
        ("retime", ROAD, "--cycle", 70),
        ("rename", ROAD, "Dock Road"),
        ("retire", ROAD),
        ("release", ROAD),
        ("pause", ROAD),
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_dry_run_stores_nothing_and_the_real_one_does(throughband, database, arguments):
    throughband("import", SHORT)
    throughband("push", ROAD, "day")
    before = dump(database)
    assert throughband(*arguments, "--dry-run").out
    assert throughband(*arguments, "--dry-run", "--json").json["dry_run"]
    assert dump(database) == before
    throughband(*arguments, "--reason", "because")
    assert "because" in "".join(dump(database))


def test_a_dry_run_makes_no_database(throughband, database):
    assert "Would import" in throughband("import", SHORT, "--dry-run").out
    assert not database.exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("day",), "give an offset or a split"),
        (("day", "--offset", "4"), "name the signal"),
        (("day", "--signal", "Cafe", "--offset", "4"), "It has: Quay Street, Café Row"),
        (("night", "--signal", "Café Row", "--offset", "4"), "Its plans are: day"),
        (("day", "--signal", "Café Row", "--split", "4"), "such as 4=+3"),
        (("day", "--signal", "Café Row", "--split", "4=1", "--split", "04=2"), "named twice"),
        (("day", "--signal", "Café Row", "--offset", "4", "--from-field"), "but not both"),
    ],
)
def test_a_bad_tune_says_what_to_give(throughband, arguments, message):
    throughband("import", SHORT)
    assert message in throughband("tune", ROAD, *arguments, status=2).err


def test_a_repeated_option_of_tune_is_refused(throughband):
    throughband("import", SHORT)
    for more in (("--signal", "Quay Street"), ("--offset", "+5")):
        result = throughband("tune", ROAD, "day", "--signal", "Ferry Gate", "--offset", "+3", *more, status=2)
        assert f"{more[0]} is given 2 times" in result.err
