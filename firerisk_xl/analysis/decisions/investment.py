"""Whether a design pays against the baseline (Johansson 2004, report 3130, ch. 2 and 3)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from firerisk_xl.analysis.appraisal import annual_total_cost
from firerisk_xl.analysis.decisions.cash_flows import CashFlows
from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import Bar, InputGroup, ends_of, input_groups, results_of
from firerisk_xl.analysis.valuation import annuity_of, baseline_of, risk_values, terms_of
from firerisk_xl.arrays import Flags, Floats
from firerisk_xl.engine.cases import Cases, at_base
from firerisk_xl.engine.model import Model
from firerisk_xl.model.settings import Settings
from firerisk_xl.model.site import Site

_ROUNDING = 1e-12
_YEARS_SHOWN = 8
_YEARS_IF_ENDLESS = 100

# The values of the quantities, by index.
Values = Floats | Mapping[int, Floats]
PriceKind = Literal["investment", "annual_cost"]


@dataclass(frozen=True, eq=False)
class Option:
    """An alternative, or a package of several. `members` are their places in sheet order."""

    members: tuple[int, ...]
    model: Model

    @property
    def name(self) -> str:
        return name_of(self.model.site, self.members)


def name_of(site: Site, members: tuple[int, ...]) -> str:
    return " + ".join(site.alternatives[member].name for member in members)


def price_weights(site: Site, members: tuple[int, ...], kind: PriceKind) -> dict[int, int]:
    """How many times each alternative's price counts in what these cost beyond the baseline.

    What each alternative costs more than the baseline adds up, except that a price of the
    baseline's which several of them replace is saved only once.
    """
    repeats = max(len(replacing_baseline(site, members, kind)) - 1, 0)
    weights = dict.fromkeys(members, 1)
    baseline = baseline_of(site)
    return weights | {baseline: weights.get(baseline, 0) + repeats - len(members)}


def extra_costs(
    site: Site, members: tuple[int, ...], values: Values, count: int
) -> tuple[dict[float | None, Floats], Floats]:
    """The extra investments, by lifetime, and the extra annual cost. Each is [count]."""

    def prices(kind: PriceKind) -> Iterator[tuple[int | None, Floats]]:
        for member, weight in price_weights(site, members, kind).items():
            alternative = site.alternatives[member]
            if (quantity := getattr(alternative, kind)) is not None:
                yield alternative.lifetime, weight * values[quantity][:count]

    investments: dict[float | None, Floats] = {None: np.zeros(count)}
    for lifetime, price in prices("investment"):
        investments[lifetime] = investments.get(lifetime, 0.0) + price
    return investments, sum((price for _, price in prices("annual_cost")), np.zeros(count))


def replacing_baseline(site: Site, members: Iterable[int], kind: PriceKind) -> list[int]:
    """The measures whose prices stand instead of the baseline's, judged at Base.

    A measure priced below the baseline saves a share of the baseline's price. Shares that sum to
    at most 1 can be different parts of it, and then the list is empty.
    """
    baseline = price_at_base(site, baseline_of(site), kind)
    if not baseline:
        return []
    shares = {each: min(1 - price_at_base(site, each, kind) / baseline, 1) for each in members}
    saving = {each: share for each, share in shares.items() if share > 0}
    return list(saving) if sum(saving.values()) > 1 + _ROUNDING else []


def price_at_base(site: Site, alternative: int, kind: PriceKind) -> float:
    quantity = getattr(site.alternatives[alternative], kind)
    return 0.0 if quantity is None else site.quantities[quantity].base


def mean_price(site: Site, alternative: int, kind: PriceKind) -> float:
    quantity = getattr(site.alternatives[alternative], kind)
    if quantity is not None and (distribution := site.quantities[quantity].distribution):
        return float(distribution.mean)
    return price_at_base(site, alternative, kind)


def mean_investment(site: Site, members: tuple[int, ...]) -> float:
    """What these cost at once, beyond the baseline."""
    weights = price_weights(site, members, "investment")
    return sum(weight * mean_price(site, each, "investment") for each, weight in weights.items())


def is_affordable(settings: Settings, investment: Floats | float) -> Flags:
    budget = math.inf if settings.budget is None else settings.budget
    return np.asarray(investment - budget <= _ROUNDING * np.abs(investment))


def cash_flows(option: Option, values: Values, before: Floats, after: Floats) -> CashFlows:
    """`before` and `after` are the baseline's risk values and the option's."""
    fall = before - after
    # Equal risks that are summed in different orders differ by rounding, which is no saving.
    fall[np.abs(fall) <= _ROUNDING * before] = 0
    site = option.model.site
    return CashFlows(site.settings, *extra_costs(site, option.members, values, len(fall)), fall)


def npvs_at(study: Study, options: list[Option], cases: Cases) -> Floats:
    """The net present values against the baseline, [options, cases]."""
    baseline = study.model(baseline_of(study.site))
    before = risk_values(baseline, cases)
    risks = (before if o.model is baseline else risk_values(o.model, cases) for o in options)
    return np.array(
        [
            cash_flows(option, cases.values, before, after).npv()
            for option, after in zip(options, risks, strict=True)
        ]
    )


@dataclass(frozen=True)
class Timeline:
    """The cumulative present value at each of `years`, of which the last is the horizon.

    They are the round numbers in `steps`, and the years on both sides of each renewal.
    """

    years: list[float]
    steps: list[float]
    mean: Floats
    p5: Floats
    p95: Floats


class Appraisal:
    """An option against the baseline, over the simulation.

    `risks` are its risk values a year, [iterations]. `mean`, `p5`, `p95` and `robustness` describe
    the net present value, and `mean_…` are other means. With a risk tolerance those values are
    certainty equivalents; `cash` always holds the mean flows in money, and `npv` is at Base.
    """

    def __init__(self, study: Study, option: Option, risks: Floats) -> None:
        self.option = option
        self._study, self._risks = study, risks
        site = study.site
        base, baseline = at_base(site.quantities), study.model(baseline_of(site))
        at_ends = (risk_values(model, base) for model in (baseline, option.model))
        self.flows = cash_flows(option, base.values, *at_ends)
        self.npv = float(self.flows.npv()[0])

        flows = self.flows_in()
        sample = Sample(flows.npv())
        self.mean, self.p5, self.p95 = sample.mean, sample.percentile(5), sample.percentile(95)
        self.varies = sample.varies
        self.robustness = float(np.mean(sample.values > 0))
        self.overrun = float(np.mean(~is_affordable(site.settings, flows.investment)))
        self.mean_risk = float(risks.mean())
        self.mean_flows = self.cash = flows.mean()
        if site.settings.risk_tolerance is not None:
            losses = (study.simulation_of(model).values for model in (baseline, option.model))
            self.cash = cash_flows(option, study.appraisal_samples.prices, *losses).mean()
        self.mean_annual_cost = float(self.mean_flows.annual_cost[0])
        # Exact, so that sampling error cannot tip a price over the budget.
        self.mean_investment = mean_investment(site, option.members)

    def flows_in(self, count: int | None = None) -> CashFlows:
        """In each iteration, or in the first `count`. Not kept, as a long run's are large."""
        samples = self._study.appraisal_samples
        before = samples.risks[baseline_of(self._study.site)]
        return cash_flows(self.option, samples.prices, before[:count], self._risks[:count])

    def npvs(self, count: int | None = None) -> Floats:
        return self.flows_in(count).npv()

    @property
    def is_within_budget(self) -> bool:
        return bool(is_affordable(self._study.settings, self.mean_investment))

    @property
    def mean_loss(self) -> float:
        return self._study.simulation_of(self.option.model).mean

    @property
    def cash_gain(self) -> float:
        """The mean net present value in money, whatever the risk tolerance."""
        return float(self.cash.npv()[0])

    @property
    def annualised_cost(self) -> float:
        """The mean extra annual cost, and extra investment with its renewals as an annuity."""
        return float(self.cash.cost[0]) / annuity_of(self._study.settings)

    @property
    def annual_total_cost(self) -> float:
        """The mean loss and the option's whole price, a year (report 3102, equation 15)."""
        site = self._study.site
        baseline = baseline_of(site)
        price, (rate, horizon) = partial(mean_price, site, baseline), terms_of(site.settings)
        lifetime = site.alternatives[baseline].lifetime
        own = annual_total_cost(
            self.mean_loss, price("investment"), horizon, rate, price("annual_cost"), lifetime
        )
        return float(own) + self.annualised_cost

    def timeline(self) -> Timeline:
        horizon = terms_of(self._study.settings)[1]
        last = _YEARS_IF_ENDLESS if horizon == math.inf else horizon
        step = next(step for step in (1, 2, 5, 10, 25) if last <= step * _YEARS_SHOWN)
        steps = sorted({*range(0, int(last), step), last, horizon})
        flows, jumps = self.flows_in(), set[float]()
        for lifetime in filter(None, flows.investments):
            jumps |= {*range(int(lifetime), int(last), int(lifetime)), last}
        years = sorted({*steps, *jumps, *(year - 1 for year in jumps)})
        samples = (Sample(flows.cumulative(np.array([year], float))[0]) for year in years)
        p5, p95 = np.array([(each.percentile(5), each.percentile(95)) for each in samples]).T
        mean = self.mean_flows.cumulative(np.array(years, float))[:, 0]
        return Timeline(years, steps, mean, p5, p95)


def alternatives(study: Study) -> list[Option]:
    return [Option((index,), study.model(index)) for index in range(len(study.site.alternatives))]


def appraisals(study: Study) -> list[Appraisal]:
    """Of every alternative in sheet order, the baseline too."""
    pairs = zip(study.once(alternatives), study.appraisal_samples.risks, strict=True)
    return [Appraisal(study, option, risks) for option, risks in pairs]


def quantities_of(site: Site, options: list[Option]) -> list[int]:
    """The quantities that can change these options' net present values, prices included."""
    members = {baseline_of(site), *(member for option in options for member in option.members)}
    names = {"", *(site.alternatives[member].name for member in members)}
    return [index for index, each in enumerate(site.quantities) if each.alternative in names]


def npv_tornado(study: Study, option: Option) -> list[Bar]:
    """Widest swing first."""
    groups = input_groups(study.site, quantities_of(study.site, [option]))
    ends = npvs_at_ends(study, option, groups).tolist()
    bars = [Bar(m.code, m.label, m.members, *pair) for m, pair in zip(groups, ends, strict=True)]
    return sorted(bars, key=lambda bar: -bar.swing)


def npvs_at_ends(study: Study, option: Option, groups: list[InputGroup]) -> Floats:
    """The net present value with each group at its Min and at its Max, [groups, 2]."""
    site = study.site
    places, changes = study.once(_ends)
    columns = [2 * places[group.members[0]] + end for group in groups for end in (0, 1)]
    prices = {
        index: np.array([changes[c].get(index, site.quantities[index].base) for c in columns])
        for each in (site.alternatives[m] for m in (baseline_of(site), *option.members))
        for index in (each.investment, each.annual_cost)
        if index is not None
    }
    before, after = (
        study.once(_risks_at_ends, model)[columns]
        for model in (study.model(baseline_of(site)), option.model)
    )
    return cash_flows(option, prices, before, after).npv().reshape(-1, 2)


def _ends(study: Study) -> tuple[dict[int, int], list[dict[int, float]]]:
    """Each uncertain quantity's group, and the changes that take each group to Min and to Max."""
    groups = input_groups(study.site, range(len(study.site.quantities)))
    places = {index: place for place, group in enumerate(groups) for index in group.members}
    return places, ends_of(study.site, groups)


def _risks_at_ends(study: Study, model: Model) -> Floats:
    """The design's risk value at each change of `_ends`. All of its comparisons share these."""
    changes = study.once(_ends)[1]
    return results_of(study.site, partial(risk_values, model), changes, study.progress)
