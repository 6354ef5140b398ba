"""`status` and `history` with a million deployments, against the same with few: python -m benchmarks.record"""

import asyncio
import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.city import corridor
from benchmarks.planning import timed
from benchmarks.service import store
from throughband.control.field.centre import Centre
from throughband.control.operations import actions, reports, statuses
from throughband.control.runtime.settings import Settings
from throughband.store import deployments
from throughband.store.records import Outcome

CORRIDORS = 10
START = datetime(2020, 1, 1, tzinfo=UTC)
EVERY = 180
"""Seconds between deployments."""


async def seed(url):
    store(url, [corridor(number, ["simulated://"] * 10) for number in range(CORRIDORS)])
    async with Centre(Settings(database_url=url)) as centre:
        for number in range(CORRIDORS):
            pushed = await actions.push(centre, f"street {number}", "early", actions.Request("operator"))
            assert (await actions.see_through(centre, pushed)).outcome is Outcome.CONFIRMED


def multiply(file, total):
    """Copies of the real deployments, each with its full timing and all of its steps."""
    with closing(sqlite3.connect(file)) as db:
        db.executescript(f"""
            PRAGMA journal_mode=OFF; PRAGMA synchronous=OFF; PRAGMA cache_size=-2000000;
            CREATE TEMP TABLE originals AS SELECT * FROM deployment_steps;
            CREATE INDEX temp.by_deployment ON originals (deployment_id, id);
            WITH RECURSIVE n(i) AS (SELECT {CORRIDORS + 1} UNION ALL SELECT i + 1 FROM n WHERE i < {total})
            INSERT INTO deployments (id, corridor_id, revision_id, created_at, plan, "trigger", actor, reason, timing)
            SELECT i, corridor_id, revision_id, datetime('2020-01-01', (i * {EVERY}) || ' seconds') || '.000000',
                   plan, 'schedule', 'scheduler', '', timing
            FROM n CROSS JOIN deployments d ON d.id = (i - 1) % {CORRIDORS} + 1;
            UPDATE deployments SET created_at = '2020-01-01 00:00:00.000000' WHERE id <= {CORRIDORS};
            INSERT INTO deployment_steps (deployment_id, at, step, controller, ok, message, outcome, data)
            SELECT d.id, d.created_at, step, controller, ok, message, outcome, data
            FROM deployments d CROSS JOIN originals s ON s.deployment_id = (d.id - 1) % {CORRIDORS} + 1
            WHERE d.id > {CORRIDORS};
            UPDATE corridors SET active_id = (SELECT max(id) FROM deployments WHERE corridor_id = corridors.id);
            PRAGMA journal_mode=WAL;
        """)


async def queries(url):
    """Without the start of a process, which would hide a slow query."""
    day = START + timedelta(days=20)
    async with Centre(Settings(database_url=url)) as centre:

        def listing(**wanted):
            return centre.storage.read(deployments.list_deployments, deployments.Filter(1, **wanted), 50)

        found = {}
        for name, query in {
            "status of every corridor": partial(statuses.statuses, centre),
            "a page of history": listing,
            "a page of one early day": partial(listing, since=day, until=day + timedelta(days=1)),
            "a page since that day": partial(listing, since=day),
            "a page since today": partial(listing, since=datetime.now(UTC)),
            "a page up to now": partial(listing, until=datetime.now(UTC)),
            "a page of a rare outcome": partial(listing, outcome=Outcome.REFUSED),
            "a page of a rare actor": partial(listing, actor="operator"),
            "what ran at a signal, early on": partial(reports.what_ran, centre, "street 0", "S3", day),
            "what ran at a signal, now": partial(reports.what_ran, centre, "street 0", "S3", datetime.now(UTC)),
        }.items():
            times = []
            for _ in range(9):
                start = time.perf_counter()
                await query()
                times.append(time.perf_counter() - start)
            found[name] = sorted(times)[4]
        return found


def measure(total):
    with TemporaryDirectory() as folder:
        url = f"sqlite:///{(file := Path(folder, 'record.db'))}"
        asyncio.run(seed(url))
        multiply(file, total)
        print(f"{total:,} deployments take {file.stat().st_size / 1e9:.1f} GB", flush=True)
        found, environment = asyncio.run(queries(url)), os.environ | {"THROUGHBAND_DATABASE_URL": url}
        for arguments in (["status"], ["history", "street 0"]):
            command = [sys.executable, "-m", "throughband", *arguments]
            call = partial(subprocess.run, command, env=environment, capture_output=True, check=True)
            found[f"throughband {arguments[0]}"] = timed(call, 5, time.perf_counter)[0]
        return found


if __name__ == "__main__":
    few, many = measure(20_000), measure(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
    for name, seconds in many.items():
        print(f"{name}: {few[name] * 1e3:.1f} ms, then {seconds * 1e3:.1f} ms, {seconds / few[name]:.2f} times")
