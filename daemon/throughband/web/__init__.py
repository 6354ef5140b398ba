"""The operator's console and the HTTP API. Both call the same actions as the command line."""

from throughband.web.server import check_web_settings, serving

__all__ = ["check_web_settings", "serving"]
