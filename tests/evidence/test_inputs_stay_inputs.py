"""From format 2 on, a row that uses an estimate follows the estimate's inputs."""

import numpy as np
import pytest
from pytest import approx

from firerisk_xl import calculators
from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.cases import complete
from firerisk_xl.evidence.estimates import Estimates
from firerisk_xl.model.arithmetic import IN_EXCEL, flattened, range_of
from firerisk_xl.model.quantity import computing_order
from firerisk_xl.sheets.evidence.estimate_columns import ESTIMATES
from firerisk_xl.sheets.evidence.estimates import examples
from tests.evidence.sites import logged, observed, parameters, quantity
from tests.sites import SIMPLE, problems_of, site_of

FORMAT_2 = {"Site": "Setting,Value\nFormat,2"}
HEAD = "Estimate,Method,Input,Min,Base,Max,Choice,Code\n"


def brigade(name, width, longest="1120,1400,1680,,T"):
    return f"""{name},brigade,shortest response,,540
{name},,longest response,{longest}
{name},,width,,{width}
{name},,length,,100
{name},,height,,10
{name},,corrosive share,,0.05
{name},,medium share,,0.3
"""


def two_halls(second=",,,T"):
    return (
        SIMPLE
        | FORMAT_2
        | {"Areas": "Area\nHall\nStore"}
        | parameters(
            "F,frequency,,,,1",
            "O,origin,Hall,,,0.5",
            "S,staff,,,,0.6",
            "K,sprinkler,Hall,,,,,,,,A: slow",
            "L,sprinkler,Store,,,,,,,,B: slow",
        )
        | {"Estimates": HEAD + brigade("A", 45) + brigade("B", 20, second)}
    )


def test_one_response_time_is_one_bar_and_one_draw():
    site = site_of(two_halls())
    assert site.problems == ()
    study = Study(site, iterations=200)
    assert {bar.code for bar in study.tornado()} == {"T", "C3"}
    values = complete(study.draws, site.quantities, computing_order(site.quantities)).values
    row = {each.code: values[index] for index, each in enumerate(site.quantities)}
    for code, width in (("K", 45), ("L", 20)):
        fires = calculators.design_fires(width, 100, 10, 0.05, 0.3)
        assert row[code] == approx(
            calculators.brigade_outcome(540, row["T"], fires, "continuous").slow
        )


def test_a_time_that_is_typed_twice_gets_a_warning():
    (problem,) = problems_of(two_halls("1120,1400,1680"))
    assert problem.startswith("Estimates!E10: Row 3 has the same uncertain longest response")


def test_an_unknown_code_is_an_error():
    assert problems_of(two_halls(",,,X")) == [
        'Estimates!G10: longest response is a number, and no row with a number has the Code "X". '
        "Type the number in Base, or such a code here."
    ]


def test_format_1_keeps_its_triangles_and_its_three_points():
    tables = two_halls("1120,1400,1680") | {"Site": None}
    tables["Estimates"] = tables["Estimates"].replace(",,T", "")
    old = quantity(site_of(tables), "K")
    assert old.formula is None and old.distribution
    tables |= FORMAT_2 | {"Estimates": tables["Estimates"] + "A,,rule,,,,trepunkt"}
    site = site_of(tables)
    index = site.quantities.index(quantity(site, "K"))
    assert (*range_of(site.quantities, index), site.quantities[index].base) == approx(
        (old.low, old.high, old.base)
    )


def test_the_continuous_rule_against_sampled_responses():
    fires = calculators.design_fires(100, 45, 10, 0.2, 0.6)
    times = np.linspace(200, 1400, 200_001)
    fast = sum(f.share * np.mean(times <= min(f.smoke_damage, f.beyond_control)) for f in fires)
    fails = sum(f.share * np.mean(times > f.beyond_control) for f in fires)
    found = calculators.brigade_outcome(200, 1400, fires, "continuous")
    assert (found.fast, found.fails) == approx((fast, fails), abs=1e-5)
    steps = calculators.brigade_outcome(540, np.array([1399, 1400]), fires, "continuous").fails
    assert steps[1] - steps[0] < 1e-3


def test_every_recorded_estimator_repeats_its_own_result():
    rows = [
        [str(e[c]) if hasattr(e.get(c), "en") else e.get(c) for c in ESTIMATES.columns]
        for e in examples()
    ]
    site = site_of(
        SIMPLE | FORMAT_2 | {"Estimates": [[c.name.en for c in ESTIMATES.columns], *rows]}
    )
    assert len(site.quantities) == len(site_of(SIMPLE).quantities)
    results = [
        r for e in site.part(Estimates).estimates for r in e.results if r.expression is not None
    ]
    assert len(results) > 12
    words = {"MIN": min, "MAX": max, "SQRT": np.sqrt, "EXP": np.exp}
    for result in results:
        inputs, arithmetic = flattened(result.expression)
        bases = [each.quantity.base for each in inputs]
        assert arithmetic(np.array(bases)[:, None]) == approx([result.values[1]])
        texts = [f"({each!r})" for each in (*bases, *arithmetic.constants)]
        for operation, places in arithmetic.steps:
            texts.append(IN_EXCEL[operation].format(*[texts[place] for place in places]))
        assert eval(texts[-1].replace("^", "**"), words) == approx(result.values[1])


@pytest.mark.slow
@pytest.mark.parametrize(
    "evidence",
    [
        observed("2020,F,3,10"),
        logged("2015-01-01,log starts", "2016-05-01,,Hall", "2020-12-31,log ends"),
    ],
)
def test_evidence_updates_an_estimated_row_as_in_format_1(evidence):
    tables = (
        SIMPLE
        | evidence
        | parameters("F,frequency,,,,,,,,,R", "S,staff,,,,0.6", "K,sprinkler,,,,0.9")
    )
    tables["Estimates"] = HEAD + "R,Finnish rule,floor area,,20000\nR,,factor,0.5,1,2"
    assert site_of(tables | FORMAT_2).updates == site_of(tables).updates != ()


def test_rows_that_use_one_fit_share_a_draw():
    tables = (
        SIMPLE
        | FORMAT_2
        | parameters("F,frequency,,,,1", "S,staff,,,,,,,,,B", "K,sprinkler,,,,,,,,,B")
    )
    site = site_of(tables | {"Estimates": HEAD + "B,beta fit,mean,0.85,0.95,0.99"})
    assert quantity(site, "S").link == quantity(site, "K").link == "B"


@pytest.mark.parametrize(
    ("scores", "printed"),
    [((3, 3, 3), 0.8), ((2, 2, 2), 0.5), ((2, 1, 2), 0.2), ((2, 3, 3), 0.75), ((3, 3, 2), 0.7)],
)
def test_staff_without_an_alarm_are_near_table_11(scores, printed):
    assert calculators.staff_without_alarm(*scores) == approx(printed, abs=0.03)


def test_the_hidden_costs_of_report_3102():
    parts = np.array([0.2, 0.3, 0.5])
    assert calculators.hidden_cost(2_700_000, parts) == approx([216_000, 324_000, 540_000])


def test_a_link_on_an_estimated_row_is_warned_of():
    tables = two_halls()
    tables["Parameters"] = (
        tables["Parameters"]
        .replace("Computed from", "Computed from,Link")
        .replace("A: slow", "A: slow,X")
        .replace("B: slow", "B: slow,X")
    )
    problems = problems_of(tables)
    assert len(problems) == 2 and all("With a Link, this row is one" in x for x in problems)
