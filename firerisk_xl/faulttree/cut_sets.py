"""Minimal cut sets, counted, summed and ranked on their diagram without listing them all.

With NOT or XOR gates, a minimal cut set is a smallest set of events that causes the top event
while no other event occurs.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from typing import TypeVar

from numpy.typing import ArrayLike

from firerisk_xl.faulttree.bdd import FIRST_EVENT, TRUE, NodeTable
from firerisk_xl.faulttree.rates import frequencies, gate_inputs
from firerisk_xl.faulttree.tree import FaultTree, Kind

_Number = TypeVar("_Number", int, float)
_Chain = tuple[int, "_Chain"] | None  # A list that shares its tail with others.

# Costs are whole numbers, so that equal products tie exactly whatever the order of adding.
_LOG_SCALE = 2**48
_IMPOSSIBLE = 2**100


@dataclass(frozen=True)
class CutSet:
    """`value` is the product of the events' numbers. Sets that tie share a `rank`, from 1."""

    events: tuple[str, ...]
    rank: int
    value: float | None


class CutSets:
    """A tree's minimal cut sets. `values`, one an event, replace the events' own numbers.

    Whatever needs numbers raises TreeError if some are missing or rates are mixed wrongly.
    """

    def __init__(self, tree: FaultTree, table: NodeTable) -> None:
        self.tree = tree
        self._table = table

    @cached_property
    def count(self) -> int:
        return self._sum_of_products([1] * len(self.tree.events))

    def rare_event(self, values: ArrayLike | None = None) -> float:
        """The sum over all cut sets: never below the exact result, and possibly above 1."""
        return float(self._sum_of_products(self._inputs(values)))

    def most_important(self, limit: int) -> list[CutSet]:
        """By value if every event has a number, and otherwise by kind."""
        return self.by_value(limit) if self.tree.has_numbers else self.by_kind(limit)

    def by_value(self, limit: int, values: ArrayLike | None = None) -> list[CutSet]:
        """The likeliest, or most frequent, first."""
        inputs = self._inputs(values)
        costs = [round(-math.log(each) * _LOG_SCALE) if each else _IMPOSSIBLE for each in inputs]
        return self._ranked(costs, limit, inputs)

    def by_kind(self, limit: int) -> list[CutSet]:
        """Fewest events first, then most human errors, most active and most passive failures.

        This gives the order that Nystedt 2000 (report 7011, chapter 3) lists for pairs.
        """
        base = len(self.tree.events) + 1
        rebate = {Kind.HUMAN: base**2, Kind.ACTIVE: base, Kind.PASSIVE: 1, None: 0}
        return self._ranked([base**3 - rebate[each.kind] for each in self.tree.events], limit, None)

    def _inputs(self, values: ArrayLike | None) -> list[float]:
        frequencies(self.tree)  # Products of wrongly mixed rates would mean nothing.
        return [float(each) for each in gate_inputs(self.tree, values)]

    def _sum_of_products(self, weights: Sequence[_Number]) -> _Number:
        rows: list[_Number] = [0, 1]
        rows.extend(weights)
        for condition, low, high in self._table.nodes():
            rows.append(rows[low] + rows[condition] * rows[high])
        return rows[self._table.root]

    def _ranked(self, costs: list[int], limit: int, inputs: list[float] | None) -> list[CutSet]:
        found: list[CutSet] = []
        rank, previous = 0, None
        for cost, members in islice(_cheapest_first(self._table, costs), limit):
            value = None if inputs is None else math.prod((inputs[i] for i in members), start=1.0)
            if previous is None or (
                cost != previous
                if value is None
                else not math.isclose(value, found[-1].value or 0.0, rel_tol=1e-12)
            ):
                rank = len(found) + 1
            previous = cost
            found.append(CutSet(tuple(self.tree.events[i].name for i in members), rank, value))
        return found


def _cheapest_first(table: NodeTable, costs: list[int]) -> Iterator[tuple[int, list[int]]]:
    """Each cut set's total cost and its events, in rising order of cost. `costs` is [events].

    This is a best-first search for the k shortest paths of the ZBDD. It follows the cheapest path
    to its end, and queues each branch that it did not take.
    """
    best: list[int | None] = [None, 0, *costs]

    def through(condition: int, high: int) -> int | None:
        own, rest = best[condition], best[high]
        return None if own is None or rest is None else own + rest

    for condition, low, high in table.nodes():
        options = best[low], through(condition, high)
        best.append(min((each for each in options if each is not None), default=None))
    if (cheapest := best[table.root]) is None:
        return
    ticket = count()
    queue: list[tuple[int, int, _Chain, _Chain]] = [
        (cheapest, next(ticket), (table.root, None), None)
    ]
    while queue:
        cost, _, pending, chosen = heapq.heappop(queue)
        while pending:
            row, pending = pending
            if row == TRUE:
                continue
            if row < table.first_node:
                chosen = (row - FIRST_EVENT, chosen)
                continue
            node = row - table.first_node
            condition, low, high = table.condition[node], table.low[node], table.high[node]
            taken: tuple[int | None, _Chain] = (
                through(condition, high),
                (condition, (high, pending)),
            )
            other: tuple[int | None, _Chain] = best[low], (low, pending)
            if taken[0] != best[row]:
                taken, other = other, taken
            if other[0] is not None and taken[0] is not None:
                heapq.heappush(queue, (cost + other[0] - taken[0], next(ticket), other[1], chosen))
            pending = taken[1]
        members = []
        while chosen:
            event, chosen = chosen
            members.append(event)
        yield cost, sorted(members)
