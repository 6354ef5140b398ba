"""The controller model as NTCIP objects, for reading."""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import product

from throughband_adapters.contract import Mode, PhaseSetup, Recall, Status
from throughband_adapters.daylight import zone_changes
from throughband_adapters.ntcip.messages import Counter, Special, Value
from throughband_adapters.ntcip.objects import OIDS, Oid, identify
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.simulated.model import ControllerModel
from throughband_adapters.simulated.time_base import daylight_objects, schedule_objects
from throughband_adapters.simulated.writes import FLASH_PATTERN, FREE_PATTERN

TARGETS = {
    "patternCycleTime": "cycle",
    "patternOffsetTime": "offset",
    "patternSequenceNumber": "sequence",
    "splitTime": "split",
    "splitMode": "split_mode",
    "splitCoordPhase": "coordinated",
    "systemPatternControl": "command",
    "systemSyncControl": "sync",
    "globalTime": "clock",
    "dbCreateTransaction": "transaction",
}
"""The objects that can be written, with the model's word for each."""

_V03_ONLY = ("unitCoordSyncPoint", "patternCoordSyncPoint", "unitUserDefinedBackupTime", "patternOptions")
_TIME_BASE = ("maxTimeBase", "timeBase", "maxDay", "dayPlan", "timebaseAsc", "globalDaylight", "dst")
_OPTIONAL = ("Detector", "Maximum", "DynamicMax", "phaseStatusGroup", "patternOptions")
_RECALL_BITS = {Recall.MIN: 0x40, Recall.MAX: 0x80, Recall.PED: 0x100, Recall.MAX_PED: 0x180, Recall.FIXED: 0x08}
_FREE_CODES = {"commanded free": 3, "pattern is programmed free": 6, "bad plan": 7, "split overrun": 9}
_COLOURS = {"phaseStatusGroupReds": "red", "phaseStatusGroupYellows": "yellow", "phaseStatusGroupGreens": "green"}
_IN_ORDER = sorted(OIDS, key=OIDS.__getitem__)


class Mib:
    """A view for one request, so that all its values come from the same instant."""

    def __init__(self, model: ControllerModel, *, v03: bool, transaction: dict[str, Value]) -> None:
        self.model = model
        self.database = model.database
        self._v03 = v03
        self._transaction = transaction

    def get(self, identifier: Oid) -> Value:
        name, index = identify(identifier) or ("", ())
        if not name or (name in _V03_ONLY and not self._v03):
            return Special.ABSENT
        if _is_time_base(name):
            return self._time_base.get(identifier, Special.ABSENT)
        if self.database.sparse and any(part in name for part in _OPTIONAL):
            return Special.ABSENT
        sizes = self._sizes(name)
        if len(index) != len(sizes) or not all(1 <= place <= size for place, size in zip(index, sizes, strict=True)):
            return Special.ABSENT
        if name in self._transaction:
            return self._transaction[name]
        if name in _COLOURS:
            return self._group(_COLOURS[name], *index)
        if name in _READERS:
            return _READERS[name](self, *index)
        return self.database.value(TARGETS[name], *index) if name in TARGETS else Special.ABSENT

    def next(self, after: Oid) -> tuple[Oid, Value]:
        for name in _IN_ORDER:
            if OIDS[name] >= after[: len(OIDS[name])]:
                for index in self._indexes(name):
                    if (found := OIDS[name] + index) > after and (value := self.get(found)) is not Special.ABSENT:
                        return found, value
        return after, Special.END_OF_VIEW

    @cached_property
    def status(self) -> Status:
        return self.model.status()

    @cached_property
    def clock(self) -> int:
        return int(self.model.clock())

    @cached_property
    def max_phases(self) -> int:
        return 8 * -(-max(16, *(phase.number for phase in self.database.phases)) // 8)

    def phase(self, number: int) -> PhaseSetup:
        return self._phases.get(number) or self._disabled.get(number) or PhaseSetup(number, 0, 0)

    def phase_options(self, number: int) -> int:
        return (number in self._phases) | _RECALL_BITS.get(self.database.phase_recalls.get(number, Recall.NONE), 0)

    def called_by(self, detector: int) -> int:
        """Detectors are wired in reverse, so that none has its phase's number."""
        number = self.max_phases + 1 - detector
        return number if number in self._phases and number not in self.database.undetected else 0

    def sync_point(self) -> int:
        claimed = self.database.claimed_reference or self.database.offset_reference
        return 1 if claimed.startswith("ring1") else 3 + list(OffsetReference).index(claimed)

    def alarm(self, name: str, bit: int) -> int:
        return bit if self.model.faults.alarm == name else 0

    def alarms(self) -> int:
        state = self.flag(Mode.FLASH, 0x20) | (0x80 if self.status.running else 0x40)
        return state | self.alarm("cycle_fault", 0x01) | self.alarm("coordination_failure", 0x04)

    def flash_status(self) -> int:
        return 2 if self.status.mode != Mode.FLASH else 4 if self.model.faults.flash else 3

    def concurrent(self, number: int) -> bytes:
        own, every = self.phase(number), self.database.phases + self.database.disabled_phases
        return bytes(p.number for p in every if p.barrier == own.barrier and p.ring != own.ring)

    def order(self, sequence: int, ring: int) -> bytes:
        rings = self.database.sequences[sequence - 1]
        return bytes(next((phases for phases in rings if self.phase(phases[0]).ring == ring), ()))

    def flag(self, mode: Mode, bit: int) -> int:
        return bit if self.status.mode == mode else 0

    def pattern_status(self) -> int:
        return FLASH_PATTERN if self.status.mode == Mode.FLASH else self.status.running or FREE_PATTERN

    def control_status(self) -> int:
        return 5 if self.status.mode == Mode.MANUAL else 2 if self.model.called else 6

    @cached_property
    def _phases(self) -> dict[int, PhaseSetup]:
        return {phase.number: phase for phase in self.database.phases}

    @cached_property
    def _disabled(self) -> dict[int, PhaseSetup]:
        return {phase.number: phase for phase in self.database.disabled_phases}

    @cached_property
    def _time_base(self) -> dict[Oid, Value]:
        database = self.database
        if database.sparse:
            return {}
        schedule = schedule_objects(database.schedule, no_event=() if database.sloppy else (0, 0))
        changes = zone_changes(database.timezone or "UTC", self.clock)
        return schedule | daylight_objects(changes, old_rule=database.old_daylight_saving)

    def _indexes(self, name: str) -> Iterable[Oid]:
        if _is_time_base(name):
            return sorted(each[len(OIDS[name]) :] for each in self._time_base if each[: len(OIDS[name])] == OIDS[name])
        return product(*(range(1, size + 1) for size in self._sizes(name)))

    def _group(self, colour: str, group: int) -> int:
        lights = self.model.lights(self.model.now())
        numbers = (number for number in self._phases if (number - 1) // 8 == group - 1)
        return sum(1 << (number - 1) % 8 for number in numbers if lights.get(number, "red") == colour)

    def _sizes(self, name: str) -> tuple[int, ...]:
        """The number of rows for each part of the object's index."""
        if OIDS[name][-1] == 0:
            return ()
        if name in _COLOURS:
            return (self.max_phases // 8,)
        if name.startswith(("phase", "vehicleDetector")):
            return (self.max_phases,)
        if name.startswith("pattern"):
            return (self.database.max_patterns,)
        if name.startswith("split"):
            return (self.database.max_patterns + 1, self.max_phases)
        if name == "sequenceData":
            return (len(self.database.sequences), max(4, *(phase.ring for phase in self.database.phases)))
        return (1,)


def _is_time_base(name: str) -> bool:
    return name.startswith(_TIME_BASE) and name != "timebaseAscPatternSync"


_READERS: dict[str, Callable[..., Value]] = {
    "maxPhases": lambda mib: mib.max_phases,
    "phaseWalk": lambda mib, n: int(mib.phase(n).walk),
    "phasePedestrianClear": lambda mib, n: int(mib.phase(n).ped_clear),
    "phaseMinimumGreen": lambda mib, n: int(mib.phase(n).min_green),
    "phaseYellowChange": lambda mib, n: round(10 * mib.phase(n).yellow),
    "phaseRedClear": lambda mib, n: round(10 * mib.phase(n).red),
    "phaseOptions": Mib.phase_options,
    "phaseMaximum1": lambda mib, n: mib.database.maximums.get(n, 255),
    "phaseMaximum2": lambda mib, n: 255,
    "phaseDynamicMaxLimit": lambda mib, n: 0,
    "coordMaximumMode": lambda mib: 2 if mib.database.maximums else 4,
    "patternOptions": lambda mib, n: 2,
    "maxVehicleDetectors": lambda mib: mib.max_phases,
    "vehicleDetectorOptions": lambda mib, n: 0x90,
    "vehicleDetectorCallPhase": Mib.called_by,
    "maxPedestrianDetectors": lambda mib: 1,
    "pedestrianDetectorCallPhase": lambda mib, n: 0,
    "phaseRing": lambda mib, n: mib.phase(n).ring,
    "phaseConcurrency": Mib.concurrent,
    "unitBackupTime": lambda mib: mib.database.backup_time,
    "unitControlStatus": Mib.control_status,
    "unitFlashStatus": Mib.flash_status,
    "unitAlarmStatus2": lambda mib: mib.flag(Mode.TRANSITION, 0x20),
    "unitAlarmStatus1": Mib.alarms,
    "shortAlarmStatus": lambda mib: (
        mib.flag(Mode.PREEMPTED, 0x01) | mib.flag(Mode.FLASH, 0x02) | mib.alarm("detector_fault", 0x20)
    ),
    "unitControl": lambda mib: 0,
    "unitUserDefinedBackupTime": lambda mib: 0,
    "coordOperationalMode": lambda mib: mib.flag(Mode.MANUAL, FREE_PATTERN),
    "maxPatterns": lambda mib: mib.database.max_patterns,
    "patternTableType": lambda mib: 2,
    "patternSplitNumber": lambda mib, n: mib.database.split_table(n),
    # The unit's own setting is left at its default, to catch a manager that does not read the pattern's.
    "patternCoordSyncPoint": lambda mib, n: mib.sync_point(),
    "unitCoordSyncPoint": lambda mib: 2,
    "coordPatternStatus": Mib.pattern_status,
    "localFreeStatus": lambda mib: 2 if mib.status.running else _FREE_CODES.get(mib.status.reason, 1),
    "systemPatternControl": lambda mib: mib.model.called,
    "systemSyncControl": lambda mib: mib.model.sync,
    "timebaseAscPatternSync": lambda mib: mib.database.sync_reference,
    "maxSequences": lambda mib: len(mib.database.sequences),
    "sequenceData": Mib.order,
    "moduleMake": lambda mib, n: mib.database.make.encode(),
    "moduleModel": lambda mib, n: b"simulated controller",
    "globalTime": lambda mib: Counter(mib.clock),
    "controllerLocalTime": lambda mib: Counter(mib.clock + mib.model.utc_offset()),
}
