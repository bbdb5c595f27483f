"""What events cost where costs vary from fire to fire: their means, and their distributions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.events import Amounts, CostRows, EventCosts, Events, FixedEvents
from firerisk_xl.engine.insurance import CLAIM, UNINSURED
from firerisk_xl.engine.strata import Strata
from firerisk_xl.model import site as words
from firerisk_xl.model.costs import COST_TYPES, DOWNTIME, PAYERS, Kind

_CELLS_A_BLOCK = 100_000

# How finely events are listed: so many of the weightiest with this step, then the next, and so on.
# A step is also the share by which an event's risk profile falls from one point to the next.
# In an iteration, all but the first widen towards the tails, to leave time for more iterations.
_TIERS_AT_BASE = ((64, 0.005), (256, 0.02), (2048, 0.08))
_TIERS_OF_AN_ITERATION = ((1, 0.04), (3, 0.04), (16, 0.16), (128, 0.32))
_STEP_OF_THE_REST = 1.28


def costs_of(rows: CostRows, events: Events, values: Floats, wide: bool = False) -> EventCosts:
    varying = rows.varying
    if not varying.vary:
        return EventCosts(rows, events, varying.capped(values))
    return VaryingCosts(rows, events, values, varying.wide_strata if wide else varying.strata)


class VaryingCosts(EventCosts):
    """Each amount is the event's mean over all fires. Sums of rows follow from the rows' means;
    the flow loss and the payers' parts are integrated."""

    def __init__(self, rows: CostRows, events: Events, values: Floats, strata: Strata) -> None:
        super().__init__(rows, events, rows.varying.means(values))
        self._typed, self._strata = rows.varying.capped(values), strata

    @cached_property
    def flow_loss(self) -> Floats:
        if DOWNTIME in self._rows.varying.types:
            return self.mean_of(lambda costs: costs.flow_loss)
        return super().flow_loss

    def _amounts_of(self, kind: Kind) -> Floats:
        has_terms = {words.DEDUCTIBLE, words.INSURANCE_LIMIT} & self._rows.design.site_wide.keys()
        needs_flows = kind in (*PAYERS, CLAIM, UNINSURED) and DOWNTIME in self._rows.varying.types
        if needs_flows or (kind in PAYERS and has_terms):
            return self.mean_of(lambda costs: costs.amounts(kind))
        return super()._amounts_of(kind)

    def mean_of(self, amounts: Amounts) -> Floats:
        values, case_of = self._distinct
        parts = (weights @ found for weights, found in self._in_strata(amounts, values))
        return np.asarray(sum(parts))[:, case_of]

    def in_strata(self, kind: Kind, frequencies: Floats) -> Iterator[tuple[Floats, Floats]]:
        values, case_of = self._distinct
        for weights, found in self._in_strata(lambda costs: costs.amounts(kind), values):
            yield _flat(found[:, :, case_of]), _flat(frequencies[:, None] * weights[:, None])

    def _in_strata(self, amounts: Amounts, values: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Weights [strata] and amounts [events, strata, cases], some strata at a time."""
        strata, size = self._strata, _block_size(self.events, values)
        blocks = strata.conditional_means(values, size)
        found = _evaluate(self._rows, self.events, values, blocks, amounts)
        return zip((strata.weights[block] for block in strata.blocks(size)), found, strict=True)

    @cached_property
    def _distinct(self) -> tuple[Floats, Indexes | slice]:
        """Cases that cost the same as the one before are integrated once, as in most of a tornado:
        the values of the others, and which of them each case is."""
        if not isinstance(self.events, FixedEvents):
            return self._typed, slice(None)
        priced = self._typed[self._rows.quantities]
        is_new = np.append(True, (priced[:, 1:] != priced[:, :-1]).any(axis=0))
        if is_new.all():
            return self._typed, slice(None)
        return self._typed[:, is_new], np.cumsum(is_new) - 1


def _block_size(events: Events, values: Floats) -> int:
    """Strata are evaluated as further cases, except for fires that belong to one case each."""
    if not isinstance(events, FixedEvents):
        return 1
    return max(1, _CELLS_A_BLOCK // (max(events.width, len(values)) * values.shape[1]))


def _evaluate(
    rows: CostRows, events: Events, values: Floats, blocks: Iterable[Floats], amounts: Amounts
) -> Iterator[Floats]:
    """[events, strata, cases], for each block of the varying rows' costs [rows, strata, cases]."""
    for block in blocks:
        count, cases = block.shape[1:]
        tiled = np.tile(values, count)
        tiled[rows.varying.quantities] = block.reshape(len(block), -1)
        found = amounts(EventCosts(rows, events, tiled))
        yield found.reshape(len(found), count, cases)


def _flat(array: Floats) -> Floats:
    return array.reshape(-1, array.shape[2])


@dataclass(frozen=True)
class _Tier:
    members: Indexes | slice
    events: Events
    strata: Strata


class EventLossTable:
    """A group of events as a longer list of losses and frequencies: one for each event and stratum.

    A risk profile needs far finer strata than a mean does. To keep the list short, only the events
    that weigh most get the finest.
    """

    def __init__(self, rows: CostRows, tiers: Sequence[_Tier]) -> None:
        self._rows, self._tiers = rows, tiers

    @classmethod
    def coarse(cls, rows: CostRows, events: Events) -> EventLossTable:
        """For sampled fires, which are many and weigh little each."""
        return cls(rows, [_Tier(slice(None), events, Strata(rows.varying, _STEP_OF_THE_REST))])

    @classmethod
    def by_weight(
        cls, rows: CostRows, events: FixedEvents, values: Floats, frequencies: Floats, drawn: bool
    ) -> EventLossTable:
        """`values` [quantities, 1] and `frequencies` [events, 1] are at Base."""
        marks = np.zeros(values.shape)
        marks[rows.varying.quantities] = 1
        varies = events.sums(rows.sums(tuple(COST_TYPES), marks))[:, 0] > 0
        costs = EventCosts(rows, events, rows.varying.means(values))
        # An event's share of the fires, of the mean and of the variance, in money and in persons.
        weights = np.zeros(events.count)
        for amounts in (costs.amounts(kind)[:, 0] for kind in ("total", "persons")):
            for power in (amounts > 0, amounts, amounts**2):
                parts = frequencies[:, 0] * power
                weights += parts / (parts.sum() or 1)
        ranked = np.flatnonzero(varies)[np.argsort(-weights[varies], kind="stable")]
        counts, steps = zip(*(_TIERS_OF_AN_ITERATION if drawn else _TIERS_AT_BASE), strict=True)
        groups = [*map(np.sort, np.split(ranked, np.cumsum(counts))), np.flatnonzero(~varies)]
        strata = (
            Strata(rows.varying, step, widening=drawn and place > 0)
            for place, step in enumerate((*steps, _STEP_OF_THE_REST, 0))
        )
        tiers = [
            _Tier(members, events.among(members), each)
            for members, each in zip(groups, strata, strict=True)
            if len(members)
        ]
        return cls(rows, tiers)

    def event_of(self, events: int) -> Indexes:
        """Which of so many events each entry belongs to, [entries]."""
        numbers = np.arange(events)
        parts = (numbers[tier.members].repeat(len(tier.strata)) for tier in self._tiers)
        return np.concatenate([numbers[:0], *parts])

    def length(self, events: int) -> int:
        return sum(len(np.arange(events)[tier.members]) * len(tier.strata) for tier in self._tiers)

    def frequencies(self, frequencies: Floats) -> list[Floats]:
        """In parts, each [entries, cases], from the events' own [events, cases]."""
        return [
            _flat(frequencies[tier.members][:, None] * tier.strata.weights[:, None])
            for tier in self._tiers
        ]

    def amounts(
        self, kinds: Sequence[Kind], values: Floats, iterations: Indexes | None
    ) -> list[list[Floats]]:
        """Likewise, and in each part by kind. `iterations` [cases] numbers the cases, if they are
        those of a simulation."""
        values, found = self._rows.varying.capped(values), []

        def amounts(costs: EventCosts) -> Floats:
            return np.concatenate([costs.amounts(kind) for kind in kinds])

        for tier in self._tiers:
            size = _block_size(tier.events, values)
            blocks = (
                tier.strata.conditional_means(values, size)
                if iterations is None
                else tier.strata.points(values, size, iterations)
            )
            parts = _evaluate(self._rows, tier.events, values, blocks, amounts)
            found.append(np.split(_flat(np.concatenate(list(parts), axis=1)), len(kinds)))
        return found
