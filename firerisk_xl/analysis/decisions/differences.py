"""How one design differs from another, and what several such changes make together."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from firerisk_xl.faulttree.site_trees import SiteTrees
from firerisk_xl.model.design import Design
from firerisk_xl.model.site import (
    COVER,
    DEDUCTIBLE,
    WAITING_PERIOD,
    Barrier,
    Cost,
    Parameter,
    Route,
    Site,
)

Row = Parameter | Cost | Barrier
# A field of Design, and a key within it.
Place = tuple[str, Any]

_LOOKED_UP = ("site_wide", "origins", "parameters", "costs")


@dataclass(frozen=True)
class Difference:
    """One quantity in place of another. None is no row; `areas` are those where it applies."""

    before: int | None
    after: int | None
    areas: tuple[str, ...] = ()


def hides_lost_cover(site: Site, before: Design, after: Design) -> bool:
    """Whether `after` has less insurance, which the Perspective total does not count as a cost."""

    def cover(design: Design, name: str) -> float:
        row = design.site_wide.get(name)
        if name in (DEDUCTIBLE, WAITING_PERIOD):
            return -site.quantities[row.quantity].base if row else 0.0
        return site.quantities[row.quantity].base if row else math.inf

    is_cut = any(cover(after, name) < cover(before, name) for name in COVER)
    return is_cut and site.settings.perspective == "total"


def _rows(design: Design) -> dict[Place, Row]:
    rows: dict[Place, Row] = {
        (field, key): row for field in _LOOKED_UP for key, row in getattr(design, field).items()
    }
    return rows | {("barriers", way): each for each in design.barriers for way in each.passages}


class Change:
    """What turns the design `before` into `after`."""

    def __init__(self, site: Site, before: Design, after: Design) -> None:
        self._site = site
        self._before, new = _rows(before), _rows(after)
        self.rows = {
            place: new.get(place)
            for place in self._before | new
            if self._before.get(place) != new.get(place)
        }
        self.routes: tuple[Route, ...] | None = (
            None if before.routes == after.routes else after.routes
        )
        # A row may only repeat the baseline's figures, to keep them from a more general row.
        self.restated = {p for p, row in self.rows.items() if self._same(self._before.get(p), row)}
        self.touched = {
            thing
            for place in self.rows
            if place not in self.restated
            for thing in self._things(place)
        } | ({"routes"} if self.routes is not None else set())
        self._events = _changed_events(site, before.name, after.name)
        self._events_read = _events_below(
            site, [row for place, row in self.rows.items() if row and place not in self.restated]
        )

    def _same(self, old: Row | None, new: Row | None) -> bool:
        if old is None or new is None:
            return False
        if old.quantity == new.quantity:
            return replace(old, alternative="") == replace(new, alternative="")
        first, second = (self._site.quantities[row.quantity] for row in (old, new))
        return (first.formula, second.formula) == (None, None) and (
            (first.low, first.base, first.high, first.distribution, first.variation, first.largest)
            == (
                second.low,
                second.base,
                second.high,
                second.distribution,
                second.variation,
                second.largest,
            )
        )

    def _things(self, place: Place) -> Iterator[Hashable]:
        """Branches that must sum to 1 are one thing, as are the two ways through a barrier."""
        field, key = place
        if field == "barriers":
            yield field, frozenset(key)
        elif field == "origins":
            yield field, self._site.areas[key].part_of
        elif field == "parameters":
            leaf, name = key
            for node, branches in self._site.tree_of(leaf).nodes.items():
                if any(branch.parameter == name for branch in branches):
                    yield field, leaf, node
        else:
            yield place

    def conflicts_with(self, other: Change) -> bool:
        """A row computed from a fault tree knows only its own alternative's basic events."""
        return not (
            self.touched.isdisjoint(other.touched)
            and self._events_read.isdisjoint(other._events)
            and other._events_read.isdisjoint(self._events)
        )

    def differences(self) -> list[Difference]:
        """In sheet order, and the basic events of fault trees last."""
        areas: dict[tuple[int | None, int | None], list[str]] = {}
        for place, new in self.rows.items():
            old = self._before.get(place)
            if not (old and new and old.quantity == new.quantity):
                pair = (old.quantity if old else None, new.quantity if new else None)
                found = areas.setdefault(pair, [])
                if place[0] in ("parameters", "costs"):
                    found.append(place[1][0])
        pairs = sorted(areas, key=lambda pair: [each for each in pair[::-1] if each is not None])
        rows = [Difference(*pair, tuple(dict.fromkeys(areas[pair]))) for pair in pairs]
        return rows + [each for each in self._events.values() if each.after is not None]


def _changed_events(site: Site, before: str, after: str) -> dict[str, Difference]:
    """The basic events for which one of two alternatives has a row of its own."""
    trees = site.part(SiteTrees)
    if trees is None or before == after:
        return {}

    def quantity(event: str, alternative: str) -> int | None:
        return (trees.rows.get((event, alternative)) or trees.rows[event, ""]).index

    return {
        event: Difference(quantity(event, before), quantity(event, after))
        for event, alternative in trees.rows
        if alternative and alternative in (before, after)
    }


def _events_below(site: Site, rows: Sequence[Row]) -> set[str]:
    """The basic events of the fault trees that these rows are computed from."""
    trees = site.part(SiteTrees)
    if trees is None:
        return set()
    gates = {trees.uses[row.quantity].gate for row in rows if row.quantity in trees.uses}
    return {event.name for gate in gates for event in trees.parts.tree(gate).events}


def combined(name: str, baseline: Design, changes: Sequence[Change]) -> Design:
    """The baseline with all these changes, of which no two conflict."""
    rows: dict[Place, Row | None] = dict(_rows(baseline))
    for change in changes:
        rows |= {place: change.rows[place] for place in change.restated}
    for change in changes:
        rows |= {place: row for place, row in change.rows.items() if place not in change.restated}

    def field(wanted: str) -> Mapping[Any, Any]:
        return {key: row for (field, key), row in rows.items() if field == wanted and row}

    return Design(
        name=name,
        site_wide=field("site_wide"),
        origins=field("origins"),
        parameters=field("parameters"),
        costs=field("costs"),
        barriers=tuple(dict.fromkeys(field("barriers").values())),
        routes=next((c.routes for c in changes if c.routes is not None), baseline.routes),
    )
