"""The matrix of values that every analysis feeds to the model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from firerisk_xl.arrays import Flags, Floats
from firerisk_xl.model.quantity import Quantity


@dataclass(frozen=True)
class Cases:
    """`values` and `moved` are [quantities, cases].

    `moved` marks the values that were set or drawn. Among branches that must sum to 1 those keep
    their value, and a computed quantity that is so marked is not computed. `are_drawn` tells
    the iterations of a simulation from other cases.
    """

    values: Floats
    moved: Flags
    are_drawn: bool = False

    def __len__(self) -> int:
        return int(self.values.shape[1])

    def __getitem__(self, columns: slice) -> Cases:
        return Cases(self.values[:, columns], self.moved[:, columns], self.are_drawn)

    def set(self, quantity: int, value: float | Floats, columns: int | slice = slice(None)) -> None:
        self.values[quantity, columns] = value
        self.moved[quantity, columns] = True


def at_base(quantities: Sequence[Quantity], count: int = 1) -> Cases:
    base = np.array([quantity.base for quantity in quantities], dtype=float)
    return Cases(np.repeat(base[:, None], count, axis=1), np.zeros((len(base), count), dtype=bool))


def at_means(quantities: Sequence[Quantity], but: Iterable[int] = ()) -> Cases:
    """One case, with each drawn quantity at its mean, `but` for some that stay at Base."""
    case, kept = at_base(quantities), set(but)
    for index, quantity in enumerate(quantities):
        if quantity.distribution and index not in kept:
            case.set(index, quantity.distribution.mean)
    return case


def with_changes(quantities: Sequence[Quantity], changes: Sequence[Mapping[int, float]]) -> Cases:
    """One case for each set of changes, with all else at Base."""
    cases = at_base(quantities, len(changes))
    for column, change in enumerate(changes):
        for quantity, value in change.items():
            cases.set(quantity, value, column)
    return cases


def complete(cases: Cases, quantities: Sequence[Quantity], order: Sequence[int]) -> Cases:
    """Fill in the computed quantities, in a copy."""
    if not order:
        return cases
    values, moved = cases.values.copy(), cases.moved.copy()
    for index in order:
        formula = quantities[index].formula
        assert formula is not None
        inputs = list(formula.inputs)
        changed = moved[inputs].any(axis=0) & ~moved[index]
        if changed.any():
            values[index, changed] = formula.compute(values[inputs][:, changed])
            moved[index] |= changed
    return Cases(values, moved, cases.are_drawn)
