"""Shares that must sum to 1, and how the others adjust when some of them are updated."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.updating import Update
from firerisk_xl.model.design import Design, design_of, quantity_of
from firerisk_xl.model.distributions import Distribution
from firerisk_xl.model.quantity import Quantity, with_computed_bases
from firerisk_xl.model.site import Site


@dataclass(frozen=True)
class Siblings:
    """The given branches of a node, or the given origins within an area."""

    members: tuple[int, ...]
    has_remainder: bool

    @classmethod
    def of(cls, branches: Sequence[int | None]) -> Siblings:
        """From each branch's quantity, with None for the remainder."""
        return cls(tuple(index for index in branches if index is not None), None in branches)

    def binomial_member(self, quantities: Sequence[Quantity]) -> int | None:
        """The one uncertain member p, if each other branch is a fixed part of 1 − p."""
        uncertain = [index for index in self.members if quantities[index].distribution]
        others = [quantities[index] for index in self.members if index not in uncertain]
        if len(uncertain) != 1 or any(q.formula or (self.has_remainder and q.base) for q in others):
            return None
        return uncertain[0]

    def total(self, quantities: Sequence[Quantity]) -> float:
        return math.fsum(quantities[index].base for index in self.members)

    def is_overfull(self, quantities: Sequence[Quantity], updates: Mapping[int, Update]) -> bool:
        """Whether the updated shares leave nothing for a branch that should have some."""
        if self.has_remainder:
            return self.total(quantities) > 1 + 1e-9
        updated = math.fsum(quantities[index].base for index in self.members if index in updates)
        return updated > 1 + 1e-9 and self.total(quantities) > updated


@dataclass(frozen=True)
class Scaled:
    """A probability's distribution times a factor, but at most 1."""

    unscaled: Distribution
    factor: float

    @property
    def mean(self) -> float:
        return min(self.factor * self.unscaled.mean, 1.0)

    def ppf(self, u: Floats) -> Floats:
        return np.minimum(self.factor * self.unscaled.ppf(u), 1.0)


def siblings_of(site: Site) -> tuple[Siblings, ...]:
    """Every group of siblings in any alternative, each once."""

    def groups(design: Design) -> Iterator[list[int | None]]:
        for children in site.children.values():
            yield [row.quantity if (row := design.origins.get(a)) else None for a in children]
        for leaf in site.leaves:
            tree = site.tree_of(leaf)
            for node in tree.order:
                yield [quantity_of(design, leaf, branch) for branch in tree.nodes[node]]

    found = (
        Siblings.of(group)
        for alternative in site.alternatives
        for group in groups(design_of(site, alternative.name))
    )
    return tuple(dict.fromkeys(found))


def with_updates(
    typed: Sequence[Quantity], updates: Mapping[int, Update], siblings: Sequence[Siblings]
) -> tuple[Quantity, ...]:
    """The quantities with their posteriors in place of their priors.

    Among siblings with no remainder, those that are not updated are scaled so that the Base values
    still sum to 1. A row that would need different factors at different nodes stays as typed.
    """
    updated = [updates[i].applied_to(q) if i in updates else q for i, q in enumerate(typed)]
    found = list(with_computed_bases(updated))
    factors: dict[int, set[float]] = {}
    for group in siblings:
        others = [index for index in group.members if index not in updates]
        theirs = math.fsum(found[index].base for index in others)
        left = 1 - (group.total(found) - theirs)
        adjusts = not group.has_remainder and len(others) < len(group.members)
        factor = left / theirs if adjusts and theirs > 0 and left > 0 else 1.0
        for index in others:
            factors.setdefault(index, set()).add(round(factor, 13))
    for index, (factor, *rivals) in factors.items():
        if factor != 1 and not rivals and not found[index].formula:
            found[index] = _scaled(found[index], factor)
    return with_computed_bases(found)


def _scaled(quantity: Quantity, factor: float) -> Quantity:
    low, base, high = (min(factor * x, 1.0) for x in (quantity.low, quantity.base, quantity.high))
    shape = Scaled(quantity.distribution, factor) if quantity.distribution else None
    return replace(quantity, low=low, base=base, high=high, distribution=shape)
