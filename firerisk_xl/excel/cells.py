"""Reads the cells of one open sheet."""

from __future__ import annotations

from typing import Any

from firerisk_xl.excel import native
from firerisk_xl.excel.values import Rows, formulas_in, from_mac, from_windows
from firerisk_xl.problems import CellRef, FireRiskError
from firerisk_xl.sheets.grid import TOP_COLUMNS, TOP_ROWS, Place
from firerisk_xl.text import Text

MOST_CELLS = 2_000_000
TOO_LARGE = Text(
    "The sheet {sheet} is in use as far as {cell}, which is too much to read. "
    "Delete its empty rows and columns, save, and try again.",
    "Bladet {sheet} används ända till {cell}, vilket är för mycket att läsa. "
    "Ta bort dess tomma rader och kolumner, spara och försök igen.",
)


def read_rows(sheet: Any) -> Rows:
    """Every value from A1 on, in hidden and filtered rows too."""
    height, width = _extent(sheet)
    if height * width > MOST_CELLS:
        corner = CellRef(sheet.name, height - 1, width - 1).address
        raise FireRiskError(TOO_LARGE.format(sheet=sheet.name, cell=corner))
    return _values(_from_a1(sheet, height, width))


def read_top(sheet: Any) -> Rows:
    """Enough to see whether a sheet of any size has our headings."""
    height, width = _extent(sheet)
    return _values(_from_a1(sheet, min(height, TOP_ROWS), min(width, TOP_COLUMNS)))


def read_formulas(sheet: Any) -> dict[Place, str]:
    """In English, and of as many rows as can be read."""
    height, width = _extent(sheet)
    cells = _from_a1(sheet, min(height, MOST_CELLS // width), width)
    # What macOS answers for a range with some formulas is not documented.
    if not native.ON_MAC and native.get(cells, "HasFormula") is False:
        return {}
    return formulas_in(native.get(cells, "Formula"))


def _extent(sheet: Any) -> tuple[int, int]:
    last = sheet.used_range.last_cell
    return last.row, last.column


def _from_a1(sheet: Any, height: int, width: int) -> Any:
    """Two rows and columns at least, as macOS flattens a single one."""
    return sheet.range((1, 1), (max(height, 2), max(width, 2)))


def _values(cells: Any) -> Rows:
    # xlwings' converters are passed by: they cannot tell the text #N/A from the error, and know
    # only seven errors.
    typed, exact = cells.raw_value, native.get(cells, "Value2")
    if native.ON_MAC:
        return from_mac(typed, exact, native.shown_text(cells))
    return from_windows(typed, exact)
