"""The event logs of a run, against what SUMO was asked to drive."""

from collections import Counter
from datetime import date

import pytest

from benchmarks.delay_corridors import actuated, busy_arterial
from benchmarks.loop import Street
from tests.control.logged import wired_street
from tests.formats.test_events import HEAD
from throughband.cli.main import main
from throughband.formats.toml.writer import dump_corridor
from throughband.performance.quarters import summed
from throughband.planning.measured import measured_plan
from throughband.simulation.log_days import log_days


@pytest.mark.parametrize("control", ["fixed", "actuated"])
def test_the_log_shows_the_timing_and_the_traffic_that_were_driven(control, tmp_path):
    corridor = busy_arterial(1, 2, load=0.7)
    corridor = actuated(corridor) if control == "actuated" else corridor
    street = Street(corridor, tmp_path)
    logged = [each for _, day in street.drive("filed", street.filed, [2, 3], ()) for each in day]
    quarters = {key: [each.quarter for each in logged if each.controller == key] for key in corridor.controller}
    for key, setting in street.filed.settings.items():
        assert [(q.cycle, q.offset, q.seconds, q.simulated) for q in quarters[key]] == [
            (90, setting.offset, 900, True)
        ] * 2
        side = summed(each.phases for each in quarters[key])[4].to_dict()
        if control == "fixed":
            assert (side["mean_green"], side["greens"], side["gap_outs"]) == (setting.splits[4] - 4, 20, 0)
        else:
            assert side["mean_green"] < setting.splits[4] - 4 and side["gap_outs"] > side["force_offs"]
    measured, totals = measured_plan(corridor, corridor.plan(), quarters, street.filed.settings), Counter()
    for name, volumes in (("filed", corridor.plan().volumes), ("measured", measured.plan.volumes)):
        totals[name] = sum(sum(own.values()) for own in volumes.values())
    assert totals["measured"] == pytest.approx(totals["filed"], rel=0.06)
    assert not list(tmp_path.glob("*.loops.xml"))


def test_kept_logs_fall_on_like_days_around_the_change(tmp_path):
    (tmp_path / "street.toml").write_text(dump_corridor(wired_street(size=2)))
    for seeds in (3, 2):
        options = f"--seeds {seeds} --minutes 1 --log-date 2027-01-11 --grow inbound=10 --keep".split()
        with pytest.raises(SystemExit, match="0"):
            main(["verify", str(tmp_path / "street.toml"), *options, str(tmp_path)])
    logs = sorted(tmp_path.glob("*-logs/*.csv"))
    assert [f"{path.parent.name[0]} {path.stem[-5:]}" for path in logs] == ["f 01-07", "f 01-08", "p 01-12", "p 01-13"]
    assert logs[0].read_text().startswith(HEAD + "street")
    assert next(log_days(wired_street(), "day", date(2027, 1, 8), 1)) == date(2027, 1, 11)
