"""What can be made to go wrong with a simulated controller."""

from dataclasses import dataclass
from typing import Literal

Step = Literal["staging", "activation"]
ALARMS = ("cycle_fault", "coordination_failure", "detector_fault")


@dataclass(slots=True)
class Faults:
    """Each lasts until it is set back, except that `lost_replies` and `busy` count down."""

    silent: bool = False
    delay: float = 0.0
    lost_replies: int = 0
    repeat_replies: bool = False
    refuse: Step | None = None
    ignore: Step | None = None
    reject_plan: bool = False
    stuck_in_transition: bool = False
    preempted: bool = False
    clock_drift: float = 0.0
    flash: bool = False
    manual: bool = False
    foreign_transaction: bool = False
    max_packet: int | None = None
    busy: int = 0
    alarm: str | None = None


FAULTS = {
    "silent": "takes no request and gives no answer",
    "delay": "answers late, by =SECONDS (default 1)",
    "lost_replies": "acts on requests but loses =COUNT replies, starting with the next write (default 1)",
    "repeat_replies": "sends every reply twice",
    "refuse": "refuses the writes of =staging, or a new command at =activation (default)",
    "ignore": "acknowledges and drops the writes of =staging, or a new command at =activation (default)",
    "reject_plan": "takes a new pattern command, then runs free and reports a bad plan",
    "stuck_in_transition": "never gets into step",
    "preempted": "serves a preemption",
    "reboot": "restarts once, losing its command and any open transaction",
    "clock_drift": "has a clock that is ahead by =SECONDS (default 30; negative for behind)",
    "flash": "is in cabinet flash",
    "manual": "is under manual control at the cabinet",
    "foreign_transaction": "has a database transaction open for another manager",
    "max_packet": "answers tooBig to SNMP messages over =BYTES (default 200)",
    "busy": "answers busy to =COUNT Modbus requests, starting with the next write (default 1)",
    "central_flash": "has just been commanded to flash by another system",
    "alarm": f"reports an alarm of its own: ={', '.join(ALARMS)} (default the first)",
}
