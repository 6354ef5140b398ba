"""Throughband: green waves for traffic centres."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from throughband.corridor.model import Corridor
    from throughband.corridor.network import Network
    from throughband.errors import InputError
    from throughband.formats.load import load_corridor
    from throughband.formats.networks.load import load_network
    from throughband.planning.network.planner import compute_network, evaluate_network, with_network_prediction
    from throughband.planning.planner import compute_plan, evaluate_plan, scan_cycles, with_prediction
    from throughband.planning.timing import NetworkTiming, Timing

__all__ = [
    "Corridor",
    "InputError",
    "Network",
    "NetworkTiming",
    "Timing",
    "compute_network",
    "compute_plan",
    "evaluate_network",
    "evaluate_plan",
    "load_corridor",
    "load_network",
    "scan_cycles",
    "with_network_prediction",
    "with_prediction",
]

_HOMES = {
    "Corridor": "corridor.model",
    "InputError": "errors",
    "Network": "corridor.network",
    "NetworkTiming": "planning.timing",
    "Timing": "planning.timing",
    "compute_network": "planning.network.planner",
    "evaluate_network": "planning.network.planner",
    "load_network": "formats.networks.load",
    "with_network_prediction": "planning.network.planner",
    "compute_plan": "planning.planner",
    "evaluate_plan": "planning.planner",
    "load_corridor": "formats.load",
    "scan_cycles": "planning.planner",
    "with_prediction": "planning.planner",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a command which does not plan does not wait for NumPy.
    if name not in _HOMES:
        raise AttributeError(f"module 'throughband' has no attribute {name!r}")
    return getattr(import_module(f"throughband.{_HOMES[name]}"), name)
