"""Cells as a host hands them over, before they mean anything."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class ErrorValue:
    """A cell that shows an Excel error, such as #DIV/0!."""

    code: str


@dataclass(frozen=True)
class Uncalculated:
    """A formula that was saved without its value."""


# A time of day or a duration arrives as a datetime too: all that matters is that it is no number.
Value = str | float | int | bool | dt.datetime | ErrorValue | Uncalculated | None
Place = tuple[int, int]  # row and column, from 0

# This much of a sheet that is not named as one of ours is searched for our headings.
TOP_ROWS, TOP_COLUMNS = 40, 60

# The letters of `Grid.fonts`. UNKNOWN stands alone: the host saw mixed fonts, but not where.
NORMAL, STRUCK, RAISED, UNKNOWN = "n", "s", "r", "?"


class Span(NamedTuple):
    """A rectangle of cells, from 0 and with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


class ExcelTable(NamedTuple):
    span: Span
    has_totals: bool  # its last row is Excel's Total Row


@dataclass(frozen=True)
class Grid:
    """One sheet. `rows[0][0]` is A1, and rows may differ in length.

    A value that is merged downwards is repeated in each of its rows that holds anything else.
    """

    name: str
    rows: Sequence[Sequence[Value]]
    # At least those that reach downwards, and those that are alone on their row.
    merges: Sequence[Span] = ()
    tables: Sequence[ExcelTable] = ()
    # For cells with struck or raised text: a letter for each character, or STRUCK alone for all.
    fonts: Mapping[Place, str] = field(default_factory=dict)
    # Without their "=". A host may leave them out where no formula of the workbook is @RISK's.
    formulas: Mapping[Place, str] = field(default_factory=dict)
    # Formulas whose saved value may be old, with what they should give if that is known.
    stale: Mapping[Place, float | None] = field(default_factory=dict)
    has_unseen_fonts: bool = False  # there were more than the host could ask Excel about

    def at(self, row: int, column: int) -> Value:
        values = self.rows[row] if 0 <= row < len(self.rows) else ()
        return values[column] if 0 <= column < len(values) else None
