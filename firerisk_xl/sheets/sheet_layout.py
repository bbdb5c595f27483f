"""Where one of our tables stands on its sheet, and what else stands there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets.columns import ColumnFinder
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.header_rows import (
    Cells,
    Heading,
    filled_cells,
    groups,
    has_required,
    headings_at,
    matches,
    table_headed,
)
from firerisk_xl.sheets.known_names import KnownNames
from firerisk_xl.sheets.schema import Sheet
from firerisk_xl.text import Text

_ELSEWHERE = Text(
    'These are the headings of the table "{table}", but it is not read here. If it is input, move '
    'it to the sheet "{table}".',
    'Detta är rubrikerna för tabellen "{table}", men den läses inte här. Flytta den till bladet '
    '"{table}" om den innehåller indata.',
)
_BESIDE = Text(
    "This second table is not read. If it is input, move it below the first one. If not, move it "
    "to a sheet of your own.",
    "Bladets andra tabell läses inte. Flytta den under den första om den innehåller indata, och "
    "annars till ett eget blad.",
)


@dataclass
class Block:
    """A header and the filled rows under it. Most sheets have one."""

    first: int  # the rows of the header
    last: int
    columns: ColumnFinder
    body: dict[int, Cells]

    @property
    def taken(self) -> set[int]:
        return {place for places in self.columns.places.values() for place in places}

    @property
    def header(self) -> CellRef:
        return self.columns.cell(min(self.taken, default=min(self.columns.headings)))


class SheetLayout:
    """`blocks` are read as one table. `top` is a row of the header that was found first."""

    def __init__(
        self,
        sheet: Sheet,
        grid: Grid,
        top: int,
        names: KnownNames,
        sheets: Sequence[Sheet],
        version: int,
    ) -> None:
        self.sheet, self.grid, self._version = sheet, grid, version
        self.rows = {i: row for i in range(len(grid.rows)) if (row := filled_cells(grid, i))}
        self.problems: list[Problem] = []
        self.blocks: list[Block] = []
        self.has_unread_table = False
        self._sheets = (sheet, *sheets)
        headers = {top: sheet} | dict(self._other_headers(top))
        starts = sorted(headers)
        for start, end in zip(starts, [*starts[1:], len(grid.rows)], strict=True):
            if headers[start] is not sheet:
                self._warn(start, self.rows[start], headers[start])
            elif not self.blocks or start > self.blocks[-1].last:
                self._add(start, end, starts, names)
        self.problems += [problem for block in self.blocks for problem in block.columns.problems]

    @property
    def has_required(self) -> bool:
        return has_required(self.sheet, self.blocks[0].columns.places)

    def _other_headers(self, top: int) -> Iterator[tuple[int, Sheet]]:
        """The rows at which another table starts in the same columns."""
        sides = list(self._side_by_side(headings_at(self.sheet, self.grid, top)[0]))
        ours = [
            place
            for side in sides
            for place, heading in side.items()
            if matches(self.sheet, {0: heading.text})
        ] or list(self.rows[top])
        header = {p: v for p, v in self.rows[top].items() if min(ours) <= p <= max(ours)}
        for index, row in self.rows.items():
            inside = {p: v for p, v in row.items() if min(ours) <= p <= max(ours)}
            if index != top and inside:
                is_repeat = inside == header and index > top
                found = self.sheet if is_repeat else table_headed(inside, self._sheets)
                # A table further down may start in another column.
                for group in groups(row) if not found and len(inside) < len(row) else ():
                    if not group.keys().isdisjoint(inside):
                        found = found or table_headed(group, self._sheets)
                if found:
                    yield index, found
            for group in groups(row) if len(row) - len(inside) > 1 else ():
                if group.keys().isdisjoint(inside) and (found := table_headed(group, self._sheets)):
                    is_read = index == top and len(sides) > 1 and found is self.sheet
                    if not is_read:
                        self._warn(index, group, found)

    def _warn(self, row: int, headings: Cells, table: Sheet) -> None:
        self.has_unread_table = True
        message = _BESIDE if table is self.sheet else _ELSEWHERE.format(table=table.name)
        cell = CellRef(self.grid.name, row, min(headings))
        self.problems.append(Problem(cell, message, is_error=False))

    def _side_by_side(self, headings: dict[int, Heading]) -> Iterator[dict[int, Heading]]:
        """One header row may head several tables of the same kind, with blank columns between.

        Another of our tables is left out.
        """
        texts = {place: heading.text for place, heading in headings.items()}
        for group in list(groups(texts)):
            is_ours = has_required(self.sheet, matches(self.sheet, group))
            if len(group) < len(texts) and not is_ours and table_headed(group, self._sheets):
                texts = {place: text for place, text in texts.items() if place not in group}
        headings = {place: headings[place] for place in texts}
        starts = [min(each) for each in groups(texts) if table_headed(each, (self.sheet,))]
        edges = [0, *starts[1:], max(headings) + 1]
        for left, right in pairwise(edges):
            yield {place: each for place, each in headings.items() if left <= place < right}

    def _add(self, top: int, end: int, starts: Sequence[int], names: KnownNames) -> None:
        headings, first, last = headings_at(self.sheet, self.grid, top)
        if end <= last:  # the lower row of this header was taken for another
            end = next((start for start in starts if start > last), len(self.grid.rows))
        if self.blocks and first < top:
            self.blocks[-1].body.pop(first, None)
        sides = list(self._side_by_side(headings))
        edges = [0, *(min(side) for side in sides[1:]), 2**14]
        for side, left, right in zip(sides, edges, edges[1:], strict=False):
            body: dict[int, Cells] = {
                index: cells
                for index in range(last + 1, end)
                if (
                    cells := {
                        p: v for p, v in self.rows.get(index, {}).items() if left <= p < right
                    }
                )
            }
            columns = ColumnFinder(
                self.sheet, self.grid, side, list(body.values()), names, self._version
            )
            self.blocks.append(Block(first, last, columns, body))
