"""Reads a controller's phases, rings and sequences, and what calls each phase."""

from dataclasses import dataclass

from throughband_adapters.contract import Endpoint, PhaseSequence, PhaseSetup, Recall
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.ntcip.barriers import find_barriers
from throughband_adapters.ntcip.objects import oid
from throughband_adapters.ntcip.session import Read, Readings
from throughband_adapters.patterns import keep_phases

ENABLED, DUAL_ENTRY = 0x001, 0x400
DETECTOR_CALLS = 0x80
# Soft recall is left out. It calls only when nothing else does, and the coordinated phases always do.
RECALL_BITS = {0x018: Recall.FIXED, 0x040: Recall.MIN, 0x080: Recall.MAX, 0x100: Recall.PED}
_PHASE = ("phaseMinimumGreen", "phaseYellowChange", "phaseRedClear", "phaseWalk", "phasePedestrianClear")


@dataclass(frozen=True)
class Phasing:
    phases: tuple[PhaseSetup, ...]
    sequences: dict[int, PhaseSequence]
    disabled: tuple[PhaseSetup, ...]
    """Those that are not in use, and yet have a ring and a barrier."""
    recalls: dict[int, Recall]
    dual_entry: tuple[int, ...]


async def read_phasing(read: Read, endpoint: Endpoint, unit: Readings) -> Phasing:
    rows = range(1, unit.octet("maxPhases") + 1)
    wiring = await read(oid("phaseRing", number) for number in rows)
    placed = {number: ring for number in rows if (ring := wiring.octet("phaseRing", number))}
    wiring = await read(oid(name, number) for number in placed for name in ("phaseOptions", "phaseConcurrency"))
    options = {number: wiring.required(int, "phaseOptions", number) for number in placed}
    ring_of = {number: ring for number, ring in placed.items() if options[number] & ENABLED}

    rings, numbers = sorted(set(ring_of.values())), range(1, unit.octet("maxSequences") + 1)
    found = await read(
        [oid(name, number) for number in ring_of for name in _PHASE]
        + [oid("sequenceData", number, ring) for number in numbers for ring in rings]
    )
    sequences: dict[int, PhaseSequence] = {}
    for number in numbers:
        order = tuple(tuple(found.optional(bytes, "sequenceData", number, ring) or b"") for ring in rings)
        if order := keep_phases(order, ring_of):
            sequences[number] = order

    concurrent = {number: set(wiring.required(bytes, "phaseConcurrency", number)) for number in ring_of}
    barriers = _barriers(endpoint, concurrent, sequences)
    phases = tuple(
        PhaseSetup(
            number,
            ring,
            barriers[number],
            min_green=float(found.octet("phaseMinimumGreen", number)),
            yellow=found.octet("phaseYellowChange", number) / 10,
            red=found.octet("phaseRedClear", number) / 10,
            walk=float(found.octet("phaseWalk", number)),
            ped_clear=float(found.octet("phasePedestrianClear", number)),
        )
        for number, ring in ring_of.items()
    )
    disabled = []
    for number in sorted(placed.keys() - ring_of.keys()):
        beside = wiring.maybe(bytes, "phaseConcurrency", number) or b""
        if len(own := {barriers[n] for n in ring_of if n in beside or number in concurrent[n]}) == 1:
            disabled.append(PhaseSetup(number, placed[number], own.pop()))
    recalls = {n: Recall.covering(*(r for bits, r in RECALL_BITS.items() if options[n] & bits)) for n in ring_of}
    return Phasing(phases, sequences, tuple(disabled), recalls, tuple(n for n in ring_of if options[n] & DUAL_ENTRY))


async def read_detected(read: Read, unit: Readings) -> tuple[int, ...] | None:
    """The phases that a detector or a push button calls. None unless every vehicle detector's can be read."""
    detectors, buttons = unit.rows("maxVehicleDetectors"), unit.rows("maxPedestrianDetectors")
    found = await read(
        [oid("vehicleDetectorCallPhase", number) for number in detectors]
        + [oid("pedestrianDetectorCallPhase", number) for number in buttons]
    )
    phase_of = {number: found.maybe(int, "vehicleDetectorCallPhase", number) for number in detectors}
    if not detectors or None in phase_of.values():
        return None
    options = await read(oid("vehicleDetectorOptions", number) for number, phase in phase_of.items() if phase)
    called = {found.maybe(int, "pedestrianDetectorCallPhase", number) for number in buttons}
    for number, phase in phase_of.items():
        bits = options.maybe(int, "vehicleDetectorOptions", number)
        if bits is None or bits & DETECTOR_CALLS:
            called.add(phase)
    return tuple(sorted(filter(None, called)))


def _barriers(
    endpoint: Endpoint, concurrent: dict[int, set[int]], sequences: dict[int, PhaseSequence]
) -> dict[int, int]:
    expected = {phase.number: phase.barrier for phase in endpoint.phases}
    complete = (order for order in sequences.values() if sorted(sum(order, ())) == list(concurrent))
    barriers = next(filter(None, (find_barriers(concurrent, order, expected) for order in complete)), None)
    if barriers is None:
        raise ConfigurationError(
            endpoint.name,
            "none of its sequences serves all its enabled phases barrier by barrier. "
            "Check its rings, concurrency and sequences, and disable the phases that are not used",
        )
    return barriers
