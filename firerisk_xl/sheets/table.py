"""The rows of a table. Reading a cell never raises: it notes the problem and goes on."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets import cells
from firerisk_xl.sheets.at_risk import RiskDistribution
from firerisk_xl.sheets.grid import Value
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import Names, by_spelling, suggestion
from firerisk_xl.sheets.units import StatedUnit
from firerisk_xl.text import Text, fold, join, split_list

Found = TypeVar("Found")
Fallback = TypeVar("Fallback")

_ALL = ("all", "any", "both", "alla", "samtliga", "båda", "*")
_NOT_LISTED = Text(
    '"{typed}" is not on the sheet {sheet}.', '"{typed}" finns inte på bladet {sheet}.'
)
_BLANK_FOR_ALL = Text(" For all, leave the cell blank.", " Lämna cellen tom för alla.")


Places = Mapping[Column, tuple[int, ...]]  # several only for a numbered column


@dataclass
class InputTable:
    sheet: Sheet
    header: CellRef  # the first of its headings
    places: Places
    problems: list[Problem]
    rows: list[Row] = field(default_factory=list)
    headings: dict[Column, str] = field(default_factory=dict)  # as typed
    matrix_headings: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and place
    units: list[StatedUnit] = field(default_factory=list)


class Row:
    """`part` picks one of a numbered column's cells.

    A row under a second header on the sheet has that `header` and its `places`.
    """

    def __init__(
        self,
        table: InputTable,
        index: int,
        values: Mapping[int, Value],
        header: CellRef,
        places: Places,
    ) -> None:
        self.table = table
        self.index = index
        self.header = header
        self.places = places
        self.distributions: dict[Column, RiskDistribution] = {}  # in place of a cell's number
        self._values = dict(values)
        self._faulty: set[CellRef] = set()

    @property
    def is_sound(self) -> bool:
        return not self._faulty

    def parts(self, column: Column) -> range:
        return range(len(self.places.get(column, ())))

    def cell(self, column: Column, part: int = 0) -> CellRef:
        """For a column that is absent, the row's first cell."""
        places = self.places.get(column, (self.header.column,))
        return CellRef(self.table.header.sheet, self.index, places[part])

    def value(self, column: Column, part: int = 0) -> Value:
        places = self.places.get(column)
        return self._values.get(places[part]) if places else None

    def heading(self, column: Column, part: int) -> str:
        """Of one column of a matrix."""
        return self.table.matrix_headings[self.header.row, self.places[column][part]]

    def put(self, place: int, value: Value) -> None:
        self._values[place] = value

    def has(self, column: Column, part: int = 0) -> bool:
        return not cells.is_blank(self.value(column, part))

    def error(self, column: Column, message: Text, part: int = 0) -> None:
        """Only a cell's first error counts: any more would follow from it."""
        cell = self.cell(column, part)
        if cell not in self._faulty or column not in self.places:
            self._faulty.add(cell)
            self.table.problems.append(Problem(cell, message))

    def warn(self, column: Column, message: Text) -> None:
        self.table.problems.append(Problem(self.cell(column), message, is_error=False))

    def need(self, column: Column) -> bool:
        if column not in self.places:
            # The same for every row, and so told once.
            self._faulty.add(self.cell(column))
            self.table.problems.append(Problem(self.header, missing_column(column)))
        elif not self.has(column):
            self.error(
                column,
                Text(
                    "{column} is blank. Fill it in, or remove the row.",
                    "{column} saknas. Fyll i cellen eller ta bort raden.",
                ).format(column=column.name),
            )
        return self.has(column)

    def _read(
        self, parse: Callable[[Value], Found], column: Column, on_error: Fallback, part: int = 0
    ) -> Found | Fallback:
        if column.required and not column.numbered:
            self.need(column)
        try:
            return parse(self.value(column, part))
        except cells.BadCell as fault:
            self.error(column, fault.message, part)
            return on_error

    def name(self, column: Column, part: int = 0) -> str:
        return self._read(cells.name, column, "", part)

    def remark(self, column: Column) -> str:
        """A broken formula in a remark harms no figure."""
        value = self.value(column)
        return value.strip() if isinstance(value, str) else cells.canonical(value)

    def flag(self, column: Column) -> bool | None:
        return self._read(cells.flag, column, None)

    def date(self, column: Column) -> dt.date | None:
        return self._read(cells.date, column, None)

    def number(
        self, column: Column, low: float = -math.inf, high: float = math.inf
    ) -> float | None:
        """None for a blank, and NaN for an error, which no later comparison then trips over."""
        found = self._read(cells.number, column, math.nan)
        if found is not None and (found < low or found > high):
            self.error(column, out_of_range(column, found, low, high))
            return math.nan
        return found

    def whole_number(self, column: Column, low: int, high: int) -> int | None:
        """None for a blank or an error."""
        found = self.number(column, low, high)
        if found is None or math.isnan(found):
            return None
        if not found.is_integer():
            self.error(
                column,
                Text("{value} is not a whole number.", "{value} är inte ett heltal.").format(
                    value=found
                ),
            )
            return None
        return int(found)

    def choice(self, column: Column, words: Mapping[Found, Text]) -> Found | None:
        """None for a blank or an error."""
        typed = self.name(column)
        if not typed:
            return None
        found = by_spelling(words).get(fold(typed))
        if found is None:
            spellings = [spelt for word in words.values() for spelt in (word.en, word.sv)]
            self.error(
                column,
                Text(
                    '"{typed}" is not one of: {words}.', '"{typed}" är inte något av: {words}.'
                ).format(typed=typed, words=join(words.values()))
                + suggestion(typed, spellings),
            )
        return found

    def one_of(self, column: Column, names: Names, source: Sheet, part: int = 0) -> str:
        """A name that `source` defines, as it is spelt there; blank for a blank or an error."""
        typed = self.name(column, part)
        found = names.find(typed)
        if typed and found is None:
            means_all = fold(typed) in _ALL and column.choices_from and not column.required
            self.error(
                column,
                _NOT_LISTED.format(typed=typed, sheet=source.name)
                + (_BLANK_FOR_ALL if means_all else names.suggestion(typed)),
                part,
            )
        return found or ""

    def some_of(self, column: Column, names: Names, source: Sheet) -> list[str]:
        """As `one_of`, for a cell that may list several names with semicolons between."""
        whole = self.name(column)
        if ";" not in whole or names.find(whole):
            return list(filter(None, [self.one_of(column, names, source)]))
        listed = split_list(whole) or [whole]
        for typed in listed:
            if not names.find(typed):
                message = _NOT_LISTED.format(typed=typed, sheet=source.name)
                self.error(column, message + names.suggestion(typed))
        return list(dict.fromkeys(filter(None, map(names.find, listed))))


def missing_column(column: Column) -> Text:
    return Text(
        "The column {column} is missing from this header row. Add it.",
        "Kolumnen {column} saknas i denna rubrikrad. Lägg till den.",
    ).format(column=column.name + " 1" if column.numbered else column.name)


def out_of_range(column: Column, value: float, low: float, high: float) -> Text:
    if (low, high) == (0, 1):
        message = Text(
            "{column} ({value}) must be between 0 and 1.",
            "{column} ({value}) måste ligga mellan 0 och 1.",
        )
        if 1 < value <= 100:
            message += Text(" For {value} %, type {share}.", " För {value} %, skriv {share}.")
    elif value < low:
        message = Text(
            "{column} ({value}) must be at least {low}.",
            "{column} ({value}) måste vara minst {low}.",
        )
    else:
        message = Text(
            "{column} ({value}) must be at most {high}.",
            "{column} ({value}) får vara högst {high}.",
        )
    return message.format(column=column.name, value=value, share=value / 100, low=low, high=high)


def too_many(count: int, things: Text, limit: int) -> Text:
    return Text(
        "There are {count:,} {things}, and the limit is {limit:,}. Split or simplify the study.",
        "Det finns {count:,} {things}, och gränsen är {limit:,}. Dela upp eller förenkla "
        "utredningen.",
    ).format(count=count, things=things, limit=limit)
