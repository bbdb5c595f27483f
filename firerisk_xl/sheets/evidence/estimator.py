"""How an estimator is declared, once, for the sheet Estimates and for the FR_ functions."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Literal

import numpy as np

from firerisk_xl.evidence.estimates import Range, Result
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.quantity import Measure
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

_DEFAULT = Text(" Default {value}.", " Standard {value}.")


@dataclass(frozen=True, eq=False)
class Input:
    """One row on the sheet Estimates, and one argument of a worksheet function.

    Attributes:
        name: What is typed in the column Input.
        argument: Its name in a worksheet function. It must not be a reserved word of VBA.
        meaning: The help in both places, without the default.
        example: For the examples on a new sheet Estimates.
        kind: An `interval` is one row of Min, Base and Max, but three arguments. A `flag` is
            a word on the sheet, and TRUE or FALSE in a function.
        default: None if the input is required.
        low, high: The numbers that the sheet takes.
        new_default: Takes the place of `default` on the sheet, from format 2 on.
        unit: Follows its name in results.
        is_site_wide: Whether all estimates are likely to mean one and the same thing by it.
        read_word: Turns the sheet's word into what the rule takes, or raises FireRiskError.
    """

    name: Text
    argument: str
    meaning: Text
    example: Text | float | Range
    kind: Literal["number", "interval", "word", "word or number", "flag"] = "number"
    default: float | str | None = None
    low: float = 0.0
    high: float = math.inf
    read_word: Callable[[str], str | bool] = str
    new_default: str | None = None
    unit: str = ""
    is_site_wide: bool = False

    @property
    def help(self) -> Text:
        if self.kind == "number" and self.default is not None:
            return self.meaning + _DEFAULT.format(value=self.default)
        return self.meaning


# An estimate's inputs as read from the sheet: Min, Base and Max for a number, else the word.
Given = Mapping[Input, Any]


@dataclass(frozen=True)
class Output:
    """One result on the sheet. `label` may quote an input's Base value, as {argument}.

    `measures` are those of the rows that may use it, and `part` is its name in Computed from.
    """

    label: Text
    measures: tuple[Measure, ...] = ()
    part: Text | None = None


@dataclass(frozen=True)
class WorksheetFunction:
    """`example` holds the arguments of the example in the manual."""

    name: str
    help: Text
    example: tuple[object, ...]


@dataclass(frozen=True)
class Formula:
    """`rule` takes the inputs in their order, and gives a number or a tuple of numbers.

    The sheet passes arrays with one value a case, and shows a result for each of `outputs`.
    Where that does not suit, `on_sheet` makes the sheet's results instead.
    """

    rule: Callable[..., Any]
    inputs: tuple[Input, ...]
    outputs: tuple[Output, ...] = ()
    function: WorksheetFunction | None = None
    on_sheet: Callable[[Given], Result] | None = None

    def results(self, given: Given, variables: Given | None = None) -> Sequence[Result]:
        """Each output at Base, and its lowest and highest over all mixes of Min, Base and Max.

        With `variables`, which stand for some of the inputs, each also has its expression.
        """
        if self.on_sheet:
            return [self.on_sheet(given)]
        ranges = {each: given[each] for each in self.inputs if isinstance(given[each], tuple)}
        base = {each.argument: values[1] for each, values in ranges.items()}
        cases = np.array([tuple(base.values()), *product(*map(set, ranges.values()))])
        varied = dict(zip(ranges, cases.T, strict=True))
        found = self.rule(*(varied.get(each, given[each]) for each in self.inputs))
        results = [
            Result(
                output.label.format(**base),
                output.measures,
                (float(row.min()), float(row[0]), float(row.max())),
                output.part,
            )
            for output, row in zip(self.outputs, np.atleast_2d(found), strict=True)
        ]
        if variables is None:
            return results
        fixed = {**given, **{each: values[1] for each, values in ranges.items()}}
        recorded = self.rule(*(variables.get(each, fixed[each]) for each in self.inputs))
        recorded = recorded if isinstance(recorded, tuple) else (recorded,)
        return [
            replace(result, expression=each) if isinstance(each, Expression) else result
            for result, each in zip(results, recorded, strict=True)
        ]


@dataclass(frozen=True, eq=False)
class Estimator:
    """A choice in the column Method. Its formulas share the inputs that they have in common."""

    name: Text
    source: Text
    formulas: tuple[Formula, ...]

    @property
    def inputs(self) -> tuple[Input, ...]:
        return tuple(dict.fromkeys(each for formula in self.formulas for each in formula.inputs))

    def results(self, given: Given, variables: Given | None = None) -> tuple[Result, ...]:
        return tuple(x for formula in self.formulas for x in formula.results(given, variables))


class BadInput(FireRiskError):
    """A fault that is reported in one input's row."""

    def __init__(self, message: Text, where: Input) -> None:
        super().__init__(message)
        self.where = where


@contextmanager
def reported_at(where: Input) -> Iterator[None]:
    """Raises any FireRiskError from within as a BadInput of that input."""
    try:
        yield
    except FireRiskError as error:
        raise BadInput(error.message, where) from error
