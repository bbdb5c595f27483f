"""What the readers of the different sheets share while a workbook is being read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.problems import CellRef, Problem, SheetAccount
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.table import InputTable, Row, too_many
from firerisk_xl.text import Text

# Gives a row with "Computed from" its values. It takes the quantity as far as it is known.
Source = Callable[[Quantity, Row], Quantity]


@dataclass
class Reading:
    tables: Mapping[Sheet, InputTable]
    problems: list[Problem]
    accounts: tuple[SheetAccount, ...] = ()
    faulty: Collection[Sheet] = ()  # present, but with errors in the header
    format: int = 1
    keeps_every_input: bool = False  # an estimator's input is a quantity even if it is certain
    areas: Names = field(default_factory=Names)
    alternatives: Names = field(default_factory=Names)
    quantities: list[Quantity] = field(default_factory=list)
    codes: dict[str, int] = field(default_factory=dict)  # typed ones, folded
    links: Names = field(default_factory=Names)
    points: dict[str, list[Row]] = field(default_factory=dict)  # by folded code, until claimed
    sources: dict[str, Source] = field(default_factory=dict)  # by name as typed
    computed: dict[int, Row] = field(default_factory=dict)  # by quantity
    inputs: dict[Expression, int] = field(default_factory=dict)  # of estimators, once in use
    stand_ins: dict[Expression, int] = field(default_factory=dict)  # for typed rows, in formulas
    surveyed: dict[str, Row] = field(default_factory=dict)  # each compartment's row on Survey
    has_skeleton: bool = False  # whether the areas and trees are sound
    parts: dict[type, Any] = field(default_factory=dict)  # what several topics read, read once
    _first_rows: dict[Hashable, Row] = field(default_factory=dict)

    def rows(self, sheet: Sheet) -> list[Row]:
        return self.tables[sheet].rows if sheet in self.tables else []

    def header(self, sheet: Sheet) -> CellRef | None:
        return self.tables[sheet].header if sheet in self.tables else None

    def error(self, cell: CellRef | None, message: Text) -> None:
        self.problems.append(Problem(cell, message))

    def warn(self, cell: CellRef | None, message: Text, limitation: Text | None = None) -> None:
        self.problems.append(Problem(cell, message, is_error=False, limitation=limitation))

    @property
    def has_errors(self) -> bool:
        return any(problem.is_error for problem in self.problems)

    def limit(self, sheet: Sheet, count: int, things: Text, most: int) -> None:
        if count > most:
            self.error(self.header(sheet), too_many(count, things, most))

    def is_first(self, row: Row, column: Column, *thing: Hashable) -> bool:
        """Two rows of a sheet for the same thing are an error."""
        first = self._first_rows.setdefault((row.table.sheet, *thing), row)
        if first is not row:
            row.error(
                column,
                Text(
                    "Row {row} is for the same thing. Remove or change one of them.",
                    "Rad {row} gäller samma sak. Ta bort eller ändra den ena.",
                ).format(row=first.index + 1),
            )
        return first is row
