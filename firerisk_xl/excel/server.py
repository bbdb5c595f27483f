"""What the add-in's VBA calls for a worksheet function, through xlwings' COM server."""

from __future__ import annotations

import traceback
from collections.abc import Sequence
from typing import Any

from firerisk_xl.analysis.study import Study
from firerisk_xl.excel.functions import functions
from firerisk_xl.excel.functions.calling import CellError, Result, call
from firerisk_xl.excel.functions.explain import CAUSES
from firerisk_xl.excel.log import log_failure
from firerisk_xl.excel.values import ERRORS, from_windows, grid_of
from firerisk_xl.sheets.finding import is_needed_whole
from firerisk_xl.sheets.reader import input_tabs, read_site, sheets_read
from firerisk_xl.text import Language, Text

# Only these can be given to a cell; Excel alone raises the newer ones.
_NUMBERS = {code: number for number, code in ERRORS.items() if number <= 2042}
_STUDIES: dict[str, Study] = {}
_MOST_STUDIES = 4
_ON_INPUT_SHEET = Text(
    "The function reads the sheet {sheet}, so it cannot stand there. Put it on one of your own.",
    "Funktionen läser bladet {sheet} och kan därför inte stå där. Lägg den på ett eget blad.",
)
_FAULT = Text("A fault in firerisk: {fault}", "Ett fel i firerisk: {fault}")


def input_sheets(tabs: str) -> str:
    """Those of a workbook's tabs that the VBA is to hand over. Colons part the names."""
    return ":".join(input_tabs(tabs.split(":")))


def compute(
    name: str,
    language: Language,
    caller: str,
    arguments: Sequence[Sequence[Any]],
    sheets: Sequence[Sequence[Any]] | None = None,
) -> Result | int:
    """The result, or as an integer the number of an Excel error.

    An argument is its (Value, Value2), and a sheet the arguments of `grid_of`. The
    caller's own sheet comes as its name and formulas, since its values would be circular.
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
    """Excel calls again at every edit anywhere; only changed inputs cost a new analysis."""
    tabs = [name for name, *_ in sheets]
    own = [sheet for sheet in sheets if len(sheet) == 2]
    sheets = [sheet for sheet in sheets if len(sheet) > 2]
    for name, typed in own:
        read = sheets_read([grid_of(*sheet) for sheet in sheets])
        if is_needed_whole(grid_of(name, typed, typed), tabs, read):
            raise CellError("#REF!", _ON_INPUT_SHEET.format(sheet=name))
    key = repr(sheets)  # which tells TRUE from 1, as the reader does
    if key not in _STUDIES:
        _STUDIES[key] = Study(read_site([grid_of(*sheet) for sheet in sheets], "Site"))
        if len(_STUDIES) > _MOST_STUDIES:
            del _STUDIES[next(iter(_STUDIES))]
    return _STUDIES[key]
