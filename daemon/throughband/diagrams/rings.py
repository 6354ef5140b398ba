"""Rings and barriers: one controller's phases in order of service, each as long as its split."""

from collections.abc import Iterator, Sequence
from typing import Final

from throughband.corridor.controller import Controller
from throughband.corridor.model import Signal
from throughband.corridor.rings import local_starts, phase_starts
from throughband.diagrams.frame import Frame
from throughband.diagrams.svg import INK, MARGIN, document, line, number, shorten, tag, text, text_width, ticks, tooltip
from throughband.planning.timing import Setting, SignalTiming

PHASE: Final = "#d7f0de"
LIGHTS: Final = (("yellow", "#f2c230"), ("red", "#a11d21"))
ROW: Final = 58


def ring_diagram(controller: Controller, signals: Sequence[Signal], setting: Setting, *, width: int = 900) -> str:
    starts, scale = phase_starts(controller, setting.sequence, setting.splits), (width - 2 * MARGIN) / setting.cycle
    bottom, parts = 10 + ROW * len(setting.sequence), []
    for row, ring in enumerate(setting.sequence):
        for phase in (controller.phase[each] for each in ring):
            split, x, y = setting.splits[phase.number], MARGIN + starts[phase.number] * scale, 10 + row * ROW
            green = (split - phase.clearance) * scale
            served = " ".join(dict.fromkeys(m.name for s in signals for m in s.movements if phase.number in m.phases))
            title = f"φ{phase.number}" + " ★" * (phase.number in setting.coordinated)
            drawn = [tooltip(f"Phase {phase.number}: {split:g} s. {served}"), _bar("lamp", x, y, green, ROW - 6, PHASE)]
            at = x + green
            for (kind, colour), seconds in zip(LIGHTS, (phase.yellow, phase.red), strict=True):
                drawn.append(_bar(kind, at, y, seconds * scale, ROW - 6, colour))
                at += seconds * scale
            for down, words, weight in ((16, title, "bold"), (31, f"{split:g} s", None), (46, served, None)):
                if green > 22:
                    drawn.append(text(shorten(words, green - 4), x + 4, y + down, font_weight=weight))
            parts.append(tag("g", "phase", *drawn, data_phase=phase.number))
    for rings in controller.barriers(setting.sequence):
        x = MARGIN + starts[rings[0][0]] * scale
        parts.append(line([(x, 4), (x, bottom)], "barrier", INK, stroke_width=3))
    parts += [
        text(number(at), MARGIN + at * scale, bottom + 14, "muted", text_anchor="middle")
        for at in ticks(0, setting.cycle, width / 60)
    ]
    parts.append(text("Seconds from the first barrier. ★ is coordinated.", MARGIN, bottom + 32, "muted"))
    return document(
        "ring-and-barrier", f"Rings and barriers on a cycle of {setting.cycle:g} s.", width, bottom + 40, parts
    )


def ring_strip(frame: Frame, controller: Controller, timed: SignalTiming, top: float) -> Iterator[str]:
    """On a time-space diagram's clock, with an edge to take hold of at the end of each split."""
    starts, edges = local_starts(controller, timed.sequence, timed.splits, timed.coordinated), []
    for row, ring in enumerate(timed.sequence):
        for each, turn in ((n, turn) for n in ring for turn in range(-2, int(frame.span // timed.cycle) + 2)):
            start, split, y = timed.offset + starts[each] + turn * timed.cycle, timed.splits[each], top + 17 * row
            if not -split < start < frame.span:
                continue
            x, width = frame.x(start), frame.x(split)
            yield _bar("stage coordinated" if each in timed.coordinated else "stage", x, y, width, 16, PHASE)
            words = next(
                (w for w in (f"φ{each} {split:g} s", f"φ{each}", str(each)) if text_width(w, 11) < width - 4), ""
            )
            yield text(words, x + width / 2, y + 12, font_size=11, text_anchor="middle")
            place = {"x": x + width - 3, "y": y, "width": 6, "height": 16}
            edges.append(tag("rect", "edge", tooltip(f"End of phase {each}"), **place, fill=INK, data_phase=each))
    yield from edges


def _bar(kind: str, x: float, y: float, width: float, height: float, fill: str) -> str:
    return tag("rect", kind, x=x, y=y, width=max(width, 0), height=height, fill=fill)
