"""From what the controllers run to a timing: its windows, its bands and the signals that limit them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Final

from throughband.corridor.model import DIRECTIONS, INBOUND, OUTBOUND, Corridor, Direction, Signal
from throughband.corridor.plan import Plan
from throughband.corridor.rings import local_starts, lost_time, overlapped
from throughband.planning.bands import TOUCH, measure_band, merge_windows
from throughband.planning.sequences import sequence_changes
from throughband.planning.timing import Band, Limits, LinkBand, Setting, SignalTiming, Timing, Window

SAME_CYCLE: Final = 0.05


def signal_windows(
    corridor: Corridor,
    plan: Plan,
    signal: Signal,
    setting: Setting | None,
    cycle: float,
    spans: Mapping[int, Window] | None = None,
) -> dict[Direction, tuple[Window, ...]]:
    """A signal's windows on the corridor's clock. One that drifts against the cycle has none to rely on.

    `spans` gives each phase another start and length than it is programmed with.
    """
    repeats = round(cycle / setting.cycle) if setting else 0
    if setting is None or abs(repeats * setting.cycle - cycle) > SAME_CYCLE:
        return {d: ((0.0, float(cycle)),) if (m := signal.through(d)) and m.free else () for d in DIRECTIONS}
    controller, programme = corridor.controller[signal.controller], plan.programmes[signal.controller]
    starts, splits = local_starts(controller, setting.sequence, setting.splits, setting.coordinated), setting.splits
    if spans:
        starts, splits = ({number: span[part] for number, span in spans.items()} for part in (0, 1))
    found: dict[Direction, tuple[Window, ...]] = {}
    for direction in DIRECTIONS:
        movement, queue = signal.through(direction), signal.queue_time(direction)
        greens = []
        if movement:
            carried = overlapped(controller, setting.sequence, movement)
            for number in (number for number in movement.green_phases if number in starts):
                length = splits[number] - (0 if number in carried else lost_time(controller, programme, number))
                greens += [(setting.offset + starts[number] + turn * setting.cycle, length) for turn in range(repeats)]
        windows = merge_windows([(0.0, cycle)] if movement and movement.free else greens, cycle)
        if queue and windows and windows[0][1] < cycle - TOUCH:
            windows = merge_windows([(start + queue, length - queue) for start, length in windows], cycle)
        found[direction] = windows
    return found


def measure_bands(corridor: Corridor, plan: Plan, settings: Mapping[str, Setting], cycle: float) -> Band:
    """The through bands alone, over the signals of the controllers that have a setting."""
    kept = [i for i, signal in enumerate(corridor.signals) if signal.controller in settings]
    signals = [corridor.signals[i] for i in kept]
    windows = [signal_windows(corridor, plan, signal, settings[signal.controller], cycle) for signal in signals]
    widths = []
    for direction in DIRECTIONS:
        arrivals = corridor.arrival_times(direction)
        widths.append(measure_band([w[direction] for w in windows], [arrivals[i] for i in kept], cycle)[1])
    return Band(*widths)


def measure_timing(
    corridor: Corridor, plan: Plan, method: str, cycle: float, settings: Mapping[str, Setting]
) -> Timing:
    """The timing that `settings` make. A controller that is left out gets no splits and no windows."""
    signals = []
    for signal in corridor.signals:
        setting = settings.get(signal.controller)
        windows = signal_windows(corridor, plan, signal, setting, cycle)
        held = setting or Setting(0, 0, {}, (), ())
        signals.append(
            SignalTiming(
                id=signal.id,
                name=signal.name,
                controller=signal.controller,
                cycle=held.cycle,
                offset=held.offset,
                splits=dict(sorted(held.splits.items())),
                sequence=held.sequence,
                coordinated=held.coordinated,
                outbound=windows[OUTBOUND],
                inbound=windows[INBOUND],
            )
        )
    arrivals = {direction: corridor.arrival_times(direction) for direction in DIRECTIONS}
    bands = {d: measure_band([signal.windows(d) for signal in signals], arrivals[d], cycle) for d in DIRECTIONS}
    links = tuple(
        LinkBand(
            one.id,
            other.id,
            *(measure_band([one.windows(d), other.windows(d)], arrivals[d][i : i + 2], cycle)[1] for d in DIRECTIONS),
        )
        for i, (one, other) in enumerate(pairwise(signals))
    )
    return Timing(
        corridor=corridor.name,
        plan=plan.name,
        method=method,
        cycle=cycle,
        band=Band(bands[OUTBOUND][1], bands[INBOUND][1]),
        band_start=Band(bands[OUTBOUND][0], bands[INBOUND][0]),
        signals=tuple(signals),
        links=links,
        limits=Limits(*(_limiting(signals, d, arrivals[d], bands[d], cycle) for d in DIRECTIONS)),
        sequence_changes=sequence_changes(corridor, plan, settings),
    )


def _limiting(
    signals: Sequence[SignalTiming], direction: Direction, arrivals: Sequence[float], band: Window, cycle: float
) -> tuple[str, ...]:
    def touches(one: float, other: float) -> bool:
        return abs((one - other + cycle / 2) % cycle - cycle / 2) < 0.005

    return tuple(
        signal.id
        for signal, arrival in zip(signals, arrivals, strict=True)
        if band[1] > 0
        and any(
            length < cycle and (touches(start, band[0] + arrival) or touches(start + length, sum(band) + arrival))
            for start, length in signal.windows(direction)
        )
    )
