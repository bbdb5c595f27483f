"""The risk to persons (Johansson 1999, report 3105, §2.6; Nystedt 2000, report 7011, ch. 1)."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.analysis.decisions.investment import Appraisal
from firerisk_xl.analysis.mean_risk import MeanRisk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample
from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.engine.model import Model

_FAR_HOURS = 1e8
_ROUNDING = 1e-10


@dataclass(frozen=True)
class LifeRisk:
    """Means. The last two count everyone exposed to critical conditions as a death."""

    persons: float  # a year
    individual: float | None
    far: float | None


@dataclass(frozen=True)
class PersonsSpared:
    """Against the baseline, as means. The costs are None unless some persons are spared."""

    persons: float  # a year
    cost: float | None
    net_cost: float | None  # less the fall in the expected loss


def life_risk(study: Study, model: Model) -> LifeRisk:
    persons = study.once(MeanRisk, model).expected["persons"]
    population, hours = study.settings.exposed_population, study.settings.exposed_hours
    if population is None:
        return LifeRisk(persons, None, None)
    individual = persons / population
    return LifeRisk(persons, individual, None if hours is None else individual * _FAR_HOURS / hours)


def persons_interval(study: Study, model: Model) -> list[float]:
    """The 5th and 95th percentiles of the persons exposed a year."""
    return study.once(subsample).percentiles(study.once(MeanRisk, model).persons, (5, 95))


def sparing(study: Study, appraisal: Appraisal) -> PersonsSpared:
    before = study.once(life_risk, study.model(baseline_of(study.site))).persons
    spared = before - study.once(life_risk, appraisal.option.model).persons
    if spared <= _ROUNDING * before:
        return PersonsSpared(spared if spared < -_ROUNDING * before else 0.0, None, None)
    cost = appraisal.annualised_cost
    return PersonsSpared(spared, cost / spared, (cost - float(appraisal.cash.fall[0])) / spared)
