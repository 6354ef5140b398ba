import asyncio
import io
import json
import time

import pytest
import structlog

from tests.web.site import API, PASSWORD, open_site, sign_in
from throughband.cli.main import main


@pytest.fixture
def database(tmp_path, monkeypatch):
    monkeypatch.setenv("THROUGHBAND_DATABASE_URL", url := f"sqlite:///{tmp_path / 'throughband.db'}")
    return url


@pytest.fixture
def command(database, capsys, monkeypatch):
    """Run a command, check its exit status, and return what it printed: its errors, if it failed."""
    monkeypatch.setenv("SUDO_USER", "engineer1")
    monkeypatch.setattr("logging.root.handlers", [])
    monkeypatch.setattr("logging.root.level", 0)

    def run(line, status=0, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        printed = capsys.readouterr()
        assert ended.value.code == status, printed.err
        return printed.err if status else printed.out.strip()

    yield run
    structlog.reset_defaults()


def test_users_are_added_changed_listed_and_removed_on_record(command):
    command("user add operator1 --role operator", typed=f"{PASSWORD}\n")
    command("user add wall --no-password")
    command("user role operator1 administrator")
    users = json.loads(command("user list --json"))
    assert [(each["name"], each["role"], each["has_password"]) for each in users] == [
        ("operator1", "administrator", True),
        ("wall", "viewer", False),
    ]
    command("user remove wall")
    assert "operator1" in (listed := command("user list")) and "wall" not in listed
    latest = json.loads(command("user history --json"))[0]
    assert (latest["actor"], latest["account"], latest["change"]) == ("engineer1", "wall", "removed")
    assert "made administrator" in command("user history")


def test_mistakes_are_explained_with_status_2(command):
    assert "no password on standard input" in command("user add operator1", 2)
    assert "12 to 1024 characters" in command("user add operator1", 2, typed="short\n")
    assert "viewer, operator, engineer, administrator" in command("user add operator1 --no-password --role chief", 2)
    for line in ("user remove operator1", "user link operator1", "token create operator1"):
        assert "no user 'operator1'" in command(line, 2)
    assert "no token 3" in command("token revoke 3", 2)


def test_a_token_is_shown_once(command):
    command("user add script1 --no-password")
    made = json.loads(command("token create script1 --label events --days 30 --json"))
    secret = made.pop("token")
    assert json.loads(command("token list --json")) == [made] and made["expires_at"]
    assert "events" in (listed := command("token list")) and secret not in listed


async def test_what_the_commands_do_holds_at_once_on_a_running_server(command, database):
    def run(line, **options):
        return asyncio.to_thread(command, line, **options)

    async with open_site(database) as site:
        site.clock.unix = time.time()
        await run("user add operator1 --role operator --no-password")
        script = await site.client(headers={"Authorization": f"Bearer {await run('token create operator1')}"})
        assert (await script.get(f"{API}/me")).json() == {"name": "operator1", "role": "operator"}
        await run("token revoke 1")
        assert (await script.get(f"{API}/me")).status_code == 401

        browser = await site.client()
        await browser.get(await run("user link operator1"))
        assert (await browser.get("/")).status_code == 200
        await run("user password operator1", typed=f"{PASSWORD}\r\n")
        assert (await browser.get("/")).status_code == 303
        assert (await sign_in(browser, "operator1")).headers["location"] == "/"
