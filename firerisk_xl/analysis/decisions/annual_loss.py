"""The loss of a whole year: the sum of a Poisson number of fires, worked out by FFT.

Losses span many powers of ten, which no single grid resolves. But a year stays below a level only
if no larger fire occurs, so each level needs only the smaller fires, on a grid of its own size.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.arrays import Floats
from firerisk_xl.model.costs import Kind

RETURN_PERIODS = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)
# Those and enough between them to draw a curve.
PERIODS = np.union1d(RETURN_PERIODS, np.geomspace(2, 10_000, 120)[:-1])

_POINTS = 4096
_ZOOM = 4
# Damping by exp(−_TILT) over twice the grid keeps the sums that pass its end from wrapping round.
_TILT = 24.0


@dataclass(frozen=True)
class YearLoss:
    """For each period, the loss that one year in so many exceeds (VaR), and the mean loss of
    the worst one year in so many (TVaR)."""

    mean: float
    chance_of_loss: float
    var: Floats
    tvar: Floats


def year_loss(study: Study, alternative: int, kind: Kind) -> YearLoss:
    """At Base, for each of PERIODS."""
    losses = study.deterministic(alternative).losses
    return compound(losses.amounts(kind)[:, 0], losses.frequencies[:, 0], PERIODS)


def compound(amounts: Floats, frequencies: Floats, periods: Floats) -> YearLoss:
    possible = (amounts > 0) & (frequencies > 0)
    amounts, frequencies = amounts[possible], frequencies[possible]
    mean, chance = float(amounts @ frequencies), -math.expm1(-frequencies.sum())
    var, tvar = np.zeros(len(periods)), mean * periods
    waiting = 1 / periods < chance
    # Cantelli's inequality: no year in the longest period is further out than this.
    top = 1.01 * (mean + math.sqrt(periods.max() * (amounts**2 @ frequencies)))
    while waiting.any():
        step = top / _POINTS
        above = _exceedance(amounts / step, frequencies)
        places = np.searchsorted(-above, -1 / periods).clip(max=_POINTS - 1)
        is_last = top < _ZOOM * amounts.min()
        # A level that the next grid only just holds is settled here.
        settled = waiting & ((places > 0.95 * _POINTS / _ZOOM) | is_last)
        var[settled] = step * places[settled]
        up_to_var = step * np.concatenate([[0], np.cumsum(above)])[places]
        tvar[settled] = (var + np.maximum(mean - up_to_var, 0) * periods)[settled]
        waiting &= ~settled
        top = step * (places[waiting].max(initial=0) / 0.95 + 64)
    return YearLoss(mean, chance, var, tvar)


def _exceedance(steps: Floats, frequencies: Floats) -> Floats:
    """The chance that the year's sum is above 0, 1, 2, ... steps."""
    within = steps < _POINTS
    # Each loss is shared between its two neighbours on the grid, which keeps its mean.
    below, share = np.divmod(steps[within], 1)
    places, rates = below.astype(np.intp), frequencies[within]
    size = 2 * _POINTS
    grid = np.bincount(places, rates * (1 - share), size)
    grid = grid + np.bincount(places + 1, rates * share, size)
    damping = np.exp(-_TILT * np.arange(size) / size)
    transform = np.exp(np.fft.rfft(grid * damping) - frequencies.sum())
    chances = (np.fft.irfft(transform, size) / damping)[:_POINTS]
    return np.asarray(np.minimum.accumulate(1 - np.cumsum(chances)))
