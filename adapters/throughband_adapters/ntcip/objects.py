"""The NTCIP 1202 and 1201 objects that Throughband uses, under their standard names."""

from enum import IntEnum
from typing import Any

from throughband_adapters.contract import Recall

Oid = tuple[int, ...]

_ASC = (1, 3, 6, 1, 4, 1, 1206, 4, 2, 1)
_GLOBAL = (1, 3, 6, 1, 4, 1, 1206, 4, 2, 6)

# Scalars end in their instance, 0. A column takes its index after it.
OIDS: dict[str, Oid] = {
    "maxPhases": (*_ASC, 1, 1, 0),
    "phaseWalk": (*_ASC, 1, 2, 1, 2),
    "phasePedestrianClear": (*_ASC, 1, 2, 1, 3),
    "phaseMinimumGreen": (*_ASC, 1, 2, 1, 4),
    "phaseMaximum1": (*_ASC, 1, 2, 1, 6),
    "phaseMaximum2": (*_ASC, 1, 2, 1, 7),
    "phaseYellowChange": (*_ASC, 1, 2, 1, 8),
    "phaseRedClear": (*_ASC, 1, 2, 1, 9),
    "phaseDynamicMaxLimit": (*_ASC, 1, 2, 1, 18),
    "phaseOptions": (*_ASC, 1, 2, 1, 21),
    "phaseRing": (*_ASC, 1, 2, 1, 22),
    "phaseConcurrency": (*_ASC, 1, 2, 1, 23),
    "phaseMaximum3": (*_ASC, 1, 2, 1, 24),
    "phaseStatusGroupReds": (*_ASC, 1, 4, 1, 2),
    "phaseStatusGroupYellows": (*_ASC, 1, 4, 1, 3),
    "phaseStatusGroupGreens": (*_ASC, 1, 4, 1, 4),
    "maxVehicleDetectors": (*_ASC, 2, 1, 0),
    "vehicleDetectorOptions": (*_ASC, 2, 2, 1, 2),
    "vehicleDetectorCallPhase": (*_ASC, 2, 2, 1, 4),
    "maxPedestrianDetectors": (*_ASC, 2, 6, 0),
    "pedestrianDetectorCallPhase": (*_ASC, 2, 7, 1, 2),
    "unitBackupTime": (*_ASC, 3, 3, 0),
    "unitControlStatus": (*_ASC, 3, 5, 0),
    "unitFlashStatus": (*_ASC, 3, 6, 0),
    "unitAlarmStatus2": (*_ASC, 3, 7, 0),
    "unitAlarmStatus1": (*_ASC, 3, 8, 0),
    "shortAlarmStatus": (*_ASC, 3, 9, 0),
    "unitControl": (*_ASC, 3, 10, 0),
    "unitUserDefinedBackupTime": (*_ASC, 3, 19, 0),
    "maxUserDefinedBackupTimeContent": (*_ASC, 3, 20, 0),
    "unitUserDefinedBackupTimeContentOID": (*_ASC, 3, 21, 1, 2),
    "coordOperationalMode": (*_ASC, 4, 1, 0),
    "coordMaximumMode": (*_ASC, 4, 3, 0),
    "maxPatterns": (*_ASC, 4, 5, 0),
    "patternTableType": (*_ASC, 4, 6, 0),
    "patternCycleTime": (*_ASC, 4, 7, 1, 2),
    "patternOffsetTime": (*_ASC, 4, 7, 1, 3),
    "patternSplitNumber": (*_ASC, 4, 7, 1, 4),
    "patternSequenceNumber": (*_ASC, 4, 7, 1, 5),
    "patternCoordSyncPoint": (*_ASC, 4, 7, 1, 6),
    "patternOptions": (*_ASC, 4, 7, 1, 7),
    "splitTime": (*_ASC, 4, 9, 1, 3),
    "splitMode": (*_ASC, 4, 9, 1, 4),
    "splitCoordPhase": (*_ASC, 4, 9, 1, 5),
    "coordPatternStatus": (*_ASC, 4, 10, 0),
    "localFreeStatus": (*_ASC, 4, 11, 0),
    "systemPatternControl": (*_ASC, 4, 14, 0),
    "systemSyncControl": (*_ASC, 4, 15, 0),
    "unitCoordSyncPoint": (*_ASC, 4, 16, 0),
    "timebaseAscPatternSync": (*_ASC, 5, 1, 0),
    "timebaseAscActionNumber": (*_ASC, 5, 3, 1, 1),
    "timebaseAscPattern": (*_ASC, 5, 3, 1, 2),
    "timebaseAscAuxiliaryFunction": (*_ASC, 5, 3, 1, 3),
    "timebaseAscSpecialFunction": (*_ASC, 5, 3, 1, 4),
    "maxSequences": (*_ASC, 7, 2, 0),
    "sequenceData": (*_ASC, 7, 3, 1, 3),
    "moduleMake": (*_GLOBAL, 1, 3, 1, 3),
    "moduleModel": (*_GLOBAL, 1, 3, 1, 4),
    "dbCreateTransaction": (*_GLOBAL, 2, 1, 0),
    "dbVerifyStatus": (*_GLOBAL, 2, 6, 0),
    "dbVerifyError": (*_GLOBAL, 2, 7, 0),
    "globalTime": (*_GLOBAL, 3, 1, 0),
    "globalDaylightSaving": (*_GLOBAL, 3, 2, 0),
    "maxTimeBaseScheduleEntries": (*_GLOBAL, 3, 3, 1, 0),
    "timeBaseScheduleMonth": (*_GLOBAL, 3, 3, 2, 1, 2),
    "timeBaseScheduleDay": (*_GLOBAL, 3, 3, 2, 1, 3),
    "timeBaseScheduleDate": (*_GLOBAL, 3, 3, 2, 1, 4),
    "timeBaseScheduleDayPlan": (*_GLOBAL, 3, 3, 2, 1, 5),
    "maxDayPlanEvents": (*_GLOBAL, 3, 3, 4, 0),
    "dayPlanHour": (*_GLOBAL, 3, 3, 5, 1, 3),
    "dayPlanMinute": (*_GLOBAL, 3, 3, 5, 1, 4),
    "dayPlanActionNumberOID": (*_GLOBAL, 3, 3, 5, 1, 5),
    "controllerLocalTime": (*_GLOBAL, 3, 6, 0),
    "maxDaylightSavingEntries": (*_GLOBAL, 3, 7, 1, 0),
    "dstBeginMonth": (*_GLOBAL, 3, 7, 2, 1, 2),
    "dstBeginOccurrences": (*_GLOBAL, 3, 7, 2, 1, 3),
    "dstBeginDayOfWeek": (*_GLOBAL, 3, 7, 2, 1, 4),
    "dstBeginDayOfMonth": (*_GLOBAL, 3, 7, 2, 1, 5),
    "dstEndMonth": (*_GLOBAL, 3, 7, 2, 1, 7),
    "dstEndOccurrences": (*_GLOBAL, 3, 7, 2, 1, 8),
    "dstEndDayOfWeek": (*_GLOBAL, 3, 7, 2, 1, 9),
    "dstEndDayOfMonth": (*_GLOBAL, 3, 7, 2, 1, 10),
    "dstSecondsToAdjust": (*_GLOBAL, 3, 7, 2, 1, 12),
}
_NAMES = {identifier: name for name, identifier in OIDS.items()}

STANDBY, FREE_PATTERN, FLASH_PATTERN = 0, 254, 255
USE_TIME_BASE = 255
SPLIT_MODE_OMITTED = 7
SPLIT_MODES = {
    Recall.OTHER: 1,
    Recall.NONE: 2,
    Recall.MIN: 3,
    Recall.MAX: 4,
    Recall.PED: 5,
    Recall.MAX_PED: 6,
    Recall.FIXED: 8,
}
RECALLS = {mode: recall for recall, mode in SPLIT_MODES.items()}


class Database(IntEnum):
    """The states of dbCreateTransaction."""

    NORMAL = 1
    TRANSACTION = 2
    VERIFY = 3
    DONE = 6


class Verified(IntEnum):
    NOT_DONE = 1
    WITH_ERROR = 2
    WITHOUT_ERROR = 3


def oid(name: str, *index: int) -> Oid:
    return OIDS[name] + index


def identify(identifier: Oid) -> tuple[str, Oid] | None:
    """An instance's object name and index."""
    for end in range(len(identifier), len(identifier) - 3, -1):
        if name := _NAMES.get(identifier[:end]):
            return name, identifier[end:]
    return None


def describe(identifier: Oid) -> str:
    found = identify(identifier)
    parts: tuple[Any, ...] = (found[0], *found[1]) if found else identifier
    return ".".join(map(str, parts))
