"""Speed and error of fire spread: python -m benchmarks.spread [speed|errors|stated|reach|site]

Run it from the repository's root. `reach` needs graphillion.
"""

import argparse
import time
from pathlib import Path
from unittest.mock import patch

import numpy as np

from firerisk_xl import load
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.engine.sampling import draw
from firerisk_xl.engine.spread import Wall, plan_spread
from tests.sites import site_of
from tests.spread.layouts import (
    grid,
    layout_of,
    one_case,
    varied_layouts,
)
from tests.spread.oracles import graphillion_reach, simulated_loss
from tests.spread.sites import (
    grid_site,
    grid_tables,
    misplaced,
    only_barriers_uncertain,
    sampled_only,
    true_and_stated_error,
    without_flows,
)

ITERATIONS = 10_000
# ABB's building 358: Johansson 2000, report 3113, table 45 and appendix 3.
ABB = {
    (0.45, 0.6, 0.75): [(0, 1)],
    (0.7, 0.9, 0.95): [(0, 7), (1, 5), (1, 6), (1, 7)],
    (0.3, 0.5, 0.6): [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4), (5, 6), (6, 7)],
    (0.7, 0.7, 0.95): [(2, 5)],
}


def fastest(work, repeats=5):
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def listing(layout):
    """Burn frequencies as a sum over every state of the walls, vectorised over the cases."""
    count, walls = layout.compartments, len(layout.walls)
    failed = np.arange(2**walls)[:, None] >> np.arange(walls) & 1
    reach = np.tile(np.eye(count), (2**walls, 1, 1))
    for wall, fails in zip(layout.walls, failed.T, strict=True):
        reach[:, wall.between, wall.and_] = reach[:, wall.and_, wall.between] = fails
    reach = (np.linalg.matrix_power(reach, count) > 0).reshape(2**walls, -1).T.astype(float)

    def burns(holds, starts):
        found = []
        for first in range(0, holds.shape[1], 64):
            cases = np.s_[:, first : first + 64]
            chances = np.ones((2**walls, holds[cases].shape[1]))
            for wall, hold in enumerate(holds[cases]):
                np.multiply(chances[: 2**wall], 1 - hold, out=chances[2**wall : 2 ** (wall + 1)])
                chances[: 2**wall] *= hold
            pairs = (reach @ chances).reshape(count, count, -1)
            found.append(np.einsum("sc,stc->tc", starts[cases], pairs))
        return np.hstack(found)

    return burns


def abb_speed():
    """Seconds for 10,000 iterations, and how many times faster than the listing that is."""
    walls = [Wall(*pair, False) for pairs in ABB.values() for pair in pairs]
    low, base, high = np.array([ends for ends, pairs in ABB.items() for _ in pairs]).T
    layout = layout_of(walls, base, low, high, compartments=9)
    holds = np.random.default_rng(0).triangular(low, base, high, (ITERATIONS, len(walls))).T.copy()
    starts = np.repeat(layout.starts[:, None], ITERATIONS, 1)
    spread, listed = plan_spread(layout, 0), listing(layout)
    np.testing.assert_allclose(spread.evaluate(holds, starts)[1], listed(holds, starts), 1e-10)
    ours = fastest(lambda: spread.evaluate(holds, starts), 20)
    theirs = fastest(lambda: listed(holds, starts), 3)
    return {"seconds": ours, "listing, seconds": theirs, "times faster": theirs / ours}


def abb_engine():
    """Seconds to draw 10,000 iterations of every quantity and work out the expected loss, for
    numpy to draw as many triangular variates, and the ratio."""
    site = load(Path(__file__).resolve().parent.parent / "workbooks" / "abb.xlsx")
    model = Study(site).model()
    count = ITERATIONS * sum(each.distribution is not None for each in site.quantities)
    rng = np.random.default_rng(0)
    ours = fastest(lambda: model.expected(next(draw(site.quantities, ITERATIONS, 0))), 15)
    theirs = fastest(lambda: rng.triangular(0.55, 0.75, 0.95, count), 15)
    return {"seconds": ours, "drawing, seconds": theirs, "times as long": ours / theirs}


def _widest_swap(found, true):
    """The largest true gap between two bars that are shown in the wrong order."""
    true = np.asarray(true)[np.argsort(found)]
    return float((np.maximum.accumulate(true) - true).max())


def _interval(values):
    return np.ptp(np.percentile(values, [5, 95]))


def site_errors(site):
    """A whole study, sampled beside exact. Bars are measured as shares of the expected loss."""
    exact, sampled = Study(site), Study(site)
    with sampled_only():
        sampled.model()
    loss, found, true = exact.expected(), sampled.simulation().values, exact.simulation().values
    swings = {bar.code: bar.swing for bar in exact.tornado()}
    bars = np.array([(bar.swing, swings[bar.code]) for bar in sampled.tornado()]).T / loss
    return {
        "error at Base": sampled.expected() / loss - 1,
        "stated error": sampled.deterministic().losses.spread_error(site.settings.perspective)
        / loss,
        "bars": bars.shape[1],
        "outside their places": misplaced(bars[1], places(sampled)),
        "widest swap": _widest_swap(*bars),
        "iterations, rms": np.sqrt(np.mean((found / true - 1) ** 2)),
        "mean": found.mean() / true.mean() - 1,
        "standard deviation": found.std() / true.std() - 1,
        "90 % interval": _interval(found) / _interval(true) - 1,
    }


def errors():
    def long(*size, **options):
        return only_barriers_uncertain(site_of(without_flows(grid_tables(*size, **options))))

    wide = 0.1, 0.5, 0.9
    sites = {
        "3 × 6, total": grid_site(3, 6),
        "4 × 4, owner": grid_site(4, 4, perspective="owner"),
        "4 × 30": long(4, 30),
        "4 × 30, one link": long(4, 30, links=1),
        "4 × 30, 0.2 to 0.5": long(4, 30, holds=(0.2, 0.35, 0.5)),
        "4 × 30, 0.1 to 0.9": long(4, 30, holds=wide),
        "4 × 30, 0.1 to 0.9, 12 links": long(4, 30, holds=wide, links=12),
        "4 × 30, 0 to 1, 40 links": long(4, 30, holds=(0, 0.9, 1), links=40),
        "2 × 50 storeys": long(2, 50, True),
    }
    return {name: site_errors(site) for name, site in sites.items()}


def stated_errors(seeds=8):
    """Whether the stated standard error is the true one: then the last figure is near 1."""
    figures = {}
    for number, (name, layout) in enumerate(varied_layouts().items()):
        found = [true_and_stated_error(layout, number * seeds + seed) for seed in range(seeds)]
        true, stated = np.array(found).T
        figures[name] = {
            "stated, mean": stated.mean(),
            "true, worst": np.abs(true).max(),
            "true over stated, rms": np.sqrt(np.mean((true / stated) ** 2)),
        }
    return figures


def grid_reach(pairs=((0, 1), (94, 104), (94, 105), (63, 85), (102, 106))):
    """The 10 × 20 grid beside plain simulation and graphillion, each gap in standard errors."""
    walls = grid(20, 10)  # graphillion's work grows exponentially with the length of a row
    base = np.random.default_rng(0).uniform(0.55, 0.95, len(walls))
    layout = layout_of(walls, base, np.full(len(walls), 0.55), np.full(len(walls), 0.95))
    spread = plan_spread(layout, 0)
    found = layout.values @ one_case(spread, base, layout.starts)[1]
    error = spread.standard_error(base, layout.starts, spread.sets @ layout.values)
    means, spreads = np.array([simulated_loss(layout, base, 10**6, seed) for seed in range(8)]).T
    true, its_error = means.mean(), spreads.mean() / len(means) ** 0.5
    figures = {"loss": (found, true, (found - true) / np.hypot(error, its_error))}
    reach = spread.by_start(base)[3]
    for start, target in pairs:
        true = graphillion_reach(layout, base, start, target)
        error = spread.standard_error(base, np.eye(200)[start], spread.sets[:, target] * 1.0)
        found = reach[start, target]
        figures[f"{start} to {target}"] = found, true, (found - true) / error
    keys = "found", "reference", "standard errors apart"
    return {name: dict(zip(keys, row, strict=True)) for name, row in figures.items()}


def grid_study():
    """Seconds for each analysis of a 10 × 20 site, and how far another sample moves its tornado."""
    site = grid_site(10, 20)
    study = Study(site, iterations=ITERATIONS)
    steps = study.model, study.deterministic, study.tornado, study.simulation
    figures = {f"{step.__name__}, seconds": fastest(step, 1) for step in steps}
    figures["seconds"] = sum(figures.values())
    figures["stated error"] = study.deterministic().spread_error / study.expected()
    swings = {bar.code: bar.swing for bar in study.tornado()}
    with patch("firerisk_xl.engine.model.SPREAD_SEED", 1):
        other = {bar.code: bar.swing for bar in Study(site).tornado()}
    one, another = np.array([(swings[code], other[code]) for code in swings]).T / study.expected()
    spans = places(study)
    return figures | {
        "bars over the loss, rms": np.sqrt(np.mean((one - another) ** 2) / 2),
        "widest swap over the loss": _widest_swap(another, one),
        "places of a bar, median": np.median([len(span) for span in spans]),
    }


def main():
    parts = {
        "speed": lambda: {"ABB's engine": abb_engine(), "ABB's spread": abb_speed()},
        "errors": errors,
        "stated": stated_errors,
        "reach": grid_reach,
        "site": lambda: {"10 × 20": grid_study()},
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    chosen = parser.parse_args().part
    for part in [chosen] if chosen else parts:
        for name, figures in parts[part]().items():
            print(f"{name}:", "; ".join(f"{key} {value:.5g}" for key, value in figures.items()))


if __name__ == "__main__":
    main()
