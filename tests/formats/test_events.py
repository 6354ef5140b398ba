import gzip
import random
import sys
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pyarrow as pa
import pytest
from pyarrow.parquet import write_table

from tests.needs import shared
from throughband.corridor.detectors import Detector
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.events import text
from throughband.formats.events.blocks import Block
from throughband.formats.events.detectors import detectors_csv, read_detectors
from throughband.formats.events.logs import Logs

HEAD = "SignalID,Timestamp,EventCode,EventParam\n"
GOOD = "7,2024-04-05 13:02:03.4,82,16\n"
EXPECTED = [("7", "2024-04-05T13:02:03.400", 82, 16), ("7", "2024-04-05T13:02:04.000", 1175, 450)]


@pytest.fixture
def read(tmp_path):
    def events(content, signal=None, zone=None):
        path = tmp_path / "log"
        if isinstance(content, pa.Table):
            write_table(content, path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        with Logs(zone) as logs:
            logs.read(path, signal)
            return [
                (each, stamp(day, packed >> 32), packed >> 16 & 0xFFFF, packed & 0xFFFF)
                for each in logs.signals
                for day in logs.days(each)
                for packed in day.packed.tolist()
            ]

    return events


def stamp(events, milliseconds):
    return (datetime.fromisoformat(str(events.day)) + timedelta(milliseconds=milliseconds)).isoformat(
        "T", "milliseconds"
    )


SPELLINGS = [
    HEAD + "7,2024-04-05T13:02:03.400,82,16\n7,2024-04-05T13:02:04,1175,450",
    "Location Id,Timestamp,Event Code,Event Parameter\r\n"
    "7,4/5/2024 13:02:3.4,82,16\r\n7,4/5/2024 13:2:4.0,1175,450\r\n",
    "locationId,Timestamp,EventCode,EventParameter\n"
    "7,04/05/2024 1:02:03.40 PM,82,16\n\n7,4-5-2024 1:02:04 pm,1175,450\n",
    "\ufeff7,2024-04-05 13:02:04.0000000,1175,450\n7,2024-04-05 13:02:03.4000000,82,16\n",
    ",TimeStamp,DeviceId,EventId,Parameter\n"
    "0,2024-04-05 13:02:03.400,7.0,82,16\n1,2024-04-05 13:02:04.000,7.0,1175.0,450\n",
    "2024-04-05 13:02:03.4,7,82,16\n2024-04-05 13:02:04,7,1175,450\n",
    '"SignalID";"Timestamp";"EventCode";"EventParam"\n'
    '"7";"2024-04-05 13:02:03,4";"82";"16"\n7;2024/04/05 13:02:04;1175;450\n',
    HEAD.replace("\n", ",Note\n")
    + '7,2024-04-05 13:02:03.4-06:00,82,16,"on: a, b"\n7,2024-04-05 13:02:04-06:00,1175,450,\n',
    HEAD + GOOD + HEAD + GOOD + "7,2024-04-05 13:02:04,1175,450\n",
    "EventCode,Param,DateTime,MsgIdx\n  82,  16,04/05/2024 13:02:03.4,1\n1175, 450,04/05/2024 13:02:04.0,2\n",
    "192.0.2.7\n04-05-2024 13:02:03.4,82,16\n04-05-2024 13:02:04.0,1175,450\n",
]


@pytest.mark.parametrize("saved", [str.encode, lambda s: gzip.compress(s.encode()), lambda s: s.encode("utf-16")])
@pytest.mark.parametrize("content", SPELLINGS)
def test_every_spelling_gives_the_same_events(read, content, saved):
    assert read(saved(content), signal="7") == EXPECTED


def test_twelve_in_the_morning_is_midnight(read):
    found = read(HEAD + "7,4/5/2024 12:00:01 AM,1,2\n7,4/5/2024 12:00:01 PM,1,2\n")
    assert [at[11:19] for _, at, *_ in found] == ["00:00:01", "12:00:01"]


def test_utc_becomes_local_time_where_the_zone_is_known(read):
    zone, at = ZoneInfo("America/Denver"), datetime(2024, 4, 5, 19, 2, 3, 400_000, UTC)
    table = pa.table({"TimeStamp": [at], "DeviceId": [7], "EventId": [82], "Parameter": [16]})
    assert read(HEAD + "7,2024-04-05T19:02:03.4Z,82,16\n", zone=zone) == read(table, zone=zone) == EXPECTED[:1]


@pytest.mark.parametrize("kind", [pa.timestamp("ns"), pa.timestamp("ms"), pa.string()])
def test_parquet_gives_the_same_events(read, kind):
    times = pa.array([at for _, at, *_ in EXPECTED]).cast(kind)
    ids = pa.array(["7", "7"]).dictionary_encode()
    assert (
        read(pa.table({"EventId": [82.0, 1175.0], "TimeStamp": times, "DeviceId": ids, "Parameter": [16, 450]}))
        == EXPECTED
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("7,17/4/2024 13:02:03,82,16", "is not a date"),
        ("7,2024-04-05 13:02,82,16", "with seconds"),
        ("7,2024-04-05 24:02:03,82,16", "is not a date"),
        ("7,2024-04-05 13:02:03,8x,16", "'8x' is not an event's code"),
        ("7,2024-04-05 13:02:03,82,70000", "up to 65535"),
        ("7,2024-04-05 13:02:03,82,", "is not an event's code"),
        ("7,2024-04-05 13:02:03,82", "this line 3"),
        ("7,2024-04-05 13:02:03,4,82,16", "this line 5"),
        (",2024-04-05 13:02:03,82,16", "not a signal's id"),
    ],
)
def test_a_bad_line_is_named_wherever_the_blocks_end(read, monkeypatch, line, cause):
    monkeypatch.setattr(text, "BLOCK", 100)
    with pytest.raises(InputError, match=f"log: line 22: .*{cause}"):
        read(HEAD + GOOD * 20 + line + "\n" + GOOD)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (bytes(range(256)), "its maker's converter"),
        pytest.param(gzip.compress((HEAD + GOOD * 99).encode())[:-20], "cut short", id="half a gzip"),
        (b"PAR1 and no more", "starts as Parquet"),
        ("Timestamp,EventCode,EventParam\n", "whose log it is"),
        ("SignalID,Timestamp,EventCode\n", "no column for the event's parameter"),
        ("SignalID,Timestamp,EventCode,EventCode,EventParam\n", "two columns"),
        (
            pa.table({"TimeStamp": [None, 1], "DeviceId": [1, 1], "EventId": [1, 1], "Parameter": [1, 1]}),
            "row 1 has no",
        ),
    ],
)
def test_what_is_no_log_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def notes_of(tmp_path, content):
    (tmp_path / "log").write_text(content)
    with Logs() as logs:
        logs.read(tmp_path / "log")
        return list(logs.notes)


def test_a_last_line_that_may_be_cut_short_is_named(tmp_path):
    assert notes_of(tmp_path, HEAD + GOOD * 2 + GOOD[:-1]) == []
    assert notes_of(tmp_path, HEAD + GOOD * 2 + GOOD[:-2] + "\n") == []
    (note,) = notes_of(tmp_path, HEAD + GOOD * 2 + GOOD[:-2])
    assert "may be cut short" in note and GOOD[:-2] in note


@pytest.mark.parametrize("line", ["7,{time},16,{code}", "{time},{code},16,7", "{time},16,{code}"])
def test_a_log_with_no_heading_is_refused_where_its_codes_are_in_another_column(read, line):
    lines = [line.format(time=f"2024-04-05 13:02:{at:02}", code=81 + at % 2) for at in range(60)]
    with pytest.raises(InputError, match=r"no heading.*Add a heading"):
        read("\n".join(lines), "7")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEAD + "7,4/5/2024 12:59:03,82,16\n7,4/5/2024 1:00:03,82,16\n", "12-hour clock"),
        (HEAD.replace("\n", ",AM/PM\n") + "7,4/5/2024 5:00:03,82,16,PM\n", "column AM/PM"),
        ((HEAD + "Bé" + GOOD[1:]).encode("cp1252"), "line 2: .*UTF-8"),
        (HEAD + GOOD + "SignalID,Timestamp,EventParam,EventCode\n", "line 3: .*another order"),
    ],
    ids=["no half of the day", "the half apart", "another encoding", "another heading"],
)
def test_a_log_that_can_be_read_in_two_ways_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_repeated_heading_may_be_spelt_otherwise(read):
    assert read(HEAD + GOOD + HEAD.lower() + GOOD) == read(GOOD + HEAD + GOOD) == EXPECTED[:1]


def test_one_time_in_utc_among_others_is_warned_of(tmp_path):
    (note,) = notes_of(tmp_path, HEAD + GOOD.replace(".4", ".4-07:00") + GOOD.replace(".4", ".4Z"))
    assert "UTC" in note


def test_signals_81_and_82_need_no_heading(read):
    lines = [f"{81 + at // 30},2024-04-05 13:02:{at:02},{81 + at % 2},16" for at in range(60)]
    assert len(read("\n".join(lines))) == 60


def test_parquet_without_the_extra_says_what_to_install(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(InputError, match=r"\.\[logs\]"):
        read(b"PAR1")


def test_a_file_that_fails_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK", 100)
    (tmp_path / "log.csv").write_text(HEAD + GOOD * 20 + "broken\n")
    with Logs() as logs, pytest.raises(InputError):
        logs.read(tmp_path / "log.csv")
    assert logs.signals == []


def test_each_of_utahs_extracts_is_read_whole():
    for path in sorted(shared("events/utah").glob("*.csv")):
        with Logs() as logs:
            logs.read(path)
            assert [list(logs.days(signal)) for signal in logs.signals]
            lines = [line for line in path.read_text("utf-8-sig").splitlines() if line[:1].isdigit()]
            assert logs.events + logs.duplicates == len(lines), path.name


TABLE = "DeviceId,Phase,Parameter,Function,{}\n7,2,1,Advance,{}\n7,2,2,presence,\n7,2,3,stop bar count,\n"


@pytest.mark.parametrize(
    ("heading", "cell", "units", "metres"),
    [
        ("Distance (m)", "100", None, 100),
        ("DistanceFromStopBar", "400", None, 121.92),
        ("Distance", "90", Units.METRIC, 90),
    ],
)
def test_a_distance_is_in_the_unit_of_its_heading_or_else_says_which_it_took(heading, cell, units, metres):
    found = read_detectors(TABLE.format(heading, cell).encode(), units)
    assert found.detectors == {"7": (Detector(1, 2, "advance", metres), Detector(2, 2, "presence"))}
    assert any("feet" in note for note in found.notes) == (cell == "400")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("DeviceId,Phase,Function\n7,2,Advance\n", "no column Parameter"),
        (TABLE.format("Distance (m)", "far"), "line 2: Distance: 'far' is not a number"),
        (TABLE.format("Distance (m)", "-5"), "line 2: the distance must be from 0"),
        (TABLE.format("Distance (m)", "1,5"), "line 2: it has 6 cells"),
        (TABLE.format("Distance (m)", "9") + "7,2,1,Advance,12\n", "line 5: channel 1 is listed twice"),
        ("DeviceId,Phase,Parameter,Function\n7,2.5,1,Advance\n", "Phase is '2.5'"),
        ("DeviceId,Phase,Parameter,Function\n7,2,1,Yellow_Red\n", "lists no detector"),
    ],
)
def test_a_bad_detector_file_names_the_place(content, cause):
    with pytest.raises(InputError, match=cause):
        read_detectors(content.encode(), None)


def test_a_written_detector_file_reads_back_and_holds_no_formula():
    detectors = {"7": (Detector(1, 2, "advance", 110.0, 10.0, ("-NBT", "NBR"), "=1+1"),)}
    written = detectors_csv(detectors)
    assert read_detectors(written.encode(), None).detectors == detectors and ",=" not in written


def test_an_offset_is_converted_alike_from_csv_and_parquet(read):
    at = datetime.fromisoformat("2024-04-05T15:02:03.400-04:00")
    table = pa.table({"TimeStamp": [at], "DeviceId": [7], "EventId": [82], "Parameter": [16]})
    for content in (table, f"{HEAD}7,{at.isoformat()},82,16\n"):
        assert read(content, zone=ZoneInfo("America/Denver")) == EXPECTED[:1]


@pytest.mark.parametrize(
    ("content", "words"),
    [(HEAD + "7,03/04/2024 12:00:00.1,1,2\n", "03/04/2024 is 4 March"), (GOOD, "signal, time, code, parameter")],
)
def test_a_guess_about_a_file_is_said(tmp_path, content, words):
    (tmp_path / "log.csv").write_text(content)
    with Logs() as logs:
        logs.read(tmp_path / "log.csv")
    assert [words in note for note in logs.notes] == [True]


@pytest.mark.parametrize("seed", range(5))
def test_a_block_that_is_cut_at_once_reads_as_it_does_line_by_line(read, seed):
    """A blank line sends a block the slow way."""
    rng, lines = random.Random(seed), []
    ids = ["7", "77", "Main & 5th", "Main & 6th", "Königstraße 12", "a" * 16, "a" * 17, " 7"]
    for _ in range(500):
        day = rng.choice(["2024-04-05 ", "2024-04-05T", "4/5/2024 ", "2024-04-15 ", "12/25/2024 "])
        second = f"{rng.uniform(0, 59):.{rng.choice([0, 1, 3, 7])}f}{rng.choice(['', ' PM'])}"
        stamp = f"{day}{rng.randint(1, 12)}:{rng.randrange(60):0{rng.randint(1, 2)}}:{second}"
        lines.append(f"{rng.choice(ids)},{stamp},{rng.choice([1, 82, 1175])},{rng.randrange(500)}\n")
    assert Block("".join(lines), b",::,,\n")[0].distinct
    assert read(HEAD + "".join(lines)) == read(HEAD + "\n".join(lines))
