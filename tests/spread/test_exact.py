"""Listed sets and exact reach, against brute force and graphillion."""

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.engine.spread import Barrier, Spread
from firerisk_xl.engine.spread.reach import ExactReach
from tests.spread.layouts import each_way, grid, hall, layout_of, random_barriers, starts_of
from tests.spread.oracles import brute_force, graphillion_reach

slow = pytest.mark.slow


def spread_of(barriers, holds=0.75):
    layout = layout_of(barriers)
    return Spread(layout, np.full(len(barriers), holds), starts_of(layout))


@pytest.mark.parametrize("seed", range(30))
def test_no_set_differs_from_brute_force_even_with_barriers_near_0_and_1(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(2, 9))
    barriers = random_barriers(rng, count, rng.integers(1, 11), one_way=[0, 0.4, 1][seed % 3])
    layout = layout_of(barriers, count)
    holds, starts = rng.random(len(barriers)), starts_of(layout)
    if seed % 2:
        holds = rng.choice([0, 1e-14, 1e-7, 0.5, 1 - 1e-7, 1 - 1e-14, 1], len(barriers))
    expected = brute_force(layout, holds)

    spread = Spread(layout, holds, starts)
    sets = [frozenset(np.flatnonzero(row).tolist()) for row in spread.sets]
    found = {(s, sets[b]): p for s, b, p in zip(*spread.by_start, strict=True)}
    assert found == approx(expected, rel=1e-11, abs=0)

    by_set, by_pair = np.zeros(len(sets)), np.zeros((count, count))
    for (origin, members), probability in expected.items():
        by_set[sets.index(members)] += starts[origin] * probability
        by_pair[origin, list(members)] += probability
    frequencies = spread.frequencies(holds[:, None], starts[:, None])[:, 0]
    np.testing.assert_allclose(frequencies, by_set, rtol=1e-11)
    np.testing.assert_allclose(spread.reach, by_pair, rtol=1e-11)


@pytest.mark.parametrize("seed", range(18))
def test_reach_equals_brute_force_also_with_barriers_at_0_and_1(seed):
    rng = np.random.default_rng(seed)
    barriers = random_barriers(rng, int(rng.integers(2, 9)), 10, one_way=[0, 0.4, 1][seed % 3])
    whole = layout_of(barriers)
    buildings = whole.buildings(range(len(barriers)))
    layout = whole.of(max(buildings, key=lambda each: len(each.barriers)))
    count, starts = len(layout.barriers), starts_of(layout)
    holds = rng.choice([0, 1e-9, 0.5, 1 - 1e-9, 1], count) if seed % 2 else rng.random(count)
    expected = np.zeros(layout.compartments)
    for (start, burnt), chance in brute_force(layout, holds).items():
        expected[list(burnt)] += starts[start] * chance
    found = ExactReach(layout)(holds[:, None], starts[:, None])[:, 0]
    np.testing.assert_allclose(found, expected, rtol=1e-11)


@slow
@pytest.mark.parametrize(("rows", "columns"), [(4, 4), (5, 5), (12, 3)])
def test_exact_reach_equals_graphillion(rows, columns):
    pytest.importorskip("graphillion")
    layout = layout_of(grid(rows, columns))
    holds = np.random.default_rng(rows).uniform(0.55, 0.95, len(layout.barriers))
    reach = Spread(layout, holds, starts_of(layout)).reach
    start = columns + 1
    for target in set(range(rows * columns)) - {start}:
        expected = graphillion_reach(layout, holds, start, target)
        assert reach[start, target] == approx(expected, rel=1e-9, abs=0)


@slow
def test_the_two_exact_methods_agree_on_one_way_barriers():
    layout = layout_of(each_way(grid(3, 4)))
    holds, starts = np.random.default_rng(0).random(len(layout.barriers)), starts_of(layout)
    listed = starts @ Spread(layout, holds, starts).reach
    assert ExactReach(layout)(holds[:, None], starts[:, None])[:, 0] == approx(listed, rel=1e-11)


def shuffled(barriers):
    rng = np.random.default_rng(0)
    number = rng.permutation(16).tolist()
    barriers = [barriers[index] for index in rng.permutation(len(barriers))]
    return [Barrier(number[a], number[b], one_way) for a, b, one_way in barriers]


LISTED = {
    "4 x 4, every barrier one way, in any order": shuffled(each_way(grid(4, 4))),
    "any 24 barriers among 16": random_barriers(np.random.default_rng(1), 16, 24, 0.5),
    "15 rooms off a hall": hall(15),
    "100 in a row": grid(1, 100),
    "20 buildings": [each for n in range(20) for each in grid(3, 3, first=9 * n)],
}
LOOSE = {"4 x 30": grid(4, 30), "60 rooms off a hall": hall(60), "storeys": grid(2, 30, True)}


@slow
@pytest.mark.parametrize("name", LISTED)
def test_every_set_is_listed(name):
    spread = spread_of(LISTED[name])
    start, _, chance = spread.by_start
    assert spread.sample is None
    assert np.bincount(start, chance) == approx(1)


@slow
@pytest.mark.parametrize("name", LOOSE)
def test_reach_stays_exact_in_a_loosely_connected_building(name):
    spread = spread_of(LOOSE[name])
    assert spread.has_exact_reach
    assert spread.reach.sum() == approx(spread.sample.reach().sum(), rel=0.015)


def test_rare_fires_are_no_obstacle_where_reach_is_exact():
    assert spread_of(hall(29), 0.9999).reach[1, 29] == approx(1e-8, abs=0, rel=1e-9)
