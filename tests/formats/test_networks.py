from dataclasses import replace
from datetime import datetime

import pytest

from benchmarks.grids import grid, with_programme
from tests.needs import shared
from throughband import InputError, compute_network, evaluate_network, load_network
from throughband.corridor.controller import Connection
from throughband.corridor.timetable import period_at
from throughband.formats.networks.reimport import keep_network_operations
from throughband.formats.table.addresses import with_addresses
from throughband.formats.toml.network import dump_network
from throughband.formats.toml.writer import dump_corridor
from throughband.formats.utdf import write_timing
from throughband.store.corridor_rows import rows_of

WEEK = """timezone = "America/Denver"
[[schedule]]
days = "mon-fri"
at = "06:00"
plan = "day"
[[schedule]]
days = "sat,sun"
at = "06:00"
plan = "free"
[[exceptions]]
name = "Founders' Day"
dates = [2027-03-10]
runs_as = "sun"
"""


@pytest.fixture(scope="module")
def tempe():
    return load_network(shared("utdf/tempe.csv"), name="Tempe")


def wired(network):
    def connection(key):
        return Connection(f"ntcip://127.0.0.1:{9000 + int(key.replace('-', ''))}", (1, 2))

    return replace(network, controllers=tuple(replace(c, connection=connection(c.id)) for c in network.controllers))


def files(folder, *corridors):
    for corridor in corridors:
        (folder / f"{corridor.name}.toml").write_text(dump_corridor(corridor))
    return [folder / f"{corridor.name}.toml" for corridor in corridors]


def test_a_city_has_each_controller_once_and_exports_and_imports_unchanged(tempe, tmp_path):
    assert (len(tempe.controllers), tempe.corridors_at["49"]) == (227, ("Rural Road", "University Drive"))
    assert all(signal.x is not None for signal in tempe.signals)
    (tmp_path / "city.toml").write_text(dump_network(tempe))
    assert load_network(tmp_path / "city.toml") == tempe


def test_a_citys_timing_is_written_back(tempe, tmp_path):
    timing, source = compute_network(tempe, method="band", sequences="safe"), shared("utdf/tempe.csv")
    (tmp_path / "new.csv").write_bytes(write_timing(source.read_bytes(), "tempe.csv", tempe, timing))
    assert evaluate_network(load_network(tmp_path / "new.csv", name="Tempe")).settings == timing.settings


def test_the_same_file_again_changes_nothing_and_keeps_addresses_and_choices(tempe):
    stored = with_addresses(tempe, b"Node,Address,Patterns\n49,ntcip://127.0.0.1:9049,15 16\n", "a.csv")
    stored = replace(
        stored, plans=(replace(stored.plans[0], method="delay", ratio=2.0, cycle=(100, 120), keep_cycles=False),)
    )
    assert rows_of(keep_network_operations(tempe, stored, {})) == rows_of(stored)


def test_chosen_streets_come_in_the_order_given_and_files_become_plans(tmp_path):
    for name in ("am", "pm"):
        (tmp_path / f"{name}.csv").write_bytes(shared("utdf/tempe.csv").read_bytes())
    network = load_network(tmp_path / "am.csv", tmp_path / "pm.csv", name="n", streets=["Guadalupe", "Rural Road"])
    assert [each.name for each in (*network.routes, *network.plans)] == ["Guadalupe", "Rural Road", "am", "pm"]


def test_corridor_files_share_a_controller_by_its_address(tmp_path):
    network = wired(grid(2, 2))
    paths = files(tmp_path, network.corridor("E1"), network.corridor("N1"))
    paths[1].write_text(paths[1].read_text().replace("127.0.0.1:9011", "localhost:9011").replace("1-1", "corner"))
    joined = load_network(*paths, name="n")
    assert sorted(joined.corridors_at.values()) == [("E1",), ("E1", "N1"), ("N1",)]


def test_files_that_disagree_about_a_controller_are_both_named(tmp_path):
    network = wired(grid(2, 2))
    splits = dict(network.plans[0].programmes["1-1"].splits)
    other = with_programme(network, "1-1", splits=splits | {1: splits[1] + 1, 2: splits[2] - 1})
    with pytest.raises(InputError, match=r"E1.toml and .*N1.toml disagree"):
        load_network(*files(tmp_path, network.corridor("E1"), other.corridor("N1")), name="n")


def table(folder, name, ids):
    rows = "".join(f"{n},{name} & {n},{900 * (at > 0) or ''},30,60,5,80\n" for at, n in enumerate(ids))
    (folder / f"{name}.csv").write_text("ID,Name,Distance (ft),Speed (mph),Green (%),Clearance (s),Cycle (s)\n" + rows)
    return folder / f"{name}.csv"


@pytest.mark.parametrize("again", [("Second", "First"), ("Third", "Second"), ("Second",)])
@pytest.mark.parametrize("ids", [(1, 2, 3), (3, 4, 5)])
def test_an_address_stays_with_its_junction_though_ids_repeat_between_files(tmp_path, again, ids):
    paths = {
        name: table(tmp_path, name, ids if name == "Second" else (1, 2, 3)) for name in ("First", "Second", "Third")
    }
    stored = load_network(paths["First"], paths["Second"], name="n")
    rows = "".join(f"{s.name},127.0.0.1:{9000 + n},1 2\n" for n, s in enumerate(stored.signals))
    stored = with_addresses(stored, f"Name,Address,Patterns\n{rows}".encode(), "a.csv")
    kept = keep_network_operations(load_network(*(paths[name] for name in again), name="n"), stored, {})
    before = {s.name: stored.controller[s.controller].connection.address for s in stored.signals}
    assert [kept.controller[s.controller].connection.address for s in kept.signals] == [
        before.get(s.name) for s in kept.signals
    ]


def at_crossing(corridor, change):
    first = corridor.signals[0]
    movements = tuple(filter(None, map(change, first.movements)))
    plans = tuple(replace(plan, volumes={}) for plan in corridor.plans)
    return replace(corridor, plans=plans, signals=(replace(first, movements=movements), *corridor.signals[1:]))


@pytest.mark.parametrize("change", [{"permitted": (8,)}, {"lanes": 2}])
def test_a_movement_that_two_files_describe_differently_is_refused(tmp_path, change):
    network = wired(grid(2, 2))
    other = at_crossing(network.corridor("N1"), lambda m: replace(m, **change) if m.name == "NBL" else m)
    with pytest.raises(InputError, match=f"{next(iter(change))} of NBL is"):
        load_network(*files(tmp_path, network.corridor("E1"), other), name="n")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("prefix", ["", "its "])
def test_the_turns_that_one_file_leaves_out_come_from_the_other(tmp_path, order, prefix):
    network = wired(grid(2, 2))
    bare = at_crossing(
        network.corridor("E1"), lambda m: m.name not in ("NBL", "SBL") and replace(m, name=prefix + m.name)
    )
    joined = load_network(*files(tmp_path, bare, network.corridor("N1"))[::order], name="n")
    for name in ("E1", "N1"):
        found, whole = (area.corridor(name).signals[0].movements for area in (joined, network))
        assert {replace(m, name="") for m in found} == {replace(m, name="") for m in whole}


def test_a_citys_own_holiday_runs_a_whole_day_as_another(tmp_path):
    (tmp_path / "week.toml").write_text(WEEK)
    (tmp_path / "town.toml").write_text(dump_network(grid(2, 2)))
    network = load_network(tmp_path / "town.toml", schedule=tmp_path / "week.toml")
    plans = [
        period_at(network, datetime.fromisoformat(f"2027-03-{day}T12:00-07:00")).plan for day in ("09", "10", "11")
    ]
    assert plans == ["day", "free", "day"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1-1,ntcip://127.0.0.1:9001,1 2\n1-1,ntcip://127.0.0.1:9002,1 2", "differ"),
        ("1-1,ntcip://127.0.0.1:9001,", "list the patterns"),
        ("9-9,ntcip://127.0.0.1:9001,1 2", "names no signal"),
    ],
)
def test_an_address_table_that_is_in_doubt_is_refused(rows, words):
    with pytest.raises(InputError, match=words):
        with_addresses(grid(2, 2), f"Id,Address,Patterns\n{rows}\n".encode(), "a.csv")
