"""Arithmetic on quantities, recorded so that every analysis can repeat it for its own cases.

An estimator is called once, with an `Expression` in place of each input, and returns another.
`flattened` turns that into the steps of a `Formula`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from firerisk_xl.arrays import Floats
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.text import Text

_Value = TypeVar("_Value")

# The operations that can be recorded, each as it is written in a cell.
IN_EXCEL: dict[np.ufunc, str] = {
    np.add: "({}+{})",
    np.subtract: "({}-{})",
    np.multiply: "({}*{})",
    np.divide: "({}/{})",
    np.power: "({}^{})",
    np.minimum: "MIN({},{})",
    np.maximum: "MAX({},{})",
    np.less_equal: "IF({}<={},1,0)",
    np.greater: "IF({}>{},1,0)",
    np.greater_equal: "IF({}>={},1,0)",
    np.negative: "(0-{})",
    np.sqrt: "SQRT({})",
    np.cbrt: "({}^(1/3))",
    np.expm1: "(EXP({})-1)",
}


class LabelledNumber(float):
    """A constant of an expression, with what the live model calls it."""

    label: Text


def labelled(value: _Value, label: Text) -> _Value:
    """The same value. Only a single number keeps the label, and only as a direct operand."""
    if np.ndim(cast(Floats, value)):
        return value
    number = LabelledNumber(cast(float, value))
    number.label = label
    return cast(_Value, number)


class Expression(NDArrayOperatorsMixin):
    """A `quantity`, or else an `operation` on `operands`, which are expressions and floats."""

    ndim = 1  # like an array with one value a case

    def __init__(
        self,
        quantity: Quantity | None = None,
        operation: np.ufunc | None = None,
        operands: tuple[Expression | float, ...] = (),
    ) -> None:
        self.quantity, self.operation, self.operands = quantity, operation, operands

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc not in IN_EXCEL or method != "__call__" or options:
            return NotImplemented
        operands = tuple(
            x if isinstance(x, Expression | LabelledNumber) else float(x) for x in inputs
        )
        number = next((x for x in operands if isinstance(x, float)), None)
        if (ufunc, number) in ((np.add, 0), (np.multiply, 1)):
            return self
        if ufunc is np.multiply and number == 0:
            return 0.0
        return Expression(None, ufunc, operands)

    def __eq__(self, other: object) -> bool:
        return self is other

    __hash__ = object.__hash__


@dataclass(frozen=True)
class Arithmetic:
    """The `compute` of a Formula. Its values are its inputs, then its constants, and then the
    result of each step, which names its operands by their places there. The last value counts.
    """

    constants: tuple[float, ...]
    steps: tuple[tuple[np.ufunc, tuple[int, ...]], ...]

    def __call__(self, inputs: Floats) -> Floats:
        values: list[Any] = [*inputs, *self.constants]
        for operation, places in self.steps:
            values.append(operation(*[values[place] for place in places]))
        return np.asarray(values[-1], dtype=float)


def flattened(result: Expression) -> tuple[list[Expression], Arithmetic]:
    """The expressions that stand for its inputs, and the steps from them. None is taken twice."""
    nodes: dict[Expression | float, None] = {}

    def visit(node: Expression | float) -> None:
        if node not in nodes:
            for operand in node.operands if isinstance(node, Expression) else ():
                visit(operand)
            nodes[node] = None

    visit(result)
    inputs = [each for each in nodes if isinstance(each, Expression) and each.quantity]
    constants = [each for each in nodes if isinstance(each, float)]
    places = {node: place for place, node in enumerate((*inputs, *constants))}
    steps: dict[tuple[np.ufunc, tuple[int, ...]], int] = {}
    for node in nodes:
        if isinstance(node, Expression) and node.operation:
            step = node.operation, tuple(places[operand] for operand in node.operands)
            places[node] = steps.setdefault(step, len(inputs) + len(constants) + len(steps))
    return inputs, Arithmetic(tuple(constants), tuple(steps))


def is_estimated(quantity: Quantity) -> bool:
    """Whether an estimator computes it. Other formulas are fault trees."""
    return quantity.formula is not None and isinstance(quantity.formula.compute, Arithmetic)


def range_of(quantities: Sequence[Quantity], index: int) -> tuple[float, float]:
    """Min and Max. An estimated quantity's have each input at the end that lowers or raises it."""
    if not is_estimated(quantities[index]):
        return quantities[index].low, quantities[index].high
    below = [index]
    for each in below:
        formula = quantities[each].formula
        below += [i for i in (formula.inputs if formula else ()) if i not in below]
    typed = [each for each in below if not quantities[each].formula]

    def result(cases: Floats, of: int = index) -> Floats:
        if formula := quantities[of].formula:
            return formula.compute(np.array([result(cases, each) for each in formula.inputs]))
        return np.asarray(cases[typed.index(of)])

    ranges = np.array([(q.low, q.base, q.high) for q in map(quantities.__getitem__, typed)])
    low, base, high = ranges[:, :1], ranges[:, 1:2], ranges[:, 2:]
    alone = np.eye(len(typed), dtype=bool)
    at_min, at_max = (result(np.asarray(np.where(alone, end, base))) for end in (low, high))
    rises = (at_max >= at_min)[:, None]
    corners = [np.where(rises, low, high), base, np.where(rises, high, low)]
    found = result(np.hstack(corners))
    return float(found.min()), float(found.max())
