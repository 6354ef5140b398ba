"""The console's maps: of every signal's state, and of the streets in a file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Final

from markupsafe import Markup

from throughband.corridor.model import Corridor, Signal
from throughband.corridor.network import Network, Route
from throughband.corridor.units import Units
from throughband.diagrams.map import Mark, street_map
from throughband.formats.utdf import Street
from throughband.web.board import TONES, Standing
from throughband.web.pages import link
from throughband.web.paths import corridor_path
from throughband.web.wording import CONDITIONS

MOST_SIGNALS: Final = 3000


def state_map(standings: Sequence[Standing], width: int = 760, tallest: int = 640) -> Markup | None:
    """A corridor with no coordinates is drawn as a straight line below the rest."""
    routes, marks, key = [], dict[str, Mark](), dict[str, Mark]()
    for standing in sorted(standings, key=lambda each: each.name):
        status, corridor = standing.status, standing.status.corridor
        if not isinstance(corridor, Corridor) or len(marks) > MOST_SIGNALS:
            continue
        seen = {
            each.controller: each for each in (status.seen.controllers if status.seen and not standing.stale else ())
        }
        signals = tuple(replace(signal, id=f"{status.state.id} {signal.id}") for signal in corridor.signals)
        for signal, own in zip(signals, corridor.signals, strict=True):
            tone, words = (
                CONDITIONS[seen[own.controller].condition] if own.controller in seen else ("idle", "Not polled")
            )
            note = f"{own.name}: {words}" + " (simulated)" * status.is_simulated(own.controller)
            marks.setdefault(
                signal.id, Mark(note, None, tone, link(f"{corridor_path(corridor.name)}/signal", id=own.id))
            )
            key[words] = Mark(words, None, tone)
        routes.append(Route(corridor.name, corridor.speed, signals))
    if not routes:
        return None
    legend = sorted(key.values(), key=lambda mark: [str(tone) for tone in TONES].index(mark.kind))
    return Markup(street_map(_of(routes), marks, legend, "every signal's state", width, tallest))


def file_map(streets: Sequence[Street]) -> Markup | None:
    """Each street's line has its name and its place in the list."""
    routes = []
    for street in (street for street in streets if street.points):
        signals = tuple(Signal(f"{x} {y}", "", "", None, (), x=x, y=y) for x, y in street.points)
        routes.append(Route(street.street, 1.0, signals))
    return Markup(street_map(_of(routes), {}, (), "the file's streets", 760, 620)) if routes else None


def _of(routes: Sequence[Route]) -> Network:
    return Network("", Units.METRIC, tuple(routes), (), ())
