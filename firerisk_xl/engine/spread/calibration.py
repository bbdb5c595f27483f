"""Adjusts a sample's weights until it agrees with figures that are known better.

This is the regression estimator of survey sampling, with a floor on the weights.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csc_array, diags_array, hstack
from scipy.sparse.linalg import LinearOperator, cg

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.matrix import MixedMatrix

_PATHS_A_TARGET = 4
_FEWEST_PATHS = 3
# A target this many standard errors off rests on something that one of the samples missed.
_FURTHEST = 6
_CLOSE_ENOUGH = 1e-6
_SMALLEST_FACTOR = 0.05
_RIDGE = 1e-6
_PASSES, _STEPS, _RESAMPLING_STEPS = 4, 40, 80


@dataclass(frozen=True)
class Targets:
    """What each path adds to some figures [paths, figures], and those figures' true values.

    `rounds` [rounds, figures] are independent estimates of them. Where there are too many
    figures, those of high `priority` go first.
    """

    parts: Any
    rounds: Floats
    priority: Floats


class Calibration:
    """`factors` multiply the weights. `doubt` is 1 less each path's chance of being drawn."""

    def __init__(self, doubt: Floats, targets: Sequence[Targets]) -> None:
        parts = hstack([csc_array(each.parts) for each in targets], "csc")
        rounds = np.hstack([each.rounds for each in targets])
        priority = np.concatenate([each.priority for each in targets])
        gap = rounds.mean(axis=0) - parts.sum(axis=0)
        noise = rounds.var(axis=0, ddof=1) / len(rounds)
        squares = parts.power(2)
        variance = doubt @ squares
        usable = np.flatnonzero(
            (priority > 0)
            & (variance > (_CLOSE_ENOUGH * abs(parts).sum(axis=0)) ** 2)
            & (variance**2 > _FEWEST_PATHS * (doubt**2 @ squares.power(2)))
            & (variance > noise / 10)
            & (gap**2 < _FURTHEST**2 * (variance + noise))
        )
        most = int(doubt.sum() / _PATHS_A_TARGET)
        used = usable[np.argsort(-priority[usable], kind="stable")[:most]]
        scale = variance[used] ** -0.5
        self._doubt = doubt
        self._parts = parts[:, used] @ diags_array(scale, shape=(len(used),) * 2)
        self._rounds = rounds[:, used] * scale
        self._ridge = noise[used] * scale**2 + _RIDGE
        # A fit follows the paths that it was made on, so its residuals understate the error.
        self._inflation = (1 - len(used) / max(doubt.sum(), 1)) ** -2

        pull = np.zeros(len(used))
        self.factors: Floats = np.ones(len(doubt))
        for _ in range(_PASSES):
            left = self._rounds.mean(axis=0) - self.factors @ self._parts - self._ridge * pull
            # Paths at the floor still count a little, which keeps the step within bounds.
            pull += self._solve(left, np.where(self.factors > _SMALLEST_FACTOR, doubt, doubt / 5))
            self.factors = np.maximum(1 + doubt * (self._parts @ pull), _SMALLEST_FACTOR)
        self._left = self._rounds.mean(axis=0) - self.factors @ self._parts - self._ridge * pull

    def variance(self, parts: Floats) -> float:
        """Of a sum to which each path, as calibrated, adds its part."""
        parts = parts / self.factors
        slopes = self._solve((self._doubt * parts) @ self._parts, self._doubt)
        residuals = (parts - self._parts @ slopes) * self.factors
        inherited = np.var(self._rounds @ slopes, ddof=1) / len(self._rounds)
        unmet = (self._left @ slopes) ** 2
        return float(self._inflation * (self._doubt @ residuals**2) + inherited + unmet)

    def resamples(self, count: int, rng: np.random.Generator) -> Floats:
        """Relative errors in the weights, [count, paths], that give any sum its `variance`."""
        rounds = len(self._rounds)
        scatter = (self._rounds - self._rounds.mean(axis=0)) / np.sqrt(rounds * (rounds - 1))
        aims = np.vstack([scatter, self._left]).T @ rng.standard_normal((rounds + 1, count))
        errors = rng.standard_normal((len(self._doubt), count))
        errors *= (np.sqrt(self._inflation * self._doubt) * self.factors)[:, None]
        parts, doubt = MixedMatrix(self._parts), self._doubt[:, None]
        gaps = aims - parts.transposed_times(errors)

        # All are solved as one system, since a product with many columns costs little more.
        def product(flat: Floats) -> Floats:
            pulls = flat.reshape(gaps.shape)
            pulled = parts.transposed_times(doubt * (parts @ pulls))
            return np.ravel(pulled + self._ridge[:, None] * pulls)

        gram = LinearOperator((gaps.size,) * 2, product, dtype=np.float64)
        pulls = cg(gram, gaps.ravel(), rtol=1e-4, maxiter=_RESAMPLING_STEPS)[0].reshape(gaps.shape)
        return np.asarray((errors + doubt * (parts @ pulls)).T / self.factors)

    def _solve(self, right: Floats, weights: Floats) -> Floats:
        parts, transposed = self._parts, self._parts.T
        gram = LinearOperator(
            (len(right),) * 2,
            lambda pull: transposed @ (weights * (parts @ pull)) + self._ridge * pull,
            dtype=np.float64,
        )
        return np.asarray(cg(gram, right, rtol=1e-4, maxiter=_STEPS)[0])
