"""Insurance programmes and the parts of the risk profile, against brute force and closed forms."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from firerisk_xl.analysis.collect import results_of
from firerisk_xl.analysis.insurance import comparison
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.blocks import Charts, Paragraph, Table
from firerisk_xl.pages.client_copy import client_copy
from firerisk_xl.pages.cost_of_risk import cost_of_risk
from firerisk_xl.pages.phrases import how_often
from firerisk_xl.pages.profile_parts import profile_parts
from firerisk_xl.pages.risk_profile import risk_profile
from tests.engine.fire_by_fire import FireByFire, varied_site
from tests.engine.random_sites import ALTERNATIVES, as_sheets
from tests.sites import SIMPLE, problems_of, site_of

HEAD = "Programme,Deductible,Limit,Premium\n"
# A year: 0.6 fires of 10, 0.38 of 20 and 0.02 of 100, which also has 30 of hidden cost.
CERTAIN = SIMPLE | {
    "Site": "Setting,Value\nFormat,2",
    "Parameters": "Parameter,Base\nfrequency,1\nstaff,0.6\nsprinkler,0.95\ndeductible,7",
    "Costs": """
        Outcome,Type,Base
        small,property,10
        medium,property,20
        destroyed,property,100
        destroyed,hidden,30
    """,
    "Insurance": HEAD + "Full,,,20\nLean,15,50,4",
}
TERMS = [(0, math.inf), (30, 250), (400, 150)]


def blocks(page_blocks, kind):
    return [each for each in page_blocks if type(each) is kind]


def with_programmes(seed, varies):
    tables = varied_site(seed)
    tables["Insurance"] = [
        {"Programme": f"No. {n}", "Deductible": d, "Limit": None if n == 0 else x, "Premium": n}
        for n, (d, x) in enumerate(TERMS)
    ]
    for row in () if varies else tables["Costs"]:
        row["Variation"] = None
    return tables


def brute_force(tables, deductible, limit, moved=None):
    terms = {"deductible": deductible, "insurance limit": limit}
    return FireByFire(tables, ALTERNATIVES[0], moved, terms)


def bad_years(trues, periods, step):
    """The owner's, where one of `trues` holds: a mixture of compound Poisson sums."""
    size, chances = 2**17, 0
    for true in trues:
        places = np.round(true.losses["owner"] / step).astype(int).clip(max=size // 2)
        rates = np.bincount(places, true.frequencies, size)
        chances = chances + np.fft.irfft(np.exp(np.fft.rfft(rates) - rates.sum())) / len(trues)
    return step * np.searchsorted(chances.cumsum(), 1 - 1 / np.array(periods))


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "varies"), [(1, False), (2, False), (3, True), (7, True)])
def test_random_sites_against_brute_force(seed, varies):
    tables = with_programmes(seed, varies)
    within = 0.005 if varies else 1e-6
    written = results_of(Study(site_of(as_sheets(tables)), iterations=2)).to_dict()["insurance"]
    for number, (found, terms) in enumerate(zip(written, TERMS, strict=True)):
        true = brute_force(tables, *terms)
        wanted = {"retained": true.expected("owner"), "ceded": true.expected("insurer")}
        assert (found["name"], found["premium"]) == (f"No. {number}", number)
        assert {key: found[key] for key in wanted} == approx(wanted, rel=within, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 3])
def test_the_means_over_the_iterations_against_brute_force(seed):
    tables = with_programmes(seed, varies=False)
    study = Study(site_of(as_sheets(tables)), iterations=3)
    codes = [(index, q.code) for index, q in enumerate(study.site.quantities) if q.distribution]
    draws = [{code: column[index] for index, code in codes} for column in study.draws.values.T]
    found, (deductible, limit) = comparison(study).outcomes[1], TERMS[1]
    trues = [brute_force(tables, deductible, limit, moved) for moved in draws]
    assert found.retained == approx(np.mean([true.expected("owner") for true in trues]))
    assert found.ceded == approx(np.mean([true.expected("insurer") for true in trues]))
    exhausting = np.array([true.frequency_of(limit, "insurer") for true in trues])
    assert found.exhaustion == approx(np.mean(1 - np.exp(-exhausting))) and found.exhaustion
    years = [found.years.at(period)[0] for period in (20, 200)]
    assert years == approx(bad_years(trues, (20, 200), 0.25), rel=0.005)

    trues = [FireByFire(tables, ALTERNATIVES[0], moved) for moved in draws]
    by_payer, by_type = blocks(profile_parts(study), Table)
    for table in by_payer, by_type:
        kinds = [field.heading.en.lower() for field in table.fields[1:]]
        for level, *often in table.rows:
            wanted = [np.mean([true.frequency_of(level, kind) for true in trues]) for kind in kinds]
            assert often == [how_often(each) for each in wanted]


def test_a_varying_cost_against_the_lognormal():
    costs = "Outcome,Type,Base,Variation\nfire,property,400,2"
    fire = {"Tree": "Node,Probability,Next\nStart,,fire", "Costs": costs}
    tables = CERTAIN | fire | {"Insurance": HEAD + "Layer,500,5000,100"}
    found = comparison(Study(site_of(tables))).outcomes[0]
    shape = stats.lognorm(math.sqrt(math.log(5)), scale=400 / math.sqrt(5))
    assert found.exhaustion == approx(1 - math.exp(-shape.sf(5500)), rel=0.005)
    ceded = shape.expect(lambda x: x - 500, lb=500, ub=5500) + 5000 * shape.sf(5500)
    assert (found.ceded, found.retained) == approx((ceded, 400 - ceded), rel=0.005)


def test_the_page_of_a_site_that_can_be_worked_by_hand():
    page = cost_of_risk(Study(site_of(CERTAIN)))
    sides, years, layers = blocks(page.blocks, Table)
    lean = 0.38 * 5 + 0.02 * 50
    assert [row[4:] for row in sides.rows] == [
        approx([0.6, 15.6, 20.6, None]),
        approx([16.2 - lean, lean, 20.2 - lean, 1 - math.exp(-0.02)]),
        approx([16.2, 0, 16.2, None]),
    ]
    assert years.rows[0][1:] == [0, 0, 0, 30, 30, 30, 60]
    assert {row[0].en: row[2] for row in layers.rows} == approx(
        {"0 to 1": 1, "1 to 10": 9, "10 to 15": 2, "15 to 65": lean, "65 to 100": 0.7}
        | {"Not covered": 0.6}
    )
    assert layers.rows[4][1].en == "once in 50 years" and layers.total[2] == approx(16.2)
    limited, unlimited, points = blocks(page.blocks, Charts)[0].charts[0].series
    assert unlimited.y[unlimited.x.index(15)] == approx(6 + 0.4 * 15 + 0.6)
    assert limited.y[limited.x.index(15)] == points.y[0] == approx(16.2 - lean)
    said = blocks(page.blocks, Paragraph)[0].text.en
    assert said.startswith("With “Lean” the total cost of risk is 17.3 a year on average, the low")
    assert "“Full” does best in such a year, with 80" in said


@pytest.mark.parametrize(("tolerance", "first"), [(30, "Full"), (10_000, "No insurance")])
def test_a_risk_tolerance_ranks_the_programmes(tolerance, first):
    tables = CERTAIN | {"Site": f"Setting,Value\nFormat,2\nRisk tolerance,{tolerance}"}
    assert f"“{first}” ranks first" in cost_of_risk(Study(site_of(tables))).blocks[0].text.en


def test_both_reach_the_client_and_a_note_does_not():
    noted = {"Insurance": "Programme,Deductible,Premium,Note\nBroker's quote,5,20,SECRET"}
    canvases = client_copy(Study(site_of(CERTAIN | noted)), ["Cost of risk", "Risk profile"])
    text = " ".join(str(cell.value) for each in canvases for cell in each.cells.values())
    assert "Broker's quote" in text and "The parts of the loss" in text and "SECRET" not in text


@pytest.mark.parametrize("cost", ["property,0", "hidden,5"])
def test_a_site_with_nothing_to_insure(cost):
    fire = {
        "Tree": "Node,Probability,Next\nStart,,fire",
        "Costs": f"Outcome,Type,Base\nfire,{cost}",
    }
    study = Study(site_of(CERTAIN | fire))
    assert [row[5] for row in cost_of_risk(study).blocks[1].rows] == [0, 0, 0]
    assert len(blocks(risk_profile(study).blocks, Charts)) <= 1


def test_format_1_leaves_the_sheet_alone():
    study = Study(site_of(CERTAIN | {"Site": None}))
    assert results_of(study).to_dict()["insurance"] == [] and cost_of_risk(study) is None
    assert "set Format to 2" in str(study.site.problems[0])


def test_swedish_names():
    rows = "Program,Självrisk,Försäkringsbelopp,Premie\nFull,,,20\nLean,15,50,4"
    sites = map(site_of, (CERTAIN, CERTAIN | {"Insurance": None, "Försäkring": rows}))
    english, swedish = (results_of(Study(site)).insurance for site in sites)
    assert english == swedish and len(english) == 2


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        (HEAD + "A,-1,,5", "B2: Deductible (-1) must be at least 0"),
        (HEAD + "A,1,,5\na,2,,4", "A3: Row 2 is for the same thing"),
        (HEAD + "A,1,,", "D2: Premium is blank"),
        (HEAD + "A,1,0,5", "C2: With a Limit of 0"),
        ("Programme,Deductible,Payout cap,Premium\nA,1,50,5", 'C1: The column "Payout cap"'),
        ("Programme,Premium (per month)\nA,5", "B1:"),
    ],
)
def test_faulty_rows(rows, told):
    (problem,) = problems_of(CERTAIN | {"Insurance": rows})
    assert told in problem


@pytest.mark.parametrize(
    "sheet", [{"Insurance": "Programme,Premium (MSEK)\nA,5"}, {"Losses": "Set,Amount (MSEK)\nA,5"}]
)
def test_another_unit_is_refused(sheet):
    told = problems_of(CERTAIN | sheet | {"Site": "Setting,Value\nFormat,2\nUnit,kSEK"})
    assert any("B1" in each and "another unit" in each for each in told)
