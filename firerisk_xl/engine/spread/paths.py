"""A weighted sample of the courses that a fire can take.

A path is the walls that one fire tried, and which of them failed. Its probability is a product
over those walls, so one sample serves for any holding probabilities.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_array, vstack

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.engine.spread.layout import Layout, Pricing
from firerisk_xl.engine.spread.matrix import DENSE_GAIN

_LOG_OF_ZERO = -1e5
_CELLS_A_BATCH = 2_000_000
_PILOT_FIRES = 100
# What a fire costs to draw and a path to evaluate, besides its walls, counted in walls.
_FIRE_OVERHEAD, _PATH_OVERHEAD = 8, 40


@dataclass(frozen=True)
class Paths:
    """Sparse matrices with a row a path.

    `tried` has a column for each wall holding, then one for each failing. `starters` are the
    compartments from which a fire takes this path. `log_chance` is that of being drawn.
    """

    tried: Any
    starters: Any
    burnt: Any
    log_chance: Floats

    def __getitem__(self, rows: Indexes | slice) -> Paths:
        return Paths(self.tried[rows], self.starters[rows], self.burnt[rows], self.log_chance[rows])

    def in_batches(self, cases: int) -> Iterator[Paths]:
        """Few enough at a time to be weighted in this many cases."""
        step = _CELLS_A_BATCH // cases
        return (self[first : first + step] for first in range(0, len(self.log_chance), step))

    @property
    def lengths(self) -> Indexes:
        return np.asarray(np.diff(self.tried.indptr))

    def weights(self, holds: Floats) -> Floats:
        """The probability that each path stands for, [paths, cases]."""
        logs: Floats = self.tried @ logs_of(holds)
        logs -= self.log_chance[:, None]
        return np.exp(logs, out=logs)

    def priced(self, pricing: Pricing) -> tuple[Floats, Floats]:
        """The sums and the peaks of each burnt set, [rows, paths]."""
        members, firsts = self.burnt.indices, self.burnt.indptr[:-1]
        peaks = [np.maximum.reduceat(row[members], firsts) for row in pricing.peaks]
        return (self.burnt @ pricing.sums.T).T, np.reshape(peaks, (len(peaks), len(firsts)))


def logs_of(holds: Floats) -> Floats:
    """What the columns of `Paths.tried` stand for."""
    both = np.concatenate([holds, 1 - holds])
    logs = np.full(both.shape, _LOG_OF_ZERO)
    np.log(both, out=logs, where=both > 0)
    return logs


class _Explorer:
    """Follows many fires at once, trying a wall only while what lies behind it is unburnt."""

    def __init__(self, layout: Layout) -> None:
        self._count, self._walls = layout.compartments, len(layout.walls)
        source, target, wall = layout.passages
        one_way = np.array([each.one_way for each in layout.walls])[wall]
        self._any, self._two_way, self._one_way = (
            (np.searchsorted(source[kept], np.arange(self._count + 1)), target[kept], wall[kept])
            for kept in (np.ones_like(one_way), ~one_way, one_way)
        )

    def follow(self, starts: Indexes, failed: Flags) -> Paths:
        """From the start of each fire and the state of its walls, [fires, walls]."""
        size = len(starts), self._count
        offsets = np.arange(len(starts)) * self._count
        # Fires from compartments joined by failed two-way walls end alike. Following each from
        # the first of those makes them one path.
        burnt = np.zeros(size, np.bool_)
        self._burn(burnt, offsets + starts, failed, self._two_way, self._two_way)
        roots = offsets + burnt.argmax(axis=1)
        burnt[:] = False
        tried = self._burn(burnt, roots, failed, self._two_way, self._two_way)
        starters = np.flatnonzero(burnt)
        tried += self._burn(burnt, starters, failed, self._one_way, self._any)
        return Paths(
            _matrix(np.sort(np.concatenate(tried)), (len(starts), 2 * self._walls)),
            _matrix(starters, size),
            _matrix(np.flatnonzero(burnt), size),
            np.zeros(len(starts)),
        )

    def _burn(
        self,
        burnt: Flags,
        front: Indexes,
        failed: Flags,
        ways: tuple[Indexes, ...],
        later_ways: tuple[Indexes, ...],
    ) -> list[Indexes]:
        """Spread from the `front` cells of `burnt`, and give the cells of `Paths.tried`."""
        cells = burnt.ravel()
        cells[front] = True
        first_breach = np.empty(len(cells), np.int32)
        tried = []
        while len(front):
            firsts, targets, walls = ways
            fire, here = np.divmod(front, self._count)
            counts = firsts[here + 1] - firsts[here]
            fire = np.repeat(fire, counts)
            way = np.repeat(firsts[here + 1] - counts.cumsum(), counts) + np.arange(len(fire))
            cell = fire * self._count + targets[way]
            unburnt = np.flatnonzero(~cells[cell])
            fire, cell, wall = fire[unburnt], cell[unburnt], walls[way[unburnt]]
            fails = failed.ravel()[fire * self._walls + wall]
            turn = np.arange(len(cell), dtype=np.int32)
            first_breach[cell] = len(cell)
            np.minimum.at(first_breach, cell[fails], turn[fails])
            needed = turn <= first_breach[cell]
            tried.append(((2 * fire + fails) * self._walls + wall)[needed])
            front = cell[fails & needed]
            cells[front] = True
            ways = later_ways
        return tried


def _matrix(cells: Indexes, shape: tuple[int, int]) -> Any:
    """Ones at these sorted flat positions."""
    firsts = np.searchsorted(cells, np.arange(shape[0] + 1) * shape[1]).astype(np.int32)
    columns = (cells % shape[1]).astype(np.int32)
    return csr_array((np.ones(len(cells), np.int8), columns, firsts), shape=shape)


def draw_paths(
    layout: Layout,
    origins: Floats,
    anchors: Floats,
    shares: Floats,
    work: float,
    rng: np.random.Generator,
    report: Callable[[float], None],
) -> Paths:
    """The distinct paths of fires drawn at each of the `anchors` [walls, anchors].

    Each is weighted by its chance of turning up at all (Horvitz and Thompson, 1952), so a
    common path has its exact probability. The paths where every wall holds are always there.
    """
    explorer = _Explorer(layout)
    count, walls = layout.compartments, len(layout.walls)
    keys = rng.integers(0, 2**63, 2 * walls + count)
    batch = max(1, _CELLS_A_BATCH // max(walls, count))

    def fires(holds: Floats, number: int) -> Paths:
        failed = rng.random((number, walls), np.float32) >= holds.astype(np.float32)
        return explorer.follow(rng.choice(count, number, p=origins), failed)

    found: list[Paths] = []
    names: list[Indexes] = []

    def keep(paths: Paths) -> None:
        name = paths.tried @ keys[count:] + paths.starters @ keys[:count]
        name, rows = np.unique(name, return_index=True)
        names.append(name)
        found.append(paths[rows])

    keep(explorer.follow(np.arange(count), np.zeros((count, walls), np.bool_)))
    numbers: list[int] = []
    for holds, share in zip(anchors.T, shares, strict=True):
        report(float(shares[: len(numbers)].sum()))
        cost = fires(holds, _PILOT_FIRES).lengths.mean() + _FIRE_OVERHEAD + walls / 25
        numbers.append(1 + int(work * share / cost))
        for done in range(0, numbers[-1], batch):
            keep(fires(holds, min(batch, numbers[-1] - done)))
    _, rows = np.unique(np.concatenate(names), return_index=True)
    paths = Paths(
        vstack([each.tried for each in found], "csr"),
        vstack([each.starters for each in found], "csr"),
        vstack([each.burnt for each in found], "csr"),
        np.concatenate([each.log_chance for each in found]),
    )[rows]
    log_chance = np.concatenate(
        [_log_chance(some, origins, anchors, numbers) for some in paths.in_batches(len(numbers))]
    )
    log_chance[np.diff(paths.burnt.indptr) == 1] = 0
    return Paths(paths.tried, paths.starters, paths.burnt, log_chance)


def _log_chance(paths: Paths, origins: Floats, anchors: Floats, numbers: list[int]) -> Floats:
    """That each path turns up among these `numbers` of fires at the anchors."""
    # As logarithms where it is small: a long path's probability is below the smallest float.
    each_fire = paths.tried @ logs_of(anchors) + np.log(paths.starters @ origins)[:, None]
    expected = np.logaddexp.reduce(each_fire + np.log(numbers), axis=1)
    missed = np.log1p(-np.exp(np.minimum(each_fire, -1e-12))) @ np.array(numbers, float)
    found = np.log(-np.expm1(np.minimum(missed, -1e-99)))
    return np.asarray(np.where(expected < -30, expected, found))


def thin(paths: Paths, importance: Floats, work: float, rng: np.random.Generator) -> Paths:
    """Keep as many paths as `work` pays for, the important ones for certain."""
    sizes = np.diff(paths.burnt.indptr)
    cost = (
        _PATH_OVERHEAD
        + np.minimum(paths.lengths, paths.tried.shape[1] / DENSE_GAIN)
        + 3 * np.minimum(sizes, paths.burnt.shape[1] / DENSE_GAIN)
        + paths.lengths / 10
    )
    merit = np.maximum(importance / np.sqrt(cost), 1e-300)
    merit[sizes == 1] = np.inf
    work += cost[sizes == 1].sum()
    low, high = -50.0, 100.0
    for _ in range(25):
        scale = (low + high) / 2
        kept = np.minimum(merit * np.exp(scale), 1)
        low, high = (low, scale) if kept @ cost > work else (scale, high)
    rows = np.flatnonzero(rng.random(len(kept)) < kept)
    chosen = paths[rows]
    return Paths(
        chosen.tried.astype(np.float64),
        chosen.starters.astype(np.float64),
        chosen.burnt.astype(np.float64),
        chosen.log_chance + np.log(kept[rows]),
    )
