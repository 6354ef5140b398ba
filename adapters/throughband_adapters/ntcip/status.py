"""The poll: one request, and what its answer means."""

from dataclasses import replace

from throughband_adapters.clocks import ClockCheck, drift, nearest_zone
from throughband_adapters.contract import FREE, Command, Mode, Status
from throughband_adapters.ntcip.objects import FLASH_PATTERN, FREE_PATTERN, STANDBY, oid
from throughband_adapters.ntcip.session import Readings

CLOCKS = (oid("globalTime"), oid("controllerLocalTime"))
POLL = (
    *CLOCKS,
    oid("systemPatternControl"),
    oid("coordPatternStatus"),
    oid("localFreeStatus"),
    oid("coordOperationalMode"),
    oid("unitControlStatus"),
    oid("unitFlashStatus"),
    oid("unitAlarmStatus1"),
    oid("unitAlarmStatus2"),
    oid("shortAlarmStatus"),
)

NOT_FLASH = NOT_FREE = SYSTEM_CONTROL = 2
AUTOMATIC_FLASH = 3
TRANSITION_FREE = 4
COORDINATION_ACTIVE, OFFSET_TRANSITIONING, STOP_TIME, PREEMPT = 0x80, 0x20, 0x10, 0x01

FLASH_REASONS = {
    3: "automatic flash",
    4: "cabinet flash",
    5: "fault monitor flash",
    6: "conflict monitor flash",
    7: "start-up flash",
    8: "preemption flash",
}
MANUAL_REASONS = {5: "manual control", 9: "remote manual control", 10: "police panel"}
INVALID_PLAN = {7: "bad plan", 8: "bad cycle time", 9: "split overrun", 10: "invalid offset"}
FREE_REASONS = {
    3: "commanded free",
    5: "free input at the cabinet",
    6: "pattern is programmed free",
    11: "cycling diagnostics failed",
    **INVALID_PLAN,
}
ALARMS = {
    "unitAlarmStatus1": {
        0x01: "cycle fault",
        0x02: "coordination fault",
        0x04: "coordination failure",
        0x08: "cycle failure",
    },
    "unitAlarmStatus2": {0x01: "power restart", 0x02: "low battery", 0x04: "port 1 response fault"},
    "shortAlarmStatus": {0x10: "coordination alarm", 0x20: "detector fault", 0x80: "critical alarm"},
}


def interpret(readings: Readings, timezone: str | None) -> Status:
    alarms = [
        text for name, bits in ALARMS.items() for bit, text in bits.items() if (readings.optional(int, name) or 0) & bit
    ]
    return check_clock(readings, timezone).added_to(replace(_operation(readings), alarms=tuple(alarms)))


def check_clock(readings: Readings, timezone: str | None) -> ClockCheck:
    clock = readings.optional(int, "globalTime")
    if clock is None:
        return ClockCheck()
    sent, received = readings.round_trips[oid("globalTime")]
    return ClockCheck.of(timezone, drift(clock, sent, received), read_utc_offset(readings), sent)


def read_utc_offset(readings: Readings) -> int | None:
    clock, local = readings.optional(int, "globalTime"), readings.optional(int, "controllerLocalTime")
    return None if clock is None or local is None else nearest_zone(local - clock)


def _operation(readings: Readings) -> Status:
    called, pattern, free = map(readings.octet, ("systemPatternControl", "coordPatternStatus", "localFreeStatus"))
    command: Command | None = None if called == STANDBY else FREE if called == FREE_PATTERN else called
    running = pattern if STANDBY < pattern < FREE_PATTERN else None
    manual = readings.optional(int, "coordOperationalMode")
    control = readings.optional(int, "unitControlStatus")
    flash = readings.optional(int, "unitFlashStatus") or NOT_FLASH
    alarms1 = readings.optional(int, "unitAlarmStatus1")
    alarms2 = readings.optional(int, "unitAlarmStatus2") or 0

    if called == FLASH_PATTERN:  # It may still be on its way there.
        return Status(Mode.FLASH, None, None, "commanded by another system")
    if flash != NOT_FLASH or FLASH_PATTERN in (pattern, manual):
        scheduled = flash == AUTOMATIC_FLASH and pattern == FLASH_PATTERN and called == STANDBY and not manual
        return Status(Mode.FLASH, command, None, FLASH_REASONS.get(flash, "flash"), scheduled_flash=scheduled)
    if manual:
        return Status(
            Mode.MANUAL, command, running, "manual free" if manual == FREE_PATTERN else f"manual pattern {manual}"
        )
    if control in MANUAL_REASONS or alarms2 & STOP_TIME:
        return Status(Mode.MANUAL, command, running, MANUAL_REASONS.get(control or 0, "stop time"))
    if (readings.optional(int, "shortAlarmStatus") or 0) & PREEMPT:
        return Status(Mode.PREEMPTED, command, running)
    has_pattern = isinstance(command, int)
    if free == TRANSITION_FREE:
        return Status(Mode.TRANSITION, command, called if has_pattern else running)
    if free != NOT_FREE or running is None:
        reason = FREE_REASONS.get(free, "no reason given")
        return Status(Mode.FREE, command, None, reason, rejected=has_pattern and free in INVALID_PLAN)
    # A new command is taken up only at the next local zero, so until then the old pattern looks in step.
    obeys = command is None or (running == command and control in (SYSTEM_CONTROL, None))
    settled = (alarms1 is None or alarms1 & COORDINATION_ACTIVE) and not alarms2 & OFFSET_TRANSITIONING
    return Status(Mode.IN_STEP if obeys and settled else Mode.TRANSITION, command, running)
