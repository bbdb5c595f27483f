"""Lifetimes, an endless horizon, the ratio and the rate of return, against a yearly ledger."""

import math

import numpy as np
import pytest
from pytest import approx

from firerisk_xl import FireRiskError, analyse
from firerisk_xl.analysis.appraisal import internal_rate_of_return, risk_adjusted_npv
from firerisk_xl.analysis.decisions.information import information
from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.decisions.packages import Search, finalists
from firerisk_xl.analysis.decisions.switching import switching
from firerisk_xl.analysis.study import Study
from firerisk_xl.excel.functions import appraisal as functions
from firerisk_xl.excel.functions.calling import call
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.pages.client_copy import client_copy
from firerisk_xl.portfolio.investments import advice_of
from tests.decisions.sites import tables
from tests.shared import FPRF_WAREHOUSE, needs_shared
from tests.sites import problems_of, site_of

LONG = 1500  # years that stand for forever


def ledger(investment, lifetime, years):
    """What is paid in each year from 0."""
    paid = np.zeros(years + 1)
    paid[0], age = investment, 0
    for year in range(1, years + 1) if lifetime else ():
        age += 1
        if age == lifetime and year < years:
            paid[year], age = investment, 0
    if lifetime:
        paid[years] -= investment * (lifetime - age) / lifetime
    return paid


def discounted(flows, rate):
    return flows * (1 + rate) ** -np.arange(len(flows), dtype=float)


def yearly(amount, years):
    return np.array([0, *[amount] * years])


def with_lifetimes(rows, **changes):
    """Rows of Alternative, Investment, Annual cost, Combinable, Lifetime."""
    head = ["Alternative", "Investment", "Annual cost", "Combinable", "Lifetime"]
    return tables(**{"Format": 2, "Iterations": 20} | changes) | {"Alternatives": [head, *rows]}


SPRINKLER = [["Today"], ["Sprinkler", 500, 10, None, 4]]


@pytest.mark.parametrize("seed", range(24))
def test_a_random_package_matches_its_ledger(seed):
    random = np.random.default_rng(seed)
    years = LONG if seed % 3 == 0 else int(random.integers(1, 60))
    rate = 0 if seed % 6 == 1 else random.uniform(0.02, 0.15)
    lives = [int(n) or None for n in random.integers(0, 30, 3) * (random.random(3) < 0.8)]
    prices = [random.uniform(0, 100), *random.uniform(100, 900, 2)]
    names = ["Today", "Sprinkler", "Drill"]
    rows = [
        [n, p, 5 * i, "yes", lives[i]] for i, (n, p) in enumerate(zip(names, prices, strict=True))
    ]
    horizon = "forever" if years == LONG else years
    given = {"parameters": "S2,staff,Drill,,0.8,", "Discount_rate": rate, "Horizon": horizon}
    study = Study(site_of(with_lifetimes(rows, **given)))
    paid = [ledger(price, life, years) for price, life in zip(prices, lives, strict=True)]
    packages = {each.members: each for each in Search(study).packages}
    simulated = {e.option.members: e for e in (*appraisals(study), *finalists(study))}
    for members, fall in {(1,): 180, (2,): 100, (1, 2): 190}.items():
        costs = sum(paid[m] - paid[0] + yearly(5 * m, years) for m in members)
        flows = yearly(fall, years) - costs
        so_far, found = discounted(flows, rate).cumsum(), simulated[members].cash
        assert packages[members].npv == approx(so_far[-1], rel=1e-9)
        behind = np.flatnonzero(so_far < 0)
        assert found.break_even() == (behind[-1] + 1 if so_far[-1] > 0 else None)
        cost, returns = discounted(costs, rate).sum(), found.returns()
        assert returns.benefit_cost_ratio == (approx(so_far[-1] / cost + 1) if cost > 0 else None)
        if years < LONG:
            rates = [1 / v.real - 1 for v in np.roots(flows[::-1]) if not v.imag and v.real > 0]
            rates = [each for each in rates if each > 0] or rates
            assert returns.irr == (approx(rates[0]) if len(rates) == 1 else None)
        elif returns.irr and returns.irr > 0.02:
            assert discounted(flows, returns.irr).sum() == approx(0, abs=1e-6)
    own = discounted(paid[1], rate).sum() / discounted(yearly(1, years), rate).sum()
    assert appraisals(study)[1].annual_total_cost == approx(20 + 5 + own)


@pytest.mark.parametrize(
    ("gain", "investments", "years", "rate"),
    [
        (50, {None: 500}, 10, 0),
        (400, {None: 500}, 1, -0.2),
        (-60, {None: -500}, math.inf, 0.12),
        (550, {1: 500}, math.inf, 0.1),
        (40, {10: 500}, math.inf, None),
        (-10, {None: 500}, 10, None),
        (10, {None: 0}, 10, None),
        (0, {None: 0}, 10, None),
        (230, {None: 824, 4: -724}, 2, None),  # −100, 230 and −132: both 10 % and 20 %
    ],
)
def test_rates_of_return_with_a_closed_form(gain, investments, years, rate):
    found = internal_rate_of_return(gain, investments, years)
    assert found == (None if rate is None else approx(rate, abs=1e-12))


@needs_shared
@pytest.mark.slow
def test_the_eleven_published_values_of_the_fprf_warehouse():
    import openpyxl

    sheets = {each.title: list(each.values) for each in openpyxl.load_workbook(FPRF_WAREHOUSE)}
    sheets["Site"] = [row for row in sheets["Site"] if row[0] != "Horizon"]
    sheets["Site"] += [("Format", 2), ("Horizon", "forever")]
    found = {each.name: each.investment for each in analyse(site_of(sheets)).alternatives[1:]}
    assert {name: round(each.npv) for name, each in found.items()} == {
        "S": 55_463,
        "C2": 487_035,
        "C3": 607_380,
        "C4": 657_052,
        "C6": 685_725,
        "C8": 668_561,
        "S+C2": 19_964,
        "S+C3": -33_868,
        "S+C4": -71_285,
        "S+C6": -129_701,
        "S+C8": -190_409,
    }
    assert [round(found[name].benefit_cost_ratio, 2) for name in ("S", "C6")] == [1.06, 3.97]


def test_switching_value_information_and_portfolio_count_the_renewals():
    given = {"frequency": "0.1,0.5,0.9,uniform", "Horizon": "forever", "Iterations": 2000}
    study = Study(site_of(with_lifetimes(SPRINKLER, **given)))
    capital = discounted(ledger(500, 4, LONG), 0.1).sum()
    pays_from = (capital * 0.1 + 10) / 360
    switches = {each.input.code: each.value for each in switching(study).switches}
    assert switches["F"] == approx(pays_from)
    assert information(study).everything == approx(3600 * (pays_from - 0.1) ** 2 / 1.6, rel=1e-3)
    best = advice_of(study).recommended
    assert (best.npv, best.benefit_cost_ratio) == approx((1700 - capital, 1800 / (capital + 100)))


def test_the_timeline_drops_at_each_renewal_and_ends_with_the_residual_value():
    line = appraisals(Study(site_of(with_lifetimes(SPRINKLER))))[1].timeline()
    so_far = discounted(yearly(170, 10) - ledger(500, 4, 10), 0.1).cumsum()
    assert line.years == [0, 2, 3, 4, 6, 7, 8, 9, 10]
    assert np.array([line.mean, line.p5, line.p95]) == approx(np.tile(so_far[line.years], (3, 1)))


@pytest.mark.slow
@pytest.mark.parametrize("word", ["forever", "För alltid"])
def test_no_page_prints_infinity(word):
    given = {
        "frequency": "0.1,0.5,0.9",
        "Horizon": word,
        "Language": "en" if word == "forever" else "sv",
    }
    study = Study(site_of(with_lifetimes(SPRINKLER, **given)))
    canvases = [
        *result_canvases(study, "all")[0],
        *client_copy(study, ["summary"], assumptions=True),
    ]
    values = [str(cell.value) for each in canvases for cell in each.cells.values()]
    assert word.lower() in values
    assert not {"inf", "nan"} & {word for value in values for word in value.split()}


@pytest.mark.parametrize(
    ("rows", "settings", "said"),
    [
        (SPRINKLER, {"Horizon": "forever", "Discount_rate": 0}, "Site!B3: A Horizon of forever"),
        (SPRINKLER[:1], {"Horizon": "forever", "Format": 1}, "set Format to 2"),
        (SPRINKLER, {"Format": 1}, "set Format to 2"),
        ([["Today"], ["Sprinkler", 500, 10, None, 2.5]], {}, "E3: 2.5 is not a whole number"),
        ([["Today"], ["Sprinkler", 500, 10, None, 0]], {}, "E3: Lifetime (0) must be at least 1"),
        ([["Today"], ["Sprinkler", None, 10, None, 5]], {}, "Lifetime is not used"),
    ],
)
def test_what_cannot_be_used_is_told(rows, settings, said):
    assert any(said in each for each in problems_of(with_lifetimes(rows, **settings)))


def test_the_worksheet_functions_agree_with_the_site():
    found = (
        analyse(site_of(with_lifetimes(SPRINKLER, Horizon="forever"))).alternatives[1].investment
    )
    declared = {each.name: each for each in functions.GROUP.functions}

    def cell(name, *terms):
        return call(declared[name], [[[each]] for each in (500, 10, 200, 20, *terms)], "en", None)

    assert cell("FR_NPV", 0.1, "forever", 4) == approx(found.npv)
    assert cell("FR_BENEFIT_COST_RATIO", 0.1, "för alltid", 4) == approx(found.benefit_cost_ratio)
    assert cell("FR_IRR", "forever", 4) == approx(found.irr)
    with pytest.raises(FireRiskError, match="above 0"):
        risk_adjusted_npv(500, 10, 200, 20, 0, math.inf)
