"""Finds our tables in a workbook, and accounts for whatever else it holds."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from firerisk_xl import limits
from firerisk_xl.problems import CellRef, Problem, SheetAccount
from firerisk_xl.sheets import cells, data_rows, fonts
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.account import WHOLE_SHEET, account_of, stated_units
from firerisk_xl.sheets.at_risk import Draws
from firerisk_xl.sheets.grid import TOP_COLUMNS, TOP_ROWS, Grid
from firerisk_xl.sheets.header_rows import (
    filled_cells,
    groups,
    has_required,
    header_row,
    headings_at,
    matches,
    table_headed,
)
from firerisk_xl.sheets.headings import Fit
from firerisk_xl.sheets.known_names import KnownNames
from firerisk_xl.sheets.questions import format as q
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.sheet_layout import SheetLayout
from firerisk_xl.sheets.shorthand import Shorthand
from firerisk_xl.sheets.side_remarks import side_remarks
from firerisk_xl.sheets.spelling import spellings
from firerisk_xl.sheets.survey import FACTS, SURVEY
from firerisk_xl.sheets.table import InputTable, Row, too_many
from firerisk_xl.sheets.tabs import Likeness, is_withdrawn, likeness, resembles, tabs_for
from firerisk_xl.text import Text, fold, join, tidy

__all__ = ["Finder", "find_table", "is_needed_whole", "resembles", "spellings"]

# Each result sheet ends its stamp so. A copy of one has our headings, but is no input.
_STAMP = re.compile(r" (?:by|av) firerisk_xl \d\S*$")
_WITH_UNITS = (
    f.SITE,
    f.ALTERNATIVES,
    f.PARAMETERS,
    f.COSTS,
    f.DISTRIBUTIONS,
    f.LOSSES,
    f.INSURANCE,
    q.STRESS_CASES,
    q.TABLES,
    SURVEY,
    FACTS,
)
# Columns that refer to the rows of a sheet, besides those whose drop-down shows it.
_REFERS_TO = {f.PART_OF: f.AREAS, f.NEXT: f.COSTS, f.PROBABILITY: f.PARAMETERS}

_SAME_TABLE = Text(
    'The sheet "{other}" holds the same table. Remove one of them, or put "old" in its name.',
    'Bladet "{other}" har samma tabell. Ta bort det ena, eller skriv "gammal" i dess namn.',
)
_READ_AS = Text(
    'This sheet is read as "{table}". If that is right, call it so. If not, put "own" in its name.',
    'Detta blad läses som "{table}". Byt till det namnet om det stämmer. Skriv annars "eget" i '
    "dess namn.",
)
_NOT_READ = Text(
    'This sheet has the headings of "{table}", but is not read. If it is input, call it "{table}".',
    'Detta blad har rubrikerna för "{table}" men läses inte. Byt namn till "{table}" om det '
    "innehåller indata.",
)
_OR_OWN = Text(' If not, put "own" in its name.', ' Skriv annars "eget" i dess namn.')
_ANOTHER_IS_READ = Text(
    'This sheet has the headings of "{table}", but only the sheet "{other}" is read. Move its rows '
    'there, or put "old" or "own" in its name.',
    'Detta blad har rubrikerna för "{table}", men bara bladet "{other}" läses. Flytta dess rader '
    'dit, eller skriv "gammal" eller "eget" i dess namn.',
)
_NO_HEADER = Text(
    "The sheet has no header row with {needed}, so nothing on it is read. Add one, or rename the "
    "sheet if it is your own.",
    "Bladet har ingen rubrikrad med {needed}, så inget på det läses. Lägg till en, eller döp om "
    "bladet om det är ditt eget.",
)
_MISSING = Text(
    "The sheet {sheet} is missing. Add it, with the columns {needed}.",
    "Bladet {sheet} saknas. Lägg till det, med kolumnerna {needed}.",
)
_ABOVE_HEADER = Text(
    "This row looks like data, but stands above the header and is not read. Move it below.",
    "Raden ser ut som data men står ovanför rubrikraden och läses inte. Flytta ned den.",
)
_UNSEEN_FONTS = Text(
    "The sheet is too large or has too much struck or raised text for all of it to be seen from "
    "here, so some may be read as plain text. Delete such text, or save and use firerisk run.",
    "Bladet är för stort eller har för mycket överstruken eller upphöjd text för att all "
    "formatering ska kunna läsas härifrån, så en del kan läsas som vanlig text. Ta bort sådan "
    "text, eller spara och använd firerisk run.",
)


class Finder:
    """`tables` are those that can be read, and `problems` says why any other cannot.

    `version` is the workbook's format.
    """

    def __init__(self, grids: Sequence[Grid], sheets: Sequence[Sheet], version: int = 1) -> None:
        self.tables: dict[Sheet, InputTable] = {}
        self.problems: list[Problem] = []
        self.faulty: set[Sheet] = set()  # present, but with errors in the header
        self._grids, self._sheets = {grid.name: grid for grid in grids}, sheets
        self._version = version
        self._names, self._draws = KnownNames(), Draws(grids)
        self._layouts: dict[Sheet, SheetLayout] = {}
        self._told: set[str] = set()  # tabs that are read, or have a message already
        self._accounts = {tab: SheetAccount(tab, None, WHOLE_SHEET) for tab in self._grids}
        # Survey comes first: it names the areas, and with it no other sheet is required.
        for sheet in sorted(sheets, key=lambda each: each is not SURVEY):
            self._locate(sheet)
        self._gather_references()
        for layout in self._layouts.values():
            self._read(layout)
        self._notice_other_sheets()

    @property
    def accounts(self) -> tuple[SheetAccount, ...]:
        return tuple(self._accounts.values())

    def _tell(self, tab: str, row: int, column: int, message: Text, is_error: bool) -> None:
        self._told.add(tab)
        self.problems.append(Problem(CellRef(tab, row, column), message, is_error))

    def _locate(self, sheet: Sheet) -> None:
        tabs = [t for t in tabs_for(sheet, list(self._grids), self._sheets) if t not in self._told]
        headed = {
            tab: top for tab in tabs if (top := _header_of(sheet, self._grids[tab])) is not None
        }
        if not headed:
            self._explain_absence(sheet, tabs)
            return
        best = min(likeness(tab, sheet) for tab in headed)
        tab, *others = (each for each in headed if likeness(each, sheet) is best)
        if others:
            self._refuse_rivals(sheet, {each: headed[each] for each in (tab, *others)})
            return
        layout = SheetLayout(
            sheet, self._grids[tab], headed[tab], self._names, self._sheets, self._version
        )
        is_unsure = best is Likeness.WORDED and not sheet.required
        if _is_users_own(layout) or (is_unsure and not layout.has_required):
            self._explain_absence(sheet, tabs)
            return
        self._layouts[sheet] = layout
        self._told.add(tab)
        if best is Likeness.WORDED:
            header = layout.blocks[0].header
            self._tell(tab, header.row, header.column, _READ_AS.format(table=sheet.name), False)

    def _refuse_rivals(self, sheet: Sheet, tops: Mapping[str, int]) -> None:
        """None of several tabs for one table is read, as we cannot know which one counts."""
        first, *others = tops
        if sheet in f.TEMPLATE_SHEETS or likeness(first, sheet) is Likeness.EXACT:
            self._told.add(first)
            self.faulty.add(sheet)
            for tab in others:
                self._tell(tab, tops[tab], 0, _SAME_TABLE.format(other=first), True)
        else:
            for tab, top in tops.items():
                self._tell(tab, top, 0, _NOT_READ.format(table=sheet.name) + _OR_OWN, False)

    def _explain_absence(self, sheet: Sheet, tabs: Sequence[str]) -> None:
        needed = join(c.name + " 1" if c.numbered else c.name for c in sheet.columns if c.required)
        exact = [tab for tab in tabs if likeness(tab, sheet) is Likeness.EXACT]
        if sheet.required and not exact and SURVEY not in self._layouts:
            self.problems.append(Problem(None, _MISSING.format(sheet=sheet.name, needed=needed)))
        for tab in exact if sheet.required else (tab for tab in tabs if resembles(tab, sheet)):
            values = [v for row in self._grids[tab].rows for v in row if not cells.is_blank(v)]
            has_numbers = any(isinstance(value, int | float) for value in values)
            # Notes under the name of an optional sheet are the user's own.
            is_meant = tab in exact and (has_numbers or sheet in f.TEMPLATE_SHEETS)
            if sheet.required or (values and is_meant):
                named = needed
                if not needed.en or sheet is q.MAXIMUM_LOSSES:
                    named = join(column.name for column in sheet.columns[:3])
                self._tell(tab, 0, 0, _NO_HEADER.format(needed=named), sheet.required)

    def _gather_references(self) -> None:
        """A row that others refer to is data, however much it looks like a total or a heading."""
        for sheet, layout in self._layouts.items():
            for block in layout.blocks:
                targets = {
                    place: target
                    for column, places in block.columns.places.items()
                    if (target := _target(sheet, column))
                    for place in places
                }
                for index, row in block.body.items():
                    for place in targets.keys() & row.keys():
                        is_struck = fonts.is_struck(layout.grid.fonts.get((index, place)))
                        if not is_struck and not data_rows.is_labelled_total(row):
                            name = fold(cells.canonical(row[place]))
                            self._names.used.setdefault(targets[place], set()).add(name)

    def _read(self, layout: SheetLayout) -> None:
        sheet, grid, first = layout.sheet, layout.grid, layout.blocks[0]
        self.problems += layout.problems
        if any(problem.is_error for problem in layout.problems):
            self.faulty.add(sheet)
            return
        table = InputTable(sheet, first.header, first.columns.places, self.problems)
        table.headings = {
            column: tidy(first.columns.headings[places[0]].text)
            for column, places in table.places.items()
            if places[0] in first.columns.headings
        }
        if all(column.is_remark for column in sheet.columns):
            self.tables[sheet] = table
            return
        skipped: dict[int, Text] = {}
        for block in layout.blocks:
            places = block.columns.places
            sorter = data_rows.RowSorter(sheet, grid, places, block.body, self._names)
            header = block.header
            rows = [Row(table, index, block.body[index], header, places) for index in sorter.data]
            table.rows += rows
            for place in places.get(sheet.matrix[1], ()) if sheet.matrix else ():
                table.matrix_headings[header.row, place] = tidy(block.columns.headings[place].text)
            skipped |= sorter.skipped
            if not layout.has_unread_table:
                sorter.notice_strays(block.taken | block.columns.headings.keys())
            self.problems += sorter.problems
            Shorthand(grid, rows, self._draws).resolve()
            for index in range(block.first if block is first else 0):
                if sorter.looks_like_data(layout.rows.get(index, {})):
                    self._tell(grid.name, index, header.column, _ABOVE_HEADER, False)
        if grid.has_unseen_fonts:
            self._tell(grid.name, table.header.row, table.header.column, _UNSEEN_FONTS, False)
        if len(table.rows) > limits.ROWS:
            message = too_many(len(table.rows), Text("rows", "rader"), limits.ROWS)
            self.problems.append(Problem(table.header, message))
            self.faulty.add(sheet)
            return
        self.problems += side_remarks(layout, table)
        if sheet in _WITH_UNITS or sheet.name.en in ("Observations", "Estimates", "Fault trees"):
            table.units += stated_units(layout, table, skipped)
        self.tables[sheet] = table
        self._accounts[grid.name] = account_of(layout, table, skipped)

    def _notice_other_sheets(self) -> None:
        for tab, grid in self._grids.items():
            if tab in self._told or not (found := _unmistakable_table(grid, self._sheets)):
                continue
            sheet, row, column = found
            message = _NOT_READ.format(table=sheet.name)
            if sheet in self._layouts:
                if is_withdrawn(tab) and self._layouts[sheet].blocks[0].body:
                    continue
                other = self._layouts[sheet].grid.name
                message = _ANOTHER_IS_READ.format(table=sheet.name, other=other)
            elif not is_withdrawn(tab):
                message += _OR_OWN
            elif likeness(tab, sheet) is Likeness.NONE or sheet not in f.TEMPLATE_SHEETS:
                continue
            self._tell(tab, row, column, message, False)


def _target(sheet: Sheet, column: Column) -> Sheet | None:
    """The sheet whose rows the column refers to."""
    if column.name.en == "Input to":
        return sheet
    return column.choices_from[0] if column.choices_from else _REFERS_TO.get(column)


def _top(grid: Grid) -> Grid:
    return replace(grid, rows=[row[:TOP_COLUMNS] for row in grid.rows[:TOP_ROWS]], fonts={})


def _is_result(grid: Grid) -> bool:
    return any(isinstance(v, str) and _STAMP.search(v) for row in grid.rows[:10] for v in row[:10])


def _header_of(sheet: Sheet, grid: Grid) -> int | None:
    """The less the tab's name says, the more its headings must. Only its top can show that."""
    like = likeness(grid.name, sheet)
    if like is Likeness.EXACT:
        return header_row(sheet, grid)
    top = _top(grid)
    row = None if _is_result(grid) else header_row(sheet, top)
    if row is None:
        return None
    texts = {place: each.text for place, each in headings_at(sheet, top, row)[0].items()}
    found = matches(sheet, texts)
    if like is Likeness.MARKED:
        is_begun = sheet in f.TEMPLATE_SHEETS and len(found) > 2
        return row if is_begun or has_required(sheet, found) else None
    fits = sorted(fit for column, fit in found.items() if not column.is_remark)
    is_clear = len(fits) > 1 and fits[0] <= Fit.PLAIN and fits[1] <= Fit.SYNONYM
    is_enough = 2 * len(found) >= min(len(texts), 8) and (is_clear or sheet.required)
    return row if is_enough and has_required(sheet, found) else None


def is_needed_whole(top: Grid, tabs: Sequence[str], sheets: Sequence[Sheet]) -> bool:
    """Whether a table may be read from a sheet, of which the host has fetched the top."""
    return any(
        top.name in tabs_for(sheet, tabs, sheets) and _header_of(sheet, top) is not None
        for sheet in sheets
    )


def _is_users_own(layout: SheetLayout) -> bool:
    """Whether it only shares the name of an optional sheet, and a heading or two by chance."""
    sheet, block = layout.sheet, layout.blocks[0]
    found = block.columns.places
    if sheet is q.MAXIMUM_LOSSES and all(column.required or column.is_remark for column in found):
        # A name alone is a definition, but with amounts beside it, it is the user's own figures.
        others = (v for row in block.body.values() for p, v in row.items() if p not in block.taken)
        return not layout.has_required or any(isinstance(v, int | float) and v > 1 for v in others)
    if sheet.required or layout.has_required:
        return False
    is_begun = sheet in f.TEMPLATE_SHEETS and any(column.required for column in found)
    # Many have a loss history called Losses, with an Amount in it.
    has_numbers = sheet.since == 1 and any(column.is_number for column in found)
    return not (is_begun or has_numbers or sum(not column.is_remark for column in found) > 2)


def _unmistakable_table(grid: Grid, sheets: Sequence[Sheet]) -> tuple[Sheet, int, int] | None:
    """The first table of ours that has rows, whatever the tab is called, and where it starts."""
    top = _top(grid)
    for index in range(0 if _is_result(grid) else len(top.rows)):
        row = filled_cells(top, index)
        for headings in (row, *groups(row)):
            found = table_headed(headings, sheets)
            if found and any(filled_cells(top, below) for below in (index + 1, index + 2)):
                return found, index, min(headings)
    return None


def find_table(sheet: Sheet, grids: Sequence[Grid], problems: list[Problem]) -> InputTable | None:
    """One table alone. `problems` gets why there is none, and later the faults in its rows."""
    finder = Finder(grids, (sheet,))
    table = finder.tables.get(sheet)
    problems += [problem for problem in finder.problems if problem.is_error or not table]
    if table:
        table.problems = problems
    return table
