"""Costs that vary from fire to fire, against closed forms and against brute force."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from firerisk_xl.analysis.decisions.annual_loss import compound, year_losses
from firerisk_xl.analysis.decisions.criteria import acceptance
from firerisk_xl.analysis.fire_losses import FireLosses, compacted
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.risk_profile import exceedance, risk_profile
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import risk_values
from firerisk_xl.engine.cases import at_base
from firerisk_xl.model.costs import KINDS
from tests.engine.fire_by_fire import FireByFire, varied_site
from tests.engine.random_sites import ALTERNATIVES, as_sheets
from tests.shared import DANISH_LOSSES, needs_shared
from tests.sites import site_of
from tests.spread.sites import sampled_only

WITHIN = 0.005
COSTS = "Outcome,Type,Min,Base,Max,Variation,Largest\n"


def one_fire(costs, terms="", settings="", losses=(), frequency=",1,", iterations=200):
    """Every fire has the outcome `fire`."""
    tables = {
        "Site": f"Setting,Value\nFormat,2\n{settings}",
        "Areas": "Area\nHall",
        "Parameters": f"Parameter,Min,Base,Max\nfrequency,{frequency}\n{terms}",
        "Tree": "Node,Probability,Next\nStart,,fire",
        "Costs": COSTS + costs,
        "Losses": [["Set", "Amount"], *(["Claims", x] for x in losses)] if len(losses) else None,
    }
    return Study(site_of(tables), iterations=iterations)


def lognormal(mean, cv):
    return stats.lognorm(math.sqrt(math.log1p(cv**2)), scale=mean / math.hypot(1, cv))


def excess(mean, cv, level):
    """E[(X − level)+], as in Black's formula."""
    sigma = math.sqrt(math.log1p(cv**2))
    d = math.log(mean / level) / sigma + sigma / 2
    return mean * stats.norm.cdf(d) - level * stats.norm.cdf(d - sigma)


def test_400_with_a_deviation_of_800_under_a_deductible_of_500():
    study = one_fire("fire,property,,400,,2,", "deductible,,500,", frequency=",2,")
    expected = study.deterministic().expected
    assert expected["insurer"] == approx(2 * excess(400, 2, 500), rel=WITHIN)
    assert round(expected["insurer"]) == 332
    assert (expected["total"], expected["owner"] + expected["insurer"]) == approx((800, 800))


@pytest.mark.parametrize("cv", [0.05, 0.5, 2, 10])
def test_who_pays_wherever_the_deductible_lies(cv):
    for level in lognormal(400, cv).isf([0.99, 0.8, 0.5, 0.1, 0.01, 1e-4, 1e-7]):
        terms = f"deductible,,{level:.5e},\ninsurance limit,,{2 * level:.5e},"
        found = one_fire(f"fire,property,,400,,{cv},", terms).deterministic().expected
        layer = excess(400, cv, level) - excess(400, cv, 3 * level)
        assert (found["insurer"], found["owner"]) == approx((layer, 400 - layer), rel=WITHIN)


def test_largest_cuts_the_mean_and_ends_the_profile():
    study = one_fire("fire,property,200,400,900,2,1500")
    assert study.expected() == approx(400 - excess(400, 2, 1500))
    profile = study.risk_profile()
    assert profile.losses[-1] == 1500
    assert profile.frequencies[-1] == approx(lognormal(400, 2).sf(1500), rel=WITHIN)
    (bar,) = study.tornado()
    assert (bar.at_min, bar.at_max) == approx([x - excess(x, 2, 1500) for x in (200, 900)])


def test_largest_also_holds_for_a_row_that_does_not_vary():
    study = one_fire("fire,property,200,400,900,,500", "deductible,,100,", "Perspective,insurer")
    (bar,) = study.tornado()
    assert (bar.at_min, study.expected(), bar.at_max) == (100, 300, 400)
    assert study.simulation().values.max() == 400


def test_the_risk_profile_is_the_lognormal_tail():
    profile = one_fire("fire,property,,400,,2,", frequency=",3,").risk_profile()
    tails = np.geomspace(1e-8, 0.99, 500)
    assert profile.frequency_of(lognormal(400, 2).isf(tails)) == approx(3 * tails, rel=WITHIN)


def test_a_bad_fire_is_bad_in_every_row():
    study = one_fire("fire,property,,400,,2,\nfire,hidden,,100,,0.5,\nfire,interruption,,50,,,")
    for tail in (0.1, 0.001):
        total = lognormal(400, 2).isf(tail) + lognormal(100, 0.5).isf(tail) + 50
        assert study.risk_profile().loss_at(tail) == approx(total, rel=WITHIN)


def test_a_small_set_is_exact_and_gives_a_blank_base():
    study = one_fire("fire,property,,,,claims,", "deductible,,500,", losses=[100, 100, 500, 1300])
    expected = study.deterministic().expected
    assert (expected["total"], expected["insurer"]) == approx((500, 200))
    assert study.risk_profile().losses.tolist() == [100, 500, 1300]
    assert study.risk_profile().frequencies == approx([1, 0.5, 0.25])
    scaled = one_fire("fire,property,,1000,,Claims,2000", losses=[100, 100, 500, 1300])
    assert scaled.expected() == approx((200 + 200 + 1000 + 2000) / 4)


def test_a_large_set_with_a_gap_in_it():
    rng = np.random.default_rng(0)
    losses = np.concatenate([rng.uniform(1, 2, 511), rng.pareto(1.5, 489) + 100])
    for level in (1.5, 50, 101, 110):
        study = one_fire(
            "fire,property,,,,Claims,", f"deductible,,{level},", losses=losses.tolist()
        )
        true = np.maximum(losses - level, 0).mean()
        assert study.deterministic().expected["insurer"] == approx(true, rel=WITHIN)


@pytest.mark.parametrize(
    ("cv", "largest", "tolerance"), [(2, 5e3, 2e3), (2, 1e5, 5e3), (0.5, 3e4, 400), (1, 2e4, 2e3)]
)
def test_the_risk_value(cv, largest, tolerance):
    study = one_fire(f"fire,property,,400,,{cv},{largest}", settings=f"Risk tolerance,{tolerance}")
    shape = lognormal(400, cv)
    true, _ = integrate.quad(
        lambda x: math.exp(x / tolerance) * shape.sf(x), 0, largest, points=[400, 0.99 * largest]
    )
    found = risk_values(study.model(), at_base(study.site.quantities))
    assert found == approx([true], rel=WITHIN)


def test_knowledge_is_drawn_and_chance_is_integrated():
    study = one_fire("fire,property,200,400,900,2,", "deductible,,500,", "Perspective,insurer")
    means = study.draws.values[-1]
    assert study.simulation().values == approx([excess(x, 2, 500) for x in means], rel=WITHIN)
    assert not one_fire("fire,property,,400,,2,", "deductible,,500,").simulation().varies


def test_the_mean_of_the_iterations_profiles_has_no_steps():
    study = one_fire("fire,property,200,400,900,2,", iterations=500)
    levels = np.geomspace(10, 1e5, 30)
    parts = [exceedance(x, "total", levels) for x in study.model().in_chunks(study.draws)]
    true = lognormal(1, 2).sf(levels[:, None] / study.draws.values[-1])
    assert np.hstack(parts) == approx(true, rel=0.045)
    assert np.hstack(parts).mean(axis=1) == approx(true.mean(axis=1), rel=WITHIN)


def test_the_mean_profile_keeps_the_fires_that_cost_just_the_deductible():
    """Merged with a loss that is slightly less, they must not fall short of it."""
    amounts = np.repeat([[1e5], [99_990], *[[1]] * 2_000], 2, axis=1)
    frequencies = np.repeat([[1], [0.02], *[[0]] * 2_000], 2, axis=1)
    for chunk in (amounts, frequencies), compacted(amounts, frequencies):
        profile = FireLosses(*chunk, np.full(2, 0.5)).mean_profile()
        assert 1 <= profile.frequency_of(1e5) <= 1.02


@pytest.mark.slow
def test_the_mean_profile_and_bad_years_with_both_kinds_of_uncertainty():
    study = one_fire("fire,property,200,400,900,2,", frequency=",0.1,", iterations=100)
    means, risk = study.draws.values[-1], mean_risk(study)
    reached = 0.1 * lognormal(1, 2).sf(risk.worst_credible_loss / means).mean()
    assert reached == approx(1e-4, rel=0.01)
    edges = 2 * (np.arange(2**15) + 0.5)
    rates = 0.1 * np.diff(lognormal(1, 2).cdf(edges / means[:, None]), prepend=0)
    chances = np.fft.irfft(np.exp(np.fft.rfft(rates, 2**16) - 0.1).mean(axis=0))
    (years,) = year_losses(study, 0, "total")
    for period in (100, 1000, 10_000):
        true = 2 * np.searchsorted(chances.cumsum(), 1 - 1 / period)
        assert years.at(period)[0] == approx(true, rel=WITHIN)


@pytest.mark.parametrize(("margin", "verdict"), [(0.995, "UNACCEPTABLE"), (1.005, "ALARP")])
def test_a_line_that_the_lognormal_tail_just_touches(margin, verdict):
    losses = np.geomspace(10, 1e6, 2_000)
    touching = (lognormal(400, 2).sf(losses) * losses / 1000).max()
    lines = f"Reference loss,1000\nLower loss line,0.001\nUpper loss line,{touching * margin}"
    study = one_fire("fire,property,,400,,2,", settings=lines)
    assert acceptance(study, study.model())["risk profile"].of_the_mean.name == verdict


def panjer(losses, frequency, chances, step=0.05, end=1500):
    """The annual sums that are exceeded with these chances."""
    below, share = np.divmod(losses / step, 1)
    places = np.concatenate([below, below + 1]).astype(int)
    rates = frequency * np.bincount(places, np.concatenate([1 - share, share])) / len(losses)
    weights, found = rates * np.arange(len(rates)), np.zeros(round(end / step))
    found[0] = math.exp(rates[0] - frequency)
    for n in range(1, len(found)):
        count = min(n, len(rates) - 1)
        found[n] = weights[1 : count + 1] @ found[n - count : n][::-1] / n
    return step * np.searchsorted(found.cumsum(), 1 - chances)


@needs_shared
@pytest.mark.slow
def test_the_hundred_year_loss_of_the_danish_fires():
    losses = np.loadtxt(DANISH_LOSSES, skiprows=1)
    study = one_fire("fire,property,,,,Claims,", losses=losses.tolist(), frequency=",197,")
    assert study.expected() == approx(197 * losses.mean())
    base, periods = study.deterministic().losses, np.array([10.0, 100, 200, 1000])
    year = compound(base.amounts("total")[:, 0], base.frequencies[:, 0], periods)
    assert year.var == approx(panjer(losses, 197, 1 / periods), rel=0.001)
    assert round(year.var[1]) == 1068


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_random_sites_against_brute_force(seed):
    tables = varied_site(seed)
    study = Study(site_of(as_sheets(tables)), iterations=4)
    alternative = seed % 2
    true = FireByFire(tables, ALTERNATIVES[alternative])
    found = study.deterministic(alternative)
    for kind in KINDS:
        assert found.expected[kind] == approx(true.expected(kind), rel=WITHIN, abs=1e-9), kind
        levels = np.geomspace(0.51, 3_000, 12)
        wanted = [true.frequency_of(level, kind) for level in levels]
        profile = risk_profile(found.losses, kind)
        assert profile.frequency_of(levels) == approx(wanted, rel=WITHIN, abs=1e-6), kind
    drawn = zip(study.site.quantities, study.draws.values[:, 0], strict=True)
    moved = {each.code: value for each, value in drawn if each.distribution}
    true = FireByFire(tables, ALTERNATIVES[alternative], moved)
    wanted = true.expected(study.settings.perspective)
    assert study.simulation(alternative).values[0] == approx(wanted, rel=WITHIN)


@pytest.mark.parametrize("seed", [6, 7])
def test_the_risk_value_of_random_sites_against_brute_force(seed):
    tables = varied_site(seed, is_capped=True, Risk_tolerance=500)
    study, true = Study(site_of(as_sheets(tables))), FireByFire(tables, ALTERNATIVES[0])
    wanted = 500 * true.frequencies @ np.expm1(true.losses[study.settings.perspective] / 500)
    found = risk_values(study.model(), at_base(study.site.quantities))
    assert found == approx([wanted], rel=WITHIN)


@pytest.mark.parametrize("seed", range(2))
def test_every_view_of_a_site_gives_the_same_mean(seed):
    found = Study(site_of(as_sheets(varied_site(seed)))).deterministic()
    expected, losses = found.expected, found.losses
    assert expected["owner"] + expected["insurer"] == approx(expected["total"])
    for kind in KINDS:
        assert sum(each.expected[kind] for each in found.by_area()) == approx(expected[kind])
        listed = float(losses.frequencies[:, 0] @ losses.amounts(kind)[:, 0])
        assert listed == approx(expected[kind], rel=WITHIN)
    by_event = np.bincount(losses.event_of, losses.frequencies[:, 0])
    assert by_event == approx(losses.event_frequencies[:, 0])


@pytest.mark.slow
@pytest.mark.parametrize("seed", [400, 401])
def test_sampled_spread_agrees_with_exact(seed):
    site = site_of(as_sheets(varied_site(seed)))
    exact, sampled = Study(site, iterations=16), Study(site, iterations=16)
    with sampled_only(exact_reach=seed % 2 == 1):
        assert sampled.model().is_estimated
    found = sampled.deterministic()
    for kind, true in exact.deterministic().expected.items():
        allowed = 4.5 * found.losses.spread_error(kind) + 1e-9
        assert found.expected[kind] == approx(true, abs=allowed)
    levels = np.array(
        [exact.risk_profile().loss_at(share * found.fire_frequency) for share in (0.1, 0.01)]
    )
    true = exact.risk_profile().frequency_of(0.99 * levels)
    assert sampled.risk_profile().frequency_of(0.99 * levels) == approx(true, rel=0.02)
    sums = [each.model().expected(each.draws).sum() for each in (sampled, exact)]
    assert sums[0] == approx(sums[1], rel=0.02)
