"""A site's fault trees, and the event trees to draw: what their sheets add to a `Site`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from firerisk_xl.faulttree.rates import unreliability
from firerisk_xl.faulttree.tree import BasicEvent, FaultTree, TreeSet
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.shared_events import EventLaw, TreeQuantities
from firerisk_xl.problems import CellRef


@dataclass(frozen=True)
class EventRow:
    """A basic event in all alternatives, or in one. `event` holds no value: the quantity does.

    Only an event that the site may need has an `index` into `Site.quantities`. The others stay
    out, so that a tree that nothing uses changes no tornado and no simulation.
    """

    event: BasicEvent
    typed: Quantity | None
    index: int | None = None

    def quantity(self, quantities: Sequence[Quantity]) -> Quantity | None:
        """With any observations applied. None for an event without a number."""
        return self.typed if self.index is None else quantities[self.index]

    @property
    def law(self) -> EventLaw:
        if self.event.exposure is None:
            return EventLaw(partial(np.clip, a_min=0.0, a_max=1.0), certain=1.0)
        return EventLaw(partial(unreliability, years=self.event.exposure), certain=1e200)


@dataclass(frozen=True)
class Use:
    """A quantity that is a gate's result or, if negated, 1 minus it."""

    gate: str
    is_negated: bool


@dataclass(frozen=True)
class SiteTrees:
    parts: TreeSet
    rows: Mapping[tuple[str, str], EventRow]  # by event and alternative
    cells: Mapping[str, CellRef]  # of each name
    uses: Mapping[int, Use]  # by quantity

    @property
    def names(self) -> list[str]:
        """The top events, and the gates that the site uses, in sheet order."""
        wanted = {*self.parts.tops, *(use.gate for use in self.uses.values())}
        return [name for name in self.parts.gates if name in wanted]

    @property
    def quantities(self) -> TreeQuantities:
        laws = {row.index: row.law for row in self.rows.values() if row.index is not None}
        return TreeQuantities(laws, {index: use.gate for index, use in self.uses.items()})

    def rows_of(self, tree: FaultTree, alternative: str) -> list[EventRow]:
        return [
            self.rows.get((event.name, alternative)) or self.rows[event.name, ""]
            for event in tree.events
        ]

    def differs(self, tree: FaultTree, alternative: str) -> bool:
        """Whether the alternative has rows of its own for the tree's events."""
        return bool(alternative) and any((e.name, alternative) in self.rows for e in tree.events)

    def at_base(self, gate: str, alternative: str, quantities: Sequence[Quantity]) -> FaultTree:
        tree = self.parts.tree(gate)
        events = (
            replace(
                row.event, value=quantity.base if (quantity := row.quantity(quantities)) else None
            )
            for row in self.rows_of(tree, alternative)
        )
        return replace(tree, events=tuple(events))


@dataclass(frozen=True)
class TreesToDraw:
    """Leaves, each with the index of an alternative."""

    choices: tuple[tuple[str, int], ...]
