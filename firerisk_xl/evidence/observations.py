"""What has been seen of a frequency or a probability, and what it adds up to."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from firerisk_xl.evidence.checks import between, not_negative, single
from firerisk_xl.model.quantity import Measure
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

# Beyond this, rounding in the logarithm of the likelihood starts to show.
_LARGEST = 1e12

_EVENTS = Text("Events", "Händelser")
_EXPOSURE = Text("Exposure", "Exponering")
_ESTIMATE = Text("Estimate", "Skattning")
_DECAY = Text("Decay", "Avtagande")

_ONE_OF = Text(
    "Give either Events (what happened, which may be 0) or Estimate (an expert's view).",
    "Ange antingen Händelser (det som hänt, vilket kan vara 0) eller Skattning (en experts "
    "bedömning).",
)
_WRONG_MEASURE = Text(
    "Only a frequency or a probability can be updated with observations.",
    "Bara en frekvens eller en sannolikhet kan uppdateras med observationer.",
)
_NO_YEARS = Text(
    "For a frequency, Exposure is the number of years observed and must be above 0.",
    "För en frekvens är Exponering antalet observerade år och måste vara över 0.",
)
_TOO_MANY = Text(
    "Events ({events}) is above Exposure ({exposure}). For a probability, Events is the number "
    "of successes and Exposure the number of trials.",
    "Händelser ({events}) är större än Exponering ({exposure}). För en sannolikhet är Händelser "
    "antalet lyckade försök och Exponering antalet försök.",
)


@dataclass(frozen=True, kw_only=True)
class Observation:
    """`events` in `exposure` years or trials, or an expert's `estimate` worth that many.

    `decay`, from 0 to 1, first scales the weight of all that was known before.

    >>> three_fires_in_ten_years = Observation(events=3, exposure=10)
    >>> view_worth_twenty_trials = Observation(estimate=0.9, exposure=20)
    """

    exposure: float
    events: float | None = None
    estimate: float | None = None
    decay: float = 1.0

    def __post_init__(self) -> None:
        if (self.events is None) == (self.estimate is None):
            raise FireRiskError(_ONE_OF)
        for amount, what in ((self.events, _EVENTS), (self.estimate, _ESTIMATE)):
            if amount is not None:
                _check_amount(amount, what)
        _check_amount(self.exposure, _EXPOSURE)
        single(between(self.decay, _DECAY), _DECAY)

    def check(self, measure: Measure) -> None:
        """Raise FireRiskError unless this can be an observation of that measure."""
        check_updatable(measure)
        if measure is Measure.FREQUENCY:
            if self.exposure == 0:
                raise FireRiskError(_NO_YEARS)
        elif self.estimate is not None:
            between(self.estimate, _ESTIMATE)
        elif self.events is not None and self.events > self.exposure:
            raise FireRiskError(_TOO_MANY.format(events=self.events, exposure=self.exposure))


@dataclass(frozen=True)
class Tally:
    """Observations summed after decay. `prior_weight` is what decay has left of the prior."""

    measure: Measure
    prior_weight: float = 1.0
    events: float = 0.0
    failures: float = 0.0  # of a probability
    years: float = 0.0  # of a frequency

    @classmethod
    def of(cls, measure: Measure, observations: Iterable[Observation]) -> Tally:
        """`observations` are in date order."""
        return reduce(cls.after, observations, cls(measure))

    @property
    def exposure(self) -> float:
        """Years or trials."""
        return self.years or self.events + self.failures

    def after(self, seen: Observation) -> Tally:
        """Johansson 2004, report 3130, equations 6 to 8."""
        seen.check(self.measure)
        events = (seen.events or 0) if seen.estimate is None else seen.estimate * seen.exposure
        is_frequency = self.measure is Measure.FREQUENCY
        return Tally(
            self.measure,
            seen.decay * self.prior_weight,
            seen.decay * self.events + events,
            seen.decay * self.failures + (0 if is_frequency else seen.exposure - events),
            seen.decay * self.years + (seen.exposure if is_frequency else 0),
        )


def check_updatable(measure: Measure) -> None:
    if measure not in (Measure.FREQUENCY, Measure.PROBABILITY):
        raise FireRiskError(_WRONG_MEASURE)


def _check_amount(amount: float, what: Text) -> None:
    between(single(not_negative(amount, what), what), what, 0, _LARGEST)
