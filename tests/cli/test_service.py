"""The commands that keep running, as real processes."""

import re
import socket
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import httpx
import pytest

from tests.needs import ROOT, program
from tests.postgres import free_port

SHORT = ROOT / "config/corridors/short-form.toml"
FIELD = ROOT / "config/corridors/field-controllers.toml"


@pytest.fixture
def field(tmp_path):
    """The example, on ports that are free."""
    path = tmp_path / "field.toml"
    text = re.sub(r'127\.0\.0\.1:\d+"', lambda _: f'127.0.0.1:{free_port()}", timeout = 0.5', FIELD.read_text())
    path.write_text(text)
    return path


@pytest.mark.parametrize(
    ("fault", "outcome"), [("delay=0", "confirmed"), ("silent", "refused"), ("refuse=activation", "rolled_back")]
)
def test_a_push_reaches_the_simulator_in_another_process(throughband, start, field, fault, outcome):
    simulator = start("simulate", field, "--fault", f"Depot St & 9th Ave:{fault}", until="Serving 4 controllers")
    throughband("import", field)
    pushed = throughband("push", "Depot Street", "peak", "--json", status=int(outcome != "confirmed"))
    assert pushed.json["outcome"] == outcome
    assert ("Depot St & 9th Ave" in pushed.json["message"]) == (outcome != "confirmed")
    first = throughband("status", "Depot Street", "--json").json["controllers"][0]
    assert first["condition"] == ("in_step" if outcome == "confirmed" else "local")
    simulator.terminate()
    assert simulator.wait(60) == 0


@pytest.mark.parametrize(
    ("fault", "message"), [("Elm Ave:silent", "one of these"), ("Depot St & 9th Ave:ice", "'ice'")]
)
def test_the_simulator_names_a_wrong_fault(throughband, field, fault, message):
    assert message in throughband("simulate", field, "--fault", fault, status=2).err


def test_the_daemon_deploys_at_a_boundary_and_reports_to_systemd(throughband, start, tmp_path, monkeypatch):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("notify")
        systemd.settimeout(90)
        for name, value in {
            "NOTIFY_SOCKET": "notify",
            "WATCHDOG_USEC": "2000000",
            "THROUGHBAND_WEB__PORT": "0",
        }.items():
            monkeypatch.setenv(name, value)
        daemon = start("run", until='"started"')
        assert [systemd.recv(99).split()[0] for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        console = re.search(r"http://127\.0\.0\.1:\d+", daemon.said)[0]
        assert httpx.get(f"{console}/healthz", trust_env=False).status_code == 200

        # An override's end is a boundary too, and one that need not fall on a whole minute.
        text = SHORT.read_text().replace('plan = "free"', 'plan = "day"')
        (tmp_path / "day.toml").write_text(text)
        throughband("import", "day.toml")
        pushed = throughband("push", "Harbour Road", "free", "--for", "5s", "--json").json

        def newest():
            return throughband("history", "Harbour Road", "--json").json[0]

        for _ in range(180):
            if (latest := newest())["id"] > pushed["id"] and latest["outcome"] == "confirmed":
                break
            systemd.recv(99)
        assert (latest["plan"], latest["actor"], latest["outcome"]) == ("day", "scheduler", "confirmed")
        steps = throughband("history", "Harbour Road", "--id", latest["id"], "--json").json[0]["steps"]
        switched = min(datetime.fromisoformat(step["at"]) for step in steps if step["step"] == "activate")
        assert switched >= datetime.fromisoformat(pushed["expires_at"])

        daemon.terminate()
        while systemd.recv(99) != b"STOPPING=1":
            pass
        assert daemon.wait(60) == 0


def test_the_demo_prints_a_link_and_touches_no_real_database(start, database):
    demo = start("demo", until="Ctrl-C ends")
    assert all(word in demo.said for word in ("ntcip, modbus, simulated", "confirmed", "partial", "flash"))
    assert re.search(r"simulated logs, the retiming of .* is judged better(.|\n)*simulated logs, a proposal", demo.said)
    link = re.search(r"http://\S+", demo.said)[0]
    assert httpx.get(link, trust_env=False).status_code < 400
    own = Path(re.search(r"sqlite:///(\S+)", demo.said)[1])
    assert own.exists()
    demo.terminate()
    assert (demo.wait(60), own.exists(), database.exists()) == (0, False, False)


def test_systemd_accepts_the_unit(tmp_path):
    unit = tmp_path / "throughband.service"
    text = (ROOT / "config/throughband.service").read_text()
    unit.write_text(text.replace("/opt/throughband/bin", str(Path(sys.executable).parent)))
    checked = subprocess.run([program("systemd-analyze", "systemd"), "verify", unit], capture_output=True, text=True)
    assert (checked.returncode, checked.stdout + checked.stderr) == (0, "")
