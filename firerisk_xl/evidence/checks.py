"""Checks on an estimator's arguments, each a number or an array with one number a case.

An `Expression` has no value yet and passes them all. Its inputs are checked in their cells.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar, cast

import numpy as np

from firerisk_xl.arrays import Flags, Floats
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

Number = float | Floats

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_NOT_A_NUMBER = Text(
    "{what} must be a number, not {value}.", "{what} måste vara ett tal, inte {value}."
)
_NOT_ABOVE = Text("{what} must be above 0, not {value}.", "{what} måste vara över 0, inte {value}.")
_NEGATIVE = Text(
    "{what} must be 0 or more, not {value}.", "{what} måste vara 0 eller mer, inte {value}."
)
_OUTSIDE = Text(
    "{what} must be between {low} and {high}, not {value}.",
    "{what} måste ligga mellan {low} och {high}, inte {value}.",
)
_NOT_WHOLE = Text(
    "{what} must be a whole number, not {value}.", "{what} måste vara ett heltal, inte {value}."
)
_NOT_ONE = Text("{what} must be a single number.", "{what} måste vara ett enda tal.")
_UNEVEN = Text(
    "The lists of numbers differ in length. Give each argument one number, or equally many.",
    "Listorna med tal är olika långa. Ge varje argument ett tal, eller lika många.",
)


def case_by_case(estimator: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Marks an estimator that takes arrays, and explains numpy's refusal of uneven ones."""

    @wraps(estimator)
    def explained(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return estimator(*args, **kwargs)
        except ValueError as error:
            if "broadcast" in str(error) or "inhomogeneous" in str(error):
                raise FireRiskError(_UNEVEN) from error
            raise

    return explained


def require(holds: Flags, values: Floats, message: Text, **fields: object) -> Floats:
    """The values, or an error that shows the first one for which the rule does not hold."""
    if not isinstance(values, Expression) and not holds.all():
        raise FireRiskError(message.format(value=float(values[~holds][0]), **fields))
    return values


def finite(value: Number, what: Text) -> Floats:
    if isinstance(value, Expression):
        return cast(Floats, value)
    values = np.asarray(value)
    # numpy would read "3" as 3 and True as 1, which hides a reference to the wrong cell.
    if values.dtype.kind not in "iuf":
        first = next((v for v in values.ravel().tolist() if type(v) not in (int, float)), value)
        shown = Text("blank", "tomt") if first is None else f'"{first}"'
        raise FireRiskError(_NOT_A_NUMBER.format(what=what, value=shown))
    numbers = values.astype(float, copy=False)
    return require(np.isfinite(numbers), numbers, _NOT_A_NUMBER, what=what)


def positive(value: Number, what: Text) -> Floats:
    values = finite(value, what)
    return require(values > 0, values, _NOT_ABOVE, what=what)


def not_negative(value: Number, what: Text) -> Floats:
    values = finite(value, what)
    return require(values >= 0, values, _NEGATIVE, what=what)


def between(value: Number, what: Text, low: float = 0, high: float = 1) -> Floats:
    values = finite(value, what)
    if isinstance(values, Expression):
        return values
    return require(
        (low <= values) & (values <= high), values, _OUTSIDE, what=what, low=low, high=high
    )


def count(value: float, what: Text) -> int:
    values = not_negative(value, what)
    return int(single(require(values % 1 == 0, values, _NOT_WHOLE, what=what), what))


def plain(values: Number) -> Number:
    """A float where only floats went in."""
    return float(values) if np.ndim(values) == 0 else values


def single(values: Floats, what: Text) -> float:
    """For the arguments that cannot vary from case to case."""
    if values.size != 1:
        raise FireRiskError(_NOT_ONE.format(what=what))
    return float(values.item())
