"""Errors of sampled fire spread: python -m benchmarks.spread [errors stated savings rare reach]

Run it from the repository's root. `reach` needs graphillion. `benchmarks.run` has the times.
"""

import sys
import time
from pathlib import Path
from unittest.mock import patch

import numpy as np

from firerisk_xl import load
from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.analysis.valuation import annuity_of
from firerisk_xl.engine.sampling import draw
from firerisk_xl.engine.spread import Barrier, Spread
from tests.sites import site_of
from tests.spread.layouts import grid, layout_of, starts_of
from tests.spread.oracles import graphillion_reach
from tests.spread.sites import (
    grid_site,
    grid_tables,
    high_deductible,
    misplaced,
    only_barriers_uncertain,
    sampled_only,
    with_alternatives,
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
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def listing(layout):
    """Burn frequencies as a sum over every state of the barriers, vectorised over the cases."""
    count, barriers = layout.compartments, len(layout.barriers)
    failed = np.arange(2**barriers)[:, None] >> np.arange(barriers) & 1
    reach = np.tile(np.eye(count), (2**barriers, 1, 1))
    for barrier, fails in zip(layout.barriers, failed.T, strict=True):
        reach[:, barrier.between, barrier.and_] = reach[:, barrier.and_, barrier.between] = fails
    reach = (np.linalg.matrix_power(reach, count) > 0).reshape(2**barriers, -1).T.astype(float)

    def burns(holds, starts):
        found = []
        for first in range(0, holds.shape[1], 64):
            cases = np.s_[:, first : first + 64]
            chances = np.ones((2**barriers, holds[cases].shape[1]))
            for barrier, hold in enumerate(holds[cases]):
                np.multiply(
                    chances[: 2**barrier], 1 - hold, out=chances[2**barrier : 2 ** (barrier + 1)]
                )
                chances[: 2**barrier] *= hold
            pairs = (reach @ chances).reshape(count, count, -1)
            found.append(np.einsum("sc,stc->tc", starts[cases], pairs))
        return np.hstack(found)

    return burns


def abb_speed():
    """Seconds for 10,000 iterations, and how many times faster than the listing that is."""
    barriers = [Barrier(*pair, False) for pairs in ABB.values() for pair in pairs]
    low, base, high = np.array([ends for ends, pairs in ABB.items() for _ in pairs]).T
    layout = layout_of(barriers, 9)
    holds = (
        np.random.default_rng(0).triangular(low, base, high, (ITERATIONS, len(barriers))).T.copy()
    )
    starts = np.repeat(starts_of(layout)[:, None], ITERATIONS, 1)
    spread, listed = Spread(layout, base, starts_of(layout)), listing(layout)

    def burns():
        return spread.sets.T @ spread.frequencies(holds, starts)

    np.testing.assert_allclose(burns(), listed(holds, starts), 1e-10)
    ours = fastest(burns, 20)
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


def _interval(values):
    return np.ptp(np.percentile(values, [5, 95]))


def _rms(values):
    return np.sqrt(np.mean(np.square(values)))


def sampled_study(site, sample=0):
    """Forced to sample. Each `sample` has other random numbers."""
    study, seeds = Study(site), np.random.SeedSequence
    with (
        sampled_only(),
        patch("numpy.random.SeedSequence", lambda key: seeds([*key, sample] if sample else key)),
    ):
        for index in range(len(site.alternatives)):
            study.model(index)
    return study


def exact_study(site):
    """Long buildings without flows are exact in the simulation too, if slowly."""
    study = Study(site)
    with patch("firerisk_xl.engine.spread.site._QUICK_CIRCUIT", 10**9):
        study.model()
    return study


def site_errors(site):
    """A whole study, sampled beside exact, in per cent."""
    exact, sampled = exact_study(site), sampled_study(site)
    loss, found, true = exact.expected(), sampled.simulation(), exact.simulation()
    swings = {bar.code: bar.swing for bar in exact.tornado()}
    bars = np.array([swings[bar.code] for bar in sampled.tornado()])
    barriers = [
        bar.swing / swings[bar.code] - 1 for bar in sampled.tornado() if bar.code[0] in "WT"
    ]
    error = sampled.deterministic().losses.spread_error(site.settings.perspective)
    return {
        "error at Base": 100 * (sampled.expected() / loss - 1),
        "stated": 100 * error / loss,
        "barrier bars, rms": 100 * _rms(barriers),
        "mean": 100 * (found.mean / true.mean - 1),
        "interval": 100 * (_interval(found.values) / _interval(true.values) - 1),
        "standard deviation": 100 * (found.sd / true.sd - 1),
        "stated widening": 100 * spread_error.widening(spread_error.loss_noise_share(sampled)),
        "bars": len(bars),
        "outside their places": misplaced(bars, places(sampled)),
    }


def long_site(*size, **options):
    return site_of(without_flows(grid_tables(*size, **options)))


def errors():
    sites = {
        "4 × 4": grid_site(4, 4),
        "4 × 4, insurer, 3 links": grid_site(4, 4, perspective="insurer", links=3),
        "3 × 60": long_site(3, 60),
        "3 × 30, 0.1 to 0.9": long_site(3, 30, holds=(0.1, 0.5, 0.9)),
        "2 × 50, one-way floors": long_site(2, 50, True),
        "3 × 30, only barriers drawn": only_barriers_uncertain(long_site(3, 30)),
    }
    return ((name, site_errors(site)) for name, site in sites.items())


def stated(samples=40):
    """Whether the stated standard error is the true one: then their ratio is near 1."""
    sites = {
        "3 × 4, owner": grid_site(3, 4, perspective="owner"),
        "3 × 20, weak": long_site(3, 20, holds=(0.3, 0.4, 0.5)),
        "3 × 4, high deductible": site_of(high_deductible(3, 4)),
    }
    for name, site in sites.items():
        true, kind = Study(site).expected(), site.settings.perspective
        found = (sampled_study(site, number).deterministic() for number in range(samples))
        gaps, said = np.array(
            [(x.expected[kind] - true, x.losses.spread_error(kind)) for x in found]
        ).T
        yield (
            name,
            {
                "stated, per cent": 100 * said.mean() / true,
                "true over stated, rms": _rms(gaps / said),
                "within twice the stated": np.mean(np.abs(gaps) < 2 * said),
            },
        )


def savings():
    """What each alternative saves, sampled beside exact, in per cent."""
    site = site_of(with_alternatives(grid_tables(4, 4)))
    exact, sampled = Study(site), sampled_study(site)
    for ours, true in zip(appraisals(sampled)[1:], appraisals(exact)[1:], strict=True):
        models = sampled.model(), ours.option.model
        annual = ours.npvs() / annuity_of(site.settings)
        share = spread_error.saving_noise_share(sampled, *models, annual)
        yield (
            ours.option.name,
            {
                "error at Base": 100 * (ours.flows.fall[0] / true.flows.fall[0] - 1),
                "stated": 100 * spread_error.saving(sampled, *models)[1] / true.flows.fall[0],
                "mean": 100 * (ours.mean / true.mean - 1),
                "interval": 100 * ((ours.p95 - ours.p5) / (true.p95 - true.p5) - 1),
                "stated widening": 100 * spread_error.widening(share),
            },
        )


def rare():
    """The insurer's loss on a 4 × 5 grid with good barriers, beside listing all its sets."""
    site = site_of(high_deductible(4, 5))
    sampled = Study(site).deterministic()
    with (
        patch.multiple("firerisk_xl.engine.spread.site", MOST_SETS=10**6, _SETS_A_SITE=10**6),
        patch("firerisk_xl.engine.spread.exact.MOST_NODES", 10**7),
    ):
        exact = Study(site).deterministic()
    assert exact.spread_error is None
    yield (
        "4 × 5",
        {
            "found": sampled.expected["insurer"],
            "stated error": sampled.losses.spread_error("insurer"),
            "exact": exact.expected["insurer"],
        },
    )


def reach(pairs=((0, 1), (94, 104), (94, 105), (63, 85), (102, 106))):
    """The 10 × 20 grid beside graphillion."""
    layout = layout_of(grid(20, 10))  # graphillion's work grows exponentially with a row's length
    holds = np.random.default_rng(0).uniform(0.55, 0.95, len(layout.barriers))
    spread = Spread(layout, holds, starts_of(layout))
    fires = np.bincount(spread.sample.origins)
    for start, target in pairs:
        found, true = spread.reach[start, target], graphillion_reach(layout, holds, start, target)
        apart = (found - true) / np.sqrt(true * (1 - true) / fires[start])
        yield f"{start} to {target}", {"found": found, "true": true, "standard errors apart": apart}


PARTS = {part.__name__: part for part in (errors, stated, savings, rare, reach)}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        for name, figures in PARTS[part]():
            listed = "; ".join(f"{key} {value:.3g}" for key, value in figures.items())
            print(f"{name}: {listed}", flush=True)
