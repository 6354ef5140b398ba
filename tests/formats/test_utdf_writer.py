import codecs

import pytest

from tests.formats.synchro import NEMA, Synchro
from throughband import InputError, compute_plan, evaluate_plan
from throughband.formats.load import parse_corridor
from throughband.formats.utdf import write_timing
from throughband.formats.utdf.sections import read_sections


def rewritten(data, **choices):
    corridor = parse_corridor(data, "f", start="1", end="3")
    timing = compute_plan(corridor, **{"cycle": 100, "sequences": "any", "ratio": 1} | choices)
    return timing, write_timing(data, "f", corridor, timing)


def test_a_written_file_reads_back_as_the_planned_timing():
    file = Synchro()
    file.time(2, NEMA, control=2, yellows={2: 3.7})
    timing, data = rewritten(file.text().encode())
    again = parse_corridor(data, "f")
    assert timing.sequence_changes
    assert evaluate_plan(again).settings == timing.settings
    assert again.notes == ()
    assert not again.plan().programmes["2"].uncoordinated


@pytest.mark.parametrize(
    ("point", "record", "choose"), [(0, "Start", max), (1, "Yield", min), (2, "End", min), (3, "Start", min)]
)
def test_the_offset_is_written_to_the_files_own_reference(point, record, choose):
    file = Synchro()
    file.time(1, NEMA, yellows={2: 3})
    file.put(file.plans, 1, "DATA", **{"Referenced To": point})
    for column in ("D2", "D6"):
        file.put(file.phases, 1, column, LocalStart=0)
    utdf = read_sections(rewritten(file.text().encode(), sequences="fixed")[1].decode())
    offset = utdf.timeplans.number("1", "Offset")
    assert offset == choose(utdf.phases.number("1", record, column) for column in ("D2", "D6"))
    assert utdf.phases.number("1", "LocalStart", "D6") == (utdf.phases.number("1", "Start", "D6") - offset) % 100


def test_a_controller_without_a_reference_phase_is_given_the_coordinated_ones():
    file = Synchro()
    file.put(file.plans, 2, "DATA", **{"Reference Phase": 0, "Referenced To": 1})
    timing, data = rewritten(file.text().encode())
    plans = read_sections(data.decode()).timeplans
    written = [plans.number("2", record) for record in ("Reference Phase", "Referenced To", "Offset")]
    assert written == [206, 3, timing.signals[1].offset]


def test_only_the_timing_of_the_corridors_controllers_changes():
    data = Synchro(4).text().replace("\n", ",,\r\n").encode()
    lines = zip(data.split(b"\r\n"), rewritten(data)[1].split(b"\r\n"), strict=True)
    changed = [new.decode().split(",") for old, new in lines if old != new]
    assert {cells[0] for cells in changed} == {"Cycle Length", "Offset", "BRP", "MaxGreen", "Start", "Yield", "End"}
    assert {cells[1] for cells in changed} == {"1", "2", "3"}
    assert all(cells[-2:] == ["", ""] for cells in changed)


def test_the_copy_keeps_the_encoding_the_separator_and_the_decimal_mark():
    file = Synchro()
    file.time(2, NEMA, yellows={2: 3.7})

    def european(text):
        return codecs.BOM_UTF16_LE + text.replace(",", ";").replace(".", ",").encode("utf-16-le")

    assert rewritten(european(file.text()))[1] == european(rewritten(file.text().encode())[1].decode())


def test_another_file_is_refused():
    corridor, other = Synchro().read(), Synchro()
    other.time(2, NEMA, yellows={4: 6})
    with pytest.raises(InputError, match="node 2 has other phases, or longer minimums or clearances"):
        write_timing(other.text().encode(), "f", corridor, compute_plan(corridor))
    with pytest.raises(InputError, match="no controller 3"):
        write_timing(Synchro(2).text().encode(), "f", corridor, compute_plan(corridor))
