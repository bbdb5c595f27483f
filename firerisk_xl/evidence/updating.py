"""Bayesian updating of a frequency or a probability.

Johansson 2000, report 3113, §2.2, and Johansson 2004, report 3130, §4.3.

>>> seen = [Observation(events=1, exposure=3)]
>>> update(Gamma(1, 2), Measure.FREQUENCY, seen).mean
0.4
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from firerisk_xl.evidence.observations import Observation, Tally, check_updatable
from firerisk_xl.evidence.posterior import NOTHING_KNOWN, Continuous, Posterior
from firerisk_xl.model.distributions import (
    Beta,
    Discrete,
    Distribution,
    Gamma,
    Truncated,
    percentile,
)
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

_CERTAIN = Text(
    "The value is certain or fixed, so no observation can change it. Give it a Min and a Max, "
    "or a distribution other than fixed.",
    "Värdet är säkert eller fast, så ingen observation kan ändra det. Ge det Min och Max, eller "
    "en fördelning som inte är fast.",
)
_OUT_OF_RANGE = Text(
    "The prior runs from {low} to {high}, but a probability lies between 0 and 1 and a frequency "
    "is 0 or more.",
    "Apriorifördelningen går från {low} till {high}, men en sannolikhet ligger mellan 0 och 1 "
    "och en frekvens är 0 eller mer.",
)
_IMPOSSIBLE = Text(
    "The observations are impossible at every value that the distribution allows: 0 rules out "
    "any event, and a probability of 1 any failure. Add other values, or correct the observations.",
    "Observationerna är omöjliga vid alla värden som fördelningen tillåter: 0 utesluter varje "
    "händelse, och sannolikheten 1 varje misslyckande. Lägg till andra värden eller rätta "
    "observationerna.",
)
_CONFLICT = Text(
    "The observations point to about {seen:.3g}, but the prior all but rules out values outside "
    "{low:.3g} to {high:.3g}, and holds the result back. Check the observations, or widen the "
    "prior.",
    "Observationerna pekar på ungefär {seen:.3g}, men apriorifördelningen utesluter nästan helt "
    "värden utanför {low:.3g} till {high:.3g} och håller därför tillbaka resultatet. Kontrollera "
    "observationerna eller vidga fördelningen.",
)
_ABOVE_MAX = Text(
    "The observations point to about {seen:.3g}, but the prior allows at most {end:.3g}, and no "
    "evidence can take the result above that. Raise Max, or check the observations.",
    "Observationerna pekar på ungefär {seen:.3g}, men apriorifördelningen tillåter högst "
    "{end:.3g}, och inget underlag kan ge ett högre resultat. Höj Max eller kontrollera "
    "observationerna.",
)
_BELOW_MIN = Text(
    "The observations point to about {seen:.3g}, but the prior allows no less than {end:.3g}, and "
    "no evidence can take the result below that. Lower Min, or check the observations.",
    "Observationerna pekar på ungefär {seen:.3g}, men apriorifördelningen tillåter lägst "
    "{end:.3g}, och inget underlag kan ge ett lägre resultat. Sänk Min eller kontrollera "
    "observationerna.",
)
_RARE = 0.005  # in each tail, of the prior and of the observations
_UNLIKELY = 0.1  # the one-sided p-value from which a count speaks against the end of a range
_FEWEST_EVENTS = 2  # beyond what that end would give: among many rows, one odd fire is common


@dataclass(frozen=True)
class Update:
    """What was known before and after the observations."""

    prior: Distribution
    posterior: Distribution
    tally: Tally

    @property
    def prior_mean(self) -> float:
        """The mean before the observations."""
        return self.prior.mean

    @property
    def mean(self) -> float:
        """The posterior mean. In a very skewed posterior it may lie outside p5..p95."""
        return self.posterior.mean

    @property
    def p5(self) -> float:
        """The posterior's 5th percentile."""
        return percentile(self.posterior, 0.05)

    @property
    def p95(self) -> float:
        """The posterior's 95th percentile."""
        return percentile(self.posterior, 0.95)

    @property
    def warning(self) -> Text | None:
        """Set where the prior holds the result back from what was observed."""
        if not self.tally.exposure:
            return None
        seen = self.tally.events / self.tally.exposure
        return self._pressed_against_an_end(seen) or self._conflict(seen)

    def _pressed_against_an_end(self, seen: float) -> Text | None:
        """The observed rate lies beyond the prior's range, and hardly by chance."""
        low, high = _range_of(self.prior)
        least, most = _exact_interval(self.tally, _UNLIKELY)
        margin = _FEWEST_EVENTS / self.tally.exposure
        if seen > high and (
            (least > high and seen >= high + margin) or self.mean > percentile(self.prior, 0.95)
        ):
            return _ABOVE_MAX.format(seen=seen, end=high)
        if seen < low and (
            (most < low and seen <= low - margin) or self.mean < percentile(self.prior, 0.05)
        ):
            return _BELOW_MIN.format(seen=seen, end=low)
        return None

    def _conflict(self, seen: float) -> Text | None:
        """The 99 % intervals of the prior and of the observations do not meet."""
        least, most = _exact_interval(self.tally, _RARE)
        low, high = percentile(self.prior, _RARE), percentile(self.prior, 1 - _RARE)
        # Where decay has set the prior aside, the result follows the observations after all.
        if (least > high or most < low) and not least <= self.mean <= most:
            return _CONFLICT.format(seen=seen, low=low, high=high)
        return None

    def applied_to(self, quantity: Quantity) -> Quantity:
        """The quantity as the analyses use it: Base is the mean, Min and Max are p5 and p95."""
        return replace(
            quantity, low=self.p5, base=self.mean, high=self.p95, distribution=self.posterior
        )


def _exact_interval(tally: Tally, tail: float) -> tuple[float, float]:
    """Garwood's interval for a frequency, or Clopper and Pearson's for a probability."""
    from scipy.special import betaincinv, gammaincinv

    events, failures, years = tally.events, tally.failures, tally.years
    if years:
        least = gammaincinv(events, tail) / years if events else 0
        return least, gammaincinv(events + 1, 1 - tail) / years
    least = betaincinv(events, failures + 1, tail) if events else 0
    return least, betaincinv(events + 1, failures, 1 - tail) if failures else 1


def _range_of(prior: Distribution) -> tuple[float, float]:
    if isinstance(prior, Discrete):
        return percentile(prior, 0), percentile(prior, 1)
    assert isinstance(prior, Continuous | Posterior)
    return prior.low, prior.high


def update(
    prior: Distribution | None, measure: Measure, observations: Iterable[Observation]
) -> Update:
    """Apply observations, oldest first, to a FREQUENCY or a PROBABILITY.

    A gamma frequency and a beta probability stay gamma and beta, and a discrete prior keeps its
    points. To follow an estimate over time, call this with the first prior and the observations
    up to each date.
    """
    check_updatable(measure)
    if prior is None:
        raise FireRiskError(_CERTAIN)
    seen = list(observations)
    tally = Tally.of(measure, seen)
    if isinstance(prior, Posterior):
        posterior = _continuous(prior.prior, reduce(Tally.after, seen, prior.tally))
    elif isinstance(prior, Discrete):
        posterior = _discrete(prior, tally)
    elif isinstance(prior, Continuous):
        posterior = _continuous(prior, tally)
    else:
        raise TypeError(f"cannot update a {type(prior).__name__}")
    return Update(prior, posterior, tally)


def _continuous(prior: Continuous, tally: Tally) -> Distribution:
    if isinstance(prior, Truncated):
        _check_range(max(prior.low, 0), min(prior.high, tally.measure.range[1]), tally.measure)
    else:
        _check_range(prior.low, prior.high, tally.measure)
    if prior.low == prior.high:
        raise FireRiskError(_CERTAIN)
    weight = tally.prior_weight
    match prior, tally.measure:
        case Beta(a, b, 0, 1), Measure.PROBABILITY:
            return Beta(*_proper(weight * a + tally.events, weight * b + tally.failures))
        case Gamma(shape, rate, 0, math.inf), Measure.FREQUENCY:
            return Gamma(*_proper(weight * shape + tally.events, weight * rate + tally.years))
    return Posterior(prior, tally)


def _proper(first: float, second: float) -> tuple[float, float]:
    if min(first, second) < 1e-10:
        raise FireRiskError(NOTHING_KNOWN)
    return first, second


def _discrete(prior: Discrete, tally: Tally) -> Discrete:
    """Decay evens out the weights by raising them to its power. A weight of 0 stays 0."""
    from scipy.special import xlog1py, xlogy

    _check_range(min(prior.values), max(prior.values), tally.measure)
    values, weights = np.array(prior.values, dtype=float), np.array(prior.weights, dtype=float)
    logs = xlogy(tally.prior_weight, weights) + xlogy(tally.events, values) - tally.years * values
    logs = np.where(weights > 0, logs + xlog1py(tally.failures, -values), -np.inf)
    if logs.max() == -np.inf:
        raise FireRiskError(_IMPOSSIBLE)
    shares = np.exp(logs - logs.max())
    return Discrete(prior.values, tuple((shares / shares.sum()).tolist()))


def _check_range(low: float, high: float, measure: Measure) -> None:
    if not measure.range[0] <= low <= high <= measure.range[1]:
        raise FireRiskError(_OUT_OF_RANGE.format(low=low, high=high))
