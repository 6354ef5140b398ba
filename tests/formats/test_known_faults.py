"""Small files that each once went wrong. In the UTDF ones, Alder St has two signals 40 s apart, on an 80 s cycle."""

from pathlib import Path

import pytest

from tests.cli.conftest import database, throughband  # noqa: F401
from tests.formats.oversized import OVERSIZED

FAULTS = Path(__file__).with_name("faults")


@pytest.fixture
def run(throughband):  # noqa: F811
    return lambda command, name, *more, status=0: throughband(command, FAULTS / name, *more, status=status)


def bands(result):
    return result.json["band"]["outbound"], result.json["band"]["inbound"]


def test_safe_over_a_range_of_cycles_equals_any_where_nothing_can_be_swapped(run):
    safe, free = (
        run("plan", "safe-range.csv", "--cycle", "79-81", "--sequences", s, "--json") for s in ("safe", "any")
    )
    assert (safe.json["cycle"], [s["offset"] for s in safe.json["signals"]], bands(safe)) == (80, [0, 40], (45, 45))
    assert safe.json["signals"] == free.json["signals"]
    run("import", "safe-range.csv", "--cycle", "79-81", "--sequences", "safe")


@pytest.mark.parametrize("command", ["evaluate", "plan"])
def test_an_overlap_stays_green_through_the_clearance(run, command):
    result = run(command, "overlap.csv", "--json")
    assert (result.json["signals"][1]["outbound"], bands(result)[0]) == ([[40, 45]], 45)


def test_an_offset_that_shows_as_a_percentage_is_refused_by_its_cell(run):
    assert "cell E2" in run("evaluate", "percent-offset.xlsx", status=2).err


def test_a_min_split_holds_and_a_locked_signal_that_changes_is_named(run, tmp_path):
    result = run("plan", "locked-and-minsplit.csv", "--cycle", 60, "--write-utdf", tmp_path / "out.csv", "--json")
    assert set(result.json["signals"][1]["splits"].values()) == {30}
    (warning,) = [text for text in result.json["warnings"] if "locked" in text]
    assert "Road 2" in warning and "Road 1" not in warning and "--keep-locked" in warning
    assert "80 s" in run("plan", "locked-and-minsplit.csv", "--cycle", 60, "--keep-locked", status=2).err
    kept = run("plan", "locked-and-minsplit.csv", "--cycle", "60-100", "--keep-locked", "--json").json
    assert kept["signals"][1] == run("evaluate", "locked-and-minsplit.csv", "--json").json["signals"][1]


def test_a_left_hand_street_gets_the_traps_and_the_refusal_of_its_mirror_image(run, throughband):  # noqa: F811
    for name, side, turn in (("left-hand.csv", ["--drive-on", "left"], "BR"), ("right-hand-mirror.csv", [], "BL")):
        changes = run("plan", name, "--sequences", "any", *side, "--json").json["sequence_changes"]
        assert [[trap[1:3] for trap in change["yellow_traps"]] for change in changes] == [[turn], [turn]]
        run("import", name, "--sequences", "any", "--name", name, *side)
        assert "yellow trap" in throughband("push", name, "filed", "--json", status=1).json["message"]
    assert "--drive-on left" in run("plan", "left-hand.csv").err
    assert "--drive-on" not in run("plan", "right-hand-mirror.csv").err


@pytest.mark.parametrize("name", OVERSIZED)
def test_a_file_past_a_limit_is_refused_in_one_line(throughband, tmp_path, name):  # noqa: F811
    content, cause = OVERSIZED[name]
    (tmp_path / name).write_bytes(content().encode())
    (line,) = throughband("plan", name, "--speed", 50, "--cycle", 80, status=2).err.splitlines()
    assert cause in line.removeprefix("error: " + name) and len(line) < 200


@pytest.mark.parametrize("command", ["streets", "plan"])
@pytest.mark.parametrize(
    ("name", "words"), [("old-layout.csv", ["older", "combined"]), ("utdf-workbook.xlsx", ["workbook", "as CSV"])]
)
def test_another_form_of_utdf_is_called_what_it_is(run, command, name, words):
    said = run(command, name, status=2).err
    assert all(word in said for word in words)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("controller-type.csv", ["'Controller Type'", "left out"]),
        ("nb-volume.csv", ["'NB volume'", "Outbound volume", "Inbound volume", "order of the rows"]),
        ("footnote.csv", ["row 5", "remark"]),
    ],
)
def test_an_ordinary_table_plans_with_one_warning(run, name, words):
    result = run("plan", name, "--json").json
    (warning,) = result["warnings"]
    assert (len(result["signals"]), [word for word in words if word not in warning]) == (2, [])


def test_half_seconds_are_blamed_on_whole_seconds(run):
    assert "whole seconds" in run("plan", "half-second-splits.csv", status=2).err


@pytest.mark.parametrize(
    "name", ["no-lanes-between.csv", "dummy-phase.csv", "extra-cells.csv", "time-feet-over-mph.csv"]
)
def test_an_oddity_gives_the_right_bands_and_one_warning(run, name):
    result = run("evaluate", name, "--json")
    assert (bands(result), len(result.json["warnings"])) == ((45, 45), 1)
    assert "a star" not in result.err


@pytest.mark.parametrize("command", ["plan", "import"])
def test_another_cycle_for_a_pinned_signal_is_said_once(throughband, tmp_path, command):  # noqa: F811
    (tmp_path / "pin.toml").write_text(
        'name = "Pin"\nunits = "us"\nspeed = 30\nsignals = [{ name = "A" }, { name = "B", distance = 880 }]\n'
        '[plans.a]\ncycle = 80\ngreen = [60, 55]\noffsets = [7, 0]\npinned = ["A"]\n'
    )
    result = throughband(command, "pin.toml", "--cycle", 90)
    assert (result.out + result.err).count("out of step: A (80 s to 90 s)") == 1
