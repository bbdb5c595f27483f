"""Weights for the iterations of a simulation, where plain reweighting would be noisy.

A path that tried many uncertain walls gets a wildly different weight in each iteration. Here such
a path feels each wall less, and follows a move of all the walls together instead. A last tilt
gives the sample the yearly figures that are wanted of it.
"""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.paths import logs_of
from firerisk_xl.engine.spread.weighted import WeightedPaths

_STEPS = np.linspace(-1, 1, 41)
_MOST_TILTS = 6
_LEAST_FACTOR = 0.05
# A later figure that all but follows from the first must not pull against it.
_SLACK, _LATER_SLACK = 1e-12, 5e-3


class Steering:
    """`figures` [figures, paths] are what each path costs, with the loss first. They are wanted
    at these `starts`. `points` are holds such as a simulation draws."""

    def __init__(
        self, sample: WeightedPaths, figures: Floats, starts: Floats, points: Floats
    ) -> None:
        self._sample = sample
        self._centre = points.mean(axis=1, keepdims=True)
        self._rise = points.max(axis=1, keepdims=True) - self._centre
        self._fall = self._centre - points.min(axis=1, keepdims=True)
        ladder = figures[0] @ sample.frequencies(self._together(_STEPS), starts[:, None])
        self._ladder = np.sort(ladder)

        self._total, self._units = starts.sum(), figures.max(axis=1, keepdims=True)
        terms = np.vstack([np.ones(figures.shape[1]), figures / self._units])
        self._sums = terms * (sample.starters @ starts[:, None]).T
        self._tilts = (terms * sample.doubt).T.copy()
        self._products = np.vstack([row * self._tilts.T for row in self._sums])
        self._slack = 1 + np.diag([_SLACK, _SLACK, *[_LATER_SLACK] * (len(figures) - 1)])

    def frequencies(self, holds: Floats, starts: Floats, wanted: Floats) -> Floats:
        """[paths, cases], from `wanted` [figures, cases]. Later figures may be left out."""
        together = self._together(np.interp(wanted[0], self._ladder, _STEPS[::-1]))
        weights = np.empty((len(self._tilts), holds.shape[1]))
        for heed, rows, tried in self._sample.by_heed:
            weights[rows] = tried @ logs_of(together + heed * (holds - together))
        weights -= self._sample.log_chance[:, None]
        np.exp(weights, out=weights)
        sums = np.vstack(
            [np.full(holds.shape[1], self._total), wanted / self._units[: len(wanted)]]
        )
        self._tilt(weights, sums, _MOST_TILTS)
        return self._sample.started(weights, starts)

    def _together(self, steps: Floats) -> Floats:
        """Every wall at its weakest (step −1), its mean (0) or its strongest (1)."""
        moves = np.where(steps < 0, self._fall, self._rise) * steps
        return np.asarray(np.clip(self._centre + moves, 0, 1))

    def _tilt(self, weights: Floats, sums: Floats, tries: int) -> None:
        """In place, by a straight line in each path's figures, to these `sums`."""
        count = len(sums)
        products = (self._products @ weights).T.reshape(-1, *self._slack.shape) * self._slack
        gaps = (sums - self._sums[:count] @ weights).T[:, :, None]
        slopes = np.linalg.solve(products[:, :count, :count] + 1e-100 * np.eye(count), gaps)
        factors = self._tilts[:, :count] @ slopes[:, :, 0].T
        factors += 1
        short = np.flatnonzero(factors.min(axis=0) < _LEAST_FACTOR)
        weights *= np.maximum(factors, _LEAST_FACTOR, out=factors)
        if len(short) and tries > 1:
            again = weights[:, short]
            self._tilt(again, sums[:, short], tries - 1)
            weights[:, short] = again
