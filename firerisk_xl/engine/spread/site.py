"""Spread on a whole site, where each building gets the first method that fits it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.engine.spread.circuit import TooLarge
from firerisk_xl.engine.spread.exact import MOST_SETS, ExactSpread
from firerisk_xl.engine.spread.layout import Building, Layout
from firerisk_xl.engine.spread.monte_carlo import FEWEST_FIRES, MonteCarlo, stratified_origins
from firerisk_xl.engine.spread.reach import MOST_BOUNDARY_NODES, MOST_TERMS, ExactReach

# What the buildings of a site may list together, and what one of them always may.
_SETS_A_SITE, _FEWEST_SETS = 70_000, 300
_QUICK_CIRCUIT = 25_000  # nodes; a few seconds for 10,000 iterations


class Spread:
    """The burnt sets of small buildings are listed, and those of large ones sampled.

    `base` [barriers] are the probabilities of holding, and `starts` [compartments] the burn-outs a
    year, at Base. Only the `fallible` barriers take part; by default those below 1 at Base.
    `is_additive` says that the loss is a plain sum over the compartments that burn. Exact reach
    then gives all of it, and is worth more time. `like` is the spread of another design of the
    site, whose formulas and fires are used again. At least `fires` are sampled.

    `sets` [sets, compartments] are the `listed_sets`, and then those that the sample burns at Base.
    `sample` is None without large buildings.
    """

    def __init__(
        self,
        layout: Layout,
        base: Floats,
        starts: Floats,
        fallible: Flags | None = None,
        is_additive: bool = True,
        like: Spread | None = None,
        fires: int = 0,
    ) -> None:
        self.layout, self.base = layout, base
        self._recorded: dict[object, Any] = like._recorded if like else {}
        self.fallible = fallible = base < 1 if fallible is None else fallible
        buildings = layout.buildings(np.flatnonzero(fallible).tolist())
        self._alone = [each.compartments[0] for each in buildings if not each.barriers]
        self._listed, large = self._list_sets([each for each in buildings if each.barriers])
        self.sets = self.listed_sets = self._listed_sets()

        self.sampled_barriers = [index for each in large for index in each.barriers]
        self.is_sampled = np.zeros(layout.compartments, np.bool_)
        self.is_sampled[[index for each in large for index in each.compartments]] = True
        self.sample = self._sample(starts, like, fires) if large else None
        if self.sample:
            self.sets = np.concatenate([self.listed_sets, self.sample.sets])

        self._reaches = self._exact_reaches(large, MOST_BOUNDARY_NODES - (not is_additive))
        self.has_exact_reach = bool(self._reaches)
        # Whether it is also worth working out in every iteration of a simulation.
        size = sum(reach.size for _, reach in self._reaches)
        self.has_quick_reach = self.has_exact_reach and is_additive and size <= _QUICK_CIRCUIT

    @property
    def fires(self) -> int:
        """How many are sampled."""
        return len(self.sample.origins) if self.sample else 0

    def frequencies(self, holds: Floats, starts: Floats) -> Floats:
        """Of the listed sets [sets, cases], from holds [barriers, cases] and burn-outs a year
        [compartments, cases]."""
        parts = [
            method.frequencies(holds[building.barriers], starts[building.compartments])
            for building, method in self._listed
        ]
        return np.concatenate([starts[self._alone], *parts])

    def exact_burns(self, holds: Floats, starts: Floats) -> Floats:
        """How often each compartment burns [compartments, cases], where reach is exact; else 0."""
        burns = np.zeros(starts.shape)
        for building, reach in self._reaches:
            inside = building.compartments
            burns[inside] = reach(holds[building.barriers], starts[inside])
        return burns

    @cached_property
    def by_start(self) -> tuple[Indexes, Indexes, Floats]:
        """At Base: start, set and P(set | start), for each pair where that is above 0."""
        count = len(self._alone)
        parts = [(np.array(self._alone, np.intp), np.arange(count), np.ones(count))]
        for building, method in self._listed:
            chances = method.by_start(self.base[building.barriers])
            start, burnt = chances.nonzero()
            inside = np.array(building.compartments)
            parts.append((inside[start], count + burnt, chances[start, burnt]))
            count += len(method.sets)
        if self.sample:
            start, burnt, chance = self.sample.by_start()
            kept = self.is_sampled[start]
            parts.append((start[kept], count + burnt[kept], chance[kept]))
        start, burnt, chance = map(np.concatenate, zip(*parts, strict=True))
        return start, burnt, chance

    @cached_property
    def reach(self) -> Floats:
        """At Base, the probability that a burn-out reaches each compartment, [starts, reached]."""
        count = self.layout.compartments
        reach = np.eye(count)
        for building, method in self._listed:
            within = np.ix_(building.compartments, building.compartments)
            reach[within] = method.by_start(self.base[building.barriers]) @ method.sets
        if self.has_exact_reach:
            exact = self.exact_burns(self.base[:, None].repeat(count, 1), np.eye(count))
            reach[self.is_sampled] = exact.T[self.is_sampled]
        elif self.sample:
            reach[self.is_sampled] = self.sample.reach()[self.is_sampled]
        return reach

    def _list_sets(
        self, buildings: list[Building]
    ) -> tuple[list[tuple[Building, ExactSpread]], list[Building]]:
        """The buildings whose sets can be listed, the smallest first, and the others."""
        listed, large, sets_left = [], [], _SETS_A_SITE
        for building in sorted(buildings, key=lambda each: len(each.barriers)):
            most = min(max(sets_left, _FEWEST_SETS), MOST_SETS)
            if method := self._record(ExactSpread, building, most):
                listed.append((building, method))
                sets_left -= len(method.sets)
            else:
                large.append(building)
        return listed, large

    def _listed_sets(self) -> Flags:
        count = len(self._alone)
        rows = count + sum(len(method.sets) for _, method in self._listed)
        sets = np.zeros((rows, self.layout.compartments), np.bool_)
        sets[np.arange(count), self._alone] = True
        for building, method in self._listed:
            sets[count : count + len(method.sets), building.compartments] = method.sets
            count += len(method.sets)
        return sets

    def _exact_reaches(
        self, large: list[Building], boundary_nodes: int
    ) -> list[tuple[Building, ExactReach]]:
        """For all the large buildings, or for none."""
        found = []
        for building in large:
            terms = MOST_TERMS * len(building.barriers) // len(self.sampled_barriers)
            if not (reach := self._record(ExactReach, building, terms, boundary_nodes)):
                return []
            found.append((building, reach))
        return found

    def _record(self, method: Callable[..., Any], building: Building, *limits: int) -> Any:
        """An exact method's formulas, or None if the building is too large for it."""
        layout = self.layout.of(building)
        key = method, layout, limits
        if key not in self._recorded:
            try:
                self._recorded[key] = method(layout, *limits)
            except TooLarge:
                self._recorded[key] = None
        return self._recorded[key]

    def _sample(self, starts: Floats, like: Spread | None, fires: int) -> MonteCarlo:
        barriers = [self.layout.barriers[index].key for index in self.sampled_barriers]
        base = self.base[self.sampled_barriers]
        if like and like.sample and like.is_sampled[self.is_sampled].all():
            origins = like.sample.origins
            is_same = barriers == like.sample.barriers and np.array_equal(base, like.sample.base)
            if is_same and fires <= len(origins):
                return like.sample
        else:
            origins = stratified_origins(starts, self.is_sampled)
        origins = np.resize(origins, max(FEWEST_FIRES, fires, like.fires if like else 0))
        return MonteCarlo(self.layout.compartments, barriers, base, origins)
