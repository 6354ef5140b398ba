"""Checks a controller's url and options from the corridor file."""

from difflib import get_close_matches
from ipaddress import ip_address
from typing import Self
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from throughband_adapters.contract import Endpoint
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.offsets import OffsetReference


class Options(BaseModel):
    """What every built-in adapter takes."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    offset_reference: OffsetReference | None = None
    true_offset_reference: OffsetReference | None = None
    """For a controller whose lights show that it measures to another than it reports."""
    full_rings: bool | None = None
    """Whether it wants each ring to add up to the cycle. By default rings are padded where they can be."""
    backup_time: int | None = Field(None, ge=0, le=65535)
    """What the backup timer should be. A simulated controller is given it, and a real one is compared with it."""

    @classmethod
    def of(cls, endpoint: Endpoint) -> Self:
        try:
            return cls.model_validate(dict(endpoint.options))
        except ValidationError as error:
            first = error.errors()[0]
        key = str(first["loc"][0])
        if first["type"] != "extra_forbidden":
            cause = f"option '{key}' is not valid. {first['msg']}"
        elif close := get_close_matches(key, cls.model_fields, n=1):
            cause = f"there is no option '{key}'. Did you mean '{close[0]}'?"
        else:
            cause = f"there is no option '{key}'. The options are: {', '.join(sorted(cls.model_fields))}"
        raise ConfigurationError(endpoint.name, cause)

    def backup_warnings(self, found: float | None) -> list[str]:
        if self.backup_time is None or self.backup_time == (found or 0):
            return []
        return [f"its backup time is {found or 0:g} s, and option backup_time expects {self.backup_time} s"]


class NetworkOptions(Options):
    timeout: float = Field(2.0, gt=0, le=60)
    retries: int = Field(1, ge=0, le=10)


def host_and_port(endpoint: Endpoint, default_port: int) -> tuple[str, int]:
    scheme = endpoint.url.partition("://")[0].lower()
    try:
        url = urlsplit(endpoint.url)
        if url.hostname and not (url.path.strip("/") or url.query or url.fragment or "@" in url.netloc):
            url.hostname.encode("idna")
            return url.hostname, default_port if url.port is None else url.port
    except ValueError:
        pass
    # The url is not quoted, because someone may have put a password in it.
    raise ConfigurationError(
        endpoint.name,
        f"its url must be just a host and a port up to 65535, such as {scheme}://192.0.2.10:{default_port}",
    )


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
