"""What users stored with a release opens whole. The files under releases/ were written by it, and never change."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, Table, create_engine, text

from tests.control.street import Street, TestClock, arterial
from throughband import compute_plan, load_corridor, load_network
from throughband.control.field.centre import Centre
from throughband.control.operations import accounts, actions, reports, statuses
from throughband.control.operations.measuring import proposals
from throughband.control.operations.measuring.impact import impact
from throughband.control.runtime.settings import Settings, load_settings
from throughband.errors import StoreError
from throughband.store import deployments, revisions
from throughband.store.database import HEAD, Database

RELEASES = sorted(Path(__file__).with_name("releases").iterdir())


def sql(file, script=""):
    """Run a script, and dump the result."""
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(script)
        return list(connection.iterdump())


def within(old, new):
    """Keys may be added at any depth. Nothing else may differ."""
    if isinstance(old, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


async def test_a_database_with_a_network_measures_and_a_proposal_opens_whole(tmp_path):
    release = RELEASES[1]
    sql(tmp_path / "old.db", (release / "database.sql").read_text(encoding="utf-8"))
    assert load_settings(release / "settings.toml").keep_measures == 120
    expected = json.loads((release / "reports.json").read_text())
    async with Street(f"sqlite:///{tmp_path}/old.db", TestClock("2027-01-21T12:00-07:00")) as street:
        assert (await street.reread("street")).corridor == load_corridor(release / "street.toml")
        assert (await street.reread("town")).corridor == load_network(release / "town.toml")
        found = {
            "impact": (await impact(street.centre, "street", expected["impact"]["deployment"])).to_dict(),
            "proposal": proposals.detail_to_dict(*await proposals.one(street.centre, 1)),
            "E1": [reports.deployment_to_dict(each) for each in street.history("E1")],
        }
        assert within(expected, found)
        assert await accounts.check_password(street.centre, "engineer1", "a password for the tests", "127.0.0.1")


async def test_the_first_release_opens_whole_and_carries_on(tmp_path):
    release = RELEASES[0]
    sql(tmp_path / "old.db", (release / "database.sql").read_text(encoding="utf-8"))
    assert load_settings(release / "settings.toml").web.port == 8480
    async with Centre(Settings(database_url=f"sqlite:///{tmp_path}/old.db")) as centre:
        depot, juniper = await statuses.statuses(centre)
        assert [depot.corridor, juniper.corridor] == [
            load_corridor(release / f) for f in ("depot.toml", "juniper.toml")
        ]
        assert (depot.state.mode, depot.mode_change.reason, len(depot.alarms)) == ("paused", "road works", 4)
        assert (juniper.target.source, juniper.active.reason) == ("override", "détour")
        record = await centre.storage.read(deployments.list_deployments, deployments.Filter(juniper.state.id), 9)
        expected = json.loads((release / "history.json").read_text())
        assert within(expected, [reports.deployment_to_dict(each) for each in record])
        assert await accounts.check_password(centre, "operator1", "a password for the tests", "127.0.0.1")

        back = await actions.push(centre, "Juniper Avenue", None, actions.Request("operator1"))
        assert (back.outcome, back.timing.settings) == ("commanded", record[1].timing.settings)


async def test_a_street_that_ran_under_a_release_runs_on_unchanged(tmp_path):
    """The release left it at ten past four on the plan `peak`, which it had shifted for the change from `day`."""
    sql(tmp_path / "running.db", (RELEASES[0] / "running.sql").read_text(encoding="utf-8"))
    shutil.copytree(RELEASES[0] / "running.simulated", tmp_path / "running.simulated")
    async with Street(
        f"sqlite:///{tmp_path}/running.db", TestClock("2027-01-11T16:11-07:00"), in_memory=False
    ) as street:
        await street.reread()
        day, peak = street.history()
        assert peak.timing.settings != compute_plan(arterial(), "peak").settings
        await street.until("17:00")
        assert (len(street.history()), street.conditions(), street.alarms()) == (2, ["in_step"] * 3, [])
        street.drive(peak.timing)
        street.clock.advance(13.5 * 3600)
        await street.settle()
        assert (street.active().timing.settings, street.staging_writes()) == (day.timing.settings, 0)
        assert (await street.push("event")).outcome == "confirmed"


def test_the_upgrade_on_postgresql_gives_what_it_gives_on_sqlite(tmp_path, postgres):
    sql(tmp_path / "old.db", (RELEASES[0] / "database.sql").read_text(encoding="utf-8"))
    urls = f"sqlite:///{tmp_path}/old.db", postgres.new_database()
    source, target = create_engine(urls[0]), create_engine(urls[1].replace("postgresql:", "postgresql+psycopg:"))
    with source.connect() as old, target.begin() as new:
        migrate(new, "0002")
        (tables := MetaData()).reflect(old)
        for table in tables.sorted_tables:
            rows = [dict(row) for row in old.execute(table.select()).mappings()]
            if rows and table.name != "alembic_version":
                new.execute(Table(table.name, MetaData(), autoload_with=new).insert(), rows)
    found = []
    for url, engine in zip(urls, (source, target), strict=True):
        engine.dispose()
        with closing(Database(url)) as database:
            juniper, depot = (database.read(revisions.load_revision, number) for number in (1, 2))
            found.append(
                (juniper.keys, juniper.timings, depot.devices, database.read(deployments.get_deployment, 2).parts)
            )
            stored = database.read(lambda db: db.execute(text("SELECT address FROM controllers")).scalars().all())
    assert found[0] == found[1]
    assert (set(juniper.timings), all(part.commanded for part in found[1][3].values())) == ({"am", "pm"}, True)
    assert set(stored) == {None, *depot.devices.values()}


def migrate(connection, version):
    config = Config()
    config.set_main_option("script_location", "throughband_migrations:.")
    config.attributes["connection"] = connection
    command.upgrade(config, version)


@pytest.fixture
def older(tmp_path):
    """A database of the first format, with a row in it."""
    engine = create_engine(f"sqlite:///{tmp_path}/old.db")
    with engine.begin() as connection:
        migrate(connection, "0001")
    engine.dispose()
    sql(tmp_path / "old.db", "INSERT INTO open_transactions VALUES ('kept')")
    return tmp_path / "old.db"


def test_an_upgrade_backs_up_first(older):
    before = sql(older)
    Database(f"sqlite:///{older}").close()
    assert sql(older.with_name("old-format-0001.db")) == before
    after = "\n".join(sql(older))
    assert f"VALUES('{HEAD}')" in after and "VALUES('kept')" in after


def test_an_upgrade_that_fails_half_way_changes_nothing(older):
    before = sql(older, "CREATE TABLE account_changes (mine)")
    with pytest.raises(StoreError, match="account_changes already exists"):
        Database(f"sqlite:///{older}")
    assert sql(older) == before


def test_an_upgrade_does_not_go_on_without_its_backup(older):
    older.with_name("old-format-0001.db").mkdir()
    before = sql(older)
    with pytest.raises(StoreError, match="cannot be backed up"):
        Database(f"sqlite:///{older}")
    assert sql(older) == before
