"""The rules for log ids, detectors and the schedule of proposals."""

from throughband.corridor.controller import Controller
from throughband.corridor.detectors import check_detector, check_once
from throughband.corridor.network import Area
from throughband.errors import InputError


def check_logs(area: Area) -> None:
    owners: dict[str, str] = {}
    for controller in area.controllers:
        label = area.label(controller.id)
        if (log_id := controller.log_id) is not None:
            if not log_id.strip() or not log_id.isprintable():
                raise InputError(f"{label}: its log_id is blank or has control characters. Give the id in its logs.")
            if log_id in owners:
                raise InputError(f"{owners[log_id]} and {label} both have the log_id {log_id}. Give each its own.")
            owners[log_id] = label
        _check_detectors(area, controller, label)
    if proposals := area.proposals:
        if not area.timezone:
            raise InputError("proposals: they are made at a local time, so the corridor needs a timezone. Add one.")
        if not proposals.days or max(proposals.days) > 6:
            raise InputError("proposals: give days of the week, such as mon or mon-fri.")
        if not 0 < proposals.gain < 100:
            raise InputError(f"proposals: the gain is {proposals.gain:g}%. Give more than 0 and less than 100.")


def _check_detectors(area: Area, controller: Controller, label: str) -> None:
    check_once(label, controller.detectors)
    for detector in controller.detectors:
        place = f"{label}, detector {detector.channel}"
        check_detector(place, detector)
        if detector.phase not in controller.phase:
            raise InputError(
                f"{place}: the signal has no phase {detector.phase}. Add the phase, or remove the detector."
            )
        views = [view for view in area.views_of[controller.id] if detector.signal in (None, view.id)]
        # A corridor may see only some of the junctions and movements of a controller that it shares.
        if controller.runs_other_nodes:
            continue
        if not views:
            raise InputError(f"{place}: its controller does not run the signal '{detector.signal}'.")
        known = dict.fromkeys(movement.name for view in views for movement in view.movements)
        for name in (name for name in detector.movements if name not in known):
            raise InputError(f"{place}: the signal has no movement '{name}'. It has {', '.join(known)}.")
