"""What the add-in's VBA calls for a worksheet function, through xlwings' COM server."""

from __future__ import annotations

import traceback
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from firerisk_xl.analysis.study import Study
from firerisk_xl.excel.functions import functions
from firerisk_xl.excel.functions.calling import CellError, Result, call
from firerisk_xl.excel.functions.explain import CAUSES
from firerisk_xl.excel.log import log_failure
from firerisk_xl.excel.merged import fill_merged
from firerisk_xl.excel.values import ERRORS, from_windows
from firerisk_xl.sheets.grid import Grid, Value
from firerisk_xl.sheets.reader import is_input_sheet, read_site
from firerisk_xl.text import Language, Text

# Only these can be given to a cell; Excel alone raises the newer ones.
_NUMBERS = {code: number for number, code in ERRORS.items() if number <= 2042}
_ON_INPUT_SHEET = Text(
    "The function reads the sheet {sheet}, so it cannot stand there. Put it on one of your own.",
    "Funktionen läser bladet {sheet} och kan därför inte stå där. Lägg den på ett eget blad.",
)
_FAULT = Text("A fault in firerisk: {fault}", "Ett fel i firerisk: {fault}")


def input_sheets(tabs: str) -> str:
    """Those of a workbook's tabs that the VBA is to hand over. Colons part the names."""
    return ":".join(filter(is_input_sheet, tabs.split(":")))


def compute(
    name: str,
    language: Language,
    caller: str,
    arguments: Sequence[Sequence[Any]],
    sheets: Sequence[Sequence[Any]] | None = None,
) -> Result | int:
    """The result, or as an integer the number of an Excel error.

    An argument is its (Value, Value2), and a sheet its (name, Value, Value2, merges). The
    caller's own sheet comes as its name alone, since reading it would be a circular reference.
    """
    CAUSES.pop(caller, None)
    try:
        given = [from_windows(*pair) for pair in arguments]
        return call(functions()[name], given, language, lambda: _study_of(sheets or ()))
    except CellError as error:
        CAUSES[caller] = error.message
        return _NUMBERS.get(error.code, _NUMBERS["#VALUE!"])
    except Exception as error:
        log_failure(name, error)
        CAUSES[caller] = _FAULT.format(fault=traceback.format_exception_only(error)[-1].strip())
        return _NUMBERS["#VALUE!"]


def _study_of(sheets: Sequence[Sequence[Any]]) -> Study:
    grids = []
    for name, *cells in sheets:
        if not cells:
            raise CellError("#REF!", _ON_INPUT_SHEET.format(sheet=name))
        typed, exact, merged = cells
        places = (map(int, each.split(",")) for each in merged.split())
        merges = [(row - 1, column - 1, height) for row, column, height in places]
        rows = tuple(map(tuple, fill_merged(from_windows(typed, exact), merges)))
        # In a key TRUE equals 1, which the reader tells apart.
        grids.append((name, rows, tuple(isinstance(value, bool) for row in rows for value in row)))
    return _study(tuple(grids))


@lru_cache(maxsize=4)
def _study(grids: tuple[tuple[str, tuple[tuple[Value, ...], ...], object], ...]) -> Study:
    """Excel calls again at every edit anywhere; only changed inputs cost a new analysis."""
    return Study(read_site([Grid(name, rows) for name, rows, _ in grids], "Site"))
