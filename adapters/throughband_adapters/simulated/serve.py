"""The simulator: controller models behind real SNMP and Modbus sockets on loopback."""

import asyncio
import resource
import secrets
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from typing import Self

from throughband_adapters.contract import Endpoint
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.modbus import settings as modbus
from throughband_adapters.ntcip import settings as ntcip
from throughband_adapters.ntcip.messages import V1, V2C
from throughband_adapters.ntcip.usm import usm_credentials
from throughband_adapters.options import Options, host_and_port, is_loopback
from throughband_adapters.simulated.agent import Agent
from throughband_adapters.simulated.faults import ALARMS, FAULTS
from throughband_adapters.simulated.modbus_server import ModbusConnection
from throughband_adapters.simulated.model import DEFAULT_TIME_SCALE, ControllerModel
from throughband_adapters.simulated.plc import Plc
from throughband_adapters.simulated.profiles import PROFILES, apply_profile
from throughband_adapters.simulated.snmp_server import CommunityResponder, SnmpServer, UsmResponder
from throughband_adapters.simulated.writes import FLASH_PATTERN, Write

__all__ = ["FAULTS", "PROFILES", "Simulator", "apply_fault", "apply_profile", "is_served"]

_ENGINE_ID_PREFIX = bytes.fromhex("80004fb805")
"""pysnmp's enterprise number, and the mark for free-form octets."""
_PORTS = {"ntcip": ntcip.DEFAULT_PORT, "modbus": modbus.DEFAULT_PORT}


def is_served(endpoint: Endpoint) -> bool:
    """Whether it is an NTCIP or Modbus controller on loopback."""
    port = _PORTS.get(endpoint.url.partition("://")[0].lower())
    return port is not None and is_loopback(host_and_port(endpoint, port)[0])


class Simulator:
    """Serves a controller at each `ntcip://` and `modbus://` endpoint. Others pass through `endpoints` unserved."""

    def __init__(
        self,
        endpoints: Iterable[Endpoint],
        *,
        time_scale: float = DEFAULT_TIME_SCALE,
        latency: float = 0.0,
        now: Callable[[], float] = time.time,
    ) -> None:
        self.endpoints = tuple(endpoints)
        """In the order given. Once it is serving, port 0 has been replaced by the real port."""
        self.controllers: dict[str, ControllerModel] = {}
        """By `Endpoint.key`."""
        self._time_scale = time_scale
        self._latency = latency
        self._now = now
        self._gateways: dict[tuple[str, int], dict[int, Plc]] = {}
        self._opened = ExitStack()

    async def __aenter__(self) -> Self:
        _allow_all_sockets()
        try:
            self.endpoints = tuple([await self._serve(endpoint) for endpoint in self.endpoints])
        except BaseException:
            await self.__aexit__()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        self._opened.close()
        self._gateways.clear()
        # Transports give up their sockets on the loop's next turn.
        await asyncio.sleep(0)

    async def _serve(self, endpoint: Endpoint) -> Endpoint:
        scheme = endpoint.url.partition("://")[0].lower()
        if scheme not in _PORTS:
            return endpoint
        host, port = host_and_port(endpoint, _PORTS[scheme])
        if not is_loopback(host):
            raise ConfigurationError(endpoint.name, f"the simulator serves only loopback. Change {host} to 127.0.0.1")
        serve = self._serve_ntcip if scheme == "ntcip" else self._serve_modbus
        try:
            bound = await serve(endpoint, "127.0.0.1" if host == "localhost" else host, port)
        except OSError as error:
            raise ConfigurationError(
                endpoint.name, f"cannot listen on {host}:{port} ({error.strerror}). Use a free port above 1023"
            ) from error
        return endpoint if port else replace(endpoint, url=f"{scheme}://{f'[{host}]' if ':' in host else host}:{bound}")

    async def _serve_ntcip(self, endpoint: Endpoint, host: str, port: int) -> int:
        options = ntcip.NtcipOptions.of(endpoint)
        agent = Agent(self._model(endpoint, options), v03=options.standard != "v02")
        agent.model.database.needs_transaction = options.transaction == "always"
        if options.snmp_version == "3":
            usm = UsmResponder(agent, usm_credentials(endpoint), _ENGINE_ID_PREFIX + secrets.token_bytes(8))
            self._opened.callback(usm.close)
            respond = usm.respond
        else:
            version = V1 if options.snmp_version == "1" else V2C
            respond = CommunityResponder(agent, version, ntcip.community(endpoint, host)).respond
        transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(
            lambda: SnmpServer(agent, respond, self._latency), local_addr=(host, port)
        )
        self._opened.callback(transport.close)
        return int(transport.get_extra_info("sockname")[1])

    async def _serve_modbus(self, endpoint: Endpoint, host: str, port: int) -> int:
        options = modbus.ModbusOptions.of(endpoint)
        register_map = modbus.load_map(endpoint, options)
        if (host, port) not in self._gateways:
            units: dict[int, Plc] = {}
            connections: set[asyncio.Transport] = set()
            server = await asyncio.get_running_loop().create_server(
                lambda: ModbusConnection(units, options.framing, self._latency, connections), host, port
            )
            self._opened.callback(_hang_up, connections)
            self._opened.callback(server.close)
            port = server.sockets[0].getsockname()[1]
            self._gateways[host, port] = units
        units = self._gateways[host, port]
        if register_map.unit in units:
            raise ConfigurationError(endpoint.name, f"unit {register_map.unit} at {host}:{port} is taken. Use another")
        units[register_map.unit] = Plc(self._model(endpoint, options), register_map)
        return port

    def _model(self, endpoint: Endpoint, options: Options) -> ControllerModel:
        model = self.controllers[endpoint.key] = ControllerModel(now=self._now, time_scale=self._time_scale)
        model.program(endpoint, options)
        return model


_NUMBERS = {"delay": (1.0, 0.0), "clock_drift": (30.0, -1e9), "lost_replies": (1, 0), "max_packet": (200, 1)}
_NUMBERS["busy"] = (1, 0)
"""Each fault that takes a number, with its default and its least value."""


def apply_fault(model: ControllerModel, fault: str) -> None:
    """Apply `name` or `name=value`. Raises `ValueError`, with a message for the user, where it makes no sense."""
    name, _, value = fault.partition("=")
    name = name.replace("-", "_")
    if name not in FAULTS:
        raise ValueError(f"There is no fault '{name}'. The faults are: {', '.join(FAULTS)}.")
    setting: object = None
    if name in _NUMBERS:
        setting = _number(value, *_NUMBERS[name])
    elif name in ("refuse", "ignore"):
        setting = (value or "activation") if value in ("", "staging", "activation") else None
    elif name == "alarm":
        setting = (value or ALARMS[0]) if value in ("", *ALARMS) else None
    elif not value:
        setting = True
    if setting is None:
        raise ValueError(f"Fault '{name}' cannot take '{value}'. With it, a controller {FAULTS[name]}.")
    if name == "reboot":
        model.reboot()
    elif name == "central_flash":
        model.apply([Write("command", (), FLASH_PATTERN)])
    else:
        setattr(model.faults, name, setting)


def _number(text: str, default: float, least: float) -> float | None:
    try:
        number = type(default)(text or default)
    except ValueError:
        return None
    return number if least <= number <= 1e9 else None


def _hang_up(connections: set[asyncio.Transport]) -> None:
    for connection in list(connections):
        connection.abort()


def _allow_all_sockets() -> None:
    """Each controller takes a file descriptor, and the usual soft limit is 1,024."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard != resource.RLIM_INFINITY and soft < hard:
        resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
