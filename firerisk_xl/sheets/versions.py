"""Which format a workbook has, and what is said of inputs that need a later one.

A sheet or column that came with a later format than the workbook's is the user's own.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.problems import Problem
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.finding import find_table
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.schema import Sheet, needs_format
from firerisk_xl.sheets.settings import read_format
from firerisk_xl.sheets.tabs import resembles, tabs_for
from firerisk_xl.text import Text


def sheets_in(version: int, sheets: Sequence[Sheet]) -> tuple[Sheet, ...]:
    return tuple(sheet for sheet in sheets if sheet.since <= version)


def format_of(grids: Sequence[Grid], sheets: Sequence[Sheet]) -> int:
    """From the sheet Site alone, whose faults are reported when all sheets are read."""
    tabs = tabs_for(f.SITE, [grid.name for grid in grids], sheets)
    table = find_table(f.SITE, [grid for grid in grids if grid.name in tabs], [])
    return read_format(table.rows) if table else 1


def unread_sheets(
    grids: Sequence[Grid], sheets: Sequence[Sheet], version: int
) -> Iterator[Problem]:
    """A warning for each filled sheet that would change a figure in a later format."""
    for sheet in sheets:
        if sheet.since > version and not sheet.is_look_up:
            named = [grid for grid in grids if resembles(grid.name, sheet)]
            if named and (table := find_table(sheet, named, [])) and table.rows:
                unread = Text("This sheet is not read. ", "Detta blad läses inte. ")
                yield Problem(table.header, unread + needs_format(sheet.since), is_error=False)
