"""The iterations on which whole risk profiles are worked out: a weighted subsample.

A profile costs far more than an expected loss. So the simulation's iterations are put in order,
by their expected loss and by how much a large fire costs, and a systematic sample is taken with a
probability that rises with the expected loss (two-phase sampling). Horvitz-Thompson weights make
up for the unequal probabilities.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.cases import Cases, at_base
from firerisk_xl.model.costs import DOWNTIME, MONEY_TYPES
from firerisk_xl.model.design import Design
from firerisk_xl.model.site import MARGIN

_MOST, _FEWEST = 4_000, 320
_CELLS = 120_000  # events × iterations
_CELLS_IF_VARYING = 2_000_000  # each event then has many entries


@dataclass(frozen=True)
class Subsample:
    """`places` [cases] are the cases' places in the simulation, and `weights` sum to 1."""

    cases: Cases
    places: Indexes
    weights: Floats

    def mean(self, values: Floats) -> float:
        return float(values @ self.weights)

    def percentiles(self, values: Floats, percents: Sequence[float]) -> list[float]:
        return [float(each) for each in weighted_percentiles(values, self.weights, percents)]


def subsample(study: Study) -> Subsample:
    """The same for all designs, so that they share their draws. One case if nothing is drawn."""
    quantities = study.site.quantities
    if not any(each.distribution for each in quantities):
        return Subsample(at_base(quantities), np.zeros(1, np.intp), np.ones(1))
    draws, models = study.draws, [study.model(i) for i in range(len(study.site.alternatives))]
    cells = _CELLS_IF_VARYING if any(each.costs_vary for each in models) else _CELLS
    count = min(max(cells // max(1, *(each.event_count for each in models)), _FEWEST), _MOST)
    if any(each.is_estimated for each in models):
        count = _FEWEST
    if len(draws) <= count:
        return Subsample(draws, np.arange(len(draws)), np.full(len(draws), 1 / len(draws)))
    losses = study.simulation().values[: len(draws)]
    sizes = 1 + losses / (losses.mean() or 1)
    order = _in_strips(np.log(sizes), _severities(models[0].design, draws.values), count)
    sizes = sizes[order]
    sums = np.cumsum(sizes)
    picked = np.searchsorted(sums, (np.arange(count) + 0.5) / count * sums[-1])
    places, weights = order[picked], 1 / sizes[picked]
    cases = Cases(draws.values.take(places, axis=1), draws.moved.take(places, axis=1), True)
    return Subsample(cases, places, weights / weights.sum())


def _severities(design: Design, values: Floats) -> Floats:
    """Roughly what the largest fire costs in each iteration, over the mean of that."""

    def rows(*types: str) -> Floats:
        return values[list({x.quantity: 0 for x in design.costs.values() if x.type in types})]

    costs = rows(*MONEY_TYPES).sum(axis=0)
    if margin := design.site_wide.get(MARGIN):
        costs += values[margin.quantity] * rows(DOWNTIME).max(axis=0, initial=0)
    return np.asarray(costs / (costs.mean() or 1))


def _in_strips(across: Floats, along: Floats, count: int) -> Indexes:
    """An order that runs up one strip of the plane and down the next. `count` points at even steps
    in it cover the plane, and most closely `along` the strips, which matters most to the tails."""
    width = 8 * math.sqrt(across.std() * along.std() / count)
    if width < 1e-6:
        return np.argsort(across, kind="stable")
    strips = (across / width).astype(np.intp)
    return np.asarray(np.lexsort((np.where(strips % 2, -along, along), strips)))


def weighted_percentiles(values: Floats, weights: Floats, percents: Sequence[float]) -> Floats:
    """[percents], of `values` whose `weights` sum to 1. Each lies in the middle of its weight."""
    order = np.argsort(values)
    middles = np.cumsum(weights[order]) - weights[order] / 2
    return np.asarray(np.interp(np.divide(percents, 100), middles, values[order]))
