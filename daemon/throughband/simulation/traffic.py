"""One seed's vehicles: random arrivals at every entry, each turning in the counted proportions at every signal."""

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement

from throughband.corridor.model import DIRECTIONS
from throughband.planning.delay.demand import Demand
from throughband.simulation.streets import Streets


@dataclass(frozen=True)
class Vehicle:
    due: float
    """When it wants to enter."""
    edges: tuple[str, ...]
    arterial: bool
    """It drives along the corridor: up to a signal, or from one signal towards the next."""
    joins: bool
    """It enters between two signals."""
    parts: bool
    """It leaves between two signals."""


def draw_vehicles(demand: Demand, streets: Streets, seed: int, seconds: float) -> list[Vehicle]:
    """In the order in which they are due. They do not depend on the timing."""
    rng, vehicles = random.Random(seed), []
    leads = {(demand.index[feed.signal], feed.exit): end for end, feed in demand.feeds.items()}
    for index, leg, volume, joins in _entries(demand, streets):
        due = rng.expovariate(volume / 3600)
        while due < seconds:
            vehicles.append(Vehicle(round(due, 1), *_drive(demand, streets, leads, rng, index, leg, joins)))
            due += rng.expovariate(volume / 3600)
    return sorted(vehicles, key=lambda vehicle: vehicle.due)


def routes(vehicles: list[Vehicle]) -> Element:
    """The vehicles are SUMO's default passenger cars, and their ids are their places in the list."""
    root = Element("routes")
    for number, vehicle in enumerate(vehicles):
        entry = {"id": str(number), "depart": f"{vehicle.due:.1f}", "departLane": "best", "departSpeed": "max"}
        entry |= {"departPos": "random_free"} if vehicle.joins else {}
        entry |= {"arrivalPos": "center"} if vehicle.parts else {}
        SubElement(SubElement(root, "vehicle", entry), "route", edges=" ".join(vehicle.edges))
    return root


def _entries(demand: Demand, streets: Streets) -> Iterator[tuple[int, str, float, bool]]:
    for index, leg in streets.approaches:
        if (volume := demand.balance(index, leg)[1]) > 1e-6:
            yield index, leg, volume, (index, leg) in demand.feeds


def _drive(
    demand: Demand,
    streets: Streets,
    leads: Mapping[tuple[int, str], tuple[int, str]],
    rng: random.Random,
    index: int,
    leg: str,
    joins: bool,
) -> tuple[tuple[str, ...], bool, bool, bool]:
    """`leads` has the approach to which each exit leads, if any."""
    edges: list[str] = []
    arterial = leg in DIRECTIONS or joins
    while True:
        edges += streets.approaches[index, leg].edges
        choices = [movement for movement in demand.movements(index) if movement.approach == leg]
        leg = rng.choices(choices, [demand.volumes[index][movement.name] for movement in choices])[0].exit
        onward = streets.exits[index, leg].edges[0]
        if (index, leg) not in leads:
            return (*edges, onward), arterial, joins, False
        (index, leg), arterial = leads[index, leg], True
        if rng.random() >= demand.balance(index, leg)[0] or not demand.arriving(index, leg):
            return (*edges, onward), True, joins, True
