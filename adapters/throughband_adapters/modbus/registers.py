"""One value in Modbus registers, and its conversion to and from 16-bit words."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import ConfigDict, Field, with_config

Table = Literal["holding", "input"]
Cell = tuple[Table, int]
"""A table and an address on the wire."""

MAX_READ, MAX_WRITE = 125, 123


@with_config(ConfigDict(extra="forbid"))
@dataclass(frozen=True)
class Register:
    address: int
    table: Table = "holding"
    words: Literal[1, 2] = 1
    scale: Annotated[float, Field(gt=0, allow_inf_nan=False)] = 1.0
    """What one count is worth, in seconds where the value is a time."""
    signed: bool = False

    def shifted(self, by: int) -> "Register":
        return replace(self, address=self.address + by)

    def array(self, count: int) -> list["Register"]:
        """This register and the ones like it that follow."""
        return [self.shifted(index * self.words) for index in range(count)]


@dataclass(frozen=True)
class Wiring:
    """How a device numbers its registers and orders its words."""

    first_address: int
    low_word_first: bool

    def cells(self, register: Register) -> list[Cell]:
        """The most significant word comes first."""
        start = register.address - self.first_address
        cells = [(register.table, start + index) for index in range(register.words)]
        return cells[::-1] if self.low_word_first else cells

    def pack(self, values: Mapping[Register, float]) -> dict[Cell, int]:
        """Raises `OverflowError` for a value that its register cannot hold."""
        words = {}
        for register, value in values.items():
            data = round(value / register.scale).to_bytes(2 * register.words, signed=register.signed)
            for index, cell in enumerate(self.cells(register)):
                words[cell] = int.from_bytes(data[2 * index : 2 * index + 2])
        return words

    def unpack(self, words: Mapping[Cell, int], register: Register) -> float:
        data = b"".join(words[cell].to_bytes(2) for cell in self.cells(register))
        return round(int.from_bytes(data, signed=register.signed) * register.scale, 6)


def runs(cells: Iterable[Cell], longest: int) -> list[list[Cell]]:
    """Neighbouring cells, one list for each request. Gaps are not bridged, since a device may refuse them."""
    found: list[list[Cell]] = []
    for table, address in sorted(set(cells)):
        if found and found[-1][-1] == (table, address - 1) and len(found[-1]) < longest:
            found[-1].append((table, address))
        else:
            found.append([(table, address)])
    return found
