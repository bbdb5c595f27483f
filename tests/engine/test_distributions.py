"""Each distribution as it is typed in a sheet, against scipy's and the reports' values."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from firerisk_xl.analysis.mean_risk import band as band_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.sampling import draw
from tests.sites import SIMPLE, rows_of, site_of

HEADER = "Code,Parameter,Alternative,Min,Base,Max,Distribution,A,B,Link"
FREQUENCY = "F,frequency,,,1,"
PERCENTILES = np.array([1e-6, 0.05, 0.3, 0.5, 0.95, 1 - 1e-6])


def site_with(*rows, **sheets):
    return site_of(SIMPLE | {"Parameters": "\n".join((HEADER, *rows))} | sheets)


def staff(cells, **sheets):
    return site_with(FREQUENCY, f"S,staff,,{cells}", "K,sprinkler,,,0.95,", **sheets)


def quantity(site, code):
    return next(each for each in site.quantities if each.code == code)


@pytest.mark.parametrize(
    ("cells", "reference"),
    [
        ("0.2,0.5,0.6", stats.triang(0.75, 0.2, 0.4)),
        ("0.2,0.2,0.6", stats.triang(0, 0.2, 0.4)),
        ("0.2,0.6,0.6", stats.triang(1, 0.2, 0.4)),
        ("0.2,0.5,0.6,uniform", stats.uniform(0.2, 0.4)),
        ("0.2,0.5,0.6,pert", stats.beta(4, 2, 0.2, 0.4)),
    ],
)
def test_shapes_from_min_base_and_max(cells, reference):
    shape = quantity(staff(cells), "S").distribution
    assert shape.ppf(PERCENTILES) == approx(reference.ppf(PERCENTILES), rel=1e-9)
    assert shape.mean == approx(reference.mean())


@pytest.mark.parametrize(
    ("cells", "uncut"),
    [
        ("beta,2,5", stats.beta(2, 5)),
        ("gamma,3,4", stats.gamma(3, scale=1 / 4)),
        ("normal,0.8,0.3", stats.norm(0.8, 0.3)),
        ("lognormal,0.5,0.5", stats.lognorm(math.sqrt(math.log(2)), scale=0.5 / math.sqrt(2))),
    ],
)
def test_shapes_from_a_and_b_are_cut_to_the_valid_range(cells, uncut):
    found = quantity(staff(f",,,{cells}"), "S")
    kept = uncut.cdf(1) - uncut.cdf(0)
    wanted = uncut.ppf(uncut.cdf(0) + PERCENTILES * kept)
    assert found.distribution.ppf(PERCENTILES) == approx(wanted, rel=1e-7)
    mean = integrate.quad(lambda x: x * uncut.pdf(x), 0, 1)[0] / kept
    assert (found.low, found.base, found.high) == approx((wanted[1], mean, wanted[4]))


def test_discrete_points_are_drawn_by_weight():
    site = staff(",,,discrete", Distributions="Code,Value,Weight\nS,0.9,1\nS,0.1,3")
    (cases,) = draw(site.quantities, 1000, 1)
    values, counts = np.unique(cases.values[1], return_counts=True)
    assert (values.tolist(), counts.tolist()) == ([0.1, 0.9], [750, 250])
    assert quantity(site, "S").base == approx(0.3)


def test_fixed_moves_in_the_tornado_but_not_in_a_simulation():
    costs = [row[:4] + row[5:6] for row in rows_of(SIMPLE["Costs"])]
    study = Study(staff("0.4,0.6,0.8,fixed", Costs=costs))
    assert [(bar.at_min, bar.at_max) for bar in study.tornado()] == [approx((18.4, 12.8))]
    assert study.simulation().values == approx(15.6)


def test_a_latin_hypercube_has_one_draw_in_each_stratum():
    (cases,) = draw(staff("0,0.5,1,uniform").quantities, 500, 7)
    assert sorted((cases.values[1] * 500).astype(int)) == list(range(500))


def test_the_seed_alone_decides_the_draws():
    runs = [Study(site_of(SIMPLE), seed=seed).simulation().values for seed in (0, 0, 1)]
    assert (runs[0] == runs[1]).all() and not (runs[0] == runs[2]).any()


def test_a_long_run_does_not_repeat_its_first_hypercube():
    values = Study(site_of(SIMPLE), iterations=25_000).simulation().values
    assert len(np.unique(values)) == 25_000
    # The loss is linear in each independent quantity, so its mean is the loss at their means.
    works, burn_out = (0.9 + 0.95 + 0.99) / 3, 350 / 3
    assert values.mean() == approx(6 + 0.4 * (works * 20 + (1 - works) * burn_out), rel=1e-3)


def test_the_simple_tree_of_report_3113():
    assert Study(site_of(SIMPLE)).expected() == approx(15.6)


def test_beta_propagation_of_report_3130():
    site = site_with(
        FREQUENCY,
        "P,large,,,,,beta,2,48",
        Tree="Node,Branch,Probability,Next\nFire,large,large,large\nFire,small,,small",
        Costs="Outcome,Type,Base\nlarge,property,1000000\nsmall,property,50000",
    )
    assert Study(site).expected() == approx(88_000)
    assert Study(site).simulation().mean == approx(88_000, rel=1e-4)


def test_linked_draws_of_report_3130():
    site = site_with(FREQUENCY, "S,staff,,,,,beta,8,4,L", "K,sprinkler,,,,,beta,4,8,L")
    (cases,) = draw(site.quantities, 10_000, 1)
    nearest = np.abs(cases.values[1] - 0.7).argmin()
    assert cases.values[2, nearest] == approx(0.3482, abs=1e-4)


def test_shared_draws_narrow_a_difference_as_in_report_3113():
    rows = ("F,frequency,,0.5,1,2", "S,staff,,0.4,0.6,0.8", "K,sprinkler,,,0.95,")
    study = Study(site_with(*rows, ",sprinkler,B,,0.9,", Alternatives="Alternative\nA\nB"))
    first, second = study.simulation(0), study.simulation(1)
    assert (second.values > first.values).all()
    assert np.std(second.values - first.values) < 0.2 * math.hypot(first.sd, second.sd)


def test_the_band_is_the_percentiles_of_each_iterations_profile():
    rows = ("F,frequency,,1,2,3,uniform", "S,staff,,,0.6,", "K,sprinkler,,,0.95,")
    band = band_of(Study(site_with(*rows)))
    at = band.losses.tolist().index(20)
    assert (band.p5[at], band.p50[at], band.p95[at]) == approx((0.44, 0.8, 1.16), rel=5e-3)
