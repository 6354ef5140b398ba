"""How long a corridor stays mixed after `kill -9`, with default settings: python -m benchmarks.recovery

It starts a PostgreSQL server of its own, as the tests do.
"""

import asyncio
import logging
import os
import subprocess
import sys
import time
from contextlib import ExitStack
from tempfile import TemporaryDirectory

from benchmarks.service import daemon
from tests.control.street import Street
from tests.control.test_crashes import STEPS, always_peak
from tests.needs import ROOT
from tests.postgres import Postgres
from tests.waiting import eventually
from throughband.control.runtime.clock import Clock
from throughband.control.runtime.logs import set_up_logs

RUNS = 3


async def killed(url, victim):
    """Seconds from a kill between two controllers' commands until the record is closed and the street agrees."""
    async with Street(url, Clock(), in_memory=False) as street:
        with ExitStack() as running:
            await street.load(always_peak())
            command = [sys.executable, ROOT / "tests/control/mortal.py", "SIGKILL", str(STEPS.index("command 2") + 1)]
            environment = os.environ | {"THROUGHBAND_DATABASE_URL": url, "THROUGHBAND_WEB__PORT": "0"}
            if victim == "push":
                running.enter_context(daemon(url))
                await eventually(lambda: street.outcomes() == [("peak", "confirmed")])
            arguments = ["push", "street", "day"] if victim == "push" else ["run"]
            subprocess.run([*command, *arguments], env=environment, capture_output=True, timeout=90)
            start = time.monotonic()
            assert len(set(street.cycles())) == 2
            if victim == "run":
                running.enter_context(daemon(url))
            await eventually(lambda: street.state().open_id is None and street.cycles() == [120] * 3)
            assert "interrupted" in dict(map(reversed, street.outcomes()))
            return time.monotonic() - start


if __name__ == "__main__":
    set_up_logs("text", logging.ERROR)
    server = Postgres()
    try:
        for kind in ("SQLite", "PostgreSQL"):
            for victim in ("run", "push"):
                times = []
                for _ in range(RUNS):
                    with TemporaryDirectory() as folder:
                        os.environ["XDG_STATE_HOME"] = folder
                        url = f"sqlite:///{folder}/db" if kind == "SQLite" else server.new_database()
                        times.append(asyncio.run(killed(url, victim)))
                print(f"{kind}, `{victim}` killed: {min(times):.1f} to {max(times):.1f} s", flush=True)
    finally:
        server.close()
