"""Controllers as this process reaches them, and timings as controllers take them."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from throughband.control.runtime.settings import Settings
from throughband.corridor.model import Controller, Corridor
from throughband.planning.timing import Setting
from throughband_adapters.contract import FREE, Adapter, Command, Context, Endpoint, Mode, Pattern, PhaseSetup, Status
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.registry import open_adapter

A = TypeVar("A")
B = TypeVar("B")


def endpoint_of(corridor: Corridor, controller: Controller, settings: Settings) -> Endpoint:
    connection = controller.connection
    named = settings.credentials.get((connection.credentials or "").lower())
    return Endpoint(
        name=corridor.label(controller.id),
        key=f"{corridor.name}\n{controller.id}",
        url=connection.url,
        patterns=connection.patterns,
        phases=tuple(PhaseSetup(**vars(phase)) for phase in controller.phases),
        sequences=tuple(dict.fromkeys(plan.programmes[controller.id].sequence for plan in corridor.plans)),
        timezone=corridor.timezone,
        options=connection.options,
        credentials=named.reveal() if named else None,
    )


def pattern_of(setting: Setting) -> Pattern:
    splits = {number: int(split) for number, split in setting.splits.items()}
    return Pattern(int(setting.cycle), int(setting.offset), splits, setting.coordinated, setting.sequence)


def setting_of(pattern: Pattern) -> Setting:
    return Setting(**vars(pattern))


def pattern_from_record(values: Mapping[str, Any]) -> Pattern:
    splits = {int(number): split for number, split in values["splits"].items()}
    sequence = tuple(map(tuple, values["sequence"]))
    return Pattern(values["cycle"], values["offset"], splits, tuple(values["coordinated"]), sequence)


def describe(command: Command | None) -> str:
    if command is None:
        return "its own schedule"
    return "free" if command == FREE else f"pattern {command}"


def on_plan(status: Status, command: Command | None) -> bool:
    """Whether a controller has done what it was told, and is not still on its way."""
    if status.command != command or status.mode in (Mode.FLASH, Mode.MANUAL):
        return False
    if isinstance(command, int):
        return status.mode is Mode.IN_STEP and status.running == command
    return command is None or status.mode is Mode.FREE


@dataclass
class FieldController:
    """One controller, and what this process remembers about it. Times are monotonic."""

    key: str
    endpoint: Endpoint
    credentials: str | None
    context: Context
    backup_time: float | None = None
    surveyed_at: float | None = None
    asserted_at: float | None = None
    verified_at: float | None = None
    retry_at: float = 0.0
    failures: int = 0
    last_failure: str = ""
    _adapter: Adapter | None = None

    @property
    def name(self) -> str:
        return self.endpoint.name

    @property
    def adapter(self) -> Adapter:
        """Made on first use, so that a controller which is set up wrongly fails alone, as any other would."""
        if self.credentials and self.endpoint.credentials is None:
            raise ConfigurationError(
                self.name,
                f"the settings have no credentials '{self.credentials}'. Add them, for example as "
                f"THROUGHBAND_CREDENTIALS__{self.credentials.upper()}__COMMUNITY",
            )
        if self._adapter is None:
            self._adapter = open_adapter(self.endpoint, self.context)
        return self._adapter

    async def command(self, command: Command | None) -> None:
        """Run a pattern, run free, or with None go back to the controller's own schedule."""
        await (self.adapter.release() if command is None else self.adapter.activate(command))

    async def close(self) -> None:
        if self._adapter:
            await self._adapter.close()


async def together(call: Callable[[A], Awaitable[B]], items: Iterable[A]) -> list[B]:
    """Run a call for each item at once. A failure is raised only when all have ended, so none outlives its lock."""
    results = []
    for result in await asyncio.gather(*map(call, items), return_exceptions=True):
        if isinstance(result, BaseException):
            raise result
        results.append(result)
    return results
