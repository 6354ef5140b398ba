import io
import zipfile

import openpyxl
import pytest

from throughband import InputError, compute_plan, with_prediction
from throughband.corridor.controller import Connection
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
        TABLE + "Total,1500,,80,\n",
        TABLE + "\n* Counted on May 3, 2026\nSource: city files\n",
        TABLE.replace("(m)", "(km)").replace("1200", "1.2").replace("300", "0.3"),
        "Name,Distance,Speed,Green,Cycle\n,(m),km/h,%,s\n" + TABLE.partition("\n")[2],
        "Name,Chainage,Speed (km/h),Green (%),Cycle (s)\nA,2+100,36,55,80\nB,3+300,,62.5,\nC,3+600,54,50,\n",
        "Name,Position (km),Speed (km/h),Green (%),Cycle (s)\nA,1.5,36,55,80\nB,0.3,,62.5,\nC,0,54,50,\n",
        "Name,Distance to next (m),Speed (km/h),Green (%),Cycle (s)\nA,1200,36,55,80\nB,300,54,62.5,\nC,,,50,\n",
        "Name,Distance (m),Speed (km/h),Green (%),Cycle (s)\nA,1200,36,55,80\nB,300,54,62.5,\nC,,,50,\n",
        "Name,Sta,Distance,Speed (km/h),Green (%),Cycle\nA,0,,36,55,80\nB,1200,1200,,62.5,\nC,1500,300,54,50,\n",
        TABLE.replace("(s)", "(s),Controller,Controller (type),Notes,Comments").replace(",80", ",80,ASC/3,x,y,z"),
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
        (TABLE.replace("1200", "1200 ft"), r"row 3, Distance \(m\): it shows '1200 ft', and the column takes m"),
        (TABLE.replace("A,,", "A,1200,"), "row 2, .* the first row has none"),
        (TABLE.replace("(m)", "(ft)"), "mix units"),
        (TABLE.replace("(m)", "(yd)"), "cannot have the unit 'yd'"),
        (TABLE.replace(" (m)", "").replace(" (km/h)", ""), "does not state its units"),
        (TABLE.replace("Green (%)", "Green"), "could be percent or seconds"),
        (TABLE.replace("Speed", "Sped"), "Did you mean 'Speed'"),
        (TABLE.replace("36", ""), r"row 3, Speed \(km/h\): it is missing"),
        (TABLE.replace(",80", ","), "no cycle"),
        (TABLE.replace("C,300", "A,300"), "row 4, Name: 'A' is on an earlier row"),
        (TABLE.replace("C,", "Downtown\nC,"), "row 4 has 'Downtown' and nothing else"),
        (TABLE.replace("1200", "12+00"), "is a station, .* Head the column Station"),
        (TABLE.replace("Green (%)", "Main street (%)"), r"no column 'Green .* left out: 'Main street \(%\)'"),
        (TABLE.replace("Speed (km/h)", "Limit"), "no column 'Speed'.* left out: 'Limit'"),
        (TABLE.replace("Distance", "Distance to next").replace("A,,", "A,9,"), "row 4, .* no next one"),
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


def test_stations_and_miles_are_feet():
    head = "Name,{},Speed (mph),Green (%),Cycle (s)\nA,{},30,50,80\nB,{},,50,\n"
    tables = [("Station", "10+00", "23+20"), ("Distance (mi)", "", "0.25"), ("Milepost", "12.25", "12.5")]
    assert [read(head.format(*each)).links[0].travel_time("outbound") for each in tables] == pytest.approx([30] * 3)


def test_a_direction_that_was_not_counted_and_a_column_that_was_left_out_are_named():
    counted = "Name,Distance (m),Green (%),{}\nA,,50,600\nB,400,50,600\n"
    corridor = read(counted.format("Outbound volume"), speed=50, cycle=80)
    assert "No through volume was counted inbound" in " ".join(
        with_prediction(corridor, compute_plan(corridor)).warnings
    )
    with pytest.raises(InputError, match=r"needs traffic volumes.*'EB volume' is left out"):
        compute_plan(read(counted.format("EB volume"), speed=50, cycle=80), method="delay")


def styled(change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(ROWS)))
    change(book.worksheets[1])
    book.save(out := io.BytesIO())
    return out.getvalue()


def formatted(name, value, code):
    def change(sheet):
        sheet[name], sheet[name].number_format = value, code

    return change


def hidden_notes(sheet):
    sheet["F1"], sheet["F2"], sheet["H3"] = "Offset (s)", "#DIV/0!", "=1/0"
    sheet.column_dimensions["F"].hidden = True
    old = sheet.parent.copy_worksheet(sheet)
    old.sheet_state = "hidden"


@pytest.mark.parametrize(
    "change",
    [
        formatted("D3", 0.625, "0.0%"),
        formatted("B3", 1200, '#,##0 "m"'),
        formatted("B3", 1_200_000, "0,"),
        formatted("B3", 1200.3, "0"),
        formatted("B3", 1200, "0.00E+00"),
        formatted("B3", 1200, '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)'),
        formatted("B2", 0, '0;-0;"-"'),
        formatted("E2", 80, "[Red]0\\ \\s"),
        lambda sheet: sheet.merge_cells("E2:E4"),
        lambda sheet: (sheet.append(["Counted in May"]), sheet.merge_cells("A5:E5")),
        hidden_notes,
    ],
)
def test_a_workbook_is_read_as_it_is_shown(change):
    assert read(styled(change)) == read(TABLE)


def test_a_value_that_is_merged_down_holds_for_each_row():
    corridor = read(styled(lambda sheet: sheet.merge_cells("D2:D4")))
    assert [programme.splits[2] for programme in corridor.plan().programmes.values()] == [55] * 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (formatted("B3", 1200, '0 "ft"'), "cell B3: it shows '1200 ft'"),
        (formatted("B3", 1200, ";;;"), "cell B3 holds 1200, and its format"),
        (formatted("B3", 1200, '[>1000]0.0,"k";0'), "cell B3 holds 1200"),
        (formatted("B3", 1200, '0"0"'), "cell B3"),
        (formatted("C2", 0.36, "0%"), "cell C2: it shows '36 %'"),
        (formatted("E2", 80 / 86400, "mm:ss"), "cell E2 is a date or a time"),
        (formatted("A3", 46024, "d-mmm"), "cell A3 is a date or a time"),
        (lambda sheet: sheet.merge_cells("B3:B4"), "cell B3 is merged over several rows"),
        (lambda sheet: sheet.merge_cells("B3:C3"), "cell C3 is merged with the one on its left"),
        (lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), "row 3 is hidden"),
        (lambda sheet: setattr(sheet.column_dimensions["D"], "hidden", True), r"'Green \(%\)' \(hidden\)"),
        (lambda sheet: setattr(sheet["A3"], "font", openpyxl.styles.Font(strike=True)), "cell A3 is struck out"),
    ],
)
def test_a_cell_that_shows_something_else_than_it_holds_is_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        read(styled(change))
