"""The contract between the daemon and a controller, whatever the protocol.

Times are seconds. Every offset that crosses this contract is the start of the first coordinated green, counted from
system zero; cycles are counted from local midnight. An adapter converts to what its controller measures from.
"""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Final, Literal, Protocol

FREE: Final = "free"

Command = int | Literal["free"]
"""A pattern from 1 to 253, or free running. Flash is not a command."""

PhaseSequence = tuple[tuple[int, ...], ...]
"""For each ring that has phases, in ring order, its phases in the order of service."""


@dataclass(frozen=True)
class PhaseSetup:
    """What a controller is programmed with for one phase. Throughband reads these and never writes them."""

    number: int
    ring: int
    barrier: int
    min_green: float = 0.0
    yellow: float = 0.0
    red: float = 0.0
    walk: float = 0.0
    ped_clear: float = 0.0


@dataclass(frozen=True)
class Pattern:
    """The values in one pattern. Phases without a split are omitted, and do not appear in `sequence`."""

    cycle: int
    offset: int
    splits: Mapping[int, int]
    coordinated: tuple[int, ...]
    """In ascending order."""
    sequence: PhaseSequence


@dataclass(frozen=True)
class Credentials:
    community: str | None = field(default=None, repr=False)
    user: str | None = None
    auth_key: str | None = field(default=None, repr=False)
    priv_key: str | None = field(default=None, repr=False)
    auth_protocol: str = "sha256"
    priv_protocol: str = "aes128"


@dataclass(frozen=True)
class Endpoint:
    """One controller as the corridor file describes it."""

    name: str
    """The signal's name, for messages."""
    key: str
    """Unique and stable across processes. Any text."""
    url: str
    patterns: tuple[int, ...]
    """The only patterns that may be written."""
    phases: tuple[PhaseSetup, ...]
    sequences: tuple[PhaseSequence, ...] = ()
    """The phase orders of the corridor's plans."""
    timezone: str | None = None
    options: Mapping[str, str | int | float | bool] = field(default_factory=dict)
    credentials: Credentials | None = None


class Mode(StrEnum):
    IN_STEP = "in_step"
    TRANSITION = "transition"
    FREE = "free"
    FLASH = "flash"
    MANUAL = "manual"
    PREEMPTED = "preempted"


@dataclass(frozen=True)
class Status:
    """What a controller is doing now."""

    mode: Mode
    command: Command | None
    """The central command that it holds. None where it follows its own schedule."""
    running: int | None
    """The pattern that it runs or is moving to, whoever asked for it."""
    reason: str = ""
    """Why it is free, in flash or under manual control."""
    rejected: bool = False
    """It runs free because it finds the commanded pattern invalid."""
    drift: float | None = None
    """Its clock minus ours. None where it has no clock that can be read."""
    alarms: tuple[str, ...] = ()


@dataclass(frozen=True)
class Setup:
    """How a controller is programmed, as far as a deployment depends on it."""

    make: str
    model: str
    phases: tuple[PhaseSetup, ...] | None
    """The phases in use. Barriers count from 1 in order of service. None where they cannot be read."""
    sequences: Mapping[int, PhaseSequence] | None
    """The phase orders that can be selected, by number. None where they cannot be read."""
    usable_patterns: tuple[int, ...]
    """The owned patterns that exist and have a split table that no other pattern uses."""
    backup_time: float | None
    """Seconds of silence after which it drops the command. None where the timer is off."""
    offset_reference: str
    max_cycle: int = 255
    problems: tuple[str, ...] = ()
    """What stops any timing from being deployed: an unknown offset reference, a wrong zone or sync reference, ..."""
    warnings: tuple[str, ...] = ()
    min_cycle: int = 1
    utc_offset: int | None = None
    """Its local time minus UTC. Controllers that differ here count their cycles from different midnights."""


class Journal(Protocol):
    """Durable flags for each controller, so that a new process knows which open transaction is ours."""

    async def is_open(self, key: str) -> bool: ...

    async def set_open(self, key: str, is_open: bool) -> None: ...


class MemoryJournal:
    """A journal that lasts as long as the process."""

    def __init__(self) -> None:
        self._open: dict[str, bool] = {}

    async def is_open(self, key: str) -> bool:
        return self._open.get(key, False)

    async def set_open(self, key: str, is_open: bool) -> None:
        self._open[key] = is_open


@dataclass(frozen=True)
class Context:
    """What the process lends to its adapters."""

    now: Callable[[], float] = time.time
    """Unix time."""
    may_write: Callable[[], bool] = lambda: True
    """Asked just before each write goes out, after any queueing. On False the adapter raises `FencedError`."""
    journal: Journal = field(default_factory=MemoryJournal)
    state_dir: Path | None = None
    """Where simulated controllers keep their state. With None they live in memory, as long as the process."""
    max_requests: int | None = None
    """The most requests that may await a reply at once, over all controllers. None leaves that to the adapter."""


class Adapter(ABC):
    """One controller. Every method returns within a bounded time or raises an `AdapterError`.

    The constructor does no network I/O. It raises `ConfigurationError` for a bad address or option. Missing
    credentials are an error only on first use, so that a corridor can be checked on a machine without them.
    """

    def __init__(self, endpoint: Endpoint, context: Context) -> None:
        self.endpoint = endpoint
        self.context = context

    @abstractmethod
    async def status(self) -> Status:
        """Read the state. This is the poll, so it is kept to as few requests as the protocol allows."""

    @abstractmethod
    async def survey(self) -> Setup:
        """Read the programming afresh."""

    @abstractmethod
    async def read_pattern(self, number: int) -> Pattern | None:
        """Read a pattern from the controller. None where it is blank or holds no coherent timing."""

    @abstractmethod
    async def stage(self, number: int, pattern: Pattern) -> None:
        """Write an owned pattern without running it. The caller reads it back."""

    @abstractmethod
    async def activate(self, command: Command) -> None:
        """Give the command and see that the controller holds it. Repeating it restarts the backup timer."""

    @abstractmethod
    async def release(self) -> None:
        """Withdraw the command, so that the controller follows its own schedule."""

    @abstractmethod
    async def set_clock(self) -> None:
        """Set the controller's clock to ours."""

    @abstractmethod
    async def close(self) -> None:
        """Give up sockets. The controller keeps its command."""
