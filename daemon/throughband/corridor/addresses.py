"""One spelling for each controller's address, so that two corridors cannot drive it under two.

Names are not looked up, so a host name and its IP address still differ. The daemon's `contested` alarm catches those.
Stored deployments name their controllers by this spelling, so a change to it needs a migration.
"""

import socket
from contextlib import suppress
from functools import lru_cache
from ipaddress import IPv6Address
from typing import Final
from urllib.parse import urlsplit

DEFAULT_PORTS: Final = {"ntcip": 161, "modbus": 502}
DEFAULT_UNIT: Final = 1
"""That of the built-in Modbus map."""


@lru_cache(maxsize=65536)
def normal_address(url: str, unit: object = None) -> str:
    address = url.lower().rstrip("/")
    scheme = address.partition("://")[0]
    if scheme in DEFAULT_PORTS:
        with suppress(ValueError):  # The adapter says what is wrong with it.
            parts = urlsplit(address)
            port = DEFAULT_PORTS[scheme] if parts.port is None else parts.port
            address = f"{scheme}://{_normal_host(parts.hostname or '')}:{port}"
    if unit is None and scheme == "modbus":
        unit = DEFAULT_UNIT
    with suppress(ValueError):
        unit = f"{float(str(unit)):g}"
    return address if unit is None else f"{address} unit {unit}"


def _normal_host(host: str) -> str:
    host = host.removesuffix(".")
    if host == "localhost":
        return "127.0.0.1"
    if ":" in host:
        return str(IPv6Address(host).ipv4_mapped or f"[{IPv6Address(host)}]")
    try:
        return socket.inet_ntoa(socket.inet_aton(host))  # It reads 127.1 as the resolver does.
    except OSError:
        return host
