"""The operator's console and the HTTP API. Both call the same actions as the command line."""

from throughband.web.server import serving

__all__ = ["serving"]
