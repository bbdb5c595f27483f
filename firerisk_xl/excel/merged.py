"""Finds the merged cells of an open sheet. Excel hands their value over for one cell only.

Read as a blank, a merged Area would make the rows below it hold for the whole site.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from firerisk_xl.excel import native
from firerisk_xl.excel.values import Rows
from firerisk_xl.problems import column_letters
from firerisk_xl.sheets.grid import Span


def span_of(cells: Any) -> Span:
    top, left, (height, width) = cells.row - 1, cells.column - 1, cells.shape
    return Span(top, left, top + height - 1, left + width - 1)


def merges_of(sheet: Any, rows: Rows) -> Iterator[Span]:
    """Those that matter: a value with a blank below it in the next row that is in use, and a text
    that is alone on its row, as a section heading is."""
    counts = {number: sum(v is not None for v in row) for number, row in enumerate(rows)}
    used = [number for number, count in counts.items() if count]
    for column in range(len(rows[0])):
        tops = [
            top
            for top, below in pairwise([*used, *used[-1:]])
            if rows[top][column] is not None
            and (
                rows[below][column] is None
                or (counts[top] == 1 and isinstance(rows[top][column], str))
            )
        ]
        for top in _merged_among(sheet, column_letters(column), tops):
            yield span_of(sheet.range((top + 1, column + 1)).merge_area)


def _merged_among(sheet: Any, column: str, rows: list[int]) -> list[int]:
    if not rows:
        return []
    # Windows answers for many cells at once, with None if some are merged. What macOS answers
    # then is not documented, so there each cell is asked.
    if len(rows) == 1 or not native.ON_MAC:
        merged = sheet.range(f"{column}{rows[0] + 1}:{column}{rows[-1] + 1}").merge_cells
        if merged is False or len(rows) == 1:
            return rows if merged else []
    half = len(rows) // 2
    return _merged_among(sheet, column, rows[:half]) + _merged_among(sheet, column, rows[half:])
