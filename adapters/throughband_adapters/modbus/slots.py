"""Where staged timings wait: in the device's own patterns, or with us where it has only a live block."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Sequence

from throughband_adapters.errors import ConfigurationError, RejectedError
from throughband_adapters.modbus.link import Link
from throughband_adapters.modbus.register_map import RegisterMap
from throughband_adapters.modbus.registers import Register
from throughband_adapters.patterns import StoredPattern

COMMIT_TIMEOUT = 5.0
COMMIT_POLL = 0.05


class Slots(ABC):
    def __init__(self, name: str, link: Link, register_map: RegisterMap) -> None:
        self._name = name
        self._link = link
        self._map = register_map

    @abstractmethod
    async def read(self, number: int) -> StoredPattern | None: ...

    @abstractmethod
    async def stage(self, number: int, stored: StoredPattern) -> None: ...

    @abstractmethod
    async def load(self, number: int) -> None:
        """Make the pattern ready to be commanded."""

    @abstractmethod
    async def restore(self, number: int, values: Sequence[float]) -> None:
        """Write back what `copy` gave."""

    async def copy(self, number: int) -> list[float]:
        return list((await self._link.read(self._map.stored_block(number))).values())

    async def _read_block(self, block: list[Register]) -> StoredPattern | None:
        values = list((await self._link.read(block)).values())
        # A time in fractions of a second is none of ours, and rounding it would hide an edit.
        return self._map.from_block([round(value) for value in values]) if all(v % 1 == 0 for v in values) else None

    async def _write_block(self, block: Sequence[float]) -> None:
        if len(block) != len(self._map.block):
            raise ConfigurationError(self._name, "its map has changed since the copy was made. Use the earlier map")
        values = dict(zip(self._map.block, block, strict=True))
        await self._link.write(values)
        if await self._link.read(values) != values:
            raise RejectedError(self._name, "it acknowledged the timing but does not hold it. Check the map")

    async def _read_one(self, register: Register) -> float:
        return (await self._link.read([register]))[register]


class DeviceSlots(Slots):
    def __init__(self, name: str, link: Link, register_map: RegisterMap, commit: Register) -> None:
        super().__init__(name, link, register_map)
        self._commit = commit

    async def read(self, number: int) -> StoredPattern | None:
        return await self._read_block(self._map.stored_block(number))

    async def stage(self, number: int, stored: StoredPattern) -> None:
        await self.restore(number, self._map.block_values(stored))

    async def restore(self, number: int, values: Sequence[float]) -> None:
        await self._await_idle()
        await self._write_block(values)
        # The device clears the register, so reading it cannot show whether a commit arrived. A second does no harm.
        await self._link.write({self._commit: number}, resend=True)
        await self._await_idle()

    async def load(self, number: int) -> None:
        """The device has had it since it was staged."""

    async def _await_idle(self) -> None:
        """A commit that is still pending would copy whatever is written to the block next."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + COMMIT_TIMEOUT
        while await self._read_one(self._commit):
            if loop.time() > deadline:
                raise RejectedError(self._name, "it does not clear its commit register. Check that its program runs")
            await asyncio.sleep(COMMIT_POLL)


class RememberedSlots(Slots):
    """The live block holds the commanded pattern. Every other pattern exists only here."""

    def __init__(self, name: str, link: Link, register_map: RegisterMap) -> None:
        super().__init__(name, link, register_map)
        self._remembered: dict[int, StoredPattern] = {}
        self._replacing: int | None = None
        """A pattern staged while it was the commanded one, so that what we remember is newer than the block."""

    async def read(self, number: int) -> StoredPattern | None:
        if not await self._is_live(number):
            return self._remembered.get(number)
        live = await self._read_block(self._map.block)
        if live:
            self._remembered[number] = live
        return live

    async def stage(self, number: int, stored: StoredPattern) -> None:
        commanded = await self._read_one(self._map.command.at)
        self._remembered[number] = stored
        if commanded == number:
            self._replacing = number

    async def load(self, number: int) -> None:
        # Repeating a command must not undo a technician's edit, or another process's deployment.
        if await self._is_live(number):
            return
        if number not in self._remembered:
            raise ConfigurationError(
                self._name, f"its map has no staging, and pattern {number} was not staged by this process. Push again"
            )
        await self._write_block(self._map.block_values(self._remembered[number]))
        self._replacing = None

    async def restore(self, number: int, values: Sequence[float]) -> None:
        self._remembered.pop(number, None)
        await self._write_block(values)

    async def _is_live(self, number: int) -> bool:
        return await self._read_one(self._map.command.at) == number != self._replacing
