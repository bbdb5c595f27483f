"""Measures taken together. Their savings do not add up, so each package is a design of its own."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from firerisk_xl.analysis.decisions.criteria import share_of_limit
from firerisk_xl.analysis.decisions.differences import Change, combined, hides_lost_cover
from firerisk_xl.analysis.decisions.investment import (
    Appraisal,
    Option,
    cash_flows,
    is_affordable,
    mean_investment,
    mean_price,
    name_of,
)
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import (
    baseline_of,
    is_appraised,
    premium,
    risk_values,
)
from firerisk_xl.engine.cases import at_means
from firerisk_xl.model.site import Site
from firerisk_xl.text import Text

Members = tuple[int, ...]

# The most packages that an exhaustive search tries, and the width of the beam search beyond that.
_SEARCH_LIMITS, _SEARCH_LIMITS_IF_LARGE = (256, 3), (32, 1)
_LARGE = 5_000  # events
# A finalist takes as long to simulate as an alternative, so a site with few events gets more.
_FINALIST_EVENTS, _FEWEST_FINALISTS, _MOST_FINALISTS = 2_000, 3, 8
_NEAR_MISS = 1.5  # times what the criteria tolerate
_STAGE = Text("Packages", "Åtgärdspaket")


@dataclass(frozen=True)
class Package:
    """With each input at its mean, which screens many packages cheaply."""

    members: Members
    investment: float
    risk: float
    npv: float
    share_of_limit: float  # above 1, the criteria call it unacceptable

    @property
    def ranking_key(self) -> tuple[bool, float]:
        """Higher is better: first whether it meets the criteria, then its value."""
        return self.share_of_limit <= 1, self.npv


def measures_of(site: Site) -> list[int]:
    """Empty unless there are at least two to combine."""
    baseline = baseline_of(site)
    found = [i for i, each in enumerate(site.alternatives) if each.is_combinable and i != baseline]
    return found if len(found) > 1 and is_appraised(site) else []


def is_large(study: Study) -> bool:
    """Whether each case takes so long that searches must be cut short."""
    models = map(study.model, range(len(study.site.alternatives)))
    return any(each.event_count > _LARGE or each.is_estimated for each in models)


class Search:
    """The search for the best package: exhaustive if `is_complete`, and else a beam search.

    `packages` are those tried that the budget allows, single measures too, the best first.
    `conflicts` are the pairs of measures that cannot be combined.
    """

    def __init__(self, study: Study) -> None:
        self._study = study
        site = study.site
        self._baseline = baseline = study.model(baseline_of(site))
        self.measures = [
            each
            for each in measures_of(site)
            if not hides_lost_cover(site, baseline.design, study.model(each).design)
        ]
        self._changes = {
            each: Change(site, baseline.design, study.model(each).design) for each in self.measures
        }
        self.conflicts = [
            (first, second)
            for first, second in combinations(self.measures, 2)
            if self._changes[first].conflicts_with(self._changes[second])
        ]
        self._cases = at_means(site.quantities)
        self._before = risk_values(baseline, self._cases)
        self._prices = {each: mean_investment(site, (each,)) for each in self.measures}
        most, width = _SEARCH_LIMITS_IF_LARGE if is_large(study) else _SEARCH_LIMITS
        every = self._all_packages(most)
        self.is_complete = every is not None
        tried = self._beam_search(width) if every is None else self._evaluate(every)
        self.packages = sorted(
            (each for each in tried if is_affordable(study.settings, each.investment)),
            key=lambda package: package.ranking_key,
            reverse=True,
        )

    def option(self, members: Members) -> Option:
        if len(members) == 1:
            return Option(members, self._study.model(members[0]))
        name, changes = name_of(self._study.site, members), [self._changes[m] for m in members]
        return Option(members, self._study.model_of(combined(name, self._baseline.design, changes)))

    def _with_one_more(self, packages: Iterable[Members]) -> list[Members]:
        """With one measure more, wherever that can still lead to a package within the budget."""
        barred = set(self.conflicts)
        found = {
            tuple(sorted((*members, added)))
            for members in packages
            for added in self.measures
            if added not in members
            and barred.isdisjoint((min(added, each), max(added, each)) for each in members)
        }

        def cheapest(members: Members) -> float:
            """A lower bound on the extra investment of any package with these members."""
            site = self._study.site
            # A negative investment of the baseline's, such as a grant, is lost only once.
            negative_baseline = min(mean_price(site, baseline_of(site), "investment"), 0)
            extra = sum(p for each, p in self._prices.items() if each in members or p < 0)
            return extra + negative_baseline * (len(self.measures) - 1)

        return sorted(m for m in found if is_affordable(self._study.settings, cheapest(m)))

    def _all_packages(self, most: int) -> list[Members] | None:
        """None if there are more than `most`."""
        found: list[Members] = []
        level: list[Members] = [()]
        while level := self._with_one_more(level):
            found += level
            if len(found) > most:
                return None
        return found

    def _beam_search(self, width: int) -> list[Package]:
        """Adds one measure at a time to the best so far, and to the best for their money."""
        found: list[Package] = []
        kept: list[Members] = [()]
        while level := self._evaluate(self._with_one_more(kept)):
            best = max((package.ranking_key for package in found), default=(False, -np.inf))
            found += level
            if best[0] and max(package.ranking_key for package in level) <= best:
                break
            by_value = sorted(level, key=lambda package: package.ranking_key, reverse=True)
            by_value_for_money = sorted(
                level, key=lambda each: -each.npv / max(each.investment, 1e-9)
            )
            kept = [package.members for package in (*by_value[:width], *by_value_for_money[:width])]
        return found

    def _evaluate(self, packages: list[Members]) -> list[Package]:
        found = []
        settings = self._study.settings
        for done, members in enumerate(packages):
            self._study.progress(_STAGE, done / len(packages))
            option = self.option(members)
            losses = option.model.evaluate(self._cases)
            after = losses.expected(settings.perspective) + premium(losses)
            flows = cash_flows(option, self._cases.values, self._before, after)
            investment, npv = mean_investment(self._study.site, members), float(flows.npv()[0])
            found.append(Package(members, investment, float(after[0]), npv, share_of_limit(losses)))
        return found


def finalists(study: Study) -> list[Appraisal]:
    """The most promising packages, simulated like the alternatives."""
    if not measures_of(study.site):
        return []
    search = study.once(Search)
    packages = [package for package in search.packages if len(package.members) > 1]
    if not packages:
        return []
    count = 1
    if not is_large(study):
        count = _FINALIST_EVENTS // study.model().event_count
        count = min(max(count, _FEWEST_FINALISTS), _MOST_FINALISTS)
    # The screening may be too strict with a package that only just fails the criteria.
    near_misses = [
        each
        for each in packages[count:]
        if each.share_of_limit <= _NEAR_MISS
        and (each.npv > packages[0].npv or not packages[0].ranking_key[0])
    ]
    chosen = packages[:count] + near_misses[: math.ceil(count / 2)]
    options = [search.option(package.members) for package in chosen]
    risks = study.appraisal_samples_of([option.model for option in options]).risks
    return [Appraisal(study, *pair) for pair in zip(options, risks, strict=True)]
