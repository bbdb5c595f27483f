"""What one actual horizon costs, with real fires instead of their long-run average.

Histories are simulated on each iteration of the subsample. As in insurance, the large fires are
drawn one by one, and the sum of the many small ones comes from a gamma distribution with the right
mean and variance.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.decisions.investment import Appraisal
from firerisk_xl.analysis.fire_losses import FireLosses
from firerisk_xl.analysis.mean_risk import MeanRisk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample, weighted_percentiles
from firerisk_xl.analysis.valuation import annuity_of, terms_of
from firerisk_xl.arrays import Floats
from firerisk_xl.model.settings import Settings

BAD_CASE, VERY_BAD_CASE = 20, 100  # one history in so many is worse

_HISTORIES = 10_000
_LARGE_FIRES = 5  # in a history, on average and discounted
_LAST_DISCOUNT = 0.001  # where an endless horizon is cut off


@dataclass(frozen=True)
class HorizonCost:
    """The present value of the fire losses and of the extra costs over the horizon: its median,
    and what one history in BAD_CASE and in VERY_BAD_CASE exceeds. It is money, whatever the risk
    tolerance."""

    typical: float
    bad: float
    very_bad: float


def horizon_cost(study: Study, appraisal: Appraisal) -> HorizonCost:
    settings, iterations = study.settings, study.once(subsample)
    risk = study.once(MeanRisk, appraisal.option.model)
    (fires,) = risk.fires(settings.perspective)
    is_large = fires.amounts > risk.profile().loss_at(_LARGE_FIRES / annuity_of(settings))
    shape = math.ceil(_HISTORIES / len(fires.weights)), len(fires.weights)
    large, small = np.random.default_rng(settings.seed).spawn(2)
    totals = _large_fires(settings, fires, fires.frequencies * is_large, shape[0], large)
    totals += _small_fires(settings, fires, fires.frequencies * ~is_large, shape[0], small)
    totals += appraisal.flows_in(len(study.draws)).cost[iterations.places]
    weights = np.broadcast_to(fires.weights / shape[0], shape)
    percents = (50, 100 - 100 / BAD_CASE, 100 - 100 / VERY_BAD_CASE)
    return HorizonCost(*weighted_percentiles(totals.ravel(), weights.ravel(), percents).tolist())


def _years(settings: Settings) -> float:
    rate, horizon = terms_of(settings)
    if math.isfinite(horizon):
        return horizon
    return math.ceil(-math.log(_LAST_DISCOUNT) / math.log1p(rate))


def _large_fires(
    settings: Settings,
    fires: FireLosses,
    frequencies: Floats,
    repeats: int,
    random: np.random.Generator,
) -> Floats:
    """The present value of the large fires, [repeats, iterations], each paid at its year's end.

    A history's fires are the points of a Poisson process along its risk profile, from the largest
    loss down. All designs get the same points, so that chance cannot make a safer one look worse.
    """
    rate, years, count = terms_of(settings)[0], _years(settings), len(fires.weights)
    rows = frequencies.any(axis=1)
    amounts, frequencies = fires.amounts[rows].T, frequencies[rows].T
    order = np.argsort(-amounts, axis=1)
    amounts = np.take_along_axis(amounts, order, axis=1)
    # The profiles are laid end to end, so that one search serves all iterations.
    rates = np.cumsum(np.take_along_axis(frequencies, order, axis=1)) * years
    totals = np.zeros(count * repeats)
    if len(rates):
        ends = rates.reshape(count, -1)[:, -1]
        places, ends = np.append(0, ends[:-1]).repeat(repeats), ends.repeat(repeats)
        while True:
            places += random.standard_exponential(len(places))
            when = random.random(len(places))
            if not len(hit := np.flatnonzero(places < ends)):
                break
            discounts = np.exp(-math.log1p(rate) * (np.floor(when[hit] * years) + 1))
            totals[hit] += amounts.take(np.searchsorted(rates, places[hit])) * discounts
    return np.array(totals.reshape(count, repeats).T)


def _small_fires(
    settings: Settings,
    fires: FireLosses,
    frequencies: Floats,
    repeats: int,
    random: np.random.Generator,
) -> Floats:
    """The present value of the other fires, [repeats, iterations], by a moment-matched gamma."""
    rate, horizon = terms_of(settings)
    squared_discounts = (
        (1 - (1 + rate) ** (-2 * horizon)) / (rate * (2 + rate)) if rate else horizon
    )
    means = (frequencies * fires.amounts).sum(axis=0) * annuity_of(settings)
    variances = (frequencies * fires.amounts**2).sum(axis=0) * squared_discounts
    scales = np.divide(variances, means, np.ones(len(means)), where=variances > 0)
    return random.gamma(means / scales, scales, (repeats, len(means)))
