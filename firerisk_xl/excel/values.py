"""Values as Excel hands them over, turned into those of a grid."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from firerisk_xl.sheets.fonts import font_of
from firerisk_xl.sheets.grid import (
    STRUCK,
    UNKNOWN,
    ErrorValue,
    ExcelTable,
    Grid,
    Place,
    Span,
    Value,
)

# The numbers that VBA's CVErr takes. COM adds an offset, and sends nothing else as an integer.
ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}
COM_ERROR_OFFSET = -2146828288

Rows = list[list[Value]]


def as_rows(raw: Any) -> list[list[Any]]:
    """One cell arrives bare, and on macOS one row arrives flat."""
    if not isinstance(raw, list | tuple):
        return [[raw]]
    if raw and isinstance(raw[0], list | tuple):
        return [list(row) for row in raw]
    return [list(raw)]


def from_windows(typed: Any, exact: Any) -> Rows:
    """A range from its `Value`, which tells dates, and its `Value2`, which rounds no currency."""
    return [
        [_from_com(*pair) for pair in zip(*rows, strict=True)]
        for rows in zip(as_rows(typed), as_rows(exact), strict=True)
    ]


def from_mac(typed: Any, exact: Any, shown: Any) -> Rows:
    """There an error arrives as a blank, and shows only in the text, in Excel's own language."""
    return [
        [_from_apple_event(*cell) for cell in zip(*rows, strict=True)]
        for rows in zip(as_rows(typed), as_rows(exact), as_rows(shown), strict=True)
    ]


def formulas_in(raw: Any) -> dict[Place, str]:
    """From the `Formula` of a range that starts at A1."""
    return {
        (row, column): text[1:]
        for row, texts in enumerate(as_rows(raw))
        for column, text in enumerate(texts)
        if isinstance(text, str) and text.startswith("=")
    }


def merged_grid(
    name: str,
    rows: Rows,
    merges: Sequence[Span],
    fonts: Mapping[Place, str],
    tables: Sequence[ExcelTable],
    formulas: Mapping[Place, str],
) -> Grid:
    """Excel hands over a merged value for its first row only, and a grid has it in the others."""
    filled, marked = [list(row) for row in rows], {}
    for (row, column), letters in fonts.items():
        value = rows[row][column]
        if letters not in (STRUCK, UNKNOWN):
            # Excel counts a character such as an emoji as two.
            is_whole = isinstance(value, str) and len(letters) == len(value)
            letters = font_of(str(value), letters) if is_whole else UNKNOWN
        if letters and value is not None:
            marked[row, column] = letters
    for top, left, bottom, _ in merges:
        for row in range(top + 1, min(bottom + 1, len(rows))):
            if any(value is not None for value in rows[row]):
                filled[row][left] = rows[top][left]
                if (top, left) in marked:
                    marked[row, left] = marked[top, left]
    return Grid(name, filled, merges, tables, marked, formulas)


def grid_of(
    name: str,
    typed: Any,
    exact: Any,
    formulas: Any = None,
    merges: str = "",
    fonts: str = "",
    tables: str = "",
) -> Grid:
    """A sheet as the add-in's VBA sends it: the Value, Value2 and Formula of a range from A1.

    The rest are entries with spaces between, and count from 1. A merge is
    "row,column,height,width", a table the same with ",1" or ",0" for its Total Row, and a font
    "row,column,letters".
    """

    def entries(text: str) -> Iterator[list[str]]:
        return (entry.split(",") for entry in text.split())

    def span(numbers: Sequence[str]) -> Span:
        row, column, height, width = map(int, numbers)
        return Span(row - 1, column - 1, row + height - 2, column + width - 2)

    return merged_grid(
        name,
        from_windows(typed, exact),
        [span(entry) for entry in entries(merges)],
        {(int(row) - 1, int(column) - 1): letters for row, column, letters in entries(fonts)},
        [ExcelTable(span(entry[:4]), entry[4] == "1") for entry in entries(tables)],
        formulas_in(formulas),
    )


def _from_com(typed: Any, exact: Any) -> Value:
    if type(exact) is int and exact < COM_ERROR_OFFSET + 0x10000:
        return ErrorValue(ERRORS.get(exact - COM_ERROR_OFFSET, "#ERROR!"))
    return _plain(typed, exact)


def _from_apple_event(typed: Any, exact: Any, shown: Any) -> Value:
    value = _plain(typed, exact)
    if value is None and isinstance(shown, str) and shown.startswith("#"):
        return ErrorValue(shown)
    return value


def _plain(typed: Any, exact: Any) -> Value:
    if isinstance(typed, dt.datetime):
        return dt.datetime(*typed.timetuple()[:6])
    if isinstance(exact, bool):
        return exact
    if isinstance(exact, int | float | Decimal):
        # A file holds 12 where Excel hands over 12.0, and a code reads better so.
        number = float(exact)
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    return exact if isinstance(exact, str) and exact else None
