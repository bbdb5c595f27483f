"""The fire log's joint posterior, against closed forms and against grids written out here."""

import datetime as dt
import itertools
import random

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from firerisk_xl.analysis.decisions.variance import variance_shares
from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.sampling import draw
from firerisk_xl.evidence.counting import Account, Fire
from firerisk_xl.evidence.curves import curves
from firerisk_xl.evidence.joint import known_on
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.evidence.siblings import Siblings
from firerisk_xl.evidence.tracing import Fact
from firerisk_xl.model.distributions import Uniform
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.site import Branch, Tree
from firerisk_xl.text import Text
from tests.engine.random_sites import as_sheets, random_site
from tests.evidence.sites import logged, observed, quantity
from tests.sites import problems_of, site_of

HEAD = "Code,Parameter,Area,Alternative,Min,Base,Max,Distribution,A,B,Link\n"
GRID = (np.arange(400) + 0.5) / 400
X, Y = np.meshgrid(GRID, GRID, indexing="ij")


def triangle(low, mode, high):
    return stats.triang((mode - low) / (high - low), low, high - low)


def fires(year=2020, area="Hall", **counts):
    return [
        f"{year},,{area},{outcome.replace('_', ' ')}"
        for outcome, count in counts.items()
        for _ in range(count)
    ]


def sizes(*rows, last="", **counts):
    """One node: small, medium, and large, which is the remainder unless `last` names it."""
    return {
        "Areas": "Area\nHall",
        "Parameters": HEAD + "\n".join(("F,frequency,,,,10", *rows)),
        "Costs": "Outcome,Type,Base\nminor,property,10\nsmoke,property,200\ndestroyed,property,2e4",
        "Tree": f"""
            Node,Branch,Probability,Next
            Size,small,small,minor
            Size,medium,medium,smoke
            Size,large,{last},destroyed
        """,
    } | logged(*fires(**counts))


def staff_or_sprinkler(*rows, log=None):
    """The log shows only that one of the two put the fire out."""
    rows = rows or ("S,staff,,,0.2,0.5,0.8", "K,sprinkler,,,0.3,0.6,0.9")
    return {
        "Areas": "Area\nHall",
        "Parameters": HEAD + "\n".join(("F,frequency,,,,10.1", *rows)),
        "Costs": "Outcome,Type,Base\nput out,property,0\ndestroyed,property,10000",
        "Tree": """
            Node,Branch,Probability,Next
            Staff,yes,staff,put out
            Staff,no,,Sprinkler
            Sprinkler,yes,sprinkler,put out
            Sprinkler,no,,destroyed
        """,
    } | logged(*(log or fires(put_out=100, destroyed=1)))


def summary(values, weights):
    """The 5th percentile, the mean and the 95th percentile on a grid, and the sd."""
    values, weights = values.ravel(), weights.ravel() / weights.sum()
    order, mean = np.argsort(values), values @ weights
    low, high = values[order][np.searchsorted(np.cumsum(weights[order]), [0.05, 0.95])]
    return (low, mean, high), np.sqrt((values - mean) ** 2 @ weights)


def assert_is(found, expected, sd):
    """The mean to 3 % of the posterior's sd, and the percentiles to 8 %."""
    assert found[1] == approx(expected[1], abs=0.03 * sd)
    assert found[::2] == approx(expected[::2], abs=0.08 * sd)


def ends(site, code):
    found = quantity(site, code)
    return found.low, found.base, found.high


def simulated(site, alternative=0):
    sample = Study(site, iterations=20_000).simulation(alternative)
    return sample.percentile(5), sample.mean, sample.percentile(95)


def assert_is_beta(site, code, a, b):
    exact = stats.beta(a, b)
    assert_is(ends(site, code), (exact.ppf(0.05), exact.mean(), exact.ppf(0.95)), exact.std())


def test_a_remainder_branch_gets_its_share_of_the_fires():
    rows = ("S,small,,,0.5,0.65,0.75", "M,medium,,,0.1,0.2,0.25")
    site = site_of(sizes(*rows, minor=72, smoke=26, destroyed=2))
    small, medium = 0.5 + 0.25 * X, 0.1 + 0.15 * Y
    large = 1 - small - medium
    weights = triangle(0.5, 0.65, 0.75).pdf(small) * triangle(0.1, 0.2, 0.25).pdf(medium)
    weights *= small**72 * medium**26 * large**2
    loss, sd = summary(10 * (10 * small + 200 * medium + 20_000 * large), weights)
    assert loss == approx((5413, 11_340, 18_985), rel=2e-3)
    assert_is(simulated(site), loss, sd)
    assert_is(ends(site, "S"), *summary(small, weights))
    assert_is(ends(site, "M"), *summary(medium, weights))
    study = Study(site)
    assert study.expected() == approx(loss[1], rel=0.01)
    bar = next(each for each in study.tornado() if each.code == "S")
    low, mean, _ = summary(small, weights)[0]
    assert bar.at_min == approx(loss[1] + 10 * (mean - low) * (20_000 - 10), rel=0.015)


def test_fires_whose_path_is_unknown_leave_a_wide_interval():
    site = site_of(staff_or_sprinkler())
    staff, sprinkler = 0.2 + 0.6 * X, 0.3 + 0.6 * Y
    fails = (1 - staff) * (1 - sprinkler)
    weights = triangle(0.2, 0.5, 0.8).pdf(staff) * triangle(0.3, 0.6, 0.9).pdf(sprinkler)
    weights *= fails * (1 - fails) ** 100
    loss, sd = summary(101_000 * fails, weights)
    assert loss == approx((3277, 5571, 8719), rel=2e-3)
    assert_is(simulated(site), loss, sd)
    assert_is(ends(site, "S"), *summary(staff, weights))
    assert ends(site, "S")[::2] == approx((0.50, 0.78), abs=0.008)


@pytest.mark.parametrize("counts", [(3, 0, 1), pytest.param((720, 278, 2), marks=pytest.mark.slow)])
def test_power_priors_and_a_remainder_give_a_dirichlet(counts):
    """Beta(a, 1) densities are powers, so the posterior is Dirichlet(2 + n1, 1 + n2, 1 + n3)."""
    rows = ("S,small,,,,0.5,,beta,2,1", "M,medium,,,,0.3,,beta,1,1")
    site = site_of(sizes(*rows, **dict(zip(("minor", "smoke", "destroyed"), counts, strict=True))))
    alphas = np.add(counts, (2, 1, 1))
    total = alphas.sum()
    assert_is_beta(site, "S", alphas[0], total - alphas[0])
    assert_is_beta(site, "M", alphas[1], total - alphas[1])
    values = next(draw(site.quantities, 10_000, 1)).values
    rest = stats.beta(alphas[2], total - alphas[2])
    assert stats.kstest(1 - values[1] - values[2], rest.cdf).statistic < 0.02


def test_gammas_that_are_scaled_to_sum_to_one_give_a_dirichlet():
    rows = [
        f"{c},{n},,,,,,gamma,{a},20"
        for c, n, a in zip("SML", ("small", "medium", "large"), (7, 7, 6), strict=True)
    ]
    site = site_of(sizes(*rows, last="large", minor=30, smoke=9, destroyed=1))
    for code, alpha in zip("SML", (37, 16, 7), strict=True):
        assert_is_beta(site, code, alpha, 60 - alpha)
    assert sum(quantity(site, code).base for code in "SML") == approx(1, abs=1e-12)


@pytest.mark.slow
def test_origins_give_a_dirichlet_though_nearly_all_of_the_prior_sums_to_over_one():
    counts = [1 + area % 7 for area in range(13)]
    rows = [f"O{area},origin,A{area},,0,0.05,1,uniform" for area in range(12)]
    tables = staff_or_sprinkler("S,staff,,,,0.5", "K,sprinkler,,,,0.5", *rows)
    tables["Areas"] = "Area\n" + "\n".join(f"A{area}" for area in range(13))
    tables |= logged(*(f"2020,,A{area}" for area, n in enumerate(counts) for _ in range(n)))
    site = site_of(tables)
    for area, count in enumerate(counts[:-1]):
        assert_is_beta(site, f"O{area}", 1 + count, 12 + sum(counts) - count)


def test_a_certain_branch_beside_the_remainder_leaves_it_less():
    site = site_of(sizes("S,small,,,0,0.3,0.6,uniform", "M,medium,,,,0.4", minor=3, destroyed=5))
    assert quantity(site, "S").base == approx(0.6 * 4 / 10, abs=1e-3)


def test_discrete_priors_keep_their_points():
    tables = staff_or_sprinkler("S,staff,,,,,,discrete", "K,sprinkler,,,,0.5", log=fires(put_out=4))
    tables["Distributions"] = "Code,Value,Weight\nS,0.2,3\nS,0.8,1"
    (update,) = site_of(tables).part(Evidence).updates.values()
    weights = np.array([3 * 0.6**4, 0.9**4])
    assert curves(update).posterior == approx(weights / weights.sum(), abs=1e-3)


def test_observations_count_too_and_their_decay_weakens_earlier_fires():
    rows = ("S,staff,,,,,,beta,4,4", "K,sprinkler,,,,,,beta,6,2")
    log = [*fires(2018, put_out=20), *fires(2022, put_out=5)]
    site = site_of(staff_or_sprinkler(*rows, log=log) | observed("2020,S,,10,0.3,0.5"))
    weights = stats.beta(2 + 3, 2 + 7).pdf(X) * stats.beta(6, 2).pdf(Y)
    weights *= (1 - (1 - X) * (1 - Y)) ** (10 + 5)
    assert_is(ends(site, "S"), *summary(X, weights))
    then = known_on(site.part(Evidence), dt.date(2019, 12, 31))[1]
    weights = stats.beta(4, 4).pdf(X) * stats.beta(6, 2).pdf(Y) * (1 - (1 - X) * (1 - Y)) ** 20
    assert_is((then.low, then.base, then.high), *summary(X, weights))


def test_linked_rows_keep_one_percentile():
    rows = ("S,staff,,,0,0.5,1,uniform,,,both", "K,sprinkler,,,0,0.5,1,uniform,,,both")
    site = site_of(staff_or_sprinkler(*rows, log=fires(put_out=6)))
    assert_is(ends(site, "K"), *summary(GRID, (1 - (1 - GRID) ** 2) ** 6))


def test_alternatives_share_the_joint_draws_and_a_linked_row_follows_them():
    rows = (
        "S,staff,,,0.2,0.5,0.8,,,,drill",
        "K,sprinkler,,,0.3,0.6,0.9",
        "F2,frequency,,Tidy,,5.05",
    )
    tables = staff_or_sprinkler(*rows, "S2,staff,,Drill,0.8,0.9,1,uniform,,,drill")
    study = Study(site_of(tables | {"Alternatives": "Alternative\nToday\nTidy\nDrill"}))
    assert study.simulation(1).values == approx(study.simulation(0).values / 2)
    staff, drilled = study.draws.values[[1, 4]]
    assert stats.spearmanr(staff, drilled).statistic > 0.9999
    assert stats.kstest(drilled, stats.uniform(0.8, 0.2).cdf).statistic < 0.02


def test_inputs_that_were_updated_together_have_one_share_of_the_variance():
    tables = staff_or_sprinkler()
    tables["Costs"] = "Outcome,Type,Min,Base,Max\nput out,property,,0\ndestroyed,property,0,1e4,2e4"
    study = Study(site_of(tables))
    _, staff, sprinkler, _, cost = study.draws.values
    given_both = 10.1 * (1 - staff) * (1 - sprinkler) * cost.mean()
    shares = {each.input.members: each.share for each in variance_shares(study)}
    assert len(shares) == 2
    together = shares.get((1, 2)) or shares[2, 1]
    assert together == approx(given_both.var() / study.simulation().values.var(), abs=0.025)


@pytest.mark.slow
def test_neither_the_seed_nor_the_order_of_rows_moves_the_posterior():
    first = site_of(staff_or_sprinkler())
    tables = staff_or_sprinkler("K,sprinkler,,,0.3,0.6,0.9", "S,staff,,,0.2,0.5,0.8")
    second = site_of(tables | {"Site": "Setting,Value\nSeed,77"})
    assert ends(second, "S") == approx(ends(first, "S"), rel=1e-9)


def test_the_chart_shows_the_marginal_density():
    rows = ("S,small,,,,0.5,,beta,2,1", "M,medium,,,,0.3,,beta,1,1")
    drawn = curves(site_of(sizes(*rows, minor=6, smoke=3, destroyed=2)).part(Evidence).updates[1])
    assert drawn.posterior == approx(stats.beta(8, 7).pdf(drawn.values), abs=0.12)


def test_means_that_leave_the_remainder_nothing_at_base_are_warned_of():
    rows = ("S,small,,,0.3,0.5,1", "M,medium,,,,0.45")
    assert "At Base they are scaled to 1" in "".join(problems_of(sizes(*rows, minor=5)))


def test_fires_that_the_ranges_rule_out_are_an_error():
    rows = ("S,small,,,0.7,0.7,0.8", "M,medium,,,0.3,0.3,0.4")
    (problem,) = (p for p in problems_of(sizes(*rows, minor=2, destroyed=1)) if "cannot" in p)
    assert problem.startswith("'Fire log'!A1: The logged fires cannot all have happened")
    assert "Parameters!F3, Parameters!F4" in problem


@pytest.mark.parametrize("seed", range(60))
def test_the_factors_multiply_to_the_sum_over_every_path(seed):
    """In random trees that rejoin and use the same rows at several nodes."""
    random_ = random.Random(seed)
    names = [*"ABCDEF", "good", "bad"]
    rows = {node: random_.choice([[0, None], [None, 1], [2, None, 3]]) for node in names[:6]}
    nodes = {
        node: tuple(Branch("", random_.choice(names[place + 1 :])) for _ in rows[node])
        for place, node in enumerate(rows)
    }
    tree, values = Tree("T", nodes), [0.35, 0.8, 0.15, 0.6]
    shares = {
        node: [
            1 - sum(values[i] for i in row if i is not None) if i is None else values[i]
            for i in row
        ]
        for node, row in rows.items()
    }
    asked, paths = random_.choice(tree.order), {}
    for picks in itertools.product(*(range(len(row)) for row in rows.values())):
        node, path, chance = "A", [], 1
        while node in nodes:
            pick = picks[names.index(node)]
            path.append((node, pick))
            node, chance = nodes[node][pick].next, chance * shares[node][pick]
        if (asked, 0) in path:
            paths.setdefault(node, {})[tuple(path)] = chance
    outcome = min(paths)
    fact = Fact(frozenset([asked]), frozenset([(asked, 0)]), is_required=True)
    typed = [Quantity("", Text("", ""), Measure.PROBABILITY, 0, 0.3, 1, Uniform(0, 1))] * 4
    account = Account(tree, {node: rows[node] for node in tree.order}, outcome, [("", fact)], typed)
    fire = Fire(dt.date.min, None, [], account, typed)

    branches = {
        Siblings(members, True): [
            *(values[i] for i in members),
            1 - sum(values[i] for i in members),
        ]
        for members in ((0,), (1,), (2, 3))
    }
    factors = [term.probability(branches).item() for term in fire.joint_terms]
    for seen in (each for each in fire.counts(None) if not each.is_joint):
        factors.append(
            values[seen.quantity] if seen.observation.events else 1 - values[seen.quantity]
        )
    assert np.prod(factors) == approx(sum(paths[outcome].values()))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(12), 17, 40])
def test_random_sites_against_importance_sampling_with_the_models_own_probabilities(seed):
    tables = random_site(seed)
    for row in itertools.chain(*tables.values()):
        row.pop("Link", None)
    tables = as_sheets(tables)
    before = Study(site_of(tables))
    fires_of, cases = before.model().fires, before.draws
    chances = fires_of.frequencies(cases)
    chances /= chances.sum(axis=0)
    taken = random.Random(seed).choices(range(len(chances)), chances.mean(axis=1), k=8)
    log = logged(*("2020,,{},{}".format(*fires_of.endings[each]) for each in taken))
    weights = chances[taken].prod(axis=0)
    weights /= weights.sum()

    after = Study(site_of(tables | log))
    found = after.model().fires.frequencies(after.draws)
    found = (found / found.sum(axis=0)).mean(axis=1)
    expected = chances @ weights
    errors = np.sqrt((chances - expected[:, None]) ** 2 @ (weights**2 + weights / len(cases)))
    assert (np.abs(found - expected) <= 4 * errors + 1e-12).all()
