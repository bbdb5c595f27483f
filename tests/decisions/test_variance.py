from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.effects import effects_of
from firerisk_xl.analysis.decisions.variance import shares_of, variance_shares
from firerisk_xl.analysis.study import Study
from tests.decisions.sites import study_of, tables
from tests.sites import case_tables, site_of

UNIFORM = "0,0.5,1,uniform"


def by_code(shares):
    return {each.input.code: each for each in shares}


@pytest.mark.slow
def test_a_product_has_its_closed_form_and_the_intervals_cover_it():
    site = site_of(tables(frequency=UNIFORM, cost="500,1000,1500,uniform"))
    first, second = 1 / 3, 1 / 12  # squared coefficients of variation
    truth = np.array([first, second]) / (first + second + first * second)
    runs = [by_code(variance_shares(Study(site, seed=seed))) for seed in range(100)]
    for code, true in zip("FC", truth, strict=True):
        assert np.mean([run[code].share for run in runs]) == approx(true, abs=0.002)
        assert 88 <= sum(run[code].low <= true <= run[code].high for run in runs) <= 99


def test_the_ishigami_function_with_its_waves_and_its_pure_interaction():
    rows = "\n".join(f"X{n},x{n},,{UNIFORM}" for n in (1, 2, 3))
    study = study_of(rows, Iterations=10_000)
    places = [i for i, each in enumerate(study.site.quantities) if each.code.startswith("X")]
    x1, x2, x3 = np.pi * (2 * study.draws.values[places] - 1)
    result = np.sin(x1) + 7 * np.sin(x2) ** 2 + 0.1 * x3**4 * np.sin(x1)
    found = by_code(shares_of(effects_of(study.site, places, study.draws, result[None])))
    shares = [found[f"X{n}"].share for n in (1, 2, 3)]
    assert shares == approx([0.3139, 0.4424, 0], abs=0.02)


def test_linked_rows_are_one_input():
    study = study_of(frequency=UNIFORM + ",both", cost="500,1000,1500,uniform,both")
    (found,) = variance_shares(study)
    assert (found.input.code, found.share) == ("both", approx(1, abs=1e-3))


def test_a_discrete_input_with_a_rare_value():
    sheets = tables(frequency=",,,discrete", cost="500,1000,1500,uniform", Iterations=10_000)
    sheets["Distributions"] = "Code,Value,Weight\nF,1,0.97\nF,3,0.03"
    first, second = (1.24 - 1.06**2) / 1.06**2, 1 / 12
    found = by_code(variance_shares(Study(site_of(sheets))))["F"]
    assert found.low <= first / (first + second + first * second) <= found.high


@pytest.mark.parametrize("changes", [{}, {"frequency": UNIFORM, "Iterations": 50}])
def test_no_shares_without_variance_or_enough_iterations(changes):
    assert variance_shares(study_of(**changes)) == []


@pytest.mark.slow
def test_abb_agrees_with_salibs_rbd_fast():
    driven = pytest.importorskip("benchmarks.variance").Driven(site_of(case_tables("abb-358")))
    # One run of RBD-FAST is itself off by up to 0.014 in the largest share.
    theirs = np.mean([driven.rbd_fast(30_000, seed)[0] for seed in (1, 2)], axis=0)
    assert driven.ours(1)[0] == approx(theirs, abs=0.015)


@pytest.mark.slow
def test_abbs_eight_leading_inputs_agree_with_salibs_sobol():
    site = site_of(case_tables("abb-358"))
    drawn = {"P1", "P2", "P39", "P40", "P44", "P83", "P84", "P105"}
    kept = [q if q.code in drawn else replace(q, distribution=None) for q in site.quantities]
    site = replace(site, quantities=tuple(kept))
    driven = pytest.importorskip("benchmarks.variance").Driven(site)
    assert driven.ours(1)[0] == approx(driven.sobol(4096, 1)[0], abs=0.005)
