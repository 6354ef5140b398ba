"""Which recalls a staged pattern gets. Pure.

A phase gets what the plan sets, or else all that the agency gives it anywhere: in a pattern that the controller's own
schedule runs, or in either owned table. What we wrote there ourselves does not count, or no recall could ever go away.
"""

from collections.abc import Mapping
from dataclasses import replace

from throughband.store.copies import Copies, PatternCopy
from throughband_adapters.contract import Pattern, Recall, Recalls, Setup


def carried_recalls(setup: Setup, copies: Copies, device: str) -> Recalls | None:
    """None where the controller's recalls can be neither read nor set."""
    tables = [
        _agencys(each.recalls, copies.get((device, number)))
        for number, each in setup.patterns.items()
        if each.recalls is not None
    ]
    if not tables:
        return None
    phases = {phase for table in tables for phase in table}
    return {phase: Recall.covering(*(table[phase] for table in tables if phase in table)) for phase in phases}


def with_recalls(pattern: Pattern, planned: Recalls, carried: Recalls | None) -> Pattern:
    if carried is None:
        return pattern
    wanted = {**carried, **planned}
    return replace(pattern, recalls={phase: wanted.get(phase, Recall.NONE) for phase in pattern.splits})


def holds(found: Pattern | None, values: Pattern | None) -> bool:
    """Patterns are equal by their timing alone, so that a recall set at the cabinet is not taken for an edit."""
    if found is None or values is None or found != values:
        return False
    return values.recalls is None or found.recalls == values.recalls


def before_writing(copy: PatternCopy, found: Recalls, new: Recalls) -> PatternCopy:
    """What to store ahead of a write. It holds whether or not the write lands."""
    written = {phase: [recall.value] for phase, recall in found.items() if recall in copy.written.get(phase, ())}
    for phase, recall in new.items():
        written[phase] = sorted({*written.get(phase, ()), recall.value})
    recalls: Mapping[int, str] = {phase: recall.value for phase, recall in _agencys(found, copy).items()}
    return replace(copy, recalls=recalls, written=written)


def _agencys(found: Recalls, copy: PatternCopy | None) -> Recalls:
    if copy is None:
        return found
    theirs = {phase: recall for phase, recall in found.items() if recall not in copy.written.get(phase, ())}
    return {phase: Recall(recall) for phase, recall in copy.recalls.items()} | theirs
