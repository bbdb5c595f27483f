"""Which option to recommend."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.decisions.criteria import Verdict, verdict_at_base
from firerisk_xl.analysis.decisions.investment import Appraisal, appraisals
from firerisk_xl.analysis.decisions.packages import finalists, is_affordable
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of


@dataclass(frozen=True)
class Choice:
    """Each list is by falling mean net present value. In a tie the baseline, then sheet order."""

    baseline: Appraisal
    options: list[Appraisal]
    # Within the budget and, unless all those are, not unacceptable at Base.
    candidates: list[Appraisal]
    chances: list[float]  # that each candidate is the best

    @property
    def best(self) -> Appraisal:
        return self.candidates[0]

    def chance_of_including(self, alternative: int) -> float:
        """That the best candidate is this alternative, or a package with it."""
        pairs = zip(self.candidates, self.chances, strict=True)
        return sum(chance for each, chance in pairs if alternative in each.option.members)


def choice(study: Study) -> Choice:
    """Ranks the baseline, the alternatives and the simulated packages."""
    singles = study.once(appraisals)
    baseline = singles[baseline_of(study.site)]
    options = sorted(
        [*singles, *study.once(finalists)], key=lambda each: (-each.mean, each is not baseline)
    )
    affordable = [each for each in options if is_affordable(study.settings, each.investment)]
    candidates = [
        each for each in affordable if verdict_at_base(each.option.model) < Verdict.UNACCEPTABLE
    ] or affordable
    highest = np.full(study.settings.iterations, -np.inf)
    winners = np.zeros(len(highest), np.intp)
    for place, candidate in enumerate(candidates):
        npvs = candidate.npvs()
        winners[npvs > highest] = place
        np.maximum(highest, npvs, out=highest)
    chances = np.bincount(winners, minlength=len(candidates)) / len(winners)
    return Choice(baseline, options, candidates, chances.tolist())
