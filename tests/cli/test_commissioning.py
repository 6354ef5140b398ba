import socket
from contextlib import ExitStack

STREET = """name = "Elm"
timezone = "UTC"
units = "us"
speed = 35
[[signals]]
name = "A"
controller = {{ url = "ntcip://127.0.0.1:{}", patterns = [15, 16] }}
[[signals]]
name = "B"
distance = 900
controller = {{ url = "ntcip://127.0.0.1:{}", patterns = [15, 16], offset_reference = "first_green_end" }}
[plans.day]
method = "filed"
cycle = 80
clearance = 4
green = [50, 60]
offsets = [3, 21]
"""


def free_ports(count=2):
    with ExitStack() as held:
        sockets = [held.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(count)]
        for each in sockets:
            each.bind(("127.0.0.1", 0))
        return tuple(each.getsockname()[1] for each in sockets)


def test_a_list_of_addresses_becomes_a_working_corridor_and_is_given_back(throughband, start, tmp_path):
    ports = free_ports()
    (tmp_path / "field.toml").write_text(STREET.format(*ports))
    start("simulate", tmp_path / "field.toml", "--in-service", "--profile", "B:no_detector=4", until="Serving")
    (tmp_path / "Elm.csv").write_text(
        "Name,Distance (ft),Address\nA,,127.0.0.1:{}\nB,900,127.0.0.1:{}\n".format(*ports)
    )
    assert "throughband adopt" in throughband("import", "Elm.csv", status=2).err

    adopted = throughband("adopt", "Elm.csv", "--timezone", "UTC")
    assert "35 mph is assumed" in adopted.err
    assert 'recalls = { 4 = "max" }' in adopted.out
    (tmp_path / "elm.toml").write_text(adopted.out)
    throughband("import", "elm.toml")
    assert throughband("adopt", "Elm", "--json").json["plans"] == ["pattern-1"]
    assert "now pattern 1 (cycle 80 s, offset 21 s)" in throughband("probe", "Elm").out
    throughband("push", "Elm", "pattern-1", "--no-wait")

    assert "Retire it first" in throughband("restore", "Elm", status=1).err
    throughband("retire", "Elm")
    assert "would be put back" in throughband("restore", "Elm", "--dry-run").out
    restored = throughband("restore", "Elm", "--reason", "trial over", "--json").json
    assert [(each["name"], each["pattern"], each["problem"]) for each in restored["patterns"]] == [
        ("A", 31, ""),
        ("B", 31, ""),
    ]
    assert "nothing to put back" in throughband("restore", "Elm").out
    actions = throughband("history", "Elm", "--actions", "--json").json
    assert [each["action"] for each in actions] == ["restored", "restored", "restore", "retire"]


def test_a_profile_that_makes_no_sense_is_refused(throughband, tmp_path):
    (tmp_path / "field.toml").write_text(STREET.format(0, 1))
    assert "one of these signals: A, B" in throughband("simulate", "field.toml", "--profile", "sparse", status=2).err
    (tmp_path / "field.toml").write_text(STREET.format(*free_ports()))
    refusal = throughband("simulate", "field.toml", "--profile", "A:no_detector=3", status=2).err
    assert "Profile 'no_detector' cannot take '3'" in refusal
