"""SNMP v3 with authentication and privacy, through pysnmp's engine."""

import asyncio
from typing import Any

from pysnmp.entity import config
from pysnmp.error import PySnmpError
from pysnmp.hlapi.v3arch import asyncio as hlapi
from pysnmp.proto import errind

from throughband_adapters.contract import Credentials, Endpoint
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.ntcip.community import Address
from throughband_adapters.ntcip.gate import Gate
from throughband_adapters.ntcip.messages import RESPONSE, SET, ErrorStatus, MalformedError, Pdu, from_pysnmp, to_pysnmp

AUTH_PROTOCOLS = {
    "md5": config.USM_AUTH_HMAC96_MD5,
    "sha": config.USM_AUTH_HMAC96_SHA,
    "sha1": config.USM_AUTH_HMAC96_SHA,
    "sha224": config.USM_AUTH_HMAC128_SHA224,
    "sha256": config.USM_AUTH_HMAC192_SHA256,
    "sha384": config.USM_AUTH_HMAC256_SHA384,
    "sha512": config.USM_AUTH_HMAC384_SHA512,
}
PRIV_PROTOCOLS = {
    "aes": config.USM_PRIV_CFB128_AES,
    "aes128": config.USM_PRIV_CFB128_AES,
    "aes192": config.USM_PRIV_CFB192_AES,
    "aes256": config.USM_PRIV_CFB256_AES,
}
PLACES = 16
"""Fewer than for v1 and v2c, because each request costs milliseconds of processor time."""
PATIENCE = 0.5


class SecurityError(Exception):
    """The agent did not accept the user or its keys."""


def usm_credentials(endpoint: Endpoint) -> Credentials:
    given = endpoint.credentials
    if not (given and given.user and given.auth_key and given.priv_key):
        cause = "SNMP v3 needs credentials with user, auth_key and priv_key. Name them in the corridor file"
    elif min(len(given.auth_key), len(given.priv_key)) < 8:
        cause = "its auth_key and priv_key must each have at least 8 characters"
    elif given.auth_protocol not in AUTH_PROTOCOLS:
        cause = f"its auth_protocol must be one of: {', '.join(AUTH_PROTOCOLS)}"
    elif given.priv_protocol not in PRIV_PROTOCOLS:
        cause = f"its priv_protocol must be one of: {', '.join(PRIV_PROTOCOLS)}"
    else:
        return given
    raise ConfigurationError(endpoint.name, cause)


def user_keys(credentials: Credentials) -> dict[str, Any]:
    """The keyword arguments by which pysnmp takes a user's keys."""
    return {
        "authKey": str(credentials.auth_key).encode(),
        "privKey": str(credentials.priv_key).encode(),
        "authProtocol": AUTH_PROTOCOLS[credentials.auth_protocol],
        "privProtocol": PRIV_PROTOCOLS[credentials.priv_protocol],
    }


class UsmTransport:
    """One engine for each loop and set of credentials: an engine confuses two users of the same name."""

    def __init__(self, credentials: Credentials) -> None:
        self.gate = Gate(PLACES, PATIENCE)
        self.loop = asyncio.get_running_loop()
        self._credentials = credentials
        self._engine = hlapi.SnmpEngine()
        self._user = hlapi.UsmUserData(credentials.user, **user_keys(credentials))
        self._targets: dict[tuple[Address, float], Any] = {}
        self._users = 0

    @classmethod
    def borrow(cls, credentials: Credentials) -> "UsmTransport":
        key = asyncio.get_running_loop(), credentials
        if key not in _transports:
            _transports[key] = cls(credentials)
        _transports[key]._users += 1
        return _transports[key]

    def give_back(self) -> None:
        self._users -= 1
        if not self._users:
            del _transports[self.loop, self._credentials]
            if not self.loop.is_closed():
                self._engine.close_dispatcher()

    async def prepare(self, address: Address, timeout: float) -> None:
        """Do the part that waits, so that `exchange` sends at once."""
        if (address, timeout) not in self._targets:
            kind = hlapi.Udp6TransportTarget if ":" in address[0] else hlapi.UdpTransportTarget
            self._targets[address, timeout] = await kind.create(address, timeout=timeout, retries=0)

    async def exchange(self, address: Address, pdu: Pdu, timeout: float) -> Pdu:
        """Send once. Raises `TimeoutError`, `SecurityError` or `MalformedError`."""
        send = hlapi.set_cmd if pdu.kind == SET else hlapi.get_cmd
        bindings = [(name, to_pysnmp(value)) for name, value in pdu.bindings]
        target = self._targets[address, timeout]
        try:
            # Discovering the agent's identity and its clock can take two more round trips.
            async with asyncio.timeout(3 * timeout + 1):
                failure, error, index, replied = await send(
                    self._engine, self._user, target, hlapi.ContextData(), *bindings, lookupMib=False
                )
            if isinstance(failure, errind.RequestTimedOut):
                self._forget(address)
                raise TimeoutError
            if failure:
                raise SecurityError(str(failure))
            values = [(tuple(name), from_pysnmp(value)) for name, value in replied]
            return Pdu(RESPONSE, values, ErrorStatus(int(error)), int(index))
        except (PySnmpError, ValueError) as cause:
            raise MalformedError from cause

    def _forget(self, address: Address) -> None:
        """Discover the agent again, since a controller that has been swapped ignores its predecessor's engine ID."""
        # pysnmp has no call for this, and would otherwise keep the old ID for five minutes.
        processor = self._engine.message_processing_subsystems[3]
        known = getattr(processor, "_SnmpV3MessageProcessingModel__engineIdCache", {})
        expiring = getattr(processor, "_SnmpV3MessageProcessingModel__engineIdCacheExpQueue", {})
        for key in [key for key in known if tuple(key[1])[:2] == address]:
            del known[key]
            for keys in expiring.values():
                keys[:] = [other for other in keys if other != key]


_transports: dict[tuple[asyncio.AbstractEventLoop, Credentials], UsmTransport] = {}
