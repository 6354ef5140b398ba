"""What a timing and its predictions rest on, in an engineer's words."""

from collections.abc import Iterator
from typing import Final

from throughband.corridor.model import Corridor
from throughband.corridor.plan import Plan
from throughband.planning.delay import greens, profiles, room
from throughband.planning.timing import Timing

_AIMS: Final = {
    "delay": "The timing is the one found with the least predicted delay and stops, for all vehicles.",
    "band": "The offsets give the widest through bands. Delay plays no part in choosing them.",
    "rotation": "The offsets come from the published rotation method. Delay plays no part in choosing them.",
}
_ORDERS: Final = {
    "fixed": "Phases keep their filed order.",
    "safe": "Left turns may lead or lag, where that makes no new yellow trap.",
    "any": "Phases may lead or lag freely, even where that makes a yellow trap.",
}


def assumptions(corridor: Corridor, plan: Plan, timing: Timing) -> Iterator[str]:
    units, (low, high) = corridor.units, plan.cycle
    if timing.method in _AIMS:
        cycles = f"The cycle was given as {low} s." if low == high else f"Cycles from {low} to {high} s were allowed."
        splits = (
            "Splits were chosen from the volumes. Minimum greens, clearances and least splits hold, and so does every "
            "crossing that the file does not waive. No movement that was under capacity is pushed over it."
            if plan.chooses_splits
            else "Splits keep their filed shares of the cycle."
        )
        yield f"{_AIMS[timing.method]} {cycles} {_ORDERS[plan.sequences]}"
        yield splits
    yield (
        f"Traffic keeps {corridor.drive_on}. Outbound runs from {corridor.signals[0].name} to "
        f"{corridor.signals[-1].name}. Bands are at each link's own speed, which is mostly "
        f"{units.show_speed(corridor.speed):.3g} {units.speed_label}."
    )
    if timing.prediction is None:
        yield "No delay is predicted: that needs volumes, and a coordinated timing at every signal."
        return
    actuated = sum(controller.control == "actuated" for controller in corridor.controllers)
    if actuated:
        yield (
            f"{actuated} of the {len(corridor.controllers)} controllers are modelled as actuated, with their "
            "recalls, passage times, pedestrian calls and working stop-line detectors. The guaranteed band holds even "
            "when every phase runs its whole split. The typical band passes through the mean greens."
        )
    else:
        yield "Every controller is modelled at fixed time."
    yield (
        f"Volumes are hourly rates that last {profiles.PERIOD / 60:g} minutes, with no peak-hour factor. Each green "
        f"loses {greens.START_LOSS:g} s at its start and gains {greens.END_GAIN:g} s of its clearance. There are no "
        "buses, and no turns on red."
    )
    yield (
        "Capacity is what a movement's lanes could serve with all the green that is open to them in a typical cycle. "
        "Movements that share lanes share it by their volumes. Level of service follows the Highway Capacity Manual's "
        "limits on delay, and is F over capacity."
    )
    yield (
        f"The queue is the 95th percentile in each lane, at {units.show_length(room.SPACING):.3g} {units.length_label} "
        "a vehicle. Where it overflows a bay or a link, the movement's delay includes what it causes to others."
    )
    yield "The model's constants are fitted to the simulator SUMO, and not to this street. Check the result on site."
