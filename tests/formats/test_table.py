import io
import zipfile

import openpyxl
import pytest

from throughband import InputError
from throughband.corridor.model import Connection
from throughband.formats.load import parse_corridor

TABLE = "Name,Distance (m),Speed (km/h),Green (%),Cycle (s)\nA,,36,55,80\nB,1200,,62.5,\nC,300,54,50,\n"
ROWS = [
    ["Name", "Distance (m)", "Speed (km/h)", "Green (%)", "Cycle (s)"],
    ["A", None, 36, 55, 80],
    ["B", 1200, None, 62.5],
    ["C", 300, 54, 50],
]


def read(content, **options):
    return parse_corridor(content.encode() if isinstance(content, str) else content, "Elm.csv", **options)


def workbook(*sheets, **cells):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for name, value in cells.items():
            sheet[name] = value
    book.save(out)
    return out.getvalue()


def test_a_table_is_the_same_corridor_as_its_short_form():
    assert read(TABLE) == read(
        'name = "Elm"\nunits = "metric"\nspeed = 36\n'
        'signals = [{ name = "A" }, { name = "B", distance = 1200 }, { name = "C", distance = 300, speed = 54 }]\n'
        "[plans.base]\ncycle = 80\ngreen = [55, 62.5, 50]"
    )


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", " , "),
        TABLE.replace("1200", '"1,200"'),
        TABLE.replace("1200", "1 200 m").replace("55", "55 %"),
        "Elm Street, surveyed in May\n\n" + TABLE.replace("\n", ",,\n,,,\n"),
        TABLE.replace("Name,Distance (m),Speed (km/h)", "INTERSECTION,distance_m,Speed [kph]"),
        TABLE.replace("Distance", "Position").replace("300", "1500"),
        TABLE.replace("Green (%)", "Green (s)").replace("55", "44").replace("62.5", "50.0").replace("50,", "40,"),
        TABLE.replace("55", "0.55").replace("62.5", "0.625").replace("50,", "0.5,"),
    ],
)
def test_a_table_reads_the_same_however_it_is_typed(text):
    assert read(text) == read(TABLE)


def test_options_supply_what_a_table_lacks():
    corridor = read("Name,Distance,Green %\nA,,50\nB,1320,50", units="us", speed=30, cycle=(60, 90), plan_name="am")
    assert corridor.links[0].travel_time("inbound") == pytest.approx(30)
    assert (corridor.plan().name, corridor.plan().cycle) == ("am", (60, 90))


def test_optional_columns_reach_the_corridor():
    corridor = read(
        "ID,Name,Distance (ft),Inbound distance (ft),Green (%),Offset (s),Clearance (s),Inbound volume,Lanes,"
        "Controller,Patterns,Surveyor\n"
        "7,A,,,50,-10,5,800,2,ntcip://10.0.0.1,15 16,Jo\n8,B,1000,1100,50,20,,,,,,\n",
        speed=30,
        cycle=90,
    )
    assert [(p.offset, p.clearance) for p in corridor.plan().programmes.values()] == [(80, 5), (20, 5)]
    assert corridor.plan().volumes == {"7": {"inbound": 800}}
    assert (corridor.links[0].inbound_distance, corridor.signals[0].through("inbound").lanes) == (335.28, 2)
    assert corridor.controller["7"].connection == Connection("ntcip://10.0.0.1", (15, 16))
    assert corridor.notes == ("the column 'Surveyor' is not known, and is left out.",)


def test_distances_that_look_like_positions_are_noted():
    corridor = read("Name,Distance (m),Green (%)\nA,0,50\nB,300,50\nC,700,50\nD,950,50\nE,1400,50", speed=50, cycle=80)
    assert "head the column Position" in corridor.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace(",", ";").replace("62.5", "62").replace("1200", "1.200"), "row 3, .* could be 1200 or 1.2"),
        (TABLE.replace("1200", "1.2"), "row 3, Distance.*: it is only 1.2 m"),
        (TABLE.replace("62.5", "62,5"), "row 3.*the signals share one cycle"),
        (TABLE.replace("1200", "1200 ft"), r"row 3, Distance \(m\): '1200 ft' is not a number"),
        (TABLE.replace("A,,", "A,1200,"), "row 2, .* the first row has none"),
        (TABLE.replace("(m)", "(ft)"), "mix units"),
        (TABLE.replace("(m)", "(km)"), "cannot have the unit 'km'"),
        (TABLE.replace(" (m)", "").replace(" (km/h)", ""), "does not state its units"),
        (TABLE.replace("Green (%)", "Green"), "could be percent or seconds"),
        (TABLE.replace("Speed", "Sped"), "Did you mean 'Speed'"),
        (TABLE.replace("36", ""), r"row 3, Speed \(km/h\): it is missing"),
        (TABLE.replace(",80", ","), "no cycle"),
        (TABLE.replace("C,300", "A,300"), "row 4, Name: 'A' is on an earlier row"),
        (TABLE + "Total,1500,,80,\n", "'Total' is not a signal"),
        (TABLE + "D,200,,50,,7\n", "row 5: '7' is in a column with no header"),
        (TABLE + "D,200,,50,\n" * 198, "1 to 200 rows"),
        ("Dear colleague,\nplease find attached", "no row is the header of a table"),
    ],
)
def test_a_fault_or_an_ambiguity_is_reported_with_its_cause(text, message):
    with pytest.raises(InputError, match=r"^Elm\.csv: .*" + message):
        read(text)


@pytest.mark.parametrize("options", [{"speed": 50}, {"units": "us"}, {"street": "Elm"}])
def test_an_option_that_contradicts_the_table_is_refused(options):
    with pytest.raises(InputError, match=r"[Ll]eave .*out"):
        read(TABLE, **options)


def test_a_workbook_reads_as_its_csv_whichever_sheet_and_corner_it_is_in():
    assert read(workbook([["notes"]], [["Elm Street"], [], *([None, *row] for row in ROWS)])) == read(TABLE)


@pytest.mark.parametrize(
    ("sheets", "cells", "message"),
    [
        ([ROWS, ROWS], {}, "each hold a table"),
        ([ROWS], {"C3": "=C2"}, "cell C3 holds an error, or a formula that was never calculated"),
        ([ROWS], {"C3": "#REF!"}, "cell C3 holds an error"),
        ([ROWS], {"XFD1048576": 1}, "beyond row 5,000"),
        ([[["RECORDNAME", "DATA"]]], {}, "a UTDF file saved as a workbook"),
    ],
)
def test_a_workbook_that_could_be_misread_is_refused(sheets, cells, message):
    with pytest.raises(InputError, match=message):
        read(workbook(*sheets, **cells))


def test_a_zip_bomb_is_refused_whether_or_not_it_admits_its_size():
    out = io.BytesIO(workbook(ROWS))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet9.xml", b" " * (60 << 20))
    assert len(out.getvalue()) < 100_000
    with pytest.raises(InputError, match="unpacks to more than 50 MB"):
        read(out.getvalue())
    with pytest.raises(InputError, match="damaged workbook"):
        read(out.getvalue().replace((60 << 20).to_bytes(4, "little"), (100).to_bytes(4, "little")))
