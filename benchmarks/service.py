"""`throughband run` against a simulated city: python -m benchmarks.service [healthy] [dead] [large]

Times are taken at the controllers. A floor is the requests that one controller needs in sequence, times the latency.
"""

import asyncio
import json
import os
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

import psutil

from benchmarks.city import LATENCY, SIGNALS, city, endpoints
from throughband import compute_plan
from throughband.control.field.controllers import pattern_of
from throughband.corridor.schedule import Entry, Schedule
from throughband.planning.keeping import timings_after
from throughband.planning.problem import THIN_BAND
from throughband.store import revisions
from throughband.store.database import Database
from throughband_adapters.contract import Context
from throughband_adapters.registry import open_adapter

REST = 120
"""Long enough to hold one reading of every pattern."""


@dataclass
class Result:
    cold: list[float]
    """For each corridor, seconds from the daemon's start until its last live controller had the command."""
    boundary: list[float]
    floors: tuple[float, float]
    megabytes: float
    rest: float | None


@contextmanager
def daemon(url, **settings):
    """A real daemon, and the time at which it said that it had started."""
    settings = {"database_url": url, "web__port": 0} | settings
    environment = {key: value for key, value in os.environ.items() if not key.startswith("THROUGHBAND_")}
    environment |= {f"THROUGHBAND_{key.upper()}": str(value) for key, value in settings.items()}
    with TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as errors:
        process = psutil.Popen([sys.executable, "-m", "throughband", "run"], env=environment, stderr=errors)
        try:
            wait_for(lambda: "\n" in log.read_text(), 60)
            first = json.loads(log.read_text().partition("\n")[0])
            assert first["event"] == "started", first
            yield process, datetime.fromisoformat(first["timestamp"]).timestamp()
        finally:
            process.kill()
            process.wait()


def wait_for(condition, seconds, pause=0.1):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"nothing came of it in {seconds} s")
        time.sleep(pause)
    return found


def store(url, corridors, *, timed=True):
    database, origin = Database(url, create=True), revisions.Origin(datetime.now(UTC), "", "")
    for each in corridors:
        timings = timings_after(each, each, {}, THIN_BAND) if timed else {}
        database.write(revisions.save_corridor, each, timings, origin, replaces=None)
    database.close()


def floor(requests, since):
    """The command counts when it arrives, so its own reply is not waited for."""
    return LATENCY * (min(sum(at >= since for at in own) for own in requests) - 1)


def measure(corridors, dead=(), rest=False):
    """A cold deployment of `early`, then a boundary to `late`, which is staged ahead."""
    allowance = 0.3 * corridors + 10
    live = [index for index in range(corridors * SIGNALS) if index not in dead]
    with city(corridors, dead) as town, TemporaryDirectory() as folder:
        at = (datetime.now(UTC) + timedelta(seconds=2 * allowance + 60)).replace(second=0, microsecond=0)
        changes = ((at - timedelta(hours=1), "early"), (at, "late"))
        schedule = Schedule(tuple(Entry(tuple(range(7)), when.time(), plan) for when, plan in changes))
        store(url := f"sqlite:///{folder}/city.db", [replace(each, schedule=schedule) for each in town.corridors])

        def commanded(count):
            found = town.commands()
            return all(len(found[index]) >= count for index in live) and found

        def last(found, nth, since):
            each = [found[number * SIGNALS : (number + 1) * SIGNALS] for number in range(corridors)]
            return [max(own[nth][-1] for own in street if own) - since for street in each]

        with daemon(url, stage_ahead=allowance) as (process, started):
            time.sleep(max(at.timestamp() + 5 - time.time(), 0))
            found = wait_for(lambda: commanded(2), 600, 5)
            load = None
            if rest:
                time.sleep(20)
                process.cpu_percent()
                time.sleep(REST)
                load = process.cpu_percent()
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak = int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    floors = floor((found[i][0] for i in live), started), floor((found[i][1] for i in live), at.timestamp())
    return Result(last(found, 0, started), last(found, 1, at.timestamp()), floors, peak, load)


def serial():
    """Seconds and requests a controller, for a script that makes a deployment's calls one after another."""

    async def script(street, timing):
        for endpoint, setting in zip(endpoints(street), timing.settings.values(), strict=True):
            adapter = open_adapter(endpoint, Context())
            running = (await adapter.status()).running
            await adapter.survey()
            for number in (running, *endpoint.patterns):
                await adapter.read_pattern(number)
            await adapter.copy_pattern(15)
            await adapter.stage(15, pattern_of(setting))
            assert await adapter.read_pattern(15) == pattern_of(setting)
            await adapter.status()
            await adapter.activate(15)

    with city(1) as town:
        timing, start = compute_plan(town.corridors[0], "early"), time.perf_counter()
        asyncio.run(script(town.corridors[0], timing))
        return (time.perf_counter() - start) / SIGNALS, fmean(len(own[0]) for own in town.commands())


def show(name, result):
    print(
        f"{name}: cold {max(result.cold):.1f} s (floor {result.floors[0]:.2f} s); "
        f"boundary {max(result.boundary):.2f} s (floor {result.floors[1]:.2f} s); peak {result.megabytes:.0f} MB"
        + (f"; at rest {result.rest:.1f}% of a core" if result.rest is not None else ""),
        flush=True,
    )


def main(parts):
    show("1,000 controllers", base := measure(100, rest="healthy" in parts))
    seconds, requests = serial()
    ratio = 1000 * seconds / max(base.cold)
    print(f"  serial, from {SIGNALS}: {1000 * seconds:.0f} s ({requests:.0f} requests a controller), {ratio:.0f} times")
    if "dead" in parts:
        # Two in every second corridor, which leaves half of the corridors healthy.
        show("10% dead", hurt := measure(100, {n * SIGNALS + k for n in range(0, 100, 2) for k in (2, 7)}))
        for name in ("cold", "boundary"):
            now, before = (max(getattr(result, name)[1::2]) for result in (hurt, base))
            print(f"  healthy corridors, {name}: {now:.2f} s against {before:.2f} s, {now / before - 1:+.0%}")
    if "large" in parts:
        show("10,000 controllers", large := measure(1000))
        cold, boundary = (max(getattr(large, name)) / max(getattr(base, name)) for name in ("cold", "boundary"))
        print(
            f"  growth: cold {cold:.1f}, boundary {boundary:.1f}, memory {large.megabytes / base.megabytes:.1f} times"
        )


if __name__ == "__main__":
    main(sys.argv[1:] or ["healthy", "dead", "large"])
