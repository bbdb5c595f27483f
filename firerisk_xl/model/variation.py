"""How a cost varies from fire to fire: by chance, however much is known about it.

A row's factor is an amount from one of these distributions over their `mean`. Percentiles are
counted from the top, as `tails`, which keeps the precision that the rarest fires need.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats


@dataclass(frozen=True)
class LognormalFactor:
    """Lognormal with mean 1 and the coefficient of variation `cv`, which is above 0."""

    cv: float
    mean = 1.0

    @property
    def sigma(self) -> float:
        return math.sqrt(math.log1p(self.cv**2))

    def at(self, tails: Floats) -> Floats:
        """The amounts that these shares of the fires exceed."""
        from scipy.special import ndtri

        return np.asarray(np.exp(-self.sigma * ndtri(tails) - self.sigma**2 / 2))

    def tail_above(self, amounts: Floats) -> Floats:
        """The share of the fires that exceed each amount."""
        from scipy.special import ndtr

        with np.errstate(divide="ignore"):
            return np.asarray(ndtr(-np.log(amounts) / self.sigma - self.sigma / 2))

    def partial_mean(self, tails: Floats) -> Floats:
        """The part of the mean that comes from these worst shares of the fires."""
        from scipy.special import ndtr, ndtri

        return np.asarray(ndtr(self.sigma + ndtri(tails)))


@dataclass(frozen=True)
class LossSet:
    """Equally likely `amounts`, largest first, not all 0. Methods as for `LognormalFactor`."""

    name: str
    amounts: tuple[float, ...]

    @cached_property
    def _amounts(self) -> Floats:
        return np.array(self.amounts, dtype=float)

    @cached_property
    def mean(self) -> float:
        return math.fsum(self.amounts) / len(self.amounts)

    @property
    def cv(self) -> float:
        return float(self._amounts.std()) / self.mean

    def at(self, tails: Floats) -> Floats:
        return self._amounts.take((tails * len(self.amounts)).astype(np.intp), mode="clip")

    def tail_above(self, amounts: Floats) -> Floats:
        return np.asarray(np.searchsorted(-self._amounts, -amounts) / len(self.amounts))

    def partial_mean(self, tails: Floats) -> Floats:
        count = len(self.amounts)
        sums = np.concatenate([[0], np.cumsum(self._amounts)])
        return np.asarray(np.interp(tails * count, np.arange(count + 1), sums) / count)


Variation = LognormalFactor | LossSet
