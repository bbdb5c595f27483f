"""A site as the consultant described it.

Rows point at their quantity by its index in `Site.quantities`, which is also its row in every
matrix of values. Names have one spelling throughout, and a blank area or alternative means all.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import product
from typing import TypeVar

from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.settings import Settings
from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.text import fold

DESTROYED = "destroyed"
NO_LOSS = "no loss"

FREQUENCY = "frequency"
ORIGIN = "origin"
MARGIN = "margin"
DEDUCTIBLE = "deductible"
INSURANCE_LIMIT = "insurance limit"
BUFFER = "buffer"
WAITING_PERIOD = "waiting period"
INDEMNITY_PERIOD = "indemnity period"
COVER = (DEDUCTIBLE, INSURANCE_LIMIT, WAITING_PERIOD, INDEMNITY_PERIOD)
SITE_WIDE = (
    FREQUENCY,
    MARGIN,
    DEDUCTIBLE,
    INSURANCE_LIMIT,
    BUFFER,
    WAITING_PERIOD,
    INDEMNITY_PERIOD,
)

Part = TypeVar("Part")


@dataclass(frozen=True)
class GroupWall:
    """One wall between two groups of compartments, whose pairs all hold or fail together.

    For the engine it is one barrier from the junction `first` to the junction `second`. Fire passes
    freely from the compartments to the first, and from the second to the compartments.
    """

    between: tuple[str, ...]
    and_: tuple[str, ...]
    one_way: bool

    @classmethod
    def of(cls, between: Iterable[str], and_: Iterable[str], one_way: bool) -> GroupWall:
        """Equal for the same wall, in whatever order it is typed."""
        sides = [tuple(sorted(side, key=fold)) for side in (between, and_)]
        if not one_way:
            sides.sort(key=lambda side: [fold(name) for name in side])
        return cls(sides[0], sides[1], one_way)

    @property
    def name(self) -> str:
        return (" → " if self.one_way else " | ").join(map("; ".join, (self.between, self.and_)))

    @property
    def first(self) -> str:
        return f"{self.name} (1)"

    @property
    def second(self) -> str:
        return f"{self.name} (2)"

    @property
    def passages(self) -> list[tuple[str, str]]:
        forward = list(product(self.between, self.and_))
        return forward if self.one_way else [*forward, *product(self.and_, self.between)]

    @property
    def open_passages(self) -> list[tuple[str, str]]:
        sources, targets = (dict.fromkeys(ends) for ends in zip(*self.passages, strict=True))
        return [*product(sources, [self.first]), *product([self.second], targets)]


@dataclass(frozen=True)
class Area:
    name: str
    part_of: str
    is_compartment: bool
    tree: str  # its own, or else the inherited one
    cell: CellRef | None = None
    position: tuple[float, float] | None = None  # on the site map, to the right and up
    is_other_tenant: bool = False  # general rows of Costs do not reach it
    wall: GroupWall | None = None  # of which it is a junction

    @property
    def is_junction(self) -> bool:
        return self.wall is not None


@dataclass(frozen=True)
class Branch:
    """Its probability is a named parameter, a typed number (a quantity), or else the remainder."""

    name: str
    next: str
    parameter: str = ""
    quantity: int | None = None
    cell: CellRef | None = None  # of the probability

    @property
    def is_remainder(self) -> bool:
        return not self.parameter and self.quantity is None


@dataclass(frozen=True)
class Tree:
    name: str
    nodes: Mapping[str, tuple[Branch, ...]]  # the first is the root

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The nodes that a fire can reach, each before all that it leads to."""
        following: dict[str, list[str]] = {}
        waiting = [next(iter(self.nodes))]
        while waiting:
            node = waiting.pop()
            if node not in following:
                following[node] = [b.next for b in self.nodes[node] if b.next in self.nodes]
                waiting += following[node]
        return tuple(TopologicalSorter(following).static_order())[::-1]

    def branches(self) -> Iterator[Branch]:
        """Those that a fire can reach, in sheet order."""
        reached = set(self.order)
        return (b for node, branches in self.nodes.items() if node in reached for b in branches)

    @cached_property
    def outcomes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(b.next for b in self.branches() if b.next not in self.nodes))

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(b.parameter for b in self.branches() if b.parameter))


@dataclass(frozen=True)
class Parameter:
    name: str
    area: str
    alternative: str
    quantity: int
    is_derived: bool = False  # from Survey and Facts, and not typed on Parameters


@dataclass(frozen=True)
class Cost:
    outcome: str
    type: str  # a key of COST_TYPES
    area: str
    alternative: str
    quantity: int
    is_derived: bool = False


@dataclass(frozen=True)
class Barrier:
    """Its quantity is the probability that it holds."""

    between: str
    and_: str
    one_way: bool
    alternative: str
    quantity: int

    @property
    def passages(self) -> tuple[tuple[str, str], ...]:
        """The ways that fire can pass. Two rows that share one are rows for the same thing."""
        forward = (self.between, self.and_)
        return (forward,) if self.one_way else (forward, (self.and_, self.between))


@dataclass(frozen=True)
class Route:
    name: str
    share: float
    is_side_process: bool
    steps: tuple[str, ...]
    alternative: str = ""


@dataclass(frozen=True)
class Alternative:
    """`investment` and `annual_cost` are quantities; None is no cost."""

    name: str
    investment: int | None = None
    annual_cost: int | None = None
    is_combinable: bool = False
    cell: CellRef | None = None
    lifetime: int | None = None  # years; None is an investment that is paid once
    is_detailed: bool = False


@dataclass(frozen=True)
class Update:
    """What observations did to one quantity, in the quantity's own unit.

    Attributes:
        code: The quantity's Code.
        prior_mean: Its mean before the observations.
        mean: Its posterior mean, which the analyses use as Base.
        p5: The posterior's 5th percentile, used as Min.
        p95: The posterior's 95th percentile, used as Max.
    """

    code: str
    prior_mean: float
    mean: float
    p5: float
    p95: float


@dataclass(frozen=True)
class Site:
    """One workbook's inputs, checked and ready to analyse.

    `load` makes one, and `analyse` takes it. Its fields are internal, and may change.
    """

    settings: Settings
    quantities: tuple[Quantity, ...]
    alternatives: tuple[Alternative, ...]
    areas: Mapping[str, Area]
    trees: Mapping[str, Tree]
    parameters: tuple[Parameter, ...]
    costs: tuple[Cost, ...]
    barriers: tuple[Barrier, ...] = ()
    routes: tuple[Route, ...] = ()
    updates: tuple[Update, ...] = ()
    problems: tuple[Problem, ...] = ()  # only warnings: a site with errors is never handed out
    fingerprint: str = ""  # of the input cells
    parts: Mapping[type, object] = field(default_factory=dict)

    def part(self, kind: type[Part]) -> Part | None:
        """What an optional sheet added to the site, such as its fault trees."""
        found = self.parts.get(kind)
        return found if isinstance(found, kind) else None

    def with_part(self, part: object) -> Site:
        return replace(self, parts={**self.parts, type(part): part})

    @cached_property
    def children(self) -> Mapping[str, tuple[str, ...]]:
        """The areas directly within each parent; the site itself is the parent ""."""
        found: dict[str, list[str]] = {}
        for area in self.areas.values():
            if not area.is_junction:
                found.setdefault(area.part_of, []).append(area.name)
        return {parent: tuple(names) for parent, names in found.items()}

    @cached_property
    def leaves(self) -> tuple[str, ...]:
        return tuple(
            name for name in self.areas if name not in self.children and name not in self.junctions
        )

    @cached_property
    def junctions(self) -> frozenset[str]:
        """They count as compartments, but no fire starts in them and users never see them."""
        return frozenset(name for name, area in self.areas.items() if area.is_junction)

    @cached_property
    def real_compartments(self) -> tuple[str, ...]:
        return tuple(name for name in self.compartments if name not in self.junctions)

    @cached_property
    def compartments(self) -> tuple[str, ...]:
        return tuple(name for name, area in self.areas.items() if area.is_compartment)

    def lineage(self, area: str) -> Iterator[str]:
        """The area, then each area that it is part of."""
        while area:
            yield area
            area = self.areas[area].part_of

    def wall_of(self, barrier: Barrier) -> GroupWall | None:
        """The wall that it stands for, between groups or not. None for an open passage."""
        first, second = (self.areas[end].wall for end in (barrier.between, barrier.and_))
        if first or second:
            return first if first is not None and first == second else None
        return GroupWall((barrier.between,), (barrier.and_,), barrier.one_way)

    def within(self, area: str) -> list[str]:
        """The area and all that is part of it."""
        found = [area]
        for each in found:
            found += self.children.get(each, ())
        return found

    def is_other_tenants(self, area: str) -> bool:
        return any(self.areas[each].is_other_tenant for each in self.lineage(area))

    def compartment_of(self, area: str) -> str:
        """The nearest compartment at or above the area; blank if there is none."""
        return next((a for a in self.lineage(area) if self.areas[a].is_compartment), "")

    def tree_of(self, area: str) -> Tree:
        return self.trees[self.areas[area].tree]
