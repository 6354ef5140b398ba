"""One NTCIP controller's options and secrets."""

from typing import Literal

from pydantic import Field, field_validator

from throughband_adapters.contract import Endpoint
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.options import NetworkOptions, is_loopback

DEFAULT_PORT = 161


class NtcipOptions(NetworkOptions):
    snmp_version: Literal["1", "2c", "3"] = "1"
    standard: Literal["auto", "v02", "v03"] = "auto"
    transaction: Literal["auto", "always", "never"] = "auto"
    batch_size: int = Field(16, ge=1, le=128)
    """Sixteen bindings fit the 484 octets that every agent must take."""

    @field_validator("snmp_version", mode="before")
    @classmethod
    def _as_usually_written(cls, value: object) -> str:
        return str(value).lower().removeprefix("v")


def community(endpoint: Endpoint, host: str) -> bytes:
    if endpoint.credentials and endpoint.credentials.community:
        return endpoint.credentials.community.encode()
    if endpoint.credentials is None and is_loopback(host):
        return b"public"
    raise ConfigurationError(
        endpoint.name,
        'it has no SNMP community. Give the controller credentials = "NAME" in the corridor file, '
        "and set THROUGHBAND_CREDENTIALS__NAME__COMMUNITY",
    )
