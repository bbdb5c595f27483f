"""One number of the site, with what is known about it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from graphlib import TopologicalSorter

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.model.distributions import Distribution
from firerisk_xl.model.variation import Variation
from firerisk_xl.problems import CellRef
from firerisk_xl.text import Text


class Measure(Enum):
    """What a quantity measures, which settles its valid range and how it is shown."""

    PROBABILITY = "probability"
    FREQUENCY = "frequency"
    MONEY = "money"
    SIGNED_MONEY = "signed money"
    MONTHS = "months"
    PERSONS = "persons"
    NUMBER = "number"

    @property
    def range(self) -> tuple[float, float]:
        if self is Measure.PROBABILITY:
            return 0.0, 1.0
        return (-math.inf if self is Measure.SIGNED_MONEY else 0.0), math.inf


@dataclass(frozen=True)
class Formula:
    """Computes a quantity from others, as a fault tree does from its basic events."""

    name: str
    inputs: tuple[int, ...]  # indexes into Site.quantities
    compute: Callable[[Floats], Floats]  # [inputs, cases] -> [cases]


@dataclass(frozen=True)
class Quantity:
    """`low` and `high` are the tornado's ends. With no distribution a simulation uses `base`."""

    code: str
    label: Text
    measure: Measure
    low: float
    base: float
    high: float
    distribution: Distribution | None = None
    link: str = ""
    alternative: str = ""
    # Says what the row is about, whatever its place or language. It seeds the row's own draws,
    # so that adding or sorting rows leaves the draws of all others as they were.
    identity: str = ""
    cell: CellRef | None = None  # of Base
    note: str = ""
    source: str = ""  # unlike the note, meant for the client
    formula: Formula | None = None
    # Of a cost: in one fire it is its value times a factor from `variation`, up to `largest`.
    variation: Variation | None = None
    largest: float = math.inf
    # Its rank correlations in a simulation, each with the other's `correlation.draw_key`.
    correlations: tuple[tuple[str, float], ...] = ()

    @property
    def is_uncertain(self) -> bool:
        return self.low < self.high or self.distribution is not None


def computing_order(quantities: Sequence[Quantity]) -> list[int]:
    """The computed quantities, each after those that it is computed from."""
    inputs = {index: q.formula.inputs for index, q in enumerate(quantities) if q.formula}
    return [index for index in TopologicalSorter(inputs).static_order() if index in inputs]


def with_computed_bases(quantities: Sequence[Quantity]) -> tuple[Quantity, ...]:
    """A computed quantity has no range of its own: it moves only with its inputs."""
    found = list(quantities)
    for index in computing_order(found):
        formula = found[index].formula
        assert formula is not None
        inputs = np.array([found[each].base for each in formula.inputs])[:, None]
        base = math.nan if np.isnan(inputs).any() else float(formula.compute(inputs)[0])
        found[index] = replace(found[index], low=base, base=base, high=base)
    return tuple(found)
