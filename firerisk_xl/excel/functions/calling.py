"""Calls a function for a cell: reads its arguments, and shapes its result or its error."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from firerisk_xl.excel.functions.arguments import BLANK
from firerisk_xl.excel.functions.declare import Function
from firerisk_xl.excel.values import Rows
from firerisk_xl.problems import FireRiskError, InputError
from firerisk_xl.sheets.cells import BadCell, is_blank
from firerisk_xl.sheets.grid import ErrorValue
from firerisk_xl.text import Language, Text

Shown = str | float | bool
Result = Shown | list[list[Shown]]

_HOLDS_ERROR = Text("It holds the error {code}.", "Argumentet innehåller felet {code}.")
_NOT_FINITE = Text(
    "The result is too large or undefined. Check the arguments' units.",
    "Resultatet är för stort eller odefinierat. Kontrollera argumentens enheter.",
)


class CellError(FireRiskError):
    """The Excel error that the cell shows, and why."""

    def __init__(self, code: str, message: Text) -> None:
        super().__init__(message)
        self.code = code


def call(
    function: Function, given: Sequence[Rows], language: Language, study: Callable[[], object]
) -> Result:
    """Raises CellError: #VALUE! for input that cannot be read, #NUM! for what cannot be."""
    arguments = _read(function, given)
    try:
        with np.errstate(all="ignore"):
            result = function.run(*([study()] if function.reads_site else []), **arguments)
    except CellError:
        raise
    except FireRiskError as error:
        code = "#VALUE!" if isinstance(error, BadCell | InputError) else "#NUM!"
        raise CellError(code, error.message) from error
    except ArithmeticError as error:
        raise CellError("#NUM!", _NOT_FINITE) from error
    if isinstance(result, list):
        return [[_shown(value, language) for value in row] for row in result]
    return _shown(result, language)


def _read(function: Function, given: Sequence[Rows]) -> dict[str, object]:
    arguments = {}
    # An add-in built by an earlier release does not send the arguments added since.
    unsent: list[Rows] = [[[None]]] * (len(function.arguments) - len(given))
    for argument, rows in zip(function.arguments, [*given, *unsent], strict=True):
        which = Text(f"{argument.name}: ", f"{argument.name}: ")
        values = [value for row in rows for value in row]
        for value in values:
            if isinstance(value, ErrorValue):
                raise CellError(value.code, which + _HOLDS_ERROR.format(code=value.code))
        try:
            if not all(map(is_blank, values)):
                arguments[argument.name] = argument.read(rows)
            elif not argument.is_optional:
                raise BadCell(BLANK)
        except BadCell as error:
            raise CellError("#VALUE!", which + error.message) from error
    return arguments


def _shown(value: Text | str | float, language: Language) -> Shown:
    if isinstance(value, Text):
        return value[language]
    if isinstance(value, str | bool):
        return value
    if not math.isfinite(value):
        raise CellError("#NUM!", _NOT_FINITE)
    return float(value)
