"""Which option to recommend."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.decisions.criteria import Verdict, verdict_of
from firerisk_xl.analysis.decisions.differences import hides_lost_cover
from firerisk_xl.analysis.decisions.investment import Appraisal, appraisals
from firerisk_xl.analysis.decisions.packages import finalists
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of


@dataclass(frozen=True)
class Choice:
    """Each list is by falling mean net present value. In a tie the baseline, then sheet order."""

    baseline: Appraisal
    options: list[Appraisal]
    # Those that are `available` and, unless all those are, not unacceptable.
    candidates: list[Appraisal]
    chances: list[float]  # that each candidate is the best

    @property
    def best(self) -> Appraisal:
        return self.candidates[0]

    def chance_of_including(self, *alternatives: int) -> float:
        """That the best candidate has all these alternatives among its members."""
        pairs = zip(self.candidates, self.chances, strict=True)
        return sum(chance for each, chance in pairs if {*alternatives} <= {*each.option.members})


def cuts_cover(study: Study, appraisal: Appraisal) -> bool:
    """Whether its value counts a lower premium, and not the insurance that is lost."""
    baseline = study.model(baseline_of(study.site))
    return hides_lost_cover(study.site, baseline.design, appraisal.option.model.design)


def is_available(study: Study, appraisal: Appraisal) -> bool:
    return appraisal.is_within_budget and not cuts_cover(study, appraisal)


def choice(study: Study) -> Choice:
    """Ranks the baseline, the alternatives and the simulated packages."""
    singles = study.once(appraisals)
    baseline = singles[baseline_of(study.site)]
    options = sorted(
        [*singles, *study.once(finalists)], key=lambda each: (-each.mean, each is not baseline)
    )
    available = [each for each in options if is_available(study, each)]
    candidates = [
        each for each in available if verdict_of(study, each.option.model) < Verdict.UNACCEPTABLE
    ] or available
    highest = np.full(study.settings.iterations, -np.inf)
    winners = np.zeros(len(highest), np.intp)
    for place, candidate in enumerate(candidates):
        npvs = candidate.npvs()
        winners[npvs > highest] = place
        np.maximum(highest, npvs, out=highest)
    chances = np.bincount(winners, minlength=len(candidates)) / len(winners)
    return Choice(baseline, options, candidates, chances.tolist())
