"""Whole studies by the large-site method, against the exact one on a site where both run."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.investment import appraisals, npv_tornado
from firerisk_xl.analysis.results import results_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.engine.cases import at_base, with_changes
from firerisk_xl.engine.losses import KINDS
from firerisk_xl.engine.spread import LARGEST_ERROR
from firerisk_xl.excel.functions import site as functions
from firerisk_xl.excel.functions.calling import call
from firerisk_xl.pages.blocks import Paragraph
from firerisk_xl.pages.decisions.detail import detail
from firerisk_xl.pages.scenarios import scenarios
from firerisk_xl.pages.sensitivity import sensitivity
from firerisk_xl.pages.summary import summary
from tests.sites import site_of
from tests.spread.sites import (
    grid_site,
    grid_tables,
    misplaced,
    only_barriers_uncertain,
    sampled_only,
    without_flows,
)

SITES = {
    "total": {},
    "owner, storeys": {"perspective": "owner", "storeys": True},
    "insurer, linked": {"perspective": "insurer", "links": 2},
    "owner, exact reach": {"perspective": "owner"},
}


def with_alternatives(tables):
    """A better wall, a wall that never fails, and better sprinklers."""
    tables["Alternatives"] = [["Alternative"], ["Now"], ["Better"], ["Sealed"], ["Sprinklers"]]
    wall = tables["Barriers"][10][1:4]
    tables["Barriers"] += [
        ["B", *wall, None, 0.9, 0.95, 0.99, None, "Better"],
        ["S", *wall, None, None, 1, None, None, "Sealed"],
    ]
    tables["Parameters"][0].append("Alternative")
    tables["Parameters"].append(["sprinkler", None, 0.96, 0.98, 0.99, "Sprinklers"])
    return tables


def both_ways(site, exact_reach=False):
    sampled, exact = Study(site, iterations=1_000), Study(site, iterations=1_000)
    with sampled_only(exact_reach):
        models = [sampled.model(index) for index in range(len(site.alternatives))]
    assert not any(model.spread.exact_sets for model in models)
    assert models[0].spread.exact_reach == exact_reach
    assert exact.model().spread.exact_sets
    return sampled, exact


@cache
def studies_of(name):
    return both_ways(grid_site(4, 4, **SITES[name]), "exact reach" in name)


@pytest.fixture(params=SITES)
def studies(request):
    return studies_of(request.param)


def interval(study):
    return study.simulation().percentile(95) - study.simulation().percentile(5)


def test_every_kind_of_loss_is_within_its_stated_error(studies):
    sampled, exact = (study.deterministic() for study in studies)
    for kind in KINDS:
        error = sampled.losses.spread_error(kind)
        assert error <= LARGEST_ERROR * exact.expected[kind]
        assert sampled.expected[kind] == approx(exact.expected[kind], rel=1e-10, abs=4 * error)
    assert exact.expected["interruption"] > 0 and exact.expected["insurer"] > 0
    assert sampled.spread_error == sampled.losses.spread_error("total") > 0
    assert exact.spread_error is None


def test_the_breakdowns_agree_and_sum_to_the_whole(studies):
    sampled, exact = (study.deterministic() for study in studies)
    for kind in KINDS:
        found, wanted = ([share.expected[kind] for share in x.by_area()] for x in (sampled, exact))
        assert found == approx(wanted, rel=0.03)
        assert sum(found) == approx(sampled.expected[kind], rel=1e-10)
    for found, wanted in zip(sampled.compartments(), exact.compartments(), strict=True):
        assert found.burns == approx(wanted.burns, rel=0.01)
        assert found.alone == approx(wanted.alone, rel=1e-10)
        assert found.with_spread == approx(wanted.with_spread, rel=0.03)


def test_the_risk_profile_and_its_band_agree(studies):
    sampled, exact = studies
    levels = exact.band.losses
    wanted = exact.risk_profile().frequency_of(levels)
    common = wanted > 0.01 * exact.deterministic().losses.starts.sum()
    assert sampled.risk_profile().frequency_of(levels)[common] == approx(wanted[common], rel=0.05)
    for name in ("p5", "p50", "p95"):
        found = np.interp(levels, sampled.band.losses, getattr(sampled.band, name))
        assert found[common] == approx(getattr(exact.band, name)[common], rel=0.08)


def test_noise_reorders_no_bars_but_those_shown_as_ties(studies):
    sampled, exact = studies
    swings = {bar.code: bar.swing for bar in exact.tornado()}
    true = np.array([swings[bar.code] for bar in sampled.tornado()])
    spans = places(sampled)
    assert len(spans) == len(swings) > 50
    assert misplaced(true, spans) == 0
    assert np.median([len(span) for span in spans]) <= 3
    assert spans[:3] == places(exact)[:3] == [range(1, 2), range(2, 3), range(3, 4)]
    assert [bar.code for bar in sampled.tornado()[:5]] == [bar.code for bar in exact.tornado()[:5]]


def test_the_page_gives_the_places_that_tied_bars_could_have():
    sampled, exact = studies_of("total")
    ours, plain = (sensitivity(study).blocks[-1] for study in (sampled, exact))
    assert len(ours.fields) == len(plain.fields) + 1
    assert {len(row) for row in ours.rows} == {len(ours.fields)}
    shown = {row[0]: row[1].content for row in ours.rows if row[1]}
    spans = enumerate(places(sampled), 1)
    assert shown == {n: f"{span.start}–{span.stop - 1}" for n, span in spans if len(span) > 1} != {}


def test_the_json_and_the_function_give_each_alternatives_ties():
    sampled, exact = both_ways(site_of(with_alternatives(grid_tables(4, 4))))
    found, wanted = (results_of(study).to_dict()["alternatives"] for study in (sampled, exact))
    for ours, true in zip(found, wanted, strict=True):
        assert not any("could_be" in bar for bar in true["tornado"])
        assert any("could_be" in bar for bar in ours["tornado"])
        swings = {bar["code"]: abs(bar["at_max"] - bar["at_min"]) for bar in true["tornado"]}
        ends = [bar.get("could_be", [n, n]) for n, bar in enumerate(ours["tornado"], 1)]
        spans = [range(first, last + 1) for first, last in ends]
        assert misplaced(np.array([swings[bar["code"]] for bar in ours["tornado"]]), spans) == 0
        rows = functions.tornado(sampled, ours["name"], 40, ties=True)
        assert [row[4:] for row in rows] == ends[:40]
        assert [row[:4] for row in rows] == functions.tornado(sampled, ours["name"], 40)


def test_an_add_in_that_knows_nothing_of_ties_gets_its_four_columns():
    study = studies_of("total")[0]
    (function,) = (each for each in functions.TOPIC.functions if each.name == "FR_TORNADO")
    rows = call(function, [[[None]], [[2.0]]], "en", lambda: study)
    assert rows == [[b.code, b.label["en"], b.at_min, b.at_max] for b in study.tornado()[:2]]


def test_the_summary_names_no_single_first_among_tied_inputs():
    tables = without_flows(grid_tables(4, 4))
    for name in ("Parameters", "Costs"):
        for row in tables[name][1:]:
            row[-3] = row[-1] = None
    for row in tables["Costs"][1:]:
        row[-2] = 10.0
    sampled, exact = both_ways(site_of(tables))
    first, second = exact.tornado()[:2]
    assert first.swing == approx(second.swing), "the grid is symmetric"
    assert "One of the inputs that matter most" in str(summary(sampled).blocks)
    assert "The input that matters most" in str(summary(studies_of("total")[0]).blocks)


def test_an_investments_tornado_keeps_its_order_but_for_near_ties():
    tables = with_alternatives(grid_tables(4, 4))
    tables["Site"] += [["Discount rate", 0.05], ["Horizon", 20]]
    sampled, exact = both_ways(site_of(tables))
    for ours, true in zip(appraisals(sampled)[1:], appraisals(exact)[1:], strict=True):
        swings = {bar.code: bar.swing for bar in npv_tornado(exact, true.option)}
        shown = np.array([swings[bar.code] for bar in npv_tornado(sampled, ours.option)[:7]])
        assert shown == approx(sorted(swings.values(), reverse=True)[:7], rel=0.05)
        assert "count as ties" in str(list(detail(sampled, ours)))
        assert "count as ties" not in str(list(detail(exact, true)))


def test_the_simulation_agrees_iteration_by_iteration(studies):
    sampled, exact = studies
    assert sampled.simulation().values == approx(exact.simulation().values, rel=0.02)
    assert sampled.simulation().mean == approx(exact.simulation().mean, rel=LARGEST_ERROR)
    assert interval(sampled) == approx(interval(exact), rel=0.01)


@pytest.mark.parametrize("shape", ["triangular", "uniform"])
def test_the_interval_is_no_wider_with_only_the_barriers_uncertain(shape):
    site = grid_site(4, 4, holds=(0.3, 0.5, 0.6), shape=shape)
    sampled, exact = both_ways(only_barriers_uncertain(site))
    assert 0 < interval(exact) < 0.4 * exact.expected()
    assert interval(sampled) == approx(interval(exact), rel=0.01)


@pytest.mark.parametrize("page", [summary, scenarios, sensitivity])
def test_a_page_says_so_only_where_spread_is_estimated(page):
    def says_so(study):
        paragraphs = [each for each in page(study).blocks if isinstance(each, Paragraph)]
        return any("spread is estimated" in str(each.text) for each in paragraphs)

    assert [says_so(study) for study in studies_of("total")] == [True, False]


def test_the_simulations_seed_moves_neither_base_nor_the_tornado():
    site = grid_site(7, 7)
    one, other = Study(site, seed=1), Study(site, seed=2)
    assert one.deterministic().spread_error > 0
    assert one.expected() == other.expected()
    assert one.tornado() == other.tornado()


def test_what_each_alternative_saves_agrees():
    sampled, exact = both_ways(site_of(with_alternatives(grid_tables(4, 4))))
    for index in (1, 2, 3):
        found, wanted = (study.expected() - study.expected(index) for study in (sampled, exact))
        assert found == approx(wanted, rel=0.02)
        found, wanted = (
            study.simulation().values - study.simulation(index).values for study in (sampled, exact)
        )
        assert found.mean() == approx(wanted.mean(), rel=0.02)
        assert found.std() == approx(wanted.std(), rel=0.02)


@pytest.mark.parametrize(
    ("name", "holds"), [("total", 1), ("total", 0), ("owner, storeys", 1), ("owner, storeys", 0.3)]
)
def test_barriers_far_outside_their_range(name, holds):
    sampled, exact = (study.model() for study in studies_of(name))
    walls = sampled.barrier_quantities.tolist()
    changes = [dict.fromkeys(some, holds) for some in (walls[:1], walls[5:8], walls[::2], walls)]
    cases = with_changes(sampled.site.quantities, changes)
    with sampled_only():
        together = sampled.expected(cases)
        singly = [sampled.expected(cases[n : n + 1])[0] for n in range(len(cases))]
    assert together == approx(exact.expected(cases), rel=2 * LARGEST_ERROR)
    assert singly == approx(exact.expected(cases), rel=2 * LARGEST_ERROR)


def test_a_tight_site_where_no_barrier_fails_or_none_holds():
    def site_where(holds):
        return Study(grid_site(7, 7, holds=holds))

    model = site_where((0.55, 0.75, 0.95)).model()
    cases = at_base(model.site.quantities, 2)
    for wall in model.barrier_quantities:
        cases.set(wall, np.array([0.0, 1.0]))
    flattened, sealed = model.expected(cases)
    assert sealed == approx(site_where((None, 1, None)).expected(), rel=1e-10)
    # Routes stand still as long as their slowest room, so all of them burning is the worst case.
    base = model.evaluate(at_base(model.site.quantities))
    small = base.frequencies[: len(model.limited), 0] @ base.amounts("total")[: len(model.limited)]
    everything = base.amounts("total").max() * base.starts.sum()
    assert flattened == approx(small[0] + everything, rel=1e-6)


def test_a_barrier_that_never_fails_can_be_made_to():
    def model_where(first):
        holds = [first, *[(0.55, 0.75, 0.95)] * 11]
        return Study(grid_site(3, 3, holds=holds)).model()

    model = model_where((1, 1, 1))
    values = [1, 0.4, 0]
    cases = with_changes(model.site.quantities, [{model.barrier_quantities[0]: v} for v in values])
    typed_in = [model_where((value,) * 3) for value in values]
    wanted = [each.expected(at_base(each.site.quantities))[0] for each in typed_in]
    assert model.expected(cases) == approx(wanted, rel=1e-12)
    assert wanted[0] < wanted[1] < wanted[2]
