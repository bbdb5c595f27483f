"""Every loss that a fire can cause, and how often, in each of some weighted iterations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.risk_profile import RiskProfile, levels_reached, profile_of
from firerisk_xl.arrays import Floats, Indexes

# Amounts and frequencies, each [entries, cases].
Chunk = tuple[Floats, Floats]

_MOST_ENTRIES = 1_500
_FINENESS_OF_THE_MEAN = 5
_DECADES = 12  # below the largest amount; anything smaller shares one bin
_ROUNDING = 1e-13


@dataclass(frozen=True)
class FireLosses:
    """`amounts` and `frequencies` (a year) are [entries, iterations], and `weights` sum to 1."""

    amounts: Floats
    frequencies: Floats
    weights: Floats

    @classmethod
    def joined(cls, chunks: Sequence[Chunk], weights: Floats) -> FireLosses:
        """From the `compacted` chunks of a simulation, in order."""
        if len(chunks) == 1:
            return cls(*chunks[0], weights)
        rows = max(len(amounts) for amounts, _ in chunks)
        amounts, frequencies = (
            np.hstack([np.pad(part, ((0, rows - len(part)), (0, 0))) for part in parts])
            for parts in zip(*chunks, strict=True)
        )
        return cls(amounts, frequencies, weights)

    def mean_profile(self) -> RiskProfile:
        """The mean over the iterations of how often each loss is reached.

        Losses within 0.5 % of each other are merged at their mean.
        """
        amounts, frequencies = self.amounts.ravel(), (self.frequencies * self.weights).ravel()
        if len(self.weights) > 1 and amounts.any():
            amounts, frequencies = _merged(
                _bins(amounts, _FINENESS_OF_THE_MEAN), amounts, frequencies
            )
        return profile_of(amounts, frequencies)


def compacted(amounts: Floats, frequencies: Floats) -> Chunk:
    """So that memory stays flat, a long list of a case's losses is merged into bins about 2 %
    wide, each at its mean. The expected loss is kept."""
    count = amounts.shape[1]
    if len(amounts) <= _MOST_ENTRIES or count == 1:
        return amounts, frequencies
    bins = _bins(amounts)
    size = (int(bins.max()) + 1) * count
    bins *= count
    bins += np.arange(count)
    merged = _merged(bins.ravel(), amounts.ravel(), frequencies.ravel(), size)
    amounts, frequencies = (each.reshape(-1, count) for each in merged)
    is_used = amounts.any(axis=1)
    return amounts[is_used], frequencies[is_used]


def _bins(amounts: Floats, fineness: int = 1) -> Indexes:
    """Rising bins that are 1 to 2.5 % wide, over `fineness`; 0 is for no loss.

    Each round amount starts a bin, so that the many fires that cost just a deductible or a limit
    still reach it when they are merged with their neighbours.
    """
    parts = (100, 200, 2), (200, 500, 5), (500, 1000, 10)
    digits = np.concatenate([np.arange(a * fineness, b * fineness, step) for a, b, step in parts])
    top = math.floor(math.log10(max(amounts.max(), 1e-250)))
    edges = np.outer(10.0 ** np.arange(top - _DECADES, top + 1), digits / (100 * fineness))
    bins = levels_reached(edges.ravel() * (1 - _ROUNDING), amounts)
    bins += amounts > 0
    return bins


def _merged(bins: Indexes, amounts: Floats, frequencies: Floats, size: int = 0) -> Chunk:
    """Each bin's mean amount, and its frequency."""
    often = np.bincount(bins, frequencies, size).astype(float)
    sums = np.bincount(bins, frequencies * amounts, size)
    return np.divide(sums, often, np.zeros(len(often)), where=often > 0), often
