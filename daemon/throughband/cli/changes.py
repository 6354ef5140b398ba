"""What an import or an edit changes, as text."""

from collections.abc import Sequence

from throughband.cli.context import say, table
from throughband.cli.report import bands_text, splits_text
from throughband.control.operations.changes import Change
from throughband.control.operations.drafts import PlanChange


def print_plan_changes(changes: Sequence[PlanChange]) -> None:
    for each in changes:
        if each.after is None:
            say(f"Plan {each.plan} is dropped.")
        elif each.before is None:
            say(f"Plan {each.plan} is new: {bands_text(each.after)}.")
        else:
            say(f"Plan {each.plan}")
            say(f"  before: {bands_text(each.before)}")
            say(f"  after:  {bands_text(each.after)}")
            print_changes(each.controllers)


def print_changes(changes: Sequence[Change]) -> None:
    rows: list[list[object]] = []
    for change in changes:
        sides = [(word, side) for word, side in (("before", change.before), ("after", change.after)) if side]
        for index, (word, side) in enumerate(sides):
            numbers = ["", ""] if side.free else [f"{side.cycle:g}", f"{side.offset:g}"]
            splits = splits_text(side.sequence, side.splits)
            if len(sides) > 1 and "coordinated" in change.changed and not side.free:
                splits += f", coordinated {'+'.join(map(str, side.coordinated))}"
            rows.append(["" if index else change.name, word, *numbers, splits])
    if rows:
        say()
        table(["Signal", "", ">Cycle", ">Offset", "Splits in ring order"], rows)
        say()
