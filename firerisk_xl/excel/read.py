"""Reads an open workbook, unsaved edits included."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from firerisk_xl.excel.cells import read_formulas, read_rows, read_top
from firerisk_xl.excel.fonts import FontSearch
from firerisk_xl.excel.merged import merges_of, span_of
from firerisk_xl.excel.names import pages_of
from firerisk_xl.excel.values import merged_grid
from firerisk_xl.sheets.grid import ExcelTable, Grid
from firerisk_xl.sheets.reader import fetch_grids


def read_grids(book: Any, wanted: Callable[[str], bool] | None = None) -> list[Grid]:
    """The sheets in tab order, but never our own result sheets.

    Input sheets come whole, and of the others the top. Or else just those `wanted`, all whole.
    """
    if book.app.calculation == "manual":
        book.app.calculate()
    ours = {page.tab for page in pages_of(book).values()}
    sheets = {name: sheet for sheet in book.sheets if (name := sheet.name) not in ours}
    if wanted:
        return [_whole(name, sheet) for name, sheet in sheets.items() if wanted(name)]
    whole: dict[str, Grid] = {}
    grids = fetch_grids(
        list(sheets),
        lambda name: Grid(name, read_top(sheets[name])),
        lambda name: whole.setdefault(name, _whole(name, sheets[name])),
    )
    if all("!" not in formula for grid in grids for formula in grid.formulas.values()):
        return grids
    # An input may take its value from an @RISK formula on a sheet of the user's own.
    return [
        grid if grid.name in whole else replace(grid, formulas=read_formulas(sheets[grid.name]))
        for grid in grids
    ]


def _whole(name: str, sheet: Any) -> Grid:
    rows = read_rows(sheet)
    search = FontSearch(sheet, rows)
    tables = [ExcelTable(span_of(table.range), bool(table.show_totals)) for table in sheet.tables]
    merges = list(merges_of(sheet, rows))
    grid = merged_grid(name, rows, merges, search.fonts, tables, read_formulas(sheet))
    return replace(grid, has_unseen_fonts=not search.is_complete)
