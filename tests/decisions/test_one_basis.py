"""Headlines, verdicts, the budget and the advice all rest on the mean."""

import datetime as dt
import json

import numpy as np
import pytest
from pytest import approx

from firerisk_xl import analyse
from firerisk_xl.analysis.decisions.annual_loss import year_losses
from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.criteria import Verdict, acceptance, verdict_of
from firerisk_xl.analysis.fire_losses import FireLosses, compacted
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.blocks import Figures, Table
from firerisk_xl.pages.decisions import investments
from firerisk_xl.pages.decisions.advice import advice
from firerisk_xl.pages.risk_profile import risk_profile
from firerisk_xl.pages.summary import headline_figures, summary
from tests.decisions.commands import firerisk
from tests.decisions.sites import ANNUITY, study_of, tables
from tests.decisions.test_advice import said
from tests.sites import site_of, workbook_of


def test_fire_free_years_lower_the_headline():
    sheets = {
        "Site": "Setting,Value\nExpected loss limit,300\nIterations,1000",
        "Areas": "Area\nHall",
        "Tree": "Node,Branch,Probability,Next\nF,out,0.99,no loss\nF,burns,,destroyed",
        "Costs": "Outcome,Type,Base\ndestroyed,property,100000",
        "Parameters": "Code,Parameter,Min,Base,Max\nF,frequency,0.05,0.2,1",
    }
    seen = [["Date", "Code", "Events", "Exposure"], [dt.datetime(2025, 12, 31), "F", 0, 2]]
    studies = [Study(site_of(sheets | {"Observations": each})) for each in (None, seen)]
    assert [next(headline_figures(each)).value for each in studies] == approx([417, 340], abs=0.6)
    assert {verdict_of(each, each.model()) for each in studies} == {Verdict.UNACCEPTABLE}


def test_a_certainty_equivalent_is_neither_money_nor_payback():
    study = study_of(
        parameters="K2,sprinkler,Sprinkler,,0.95,",
        alternatives="Sprinkler,5000,50",
        frequency="0.00375,0.005,0.00625",
        cost="90000,100000,110000",
        Discount_rate=0.05,
        Horizon=20,
        Risk_tolerance=30_000,
    )
    gain, adjusted = advice(study).figures[-2:]
    assert gain.value == approx(-3255, abs=2) and "today's money" in gain.remark.en
    assert adjusted.value == approx(13_760, rel=0.003) and "not money" in adjusted.remark.en
    assert "not expected to pay for itself" in said(study) and "in year" not in said(study)
    values = next(block for block in investments.page(study).blocks if isinstance(block, Table))
    assert values.rows[0][-2:] == [approx(gain.value), "–"]


@pytest.mark.parametrize(("budget", "best"), [(550, "Today"), (600, "Sprinkler")])
def test_the_budget_holds_the_mean_price(budget, best):
    study = study_of(alternatives="Sprinkler,500,10,,400,900", Budget=budget)
    assert choice(study).best.option.name == best
    # The triangle has (900 − 600)² / (500 × 400) above 600.
    assert ("overruns the budget of 600 is 45 %" in said(study)) == (best == "Sprinkler")


def test_the_verdict_is_on_the_mean():
    study = study_of(frequency="0.4,0.5,1.5", Expected_loss_limit=250)  # 200 at Base, mean 320
    assert verdict_of(study, study.model()) is Verdict.UNACCEPTABLE


def test_a_risk_that_is_probably_unacceptable_is_never_called_tolerable():
    # The mean is 253 and the median 268.
    study = study_of(frequency="0,0.9,1", Expected_loss_limit=260)
    found = acceptance(study, study.model())["all"]
    assert (found.of_the_mean, found.verdict) == (Verdict.ACCEPTABLE, Verdict.UNACCEPTABLE)


def test_a_package_that_passes_only_on_its_mean_profile_is_found():
    """With the cost at its mean it is 5 % over the line. Its mean profile is far under it."""
    study = study_of(
        "S2,staff,Drill,,0.8,",
        "Sprinkler,5000,0,yes\nDrill,5000,0,yes",
        cost="0,0,3000",
        Reference_loss=1000,
        Upper_loss_line=0.01 / 1.05,
        Lower_loss_line=0.001,
    )
    assert choice(study).best.option.name == "Sprinkler + Drill"


@pytest.mark.parametrize("iterations", [2000, 10_000])
def test_the_worst_credible_loss_and_the_payers_allow_for_the_ranges(iterations):
    study = study_of(
        "D,deductible,,,1500,",
        frequency="0.1,0.2,1.2",
        cost="0,1000,2000,uniform",
        Credible_frequency=0.02,
        Iterations=iterations,
    )
    risk = mean_risk(study)
    # Of 0.2 burn-outs a year, a tenth cost over 1,800. The insurer pays 62.5 of each on average.
    assert risk.worst_credible_loss == approx(1800, rel=0.015)
    assert risk.expected["insurer"] == approx(12.5, rel=0.04)
    assert risk.expected["owner"] + risk.expected["insurer"] == approx(study.simulation().mean)


def test_a_choice_that_meets_the_criteria_is_named_though_it_is_over_the_budget():
    study = study_of(Budget=400, Expected_loss_limit=100)
    assert "“Sprinkler” would meet the criteria, but needs a budget of about 500" in said(study)
    assert "would meet" not in said(study_of(Budget=400, Expected_loss_limit=10))


def test_how_often_a_maximum_loss_is_reached_allows_for_the_ranges():
    # Half of the fires reach Largest. Of 0.2 a year on average, and 0.08 at Base, that is 0.1.
    sheets = tables(frequency="0.1,0.2,1.2", alternatives="", Format=2, Iterations=200)
    sheets["Costs"] = "Outcome,Type,Base,Variation,Largest\ndestroyed,property,1000,0.75,800"
    tables_shown = [x for x in risk_profile(Study(site_of(sheets))).blocks if isinstance(x, Table)]
    name, total, often = tables_shown[1].rows[0]
    assert (name, total, often.en) == ("EML", 800, "once in 10 years")


@pytest.mark.slow
def test_both_kinds_of_uncertainty_against_simulated_years():
    sheets = tables(frequency="1,5,20", alternatives="", Format=2)
    sheets["Costs"] = "Outcome,Type,Min,Base,Max,Variation\ndestroyed,property,50,100,300,1.5"
    study, rng, years = Study(site_of(sheets)), np.random.default_rng(4), 1_000_000
    fires = rng.poisson(0.4 * rng.triangular(1, 5, 20, years))
    sigma = np.log(1 + 1.5**2) ** 0.5
    losses = rng.triangular(50, 100, 300, years).repeat(fires)
    losses *= rng.lognormal(-(sigma**2) / 2, sigma, len(losses))
    totals = np.bincount(np.arange(years).repeat(fires), losses, years)
    (found,) = year_losses(study, 0, "total")
    assert [found.at(n)[0] for n in (10, 100)] == approx(
        np.quantile(totals, [0.9, 0.99]), rel=0.015
    )
    assert mean_risk(study).profile().frequency_of(1000) == approx(
        np.sum(losses >= 1000) / years, rel=0.03
    )


def test_the_fires_that_cost_just_the_limit_reach_it():
    study = study_of("L,insurance limit,,,1000,", cost="0,1000,2000,uniform", Perspective="insurer")
    assert mean_risk(study).profile().frequency_of(1000) == approx(0.1, rel=0.002)


def test_a_long_list_of_losses_keeps_its_mean_and_its_profile_when_compacted():
    rng = np.random.default_rng(1)
    amounts, frequencies = rng.lognormal(3, 2, (5000, 4)), rng.random((5000, 4))
    amounts[:100] = 0
    chunks = [compacted(amounts[:, part], frequencies[:, part]) for part in ([0, 1], [2, 3])]
    fires = FireLosses.joined(chunks, np.full(4, 0.25))
    assert len(fires.amounts) < 1500
    assert (fires.amounts * fires.frequencies).sum(0) == approx((amounts * frequencies).sum(0))
    levels = np.array([1e-9, 1, 30, 1000])
    wanted = [frequencies[amounts >= level].sum() / 4 for level in levels]
    assert fires.mean_profile().frequency_of(levels) == approx(wanted, rel=0.02)


@pytest.mark.parametrize("row", ["D,deductible,Bare,,900,", "D,insurance limit,Bare,,100,"])
def test_less_cover_is_advised_only_where_its_loss_is_counted(row):
    site = {"parameters": row, "alternatives": "Sprinkler,500,10,yes\nBare,0,-500,yes"}
    study = study_of(**site)
    assert choice(study).best.option.name == "Sprinkler"
    assert "“Bare” is left out, as it has less insurance" in said(study)
    assert "Bare" in choice(study_of(**site, Perspective="owner")).best.option.name


@pytest.mark.slow
def test_no_interval_is_given_where_nearly_no_input_has_a_range(tmp_path):
    costs = "H,destroyed,hidden,,,5,\nI,destroyed,interruption,,,5,\nN,destroyed,persons,,,1,"
    sheets = tables(frequency="0.49,0.5,0.51", costs=costs, Iterations=200)
    blocks = summary(Study(site_of(sheets))).blocks
    figures = [each for block in blocks if isinstance(block, Figures) for each in block.figures]
    assert not any("%" in str(each.remark) for each in figures)
    printed = firerisk("run", workbook_of(sheets, tmp_path / "site.xlsx")).stdout
    assert "only 1 of the 6 estimates" in printed and "%" not in printed


@pytest.mark.parametrize(
    ("changes", "name", "measures", "npv"),
    [
        ({}, "Sprinkler + Drill", ["Sprinkler", "Drill"], 187 * ANNUITY - 120),
        ({"Budget": 1}, "Today", [], 0),
    ],
)
def test_the_json_of_the_recommendation(changes, name, measures, npv):
    site = site_of(tables("S2,staff,Drill,,0.8,", "Sprinkler,100,1,yes\nDrill,20,2,yes", **changes))
    found = json.loads(json.dumps(analyse(site).to_dict()))
    assert found["recommendation"] == {"name": name, "measures": measures, "npv_mean": approx(npv)}
    assert found["alternatives"][0]["bad_years"][3] == approx(
        {"years": 100, "total": 2000, "owner": 0, "insurer": 2000}, rel=0.002
    )


def test_nothing_is_recommended_where_nothing_is_appraised():
    assert analyse(site_of(tables(Horizon=None))).to_dict()["recommendation"] is None
