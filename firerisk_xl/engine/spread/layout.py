"""Compartments and the barriers between them, as a graph. Both are known by their numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Barrier(NamedTuple):
    """One way, it lets fire pass only from `between` to `and_`."""

    between: int
    and_: int
    one_way: bool

    @property
    def key(self) -> Barrier:
        """The same for a two-way barrier whichever way round it was given."""
        is_turned = not self.one_way and self.between > self.and_
        return Barrier(self.and_, self.between, False) if is_turned else self


@dataclass(frozen=True)
class Building:
    """The numbers of some compartments that barriers join, and of those barriers."""

    compartments: list[int]
    barriers: list[int]


@dataclass(frozen=True)
class Layout:
    compartments: int
    barriers: tuple[Barrier, ...]

    @property
    def two_way(self) -> bool:
        return not any(barrier.one_way for barrier in self.barriers)

    def buildings(self, barriers: Iterable[int]) -> list[Building]:
        """The connected components that these barriers make, whichever way they let fire pass.

        Each is in breadth-first order from an outlying compartment, so that neighbours get near
        numbers however the rows were typed.
        """
        adjacent: list[list[tuple[int, int]]] = [[] for _ in range(self.compartments)]
        for index in sorted(barriers, key=lambda index: self.barriers[index].key):
            between, and_, _ = self.barriers[index]
            adjacent[between].append((and_, index))
            adjacent[and_].append((between, index))

        def breadth_first(first: int) -> list[int]:
            order, seen = [first], {first}
            for compartment in order:
                for other, _ in adjacent[compartment]:
                    if other not in seen:
                        seen.add(other)
                        order.append(other)
            return order

        found = []
        placed: set[int] = set()
        for first in range(self.compartments):
            if first not in placed:
                order = breadth_first(breadth_first(first)[-1])
                placed.update(order)
                inside = dict.fromkeys(index for member in order for _, index in adjacent[member])
                found.append(Building(order, list(inside)))
        return found

    def of(self, building: Building) -> Layout:
        """That building alone, renumbered in its own order."""
        number = {compartment: index for index, compartment in enumerate(building.compartments)}
        chosen = (self.barriers[index] for index in building.barriers)
        return Layout(
            len(number), tuple(Barrier(number[a], number[b], way).key for a, b, way in chosen)
        )


def members(mask: int) -> Iterator[int]:
    """The positions of the bits that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
