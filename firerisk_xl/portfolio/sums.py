"""Running sums over sites, whose size does not grow with their number."""

from __future__ import annotations

import numpy as np

from firerisk_xl.analysis.risk_profile import RiskProfile
from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.arrays import Floats

STRATA = 10_000
MOST_LOSSES = 20_000
_ROUNDING = 1e-12


def strata(sample: Sample) -> Floats:
    """The means of equally likely slices, in order, so that runs of any length can be summed."""
    values = np.sort(sample.values)
    if len(values) == STRATA:
        return values
    sums = np.append(0, np.cumsum(values - values[0]))
    edges = np.interp(np.linspace(0, len(values), STRATA + 1), np.arange(len(sums)), sums)
    return np.asarray(values[0] + np.diff(edges) * (STRATA / len(values)))


class LossSum:
    """The total expected loss, with the sites' errors independent and with them in step.

    Iterations are never added as they were drawn: sites with the same seed and rows draw the
    same percentiles, which would tie them together by accident.
    """

    def __init__(self) -> None:
        self._independent = np.zeros(STRATA)
        self._in_step = np.zeros(STRATA)
        self._shuffler = np.random.default_rng(1)

    def add(self, sorted_losses: Floats) -> None:
        self._independent += self._shuffler.permutation(sorted_losses)
        self._in_step += sorted_losses

    @property
    def independent(self) -> Sample:
        return Sample(self._independent.copy())

    @property
    def in_step(self) -> Sample:
        return Sample(self._in_step.copy())


class ProfileSum:
    """How often a fire at any site costs a given amount or more: the sites' frequencies add.

    Beyond MOST_LOSSES, losses are cut to three digits. Each frequency is still exact at its loss.
    """

    def __init__(self) -> None:
        self.profile = RiskProfile(np.empty(0), np.empty(0))
        self.is_thinned = False

    def add(self, profile: RiskProfile) -> None:
        losses = np.union1d(self.profile.losses, profile.losses)
        losses = losses[np.diff(losses, prepend=0) > _ROUNDING * losses]
        self.is_thinned |= len(losses) > MOST_LOSSES
        if self.is_thinned:
            losses = _three_digits(losses)
        self.profile = RiskProfile(
            losses, self.profile.frequency_of(losses) + profile.frequency_of(losses)
        )


def _three_digits(losses: Floats) -> Floats:
    nudged = losses * (1 + _ROUNDING / 2)
    powers = np.floor(np.log10(nudged)) - 2
    up, down = 10.0 ** np.maximum(-powers, 0), 10.0 ** np.maximum(powers, 0)
    return np.unique(np.floor(nudged * up / down) * down / up)
