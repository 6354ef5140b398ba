"""Fills the template of a network's report."""

from markupsafe import Markup

from throughband.corridor.network import Network
from throughband.diagrams import network_map, time_space
from throughband.planning.timing import NetworkTiming
from throughband.reporting.page import DIAGRAM_WIDTH, Cabinet, sentences, templates
from throughband.simulation.comparison import Comparison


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
                (corridor, own, Markup(time_space(corridor, own, width=DIAGRAM_WIDTH, titled=False)))
                for corridor, own in drawn
            ],
            cabinets=[
                Cabinet("; ".join(signal.name for signal in network.signals_of[key]), before.get(key), setting, {})
                for key, setting in timing.settings.items()
            ],
            warnings=sentences(timing.warnings, comparison),
        )
    )
