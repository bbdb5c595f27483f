"""A probability estimated from counts, with its 95 % confidence intervals."""

from __future__ import annotations

import math
from dataclasses import dataclass

from firerisk_xl.evidence.checks import count
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

_TOO_MANY = Text(
    "The successes ({successes}) are more than the trials ({trials}). Have they been swapped?",
    "Antalet lyckade ({successes}) är större än antalet försök ({trials}). Har de bytt plats?",
)


@dataclass(frozen=True)
class Proportion:
    """A binomial proportion: so many `successes` in so many `trials`."""

    successes: int
    trials: int

    def __post_init__(self) -> None:
        successes = count(self.successes, Text("The number of successes", "Antalet lyckade"))
        trials = count(self.trials, Text("The number of trials", "Antalet försök"))
        if successes > trials:
            raise FireRiskError(_TOO_MANY.format(successes=successes, trials=trials))

    @property
    def estimate(self) -> float | None:
        """The share of successes; None where there were no trials."""
        return self.successes / self.trials if self.trials else None

    @property
    def normal_interval(self) -> tuple[float, float] | None:
        """The reports' interval, or None where their rule n·p·(1 − p) ≥ 10 forbids it.

        Johansson 2000, report 3113, equation 14.
        """
        failures = self.trials - self.successes
        if not self.trials or self.successes * failures < 10 * self.trials:
            return None
        share = self.successes / self.trials
        margin = 1.96 * math.sqrt(share * (1 - share) / self.trials)
        return share - margin, share + margin

    @property
    def exact_interval(self) -> tuple[float, float]:
        """The Clopper-Pearson interval, which covers at least 95 % for any number of trials."""
        from scipy.special import betaincinv

        failures = self.trials - self.successes
        low = betaincinv(self.successes, failures + 1, 0.025) if self.successes else 0
        high = betaincinv(self.successes + 1, failures, 0.975) if failures else 1
        return float(low), float(high)
