"""Where credentials may be sent."""

from ipaddress import IPv6Address, ip_address, ip_network

from throughband_adapters.contract import Endpoint
from throughband_adapters.errors import ConfigurationError


def require_network(endpoint: Endpoint, host: str) -> None:
    """A name passes. Call this again with the address that it is found to have."""
    networks = endpoint.credentials.networks if endpoint.credentials else None
    try:
        address = ip_address(host)
    except ValueError:
        return
    if isinstance(address, IPv6Address):
        address = address.ipv4_mapped or address
    if networks is not None and not any(address in ip_network(network) for network in networks):
        raise ConfigurationError(
            endpoint.name,
            f"its credentials may be sent only to {', '.join(networks) or 'listed networks'}, "
            f"and {address} is outside that. "
            "Correct the address, or the credentials' `networks` in the settings",
        )
