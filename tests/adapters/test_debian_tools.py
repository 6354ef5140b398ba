"""The wire, checked by programs that we did not write. Addresses are spelt out, so that they check ours too."""

import asyncio
import os
import re
import socket
import time
from contextlib import asynccontextmanager
from dataclasses import replace

import pytest

from tests.adapters.rigs import LEAD_LAG, OWNED, V3_USER, endpoint_for, rig_for
from tests.needs import program
from throughband_adapters.contract import Context, Mode, Pattern, PhaseSetup, Recall
from throughband_adapters.day_plans import Action, DayPlan
from throughband_adapters.errors import ConfigurationError, RejectedError, UnreachableError
from throughband_adapters.ntcip import NtcipAdapter, messages
from throughband_adapters.ntcip.community import community_transport

ASC, GLOBAL = ".1.3.6.1.4.1.1206.4.2.1", ".1.3.6.1.4.1.1206.4.2.6"
V3_FLAGS = ["-u", V3_USER.user, "-a", "SHA-256", "-A", V3_USER.auth_key, "-x", "AES", "-X", V3_USER.priv_key]
SNMP_FLAGS = {
    "ntcip-v1": ["-v1", "-c", "public"],
    "ntcip-v2c": ["-v2c", "-c", "public"],
    "ntcip-v3": ["-v3", "-l", "authPriv", *V3_FLAGS],
}


@pytest.fixture(autouse=True)
def own_snmp_state(tmp_path, monkeypatch):
    (tmp_path / "snmp/cert_indexes").mkdir(parents=True)
    monkeypatch.setenv("SNMP_PERSISTENT_DIR", str(tmp_path / "snmp"))
    monkeypatch.setenv("SNMPCONFPATH", str(tmp_path / "snmp"))
    monkeypatch.setenv("MIBS", "")


async def run(*command):
    process = await asyncio.create_subprocess_exec(*command, stdout=-1, stderr=asyncio.subprocess.STDOUT)
    return (await asyncio.wait_for(process.communicate(), 60))[0].decode()


async def snmp(tool, kind, rig, *arguments):
    address = rig.adapter.endpoint.url.removeprefix("ntcip://")
    return await run(program(tool, "snmp"), *SNMP_FLAGS[kind], "-Oqv", "-t", "20", "-r", "0", address, *arguments)


@pytest.mark.parametrize("kind", SNMP_FLAGS)
async def test_net_snmp_reads_and_commands_the_simulator(kind):
    async with rig_for(kind) as rig:
        await rig.adapter.stage(15, LEAD_LAG)
        row = [f"{ASC}.4.7.1.{column}.15" for column in (2, 3, 4)]
        assert (await snmp("snmpget", kind, rig, *row, f"{ASC}.1.2.1.8.2")).split() == ["90", "17", "16", "43"]
        splits = await snmp("snmpwalk", kind, rig, f"{ASC}.4.9.1.3.16")
        assert list(map(int, splits.split())) == [*LEAD_LAG.splits.values(), *[0] * 8]

        await snmp("snmpset", kind, rig, f"{ASC}.4.15.0", "i", "255", f"{ASC}.4.14.0", "i", "15")
        # The clock starts at system zero. Phases 2 and 5 are green 20 s later, and phases 2 and 6 after 40 s.
        for greens in (0x12, 0x22):
            rig.clock.time += 20
            assert await snmp("snmpget", kind, rig, f"{ASC}.4.10.0", f"{ASC}.1.4.1.4.1") == f"15\n{greens}\n"
        assert re.search("badValue|wrongValue", await snmp("snmpset", kind, rig, row[1], "i", "5", row[0], "i", "256"))
        assert await rig.adapter.read_pattern(15) == LEAD_LAG


async def test_every_kind_of_forbidden_write_is_caught_on_the_wire():
    writes = {
        f"{ASC}.1.2.1.8.2": ("30", "phaseYellowChange.2"),
        f"{ASC}.4.7.1.2.14": ("90", "cycle"),
        f"{ASC}.4.9.1.3.15.2": ("30", "split"),
        f"{ASC}.4.14.0": ("255", "command"),
        f"{ASC}.4.15.0": ("12", "sync"),
    }
    async with rig_for("ntcip-v1") as rig:
        for identifier, (value, target) in writes.items():
            await snmp("snmpset", "ntcip-v1", rig, identifier, "i", value)
            assert [write.target for write in rig.model.forbidden_writes(OWNED)] == [target]
            rig.model.touched.clear()


async def test_the_simulator_does_not_serve_v3_without_privacy():
    async with rig_for("ntcip-v3") as rig:
        address = rig.adapter.endpoint.url.removeprefix("ntcip://")
        flags = ["-v3", "-l", "authNoPriv", *V3_FLAGS[:6], "-r", "0", address]
        assert "INTEGER" not in await run(program("snmpset", "snmp"), *flags, f"{ASC}.4.14.0", "i", "15")
        assert rig.model.writes == []


async def mbpoll(rig, options, *values):
    port = rig.adapter.endpoint.url.rpartition(":")[2]
    command = [program("mbpoll", "mbpoll"), "-1", "-o", "10", "-p", port, *options.split(), "127.0.0.1"]
    output = await run(*command, *map(str, values))
    return [int(value) for value in re.findall(r"^\[\d+\]:\s+(-?\d+)", output, re.MULTILINE)] or output


async def test_mbpoll_deploys_a_pattern_through_the_default_map():
    async with rig_for("modbus") as rig:
        await mbpoll(rig, "-0 -r 100", 90, 17, 1, 0, 0b100010, *LEAD_LAG.splits.values())
        await mbpoll(rig, "-0 -r 140", 15)
        await mbpoll(rig, "-0 -r 0", 1, 15)
        rig.settle()
        assert await rig.adapter.read_pattern(15) == replace(LEAD_LAG, sequence=((1, 2, 3, 4), (5, 6, 7, 8)))
        assert await mbpoll(rig, "-0 -r 1 -c 3") == [15, 1, 15]
        assert await mbpoll(rig, "-0 -r 10560 -c 2") == [90, 17]
        assert await mbpoll(rig, "-0 -B -t 4:int -r 4") == [int(rig.clock())]
        assert "Illegal data address" in await mbpoll(rig, "-0 -r 203", 10)
        assert [write.target for write in rig.model.forbidden_writes(OWNED)] == ["register 203"]
        rig.model.touched.clear()


async def test_mbpoll_sees_the_second_map_one_based_and_low_word_first():
    async with rig_for("modbus-single-block") as rig:
        await rig.run(15, LEAD_LAG)
        seconds = [*LEAD_LAG.splits.values(), 47, 90]
        assert await mbpoll(rig, "-a 17 -t 4:int -r 401 -c 10") == [1000 * value for value in seconds]
        assert await mbpoll(rig, "-a 17 -t 3 -r 1 -c 2") == [10, 15]


def fixed_controller():
    """A four-phase v03 controller that runs pattern 1, with pattern 2 spare. Values in a list can be written."""
    asc = {"1.1.0": 4, "4.5.0": 2, "4.6.0": 2, "7.2.0": 1, "5.1.0": 0, "3.3.0": 600, "4.16.0": 4}
    asc |= {"4.1.0": 0, "4.10.0": 1, "4.11.0": 2, "4.14.0": [1], "4.15.0": [0], "3.5.0": 2, "3.6.0": 2, "3.10.0": 0}
    asc |= {"3.7.0": 0x02, "3.8.0": 0x80, "3.9.0": 0x04, "7.3.1.3.1.1": b"\x01\x02", "7.3.1.3.1.2": b"\x03\x04"}
    for phase, beside in ((1, 3), (2, 4), (3, 1), (4, 2)):
        columns = {2: 7, 3: 11, 4: 6, 8: 35, 9: 15, 21: 0x41, 22: 1 + (phase > 2), 23: bytes([beside])}
        asc |= {f"1.2.1.{column}.{phase}": value for column, value in columns.items()}
        main = phase % 2
        asc |= {f"4.9.1.3.7.{phase}": 30 + 20 * main, f"4.9.1.4.7.{phase}": 2, f"4.9.1.5.7.{phase}": main}
        asc |= {f"4.9.1.{column}.9.{phase}": [value] for column, value in ((3, 0), (4, 7), (5, 0))}
    asc |= {"4.7.1.2.1": 80, "4.7.1.3.1": 55, "4.7.1.4.1": 7, "4.7.1.5.1": 1, "4.7.1.6.1": 2}
    asc |= {"4.7.1.2.2": [0], "4.7.1.3.2": [0], "4.7.1.4.2": 9, "4.7.1.5.2": [1], "4.7.1.6.2": 7}
    now = int(time.time())
    found = {"1.3.1.3.1": b"Acme", "1.3.1.4.1": b"X\x1b1", "2.1.0": 1, "3.1.0": now - 500, "3.6.0": now - 500 + 3600}
    return {f"{ASC}.{key}": value for key, value in asc.items()} | {f"{GLOBAL}.{k}": v for k, v in found.items()}


@asynccontextmanager
async def snmpd(folder, kind, objects, protocols=("SHA-256", "AES"), **changes):
    lines = [
        "rwcommunity public 127.0.0.1",
        f"createUser {V3_USER.user} {protocols[0]} {V3_USER.auth_key} {protocols[1]} {V3_USER.priv_key}",
        f"rwuser {V3_USER.user} priv",
    ]
    for identifier, value in objects.items():
        typed = f"octet_str 0x{value.hex()}" if isinstance(value, bytes) else f"integer {value}"
        typed = f"object_id {value}" if isinstance(value, str) else typed
        lines.append(
            f"override -rw {identifier} integer {value[0]}"
            if isinstance(value, list)
            else f"override {identifier} {typed}"
        )
    (folder / "agent.conf").write_text("\n".join(lines) + "\n")
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    options = ["-f", "-C", "-c", str(folder / "agent.conf"), "-Lf", os.devnull, "-I", "override,vacm_conf,usmConf"]
    agent = await asyncio.create_subprocess_exec(program("snmpd", "snmpd"), *options, f"udp:{address}")
    endpoint = replace(endpoint_for(kind, (), timeout=0.5), url=f"ntcip://{address}", patterns=(2, 3), timezone=None)
    adapter = NtcipAdapter(replace(endpoint, **changes), Context())
    try:
        async with asyncio.timeout(60):
            while not await answers(adapter):
                assert agent.returncode is None
        yield adapter
    finally:
        await adapter.close()
        agent.kill()
        await agent.wait()


async def answers(adapter):
    try:
        return await adapter.status()
    except UnreachableError:
        return None


@pytest.mark.parametrize("kind", SNMP_FLAGS)
async def test_the_adapter_reads_and_writes_net_snmps_agent(kind, tmp_path):
    async with snmpd(tmp_path, kind, fixed_controller()) as adapter:
        status, setup = await adapter.status(), await adapter.survey()
        assert (status.mode, status.command, status.running, status.alarms) == (Mode.IN_STEP, 1, 1, ("low battery",))
        assert status.drift <= -499
        assert (setup.make, setup.model, setup.backup_time, setup.utc_offset) == ("Acme", "X1", 600, 3600)
        assert (setup.usable_patterns, setup.offset_reference, setup.problems) == ((2,), "first_yellow_end", ())
        assert setup.warnings == ("it has no pattern 3",)
        assert setup.phases[3] == PhaseSetup(4, 2, 2, 6, 3.5, 1.5, 7, 11)

        # Pattern 1 follows the unit, which measures to the end of green: 45 s after its start.
        running = Pattern(80, 10, {1: 50, 2: 30, 3: 50, 4: 30}, (1, 3), ((1, 2), (3, 4)))
        assert await adapter.read_pattern(1) == running
        await adapter.stage(2, running)
        assert await adapter.read_pattern(2) == running
        await adapter.activate(2)
        status = await adapter.status()
        assert (status.mode, status.command, status.running) == (Mode.TRANSITION, 2, 1)
        with pytest.raises(RejectedError, match="refused to set globalTime"):
            await adapter.set_clock()


V3_PAIRS = {
    ("md5", "aes128"): ("MD5", "AES"),
    ("sha1", "aes128"): ("SHA", "AES"),
    ("sha1", "aes256"): ("SHA", "AES-256-C"),
    ("sha224", "aes192"): ("SHA-224", "AES-192"),
    ("sha384", "aes192"): ("SHA-384", "AES-192"),
    ("sha512", "aes256"): ("SHA-512", "AES-256"),
}


@pytest.mark.parametrize("pair", V3_PAIRS, ids="-".join)
async def test_v3_works_with_each_pair_of_protocols(pair, tmp_path):
    user = replace(V3_USER, auth_protocol=pair[0], priv_protocol=pair[1])
    async with snmpd(tmp_path, "ntcip-v3", fixed_controller(), V3_PAIRS[pair], credentials=user) as adapter:
        await adapter.stage(2, running := await adapter.read_pattern(1))
        await adapter.activate(2)
        assert (await adapter.read_pattern(2), (await adapter.status()).command) == (running, 2)


def in_service():
    """Weekdays run pattern 1 from 06:30 and flash from 23:00. On 25 December pattern 2 runs, with a beacon."""
    asc = {"4.3.0": 3, "4.7.1.7.1": 3, "4.7.1.7.2": 2, "4.9.1.4.7.2": 4, "1.2.1.21.2": 0x401, "1.2.1.21.4": 0x181}
    asc |= {f"1.2.1.{column}.{phase}": value for phase in range(1, 5) for column, value in ((6, 99), (7, 20), (18, 0))}
    asc |= {"1.2.1.18.4": 35, "1.4.1.4.1": 0b0101, "2.1.0": 2, "2.6.0": 1, "2.7.1.2.1": 3}
    asc |= {"2.2.1.4.1": 2, "2.2.1.2.1": 0x03, "2.2.1.4.2": 4, "2.2.1.2.2": 0x90}
    for action, (pattern, special) in enumerate([(255, 0), (1, 0), (2, 4)], 1):
        asc |= {f"5.3.1.2.{action}": pattern, f"5.3.1.3.{action}": 0, f"5.3.1.4.{action}": special}
    found = {"3.3.1.0": 3, "3.3.4.0": 2, "3.2.0": 20, "3.7.1.0": 1}
    for row, values in enumerate([(8190, 124, -2, 4), (0, 254, -2, 5), (4096, 254, 1 << 25, 6)], 1):
        found |= {f"3.3.2.1.{column}.{row}": value for column, value in enumerate(values, 2)}
    for place, (hour, minute, action) in {"4.1": (23, 0, 1), "4.2": (6, 30, 2), "6.1": (0, 0, 3)}.items():
        found |= {f"3.3.5.1.3.{place}": hour, f"3.3.5.1.4.{place}": minute}
        found[f"3.3.5.1.5.{place}"] = f"{ASC}.5.3.1.1.{action}"
    found |= {f"3.7.2.1.{n}.1": value for n, value in enumerate((3, 2, 1, 1, 7200, 11, 1, 1, 1, 7200, 3600), 2)}
    return {f"{ASC}.{key}": value for key, value in asc.items()} | {f"{GLOBAL}.{k}": v for k, v in found.items()}


@pytest.mark.parametrize("kind", SNMP_FLAGS)
async def test_the_optional_groups_are_read_from_net_snmps_agent(kind, tmp_path):
    objects = fixed_controller() | in_service()
    async with snmpd(tmp_path, kind, objects | {f"{ASC}.5.3.1.2.3": 254}) as adapter:
        setup = await adapter.survey()
        assert (setup.notes, setup.detected, setup.dual_entry, await adapter.greens()) == ((), (3, 4), (2,), {1, 3})
        assert setup.phase_recalls == {1: Recall.MIN, 2: Recall.NONE, 3: Recall.MIN, 4: Recall.MAX_PED}
        assert (setup.patterns[1].recalls[2], setup.patterns[1].maximums) == (Recall.MAX, {})
        assert setup.patterns[2].maximums == {1: 20, 2: 20, 3: 20, 4: 35}
        assert setup.daylight_saving.warnings("America/Denver", time.time()) == []
        assert setup.daylight_saving.warnings("Europe/Berlin", time.time())
    async with snmpd(tmp_path, kind, objects) as adapter:
        setup = await adapter.survey()
        assert setup.schedule.day_plans == (
            DayPlan((Action(390, 1), Action(1380, "flash")), weekdays=(0, 1, 2, 3, 4)),
            DayPlan((Action(0, 2, outputs=True),), months=(12,), dates=(25,)),
        )
        assert setup.usable_patterns == ()
        with pytest.raises(ConfigurationError, match="its own schedule calls pattern 2"):
            await adapter.stage(2, await adapter.read_pattern(1))


async def test_programming_that_would_spoil_a_deployment_is_reported(tmp_path):
    changes = {"4.6.0": 3, "5.1.0": 65535, "3.10.0": 2, "4.7.1.6.2": 1, "3.19.0": 300, "3.20.0": 2, "3.5.0": 10}
    objects = fixed_controller() | {f"{ASC}.{key}": value for key, value in changes.items()}
    async with snmpd(tmp_path, "ntcip-v1", objects) as adapter:
        status, setup = await adapter.status(), await adapter.survey()
        assert (status.mode, status.reason, setup.backup_time) == (Mode.MANUAL, "police panel", 300)
        fixes = ["unitUserDefinedBackupTime", "groups of three", "last schedule event", "unitControl", "offset_ref"]
        assert all(fix in problem for fix, problem in zip(fixes, setup.problems, strict=True))
        assert "patternTableType" not in " ".join(setup.problems)  # It is read-only.


def tlv(tag, content, long_form=False):
    return bytes((tag, 0x82, 0, len(content)) if long_form else (tag, len(content))) + content


ODD_REPLIES = {
    "empty identifier": ({"value": "0600"}, ()),
    "identifier with a padded arc": ({"value": "06042b068001"}, (1, 3, 6, 1)),
    "integer above 2^31": ({"value": "020500fffffffe"}, 0xFFFFFFFE),
    "counter without its leading zero": ({"value": "4104fffffffe"}, 0xFFFFFFFE),
    "padded integer": ({"value": "020400000005"}, 5),
    "time ticks": ({"value": "430105"}, 5),
    "null": ({"value": "0500"}, None),
    "long lengths": ({"value": "020105", "long_form": True}, 5),
    "trailing bytes": ({"value": "020105", "tail": b"\0\0\x7f"}, 5),
    "from another port": ({"value": "020105", "other_port": True}, 5),
}


@pytest.mark.parametrize("case", ODD_REPLIES)
async def test_a_reply_that_snmpget_takes_is_taken(case):
    oddity, expected = ODD_REPLIES[case]
    name, long_form = (1, 3, 6, 1, 2, 1, 1, 2, 0), oddity.get("long_form", False)

    class Device(asyncio.DatagramProtocol):
        def datagram_received(self, data, address):
            request_id = messages.decode(data).request_id.to_bytes(4, signed=True)
            binding = tlv(0x30, tlv(0x06, bytes((43, *name[2:]))) + bytes.fromhex(oddity["value"]), long_form)
            pdu = tlv(0xA2, tlv(2, request_id) + tlv(2, b"\0") * 2 + tlv(0x30, binding, long_form), long_form)
            reply = tlv(0x30, tlv(2, b"\0") + tlv(4, b"public") + pdu, long_form) + oddity.get("tail", b"")
            (second if oddity.get("other_port") else server).sendto(reply, address)

    loop = asyncio.get_running_loop()
    server, second = [(await loop.create_datagram_endpoint(Device, local_addr=("127.0.0.1", 0)))[0] for _ in range(2)]
    host, port = server.get_extra_info("sockname")
    try:
        flags = ["-v1", "-c", "public", "-On", "-r", "0", "-t", "3", f"{host}:{port}", ".1.3.6.1.2.1.1.2.0"]
        assert ".1.3.6.1.2.1.1.2.0 = " in await run(program("snmpget", "snmp"), *flags)
        request = messages.Pdu(messages.GET, [(name, None)])
        reply = await community_transport(socket.AF_INET).exchange((host, port), 0, b"public", request, 3)
        (value,) = dict(reply.bindings).values()
        assert (value % 2**32 if isinstance(value, int) else value) == expected
    finally:
        server.close()
        second.close()
