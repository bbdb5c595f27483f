"""The names that a workbook uses, by which a cell is judged to suit a column or not."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Value
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import spellings
from firerisk_xl.text import fold, split_list


@dataclass
class KnownNames:
    """Folded names, by the sheet that they belong on: those listed there, and those referred to.

    `inputs` are the parameters, codes and links.
    """

    listed: dict[Sheet, set[str]] = field(default_factory=dict)
    used: dict[Sheet, set[str]] = field(default_factory=dict)
    inputs: set[str] = field(default_factory=set)

    def fits(self, column: Column, value: Value) -> bool | None:
        """Whether the value could stand in the column. None if there is no telling."""
        source = f.AREAS if column is f.PART_OF else column.choices_from and column.choices_from[0]
        if source in self.listed:
            return fold(cells.canonical(value)) in self.listed[source]
        if column.choices == f.YES_NO:
            return _parses(cells.flag, value)
        if column.strict:
            return any(fold(cells.canonical(value)) in spellings(each) for each in column.choices)
        if column.is_number:
            return cells.looks_like_number(value)
        if column.is_list:
            return all(map(cells.looks_like_number, folded_parts(value)))
        return _parses(cells.date, value) if column.is_date else None


def folded_parts(value: Value) -> list[str]:
    return [fold(part) for part in split_list(cells.canonical(value))]


def _parses(parse: Callable[[Value], object], value: Value) -> bool:
    try:
        parse(value)
    except cells.BadCell:
        return False
    return True
