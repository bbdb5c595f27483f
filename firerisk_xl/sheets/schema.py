"""How a sheet is declared, once, for the reader, the template and the help.

`since` is the format that a sheet or column came with. In an older workbook it is not read.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from firerisk_xl.model.settings import FORMAT
from firerisk_xl.text import Text


@dataclass(frozen=True, eq=False)
class Column:
    """`help` is shown when a cell is selected, where Excel allows 255 characters."""

    name: Text
    help: Text
    width: float = 12
    required: bool = False
    is_number: bool = False
    is_date: bool = False
    is_list: bool = False  # of numbers, with semicolons between
    is_remark: bool = False  # changes no figure, and does not make a row count as filled
    wraps: bool = False  # holds sentences
    choices: tuple[Text, ...] = ()
    strict: bool = False  # nothing but the choices makes sense
    choices_from: tuple[Sheet, Column] | None = None
    numbered: int = 0  # stands as "Step 1", "Step 2", ...; the template has this many
    since: int = 1


@dataclass(frozen=True, eq=False)
class Sheet:
    name: Text
    purpose: Text
    columns: tuple[Column, ...]
    required: bool = False
    since: int = 1
    is_look_up: bool = False  # changes no figure unless another sheet refers to it
    # A table that lacks the first column may be a matrix, with the second under any headings.
    matrix: tuple[Column, Column] | None = None

    @cached_property
    def original_columns(self) -> tuple[Column, ...]:
        """Those that it came with. Only they help to recognise it, in any format."""
        return tuple(column for column in self.columns if column.since <= self.since)

    @cached_property
    def additions(self) -> Sheet | None:
        """Its later columns, as a sheet to match headings against."""
        added = tuple(column for column in self.columns if column.since > self.since)
        return Sheet(self.name, self.purpose, added, since=FORMAT) if added else None


def needs_format(version: int) -> Text:
    return Text(
        "To use it, set Format to {version} on the sheet Site.",
        "Sätt Format till {version} på bladet Anläggning för att använda detta.",
    ).format(version=version)


# One row to put in a new sheet. A numbered column takes a tuple.
Entry = Mapping[Column, object]


@dataclass(frozen=True)
class Topic:
    """Sheets that are read together, by a module that is imported only where one is present.

    The module may define any of:
    - `offer(reading, site)`: adds quantities, and `reading.sources` for "Computed from".
    - `finish(reading, site) -> Site`: runs next, also where there are errors, to report its own.
    - `check(reading, site)`: reports what shows only when every topic has finished.
    - `starter(sheet, grids) -> list[Entry]`: the rows that a newly added sheet starts with.
    """

    sheets: tuple[Sheet, ...]
    module: str | None = None
