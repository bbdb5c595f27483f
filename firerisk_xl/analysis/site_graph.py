"""The first alternative as a graph: compartments, the barriers and the flows between."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from firerisk_xl.analysis.mean_risk import breakdown
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.site import DESTROYED

Pair = tuple[int, int]  # places in `SiteGraph.nodes`


@dataclass(frozen=True)
class Node:
    name: str
    value: float  # the property that is lost if it burns out, at Base
    loss: float  # the mean a year, from the fires that start in it, wherever they spread
    production: float  # the share that stops with it
    position: tuple[float, float] | None  # the user's


@dataclass(frozen=True)
class Edge:
    """A barrier, at Base."""

    sides: tuple[tuple[int, ...], tuple[int, ...]]  # several nodes if it parts two groups
    holds: float
    one_way: bool

    @property
    def nodes(self) -> tuple[int, ...]:
        return self.sides[0] + self.sides[1]


@dataclass(frozen=True)
class SiteGraph:
    nodes: list[Node]
    barriers: list[Edge]
    flows: dict[Pair, float]  # the share of production that goes from one straight to the other
    loss_elsewhere: float  # from fires that start in no compartment
    steps_elsewhere: list[str]  # of routes, that lie in no compartment


def site_graph(study: Study) -> SiteGraph:
    site, design = study.site, study.model().design
    places = {name: place for place, name in enumerate(site.real_compartments)}
    losses: dict[str, float] = defaultdict(float)
    parts, kind = study.once(breakdown), site.settings.perspective
    scale = study.simulation().mean / (parts.expected[kind] or 1)
    for share in parts.by_area():
        losses[site.compartment_of(share.name)] += scale * share.expected[kind]

    # Main routes add up. A side process stops its own share, whatever else is stopped.
    passing: dict[str, float] = defaultdict(float)
    flows: dict[Pair, float] = defaultdict(float)
    for route in sorted(design.routes, key=lambda route: route.is_side_process):
        combine = max if route.is_side_process else sum
        for area in {area for step in route.steps for area in site.lineage(step)}:
            passing[area] = combine((passing[area], route.share))
        stops = [places[name] for name in map(site.compartment_of, route.steps) if name]
        for pair in dict.fromkeys(pairwise(stops)):
            if pair[0] != pair[1] and route.share > 0:
                flows[pair] = combine((flows[pair], route.share))

    def value(name: str) -> float:
        cost = design.costs.get((name, DESTROYED, "property"))
        return site.quantities[cost.quantity].base if cost else 0.0

    def side(names: tuple[str, ...]) -> tuple[int, ...]:
        return tuple(places[name] for name in names)

    steps = dict.fromkeys(step for route in design.routes for step in route.steps)
    return SiteGraph(
        [Node(n, value(n), losses[n], passing[n], site.areas[n].position) for n in places],
        [
            Edge(
                (side(wall.between), side(wall.and_)),
                site.quantities[b.quantity].base,
                wall.one_way,
            )
            for b in design.barriers
            if (wall := site.wall_of(b))
        ],
        dict(flows),
        losses[""],
        [step for step in steps if not site.compartment_of(step)],
    )
