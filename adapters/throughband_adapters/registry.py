"""Finds the adapter for a URL scheme through the `throughband.adapters` entry points."""

from functools import cache
from importlib.metadata import EntryPoints, entry_points

from throughband_adapters.contract import Adapter, Context, Endpoint
from throughband_adapters.errors import ConfigurationError


@cache
def _installed() -> EntryPoints:
    return entry_points(group="throughband.adapters")


def open_adapter(endpoint: Endpoint, context: Context) -> Adapter:
    scheme = endpoint.url.partition("://")[0].lower()
    if scheme not in _installed().names:
        known = ", ".join(f"{name}://" for name in sorted(_installed().names))
        raise ConfigurationError(endpoint.name, f"no adapter handles this url. Start it with one of {known}")
    adapter: Adapter = _installed()[scheme].load()(endpoint, context)
    return adapter
