"""The user's sheets of a file, as grids of values."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from firerisk_xl.problems import FileError
from firerisk_xl.sheets.at_risk import CALL
from firerisk_xl.sheets.grid import TOP_ROWS, ExcelTable, Grid, Place, Span
from firerisk_xl.sheets.reader import fetch_grids
from firerisk_xl.xlsx.cells import CellReader, Contents, place_of
from firerisk_xl.xlsx.owned import OwnedSheets
from firerisk_xl.xlsx.package import Package, Sheet
from firerisk_xl.xlsx.recalculation import Recalculation

_RISK = re.compile(rb"risk[a-z0-9]+\(", re.IGNORECASE)


def read_grids(package: Package, wanted: Callable[[str], bool] | None = None) -> list[Grid]:
    """The worksheets in tab order, but never our own result sheets.

    Input sheets come whole, and of the others the top. Or else just those `wanted`, all whole.
    """
    reader = CellReader(package)
    ours = {page.tab for page in OwnedSheets(package, reader).pages.values()}
    sheets = {s.name: s for s in package.sheets if s.kind == "worksheet" and s.name not in ours}
    recalculation = Recalculation(reader, ours)
    whole: dict[str, Contents] = {}

    def top_of(tab: str) -> Grid:
        try:
            return Grid(tab, reader.read_top(sheets[tab], TOP_ROWS).dense())
        except FileError:  # damage to a sheet of the user's own stops nothing
            return Grid(tab, [])

    def whole_of(tab: str) -> Grid:
        contents = whole[tab] = reader.read(sheets[tab])
        recalculation.confirm_zeros(tab)
        tables = tuple(_tables(package, sheets[tab]))
        return Grid(
            tab, [], contents.merged, tables, contents.fonts, stale=recalculation.stale(tab)
        )

    if wanted:
        grids = [whole_of(tab) for tab in sheets if wanted(tab)]
    else:
        grids = fetch_grids(list(sheets), top_of, whole_of)
    formulas = _formulas_if_drawn(reader, sheets, whole)
    # Last, since to a formula the lower cells of a merged one are blank.
    for contents in whole.values():
        _spread_merged(contents, reader)
    return [
        replace(
            grid,
            rows=whole[grid.name].dense() if grid.name in whole else grid.rows,
            formulas=formulas.get(grid.name, {}),
        )
        for grid in grids
    ]


def _tables(package: Package, sheet: Sheet) -> Iterator[ExcelTable]:
    # Whatever is wrong with a table's own part, its cells can be read.
    with suppress(FileError, ValueError):
        for part in package.archive.related(sheet.part, "table"):
            table = package.archive.tree(part)
            first, _, last = table.get("ref", "").partition(":")
            span = Span(*place_of(first), *place_of(last or first))
            yield ExcelTable(span, table.get("totalsRowCount", "0") != "0")


def _formulas_if_drawn(
    reader: CellReader, sheets: dict[str, Sheet], whole: dict[str, Contents]
) -> dict[str, dict[Place, str]]:
    """Every sheet's formulas, if an input may depend on one of @RISK's. Otherwise none."""
    own = [text for contents in whole.values() for text in contents.formulas.values()]
    found = dict(whole)
    if any("!" in text for text in own):
        others = [sheet for tab, sheet in sheets.items() if tab not in whole]
        with suppress(FileError):
            chunks = (c for sheet in others for c in reader.package.archive.chunks(sheet.part))
            if any(map(_RISK.search, chunks)):
                found |= ((sheet.name, reader.read(sheet)) for sheet in others)
    if not any(CALL.search(text) for each in found.values() for text in each.formulas.values()):
        return {}
    return {tab: {p: each.formula(p) for p in each.formulas} for tab, each in found.items()}


def _spread_merged(contents: Contents, reader: CellReader) -> None:
    """Repeats a merged value down its first column, in the rows that hold anything else.

    A row with nothing of its own is only the lower half of a tall one.
    """
    used = sorted(contents.rows)
    for block in contents.merged:
        value = contents.at(block.top, block.left)
        for number in used[bisect_left(used, block.top) : bisect_right(used, block.bottom)]:
            row = contents.rows[number]
            # LibreOffice can keep values under a merged cell, where nobody sees them.
            covered = range(block.left, min(block.right + 1, len(row)))
            reader.count(1 + len(covered))
            for column in covered:
                row[column] = None
            if value is not None:
                reader.put(row, block.left, value)
                if font := contents.fonts.get((block.top, block.left)):
                    contents.fonts[number, block.left] = font
