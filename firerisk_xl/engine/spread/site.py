"""A whole site: buildings between which no fire passes, and compartments that stand alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot
from typing import Protocol

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.spread.graph import Piece
from firerisk_xl.engine.spread.layout import RESAMPLES, Layout, Spread


class BuildingSpread(Spread, Protocol):
    def moved_to(self, layout: Layout) -> BuildingSpread | None:
        """For the same walls with other figures, if it is good enough for them."""


@dataclass(frozen=True)
class _Building:
    spread: BuildingSpread
    compartments: Indexes
    walls: Indexes
    rows: slice


class SiteSpread:
    """The sets of the lone compartments come first, then those of each building."""

    def __init__(
        self,
        layout: Layout,
        alone: Sequence[int],
        buildings: Sequence[tuple[Piece, BuildingSpread]],
    ) -> None:
        self._walls = layout.walls
        self._alone = np.array(alone, np.intp)
        self._buildings = []
        count = len(alone)
        for piece, spread in buildings:
            rows = slice(count, count + len(spread.sets))
            self._buildings.append(
                _Building(spread, np.array(piece.compartments), np.array(piece.walls), rows)
            )
            count = rows.stop
        self.sets = np.zeros((count, layout.compartments), np.bool_)
        self.sets[np.arange(len(alone)), self._alone] = True
        for building in self._buildings:
            self.sets[building.rows, building.compartments] = building.spread.sets
        self.exact_sets = all(spread.exact_sets for _, spread in buildings)
        self.exact_reach = all(spread.exact_reach for _, spread in buildings)

    def moved_to(self, layout: Layout) -> SiteSpread | None:
        """This plan for another design of the site, if it has these walls and the plan suits."""
        number = {wall.key: index for index, wall in enumerate(layout.walls)}
        unplanned = set(layout.fallible)
        buildings = []
        for building in self._buildings:
            keys = [self._walls[wall].key for wall in building.walls]
            if not all(key in number for key in keys):
                return None
            piece = Piece(building.compartments.tolist(), [number[key] for key in keys])
            spread = building.spread.moved_to(layout.part(piece.compartments, piece.walls))
            if spread is None:
                return None
            unplanned -= set(piece.walls)
            buildings.append((piece, spread))
        return None if unplanned else SiteSpread(layout, self._alone.tolist(), buildings)

    def evaluate(
        self, holds: Floats, starts: Floats, are_drawn: bool = False
    ) -> tuple[Floats, Floats]:
        burns = np.array(starts, np.float64)
        parts = [burns[self._alone]] if len(self._alone) or not self._buildings else []
        for building in self._buildings:
            frequencies, burns[building.compartments] = building.spread.evaluate(
                holds[building.walls], burns[building.compartments], are_drawn
            )
            parts.append(frequencies)
        return parts[0] if len(parts) == 1 else np.concatenate(parts), burns

    def by_start(self, holds: Floats) -> tuple[Indexes, Indexes, Floats, Floats]:
        count = self.sets.shape[1]
        reach = np.zeros((count, count))
        reach[self._alone, self._alone] = 1
        starts, sets = [self._alone], [np.arange(len(self._alone))]
        chances: list[Floats] = [np.ones(len(self._alone))]
        for building in self._buildings:
            start, burnt, chance, within = building.spread.by_start(holds[building.walls])
            reach[np.ix_(building.compartments, building.compartments)] = within
            starts.append(building.compartments[start])
            sets.append(burnt + building.rows.start)
            chances.append(chance)
        return np.concatenate(starts), np.concatenate(sets), np.concatenate(chances), reach

    def standard_error(self, holds: Floats, starts: Floats, losses: Floats) -> float:
        return hypot(
            *(
                building.spread.standard_error(
                    holds[building.walls], starts[building.compartments], losses[building.rows]
                )
                for building in self._buildings
            )
        )

    def noise(self, holds: Floats, starts: Floats, losses: Floats) -> Floats:
        noise = np.zeros((RESAMPLES, holds.shape[1]))
        for each in self._buildings:
            noise += each.spread.noise(
                holds[each.walls], starts[each.compartments], losses[each.rows]
            )
        return noise
