import datetime as dt

import openpyxl
import pytest
from pytest import approx
from scipy import stats

from firerisk_xl.analysis.history import history
from firerisk_xl.analysis.study import Study
from tests.evidence.sites import conjugate, json_of, observed, parameters, quantity, run
from tests.sites import SIMPLE, problems_of, site_of, workbook_of


def discrete(code, values, weights):
    rows = [[code, value, weight] for value, weight in zip(values, weights, strict=True)]
    return {"Distributions": [["Code", "Value", "Weight"], *rows]}


@pytest.mark.slow
def test_gamma_of_report_3113_feeds_every_analysis(tmp_path):
    found = run(conjugate() | observed("2020,F,1,3"), tmp_path)
    low, high = stats.gamma(2, scale=1 / 5).ppf([0.05, 0.95])
    assert found["updates"] == [
        {"code": "F", "prior_mean": 0.5, "mean": 0.4, "p5": approx(low), "p95": approx(high)}
    ]
    a_fire = 0.6 * 10 + 0.4 * (0.9 * 20 + 0.1 * 100)
    first = found["alternatives"][0]
    assert first["expected_annual"]["total"] == approx(0.4 * a_fire)
    bar = next(bar for bar in first["tornado"] if bar["code"] == "F")
    assert (bar["at_min"], bar["at_max"]) == approx((low * a_fire, high * a_fire))
    assert first["risk_profile"][0]["frequency"] == approx(0.4)
    assert first["simulation"]["mean"] == approx(0.4 * (a_fire + 0.04 * 50 / 3), rel=0.06)
    assert not found["warnings"]
    book = openpyxl.load_workbook(tmp_path / "site.xlsx")
    assert book["Parameters"]["F2"].value is None
    assert 0.4 in [cell for row in book["Updates"].values for cell in row]


def test_flat_prior_of_report_3113(tmp_path):
    tables = conjugate(frequency="F,frequency,,,0,15,30,uniform") | observed("1999,F,60,6")
    (update,) = run(tables, tmp_path)["updates"]
    assert update["mean"] == approx(10.17, abs=0.005)
    assert (update["p5"], update["p95"]) == approx((8.1, 12.4), abs=0.05)


def test_discrete_frequency_of_report_3105(tmp_path):
    tables = conjugate(frequency="F,frequency,,,,,,discrete") | observed(",F,1,5")
    tables |= discrete("F", (0.03, 0.06, 0.09), (0.25, 0.5, 0.25))
    assert quantity(site_of(tables), "F").distribution.weights == approx(
        (0.15, 0.52, 0.33), abs=0.005
    )
    assert run(tables, tmp_path)["updates"][0]["mean"] == approx(0.0654, abs=3e-4)


def test_safe_transports_of_report_3113(tmp_path):
    values = (1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3)
    tables = SIMPLE | parameters("F,frequency,,,,1", "S,staff,,,,,,discrete", "K,sprinkler,,,,0.9")
    tables |= discrete("S", values, (0.01, 0.08, 0.3, 0.4, 0.2, 0.01)) | observed("2000,S,0,4000")
    printed = (0.0110, 0.0881, 0.3293, 0.4236, 0.1478, 0.0002)
    assert quantity(site_of(tables), "S").distribution.weights == approx(printed, abs=2e-4)
    mean = sum(value * weight for value, weight in zip(values, printed, strict=True))
    assert run(tables, tmp_path)["updates"][0]["mean"] == approx(mean, rel=0.005)


@pytest.mark.slow
def test_year_by_year_of_report_3113_on_the_page(tmp_path):
    tables = conjugate(frequency="F,frequency,,,,,,discrete")
    tables |= discrete("F", [n / 10 for n in range(1, 23)], [1] * 22)
    tables |= observed(*(f"{1995 + n},F,{fires},1" for n, fires in enumerate((1, 2, 1, 1, 2))))
    total = run(tables, tmp_path)["alternatives"][0]["expected_annual"]["total"]
    sheet = openpyxl.load_workbook(tmp_path / "site.xlsx")["Risk over time"]
    rows = [row for row in sheet.values if row[0] and isinstance(row[3], float)]
    assert [row[0] for row in rows] == ["At the start", "1995", "1996", "1997", "1998", "1999"]
    assert [row[3] for row in rows] == approx([1.15, 1.19, 1.42, 1.38, 1.35, 1.45], abs=0.005)
    assert [row[7] for row in rows] == approx([17.2 * row[3] for row in rows])
    assert rows[-1][7] == approx(total)


def test_experts_of_report_3130_in_swedish_and_in_date_order(tmp_path):
    tables = SIMPLE | parameters("F,frequency,,,,1", "S,staff,,,,,,beta,1,1", "K,sprinkler,,,,0.9")
    tables["Observationer"] = [
        ["Datum", "Kod", "Händelser", "Exponering", "Skattning", "Avtagande"],
        [None, "s", None, 1, "0,3", 0.75],
        ["2003-01-31", "S", None, 1, 0.4],
        ["28.2.2003", "S", None, 1, 0.6],
    ]
    path = workbook_of(tables, tmp_path / "site.xlsx")
    book = openpyxl.load_workbook(path)
    book["Observationer"]["A2"] = dt.date(2004, 5, 1)
    book.save(path)
    (update,) = json_of(path)["updates"]
    assert (update["mean"], update["p95"]) == approx((0.45, stats.beta(1.8, 2.2).ppf(0.95)))


def test_a_parameter_with_one_row_goes_by_its_name():
    site = site_of(conjugate() | observed("2020,Frekvens,1,3", "2020,staff,5,5"))
    assert [(u.code, u.mean) for u in site.updates] == [("F", 0.4), ("S", 0.8)]
    assert not site.problems


THREE_WAYS = "Node,Branch,Probability,Next\nN,a,a,small\nN,b,b,medium\nN,c,{},destroyed"


def three_ways(last, *rows):
    given = ("F,frequency,,,,1", "A,a,,,,,,beta,5,5", "B,b,,,0.2,0.3,0.4", *rows)
    return SIMPLE | parameters(*given) | {"Tree": THREE_WAYS.format(last)}


def test_with_no_remainder_the_other_branches_share_what_an_update_leaves():
    study = Study(site_of(three_ways("c", "C,c,,,,0.2") | observed("2020,A,10,10")))
    assert study.expected() == approx(0.75 * 10 + 0.15 * 20 + 0.1 * 100)
    assert quantity(study.site, "B").distribution.mean == approx(0.15)
    assert history(study)[None].at_base == approx(0.5 * 10 + 0.3 * 20 + 0.2 * 100)


def test_an_update_never_silently_wipes_out_the_remainder():
    (problem,) = problems_of(three_ways("") | observed("2020,A,10,10"))
    assert problem.startswith("Parameters!F3: After updating") and "sum to 1.05" in problem


def test_a_year_that_gives_no_estimate_is_a_gap_in_the_history(tmp_path):
    tables = conjugate() | observed("2020,F,0,1,,0", "2021,F,2,1")
    estimates = history(Study(site_of(tables), iterations=100))
    assert estimates[2020] is None and estimates[2021].frequency == approx(1)
    assert run(tables, tmp_path)["updates"][0]["mean"] == approx(1)


def test_each_year_of_the_history_is_what_a_run_then_gave():
    rows = ["2019,S,1,4", "2020,F,3,2", "2021,K,2,4,,0.5", "2021,F,0,1"]
    estimates = history(Study(site_of(conjugate() | observed(*rows)), iterations=500))
    for year, count in ((None, 0), (2019, 1), (2020, 2), (2021, 4)):
        then = Study(site_of(conjugate() | observed(*rows[:count])), iterations=500)
        assert estimates[year].at_base == approx(then.expected())
        assert estimates[year].p95 == approx(then.simulation().percentile(95))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["2020,Staf,1,3"], 'Observations!B2: No row has the code "Staf". Did you mean "staff"?'),
        (["2020,C3,1,3"], "Observations!B2: Only a frequency or a probability"),
        (["2020,F,1,3"], "Observations!B2: The value is certain"),
        (["2020,F,1,0"], "Observations!D2: For a frequency, Exposure"),
        (["2020,S,4,3"], "Observations!C2: Events (4) is above Exposure (3)"),
        (["2020,S,,3"], "Observations!C2: Give either Events"),
        (["2020,S,1,3,0.5"], "Observations!C2: Give either Events"),
        (["2020,S,1"], "Observations!D2: Exposure is blank"),
        (["2020,S,,3,60"], "Observations!E2: Estimate (60) must be between 0 and 1"),
        (["2020,S,1,3,,2"], "Observations!F2: Decay (2) must be between 0 and 1"),
        (["3/4/2020,S,1,3"], 'Observations!A2: "3/4/2020" is not a date'),
        (["2020,S,1,3,,0.5", ",S,1,3"], "Observations!B3: With Decay the order matters"),
        (["2020,S,0,300"], "Parameters!F3: The observations point to about 0"),
    ],
)
def test_bad_rows(rows, said):
    (problem,) = problems_of(SIMPLE | observed(*rows))
    assert problem.startswith(said)


def test_a_made_up_code_works_but_is_warned_of():
    site = site_of(conjugate(frequency=",frequency,,,,,,gamma,1,2") | observed("2020,P1,1,3"))
    assert site.updates[0].mean == 0.4
    assert "was made up for Parameters!F2" in str(site.problems[0])


def test_a_faulty_prior_is_reported_once():
    tables = conjugate(frequency="F,frequency,,,2,1,3") | observed("2020,F,1,3")
    assert problems_of(tables) == ["Parameters!E2: Min (2) is above Base (1)"]
