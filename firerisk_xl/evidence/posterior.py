"""The posterior of a prior that has no closed form, by adaptive Gauss-Legendre quadrature.

The prior's range is mapped to the real line z, by a logit or, with no upper end, a logarithm.
A density that is infinite or crowded at an end then becomes a plain exponential tail. All is
done in logarithms, so evidence far out in the prior's tail does not underflow.
"""

from __future__ import annotations

import math

import numpy as np

from firerisk_xl.arrays import Flags, Floats
from firerisk_xl.evidence.observations import Tally
from firerisk_xl.model.distributions import Beta, Gamma, Lognormal, Normal, Triangular, Uniform
from firerisk_xl.model.quantity import Measure
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

Continuous = Triangular | Uniform | Beta | Gamma | Normal | Lognormal

NOTHING_KNOWN = Text(
    "Decay leaves too little of what was known before, and the observations alone give no "
    "estimate. Raise Decay, or add observations.",
    "Med så lågt Avtagande återstår för lite av den tidigare kunskapen, och observationerna "
    "räcker inte ensamma till en skattning. Höj Avtagande eller lägg till observationer.",
)

_NEGLIGIBLE = 45.0  # how far below its peak a log density is left out
_STEP = 0.5  # the most that a log density may change across a panel
_BEND = 1e-4  # and the most that it may depart from a straight line
_MOST_PANELS = 50_000  # reached only where rounding noise looks like bends
_HIGHEST_Z = 100.0  # with no upper end; e^100 fires a year


class Posterior:
    """A distribution in proportion to prior^weight × likelihood.

    Decay flattens the prior on the logit scale of a probability and the log scale of a
    frequency. That is just what scaling a beta's or a gamma's parameters does, so a uniform on
    0..1 and Beta(1, 1) give the same answer.
    """

    def __init__(self, prior: Continuous, tally: Tally) -> None:
        self.prior = prior
        self.tally = tally
        self.low = max(prior.low, 0.0)
        self.high = min(prior.high, tally.measure.range[1])
        self._edges, self._logs = self._panels()
        nodes, weights = np.polynomial.legendre.leggauss(5)
        halves = np.diff(self._edges)[:, None] / 2
        z = self._edges[:-1, None] + halves * (1 + nodes)
        peak = self._logs.max()
        masses = np.exp(self._log_density(z) - peak) * halves * weights
        total = masses.sum()
        self._log_total = peak + math.log(total)
        self._below = np.concatenate(([0.0], np.cumsum(masses.sum(axis=1))))
        self._below /= self._below[-1]
        self._mean = float(np.clip((masses * self._from_z(z)).sum() / total, self.low, self.high))

    @property
    def mean(self) -> float:
        return self._mean

    def ppf(self, u: Floats) -> Floats:
        panel = np.clip(np.searchsorted(self._below, u) - 1, 0, len(self._below) - 2)
        mass = np.maximum(np.diff(self._below), 1e-300)[panel]
        share = np.clip((u - self._below[panel]) / mass, 0, 1)
        # Within a panel the density is exponential in z, which inverts in closed form.
        rises = np.clip(np.diff(self._logs), -30, 30)
        rise = np.where(np.abs(rises) < 1e-9, 1e-9, rises)[panel]
        across = np.log1p(share * np.expm1(rise)) / rise
        return self._from_z(self._edges[panel] + across * np.diff(self._edges)[panel])

    def density(self, values: Floats) -> Floats:
        """The probability density at each value; 0 outside the range and at its ends."""
        inside = (self.low < values) & (values < self.high)
        z = self._to_z(values[inside])
        above, below = self._log_gaps(z)
        log_jacobian = above + below - (math.log(self.high - self.low) if self._is_bounded else 0)
        densities = np.zeros(values.shape)
        densities[inside] = np.exp(self._log_density(z) - self._log_total - log_jacobian)
        return densities

    @property
    def _is_bounded(self) -> bool:
        return self.high < math.inf

    def _to_z(self, values: Floats) -> Floats:
        return np.log(values - self.low) - (np.log(self.high - values) if self._is_bounded else 0)

    def _log_gaps(self, z: Floats) -> tuple[Floats, Floats]:
        """log(value − low) and log(high − value), exact however near an end. No end gives 0."""
        if not self._is_bounded:
            return z, np.zeros_like(z)
        width = math.log(self.high - self.low)
        return width - np.logaddexp(0, -z), width - np.logaddexp(0, z)

    def _from_z(self, z: Floats) -> Floats:
        return np.minimum(self.low + np.exp(self._log_gaps(z)[0]), self.high)

    def _log_density(self, z: Floats) -> Floats:
        """The posterior's log density in z, up to a constant."""
        tally = self.tally
        above, below = self._log_gaps(z)
        value = self._from_z(z)
        log_value = _log_plus(above, self.low)
        log_rest = np.zeros_like(z)
        if tally.measure is Measure.PROBABILITY:
            log_rest = _log_plus(below, 1 - self.high)
        prior = _log_shape(self.prior, value, log_value, above, below) + log_value + log_rest
        likelihood = tally.events * log_value + tally.failures * log_rest - tally.years * value
        log_jacobian = (above - log_value) + (below - log_rest)
        return tally.prior_weight * prior + likelihood + log_jacobian

    def _panels(self) -> tuple[Floats, Floats]:
        """Edges in z between which the log density is nearly straight, and its values there."""
        edges = np.sinh(np.linspace(-30, 30, 241))
        if not self._is_bounded:
            edges = edges[edges < _HIGHEST_Z]
        if isinstance(self.prior, Triangular) and self.low < self.prior.mode < self.high:
            edges = np.union1d(edges, self._to_z(np.array([self.prior.mode])))
        while True:
            middles = (edges[:-1] + edges[1:]) / 2
            logs, at_middles = self._log_density(edges), self._log_density(middles)
            # The mean may come from where there is little probability, so follow both integrands.
            coarse = _coarse(logs, at_middles) | _coarse(
                logs + _log_plus(self._log_gaps(edges)[0], self.low),
                at_middles + _log_plus(self._log_gaps(middles)[0], self.low),
            )
            coarse &= np.diff(edges) > 1e-14 * (1 + np.abs(middles))
            if not coarse.any() or len(edges) > _MOST_PANELS:
                break
            edges = np.union1d(edges, middles[coarse])
        if max(logs[0], logs[-1]) > logs.max() - _NEGLIGIBLE:
            raise FireRiskError(NOTHING_KNOWN)
        return edges, logs


def _coarse(logs: Floats, at_middles: Floats) -> Flags:
    """The panels to halve: those that matter, or may hide a narrow peak, and are not straight."""
    matters = logs > logs.max() - _NEGLIGIBLE
    matters[1:-1] |= (logs[1:-1] > logs[:-2]) & (logs[1:-1] >= logs[2:])
    noise = 1e-15 * np.abs(at_middles)
    steep = np.abs(np.diff(logs)) > _STEP + noise
    bent = np.abs(at_middles - (logs[:-1] + logs[1:]) / 2) > _BEND + noise
    return np.asarray((matters[:-1] | matters[1:]) & (steep | bent))


def _log_plus(log_gap: Floats, offset: float) -> Floats:
    return np.logaddexp(log_gap, math.log(offset)) if offset > 0 else log_gap


def _log_shape(
    prior: Continuous, value: Floats, log_value: Floats, above: Floats, below: Floats
) -> Floats:
    """The prior's log density, up to a constant."""
    match prior:
        case Uniform():
            return np.zeros_like(value)
        case Triangular(low, mode, high):
            rising = above - math.log(mode - low) if mode > low else math.inf
            falling = below - math.log(high - mode) if high > mode else math.inf
            return np.asarray(np.minimum(rising, falling))
        case Beta(a, b):
            return (a - 1) * above + (b - 1) * below
        case Gamma(shape, rate):
            return (shape - 1) * log_value - rate * value
        case Normal(centre, sd):
            return -(((value - centre) / sd) ** 2) / 2
        case Lognormal():
            return -(((log_value - prior.mu) / prior.sigma) ** 2) / 2 - log_value
