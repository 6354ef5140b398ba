"""The scales of a time-space diagram, and all that stands around its plot. Time runs right and distance up."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Final

from throughband.corridor.model import DIRECTIONS, Corridor
from throughband.diagrams import labels
from throughband.diagrams.svg import MARGIN, MUTED, line, number, shorten, tag, text, text_width, ticks, tooltip
from throughband.planning.timing import Timing

PAD: Final = 30.0
"""Inside the plot, beyond the first and last signals. The bands' widths are written there."""
OFFSET_COLUMN: Final = 42.0
LEADER: Final = 16.0
DISTANCE_AXIS: Final = 62.0
LEAST_CYCLE_WIDTH: Final = 110.0
LEAST_SPACING: Final = 14.0
TIME_AXIS: Final = 50.0


@dataclass(frozen=True)
class Frame:
    """`x` and `y` give places within the plot, whose corner is at `left` and `top`."""

    left: float
    top: float
    width: float
    height: float
    span: float
    """The seconds that are shown: a whole number of cycles."""
    length: float
    caption: str
    names: list[list[str]]

    def x(self, time: float) -> float:
        return time / self.span * self.width

    def y(self, position: float) -> float:
        return self.height - PAD - (position / self.length * (self.height - 2 * PAD) if self.length else 0)


def fit_frame(
    corridor: Corridor, timing: Timing, width: float, top: float, fit: float | None = None, zoom: int = 1
) -> Frame:
    """`fit` is a height for the street. `zoom` stretches that, and shows fewer cycles."""
    room, street = width * 0.21, labels.shared_street([signal.name for signal in corridor.signals])
    names = [labels.wrap(signal.name.removeprefix(street), room) for signal in corridor.signals]
    caption = shorten(f"{street}…" if street else "Signal", room)
    column = max(text_width(each) for lines in (*names, [caption]) for each in lines)
    left = math.ceil(MARGIN + column + OFFSET_COLUMN + LEADER)
    across = width - left - DISTANCE_AXIS
    travel = max(max(corridor.arrival_times(direction)) for direction in DIRECTIONS)
    cycles = max(2, min(math.ceil(travel / timing.cycle) + 1, int(across / LEAST_CYCLE_WIDTH)))
    length, packed = corridor.positions[-1], sum(map(labels.height_of, names))
    closest = min((after - before for before, after in pairwise(corridor.positions)), default=0)
    # Tall enough to part the closest pair, but one very short link must not stretch the page without end.
    parted = min(length / closest * LEAST_SPACING, 36.0 * len(names)) if closest else 0
    rise = max(packed * 1.15, parted, min(max(width * 0.4, 300), 90.0 * (len(names) - 1))) if length else 0
    if fit and length:
        rise, cycles = zoom * max(packed, min(fit, 130.0 * (len(names) - 1))), max(math.ceil(min(cycles, 3) / zoom), 1)
    return Frame(left, top, across, math.ceil(rise + 2 * PAD), cycles * timing.cycle, length, caption, names)


def signal_labels(frame: Frame, corridor: Corridor, timing: Timing, chosen: str | None = None) -> list[str]:
    levels = [frame.top + frame.y(position) for position in corridor.positions]
    heights = [labels.height_of(lines) for lines in frame.names]
    centres = labels.spread(levels[::-1], heights[::-1], frame.top, frame.top + frame.height)[::-1]
    edge = frame.left - LEADER
    parts = [
        text(frame.caption, MARGIN, frame.top - 6, "muted", font_size=11),
        text("Offset (s)", frame.left - 4, frame.top - 6, "muted", font_size=11, text_anchor="end"),
    ]
    for signal, lines, level, centre in zip(timing.signals, frame.names, levels, centres, strict=True):
        first = centre + 4 - (len(lines) - 1) * labels.LINE_HEIGHT / 2
        offset = f"{round(signal.offset, 1):g}" if signal.splits else "–"
        parts.append(
            tag(
                "g",
                "label",
                tooltip(signal.name),
                *(text(each, MARGIN, first + row * labels.LINE_HEIGHT, "ink name") for row, each in enumerate(lines)),
                text(offset, edge - 3, centre + 4, "muted", text_anchor="end"),
                line([(edge, centre), (edge + 3, centre), (frame.left - 3, level), (frame.left, level)], "tick", MUTED),
                data_choose=None if chosen is None else signal.id,
                font_weight="bold" if signal.id == chosen else None,
            )
        )
    return parts


def axes(frame: Frame, corridor: Corridor, cycle: float) -> list[str]:
    units, right, bottom = corridor.units, frame.left + frame.width, frame.top + frame.height
    parts = [line([(frame.left, frame.top), (frame.left, bottom), (right, bottom), (right, frame.top)], "tick", MUTED)]
    for turn in range(1, round(frame.span / cycle)):
        x = frame.left + frame.x(turn * cycle)
        parts.append(line([(x, frame.top), (x, bottom)]))
    for time in ticks(0, frame.span, frame.width / 44):
        x = frame.left + frame.x(time)
        parts.append(line([(x, bottom), (x, bottom + 4)], "tick", MUTED))
        parts.append(text(number(time), x, bottom + 17, "muted", text_anchor="middle"))
    for distance in ticks(0, units.show_length(frame.length), frame.height / 45):
        y = frame.top + frame.y(units.read_length(distance))
        parts.append(line([(right, y), (right + 4, y)], "tick", MUTED))
        parts.append(text(f"{distance:,.10g}", right + 7, y + 4, "muted"))
    label = f"Distance ({units.length_label})"
    return [
        *parts,
        text("Time (s), ruled at each cycle", frame.left + frame.width / 2, bottom + 35, "muted", text_anchor="middle"),
        text(label, right + DISTANCE_AXIS - 10, frame.top - 6, "muted", font_size=11, text_anchor="end"),
    ]
