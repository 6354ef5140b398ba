import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, replace

import pytest

from tests.adapters.rigs import LEAD_LAG, MIDNIGHT, OWNED, PHASES, Clock, endpoint_for, rig_for
from throughband_adapters.contract import Context, Mode, Pattern, PhaseSetup
from throughband_adapters.errors import ConfigurationError, UnreachableError
from throughband_adapters.simulated import ControllerModel, Faults, SimulatedAdapter, Write, controller_at
from throughband_adapters.simulated.serve import FAULTS, Simulator, apply_fault

ENDPOINT = endpoint_for("simulated")


async def test_cycles_are_counted_from_local_midnight_on_the_controllers_own_clock():
    pattern = Pattern(88, 10, {2: 48, 4: 40, 6: 48, 8: 40}, (2, 6), ((2, 4), (6, 8)))
    async with rig_for("simulated") as rig:
        await rig.run(15, pattern)
        lights = "".join(rig.model.light(2, MIDNIGHT + 5 * 88 + second)[0] for second in range(88))
        assert lights == "r" * 10 + "g" * 43 + "y" * 4 + "r" * 31
        rig.model.faults.clock_drift = 3.0
        assert [rig.model.light(2, MIDNIGHT + second) for second in (6, 7)] == ["red", "green"]


async def test_the_time_scale_sets_how_long_a_transition_takes():
    async with rig_for("simulated", time_scale=2) as rig:
        await rig.run(15, LEAD_LAG)
        rig.clock.time += 79
        assert (await rig.adapter.status()).mode == Mode.TRANSITION
        rig.clock.time += 1
        assert (await rig.adapter.status()).mode == Mode.IN_STEP


async def test_state_and_faults_are_kept_in_the_state_folder(tmp_path):
    context = Context(now=Clock(), state_dir=tmp_path / "controllers")
    await SimulatedAdapter(ENDPOINT, context).stage(15, LEAD_LAG)
    await SimulatedAdapter(ENDPOINT, context).activate(15)
    with controller_at(ENDPOINT, context) as model:
        assert (model.command, model.forbidden_writes(OWNED)) == (15, [])
        model.faults.flash = True
    adapter = SimulatedAdapter(ENDPOINT, context)
    assert ((await adapter.status()).mode, await adapter.read_pattern(15)) == (Mode.FLASH, LEAD_LAG)
    assert (await SimulatedAdapter(replace(ENDPOINT, key="../other"), context).status()).command is None

    for path in context.state_dir.glob("*.json"):
        path.write_text("{")
    assert (await adapter.status()).command is None


async def test_a_state_folder_that_cannot_be_used_is_a_typed_error(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(UnreachableError, match="state cannot be kept"):
        await SimulatedAdapter(ENDPOINT, Context(state_dir=tmp_path / "file")).status()


def test_concurrent_holders_lose_no_update(tmp_path):
    def count(_):
        with controller_at(ENDPOINT, Context(state_dir=tmp_path)) as model:
            model.faults.lost_replies += 1
            return model.faults.lost_replies

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(count, range(40))) == list(range(1, 41))


async def test_a_new_import_reprograms_the_controller(tmp_path):
    context = Context(state_dir=tmp_path)
    await SimulatedAdapter(ENDPOINT, context).stage(15, LEAD_LAG)
    longer = tuple(replace(phase, min_green=6.0) for phase in PHASES)
    adapter = SimulatedAdapter(replace(ENDPOINT, phases=longer, sequences=(((1, 2, 4, 3), (6, 5, 8, 7)),)), context)
    assert ((await adapter.survey()).phases, await adapter.read_pattern(15)) == (longer, LEAD_LAG)

    three = tuple(PhaseSetup(number, 1, 1 + (number == 4)) for number in (1, 2, 3, 4))
    adapter = SimulatedAdapter(replace(ENDPOINT, phases=three, sequences=(((3, 1, 2, 4),),)), context)
    assert (await adapter.survey()).sequences == {1: ((1, 2, 3, 4),), 2: ((3, 1, 2, 4),)}
    assert await adapter.read_pattern(15) is None


async def test_a_forbidden_write_is_remembered_after_the_log_has_moved_on():
    async with rig_for("simulated") as rig:
        rig.model.receive([Write("cycle", (3,), 60)])
        for _ in range(300):
            await rig.adapter.release()
        assert len(rig.model.writes) == 500
        assert [write.place for write in rig.model.forbidden_writes(OWNED)] == [(3,)]
        rig.model.touched.clear()


def test_every_fault_can_be_applied_by_name():
    model = ControllerModel(called=15)
    for name in FAULTS.keys() - {"central_flash"}:
        apply_fault(model, name)
    assert model.called == 0
    apply_fault(model, "central_flash")
    assert model.called == 255
    assert all(getattr(model.faults, field.name) != field.default for field in fields(Faults))
    for text in ("clock-drift=-2.5", "refuse=staging", "lost_replies=3"):
        apply_fault(model, text)
    assert (model.faults.clock_drift, model.faults.refuse, model.faults.lost_replies) == (-2.5, "staging", 3)


@pytest.mark.parametrize("text", ["fire", "delay=soon", "delay=-1", "delay=nan", "refuse=all", "flash=1"])
def test_a_fault_that_makes_no_sense_is_refused(text):
    model = ControllerModel()
    with pytest.raises(ValueError, match=text.partition("=")[0]):
        apply_fault(model, text)
    assert model.faults == Faults()


@pytest.mark.parametrize("kind", ["ntcip-v1", "modbus"])
async def test_the_simulator_serves_only_free_loopback_ports(kind):
    endpoint = endpoint_for(kind)
    with pytest.raises(ConfigurationError, match="only loopback"):
        await Simulator([replace(endpoint, url=endpoint.url.replace("127.0.0.1", "192.0.2.1"))]).__aenter__()
    async with Simulator([endpoint]) as simulator:
        with pytest.raises(ConfigurationError, match="cannot listen"):
            await Simulator(simulator.endpoints).__aenter__()


def test_the_simulated_adapter_loads_no_protocol_library():
    code = "import sys, throughband_adapters.simulated; print({'pysnmp', 'pymodbus'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
