"""The two sites of report 3113, against results that were computed by listing everything."""

import math
from functools import cache

import pytest
from pytest import approx

from firerisk_xl import load
from firerisk_xl.analysis.study import Study
from tests.shared import ROOT
from tests.sites import case_results, case_tables, site_of
from workbooks.published import FOLDERS


@cache
def study_of(name, source):
    if source == "example":
        return Study(load(ROOT / "workbooks" / f"{name}.xlsx"))
    return Study(site_of(case_tables(FOLDERS[name])))


@pytest.fixture(params=[(name, source) for name in FOLDERS for source in ("tables", "example")])
def case(request):
    return study_of(*request.param), case_results(FOLDERS[request.param[0]])


def exactly(value):
    return approx(value, rel=1e-8, abs=0)


def test_expected_annual_loss(case):
    study, expected = case
    found = [study.deterministic(index).expected for index in range(len(study.site.alternatives))]
    assert found == [exactly(each["expected_annual"]) for each in expected]


def test_risk_profile(case):
    study, expected = case
    for index, each in enumerate(expected):
        for point in each["risk_profile"]:
            assert study.risk_profile(index).frequency_of(point["loss"]) == exactly(
                point["frequency"]
            )


def test_tornado(case):
    study, expected = case
    bars = expected[0]["tornado"]
    assert [(bar.code, bar.at_min, bar.at_max) for bar in study.tornado()[: len(bars)]] == [
        (bar["code"], exactly(bar["at_min"]), exactly(bar["at_max"])) for bar in bars
    ]


def test_loss_once_a_compartment_has_burnt_out(case):
    study, expected = case
    found = {each.name: each.with_spread for each in study.deterministic().compartments()}
    for name, amounts in expected[0]["spread"].items():
        assert {kind: found[name][kind] for kind in amounts} == exactly(amounts)


def test_simulation_is_within_sampling_error(case):
    study, expected = case
    sample, wanted = study.simulation(), expected[0]["simulation"]
    error = math.hypot(sample.standard_error, wanted["standard_error"])
    assert sample.mean == approx(wanted["mean"], abs=3 * error)
    for percent in (5, 50, 95):
        # The share of draws below a percentile is binomial, in both simulations.
        share = percent / 100
        error = math.sqrt(share * (1 - share) * (1 / len(sample) + 1 / wanted["iterations"]))
        assert (sample.values < wanted[f"p{percent}"]).mean() == approx(share, abs=3 * error)
