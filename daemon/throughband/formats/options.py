"""What the caller says about a file, beside what the file says itself."""

from dataclasses import dataclass
from typing import Final

from throughband.corridor.model import Side
from throughband.corridor.units import Units
from throughband.errors import InputError

_FLAGS: Final = {"start": "--from", "end": "--to", "plan_name": "a plan name"}


@dataclass(frozen=True)
class Options:
    start: str | None = None
    end: str | None = None
    street: str | None = None
    units: str | None = None
    speed: float | None = None
    """In km/h or mph, as the file's units are."""
    cycle: int | tuple[int, int] | None = None
    name: str | None = None
    plan_name: str | None = None
    timezone: str | None = None
    drive_on: str | None = None
    counted: bool = False
    """Volumes will come from elsewhere, so a plan may lack both those and its splits."""

    def refuse(self, kind: str, *names: str) -> None:
        """An option that went unheeded would leave the user believing that it had an effect."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"{_FLAGS.get(name, f'--{name}')} does not apply to {kind}. Leave it out.")

    def settle_side(self, declared: Side | None = None) -> Side:
        given = self.drive_on and self.drive_on.strip().lower()
        if given not in (None, "left", "right"):
            raise InputError(f"--drive-on {self.drive_on}: give left or right.")
        if declared and given not in (None, declared):
            raise InputError(f'it has drive_on = "{declared}", but --drive-on says {given}. Leave the option out.')
        return "left" if "left" in (declared, given) else "right"

    def settle_units(self, declared: Units | None, fix: str) -> Units:
        """The file's units, else the caller's. `fix` says how the file could declare them."""
        if self.units is None:
            if declared is None:
                raise InputError(f"it does not state its units. {fix}, or give --units metric or --units us.")
            return declared
        try:
            given = Units(self.units.strip().lower())
        except ValueError:
            raise InputError(f"there are no units '{self.units}'. Use metric (m, km/h) or us (ft, mph).") from None
        if declared not in (None, given):
            raise InputError(f"it is in {declared} units, but --units says {given}. Leave the option out.")
        return given
