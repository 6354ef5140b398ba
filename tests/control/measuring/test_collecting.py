"""Collecting logs, and their alarms."""

import os
from dataclasses import replace
from datetime import time

import pytest

from tests.control.logged import collect, wired_street, write_logs
from tests.control.measuring.steps import DAY, actions, later, quarters, rows
from tests.control.street import Street
from throughband.control.operations import modes, revising
from throughband.control.operations.measuring import collection
from throughband.control.operations.measuring.ranking import ranking
from throughband.corridor.detectors import Detector
from throughband.corridor.schedule import Proposals
from throughband.errors import InputError
from throughband.planning.measure import measure_timing
from throughband.simulation.verification import grown
from throughband.store import measures
from throughband.store.measure_tables import measures as measure_rows


async def test_collecting_twice_changes_nothing_and_measures_expire(database_url, tmp_path):
    async with Street(database_url, keep_measures=30) as street:
        await street.load(wired_street())
        assert [each.new for each in (await collect(street, tmp_path, [-3, -4])).signals] == [6, 6, 6]
        before = rows(street), actions(street)
        street.clock.advance(DAY)
        for days in ([-3, -4], [-4]):
            assert not (await collect(street, tmp_path, days)).to_dict(dry_run=False)["changed"]
        assert (rows(street), actions(street)) == before
        assert [each.corridor for each in await ranking(street.centre)] == ["street"]
        street.clock.advance(30 * DAY)
        await collect(street, tmp_path, [28])
        assert {row[1].month for row in rows(street)} == {2}


async def test_files_that_cut_a_quarter_add_up_and_never_count_twice(street, tmp_path):
    timing, cut = street.active().timing, 14 * 3600 + 400
    await collect(street, tmp_path, [-3])
    whole = quarters(street)
    street.centre.storage.database.write(lambda db: db.execute(measure_rows.delete()))
    for keep in (lambda _, e: e[0] >= cut, lambda _, e: e[0] < cut, lambda _, e: abs(e[0] - cut) < 100):
        await collect(street, tmp_path, [-3], timing=timing, keep=keep)
    for key, own in quarters(street).items():
        assert [each.calls for each in own] == [each.calls for each in whole[key]] and own[1].usable
    await collect(street, tmp_path, [-3])
    assert quarters(street) == whole


async def test_a_simulated_log_never_replaces_a_real_one(street, tmp_path):
    busier = grown(street.corridors["street"], "day", "outbound", 1.3)
    await collect(street, tmp_path, [-3], traffic=busier, real=False)
    assert (await ranking(street.centre))[0].simulated
    await collect(street, tmp_path, [-3])
    real = quarters(street)
    await collect(street, tmp_path, [-3, -2], traffic=busier, real=False)
    assert quarters(street) == real and not (await ranking(street.centre))[0].simulated


async def test_one_bad_file_stores_nothing(street, tmp_path):
    paths = write_logs(tmp_path, street.corridors["street"], street.active().timing, [-3, -4])
    paths[1].write_text(paths[1].read_text() + "street1,yesterday,1,2\n")
    with pytest.raises(InputError, match=r"-4-14.csv: line \d+"):
        await collection.collect(street.centre, "street", paths, None, "engineer")
    assert rows(street) == []


async def test_a_dead_detector_raises_an_alarm_that_outlasts_polls_and_ends_with_it(street, tmp_path):
    first = street.corridors["street"].controllers[0].id
    await later(street, 2)
    done = await collect(
        street, tmp_path, [0], minutes=60, keep=lambda key, e: (key, *e[1:]) not in ((first, 81, 3), (first, 82, 3))
    )
    await street.settle()
    assert street.alarms() == [(first, "dead_detector", True)] and "detector 3 is silent" in done.alarms[0]
    await collect(street, tmp_path, [1])
    assert street.alarms() == [(first, "dead_detector", False)]


async def test_a_logged_offset_that_is_not_the_deployed_one_raises_an_alarm(street, tmp_path):
    corridor, timing = street.corridors["street"], street.active().timing
    key, setting = next(iter(timing.settings.items()))
    moved = timing.settings | {key: replace(setting, offset=(setting.offset + 12) % 90)}
    astray = measure_timing(corridor, corridor.plan(), "filed", 90, moved)
    await collect(street, tmp_path, [-3], timing=astray, minutes=30)
    assert street.alarms() == [], "nothing was deployed then"
    await later(street, 2)
    done = await collect(street, tmp_path, [0], timing=astray, minutes=30)
    assert street.alarms() == [(key, "logged_offset", True)]
    assert f"offset of {moved[key].offset:g} s, where {setting.offset:g} s was deployed" in done.alarms[0]
    await modes.retire(street.centre, "street", "admin", "")
    assert street.alarms() == [(key, "logged_offset", False)]


async def test_the_daemon_collects_its_folder_once_and_passes_over_a_bad_file(street, tmp_path):
    paths = write_logs(tmp_path / "inbox", street.corridors["street"], street.active().timing, [-3, -4, -5])
    paths[1].write_text("not a log")
    for path, age in zip(paths, (60, 60, 1), strict=True):
        os.utime(path, (0, street.clock.time() - age))
    await street.daemon.measuring.once()
    known = street.centre.storage.database.read(measures.known_files)
    assert {path: bool(file.error) for path, file in known.items()} == {str(paths[0]): False, str(paths[1]): True}
    paths[1].unlink()
    street.clock.advance(60)
    await street.daemon.measuring.once()
    after = street.centre.storage.database.read(measures.known_files)
    assert (list(after), after[str(paths[0])]) == ([str(paths[0]), str(paths[2])], known[str(paths[0])])
    assert {row[1].day for row in rows(street)} == {6, 8}


async def test_a_revision_that_is_brought_back_keeps_todays_detectors_and_proposals(street):
    wired = wired_street(proposals=Proposals((0,), time(4)))
    await street.load(replace(wired_street(), controllers=tuple(replace(c, detectors=()) for c in wired.controllers)))
    await street.load(wired)
    back = (await revising.brought_back(street.centre, await street.reread(), 2)).corridor
    assert (back.controllers, back.proposals) == (wired.controllers, wired.proposals)


async def test_a_second_export_that_shows_a_preemption_replaces_the_first(street, tmp_path):
    await collect(street, tmp_path, [-3])
    (path,) = tmp_path.glob("*.csv")
    path.write_text(
        path.read_text() + f"{street.corridors['street'].controllers[0].log_id},2027-01-08 14:05:00,102,1\n"
    )
    assert (await collection.collect(street.centre, "street", [path], None, "engineer")).signals[0].new


async def test_a_corrected_export_of_the_same_hour_replaces_the_first_although_it_has_less_traffic(street, tmp_path):
    await collect(street, tmp_path, [-3])
    right = quarters(street)
    await collect(street, tmp_path, [-3], grown(street.corridors["street"], "day", "outbound", 1.3))
    assert quarters(street) != right
    await collect(street, tmp_path, [-3])
    assert all(own[1] == right[key][1] for key, own in quarters(street).items())


async def test_the_daemon_reads_its_files_again_when_two_signals_swap_log_ids(street, tmp_path):
    corridor = street.corridors["street"]
    wired = [replace(each, detectors=tuple(Detector(n, 2, "advance") for n in (1, 5))) for each in corridor.controllers]
    await street.load(replace(corridor, controllers=tuple(wired)))
    (path,) = write_logs(tmp_path / "inbox", corridor, street.active().timing, [-3])
    os.utime(path, (0, street.clock.time() - 60))
    await street.daemon.measuring.once()
    keys = [(await street.reread()).keys[each.id] for each in wired[:2]]
    before = [[each.calls for each in quarters(street)[key]] for key in keys]
    wired[:2] = replace(wired[0], log_id=wired[1].log_id), replace(wired[1], log_id=wired[0].log_id)
    await street.load(replace(corridor, controllers=tuple(wired)))
    await street.daemon.measuring.once()
    assert [[each.calls for each in quarters(street)[key]] for key in keys] == before[::-1] != before


async def test_a_log_of_another_year_to_come_is_left_out(street, tmp_path):
    done = await collect(street, tmp_path, [-3, 365])
    assert {row[1].year for row in rows(street)} == {2027} and any("2028" in text for text in done.warnings)


async def test_short_files_count_in_the_ranking(street, tmp_path):
    await collect(street, tmp_path, [-3], keep=lambda _, event: 0 <= event[0] - 14 * 3600 < 300)
    assert len(await ranking(street.centre)) == 1


async def test_files_that_came_before_their_log_ids_are_collected_then(street, tmp_path):
    other = wired_street("other")
    (path,) = write_logs(tmp_path / "inbox", other, street.active().timing, [-3])
    os.utime(path, (0, street.clock.time() - 60))
    await street.daemon.measuring.once()
    await street.load(other)
    await street.daemon.measuring.once()
    assert [each.corridor for each in await ranking(street.centre)] == ["other"]
