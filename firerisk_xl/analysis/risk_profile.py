"""How often a fire costs a given amount or more (Johansson 2000, report 3113, §2.4.6)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.losses import Losses
from firerisk_xl.model.costs import Kind

_ROUNDING = 1e-12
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
    found = profile_of(losses.amounts(kind)[:, 0], losses.frequencies[:, 0])
    if losses.rows.varying.vary and len(found.losses) > _MOST_VARYING_LOSSES:
        # Of losses that are reached nearly as often, only the largest is kept.
        steps = np.floor(np.log(found.frequencies) / _FREQUENCY_STEP)
        is_kept = np.diff(steps, append=-np.inf) < 0
        is_kept &= found.frequencies >= _RAREST_VARYING
        is_kept[0] = True
        return RiskProfile(found.losses[is_kept], found.frequencies[is_kept])
    return found


def profile_of(amounts: Floats, frequencies: Floats) -> RiskProfile:
    """The exceedance curve of a list of losses, [entries]."""
    possible = np.flatnonzero((amounts > 0) & (frequencies > 0))
    order = possible[np.argsort(amounts[possible])]
    amounts, exceeding = amounts[order], np.cumsum(frequencies[order][::-1])[::-1]
    # The same costs summed in another order are still the same loss.
    is_new = np.diff(amounts, prepend=0) > _ROUNDING * amounts
    return RiskProfile(amounts[is_new], exceeding[is_new])


def round_losses(low: float, high: float) -> Floats:
    """1, 2, 5, 10, 20, ... from `low` to `high`."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    found = np.array([float(f"{digit}e{power}") for power in powers for digit in (1, 2, 5)])
    return found[(found >= low) & (found <= high)]


def exceedance(losses: Losses, kind: Kind, levels: Floats) -> Floats:
    """How often a year a fire costs each of the rising `levels` or more, [levels, cases]."""
    return exceedance_of(losses.amounts(kind), losses.frequencies, levels)


def exceedance_of(amounts: Floats, frequencies: Floats, levels: Floats) -> Floats:
    """The same from lists of losses, [entries, cases]."""
    count = amounts.shape[1]
    reached = levels_reached(levels * (1 - _ROUNDING), amounts)
    reached *= count
    reached += np.arange(count)
    within = np.bincount(reached.ravel(), frequencies.ravel(), (len(levels) + 1) * count)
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
