"""Probability distributions of uncertain values.

Each has a quantile function, `ppf`, so that Latin hypercubes and links work for all of them.
scipy is imported where it is used: most sites need only triangles.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from firerisk_xl.arrays import Floats, Indexes


class Distribution(Protocol):
    @property
    def mean(self) -> float: ...

    def ppf(self, u: Floats) -> Floats:
        """The values at percentiles `u`, each between 0 and 1."""


def percentile(distribution: Distribution, share: float) -> float:
    return float(distribution.ppf(np.array([share]))[0])


@dataclass(frozen=True)
class Triangular:
    """The triangular distribution from `low` to `high`, with `mode` as its most likely value.

    >>> Triangular(0.5, 1, 3).mean
    1.5
    """

    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.mode + self.high) / 3

    def ppf(self, u: Floats) -> Floats:
        width = self.high - self.low
        rising = self.low + np.sqrt(u * (width * (self.mode - self.low)))
        falling = self.high - np.sqrt((1 - u) * (width * (self.high - self.mode)))
        # Each formula overshoots the mode on the other's side, which spares a slow mask.
        values = np.minimum(rising, self.mode) + (np.maximum(falling, self.mode) - self.mode)
        return np.clip(values, self.low, self.high, out=values)


@dataclass(frozen=True)
class Uniform:
    low: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    def ppf(self, u: Floats) -> Floats:
        return self.low + u * (self.high - self.low)


@dataclass(frozen=True)
class Beta:
    """The beta distribution with the shapes `a` and `b`, stretched from 0..1 to `low`..`high`.

    As the prior of a probability, it is worth about `a` successes and `b` failures.

    >>> Beta(18, 2).mean
    0.9
    """

    a: float
    b: float
    low: float = 0.0
    high: float = 1.0

    @classmethod
    def pert(cls, low: float, mode: float, high: float) -> Beta:
        place = (mode - low) / (high - low)
        return cls(1 + 4 * place, 1 + 4 * (1 - place), low, high)

    @property
    def mean(self) -> float:
        return self.low + (self.high - self.low) * self.a / (self.a + self.b)

    def ppf(self, u: Floats) -> Floats:
        from scipy.special import betaincinv

        return np.asarray(self.low + (self.high - self.low) * betaincinv(self.a, self.b, u))


class Truncated(ABC):
    """Cut to low..high: what lies outside is dropped, and the rest scaled up."""

    low: float
    high: float

    @abstractmethod
    def _cdf(self, value: float) -> float:
        """The distribution function before truncation."""

    @abstractmethod
    def _untruncated_ppf(self, u: Floats) -> Floats: ...

    @property
    def kept(self) -> float:
        """The probability within the range, before truncation."""
        return self._cdf(self.high) - self._cdf(self.low)

    def ppf(self, u: Floats) -> Floats:
        values = self._untruncated_ppf(np.minimum(self._cdf(self.low) + u * self.kept, 1 - 2**-53))
        return np.clip(values, self.low, self.high)


@dataclass(frozen=True)
class Gamma(Truncated):
    """The gamma distribution with a `shape` and a `rate` (1 / scale), truncated to `low`..`high`.

    As the prior of a frequency, it is worth about `shape` fires in `rate` years.

    >>> Gamma(2, 8).mean
    0.25
    """

    shape: float
    rate: float
    low: float = 0.0
    high: float = math.inf

    def _cdf(self, value: float, extra_shape: int = 0) -> float:
        if value <= 0 or value == math.inf:
            return float(value > 0)
        from scipy.special import gammainc

        return float(gammainc(self.shape + extra_shape, self.rate * value))

    def _untruncated_ppf(self, u: Floats) -> Floats:
        from scipy.special import gammaincinv

        return np.asarray(gammaincinv(self.shape, u) / self.rate)

    @property
    def mean(self) -> float:
        within = self._cdf(self.high, 1) - self._cdf(self.low, 1)
        return self.shape / self.rate * within / self.kept


def _normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


def _normal_ppf(u: Floats) -> Floats:
    from scipy.special import ndtri

    return np.asarray(ndtri(u))


@dataclass(frozen=True)
class Normal(Truncated):
    """`centre` and `sd` are the mean and sd before truncation."""

    centre: float
    sd: float
    low: float = -math.inf
    high: float = math.inf

    def _cdf(self, value: float) -> float:
        return _normal_cdf((value - self.centre) / self.sd)

    def _untruncated_ppf(self, u: Floats) -> Floats:
        return self.centre + self.sd * _normal_ppf(u)

    @property
    def mean(self) -> float:
        ends = [(end - self.centre) / self.sd for end in (self.low, self.high)]
        at_low, at_high = (math.exp(-z * z / 2) / math.sqrt(2 * math.pi) for z in ends)
        return self.centre + self.sd * (at_low - at_high) / self.kept


@dataclass(frozen=True)
class Lognormal(Truncated):
    """`centre` and `sd` are the mean and sd of the value, not its logarithm, before truncation."""

    centre: float
    sd: float
    low: float = 0.0
    high: float = math.inf

    @property
    def sigma(self) -> float:
        return math.sqrt(math.log1p((self.sd / self.centre) ** 2))

    @property
    def mu(self) -> float:
        return math.log(self.centre) - self.sigma**2 / 2

    def _cdf(self, value: float, shift: float = 0.0) -> float:
        if value <= 0:
            return 0.0
        return _normal_cdf((math.log(value) - self.mu) / self.sigma - shift)

    def _untruncated_ppf(self, u: Floats) -> Floats:
        return np.exp(self.mu + self.sigma * _normal_ppf(u))

    @property
    def mean(self) -> float:
        within = self._cdf(self.high, self.sigma) - self._cdf(self.low, self.sigma)
        return self.centre * within / self.kept


def from_percentiles(
    is_lognormal: bool, p5: float, p95: float, low: float, high: float
) -> tuple[Normal | Lognormal, bool]:
    """The normal or lognormal that has these percentiles once it is truncated to low..high.

    It is found by fixed-point iteration. Where there is none, the second value is False, and the
    distribution has the percentiles before truncation.
    """
    ends = [p5, p95, low, high]
    if is_lognormal:
        ends = [math.log(end) if end > 0 else -math.inf for end in ends]
    from statistics import NormalDist  # late, as few sites need it

    standard = NormalDist()

    def through(lower: float, upper: float) -> tuple[float, float]:
        sd = (ends[1] - ends[0]) / (standard.inv_cdf(upper) - standard.inv_cdf(lower))
        return ends[0] - sd * standard.inv_cdf(lower), sd

    def shape(centre: float, sd: float) -> Normal | Lognormal:
        if not is_lognormal:
            return Normal(centre, sd, low, high)
        mean = math.exp(centre + sd**2 / 2)
        return Lognormal(mean, mean * math.sqrt(math.expm1(sd**2)), 0.0, high)

    centre, sd = untruncated = through(0.05, 0.95)
    for _ in range(2_000):
        below, above = (_normal_cdf((end - centre) / sd) for end in ends[2:])
        if above - below < 0.05 or sd > 2.5 * untruncated[1]:
            break
        before = centre, sd
        centre, sd = through(below + 0.05 * (above - below), below + 0.95 * (above - below))
        if math.dist(before, (centre, sd)) <= 1e-9 * sd:
            return shape(centre, sd), True
    return shape(*untruncated), False


@dataclass(frozen=True)
class Discrete:
    """A distribution over a few rising `values`, whose `weights` need not sum to 1.

    >>> Discrete((1, 2, 5), (2, 1, 1)).mean
    2.25
    """

    values: tuple[float, ...]
    weights: tuple[float, ...]

    @property
    def mean(self) -> float:
        return float(np.average(self.values, weights=self.weights))

    def ppf(self, u: Floats) -> Floats:
        weights = np.array(self.weights)
        possible = np.array(self.values, dtype=float)[weights > 0]
        below = np.cumsum(weights[weights > 0]) / weights.sum()
        return possible[np.minimum(np.searchsorted(below, u), len(possible) - 1)]


class JointSample:
    """The weights [draws], which sum to 1, of draws in which several quantities are dependent.

    `name` seeds a simulation's choice among the draws.
    """

    def __init__(self, name: str, weights: Floats) -> None:
        self.name = name
        self.weights = weights

    def pick(self, u: Floats) -> Indexes:
        """A draw for each uniform number, with its weight as its probability."""
        return np.minimum(np.searchsorted(np.cumsum(self.weights), u), len(self.weights) - 1)


class Marginal:
    """One quantity of a joint sample. `values` and their `percentiles` are [draws]."""

    def __init__(self, joint: JointSample, values: Floats) -> None:
        self.joint = joint
        self.values = values
        order = np.argsort(values, kind="stable")
        self._sorted, self._cdf = values[order], np.cumsum(joint.weights[order])
        self.percentiles = np.empty(len(values))
        self.percentiles[order] = np.clip(self._cdf - joint.weights[order] / 2, 1e-16, 1 - 1e-16)

    @property
    def mean(self) -> float:
        return float(self.values @ self.joint.weights)

    def ppf(self, u: Floats) -> Floats:
        return self._sorted[np.minimum(np.searchsorted(self._cdf, u), len(self._sorted) - 1)]
