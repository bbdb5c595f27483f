"""Branches that must sum to 1: those of a tree's node, and the origins of sibling areas."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.cases import Cases


class Fork:
    """The same branching in several places at once; `quantities` is [given branches, places]."""

    def __init__(self, quantities: Indexes, has_remainder: bool, base: Floats) -> None:
        self.quantities = quantities
        self.has_remainder = has_remainder
        self._base = base[quantities][:, :, None]

    def shares(self, cases: Cases) -> list[Floats]:
        """[places, cases] for each given branch, and last for the remainder if there is one."""
        given = cases.values[self.quantities]
        if not self.has_remainder:
            return list(self._share_what_is_left(given, cases))
        if len(given) == 1:
            return [given[0], 1 - given[0]]
        total = given.sum(axis=0)
        # 1 − 0.7 − 0.2 − 0.1 is not quite 0, and would make an impossible scenario possible.
        remainder = np.where(total > 1 - 1e-15 * len(given), 0.0, 1 - total)
        return [*(given / np.maximum(total, 1)), remainder]

    def _share_what_is_left(self, given: Floats, cases: Cases) -> Floats:
        """Without a remainder, moved branches keep their values and the others share the rest in
        their Base proportions. All is [branches, places, cases]."""
        moved = cases.moved[self.quantities]
        if (moved == moved[:, :, :1]).all():
            moved = moved[:, :, :1]  # as in every simulation, where this saves most of the work
        # Where all the others are 0 at Base they have no proportions, and share equally.
        weights = self._base * ~moved
        weights = np.where(weights.any(axis=0), weights, ~moved)
        weights /= np.maximum(weights.sum(axis=0), np.finfo(float).tiny)
        shares = given * moved
        if weights.any():
            shares += weights * np.maximum(1 - shares.sum(axis=0), 0)
        total = shares.sum(axis=0)
        if not total.all():
            shares = np.where(total > 0, shares, self._base)
            total = shares.sum(axis=0)
        shares /= total
        return shares
