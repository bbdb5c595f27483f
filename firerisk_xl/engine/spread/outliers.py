"""Finds the iterations in which linked walls are further out than a fit can be trusted."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from firerisk_xl.arrays import Floats, Indexes

_LEAST_SCATTER = 0.005
_USUAL_SHARE = 0.99


class Outliers:
    """`points` [walls, points] are usual holds. Bell-shaped distributions give next to none."""

    def __init__(self, links: Indexes, points: Floats) -> None:
        sizes = np.bincount(links)
        means = csr_array((1 / sizes[links], (links, np.arange(len(links)))))
        self._means = means[np.flatnonzero(sizes > 1)]
        usual = self._means @ points
        self._centre = usual.mean(axis=1, keepdims=True)
        self._scatter = np.maximum(usual.std(axis=1, keepdims=True), _LEAST_SCATTER)
        squares = self._squares(points)
        # Five standard deviations of a chi-square, and a little more for a single link.
        bell = squares.mean() + 5 * np.sqrt(2 * squares.mean()) + 4
        self._most = max(bell, 1.05 * np.quantile(squares, _USUAL_SHARE))

    def __call__(self, holds: Floats) -> list[int]:
        return np.flatnonzero(self._squares(holds) > self._most).tolist()

    def _squares(self, holds: Floats) -> Floats:
        levels = (self._means @ holds - self._centre) / self._scatter
        return np.asarray(np.square(levels).sum(axis=0))
