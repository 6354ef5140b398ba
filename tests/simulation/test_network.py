from dataclasses import replace
from xml.etree.ElementTree import parse

import pytest

from benchmarks.grids import grid, with_programme
from throughband import compute_network, evaluate_network
from throughband.simulation import verify


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_grid_is_built_at_its_coordinates_and_delay_wins_in_it(tmp_path, side):
    network = with_programme(grid(2, 3, 1, control="actuated"), "2-3", uncoordinated=True)
    if side == "left":
        routes = (replace(r, signals=tuple(replace(s.mirrored(), y=-s.y) for s in r.signals)) for r in network.routes)
        network = replace(network, routes=tuple(routes), drive_on="left")
    found = verify(
        network, evaluate_network(network), compute_network(network, method="delay"), seeds=2, minutes=5, keep=tmp_path
    )
    nodes = {node.get("name"): node for node in parse(tmp_path / "corridor.nod.xml").iter("node")}
    for signal in network.signals:
        assert [float(nodes[signal.name].get(axis)) for axis in "xy"] == pytest.approx([signal.x, signal.y], abs=0.01)
    routes = [route.get("edges") for route in parse(tmp_path / "seed1.rou.xml").iter("route")]
    assert any("signal2.outbound" in edges and "signal5.right" in edges for edges in routes)
    assert (len(found.actuated), found.teleports.filed.mean, found.not_entered.filed.mean) == (6, 0, 0)
    assert found.groups[-1].delay.difference.mean < 0
