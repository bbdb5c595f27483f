"""What the events cost, how often they happen, and who pays."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases
from firerisk_xl.model import costs
from firerisk_xl.model import site as words

if TYPE_CHECKING:
    from firerisk_xl.engine.model import Model

Kind = costs.Kind
KINDS = costs.KINDS
_TYPES = {kind: (kind,) for kind in costs.COST_TYPES} | {"total": costs.MONEY_TYPES}


class Losses:
    """The model at some cases. Each figure is worked out when it is first asked for.

    An event is a fire that ends short of a burn-out (`Model.limited`), or a set of compartments
    that burn (`Model.spread.sets`), in that order.
    """

    def __init__(self, model: Model, cases: Cases) -> None:
        self.model = model
        self.cases = cases
        self.fire_frequency = self._setting(words.FREQUENCY)
        self.endings = model.fires.frequencies(cases, self.fire_frequency)
        self.starts = model.burn_out_starts(self.endings)  # [compartments, cases]
        self.holds = cases.values[model.barrier_quantities]
        self._limited = self.endings[model.limited_endings]
        self._sets, self.burns = model.spread.evaluate(self.holds, self.starts, cases.are_drawn)
        self._amounts: dict[Kind, Floats] = {}

    @cached_property
    def frequencies(self) -> Floats:
        """A year, [events, cases]."""
        return np.concatenate([self._limited, self._sets])

    def amounts(self, kind: Kind) -> Floats:
        """The loss of each event, [events, cases]."""
        if kind not in self._amounts:
            self._amounts[kind] = self._amounts_of(kind)
        return self._amounts[kind]

    def expected(self, kind: Kind) -> Floats:
        """A year, [cases]."""
        if kind in ("owner", "insurer"):
            paid = self._yearly(self.amounts(kind))
            if self.model.spread.exact_sets:
                return paid
            # The total may be known better than the sampled sets, which only divide it.
            sampled = self._yearly(self._claim) + self._yearly(self._uninsured)
            return self.expected("total") * paid / np.where(sampled > 0, sampled, 1)
        limited, compartments = self.row_costs(kind)
        expected = _weigh(self._limited, limited) + _weigh(self.burns, compartments)
        if kind in ("interruption", "total") and self.model.stoppages:
            expected += self._yearly(self.flow_loss)
        return expected

    def spread_error(self, kind: Kind, case: int = 0) -> float:
        """The standard error that sampled spread gives `expected(kind)`; 0 where it is exact."""
        spread = self.model.spread
        if spread.exact_sets:
            return 0.0
        amounts = self._sampled_amounts(kind)[:, case]
        return spread.standard_error(self.holds[:, case], self.starts[:, case], amounts)

    def spread_noise(self, kind: Kind) -> Floats:
        """Errors such as other samples of fires might give `expected(kind)`, [samples, cases]."""
        return self.model.spread.noise(self.holds, self.starts, self._sampled_amounts(kind))

    def _sampled_amounts(self, kind: Kind) -> Floats:
        """The part of each set's loss that rests on the sample, [sets, cases]."""
        exact_reach = self.model.spread.exact_reach
        amounts = self.amounts(kind)
        if exact_reach and kind in ("owner", "insurer"):
            total = self.expected("total")
            share = self.expected(kind) / np.where(total > 0, total, 1)
            amounts = amounts - share * self._event_costs(*_TYPES["total"])
        elif exact_reach:
            amounts = self.flow_loss * (kind in ("interruption", "total"))
        return amounts[len(self._limited) :]

    def row_costs(self, kind: Kind) -> tuple[Floats, Floats]:
        """The cost rows summed for each limited event, and for each compartment if it burns."""
        return self._row_costs(*_TYPES[kind])

    def _row_costs(self, *types: str) -> tuple[Floats, Floats]:
        count = len(self.model.limited)
        costs = np.zeros((count + len(self.model.site.compartments), len(self.cases)))
        for cost_type in types:
            charged, quantities = self.model.charges[cost_type]
            costs[charged] += self.cases.values[quantities]
        return costs[:count], costs[count:]

    def _yearly(self, amounts: Floats) -> Floats:
        count = len(self._limited)
        return _weigh(self._limited, amounts[:count]) + _weigh(self._sets, amounts[count:])

    @cached_property
    def flow_loss(self) -> Floats:
        return self._flow_loss(self._setting(words.BUFFER), np.full(len(self.cases), math.inf))

    def _flow_loss(self, start: Floats, end: Floats) -> Floats:
        if not self.model.stoppages:
            return np.zeros((self.model.event_count, len(self.cases)))
        months = self.model.stoppages.months(self.cases.values, start, end)
        months *= self._setting(words.MARGIN)
        return months

    def _amounts_of(self, kind: Kind) -> Floats:
        if kind in ("owner", "insurer"):
            terms = self._setting(words.DEDUCTIBLE), self._setting(words.INSURANCE_LIMIT, math.inf)
            if kind == "insurer":
                return paid_of(self._claim, *terms)
            return retained_of(self._claim, *terms) + self._uninsured
        amounts = self._event_costs(*_TYPES[kind])
        if kind in ("interruption", "total") and self.model.stoppages:
            amounts += self.flow_loss
        return amounts

    def _event_costs(self, *types: str) -> Floats:
        limited, compartments = self._row_costs(*types)
        costs = np.zeros((self.model.event_count, len(self.cases)))
        costs[: len(limited)] = limited
        if compartments.any():
            costs[len(limited) :] = self.model.members @ compartments
        return costs

    @cached_property
    def _covered_flow_loss(self) -> Floats:
        if {words.WAITING_PERIOD, words.INDEMNITY_PERIOD}.isdisjoint(self.model.design.site_wide):
            return self.flow_loss
        start = np.maximum(self._setting(words.BUFFER), self._setting(words.WAITING_PERIOD))
        return self._flow_loss(start, self._setting(words.INDEMNITY_PERIOD, math.inf))

    @cached_property
    def _claim(self) -> Floats:
        return self._event_costs("property", "interruption") + self._covered_flow_loss

    @cached_property
    def _uninsured(self) -> Floats:
        hidden = self._event_costs("hidden")
        if self._covered_flow_loss is not self.flow_loss:
            hidden += np.maximum(self.flow_loss - self._covered_flow_loss, 0)
        return hidden

    def _setting(self, name: str, default: float = 0.0) -> Floats:
        row = self.model.design.site_wide.get(name)
        return self.cases.values[row.quantity] if row else np.full(len(self.cases), default)


def paid_of(claim: Floats, deductible: Floats | float, limit: Floats | float) -> Floats:
    return np.clip(claim - deductible, 0, limit)


def retained_of(claim: Floats, deductible: Floats | float, limit: Floats | float) -> Floats:
    # Summed from its parts: claim − paid would leave rounding dust for a loss of 0.
    return np.asarray(np.minimum(claim, deductible) + np.maximum(claim - deductible - limit, 0))


def _weigh(frequencies: Floats, amounts: Floats) -> Floats:
    return np.asarray(np.einsum("ec,ec->c", frequencies, amounts))
