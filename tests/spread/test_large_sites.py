"""Whole studies with sampled spread, against the exact methods on sites where both run."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.collect import results_of
from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.decisions.protection import protections
from firerisk_xl.analysis.mean_risk import band, mean_risk
from firerisk_xl.analysis.risk_profile import exceedance
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample
from firerisk_xl.analysis.ties import places
from firerisk_xl.engine.cases import at_base, with_changes
from firerisk_xl.engine.losses import standard_error
from firerisk_xl.excel.functions import site as functions
from firerisk_xl.model.costs import KINDS
from firerisk_xl.pages.blocks import Paragraph
from firerisk_xl.pages.decisions import investments, protection
from firerisk_xl.pages.risk_profile import risk_profile
from firerisk_xl.pages.scenarios import scenarios
from firerisk_xl.pages.sensitivity import sensitivity
from firerisk_xl.pages.simulation import simulation
from firerisk_xl.pages.summary import summary
from tests.sites import site_of
from tests.spread.layouts import grid, hall
from tests.spread.sites import (
    grid_site,
    grid_tables,
    high_deductible,
    misplaced,
    only_barriers_uncertain,
    sampled_only,
    tables_of,
    with_alternatives,
    without_flows,
)

pytestmark = pytest.mark.slow

SITES = {
    "total": {},
    "owner, storeys": {"perspective": "owner", "storeys": True},
    "insurer, linked": {"perspective": "insurer", "links": 2},
    "owner, exact reach": {"perspective": "owner"},
}


def both_ways(site, exact_reach=False, iterations=1_024):
    sampled, exact = Study(site, iterations=iterations), Study(site, iterations=iterations)
    with sampled_only(exact_reach):
        models = [sampled.model(index) for index in range(len(site.alternatives))]
    assert all(model.is_estimated for model in models) and not exact.model().is_estimated
    assert models[0].spread.has_exact_reach == exact_reach
    return sampled, exact


@cache
def studies_of(name):
    if name == "alternatives":
        return both_ways(site_of(with_alternatives(grid_tables(3, 4))))
    tables = grid_tables(3, 4, **SITES[name])
    tables["Costs"] += [["destroyed", "Room 5", kind, 5, 10, 20] for kind in ("hidden", "persons")]
    return both_ways(site_of(tables), "exact reach" in name)


@pytest.fixture(params=SITES)
def studies(request):
    return studies_of(request.param)


def interval(values):
    return np.ptp(np.percentile(values, [5, 95]))


def said(page, tone=None):
    paragraphs = [each for each in page.blocks if isinstance(each, Paragraph)]
    return " ".join(str(each.text) for each in paragraphs if tone in (None, each.tone))


def test_every_kind_of_loss_is_within_its_stated_error(studies):
    sampled, exact = (study.deterministic() for study in studies)
    for kind in KINDS:
        error = sampled.losses.spread_error(kind)
        assert exact.expected[kind] > 0
        assert sampled.expected[kind] == approx(exact.expected[kind], rel=1e-10, abs=4 * error)
    assert 0 < spread_error.relative_error(studies[0]) < 0.0035
    assert sampled.spread_error == sampled.losses.spread_error("total")
    assert exact.spread_error is None
    assert sampled.expected["owner"] + sampled.expected["insurer"] == approx(
        sampled.expected["total"]
    )


def test_stated_errors_are_as_large_as_the_true_ones():
    """Each barrier's own effect has a nearly independent error, so together they test its size."""
    gaps = []
    for name in ("total", "owner, storeys", "owner, exact reach"):
        sampled, exact = studies_of(name)
        true = {bar.code: bar.swing for bar in exact.tornado()}
        bars = [bar for bar in sampled.tornado() if bar.code.startswith("W")]
        gaps += [(bar.swing - true[bar.code]) / standard_error(bar.noise) for bar in bars]
    assert 0.7 < np.sqrt(np.mean(np.square(gaps))) < 1.3


def test_the_breakdowns_agree_and_sum_to_the_whole(studies):
    sampled, exact = (study.deterministic() for study in studies)
    for kind in KINDS:
        found, wanted = ([share.expected[kind] for share in x.by_area()] for x in (sampled, exact))
        assert found == approx(wanted, abs=0.04 * max(wanted))
        assert sum(found) == approx(sampled.expected[kind], rel=1e-10)
    for found, wanted in zip(sampled.compartments(), exact.compartments(), strict=True):
        assert found.burns == approx(wanted.burns, rel=0.02)
        assert found.alone == approx(wanted.alone, rel=1e-10)
        assert found.with_spread["total"] == approx(wanted.with_spread["total"], rel=0.04)


def test_the_risk_profile_and_its_band_agree(studies):
    sampled, exact = studies
    rough, true = band(sampled), band(exact)
    levels = rough.losses
    wanted = exact.risk_profile().frequency_of(levels)
    common = wanted > 0.05 * exact.deterministic().losses.starts.sum()
    assert sampled.risk_profile().frequency_of(levels)[common] == approx(wanted[common], rel=0.05)
    drawn = subsample(sampled)
    same_draws = exact.model().evaluate(drawn.cases)
    curves = exceedance(same_draws, exact.settings.perspective, levels)[common]
    mean = mean_risk(sampled).profile().frequency_of(levels)[common]
    assert mean == approx(curves @ drawn.weights, rel=0.05)
    found = np.array([rough.p5, rough.p50, rough.p95])[:, common]
    wanted = np.array([drawn.percentiles(each, (5, 50, 95)) for each in curves]).T
    assert found == approx(wanted, rel=0.1)
    assert np.isnan(rough.p50[-1]) and not np.isnan(true.p50).any()


def test_noise_reorders_no_bars_but_those_shown_as_ties(studies):
    sampled, exact = studies
    swings = {bar.code: bar.swing for bar in exact.tornado()}
    spans = places(sampled)
    assert misplaced(np.array([swings[bar.code] for bar in sampled.tornado()]), spans) == 0
    assert np.median([len(span) for span in spans]) <= 6
    assert spans[:2] == places(exact)[:2] == [range(1, 2), range(2, 3)]


def test_the_simulation_agrees_and_its_interval_is_hardly_wider(studies):
    sampled, exact = (study.simulation() for study in studies)
    assert sampled.values == approx(exact.values, rel=0.2)
    assert sampled.mean == approx(exact.mean, rel=0.01)
    assert sampled.sd == approx(exact.sd, rel=0.015)
    assert sampled.standard_error > sampled.sd / len(sampled) ** 0.5


def test_the_page_the_json_and_the_function_give_the_same_ties():
    sampled, exact = studies_of("total")
    spans = places(sampled)
    tied = {n: [span[0], span[-1]] for n, span in enumerate(spans, 1) if len(span) > 1}
    table = sensitivity(sampled).blocks[-1]
    shown = {row[0]: row[1].content for row in table.rows if row[1]}
    assert shown == {n: f"{first}–{last}" for n, (first, last) in tied.items()} != {}
    found, wanted = (results_of(each).to_dict()["alternatives"][0] for each in (sampled, exact))
    bars = enumerate(found["tornado"], 1)
    assert {n: bar["could_be"] for n, bar in bars if "could_be" in bar} == tied
    assert not any("could_be" in bar for bar in wanted["tornado"])
    rows = functions.tornado(sampled, ties=True, top=len(spans))
    assert [row[4:] for row in rows] == [[span[0], span[-1]] for span in spans]


def test_the_summary_names_no_single_first_among_tied_inputs():
    tables = without_flows(grid_tables(3, 3))
    for name in ("Parameters", "Costs"):
        for row in tables[name][1:]:
            row[-3] = row[-1] = None
    for row in tables["Costs"][1:]:
        row[-2] = 10.0
    sampled, exact = both_ways(site_of(tables), iterations=100)
    first, second = exact.tornado()[:2]
    assert first.swing == approx(second.swing), "the grid is symmetric"
    assert "One of the ranges that matter most" in said(summary(sampled))
    assert "is one of those with most to gain" in said(summary(sampled))
    assert "The range that matters most" in said(summary(studies_of("total")[0]))


@pytest.mark.parametrize("page", [summary, scenarios, sensitivity, risk_profile, protection.page])
def test_a_page_says_so_only_where_spread_is_estimated(page):
    found = ["spread is estimated" in said(page(study)) for study in studies_of("total")]
    assert found == [True, False]


def test_noise_in_an_interval_is_measured_and_said_only_where_it_matters():
    assert "noise" not in said(simulation(studies_of("total")[0]))
    sampled, exact = both_ways(only_barriers_uncertain(grid_site(3, 4)), iterations=5_000)
    true = sampled.simulation().sd / exact.simulation().sd - 1
    assert true > 0.03
    assert spread_error.widening(spread_error.loss_noise_share(sampled)) == approx(true, rel=0.4)
    assert "too wide" in said(simulation(sampled)) and "too wide" in said(summary(sampled))


def test_with_nothing_to_draw_every_iteration_gives_the_result_at_base():
    site = grid_site(3, 4)
    fixed = tuple(replace(each, distribution=None) for each in site.quantities)
    sampled, _ = both_ways(replace(site, quantities=fixed), iterations=50)
    assert sampled.simulation().values == approx(sampled.expected(), rel=1e-12)


def test_what_each_alternative_saves_is_within_its_stated_error():
    sampled, exact = studies_of("alternatives")
    for index, ours, true in zip(
        (1, 2, 3), *(x.once(appraisals)[1:] for x in (sampled, exact)), strict=True
    ):
        (found, error), (wanted, none) = (
            spread_error.saving(each, each.model(), each.model(index)) for each in (sampled, exact)
        )
        assert found == approx(wanted, abs=4 * error) and none == 0
        # Independent samples would leave 0.3 % of the whole loss, twice over.
        assert 0 < error < 0.002 * exact.expected()
        assert ours.mean == approx(true.mean, rel=0.05)
    assert "too wide" in said(investments.page(sampled))
    assert "standard error" in said(investments.page(sampled))
    assert "estimated" not in said(investments.page(exact))


def test_what_each_barrier_could_save_is_within_its_stated_error():
    sampled, exact = (study.once(protections) for study in studies_of("owner, storeys"))
    true = {each.name: each.avoided for each in exact}
    assert len(sampled) == len(exact)
    for each in sampled:
        assert each.avoided == approx(true[each.name], abs=4 * each.error)


@pytest.mark.parametrize("holds", [0, 0.3, 1])
def test_barriers_far_outside_their_range(holds):
    sampled, exact = (study.model() for study in studies_of("owner, storeys"))
    barriers = sampled.barrier_quantities.tolist()
    some = barriers[:1], barriers[5:8], barriers[::2], barriers
    cases = with_changes(sampled.site.quantities, [dict.fromkeys(each, holds) for each in some])
    found = sampled.expected_and_noise(cases)
    allowed = 4 * standard_error(found[:, 1:].T) + 1e-9
    assert (np.abs(found[:, 0] - exact.expected(cases)) < allowed).all()


def test_the_simulations_seed_moves_neither_base_nor_the_tornado():
    site = grid_site(4, 5)
    one, other = Study(site, seed=1), Study(site, seed=2)
    assert one.deterministic().spread_error > 0
    assert one.expected() == other.expected()
    assert one.tornado() == other.tornado()


def test_a_sampled_building_stands_beside_a_listed_one_and_a_lone_compartment():
    site = site_of(tables_of([*grid(3, 4), *grid(2, 2, first=13)], perspective="insurer"))
    exact = Study(site).deterministic()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("firerisk_xl.engine.spread.site.MOST_SETS", 100)
        mixed = Study(site).deterministic()
    assert mixed.model.spread.is_sampled.tolist() == [True] * 12 + [False] * 5
    error = mixed.losses.spread_error("insurer")
    assert mixed.expected["insurer"] == approx(exact.expected["insurer"], abs=4 * error)
    for found, wanted in zip(mixed.compartments()[12:], exact.compartments()[12:], strict=True):
        assert found.with_spread == approx(wanted.with_spread)
    assert sum(each.frequency for each in mixed.scenarios(10**6)[0]) == approx(2)


def test_a_loosely_connected_site_with_only_summed_costs_stays_exact_in_the_simulation():
    sampled, exact = both_ways(site_of(without_flows(tables_of(hall(8)))), exact_reach=True)
    assert sampled.deterministic().spread_error == approx(0, abs=1e-12)
    assert sampled.simulation().values == approx(exact.simulation().values, rel=1e-10)


def test_good_barriers_and_a_high_deductible_give_a_figure_and_a_warning():
    """Only fires through several good barriers reach the insurer."""
    study = Study(site_of(high_deductible(4, 5)), iterations=200)
    assert study.expected() > 0
    assert spread_error.relative_error(study) > 0.01
    assert "may be off by twice that" in said(summary(study), "warning")
    assert "may be off by twice that" in results_of(study).warnings[-1]
    assert "noise" in said(simulation(study), "warning")
    assert "0 by chance" in said(simulation(study), "warning")
    assert study.simulation().values.min() >= 0


def test_the_error_of_a_loss_that_rests_on_rare_fires_is_true():
    sampled, exact = both_ways(site_of(high_deductible(3, 4)))
    error = sampled.deterministic().losses.spread_error("insurer")
    assert 0.01 < error / exact.expected() < 0.3
    assert sampled.expected() == approx(exact.expected(), abs=3 * error)


def test_a_loss_that_no_sampled_fire_causes_is_not_passed_off_as_impossible():
    sampled, exact = both_ways(site_of(high_deductible(3, 4, deductible=14_000)))
    assert sampled.expected() == 0 < exact.expected()
    assert "a rarer fire may" in said(scenarios(sampled), "warning")


def test_a_barrier_that_is_certain_to_hold_cannot_be_moved_unnoticed():
    model = Study(grid_site(2, 2, holds=(1, 1, 1))).model()
    cases = at_base(model.site.quantities)
    cases.set(model.barrier_quantities[0], 0.5)
    with pytest.raises(ValueError, match="certain to hold"):
        model.expected(cases)


def test_a_simulation_runs_where_every_fire_burns_out():
    """Then no event is left to work out exactly."""
    site = site_of(
        {
            "Areas": "Area\nA\nB",
            "Parameters": "Parameter,Area,Min,Base,Max\nfrequency,,0.5,1,1.5\norigin,A,,0.5",
            "Costs": "Outcome,Type,Base\ndestroyed,property,100",
            "Barriers": "Between,And,Base\nA,B,0.75",
            "Tree": "Node,Branch,Probability,Next\nFire,grows,,destroyed",
        }
    )
    sampled, _ = both_ways(site, iterations=200)
    assert sampled.simulation().mean == approx(125, rel=0.02)
