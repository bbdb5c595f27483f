from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.decisions.packages import Search, finalists
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.decisions.packages import page
from tests.decisions.sites import ANNUITY, study_of
from tests.sites import site_of

DRILL = "S2,staff,Drill,,0.8,"
BOTH = "Sprinkler,100,1,yes\nDrill,20,2,yes"


def by_members(study):
    return {package.members: package for package in Search(study).packages}


def test_savings_multiply_and_costs_add():
    found = by_members(study_of(DRILL, BOTH))[1, 2]
    assert (found.investment, found.risk) == approx((120, 10))
    assert found.npv == approx((190 - 3) * ANNUITY - 120)


def test_the_budget_leaves_packages_out():
    assert set(by_members(study_of(DRILL, BOTH, Budget=119))) == {(1,), (2,)}


def test_a_measure_that_frees_money_makes_room_for_another():
    study = study_of(DRILL, "Sprinkler,100,0,yes\nDrill,-20,0,yes", Budget=80)
    assert set(by_members(study)) == {(2,), (1, 2)}


def test_measures_that_change_the_same_input_are_never_combined():
    search = Search(study_of(DRILL + "\nK3,sprinkler,Mist,,0.7,", BOTH + "\nMist,50,0,yes"))
    assert search.conflicts == [(1, 3)]
    assert {p.members for p in search.packages if p.members[1:]} == {(1, 2), (2, 3)}


def test_a_row_that_only_repeats_the_baseline_gives_way():
    study = study_of(DRILL + "\nK3,sprinkler,Drill,,0,", BOTH)
    assert by_members(study)[1, 2].risk == approx(10)


def test_the_baselines_own_price_is_paid_once():
    study = study_of(
        DRILL + "\nF2,frequency,Tidy,,0.25,",
        "Now,1000,50\nTidy,1100,51,yes\nDrill,1020,52,yes",
        Baseline="Now",
    )
    found = by_members(study)[2, 3]
    assert (found.investment, found.npv) == approx((120, (150 - 3) * ANNUITY - 120))


@pytest.mark.parametrize(
    ("baseline", "tidy", "drill", "extra"),
    [
        (300, "", "", -300),
        (300, 40, 50, 40 + 50 - 300),
        (300, -5, "", -305),
        (300, 290, 280, -10 - 20),
        (300, "", 340, -300 + 40),
        (-20, "", "", 20),
    ],
)
def test_the_baselines_own_price_is_saved_once(baseline, tidy, drill, extra):
    prices = f"Now,{baseline},{baseline}\nTidy,{tidy},{tidy},yes\nDrill,{drill},{drill},yes"
    study = study_of(DRILL + "\nF2,frequency,Tidy,,0.25,", prices, Baseline="Now")
    (package,) = finalists(study)
    assert (package.mean_investment, package.mean_annual_cost) == approx((extra, extra))


def test_three_measures_do_not_save_the_same_annual_cost_three_times():
    tables = {
        "Site": "Setting,Value\nDiscount rate,0.05\nHorizon,20\nIterations,500",
        "Alternatives": """
            Alternative,Investment,Annual cost,Combinable
            Today,,300
            Training,2000,,yes
            Sprinkler,3000,,yes
            Alarm link,2500,,yes
        """,
        "Areas": "Area\nHall",
        "Parameters": """
            Parameter,Alternative,Base
            frequency,,0.05
            staff,,0.6
            sprinkler,,0.5
            brigade,,0.7
            staff,Training,0.65
            sprinkler,Sprinkler,0.6
            brigade,Alarm link,0.72
        """,
        "Costs": "Outcome,Type,Min,Base,Max\nminor,property,,50\ndestroyed,property,4e4,5e4,6e4",
        "Tree": """
            Node,Branch,Probability,Next
            Staff,yes,staff,minor
            Staff,no,,Sprinkler
            Sprinkler,yes,sprinkler,minor
            Sprinkler,no,,Brigade
            Brigade,yes,brigade,minor
            Brigade,no,,destroyed
        """,
    }
    study = Study(site_of(tables))
    assert by_members(study)[1, 2, 3].npv == approx((51.95 + 300) * 12.462 - 7500, abs=0.5)
    assert choice(study).best.option.name == "Training"
    assert "the annual cost of “Today”" in page(study).blocks[1].text.en


def two_halls(rows):
    """`rows` gives the alternatives that take each measure's rows."""
    prices = {"Wall": 30, "Sprinkler": 50, "Route": 10, "Stock": 5}
    names = {name for each in rows.values() for name in each}
    price = {name: sum(prices[m] for m in rows if name in rows[m]) for name in sorted(names)}
    return {
        "Site": "Setting,Value\nDiscount rate,0.1\nHorizon,10\nIterations,600\nRisk tolerance,900",
        "Alternatives": [
            ["Alternative", "Investment", "Combinable"],
            ["Today"],
            *([name, cost, "yes" if name in prices else None] for name, cost in price.items()),
        ],
        "Areas": "Area\nA\nB",
        "Parameters": [
            ["Parameter", "Area", "Alternative", "Min", "Base", "Max"],
            ["frequency", None, None, 0.5, 1, 3],
            ["margin", None, None, 20, 30, 50],
            ["origin", "A", None, 0.2, 0.3, 0.6],
            ["sprinkler", None, None, None, 0],
            *(["sprinkler", "B", name, None, 0.6] for name in rows["Sprinkler"]),
            *(["buffer", None, name, None, 1] for name in rows["Stock"]),
        ],
        "Costs": """
            Outcome,Area,Type,Min,Base,Max
            destroyed,A,property,200,300,600
            destroyed,B,property,,100,
            destroyed,A,downtime,2,6,9
        """,
        "Barriers": [
            ["Between", "And", "One way", "Alternative", "Base"],
            ["A", "B", None, None, 0.3],
            *(["B", "A", "yes", name, 0.8] for name in rows["Wall"]),
        ],
        "Flows": [
            ["Route", "Share", "Alternative", "Step 1"],
            ["All", 1, None, "A"],
            *([step, 0.5, name, step] for name in rows["Route"] for step in "AB"),
        ],
        "Tree": "Node,Branch,Probability,Next\nS,on,sprinkler,no loss\nS,off,,destroyed",
    }


def test_a_package_equals_the_same_design_typed_as_an_alternative():
    rows = {name: [name, "Typed"] for name in ("Wall", "Sprinkler", "Route", "Stock")}
    study = Study(site_of(two_halls(rows)))
    typed = next(each for each in appraisals(study) if each.option.name == "Typed")
    package = finalists(study)[0]
    assert package.option.name == "Route + Sprinkler + Stock + Wall"
    assert package.npv == approx(typed.npv, rel=1e-12)
    assert package.npvs() == approx(typed.npvs(), rel=1e-12)


def many_halls(count, budget):
    """Each measure protects a hall of its own, so that the best package solves a knapsack."""
    rng = np.random.default_rng(count)
    prices, values = rng.integers(20, 100, count), rng.integers(20, 300, count)
    names = [f"M{n}" for n in range(count)]
    tables = {
        "Site": f"Setting,Value\nDiscount rate,0.1\nHorizon,10\nIterations,10\nBudget,{budget}",
        "Alternatives": [["Alternative", "Investment", "Combinable"], ["Today"]]
        + [[name, float(price), "yes"] for name, price in zip(names, prices, strict=True)],
        "Areas": [["Area"], *([name] for name in names)],
        "Parameters": [["Parameter", "Area", "Alternative", "Base"], ["frequency", None, None, 1]]
        + [["sprinkler", None, None, 0]]
        + [["origin", name, None, 1 / count] for name in names]
        + [["sprinkler", name, name, 1] for name in names],
        "Costs": [["Outcome", "Area", "Type", "Base"]]
        + [["destroyed", n, "property", float(v)] for n, v in zip(names, values, strict=True)],
        "Tree": "Node,Branch,Probability,Next\nS,on,sprinkler,no loss\nS,off,,destroyed",
    }
    gains = values / count * ANNUITY - prices
    best = max(
        gains[list(chosen)].sum()
        for size in range(count + 1)
        for chosen in combinations(range(count), size)
        if prices[list(chosen)].sum() <= budget
    )
    return Study(site_of(tables)), best


@pytest.mark.parametrize(("count", "is_complete"), [(7, True), (13, False)])
def test_the_best_package_against_brute_force(count, is_complete):
    study, best = many_halls(count, 250)
    assert study.once(Search).is_complete is is_complete
    found = choice(study).best
    assert found.mean_investment <= 250
    assert found.npv == approx(best)


def test_the_mean_decides_where_base_would_mislead():
    study = study_of(DRILL, "Sprinkler,700,0,yes\nDrill,20,0,yes", frequency="0.4,0.5,3")
    found = choice(study)
    assert max(found.options, key=lambda each: each.npv).option.name == "Drill"
    assert found.best.option.name == "Sprinkler + Drill"
    assert sum(found.chances) == approx(1)
