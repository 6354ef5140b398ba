"""What SNMP v3 costs the daemon, beside v1: python -m benchmarks.snmp_versions

The controllers are simulated in a process of their own, so that only our side's processor time is counted.
"""

import asyncio
import multiprocessing
import time
from dataclasses import replace

from benchmarks.city import corridor, endpoints
from throughband import compute_plan
from throughband.control.field.controllers import pattern_of, together
from throughband_adapters.contract import Context, Credentials
from throughband_adapters.registry import open_adapter
from throughband_adapters.simulated.serve import Simulator

POLLS = 50
USER = Credentials(user="centre", auth_key="benchmark-auth", priv_key="benchmark-priv")
VERSIONS = {
    "v1": ("1", None),
    "v3, SHA-1 and AES-128": ("3", replace(USER, auth_protocol="sha1")),
    "v3, SHA-256 and AES-128": ("3", USER),
    "v3, SHA-512 and AES-256": ("3", replace(USER, auth_protocol="sha512", priv_protocol="aes256")),
}


def serve(wanted, pipe):
    async def run():
        async with Simulator(wanted) as simulator:
            pipe.send(simulator.endpoints)
            await asyncio.to_thread(pipe.recv)

    asyncio.run(run())


async def measure(served, pattern):
    """Milliseconds of processor time for one controller's poll, and for its deployment."""
    adapters = [open_adapter(endpoint, Context()) for endpoint in served]

    async def poll(adapter):
        for _ in range(POLLS):
            await adapter.status()

    async def deploy(adapter, number=16):
        await adapter.status()
        await adapter.survey()
        await adapter.stage(number, pattern)
        assert await adapter.read_pattern(number) == pattern
        await adapter.activate(number)

    await together(lambda adapter: deploy(adapter, 15), adapters)  # Keys are derived, and the agents discovered.
    costs = []
    for work, count in ((poll, POLLS), (deploy, 1)):
        start = time.process_time()
        await together(work, adapters)
        costs.append(1000 * (time.process_time() - start) / count / len(adapters))
    await together(lambda adapter: adapter.close(), adapters)
    return costs


def main():
    street, base = corridor(0), None
    pattern = pattern_of(compute_plan(street, "early").settings["S1"])
    for name, (version, credentials) in VERSIONS.items():
        options = {"snmp_version": version, "timeout": 20}
        wanted = [replace(each, options=options, credentials=credentials) for each in endpoints(street)]
        ours, theirs = multiprocessing.Pipe()
        process = multiprocessing.get_context("spawn").Process(target=serve, args=(wanted, theirs))
        process.start()
        try:
            poll, deployment = asyncio.run(measure(ours.recv(), pattern))
        finally:
            process.kill()
        base = base or (poll, deployment)
        print(
            f"{name}: poll {poll:.2f} ms ({poll / base[0]:.0f} times), "
            f"deployment {deployment:.0f} ms ({deployment / base[1]:.0f} times)"
        )


if __name__ == "__main__":
    main()
