"""A site as the consultant described it.

Rows point at their quantity by its index in `Site.quantities`, which is also its row in every
matrix of values. Names have one spelling throughout, and a blank area or alternative means all.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from graphlib import TopologicalSorter
from typing import TypeVar

from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.settings import Settings
from firerisk_xl.problems import CellRef, Problem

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
class Area:
    name: str
    part_of: str
    is_compartment: bool
    tree: str  # its own, or else the inherited one
    cell: CellRef | None = None
    position: tuple[float, float] | None = None  # on the site map, to the right and up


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


@dataclass(frozen=True)
class Cost:
    outcome: str
    type: str  # a key of COST_TYPES
    area: str
    alternative: str
    quantity: int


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
            found.setdefault(area.part_of, []).append(area.name)
        return {parent: tuple(names) for parent, names in found.items()}

    @cached_property
    def leaves(self) -> tuple[str, ...]:
        return tuple(name for name in self.areas if name not in self.children)

    @cached_property
    def compartments(self) -> tuple[str, ...]:
        return tuple(name for name, area in self.areas.items() if area.is_compartment)

    def lineage(self, area: str) -> Iterator[str]:
        """The area, then each area that it is part of."""
        while area:
            yield area
            area = self.areas[area].part_of

    def compartment_of(self, area: str) -> str:
        """The nearest compartment at or above the area; blank if there is none."""
        return next((a for a in self.lineage(area) if self.areas[a].is_compartment), "")

    def tree_of(self, area: str) -> Tree:
        return self.trees[self.areas[area].tree]
