"""The streets in a file, each read as `plan` would read it, so that one which would be refused is marked."""

from dataclasses import replace

from throughband.corridor.rules import check_corridor
from throughband.errors import InputError
from throughband.formats.options import Options
from throughband.formats.source import decode, naming
from throughband.formats.utdf.graph import Graph
from throughband.formats.utdf.reader import read_street
from throughband.formats.utdf.sections import read_sections
from throughband.formats.utdf.streets import Street, find_streets
from throughband.planning.problem import Problem


def list_streets(data: bytes, filename: str, units: str | None = None) -> list[Street]:
    """Every street with two signals or more, the longest first."""
    with naming(filename):
        graph = Graph(read_sections(decode(data).text))
        return [_tried(graph, street, units) for street, _ in find_streets(graph)]


def _tried(graph: Graph, street: Street, units: str | None) -> Street:
    try:
        corridor = check_corridor(read_street(graph, Options(street.start, street.end, units=units)))
        Problem(corridor, corridor.plan()).check()
    except InputError as error:
        return replace(street, problem=str(error))
    points = tuple((s.x, s.y) for s in corridor.signals if s.x is not None and s.y is not None)
    return replace(street, signals=len(corridor.signals), points=points)
