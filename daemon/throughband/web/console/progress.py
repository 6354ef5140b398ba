"""How far each controller has come through a deployment's steps."""

from dataclasses import dataclass
from typing import Final

from throughband.corridor.network import Area
from throughband.store.records import Deployment, Observation, Outcome, Snapshot, Step
from throughband.web.board import Tone
from throughband.web.wording import CONDITIONS

Mark = tuple[Tone, str] | None
"""None for a step that does not apply, or was never reached."""

DONE: Final = {"check": "Ready", "stage": "Staged", "activate": "Commanded"}


@dataclass(frozen=True)
class Progress:
    name: str
    marks: list[Mark]
    """For check, stage, activate and confirm."""
    note: str


def progress_of(corridor: Area, deployment: Deployment, snapshot: Snapshot | None) -> list[Progress]:
    """`snapshot` is the latest poll, where this deployment is the one that runs."""
    seen = {o.controller: o for o in (snapshot.controllers if snapshot else ()) if o.deployment_id == deployment.id}
    steps: dict[str | None, list[Step]] = {}
    for step in deployment.steps:
        steps.setdefault(step.controller, []).append(step)
    inside = {part.controller for part in deployment.parts.values() if not part.apart}
    keys = (key for key in corridor.controller if not deployment.layers or key in inside)
    return [_progress(corridor.label(key), deployment, steps.get(key, []), seen.get(key)) for key in keys]


def _progress(name: str, deployment: Deployment, steps: list[Step], seen: Observation | None) -> Progress:
    latest = {step.step: step for step in steps}
    took = any(step.ok and step.step in ("activate", "catch up") for step in steps)
    marks: list[Mark] = [
        None if key not in latest else ("ok", word) if latest[key].ok else ("bad", "Failed")
        for key, word in DONE.items()
    ]
    note = next((step.message for step in reversed(steps) if not step.ok), steps[-1].message if steps else "")
    if "catch up" in latest:
        marks[-1] = "ok", "Caught up"
    if deployment.outcome is Outcome.PENDING and all(step.ok for step in steps):
        needed = [key for key in DONE if key not in latest and (key != "stage" or deployment.timing_json)]
        if needed:
            marks[list(DONE).index(needed[0])] = "busy", "Waiting"
    final: Mark = None
    if "put back" in latest:
        final = ("idle", "Put back") if latest["put back"].ok else ("bad", "Not put back")
    elif deployment.outcome is Outcome.CONFIRMED or (seen and seen.on_plan):
        final = "ok", "In step" if deployment.timing_json else "Done"
    elif seen and took:
        final, note = CONDITIONS[seen.condition], seen.detail or note
    elif took and deployment.confirming:
        final = "busy", "Waiting"
    return Progress(name, [*marks, final], note)
