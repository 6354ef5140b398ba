"""What stands out in a signal's measures, in words."""

from typing import Final

from throughband.performance.quarters import FAULTS, Totals

POOR_PLATOON: Final = 0.85
"""Below this platoon ratio the Highway Capacity Manual calls progression unfavourable."""
MANY_FAILURES: Final = 0.1
LEAST_ARRIVALS: Final = 100
LEAST_CYCLES: Final = 8


def findings(totals: Totals) -> list[str]:
    found = []
    for number, tally in totals.phases.items():
        measures = tally.to_dict()
        if tally.cycles >= LEAST_CYCLES and tally.split_failures >= MANY_FAILURES * tally.cycles:
            share = tally.split_failures / tally.cycles
            found.append(f"Phase {number} does not clear its queue in {share:.0%} of its cycles.")
        if tally.volume >= LEAST_ARRIVALS and not tally.greens:
            found.append(f"Phase {number} has traffic, and no whole green in the log.")
        ratio = measures["platoon_ratio"]
        if tally.arrivals >= LEAST_ARRIVALS and ratio is not None and ratio < POOR_PLATOON:
            found.append(f"The platoons of phase {number} meet red: its platoon ratio is {ratio:.2f}.")
    for (channel, fault), quarters in sorted(totals.faults.items()):
        found.append(f"Detector {channel} is {FAULTS[fault]} in {quarters} quarter hour{'s' * (quarters > 1)}.")
    return found


def verdict(totals: Totals) -> str:
    if found := findings(totals):
        return " ".join(found)
    if not totals.first:
        return "Nothing of its log is left."
    if not any(tally.cycles or tally.arrivals for tally in totals.phases.values()):
        return "Progression and split failures cannot be judged without detectors and changes of phase."
    return "Nothing stands out."
