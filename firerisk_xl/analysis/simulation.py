"""Monte Carlo over all that is uncertain, with the same draws for every alternative."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, at_base
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.model import Model
from firerisk_xl.engine.sampling import draw
from firerisk_xl.progress import Progress, silent
from firerisk_xl.text import Text

# Called with the index of an alternative and each chunk of its iterations, in order.
Watcher = Callable[[int, Losses], None]

_STAGE = Text("Simulation", "Simulering")


class Sample:
    """One figure in each iteration. `shared_error` is a standard error that all of them have in
    common, and that more iterations would not reduce."""

    def __init__(self, values: Floats, shared_error: float = 0.0) -> None:
        self.values = values
        self._shared_error = shared_error

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def _sorted(self) -> Floats:
        return np.sort(self.values)

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def sd(self) -> float:
        return float(self.values.std(ddof=1)) if self.varies else 0.0

    @property
    def standard_error(self) -> float:
        """Of the mean, as for independent draws. A Latin hypercube's is smaller."""
        return math.hypot(self.sd / math.sqrt(len(self)), self._shared_error)

    @property
    def varies(self) -> bool:
        low, high = self._sorted[[0, -1]]
        return bool(high - low > 1e-11 * max(abs(low), abs(high)))

    def percentile(self, percent: float) -> float:
        place = percent / 100 * (len(self) - 1)
        below, above = self._sorted[[math.floor(place), math.ceil(place)]]
        return float(below + (above - below) * (place % 1))

    def histogram(self, bins: int = 40) -> tuple[Floats, Floats]:
        """Round edges over all but the outermost 0.5 % on each side, and each bin's share."""
        low, high = self.percentile(0.5), self.percentile(99.5)
        if high - low <= 1e-11 * abs(high):
            low, high = self.percentile(0), self.percentile(100)
        width = round_step((high - low) / bins)
        edges = width * np.arange(math.floor(low / width), math.floor(high / width) + 2.0)
        return np.asarray(edges), np.diff(np.searchsorted(self._sorted, edges)) / len(self)


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20, ... (or their tenths) that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power >= least)


def simulate(
    models: Sequence[Model],
    watchers: Sequence[Watcher] = (),
    progress: Progress = silent,
    hypercubes: Iterable[Cases] | None = None,
) -> list[Sample]:
    """The expected annual loss of each design, from the site's perspective.

    `hypercubes` are the site's draws, where the caller already has them.
    """
    site = models[0].site
    settings = site.settings
    results = np.empty((len(models), settings.iterations))
    filled = [0] * len(models)
    for cases in hypercubes or draw(site.quantities, settings.iterations, settings.seed):
        for index, model in enumerate(models):
            for losses in model.in_chunks(cases):
                progress(_STAGE, sum(filled) / results.size)
                first, filled[index] = filled[index], filled[index] + len(losses.cases)
                results[index, first : filled[index]] = losses.expected(settings.perspective)
                for watcher in watchers:
                    watcher(index, losses)
    return [
        Sample(*pair) for pair in zip(results, map(_spread_error, models, results), strict=True)
    ]


def _spread_error(model: Model, values: Floats) -> float:
    """All iterations draw on one sample of fires, and their mean has about its relative error."""
    if not model.is_estimated:
        return 0.0
    base, kind = model.evaluate(at_base(model.site.quantities)), model.site.settings.perspective
    return float(base.spread_error(kind) * values.mean() / (base.expected(kind)[0] or 1))
