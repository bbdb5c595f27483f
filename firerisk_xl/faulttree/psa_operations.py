"""The operations, failure laws and distributions of Open-PSA, as functions of plain numbers.

Open-PSA Model Exchange Format 2.0, "Stochastic Layer". Each takes its arguments in the format's
order, with rates and times in one unit, and raises ValueError for those outside its domain.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from statistics import NormalDist, fmean

from firerisk_xl.model.distributions import Beta, Distribution, Gamma, Lognormal, Normal, Uniform


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError


def _exponential(rate: float, time: float) -> float:
    """The probability of a failure within `time`, at a constant rate."""
    _require(rate >= 0 and time >= 0)
    return -math.expm1(-rate * time)


def _glm(on_demand: float, rate: float, repair_rate: float, time: float) -> float:
    """The unavailability of a repairable part that may also fail to start (γ, λ, μ, t)."""
    _require(0 <= on_demand <= 1 and rate >= 0 and repair_rate >= 0)
    steady_state = rate / (rate + repair_rate) if rate else 0.0
    settled = _exponential(rate + repair_rate, time)
    return steady_state * settled + on_demand * (1 - settled)


def _weibull(scale: float, shape: float, shift: float, time: float) -> float:
    """The Weibull distribution function (α, β, t₀, t)."""
    _require(scale > 0 and shape > 0 and shift >= 0 and time >= 0)
    return -math.expm1(-math.pow(max(time - shift, 0) / scale, shape))


def _periodic_test(rate: float, interval: float, first_test: float, time: float) -> float:
    """The unavailability of a part that is as new after each test (λ, τ, θ, t).

    At the very time of a test it is that just before the test.
    """
    _require(interval > 0 and first_test >= 0)
    untested = time if time <= first_test else (time - first_test) % interval or interval
    return _exponential(rate, untested)


def _periodic_test_with_repair(
    rate: float, repair_rate: float, interval: float, first_test: float, time: float
) -> float:
    """As `_periodic_test`, but a test that finds a failure starts a repair (λ, μ, τ, θ, t)."""
    _require(repair_rate >= 0 and interval > 0 and first_test >= 0)
    if time <= first_test or not rate:
        return _exponential(rate, time)

    def after_test(found_failed: float, elapsed: float) -> float:
        gap = abs(repair_rate - rate)
        window = _exponential(gap, elapsed) / gap if gap else elapsed
        repaired_and_working = repair_rate * window * math.exp(-min(rate, repair_rate) * elapsed)
        failed_since = _exponential(rate, elapsed)
        return found_failed * (1 - repaired_and_working) + (1 - found_failed) * failed_since

    # From one test to the next the probability changes linearly, so it follows a geometric series.
    intervals, elapsed = divmod(time - first_test, interval)
    constant = after_test(0, interval)
    ratio = after_test(1, interval) - constant
    limit = constant / (1 - ratio)
    at_last_test = limit + (_exponential(rate, first_test) - limit) * ratio ** int(intervals)
    return after_test(at_last_test, elapsed)


def histogram_mean(start: float, *bins: float) -> float:
    """`bins` alternate upper bounds and weights. A weight is its bin's probability, unscaled."""
    bounds, weights = (start, *bins[::2]), bins[1::2]
    _require(min(weights) >= 0 and list(bounds) == sorted(bounds))
    middles = [(low + high) / 2 for low, high in pairwise(bounds)]
    return fmean(middles, weights)


def switch(*values: float) -> float:
    """`values` alternate conditions and results, and end with the default."""
    cases = zip(values[:-1:2], values[1::2], strict=True)
    return next((result for condition, result in cases if condition), values[-1])


def _uniform(low: float, high: float) -> Distribution:
    _require(low < high)
    return Uniform(low, high)


def _normal(mean: float, sd: float) -> Distribution:
    _require(sd > 0)
    return Normal(mean, sd)


def _lognormal(mu: float, sigma: float) -> Distribution:
    """From the mean and standard deviation of the logarithm."""
    _require(sigma > 0)
    mean = math.exp(mu + sigma**2 / 2)
    return Lognormal(mean, mean * math.sqrt(math.expm1(sigma**2)))


def _lognormal_by_error_factor(mean: float, error_factor: float, level: float) -> Distribution:
    """The error factor is the percentile at `level`, usually 0.95, divided by the median."""
    _require(mean > 0 and error_factor > 1 and 0.5 < level < 1)
    sigma = math.log(error_factor) / NormalDist().inv_cdf(level)
    return Lognormal(mean, mean * math.sqrt(math.expm1(sigma**2)))


def _gamma(shape: float, scale: float) -> Distribution:
    _require(shape > 0 and scale > 0)
    return Gamma(shape, 1 / scale)


def _beta(a: float, b: float) -> Distribution:
    _require(a > 0 and b > 0)
    return Beta(a, b)


def scaled(distribution: Distribution | None, factor: float) -> Distribution | None:
    """The distribution of a multiple. None unless `factor` is above 0."""
    if factor <= 0:
        return None
    match distribution:
        case Lognormal() | Normal():
            centre, sd = distribution.centre * factor, distribution.sd * factor
            return replace(distribution, centre=centre, sd=sd)
        case Gamma():
            return replace(distribution, rate=distribution.rate / factor)
        case Uniform() | Beta():
            low, high = distribution.low * factor, distribution.high * factor
            return replace(distribution, low=low, high=high)
    return None


# The keys are the tag and the number of arguments, which is None for one or more.
_Key = tuple[str, int | None]
_OF_MATH = "acos asin atan ceil cos cosh exp floor log log10 sin sinh sqrt tan tanh"

OPERATIONS: dict[_Key, Callable[..., float]] = {
    ("pi", 0): lambda: math.pi,
    **{(name, 1): getattr(math, name) for name in _OF_MATH.split()},
    ("neg", 1): operator.neg,
    ("abs", 1): abs,
    ("pow", 2): math.pow,
    ("mod", 2): lambda a, b: math.fmod(int(a), int(b)),
    ("add", None): lambda *values: sum(values),
    ("sub", None): lambda *values: reduce(operator.sub, values),
    ("mul", None): lambda *values: math.prod(values),
    ("div", None): lambda *values: reduce(operator.truediv, values),
    ("min", None): lambda *values: min(values),
    ("max", None): lambda *values: max(values),
    ("mean", None): lambda *values: fmean(values),
    ("not", 1): operator.not_,
    ("and", None): lambda *values: all(values),
    ("or", None): lambda *values: any(values),
    ("eq", 2): operator.eq,
    ("df", 2): operator.ne,
    ("lt", 2): operator.lt,
    ("gt", 2): operator.gt,
    ("leq", 2): operator.le,
    ("geq", 2): operator.ge,
    ("ite", 3): switch,
}
LAWS: dict[_Key, Callable[..., float]] = {
    ("exponential", 2): _exponential,
    ("GLM", 4): _glm,
    ("Weibull", 4): _weibull,
    ("periodic-test", 4): _periodic_test,
    ("periodic-test", 5): _periodic_test_with_repair,
}
DISTRIBUTIONS: dict[_Key, Callable[..., Distribution]] = {
    ("uniform-deviate", 2): _uniform,
    ("normal-deviate", 2): _normal,
    ("lognormal-deviate", 2): _lognormal,
    ("lognormal-deviate", 3): _lognormal_by_error_factor,
    ("gamma-deviate", 2): _gamma,
    ("beta-deviate", 2): _beta,
}
