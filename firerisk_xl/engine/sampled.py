"""The losses of the large buildings, estimated from sampled fires."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.events import (
    Amounts,
    CostRows,
    EventCosts,
    EventsByCase,
    FixedEvents,
    annual_sum,
    types_in,
)
from firerisk_xl.engine.spread import Spread
from firerisk_xl.engine.spread.monte_carlo import BATCHES, FEWEST_FIRES, FiresByCase
from firerisk_xl.engine.varying import costs_of
from firerisk_xl.model.costs import PAYERS, Kind

_BURNT_A_CHUNK = 2_000_000  # compartments, over all its fires
_SIZES_A_CHUNK, _MOST_WHOLE_CASES = 400, 32  # cases × compartments a fire; cases
_MOST_SCATTER = 0.2  # the coefficient of variation between parts, up to which a ratio is used


class SampledLosses:
    """Estimates from groups of sampled events, each with its `frequencies` and `costs`.

    `exact_burns` [compartments, cases] is how often each compartment burns, if that is known. Cost
    rows then follow from it, and the fires give only the flow loss and each payer's share.
    """

    def __init__(
        self,
        rows: CostRows,
        values: Floats,
        frequencies: list[Floats],
        costs: list[EventCosts],
        exact_burns: Floats | None,
    ) -> None:
        self.frequencies, self.costs = frequencies, costs
        self._rows, self._exact_burns = rows, exact_burns
        self._values = rows.varying.means(values)

    def expected(self, kind: Kind) -> Floats:
        """A year, [cases]."""
        return self._estimate(kind, self._annual_sum, self._exact_burns)

    def _annual_sum(self, amounts: Amounts) -> Floats:
        sums = map(annual_sum, self.frequencies, map(amounts, self.costs))
        return np.asarray(np.sum(list(sums), axis=0))

    def _estimate(
        self, kind: Kind, sum_of: Callable[[Amounts], Floats], burns: Floats | None
    ) -> Floats:
        """`sum_of` adds up the events: over the whole sample, by batch or by origin."""
        if burns is None:
            return sum_of(lambda costs: costs.amounts(kind))
        if kind in PAYERS:
            part, total = (self._estimate(each, sum_of, None) for each in (kind, "total"))
            share = np.divide(
                part, total, np.full(part.shape, kind == "owner", float), where=total > 0
            )
            return np.asarray(share * self._estimate("total", sum_of, burns))
        rows = self._rows.sums(types_in(kind), self._values)[self._rows.limited :]
        estimate = np.asarray((burns * rows).sum(axis=0))
        if self.costs[0].has_flow_loss(kind):
            estimate = estimate + sum_of(lambda costs: costs.flow_loss)
        return estimate


class WholeSample(SampledLosses):
    """Every sampled fire in each case: those that burn as at Base, and those run again.

    `holds` are [barriers, cases] and `starts` [compartments, cases], both for the whole site.
    """

    def __init__(
        self,
        spread: Spread,
        rows: CostRows,
        base_sets: FixedEvents,
        values: Floats,
        holds: Floats,
        starts: Floats,
    ) -> None:
        assert spread.sample
        self._spread, self._sample = spread, spread.sample
        self._starts = starts * spread.is_sampled[:, None]
        unchanged, self._rerun = self._sample.run(holds[spread.sampled_barriers], self._starts)
        groups = base_sets, EventsByCase(rows, self._rerun)
        wide = rows.varying.vary and rows.are_in_range(values)  # which they were fitted to
        super().__init__(
            rows,
            values,
            [unchanged, self._rerun.frequencies],
            [costs_of(rows, events, values, wide) for events in groups],
            spread.exact_burns(holds, starts) if spread.has_exact_reach else None,
        )

    def noise(self, kind: Kind) -> Floats:
        """Each batch's estimate less their mean, [batches, cases]."""
        return _centred(self._estimate(kind, self._by_batch, self._exact_burns))

    def noise_of_sum(self, kind: Kind, function: Callable[[Floats], Floats]) -> Floats:
        def of_one_fire(costs: EventCosts) -> Floats:
            return function(costs.amounts(kind))

        return _centred(self._by_batch(lambda costs: costs.mean_of(of_one_fire)))

    def given_burn_out(self, kind: Kind) -> Floats:
        """At Base, the expected loss once each compartment has burnt out, [compartments]."""
        spread = self._spread
        start, burnt, chance = self._sample.by_start()

        def by_origin(amounts: Amounts) -> Floats:
            losses = chance * amounts(self.costs[0])[burnt, 0]
            return np.bincount(start, losses, len(self._starts)).astype(float)

        reach = spread.reach.T if spread.has_exact_reach else None
        given = self._estimate(kind, by_origin, reach) * spread.is_sampled
        # A payer's shares are ratios, which do not quite add up to the whole building's.
        whole = self._starts[:, 0] @ given
        return np.asarray(given * (self.expected(kind)[0] / whole if whole else 1))

    def _by_batch(self, amounts: Amounts) -> Floats:
        of_sets, of_fires = map(amounts, self.costs)
        return self._sample.by_batch(self._starts, of_sets, self._rerun, of_fires)


class PartsOfSample(SampledLosses):
    """The iterations of a simulation, each on its own part of the sample.

    `correction` gives a factor [cases] for the expected loss of a kind.
    """

    def __init__(
        self,
        rows: CostRows,
        values: Floats,
        fires: FiresByCase,
        exact_burns: Floats | None,
        correction: Callable[[Kind], Floats],
    ) -> None:
        costs = costs_of(rows, EventsByCase(rows, fires), values, wide=True)
        super().__init__(rows, values, [fires.frequencies], [costs], exact_burns)
        self._correction = correction

    def expected(self, kind: Kind) -> Floats:
        return super().expected(kind) * self._correction(kind)


def _centred(estimates: Floats) -> Floats:
    if estimates.ndim == 1:  # exact, so the same in every batch
        return np.zeros((BATCHES, len(estimates)))
    return np.asarray(estimates - estimates.mean(axis=0))


class Sampler:
    """Runs the sampled fires of one design. `base` are its values, holds and starts at Base."""

    def __init__(self, spread: Spread, rows: CostRows, base: tuple[Floats, Floats, Floats]) -> None:
        assert spread.sample
        self._spread, self._sample, self._rows, self._base = spread, spread.sample, rows, base
        self._base_sets = FixedEvents(rows, (), spread.sample.sets)
        self._corrections: dict[tuple[Kind, int], Floats] = {}

    def whole(self, values: Floats, holds: Floats, starts: Floats) -> WholeSample:
        return WholeSample(self._spread, self._rows, self._base_sets, values, holds, starts)

    def in_parts(
        self, values: Floats, holds: Floats, starts: Floats, parts: int, first: int
    ) -> SampledLosses:
        """With the sample cut into `parts`, the cases run one each, from part `first` on."""
        chosen = (first + np.arange(values.shape[1])) % parts
        return self._run(
            values, holds, starts, parts, first, lambda kind: self._correction(kind, parts)[chosen]
        )

    def cases_at_a_time(self, parts: int) -> int:
        """For `in_parts`, so that memory stays flat."""
        fires = min(FEWEST_FIRES, _BURNT_A_CHUNK / self._sample.mean_size)
        return max(1, int(fires * parts / len(self._sample.origins)))

    @property
    def whole_cases_at_a_time(self) -> int:
        """For `whole`, where each case moves at most one barrier. The larger the fires, the more
        of them meet that barrier."""
        return int(np.clip(_SIZES_A_CHUNK / self._sample.mean_size, 1, _MOST_WHOLE_CASES))

    def _run(
        self,
        values: Floats,
        holds: Floats,
        starts: Floats,
        parts: int,
        first: int,
        correction: Callable[[Kind], Floats] = lambda _: np.ones(1),
    ) -> SampledLosses:
        spread = self._spread
        starts = starts * spread.is_sampled[:, None]
        fires = self._sample.run_parts(holds[spread.sampled_barriers], starts, parts, first)
        burns = spread.exact_burns(holds, starts) if spread.has_quick_reach else None
        return PartsOfSample(self._rows, values, fires, burns, correction)

    def _correction(self, kind: Kind, parts: int) -> Floats:
        """A ratio estimator, [parts]: the whole sample's loss at Base over each part's own.

        A part whose fires happen to be large is so in every iteration, and this takes that out. It
        is left at 1 where the parts differ so much that a ratio would be biased.
        """
        if (kind, parts) not in self._corrections:
            step, found = self.cases_at_a_time(parts), []
            for first in range(0, parts, step):
                values, holds, starts = (x.repeat(min(step, parts - first), 1) for x in self._base)
                found.append(self._run(values, holds, starts, parts, first).expected(kind))
            own, whole = np.concatenate(found), self.whole(*self._base).expected(kind)[0]
            is_steady = own.min() > 0 and own.std() < _MOST_SCATTER * whole
            self._corrections[kind, parts] = whole / own if is_steady else np.ones(parts)
        return self._corrections[kind, parts]
