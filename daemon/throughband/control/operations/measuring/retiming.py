"""What `retime --measured` takes from the logs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from throughband.control.field.centre import Centre
from throughband.control.service.measuring.proposing import STALE, Texts, latest_logs, measured_plans
from throughband.corridor.network import Area, with_plan
from throughband.corridor.notes import across_plans
from throughband.corridor.plan import Plan
from throughband.errors import InputError
from throughband.planning.areas import prediction_of
from throughband.planning.measured import Measured
from throughband.planning.timing import AnyTiming
from throughband.store.revisions import Revision


async def required_logs(centre: Centre, revision: Revision) -> Texts:
    if not (texts := await latest_logs(centre, revision)):
        raise InputError(f"no logs of {revision.corridor.name} have been collected. Run `throughband collect` first.")
    return texts


async def on_measured_traffic(centre: Centre, old: Revision, plans: Sequence[Plan]) -> tuple[Area, dict[str, Measured]]:
    """The corridor with the measured plans in it. A plan with nothing measured in its period is left alone."""
    area, names = old.corridor, [plan.name for plan in plans]
    found = await centre.plan(partial(measured_plans, old, await required_logs(centre, old), names))
    if not any(each.days for each in found.values()):
        raise InputError(
            f"the logs of {area.name} have no counts from when plan {' or '.join(names)} runs. It takes advance "
            "detectors, and quarter hours that are whole and free of transition and preemption."
        )
    notes = {name: list(each.notes) for name, each in found.items()}
    for name, each in found.items():
        area = with_plan(area, each.plan)
        if each.days and each.days[-1] < (centre.clock.now() - STALE).date():
            notes[name].append(f"Its latest counts are from {each.days[-1]}, and traffic may have changed since.")
    named = [
        text for name in names for text in notes[name] if len(names) == 1 or f"plan {name} ".lower() in text.lower()
    ]
    said = named + across_plans({name: [text for text in own if text not in named] for name, own in notes.items()})
    return replace(area, notes=tuple(said)), {name: each for name, each in found.items() if each.days}


def with_predictions(
    found: Mapping[str, Measured], area: Area, timings: Mapping[str, AnyTiming], old: Revision
) -> dict[str, Measured]:
    return {
        name: replace(each, prediction=prediction_of(area, timings[name], old.timings.get(name)))
        for name, each in found.items()
    }
