"""The front door for a network's files."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import PurePath

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network
from throughband.corridor.network_rules import check_network
from throughband.corridor.notes import Notes
from throughband.corridor.schedule import Schedule
from throughband.corridor.warnings import side_warnings
from throughband.errors import InputError
from throughband.formats.load import file_kind, is_network_file, parse_with, read_file, with_maps, with_schedule
from throughband.formats.networks.city import read_city
from throughband.formats.networks.join import join
from throughband.formats.networks.matching import check_legs, continuations, matched
from throughband.formats.options import Options
from throughband.formats.source import decode, naming
from throughband.formats.toml.network import read_network

Path = str | PathLike[str]


def load_network(
    *paths: Path,
    name: str | None = None,
    streets: Sequence[str] = (),
    plan_names: Sequence[str] = (),
    schedule: Path | None = None,
    units: str | None = None,
    speed: float | None = None,
    cycle: int | tuple[int, int] | None = None,
    timezone: str | None = None,
    drive_on: str | None = None,
    counted: bool = False,
) -> Network:
    """Read a network file, the streets of UTDF files that hold one plan each, or several corridor files or tables.

    `streets` chooses among a UTDF file's. `schedule` is a file with the schedule, in place of any in the others.
    """
    files = [(str(path), read_file(path)) for path in paths]
    options = Options(units=units, speed=speed, cycle=cycle, timezone=timezone, drive_on=drive_on, counted=counted)
    network = parse_network(files, name, streets, plan_names, options, on_disk=True, scheduled=schedule is not None)
    return with_schedule(network, schedule) if schedule else network


def parse_network(
    files: Sequence[tuple[str, bytes]],
    name: str | None,
    streets: Sequence[str],
    plan_names: Sequence[str],
    options: Options,
    *,
    on_disk: bool = False,
    scheduled: bool = False,
) -> Network:
    """Each file has its name. Unless they are `on_disk`, it is only for messages. `scheduled` drops their schedules."""
    kinds = {file_kind(data, label) for label, data in files}
    if streets and kinds != {"utdf"}:
        raise InputError("--street chooses among the streets of a UTDF file. Leave it out.")
    if any(is_network_file(data, label) for label, data in files):
        if len(files) > 1 or plan_names:
            raise InputError("a network file holds all its corridors and plans. Give it alone, with no plan name.")
        with naming(files[0][0]):
            network = check_network(read_network(decode(files[0][1]).text, options, name))
            network = with_maps(network, files[0][0]) if on_disk else network
    elif name is None:
        raise InputError("name the network, with --network NAME.")
    elif kinds == {"utdf"}:
        options.refuse("a network from a UTDF file", "speed")
        if plan_names and len(plan_names) != len(files):
            raise InputError(
                f"there are {len(files)} files and {len(plan_names)} plan names. Give --plan once for each."
            )
        names = plan_names or [PurePath(label).stem if files[1:] else "filed" for label, _ in files]
        if len(set(names)) < len(names):
            raise InputError("each UTDF file is one plan, and two have the same name. Rename one, or use --plan.")
        each = [
            (label, data, replace(options, plan_name=plan)) for (label, data), plan in zip(files, names, strict=True)
        ]
        network = read_city(name, each, streets, Notes())
        network = replace(network, notes=(*network.notes, *([] if options.drive_on else side_warnings(network))))
    elif "utdf" in kinds:
        raise InputError("give UTDF files or corridor files, and not both.")
    else:
        parts = []
        for label, data in files:
            corridor = _corridor(label, data, options, plan_names)
            corridor = with_maps(corridor, label) if on_disk else corridor
            parts.append((label, replace(corridor, schedule=Schedule()) if scheduled else corridor))
        network = _from_corridors(name, parts)
    return network


def _corridor(label: str, data: bytes, options: Options, plans: Sequence[str]) -> Corridor:
    if plans[1:]:
        raise InputError("each table is one corridor of the same plan. Give --plan once.")
    corridor = parse_with(data, label, replace(options, plan_name=plans[0] if plans else None))
    if options.cycle:
        cycle = options.cycle if isinstance(options.cycle, tuple) else (options.cycle, options.cycle)
        corridor = replace(corridor, plans=tuple(replace(plan, cycle=cycle) for plan in corridor.plans))
    return corridor


def _from_corridors(name: str, parts: Sequence[tuple[str, Corridor]]) -> Network:
    notes = Notes()
    notes.extend(f"{label}: {note}" for label, corridor in parts for note in corridor.notes)
    network = join(name, matched(parts), notes)
    check_legs(network, parts)
    network = replace(network, notes=(*network.notes, *continuations(network)))
    if parts[1:] and all(len(names) == 1 for names in network.corridors_at.values()):
        apart = "these corridors share no controller. One is shared where two files give it the same address."
        network = replace(network, notes=(*network.notes, apart))
    return network
