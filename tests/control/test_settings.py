import asyncio
import socket

import pytest

from tests.needs import ROOT
from throughband.control.runtime.settings import load_settings
from throughband.control.runtime.tasks import Supervisor
from throughband.control.service.systemd import supervised
from throughband.errors import InputError


def test_the_secrets_file_wins_over_the_settings_and_the_environment_over_both(tmp_path, monkeypatch):
    (tmp_path / "main.toml").write_text(
        'secrets_file = "secrets.toml"\nlease = 20\n[credentials.Field]\nuser = "centre"\ncommunity = "main"'
    )
    (tmp_path / "secrets.toml").write_text('[credentials.field]\ncommunity = "hidden"\nauth_key = "hidden"')
    monkeypatch.setenv("THROUGHBAND_CREDENTIALS__FIELD__AUTH_KEY", "environment")
    settings = load_settings(tmp_path / "main.toml")
    field = settings.credentials["field"].reveal()
    assert (settings.lease, field.user, field.community, field.auth_key) == (20, "centre", "hidden", "environment")
    assert "hidden" not in repr(settings) + repr(field)


def test_the_example_settings_load():
    assert load_settings(ROOT / "config/throughband.toml").secrets_file == ROOT / "config/secrets.toml"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pol_interval = 3", "no setting 'pol_interval'"),
        ("poll_interval = 0", "setting poll_interval"),
        ("[web]\nprot = 1", "setting web.prot"),
        ('[credentials.field]\ncomunity = "hunter2"', "credentials.field.comunity"),
        ('webhook_url = "hunter2"', "must start with http"),
        ("hunter2", "not valid TOML"),
        ('secrets_file = "none.toml"', "none.toml: the settings cannot be read"),
    ],
)
def test_a_wrong_setting_is_named_and_its_value_is_not(tmp_path, text, message):
    (tmp_path / "main.toml").write_text(text)
    with pytest.raises(InputError, match=message) as caught:
        load_settings(tmp_path / "main.toml")
    assert "hunter2" not in str(caught.value)


async def test_a_stuck_daemon_stops_feeding_the_watchdog(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NOTIFY_SOCKET", "notify")
    monkeypatch.setenv("WATCHDOG_USEC", "40000")
    faults = iter([None, "the loop last ran 21 s ago"])
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("notify")
        systemd.setblocking(False)
        with supervised(Supervisor(), lambda: next(faults, None)):
            heard = [await asyncio.get_running_loop().sock_recv(systemd, 99) for _ in range(4)]
    assert [b"WATCHDOG=1" in message for message in heard] == [False, True, False, True]
