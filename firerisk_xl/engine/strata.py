"""Numerical integration over how bad a fire is.

All varying cost rows of a fire take the same percentile, so each figure is an integral over that
one percentile. It is cut into strata, and in each a row costs its exact conditional mean. That is
exact for sums of rows. At a kink, such as a deductible, the relative error is at most step² / 8,
as the strata are `step` wide in the percentile's log-odds, and so thin out with the tail.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.model.design import Design
from firerisk_xl.model.site import Site
from firerisk_xl.model.variation import LognormalFactor, LossSet, Variation

STEP = 0.16  # an error of at most 0.32 %

# In log-odds: from the mildest 0.25 % of the fires to the worst one in 10,000 million.
_LOWEST, _HIGHEST = -6.0, 23.0
_MIDDLE, _ORDINARY = 1.0, 3.0  # most of the loss lies so far to each side of that middle
_FURTHEST = 120.0  # beyond this, not even the largest weight of a risk tolerance makes up for it
_GOLDEN, _SILVER = (math.sqrt(5) - 1) / 2, math.sqrt(2) - 1


class VaryingRows:
    """The cost rows of a design that have a Variation or a Largest.

    `quantities` [rows] are those with a Variation, and `groups` gives the rows of each variation.
    Figures are integrated over `strata`, or over the fewer `wide_strata` where there are many
    iterations or sampled fires. `fitted_strata.py` adapts both to the site.
    """

    def __init__(self, site: Site, design: Design) -> None:
        rows = {cost.quantity: site.quantities[cost.quantity] for cost in design.costs.values()}
        capped = [i for i, q in rows.items() if q.largest < math.inf and not q.variation]
        self._capped = np.array(capped, np.intp)
        self._caps = np.array([rows[index].largest for index in capped])[:, None]
        varying = {index: q.variation for index, q in rows.items() if q.variation}
        self.quantities = np.array(list(varying), np.intp)
        self.types = {cost.type for cost in design.costs.values() if cost.quantity in varying}
        self.largest = np.array([rows[index].largest for index in varying])[:, None]
        self.groups: dict[Variation, list[int]] = {}
        for row, variation in enumerate(varying.values()):
            self.groups.setdefault(variation, []).append(row)
        self._means = np.array([variation.mean for variation in varying.values()])[:, None]
        self._highest = _HIGHEST
        if varying and site.settings.risk_tolerance is not None:
            # Aversion can make the rarest fires count most, so the strata go on to every Largest.
            least = np.array([rows[index].low or rows[index].base for index in varying])[:, None]
            tails = self.at_largest(least / self._means)[0]
            rarest = tails[(least > 0) & (self.largest < math.inf)].min(initial=1)
            self._highest = max(_HIGHEST, 3 - math.log(max(rarest, math.exp(-_FURTHEST))))
        self.strata = self.wide_strata = self.strata_of(STEP)

    @property
    def vary(self) -> bool:
        return bool(self.groups)

    def strata_of(self, step: float, widening: bool = False) -> Strata:
        return Strata(self, step if self.vary else 0, self._highest, widening)

    def capped(self, values: Floats) -> Floats:
        """`values` [quantities, cases], with each row that does not vary held to its Largest."""
        if len(self._capped):
            values = values.copy()
            values[self._capped] = np.minimum(values[self._capped], self._caps)
        return values

    def means(self, values: Floats) -> Floats:
        """`values`, with each row at its mean over all fires: the limited expected value."""
        values = self.capped(values)
        if not self.vary or np.isinf(self.largest).all():
            return values
        scales, values = self.scales(values), values.copy()
        tails, partial = self.at_largest(scales)
        values[self.quantities] = self.finite_largest * tails + scales * (self._means - partial)
        return values

    def scales(self, values: Floats) -> Floats:
        """What the amounts of each row's variation are multiplied by, [rows, cases]."""
        return np.asarray(values[self.quantities] / self._means)

    @cached_property
    def finite_largest(self) -> Floats:
        """0 in place of no Largest, which no fire reaches."""
        return np.where(np.isinf(self.largest), 0, self.largest)

    def at_largest(self, scales: Floats) -> tuple[Floats, Floats]:
        """The share of fires that Largest cuts, and their partial mean, both [rows, cases]."""
        reached = np.divide(self.largest, scales, np.full(scales.shape, np.inf), where=scales > 0)
        tails, partial = np.empty(scales.shape), np.empty(scales.shape)
        for variation, rows in self.groups.items():
            tails[rows] = variation.tail_above(reached[rows])
            partial[rows] = variation.partial_mean(tails[rows])
        return tails, partial


class Strata:
    """`edges` are shares of the fires, from the worst; `weights` [strata] sum to 1.

    With a `step` of 0 there is one stratum, for events whose costs do not vary. `widening` strata
    are `step` wide among the ordinary fires, and ever wider towards both tails.
    """

    def __init__(
        self, rows: VaryingRows, step: float, highest: float = _HIGHEST, widening: bool = False
    ) -> None:
        self._rows, self.step = rows, step
        self.edges = np.array([0.0, 1.0])
        if step:
            log_odds = np.arange(_LOWEST, highest + step, step)
            if widening:
                first, last = np.arcsinh((np.array([_LOWEST, highest]) - _MIDDLE) / _ORDINARY)
                log_odds = _MIDDLE + _ORDINARY * np.sinh(np.arange(first, last, step / _ORDINARY))
            even = 1 / (1 + np.exp(log_odds))
            parts = [
                even if isinstance(each, LognormalFactor) else _between_amounts(each, even, step)
                for each in rows.groups
            ]
            edges = np.unique(np.concatenate([self.edges, *parts]))
            # Two that differ only by rounding would leave a stratum with no precise mean.
            self.edges = edges[np.diff(edges, append=2) > 1e-9 * edges]
        self.weights = np.diff(self.edges)

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def _tables(self) -> tuple[Floats, Floats, Floats]:
        """Partial means [rows, edges], and the least and most amount [rows, strata]."""
        count = len(self._rows.quantities)
        partial = np.empty((count, len(self.edges)))
        least, most = np.empty((2, count, len(self)))
        inset = 1e-6 * self.weights
        for variation, rows in self._rows.groups.items():
            partial[rows] = variation.partial_mean(self.edges)
            least[rows] = variation.at(self.edges[1:] - inset)
            most[rows] = variation.at(self.edges[:-1] + inset)
        return partial, least, most

    def blocks(self, size: int) -> Iterator[slice]:
        return (slice(first, first + size) for first in range(0, len(self), size))

    def conditional_means(self, values: Floats, size: int) -> Iterator[Floats]:
        """What the rows cost in each stratum, [rows, strata, cases], `size` strata at a time."""
        rows = self._rows
        scales = rows.scales(values)
        cut_tails, cut_partial = (each[:, None] for each in rows.at_largest(scales))
        scales, largest = scales[:, None], rows.largest[:, None]
        partial, least, most = (table[:, :, None] for table in self._tables)
        for block in self.blocks(size):
            upper, lower = self.edges[:-1, None][block], self.edges[1:, None][block]
            before, after = partial[:, :-1][:, block], partial[:, 1:][:, block]
            costs = scales * (after - np.clip(cut_partial, before, after))
            costs += rows.finite_largest[:, None] * (np.clip(cut_tails, upper, lower) - upper)
            costs /= lower - upper
            # Where a stratum holds one amount, this gives it without rounding errors.
            np.clip(costs, scales * least[:, block], scales * most[:, block], out=costs)
            yield np.where(cut_tails >= lower, largest, np.minimum(costs, largest))

    def points(self, values: Floats, size: int, iterations: Indexes) -> Iterator[Floats]:
        """What the rows cost at one point of each stratum, [rows, strata, cases], `size` strata at
        a time.

        The point moves from one iteration to the next along a Kronecker sequence, so that the
        iterations together cover each stratum evenly, and a mean over them has no steps.
        """
        rows = self._rows
        scales = rows.scales(values)[:, None]
        for block in self.blocks(size):
            strata = np.arange(len(self))[block, None]
            places = (0.5 + _GOLDEN * iterations + _SILVER * strata) % 1
            tails = self.edges[strata] + self.weights[strata] * places.clip(1e-6, 1 - 1e-6)
            amounts = np.empty((len(scales), *tails.shape))
            for variation, members in rows.groups.items():
                amounts[members] = variation.at(tails)
            yield np.minimum(scales * amounts, rows.largest[:, None])


def _between_amounts(losses: LossSet, even: Floats, step: float) -> Floats:
    """Edges for a set. Each amount has its own stratum, unless they outnumber the `even` edges:
    then neighbours share one, if they are close both in rank and in size."""
    amounts = np.array(losses.amounts)
    places = np.flatnonzero(np.diff(amounts)) + 1
    if len(places) > len(even):
        sizes = np.floor(np.log(np.maximum(amounts, 1e-4 * losses.mean)) / (step / 2))
        places = np.union1d(np.round(even * len(amounts)), np.flatnonzero(np.diff(sizes)) + 1)
    return np.asarray(places / len(amounts))
