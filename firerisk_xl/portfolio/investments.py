"""A site's options and its recommendation, as on its own Summary."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.analysis.decisions.choice import choice, cuts_cover
from firerisk_xl.analysis.decisions.criteria import Verdict, verdict_of
from firerisk_xl.analysis.decisions.investment import Appraisal
from firerisk_xl.analysis.decisions.packages import Search, measures_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import is_appraised


@dataclass(frozen=True)
class Investment:
    """An alternative or a package against its site's baseline. The fields are keys of the JSON.

    `amount` is the extra investment. It, `npv`, `benefit_cost_ratio` and `irr` are at Base; the
    last two fields are those of the mean cash flows.
    """

    alternative: str
    baseline: str
    amount: float
    npv: float
    npv_mean: float
    npv_p5: float
    npv_p95: float
    robustness: float
    amount_mean: float
    measures: tuple[str, ...]  # none for the baseline, and several for a package
    over_budget: bool
    unacceptable: bool
    benefit_cost_ratio: float | None
    irr: float | None
    cuts_cover: bool
    benefit_cost_ratio_mean: float | None
    irr_mean: float | None


@dataclass(frozen=True)
class Advice:
    """`options` are the alternatives in sheet order, and then the simulated packages."""

    recommended: Investment
    options: tuple[Investment, ...]
    is_search_complete: bool  # whether every package was tried


def advice_of(study: Study) -> Advice | None:
    """None where nothing is appraised."""
    site = study.site
    if not is_appraised(site):
        return None
    found = study.once(choice)

    def investment(each: Appraisal) -> Investment:
        members = () if each is found.baseline else each.option.members
        at_base, mean = each.flows.returns(), each.cash.returns()
        return Investment(
            alternative=each.option.name,
            baseline=found.baseline.option.name,
            amount=float(each.flows.investment[0]),
            npv=each.npv,
            npv_mean=each.mean,
            npv_p5=each.p5,
            npv_p95=each.p95,
            robustness=each.robustness,
            amount_mean=each.mean_investment,
            measures=tuple(site.alternatives[member].name for member in members),
            over_budget=not each.is_within_budget,
            unacceptable=verdict_of(study, each.option.model) is Verdict.UNACCEPTABLE,
            benefit_cost_ratio=at_base.benefit_cost_ratio,
            irr=at_base.irr,
            cuts_cover=cuts_cover(study, each),
            benefit_cost_ratio_mean=mean.benefit_cost_ratio,
            irr_mean=mean.irr,
        )

    in_order = sorted(found.options, key=lambda e: (len(e.option.members), e.option.members))
    options = {each: investment(each) for each in in_order}
    is_complete = not measures_of(site) or study.once(Search).is_complete
    return Advice(options[found.best], tuple(options.values()), is_complete)
