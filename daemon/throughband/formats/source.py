"""From a file's bytes to its text, the same way for every reader."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Final

from throughband.errors import InputError

MAX_BYTES: Final = 50 * 1024 * 1024
MAX_LINES: Final = 2_000_000

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES: Final = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949")
_DOS_END: Final = "\x1a"
_CARRIAGE_RETURNS: Final = re.compile(r"\r+\n?")


@dataclass(frozen=True)
class Source:
    """A text file, with what it takes to save a copy in the same way."""

    raw: str
    encoding: str
    mark: bytes = b""
    notes: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """With plain line ends, so that a line's number is the one that an editor shows."""
        return _CARRIAGE_RETURNS.sub(_line_ends, self.raw).rstrip(_DOS_END).lstrip("\ufeff")

    def with_lines(self, lines: dict[int, str]) -> bytes:
        """The file's bytes, with the lines of these numbers replaced."""
        parts = re.split(r"((?<!\r)\r++\n|\r|\n)", self.raw)
        for number, line in lines.items():
            parts[2 * (number - 1)] = line
        return self.mark + "".join(parts).encode(self.encoding)


def _line_ends(found: re.Match[str]) -> str:
    return "\n" if found[0].endswith("\n") else "\n" * len(found[0])


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put a file's name, or a place in it, in front of any complaint."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_BYTES >> 20} MB. Save only the part that you need.")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def decode(data: bytes) -> Source:
    check_size(len(data))
    mark, encoding = next((pair for pair in _MARKS if data.startswith(pair[0])), (b"", _unmarked(data)))
    try:
        source = Source(data[len(mark) :].decode(encoding), encoding, mark)
    except UnicodeDecodeError as error:
        if mark or encoding != "utf-8":
            raise InputError(
                f"it starts as {encoding.upper()} text but is damaged at byte {error.start}. Save it again as UTF-8."
            ) from None
        source = _legacy(data, data.count(b"\n", 0, error.start) + 1)
    if "\x00" in source.raw:
        raise InputError("it is not text. Give a corridor file (TOML), a table (CSV or xlsx) or a UTDF file.")
    if not source.raw.strip():
        raise InputError("it is empty. Check that it was saved or copied in full.")
    if max(source.raw.count("\n"), source.raw.count("\r")) > MAX_LINES:
        raise InputError(f"it has more than the limit of {MAX_LINES:,} lines. Save only the part that you need.")
    return source


def wide_encoding(start: bytes) -> str:
    """UTF-8, unless the start of a file shows UTF-16 or UTF-32."""
    return next((encoding for mark, encoding in _MARKS if start.startswith(mark)), _unmarked(start))


def _unmarked(data: bytes) -> str:
    """UTF-16 without a mark shows in its zero bytes, since keys, digits and separators are all ASCII."""
    even, odd = data[:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else "utf-8"


def _legacy(data: bytes, line: int) -> Source:
    """A code page changes only the spelling of names, so a guess is safe as long as it is reported."""
    from charset_normalizer import from_bytes

    mixed = data.decode("utf-8", "replace")
    if len(mixed) - len(mixed.encode("ascii", "ignore")) >= 2 * mixed.count("\ufffd"):
        raise InputError(f"line {line} is not UTF-8, although other text in the file is. Retype that line.")
    words = re.findall(rb"[^\r\n,;\t\"]+", data[:5_000_000])
    sample = b" ".join(dict.fromkeys(word for word in words if not word.isascii()))
    # A few accents among plain letters are too little for detection, and are nearly always Western European.
    western = not re.search(rb"[\x80-\xff]{3}", sample)
    guesses = [] if western else [match.encoding for match in from_bytes(sample, cp_isolation=list(_CODE_PAGES))]
    for encoding in (*guesses, *_CODE_PAGES):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        note = f"line {line} is not UTF-8, so the file was read as {encoding}. If a name looks wrong, save it as UTF-8."
        return Source(text, encoding, notes=(note,))
    raise InputError(f"line {line} is in no known text encoding. Save the file as UTF-8.")
