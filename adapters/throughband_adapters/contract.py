"""The contract between the daemon and a controller, whatever the protocol.

Times are seconds. Every offset that crosses this contract is the start of the first coordinated green, counted from
system zero; cycles are counted from local midnight. An adapter converts to what its controller measures from.
"""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, Final, Literal, Protocol

from throughband_adapters.day_plans import OwnSchedule
from throughband_adapters.daylight import DaylightSaving
from throughband_adapters.errors import RejectedError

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


class Recall(StrEnum):
    """A standing call for a phase. Each asks more of it than those before."""

    NONE = "none"
    OTHER = "other"
    """A mode of its maker's own. It is kept, and not relied on."""
    MIN = "min"
    PED = "ped"
    MAX = "max"
    MAX_PED = "max_ped"
    FIXED = "fixed"
    """The phase is not actuated."""

    @property
    def calls(self) -> bool:
        return self not in (Recall.NONE, Recall.OTHER)

    @property
    def walks(self) -> bool:
        """The crossing is served in every cycle."""
        return self in (Recall.PED, Recall.MAX_PED, Recall.FIXED)

    @classmethod
    def covering(cls, *recalls: "Recall") -> "Recall":
        """The least that does all that these do."""
        strongest = max(recalls, key=list(cls).index, default=cls.NONE)
        return cls.MAX_PED if strongest is cls.MAX and cls.PED in recalls else strongest


Recalls = Mapping[int, Recall]
"""By phase."""

Copy = dict[str, Any]
"""All that a pattern holds, in a form that JSON can keep and that only its adapter need understand."""


@dataclass(frozen=True)
class Pattern:
    """The values in one pattern. Phases without a split are omitted, and do not appear in `sequence`."""

    cycle: int
    offset: int
    splits: Mapping[int, int]
    coordinated: tuple[int, ...]
    """In ascending order."""
    sequence: PhaseSequence
    recalls: Recalls | None = field(default=None, compare=False)
    """Of each phase that has a split. None where they cannot be read, and in staging to leave them as they are."""


@dataclass(frozen=True)
class Credentials:
    community: str | None = field(default=None, repr=False)
    user: str | None = None
    auth_key: str | None = field(default=None, repr=False)
    priv_key: str | None = field(default=None, repr=False)
    auth_protocol: str = "sha256"
    priv_protocol: str = "aes128"
    networks: tuple[str, ...] | None = None
    """The only ones that they may be sent to, such as `10.20.0.0/16`. None for any."""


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
    zone_problem: str = ""
    """Its local time is not the corridor's, whatever the drift. The text is among the alarms too."""
    scheduled_flash: bool = False
    """Its own schedule has put it in flash."""


@dataclass(frozen=True)
class PatternSetup:
    """What a pattern holds beside its timing, and whether or not that is coherent."""

    splits: Mapping[int, int]
    """Without the omitted phases."""
    recalls: Recalls | None = None
    """Without the omitted phases. None where they can be neither read nor set."""
    maximums: Mapping[int, float] = field(default_factory=dict)
    """The maximum greens that are in force while it runs."""
    offset_reference: str | None = None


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
    """The owned patterns that exist, have a split table that no other pattern uses, and are in no day plan."""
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
    notes: tuple[str, ...] = ()
    """What cannot be read of it, and so is not checked."""
    schedule: OwnSchedule | None = None
    daylight_saving: DaylightSaving | None = None
    patterns: Mapping[int, PatternSetup] = field(default_factory=dict)
    """The usable ones, and those that its own schedule calls. Where that cannot be read, all that it might."""
    phase_recalls: Recalls = field(default_factory=dict)
    """Those that hold in every pattern."""
    detected: tuple[int, ...] | None = None
    """The phases that a detector or a push button calls. None where that cannot be read."""
    dual_entry: tuple[int, ...] = ()
    """The phases that are served whenever one beside them is."""
    full_rings: bool = False
    """It is known to reject a pattern in which a ring's splits do not add up to the cycle."""
    padding: tuple[PhaseSetup, ...] = ()
    """The phases, in use or not, that can be given time while omitted, to make a ring add up."""

    @property
    def own_patterns(self) -> list[PatternSetup]:
        """The agency's."""
        return [each for number, each in self.patterns.items() if number not in self.usable_patterns]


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

    async def greens(self) -> frozenset[int] | None:
        """The phases that show green now, in one request. None where that cannot be read."""
        return None

    async def copy_pattern(self, number: int) -> Copy | None:
        """What `restore_pattern` needs to put an owned pattern back as it is now. None where it could not."""
        pattern = await self.read_pattern(number)
        return asdict(pattern) if pattern else None

    async def restore_pattern(self, number: int, copy: Copy) -> None:
        """Write a copy back, and see that the controller holds it."""
        splits = {int(phase): split for phase, split in copy["splits"].items()}
        recalls = copy["recalls"] and {int(phase): Recall(recall) for phase, recall in copy["recalls"].items()}
        sequence = tuple(map(tuple, copy["sequence"]))
        pattern = Pattern(copy["cycle"], copy["offset"], splits, tuple(copy["coordinated"]), sequence, recalls)
        await self.stage(number, pattern)
        if await self.read_pattern(number) != pattern:
            raise RejectedError(self.endpoint.name, f"pattern {number} does not read back as it was written")
