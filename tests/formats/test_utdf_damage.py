"""A damaged row never takes a limit or a signal away without a word."""

import pytest

from tests.formats.synchro import Synchro, noted
from throughband import InputError
from throughband.formats.load import parse_corridor


def bent(old, new, count=3, **options):
    file = Synchro(count)
    file.put(file.plans, 2, "DATA", **{"Lock Timings": 1})
    file.put(file.phases, 2, "D1", MinSplit=12)
    assert old in file.text()
    return parse_corridor(file.text().replace(old, new).encode(), "main.csv", **options)


@pytest.mark.parametrize(("value", "locked"), [("Yes", True), ("TRUE", True), ("no", False), ("0", False), ("", False)])
def test_a_lock_is_read_in_words_too(value, locked):
    assert bent("Lock Timings,2,1", f"Lock Timings,2,{value}").plan().programmes["2"].locked == locked


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Lock Timings,2,1", "Lock Timings,2,1,checked", "more cells"),
        ("Lock Timings,2,1", "Lock Timings,2,maybe", "Lock Timings"),
        ("MinSplit,2,12", "MinSplit,2,12,,,,,,,,x", "more cells"),
        ("Up ID,1,", "Other,1,", "no Up ID for node 1"),
        ("Up ID,3,", "Other,3,", "no Up ID for node 3"),
        ("Up ID,", "Other,", "no Up ID for node"),
        ("Lanes,2,1,2,0", "Other,2,1,2,0", r"\[Lanes\], node 2, Lanes: it is missing"),
        ("Speed,2,30", "Speed,2,300", "node 2, Speed, EB: it is 300 mph"),
    ],
)
def test_a_damaged_row_that_is_needed_is_named(old, new, words):
    with pytest.raises(InputError, match=words):
        bent(old, new, street="Main St")


def test_a_row_of_a_mistyped_node_is_named():
    assert noted(bent("MinSplit,2,", "MinSplit,2x,"), "is for no node")


def test_a_hard_space_in_a_records_name_is_a_space():
    assert bent("Up ID", "Up\xa0ID") == bent("Up ID", "Up ID")


def test_a_timed_node_that_is_dropped_from_the_end_of_a_street_is_named():
    corridor = bent("\n4,0\n", "\n4,3\n", 4)
    assert len(corridor.signals) == 3 and noted(corridor, "node 4 has a timing plan")


def test_a_link_that_is_far_longer_one_way_is_named():
    assert noted(bent("Distance,2,1320", "Distance,2,13200"), "longer one way")
