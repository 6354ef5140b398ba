import sqlite3
from contextlib import closing

import pytest

from tests.needs import ROOT

SHORT = ROOT / "config/corridors/short-form.toml"
FIELD = ROOT / "config/corridors/field-controllers.toml"


def edit(database, statement):
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute(statement)


def test_check_names_every_corridor_that_would_fail(throughband, database, tmp_path, monkeypatch):
    (tmp_path / "field.toml").write_text(FIELD.read_text().replace("[15, 16],", '[15, 16], credentials = "Field",'))
    for file in (SHORT, "field.toml"):
        throughband("import", file)
    edit(database, "UPDATE plans SET method = 'magic' WHERE name = 'day'")
    result = throughband("check", "--json", status=2)
    problems = {each["corridor"]: " ".join(each["problems"]) for each in result.json["corridors"]}
    assert "no credentials 'Field'" in problems["Depot Street"]
    assert "method" in problems["Harbour Road"]

    edit(database, "UPDATE plans SET method = 'delay' WHERE name = 'day'")
    monkeypatch.setenv("THROUGHBAND_CREDENTIALS__FIELD__COMMUNITY", "secret")
    assert "plan day keeps its stored timing, and cannot be computed again" in throughband("check").err
    edit(database, "DELETE FROM timings")
    assert "error: Harbour Road: plan day: the method `delay` needs" in throughband("check", status=2).err
    edit(database, "UPDATE plans SET method = 'band'")
    assert throughband("check", "--json").json["ok"]


def test_check_refuses_web_settings_that_the_daemon_would(throughband, monkeypatch):
    throughband("import", SHORT)
    monkeypatch.setenv("THROUGHBAND_WEB__TLS_CERTIFICATE", "none.crt")
    assert "none.crt and its key cannot be loaded" in throughband("check", status=2).err


def test_check_finds_damage_in_the_file(throughband, database):
    throughband("import", SHORT)
    edit(database, "UPDATE signals SET revision_id = 99 WHERE name = 'Ferry Gate'")
    assert "is damaged: a row of" in throughband("check", status=1).err


def test_a_backup_holds_what_is_still_in_the_log_and_restores(throughband, database, tmp_path, monkeypatch):
    throughband("import", FIELD)
    with closing(sqlite3.connect(database)) as daemon:
        daemon.execute("SELECT * FROM corridors").fetchall()  # While it is open, the log is not folded in.
        throughband("import", SHORT)
        assert (tmp_path / "centre.db-wal").stat().st_size
        (tmp_path / "safe").mkdir()
        copy = throughband("backup", "safe", "--json").json["backup"]
    assert len(list((tmp_path / "safe").iterdir())) == 1
    exported = throughband("export", "Harbour Road").out
    monkeypatch.setenv("THROUGHBAND_DATABASE_URL", f"sqlite:///{copy}")
    assert throughband("export", "Harbour Road").out == exported


@pytest.mark.parametrize("target", ["centre.db", "centre.db-wal", "none/copy.db", "none/"])
def test_a_backup_replaces_nothing(throughband, target):
    throughband("backup", "copy.db", status=2)
    throughband("import", SHORT)
    assert target.partition("/")[0] in throughband("backup", target, status=2).err
    throughband("check")


def test_a_backup_of_a_damaged_file_is_refused_and_leaves_nothing(throughband, database, tmp_path):
    throughband("import", SHORT)
    with database.open("r+b") as file:
        file.seek(3 * 4096)
        file.write(b"\xff" * 8192)
    (tmp_path / "safe").mkdir()
    assert "cannot be backed up" in throughband("backup", "safe", status=1).err
    assert list((tmp_path / "safe").iterdir()) == []
