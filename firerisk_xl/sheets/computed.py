"""Quantities that are computed from inputs, so that each input is one tornado bar and one draw."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from firerisk_xl.model.arithmetic import Expression, flattened, is_estimated, range_of
from firerisk_xl.model.distributions import Triangular
from firerisk_xl.model.quantity import Formula, Quantity
from firerisk_xl.model.site import Barrier, Cost, Parameter, Site
from firerisk_xl.sheets.quantities import CODE_TAKEN
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.text import fold


def with_range(quantity: Quantity, low: float, base: float, high: float) -> Quantity:
    """Triangular, or certain where the ends meet."""
    if math.isclose(low, high, rel_tol=1e-12, abs_tol=1e-15) or math.isnan(low + base + high):
        return replace(quantity, low=base, base=base, high=base, distribution=None)
    return replace(
        quantity, low=low, base=base, high=high, distribution=Triangular(low, base, high)
    )


def input_of(quantity: Quantity) -> Expression:
    """Triangular from its Min to its Max."""
    return Expression(with_range(quantity, quantity.low, quantity.base, quantity.high))


def index_of(reading: Reading, input_: Expression) -> int:
    """An input becomes a quantity of the site when it is first used."""
    if input_ in reading.stand_ins:
        return reading.stand_ins[input_]
    if input_ not in reading.inputs:
        quantity, index = input_.quantity, len(reading.quantities)
        assert quantity is not None
        code = quantity.code
        if code and (first := reading.codes.setdefault(fold(code), index)) != index:
            message = CODE_TAKEN.format(code=code, cell=reading.quantities[first].cell)
            reading.error(quantity.cell, message)
        reading.inputs[input_] = index
        reading.quantities.append(quantity)
    return reading.inputs[input_]


def computed(
    reading: Reading, quantity: Quantity, name: str, value: Expression | float
) -> Quantity:
    """The quantity with this value. `name` says what computes it."""
    if not isinstance(value, Expression):
        return with_range(quantity, float(value), float(value), float(value))
    inputs, arithmetic = flattened(value)
    indexes = tuple(index_of(reading, each) for each in inputs)
    return replace(quantity, formula=Formula(name, indexes, arithmetic))


def with_inputs_assigned(site: Site, inputs: Iterable[int]) -> Site:
    """An input that only one alternative uses becomes that alternative's own."""
    users: dict[int, set[str]] = {}
    rows: list[Parameter | Cost | Barrier] = [*site.parameters, *site.costs, *site.barriers]
    for row in rows:
        formula = site.quantities[row.quantity].formula
        for index in formula.inputs if formula else (row.quantity,):
            users.setdefault(index, set()).add(row.alternative)
    quantities = list(site.quantities)
    for index in inputs:
        if len(names := users.get(index, set())) == 1:
            quantities[index] = replace(quantities[index], alternative=next(iter(names)))
    return replace(site, quantities=tuple(quantities))


def with_priors(site: Site, observed: Iterable[int]) -> Site:
    """Evidence updates a row, and not the inputs of its estimator. So an estimated row that it
    bears on becomes a quantity of its own, triangular over the range that its inputs give."""
    quantities = list(site.quantities)
    estimated = {index for index in observed if is_estimated(quantities[index])}
    for index in estimated:
        low, high = range_of(site.quantities, index)
        own = replace(quantities[index], formula=None)
        quantities[index] = with_range(own, min(low, own.base), own.base, max(high, own.base))
    return replace(site, quantities=tuple(quantities)) if estimated else site
