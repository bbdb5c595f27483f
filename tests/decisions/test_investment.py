import math

import numpy as np
import pytest
from pytest import approx

from firerisk_xl import InputError, analyse
from firerisk_xl.analysis.decisions.differences import Change
from firerisk_xl.analysis.decisions.investment import appraisals, npv_tornado
from firerisk_xl.analysis.study import Study
from tests.decisions.sites import ANNUITY, study_of, tables
from tests.sites import case_results, case_tables, problems_of, site_of

UNIFORM = "0.1,0.5,0.9,uniform"


def investments(**changes):
    results = analyse(site_of(tables(**changes))).to_dict()
    return [alternative["investment"] for alternative in results["alternatives"]]


def test_report_3130_through_a_whole_site():
    found = investments(
        parameters="K2,sprinkler,Sprinkler,,0.2,",
        alternatives="Sprinkler,5,0.05",
        cost=",50,",
        Horizon=5,
    )
    assert found[0] is None
    values = [found[1][key] for key in ("npv", "npv_mean", "npv_p5", "npv_p95", "robustness")]
    assert values == approx([2.39, 2.39, 2.39, 2.39, 1], abs=0.005)


@pytest.mark.parametrize("iterations", [4000, 25_000])
def test_an_uncertain_frequency_gives_the_closed_form(iterations):
    def npv(frequency):
        return (360 * frequency - 10) * ANNUITY - 500

    found = investments(frequency=UNIFORM, Iterations=iterations)[1]
    pays_from = (500 / ANNUITY + 10) / 360
    assert found["npv"] == approx(npv(0.5), rel=1e-12)
    assert found["npv_mean"] == approx(npv(0.5), rel=1e-4)
    assert [found["npv_p5"], found["npv_p95"]] == approx([npv(0.14), npv(0.86)], abs=1)
    assert found["robustness"] == approx((0.9 - pays_from) / 0.8, abs=1e-3)


def test_an_uncertain_investment_and_a_saving():
    found = investments(alternatives="Sprinkler,1000,-20,,500,1500")[1]
    value = 200 * ANNUITY
    assert found["npv"] == approx(value - 1000)
    assert found["robustness"] == approx(1 - 2 * ((1500 - value) / 1000) ** 2, abs=1e-3)


def test_the_baseline_need_not_be_first_or_free():
    today, sprinkler = investments(Baseline="Sprinkler")
    assert sprinkler is None
    assert today["npv"] == approx(500 - 170 * ANNUITY)


def test_shared_draws_cancel_in_an_alternative_that_changes_nothing():
    found = investments(alternatives="Same", frequency=UNIFORM)[1]
    assert set(found.values()) == {0, None}


def test_the_owner_counts_only_the_deductible():
    found = investments(parameters="D,deductible,,,100,", Perspective="owner")[1]
    assert found["npv"] == approx((18 - 10) * ANNUITY - 500)


def test_a_risk_tolerance_follows_the_exponential_formula():
    found = investments(Risk_tolerance=400, frequency=UNIFORM, Iterations=12_000)[1]
    npv = (0.18 * 400 * math.expm1(1000 / 400) - 10) * ANNUITY - 500
    assert found["npv"] == approx(npv, rel=1e-12)
    assert found["npv_mean"] == approx(npv, rel=1e-4)


def test_a_tiny_tolerance_is_refused_at_its_cell():
    with pytest.raises(InputError, match=r"Site!B5: The Risk tolerance \(1\) is far below"):
        investments(Risk_tolerance=1)


def test_without_a_rate_nothing_is_appraised_and_the_user_is_told():
    assert investments(Discount_rate=None) == [None, None]
    assert problems_of(tables(Discount_rate=None)) == [
        "Alternatives!B3: No investment is appraised, as the sheet Site lacks Discount rate."
    ]


def test_break_even_and_annual_total_cost():
    found = appraisals(study_of())[1]
    # 170 a year is worth 423 after three years and 539 after four.
    assert found.cash.break_even() == 4
    assert found.annual_total_cost == approx(20 + 10 + 500 / ANNUITY)
    assert appraisals(study_of(alternatives="Sprinkler,5000,10"))[1].cash.break_even() is None


def test_the_timeline_starts_at_the_investment_and_ends_at_the_npv():
    found = appraisals(study_of(frequency=UNIFORM))[1]
    line = found.timeline()
    assert line.years == [0, 2, 4, 6, 8, 10]
    assert np.array([line.p5, line.mean, line.p95])[:, 0] == approx(-500)
    assert line.p5[1] == approx((360 * 0.14 - 10) * (1 / 1.1 + 1 / 1.21) - 500, abs=0.3)
    assert (line.p5[-1], line.mean[-1], line.p95[-1]) == approx((found.p5, found.mean, found.p95))


def test_the_tornado_has_the_price_and_no_row_of_other_alternatives():
    study = study_of(
        "S2,staff,Drill,0.6,0.7,0.8", "Sprinkler,500,10,,400,900\nDrill,5,0,,1,9", UNIFORM
    )
    frequency, price = npv_tornado(study, appraisals(study)[1].option)
    assert frequency.at_max == approx((324 - 10) * ANNUITY - 500)
    assert (price.at_min, price.at_max) == approx((170 * ANNUITY - 400, 170 * ANNUITY - 900))


def test_report_3102s_annual_total_costs_through_a_whole_site():
    study = study_of(
        alternatives="Sprinkler,9900,0",
        parameters=f"K2,sprinkler,Sprinkler,,{1 - 154 / 3349},",
        cost=f",{3349 / 0.2},",
        Discount_rate=0,
        Horizon=40,
    )
    assert [each.annual_total_cost for each in appraisals(study)] == approx([3349, 401.5])


def test_a_link_moves_the_rows_of_both_designs_in_one_bar():
    rows = "S1,staff,Today,0.5,0.6,0.7,,staff\nS2,staff,Drill,0.7,0.8,0.85,,staff"
    study = study_of(rows, "Drill,100,0")
    (bar,) = npv_tornado(study, appraisals(study)[1].option)
    assert (bar.at_min, bar.at_max) == approx((100 * ANNUITY - 100, 75 * ANNUITY - 100))


def test_differences_pair_each_row_with_the_one_that_it_replaces():
    study = study_of(costs="H,destroyed,hidden,Sprinkler,,7,")
    change = Change(study.site, study.model(0).design, study.model(1).design)
    codes = [
        [i and study.site.quantities[i].code for i in (each.before, each.after)]
        for each in change.differences()
    ]
    assert codes == [["K", "K2"], [None, "H"]]


def test_abb_sprinklers_against_the_independent_expected_losses():
    expected = case_results("abb-358")
    fall = expected[1]["expected_annual"]["total"] - expected[0]["expected_annual"]["total"]
    found = appraisals(Study(site_of(case_tables("abb-358")), iterations=200))[0]
    assert found.npv == approx(sum(fall / 1.1**year for year in range(1, 41)) - 9900, rel=1e-8)
