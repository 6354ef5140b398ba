"""Public Synchro files, against figures that a separate reader computed."""

import json
from functools import cache

import pytest

from tests.needs import shared
from throughband import InputError, compute_plan, evaluate_plan
from throughband.formats.load import parse_corridor
from throughband.formats.toml.writer import dump_corridor
from throughband.formats.utdf import list_streets, reader, write_timing


@pytest.fixture(autouse=True, scope="module")
def index_each_file_once():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reader, "read_sections", cache(reader.read_sections))
        yield


def case(index):
    row = json.loads(shared("cases/streets.json").read_text())[index]
    data = shared(f"utdf/{row['file']}").read_bytes()
    return row, data, parse_corridor(data, row["file"], start=row["from"], end=row["to"])


@pytest.mark.parametrize("index", range(17))
def test_a_street_has_the_reference_bands(index):
    row, _, corridor = case(index)
    filed = evaluate_plan(corridor)
    assert (corridor.name, len(corridor.signals), filed.cycle) == (row["street"], row["signals"], row["cycle"])
    assert [filed.band.outbound, filed.band.inbound] == pytest.approx(row["band_as_filed"], abs=0.5)
    for sequences, best in row["best_equal_band"].items():
        ideal = compute_plan(corridor, method="band", ratio=1, sequences=sequences).ideal
        assert min(ideal.outbound, ideal.inbound) == pytest.approx(best, abs=0.5)


@pytest.mark.parametrize("index", [0, 1, 2, 3, 4, 5, 8])
def test_a_written_file_evaluates_to_the_planned_band(index):
    row, data, corridor = case(index)
    timing = compute_plan(corridor, cycle=(90, 200), sequences="any")
    again = parse_corridor(write_timing(data, "f", corridor, timing), "f", start=row["from"], end=row["to"])
    measured = evaluate_plan(again)
    assert measured.settings == timing.settings
    assert (measured.band.outbound, measured.band.inbound) == pytest.approx((timing.band.outbound, timing.band.inbound))
    assert set(again.notes) <= set(corridor.notes)


def test_every_listed_street_plans_and_survives_export_except_one_with_a_signal_on_one_carriageway():
    count, refused = 0, {}
    for path in sorted(shared("utdf").glob("*.csv")):
        data = path.read_bytes()
        for street in list_streets(data, path.name):
            count += 1
            try:
                corridor = parse_corridor(data, path.name, start=street.start, end=street.end)
            except InputError as error:
                refused[street.street] = str(error)
                continue
            assert (corridor.name, len(corridor.signals)) == (street.street, street.signals)
            assert parse_corridor(dump_corridor(corridor).encode(), "export") == corridor
            assert 90 <= compute_plan(corridor, cycle=(90, 200)).cycle <= 200
    assert count >= 50
    assert list(refused) == ["Mill Avenue"]
    assert "passes the signal at node 72, which the other direction does not" in refused["Mill Avenue"]
