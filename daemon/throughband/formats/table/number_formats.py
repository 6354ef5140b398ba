"""What a workbook's number format makes of a number. A format that is not understood gives a fault, never a guess."""

import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Final

from throughband.formats.table.cell import Cell

GENERAL: Final = "General"
BUILT_IN: Final = {
    **{0: GENERAL, 1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 49: GENERAL},
    **{11: "0.00E+00", 12: "# ?/?", 13: "# ??/??", 48: "##0.0E+0"},
    **dict.fromkeys((37, 38, 41), "#,##0;(#,##0)"),
    **dict.fromkeys((39, 40, 43), "#,##0.00;(#,##0.00)"),
    **dict.fromkeys((5, 6, 7, 8, 42, 44), '"$"0.00'),
}
"""Any other that a workbook does not define is a date or a time."""

_TOKEN: Final = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[+-]0+|.', re.I)
_PLACES: Final = "0#?"


def shown(number: float, code: str) -> Cell:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        elif re.match(r"\[[<>=]", token):
            return _unreadable(number, code)
        elif token.startswith("[$"):
            sections[-1].append(f'"{token[2:-1].partition("-")[0]}"')
        elif token[0] not in "[_*":  # Colours and padding.
            sections[-1].append(token)
    own = 1 if number < 0 and len(sections) > 1 else 2 if number == 0 and len(sections) > 2 else 0
    tokens = sections[own]
    literal = "".join(_literal(token) for token in tokens)
    if any(token.lower() == "general" or token == "@" for token in tokens):
        value, text = number, f"{number:.15g}"
    elif not any(token in _PLACES for token in tokens):
        # Zero is often shown as a dash, or not at all.
        return Cell("0", 0.0) if number == 0 else _unreadable(number, code)
    elif (figure := _figure(number, tokens)) is None:
        return _unreadable(number, code)
    else:
        value, text = figure
    if own == 1 and not re.search(r"[-(−]", literal):
        return _unreadable(number, code)
    unit = "%" if "%" in tokens else literal.strip(" -−()+")
    exact = number * (100 if "%" in tokens else 1)
    return Cell(f"{text} {unit}".strip(), value, unit, rounded=abs(value - exact) > 1e-9 * abs(exact))


def _figure(number: float, tokens: list[str]) -> tuple[float, str] | None:
    places = [index for index, token in enumerate(tokens) if token in _PLACES]
    digits = tokens[places[0] : places[-1] + 1]
    between = "".join(map(_literal, digits))
    if between not in ("", "+") or tokens.count("%") > 1:  # A plus sign makes a station of it, such as 10+00.
        return None
    if any(re.fullmatch(r"e[+-]0+", token, re.I) for token in tokens):
        return number, f"{number:.15g}"
    after = re.match(r"\.?(,*)", "".join(tokens[places[-1] + 1 :]))
    scale = Decimal(100 if "%" in tokens else 1) / 1000 ** len(after[1] if after else "")
    point = tokens.index(".") if "." in tokens else len(tokens)
    decimals, padding = sum(index > point for index in places), tokens[:point].count("0")
    value = (Decimal(f"{number:.15g}") * scale).scaleb(decimals).to_integral_value(ROUND_HALF_UP).scaleb(-decimals)
    return float(value), f"{value:f}".zfill(0 if between else padding)


def _literal(token: str) -> str:
    if token in (*_PLACES, ".", ",", "%", "@") or re.fullmatch(r"general|e[+-]0+", token, re.I):
        return ""
    return token[1:-1] if token[0] == '"' else token.removeprefix("\\")


def _unreadable(number: float, code: str) -> Cell:
    return Cell(f"{number:.15g}", fault=f"holds {number:g}, and its format ({code[:30]}) shows something else")
