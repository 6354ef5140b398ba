"""Commands that stand in for the street."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

from throughband.cli import options as o
from throughband.cli.context import note, settings_of, table
from throughband.cli.service import on_stop
from throughband.errors import InputError, NotFoundError


def demo(
    ctx: typer.Context,
    duration: Annotated[
        str, typer.Option("--for", metavar="10m", help="End by itself after this long.", show_default=False)
    ] = "forever",
) -> None:
    """Run the whole system on simulated controllers, with a database of its own and nothing to set up."""
    import asyncio
    import logging
    from tempfile import TemporaryDirectory

    from throughband.cli.demo import run_demo
    from throughband.control.runtime.logs import set_up_logs

    web, lasts = settings_of(ctx).web, o.read_duration(duration)
    web = web if "port" in web.model_fields_set else web.model_copy(update={"port": 0})
    set_up_logs("text", logging.ERROR)
    with TemporaryDirectory(prefix="throughband-demo-") as folder:
        asyncio.run(run_demo(Path(folder), web, lasts))


def simulate(
    ctx: typer.Context,
    file: Annotated[Path, typer.Argument(help="A corridor file, or any that `plan` takes.", show_default=False)],
    street: o.Streets = None,
    network: o.Network = None,
    addresses: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="A table of addresses, as for `import`.")
    ] = None,
    timezone: Annotated[str | None, typer.Option(metavar="ZONE", help="For a file that does not say.")] = None,
    faults: Annotated[
        list[str] | None,
        typer.Option("--fault", metavar="SIGNAL:FAULT", help="Such as '5th Ave:silent'. It may be repeated."),
    ] = None,
    profiles: Annotated[
        list[str] | None,
        typer.Option(
            "--profile", metavar="SIGNAL:PROFILE", help="Such as '5th Ave:no_detector=4'. It may be repeated."
        ),
    ] = None,
    in_service: Annotated[
        bool, typer.Option("--in-service", help="Give the controllers the file's plans and week as their own.")
    ] = False,
    time_scale: Annotated[
        float, typer.Option(min=0.01, help="How many times faster than real ones the transitions are.")
    ] = 120,
    latency: Annotated[float, typer.Option(min=0, max=60, metavar="SECONDS", help="Delay every reply.")] = 0,
) -> None:
    """Serve a simulated controller at each loopback ntcip:// and modbus:// address in a file, until Ctrl-C.

    The faults are silent, delay=SECONDS, lost_replies=COUNT, repeat_replies, refuse=staging|activation,
    ignore=staging|activation, reject_plan, stuck_in_transition, preempted, reboot, clock_drift=SECONDS, flash, manual,
    foreign_transaction, max_packet=BYTES, busy=COUNT, central_flash and alarm=NAME.

    The profiles are actuated=PERCENT, no_detector=PHASE, ped_recall=PHASE, max_green=SECONDS, wall_clock,
    old_daylight_saving, full_rings, wrong_reference=REFERENCE, sparse, sloppy and one_connection.
    """
    import asyncio
    import math

    from throughband.cli.in_service import put_in_service
    from throughband.cli.sources import load_area
    from throughband.control.field.controllers import endpoint_of
    from throughband.formats.load import read_file, with_maps
    from throughband.formats.table.addresses import with_addresses
    from throughband_adapters.simulated.serve import Simulator, apply_fault, apply_profile, is_served

    if math.isnan(time_scale + latency):
        raise InputError("--time-scale and --latency take numbers.")
    corridor, settings = load_area([file], network, street, None, None, timezone=timezone), settings_of(ctx)
    if addresses:
        corridor = with_maps(with_addresses(corridor, read_file(addresses), addresses.name), addresses)
    endpoints = {c.id: endpoint_of(corridor, c, settings) for c in corridor.controllers}
    with _as_bad_input(file):
        served = {key: endpoint for key, endpoint in endpoints.items() if is_served(endpoint)}
    if not served:
        raise InputError(
            f"{file}: no signal has a loopback ntcip:// or modbus:// address, so there is nothing to serve. "
            'Give one a controller such as { url = "ntcip://127.0.0.1:16101", patterns = [15, 16] }.'
        )
    for controller in corridor.controllers:
        if controller.id not in served and controller.connection.address:
            note(f"warning: {corridor.label(controller.id)} is not served: its address is not a loopback one.")
        elif controller.connection.credentials and controller.id in served and not served[controller.id].credentials:
            raise InputError(f"{file}: the settings have no credentials '{controller.connection.credentials}'.")
    given = [("fault", text) for text in faults or ()] + [("profile", text) for text in profiles or ()]
    asked = [(option, text.rpartition(":")[0].strip(), text.rpartition(":")[2].strip()) for option, text in given]
    signals = {}
    for option, signal, text in asked:
        with suppress(NotFoundError):
            signals[signal] = corridor.signal(signal).controller
        if signals.get(signal) not in served:
            typed, known = f"{signal}:{text}".lstrip(":"), ", ".join(map(corridor.label, served))
            raise InputError(f"--{option} {typed}: give SIGNAL:{option.upper()}, with one of these signals: {known}.")

    async def serve() -> None:
        stop = asyncio.Event()
        on_stop(stop.set)
        async with Simulator(served.values(), time_scale=time_scale, latency=latency) as simulator:
            models = {key: simulator.controllers[endpoint.key] for key, endpoint in served.items()}
            if in_service:
                put_in_service(corridor, models)
            for option, signal, text in asked:
                apply = apply_fault if option == "fault" else apply_profile
                try:
                    apply(models[signals[signal]], text)
                except ValueError as error:
                    raise InputError(f"--{option} {signal}:{text}: {error}") from None
            rows = (
                [endpoint.name, endpoint.url, ", ".join(text for _, signal, text in asked if signals[signal] == key)]
                for key, endpoint in zip(served, simulator.endpoints, strict=True)
            )
            table(["Signal", "Address", "Profiles and faults"], rows)
            note(f"Serving {len(served)} controllers. Ctrl-C ends it.")
            await stop.wait()

    with _as_bad_input(file):
        asyncio.run(serve())


@contextmanager
def _as_bad_input(file: Path) -> Iterator[None]:
    from throughband_adapters.errors import ConfigurationError

    try:
        yield
    except ConfigurationError as error:
        raise InputError(f"{file}: {error}.") from None
