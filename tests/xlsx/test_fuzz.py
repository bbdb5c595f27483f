"""Mutated packages: each is read and grafted, or refused with a FileError."""

import random
import re

import pytest

from firerisk_xl.problems import FileError
from tests.xlsx import books

ODD = ["", "0", "1", "-1", "2", "9" * 5000, "1e999", "²", "٣", "x", "/", "..", "%00", "_x0000_"]
ODD += ["_xD800_", "A1", "XFD1048576", "A9:A1", "hidden", "s", "d", "rId1", "Summary", "{0}"]
ODD += ["/xl/workbook.xml", "styles.xml", "worksheets/sheet2.xml", "/[Content_Types].xml"]
SPOTS = [
    r'(?<==")[^"]*',
    r"(?<=>)[^<]+",
    r' [\w:]+="[^"]*"',
    r"<[^<>]*/>",
    r"<(\w+)\b[^<>]*>.*?</\1>",
]


def seed_file():
    def fill(book, sheet):
        sheet.write_row("A1", ["mine", 7, "=Checks!B2", "=B1-7", True])
        sheet.write_datetime("A2", books.DAY, book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.merge_range("B2:B3", "merged")

    canvases = [books.inputs(), *books.pages(), books.page("Old", "old")]
    return books.grafted(books.written(fill), canvases).data


def mutated(data, rng):
    if rng.random() < 0.25:
        raw = bytearray(data)
        for _ in range(rng.randint(1, 4)):
            # Mostly in the zip's directory, as a checksum catches the rest.
            raw[-rng.randint(1, rng.choice([2000, 2000, len(raw)]))] = rng.randrange(256)
        return bytes(raw)
    parts = books.parts(data)
    for _ in range(rng.randint(1, 3)):
        name = rng.choice([*parts, *[n for n in parts if re.search("workbook|styles", n)] * 4])
        text, kind = parts[name].decode("latin-1"), rng.randrange(len(SPOTS))
        spots = list(re.finditer(SPOTS[kind], text))
        if not spots or rng.random() < 0.05:
            parts[name] = parts[rng.choice(list(parts))]
            del parts[rng.choice(list(parts))]
            continue
        spot = rng.choice(spots)
        new = (
            rng.choice(ODD).encode().decode("latin-1") if kind < 2 else spot[0] * rng.choice([0, 2])
        )
        parts[name] = (text[: spot.start()] + new + text[spot.end() :]).encode("latin-1")
    return books.zipped(parts)


def survives(data):
    """Whether the file was accepted. If so, the result must be readable and hold the same cells."""
    try:
        before = books.grids(data)
        assert books.opened(data).suffix.startswith(".xl")
        new = books.grafted(data, retire=["old"])
    except FileError as error:
        assert error.message.en.startswith("site.xlsx: ")
        return False
    assert books.grids(new.data).keys() == before.keys()
    assert books.grafted(new.data).names == new.names
    return True


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_nothing_but_a_file_error_escapes(seed):
    rng, data = random.Random(seed), seed_file()
    assert {survives(mutated(data, rng)) for _ in range(30)} == {True, False}
