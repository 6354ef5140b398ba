from dataclasses import replace

import pytest

from benchmarks.corridors import with_programme
from benchmarks.delay_corridors import actuated, busy_arterial
from tests.formats.synchro import NEMA, Synchro, noted
from throughband import InputError, compute_plan
from throughband.formats.load import parse_corridor
from throughband.formats.toml.writer import dump_corridor

SHORT = """name = "A"
units = "metric"
speed = 50
signals = [{ name = "One", control = "actuated" }, { name = "Two", distance = 300 }]
[plans.day]
cycle = 70
clearance = 4
volumes = { outbound = 900, inbound = 700, cross = [100, 500] }
"""


def read(text):
    return parse_corridor(text.encode(), "a.toml")


def test_a_synchro_file_gives_its_actuation_to_the_model_and_no_recall_to_write():
    file = Synchro(2)
    file.time(2, NEMA, control=0)
    for column, recall in (("D1", 0), ("D2", 1), ("D4", 2), ("D5", 3), ("D6", 4)):
        file.put(file.phases, 1, column, Recall=recall, VehExt=1.5, InhibitMax=1)
    file.put(file.phases, 1, "D4", PedCalls=12)
    corridor = file.read()
    (one, two), programme = corridor.controllers, corridor.plan().programmes["1"]
    assert [(c.control, c.force_off) for c in (one, two)] == [("actuated", "fixed"), ("fixed", "floating")]
    assert [phase.recall for phase in one.phases] == ["none", "min", "ped", "max", "ped", "none"]
    assert (one.phase[2].passage, programme.pedestrians, programme.recalls) == (1.5, {4: 12}, {})


@pytest.mark.parametrize(("record", "value"), [("Recall", 7), ("Recall", 1.5), ("VehExt", "soon"), ("PedCalls", -1)])
def test_an_odd_value_of_actuation_is_named_and_does_not_stop_the_street(record, value):
    file = Synchro(2)
    file.put(file.phases, 2, "D4", **{record: value})
    assert noted(file.read(), f"{record} cannot be read at node 2")


def test_actuation_and_the_choice_of_splits_survive_a_corridor_file():
    corridor = with_programme(
        actuated(busy_arterial(0, 2), "fixed", passage=1.5, recall="ped"), "S1", pedestrians={4: 9}
    )
    first = read(dump_corridor(replace(corridor, plans=(replace(corridor.plan(), splits="optimise"),))))
    assert (first.controllers, first.plan().splits) == (corridor.controllers, "optimise")
    assert first.plan().programmes == corridor.plan().programmes


def test_a_file_with_counts_and_no_splits_plans_and_is_written_back_without_any():
    timed = dump_corridor(busy_arterial(0, 2)).splitlines()
    long = "\n".join(line for line in timed if not line.startswith(("splits", "offset")))
    for text in (SHORT, long):
        corridor = read(text)
        assert read(dump_corridor(corridor)) == corridor
        assert not any(word in dump_corridor(corridor) for word in ("percent", "\ngreen", "splits"))
        assert compute_plan(corridor).signals[0].splits[2] > 25
    one, two = compute_plan(read(SHORT)).signals
    assert two.splits[4] > one.splits[4]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"actuated"', '"adaptive"', "control: 'adaptive' is not known"),
        ("clearance = 4", "splits = { 2 = 40 }", 'takes "keep" or "optimise" here'),
        ("clearance = 4", "offsets = [0, 5]", "'green' is missing"),
    ],
)
def test_a_slip_names_its_key(old, new, message):
    with pytest.raises(InputError, match=message):
        read(SHORT.replace(old, new))


def test_a_phase_with_neither_a_split_nor_a_count_is_refused():
    with pytest.raises(InputError, match="One: phase 4 has neither a split nor a count"):
        compute_plan(read(SHORT.replace(", cross = [100, 500]", "")))


def test_a_table_with_volumes_needs_no_greens():
    head = "Name,Distance (m),Speed (km/h),Cycle (s),Clearance (s),Outbound volume,Inbound volume,Cross volume\n"
    table = parse_corridor(f"{head}One,,50,70,4,900,700,100\nTwo,300,,,,900,700,500\n".encode(), "a.csv")
    assert compute_plan(table).signals[1].splits == compute_plan(read(SHORT)).signals[1].splits
