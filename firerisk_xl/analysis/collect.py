"""Collects a study's analyses as the public `Results`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields

from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.decisions.annual_loss import RETURN_PERIODS, year_losses
from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.insurance import claims_at_base, programmes_of
from firerisk_xl.analysis.maximum_losses import maximum_losses
from firerisk_xl.analysis.results import (
    AlternativeResults,
    BadYear,
    CompartmentLoss,
    ExpectedAnnual,
    InsuranceProgramme,
    Investment,
    ProfilePoint,
    Recommendation,
    Results,
    SensitivityTable,
    Simulation,
    StressResult,
    TornadoBar,
)
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.analysis.valuation import baseline_of, is_appraised
from firerisk_xl.analysis.what_if import filled, first_values, stress_losses
from firerisk_xl.model.questions import stress_cases_of, tables_of


def results_of(study: Study) -> Results:
    site = study.site
    alternatives = tuple(_alternative(study, index) for index in range(len(site.alternatives)))
    warnings = (*map(str, site.problems), *(text.en for text in spread_error.warnings(study)))
    tables, advised = tuple(_tables(study)), _recommendation(study)
    insurance = tuple(_insurance(study))
    return Results(alternatives, site.updates, warnings, study, tables, advised, insurance)


def _recommendation(study: Study) -> Recommendation | None:
    if not is_appraised(study.site):
        return None
    found = study.once(choice)
    members = () if found.best is found.baseline else found.best.option.members
    names = tuple(study.site.alternatives[member].name for member in members)
    return Recommendation(found.best.option.name, names, found.best.mean)


def _insurance(study: Study) -> Iterator[InsuranceProgramme]:
    for each in programmes_of(study):
        claims, terms = study.once(claims_at_base), (each.deductible, each.limit)
        premium = each.premium or 0.0
        yield InsuranceProgramme(each.name, claims.retained(*terms), claims.ceded(*terms), premium)


def _alternative(study: Study, index: int) -> AlternativeResults:
    deterministic, profile = study.deterministic(index), study.risk_profile(index)
    sample = study.simulation(index)
    return AlternativeResults(
        name=study.site.alternatives[index].name,
        expected_annual=ExpectedAnnual(
            *(deterministic.expected[each.name] for each in fields(ExpectedAnnual))
        ),
        spread_error=deterministic.spread_error,
        tornado=tuple(_bars(study, index)),
        risk_profile=tuple(
            map(ProfilePoint, profile.losses.tolist(), profile.frequencies.tolist())
        ),
        simulation=Simulation(
            len(sample), sample.mean, sample.standard_error, *map(sample.percentile, (5, 50, 95))
        ),
        investment=_investment(study, index),
        stress_cases=tuple(
            StressResult(case.name, float(study.once(stress_losses)[index, place]))
            for place, case in enumerate(stress_cases_of(study.site))
        ),
        maximum_losses=tuple(
            CompartmentLoss(x.name, x.compartment, x.property, x.interruption, x.total)
            for losses in maximum_losses(study, index)
            for x in losses
        ),
        bad_years=_bad_years(study, index),
    )


def _tables(study: Study) -> Iterator[SensitivityTable]:
    for table in tables_of(study.site):
        found = study.once(filled, table)
        rows, columns = (tuple(first_values(steps)) for steps in (found.rows, found.columns))
        values = tuple(map(tuple, found.values.tolist()))
        yield SensitivityTable(str(table.name), rows, columns, values)


def _bad_years(study: Study, index: int) -> tuple[BadYear, ...]:
    years = year_losses(study, index, "total", "owner", "insurer")
    return tuple(BadYear(n, *(each.at(n)[0] for each in years)) for n in RETURN_PERIODS)


def _bars(study: Study, index: int) -> Iterator[TornadoBar]:
    for bar, span in zip(study.tornado(index), places(study, index), strict=True):
        label = bar.label[study.settings.language]
        could_be = (span[0], span[-1]) if len(span) > 1 else None
        yield TornadoBar(bar.code, label, bar.at_min, bar.at_max, could_be)


def _investment(study: Study, index: int) -> Investment | None:
    if not is_appraised(study.site) or index == baseline_of(study.site):
        return None
    found = study.once(appraisals)[index]
    returns = found.flows.returns()
    ratio, irr = returns.benefit_cost_ratio, returns.irr
    return Investment(found.npv, found.mean, found.p5, found.p95, found.robustness, ratio, irr)
