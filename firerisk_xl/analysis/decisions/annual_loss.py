"""The loss of a whole year: the sum of a Poisson number of fires, worked out by FFT.

Losses span many powers of ten, which no single grid resolves. But a year stays below a level only
if no larger fire occurs, so each level needs only the smaller fires, on a grid of its own size.

All fires of a year share the unknown inputs, so the year is a mixture of compound Poisson
distributions, one for each iteration. Iterations that are alike share one transform.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.fire_losses import FireLosses
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.model.costs import Kind

RETURN_PERIODS = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)
# Those and enough between them to draw a curve.
PERIODS = np.union1d(RETURN_PERIODS, np.geomspace(10, 10_000, 100)[1:-1])

_POINTS, _POINTS_OF_A_MIXTURE = 4096, 1024
_ZOOM = 4
# Damping by exp(−_TILT) over the grid keeps the sums that pass its end from wrapping round.
_TILT = 16.0
_MOST_CLASSES = 200
_CLASS_WIDTH = 0.12  # in logarithms, up to one fire a year
# A year made of so few kinds of loss is lumpy, and shows the classes unless they are finer.
_FEW_LOSSES, _FINER = 16, 4
_LONE_FIRES = 0.005  # a year; below this, two fires that count hardly ever share a year


@dataclass(frozen=True)
class YearLoss:
    """For each period, the loss that one year in so many exceeds (VaR), and the mean loss of
    the worst one year in so many (TVaR)."""

    mean: float
    chance_of_loss: float
    var: Floats
    tvar: Floats

    def at(self, period: int) -> tuple[float, float]:
        """VaR and TVaR for one of RETURN_PERIODS, where the periods are PERIODS."""
        place = np.searchsorted(PERIODS, period)
        return float(self.var[place]), float(self.tvar[place])


def year_losses(study: Study, alternative: int, *kinds: Kind) -> list[YearLoss]:
    """For each of PERIODS, allowing both for chance and for the uncertainty of the inputs."""
    known, risk = study.once(_known_years, alternative), mean_risk(study, alternative)
    # A payer who bears everything has the total's years.
    same: list[Kind] = [
        "total" if risk.expected[kind] == risk.expected["total"] else kind for kind in kinds
    ]
    known |= {k: compound(np.empty(0), np.empty(0), PERIODS) for k in same if not risk.expected[k]}
    missing = [kind for kind in dict.fromkeys(same) if kind not in known]
    for kind, fires in zip(missing, risk.fires(*missing), strict=True):
        known[kind] = mixed_compound(fires, PERIODS)
    return [known[kind] for kind in same]


def _known_years(study: Study, alternative: int) -> dict[Kind, YearLoss]:
    return {}


def compound(amounts: Floats, frequencies: Floats, periods: Floats) -> YearLoss:
    """Where the amounts and their frequencies [entries] are known."""
    return mixed_compound(FireLosses(amounts[:, None], frequencies[:, None], np.ones(1)), periods)


def mixed_compound(fires: FireLosses, periods: Floats) -> YearLoss:
    """Where one of the iterations is true, and it is not known which."""
    possible = (fires.amounts > 0) & (fires.frequencies > 0)
    rows, weights = possible.any(axis=1), fires.weights
    amounts, frequencies = fires.amounts[rows], (fires.frequencies * possible)[rows]
    means = np.einsum("ec,ec->c", frequencies, amounts)
    mean, chance = float(means @ weights), float(-np.expm1(-frequencies.sum(axis=0)) @ weights)
    variance = (np.einsum("ec,ec->c", frequencies, amounts**2) + (means - mean) ** 2) @ weights
    smallest = amounts.min(axis=1, where=possible[rows], initial=np.inf)
    var, tvar = np.zeros(len(periods)), mean * periods
    waiting = 1 / periods < chance
    points = _POINTS if len(weights) == 1 else _POINTS_OF_A_MIXTURE
    fineness = _FINER if len(amounts) <= _FEW_LOSSES else 1
    # Cantelli's inequality: no year in the longest period is further out than this.
    top = 1.01 * (mean + math.sqrt(periods.max() * variance))
    while waiting.any():
        step, is_small = top / points, smallest < top
        beyond = frequencies[~is_small].sum(axis=0)
        on_grid = FireLosses(amounts[is_small] / step, frequencies[is_small], weights)
        above = _exceedance(on_grid, beyond, points, fineness)
        places = np.searchsorted(-above, -1 / periods).clip(max=points - 1)
        is_last = top < _ZOOM * smallest.min()
        # A level that the next grid only just holds is settled here.
        settled = waiting & ((places > 0.95 * points / _ZOOM) | is_last)
        var[settled] = step * places[settled]
        up_to_var = step * np.concatenate([[0], np.cumsum(above)])[places]
        tvar[settled] = (var + np.maximum(mean - up_to_var, 0) * periods)[settled]
        waiting &= ~settled
        top = step * (places[waiting].max(initial=0) / 0.95 + points / 64)
    return YearLoss(mean, chance, var, tvar)


def _exceedance(fires: FireLosses, beyond: Floats, points: int, fineness: int) -> Floats:
    """The chance that the year's sum is above 0, 1, 2, ... steps, in which the amounts are given.

    `beyond` [iterations] is the frequency of further fires, all too large for the grid.
    """
    is_within = fires.amounts < points - 1
    steps, within = fires.amounts * is_within, fires.frequencies * is_within
    beyond = beyond + fires.frequencies.sum(axis=0) - within.sum(axis=0)
    classes = _classes(steps, within, fires.weights, fineness)
    # An iteration counts by its chance of a year with no fire beyond the grid.
    weights = fires.weights * np.exp(-beyond)
    shares = np.bincount(classes, weights)
    within = within * (weights / np.maximum(shares, 1e-300)[classes])
    # Each loss is shared between its two neighbours on the grid, which keeps its mean.
    places = steps.astype(np.intp)
    steps -= places
    places += points * classes
    upper = np.bincount(places.ravel(), (steps * within).ravel(), points * len(shares))
    grid = np.bincount(places.ravel(), within.ravel(), len(upper)) - upper + np.roll(upper, 1)
    grids, damping = grid.reshape(-1, points), np.exp(-_TILT * np.arange(points) / points)
    transforms = np.exp(np.fft.rfft(grids * damping) - grids.sum(axis=1, keepdims=True))
    chances = np.fft.irfft(shares @ transforms, points) / damping
    return np.asarray(np.minimum.accumulate(1 - np.cumsum(chances)))


def _classes(amounts: Floats, frequencies: Floats, weights: Floats, fineness: int) -> Indexes:
    """A class [iterations] for iterations that are alike in their mean and in the typical size
    of a fire: squares of a lattice on log axes. The more fires share a year, the finer it is."""
    means = np.einsum("ec,ec->c", frequencies, amounts)
    squares = np.einsum("ec,ec,ec->c", frequencies, amounts, amounts)
    fires = (means @ weights) ** 2 / (squares @ weights or 1)
    if fires < _LONE_FIRES:
        return np.zeros(len(weights), np.intp)
    sizes = np.divide(squares, means, np.zeros(len(means)), where=means > 0)
    # The mean is added so that iterations with next to no loss do not take many classes.
    logs = np.log([means + means @ weights, sizes + sizes @ weights])
    logs -= logs.min(axis=1, keepdims=True)
    most = _MOST_CLASSES * fineness
    side = max(_CLASS_WIDTH / fineness / max(fires, 1) ** 0.4, 1.001 * logs.max() / most)
    while True:
        column, row = (logs / side).astype(np.intp)
        squares_used = column * most + row
        is_used = np.bincount(squares_used) > 0
        if is_used.sum() <= most:
            return np.asarray((np.cumsum(is_used) - 1)[squares_used])
        side *= 1.15
