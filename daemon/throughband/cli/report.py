"""A timing, and the steps of `rotation`, as text."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby

from throughband.cli.context import say, table
from throughband.corridor.controller import PhaseSequence
from throughband.corridor.model import DIRECTIONS, Corridor
from throughband.formats.sheets import measure_texts
from throughband.planning.rotation.rounds import Rotation
from throughband.planning.timing import AnyTiming, Ideal, NetworkTiming, Timing, Window

_STOPS = {
    "condition 1": "a signal is in both B and E",
    "condition 2": "a signal of B lies between two of E",
    "condition 3": "a signal of E lies between two of B",
    "range limit": "no candidate was in range, so the line turned to the end of the range",
}


def print_timing(corridor: Corridor, timing: Timing) -> None:
    name = {signal.id: signal.name for signal in timing.signals}
    how = "as filed" if timing.method == "filed" else f"by {timing.method}"
    say(f"{timing.corridor}, plan {timing.plan}, {how}: cycle {timing.cycle:g} s")
    for direction in DIRECTIONS:
        band, limits = timing.band[direction], getattr(timing.limits, direction)
        limited = f", limited by {', '.join(name[key] for key in limits)}" if limits else ""
        say(f"  {direction + ' band':14}{band:5.1f} s ({band / timing.cycle:.0%}){limited}")
    for each in timing.sections:
        if (each.start, each.end) != (timing.signals[0].id, timing.signals[-1].id):
            bands = f"{each.band.outbound:.1f} s outbound, {each.band.inbound:.1f} s inbound"
            say(f"  from {name[each.start]} to {name[each.end]}, at {each.cycle:g} s: {bands}")
    if typical := timing.typical:
        say(
            f"  those are guaranteed. With actuation they are typically {typical.band.outbound:.1f} s outbound and "
            f"{typical.band.inbound:.1f} s inbound"
        )
    for label, ideal in (("before rounding", timing.ideal), ("`band` would give", timing.optimum)):
        if ideal:
            say(f"  {label}: cycle {ideal.cycle} s, {ideal.outbound:.2f} s outbound, {ideal.inbound:.2f} s inbound")
    if timing.ratio not in (None, 1) and timing.method == "band":
        say(f"  band ratio, inbound over outbound: {timing.ratio:g}")
    print_prediction(timing)
    say()
    units = corridor.units
    table(
        [
            "Signal",
            f">At ({units.length_label})",
            ">Offset",
            "Splits in ring order",
            "Outbound",
            "Inbound",
            ">Link bands",
        ],
        (
            [
                signal.name if signal.id == signal.name else f"{signal.name} ({signal.id})",
                f"{units.show_length(position):.0f}",
                f"{round(signal.offset, 1):g}" if signal.splits else "",
                splits_text(signal.sequence, signal.splits)
                + (f" (cycle {signal.cycle:g})" if signal.cycle not in (0, timing.cycle) else ""),
                _windows(signal.outbound, timing.cycle),
                _windows(signal.inbound, timing.cycle),
                link and f"{link.outbound:.0f} / {link.inbound:.0f}",
            ]
            for signal, position, link in zip(timing.signals, corridor.positions, [None, *timing.links], strict=True)
        ),
    )
    _print_movements(corridor, timing)
    if timing.sequence_changes:
        say()
        say("Sequence changes:")
        for change in timing.sequence_changes:
            say(f"  {change.name}: {change.description}" + (" (yellow trap)" if change.yellow_traps else ""))
    if timing.breaks:
        say()
        say("Places to break the corridor, with the two-way band that each part could have:")
        for cut in timing.breaks:
            say(f"  between {name[cut.start]} and {name[cut.end]}: {cut.band_before:.1f} s and {cut.band_after:.1f} s")


def _print_movements(corridor: Corridor, timing: Timing) -> None:
    if not (timing.prediction and timing.prediction.movements):
        return
    name, units, rows = {signal.id: signal.name for signal in timing.signals}, corridor.units, []
    for signal, movements in groupby(timing.prediction.movements, key=lambda each: each.signal):
        for count, each in enumerate(movements):
            room = each.room and f"{units.show_length(each.room):.0f}" + " (full)" * (each.after.queue > each.room)
            sides = [measure_texts(units, side) for side in (each.before, each.after) if side]
            cells = (" > ".join(texts) for texts in zip(*sides, strict=True))
            rows.append(["" if count else name[signal], each.movement, f"{each.volume:.0f}", *cells, room])
    say()
    say("Movements" + (", before > after" if timing.prediction.before else "") + ". The queue is the 95th percentile.")
    heads = [
        "Signal",
        "Movement",
        ">Volume",
        ">Capacity",
        ">v/c",
        ">Delay (s)",
        ">LOS",
        f">Queue ({units.length_label})",
    ]
    table([*heads, "Room"], rows)


def bands_text(timing: AnyTiming) -> str:
    if isinstance(timing, NetworkTiming):
        timed = Counter(each.cycle for each in timing.controllers if each.cycle)
        main = "".join(f", {count} of them on a cycle of {cycle:g} s" for cycle, count in timed.most_common(1))
        return f"{len(timing.controllers)} controllers{main}"
    if len(timing.sections) > 1:
        parts = ", ".join(f"{each.band.outbound:.1f} / {each.band.inbound:.1f} s" for each in timing.sections)
        return f"cycle {timing.cycle:g} s, bands out / in by part: {parts}"
    band = timing.band
    return f"cycle {timing.cycle:g} s, bands {band.outbound:.1f} s outbound and {band.inbound:.1f} s inbound"


def print_prediction(timing: AnyTiming) -> None:
    if timing.prediction:
        before, after = timing.prediction.before, timing.prediction.after
        for label, each in (("before", before), ("after" if before else "", after)):
            if each:
                say(
                    f"  {f'predicted {label}'.strip()}: {each.delay_per_vehicle:.1f} s of delay and "
                    f"{each.stops_per_vehicle:.2f} stops a vehicle ({each.delay:.1f} vehicle-hours an hour)"
                )


def splits_text(sequence: PhaseSequence, splits: Mapping[int, float]) -> str:
    rings = (" ".join(f"{number}:{round(splits[number], 1):g}" for number in ring) for ring in sequence)
    return " | ".join(rings) or "free"


def print_scan(ideals: Sequence[Ideal], chosen: float) -> None:
    shares = [(ideal.outbound + ideal.inbound) / 2 / ideal.cycle for ideal in ideals]
    table(
        [">Cycle", ">Outbound", ">Inbound", ">Share", ""],
        (
            [
                ideal.cycle,
                f"{ideal.outbound:.1f}",
                f"{ideal.inbound:.1f}",
                f"{share:.1%}",
                "#" * round(40 * share / (max(shares) or 1)) + (" < chosen" if ideal.cycle == chosen else ""),
            ]
            for ideal, share in zip(ideals, shares, strict=True)
        ),
    )
    say()


def print_rotation(corridor: Corridor, rotation: Rotation) -> None:
    """In metres and metres a second, as in the published method."""
    sheet = rotation.sheet
    say(
        f"Set-up: C1 = {sheet.cycle:g} s, V = {sheet.speed:.3f} m/s, "
        f"u from {sheet.slowest:.3f} to {sheet.fastest:.3f} m/s"
    )
    table(
        [">p", "Signal", ">xp (m, scaled)", ">Green share"],
        (
            [p, signal.name, f"{x:.1f}", f"{share:.1%}"]
            for p, (signal, x, share) in enumerate(zip(corridor.signals, sheet.positions, sheet.shares, strict=True), 1)
        ),
    )
    say()
    say("Round 1: take the mode whose ray crosses less red, else the nearer. Fp = 0 is synchronous, 1 backstepping.")
    table(
        [">p", ">y = xp/u", ">TR", ">TG", ">Crossing R", ">Crossing G", ">Fp", ">Ray speed", ">u after"],
        (
            [
                step.signal,
                *(
                    f"{v:.2f}"
                    for v in (step.reached, step.to_red, step.to_green, step.crossing_red, step.crossing_green)
                ),
                int(step.backstepping),
                "infinite" if step.ray_speed is None else f"{step.ray_speed:.3f}",
                f"{step.speed:.3f}",
            ]
            for step in rotation.round_one
        ),
    )
    say()
    say("Round 2: B are the signals that begin the band, and E those that end it.")
    for step in rotation.round_two:
        begin, end = (", ".join(map(str, signals)) for signals in (step.beginning, step.ending))
        say(f"  u = {step.speed:.3f} m/s: band {step.band:.2f} s, B = {{{begin}}}, E = {{{end}}}")
        if step.stop:
            say(f"    Stop, {step.stop}: {_STOPS[step.stop]}.")
        else:
            side, pick = ("upstream", "largest") if step.turn == "slow down" else ("downstream", "smallest")
            say(f"    Every E is {side} of every B, so {step.turn}: take the {pick} candidate in range.")
            for candidate in step.candidates:
                say(f"      {candidate.point} point {candidate.signal}: {candidate.speed:.3f} m/s")
    say()
    say(f"Result: the cycle is u × C1 / V = {rotation.cycle:.2f} s. The better whole second beside it is used.")
    say("Each green starts at (Fp − share) × C / 2, modulo C.")
    say()


def _windows(windows: Sequence[Window], cycle: float) -> str:
    if windows and windows[0][1] >= cycle:
        return "always"
    return (
        ", ".join(f"{round(start, 1):g}-{round((start + length) % cycle, 1):g}" for start, length in windows) or "none"
    )
