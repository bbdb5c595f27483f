"""Chooses how a sample of paths is weighted in the iterations of a simulation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.layout import FEW_TRIALS, LARGEST_ERROR, STAGE, Layout
from firerisk_xl.engine.spread.probe import CASE_TOLERANCE, shown_error
from firerisk_xl.engine.spread.response import Response
from firerisk_xl.engine.spread.steering import Steering
from firerisk_xl.engine.spread.weighted import WeightedPaths
from firerisk_xl.problems import FireRiskError
from firerisk_xl.progress import Progress
from firerisk_xl.text import Text

# Noise of this share of a simulation's standard deviation widens its interval by 0.1 %.
_UNSEEN_NOISE = 0.045
_NOISE_AMONG_RIVALS = 5e-4  # of the loss, since one better wall saves little of it
_MOST_MISFIT = 0.3  # of the standard deviation
_WORK, _MOST_WORK = 100e6, 4  # walls handled, and how many times that may be spent
_POINTS, _MOST_CELLS = 2_000, 3_000_000
_FULL_SIZE = 370  # walls
_PROBES, _NOISE_CASES = 8, 3

_TOO_WIDE = Text(
    "Fire spread among {count} connected compartments cannot be simulated closely enough. "
    "Narrow Min and Max in Barriers, or merge compartments that nearly always burn together.",
    "Brandspridningen mellan {count} sammanhängande brandceller kan inte simuleras tillräckligt "
    "noga. Minska avståndet mellan Min och Max för barriärerna, eller slå ihop brandceller som "
    "nästan alltid brinner tillsammans.",
)

Weighting = Callable[[Floats, Floats], Floats]
"""From holds and starts, the frequency of each path [paths, cases]."""


class Iterations:
    """Plain reweighting where the simulation drowns its noise, and otherwise steering.

    Nothing is worked out before the first iteration, so Base and the tornado do not wait for it.
    """

    def __init__(
        self, sample: WeightedPaths, layout: Layout, seed: int, share: float, progress: Progress
    ) -> None:
        self._sample, self._given = sample, layout
        self._seed, self._share, self._progress = seed, share, progress
        self._leader: Iterations | None = None
        self._work = share * _WORK * float(np.clip(len(layout.walls) / share / _FULL_SIZE, 0.4, 4))

    def moved_to(self, layout: Layout) -> Iterations:
        """For another design, weighted in the same way so that the difference is smooth."""
        other = Iterations(self._sample, layout, self._seed, self._share, self._progress)
        other._leader = self._leader or self
        return other

    @cached_property
    def weighting(self) -> Weighting:
        plain, leader = self._sample.frequencies, self._leader
        if leader and (leader.weighting == plain or self._is_like(leader)):
            return leader.weighting
        if not leader and self._is_plain_quiet():
            return plain
        steering = self._steering()
        if steering and self._is_close(steering.frequencies, _MOST_MISFIT):
            return steering.frequencies
        if self._is_close(plain):
            return plain
        raise FireRiskError(_TOO_WIDE.format(count=self._given.compartments))

    @cached_property
    def _trials(self) -> tuple[Floats, Floats]:
        return self._given.draw(FEW_TRIALS, np.random.default_rng(self._seed))

    @cached_property
    def _layout(self) -> Layout:
        """With the mean starts, and with a loss even if there is none at Base."""
        layout = replace(self._given, starts=self._trials[1].mean(axis=1))
        if self._sample.losses(layout.prices).any():
            return layout
        return replace(layout, pricing=None, values=np.ones(layout.compartments))

    @cached_property
    def _losses(self) -> Floats:
        return self._sample.losses(self._layout.prices)

    def _is_like(self, other: Iterations) -> bool:
        """Whether the two differ in little but how often all fires start."""
        ours, theirs = self._layout.starts, other._layout.starts
        return (
            np.array_equal(self._trials[0], other._trials[0])
            and np.array_equal(self._losses, other._losses)
            and np.allclose(ours * theirs.sum(), theirs * ours.sum(), 0.02, 0)
        )

    def _is_plain_quiet(self) -> bool:
        (holds, starts), sample = self._trials, self._sample
        if (holds == self._given.base[:, None]).all() or not starts.any():
            return True
        frequencies = sample.frequencies(holds, self._layout.starts[:, None])
        found = self._losses @ frequencies
        typical = frequencies.mean(axis=1)
        if (
            sample.error(typical, self._losses) * self._share**0.5
            > LARGEST_ERROR / 2 * found.mean()
        ):
            return False
        # What all the cases share is an error in the level, which widens nothing.
        moves = (frequencies.T[:_NOISE_CASES] - typical) * sample.excess(typical, self._losses)
        noise = np.mean([sample.calibration.variance(case) for case in moves]) * self._share
        unspread = self._layout.values @ starts
        variance = found.var() + unspread.var() * (found.mean() / (unspread.mean() or 1)) ** 2
        most = _NOISE_AMONG_RIVALS if self._given.has_rivals else LARGEST_ERROR
        allowed = min(_UNSEEN_NOISE**2 * variance, (most * found.mean()) ** 2)
        is_still = (holds == holds[:, :1]).all()
        return bool(is_still or noise <= allowed) and self._is_close(sample.frequencies)

    def _steering(self) -> Steering | None:
        """None where plain simulation sees too little of the loss."""
        layout = self._layout
        count = min(_POINTS, _MOST_CELLS // len(layout.walls))
        points = self._given.draw(count, np.random.default_rng([self._seed, 1]))[0]

        def fitted() -> Response:
            rng = np.random.default_rng([self._seed, 2])
            return Response(
                layout, points, rng, self._work, lambda done: self._progress(STAGE, done)
            )

        if self._leader:
            self._work = self._leader._work
        response = fitted()
        shortfall = (response.error / (LARGEST_ERROR / 4)) ** 2 * self._share
        if shortfall > 2 and not self._leader:
            self._work *= min(shortfall, _MOST_WORK)
            response = fitted()
        centre = points.mean(axis=1, keepdims=True)
        frequencies = self._sample.frequencies(centre, layout.starts[:, None])[:, 0]
        least = self._losses @ frequencies - 4 * self._sample.error(frequencies, self._losses)
        # The sample seeks out rare, large fires, which plain simulation can miss altogether.
        has_missed = response(centre)[0] < (1 - 4 * CASE_TOLERANCE) * least
        if has_missed or response.error * self._share**0.5 > LARGEST_ERROR:
            return None
        return Steering(self._sample, layout, points, response)

    def _is_close(self, weighting: Weighting, misfit: float = 0) -> bool:
        """On trial iterations from the smallest loss to the largest."""
        layout, holds = self._layout, self._trials[0]
        frequencies = weighting(holds, np.repeat(layout.starts[:, None], FEW_TRIALS, 1))
        found = self._losses @ frequencies
        cases = np.argsort(found)[np.linspace(2, FEW_TRIALS - 3, _PROBES).astype(int)]
        error = shown_error(
            layout, self._sample, holds[:, cases], frequencies[:, cases], self._seed, self._share
        )
        return error <= max(CASE_TOLERANCE, misfit * found.std() / (found.mean() + 1e-100))
