from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import pytest

from tests.adapters.rigs import LEAD_LAG, NO_SIDE_LEFTS, SINGLE_BLOCK, endpoint_for, rig_for
from throughband_adapters.contract import FREE, Context, PhaseSetup
from throughband_adapters.errors import ConfigurationError, UnreachableError
from throughband_adapters.modbus import ModbusAdapter
from throughband_adapters.simulated.serve import Simulator

DEFAULT = files("throughband_adapters.modbus").joinpath("maps/default.toml").read_text()
SECOND = Path(SINGLE_BLOCK).read_text()


@pytest.mark.parametrize(
    ("source", "old", "new", "advice"),
    [
        (DEFAULT, "unit = 1", "unit = ", "not valid TOML"),
        (DEFAULT, "first_address = 0\n", "", "first_address: Field required"),
        (DEFAULT, "first_address = 0", "first_address = 1", "watchdog.heartbeat runs outside addresses 1 to"),
        (DEFAULT, "address = 101 }", "address = 101, scael = 1 }", "timing.offset.scael"),
        (DEFAULT, "address = 101 }", "address = 104 }", "timing.coordinated and timing.offset both use address 104"),
        (DEFAULT, "address = 101 }", 'address = 101, table = "input" }', "must be in the holding table"),
        (DEFAULT, "address = 101 }", "address = 101, scale = 2 }", "cannot hold every whole second"),
        (DEFAULT, "address = 100 }", "address = 100, scale = 0.001 }", "timing.cycle cannot hold max_cycle"),
        (DEFAULT, "address = 103, words = 2", "address = 103", "needs 32 unsigned bits"),
        (DEFAULT, "stride = 40", "stride = 30", "stored pattern 2 and stored pattern 1 both use"),
        (DEFAULT, "free = 254", "free = 15", "outside 1 to 253"),
        (DEFAULT, "flash = 5", "flash = 1", "a different code for each mode"),
        (SECOND, "address = 422", "address = 430", "must be neighbours"),
        (SECOND, "sequence = { address = 422 }", "", "timing.sequence must say where"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_map_is_refused_with_the_place_and_the_reason(tmp_path, source, old, new, advice):
    assert old in source
    path = tmp_path / "plc.toml"
    path.write_text(source.replace(old, new))
    with pytest.raises(ConfigurationError, match=advice) as raised:
        ModbusAdapter(endpoint_for("modbus", map=str(path)), Context())
    assert str(path) in str(raised.value)


def test_a_missing_map_or_one_without_room_is_refused():
    with pytest.raises(ConfigurationError, match=r"cannot be read .* one of: default"):
        ModbusAdapter(endpoint_for("modbus", map="defualt"), Context())
    with pytest.raises(ConfigurationError, match="room for 8 phases, and the signal has phase 12"):
        ModbusAdapter(endpoint_for("modbus-single-block", (PhaseSetup(12, 1, 1),)), Context())


async def test_a_map_says_what_it_cannot_promise():
    async with rig_for("modbus") as rig:
        assert (await rig.adapter.survey()).warnings == ()
    async with rig_for("modbus-single-block") as rig:
        setup = await rig.adapter.survey()
        lacks = [warning.split(",")[0].removeprefix("its map has no ") for warning in setup.warnings]
        assert lacks == ["staging", "watchdog", "clock", "phase table"]
        assert (setup.backup_time, (await rig.adapter.status()).drift) == (None, None)
        with pytest.raises(ConfigurationError, match="no clock"):
            await rig.adapter.set_clock()


async def test_without_staging_another_process_sees_only_the_live_timing():
    async with rig_for("modbus-single-block") as rig:
        await rig.run(15, LEAD_LAG)
        await rig.adapter.stage(16, NO_SIDE_LEFTS)
        other = rig.another()
        assert [await other.read_pattern(15), await other.read_pattern(16)] == [LEAD_LAG, None]
        with pytest.raises(ConfigurationError, match="not staged by this process"):
            await other.activate(16)

        # What the first process staged and never ran must not come back with its next heartbeat.
        newer = replace(LEAD_LAG, offset=3)
        await other.stage(16, newer)
        await other.activate(16)
        await rig.adapter.activate(16)
        assert await rig.adapter.read_pattern(16) == newer
        await other.close()


async def test_units_behind_one_gateway_are_kept_apart():
    async with Simulator([endpoint_for("modbus-rtu")]) as probe:
        (first,) = probe.endpoints
    second, absent = (replace(first, key=str(unit), options={**first.options, "unit": unit}) for unit in (2, 3))
    async with Simulator([first, second]) as simulator:
        adapters = [ModbusAdapter(endpoint, Context()) for endpoint in (second, absent)]
        await adapters[0].activate(FREE)
        with pytest.raises(UnreachableError, match="gateway got no answer"):
            await adapters[1].status()
        assert [model.command for model in simulator.controllers.values()] == [None, FREE]
        for adapter in adapters:
            await adapter.close()
    with pytest.raises(UnreachableError, match="no connection"):
        await adapters[0].status()
