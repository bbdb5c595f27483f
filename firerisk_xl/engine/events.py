"""Groups of events, and what each event costs.

Cost rows apply to *items*: the fires that end short of a burn-out, and then the compartments. An
event is one such fire, or a set of compartments that burn together.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.engine import insurance
from firerisk_xl.engine.flows import Production, Stoppages, months_between
from firerisk_xl.engine.spread.monte_carlo import FiresByCase
from firerisk_xl.engine.strata import VaryingRows
from firerisk_xl.model import site as words
from firerisk_xl.model.costs import COST_TYPES, DOWNTIME, FLOW_LOSS_TYPE, MONEY_TYPES, Kind
from firerisk_xl.model.design import Design, routes_within, stopped_area
from firerisk_xl.model.site import DESTROYED, Site

# In cells. Between the two, a matrix is kept dense if it is well filled.
_SMALL_MATRIX, _LARGE_MATRIX = 500_000, 20_000_000


class CostRows:
    """The rows of Costs that apply to each item. `limited` are leaves with their outcomes.

    A stop is one downtime quantity with the routes that it halts: `stop_quantities` is [stops],
    `halts` [stops, routes], and `stop_of` gives the stop of each item that has one.
    """

    def __init__(self, site: Site, design: Design, limited: Sequence[tuple[str, str]]) -> None:
        self.design, self.limited = design, len(limited)
        self._site = site
        self.varying = VaryingRows(site, design)
        self._items = [*limited, *((name, DESTROYED) for name in site.compartments)]
        self._rows = {name: self._rows_of(name) for name in COST_TYPES}

        within = routes_within(site, design) if words.MARGIN in design.site_wide else {}
        stops: dict[tuple[int, frozenset[int]], int] = {}
        self.stop_of: dict[int, int] = {}
        for item, (area, outcome) in enumerate(self._items):
            cost = design.costs.get((area, outcome, DOWNTIME))
            if cost and (routes := within.get(stopped_area(site, area, cost))):
                key = cost.quantity, frozenset(routes)
                self.stop_of[item] = stops.setdefault(key, len(stops))
        self.stop_quantities = np.array([quantity for quantity, _ in stops], np.intp)
        self.halts = np.zeros((len(stops), len(design.routes)), np.bool_)
        for stop, (_, halted) in enumerate(stops):
            self.halts[stop, list(halted)] = True

    @cached_property
    def quantities(self) -> list[int]:
        """All that bear on what an event costs."""
        site_wide = self.design.site_wide.items()
        terms = {row.quantity for name, row in site_wide if name != words.FREQUENCY}
        return sorted(terms | {cost.quantity for cost in self.design.costs.values()})

    def are_in_range(self, values: Floats) -> bool:
        """Whether all those lie from Min to Max, in values [quantities, cases]."""
        ends = [(self._site.quantities[i], values[i]) for i in self.quantities]
        return all(q.low <= row.min() and row.max() <= q.high for q, row in ends if not q.formula)

    def sums(self, types: Sequence[str], values: Floats) -> Floats:
        """The rows of these types summed, [items, cases], from values [quantities, cases]."""
        costs = np.zeros((len(self._items), values.shape[1]))
        for name in types:
            items, quantities = self._rows[name]
            costs[items] += values[quantities]
        return costs

    def parameter(self, name: str, values: Floats, default: float = 0.0) -> Floats:
        """A site-wide parameter, [cases]."""
        row = self.design.site_wide.get(name)
        return values[row.quantity] if row else np.full(values.shape[1], default)

    def _rows_of(self, cost_type: str) -> tuple[Indexes, Indexes]:
        """The items that have a row of this type, and those rows' quantities."""
        costs = [self.design.costs.get((*item, cost_type)) for item in self._items]
        return (
            np.array([index for index, cost in enumerate(costs) if cost], np.intp),
            np.array([cost.quantity for cost in costs if cost], np.intp),
        )


class Events(Protocol):
    def sums(self, costs: Floats) -> Floats:
        """Costs [items, cases] summed over each event's items, [events, cases]."""

    def months(self, values: Floats, start: Floats, end: Floats) -> Floats:
        """Months of full production lost from `start` to `end` [cases], as [events, cases]."""


class FixedEvents:
    """The same in every case: the `items` short of a burn-out, then `sets` [sets, compartments]."""

    def __init__(self, rows: CostRows, items: Sequence[int], sets: Flags) -> None:
        self._rows, self._items, self._sets = rows, np.array(items, np.intp), sets
        self._limited = limited = len(items)
        self.count = self.width = limited + len(sets)  # `width` values a case are held at a time
        self.members: Any
        if sets.size <= _SMALL_MATRIX or (sets.size <= _LARGE_MATRIX and sets.mean() > 1 / 8):
            self.members = sets.astype(float)
        else:
            from scipy.sparse import csr_array  # late, as small sites need no scipy

            self.members = csr_array(sets).astype(float)
        if rows.stop_of:
            causes = np.zeros((self.count, len(rows.halts)), np.bool_)
            event_of = {item: event for event, item in enumerate(items)}
            for item, stop in rows.stop_of.items():
                if item >= rows.limited:
                    causes[limited:, stop] |= sets[:, item - rows.limited]
                elif item in event_of:
                    causes[event_of[item], stop] = True
            self._stops = Stoppages(rows.design.routes, rows.stop_quantities, rows.halts, causes)
            self.width = max(self.count, self._stops.width)

    def among(self, events: Indexes) -> FixedEvents:
        """Only these, which are given in rising order."""
        is_set = events >= self._limited
        items = self._items[events[~is_set]].tolist()
        return FixedEvents(self._rows, items, self._sets[events[is_set] - self._limited])

    def sums(self, costs: Floats) -> Floats:
        sums = np.zeros((self.count, costs.shape[1]))
        sums[: self._limited] = costs[self._items]
        if (compartments := costs[self._rows.limited :]).any():
            sums[self._limited :] = self.members @ compartments
        return sums

    def months(self, values: Floats, start: Floats, end: Floats) -> Floats:
        return self._stops.months(values, start, end)


class EventsByCase:
    """Sampled fires, which burn other sets in each case."""

    def __init__(self, rows: CostRows, fires: FiresByCase) -> None:
        self._rows, self._burnt = rows, fires.burnt
        self._count, self._cases = fires.numbers.shape

    @cached_property
    def _case_of(self) -> list[Indexes]:
        return [fires // max(self._count, 1) for fires in self._burnt]

    def sums(self, costs: Floats) -> Floats:
        sums = np.zeros(self._cases * self._count)
        for compartment, cost in enumerate(costs[self._rows.limited :]):
            if cost.any():
                np.add.at(sums, self._burnt[compartment], cost[self._case_of[compartment]])
        return sums.reshape(self._cases, self._count).T

    def months(self, values: Floats, start: Floats, end: Floats) -> Floats:
        rows = self._rows
        durations = months_between(values[rows.stop_quantities], start, end)
        standstill = np.zeros((len(rows.design.routes), self._cases * self._count))
        for item, stop in rows.stop_of.items():
            if (compartment := item - rows.limited) >= 0:
                duration = durations[stop][self._case_of[compartment]]
                for route in np.flatnonzero(rows.halts[stop]):
                    np.maximum.at(standstill[route], self._burnt[compartment], duration)
        months = Production(rows.design.routes).months(standstill)
        return months.reshape(self._cases, self._count).T


def annual_sum(frequencies: Floats, amounts: Floats) -> Floats:
    """[cases], from two arrays of [events, cases]."""
    return np.asarray(np.einsum("ec,ec->c", frequencies, amounts))


def types_in(kind: Kind) -> tuple[str, ...]:
    """The types of cost row that a kind sums. A payer's part is no such sum."""
    return MONEY_TYPES if kind == "total" else (kind,)


Amounts = Callable[["EventCosts"], Floats]
"""Picks an amount for each event of a group, [events, cases]."""


class EventCosts:
    """What each event of a group costs, [events, cases], at `values` [quantities, cases]."""

    def __init__(self, rows: CostRows, events: Events, values: Floats) -> None:
        self._rows, self.events, self._values = rows, events, values
        self._amounts: dict[Kind, Floats] = {}

    def amounts(self, kind: Kind) -> Floats:
        if kind not in self._amounts:
            self._amounts[kind] = self._amounts_of(kind)
        return self._amounts[kind]

    def take(self, kind: Kind, amounts: Floats) -> None:
        """In place of those that the values give."""
        self._amounts[kind] = amounts

    def mean_of(self, amounts: Amounts) -> Floats:
        """Over the fires of each event. Here they all cost the same."""
        return amounts(self)

    def in_strata(self, kind: Kind, frequencies: Floats) -> Iterator[tuple[Floats, Floats]]:
        """See `Losses.integration_points`."""
        yield self.amounts(kind), frequencies

    def has_flow_loss(self, kind: Kind) -> bool:
        return bool(self._rows.stop_of) and FLOW_LOSS_TYPE in types_in(kind)

    @cached_property
    def flow_loss(self) -> Floats:
        """The margin lost on stopped routes once the buffer is used up."""
        end = np.full(self._values.shape[1], math.inf)
        return self._flow_loss(self._parameter(words.BUFFER), end)

    def _amounts_of(self, kind: Kind) -> Floats:
        terms = self._parameter(words.DEDUCTIBLE), self._parameter(words.INSURANCE_LIMIT, math.inf)
        if kind == "insurer":
            return insurance.insurer_pays(self._claim, *terms)
        if kind == "owner":
            return insurance.owner_pays(self._claim, self._uninsured(), *terms)
        if kind == insurance.CLAIM:
            return self._claim
        if kind == insurance.UNINSURED:
            return self._uninsured()
        amounts = self._sums(types_in(kind))
        if self.has_flow_loss(kind):
            amounts += self.flow_loss
        return amounts

    @cached_property
    def _claim(self) -> Floats:
        claim = self._sums(insurance.INSURED_TYPES)
        if self._rows.stop_of:
            claim += self._covered_flow_loss
        return claim

    def _uninsured(self) -> Floats:
        uninsured = self._sums(insurance.UNINSURED_TYPES)
        if self._rows.stop_of:
            uninsured += np.maximum(self.flow_loss - self._covered_flow_loss, 0)
        return uninsured

    @cached_property
    def _covered_flow_loss(self) -> Floats:
        if {words.WAITING_PERIOD, words.INDEMNITY_PERIOD}.isdisjoint(self._rows.design.site_wide):
            return self.flow_loss
        start, end = insurance.covered_months(
            self._parameter(words.BUFFER),
            self._parameter(words.WAITING_PERIOD),
            self._parameter(words.INDEMNITY_PERIOD, math.inf),
        )
        return self._flow_loss(start, end)

    def _flow_loss(self, start: Floats, end: Floats) -> Floats:
        months = self.events.months(self._values, start, end)
        months *= self._parameter(words.MARGIN)
        return months

    def _sums(self, types: Sequence[str]) -> Floats:
        return self.events.sums(self._rows.sums(types, self._values))

    def _parameter(self, name: str, default: float = 0.0) -> Floats:
        return self._rows.parameter(name, self._values, default)
