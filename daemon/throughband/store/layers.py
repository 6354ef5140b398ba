"""What commands a network's controllers: the schedule's plan, and the overrides that lie on it, newest last."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from pydantic import TypeAdapter


@dataclass(frozen=True)
class Layer:
    plan: str
    revision_id: int
    """Whose stored timing it runs."""
    since: datetime | None = None
    """When the period began, or the override was pushed."""
    until: datetime | None = None
    actor: str | None = None
    """None for the schedule, which has none of the rest."""
    reason: str = ""
    corridor: str | None = None
    """None for an override of the whole network."""
    devices: Mapping[str, str] = field(default_factory=dict)
    """By key: what it was pushed to. It commands no other device."""

    @property
    def is_override(self) -> bool:
        return self.actor is not None


Layers = tuple[Layer, ...]

_LAYERS = TypeAdapter(Layers)


def overrides_at(layers: Sequence[Layer], at: datetime) -> Layers:
    """Those that have not expired by then."""
    return tuple(each for each in layers[1:] if each.until is None or at < each.until)


def top_layer(layers: Sequence[Layer], key: str, device: str) -> Layer:
    """The newest override that covers a controller commands it. Otherwise the schedule does."""
    return next((layer for layer in reversed(layers) if layer.devices.get(key) == device), layers[0])


def own_layer(layers: Sequence[Layer], corridor: str | None) -> Layer:
    """What a corridor, or the whole network, runs apart from the crossings that others have taken."""
    return next(layer for layer in reversed(layers) if layer.corridor in (None, corridor))


def read_layers(text: str) -> Layers:
    return _LAYERS.validate_json(text)


def write_layers(layers: Layers) -> str:
    return _LAYERS.dump_json(layers, exclude_defaults=True).decode()
