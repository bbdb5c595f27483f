"""Makes the frequencies of a sample's paths sum to that of the fires."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats, Indexes

_LONG_PATH = 80  # walls
_MOST_ERRORS = 4


class Balance:
    """Each path is scaled by its `doubt`: 1 less its chance of being drawn. Short ones come first.

    Short and long paths share the gap by their variance. The weights of long paths can be far
    off without showing it, so they also take what the short ones cannot account for.
    """

    def __init__(self, doubt: Floats, lengths: Indexes) -> None:
        split = int(np.searchsorted(lengths, _LONG_PATH))
        self._kinds = slice(split), slice(split, None)
        self._doubt = doubt

    def apply(self, frequencies: Floats, total: Floats) -> None:
        """In place, on [paths, cases]."""
        gap = total - frequencies.sum(axis=0)
        masses, (short, long) = self._moments(frequencies)
        most = _MOST_ERRORS * np.sqrt(short)
        taken = np.clip(gap * (short / (short + long)), -most, most)
        taken = np.where(masses[1] > 0, np.maximum(taken, -masses[0]), gap)
        taken += np.minimum(masses[1] + gap - taken, 0)
        for rows, mass, added in zip(self._kinds, masses, (taken, gap - taken), strict=True):
            scale = np.multiply.outer(self._doubt[rows], np.maximum(added / (mass + 1e-250), -1))
            scale += 1
            frequencies[rows] *= scale

    def typical(self, frequencies: Floats, losses: Floats) -> Floats:
        """The mean loss of what a small gap is filled with, in each case."""
        masses, variances = self._moments(frequencies)
        amounts, _ = self._moments(frequencies * losses)
        shares = variances / variances.sum(axis=0)
        return np.asarray((amounts / (masses + 1e-250) * shares).sum(axis=0))

    def _moments(self, frequencies: Floats) -> tuple[Floats, Floats]:
        """The doubtful frequency and its variance, [kinds, cases]."""
        kinds = [(self._doubt[rows], frequencies[rows]) for rows in self._kinds]
        masses = np.array([doubt @ part for doubt, part in kinds])
        return masses, np.array([doubt @ np.square(part) + 1e-300 for doubt, part in kinds])
