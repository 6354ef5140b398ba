import csv

import pytest

from benchmarks.corridors import textbook
from tests.formats.synchro import Synchro
from throughband import compute_plan, evaluate_plan
from throughband.formats.sheets import csv_text, timing_sheet


def test_a_timing_sheet_has_each_phase_once_in_order_of_service():
    file = Synchro()
    file.run_by(3, owner=2)
    file.put(file.phases, 2, "D4", Walk=7, DontWalk=19)
    corridor = file.read()
    header, *rows = timing_sheet(corridor, evaluate_plan(corridor)).splitlines()
    assert len(rows) == 12 and len(header.split(",")) == 21
    head = "Main St,filed,2,Main St & Cross 2; Main St & Cross 3,90,44,"
    assert rows[6:9] == [
        head + "1,1,1,1,,14,9,4,1,76,85,5,0,0,",
        head + "1,1,2,2,yes,46,41,4,1,0,41,5,0,0,",
        head + "1,2,3,4,,30,25,4,1,46,71,5,7,19,crossing needs 31 s",
    ]


def test_a_sheet_never_shows_a_yellow_of_zero():
    row = next(csv.DictReader(timing_sheet(textbook(), compute_plan(textbook())).splitlines()))
    assert [row[key] for key in ("Split (s)", "Green (s)", "Yellow (s)", "Red (s)")] == ["48", "", "", ""]
    assert "keep the controller's own" in row["Note"]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "  =1", "\tx", "\rx"])
def test_text_that_a_spreadsheet_would_run_stays_text(text):
    assert next(csv.reader([csv_text([[text]])])) == ["'" + text]


def test_a_formula_after_a_semicolon_is_neutralised_too():
    assert csv_text([["a;=1+1"]]) == "a;'=1+1\r\n"


def test_numbers_and_ordinary_text_are_left_alone():
    assert csv_text([[-5, -2.5, 90.0, None, 'I-17, "east"']]) == '-5,-2.5,90,,"I-17, ""east"""\r\n'
