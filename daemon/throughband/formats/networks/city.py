"""Many streets of a UTDF file, or of several that hold one plan each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network, filed_range
from throughband.corridor.notes import Notes
from throughband.corridor.plan import Plan, Programme
from throughband.corridor.rules import check_corridor
from throughband.errors import InputError
from throughband.formats.merge import merge_plans
from throughband.formats.networks.join import join
from throughband.formats.options import Options
from throughband.formats.source import decode, naming
from throughband.formats.utdf.graph import Graph, street_key
from throughband.formats.utdf.reader import read_street
from throughband.formats.utdf.sections import read_sections
from throughband.formats.utdf.streets import Street, find_streets
from throughband.formats.utdf.timeplans import read_timeplan
from throughband.planning.problem import Problem


def read_city(name: str, files: Sequence[tuple[str, bytes, Options]], asked: Sequence[str], notes: Notes) -> Network:
    """The streets that are asked for, in that order. Otherwise all, with the longest first."""
    graphs = []
    for filename, data, _ in files:
        with naming(filename):
            source = decode(data)
            notes.extend(source.notes)
            graphs.append(Graph(read_sections(source.text)))
    with naming(files[0][0]):
        streets = _chosen(_named([street for street, _ in find_streets(graphs[0])]), asked)
    corridors, problems, said = [], [], Notes()
    for title, street in streets.items():
        try:
            own = Notes()
            versions = [_read(graph, street, file[0], file[2], own) for graph, file in zip(graphs, files, strict=True)]
            corridors.append(replace(merge_plans(versions), name=title))
            said.absorb(own)
            said.extend(corridors[-1].notes)
        except InputError as error:
            problems.append(f"{title} is left out. {error}")
    if not corridors:
        raise InputError(problems[0] if problems else f"{files[0][0]}: no street in it joins two timed signals.")
    notes.extend(problems)
    notes.absorb(said)
    network = join(name, [(each.name, each) for each in _with_one_reference(corridors, graphs, notes)], notes)
    return _with_other_nodes(network, graphs[0], notes)


def _named(streets: Sequence[Street]) -> dict[str, Street]:
    """The longest stretch of a street has its bare name."""
    seen: Counter[str] = Counter()
    found = {}
    for street in streets:
        seen[street.street] += 1
        found[street.street if seen[street.street] == 1 else f"{street.street} ({street.start} to {street.end})"] = (
            street
        )
    return found


def _chosen(streets: dict[str, Street], asked: Sequence[str]) -> dict[str, Street]:
    found = {} if asked else streets
    for name in asked:
        wanted = name.strip().casefold()
        same = {title: each for title, each in streets.items() if wanted in (title.casefold(), each.street.casefold())}
        same = same or {title: each for title, each in streets.items() if street_key(each.street) == street_key(name)}
        if not same:
            close = get_close_matches(name, streets, n=1)
            hint = f"Did you mean '{close[0]}'?" if close else "`throughband streets` lists them."
            raise InputError(f"there is no street '{name}' with two signals or more. {hint}")
        found |= same
    return found


def _read(graph: Graph, street: Street, filename: str, options: Options, notes: Notes) -> Corridor:
    with naming(filename):
        ends = replace(options, start=street.start, end=street.end, speed=None)
        corridor = check_corridor(read_street(graph, ends, notes))
        _ = Problem(corridor, corridor.plan()).open_directions
    plans = tuple(replace(plan, cycle=filed_range(plan.programmes.values())) for plan in corridor.plans)
    return replace(corridor, plans=plans, notes=(), timezone=options.timezone)


def _with_one_reference(corridors: Sequence[Corridor], graphs: Sequence[Graph], notes: Notes) -> list[Corridor]:
    """A shared controller coordinates the street that the file does, or else the first."""
    plans: list[list[Plan]] = [[] for _ in corridors]
    for index, graph in enumerate(graphs):
        versions: dict[str, list[Programme]] = {}
        for corridor in corridors:
            for key, programme in corridor.plans[index].programmes.items():
                versions.setdefault(key, []).append(programme)
        chosen = {}
        for key, among in versions.items():
            reference = set(read_timeplan(graph.utdf, key, Notes()).reference)
            chosen[key] = next((each for each in among if reference.intersection(each.coordinated)), among[0])
            if reference and reference.isdisjoint(chosen[key].coordinated) and not chosen[key].uncoordinated:
                notes.add(
                    "the file's reference phases are of no street in this network at node {}. The coordinated phases "
                    "there are those of the first corridor through it.",
                    key,
                )
        for own, corridor in zip(plans, corridors, strict=True):
            plan = corridor.plans[index]
            programmes = {key: replace(chosen[key], half_cycle=p.half_cycle) for key, p in plan.programmes.items()}
            own.append(replace(plan, programmes=programmes))
    return [replace(corridor, plans=tuple(own)) for corridor, own in zip(corridors, plans, strict=True)]


def _with_other_nodes(network: Network, graph: Graph, notes: Notes) -> Network:
    nodes, controllers = {signal.id for signal in network.signals}, []
    for controller in network.controllers:
        if elsewhere := [node for node in graph.nodes_run_by[controller.id] if node not in nodes]:
            place = f"node {controller.id} (node {', '.join(elsewhere)})"
            notes.add("the controller of {} also runs a node outside the network, whose timing changes with it.", place)
        controllers.append(replace(controller, runs_other_nodes=bool(elsewhere)))
    return replace(network, controllers=tuple(controllers), notes=tuple(notes))
