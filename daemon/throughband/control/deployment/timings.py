"""From a plan in the database to the timing that is deployed."""

from datetime import datetime

from throughband.control.runtime.clock import since_midnight
from throughband.corridor.model import Corridor
from throughband.corridor.schedule import FREE, LOCAL
from throughband.planning.planner import compute_plan, with_prediction
from throughband.planning.timing import Timing
from throughband.planning.transition import best_shift, shifted


def timing_to_deploy(
    corridor: Corridor, plan: str, running: Timing | None, at: datetime, thin_band: float, shift: int | None = None
) -> tuple[Timing | None, int]:
    """Compute a plan and shift it for the shortest transition at `at`, unless the shift is given. Returns both."""
    if plan in (FREE, LOCAL):
        return None, 0
    timing = compute_plan(corridor, plan, thin_band=thin_band)
    if shift is None:
        shift = best_shift(corridor, timing, running, since_midnight(corridor, at))
    return with_prediction(corridor, shifted(corridor, timing, shift), running), shift
