"""A sequential Monte Carlo sampler with likelihood tempering.

Weighted draws, or particles, are taken from the prior to the posterior through the distributions
prior × likelihood^t, as t rises from 0 to 1 (Del Moral, Doucet and Jasra 2006, "Sequential Monte
Carlo samplers"). Each step in t is as long as keeps the effective sample size at half the
particles, and is followed by resampling and Metropolis-Hastings moves. Weak evidence takes one
step, which is plain importance sampling from a Latin hypercube.

The prior is standard normal in every dimension; the caller maps that to its own quantities.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from firerisk_xl.arrays import Floats, Indexes

# From points [dimensions, particles] to finite values [particles].
LogLikelihood = Callable[[Floats], Floats]

_SEED = 0  # not the site's: no figure at Base may move with that
_EFFECTIVE_SHARE = 0.5
_LOWEST_ACCEPTANCE = 0.25  # below this, proposals are made shorter
_MIXING = 1.5  # moves go on until the correlation with the starting points is about e^-1.5
_MOST_MOVES = 25  # in one step
_LEVELS = 10  # of the k-d tree that orders the particles


def sample(log_likelihood: LogLikelihood, dimensions: int, count: int) -> tuple[Floats, Floats]:
    """Points [dimensions, particles] of the posterior, and their weights, which sum to 1.

    There are at least `count` particles. Those near each other in the order are near in space, so
    that a stratified choice among them is stratified in the leading dimensions too.
    """
    from scipy.special import ndtri

    count += -count % 2**_LEVELS
    random = np.random.default_rng(_SEED)
    strata = np.array([random.permutation(count) for _ in range(dimensions)])
    points = np.asarray(ndtri((strata + 0.5) / count))
    logs = log_likelihood(points)
    power, stride = 0.0, 1.0
    while not _keeps_enough(weights := _weights((1 - power) * logs)):
        step = _longest_step(logs, 1 - power)
        power += step
        kept = _systematic_resample(_weights(step * logs), random)
        points, logs = points[:, kept], logs[kept]
        stride = _move(points, logs, log_likelihood, power, stride, random)
    order = _kd_order(points)
    return points[:, order], weights[order]


def _kd_order(points: Floats) -> Indexes:
    """The order of a k-d tree's leaves: halved again and again, by each dimension in turn."""
    order = np.arange(points.shape[1])
    for level in range(_LEVELS + 1):
        cells = order.reshape(2**level, -1)
        within = np.argsort(points[level % len(points)][cells], axis=1, kind="stable")
        order = np.take_along_axis(cells, within, axis=1).ravel()
    return order


def _weights(logs: Floats) -> Floats:
    weights = np.exp(logs - logs.max())
    return np.asarray(weights / weights.sum())


def _keeps_enough(weights: Floats) -> bool:
    """By Kish's effective sample size."""
    return bool(1 / (weights @ weights) >= _EFFECTIVE_SHARE * len(weights))


def _longest_step(logs: Floats, too_long: float) -> float:
    """The rise in the power that keeps enough of the sample, by bisection of its logarithm."""
    short = too_long * 1e-15
    for _ in range(12):
        middle = math.sqrt(short * too_long)
        if _keeps_enough(_weights(middle * logs)):
            short = middle
        else:
            too_long = middle
    return short


def _systematic_resample(weights: Floats, random: np.random.Generator) -> Indexes:
    count = len(weights)
    marks = (np.arange(count) + random.random()) / count
    return np.minimum(np.searchsorted(np.cumsum(weights), marks), count - 1)


def _move(
    points: Floats,
    logs: Floats,
    log_likelihood: LogLikelihood,
    power: float,
    stride: float,
    random: np.random.Generator,
) -> float:
    """Metropolis-Hastings moves of `points` and their `logs`, in place. Returns the next stride.

    The proposal is preconditioned Crank-Nicolson about a normal fitted to the points. A stride of
    1 proposes independent draws from that normal, and a small one takes a short random walk.
    """
    centre = points.mean(axis=1, keepdims=True)
    covariance = np.atleast_2d(np.cov(points)) + 1e-12 * np.eye(len(points))
    root = np.linalg.cholesky(covariance)

    def log_ratio(points: Floats, whitened: Floats, logs: Floats) -> Floats:
        """The target's density over the fitted normal's."""
        return np.asarray(power * logs + ((whitened**2).sum(axis=0) - (points**2).sum(axis=0)) / 2)

    whitened = np.linalg.inv(root) @ (points - centre)
    ratios, mixing = log_ratio(points, whitened, logs), 0.0
    for _ in range(_MOST_MOVES):
        memory = math.sqrt(1 - stride**2)
        new_whitened = memory * whitened + stride * random.standard_normal(points.shape)
        new_points = centre + root @ new_whitened
        new_logs = log_likelihood(new_points)
        new_ratios = log_ratio(new_points, new_whitened, new_logs)
        accepted = random.exponential(size=len(logs)) > ratios - new_ratios
        for old, new in (
            (points, new_points),
            (whitened, new_whitened),
            (logs, new_logs),
            (ratios, new_ratios),
        ):
            np.copyto(old, new, where=accepted)
        acceptance = float(accepted.mean())
        mixing += acceptance * (1 - memory)
        stride = stride * 0.7 if acceptance < _LOWEST_ACCEPTANCE else min(stride * 1.2, 1.0)
        if mixing >= _MIXING:
            break
    return stride
