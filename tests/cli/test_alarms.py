from tests.cli.test_commissioning import STREET, free_ports


def test_alarms_with_one_cause_are_listed_and_handled_together(throughband, tmp_path, monkeypatch):
    monkeypatch.setenv("THROUGHBAND_SILENCE", "0")
    (tmp_path / "street.toml").write_text(STREET.format(*free_ports()))
    name = throughband("import", "street.toml", "--json").json["corridor"]
    throughband("status", name)
    assert "2 controllers: unreachable" in throughband("alarms").out
    assert [(each["group"], each["severity"]) for each in throughband("alarms", "--json").json] == [(1, "major")] * 2
    assert throughband("alarms", "--severity", "critical").out == "No alarms.\n"
    throughband("acknowledge", 1, "--reason", "fibre cut")
    assert "fibre cut" in throughband("alarms", "--state", "acknowledged", "--each").out
    assert "one of --for" in throughband("shelve", 1, "--for", "forever", status=2).err
    throughband("shelve", 2, "--for", "8h", "--alone")
    assert [each["id"] for each in throughband("alarms", "--state", "shelved", "--json").json] == [2]
    throughband("shelve", 2, "--end")
    assert throughband("alarms", "--state", "shelved", "--json").json == []
