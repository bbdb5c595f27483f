"""The loss of a building as a smooth function of its walls, fitted to plain simulation.

The loss is a straight line in each wall, so a series round the walls' means converges fast. It is
cut after the pairs of walls. The walls of a large link move too far together for that, and get a
fitted surface, which the series then multiplies.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.spread.layout import Layout
from firerisk_xl.engine.spread.surface import Surface
from firerisk_xl.engine.spread.survey import RARE, Survey

_SMALLEST_LINK, _MOST_LINKS = 6, 16
_MOST_PAIRED = 1_500  # walls; memory grows with the square
_MOST_ROUNDS = 400
# What a wall saves shows only when it holds, so it does at least this share of its mean.
_SELDOM = 0.02
_LEAST_SERIES = 0.05
_TINY = 1e-12

_Singles = NDArray[np.float32]


@dataclass(frozen=True)
class _Seen:
    losses: Floats  # [points]
    slopes: Floats  # [walls, points]
    pairs: _Singles  # [paired, paired]: second derivatives, as a share of the loss
    error: float


class Response:
    """`points` [walls, points] are holds such as a simulation draws.

    `work` is counted in walls handled. Two designs that get equal generators share their random
    numbers, so most of the error cancels in their difference. `error` is the standard error of
    the mean loss, as a share of it.
    """

    def __init__(
        self,
        layout: Layout,
        points: Floats,
        rng: np.random.Generator,
        work: float,
        report: Callable[[float], None],
    ) -> None:
        # Rare failures would be missed. They are left out, and come back through the slopes.
        means = points.mean(axis=1, keepdims=True)
        points = np.where(points > 1 - RARE, 1 - _TINY, np.maximum(points, _SELDOM * means + _TINY))
        self._centre = points.mean(axis=1, keepdims=True)
        scatter = points.std(axis=1)
        self._shapes = _link_shapes(layout, scatter)
        self._paired = np.sort(np.argsort(-scatter, kind="stable")[:_MOST_PAIRED])
        seen = _simulate(Survey(layout, rng), points, self._paired, work, report)
        self._pairs, self.error = seen.pairs, seen.error

        levels = self._levels(points - self._centre)
        self._reach = levels.min(axis=1, keepdims=True), levels.max(axis=1, keepdims=True)
        rest = self._split(points)[1]
        gradients = self._shapes @ seen.slopes
        rough = Surface(levels, seen.losses, gradients)
        self._slopes = rough.shares(levels, seen.slopes)
        self._mean_change = float(np.average(self._change(levels, rest), weights=rough(levels)))
        series = self._series(levels, rest)
        self._surface = Surface(levels, seen.losses / series, gradients / series)
        self._scale = seen.losses.mean() / (self._surface(levels) * series).mean()

    def __call__(self, holds: Floats) -> Floats:
        """The loss a year, [cases]."""
        levels, rest = self._split(holds)
        return np.asarray(self._scale * self._surface(levels) * self._series(levels, rest))

    def _split(self, holds: Floats) -> tuple[Floats, Floats]:
        """How many standard deviations each large link has moved, and what that leaves."""
        moves = holds - self._centre
        # A fitted surface is not to be trusted beyond its points.
        levels = np.clip(self._levels(moves), *self._reach)
        return levels, moves - self._shapes.T @ levels

    def _levels(self, moves: Floats) -> Floats:
        return np.asarray(self._shapes @ moves / np.square(self._shapes).sum(axis=1, keepdims=True))

    def _series(self, levels: Floats, rest: Floats) -> Floats:
        return np.maximum(1 + self._change(levels, rest) - self._mean_change, _LEAST_SERIES)

    def _change(self, levels: Floats, rest: Floats) -> Floats:
        slopes = self._slopes(levels)
        slopes[self._paired] += self._pairs @ rest[self._paired] / 2
        return np.asarray((slopes * rest).sum(axis=0))


def _link_shapes(layout: Layout, scatter: Floats) -> Floats:
    """The standard deviation of each wall in each large link, [links, walls]."""
    links, moves = layout.link_numbers, scatter > _TINY
    sizes = np.bincount(links, moves)
    largest = np.sort(np.argsort(-sizes, kind="stable")[:_MOST_LINKS])
    return np.asarray((links == largest[sizes[largest] >= _SMALLEST_LINK, None]) * moves * scatter)


def _simulate(
    survey: Survey, points: Floats, paired: Indexes, work: float, report: Callable[[float], None]
) -> _Seen:
    holds = points.T.copy()
    rounds = int(np.clip(work / survey.cost / len(holds), 2, _MOST_ROUNDS))
    losses, slopes = np.empty((rounds, len(holds))), np.zeros(holds.shape)
    products, squares = np.zeros((len(paired),) * 2), np.zeros(len(paired))
    slope, luck = np.empty(holds.shape, np.float32), np.empty(holds.shape, np.float32)
    for done in range(rounds):
        report(done / rounds)
        for first in range(0, len(holds), survey.batch):
            rows = slice(first, first + survey.batch)
            losses[done, rows], failed, saved = survey.each(holds[rows])
            slope[rows], luck[rows] = -saved / holds[rows], 1 - holds[rows] - failed
        slopes += slope
        some = slope.take(paired, 1)
        # How one wall's slope goes with whether another held is their second derivative.
        products += some.T @ luck.take(paired, 1)
        squares += np.square(some).sum(axis=0)
    doubt = (holds * (1 - holds))[:, paired]
    weights = losses.sum(axis=0) @ doubt + _TINY * losses.sum() + 1e-100
    variances = np.outer(squares, doubt.mean(axis=0) / weights**2)
    error = np.sqrt(losses.var(axis=0, ddof=1).mean() / losses.size) / (losses.mean() + 1e-100)
    pairs = _denoised(products / weights, variances + 1e-300)
    return _Seen(losses.mean(axis=0) + 1e-100, slopes.T / rounds, pairs, float(error))


def _denoised(pairs: Floats, variances: Floats) -> _Singles:
    """Each pair was measured from both its walls. What the noise could explain is dropped."""
    trust = variances.T / (variances + variances.T)
    pairs = trust * pairs + (trust * pairs).T
    np.fill_diagonal(pairs, 0)
    squares = np.square(pairs) + 1e-300
    kept = np.maximum(squares - 2 * trust * variances, 0) / squares
    return (pairs * kept).astype(np.float32)
