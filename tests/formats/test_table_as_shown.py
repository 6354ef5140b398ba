"""Tables that a person reads at a glance, and that are easy to read as something else."""

import io

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from tests.formats.test_table import ROWS, TABLE, read
from throughband import InputError, evaluate_plan


def book(rows=ROWS, merged=(), change=lambda sheet: None, **cells):
    made, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        made.active.append(row)
    for name, value in cells.items():
        made.active[name] = value
    for area in merged:
        made.active.merge_cells(area)
    change(made.active)
    made.save(out)
    return out.getvalue()


def raised(text):
    return TextBlock(InlineFont(vertAlign="superscript"), text)


@pytest.mark.parametrize(
    "parts", [("880", raised("1")), (TextBlock(InlineFont(strike=True), "5"), "80")], ids=["footnote", "struck"]
)
def test_a_mark_inside_a_cell_never_becomes_a_digit(parts):
    with pytest.raises(InputError, match="cell B3"):
        read(book(B3=CellRichText(*parts)))


def test_raised_letters_in_a_name_and_a_footnote_in_a_heading_are_read():
    corridor = read(book(A3=CellRichText("5", raised("th")), B1=CellRichText("Distance", raised("1"), " (m)")))
    assert (corridor.signals[1].name, corridor.signals[1].link.distance) == ("5th", 1200)


def test_a_row_too_low_to_see_is_hidden():
    with pytest.raises(InputError, match="row 3 is hidden"):
        read(book(change=lambda sheet: setattr(sheet.row_dimensions[3], "height", 0.1)))


@pytest.mark.parametrize(("font", "warnings"), [(Font(strike=True), 1), (Font(bold=True), 0)])
def test_a_conditional_format_that_may_strike_a_row_out_is_named(font, warnings):
    rule = FormulaRule(formula=["$B3>1000"], font=font)
    corridor = read(book(change=lambda sheet: sheet.conditional_formatting.add("A3:E3", rule)))
    assert ["conditional" in note and "row 3" in note for note in corridor.notes] == [True] * warnings


def test_a_missing_offset_is_blamed_on_the_column_that_was_left_out():
    rows = [[*row, *[None] * (5 - len(row)), offset] for row, offset in zip(ROWS, ("Offset", 0, 5, 9), strict=True)]
    corridor = read(book(rows, change=lambda sheet: setattr(sheet.column_dimensions["F"], "hidden", True)))
    with pytest.raises(InputError, match="'Offset' is hidden"):
        evaluate_plan(corridor)


@pytest.mark.parametrize("name", ["Total / Avg", "Corridor average", "Whole corridor", "Overall"])
def test_a_summary_row_is_no_signal(name):
    corridor = read(TABLE + f"{name},1500,36,60,80\n")
    assert (len(corridor.signals), corridor.notes) == (3, ("row 5 is a total, and is left out.",))


def test_a_last_row_that_may_be_a_summary_is_named():
    corridor = read(TABLE + "Total for Elm St,1500,36,60,80\n")
    assert len(corridor.signals) == 4 and "looks like a total" in corridor.notes[0]


ONE_ROW = "Name,Distance (m),Speed (km/h),Inbound distance (m),Inbound speed (km/h),Green (%),Cycle,Outbound volume\n"
BODY = "A,,36,,,55,80,900\nB,400,,420,45,60,,800\n"
CELLS = [["A", None, 36, None, None, 55, 80, 900], ["B", 400, None, 420, 45, 60, None, 800]]
UPPER = ["Name", "Outbound", None, "Inbound", None, "Green (%)", "Cycle", "Volume"]
LOWER = [None, "Distance (m)", "Speed (km/h)", "Distance (m)", "Speed (km/h)", None, None, "Outbound"]


@pytest.mark.parametrize(
    "content",
    [
        ",Outbound,,Inbound,,,,Outbound\n"
        "Name,Distance (m),Speed (km/h),Distance (m),Speed (km/h),Green (%),Cycle,Volume\n" + BODY,
        "Name,Distance,Speed,Inbound,Inbound,Green,Cycle,Outbound\n"
        ",(m),(km/h),distance (m),speed (km/h),(%),(s),volume\n" + BODY,
        book([UPPER, LOWER, *CELLS], ["A1:A2", "B1:C1", "D1:E1", "F1:F2", "G1:G2"]),
        "Project:,Elm St,Date:,May\n" + ONE_ROW + ",-,-,-,-,-,-,-\n" + BODY,
    ],
    ids=["above", "below", "merged", "title-and-dashes"],
)
def test_a_header_of_two_rows_reads_as_one(content):
    corridor = read(content)
    assert (corridor, corridor.notes) == (read(ONE_ROW + BODY), ())


def test_the_cross_streets_green_is_not_taken_for_the_main_streets():
    for content in (",,,Cross street\n" + TABLE, book([[None, None, None, "Side road"], *ROWS])):
        with pytest.raises(InputError, match=r"no column 'Green.*left out: '(Cross street|Side road) Green"):
            read(content)


def test_a_station_may_lie_before_the_origin():
    corridor = read("Name,Station (m),Speed,Green (%),Cycle\nA,-0+250,50,60,80\nB,0+630,,55,\n")
    assert corridor.signals[1].link.distance == 880


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TABLE.replace("1200", "1.2 km"), "row 3, Distance.*the column takes m"),
        (TABLE.replace("54", "540"), "row 4, Speed.*540 km/h"),
        (TABLE.replace(",36,", ",1,"), "row 2, Speed.*1 km/h"),
        (ONE_ROW + BODY.replace("900", "1.200"), "row 2, Outbound volume.*1200 or 1.2"),
        (TABLE.replace("B,", '"B,') + "D,300,54,50,\n" * 12_000, "line 3: a quote"),
    ],
    ids=["unit", "fast", "slow", "thousands", "quote"],
)
def test_a_message_names_the_place_and_the_cause_in_the_files_own_terms(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_several_columns_that_are_left_out_make_one_sentence():
    corridor = read(TABLE.replace("Cycle (s)", "Cycle (s),Yellow,Red"))
    assert corridor.notes == ("the columns 'Yellow', 'Red' are not known, and are left out.",)
