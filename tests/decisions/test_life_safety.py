import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.decisions.life_safety import life_risk, persons_interval, sparing
from firerisk_xl.analysis.study import Study
from tests.decisions.sites import ANNUITY, study_of
from tests.sites import site_of

# 0.2 burn-outs a year today, and 0.02 with the sprinkler.
THREE = "N,destroyed,persons,,,3,"


@pytest.mark.parametrize(("frequency", "persons"), [(1, 0.2176), (0.695, 0.1512), (0.1, 0.0218)])
def test_report_3105s_building(frequency, persons):
    """The chance of flashover is in a drawing that we lack; 0.6 follows from 0.2176 a fire."""
    sheets = {
        "Areas": "Area\nBuilding",
        "Parameters": f"Parameter,Base\nfrequency,{frequency}",
        "Costs": "Outcome,Type,Base\nflashover,persons,20\ncontained,persons,4",
        "Tree": """
            Node,Branch,Probability,Next
            Sprinkler,works,0.96,no loss
            Sprinkler,fails,,Staff
            Staff,succeed,0.6,no loss
            Staff,fail,,Growth
            Growth,yes,0.6,flashover
            Growth,no,,contained
        """,
    }
    study = Study(site_of(sheets))
    assert life_risk(study, study.model()).persons == approx(persons, abs=5e-5)


def test_individual_risk_and_far():
    study = study_of(costs=THREE, Exposed_population=50, Exposed_hours=2000)
    found = life_risk(study, study.model())
    assert (found.persons, found.individual) == approx((0.6, 0.012))
    assert found.far == approx(0.6 / (50 * 2000) * 1e8)


def test_without_a_population_there_is_no_individual_risk():
    study = study_of(costs=THREE)
    found = life_risk(study, study.model(1))
    assert (found.persons, found.individual, found.far) == (approx(0.06), None, None)


def test_the_cost_of_each_person_spared():
    study = study_of(costs=THREE)
    found = sparing(study, appraisals(study)[1])
    a_year = 10 + 500 / ANNUITY
    assert (found.persons, found.cost) == approx((0.54, a_year / 0.54))
    assert found.net_cost == approx((a_year - 180) / 0.54)


def test_a_measure_that_spares_no_one_has_no_cost_a_person():
    study = study_of(
        alternatives="Cheaper,5\nCrowded,5",
        costs=THREE + "\nC2,destroyed,property,Cheaper,,10,\nN2,destroyed,persons,Crowded,,4,",
    )
    same, worse = (sparing(study, each) for each in appraisals(study)[1:])
    assert (same.persons, same.cost, same.net_cost) == (0, None, None)
    assert (worse.persons, worse.cost) == (approx(-0.2), None)


def test_uncertain_persons_have_their_percentiles():
    study = study_of(costs="N,destroyed,persons,,0,1,10,uniform")
    mean, ends = life_risk(study, study.model()).persons, persons_interval(study, study.model())
    assert (mean, *ends) == approx((1, 0.1, 1.9), abs=0.002)


def test_persons_carry_no_price():
    assert appraisals(study_of(costs=THREE))[1].npv == appraisals(study_of())[1].npv
