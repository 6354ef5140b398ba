import gzip
from xml.etree.ElementTree import fromstring

import pytest

from tests.control.logged import wired_street, write_logs
from tests.performance.logs import oregon, oregon_rows, write
from throughband import compute_plan, load_corridor
from throughband.formats.events.detectors import detectors_csv
from throughband.formats.toml.writer import dump_corridor

OREGON = {
    "2": (544, 702, 0, 79, 9, 1),
    "5": (86, 372, 0, 89, 55, 35),
    "6": (907, 1622, 4, 96, 2, 94),
    "8": (145, 283, 1, 80, 79, 2),
}
COLUMNS = ("on_green", "arrivals", "split_failures", "cycles", "gap_outs", "force_offs")


@pytest.mark.parametrize("form", ["parquet", "csv.gz"])
def test_measure_gives_the_oregon_table_without_a_database(throughband, database, tmp_path, form):
    log = oregon("raw_data")
    if form != "parquet":
        log = tmp_path / "log.csv.gz"
        log.write_bytes(gzip.compress(write(tmp_path / "log", oregon_rows()).read_bytes()))
    (signal,) = throughband("measure", log, "--detectors", oregon("config"), "--json").json["signals"]
    assert {number: tuple(own[name] for name in COLUMNS) for number, own in signal["phases"].items()} == OREGON
    assert (signal["id"], signal["cycle"], signal["offset"], len(signal["quarters"])) == ("1136", 75, 45, 8)
    assert sum(each["phases"]["6"]["on_green"] for each in signal["quarters"]) == 907
    assert not database.exists()


def test_the_diagram_has_a_dot_for_each_arrival_in_a_whole_cycle(throughband, tmp_path):
    said = throughband("measure", oregon("raw_data"), "--detectors", oregon("config"), "--diagram", "a.svg").out
    assert said.startswith("Signal 1136: Nothing stands out.") and "907 (56%)" in said
    paths = [each for each in fromstring((tmp_path / "a.svg").read_text()).iter() if each.get("class") == "arrivals"]
    dots = [each.get("d").count("M") for each in paths]
    assert all(0.95 * own[1] < drawn <= own[1] for own, drawn in zip(OREGON.values(), dots, strict=True))
    assert "nothing to draw" in throughband("measure", oregon("raw_data"), "--diagram", "b.svg", status=2).err


def test_detectors_and_proposals_survive_the_corridor_file_and_a_reimport(throughband, tmp_path):
    from dataclasses import replace

    wired = wired_street()
    bare = replace(wired, controllers=tuple(replace(c, log_id=None, detectors=()) for c in wired.controllers))
    (tmp_path / "bare.toml").write_text('proposals = { days = "sun", at = "03:00" }\n' + dump_corridor(bare))
    (tmp_path / "wires.csv").write_text(detectors_csv({c.log_id: c.detectors for c in wired.controllers}))
    throughband("import", "bare.toml")
    timing = throughband("timing", "street", "--json").json
    assert throughband("collect", "street", "--detectors", "wires.csv", "--dry-run", "--json").json["detectors_changed"]
    assert "detectors" not in throughband("export", "street").out
    assert [throughband("collect", "street", "--detectors", "wires.csv", "--json").json["changed"] for _ in "12"] == [
        True,
        False,
    ]
    (tmp_path / "out.toml").write_text(throughband("export", "street").out)
    exported = load_corridor(tmp_path / "out.toml")
    assert [(c.log_id, c.detectors) for c in exported.controllers] == [
        (c.log_id, tuple(replace(d, signal=None) for d in c.detectors)) for c in wired.controllers
    ]
    assert exported.proposals.days == (6,) and throughband("timing", "street", "--json").json == timing
    assert not throughband("import", "out.toml", "--json").json["changed"]
    assert "drops the detectors" in throughband("import", "bare.toml", "--dry-run").err


def test_a_proposal_is_made_shown_and_accepted_from_the_command_line(throughband, tmp_path):
    wired = wired_street(size=2)
    (tmp_path / "street.toml").write_text(dump_corridor(wired))
    throughband("import", "street.toml")
    assert "no logs" in throughband("propose", "street", status=2).err
    write_logs(tmp_path / "logs", wired, compute_plan(wired), [-3], real=False)
    assert "Stored 6 quarter hours" in throughband("collect", "street", "logs").out
    assert "its log ids are street" in throughband("collect", "street", oregon("raw_data"), status=2).err
    assert "simulated" in throughband("ranking").out
    assert "Filed as proposal 1" in throughband("propose", "street").out
    assert "from simulated logs: open" in throughband("proposals", "--id", 1).out
    offered = throughband("proposals", "--id", 1, "--json").json
    assert "would be dismissed" in throughband("dismiss", 1, "--dry-run").out
    throughband("accept", 1, "--reason", "agreed")
    assert throughband("timing", "street", "--json").json["signals"] == offered["timing"]["signals"]
    assert [each["state"] for each in throughband("proposals", "--all", "--json").json] == ["accepted"]
    assert "accepted already" in throughband("accept", 1, status=1).err
