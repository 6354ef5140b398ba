"""Fills the template of a network's report."""

from collections.abc import Iterator

from markupsafe import Markup

from throughband.corridor.model import Corridor
from throughband.corridor.network import Network
from throughband.diagrams import network_map, time_space
from throughband.planning.measure import measure_timing
from throughband.planning.network.clocks import Clocks, clocks_of, stretches
from throughband.planning.timing import NetworkTiming, Timing
from throughband.reporting.page import DIAGRAM_WIDTH, Cabinet, sentences, templates
from throughband.simulation.comparison import Comparison


def _diagrams(corridor: Corridor, timing: Timing, clocks: Clocks) -> Iterator[Markup]:
    """The whole, and then each part that keeps another cycle."""
    yield Markup(time_space(corridor, timing, width=DIAGRAM_WIDTH, titled=False))
    plan, settings = corridor.plan(timing.plan), timing.settings
    for part in stretches(corridor, plan, clocks):
        if (cycle := clocks[part.controllers[0].id]) != timing.cycle:
            own = measure_timing(part, plan, timing.method, cycle, {key: settings[key] for key in part.controller})
            yield Markup(time_space(part, own, width=DIAGRAM_WIDTH))


def network_report(
    network: Network,
    timing: NetworkTiming,
    filed: NetworkTiming | None,
    *,
    comparison: Comparison | None = None,
    forced: str | None = None,
) -> str:
    """`timing` comes with its prediction."""
    network = network.serving(network.plan(timing.plan))
    before, drawn = filed.settings if filed else {}, zip(network.corridors, timing.corridors, strict=True)
    return (
        templates()
        .get_template("network.html")
        .render(
            corridor=network,
            timing=timing,
            filed=filed,
            comparison=comparison,
            forced={"fixed": "fixed-time"}.get(forced or "", forced),
            map=Markup(network_map(network, timing, width=DIAGRAM_WIDTH, titled=False)),
            streets=[
                (corridor, own, list(_diagrams(corridor, own, clocks_of(network, timing.settings))))
                for corridor, own in drawn
            ],
            cabinets=[
                Cabinet("; ".join(signal.name for signal in network.signals_of[key]), before.get(key), setting, {})
                for key, setting in timing.settings.items()
            ],
            warnings=sentences(timing.warnings, comparison),
        )
    )
