"""Reads the Min, Base and Max of a number that is not itself a quantity of the site."""

from __future__ import annotations

import math

from firerisk_xl.evidence.estimates import Range
from firerisk_xl.model.quantity import Measure
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.quantities import Ends, read_quantity
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text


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
