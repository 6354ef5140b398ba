"""Corridors' names in paths. A name may hold a slash, as in "SR 95 / Main"."""

from typing import Final
from urllib.parse import quote, unquote

from starlette.convertors import StringConvertor, register_url_convertor

CORRIDOR: Final = "/corridors/{corridor:segment}"


class _Segment(StringConvertor):
    def convert(self, value: str) -> str:
        return unquote(value)


register_url_convertor("segment", _Segment())


def keep_slashes(raw_path: bytes) -> str:
    """Decode a path, but not a slash within a name. A `{name:segment}` in a route decodes the rest."""
    segments = raw_path.decode("latin-1").split("/")
    return "/".join(unquote(segment).replace("%", "%25").replace("/", "%2F") for segment in segments)


def corridor_path(name: str) -> str:
    return f"/corridors/{quote(name, safe='')}"
