import json
import re

import pytest

from benchmarks.delay_corridors import busy_arterial
from throughband.cli.main import main
from throughband.formats.toml.writer import dump_corridor
from throughband.simulation import programs


@pytest.fixture
def verify(tmp_path, capsys):
    """Runs the command on two signals, and returns its exit status, its output and its standard error."""
    file = tmp_path / "street.toml"
    file.write_text(dump_corridor(busy_arterial(1, 2, load=0.5)))

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(["verify", str(file), "--method", "delay", "--seeds", "2", "--minutes", "2", *map(str, arguments)])
        return ended.value.code, *capsys.readouterr()

    return run


def test_the_table_and_the_json_give_the_same_figures(verify):
    status, out, err = verify("--json")
    report = json.loads(out)
    assert (status, report["method"], list(report["groups"])) == (0, "delay", ["arterial", "cross", "all"])
    assert "4 of 4 runs" in err
    delay = report["groups"]["arterial"]["delay"]
    row = next(line for line in verify()[1].splitlines() if line.startswith("Arterial"))
    expected = [delay[column][part] for column in ("filed", "proposed", "difference") for part in ("mean", "margin")]
    assert list(map(float, re.findall(r"-?\d+\.\d", row))) == pytest.approx(expected, abs=0.051)


def test_it_says_how_to_open_a_kept_scenario(verify, tmp_path):
    status, _, err = verify("--keep", tmp_path / "kept")
    assert status == 0
    assert f"sumo-gui -c {tmp_path / 'kept' / 'proposed.sumocfg'}" in err
    assert {"filed.sumocfg", "proposed.sumocfg"} <= {path.name for path in (tmp_path / "kept").iterdir()}


def test_without_the_extra_it_only_says_how_to_install_it(verify, monkeypatch):
    monkeypatch.setattr(programs, "find_spec", lambda name: None)
    status, out, err = verify()
    assert (status, out) == (2, "")
    assert re.fullmatch(r'error: .*pip install "\.\[sumo\]".*\n', err)


def test_the_report_has_the_result_under_the_control_that_was_asked_for(verify, tmp_path):
    status, out, _ = verify("--control", "actuated", "--splits", "optimise", "--report", tmp_path / "r.html", "--json")
    report, page = json.loads(out), (tmp_path / "r.html").read_text()
    assert (status, report["actuated"], report["held_fixed"]) == (0, ["S1", "S2"], [])
    assert "2 of 2 controllers actuated" in page
    assert f"{report['groups']['all']['delay']['proposed']['mean']:.1f} ± " in page
