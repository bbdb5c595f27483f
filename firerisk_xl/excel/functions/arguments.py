"""The kinds of argument. Cells are read by the same rules as on the input sheets."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from firerisk_xl.excel.functions.declare import Argument
from firerisk_xl.excel.values import Rows
from firerisk_xl.sheets import cells
from firerisk_xl.sheets.cells import BadCell
from firerisk_xl.sheets.grid import Value
from firerisk_xl.sheets.spelling import by_spelling
from firerisk_xl.text import Text, fold, join

_Found = TypeVar("_Found")

BLANK = Text("It is blank. Give it a value.", "Värde saknas. Ange ett.")
_ONE_CELL = Text("Give one value, not a range.", "Ange ett värde, inte ett cellområde.")
_ONE_LINE = Text("Give one row or one column.", "Ange en rad eller en kolumn.")
_GAP = Text("A cell in the list is blank.", "En cell i listan är tom.")
_NAMED_ONCE = Text("Each row needs a name of its own.", "Varje rad behöver ett eget namn.")
_NO_SHARE = Text("Give numbers from 0 to 1.", "Ange tal från 0 till 1.")
_UNKNOWN = Text('"{typed}" is none of: {words}.', '"{typed}" är inget av: {words}.')
_WIDTH = Text(
    "The table has {found} columns, and needs {least} to {most}.",
    "Tabellen har {found} kolumner och behöver {least} till {most}.",
)


def number(en: str, sv: str) -> Argument:
    return Argument(lambda rows: cells.number(_single(rows)), Text(en, sv))


def years(en: str, sv: str) -> Argument:
    """A number, or the word forever."""

    def read(rows: Rows) -> float | None:
        value = _single(rows)
        return math.inf if cells.is_forever(value) else cells.number(value)

    return Argument(read, Text(en, sv))


def name(en: str, sv: str) -> Argument:
    return Argument(lambda rows: cells.name(_single(rows)), Text(en, sv))


def flag(en: str, sv: str) -> Argument:
    return Argument(lambda rows: cells.flag(_single(rows)), Text(en, sv))


def name_or_number(en: str, sv: str) -> Argument:
    def read(rows: Rows) -> str | float | None:
        value = _single(rows)
        return cells.number(value) if cells.looks_like_number(value) else cells.name(value)

    return Argument(read, Text(en, sv))


def choice(words: Mapping[Any, Text], en: str, sv: str) -> Argument:
    """One of `words`, in either language. The help text may list them as {words}."""
    known, listed = by_spelling(words), join(words.values())

    def read(rows: Rows) -> object:
        typed = cells.name(_single(rows))
        if fold(typed) not in known:
            raise BadCell(_UNKNOWN.format(typed=typed, words=listed))
        return known[fold(typed)]

    return Argument(read, Text(en, sv).format(words=listed))


def numbers(en: str, sv: str) -> Argument:
    return Argument(lambda rows: _line(rows, cells.number), Text(en, sv))


def names(en: str, sv: str) -> Argument:
    """A blank is no name, wherever it stands."""
    return Argument(
        lambda rows: [text for row in rows for value in row if (text := cells.name(value))],
        Text(en, sv),
    )


def table(least: int, most: int, en: str, sv: str) -> Argument:
    """The filled rows of a range without headings, each padded to `most` cells."""

    def read(rows: Rows) -> Rows:
        width = len(rows[0])
        if not least <= width <= most:
            raise BadCell(_WIDTH.format(found=width, least=least, most=most))
        padding: list[Value] = [None] * (most - width)
        return [row + padding for row in rows if not all(map(cells.is_blank, row))]

    return Argument(read, Text(en, sv))


def headed_table(en: str, sv: str) -> Argument:
    return Argument(lambda rows: rows, Text(en, sv))


def address(rows: Rows) -> Value:
    """The wrapper sends where this argument stands, not what it holds."""
    return rows[0][0]


def needed(value: Value) -> float:
    """A number in a table."""
    found = cells.number(value)
    if found is None:
        raise BadCell(_GAP)
    return found


def by_name(rows: Rows) -> dict[str, float]:
    """A table of names and numbers."""
    found = {cells.name(label): needed(value) for label, value in rows}
    if len({fold(label) for label in found if label}) < len(rows):
        raise BadCell(_NAMED_ONCE)
    return found


def _shares(rows: Rows) -> list[float]:
    shares = _line(rows, needed)
    if not all(0 <= share <= 1 for share in shares):
        raise BadCell(_NO_SHARE)
    return shares


PERCENTILES = Argument(
    _shares, Text("From 0 to 1, such as 0.05 or 95 %.", "Från 0 till 1, som 0,05 eller 95 %.")
)


def _single(rows: Rows) -> Value:
    if len(rows) > 1 or len(rows[0]) > 1:
        raise BadCell(_ONE_CELL)
    return rows[0][0]


def _line(rows: Rows, read: Callable[[Value], _Found]) -> list[_Found]:
    """Blanks may follow the list, but one within it would shift it against another list."""
    if len(rows) > 1 and len(rows[0]) > 1:
        raise BadCell(_ONE_LINE)
    values = [value for row in rows for value in row]
    while cells.is_blank(values[-1]):
        values.pop()
    if any(map(cells.is_blank, values)):
        raise BadCell(_GAP)
    return [read(value) for value in values]
