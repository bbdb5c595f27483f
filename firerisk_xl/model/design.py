"""Which row applies where, for one alternative."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from firerisk_xl.model.costs import COST_TYPES
from firerisk_xl.model.site import (
    DESTROYED,
    NO_LOSS,
    ORIGIN,
    SITE_WIDE,
    Barrier,
    Branch,
    Cost,
    Parameter,
    Route,
    Site,
)

Row = TypeVar("Row")
Thing = TypeVar("Thing")


@dataclass(frozen=True)
class Design:
    """The site with every look-up made. A key is absent where no row applies."""

    name: str
    site_wide: Mapping[str, Parameter]
    origins: Mapping[str, Parameter]  # by area
    parameters: Mapping[tuple[str, str], Parameter]  # by leaf and name
    # By area, outcome and type. The area is a compartment for `destroyed`, else a leaf.
    costs: Mapping[tuple[str, str, str], Cost]
    barriers: tuple[Barrier, ...]
    routes: tuple[Route, ...]

    @property
    def quantities(self) -> set[int]:
        """Those of all the rows that apply somewhere."""
        rows: list[Parameter | Cost | Barrier] = [
            *self.site_wide.values(),
            *self.origins.values(),
            *self.parameters.values(),
            *self.costs.values(),
            *self.barriers,
        ]
        return {row.quantity for row in rows}


def design_of(site: Site, alternative: str) -> Design:
    """Resolve an alternative; a blank name gives the rows that hold in all of them."""
    layers = (alternative, "") if alternative else ("",)
    parameters = {(p.name, p.area, p.alternative): p for p in site.parameters}
    costs = {((c.outcome, c.type), c.area, c.alternative): c for c in site.costs}

    def first(rows: Mapping[tuple[Thing, str, str], Row], thing: Thing, *places: str) -> Row | None:
        keys = ((thing, place, layer) for layer in layers for place in places)
        return next((rows[key] for key in keys if key in rows), None)

    places = {area: (*site.lineage(area), "") for area in site.areas}
    # Another tenant's space costs only what is typed for that space itself.
    payers = {
        area: tuple(filter(site.is_other_tenants, own[:-1])) or own for area, own in places.items()
    }
    charged = [
        (leaf, outcome)
        for leaf in site.leaves
        for outcome in site.tree_of(leaf).outcomes
        if outcome not in (DESTROYED, NO_LOSS)
    ] + [(compartment, DESTROYED) for compartment in site.real_compartments]
    return Design(
        name=alternative,
        site_wide={name: p for name in SITE_WIDE if (p := first(parameters, name, ""))},
        origins={area: p for area in site.areas if (p := first(parameters, ORIGIN, area))},
        parameters={
            (leaf, name): p
            for leaf in site.leaves
            for name in site.tree_of(leaf).parameters
            if (p := first(parameters, name, *places[leaf]))
        },
        costs={
            (area, outcome, kind): c
            for area, outcome in charged
            for kind in COST_TYPES
            if (c := first(costs, (outcome, kind), *payers[area]))
        },
        barriers=_barriers(site, alternative),
        routes=tuple(r for r in site.routes if r.alternative == alternative)
        or tuple(r for r in site.routes if not r.alternative),
    )


def _barriers(site: Site, alternative: str) -> tuple[Barrier, ...]:
    own = [b for b in site.barriers if alternative and b.alternative == alternative]
    taken = {passage for barrier in own for passage in barrier.passages}
    walls = (site.areas[b.between].wall for b in own)
    taken.update(passage for wall in walls if wall for passage in wall.passages)
    kept = [b for b in site.barriers if not b.alternative and taken.isdisjoint(b.passages)]
    return (*kept, *own)


def stopped_area(site: Site, area: str, cost: Cost) -> str:
    """The area that a downtime stops, given the area for which it was looked up."""
    return area if cost.outcome == DESTROYED else cost.area or site.compartment_of(area)


def routes_within(site: Site, design: Design) -> dict[str, set[int]]:
    """For each area, the routes with a step in it or in any part of it."""
    found: dict[str, set[int]] = {}
    for index, route in enumerate(design.routes):
        for step in route.steps:
            for area in site.lineage(step):
                found.setdefault(area, set()).add(index)
    return found


def can_burn(site: Site, design: Design) -> set[str]:
    """The compartments where a fire can burn out, or to which one has a way."""
    onward: dict[str, list[str]] = {}
    for barrier in design.barriers:
        for source, target in barrier.passages:
            onward.setdefault(source, []).append(target)
    waiting = [site.compartment_of(a) for a in site.leaves if DESTROYED in site.tree_of(a).outcomes]
    found: set[str] = set()
    while waiting:
        compartment = waiting.pop()
        if compartment and compartment not in found:
            found.add(compartment)
            waiting += onward.get(compartment, [])
    return found


def quantity_of(design: Design, leaf: str, branch: Branch) -> int | None:
    """A branch's quantity in an area. None for the remainder, and for a parameter with no row."""
    row = design.parameters.get((leaf, branch.parameter))
    return row.quantity if row else branch.quantity
