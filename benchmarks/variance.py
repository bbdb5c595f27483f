"""Variance shares on ABB, against SALib driving the same model: python -m benchmarks.variance

The error of a method is the root mean square, over some seeds, of its largest error in any
first-order share. The reference is SALib's Sobol estimator at a large sample. Each SALib method
gets the smallest sample, by doubling, at which its error is no larger than ours. Its cases are
evaluated in bulk to find that error, and then charged at the measured time of one case at a time.
Where the largest sample tried is still less accurate, the ratio is a lower bound. It takes minutes.
"""

from __future__ import annotations

import time
import warnings
from pathlib import Path

import numpy as np
from SALib.analyze import rbd_fast, sobol
from SALib.sample import latin
from SALib.sample import sobol as saltelli

from firerisk_xl import load
from firerisk_xl.analysis.decisions.variance import variance_shares
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import input_groups, risk_quantities
from firerisk_xl.engine.cases import at_base

ABB = Path(__file__).resolve().parent.parent / "workbooks" / "abb.xlsx"
_BATCH = 20_000


class Driven:
    """The first alternative as a function of one percentile an input, as SALib wants it."""

    def __init__(self, site):
        self.site, self.model = site, Study(site).model()
        among = risk_quantities(site, site.alternatives[0].name)
        self.inputs = input_groups(site, (i for i in among if site.quantities[i].distribution))
        self.codes = [each.code for each in self.inputs]
        count = len(self.inputs)
        self.problem = {"num_vars": count, "names": self.codes, "bounds": [[0, 1]] * count}

    def cases(self, percentiles):
        cases = at_base(self.site.quantities, len(percentiles))
        for each, column in zip(self.inputs, percentiles.T, strict=True):
            for index in each.members:
                cases.set(index, self.site.quantities[index].distribution.ppf(column))
        return cases

    def results(self, percentiles):
        batches = (percentiles[i : i + _BATCH] for i in range(0, len(percentiles), _BATCH))
        return np.concatenate([self.model.expected(self.cases(batch)) for batch in batches])

    def seconds_a_case(self):
        """Of the model alone: turning percentiles into values is not charged."""
        cases = self.cases(np.random.default_rng(0).random((300, len(self.inputs))))
        start = time.process_time()
        for column in range(len(cases)):
            self.model.expected(cases[column : column + 1])
        return (time.process_time() - start) / len(cases)

    def sobol(self, size, seed):
        """The shares and the number of cases."""
        points = saltelli.sample(self.problem, size, calc_second_order=False, seed=seed)
        results = self.results(points)
        found = sobol.analyze(self.problem, results, False, num_resamples=2, seed=seed)
        return found["S1"], len(points)

    def rbd_fast(self, size, seed):
        points = latin.sample(self.problem, size, seed=seed)
        with warnings.catch_warnings(action="ignore"):
            found = rbd_fast.analyze(self.problem, points, self.results(points), num_resamples=2)
        return np.array(found["S1"]), size

    def ours(self, seed):
        """The shares, and the seconds for all of it: compiling, drawing, simulating, fitting."""
        start = time.process_time()
        found = {
            each.input.code: each.share for each in variance_shares(Study(self.site, seed=seed))
        }
        return np.array([found.get(code, 0) for code in self.codes]), time.process_time() - start


def against_salib(seeds: int = 4, reference_runs: int = 16) -> dict[str, float]:
    """CPU seconds, errors and `ratio`, which is against the quicker of SALib's two methods."""
    driven = Driven(load(ABB))
    reference = np.mean([driven.sobol(2048, 100 + run)[0] for run in range(reference_runs)], axis=0)

    def error(runs):
        return float(np.sqrt(np.mean([np.abs(run - reference).max() ** 2 for run in runs])))

    shares, seconds = zip(*(driven.ours(seed) for seed in range(1, seeds + 1)), strict=True)
    found = {"seconds": float(np.median(seconds)), "error": error(shares)}
    found["seconds_a_case"] = driven.seconds_a_case()
    for method, size, largest in ((driven.sobol, 128, 4096), (driven.rbd_fast, 4096, 131_072)):
        while True:
            shares, cases = zip(*(method(size, seed) for seed in range(1, seeds + 1)), strict=True)
            if error(shares) <= found["error"] or size >= largest:
                break
            size *= 2
        name = method.__name__
        found[f"{name}_cases"], found[f"{name}_error"] = cases[0], error(shares)
        found[f"{name}_seconds"] = cases[0] * found["seconds_a_case"]
    found["SALib, seconds"] = min(found["sobol_seconds"], found["rbd_fast_seconds"])
    found["ratio"] = found["SALib, seconds"] / found["seconds"]
    return found


if __name__ == "__main__":
    for key, value in against_salib().items():
        print(f"{key:18} {value:,.6g}")
