"""A model of a signal controller, and the `simulated://` adapter on it. `serve` puts the model on the network."""

from throughband_adapters.simulated.adapter import SimulatedAdapter
from throughband_adapters.simulated.faults import FAULTS, Faults
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.storage import controller_at, forget_all
from throughband_adapters.simulated.writes import Write

__all__ = ["FAULTS", "ControllerModel", "Faults", "SimulatedAdapter", "Write", "controller_at", "forget_all"]
