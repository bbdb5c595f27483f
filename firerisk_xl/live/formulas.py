"""Spreadsheet formulas that are built like Python arithmetic, and that know their own values.

A value is [cases] for a cell and [rows, cases] for a range. Only functions that Excel 2007 has are
used, and ranges meet arithmetic only inside SUMPRODUCT, which needs no array entry.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any, Protocol

import numpy as np

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)  # by how tightly they bind
_MOST_ARGUMENTS = 255


class Reference(Protocol):
    """A cell or a range. Sets of cases are bit masks."""

    @property
    def cases(self) -> int:
        """Those in which it has a value of its own."""

    def address(self, sheet: str, case: int) -> str:
        """As a formula of that case on that sheet spells it."""

    def need(self, cases: int) -> None:
        """Notes that a formula reads it in these cases."""


class Formula:
    """`number` is set where the formula is only that number, so that sums of 0 fall away."""

    __slots__ = ("binding", "number", "parts", "value")

    def __init__(
        self,
        parts: tuple[str | Reference, ...],
        value: Any,
        binding: int = _ATOM,
        number: float | None = None,
    ) -> None:
        self.parts, self.value, self.binding, self.number = parts, value, binding, number

    def references(self) -> Iterator[Reference]:
        return (part for part in self.parts if not isinstance(part, str))

    def text(self, sheet: str, case: int) -> str:
        parts = [
            each if isinstance(each, str) else each.address(sheet, case) for each in self.parts
        ]
        return "=" + "".join(parts)

    def stored(self, case: int) -> float | str:
        """The value in one case, as a cell keeps it."""
        value = self.value[case] if np.size(self.value) > 1 else np.asarray(self.value).item()
        if isinstance(value, str):
            return str(value)
        return float(value) if math.isfinite(value) else "#NUM!"

    def __add__(self, other: Formula) -> Formula:
        if self.number == 0 or other.number == 0:
            return other if self.number == 0 else self
        return _binary(self, "+", other, _SUM, operator.add)

    def __sub__(self, other: Formula) -> Formula:
        if self.number == 0 and other.number != 0:
            return -other
        return self if other.number == 0 else _binary(self, "-", other, _SUM, operator.sub)

    def __mul__(self, other: Formula) -> Formula:
        if self.number == 0 or other.number == 1:
            return self
        if other.number == 0 or self.number == 1:
            return other
        return _binary(self, "*", other, _PRODUCT, operator.mul)

    def __truediv__(self, other: Formula) -> Formula:
        return _binary(self, "/", other, _PRODUCT, np.divide)

    def __pow__(self, other: Formula) -> Formula:
        return _binary(self, "^", other, _POWER, np.power)

    def __neg__(self) -> Formula:
        return Formula(("-", *_enclosed(self, _ATOM)), -self.value, _SUM)

    def __gt__(self, other: Formula) -> Formula:
        return _comparison(self, ">", other, operator.gt)

    def __ge__(self, other: Formula) -> Formula:
        return _comparison(self, ">=", other, operator.ge)

    def __lt__(self, other: Formula) -> Formula:
        return _comparison(self, "<", other, operator.lt)

    def __le__(self, other: Formula) -> Formula:
        return _comparison(self, "<=", other, operator.le)

    def equals(self, other: Formula) -> Formula:
        return _comparison(self, "=", other, operator.eq)

    def differs_from(self, other: Formula) -> Formula:
        return _comparison(self, "<>", other, operator.ne)


def _enclosed(formula: Formula, binding: int) -> tuple[str | Reference, ...]:
    return formula.parts if formula.binding >= binding else ("(", *formula.parts, ")")


def _binary(a: Formula, sign: str, b: Formula, binding: int, do: Callable[..., Any]) -> Formula:
    parts = (*_enclosed(a, binding), sign, *_enclosed(b, binding + 1))
    return Formula(parts, do(a.value, b.value), binding)


def _comparison(a: Formula, sign: str, b: Formula, do: Callable[..., Any]) -> Formula:
    parts = (*_enclosed(a, _SUM), sign, *_enclosed(b, _SUM))
    return Formula(parts, np.asarray(do(a.value, b.value), float), _COMPARISON)


def number(value: float) -> Formula:
    return Formula((f"{value:.17g}",), np.float64(value), number=float(value))


ZERO, ONE = number(0), number(1)


def words(text: str) -> Formula:
    return Formula(('"' + text.replace('"', '""') + '"',), np.array(text, object))


def call(name: str, value: Any, *arguments: Formula) -> Formula:
    """Any worksheet function, given what it comes to."""
    parts: list[str | Reference] = [f"{name}("]
    for argument in arguments:
        parts += [*argument.parts, ","]
    return Formula((*(parts[:-1] if arguments else parts), ")"), value)


def filled_in(template: str, value: Any, operands: Iterable[Formula]) -> Formula:
    """A template such as "MIN({},{})" or "({}+{})", given what it comes to."""
    is_enclosed = template.startswith("(")
    first, *rest = (template[1:-1] if is_enclosed else template).split("{}")
    parts: list[str | Reference] = [first]
    for operand, text in zip(operands, rest, strict=True):
        is_argument = parts[-1] in (",", "MIN(", "MAX(") and text in (",", ")")
        parts += [*_enclosed(operand, _COMPARISON if is_argument else _ATOM), text]
    return Formula(tuple(parts), np.asarray(value, float), _SUM if is_enclosed else _ATOM)


def _reduced(name: str, do: np.ufunc, arguments: tuple[Formula, ...]) -> Formula:
    if len(arguments) > _MOST_ARGUMENTS:
        first = _reduced(name, do, arguments[:_MOST_ARGUMENTS])
        return _reduced(name, do, (*arguments[_MOST_ARGUMENTS:], first))
    values = [do.reduce(x.value) if np.ndim(x.value) == 2 else x.value for x in arguments]
    return call(name, reduce(do, values), *arguments)


def sum_(*arguments: Formula) -> Formula:
    return _reduced("SUM", np.add, arguments)


def max_(*arguments: Formula) -> Formula:
    return _reduced("MAX", np.maximum, arguments)


def min_(*arguments: Formula) -> Formula:
    return _reduced("MIN", np.minimum, arguments)


def or_(*arguments: Formula) -> Formula:
    return _reduced("OR", np.maximum, arguments) if len(arguments) > 1 else arguments[0]


def added(terms: Iterable[Formula]) -> Formula:
    return sum(terms, ZERO)


def sumproduct(*ranges: Formula) -> Formula:
    return call("SUMPRODUCT", reduce(np.multiply, [x.value for x in ranges]).sum(axis=0), *ranges)


def count_where(test: Formula) -> Formula:
    """How many cells of a range pass a comparison."""
    return sumproduct(Formula(("--(", *test.parts, ")"), test.value))


def if_(test: Formula, then: Formula, otherwise: Formula) -> Formula:
    return call("IF", np.where(test.value, then.value, otherwise.value), test, then, otherwise)


def index(cells: Formula, place: Formula) -> Formula:
    """`place` counts from 1."""
    values, places = np.broadcast_arrays(cells.value, np.atleast_2d(place.value))
    found = np.take_along_axis(values, places[:1].astype(np.intp) - 1, axis=0)[0]
    return call("INDEX", found if len(found) > 1 else found[0], cells, place)


def large(cells: Formula, place: Formula) -> Formula:
    return call("LARGE", np.sort(cells.value, axis=0)[-int(place.value)], cells, place)


def _elementwise(name: str, do: Callable[[Any], Any]) -> Callable[[Formula], Formula]:
    return lambda argument: call(name, do(argument.value), argument)


exp, ln = _elementwise("EXP", np.exp), _elementwise("LN", np.log)
abs_, sign = _elementwise("ABS", np.abs), _elementwise("SIGN", np.sign)
normsdist = _elementwise("NORMSDIST", np.vectorize(lambda z: math.erfc(-z / math.sqrt(2)) / 2))
NOT_AVAILABLE = call("NA", np.nan)


def median(a: Formula, b: Formula, c: Formula) -> Formula:
    return call(
        "MEDIAN", np.median(np.broadcast_arrays(a.value, b.value, c.value), axis=0), a, b, c
    )
