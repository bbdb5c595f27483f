"""The holding probabilities at which fires are drawn, so that the sample covers every case."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.layout import FEW_TRIALS, Layout

# Even a wall that is all but certain must be seen both to hold and to fail.
_RAREST, _AJAR = 0.02, 0.08
_MOST_LINKS = 6
_SMALLEST_LINK = 4
_LINKED_DRAWS = 12
_MOST_ENDS, _SMALL_MOVE = 128, 1


class Anchors:
    """`holds` is [walls, anchors], with the `shares` of the effort that each gets.

    The first is Base and the second a typical case. `linked` are those where linked walls have
    moved, which a tornado or a simulation will ask for. `beside` is one close to Base, if needed.
    `scatter` is what each wall adds to the variance of the logarithm of a path's weight.
    """

    def __init__(self, layout: Layout, rng: np.random.Generator) -> None:
        self._layout = layout
        low, base, high = layout.low, layout.base, layout.high
        self._link = layout.link_numbers
        self._trials = layout.trials(FEW_TRIALS)[0] if layout.trials else None
        if self._trials is None:
            centre, variances = (low + base + high) / 3, (high - low) ** 2 / 24
        else:
            centre, variances = self._trials.mean(axis=1), self._trials.var(axis=1)
        self.scatter = variances / (blurred(centre) * (1 - blurred(centre)))
        sizes = np.bincount(self._link, high > low)
        largest = [i for i in np.argsort(-sizes)[:_MOST_LINKS] if sizes[i] >= _SMALLEST_LINK]
        ends = [
            np.where(self._link == link, end, base)
            for link in np.flatnonzero(sizes > 1)
            for end in (low, high)
        ]
        moves = np.array([_strain(each, base) for each in ends])
        ends = [ends[i] for i in np.argsort(-moves)[:_MOST_ENDS] if moves[i] > _SMALL_MOVE]
        between = [
            np.where(self._link == link, base + step * (end - base), base)
            for link in largest
            for end in (low, high)
            for step in ((0.25, 0.5, 0.75) if len(largest) == 1 else (0.5,))
        ]
        if len(largest) > 1:
            in_large_link = sizes[self._link] >= _SMALLEST_LINK
            between += list(np.where(in_large_link, self.draw(_LINKED_DRAWS, rng).T, centre))
        linked = ends + between
        weaker = [base + step * (low - base) for step in (0.25, 0.5, 0.75, 1)]
        stronger = [high, *(1 - step * (1 - centre) for step in (0.8, 0.6, 0.4, 0.15))]
        # Weak walls give the largest fires, and so the far end of the risk profile.
        weakest = [step * np.minimum(centre, 0.9) for step in (0.75, 0.5, 0.25, 0)]
        # At Base itself a wall at 0 or 1 never does the other thing, which its bar is about.
        beside = np.clip(base, np.minimum(high, _AJAR), np.maximum(low, 1 - _AJAR))
        is_needed = bool(np.abs(beside - base).max() > _AJAR / 2)
        groups = [
            ([base], 0.3),
            ([blurred(centre)], 0.4),
            (linked, 0.6),
            ([beside] if is_needed else [], 0.5),
            ([blurred(holds) for holds in weaker], 0.2),
            (stronger, 0.06),
            (weakest, 0.04),
        ]
        self.holds: Floats = np.array([holds for group, _ in groups for holds in group]).T
        shares = np.array([share / len(group) for group, share in groups for _ in group])
        self.shares: Floats = shares / shares.sum()
        self.linked = range(2, 2 + len(linked))
        self.beside = range(self.linked.stop, self.linked.stop + is_needed)
        self._planned = blurred(self.holds[:, [0, *self.linked]])

    def distance(self, holds: Floats) -> Floats:
        """Chi-square from Base or the nearest linked anchor, [cases]. One wall moves freely."""
        holds, planned = blurred(holds), self._planned
        strain = 1 / (planned * (1 - planned))
        squares = strain.T @ holds**2 - 2 * (strain * planned).T @ holds
        nearest = (squares + (strain * planned**2).sum(axis=0)[:, None]).argmin(axis=0)
        each = (strain[:, k] * (holds - planned[:, k]) ** 2 for k in (nearest, [0]))
        return np.asarray(np.minimum(*(walls.sum(axis=0) - walls.max(axis=0) for walls in each)))

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """Cases such as a simulation gives, [walls, cases]."""
        if self._trials is not None:
            return self._trials[:, rng.choice(self._trials.shape[1], count, replace=False)]
        return self._layout.draw(count, rng)[0]


def _strain(holds: Floats, base: Floats) -> float:
    """Chi-square from Base, without the wall that moves most."""
    holds, base = blurred(holds), blurred(base)
    each = (holds - base) ** 2 / (base * (1 - base))
    return float(each.sum() - each.max())


def blurred(holds: Floats) -> Floats:
    return np.clip(holds, _RAREST, 1 - _RAREST)
