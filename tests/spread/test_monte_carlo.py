"""Sampled fires against brute force and graphillion."""

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.engine.spread import Spread
from firerisk_xl.engine.spread.monte_carlo import BLOCKS, MonteCarlo
from tests.spread.layouts import grid, layout_of, random_barriers, starts_of
from tests.spread.oracles import brute_force, graphillion_reach


def sample_of(layout, holds, each=4096):
    origins = np.tile(np.arange(layout.compartments), each)
    return MonteCarlo(layout.compartments, layout.barriers, holds, origins)


def burns_of(fires, cases):
    """[compartments, cases]"""
    flat, count = fires.frequencies.T.ravel(), max(len(fires.numbers), 1)
    return np.array([np.bincount(each // count, flat[each], cases) for each in fires.burnt])


def random_case(seed):
    rng = np.random.default_rng(seed)
    layout = layout_of(random_barriers(rng, 6, 9, one_way=[0, 0.4, 1][seed % 3]), 6)
    return rng, layout, rng.choice([0, 0.3, 0.5, 0.7, 0.9, 1], 9)


@pytest.mark.parametrize("seed", range(9))
def test_each_set_comes_as_often_as_brute_force_says(seed):
    _, layout, holds = random_case(seed)
    sample, expected = sample_of(layout, holds), brute_force(layout, holds)
    sets = [frozenset(np.flatnonzero(row).tolist()) for row in sample.sets]
    found = {(s, sets[b]): p for s, b, p in zip(*sample.by_start(), strict=True)}
    assert found.keys() <= expected.keys()
    for pair, chance in expected.items():
        binomial_error = np.sqrt(max(chance * (1 - chance), 0) / 4096)
        assert found.get(pair, 0) == approx(chance, abs=4.5 * binomial_error + 1e-12)


@pytest.mark.parametrize("seed", range(9))
def test_running_only_the_affected_fires_again_equals_running_them_all(seed):
    rng, layout, base = random_case(seed)
    # No barrier moves, then about one, then more, and last all.
    moves = rng.random((9, 5)) < [0, 0.1, 0.3, 0.6, 1]
    holds = np.where(moves, rng.choice([0, 0.2, 0.6, 1], (9, 5)), base[:, None])
    sample, starts = sample_of(layout, base), rng.random((6, 5))
    unchanged, rerun = sample.run(holds, starts)
    found = sample.sets.T @ unchanged + burns_of(rerun, 5)
    for case in range(5):
        anew = starts[:, case] @ sample_of(layout, holds[:, case]).reach()
        assert found[:, case] == approx(anew, rel=1e-9)


def test_the_parts_make_up_the_whole_sample_wherever_they_begin():
    _, layout, holds = random_case(1)
    sample, starts = sample_of(layout, holds), starts_of(layout)
    burns = []
    for first, count in ((100, 300), (400, BLOCKS - 300)):
        cases = (x[:, None].repeat(count, 1) for x in (holds, starts))
        burns.append(burns_of(sample.run_parts(*cases, BLOCKS, first), count))
    assert np.hstack(burns).mean(axis=1) == approx(starts @ sample.reach(), rel=1e-9)


@pytest.mark.slow
def test_sampled_reach_scatters_round_graphillions_as_a_binomial_should():
    pytest.importorskip("graphillion")
    layout = layout_of(grid(8, 6))
    holds = np.random.default_rng(0).uniform(0.55, 0.95, len(layout.barriers))
    spread = Spread(layout, holds, starts_of(layout))
    assert not spread.has_exact_reach
    fires, gaps = np.bincount(spread.sample.origins), []
    for start in range(0, 34, 2):
        for target in (start + 1, start + 13):
            true = graphillion_reach(layout, holds, start, target)
            gaps.append(
                (spread.reach[start, target] - true) / np.sqrt(true * (1 - true) / fires[start])
            )
    assert 0.6 < np.sqrt(np.mean(np.square(gaps))) < 1.4
