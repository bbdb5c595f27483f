"""A beta or a gamma from a mean and an interval.

Two parameters cannot always meet three numbers. The mean is met exactly, and so is the
probability that the value lies within the interval. What is left over may fall unevenly below
and above it: read the fit's own percentiles to see by how much.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from firerisk_xl.evidence.checks import Number, between, not_negative, single
from firerisk_xl.model.distributions import Beta, Gamma
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

_MEAN = Text("The mean", "Medelvärdet")
_LOW = Text("The interval's lower end", "Intervallets nedre gräns")
_HIGH = Text("The interval's upper end", "Intervallets övre gräns")
_COVERAGE = Text("The interval's probability", "Intervallets sannolikhet")
_NOT_INSIDE = Text(
    "The mean ({mean}) must lie inside the interval, above {low} and below {high}.",
    "Medelvärdet ({mean}) måste ligga inuti intervallet, över {low} och under {high}.",
)
_NO_FIT = Text(
    "No such distribution with this mean has {coverage:.4g} of its probability within the "
    "interval. Narrow a very wide interval, or widen a very narrow one.",
    "Ingen sådan fördelning med detta medelvärde har {coverage:.4g} av sannolikheten inom "
    "intervallet. Minska intervallet om det är mycket brett, eller öka det om det är mycket smalt.",
)


def fit_beta(mean: float, low: float, high: float, coverage: float = 0.9) -> Beta:
    """The beta with that mean which has the probability `coverage` between low and high.

    >>> fitted = fit_beta(0.9, low=0.8, high=0.97)
    >>> round(fitted.a, 1), round(fitted.b, 1)
    (28.1, 3.1)
    """
    from scipy.special import betainc

    mean, low, high = _checked(mean, low, high, 1)

    def within(trials: Number) -> Number:
        a, b = mean * trials, (1 - mean) * trials
        return np.asarray(betainc(a, b, high) - betainc(a, b, low))

    trials = _concentration(within, coverage)
    return Beta(mean * trials, (1 - mean) * trials)


def fit_gamma(mean: float, low: float, high: float, coverage: float = 0.9) -> Gamma:
    """The gamma with that mean which has the probability `coverage` between low and high.

    >>> fitted = fit_gamma(0.5, low=0.2, high=1)
    >>> round(fitted.shape, 1), round(fitted.rate, 1)
    (4.5, 9.0)
    """
    from scipy.special import gammainc

    mean, low, high = _checked(mean, low, high, math.inf)

    def within(shape: Number) -> Number:
        below = gammainc(shape, shape * low / mean)
        return np.asarray(gammainc(shape, shape * high / mean) - below)

    shape = _concentration(within, coverage)
    return Gamma(shape, shape / mean)


def _checked(mean: float, low: float, high: float, most: float) -> tuple[float, float, float]:
    mean, low, high = (
        single(between(not_negative(value, what), what, 0, most), what)
        for value, what in ((mean, _MEAN), (low, _LOW), (high, _HIGH))
    )
    if not low < mean < high:
        raise FireRiskError(_NOT_INSIDE.format(mean=mean, low=low, high=high))
    return mean, low, high


def _concentration(within: Callable[[Number], Number], coverage: float) -> float:
    """The beta's a + b, or the gamma's shape, at which `within` equals the coverage.

    A grid brackets the highest solution, and bisection refines it. A lower solution would be a
    spike at an end of the range.
    """
    coverage = single(between(coverage, _COVERAGE, 0.5, 0.9999), _COVERAGE)
    grid = np.logspace(-3, 13, 321)
    short = np.flatnonzero(np.asarray(within(grid)) < coverage)
    if not short.size or short[-1] == len(grid) - 1:
        raise FireRiskError(_NO_FIT.format(coverage=coverage))
    weak, strong = grid[short[-1]], grid[short[-1] + 1]
    for _ in range(50):
        middle = (weak + strong) / 2
        weak, strong = (middle, strong) if within(middle) < coverage else (weak, middle)
    return float(strong)
