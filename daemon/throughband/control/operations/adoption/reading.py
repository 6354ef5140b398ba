"""Reading all that one controller in service holds."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass, field, replace
from typing import Final

from throughband.control.field.controllers import FieldController
from throughband.control.field.sampling import watch_lights
from throughband_adapters.contract import Pattern, Setup, Status
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.offsets import OffsetReference
from throughband_adapters.patterns import LAST_PATTERN

EVERY_PATTERN: Final = tuple(range(1, LAST_PATTERN + 1))
FIRST_GUESS: Final = OffsetReference.FIRST_GREEN_START.value

Options = Mapping[str, str | int | float | bool]


@dataclass
class Holdings:
    setup: Setup
    status: Status
    owned: tuple[int, ...]
    options: Options
    patterns: dict[int, Pattern] = field(default_factory=dict)
    """The agency's, where they hold a coherent timing."""
    notes: list[str] = field(default_factory=list)


async def read_holdings(controller: FieldController, *, simulated: bool) -> Holdings:
    """A simulated controller is programmed from its description, so that is never varied."""
    endpoint = controller.endpoint
    found = Holdings(await controller.survey(), await controller.status(), endpoint.patterns, endpoint.options)
    if len(found.setup.usable_patterns) < 2 and not simulated:
        await _choose_spares(controller, found)
    unknown = any(each.offset_reference is None for each in found.setup.patterns.values())
    if unknown or "unknown" in found.setup.offset_reference:
        await _find_reference(controller, found)
    async with _as_described(controller, found.owned, found.options) as final:
        found.setup = await final.survey()
        for number in EVERY_PATTERN:
            if number not in found.setup.usable_patterns and (pattern := await final.adapter.read_pattern(number)):
                found.patterns[number] = pattern
    return found


async def _choose_spares(controller: FieldController, found: Holdings) -> None:
    """Blank ones, from the top, where agencies are least likely to add their own."""
    async with _as_described(controller, EVERY_PATTERN, found.options) as wide:
        setup = await wide.survey()
    busy = (found.status.command, found.status.running)
    blank = {n: n not in setup.patterns or not setup.patterns[n].splits for n in setup.usable_patterns if n not in busy}
    # Without its schedule there is no telling which of the patterns that hold something are in use.
    spares = sorted((n for n in blank if blank[n] or setup.schedule), key=lambda n: (not blank[n], -n))[:2]
    if len(spares) < 2:
        raise ConfigurationError(
            controller.name,
            "it has no two spare patterns, each with a split table of its own. Free two, and list them in `patterns`",
        )
    if found.owned:
        found.notes.append(f"patterns {found.owned} are not both spare, so {tuple(sorted(spares))} take their place")
    found.notes += [
        f"pattern {number} is taken as spare, though it holds a timing. `restore` can put that back"
        for number in spares
        if not blank[number]
    ]
    found.owned = tuple(sorted(spares))


async def _find_reference(controller: FieldController, found: Holdings) -> None:
    """By watching the lights of the pattern that it runs."""
    async with _as_described(controller, found.owned, {**found.options, "offset_reference": FIRST_GUESS}) as guessed:
        (sampling,) = await watch_lights([guessed], controller.clock)
    verdict = sampling.verdict
    if verdict is None or verdict.error is None or (verdict.problem and not verdict.references):
        raise ConfigurationError(
            controller.name,
            "it does not say where it measures offsets from, and its lights do not show it: "
            f"{sampling.why_not or 'no reference fits them'}. Look that up in the controller, and give it the option "
            f"offset_reference, with one of: {', '.join(OffsetReference)}",
        )
    reference = verdict.references[0] if verdict.references else FIRST_GUESS
    found.options = {**found.options, "offset_reference": reference}
    found.notes.append(
        f"it does not say where it measures offsets from. Its lights fit {reference}. Another reference may fall on "
        "the same instant in the pattern that it runs, so look it up before you change a phase order"
    )


@asynccontextmanager
async def _as_described(
    controller: FieldController, patterns: tuple[int, ...], options: Options
) -> AsyncIterator[FieldController]:
    endpoint = replace(controller.endpoint, patterns=patterns, options=options)
    other = FieldController(
        controller.id, controller.device, endpoint, controller.credentials, controller.context, controller.clock
    )
    try:
        yield other
    finally:
        await other.close()
