"""Splits for a whole corridor: balanced signal by signal, and what an engineer should be told of them."""

from collections.abc import Iterable, Mapping

from throughband.corridor.network import Area
from throughband.corridor.notes import Notes, listed
from throughband.corridor.plan import Plan
from throughband.errors import InputError
from throughband.planning.delay.arterial import Arterial
from throughband.planning.delay.balance import OVERLOAD, UNKNOWN_CLEARANCE, SplitChoice
from throughband.planning.delay.controller import ControllerModel, controller_models
from throughband.planning.delay.demand import Demand, find_demand
from throughband.planning.problem import Problem
from throughband.planning.timing import Setting


def need_demand(corridor: Area, plan: Plan) -> Demand:
    if demand := find_demand(corridor, plan):
        return demand
    notes = "".join(f" Note that {note}" for note in corridor.notes if "left out" in note and "column" in note)
    if plan.chooses_splits:
        raise InputError(
            f"plan {plan.name}: splits are chosen from traffic volumes, and {corridor.name} has none in this plan. "
            f"Add volumes or --counts, or give splits and use --splits keep.{notes}"
        )
    raise InputError(
        f"plan {plan.name}: the method `delay` needs traffic volumes, and {corridor.name} has none in this plan. "
        f"Add volumes, or use the method `band`, which needs none.{notes}"
    )


class Splitter:
    """The model of a problem's traffic, and each controller's choice of splits where the plan leaves it one."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.demand = problem, need_demand(problem.corridor, problem.plan)
        self.models = controller_models(problem.corridor, problem.plan, self.demand)
        self.choices = split_choices(problem.corridor, problem.plan, self.models)

    def charge(self, arterial: Arterial) -> None:
        """Make each setting pay for what it pushes over capacity."""
        for costs, (key, choice) in zip(arterial.own_costs, self.choices.items(), strict=False):
            costs += choice.penalties([arterial.junctions[index] for index in self.models[key].signals])

    def rescaled(self, cycle: int, near: Problem | None) -> Problem:
        """The problem at one cycle, with the shares of `near` wherever every split is free."""
        there = self.problem.at_cycle(cycle)
        if near is None:
            return there
        shares = {key: s for key, s in near.whole_settings(near.plan.cycle[0]).items() if self.choices[key].can_rescale}
        moved = there.with_splits(shares, near.plan.cycle[0]).whole_settings(cycle)
        return there.with_splits({key: moved[key] for key in shares if self.choices[key].is_safe(moved[key])}, cycle)

    def balanced(self, cycle: int, near: Problem | None = None) -> tuple[Problem, bool]:
        """The problem at one cycle with balanced splits, and whether they keep under capacity all that was."""
        start = self.rescaled(cycle, near)
        found = {key: self.choices[key].balanced(s, cycle) for key, s in start.whole_settings(cycle).items()}
        settings = {key: setting for key, (setting, _) in found.items()}
        doubtful = (key for key, (_, cost) in found.items() if cost >= OVERLOAD / 100)
        return start.with_splits(settings, cycle), not any(
            self.choices[k].pushed_over(settings[k], cycle) for k in doubtful
        )

    def pushed_over(self, settings: Mapping[str, Setting], cycle: int) -> dict[str, list[str]]:
        found = {key: choice.pushed_over(settings[key], cycle) for key, choice in self.choices.items()}
        return {key: places for key, places in found.items() if places}

    def require_capacity(self, settings: Mapping[str, Setting], cycle: int) -> None:
        if over := self.pushed_over(settings, cycle):
            (low, high), places = self.problem.plan.cycle, listed([place for own in over.values() for place in own])
            asked = f"{low} s" if low == high else f"{low} to {high} s"
            raise InputError(
                f"plan {self.problem.plan.name}: no splits were found at a cycle of {asked} that keep every movement "
                f"under capacity that was. At {cycle} s these are over: {places}. "
                "Allow other cycles, or use --splits keep."
            )

    def warnings(self) -> Iterable[str]:
        return choice_warnings(self.problem.corridor, self.problem.plan, self.choices)


def split_choices(corridor: Area, plan: Plan, models: Mapping[str, ControllerModel]) -> dict[str, SplitChoice]:
    return {key: SplitChoice(corridor, plan, model) for key, model in models.items() if plan.chooses_splits}


def choice_warnings(corridor: Area, plan: Plan, choices: Mapping[str, SplitChoice]) -> Iterable[str]:
    notes, label = Notes(), corridor.label
    for key, choice in choices.items():
        if choice.lacks_clearance and not choice.kept_because:
            text = f"No yellow or red is given at {{}}, so each split keeps {UNKNOWN_CLEARANCE} s for them. Add them."
            notes.add(text, label(key))
        if plan.programmes[key].untimed:
            notes.add("No splits are filed at {}, so they are chosen from the volumes.", label(key))
        elif choice.kept_because not in (None, "kept"):
            notes.add("The filed shares of the cycle are kept at {}.", f"{label(key)} ({choice.kept_because})")
        elif choice.uncounted and not choice.kept_because:
            place = f"{label(key)} (phase {', '.join(map(str, choice.uncounted))})"
            notes.add("A phase with no count keeps its share of the cycle: {}.", place)
    return notes
