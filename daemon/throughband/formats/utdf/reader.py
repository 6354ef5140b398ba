"""Read one street of a Synchro UTDF 8 file as a corridor."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from throughband.corridor.model import Corridor, Link, Plan, Programme, Signal
from throughband.corridor.rings import default_coordinated, filed_cycle
from throughband.corridor.rules import EPSILON, MAX_SIGNALS
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.utdf.links import LinkReader
from throughband.formats.utdf.movements import Junction, read_movements
from throughband.formats.utdf.network import Network, street_key
from throughband.formats.utdf.sections import Utdf, read_sections
from throughband.formats.utdf.streets import path_name, trace
from throughband.formats.utdf.timeplans import Timeplan, read_timeplan


def read_utdf(text: str, options: Options) -> Corridor:
    network = Network(read_sections(text))
    units = options.settle_units(_declared_units(network.utdf), "Add a [Network] section with Metric")
    path, notes = trace(network, options)
    stops = [index for index, node in enumerate(path) if network.is_signal(node)]
    if len(stops) > MAX_SIGNALS:
        raise InputError(f"the street has {len(stops)} signals, and the limit is {MAX_SIGNALS}. Choose a part of it.")
    street = path_name(network, path)
    reader = LinkReader(network, units, options.speed, notes)
    links = [reader.link(path[start : end + 1]) for start, end in pairwise(stops)]
    if options.speed is not None and not reader.used_given_speed:
        raise InputError("every link has its own speed. Change them in the file, and leave --speed out.")
    owners = {path[index]: network.owner(path[index]) for index in stops}
    timeplans = {owner: read_timeplan(network.utdf, owner, notes) for owner in dict.fromkeys(owners.values())}
    signals, volumes = [], {}
    for junction, link in zip(_junctions(network, path, stops, street), [None, *links], strict=True):
        owner = owners[junction.node]
        movements, counted = read_movements(network, junction, timeplans[owner].splits, units, notes)
        signals.append(Signal(junction.node, junction.name, owner, link, movements))
        if counted:
            volumes[junction.node] = counted
    controllers = tuple(
        replace(timeplan.controller, runs_other_nodes=not owners.keys() >= set(network.nodes_run_by[owner]))
        for owner, timeplan in timeplans.items()
    )
    programmes = _programmes(timeplans, signals, notes)
    cycle = round(filed_cycle(programmes.values()) or 0)
    name = "filed" if options.plan_name is None else options.plan_name.strip()
    plan = Plan(name, (cycle, cycle), programmes, volumes=volumes)
    notes += [
        f"the controller of node {c.id} also runs a node off this corridor, whose timing changes with it "
        f"(node {', '.join(node for node in network.nodes_run_by[c.id] if node not in owners)})."
        for c in controllers
        if c.runs_other_nodes
    ]
    speed = _design_speed(links)
    return Corridor(street, units, speed, tuple(signals), controllers, (plan,), notes=tuple(dict.fromkeys(notes)))


def _declared_units(utdf: Utdf) -> Units | None:
    metric = utdf.network.number("", "Metric")
    if metric not in (None, 0, 1):
        raise utdf.network.error("", "Metric", "", f"it is {metric:g}. Use 0 for feet and mph, or 1 for m and km/h.")
    return None if metric is None else Units.METRIC if metric else Units.US


def _junctions(network: Network, path: Sequence[str], stops: Sequence[int], street: str) -> list[Junction]:
    padded, found = [None, *path, None], []
    for index in stops:
        node, before, after = path[index], padded[index], padded[index + 2]
        along = {before, after, *(() if before and after else (network.onward(node).get(before or after or ""),))}
        names = [network.name(node, other) for other in network.legs.get(node, ()) if other not in along]
        crossing = {street_key(name): name for name in sorted(names, key=lambda name: (len(name), name))}
        cross = " / ".join(sorted(name for key, name in crossing.items() if key not in ("", street_key(street))))
        found.append(Junction(node, f"{street} & {cross}" if cross else f"{street} at node {node}", before, after))
    counts = Counter(junction.name for junction in found)
    return [replace(j, name=f"{j.name} (node {j.node})") if counts[j.name] > 1 else j for j in found]


def _programmes(timeplans: Mapping[str, Timeplan], signals: Sequence[Signal], notes: list[str]) -> dict[str, Programme]:
    cycles = Counter(timeplan.cycle for timeplan in timeplans.values() if not timeplan.uncoordinated)
    # Signals at half of a cycle vote for it, because they are in step with it.
    common = max(cycles, key=lambda cycle: (cycles[cycle] + cycles[cycle / 2], cycle), default=0)
    programmes, across = {}, []
    for owner, timeplan in timeplans.items():
        own = [signal for signal in signals if signal.controller == owner]
        coordinated = default_coordinated(timeplan.controller, own, timeplan.splits)
        if timeplan.reference and not timeplan.uncoordinated and set(coordinated).isdisjoint(timeplan.reference):
            across.append(owner)
        programmes[owner] = Programme(
            cycle=timeplan.cycle,
            splits=timeplan.splits,
            sequence=timeplan.sequence,
            coordinated=coordinated,
            offset=round(round(min(timeplan.starts[n] for n in coordinated), 3) % timeplan.cycle, 3),
            waived=tuple(
                phase.number
                for phase in timeplan.controller.phases
                if phase.walk + phase.ped_clear > phase.min_green
                and timeplan.splits[phase.number] < phase.crossing_minimum - EPSILON
            ),
            half_cycle=timeplan.cycle * 2 == common and not timeplan.uncoordinated,
            uncoordinated=timeplan.uncoordinated,
        )
    if across:
        notes.append(
            f"the file's reference phases are not this street's at node {', '.join(across)}. Offsets here count from "
            "this street's green, and moving them may break the coordination of a crossing street."
        )
    return programmes


def _design_speed(links: Sequence[Link]) -> float:
    """The speed of most of the street."""
    return max(links, key=lambda link: sum(other.distance for other in links if other.speed == link.speed)).speed
