"""Chooses how a sample of paths is weighted in the iterations of a simulation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.layout import FEW_TRIALS, LARGEST_ERROR, STAGE, Layout
from firerisk_xl.engine.spread.outliers import Outliers
from firerisk_xl.engine.spread.probe import CASE_TOLERANCE, shown_error, simulated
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
    "Narrow the ranges or distributions in Barriers, or merge compartments that nearly always "
    "burn together.",
    "Brandspridningen mellan {count} sammanhängande brandceller kan inte simuleras tillräckligt "
    "noga. Gör barriärernas spann eller fördelningar smalare, eller slå ihop brandceller som "
    "nästan alltid brinner tillsammans.",
)

Weighting = Callable[[Floats, Floats], Floats]
"""From holds and starts, the frequency of each path [paths, cases]."""


class Iterations:
    """Plain reweighting where the simulation drowns its noise, and otherwise steering.

    An outlier is held against plain simulation, and steered to that if the two disagree.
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

    def frequencies(self, holds: Floats, starts: Floats) -> Floats:
        """[paths, cases]"""
        if self._twin:
            return self._twin.frequencies(holds, starts)
        frequencies = self._weighting(holds, starts)
        for case in self._outliers(holds):
            one = holds[:, [case]]
            found = self._weighting(one, self._layout.starts[:, None])
            if shown_error(self._layout, self._sample, one, found, self._seed, self._share):
                wanted = [simulated(m, one, self._seed, self._share)[0] for m in self._measures]
                steered = self._steering.frequencies(one, starts[:, [case]], np.array(wanted))
                frequencies[:, [case]] = steered
        return frequencies

    @cached_property
    def _weighting(self) -> Weighting:
        plain, leader = self._sample.frequencies, self._leader
        if leader._weighting == plain if leader else self._is_plain_quiet():
            return plain
        if responses := self._responses():

            def steered(holds: Floats, starts: Floats) -> Floats:
                wanted = np.array([response(holds) for response in responses])
                return self._steering.frequencies(holds, starts, wanted)

            if self._is_close(steered, _MOST_MISFIT):
                return steered
        if self._is_close(plain):
            return plain
        raise FireRiskError(_TOO_WIDE.format(count=self._given.compartments))

    @cached_property
    def _twin(self) -> Iterations | None:
        """The leader, if the two differ in little but how often all fires start."""
        if not (leader := self._leader):
            return None
        ours, theirs = self._layout.starts, leader._layout.starts
        is_alike = (
            np.allclose(ours * theirs.sum(), theirs * ours.sum(), 0.02, 0)
            and np.array_equal(self._figures, leader._figures)
            and np.array_equal(self._points, leader._points)
        )
        return leader if is_alike else None

    @cached_property
    def _points(self) -> Floats:
        count = min(_POINTS, _MOST_CELLS // len(self._given.walls))
        return self._given.draw(count, np.random.default_rng([self._seed, 1]))[0]

    @cached_property
    def _outliers(self) -> Callable[[Floats], list[int]]:
        links = self._given.link_numbers
        return Outliers(links, self._points) if links.max() + 1 < len(links) else lambda _: []

    @cached_property
    def _steering(self) -> Steering:
        return Steering(self._sample, self._figures, self._layout.starts, self._points)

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
    def _measures(self) -> list[Layout]:
        """The building priced by each figure that is steered: the loss, and any persons."""
        layout, persons = self._layout, self._layout.persons
        if persons is None or not persons.any():
            return [layout]
        return [layout, replace(layout, pricing=None, values=persons)]

    @cached_property
    def _figures(self) -> Floats:
        return np.array([self._sample.losses(each.prices) for each in self._measures])

    def _is_plain_quiet(self) -> bool:
        (holds, starts), sample, losses = self._trials, self._sample, self._figures[0]
        if (holds == self._given.base[:, None]).all() or not starts.any():
            return True
        frequencies = sample.frequencies(holds, self._layout.starts[:, None])
        found = losses @ frequencies
        typical = frequencies.mean(axis=1)
        if sample.error(typical, losses) * self._share**0.5 > LARGEST_ERROR / 2 * found.mean():
            return False
        # What all the cases share is an error in the level, which widens nothing.
        moves = (frequencies.T[:_NOISE_CASES] - typical) * sample.excess(typical, losses)
        noise = np.mean([sample.calibration.variance(case) for case in moves]) * self._share
        unspread = self._layout.values @ starts
        variance = found.var() + unspread.var() * (found.mean() / (unspread.mean() or 1)) ** 2
        most = _NOISE_AMONG_RIVALS if self._given.has_rivals else LARGEST_ERROR
        allowed = min(_UNSEEN_NOISE**2 * variance, (most * found.mean()) ** 2)
        is_still = (holds == holds[:, :1]).all()
        return bool(is_still or noise <= allowed) and self._is_close(sample.frequencies)

    def _responses(self) -> list[Response]:
        """For each measure; none where plain simulation sees too little of the loss."""

        def fitted(measure: Layout) -> Response:
            rng = np.random.default_rng([self._seed, 2])
            return Response(measure, self._points, rng, self._work, partial(self._progress, STAGE))

        if self._leader:
            self._work = self._leader._work
        loss = fitted(self._layout)
        shortfall = (loss.error / (LARGEST_ERROR / 4)) ** 2 * self._share
        if shortfall > 2 and not self._leader:
            self._work *= min(shortfall, _MOST_WORK)
            loss = fitted(self._layout)
        if not self._is_sound(loss, self._figures[0], LARGEST_ERROR):
            return []
        others = zip(map(fitted, self._measures[1:]), self._figures[1:], strict=True)
        return [loss, *(each for each, row in others if self._is_sound(each, row, CASE_TOLERANCE))]

    def _is_sound(self, response: Response, figures: Floats, error: float) -> bool:
        centre = self._points.mean(axis=1, keepdims=True)
        frequencies = self._sample.frequencies(centre, self._layout.starts[:, None])[:, 0]
        least = figures @ frequencies - 4 * self._sample.error(frequencies, figures)
        # The sample seeks out rare, large fires, which plain simulation can miss altogether.
        has_missed = response(centre)[0] < (1 - 4 * CASE_TOLERANCE) * least
        return not has_missed and response.error * self._share**0.5 <= error

    def _is_close(self, weighting: Weighting, misfit: float = 0) -> bool:
        """On trial iterations from the smallest loss to the largest."""
        layout, holds = self._layout, self._trials[0]
        frequencies = weighting(holds, np.repeat(layout.starts[:, None], FEW_TRIALS, 1))
        found = self._figures[0] @ frequencies
        cases = np.argsort(found)[np.linspace(2, FEW_TRIALS - 3, _PROBES).astype(int)]
        error = shown_error(
            layout, self._sample, holds[:, cases], frequencies[:, cases], self._seed, self._share
        )
        return error <= max(CASE_TOLERANCE, misfit * found.std() / (found.mean() + 1e-100))
