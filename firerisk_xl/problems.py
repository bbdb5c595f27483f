"""What can be wrong with an input or a file, and where."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from firerisk_xl.text import Language, Text

WHAT_WAS_READ = Text("What was read", "Det här lästes in")


def column_letters(column: int) -> str:
    """0 is A, 26 is AA."""
    letters = ""
    column += 1
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


@dataclass(frozen=True, order=True)
class CellRef:
    """A cell of the user's workbook. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"

    def __str__(self) -> str:
        plain = re.fullmatch(r"\w+", self.sheet)
        sheet = self.sheet if plain else "'" + self.sheet.replace("'", "''") + "'"
        return f"{sheet}!{self.address}"


@dataclass(frozen=True)
class Problem:
    """An error stops the run; a warning marks input that is legal but probably unmeant.

    A warning's `limitation` tells a client what it means for the figures, with no cell and no cure.
    """

    cell: CellRef | None
    message: Text
    is_error: bool = True
    limitation: Text | None = None

    def describe(self, language: Language = "en") -> str:
        return f"{self.cell}: {self.message[language]}" if self.cell else self.message[language]

    def __str__(self) -> str:
        return self.describe()


def warning(
    cell: CellRef | None, message: Text, limitation: Text | None = None, /, **values: object
) -> Problem:
    """With `values` filled into both texts."""
    return Problem(
        cell, message.format(**values), False, limitation and limitation.format(**values)
    )


@dataclass(frozen=True)
class SheetAccount:
    """What was read on one sheet, and what on it was left alone."""

    tab: str
    read: Text | None = None  # the table, its range and its number of rows
    left_alone: Text | None = None


@dataclass(frozen=True)
class Account:
    """What was read: every sheet of the user's, in tab order, and the workbook's language."""

    sheets: tuple[SheetAccount, ...] = ()
    language: Language = "en"


class FireRiskError(Exception):
    """A fault that the user can mend. The message names the cause and the cure.

    It is the base of `FileError` and `InputError`. `message.en` and `message.sv` hold the text.

    >>> from firerisk_xl import calculators
    >>> try:
    ...     calculators.chance_of_fire(-1)
    ... except FireRiskError as error:
    ...     print(error)
    The fire frequency must be 0 or more, not -1.
    """

    def __init__(self, message: Text) -> None:
        super().__init__(message)
        self.message = message


class FileError(FireRiskError):
    """A file cannot be read or written. The message names it.

    >>> import firerisk_xl
    >>> try:
    ...     firerisk_xl.load("missing.xlsx")
    ... except FileError as error:
    ...     print(error)
    missing.xlsx: ...
    """


class InputError(FireRiskError):
    """The input has errors. `problems` lists them all, with any warnings.

    Each problem has `is_error` and a `cell`, which may be None, and prints as in `firerisk check`.

    >>> import firerisk_xl, openpyxl
    >>> openpyxl.Workbook().save("empty.xlsx")
    >>> try:
    ...     firerisk_xl.load("empty.xlsx")
    ... except InputError as error:
    ...     print(error.problems[0].is_error)
    True
    """

    def __init__(self, problems: Iterable[Problem], account: Account | None = None) -> None:
        self.problems = tuple(problems)
        self.account = account
        errors = [problem for problem in self.problems if problem.is_error]
        super().__init__(
            Text(
                "\n".join(error.describe("en") for error in errors),
                "\n".join(error.describe("sv") for error in errors),
            )
        )

    def __reduce__(self) -> tuple[type[InputError], tuple[object, ...]]:
        return InputError, (self.problems, self.account)
