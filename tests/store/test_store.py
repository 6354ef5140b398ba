from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta, timezone

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from benchmarks.corridors import random_arterial, textbook, with_controller, with_programme, with_signal
from tests.postgres import free_port
from throughband import compute_plan
from throughband.corridor.controller import Connection
from throughband.corridor.schedule import Entry, Event, Holidays, Schedule
from throughband.errors import ConflictError, InputError, NoDatabaseError, StoreError
from throughband.store import account_tables, deployments, leases, revisions, states  # noqa: F401
from throughband.store.database import HEAD, Database
from throughband.store.deployments import Filter
from throughband.store.records import Intent, Outcome, Step
from throughband.store.schema import metadata

NOW = datetime(2027, 1, 11, 6, 0, tzinfo=timezone(timedelta(hours=-7)))
ORIGIN = revisions.Origin(NOW, "engineer", "test")
FIELD = Connection("ntcip://127.0.0.1:16100", (15, 16), "field", {"timeout": 1.5, "batch": 4, "on": True, "v": "2c"})


@pytest.fixture
def database(database_url):
    database = Database(database_url, create=True)
    yield database
    database.close()


def save(database, corridor):
    known = {state.name: state.revision_id for state in database.read(states.all_states)}
    return database.write(revisions.save_corridor, corridor, {}, ORIGIN, replaces=known.get(corridor.name))


def sql(database, statement):
    return database.write(lambda db: (found := db.execute(text(statement))).returns_rows and found.all())


def everything():
    corridor = with_controller(random_arterial(1, 4), "S1", connection=FIELD, lock_sequence=True)
    corridor = with_signal(corridor, 2, controller="S2", name="Robert'); DROP TABLE signals;-- 路", queue_clearance=2.5)
    corridor = with_programme(corridor, "S4", half_cycle=True, offset=12.5, waived=(4,))
    plan = replace(corridor.plans[0], ratio=1.25, volumes={"S1": {"EBT": 812.0, "WBL": 0.0}})
    event = Event(
        "match", "day", time(18), time(23, 30), (date(2027, 5, 1),), (5,), (1, -1), (5,), (1,), date(2027, 1, 1)
    )
    schedule = Schedule((Entry((0, 7), time(6, 30), "day"),), Holidays("US", "AZ"), (event,))
    return replace(corridor, name="100% :name", plans=(plan,), schedule=schedule)


def test_the_migrations_build_just_the_tables_that_the_code_uses(database):
    assert database.read(lambda db: compare_metadata(MigrationContext.configure(db), metadata)) == []
    assert sql(database, "SELECT version_num FROM alembic_version") == [(HEAD,)]


def test_a_corridor_comes_back_whole_and_old_revisions_stay(database):
    corridor = everything()
    saved = [save(database, each) for each in (corridor, corridor, replace(corridor, speed=14.0))]
    assert [(each.revision, each.changed) for each in saved] == [(1, True), (1, False), (2, True)]
    first = database.read(revisions.find_revision, database.read(states.find_state, corridor.name).id, 1)
    assert database.read(revisions.load_revision, first).corridor == corridor


def test_an_agency_can_query_the_tables(database):
    save(database, textbook())
    query = """SELECT s.controller, s.split FROM corridors c JOIN splits s ON s.revision_id = c.revision_id
               WHERE c.name = 'textbook' AND s.plan = 'day' AND s.phase = 2 AND s.split > 65"""
    assert sql(database, query) == [("S7", 70)]


def test_an_import_that_fails_leaves_nothing(database):
    save(database, everything())
    with pytest.raises(InputError, match="S3: the corridor 100% :name already drives ntcip://127"):
        save(database, with_controller(textbook(), "S3", connection=FIELD))
    assert sql(database, "SELECT count(*) FROM corridors") == sql(database, "SELECT count(*) FROM revisions") == [(1,)]


def test_an_import_does_not_overwrite_one_that_it_has_not_seen(database):
    save(database, textbook())
    with pytest.raises(ConflictError, match="in the meantime"):
        database.write(revisions.save_corridor, replace(textbook(), speed=9.0), {}, ORIGIN, replaces=None)


def test_a_row_edited_by_hand_is_named(database):
    save(database, textbook())
    sql(database, "UPDATE plans SET method = 'magic'")
    with pytest.raises(InputError, match=r"textbook, revision 1 in the database: plans\.0\.method"):
        database.read(revisions.load_revision, database.read(states.find_state, "textbook").revision_id)


@pytest.mark.parametrize("damage", ["'{'", "replace(timing, 'S3', 'S9')"])
def test_a_timing_edited_by_hand_is_named(database, damage):
    database.write(revisions.save_corridor, textbook(), {"day": compute_plan(textbook())}, ORIGIN, replaces=None)
    sql(database, f"UPDATE timings SET timing = {damage}")
    with pytest.raises(InputError, match="revision 1 in the database: the timing of plan day is damaged"):
        database.read(revisions.load_revision, database.read(states.find_state, "textbook").revision_id)


def test_history_filters_on_the_latest_outcome_and_pages(database):
    save(database, textbook())
    state, ids = database.read(states.find_state, "textbook"), []
    for hour, outcomes in enumerate([["commanded", "confirmed"], ["commanded"], ["partial", "confirmed"], ["refused"]]):
        intent = Intent("free", None, state.revision_id, "push", f"operator{hour % 2}", "")
        ids.append(database.write(deployments.add_deployment, state, intent, NOW + timedelta(hours=hour)))
        steps = [Step(NOW, "step", "", outcome=Outcome(outcome)) for outcome in outcomes]
        database.write(deployments.add_steps, ids[-1], [*steps, Step(NOW, "release", "")])

    def found(limit=9, **wanted):
        return [ids.index(each.id) for each in database.read(deployments.list_deployments, Filter(**wanted), limit)]

    assert (found(), found(2), found(before_id=ids[2])) == ([3, 2, 1, 0], [3, 2], [1, 0])
    assert [found(outcome=Outcome(o)) for o in ("confirmed", "commanded", "partial")] == [[2, 0], [1], []]
    assert found(actor="operator1", until=NOW + timedelta(hours=2)) == [1]
    assert found(since=NOW + timedelta(hours=1), before_id=ids[3]) == [2, 1]
    assert database.read(deployments.get_deployment, ids[0]).created_at == datetime(2027, 1, 11, 13, tzinfo=UTC)


def test_a_lock_lasts_as_long_as_its_holders_lease(database):
    save(database, textbook())
    corridor = database.read(states.find_state, "textbook").id
    for holder in ("one", "other"):
        database.write(leases.join, holder, 600, daemon=True)
    assert [database.write(leases.lock, corridor, holder) for holder in ("one", "other", "one")] == [True, False, True]
    database.write(leases.renew, "one", -1)
    assert database.write(leases.lock, corridor, "other")
    assert not database.write(leases.renew, "one", 600)
    with pytest.raises(ConflictError, match="taken this corridor over"):
        database.write(leases.require_lock, corridor, "one")


def test_a_database_from_a_later_release_is_left_alone(database, database_url):
    sql(database, "UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(InputError, match="newer than this program"):
        Database(database_url)


def test_a_wrong_database_is_named_and_its_password_is_not(tmp_path):
    with pytest.raises(NoDatabaseError, match="throughband import"):
        Database(f"sqlite:///{tmp_path}/none.db")
    (tmp_path / "notes.db").write_text("these are not tables" * 100)
    with pytest.raises(StoreError, match=r"notes\.db cannot be used: file is not a database"):
        Database(f"sqlite:///{tmp_path}/notes.db")
    for url in (f"postgres://me:hunter2@127.0.0.1:{free_port()}/x", "mysql://me:hunter2@127.0.0.1/x", "hunter2"):
        with pytest.raises((StoreError, InputError)) as caught:
            Database(url)
        assert "hunter2" not in str(caught.value)
