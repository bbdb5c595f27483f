"""An option's cash flows against the baseline, and what they are worth today."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.appraisal import (
    annuity_factor,
    benefit_cost_ratio,
    internal_rate_of_return,
    renewal_factor,
)
from firerisk_xl.analysis.valuation import annuity_of, terms_of
from firerisk_xl.arrays import Floats
from firerisk_xl.model.settings import Settings

_LONGEST_PAYBACK = 2_000  # years looked at, where the horizon is endless


@dataclass(frozen=True)
class Returns:
    """`benefit` is the present value of the fall in risk, and `cost` that of the extra costs."""

    benefit: float
    cost: float
    benefit_cost_ratio: float | None
    irr: float | None


@dataclass(frozen=True)
class CashFlows:
    """An option against the baseline. Each array is [cases], in the site's unit of money."""

    settings: Settings
    investments: Mapping[float | None, Floats]  # extra, by lifetime in years; None is paid once
    annual_cost: Floats  # extra, a year
    fall: Floats  # in the risk value, a year

    @property
    def investment(self) -> Floats:
        """The extra investment that is paid at once."""
        return np.asarray(sum(self.investments.values()))

    @property
    def gain(self) -> Floats:
        """The fall in risk less the extra annual cost, a year."""
        return self.fall - self.annual_cost

    @property
    def capital(self) -> Floats:
        """The present value of the investments and their renewals, less the residual value."""
        terms = terms_of(self.settings)
        return np.asarray(
            sum(each * renewal_factor(*terms, life) for life, each in self.investments.items())
        )

    @property
    def cost(self) -> Floats:
        """The present value of all extra costs."""
        return self.capital + self.annual_cost * annuity_of(self.settings)

    def npv(self) -> Floats:
        return self.gain * annuity_of(self.settings) - self.capital

    def cumulative(self, years: Floats) -> Floats:
        """The present value of all that is gained and paid up to each of `years`, [years, cases].

        The residual value comes at the horizon, where the sum is the net present value.
        """
        rate, horizon = terms_of(self.settings)
        before = np.where(years < horizon, years, 0)[:, None]
        found = self.gain * annuity_factor(rate, before)
        for life, amount in self.investments.items():
            whole_lives = 0 if life is None else (before // life + 1) * life
            found = found - amount * renewal_factor(rate, whole_lives, life)
        found[years >= horizon] = self.npv()
        return found

    def mean(self) -> CashFlows:
        """The mean cash flows, as one case."""
        investments = {life: each.mean(keepdims=True) for life, each in self.investments.items()}
        yearly = (each.mean(keepdims=True) for each in (self.annual_cost, self.fall))
        return CashFlows(self.settings, investments, *yearly)

    def break_even(self) -> int | None:
        """The year from which the first case's cumulative value stays at 0 or above.

        That is the discounted payback time. None if the value ends no higher.
        """
        years = np.arange(min(terms_of(self.settings)[1], _LONGEST_PAYBACK) + 1.0)
        by_year = self.cumulative(years)[:, 0]
        if min(by_year[-1], self.npv()[0]) <= 0:
            return None
        return int(np.flatnonzero(by_year < 0).max(initial=-1)) + 1

    def returns(self) -> Returns:
        """The first case's benefit-cost ratio and internal rate of return."""
        benefit = float(self.fall[0]) * annuity_of(self.settings)
        cost = float(self.cost[0])
        if math.isclose(self.capital[0], self.capital[0] - cost, rel_tol=1e-12):
            cost = 0.0  # a saving that cancels the investment, but for rounding
        investments = {life: float(each[0]) for life, each in self.investments.items()}
        irr = internal_rate_of_return(float(self.gain[0]), investments, terms_of(self.settings)[1])
        return Returns(benefit, cost, benefit_cost_ratio(benefit, cost), irr)
