"""Every reader gives the same result for a file as people save it, and a clear error for a damaged one."""

import codecs
import io
import random
import re
import zipfile

import pytest

from tests.formats.synchro import NEMA, Synchro
from tests.formats.test_table import ROWS, workbook
from tests.needs import ROOT
from throughband import InputError, compute_plan, load_corridor
from throughband.formats.load import parse_corridor
from throughband.formats.source import MAX_BYTES
from throughband.formats.toml.writer import dump_corridor

_FILE = Synchro()
_FILE.time(2, NEMA, zero=12.5, yellows={2: 3.5})
TEXTS = {path.name: path.read_text("utf-8") for path in sorted((ROOT / "config/corridors").iterdir())}
TEXTS["utdf"] = _FILE.text().replace("Cross 2", "Peña Blvd")
SAVES = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: ("\n\n" + text.replace("\n", "  \n\n")).encode(),
}
ODD_VALUES = [
    "",
    "0",
    "-1",
    "0.001",
    "1e400",
    "nan",
    "9" * 30,
    "2",
    "33",
    "x",
    '"',
    "[]",
    "{}",
    "[[]]",
    "true",
    "²",
    "*",
]


def read(data):
    return parse_corridor(data, "file")


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("name", TEXTS)
def test_encodings_and_line_ends_make_no_difference(name, save):
    assert read(SAVES[save](TEXTS[name])) == read(TEXTS[name].encode())


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", " , "),
        lambda text: "Exported in May\n" + text.replace("\n", ",,,\n"),
        lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
        lambda text: re.sub(r"(?m)^[^,\n]+", lambda found: found[0].swapcase(), text),
        lambda text: re.sub(r"(?<=,)\d+(?=[,\n])", r"\g<0>.0", text),
    ],
)
def test_a_utdf_file_reads_the_same_after_a_spreadsheet(change):
    assert read(change(TEXTS["utdf"]).encode()) == read(TEXTS["utdf"].encode())


def test_a_guessed_code_page_is_reported():
    name = "Улица Ленина и проспект Мира"
    corridor = read(TEXTS["table-template.csv"].replace("Mill St & Cañon Ave", name).encode("cp1251"))
    assert corridor.signals[1].name == name
    assert corridor.notes[0].startswith("line 3 is not UTF-8, so the file was read as cp1251")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "it is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "it is not text"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "old, protected or damaged workbook"),
        ('name = "Peña"\n'.encode() + b"# caf\xe9 ", "line 2 is not UTF-8, although other text in the file is"),
        ("name".encode("utf-16")[:-1], "damaged at byte"),
        (b"name = " + b"[" * 5000, "not valid TOML"),
    ],
    ids=range(6),
)
def test_what_cannot_be_decoded_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_a_file_over_the_limit_is_refused(tmp_path):
    with open(tmp_path / "big.csv", "wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 50 MB"):
        load_corridor(tmp_path / "big.csv")
    with pytest.raises(InputError, match="larger than the limit of 50 MB"):
        read(b"PK\x03\x04" + bytes(MAX_BYTES))


def mutated(text, chance):
    for _ in range(chance.randint(1, 3)):
        words, lines = list(re.finditer(r'[\w.]+|"[^"\n]*"|\[[^\[\]\n]*\]', text)), text.split("\n")
        if not words:
            break
        word, kind, line = chance.choice(words), chance.randrange(8), chance.randrange(len(lines))
        if kind < 5:
            other = chance.choice(ODD_VALUES) if kind < 3 else chance.choice(words)[0]
            text = text[: word.start()] + other + text[word.end() :]
        elif kind < 7:
            text = "\n".join(lines[:line] + ([] if kind == 5 else [chance.choice(lines)]) + lines[line + 1 :])
        else:
            text = text[: chance.randrange(len(text) // 2, len(text))]
    return text


def is_read(data):
    """Whatever is accepted must be sound: it exports exactly, and plans or is refused clearly."""
    try:
        corridor = read(data)
    except InputError as error:
        assert str(error).startswith("file: ")
        return False
    assert read(dump_corridor(corridor).encode()) == corridor
    try:
        assert compute_plan(corridor, corridor.plans[0].name, method="band").cycle >= 30
    except InputError as error:
        assert str(error)
    return True


@pytest.mark.parametrize("name", TEXTS)
def test_a_mutated_file_gives_a_corridor_or_a_clear_error(name):
    outcomes = {is_read(mutated(TEXTS[name], random.Random(seed)).encode()) for seed in range(200)}
    assert outcomes == {True, False}


def mutated_workbook(data, chance):
    if chance.random() < 0.3:
        at = chance.randrange(4, len(data))
        return data[:at] + chance.randbytes(2) + data[at + 2 :]
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(out, "w") as copy:
        target = chance.choice([name for name in archive.namelist() if "sheet" in name or "workbook" in name])
        for name in archive.namelist():
            text = archive.read(name).decode()
            copy.writestr(name, mutated(text, chance) if name == target else text)
    return out.getvalue()


def test_a_mutated_workbook_gives_a_corridor_or_a_clear_error():
    data = workbook(ROWS)
    assert {is_read(mutated_workbook(data, random.Random(seed))) for seed in range(200)} == {True, False}
