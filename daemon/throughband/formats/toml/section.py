"""One table of a TOML file, read key by key, so that each complaint names its place.

This is not pydantic because importing that takes a third of the time that `plan` has for a cold start.
"""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, Final, TypeVar

from throughband.errors import InputError
from throughband.formats.source import naming

T = TypeVar("T")
Read = Callable[[Any], T]

LARGEST: Final = 1e9


class Section:
    def __init__(self, value: Any, place: str, keys: Iterable[str]) -> None:
        self.place = place
        self._values: dict[str, Any] = {}
        known = tuple(keys)
        if not isinstance(value, dict):
            raise self.error(f"expected a table such as {{ {known[0]} = ... }}, but found {_shown(value)}.")
        for spelling, item in value.items():
            key = spelling.strip().lower()
            if key not in known:
                raise self.error(f"there is no key '{spelling}'. {suggest(key, known)}")
            if key in self._values:
                raise self.error(f"'{key}' is given twice. Keep one.")
            self._values[key] = item

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}" if self.place else message)

    def need(self, key: str, read: Read[T], example: str) -> T:
        if key not in self:
            raise self.error(f"'{key}' is missing. Add it, such as {key} = {example}.")
        return self._read(key, read)

    def get(self, key: str, read: Read[T], default: T) -> T:
        return self._read(key, read) if key in self else default

    def maybe(self, key: str, read: Read[T]) -> T | None:
        return self._read(key, read) if key in self else None

    def forbid(self, keys: Iterable[str], reason: str) -> None:
        for key in keys:
            if key in self:
                raise self.error(f"'{key}' does not belong here: {reason}.")

    def _read(self, key: str, read: Read[T]) -> T:
        with naming(f"{self.place}, {key}" if self.place else key):
            return read(self._values[key])


def suggest(word: str, known: Iterable[str]) -> str:
    names = list(known)
    close = get_close_matches(word, names, n=1)
    return f"Did you mean '{close[0]}'?" if close else f"Use one of: {', '.join(names)}."


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, but found {_shown(value)}.")
    return value.strip()


def label(value: Any) -> str:
    """A name or an id. Node numbers are often typed without quotes."""
    return str(value) if type(value) is int else text(value)


def number(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) < LARGEST:
        raise InputError(f"expected a number, without quotes or a unit, but found {_shown(value)}.")
    return float(value)


def positive(value: Any) -> float:
    if number(value) <= 0:
        raise InputError(f"it is {value:g}. Give a number above 0.")
    return float(value)


def whole(value: Any) -> int:
    if not number(value).is_integer():
        raise InputError(f"expected a whole number, but found {value}.")
    return int(value)


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, without quotes, but found {_shown(value)}.")
    return value


def table(value: Any) -> Mapping[str, Any]:
    """A table whose keys are the user's own names."""
    if not isinstance(value, dict):
        raise InputError(f"expected a table, but found {_shown(value)}.")
    trimmed = {key.strip(): item for key, item in value.items()}
    if len(trimmed) < len(value):
        raise InputError("two of its keys differ only in spaces. Keep one.")
    return trimmed


def array(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"expected a list in square brackets, but found {_shown(value)}.")
    return value


def each(read: Read[T]) -> Read[tuple[T, ...]]:
    return lambda value: tuple(read(item) for item in array(value))


def one_of(choices: Iterable[T]) -> Read[T]:
    known = {str(choice): choice for choice in choices}

    def read(value: Any) -> T:
        word = text(value).lower()
        if word not in known:
            raise InputError(f"'{value}' is not known. {suggest(word, known)}")
        return known[word]

    return read


def _shown(value: Any) -> str:
    # Text is not echoed: a connection typed in the wrong shape could hold a secret.
    kinds: dict[type, str] = {dict: "a table", list: "a list", str: "text in quotes"}
    return kinds.get(type(value)) or str(value).lower()[:40]
