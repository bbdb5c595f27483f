"""The layout of one design of a site."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.flows import Production, months_between
from firerisk_xl.engine.losses import paid_of, retained_of
from firerisk_xl.engine.spread.layout import FEW_TRIALS, Layout, Pricing, Trials, Wall
from firerisk_xl.model import site as words
from firerisk_xl.model.design import Design, routes_within
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.text import fold

_ALL_BUT_CERTAIN = 1 - 1e-9


def layout_at(site: words.Site, design: Design, values: Floats, starts: Floats) -> Layout:
    """With every quantity certain, at these values."""
    place = {name: index for index, name in enumerate(site.compartments)}
    walls = tuple(Wall(place[b.between], place[b.and_], b.one_way) for b in design.barriers)
    holds = values[[barrier.quantity for barrier in design.barriers]]
    prices = _Prices(site, design, values)
    alone = prices.total(prices.costs, prices.downtimes)
    pricing = Pricing(prices.costs, prices.downtimes, prices.borne)
    ends = holds, holds, holds
    return Layout(len(place), walls, *ends, starts, alone, pricing=pricing, persons=prices.persons)


def with_ranges(layout: Layout, site: words.Site, design: Design, trials: Trials) -> Layout:
    """With how far each barrier may move, and which move together."""
    indexes = [barrier.quantity for barrier in design.barriers]
    holds = [site.quantities[index] for index in indexes]
    low, high = np.array([q.low for q in holds]), np.array([q.high for q in holds])
    is_computed = np.array([q.formula is not None for q in holds], dtype=bool)
    if is_computed.any():
        drawn, _ = trials(FEW_TRIALS)
        low = np.where(is_computed, np.minimum(low, drawn.min(axis=1)), low)
        high = np.where(is_computed, np.maximum(high, drawn.max(axis=1)), high)
    may_move = is_computed | np.array([q.is_uncertain for q in holds], dtype=bool)
    low = np.where(may_move, np.minimum(low, _ALL_BUT_CERTAIN), low)
    has_rivals = any(barrier.alternative for barrier in site.barriers)
    links = _links(site, indexes)
    return replace(layout, low=low, high=high, links=links, trials=trials, has_rivals=has_rivals)


def _links(site: words.Site, indexes: list[int]) -> Indexes:
    """Barriers move together through a Link, or through the fault trees that give them."""
    holds = [site.quantities[index] for index in indexes]
    trees = Counter(each.formula.inputs for each in holds if each.formula)
    events = Counter(i for inputs in trees for i in inputs if site.quantities[i].distribution)

    def key(index: int, hold: Quantity) -> object:
        if not hold.formula:
            return fold(hold.link) or index
        inputs = hold.formula.inputs
        shared = max(inputs, key=lambda event: events[event], default=index)
        return (shared,) if trees[inputs] == 1 and events[shared] > 1 else inputs

    numbers: dict[object, int] = {}
    keys = map(key, indexes, holds)
    return np.array([numbers.setdefault(each, len(numbers)) for each in keys], np.intp)


class _Prices:
    """What any burnt set costs in one case, from the sums of its `costs` [insured and hidden,
    compartments] and the longest of its `downtimes` [routes, compartments]."""

    def __init__(self, site: words.Site, design: Design, values: Floats) -> None:
        self._perspective = site.settings.perspective
        self._terms = {name: float(values[row.quantity]) for name, row in design.site_wide.items()}
        routes = design.routes if words.MARGIN in self._terms else ()
        self._production = Production(routes)
        within = routes_within(site, design) if routes else {}

        def row(cost_type: str) -> Floats:
            costs = (design.costs.get((c, words.DESTROYED, cost_type)) for c in site.compartments)
            return np.array([values[cost.quantity] if cost else 0.0 for cost in costs])

        self.costs = np.array([row("property") + row("interruption"), row("hidden")])
        self.persons = row("persons")
        self.downtimes = np.zeros((len(routes), len(site.compartments)))
        for index, downtime in enumerate(row("downtime")):
            self.downtimes[list(within.get(site.compartments[index], ())), index] = downtime

    def total(self, costs: Floats, downtimes: Floats) -> Floats:
        return np.asarray(costs[0] + costs[1] + self._flow_loss(downtimes))

    def borne(self, costs: Floats, downtimes: Floats) -> Floats:
        """From the site's perspective."""
        if self._perspective == "total":
            return self.total(costs, downtimes)
        term = self._terms.get
        covered = self._flow_loss(
            downtimes, term(words.WAITING_PERIOD, 0), term(words.INDEMNITY_PERIOD, math.inf)
        )
        claim = costs[0] + covered, term(words.DEDUCTIBLE, 0), term(words.INSURANCE_LIMIT, math.inf)
        if self._perspective == "insurer":
            return paid_of(*claim)
        uncovered = np.maximum(self._flow_loss(downtimes) - covered, 0)
        return np.asarray(retained_of(*claim) + uncovered + costs[1])

    def _flow_loss(self, downtimes: Floats, start: float = 0, end: float = math.inf) -> Floats:
        months = months_between(downtimes, max(start, self._terms.get(words.BUFFER, 0)), end)
        return self._terms.get(words.MARGIN, 0) * self._production.months(months)
