"""Which method a layout gets, and what happens when none will do."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.engine.spread import LARGEST_ERROR, Wall, plan_spread
from firerisk_xl.engine.spread.reach import ExactReach
from firerisk_xl.problems import FireRiskError
from tests.spread.layouts import grid, layout_of, one_case, random_walls
from tests.spread.oracles import simulated_loss
from tests.spread.sites import sampled_only


def each_way(walls):
    return [Wall(*ends, True) for w in walls for ends in [(w.between, w.and_), (w.and_, w.between)]]


def shuffled(walls):
    rng = np.random.default_rng(0)
    number = rng.permutation(16).tolist()
    walls = [walls[index] for index in rng.permutation(len(walls))]
    return [Wall(number[wall.between], number[wall.and_], wall.one_way) for wall in walls]


def planned(walls):
    """The plan, once its loss has agreed with plain simulation."""
    layout = layout_of(walls, np.random.default_rng(0).uniform(0.6, 0.95, len(walls)))
    spread = plan_spread(layout, 0)
    frequencies, burns = one_case(spread, layout.base, layout.starts)
    expected, error = simulated_loss(layout, layout.base, 200_000)
    assert layout.values @ burns == approx(expected, abs=4 * error)
    assert frequencies @ spread.sets @ layout.values == approx(expected, abs=4 * error)
    assert frequencies.sum() == approx(layout.starts.sum(), rel=1e-9)
    return spread


LISTED = {
    "4 x 4": grid(4, 4),
    "4 x 4, every wall one way, in any order": shuffled(each_way(grid(4, 4))),
    "any 24 walls among 16": random_walls(np.random.default_rng(1), 16, 24, 0.5),
    "15 rooms off a hall": [Wall(0, room, False) for room in range(1, 16)],
    "100 in a row": grid(1, 100),
    "20 buildings": [wall for n in range(20) for wall in grid(3, 3, first=9 * n)],
}
LOOSE = {
    "3 x 30": grid(3, 30),
    "60 rooms off a hall": [Wall(0, room, False) for room in range(1, 61)],
    "two storeys": grid(2, 30, storeys=True),
}


@pytest.mark.parametrize("name", LISTED)
def test_every_set_is_listed(name):
    assert planned(LISTED[name]).exact_sets


@pytest.mark.parametrize("name", LOOSE)
def test_reach_stays_exact_in_a_loosely_connected_building(name):
    spread = planned(LOOSE[name])
    assert spread.exact_reach and not spread.exact_sets


def test_a_tight_building_is_sampled_beside_a_listed_one():
    spread = planned([*grid(7, 7), *grid(2, 2, first=50)])
    assert not spread.exact_reach and not spread.exact_sets


def test_the_two_exact_methods_agree_on_one_way_walls():
    layout = layout_of(each_way(grid(3, 5)))
    holds = np.random.default_rng(0).random((len(layout.walls), 5))
    starts = np.repeat(layout.starts[:, None], 5, 1)
    listed = plan_spread(layout, 0).evaluate(holds, starts)[1]
    np.testing.assert_allclose(ExactReach(layout)(holds, starts), listed, rtol=1e-11)


def test_a_larger_sample_is_drawn_where_the_loss_rests_on_rare_fires():
    layout = layout_of(grid(4, 10), 0.9, 0.8, 0.95)
    # All the value is in one corner, and no fire starts near it.
    layout = replace(layout, values=np.eye(40)[-1], starts=layout.starts * (np.arange(40) < 20))
    with sampled_only():
        spread = plan_spread(layout, 0)
    found = one_case(spread, layout.base, layout.starts)[1][-1]
    error = spread.standard_error(layout.base, layout.starts, spread.sets[:, -1] * 1.0)
    exact = ExactReach(layout)(layout.base[:, None], layout.starts[:, None])[-1, 0]
    assert error <= LARGEST_ERROR / 2 * found
    assert found == approx(exact, abs=4 * error)


def test_a_loss_that_cannot_be_had_within_the_bound_is_refused():
    layout = layout_of(grid(7, 7), 0.99)
    layout = replace(layout, values=np.eye(49)[-1], starts=np.eye(49)[0])
    with pytest.raises(FireRiskError, match="rests on very rare fires"):
        plan_spread(layout, 0)


def test_rare_fires_are_no_obstacle_where_reach_is_exact():
    layout = layout_of([Wall(0, room, False) for room in range(1, 30)], 0.9999)
    layout = replace(layout, values=np.eye(30)[-1], starts=np.eye(30)[1])
    assert one_case(plan_spread(layout, 0), layout.base, layout.starts)[1][-1] == approx(
        1e-8, abs=0, rel=1e-9
    )


def test_planning_reports_progress_and_can_be_stopped():
    seen = []

    def progress(stage, done):
        seen.append(done)
        if done > 0.35:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        plan_spread(layout_of(grid(7, 7)), 0, progress=progress)
    assert len(seen) > 10 and seen == sorted(seen) and seen[0] == 0
