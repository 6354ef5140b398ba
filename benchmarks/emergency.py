"""How soon an operator's push is on the street while every core is planning: python -m benchmarks.emergency

The peer is the same push to the same daemon with nothing to plan.
"""

import os
import subprocess
import sys
import time
from dataclasses import replace
from datetime import time as clock_time
from tempfile import TemporaryDirectory

import httpx
import psutil

from benchmarks.city import city
from benchmarks.delay_corridors import busy_arterial
from benchmarks.service import daemon, floor, store, wait_for
from tests.postgres import free_port
from throughband.corridor.schedule import Entry, Schedule

PUSHES = ("late", "local", "free")


def always(corridor, plan):
    return replace(corridor, schedule=Schedule((Entry(tuple(range(7)), clock_time(0), plan),)))


def slow_to_plan(number):
    corridor = busy_arterial(number, 20, (90, 150))
    plan = replace(corridor.plans[0], method="delay", sequences="any")
    return always(replace(corridor, name=f"slow {number}", plans=(plan,)), plan.name)


def command_line(url, *arguments):
    environment = os.environ | {"THROUGHBAND_DATABASE_URL": url}
    command = [sys.executable, "-m", "throughband", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout.strip()


def time_pushes(town, push):
    """For each push, the seconds until its last controller has the command, and the floor."""
    found = []
    for plan in PUSHES:
        before, start = len(town.commands()[0]), time.time()
        push(plan)
        requests = [own[before] for own in town.commands()]
        found.append(f"{plan} {max(own[-1] for own in requests) - start:.2f} s (floor {floor(requests, start):.2f} s)")
        time.sleep(6)  # The transition frees the spare pattern.
    return ", ".join(found)


def main():
    with city(1) as town, TemporaryDirectory() as folder:
        store(url := f"sqlite:///{folder}/city.db", [always(town.corridors[0], "early")])
        command_line(url, "user", "add", "script", "--role", "operator", "--no-password")
        headers = {"Authorization": f"Bearer {command_line(url, 'token', 'create', 'script')}"}
        port = free_port()

        def by_api(plan):
            address = f"http://127.0.0.1:{port}/api/v1/corridors/street%200/push"
            client.post(address, json={"plan": plan}).raise_for_status()

        def by_command(plan):
            command_line(url, "push", "street 0", plan, "--no-wait")

        with daemon(url, web__port=port), httpx.Client(headers=headers, timeout=300) as client:
            wait_for(lambda: all(town.commands()), 60)
            time.sleep(6)
            for load in ("idle", "planning"):
                if load == "planning":
                    store(url, [slow_to_plan(number) for number in range(64)], timed=False)
                    time.sleep(10)
                for name, push in (("API", by_api), ("command line", by_command)):
                    psutil.cpu_percent()
                    times = time_pushes(town, push)
                    print(f"{load} ({psutil.cpu_percent():.0f}% of all cores), {name}: {times}", flush=True)


if __name__ == "__main__":
    main()
