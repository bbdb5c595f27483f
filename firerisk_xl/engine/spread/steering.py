"""Weights for the iterations of a simulation, where plain reweighting would be noisy.

A path that tried many uncertain walls gets a wildly different weight in each iteration. Here such
a path feels each wall less, and follows a move of all the walls together instead. A last tilt
gives the sample the loss that the response asks for.
"""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.layout import Layout
from firerisk_xl.engine.spread.paths import logs_of
from firerisk_xl.engine.spread.response import Response
from firerisk_xl.engine.spread.weighted import WeightedPaths

_STEPS = np.linspace(-1, 1, 41)
_MOST_TILTS = 6


class Steering:
    """`points` are the holds that the `response` was fitted at."""

    def __init__(
        self, sample: WeightedPaths, layout: Layout, points: Floats, response: Response
    ) -> None:
        self._sample, self._response = sample, response
        self._centre = points.mean(axis=1, keepdims=True)
        self._rise = points.max(axis=1, keepdims=True) - self._centre
        self._fall = self._centre - points.min(axis=1, keepdims=True)
        losses = sample.losses(layout.prices)
        ladder = losses @ sample.frequencies(self._together(_STEPS), layout.starts[:, None])
        self._ladder = np.sort(ladder)

        self._total, self._unit = layout.starts.sum(), losses.max()
        powers = (losses / self._unit) ** np.arange(3)[:, None]
        starting = sample.starters @ layout.starts[:, None]
        self._moments = np.vstack([powers[:2], powers * sample.doubt]) * starting.T
        self._tilts = (powers[:2] * sample.doubt).T.copy()

    def frequencies(self, holds: Floats, starts: Floats) -> Floats:
        """[paths, cases]"""
        wanted = self._response(holds)
        steps = np.interp(wanted, self._ladder, _STEPS[::-1])
        together = self._together(steps)
        weights = np.empty((len(self._tilts), len(wanted)))
        for heed, rows, tried in self._sample.by_heed:
            weights[rows] = tried @ logs_of(together + heed * (holds - together))
        weights -= self._sample.log_chance[:, None]
        np.exp(weights, out=weights)
        self._tilt(weights, wanted / self._unit, _MOST_TILTS)
        return self._sample.started(weights, starts)

    def _together(self, steps: Floats) -> Floats:
        """Every wall at its weakest (step −1), its mean (0) or its strongest (1)."""
        moves = np.where(steps < 0, self._fall, self._rise) * steps
        return np.asarray(np.clip(self._centre + moves, 0, 1))

    def _tilt(self, weights: Floats, wanted: Floats, tries: int) -> None:
        """In place, by a straight line in each path's loss, to the right frequency and loss."""
        total, loss, mass, first, second = self._moments @ weights
        gaps = self._total - total, wanted - loss
        slope = (mass * gaps[1] - first * gaps[0]) / (
            mass * second - first**2 + 1e-12 * first**2 + 1e-300
        )
        level = (gaps[0] - first * slope) / (mass + 1e-300)
        factors = self._tilts @ np.array([level, slope])
        factors += 1
        short = np.flatnonzero(np.minimum(level, level + slope) < -0.95)
        if len(short):
            np.maximum(factors, 0.05, out=factors)
        weights *= factors
        if len(short) and tries > 1:
            again = weights[:, short]
            self._tilt(again, wanted[short], tries - 1)
            weights[:, short] = again
