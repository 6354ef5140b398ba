"""Fills the report's template."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from throughband.corridor.model import Corridor
from throughband.corridor.plan import Plan
from throughband.diagrams import time_space
from throughband.planning.planner import with_prediction
from throughband.planning.timing import Setting, Timing
from throughband.reporting.assumptions import assumptions
from throughband.simulation.comparison import Comparison

DIAGRAM_WIDTH = 900


@dataclass(frozen=True)
class Cabinet:
    """What changes at one controller."""

    name: str
    before: Setting | None
    after: Setting
    typical: dict[int, float]
    """Each phase's mean green, where the controller is actuated."""


def retiming_report(
    corridor: Corridor,
    timing: Timing,
    filed: Timing | None,
    *,
    asked: Plan | None = None,
    comparison: Comparison | None = None,
    forced: str | None = None,
) -> str:
    """`timing` comes with its prediction. `asked` is its plan, where other options than the file's were given."""
    filed = filed and with_prediction(corridor, filed)
    drawn = (("As filed", filed), ("Proposed", timing)) if filed else (("Timing", timing),)
    movements = timing.prediction.movements if timing.prediction else ()
    return (
        templates()
        .get_template("report.html")
        .render(
            corridor=corridor,
            timing=timing,
            filed=filed,
            comparison=comparison,
            forced={"fixed": "fixed-time"}.get(forced or "", forced),
            cabinets=list(_cabinets(corridor, timing, filed)),
            diagrams=[
                (title, Markup(time_space(corridor, each, width=DIAGRAM_WIDTH, titled=False))) for title, each in drawn
            ],
            movements=[(signal, [m for m in movements if m.signal == signal.id]) for signal in corridor.signals],
            assumptions=list(assumptions(corridor, asked or corridor.plan(timing.plan), timing)),
            warnings=sentences(timing.warnings, comparison),
        )
    )


def templates() -> Environment:
    pages = Environment(
        loader=PackageLoader("throughband.reporting", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters["figure"] = lambda value, digits=1: f"{round(value, digits) + 0.0:,.10g}"
    return pages


def sentences(warnings: Sequence[str], comparison: Comparison | None) -> list[str]:
    found = dict.fromkeys((*warnings, *(comparison.warnings if comparison else ())))
    return [text[:1].upper() + text[1:] for text in found]


def _cabinets(corridor: Corridor, timing: Timing, filed: Timing | None) -> Iterator[Cabinet]:
    typical = {signal.id: signal.greens for signal in timing.typical.signals} if timing.typical else {}
    for key, setting in timing.settings.items():
        controller, signals = corridor.controller[key], corridor.signals_of[key]
        yield Cabinet(
            name="; ".join(signal.name for signal in signals),
            before=filed.settings[key] if filed else None,
            after=setting,
            typical=dict(typical.get(signals[0].id, {})) if controller.control == "actuated" else {},
        )
