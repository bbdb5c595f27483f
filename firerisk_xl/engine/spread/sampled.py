"""Spread in a building with too many burnt sets to list.

One sample of paths is reweighted for each case, so the result is a smooth function of the
walls. Its weights are first calibrated to a far larger simulation at Base, which settles the
expected loss and the effect of each wall, start and cost.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from functools import cache
from typing import Any

import numpy as np
from scipy.sparse import csr_array, diags_array

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.spread.anchors import Anchors
from firerisk_xl.engine.spread.iterations import Iterations
from firerisk_xl.engine.spread.layout import LARGEST_ERROR, RESAMPLES, STAGE, Layout, TooFar
from firerisk_xl.engine.spread.matrix import MixedMatrix
from firerisk_xl.engine.spread.paths import Paths, draw_paths, thin
from firerisk_xl.engine.spread.probe import CASE_TOLERANCE, shown_error
from firerisk_xl.engine.spread.survey import Survey
from firerisk_xl.engine.spread.targets import survey_targets
from firerisk_xl.engine.spread.weighted import WeightedPaths
from firerisk_xl.problems import FireRiskError
from firerisk_xl.progress import Progress, silent
from firerisk_xl.text import Text

Reach = Callable[[Floats, Floats], Floats]

# Effort, counted in walls handled, for a site of _FULL_SIZE walls, and its limits for others.
_DRAWING, _SURVEYING, _EACH_CASE = 7e6, 160e6, 1.5e6
_FULL_SIZE = 370
_FIRST_EFFORTS = 0.4, 2.5
_MOST_EFFORT = 4.0  # bounded by memory
_PROBES, _CHECKED_CASES = 8, 3
_FURTHEST = 30  # chi-square; a case beyond it is checked
_SAVING_ERROR = 0.02
_STARTS_A_BLOCK = 100

_TOO_RARE = Text(
    "Fire spread among {count} connected compartments cannot be worked out to within 0.5 %: the "
    "loss rests on very rare fires. Merge compartments that nearly always burn together, or, if a "
    "high deductible is the cause, set the Perspective to total.",
    "Brandspridningen mellan {count} sammanhängande brandceller kan inte beräknas på 0,5 % när: "
    "skadan beror på mycket sällsynta bränder. Slå ihop brandceller som nästan alltid brinner "
    "tillsammans, eller sätt Perspektiv till totalt om orsaken är en hög självrisk.",
)


def sampled_spread(
    layout: Layout,
    rng: np.random.Generator,
    share: float = 1,
    reach: Reach | None = None,
    progress: Progress = silent,
) -> SampledSpread:
    """Draws ever larger samples until two standard errors at Base are within the bound.

    Refuses the building if even one standard error is not. `share` is its part of the effort for
    the site. `reach`, if given, works out exactly how often each compartment burns.
    """
    efforts = [float(np.clip(len(layout.walls) / share / _FULL_SIZE, *_FIRST_EFFORTS))]
    while 2 * efforts[-1] < _MOST_EFFORT:
        efforts.append(min(4 * efforts[-1], _MOST_EFFORT))
    seed = int(rng.spawn(1)[0].integers(2**32))
    passable = None
    for effort in efforts:
        spread = SampledSpread(layout, rng, seed, share, share * effort, reach, progress)
        if not spread.is_coarse(layout, LARGEST_ERROR / 2):
            return spread
        if not spread.is_coarse(layout, LARGEST_ERROR):
            passable = spread
    if passable is None:
        raise FireRiskError(_TOO_RARE.format(count=layout.compartments))
    return passable


class SampledSpread:
    """`seed` is for the plain simulations that follow the planning."""

    exact_sets = False

    def __init__(
        self,
        layout: Layout,
        rng: np.random.Generator,
        seed: int,
        share: float,
        effort: float,
        reach: Reach | None,
        progress: Progress,
    ) -> None:
        def stretch(first: float, last: float) -> Callable[[float], None]:
            return lambda done: progress(STAGE, first + done * (last - first))

        self._reach = reach
        self.exact_reach = reach is not None
        self._layout, self._share = layout, share
        self._anchors = anchors = Anchors(layout, rng)
        origins = _evened(layout.starts)
        paths = draw_paths(
            layout, origins, anchors.holds, anchors.shares, effort * _DRAWING, rng, stretch(0, 0.25)
        )
        paths = thin(paths, _importance(layout, paths, origins, anchors), effort * _EACH_CASE, rng)
        self._sample = sample = WeightedPaths(paths, anchors.scatter)
        self._paths = paths = sample.paths
        self._usual = anchors.distance(anchors.draw(_PROBES, rng)).max()
        self._furthest = min(5 + 1.5 * self._usual, _FURTHEST)
        self._seed = seed

        aim = LARGEST_ERROR / 4 / share**0.5
        # Designs with samples of their own still share these random numbers, and so most errors.
        survey = Survey(layout, np.random.default_rng([seed, 4, int(1000 * effort)]))
        work = effort * _SURVEYING
        sample.calibrate(
            survey_targets(
                layout, paths, sample.balance, survey, anchors, work, aim, stretch(0.3, 1)
            )
        )
        self._iterations = Iterations(sample, layout, seed, share, progress)
        self._resamples = cache(
            lambda: sample.calibration.resamples(RESAMPLES, np.random.default_rng([seed, 3]))
        )

        burnt = paths.burnt.astype(np.bool_).toarray()
        packed = np.packbits(burnt, axis=1)
        keys = packed.view(np.dtype((np.void, packed.shape[1]))).ravel()
        _, first, self._set_of = np.unique(keys, return_index=True, return_inverse=True)
        self.sets = burnt[first]
        self._gather = csr_array((np.ones(len(keys)), (self._set_of, np.arange(len(keys)))))
        self._members = MixedMatrix(paths.burnt[first])

    def evaluate(
        self, holds: Floats, starts: Floats, are_drawn: bool = False
    ) -> tuple[Floats, Floats]:
        count = holds.shape[1]
        if count > 1 and (holds == holds[:, :1]).all() and (starts == starts[:, :1]).all():
            frequencies, burns = self.evaluate(holds[:, :1], starts[:, :1], are_drawn)
            return np.repeat(frequencies, count, axis=1), np.repeat(burns, count, axis=1)
        if not are_drawn:
            self._check(holds)
        weighting = self._iterations if are_drawn else self._sample
        frequencies = self._gather @ weighting.frequencies(holds, starts)
        if self._reach:
            return frequencies, self._reach(holds, starts)
        return frequencies, self._members.transposed_times(frequencies)

    def by_start(self, holds: Floats) -> tuple[Indexes, Indexes, Floats, Floats]:
        self._check(holds[:, None])
        count, starters = self.sets.shape[1], self._paths.starters
        weights = self._sample.frequencies(holds[:, None], np.ones((count, 1)))[:, 0]
        chances: Any = starters.T @ diags_array(weights / starters.sum(axis=1))
        chances = diags_array(1 / np.maximum(chances.sum(axis=1), 1e-300)) @ chances
        by_set = (chances @ self._gather.T).tocoo()
        by_set.eliminate_zeros()
        reach = np.empty((count, count))
        for first in range(0, count, _STARTS_A_BLOCK):
            rows = slice(first, first + _STARTS_A_BLOCK)
            if self._reach:
                starts = np.eye(count, len(reach[rows]), -first)
                reach[rows] = self._reach(np.repeat(holds[:, None], starts.shape[1], 1), starts).T
            else:
                reach[rows] = self._members.transposed_times(
                    self._gather @ chances[rows].T.toarray()
                ).T
        start, burnt = by_set.row.astype(np.intp), by_set.col.astype(np.intp)
        return start, burnt, by_set.data, np.minimum(reach, 1)

    def standard_error(self, holds: Floats, starts: Floats, losses: Floats) -> float:
        if not losses.any():
            return 0.0
        if self._anchors.distance(holds[:, None])[0] > self._furthest:
            return np.inf
        frequencies = self._sample.frequencies(holds[:, None], starts[:, None])[:, 0]
        return self._sample.error(frequencies, losses[self._set_of])

    def noise(self, holds: Floats, starts: Floats, losses: Floats) -> Floats:
        if not losses.any():
            return np.zeros((RESAMPLES, holds.shape[1]))
        frequencies = self._sample.frequencies(holds, starts)
        frequencies *= self._sample.excess(frequencies, losses[self._set_of])
        return self._resamples() @ frequencies

    def moved_to(self, layout: Layout) -> SampledSpread | None:
        rng = np.random.default_rng(self._seed)
        typical = Anchors(layout, rng).draw(_PROBES, rng)
        is_near = self._anchors.distance(layout.base[:, None])[0] <= self._furthest
        is_near &= self._anchors.distance(typical).max() <= 5 + 1.5 * self._usual
        if not is_near or self.is_coarse(layout, LARGEST_ERROR / 2) or self._blurs(layout):
            return None
        moved = copy(self)
        moved._iterations = self._iterations.moved_to(layout)
        return moved

    def is_coarse(self, layout: Layout, error: float) -> bool:
        """Whether the standard error at Base is above this share of the loss."""
        loss, parts = self._at_base(layout)
        return self._sample.calibration.variance(parts) * self._share > (error * loss) ** 2

    def _blurs(self, layout: Layout) -> bool:
        """Whether a sample of its own would tell better what this design saves."""
        (before, ours), (after, theirs) = self._at_base(self._layout), self._at_base(layout)
        allowed = max(_SAVING_ERROR * abs(before - after), LARGEST_ERROR / 5 * before)
        return self._sample.calibration.variance(ours - theirs) * self._share > allowed**2

    def _at_base(self, layout: Layout) -> tuple[float, Floats]:
        """The loss a year, and each path's part in its error."""
        sums, peaks = self._paths.priced(layout.prices)
        losses = layout.prices.loss(sums, peaks)
        frequencies = self._sample.frequencies(layout.base[:, None], layout.starts[:, None])[:, 0]
        # A loss that only adds up over the compartments follows from exact reach.
        is_exact = self._reach is not None and np.allclose(losses, sums.sum(axis=0), 1e-12, 0)
        parts = frequencies * self._sample.excess(frequencies, losses) * (not is_exact)
        return float(frequencies @ losses), parts

    def _check(self, holds: Floats) -> None:
        """Try the cases that lie furthest beyond what the sample was drawn for."""
        layout, sample, distance = self._layout, self._sample, self._anchors.distance(holds)
        for index in np.argsort(-distance)[:_CHECKED_CASES]:
            if distance[index] > self._furthest:
                case = holds[:, [index]]
                found = sample.frequencies(case, layout.starts[:, None])
                error = shown_error(layout, sample, case, found, self._seed, self._share)
                if error > CASE_TOLERANCE:
                    raise TooFar


def _evened(amounts: Floats) -> Floats:
    """Shares that follow the amounts but leave no compartment out."""
    shares = np.abs(amounts) / max(np.abs(amounts).sum(), 1e-300) + 0.2 / len(amounts)
    return np.asarray(shares / shares.sum())


def _importance(layout: Layout, paths: Paths, origins: Floats, anchors: Anchors) -> Floats:
    """The root mean square of each path's share of the results, over the cases to come."""

    def batches() -> Iterator[tuple[Paths, Floats, Floats]]:
        for some in paths.in_batches(len(anchors.shares)):
            weights = some.weights(anchors.holds) * (some.starters @ origins)[:, None]
            losses = layout.prices.loss(*some.priced(layout.prices))
            burnt = some.burnt @ _evened(layout.values)
            yield some, weights, np.array([losses, burnt, np.ones(len(weights))])

    # Other anchors only guard against the unforeseen, and get little of the sample.
    care = np.full(len(anchors.shares), 3e-3)
    care[:2] = 1
    care[anchors.beside] = 1
    care[anchors.linked] = 0.5 / max(len(anchors.linked), 1)
    totals = np.sum([measures @ weights for _, weights, measures in batches()], axis=0)
    scales = care / np.maximum(totals, 1e-100) ** 2
    found = []
    for some, weights, measures in batches():
        np.square(weights, out=weights)
        weights[:, 1] *= np.exp(np.minimum(some.tried @ np.tile(anchors.scatter, 2), 3))
        found.append(np.sqrt((np.square(measures) * (scales @ weights.T)).sum(axis=0)))
    return np.concatenate(found)
