"""The calculators that need no site, for scripts and notebooks. docs/python.md lists them.

The estimators take numbers, or numpy arrays [cases] of equal length. Names may be English or
Swedish, and a bad argument raises `FireRiskError`.
"""

from __future__ import annotations

from collections.abc import Iterable

from firerisk_xl.analysis.appraisal import (
    annual_total_cost,
    certainty_equivalent,
    risk_adjusted_npv,
)
from firerisk_xl.evidence import checks, updating
from firerisk_xl.evidence.brigade import brigade_outcome, design_fires
from firerisk_xl.evidence.costs import clean_up_cost, hidden_cost, rebuild_cost, stoppage_cost
from firerisk_xl.evidence.development import fire_development
from firerisk_xl.evidence.fitting import fit_beta, fit_gamma
from firerisk_xl.evidence.frequency import (
    chance_of_fire,
    finnish_frequency,
    power_law_frequency,
    rutstein_frequency,
)
from firerisk_xl.evidence.library import look_up
from firerisk_xl.evidence.observations import Observation
from firerisk_xl.evidence.origin import origin_shares
from firerisk_xl.evidence.smoke import (
    critical_fuel_mass,
    time_to_heat_release,
    time_to_smoke_damage,
)
from firerisk_xl.evidence.staff import staff_probability, staff_without_alarm
from firerisk_xl.faulttree.teseo import teseo
from firerisk_xl.model.distributions import Beta, Discrete, Gamma, Triangular
from firerisk_xl.model.quantity import Measure
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

__all__ = [
    "Beta",
    "Discrete",
    "Gamma",
    "Observation",
    "Triangular",
    "annual_total_cost",
    "brigade_outcome",
    "certainty_equivalent",
    "chance_of_fire",
    "clean_up_cost",
    "critical_fuel_mass",
    "design_fires",
    "finnish_frequency",
    "fire_development",
    "fit_beta",
    "fit_gamma",
    "hidden_cost",
    "look_up",
    "origin_shares",
    "power_law_frequency",
    "rebuild_cost",
    "risk_adjusted_npv",
    "rutstein_frequency",
    "staff_probability",
    "staff_without_alarm",
    "stoppage_cost",
    "teseo",
    "time_to_heat_release",
    "time_to_smoke_damage",
    "update_frequency",
    "update_probability",
]

_Prior = Beta | Discrete | Gamma | Triangular


def update_frequency(prior: _Prior, observations: Iterable[Observation]) -> updating.Update:
    """Bayesian updating of fires a year (Poisson likelihood). Give observations oldest first.

    The result has `prior_mean`, the posterior's `mean`, `p5` and `p95`, and a `warning` that is
    None unless the prior and the observations conflict. A gamma prior is updated in closed form.

    >>> update = update_frequency(Gamma(1, 2), [Observation(events=1, exposure=6)])
    >>> update.prior_mean, update.mean
    (0.5, 0.25)
    >>> round(update.p5, 2), round(update.p95, 2)
    (0.04, 0.59)
    """
    return updating.update(_checked(prior), Measure.FREQUENCY, observations)


def update_probability(prior: _Prior, observations: Iterable[Observation]) -> updating.Update:
    """Bayesian updating of a probability (binomial likelihood). Give observations oldest first.

    The result is as for `update_frequency`. A beta prior is updated in closed form.

    >>> round(update_probability(Beta(2, 2), [Observation(events=18, exposure=20)]).mean, 3)
    0.833
    """
    return updating.update(_checked(prior), Measure.PROBABILITY, observations)


def _checked(prior: _Prior) -> _Prior:
    """In a workbook the reader does this, cell by cell."""
    match prior:
        case Beta(first, second) | Gamma(first, second):
            for value in (first, second):
                checks.positive(
                    value, Text("The prior's parameter", "Apriorifördelningens parameter")
                )
        case Triangular(low, mode, high):
            checks.between(
                mode, Text("The prior's mode", "Apriorifördelningens typvärde"), low, high
            )
        case Discrete(values, weights):
            for weight in weights:
                checks.not_negative(weight, Text("A weight", "En vikt"))
            if len(values) != len(weights) or not any(weights) or [*values] != sorted({*values}):
                raise FireRiskError(
                    Text(
                        "Give rising values with one weight each, and some weight above 0.",
                        "Ange stigande värden med var sin vikt. Minst en vikt måste vara över 0.",
                    )
                )
    return prior
