"""A prior and its posterior as points for a chart."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.observations import Tally
from firerisk_xl.evidence.posterior import Continuous, Posterior
from firerisk_xl.evidence.updating import Update
from firerisk_xl.model.distributions import Discrete, Distribution, Marginal, percentile
from firerisk_xl.model.quantity import Measure

_KERNELS = 1000
_BANDWIDTH = 0.15  # in standard deviations


@dataclass(frozen=True)
class Curves:
    """Densities at rising, unevenly spaced `values`, for a scatter chart with lines.

    Where `is_discrete`, they are the probabilities of the prior's own points, for columns.
    """

    values: Floats
    prior: Floats
    posterior: Floats
    is_discrete: bool = False


def curves(update: Update, points: int = 200) -> Curves:
    """Half the points span the prior and half the posterior, so that a narrow one shows too."""
    prior, posterior, measure = update.prior, update.posterior, update.tally.measure
    if isinstance(prior, Discrete):
        values, before = np.array(prior.values, float), np.array(prior.weights) / sum(prior.weights)
        return Curves(values, before, _weights(posterior, values), True)
    spans = _span(prior, measure, points // 2), _span(posterior, measure, points - points // 2)
    values = np.sort(np.concatenate(spans))
    return Curves(values, _density(prior, measure, values), _density(posterior, measure, values))


def _weights(posterior: Distribution, points: Floats) -> Floats:
    """A share that was scaled to sum to 1 is shown at the nearest of the prior's points."""
    if isinstance(posterior, Discrete):
        return np.array(posterior.weights)
    assert isinstance(posterior, Marginal)
    nearest = np.searchsorted((points[:-1] + points[1:]) / 2, posterior.values)
    return np.bincount(nearest, posterior.joint.weights, len(points)).astype(float)


def _span(distribution: Distribution, measure: Measure, points: int) -> Floats:
    low = min(percentile(distribution, 0.005), distribution.mean)
    high = max(percentile(distribution, 0.995), distribution.mean)
    margin = (high - low) / 10
    edges = np.linspace(max(low - margin, 0), min(high + margin, measure.range[1]), points + 1)
    return (edges[:-1] + edges[1:]) / 2  # a density may be infinite at 0 and 1


def _density(distribution: Distribution, measure: Measure, values: Floats) -> Floats:
    if isinstance(distribution, Marginal):
        return _kernel_density(distribution, values)
    if isinstance(distribution, Continuous):
        distribution = Posterior(distribution, Tally(measure))
    assert isinstance(distribution, Posterior)
    return distribution.density(values)


def _kernel_density(marginal: Marginal, values: Floats) -> Floats:
    """A Gaussian kernel estimate from evenly spaced percentiles, cut to the sample's range."""
    points = marginal.ppf((np.arange(_KERNELS) + 0.5) / _KERNELS)
    width = _BANDWIDTH * points.std() or 1e-9
    kernels = np.exp(-(((values[:, None] - points) / width) ** 2) / 2)
    is_inside = (marginal.values.min() <= values) & (values <= marginal.values.max())
    return np.asarray(is_inside * kernels.mean(axis=1) / (width * np.sqrt(2 * np.pi)))
