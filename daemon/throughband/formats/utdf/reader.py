"""Read one street of a Synchro UTDF 8 file as a corridor."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from throughband.corridor.model import DIRECTIONS, OUTBOUND, Corridor, Link, Plan, Programme, Signal
from throughband.corridor.rings import default_coordinated, filed_cycle
from throughband.corridor.rules import MAX_SIGNALS
from throughband.corridor.units import Units
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.utdf.links import LinkReader
from throughband.formats.utdf.movements import Junction, read_movements
from throughband.formats.utdf.network import Network, street_key
from throughband.formats.utdf.sections import Utdf, read_sections
from throughband.formats.utdf.streets import UNNAMED, check_drivable, commonest_name, path_name, trace
from throughband.formats.utdf.timeplans import Timeplan, read_timeplan
from throughband.formats.waivers import short_crossings


def read_utdf(text: str, options: Options) -> Corridor:
    network = Network(read_sections(text))
    units = options.settle_units(_declared_units(network.utdf), "Add a [Network] section with Metric")
    path, notes = trace(network, options)
    stops = [index for index, node in enumerate(path) if network.is_signal(node)]
    if len(stops) > MAX_SIGNALS:
        raise InputError(f"the street has {len(stops)} signals, and the limit is {MAX_SIGNALS}. Choose a part of it.")
    street = path_name(network, path)
    reader = LinkReader(network, units, options.speed, notes)
    blocks = [path[start : end + 1] for start, end in pairwise(stops)]
    links = [reader.link(block) for block in blocks]
    notes += _name_changes(network, blocks, street)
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
    _check_open(network, blocks, signals)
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
        along = [other for other in (before, after) if other]
        found.append(Junction(node, _signal_name(network, node, along, street), before, after))
    counts = Counter(junction.name for junction in found)
    return [replace(j, name=f"{j.name} (node {j.node})") if counts[j.name] > 1 else j for j in found]


def _signal_name(network: Network, node: str, along: list[str], street: str) -> str:
    """Such as `Main St & 5th Ave`, with the name that the corridor has at this signal."""
    own = _spellings(network, node, along)
    main = street if street_key(street) in own or not own else min(own.values())
    beyond = network.onward(node).get(along[0]) if len(along) == 1 else None
    sides = [other for other in network.legs.get(node, ()) if other not in (*along, beyond)]
    cross = " / ".join(
        sorted(name for key, name in _spellings(network, node, sides).items() if key != street_key(main))
    )
    if main == UNNAMED:
        return cross or f"Node {node}"
    return f"{main} & {cross}" if cross else f"{main} at node {node}"


def _spellings(network: Network, node: str, neighbours: list[str]) -> dict[str, str]:
    """The fullest spelling of each street's name on these legs."""
    names = sorted((network.name(node, other) for other in neighbours), key=lambda name: (len(name), name))
    return {key: name for name in names if (key := street_key(name))}


def _name_changes(network: Network, blocks: Sequence[list[str]], street: str) -> list[str]:
    by_key: dict[str, list[tuple[str, str, str]]] = {}
    for block in blocks:
        name = commonest_name(network, list(pairwise(block)))
        by_key.setdefault(street_key(name), []).append((name, block[0], block[-1]))
    return [
        f"from node {found[0][1]} to node {found[-1][2]} the corridor runs on {found[0][0]}."
        for key, found in by_key.items()
        if key not in ("", street_key(street))
    ]


def _check_open(network: Network, blocks: Sequence[list[str]], signals: Sequence[Signal]) -> None:
    """The planner sees a one-way street in the movements at signals, and would miss one that lies between two."""
    for direction in DIRECTIONS:
        if all(signal.through(direction) for signal in signals):
            for block in blocks:
                check_drivable(network, block if direction == OUTBOUND else block[::-1])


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
            waived=short_crossings(timeplan.controller, timeplan.splits),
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
