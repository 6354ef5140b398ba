"""How far a deployment has come. Another process needs no more than this to finish it, or to undo it."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from pydantic import TypeAdapter

from throughband.planning.timing import Setting

Command = int | Literal["free"]


class DeploymentPhase(StrEnum):
    """Each is stored before the first write that belongs to it."""

    CHECKING = "checking"
    STAGING = "staging"
    STAGED = "staged"
    """It waits for its boundary."""
    ACTIVATING = "activating"
    CONFIRMING = "confirming"
    UNDOING = "undoing"
    ENDED = "ended"


class Standing(StrEnum):
    READY = "ready"
    """It has passed every step so far, and may or may not have the command."""
    TOOK = "took"
    KEPT = "kept"
    """The edit that caused the deployment does not touch it, so it keeps the command that it had."""
    LEFT_OUT = "left_out"


@dataclass(frozen=True)
class Part:
    """One controller's part in a deployment."""

    controller: str
    """Its id in the deployment's steps."""
    device: str
    """What was deployed to. No other device gets this part's command."""
    standing: Standing
    command: Command | None = None
    before: Command | None = None
    """The command to put back."""
    values_before: Setting | None = None
    trouble: str = ""
    apart: bool = False
    """In a network: the deployment is not for it, and it goes on as the one before left it."""

    @property
    def commanded(self) -> bool:
        return self.standing in (Standing.TOOK, Standing.KEPT)


_PARTS = TypeAdapter(dict[str, Part])


def read_parts(text: str) -> dict[str, Part]:
    return _PARTS.validate_json(text)


def write_parts(parts: Mapping[str, Part]) -> str:
    return _PARTS.dump_json(dict(parts), exclude_defaults=True).decode()
