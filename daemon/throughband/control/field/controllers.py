"""Controllers as this process reaches them, and timings as controllers take them."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass, field
from typing import Final, TypeVar

from throughband.control.runtime.clock import Clock
from throughband.control.runtime.settings import Settings
from throughband.corridor.controller import Controller
from throughband.corridor.network import Area
from throughband.planning.timing import Setting
from throughband_adapters.contract import (
    FREE,
    Adapter,
    Command,
    Context,
    Endpoint,
    Mode,
    Pattern,
    PhaseSetup,
    Recalls,
    Setup,
    Status,
)
from throughband_adapters.errors import AdapterError, ConfigurationError
from throughband_adapters.registry import open_adapter

A = TypeVar("A")
B = TypeVar("B")

FRESH: Final = 2.0
"""No write rests on a reading that is older than this."""
LONGEST_SILENCE: Final = 300.0


def endpoint_of(corridor: Area, controller: Controller, settings: Settings, key: str | None = None) -> Endpoint:
    """`key` is the one that is stored, where the corridor is."""
    connection = controller.connection
    named = settings.credentials.get((connection.credentials or "").lower())
    programmes = (plan.programmes.get(controller.id) for plan in corridor.plans)
    return Endpoint(
        name=corridor.label(controller.id),
        key=key or f"{corridor.name}\n{controller.id}",
        url=connection.url,
        patterns=connection.patterns,
        phases=tuple(PhaseSetup(**phase.layout) for phase in controller.phases),
        sequences=tuple(dict.fromkeys(programme.sequence for programme in programmes if programme)),
        timezone=corridor.timezone,
        options=connection.options,
        credentials=named.reveal() if named else None,
    )


def pattern_of(setting: Setting) -> Pattern:
    splits = {number: int(split) for number, split in setting.splits.items()}
    return Pattern(int(setting.cycle), int(setting.offset), splits, setting.coordinated, setting.sequence)


def setting_of(pattern: Pattern) -> Setting:
    return Setting(pattern.cycle, pattern.offset, pattern.splits, pattern.sequence, pattern.coordinated)


def describe(command: Command | None) -> str:
    if command is None:
        return "its own schedule"
    return "free" if command == FREE else f"pattern {command}"


def taken(status: Status) -> str:
    """How someone or something at the cabinet has the controller. Nothing is written to it then."""
    how = {Mode.FLASH: "in flash", Mode.MANUAL: "under manual control"}.get(status.mode, "")
    return f"{how} ({status.reason})" if how and status.reason else how


def on_plan(status: Status, command: Command | None) -> bool:
    """Whether a controller has done what it was told, and is not still on its way."""
    if status.command != command or (taken(status) and not status.scheduled_flash):
        return False
    if isinstance(command, int):
        return status.mode is Mode.IN_STEP and status.running == command
    return command is None or status.mode is Mode.FREE


@dataclass(frozen=True)
class LightsSeen:
    deployment_id: int
    at: float
    problem: str | None
    """Empty where the lights kept to the plan. None where they did not show either way."""


@dataclass(eq=False)
class FieldController:
    """One controller, and what this process remembers about it. Times are monotonic."""

    id: str
    device: str
    endpoint: Endpoint
    credentials: str | None
    context: Context
    clock: Clock
    setup: Setup | None = None
    surveyed_at: float | None = None
    survey_failure: str = ""
    asserted_at: float | None = None
    verified_at: float | None = None
    retry_at: float = 0.0
    failures: int = 0
    last_failure: str = ""
    carried: Recalls | None = None
    """The recalls that it would be given, for looking ahead."""
    carried_for: Setup | None = None
    corrected_at: float | None = None
    """When its clock was last set by the daemon."""
    lights: LightsSeen | None = None
    _status: tuple[Status, float] | None = None
    _adapter: Adapter | None = None
    _commanding: asyncio.Lock = field(default_factory=asyncio.Lock)

    @property
    def key(self) -> str:
        return self.endpoint.key

    @property
    def name(self) -> str:
        return self.endpoint.name

    @property
    def backup_time(self) -> float | None:
        return self.setup.backup_time if self.setup else None

    @property
    def heartbeat(self) -> float:
        """The longest that a command goes without being repeated. The poll may add as much again."""
        return min(self.backup_time / 4, LONGEST_SILENCE) if self.backup_time else LONGEST_SILENCE

    @property
    def heartbeat_due(self) -> bool:
        return self.older_than(self.asserted_at, self.heartbeat)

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

    def older_than(self, moment: float | None, seconds: float) -> bool:
        return moment is None or self.clock.monotonic() - moment >= seconds

    async def status(self) -> Status:
        status = await self.adapter.status()
        self._status = status, self.clock.monotonic()
        return status

    async def fresh_status(self) -> Status:
        """The last reading, unless that has gone stale."""
        if self._status is None or self.older_than(self._status[1], FRESH):
            return await self.status()
        return self._status[0]

    async def survey(self) -> Setup:
        self.surveyed_at = self.clock.monotonic()
        try:
            self.setup, self.survey_failure = await self.adapter.survey(), ""
        except AdapterError as error:
            self.survey_failure = error.cause
            raise
        return self.setup

    async def values_of(self, number: int) -> Pattern | None:
        if self.surveyed_at is None:
            await self.survey()  # The adapter would make one anyway, and keep it to itself.
        return await self.adapter.read_pattern(number)

    async def command(self, command: Command | None) -> None:
        """Run a pattern, run free, or with None go back to the controller's own schedule."""
        async with self._commanding:
            await self._send(command)

    async def repeat(self, command: Command) -> None:
        """Restart the backup timer, where it holds that command. No other can come between the read and the write."""
        async with self._commanding:
            status = await self.adapter.status()
            if status.command == command and not taken(status):
                await self._send(command)

    async def _send(self, command: Command | None) -> None:
        # The backup timer starts when the command arrives, which may be long before its answer does.
        self._status, sent = None, self.clock.monotonic()
        await (self.adapter.release() if command is None else self.adapter.activate(command))
        self.asserted_at = sent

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
