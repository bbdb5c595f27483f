"""How often each path of a sample is taken, in any case."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.spread.balance import Balance
from firerisk_xl.engine.spread.calibration import Calibration, Targets
from firerisk_xl.engine.spread.layout import Pricing
from firerisk_xl.engine.spread.matrix import MixedMatrix
from firerisk_xl.engine.spread.paths import Paths, logs_of

_HEEDS = np.array([1, 0.6, 0.35, 0.2, 0.1])
_MOST_SCATTER = 2  # the variance of the logarithm of a path's weight


class WeightedPaths:
    """`scatter` is what each wall adds to the variance of a weight's logarithm, in a simulation.

    `doubt` is 1 less each path's chance of being drawn.
    """

    def __init__(self, paths: Paths, scatter: Floats) -> None:
        self.paths = paths = paths[np.argsort(paths.lengths, kind="stable")]
        self._scatter = scatter
        self._tried, self.starters = MixedMatrix(paths.tried), MixedMatrix(paths.starters)
        self.log_chance = paths.log_chance
        self.doubt = -np.expm1(paths.log_chance)
        self.balance = Balance(self.doubt, paths.lengths)

    def calibrate(self, targets: Sequence[Targets]) -> None:
        self.calibration = Calibration(self.doubt, targets)
        self.log_chance = self.paths.log_chance - np.log(self.calibration.factors)

    def error(self, frequencies: Floats, losses: Floats) -> float:
        """The standard error of the sum of their products, in one case."""
        return float(
            np.sqrt(self.calibration.variance(frequencies * self.excess(frequencies, losses)))
        )

    def excess(self, frequencies: Floats, losses: Floats) -> Floats:
        """The frequencies are made to sum to the starts, so only differences in loss can err."""
        return losses - self.balance.typical(frequencies, losses)

    def losses(self, pricing: Pricing) -> Floats:
        return pricing.loss(*self.paths.priced(pricing))

    def frequencies(self, holds: Floats, starts: Floats) -> Floats:
        """[paths, cases]. One column of `starts` serves for all cases."""
        starts = np.broadcast_to(starts, (len(starts), holds.shape[1]))
        is_steady = (holds == holds[:, :1]).all()
        weights = self._tried @ logs_of(holds[:, :1] if is_steady else holds)
        weights -= self.log_chance[:, None]
        return self.started(np.exp(weights, out=weights), starts)

    def started(self, weights: Floats, starts: Floats) -> Floats:
        """From the chance of each path, given a start that leads to it."""
        frequencies = self.starters @ starts
        frequencies *= weights
        self.balance.apply(frequencies, starts.sum(axis=0))
        return frequencies

    @cached_property
    def by_heed(self) -> list[tuple[float, Indexes, MixedMatrix]]:
        """The paths and their walls, by the share of each wall's move that they can follow."""
        scatter = self.paths.tried @ np.tile(self._scatter, 2) * self.doubt
        rank = (np.outer(scatter, _HEEDS[:-1] ** 2) > _MOST_SCATTER).sum(axis=1)
        groups = [(_HEEDS[each], np.flatnonzero(rank == each)) for each in np.unique(rank)]
        return [(heed, rows, MixedMatrix(self.paths.tried[rows])) for heed, rows in groups]
