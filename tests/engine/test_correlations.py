"""Rank correlations in a simulation, against scipy's Spearman coefficient and closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import spearmanr

from firerisk_xl.analysis.decisions.variance import variance_shares
from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.sampling import draw
from firerisk_xl.pages.blocks import Paragraph
from firerisk_xl.pages.decisions import what_to_find_out
from tests.sites import SIMPLE, problems_of, site_of

SITE = SIMPLE | {
    "Site": "Setting,Value\nFormat,2",
    "Parameters": """
        Code,Parameter,Min,Base,Max,Distribution,Link
        F,frequency,0.5,,4,lognormal,
        S,staff,0.4,0.6,0.8,,
        K,sprinkler,0.7,0.95,0.99,,
        D,deductible,,5,,,
    """,
    "Costs": """
        Code,Outcome,Type,Min,Base,Max,Link
        C1,small,property,5,10,30,prices
        C2,medium,property,10,20,50,prices
        C3,destroyed,property,50,100,200,
    """,
}
FIRES = "2020,,Hall,small\n" * 20 + "2020,,Hall,destroyed\n"
LOG = f"Date,Entry,Area,Outcome\n2010,log starts,,\n{FIRES}2022,log ends,,"


def correlated(*rows, site=SITE):
    return site | {"Correlations": "\n".join(["Code,With,Correlation", *rows])}


def draws(tables, iterations=4_000):
    quantities = site_of(tables).quantities
    values = np.hstack([cases.values for cases in draw(quantities, iterations, 1)])
    return {each.code: row for each, row in zip(quantities, values, strict=True)}


def rank(values, one, other):
    return spearmanr(values[one], values[other]).statistic


def test_ranks_are_correlated_and_each_keeps_its_own_draws():
    plain, found = draws(SITE), draws(correlated("F,S,-0.6", "prices,C3,0.8", "C1,F,0.3"))
    wanted = {"F S": -0.6, "C1 C3": 0.8, "C2 C3": 0.8, "C2 F": 0.3, "C1 C2": 1, "S C3": 0}
    for pair, value in wanted.items():
        assert rank(found, *pair.split()) == approx(value, abs=0.015)
    assert all((np.sort(plain[code]) == np.sort(found[code])).all() for code in plain)
    assert (plain["K"] == found["K"]).all()


@pytest.mark.parametrize("value", [1, -1])
def test_perfect_correlation(value):
    assert rank(draws(correlated(f"F,S,{value}")), "F", "S") == approx(value)


def test_every_hypercube_of_a_long_run_is_correlated():
    found = draws(correlated("F,S,0.7"), 20_001)
    for part in (slice(10_000), slice(10_000, None)):
        assert spearmanr(found["F"][part], found["S"][part]).statistic == approx(0.7, abs=0.01)


def test_an_impossible_set_names_just_its_rows():
    (problem,) = problems_of(correlated("F,S,0.9", "C3,F,0.1", "S,K,0.9", "F,K,-0.9"))
    assert problem.startswith("Correlations!C2: No joint distribution") and "2, 4, 5." in problem


def test_a_chain_forces_a_correlation_on_its_ends():
    """The least that is possible is cos(2 arccos 0.9) = 0.62."""
    tables = correlated("F,S,0.9", "S,K,0.9")
    (problem,) = problems_of(tables)
    assert '"F" and "K" get the most, 0.62' in problem
    found = draws(tables)
    assert (rank(found, "F", "S"), rank(found, "S", "K")) == approx((0.9, 0.9), abs=0.02)


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        (["F,S,1.2"], "C2: Correlation (1.2) must be at most 1"),
        (["F,S,"], "C2: Correlation is blank"),
        (["F,price,0.2"], 'Did you mean "prices"?'),
        (["C1,C2,0.2"], "share a Link"),
        (["F,S,0.2", "s,f,0.3"], "B3: Row 2 is for the same thing"),
        (["F,D,0.2"], '"D" is not drawn'),
    ],
)
def test_faulty_rows(rows, told):
    (problem,) = problems_of(correlated(*rows))
    assert told in problem


@pytest.mark.slow
def test_a_joint_posterior_keeps_its_own_dependence():
    """The log does not tell whether staff or sprinklers kept a fire small."""
    tree = SITE["Tree"].replace("medium", "small")
    costs = SITE["Costs"].replace("medium,property", "small,hidden")
    logged = SITE | {"Fire log": LOG, "Tree": tree, "Costs": costs}
    plain, found = draws(logged), draws(correlated("S,C3,0.7", site=logged))
    assert rank(found, "S", "C3") == approx(0.7, abs=0.02)
    assert sorted(zip(found["S"], found["K"], strict=True)) == sorted(
        zip(plain["S"], plain["K"], strict=True)
    )
    (problem,) = problems_of(correlated("S,C3,0.7", "K,C1,0.2", site=logged))
    assert "updated together" in problem and "2, 3" in problem


def test_correlated_inputs_share_one_part_of_the_variance():
    """Three like terms, two with the correlation r, which then have (2 + 2r) / (3 + 2r)."""
    costs = [
        f"{kind[0]},fire,{kind},80,120,normal" for kind in ("property", "hidden", "interruption")
    ]
    site = SITE | {
        "Parameters": "Parameter,Base\nfrequency,1",
        "Tree": "Node,Probability,Next\nStart,,fire",
        "Costs": "\n".join(["Code,Outcome,Type,Min,Max,Distribution", *costs]),
    }
    study = Study(site_of(correlated("p,h,0.6", site=site)), iterations=4_000)
    both, alone = variance_shares(study)
    r = 2 * np.sin(np.pi / 6 * 0.6)
    assert (both.share, alone.share) == approx(np.array([2 + 2 * r, 1]) / (3 + 2 * r), abs=0.01)
    assert both.input.label.en.endswith("and 1 correlated with it")
    said = [each.text.en for each in what_to_find_out.page(study).blocks if type(each) is Paragraph]
    assert any("Some inputs are correlated" in text for text in said)
