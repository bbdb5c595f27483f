"""How often the events happen, and what they are expected to cost a year."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.cases import Cases
from firerisk_xl.engine.events import (
    Amounts,
    CostRows,
    EventCosts,
    Events,
    FixedEvents,
    annual_sum,
    types_in,
)
from firerisk_xl.engine.sampled import SampledLosses, WholeSample
from firerisk_xl.engine.spread import Spread
from firerisk_xl.engine.spread.monte_carlo import BATCHES
from firerisk_xl.engine.varying import EventLossTable, costs_of
from firerisk_xl.model.costs import PAYERS, Kind
from firerisk_xl.model.site import FREQUENCY, Site


def standard_error(noise: Floats) -> Floats:
    """From a figure's `noise` [batches, ...], or from a sum or difference of such."""
    return np.asarray(np.sqrt(np.square(noise).sum(axis=0) / (BATCHES * (BATCHES - 1))))


@dataclass
class Losses:
    """The model at some cases. Each figure is worked out when it is first asked for.

    The events are the fires that end short of a burn-out, then the listed burnt sets, and last
    any sampled fires. Frequencies are a year.

    `amounts` and `frequencies` list every loss that a fire can cause. Where costs vary from fire to
    fire, each event has many entries there, and `event_of` says which. `mean_amounts` and
    `event_frequencies` always have one.
    """

    site: Site
    cases: Cases
    spread: Spread
    rows: CostRows
    endings: Floats  # [endings, cases]
    starts: Floats  # of burn-outs, [compartments, cases]
    exact_events: FixedEvents
    exact_frequencies: Floats
    sampled: SampledLosses | None
    listing: Callable[
        [Events, bool], EventLossTable
    ]  # of a group of events, in drawn cases or others
    first: int = 0  # the first case's number, among the iterations of a simulation

    @property
    def fire_frequency(self) -> Floats:
        return self.rows.parameter(FREQUENCY, self.cases.values)

    @cached_property
    def frequencies(self) -> Floats:
        """[entries, cases]"""
        if not self.rows.varying.vary:
            return self.event_frequencies
        groups = zip(self._listings, self._frequencies, strict=True)
        return _stacked([part for each, own in groups for part in each.frequencies(own)])

    def amounts(self, kind: Kind) -> Floats:
        """The loss of each entry, [entries, cases]."""
        return self.amounts_of(kind)[0]

    def amounts_of(self, *kinds: Kind) -> list[Floats]:
        """The same for several kinds, which where costs vary is quicker than one at a time."""
        if not self.rows.varying.vary:
            return [self.mean_amounts(kind) for kind in kinds]
        values = self.cases.values
        numbers: Indexes | None = None
        if self.cases.are_drawn:
            numbers = self.first + np.arange(len(self.cases))
        parts = [x for each in self._listings for x in each.amounts(kinds, values, numbers)]
        return [_stacked(each) for each in zip(*parts, strict=True)]

    @cached_property
    def event_of(self) -> Indexes:
        """The event that each entry belongs to, [entries]."""
        firsts = np.cumsum([0, *map(len, self._frequencies)])
        if not self.rows.varying.vary:
            return np.arange(firsts[-1])
        groups = zip(self._listings, firsts, firsts[1:], strict=False)
        return np.concatenate([first + each.event_of(end - first) for each, first, end in groups])

    @cached_property
    def event_frequencies(self) -> Floats:
        """[events, cases]"""
        return _stacked(self._frequencies)

    def mean_amounts(self, kind: Kind) -> Floats:
        """The mean loss of each event, [events, cases]."""
        return _stacked([each.amounts(kind) for each in self._costs])

    def event_means(self, amounts: Amounts) -> Floats:
        """The same for any amount that follows from the costs of one fire."""
        return _stacked([each.mean_of(amounts) for each in self._costs])

    def take_amounts(self, payer: Kind, amounts: Floats) -> None:
        """Makes a payer's mean loss of each event [events] the same in all cases. Spread must be
        exact."""
        self._exact_costs.take(payer, amounts[:, None].repeat(len(self.cases), 1))

    def integration_points(self, kind: Kind) -> Iterator[tuple[Floats, Floats]]:
        """Amounts and frequencies [points, cases], in parts, for the annual sum of a function of
        the loss. They are the points that `expected` uses, the same in every case."""
        for costs, frequencies in zip(self._costs, self._frequencies, strict=True):
            yield from costs.in_strata(kind, frequencies)

    def annual_sums(self, figures: Sequence[Amounts]) -> Floats:
        """[figures, cases], each of some amount that follows from the costs of one fire."""
        sums = np.zeros((len(figures), len(self.cases)))
        for costs, frequencies in zip(self._costs, self._frequencies, strict=True):
            means = costs.mean_of(lambda fire: np.concatenate([each(fire) for each in figures]))
            sums += (means.reshape(len(figures), *frequencies.shape) * frequencies).sum(axis=1)
        return sums

    def expected(self, kind: Kind) -> Floats:
        """A year, [cases]."""
        expected = self._exact_expected(kind)
        return expected + self.sampled.expected(kind) if self.sampled else expected

    def noise(self, kind: Kind) -> Floats:
        """How far each batch of sampled fires puts `expected(kind)` from the whole sample's
        figure, [batches, cases]; 0 where spread is exact.

        The batches are the same in every case and alternative, so the noise of a difference is the
        difference of the noises.
        """
        return self._whole_sample.noise(kind) if self.sampled else self._no_noise

    def noise_of_sum(self, kind: Kind, function: Callable[[Floats], Floats]) -> Floats:
        """The same for the annual sum of a function of each event's loss."""
        return self._whole_sample.noise_of_sum(kind, function) if self.sampled else self._no_noise

    def spread_error(self, kind: Kind) -> float:
        """The standard error of `expected(kind)` in the first case."""
        return float(standard_error(self.noise(kind))[0])

    @property
    def resolution(self) -> float:
        """The frequency that one sampled fire stands for on average, in the first case; 0 where
        spread is exact."""
        return float(self.starts[self.spread.is_sampled, 0].sum() / (self.spread.fires or 1))

    def given_burn_out(self, kind: Kind) -> Floats:
        """At Base, the expected loss once each compartment has burnt out, [compartments]."""
        start, burnt, chance = self.spread.by_start
        listed = burnt < len(self.spread.listed_sets)
        amounts = self._exact_costs.amounts(kind)[self.rows.limited + burnt[listed], 0]
        given = np.bincount(start[listed], chance[listed] * amounts, len(self.starts)).astype(float)
        return given + self._whole_sample.given_burn_out(kind) if self.sampled else given

    @property
    def _whole_sample(self) -> WholeSample:
        assert isinstance(self.sampled, WholeSample), "an iteration runs only part of the sample"
        return self.sampled

    @property
    def _no_noise(self) -> Floats:
        return np.zeros((BATCHES, len(self.cases)))

    @property
    def _frequencies(self) -> list[Floats]:
        return [self.exact_frequencies, *(self.sampled.frequencies if self.sampled else ())]

    @property
    def _costs(self) -> list[EventCosts]:
        return [self._exact_costs, *(self.sampled.costs if self.sampled else ())]

    @cached_property
    def _listings(self) -> list[EventLossTable]:
        return [self.listing(costs.events, self.cases.are_drawn) for costs in self._costs]

    @cached_property
    def _exact_costs(self) -> EventCosts:
        return costs_of(self.rows, self.exact_events, self.cases.values, self.cases.are_drawn)

    @cached_property
    def _exact_burns(self) -> Floats:
        return np.asarray(self.exact_events.members.T @ self.exact_frequencies[self.rows.limited :])

    def _exact_expected(self, kind: Kind) -> Floats:
        frequencies, costs, limited = self.exact_frequencies, self._exact_costs, self.rows.limited
        if kind in PAYERS:
            return annual_sum(frequencies, costs.amounts(kind))
        # Cost rows add up, so they need not be summed for each set.
        rows = self.rows.sums(types_in(kind), self.rows.varying.means(self.cases.values))
        expected = annual_sum(frequencies[:limited], rows[:limited])
        expected += annual_sum(self._exact_burns, rows[limited:])
        if costs.has_flow_loss(kind):
            expected += annual_sum(frequencies, costs.flow_loss)
        return expected


def _stacked(parts: Sequence[Floats]) -> Floats:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)
