"""Holds a sample's figures against plain simulation of a few cases."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.layout import Layout
from firerisk_xl.engine.spread.survey import Survey
from firerisk_xl.engine.spread.weighted import WeightedPaths

CASE_TOLERANCE = 0.025
_WORK = 3e6  # walls handled for each case


def simulated(layout: Layout, holds: Floats, seed: int, share: float) -> tuple[Floats, Floats, int]:
    """The loss a year in each case, its variance, and the number of states that it rests on."""
    survey = Survey(layout, np.random.default_rng(seed))
    states = max(30, int(share * _WORK / survey.cost))
    losses, variances = np.array([survey.expected(case, states) for case in holds.T]).T
    return losses, variances, states


def shown_error(
    layout: Layout,
    sample: WeightedPaths,
    holds: Floats,
    frequencies: Floats,
    seed: int,
    share: float,
) -> float:
    """The root mean square error in the loss that chance cannot explain, as a share of the loss.

    `frequencies` are the sample's at the `holds` and the layout's starts. `share` is the
    building's part of the site.
    """
    losses, count = sample.losses(layout.prices), holds.shape[1]
    found = losses @ frequencies
    true, variance, states = simulated(layout, holds, seed, share)
    # Plain simulation misses rare, large fires, so its own variance may be too small.
    squares = (losses**2 * (sample.paths.starters @ layout.starts)) @ frequencies
    variance = np.maximum(variance, (squares - found**2) / states)
    excess = np.mean((found - true) ** 2 - (1 + 15 / count) * variance)
    return float(np.sqrt(max(excess, 0) * share) / (abs(true.mean()) + 1e-100))
