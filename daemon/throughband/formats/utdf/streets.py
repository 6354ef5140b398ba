"""Find streets in the graph: list them all, or trace the one that is asked for."""

import heapq
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import pairwise
from typing import Final

from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.utdf.graph import Graph, node_order, street_key
from throughband.formats.utdf.sections import node_id

UNNAMED: Final = "Unnamed street"
LONGEST_DETOUR: Final = 1.5
"""A way that is more times longer than this goes round the block, and is no carriageway of the street."""


@dataclass(frozen=True)
class Street:
    street: str
    start: str
    end: str
    signals: int
    problem: str | None = None
    """Why it cannot be planned as it is."""
    points: tuple[tuple[float, float], ...] = field(default=(), compare=False)
    """Where its signals are."""


def trace(graph: Graph, options: Options) -> tuple[list[str], list[str]]:
    """Every node of the corridor from its first signal to its last, and notes on how it was chosen."""
    if options.start is None and options.end is None:
        return _by_name(graph, options.street)
    if options.start is None or options.end is None:
        raise InputError("--from and --to go together. Give both, or --street alone.")
    start, end = (node_id(str(node).strip()) for node in (options.start, options.end))
    for node in (start, end):
        if node not in graph.legs:
            raise InputError(f"there is no node {node}. `throughband streets` lists the streets and their end nodes.")
    if start == end:
        raise InputError(f"--from and --to are both node {start}. Name the two ends of the corridor.")
    route = _route(graph, start, end, lambda *_: True)
    if not route:
        graph.check_joined([start, end, *graph.legs])
        raise InputError(f"no street joins node {start} to node {end}. `throughband streets` lists the streets.")
    signals = [index for index, node in enumerate(route) if graph.is_signal(node)]
    if len(signals) < 2:
        raise InputError(f"there are fewer than two timed signals from node {start} to node {end}. Choose other ends.")
    path = route[signals[0] : signals[-1] + 1]
    keys = {street_key(graph.name(*link)) for link in pairwise(path)}
    if options.street is not None and street_key(options.street) not in keys | {street_key(path_name(graph, path))}:
        raise InputError(
            f"the way from node {start} to node {end} is {path_name(graph, path)}, not {options.street}. "
            "Check the nodes, or leave --street out."
        )
    return path, [
        f"node {asked} is not a timed signal, so that end of the corridor is node {used}."
        for asked, used in ((start, path[0]), (end, path[-1]))
        if asked != used
    ]


def carriageway(graph: Graph, nodes: Sequence[str]) -> Sequence[str]:
    """The way to drive from one signal to the next. Where the street divides between them, it may not be `nodes`."""
    if len(nodes) < 4 or all(graph.is_open(*link) for link in pairwise(nodes)):
        return nodes
    other = _route(graph, nodes[1], nodes[-2], lambda a, b: graph.is_open(a, b) and not graph.is_signal(b))
    return [nodes[0], *other, nodes[-1]] if other else nodes


def other_carriageway(graph: Graph, nodes: Sequence[str]) -> Sequence[str]:
    """The way from one signal to the next, where it passes a signal that the opposite direction does not."""
    if len(nodes) < 4 or all(graph.is_open(*link) for link in pairwise(carriageway(graph, nodes))):
        return []
    other = _route(graph, nodes[1], nodes[-2], graph.is_open)
    way = [nodes[0], *other, nodes[-1]]
    direct, around = (sum(graph.length(*link) for link in pairwise(each)) for each in (nodes, way)) if other else (0, 1)
    simple = len(set(way)) == len(way) and sum(map(graph.is_signal, other)) == 1
    return way if simple and around <= LONGEST_DETOUR * direct else []


def check_drivable(graph: Graph, nodes: Sequence[str]) -> None:
    closed = [link for link in pairwise(carriageway(graph, nodes)) if not graph.is_open(*link)]
    if not closed:
        return
    fault = f"the link from node {closed[0][0]} to node {closed[0][1]} has no lanes"
    fix = f"Plan it as two corridors, one that ends at node {nodes[0]} and one at node {nodes[-1]}."
    raise InputError(f"{fault}, although the signals send traffic that way. Check its lanes in [Links]. {fix}")


def path_name(graph: Graph, path: Sequence[str]) -> str:
    """The name that covers most of the path, else that of the street beyond its ends."""
    beyond = [(end, graph.onward(end).get(inner, inner)) for end, inner in ((path[0], path[1]), (path[-1], path[-2]))]
    return commonest_name(graph, list(pairwise(path))) or commonest_name(graph, beyond) or UNNAMED


def commonest_name(graph: Graph, links: Sequence[tuple[str, str]]) -> str:
    keys: Counter[str] = Counter()
    spellings: Counter[str] = Counter()
    for link in links:
        if key := street_key(name := graph.name(*link)):
            keys[key] += round(graph.length(*link))
            spellings[name] += 1
    return max(spellings, key=lambda name: (keys[street_key(name)], spellings[name], len(name), name), default="")


def _by_name(graph: Graph, name: str | None) -> tuple[list[str], list[str]]:
    streets = find_streets(graph)
    if not streets:
        graph.check_joined(graph.legs)
        raise InputError("no street in it joins two timed signals. Check [Links] and [Timeplans].")
    if name is None:
        if len(streets) == 1:
            return streets[0][1], []
        first = streets[0][0]
        raise InputError(
            f"it holds {len(streets)} streets. Choose one with --street NAME, or with nodes such as --from "
            f"{first.start} --to {first.end} for {first.street}. `throughband streets` lists them."
        )
    alike = [pair for pair in streets if street_key(pair[0].street) == street_key(name)]
    if not alike:
        close = get_close_matches(name, [street.street for street, _ in streets], n=1)
        hint = f"Did you mean '{close[0]}'?" if close else "`throughband streets` lists them."
        raise InputError(f"there is no street '{name}' with two signals or more. {hint}")
    chosen = [pair for pair in alike if pair[0].street.casefold() == name.strip().casefold()] or alike
    stretches = "; ".join(f"{s.street}, --from {s.start} --to {s.end} ({s.signals} signals)" for s, _ in alike)
    if len(chosen) > 1:
        raise InputError(f"'{name}' is {len(alike)} separate stretches. Choose one: {stretches}.")
    notes = [f"the file has {len(alike)} stretches with a name like '{name}': {stretches}."] if alike[1:] else []
    return chosen[0][1], notes


def find_streets(graph: Graph) -> list[tuple[Street, list[str]]]:
    found = {}
    for run in _straight_runs(graph):
        for path in _stretches(graph, run):
            forward, back = (all(graph.is_open(*link) for link in pairwise(way)) for way in (path, path[::-1]))
            if (back, node_order(path[0])) > (forward, node_order(path[-1])):
                path = path[::-1]
            street = Street(path_name(graph, path), path[0], path[-1], sum(map(graph.is_signal, path)))
            found[street] = path
    return sorted(found.items(), key=lambda pair: (-pair[0].signals, pair[0].street, node_order(pair[0].start)))


def _straight_runs(graph: Graph) -> list[list[str]]:
    """Each way through the network that never turns, from edge to edge."""
    runs, seen = [], set[frozenset[str]]()
    for node in filter(graph.is_signal, graph.legs):
        for other in graph.legs[node]:
            if frozenset((node, other)) in seen:
                continue
            run, visited = [node, other], {node, other}
            for _ in range(2):
                while (ahead := graph.onward(run[-1]).get(run[-2])) and ahead not in visited:
                    run.append(ahead)
                    visited.add(ahead)
                run.reverse()
            seen.update(map(frozenset, pairwise(run)))
            runs.append(run)
    return runs


def _stretches(graph: Graph, run: list[str]) -> list[list[str]]:
    """A run from its first signal to its last, and each part of it that has another name than most of it."""
    stops = [index for index, node in enumerate(run) if graph.is_signal(node)]
    keys = [street_key(commonest_name(graph, list(pairwise(run[a : b + 1])))) for a, b in pairwise(stops)]
    if not keys:
        return []
    whole = run[stops[0] : stops[-1] + 1]
    last = {key: index for index, key in enumerate(keys) if key not in ("", street_key(path_name(graph, whole)))}
    return [whole, *(run[stops[keys.index(key)] : stops[index + 1] + 1] for key, index in last.items())]


def _route(graph: Graph, start: str, end: str, allowed: Callable[[str, str], bool]) -> list[str]:
    """The way over allowed links with the fewest turns, and the shortest of those. Empty where there is none."""
    queue = [(0, 0.0, start, "", ("", ""))]
    came_by: dict[tuple[str, str], tuple[str, str]] = {}
    while queue:
        turns, length, node, before, earlier = heapq.heappop(queue)
        if (node, before) in came_by:
            continue
        came_by[node, before] = earlier
        if node == end:
            path, step = [], (node, before)
            while step[0]:
                path.append(step[0])
                step = came_by[step]
            return path[::-1] if len(set(path)) == len(path) else []
        for other in graph.legs.get(node, ()):
            if other != before and (other, node) not in came_by and allowed(node, other):
                turn = bool(before) and graph.onward(node).get(before) != other
                heapq.heappush(queue, (turns + turn, length + graph.length(node, other), other, node, (node, before)))
    return []
