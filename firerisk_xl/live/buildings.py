"""Which buildings are small enough for their exact spread to be written as formulas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from firerisk_xl.engine.model import Model
from firerisk_xl.engine.spread import Layout, exact
from firerisk_xl.engine.spread.circuit import ONE, ZERO, TooLarge
from firerisk_xl.engine.spread.exact import MOST_COMPARTMENTS, SetFormulas
from firerisk_xl.engine.spread.layout import Building, members
from firerisk_xl.text import Text

# What the buildings of a design may list together, and what one of them always may.
MOST_SETS, _FEWEST_SETS = 4_000, 100
_NODES_A_SET = 8

_ALL_HOLD = Text("All of these hold: {barriers}", "Alla dessa håller: {barriers}")
_ANY_FAILS = Text("One or more of these fail: {barriers}", "Minst en av dessa brister: {barriers}")
_ENGULFED = Text(
    "A fire at {barriers} burns all of: {burnt}", "En brand vid {barriers} når samtliga av: {burnt}"
)
_ENGULFED_FROM = Text(
    "A fire in {start} burns all of: {burnt}", "En brand i {start} når samtliga av: {burnt}"
)
_STARTED = Text(
    "Fires from {start} that burn all of: {burnt}",
    "Bränder från {start} som når samtliga av: {burnt}",
)


@dataclass(frozen=True)
class NodeLabel:
    """What a node is the probability of. The numbers are bit masks, as in the engine."""

    text: Text
    barriers: int = 0
    burnt: int = 0
    start: int = 0


def _replaced(nodes: Sequence[int], mask: int, by: int) -> list[int]:
    return [by if mask >> place & 1 else node for place, node in enumerate(nodes)]


class LabelledFormulas(SetFormulas):
    """The engine's circuit, with the `meanings` of its nodes. `sets` gives each set's node.

    A wall between groups has `junctions`, where no fire starts, and `passages` that are always
    open. Both are bit masks. Most sets then cannot burn, and are left out.
    """

    def __init__(self, layout: Layout, most_sets: int, junctions: int, passages: int) -> None:
        super().__init__(layout)
        self._holds = _replaced(self._holds, passages, ZERO)
        self._fails = _replaced(self._fails, passages, ONE)
        self._starts = _replaced(self._starts, junctions, ZERO)
        ways = [layout.barriers[each] for each in members(passages)]
        self.two_way = layout.two_way
        self.meanings: dict[int, NodeLabel] = {}
        self.sets: dict[int, int] = {}
        for burnt in self.burnt_sets(exact.MOST_SETS if passages else most_sets):
            is_closed = all(burnt >> way.and_ & 1 for way in ways if burnt >> way.between & 1)
            if is_closed and (node := self.frequency(burnt)) != ZERO:
                self.sets[burnt] = node
            if len(self.sets) > most_sets or len(self.recorder.nodes) > _NODES_A_SET * most_sets:
                raise TooLarge

    def _meant(self, node: int, meaning: NodeLabel) -> int:
        self.meanings.setdefault(node, meaning)
        return node

    def _record_all_hold(self, barriers: int) -> int:
        return self._meant(super()._record_all_hold(barriers), NodeLabel(_ALL_HOLD, barriers))

    def _record_any_fails(self, barriers: int) -> int:
        return self._meant(super()._record_any_fails(barriers), NodeLabel(_ANY_FAILS, barriers))

    def _record_engulfed(self, unburnt: int, exposed: int) -> int:
        node = super()._record_engulfed(unburnt, exposed)
        return self._meant(node, NodeLabel(_ENGULFED, exposed, unburnt))

    def _record_engulfed_from(self, burnt: int, start: int) -> int:
        node = super()._record_engulfed_from(burnt, start)
        return self._meant(node, NodeLabel(_ENGULFED_FROM, 0, burnt ^ 1 << start, 1 << start))

    def _record_started(self, burnt: int, starts: int) -> int:
        return self._meant(
            super()._record_started(burnt, starts), NodeLabel(_STARTED, 0, burnt, starts)
        )


@dataclass(frozen=True)
class Buildings:
    """Of one design. `held_barriers` are those of the `large` buildings, and those that are certain
    to hold and would make a building too large."""

    exact: list[tuple[Building, LabelledFormulas]]
    large: list[Building]
    held_barriers: list[int]


def buildings_of(model: Model) -> Buildings:
    """Unlike the engine, this keeps barriers that are certain to hold, so that they can change."""
    site, spread, layout = model.site, model.spread, model.spread.layout
    is_open = [site.wall_of(barrier) is None for barrier in model.design.barriers]
    is_junction = [name in site.junctions for name in site.compartments]
    listed: list[tuple[Building, LabelledFormulas]] = []

    def is_listed(building: Building) -> bool:
        left = MOST_SETS - sum(len(formulas.sets) for _, formulas in listed)
        junctions = sum(is_junction[each] << n for n, each in enumerate(building.compartments))
        passages = sum(is_open[each] << n for n, each in enumerate(building.barriers))
        if formulas := _formulas(layout.of(building), max(left, _FEWEST_SETS), junctions, passages):
            listed.append((building, formulas))
        return formulas is not None

    def smallest_first(barriers: list[int]) -> list[Building]:
        return sorted(layout.buildings(barriers), key=lambda each: len(each.barriers))

    everything = list(range(len(layout.barriers)))
    too_large = [each for each in smallest_first(everything) if not is_listed(each)]
    inside = {compartment for each in too_large for compartment in each.compartments}
    parts = smallest_first(np.flatnonzero(spread.fallible).tolist())
    large = [each for each in parts if each.compartments[0] in inside and not is_listed(each)]
    live = {index for building, _ in listed for index in building.barriers}
    return Buildings(listed, large, [i for i in everything if i not in live and not is_open[i]])


@lru_cache(maxsize=16)
def _formulas(
    layout: Layout, most_sets: int, junctions: int, passages: int
) -> LabelledFormulas | None:
    if layout.compartments > MOST_COMPARTMENTS:
        return None
    # With one-way barriers, the loss by compartment takes a row for each set and start.
    if not layout.two_way:
        most_sets = min(most_sets, 5 * MOST_SETS // layout.compartments)
    try:
        return LabelledFormulas(layout, most_sets, junctions, passages)
    except TooLarge:
        return None
