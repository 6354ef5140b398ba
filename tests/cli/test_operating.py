import csv
import io
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from tests.needs import ROOT, shared

SHORT = ROOT / "config/corridors/short-form.toml"
ROAD = "Harbour Road"


def dump(database):
    with closing(sqlite3.connect(database)) as connection:
        return list(connection.iterdump())


def test_a_real_street_is_imported_pushed_and_recorded(throughband):
    source = (shared("utdf/adot-apache-trail.csv"), "--from", 1, "--to", 8)
    throughband("import", *source)
    pushed = throughband("push", "Apache Trail", "filed", "--reason", "retiming", "--json")
    assert "backup timers will drop it" in pushed.err
    planned = throughband("plan", *source, "--json").json
    assert pushed.json["timing"]["band"] == planned["band"]

    running = throughband("status", "Apache Trail", "--json").json["controllers"]
    assert [(c["condition"], c["values"]["offset"]) for c in running] == [
        ("in_step", signal["offset"]) for signal in pushed.json["timing"]["signals"]
    ]
    (record,) = throughband("history", "Apache Trail", "--json").json
    assert (record["plan"], record["outcome"], record["reason"]) == ("filed", "confirmed", "retiming")


def test_an_export_imports_as_the_same_revision(throughband):
    assert throughband("import", SHORT, "--json").json["changed"]
    throughband("export", ROAD, "-o", "again.toml")
    again = throughband("import", "again.toml", "--json").json
    assert (again["changed"], again["revision"]) == (False, 1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('units = "metric"', "", "units"),
        ("distance = 520", "distanse = 520", "distanse"),
        ("distance = 520", "distance = -520", "Café Row"),
        ("distance = 520", "distance = 0.52", "Café Row"),
        (
            'plan = "free"',
            'plan = "free"\n[[exceptions]]\nname = "match"\nplan = "day"\ndates = [2026-12-26]\ndays = "sun"',
            "Sat",
        ),
        ("clearance = 5", "clearance = 50", "Quay Street"),
        ('plan = "day"', 'plan = "dya"', "dya"),
    ],
)
def test_a_bad_file_leaves_the_database_as_it_was(throughband, database, tmp_path, old, new, message):
    (tmp_path / "bad.toml").write_text(SHORT.read_text().replace(old, new))
    throughband("import", "bad.toml", status=2)
    assert not database.exists()
    throughband("import", SHORT)
    before = dump(database)
    (line,) = throughband("import", "bad.toml", status=2).err.splitlines()
    assert "bad.toml" in line and message in line
    assert dump(database) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("push", "Harbor Road", "day"), "Harbour Road"),
        (("push", ROAD, "night"), "Its plans are: day"),
        (("push", ROAD, "day", "--for", "2"), "--for 2"),
        (("push", ROAD, "day", "--for", "0s"), "an override lasts"),
        (("schedule", ROAD, "--at", "noon"), "--at noon"),
        (("history", ROAD, "--since", "monday"), "--since monday"),
        (("history", ROAD, "--since", "2027-02-01", "--until", "2027-01-01"), "is before"),
        (("history", ROAD, "--outcome", "good"), "confirmed"),
        (("history", ROAD, "--signal", "Café Row", "--at", "2999-01-01"), "still to come"),
        (("history", ROAD, "--id", 7), "no deployment 7"),
        (("export", ROAD, "--revision", 7), "7"),
    ],
)
def test_a_bad_request_changes_nothing(throughband, database, arguments, message):
    throughband("import", SHORT)
    before = dump(database)
    assert message in throughband(*arguments, status=2).err
    assert dump(database) == before


def test_an_operator_previews_pushes_rolls_back_and_releases(throughband):
    throughband("import", SHORT)
    assert "Nothing was written" in throughband("push", ROAD, "day", "--dry-run").out
    assert throughband("history", ROAD, "--json").json == []
    assert "Nothing would stop a deployment" in throughband("probe", ROAD).err
    for arguments in (("push", ROAD, "day"), ("push", ROAD, "free", "--for", "10m"), ("rollback", ROAD)):
        assert "confirmed" in throughband(*arguments).out
    assert "override by" in throughband("status").out
    throughband("pause", ROAD, "--reason", "road works")
    assert "paused" in throughband("push", ROAD, "free", status=1).err
    throughband("resume", ROAD)
    throughband("release", ROAD)
    assert [(each["trigger"], each["outcome"]) for each in throughband("history", ROAD, "--json").json] == [
        (trigger, "confirmed") for trigger in ("release", "rollback", "push", "push")
    ]
    assert "written and read back" in throughband("history", ROAD, "--id", 1).out
    assert throughband("status", ROAD, "--json").json["override"] is None


def test_an_import_warns_of_what_it_drops_and_of_an_exception_that_is_over(throughband, tmp_path):
    throughband("import", SHORT)
    text = SHORT.read_text().partition("[[schedule]]")[0].replace("plans.day", "plans.noon")
    (tmp_path / "old.toml").write_text(text + '[[exceptions]]\nname = "match"\nplan = "noon"\ndates = [2020-05-01]')
    warned = throughband("import", "old.toml").err
    assert all(words in warned for words in ("weekly schedule", "the plans day", "'match' ended on 2020-05-01"))


def test_the_schedule_answers_for_an_instant(throughband):
    throughband("import", SHORT)
    # Dublin is an hour ahead of UTC in summer.
    instants = ("2027-01-11T06:29:59Z", "2027-01-11T06:30:00Z", "2027-07-12T05:30:00Z", "2027-07-12T06:00")
    assert [throughband("schedule", ROAD, "--at", at, "--json").json for at in instants] == [
        {"plan": plan} for plan in ("free", "day", "day", "free")
    ]
    assert "21:00" in throughband("schedule", ROAD).out


def test_history_filters_by_time_and_exports_text_as_text(throughband):
    throughband("import", SHORT)
    throughband("push", ROAD, "free", "--reason", '=HYPERLINK("x")\n\x1b[2J')
    between = datetime.now(UTC)
    throughband("push", ROAD, "local")

    def plans(*filters):
        return [each["plan"] for each in throughband("history", ROAD, *filters, "--json").json]

    assert (plans("--since", between.isoformat()), plans("--until", between.isoformat())) == (["local"], ["free"])
    assert plans("--until", (between - timedelta(days=2)).date()) == plans("--outcome", "refused") == []
    assert (plans("--limit", 1), plans("--limit", 0)) == (["local"], ["local", "free"])
    text = throughband("history", ROAD, "--csv").out.removeprefix("\ufeff")
    assert [row["reason"][:3] for row in csv.DictReader(io.StringIO(text))] == ["", "'=H"]
    assert "\x1b" not in throughband("history", ROAD).out
