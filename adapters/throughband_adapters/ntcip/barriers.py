"""Works out barriers. NTCIP stores only which phases may run together, and each ring's order."""

from collections.abc import Mapping

from throughband_adapters.contract import PhaseSequence


def find_barriers(
    concurrent: Mapping[int, set[int]], sequence: PhaseSequence, expected: Mapping[int, int]
) -> dict[int, int] | None:
    """Each phase's barrier, or None where the sequence crosses one and comes back.

    Where only one ring is timing, a barrier makes no difference and leaves no trace. `expected` settles those cases.
    """
    groups = _concurrent_groups(concurrent)
    rings = [list(ring) for ring in sequence]
    ring_of = {number: ring for ring, phases in enumerate(sequence) for number in phases}
    barriers: dict[int, int] = {}
    barrier, previous = 0, None
    while groups:
        ready = [group for group in groups if all(_leads(group, ring) for ring in rings)]
        if not ready:
            return None
        group = min(ready, key=lambda group: (expected.get(min(group), len(concurrent)), min(group)))
        groups.remove(group)
        rings = [[number for number in ring if number not in group] for ring in rings]
        first = min(group)
        alone = (ring_of[first], expected[first]) if len(group) == 1 and first in expected else None
        if alone is None or alone != previous:
            barrier += 1
        previous = alone
        barriers.update(dict.fromkeys(group, barrier))
    return barriers


def _concurrent_groups(concurrent: Mapping[int, set[int]]) -> list[set[int]]:
    groups: list[set[int]] = []
    for number, others in concurrent.items():
        group = {number} | (others & concurrent.keys())
        touching = [other for other in groups if other & group]
        groups = [other for other in groups if other not in touching] + [group.union(*touching)]
    return groups


def _leads(group: set[int], ring: list[int]) -> bool:
    """Whether the ring serves all its phases of the group before any other."""
    members = group.intersection(ring)
    return members == set(ring[: len(members)])
