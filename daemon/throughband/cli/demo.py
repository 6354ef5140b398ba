"""The whole system in one process, on an invented town."""

import asyncio
from contextlib import AsyncExitStack
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import Final

from pydantic import SecretStr

from throughband.cli.context import note, say, table
from throughband.cli.demo_logs import Past, live_through, with_detectors
from throughband.cli.demo_town import BUSIER, FAULTY, RETIMED, town
from throughband.cli.service import on_stop
from throughband.control.field.centre import Centre
from throughband.control.field.controllers import endpoint_of
from throughband.control.operations import accounts, importing, statuses
from throughband.control.runtime.settings import Settings
from throughband.control.runtime.web_settings import WebSettings
from throughband.control.service.daemon import Daemon
from throughband.corridor.model import Corridor
from throughband.corridor.network import Area
from throughband.corridor.network_rules import check_area
from throughband.errors import ThroughbandError
from throughband.planning.timing import Timing
from throughband.web import serving
from throughband_adapters.simulated import controller_at
from throughband_adapters.simulated.serve import Simulator

ACTOR: Final = "demo"
PATIENCE: Final = 90


async def run_demo(folder: Path, web: WebSettings, duration: timedelta | None) -> None:
    # Built without the environment, so that no real database, webhook or credential can be reached from here.
    url = f"sqlite:///{folder / 'demo.db'}"
    settings = Settings.model_construct(database_url=SecretStr(url), web=web, poll_interval=3)
    note("Importing an invented town with crossing streets, simulating its logs, and deploying its schedules.")
    areas = {each.name: each for each in town()}
    retimed, busier = areas.pop(RETIMED), areas.pop(BUSIER)
    assert isinstance(retimed, Corridor) and isinstance(busier, Corridor)
    past = await live_through(settings, with_detectors(retimed), with_detectors(busier), folder, ACTOR)
    async with AsyncExitStack() as stack:
        centre = await stack.enter_async_context(Centre(settings, create=True, daemon=True))
        for corridor in areas.values():
            await _install(centre, corridor, stack)
        daemon = await stack.enter_async_context(Daemon(centre))
        on_stop(daemon.stop)
        console = await stack.enter_async_context(serving(centre, daemon))
        running = asyncio.create_task(daemon.run())
        try:
            if found := await _settled(centre, running):
                _introduce(found, past, console, await accounts.sign_in_link(centre, ACTOR, "administrator"), url)
                await asyncio.wait([running], timeout=duration.total_seconds() if duration else None)
        finally:
            daemon.stop()
            await running


async def _install(centre: Centre, corridor: Area, stack: AsyncExitStack) -> None:
    endpoints = [endpoint_of(corridor, controller, centre.settings) for controller in corridor.controllers]
    served = (await stack.enter_async_context(Simulator(endpoints))).endpoints
    controllers = []
    for controller, endpoint in zip(corridor.controllers, served, strict=True):
        controllers.append(replace(controller, connection=replace(controller.connection, url=endpoint.url)))
        if (corridor.name, controller.id) == FAULTY:
            with controller_at(endpoint, centre.context) as model:
                model.faults.flash = True
    corridor = check_area(replace(corridor, controllers=tuple(controllers)))
    drafted = await importing.draft(centre, corridor, whole=True)
    await importing.save(centre, drafted, actor=ACTOR, source="the demo")


async def _settled(centre: Centre, running: asyncio.Task[None]) -> list[statuses.CorridorStatus] | None:
    """Wait until every sound controller is in step. None where the daemon is stopped first."""
    for _ in range(PATIENCE * 4):
        if (await asyncio.wait([running], timeout=0.25))[0]:
            return None
        found = await statuses.statuses(centre)
        if not (late := [each for each in found if not _in_step(each)]):
            return found
    causes = "; ".join(alarm.message for each in late for alarm in each.alarms) or "no alarm says why"
    raise ThroughbandError(f"{late[0].state.name} did not come into step in {PATIENCE} s: {causes}.")


def _in_step(status: statuses.CorridorStatus) -> bool:
    if status.active is None or status.seen is None:
        return False
    return all(each.on_plan or (status.state.name, each.controller) == FAULTY for each in status.seen.controllers)


def _introduce(found: list[statuses.CorridorStatus], past: Past, console: str, link: str, database_url: str) -> None:
    rows = []
    for each in found:
        assert each.corridor and each.active and each.active.timing
        if not isinstance(timing := each.active.timing, Timing):
            continue
        adapters = dict.fromkeys(c.connection.url.partition(":")[0] for c in each.corridor.controllers)
        bands = f"{timing.band.outbound:.0f} / {timing.band.inbound:.0f} s"
        rows.append(
            [
                each.state.label,
                each.state.name if each.state.member else "",
                ", ".join(adapters),
                timing.plan,
                f"{timing.cycle:g} s",
                bands,
                each.active.outcome.value,
            ]
        )
    say()
    table(["Corridor", "Network", "Adapters", "Plan", ">Cycle", ">Bands", "Outcome"], rows)
    say()
    for alarm in (alarm for each in found for alarm in each.alarms):
        say(f"Alarm on {alarm.corridor}: {alarm.message}")
    say()
    judged = past.judged
    say(f"From simulated logs, the retiming of {judged.corridor} is judged {judged.impact.verdict}.")
    say(f"  {judged.impact.summary}")
    say(f"  See the page of deployment {judged.deployment}, in its History.")
    for waiting in past.proposed:
        say(f"From simulated logs, a proposal waits for {waiting.proposal.corridor}. {waiting.summary}")
        say("  See the page Retiming.")
    say()
    say("Open the console with this link, which works once:")
    say(f"  {console}{link}")
    say()
    say("For commands in another terminal, such as `status`, or `user link demo` for a new link:")
    say(f"  export THROUGHBAND_DATABASE_URL={database_url}")
    say()
    say("Ctrl-C ends the demo and deletes its database.")
