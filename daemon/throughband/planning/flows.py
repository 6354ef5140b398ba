"""Which movements a controller's advance detectors count."""

import zlib
from collections.abc import Iterable
from dataclasses import replace

from throughband.corridor.actuation import called_phase
from throughband.corridor.counts import Place
from throughband.corridor.detectors import Detector
from throughband.corridor.network import Area
from throughband.performance.quarters import Flow, Quarter
from throughband.planning.lanes import lane_groups


def with_flows(area: Area, key: str, quarters: Iterable[Quarter]) -> list[Quarter]:
    """A flow is missing from a quarter in which any of its detectors failed."""
    groups, layout, found = _groups(area, key), layout_of(area, key), []
    for quarter in quarters:
        flows = tuple(
            Flow(places[0][0], tuple(name for _, name in places), sum(map(quarter.calls.__getitem__, own)), seconds)
            for places, own in groups
            if (seconds := quarter.seconds) and quarter.calls.keys() >= set(own)
        )
        found.append(replace(quarter, flows=flows, layout=layout))
    return found


def layout_of(area: Area, key: str) -> int:
    controller = area.controller[key]
    return zlib.crc32(repr((controller.log_id, controller.detectors, _groups(area, key))).encode())


def _groups(area: Area, key: str) -> list[tuple[list[Place], list[int]]]:
    """Movements with the channels that count them. Detectors that share a movement count as one."""
    groups: list[tuple[set[Place], set[int]]] = []
    for detector in area.controller[key].detectors:
        if detector.function == "advance" and (places := _counted_by(area, key, detector)):
            channels = {detector.channel}
            for other in [group for group in groups if group[0] & places or group[1] & channels]:
                groups.remove(other)
                places, channels = places | other[0], channels | other[1]
            groups.append((places, channels))
    # Nothing says how one count divides between two junctions.
    return [(sorted(places), sorted(own)) for places, own in groups if len({signal for signal, _ in places}) == 1]


def _counted_by(area: Area, key: str, detector: Detector) -> set[Place]:
    signals = [signal for signal in area.right_handed.signals_of[key] if detector.signal in (None, signal.id)]
    if detector.movements:
        return {(signal.id, m.name) for signal in signals for m in signal.movements if m.name in detector.movements}
    return {
        (signal.id, movement.name)
        for signal in signals
        for group in lane_groups(signal)
        if called_phase(group.host, area.controller[key].phase) == detector.phase
        for movement in group.movements
    }
