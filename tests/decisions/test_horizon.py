"""What an actual horizon costs, against histories that are simulated fire by fire."""

import math

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.horizon import horizon_cost
from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.decisions.advice import advice
from tests.decisions.sites import ANNUITY, study_of, tables
from tests.sites import site_of

HISTORIES = 20_000


def histories(frequency, cost, years):
    """Present values at 10 %, from each history's own frequency and cost of a fire."""
    fires = np.random.default_rng(3).poisson(frequency, (years, HISTORIES))
    return 1.1 ** -np.arange(1, years + 1) @ fires * cost


@pytest.mark.parametrize("most_fires", [0.6, 2, 40])
def test_the_typical_and_the_bad_case(most_fires):
    study = study_of(
        frequency=f"0,{most_fires / 2},{most_fires},uniform",
        cost="500,1000,3000",
        alternatives="Sprinkler,500,10,,400,900",
    )
    rng = np.random.default_rng(1)
    frequency, cost = (
        rng.uniform(0, most_fires, HISTORIES),
        rng.triangular(500, 1e3, 3e3, HISTORIES),
    )
    price = rng.triangular(400, 500, 900, HISTORIES) + 10 * ANNUITY
    totals = histories(0.4 * frequency, cost, 10), price + histories(0.04 * frequency, cost, 10)
    for appraisal, wanted in zip(appraisals(study), totals, strict=True):
        found = horizon_cost(study, appraisal)
        assert [found.typical, found.bad] == approx(np.percentile(wanted, [50, 95]), rel=0.06)


def test_an_endless_horizon_with_renewals():
    sheets = tables(Horizon="forever", Format=2)
    sheets["Alternatives"] = "Alternative,Investment,Lifetime\nToday\nSprinkler,500,10"
    study = Study(site_of(sheets))
    price = 500 / (1 - 1.1**-10)
    totals = histories(0.2, 1000, 100), price + histories(0.02, 1000, 100)
    for appraisal, wanted in zip(appraisals(study), totals, strict=True):
        found = horizon_cost(study, appraisal)
        assert [found.typical, found.bad] == approx(np.percentile(wanted, [50, 95]), rel=0.03)
    figures = {figure.label.en: figure.value for figure in advice(study).figures}
    assert figures["Renewals less residual value"] == approx(price - 500)
    label, _, after = advice(study).comparison.rows[-3]
    assert "within 30 years" in label.en and after.content == approx(-math.expm1(-0.6))


def test_the_chance_of_a_burn_out_keeps_one_frequency_through_the_years():
    # 0 to 0.4 burn-outs a year. At the mean frequency the chance would be 86 %.
    risk = mean_risk(study_of(frequency="0,0.5,1,uniform"))
    assert risk.burn_out_chance(10) == approx(1 + math.expm1(-4) / 4, abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_chance_does_not_make_a_slightly_safer_design_look_worse(seed):
    sheets = tables(
        "K2,sprinkler,Sprinkler,,0.002,", "Sprinkler,0,0", cost="500,1000,3000", Seed=seed
    )
    study = Study(site_of(sheets))
    before, after = (horizon_cost(study, each) for each in appraisals(study))
    for name in ("typical", "bad", "very_bad"):
        assert 0.99 < getattr(after, name) / getattr(before, name) <= 1


def test_a_very_bad_case_is_added_where_the_bad_case_has_no_fire():
    # A burn-out comes in 3.9 % of the horizons, and in 1 % within the first three years.
    *_, bad, very_bad = advice(study_of(frequency=",0.01,")).comparison.rows
    assert bad[1] == 0 and "one in 100" in very_bad[0].en
    assert very_bad[1] == approx(1000 / 1.1**3, rel=0.01)
    assert "one in 100" not in advice(study_of()).comparison.rows[-1][0].en
