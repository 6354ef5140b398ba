from dataclasses import replace
from datetime import time

import pytest

from tests.formats.synchro import Synchro
from throughband import InputError
from throughband.corridor.counts import with_counts
from throughband.corridor.schedule import Entry, Holidays, Schedule
from throughband.formats.counts import read_counts
from throughband.formats.counts.times import read_minute

TITLES = "Turning Movement Count,\n15 Minute Counts,\nDATE,TIME,INTID,EBL,EBT,WBT,\n"
WEEKDAYS = (0, 1, 2, 3, 4)


def through(minute):
    """Peaks from 07:15 and, higher, from 16:45."""
    return 300 if 1005 <= minute < 1065 else 200 if 435 <= minute < 495 else 50


def day(date="3/2/2027", scale=1, nodes=(1, 2)):
    return "".join(
        f'{date},="{minute // 60:02}{minute % 60:02}",{node},10,{through(minute) * scale},*,\n'
        for node in nodes
        for minute in range(0, 1440, 15)
    )


def scheduled():
    corridor = Synchro(2).read()
    plans = tuple(replace(corridor.plan(), name=name) for name in ("am", "pm", "spare"))
    entries = (Entry(WEEKDAYS, time(6), "am"), Entry(WEEKDAYS, time(15), "pm"), Entry(WEEKDAYS, time(19), "free"))
    return replace(
        corridor, plans=plans, timezone="America/Phoenix", schedule=Schedule(entries, Holidays("US")), notes=()
    )


def counted(text, *hours):
    corridor = with_counts(scheduled(), read_counts(text.encode(), "c.csv", hours), ["am", "pm", "spare"])
    return {plan.name: plan.volumes["1"]["EBT"] for plan in corridor.plans}, corridor


def test_each_plan_takes_the_peak_hour_of_its_own_period():
    found, corridor = counted(TITLES + day())
    assert found == {"am": 800, "pm": 1200, "spare": 1200}
    assert (
        "Plan am takes its volumes from c.csv: 07:15 to 08:15, the peak of its period, on 2027-03-02." in corridor.notes
    )


def test_no_value_is_not_zero_and_the_filed_volume_stays():
    _, corridor = counted(TITLES + day())
    assert (corridor.plan("am").volumes["1"]["WBT"], corridor.plan("am").volumes["1"]["EBL"]) == (700, 40)
    assert any("filed volumes stay" in note and "WBT" in note for note in corridor.notes)
    found, corridor = counted((TITLES + day()).replace('"0730",1,10,200', '"0730",1,10,*'))
    assert found["am"] == 800
    assert any("gap in the hour" in note and "EBT at Main St & Cross 1" in note for note in corridor.notes)


def test_days_are_averaged_but_only_those_on_which_the_plan_runs():
    saturday, holiday = day("3/6/2027", 9), day("5/31/2027", 9)
    assert counted(TITLES + day() + day("3/3/2027", 2) + saturday + holiday)[0]["am"] == 1200


def test_a_named_hour_is_taken_for_one_plan_or_for_all():
    assert counted(TITLES + day(), "am=07:00")[0] == {"am": 650, "pm": 1200, "spare": 1200}
    assert counted(TITLES + day(), "12:00", "pm=4:45 PM")[0] == {"am": 200, "pm": 1200, "spare": 200}


def test_a_plan_whose_period_was_not_counted_keeps_its_volumes():
    morning = "".join(line + "\n" for line in day().splitlines() if '"07' in line)
    found, corridor = counted(TITLES + morning)
    assert found == {"am": 650, "pm": 700, "spare": 650}
    assert any("Nothing was counted while plan pm runs" in note for note in corridor.notes)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Signal,Time,EBT,Total", "1,{clock},{count},999"),
        ("Intersection;Start time;ebt", "main st & cross 1;{clock}:00;{count}"),
        ("Timestamp\tSignal\tMovement\tCount", "2027-03-02 {clock}\t001\tEBT\t{count}"),
        ("Date,Time,Node,EBT", "02.03.2027,{clock}-{end},1,{count}"),
    ],
)
def test_a_plain_table_reads_the_same(header, row):
    clocks = [f"{minute // 60}:{minute % 60:02}" for minute in range(0, 1441, 15)]
    rows = (row.format(clock=clocks[i], end=clocks[i + 1], count=through(15 * i)) for i in range(96))
    assert counted("\n".join([header, *rows]))[0] == {"am": 800, "pm": 1200, "spare": 1200}


def test_hourly_counts_are_not_taken_for_quarter_hours():
    rows = "DATE,TIME,INTID,EBT\n3/2/2027,700,1,900\n3/2/2027,800,1,500\n"
    assert counted("Turning Movement Count\n60 Minute Counts\n" + rows)[0]["am"] == 900
    with pytest.raises(InputError, match="60 Minute Counts"):
        counted(rows)


def test_times_are_read_as_people_write_them():
    texts = ("15", "0715", "7:15", "12:15 am", "12:15 PM", "7:15pm", "2400", "7:60", "13:00 pm", "7.5")
    assert list(map(read_minute, texts)) == [15, 435, 435, 15, 735, 1155, None, None, None, None]
    rows = "Signal,Time,EBT\n1,11:45-12:00 PM,1\n1,12:00-12:15 PM,1\n1,4:00-4:15 PM,1"
    assert [row.minute for row in read_counts(rows.encode(), "c").rows] == [705, 720, 960]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"0730",1,10,200', '"0730",1,10,-3', r"c.csv: line 34: EBT: '-3' is not a count"),
        ('"0730",1,10,200,*,', '"0730",1,10,1,200,5', "line 34: it has a value in a column with no header"),
        ('"0730",1,10,200,*,', '"0730",1,10,200', "line 34: it has fewer cells"),
        ('"0730",1', '"0715",1', None),
        ('"0700",1', '"0715",1', "line 33: line 32 has other counts"),
        ('"0730",1', '"0770",1', "line 34: '0770' is not a time"),
        ('"0730",1', '"0737",1', "not all on that grid"),
        ('3/2/2027,="0730"', '2/30/2027,="0730"', "line 34: '2/30/2027' is not a date"),
        ("EBL,EBT", "EBT,EBT", "two columns 'EBT'"),
        ("EBL,EBT", "A,B", "none of the movements"),
        ("INTID", "PLACE", "no row is the header"),
    ],
)
def test_a_damaged_count_names_its_line_and_cause(old, new, message):
    text = (TITLES + day()).replace(old, new)
    if message is None:
        assert counted(text)[0]["am"] == 800
    else:
        with pytest.raises(InputError, match=message):
            counted(text)


@pytest.mark.parametrize(
    ("nodes", "hours", "message"),
    [
        ((7, 8), (), "it counts 7, 8, and no signal"),
        ((1,), ("07:05",), "no count starts at"),
        ((1,), ("eve=7:00",), "no plan 'eve'"),
        ((1,), ("7",), "such as 07:15"),
    ],
)
def test_counts_of_another_street_or_hour_are_refused(nodes, hours, message):
    with pytest.raises(InputError, match=message):
        counted(TITLES + day(nodes=nodes), *hours)


def test_a_dead_counter_does_not_halve_the_volumes():
    dead = day("3/3/2027", 0, nodes=(1,)).replace(",10,", ",0,")
    for text, expected in ((day() + dead, 800), (dead + day(nodes=(2,)), 700)):
        found, corridor = counted(TITLES + text)
        assert found["am"] == expected
        assert any("nothing but zeros" in note and "Cross 1 on 2027-03-03" in note for note in corridor.notes)


def quarters(signal, step=15, hours=(7, 8), row="{signal},{hour}:{minute:02},100"):
    return "".join(row.format(signal=signal, hour=h, minute=m) + "\n" for h in hours for m in range(0, 60, step))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Signal,Time,EBT\n" + quarters(1, 30) + quarters(2), "signal 1 is counted every 30 minutes"),
        ("Signal,Time,EBT\n" + quarters(1, 5) + quarters(2), "signal 2 is counted every 15 minutes"),
        ("Signal,Time,EBT\n" + quarters(1, hours=(7, 5, 6)), "line 6: the time runs backwards.*AM or PM"),
        ("Signal,Time,EBT\n1,7:00-7:15,5\n1,7:15-7:30,5\n1,7:30-8:30,50\n", "line 4: it covers 60 minutes"),
        ("Signal,Time,End,EBT\n1,7:00,7:15,5\n1,7:15,7:30,5\n1,7:30,8:30,50\n", "line 4: it covers 60 minutes"),
        ("Signal,Time,Movement,Lane,Count\n1,7:00,EBT,1,50\n1,7:00,EBT,2,50\n", "line 3: line 2 .* Add up any lanes"),
    ],
)
def test_counts_that_would_be_misread_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        counted(text)


def test_times_may_be_the_ends_of_their_intervals():
    _, corridor = counted((TITLES + day()).replace("15 Minute Counts", "15 minute period ending"))
    assert any("07:00 to 08:00" in note for note in corridor.notes)


def test_a_vendors_wording_is_read():
    rows = quarters(1, row="02-Mar-27,{signal},{hour}:{minute:02},100,7,checked") + "02-Mar-27,1,Hourly Total,400,28,\n"
    found, corridor = counted("Count Date,Signal,Time,EB Thru,Eastbound Left,Remarks\n" + rows)
    assert (found["am"], corridor.plan("am").volumes["1"]["EBL"]) == (400, 28)


def test_an_hour_outside_a_plans_period_is_remarked_on():
    notes = counted(TITLES + day(), "07:15")[1].notes
    assert [note.split()[1] for note in notes if "does not run then" in note] == ["pm"]
