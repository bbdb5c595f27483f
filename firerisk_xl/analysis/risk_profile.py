"""How often a fire costs a given amount or more (Johansson 2000, report 3113, §2.4.6)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.cases import Cases
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.model import Model
from firerisk_xl.engine.spread.monte_carlo import BATCHES
from firerisk_xl.model.costs import Kind

_ROUNDING = 1e-12
_BAND_POINTS = 160
_BAND_DECADES = 8
_BAND_ITERATIONS = 10_000
_FEWEST_BAND_ITERATIONS = 1_000
_BAND_CELLS = 20_000_000
_SAMPLED_BAND_ITERATIONS = 320
_FEWEST_BAND_FIRES = 10  # of an iteration's own, that must reach a loss
_TRAILING_BITS = 42
_MOST_VARYING_LOSSES = 4_000
_RAREST_VARYING = 1e-9  # a year; a lognormal has no end
_FREQUENCY_STEP = 0.0025


@dataclass(frozen=True)
class RiskProfile:
    """Each distinct loss above 0, rising, and how often a year a fire costs that or more."""

    losses: Floats
    frequencies: Floats

    def frequency_of(self, loss: Floats | float) -> Floats:
        places = np.searchsorted(self.losses, np.multiply(loss, 1 - _ROUNDING))
        return np.asarray(np.append(self.frequencies, 0.0)[places])

    def loss_at(self, frequency: float) -> float:
        """The largest loss that is reached at least this often; 0 if none is."""
        return float(self.losses[self.frequencies >= frequency * (1 - _ROUNDING)].max(initial=0))


def risk_profile(losses: Losses, kind: Kind) -> RiskProfile:
    """The exceedance curve of the first case."""
    amounts, frequencies = losses.amounts(kind)[:, 0], losses.frequencies[:, 0]
    possible = np.flatnonzero((amounts > 0) & (frequencies > 0))
    order = possible[np.argsort(amounts[possible])]
    amounts, exceeding = amounts[order], np.cumsum(frequencies[order][::-1])[::-1]
    # The same costs summed in another order are still the same loss.
    is_new = np.diff(amounts, prepend=0) > _ROUNDING * amounts
    amounts, exceeding = amounts[is_new], exceeding[is_new]
    if losses.rows.varying.vary and len(amounts) > _MOST_VARYING_LOSSES:
        # Of losses that are reached nearly as often, only the largest is kept.
        is_kept = np.diff(np.floor(np.log(exceeding) / _FREQUENCY_STEP), append=-np.inf) < 0
        is_kept &= exceeding >= _RAREST_VARYING
        is_kept[0] = True
        amounts, exceeding = amounts[is_kept], exceeding[is_kept]
    return RiskProfile(amounts, exceeding)


def round_losses(low: float, high: float) -> Floats:
    """1, 2, 5, 10, 20, ... from `low` to `high`."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    found = np.array([float(f"{digit}e{power}") for power in powers for digit in (1, 2, 5)])
    return found[(found >= low) & (found <= high)]


def exceedance(losses: Losses, kind: Kind, levels: Floats) -> Floats:
    """How often a year a fire costs each of the rising `levels` or more, [levels, cases]."""
    count = len(losses.cases)
    reached = levels_reached(levels * (1 - _ROUNDING), losses.amounts(kind))
    reached *= count
    reached += np.arange(count)
    within = np.bincount(reached.ravel(), losses.frequencies.ravel(), (len(levels) + 1) * count)
    return np.cumsum(within.reshape(-1, count)[:0:-1], axis=0, dtype=float)[::-1]


def levels_reached(levels: Floats, amounts: Floats) -> Indexes:
    """As `searchsorted` from the right, for levels above 0, but several times faster.

    Positive floats sort as their bit patterns do, so a table indexed by the leading bits gives
    most answers. Only amounts that share those bits with a level are searched for.
    """
    leading = levels.view(np.int64) >> _TRAILING_BITS
    known = np.searchsorted(leading, np.arange(leading[0] - 1, leading[-1] + 2))
    known[leading - leading[0] + 1] = -1
    places = amounts.view(np.int64) >> _TRAILING_BITS
    places -= leading[0] - 1
    reached: Indexes = known.take(places, mode="clip")
    close = np.flatnonzero(reached < 0)
    reached.put(close, np.searchsorted(levels, amounts.take(close), side="right"))
    return reached


@dataclass(frozen=True)
class Band:
    """Percentiles, over the iterations, of how often each loss is reached. They are NaN where
    sampled fires are too few to tell."""

    losses: Floats
    p5: Floats
    p50: Floats
    p95: Floats
    iterations: int


class BandWatcher:
    """Keeps the profile of each of a simulation's first iterations."""

    def __init__(self, profile: RiskProfile, kind: Kind, events: int) -> None:
        self._kind = kind
        high = math.ceil(math.log10(1.5 * profile.losses[-1]))
        low = max(math.ceil(math.log10(profile.losses[0])) - 1, high - _BAND_DECADES)
        ends = float(f"1e{low}"), float(f"1e{high}")
        self._levels = np.union1d(np.geomspace(*ends, _BAND_POINTS)[1:-1], round_losses(*ends))
        self._room = min(_BAND_ITERATIONS, max(_FEWEST_BAND_ITERATIONS, _BAND_CELLS // events))
        self._seen: list[Floats] = []

    def __call__(self, alternative: int, losses: Losses) -> None:
        if alternative == 0 and self._room > 0:
            self._seen.append(exceedance(losses, self._kind, self._levels)[:, : self._room])
            self._room -= len(losses.cases)

    def band(self) -> Band:
        seen = np.hstack(self._seen)
        seen.sort(axis=1)  # several times faster than numpy's percentile on its own
        places = np.array([0.05, 0.5, 0.95]) * (seen.shape[1] - 1)
        below, above = seen[:, np.floor(places).astype(int)], seen[:, np.ceil(places).astype(int)]
        p5, p50, p95 = (below + (above - below) * (places % 1)).T
        return Band(self._levels, p5, p50, p95, seen.shape[1])


def sampled_band(watcher: BandWatcher, model: Model, draws: Cases, resolution: float) -> Band:
    """Where spread is sampled, the simulation's own iterations have too few fires to show a
    profile. So the band gets fewer iterations, each with a whole batch of the sample."""
    for losses in model.in_chunks(draws[:_SAMPLED_BAND_ITERATIONS], for_tails=True):
        watcher(0, losses)
    band = watcher.band()
    is_known = band.p50 >= _FEWEST_BAND_FIRES * BATCHES * resolution
    p5, p50, p95 = np.where(is_known, [band.p5, band.p50, band.p95], np.nan)
    return replace(band, p5=p5, p50=p50, p95=p95)
