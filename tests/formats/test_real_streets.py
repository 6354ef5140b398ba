"""Public Synchro files, against figures that a separate reader computed."""

import json
from contextlib import suppress
from functools import cache
from itertools import product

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


def test_every_listed_street_plans_under_each_setting_and_survives_export():
    count = 0
    for path in sorted(shared("utdf").glob("*.csv")):
        data = path.read_bytes()
        for street in list_streets(data, path.name):
            count += 1
            corridor = parse_corridor(data, path.name, start=street.start, end=street.end)
            assert (corridor.name, len(corridor.signals)) == (street.street, street.signals)
            assert parse_corridor(dump_corridor(corridor).encode(), "export") == corridor
            assert not [note for note in corridor.notes if "--drive-on" in note]
            try:
                compute_plan(corridor)
                assert street.problem is None
            except InputError as error:
                assert street.problem == str(error)
            for sequences, ratio in product(("fixed", "safe", "any"), (None, 1.5)):
                timing = compute_plan(corridor, cycle=(90, 200), sequences=sequences, ratio=ratio)
                assert 90 <= timing.cycle <= 200
                for key, programme in corridor.plan().programmes.items():
                    floors = {n: min(least, programme.splits[n]) for n, least in programme.min_splits.items()}
                    short = [n for n, floor in floors.items() if timing.settings[key].splits[n] < floor - 1e-6]
                    assert not short or "least splits rounded up" in " ".join(timing.warnings)
            for settings in ({"method": "rotation"}, {"method": "filed"}, {"keep_locked": True}):
                with suppress(InputError):
                    assert compute_plan(corridor, **settings).signals
            if corridor.plan().volumes and len(corridor.signals) <= 4:
                assert compute_plan(corridor, method="delay", cycle=(159, 161), sequences="safe").signals
    assert count >= 50


def test_a_signal_on_one_carriageway_holds_only_its_own_direction():
    corridor = parse_corridor(shared("utdf/tempe.csv").read_bytes(), "tempe.csv", street="Mill Avenue")
    timing = compute_plan(corridor, sequences="safe")
    (divided,) = [signal for signal in timing.signals if signal.id == "72"]
    assert divided.outbound == ((0, timing.cycle),)
    assert 0 < sum(length for _, length in divided.inbound) < timing.cycle
