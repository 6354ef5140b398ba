"""Read one street of a Synchro UTDF 8 file as a corridor."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from throughband.corridor.limits import MAX_COORDINATE, MAX_SIGNALS
from throughband.corridor.model import DIRECTIONS, INBOUND, OUTBOUND, Corridor, Direction, Link, Signal
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.rings import default_coordinated, filed_cycle
from throughband.corridor.units import DIGITS, Units
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.utdf.graph import Graph, street_key
from throughband.formats.utdf.links import NO_SIGNAL, LinkReader
from throughband.formats.utdf.movements import Junction, read_movements
from throughband.formats.utdf.sections import Utdf, read_sections
from throughband.formats.utdf.streets import (
    UNNAMED,
    check_drivable,
    commonest_name,
    other_carriageway,
    path_name,
    trace,
)
from throughband.formats.utdf.timeplans import Timeplan, read_timeplan
from throughband.formats.waivers import short_crossings
from throughband.planning.splits import Scaler

Bypasses = Mapping[str, tuple[Direction, Sequence[str]]]
"""By the node of a signal on one carriageway: the direction that does not pass it, and that direction's way."""


def read_utdf(text: str, options: Options) -> Corridor:
    return read_street(Graph(read_sections(text)), options)


def read_street(graph: Graph, options: Options, shared: Notes | None = None) -> Corridor:
    """For a network, `shared` takes the notes, less those that hold only for a street that is planned alone."""
    units = options.settle_units(_declared_units(graph.utdf), "Add a [Network] section with Metric")
    side, notes = options.settle_side(), Notes() if shared is None else shared
    alone = notes if shared is None else Notes()
    traced, remarks = trace(graph, options)
    notes.extend(remarks)
    graph.check_joined(traced)
    if options.start is None:
        _note_dropped_ends(graph, traced, notes)
    street = path_name(graph, traced)
    path, bypasses = _through_every_signal(graph, traced)
    stops = [index for index, node in enumerate(path) if graph.is_signal(node)]
    if len(stops) > MAX_SIGNALS:
        raise InputError(f"the street has {len(stops)} signals, and the limit is {MAX_SIGNALS}. Choose a part of it.")
    reader = LinkReader(graph, units, options.speed, notes)
    blocks = [path[start : end + 1] for start, end in pairwise(stops)]
    links = _links(reader, blocks, bypasses)
    _note_name_changes(graph, blocks, street, notes)
    if options.speed is not None and not reader.used_given_speed:
        raise InputError("every link has its own speed. Change them in the file, and leave --speed out.")
    owners = {path[index]: graph.owner(path[index], notes) for index in stops}
    timeplans = {owner: read_timeplan(graph.utdf, owner, notes) for owner in dict.fromkeys(owners.values())}
    signals, volumes = [], {}
    for junction, link in zip(_junctions(graph, path, stops, street, bypasses), [None, *links], strict=True):
        owner = owners[junction.node]
        if "lanes" not in graph.utdf.lanes.rows.get(junction.node, {"lanes": None}):
            raise graph.utdf.lanes.error(junction.node, "Lanes", "", "it is missing. Export the whole file again.")
        movements, counted = read_movements(graph, junction, timeplans[owner].splits, units, side, notes)
        x, y = _point(graph.utdf, junction.node, units)
        signals.append(Signal(junction.node, junction.name, owner, link, movements, x=x, y=y))
        if counted:
            volumes[junction.node] = counted
    _check_open(graph, [block for block in blocks if bypasses.keys().isdisjoint(block)], signals)
    controllers = []
    for owner, timeplan in timeplans.items():
        if elsewhere := [node for node in graph.nodes_run_by[owner] if node not in owners]:
            place = f"node {owner} (node {', '.join(elsewhere)})"
            alone.add("the controller of {} also runs a node off this corridor, whose timing changes with it.", place)
        controllers.append(replace(timeplan.controller, runs_other_nodes=bool(elsewhere)))
    programmes = _programmes(timeplans, signals, alone)
    name = "filed" if options.plan_name is None else options.plan_name.strip()
    plan = Plan(name, _cycles(timeplans, programmes, alone), programmes, volumes=volumes)
    _note_left_out(graph.utdf, {"", *path, *timeplans}, notes)
    speed = _design_speed(links)
    return Corridor(
        street, units, speed, tuple(signals), tuple(controllers), (plan,), notes=tuple(notes), drive_on=side
    )


def _through_every_signal(graph: Graph, path: Sequence[str]) -> tuple[list[str], Bypasses]:
    """Where the street divides and one carriageway has a signal, the path goes that way."""
    stops = [index for index, node in enumerate(path) if graph.is_signal(node)]
    whole, bypasses = [path[0]], dict[str, tuple[Direction, Sequence[str]]]()
    for start, end in pairwise(stops):
        block = path[start : end + 1]
        there, back = other_carriageway(graph, block), other_carriageway(graph, block[::-1])[::-1]
        signal = next((node for node in (there or back)[1:-1] if graph.is_signal(node)), None)
        if signal and not (there and back) and signal not in path:
            bypasses[signal] = (INBOUND, block[::-1]) if there else (OUTBOUND, block)
            block = there or back
        whole += block[1:]
    return whole, bypasses


def _links(reader: LinkReader, blocks: Sequence[list[str]], bypasses: Bypasses) -> list[Link]:
    """The way past a signal on the other carriageway is shared out between the links on either side of it."""
    links = [reader.link(block) for block in blocks]
    for index, block in enumerate(blocks):
        if block[-1] in bypasses:
            direction, way = bypasses[block[-1]]
            (distance, speed), both = reader.one_way(way), links[index].distance + links[index + 1].distance
            for place in (index, index + 1):
                part = round(distance * links[place].distance / both, DIGITS)
                if direction == OUTBOUND:
                    shared = replace(links[place], distance=part, speed=speed)
                else:
                    shared = replace(links[place], inbound_distance=part, inbound_speed=speed)
                links[place] = shared
    return links


def _note_left_out(utdf: Utdf, nodes: set[str], notes: Notes) -> None:
    for section in (utdf.links, utdf.lanes, utdf.timeplans, utdf.phases):
        for line in sorted(line for node in nodes for line in section.left_out.get(node, ())):
            notes.add("line[|s] {} [does|do] not fit the section's header, and [is|are] left out.", str(line))
        strays = (records for node, records in section.rows.items() if not node.isdigit() and node not in nodes)
        for line, _ in islice((row for records in strays for row in records.values()), 10):
            notes.add("line[|s] {} [is|are] for no node, and [is|are] left out.", str(line))


def _note_dropped_ends(graph: Graph, path: Sequence[str], notes: Notes) -> None:
    for node, before in ((path[0], path[1]), (path[-1], path[-2])):
        seen = set(path)
        while (ahead := graph.onward(node).get(before)) and ahead not in seen and not graph.is_signal(ahead):
            if ahead in graph.nodes_run_by and not graph.is_placeholder(ahead):
                notes.add(NO_SIGNAL, ahead)
            seen.add(ahead)
            node, before = ahead, node


def _point(utdf: Utdf, node: str, units: Units) -> tuple[float, float] | tuple[None, None]:
    """No timing depends on a coordinate, so one that cannot be read is only left out."""
    x, y = (utdf.nodes.guess(node, "", axis) for axis in "XY")
    if x is None or y is None or max(abs(x), abs(y)) > MAX_COORDINATE:
        return None, None
    return units.read_length(x), units.read_length(y)


def _declared_units(utdf: Utdf) -> Units | None:
    metric = utdf.network.number("", "Metric")
    if metric not in (None, 0, 1):
        raise utdf.network.error("", "Metric", "", f"it is {metric:g}. Use 0 for feet and mph, or 1 for m and km/h.")
    return None if metric is None else Units.METRIC if metric else Units.US


def _junctions(
    graph: Graph, path: Sequence[str], stops: Sequence[int], street: str, bypasses: Bypasses
) -> list[Junction]:
    padded, found = [None, *path, None], []
    for index in stops:
        node, before, after = path[index], padded[index], padded[index + 2]
        along = [other for other in (before, after) if other]
        bypassed = bypasses[node][0] if node in bypasses else None
        found.append(Junction(node, _signal_name(graph, node, along, street), before, after, bypassed))
    counts = Counter(junction.name for junction in found)
    return [replace(j, name=f"{j.name} (node {j.node})") if counts[j.name] > 1 else j for j in found]


def _signal_name(graph: Graph, node: str, along: list[str], street: str) -> str:
    """Such as `Main St & 5th Ave`, with the name that the corridor has at this signal."""
    own = _spellings(graph, node, along)
    main = street if street_key(street) in own or not own else min(own.values())
    beyond = graph.onward(node).get(along[0]) if len(along) == 1 else None
    sides = [other for other in graph.legs.get(node, ()) if other not in (*along, beyond)]
    cross = " / ".join(sorted(name for key, name in _spellings(graph, node, sides).items() if key != street_key(main)))
    if main == UNNAMED:
        return cross or f"Node {node}"
    return f"{main} & {cross}" if cross else f"{main} at node {node}"


def _spellings(graph: Graph, node: str, neighbours: list[str]) -> dict[str, str]:
    """The fullest spelling of each street's name on these legs."""
    names = sorted((graph.name(node, other) for other in neighbours), key=lambda name: (len(name), name))
    return {key: name for name in names if (key := street_key(name))}


def _note_name_changes(graph: Graph, blocks: Sequence[list[str]], street: str, notes: Notes) -> None:
    by_key: dict[str, list[tuple[str, str, str]]] = {}
    for block in blocks:
        name = commonest_name(graph, list(pairwise(block)))
        by_key.setdefault(street_key(name), []).append((name, block[0], block[-1]))
    for key, found in by_key.items():
        if key not in ("", street_key(street)):
            notes.add(
                "the name changes: {}.",
                f"from node {found[0][1]} to node {found[-1][2]} the corridor runs on {found[0][0]}",
            )


def _check_open(graph: Graph, blocks: Sequence[list[str]], signals: Sequence[Signal]) -> None:
    """The planner sees a one-way street in the movements at signals, and would miss one that lies between two."""
    for direction in DIRECTIONS:
        if all(signal.through(direction) for signal in signals):
            for block in blocks:
                check_drivable(graph, block if direction == OUTBOUND else block[::-1])


def _programmes(timeplans: Mapping[str, Timeplan], signals: Sequence[Signal], notes: Notes) -> dict[str, Programme]:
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
            min_splits=timeplan.min_splits,
            locked=timeplan.locked,
            pedestrians=timeplan.pedestrians,
        )
    if across:
        notes.add(
            f"the file's reference phases are not this street's at node {', '.join(across)}. Offsets here count from "
            "this street's green, and moving them may break the coordination of a crossing street."
        )
    return programmes


def _cycles(timeplans: Mapping[str, Timeplan], programmes: Mapping[str, Programme], notes: Notes) -> tuple[int, int]:
    """The common cycle. Where a signal that is filed with a longer one does not fit it, the plan has room for that."""
    common = filed_cycle(programmes.values()) or 0
    longer = {owner: each for owner, each in programmes.items() if (each.cycle or 0) > round(common)}
    needs = {owner: Scaler(timeplans[owner].controller, each).shortest_cycle for owner, each in longer.items()}
    cycle = max([round(common), *needs.values()])
    for owner in (owner for owner, need in needs.items() if need > round(common)):
        notes.add(
            f"the minimums at node {{}} do not fit the common cycle of {round(common)} s, so a plan takes {cycle} s.",
            owner,
        )
    return round(common), cycle


def _design_speed(links: Sequence[Link]) -> float:
    """The speed of most of the street."""
    return max(links, key=lambda link: sum(other.distance for other in links if other.speed == link.speed)).speed
