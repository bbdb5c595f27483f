"""Calculation sheets: one row a value and one column a case, as in the engine's matrices.

The cases are Base, Now, and then each end of the tornado's bars. Every row has the first two. It
has a cell for the end of a bar only where that changes it and the tornado needs it; elsewhere its
readers take Now. That keeps the workbook several times smaller than full columns would.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from operator import or_
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from firerisk_xl.live.formulas import Formula, added, number, sum_
from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Block, Canvas, Cell, Style
from firerisk_xl.pages.measure import characters, text_width
from firerisk_xl.pages.numbers import as_text
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Language, Text, say

BASE, NOW, FIRST_END = 0, 1, 2
TOP_ROWS = 3
FIRST_CASE_COLUMN = 2

_ALWAYS = 1 << BASE | 1 << NOW
_MOST_ROWS, _LONGEST_FORMULA = 1_048_576, 8192  # Excel's own limits
_LONGEST_LABEL = 250
_LONGEST_PLAIN_SUM = 4
_GROWTH, _PADDING = 3, 8  # how much a figure may grow in its column, and pixels beside it
_TYPED = replace(look.BODY, colour=look.BLUE)
_SECTION = Style(bold=True, colour=look.NAVY, fill=look.PANEL)
_TOO_LARGE = Text(
    "The site is too large for a live model: the sheet {sheet} would exceed Excel's limits.",
    "Anläggningen är för stor för en interaktiv modell: bladet {sheet} skulle överskrida Excels "
    "gränser.",
)


@cache
def _prefix(target: str, reader: str) -> str:
    return "" if target == reader else f"{quote_sheetname(target)}!"


@cache
def _letter(case: int) -> str:
    return str(xl_col_to_name(FIRST_CASE_COLUMN + case))


def _own_case(cases: int, case: int) -> int:
    """The column that holds the value of a case."""
    return case if cases >> case & 1 else NOW if cases >> NOW & 1 else BASE


def _address(cases: int, case: int, *rows: int) -> str:
    own = _own_case(cases, case)
    column = _letter(own) if own == case else "$" + _letter(own)
    return ":".join([f"{column}{row + 1}" for row in rows])


class Row(Formula):
    """In a formula it stands for its cell. `by_case` are the cases with a formula of their own."""

    __slots__ = ("by_case", "cases", "formula", "label", "needed", "row", "sheet", "users")

    def __init__(self, sheet: str, row: int, label: str, formula: Formula, cases: int) -> None:
        super().__init__((self,), formula.value)
        self.sheet, self.row, self.label, self.formula = sheet, row, label, formula
        self.cases = reduce(or_, [each.cases for each in formula.references()], cases)
        self.needed = self.cases & _ALWAYS
        self.by_case: Mapping[int, Formula] = {}
        self.users: set[int] = set()

    def address(self, sheet: str, case: int) -> str:
        return _prefix(self.sheet, sheet) + _address(self.cases, case, self.row)

    def need(self, cases: int) -> None:
        self.needed |= cases & self.cases

    def at(self, case: int) -> Formula:
        """Its cell in one case, for a sheet that has no columns of cases."""
        self.need(1 << case)
        column = FIRST_CASE_COLUMN + _own_case(self.cases, case)
        return cell_at(self.sheet, self.row, column, self.stored(case))


class Span(Formula):
    """Rows that follow one another. In a formula it stands for their range."""

    __slots__ = ("cases", "rows")

    def __init__(self, rows: Sequence[Row]) -> None:
        values = np.array(np.broadcast_arrays(*(row.value for row in rows)))
        super().__init__((self,), values.reshape(len(rows), -1))
        self.rows = rows
        self.cases = reduce(or_, [row.cases for row in rows])

    def address(self, sheet: str, case: int) -> str:
        first, last = self.rows[0], self.rows[-1]
        return _prefix(first.sheet, sheet) + _address(self.cases, case, first.row, last.row)

    def need(self, cases: int) -> None:
        for row in self.rows:
            row.needed |= cases & self.cases

    def part(self, first: int, stop: int | None = None) -> Span:
        return Span(self.rows[first:stop])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and self._ends == other._ends

    def __hash__(self) -> int:
        return hash(self._ends)

    @property
    def _ends(self) -> tuple[Row, Row]:
        return self.rows[0], self.rows[-1]


@dataclass(frozen=True)
class _Fixed:
    """Cells that are the same in every case."""

    sheet: str
    block: Block
    cases: int = 0

    def address(self, sheet: str, case: int) -> str:
        block = self.block
        cells: str = xl_range_abs(block.top, block.left, block.bottom, block.right)
        return _prefix(self.sheet, sheet) + cells

    def need(self, cases: int) -> None:
        pass


def cell_at(sheet: str, row: int, column: int, value: float | str) -> Formula:
    if value == "#NUM!":
        value = np.nan
    kind = object if isinstance(value, str) else float
    return Formula((_Fixed(sheet, Block(row, column, row, column)),), np.array(value, kind))


def range_at(sheet: str, top: int, column: int, values: Any) -> Formula:
    """A range down one column."""
    block = Block(top, column, top + len(values) - 1, column)
    return Formula((_Fixed(sheet, block),), np.asarray(values)[:, None])


def total(terms: Iterable[Formula]) -> Formula:
    """A short formula for a sum of rows: with plus signs if they are few, and else with ranges."""
    kept = [term for term in terms if term.number != 0]
    if len(kept) <= _LONGEST_PLAIN_SUM:
        return added(kept)
    runs: list[list[Row]] = []
    for row in (term for term in kept if isinstance(term, Row)):
        if runs and (runs[-1][-1].sheet, runs[-1][-1].row + 1) == (row.sheet, row.row):
            runs[-1].append(row)
        else:
            runs.append([row])
    others = [term for term in kept if not isinstance(term, Row)]
    return sum_(*(Span(run) if len(run) > 1 else run[0] for run in runs), *others)


class Calculation:
    """All calculation sheets. `cases` are the headings of their columns.

    Rows are marked as used by the current `alternative`, from 1; 0 is all. A row with the same
    label and formula as an earlier one is that row, so alternatives share what they have in common.
    """

    def __init__(self, language: Language, cases: Sequence[str], alternatives: int) -> None:
        self.language, self.cases, self.alternatives = language, cases, alternatives
        self.alternative = 0
        self.rows: list[Row] = []

    def settle(self) -> None:
        """Works out which cells are needed. Call it once all formulas are made."""
        for row in reversed(self.rows):
            if row.needed & ~_ALWAYS:
                for reference in row.formula.references():
                    reference.need(row.needed)


class CalculationSheet:
    def __init__(self, calculation: Calculation, name: Text, purpose: Text) -> None:
        self._calculation, self.language = calculation, calculation.language
        self.name, self.purpose = name[self.language], purpose
        self.lines: list[Row | str] = []
        self._heading: Text | str = ""
        self._known: dict[object, Any] = {}

    def heading(self, text: Text | str) -> None:
        """It is written when a new row comes."""
        self._heading = text

    def row(self, label: Text | str, formula: Formula, is_step: bool = False) -> Row:
        """A step is shared with an earlier step of the same formula, whatever their labels."""
        said = say(label, self.language)
        if (key := (is_step or said, formula.parts)) not in self._known:
            self._known[key] = self._add(said, formula, _ALWAYS)
        return self._used(self._known[key])

    def block(self, heading: Text | str, rows: Iterable[tuple[Text | str, Formula]]) -> Span:
        """Rows that stay together, so that formulas can take them as a range."""
        return self._block(heading, rows, _ALWAYS)

    def constant(self, label: Text | str, value: float) -> Row:
        said = say(label, self.language)
        if (key := (said, value)) not in self._known:
            self._known[key] = self._add(said, number(value), 1 << BASE)
        return self._used(self._known[key])

    def constants(self, heading: Text | str, rows: Iterable[tuple[Text | str, float]]) -> Span:
        return self._block(heading, [(label, number(x)) for label, x in rows], 1 << BASE)

    def source(
        self, label: Text | str, formula: Formula, by_case: Mapping[int, Formula], value: Any
    ) -> Row:
        """A row where cases get their differences. `formula` is that of Now."""
        cases = reduce(or_, [1 << case for case in by_case], _ALWAYS)
        row = self._add(say(label, self.language), formula, cases)
        row.by_case, row.value = by_case, value
        return row

    def _block(
        self, heading: Text | str, rows: Iterable[tuple[Text | str, Formula]], cases: int
    ) -> Span:
        said = [(say(label, self.language), formula) for label, formula in rows]
        key = heading, tuple((label, formula.parts) for label, formula in said)
        if key not in self._known:
            self.heading(heading)
            self._known[key] = Span([self._add(*each, cases) for each in said])
        span: Span = self._known[key]
        for row in span.rows:
            self._used(row)
        return span

    def _add(self, label: str, formula: Formula, cases: int) -> Row:
        if self._heading:
            self.lines.append(say(self._heading, self.language))
            self._heading = ""
        row = Row(self.name, TOP_ROWS + len(self.lines), label, formula, cases)
        self.lines.append(row)
        self._calculation.rows.append(row)
        return row

    def _used(self, row: Row) -> Row:
        row.users.add(self._calculation.alternative)
        return row

    def canvas(self) -> Canvas:
        if TOP_ROWS + len(self.lines) > _MOST_ROWS:
            raise FireRiskError(_TOO_LARGE.format(sheet=self.name))
        needed = reduce(or_, [line.needed for line in self.lines if isinstance(line, Row)])
        cases = self._calculation.cases[: needed.bit_length()]
        several = self._calculation.alternatives > 1
        used_by = (
            Text("Only in alternative", "Endast i alternativ")[self.language] if several else ""
        )
        canvas = titled(self.name, self.purpose[self.language], ["", used_by, *cases])
        canvas.widths |= {0: 72, 1: 12 if several else 1}
        canvas.widths |= dict.fromkeys(range(FIRST_CASE_COLUMN, FIRST_CASE_COLUMN + len(cases)), 12)
        canvas.frozen_columns = 1
        for place, line in enumerate(self.lines, TOP_ROWS):
            if isinstance(line, str):
                for column in range(FIRST_CASE_COLUMN + len(cases)):
                    canvas.cells[place, column] = Cell(None if column else line, _SECTION)
            else:
                self._write(canvas, line)
        return canvas

    def _write(self, canvas: Canvas, row: Row) -> None:
        label = row.label if len(row.label) <= _LONGEST_LABEL else row.label[:_LONGEST_LABEL] + "…"
        is_shared = 0 in row.users or len(row.users) == self._calculation.alternatives
        canvas.cells[row.row, 0] = Cell(label, look.BODY)
        if row.users and not is_shared:
            canvas.cells[row.row, 1] = Cell(", ".join(map(str, sorted(row.users))), look.SMALL)
        for case in range(row.needed.bit_length()):
            if row.needed >> case & 1:
                formula = row.by_case.get(case, row.formula)
                if formula.number is not None:
                    cell = Cell(formula.number, _TYPED)
                elif len(text := formula.text(self.name, case)) > _LONGEST_FORMULA:
                    raise FireRiskError(_TOO_LARGE.format(sheet=self.name))
                else:
                    cell = Cell(row.stored(case), look.BODY, formula=text)
                canvas.cells[row.row, FIRST_CASE_COLUMN + case] = cell


def titled(name: str, purpose: str, headings: Sequence[str]) -> Canvas:
    """A sheet with its first `TOP_ROWS`."""
    canvas = Canvas(name, frozen_rows=TOP_ROWS, landscape=True, tab_colour=look.GREY, footer=name)
    canvas.cells[0, 0], canvas.cells[1, 0] = Cell(name, look.TITLE), Cell(purpose, look.BODY)
    canvas.heights |= {0: 26, 1: 20, 2: 26}
    centred = replace(look.HEADER, align="center")
    for column, heading in enumerate(headings):
        canvas.cells[TOP_ROWS - 1, column] = Cell(heading, centred)
    return canvas


def fit_numbers(canvas: Canvas) -> None:
    """Widens the columns whose figures Excel would show as ####, as with amounts in kronor."""
    for (_, column), cell in canvas.cells.items():
        code = cell.style.number_format
        if code and isinstance(cell.value, int | float):
            shown = as_text(cell.value * (_GROWTH if cell.formula else 1), code, "en")
            needed = characters(int(text_width(shown, cell.style)) + _PADDING)
            canvas.widths[column] = max(canvas.widths[column], needed)


def put(canvas: Canvas, row: int, column: int, what: Formula, style: Style = look.BODY) -> Formula:
    """Writes a formula or a number on a sheet with no columns of cases, and returns its cell."""
    text = None if what.number is not None else what.text(canvas.name, NOW)
    canvas.cells[row, column] = Cell(what.stored(NOW), style, formula=text)
    return cell_at(canvas.name, row, column, what.stored(NOW))
