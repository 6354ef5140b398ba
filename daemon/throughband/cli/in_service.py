"""Programs simulated controllers to run a corridor's plans and week by themselves, as real ones in service do."""

from collections.abc import Mapping
from dataclasses import replace

from throughband.control.field.controllers import pattern_of
from throughband.corridor.network import Area, Network
from throughband.corridor.schedule import FREE
from throughband.planning.network.planner import compute_network
from throughband.planning.planner import compute_plan
from throughband_adapters.contract import Recall
from throughband_adapters.day_plans import Action, DayPlan, Runs
from throughband_adapters.patterns import LAST_PATTERN
from throughband_adapters.simulated import ControllerModel


def put_in_service(corridor: Area, models: Mapping[str, ControllerModel]) -> None:
    """`models` is by controller id. Plans become the lowest patterns that are not owned. `local` becomes free."""
    owned = {number for each in corridor.controllers for number in each.connection.patterns if each.id in models}
    spare = (number for number in range(1, LAST_PATTERN + 1) if number not in owned)
    numbers = dict(zip((plan.name for plan in corridor.plans), spare, strict=False))
    settings = {
        name: (
            compute_network(corridor, name) if isinstance(corridor, Network) else compute_plan(corridor, name)
        ).settings
        for name in numbers
    }
    entries = sorted(corridor.schedule.entries, key=lambda entry: entry.at)
    for key, model in models.items():
        runs: dict[str, Runs] = {}
        for plan in corridor.plans:
            if (setting := settings[plan.name].get(key)) and not setting.free:
                recalls = {phase: Recall(recall) for phase, recall in plan.programmes[key].recalls.items()}
                model.database.install(numbers[plan.name], replace(pattern_of(setting), recalls=recalls))
                runs[plan.name] = numbers[plan.name]
        days: dict[tuple[Action, ...], list[int]] = {}
        for day in range(7):
            own = (Action(60 * e.at.hour + e.at.minute, runs.get(e.plan, FREE)) for e in entries if day in e.days)
            days.setdefault(tuple(own) or (Action(0, runs.get(_carried_into(corridor, day), FREE)),), []).append(day)
        model.database.day_plans = tuple(DayPlan(actions, tuple(own_days)) for actions, own_days in days.items())


def _carried_into(corridor: Area, day: int) -> str:
    """The plan of a day that has no entry. With no schedule at all, the first."""
    earlier = [
        ((d - day) % 7, entry.at, entry.plan) for entry in corridor.schedule.entries for d in entry.days if d < 7
    ]
    return max(earlier)[2] if earlier else corridor.plans[0].name
