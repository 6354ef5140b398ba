"""SVG as text.

Looks are set by presentation attributes, with no style sheet and no ids. A diagram is then complete as a file, and a
page with a strict content security policy can hold several and recolour them by class.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from html import escape
from typing import Final

from throughband.corridor.model import INBOUND, OUTBOUND, Direction

Point = tuple[float, float]
Value = str | float | None

INK: Final = "#1c2430"
MUTED: Final = "#596575"
RULE: Final = "#d9dee5"
COLOUR: Final[Mapping[Direction, str]] = {OUTBOUND: "#1769c2", INBOUND: "#b86200"}
DASH: Final[Mapping[Direction, str | None]] = {OUTBOUND: None, INBOUND: "6 3"}
FONT_SIZE: Final = 12
MARGIN: Final = 16

_NOT_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def number(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")


def seconds(value: float) -> str:
    return f"{round(value, 1):g} s"


def literal(content: str) -> str:
    return escape(_NOT_XML.sub(" ", content))


def tag(name: str, kind: str = "", /, *children: str, **attributes: Value) -> str:
    """`kind` is the class. Children are markup, so text goes through `literal` first."""
    written = "".join(
        f' {key.replace("_", "-")}="{literal(value) if isinstance(value, str) else number(value)}"'
        for key, value in {"class": kind or None, **attributes}.items()
        if value is not None
    )
    return f"<{name}{written}>{''.join(children)}</{name}>" if children else f"<{name}{written}/>"


def text(content: str, x: float, y: float, kind: str = "ink", *children: str, **attributes: Value) -> str:
    attributes.setdefault("fill", MUTED if "muted" in kind else INK)
    return tag("text", kind, literal(content), *children, x=x, y=y, **attributes)


def tooltip(content: str) -> str:
    return tag("title", "", literal(content))


def line(points: Iterable[Point], kind: str = "rule", stroke: str = RULE, **attributes: Value) -> str:
    return tag("polyline", kind, points=coordinates(points), fill="none", stroke=stroke, **attributes)


def coordinates(points: Iterable[Point]) -> str:
    return " ".join(f"{number(x)},{number(y)}" for x, y in points)


def document(kind: str, description: str, width: float, height: float, parts: Iterable[str]) -> str:
    return tag(
        "svg",
        f"diagram {kind}",
        tag("rect", "paper", width=width, height=height, fill="#fff"),
        *(f"\n{part}" for part in parts),
        "\n",
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {number(width)} {number(height)}",
        role="img",
        font_family="Helvetica, Arial, 'Liberation Sans', sans-serif",
        font_size=FONT_SIZE,
        aria_label=description,
    )


def text_width(content: str, size: float = FONT_SIZE) -> float:
    """Enough for DejaVu Sans, the widest font that is likely to stand in for Helvetica."""
    return 1.1 * size * sum(map(_ems, content))


def _ems(letter: str) -> float:
    if letter in "MWmw@%…" or unicodedata.east_asian_width(letter) in ("W", "F"):
        return 1.02
    if letter in " .,:;'!|ijlftrI()/-":
        return 0.34
    return 0.57 if letter.isascii() and (letter.islower() or letter.isdigit()) else 0.75


def shorten(content: str, room: float, size: float = FONT_SIZE) -> str:
    """Cut the middle out, because the names along a street differ at one end or the other."""
    keep, cut = len(content), content
    while keep > 2 and text_width(cut, size) > room:
        keep -= 1
        cut = f"{content[: keep // 2]}…{content[-((keep + 1) // 2) :]}"
    return cut


def ticks(low: float, high: float, most: float) -> list[float]:
    """Round values from `low` to `high`, in at most `most` steps."""
    if high <= low:
        return [low]
    rough = (high - low) / max(most, 1)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [step * index for index in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]


def heading(title: str, subtitle: str, width: float) -> list[str]:
    room = width - 2 * MARGIN
    return [
        text(shorten(title, room, 17.5), MARGIN, 28, "ink title", font_size=16, font_weight="bold"),
        text(shorten(subtitle, room), MARGIN, 46, "muted"),
    ]


def legend(entries: Iterable[tuple[str, str]], top: float, width: float) -> tuple[str, float]:
    """Lay out swatches, each drawn within 24 by 12, with their labels. Returns the markup and where it ends."""
    x, y, parts = float(MARGIN), top, []
    for swatch, label in entries:
        needs = 30 + text_width(label)
        if x > MARGIN and x + needs > width - MARGIN:
            x, y = MARGIN, y + 20
        parts.append(tag("g", "", swatch, text(label, 30, 10), transform=f"translate({number(x)} {number(y)})"))
        x += needs + 12
    return tag("g", "legend", *parts), y + 12 + MARGIN
