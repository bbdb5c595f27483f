"""Reads the Min, Base and Max of a number that is not itself a quantity of the site."""

from __future__ import annotations

import math
import re

from firerisk_xl.evidence.estimates import Range
from firerisk_xl.model.quantity import Measure
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Value
from firerisk_xl.sheets.quantities import read_quantity
from firerisk_xl.sheets.quantity_values import Ends
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.table import Row, out_of_range
from firerisk_xl.text import Text

_NO_RANGE = Text(
    "Type one number, or three that rise, as min; most likely; max.",
    "Skriv ett tal, eller tre stigande, som min; troligast; max.",
)
_RANGE = re.compile(r"[0-9%]\s*(?:[-–—;±]|\.\.+|to|till)\s*[0-9]")


def is_range(value: Value) -> bool:
    """Whether it is text such as 5-7 or 5; 6; 7."""
    return isinstance(value, str) and bool(_RANGE.search(value))


def range_in(
    row: Row, column: Column, value: Value, low: float = 0, high: float = math.inf, part: int = 0
) -> Range:
    """From one cell with a number, or with three and semicolons between. A fault gives NaN."""
    try:
        typed = value.split(";") if isinstance(value, str) else [value]
        if any(map(is_range, typed)):
            raise cells.BadCell(_NO_RANGE)
        numbers = [x for x in map(cells.number, typed) if x is not None]
        if len(numbers) != len(typed) or len(numbers) not in (1, 3) or numbers != sorted(numbers):
            raise cells.BadCell(_NO_RANGE)
        for number in numbers:
            if not low <= number <= high:
                raise cells.BadCell(out_of_range(column, number, low, high))
    except cells.BadCell as fault:
        row.error(column, fault.message, part)
        return math.nan, math.nan, math.nan
    return numbers[0], numbers[len(numbers) // 2], numbers[-1]


def read_range(
    row: Row, ends: Ends = (f.MIN, f.BASE, f.MAX), low: float = 0, high: float = math.inf
) -> Range:
    """Checked as for any quantity. A fault is reported on the row, and may give NaN."""
    if not any(math.isnan(row.number(column, low, high) or 0) for column in ends):
        apart = Reading({}, row.table.problems)
        read_quantity(apart, row, Measure.NUMBER, Text("", ""), (), ends=ends)
        (quantity,) = apart.quantities
        return quantity.low, quantity.base, quantity.high
    return math.nan, math.nan, math.nan
