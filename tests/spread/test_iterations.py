"""The iterations of a simulation where spread is sampled, against exact reach."""

from dataclasses import replace
from functools import cache
from unittest.mock import patch

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.engine.sampling import draw
from firerisk_xl.engine.spread import Wall
from firerisk_xl.engine.spread.iterations import Iterations
from firerisk_xl.engine.spread.reach import ExactReach
from firerisk_xl.engine.spread.response import Response
from firerisk_xl.engine.spread.sampled import sampled_spread
from firerisk_xl.problems import FireRiskError
from tests.sites import site_of
from tests.spread.layouts import burn_frequencies, grid, in_zones, layout_of, one_link_moved
from tests.spread.oracles import simulated_loss
from tests.spread.sites import (
    grid_site,
    grid_tables,
    misplaced,
    only_barriers_uncertain,
    sampled_only,
    without_flows,
)

WIDE = layout_of(grid(20, 3), 0.5, 0.1, 0.9)
LAYOUTS = {
    "weak": layout_of(grid(20, 3), 0.35, 0.2, 0.5),
    "wide": WIDE,
    "wide, four links": replace(WIDE, links=np.arange(len(WIDE.walls)) % 4),
    "lopsided, small links": in_zones(layout_of(grid(20, 3), 0.9, 0, 1), 24),
    "storeys": layout_of(grid(2, 25, storeys=True), 0.6, 0.3, 0.9),
}


@cache
def spread_of(name):
    return sampled_spread(LAYOUTS[name], np.random.default_rng(0))


def exact_losses(layout, holds):
    return layout.values @ burn_frequencies(ExactReach(layout), holds, layout.starts)


@pytest.mark.parametrize("name", LAYOUTS)
def test_noise_does_not_widen_the_simulation(name):
    layout = LAYOUTS[name]
    holds, starts = layout.draw(1_000, np.random.default_rng(1))
    frequencies, burns = spread_of(name).evaluate(holds, starts, are_drawn=True)
    found, true = layout.values @ burns, exact_losses(layout, holds)
    assert found.mean() == approx(true.mean(), rel=0.005)
    assert 0.97 < found.std() / true.std() < 1.01
    assert np.corrcoef(found, true)[0, 1] > 0.99
    assert frequencies.min() >= 0
    assert frequencies.sum(axis=0) == approx(layout.starts.sum(), rel=1e-9)


def test_an_iteration_does_not_hang_on_those_beside_it():
    holds, starts = WIDE.draw(40, np.random.default_rng(1))
    together = spread_of("wide").evaluate(holds, starts, are_drawn=True)[1]
    alone = spread_of("wide").evaluate(holds[:, 7:8], starts[:, 7:8], are_drawn=True)[1]
    assert alone[:, 0] == approx(together[:, 7], rel=1e-9)


@pytest.mark.parametrize("name", ["wide, four links", "lopsided, small links"])
def test_the_bar_of_every_link_is_close(name):
    layout, spread = LAYOUTS[name], spread_of(name)
    holds = np.hstack([one_link_moved(layout, end) for end in (layout.low, layout.high)])
    burns = burn_frequencies(lambda *case: spread.evaluate(*case)[1], holds, layout.starts)
    found, true = (
        np.subtract(*losses.reshape(2, -1))
        for losses in (layout.values @ burns, exact_losses(layout, holds))
    )
    assert found == approx(true, rel=0.05)


def test_a_tight_building_with_any_barrier_anywhere_from_0_to_1():
    layout = layout_of(grid(9, 9), 0.5, 0, 1)
    holds, starts = layout.draw(8, np.random.default_rng(1))
    spread = sampled_spread(layout, np.random.default_rng(0))
    found = layout.values @ spread.evaluate(holds, starts, are_drawn=True)[1]
    true = [simulated_loss(layout, case, 100_000)[0] for case in holds.T]
    assert np.ptp(true) > 0.2 * np.mean(true)
    assert found == approx(true, rel=0.04)


def test_what_better_barriers_save_in_each_iteration():
    tables = without_flows(grid_tables(15, 3, holds=(0.2, 0.6, 0.9)))
    tables["Alternatives"] = [["Alternative"], ["Now"], ["One"], ["Room"], ["Sprinklers"]]
    walls = tables["Barriers"]
    better = [("One", walls[12]), *(("Room", row) for row in walls if "Room 22" in row[1:3])]
    walls += [[None, *row[1:4], None, 0.8, 0.9, 0.99, None, name] for name, row in better]
    tables["Parameters"][0].append("Alternative")
    tables["Parameters"].append(["sprinkler", None, 0.96, 0.98, 0.99, "Sprinklers"])
    site = only_barriers_uncertain(site_of(tables))
    sampled, exact = Study(site, iterations=500), Study(site, iterations=500)
    with sampled_only():
        assert {sampled.model(index).spread.exact_reach for index in range(4)} == {False}
    assert exact.model().spread.exact_reach
    for index in (1, 2, 3):
        found, true = (x.simulation().values - x.simulation(index).values for x in (sampled, exact))
        assert found.mean() == approx(true.mean(), rel=0.02)
        assert found.std() == approx(true.std(), rel=0.03)
        found, true = (x.expected() - x.expected(index) for x in (sampled, exact))
        assert found == approx(true, rel=0.05)


def long_tables(holds=(0.1, 0.5, 0.9), **options):
    """Narrow enough for exact reach, with its barriers' rows padded for A, B and Computed from."""
    tables = without_flows(grid_tables(15, 3, holds=holds, **options))
    header, *rows = tables["Barriers"]
    header += ["A", "B", "Computed from"]
    for row in rows:
        row += [None] * (len(header) - len(row))
    return tables, rows


def sampled_and_exact(site, kind="total"):
    cases = next(draw(site.quantities, 2_000, 1))
    with sampled_only():
        found = Study(site).model().expected(cases, kind)
    return found, Study(site).model().expected(cases, kind)


@pytest.mark.parametrize(
    ("links", "step", "good", "chance"), [(1, 2, 0.999, 0.008), (4, 1, 0.8, 0.02)]
)
def test_a_rare_defect_in_a_whole_type_of_barrier_is_not_lost(links, step, good, chance):
    tables, rows = long_tables()
    tables["Distributions"] = [["Code", "Value", "Weight"]]
    for number, row in enumerate(rows[::step]):
        row[4:9] = f"Type {number % links}", None, None, None, "discrete"
        tables["Distributions"] += [[row[0], 0.1, chance], [row[0], good, 1 - chance]]
    found, true = sampled_and_exact(only_barriers_uncertain(site_of(tables)))
    worst = np.argsort(true)[-3:]
    assert true[worst].min() > 4 * np.median(true)
    assert found[worst] == approx(true[worst], rel=0.05)
    assert (found.mean(), found.std()) == approx((true.mean(), true.std()), rel=0.015)


def test_barriers_whose_fault_trees_share_an_event_move_together():
    tables, rows = long_tables()
    trees = tables["Fault trees"] = [["Event", "Input to", "Type", "Min", "Base", "Max"]]
    for n, row in enumerate(rows):
        row[5:8], row[12] = [None] * 3, f"not Wall {n}"
        power = [] if n else ["probability", 0.01, 0.2, 0.7]
        door = [f"Door {n}", f"Wall {n}", "probability", 0.05, 0.2, 0.5]
        trees += [[f"Wall {n}", None, "OR"], door, ["Power", f"Wall {n}", *power]]
    found, true = sampled_and_exact(site_of(tables))
    assert (found.mean(), found.std()) == approx((true.mean(), true.std()), rel=0.01)


def test_persons_in_one_room_keep_their_uncertainty():
    tables, _ = long_tables()
    tables["Costs"].append(["destroyed", "Room 44", "persons", None, 10, None])
    found, true = sampled_and_exact(only_barriers_uncertain(site_of(tables)), "persons")
    assert (found.mean(), found.std()) == approx((true.mean(), true.std()), rel=0.02)


def test_bars_of_barriers_at_0_or_1_keep_within_their_places():
    kinds = np.array([(0, 0, 0), (1, 1, 1), (0.1, 0.5, 0.9), (0.1, 0.5, 0.9), (0, 1, 1), (0, 0, 1)])
    site = site_of(long_tables(kinds[np.random.default_rng(2).integers(0, 6, 72)])[0])
    sampled, swings = Study(site), {bar.code: bar.swing for bar in Study(site).tornado()}
    with sampled_only():
        spans = places(sampled)
    assert misplaced(np.array([swings[bar.code] for bar in sampled.tornado()]), spans) == 0


def test_a_simulation_from_the_distributions_of_an_earlier_year():
    now, then = (grid_site(4, 4, holds=ends, links=2) for ends in [(0.7, 0.8, 0.9), (0.1, 0.6, 1)])
    cases = next(draw(then.quantities, 300, 0))
    with sampled_only(), patch.object(Iterations, "_is_plain_quiet", return_value=False):
        found = Study(now).model().drawn_from(then.quantities).expected(cases)
    assert found == approx(Study(then).model().expected(cases), rel=0.05)


def test_steering_keeps_flows_insurance_and_the_band():
    site = grid_site(4, 4, holds=(0.1, 0.5, 0.9), perspective="owner")
    sampled, exact = Study(site, iterations=1_000), Study(site, iterations=1_000)
    with sampled_only(), patch.object(Iterations, "_is_plain_quiet", return_value=False):
        found = sampled.simulation().values
    assert found == approx(exact.simulation().values, rel=0.05)
    assert found.std() == approx(exact.simulation().sd, rel=0.01)
    common = exact.band.p50 > 0.02 * exact.deterministic().losses.starts.sum()
    width = (exact.band.p95 - exact.band.p5)[common]
    for name in ("p5", "p50", "p95"):
        ours = np.interp(exact.band.losses, sampled.band.losses, getattr(sampled.band, name))
        assert (np.abs(ours - getattr(exact.band, name))[common] < 0.05 * width).all()


@pytest.mark.parametrize("doors", [1, 2])
def test_a_vault_behind_barriers_that_seldom_fail_is_not_lost(doors):
    walls = [*grid(10, 3), *(Wall(29 + n, 30 + n, False) for n in range(doors))]
    ends = ((0.5, 0.995), (0.1, 0.992), (0.9, 0.998))
    layout = layout_of(
        walls, *([room] * (len(walls) - doors) + [vault] * doors for room, vault in ends)
    )
    layout.values[-1] = 2e5 / 0.005**doors
    holds, starts = layout.draw(300, np.random.default_rng(1))
    spread = sampled_spread(layout, np.random.default_rng(0))
    found = layout.values @ spread.evaluate(holds, starts, are_drawn=True)[1]
    true = exact_losses(layout, holds)
    assert found.mean() == approx(true.mean(), rel=0.02)
    assert found.std() == approx(true.std(), rel=0.05)


def test_a_simulation_that_plain_simulation_contradicts_is_refused():
    layout = layout_of(grid(10, 20), 0.5, 0, 1)
    spread = sampled_spread(layout, np.random.default_rng(0), share=0.2)
    honest = Response.__call__
    with (
        patch.object(Response, "__call__", lambda self, holds: 1.3 * honest(self, holds)),
        pytest.raises(FireRiskError, match=r"among 200 connected .* Narrow the ranges"),
    ):
        spread.evaluate(*layout.draw(2, np.random.default_rng(1)), are_drawn=True)


def test_preparing_the_iterations_reports_progress_and_can_be_stopped():
    seen = []

    def progress(stage, done):
        seen.append(done)
        if is_simulating and done > 0.5:
            raise KeyboardInterrupt

    is_simulating = False
    spread = sampled_spread(WIDE, np.random.default_rng(0), progress=progress)
    is_simulating, seen = True, []
    with pytest.raises(KeyboardInterrupt):
        spread.evaluate(*WIDE.draw(2, np.random.default_rng(1)), are_drawn=True)
    assert len(seen) > 5 and seen == sorted(seen)
