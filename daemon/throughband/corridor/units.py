"""Inside, lengths are metres and speeds are metres a second. These convert at the edges."""

from enum import StrEnum

DIGITS = 9
"""Converted values are rounded to this many places, so that one written out and read again is equal."""


class Units(StrEnum):
    METRIC = "metric"
    US = "us"

    @property
    def length_label(self) -> str:
        return "m" if self is Units.METRIC else "ft"

    @property
    def speed_label(self) -> str:
        return "km/h" if self is Units.METRIC else "mph"

    @property
    def _metres(self) -> float:
        return 1.0 if self is Units.METRIC else 0.3048

    @property
    def _metres_a_second(self) -> float:
        return 1 / 3.6 if self is Units.METRIC else 0.44704

    def read_length(self, value: float) -> float:
        return round(value * self._metres, DIGITS)

    def read_speed(self, value: float) -> float:
        return round(value * self._metres_a_second, DIGITS)

    def show_length(self, metres: float) -> float:
        return metres / self._metres

    def show_speed(self, metres_a_second: float) -> float:
        return metres_a_second / self._metres_a_second


USUAL_SPEED = {Units.METRIC: 50.0, Units.US: 35.0}
"""In each one's own unit, for a file that gives no speed."""
