"""A network's timing as text."""

from collections import Counter

from throughband.cli.context import say, table
from throughband.cli.report import print_prediction, print_timing, splits_text
from throughband.corridor.model import Corridor
from throughband.corridor.network import Area, Network
from throughband.planning.timing import AnyTiming, Band, NetworkTiming, Timing


def print_any(area: Area, timing: AnyTiming) -> None:
    if isinstance(area, Network) and isinstance(timing, NetworkTiming):
        print_network(area, timing)
    else:
        assert isinstance(area, Corridor) and isinstance(timing, Timing)
        print_timing(area, timing)


def print_network(network: Network, timing: NetworkTiming) -> None:
    how = "as filed" if timing.method == "filed" else f"by {timing.method}"
    size = f"{len(timing.corridors)} corridor{'s' * (len(timing.corridors) > 1)}, {len(timing.controllers)} controllers"
    say(f"{timing.network}, plan {timing.plan}, {how}: {size}")
    counts = Counter(each.cycle for each in timing.controllers).most_common()
    say("  cycles: " + ", ".join(f"{f'{cycle:g} s' if cycle else 'free'} at {count}" for cycle, count in counts))
    print_prediction(timing)
    say()
    rows: list[list[object]] = []
    for own in timing.corridors:
        name = {signal.id: signal.name for signal in own.signals}
        for count, each in enumerate(own.sections):
            cells = [name[each.start], name[each.end], f"{each.cycle:g}", _pair(each.band), _pair(each.alone)]
            rows.append(["" if count else own.corridor, *cells])
        rows += [] if own.sections else [[own.corridor, "no two neighbours share a cycle", "", "", "", ""]]
    heads = ["Corridor", "From", "To", ">Cycle", ">Bands out / in"] + [">Alone"] * (timing.method == "band")
    table(heads, (row[: len(heads)] for row in rows))
    say()
    table(
        ["Controller", ">Cycle", ">Offset", "Splits in ring order", "Corridors"],
        (
            [
                each.name if each.id == each.name else f"{each.name} ({each.id})",
                *((f"{each.cycle:g}", f"{round(each.offset, 1):g}") if each.splits else ("", "")),
                splits_text(each.sequence, each.splits),
                ", ".join(network.corridors_at[each.id]),
            ]
            for each in timing.controllers
        ),
    )
    if timing.sequence_changes:
        say()
        say("Sequence changes:")
        for change in timing.sequence_changes:
            say(f"  {change.name}: {change.description}" + (" (yellow trap)" if change.yellow_traps else ""))


def _pair(band: Band | None) -> str:
    return f"{band.outbound:.1f} / {band.inbound:.1f}" if band else ""
