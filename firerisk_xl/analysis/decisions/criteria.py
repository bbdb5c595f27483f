"""Whether a risk is acceptable (Johansson 1999, report 3102, §8.6)."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

import numpy as np

from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.analysis.study import Study
from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.cases import at_base
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.model import Model
from firerisk_xl.model.settings import Settings
from firerisk_xl.model.site import Site
from firerisk_xl.text import Text

Criterion = Literal["expected loss", "risk profile", "persons", "all"]

_STAGE = Text("Criteria", "Kriterier")
_ROUNDING = 1e-12  # a risk on a line is not above it
_FEWEST_ITERATIONS = 500
_CELLS = 10_000_000


class Verdict(IntEnum):
    ACCEPTABLE = 0
    ALARP = 1
    UNACCEPTABLE = 2


@dataclass(frozen=True)
class Lines:
    """Two parallel lines on log axes, through `lower` and `upper` times a year at `reference`."""

    reference: float
    lower: float
    upper: float
    slope: float

    def verdicts(self, amounts: Floats, frequencies: Floats) -> Indexes:
        """The worst zone that each case's profile reaches, from [events, cases]."""
        costly = amounts.any(axis=1)
        amounts, frequencies = amounts[costly], frequencies[costly]
        order = np.argsort(-amounts.T, axis=1)
        reached = np.cumsum(np.take_along_axis(frequencies.T, order, axis=1), axis=1)
        ratios = np.take_along_axis(amounts.T, order, axis=1) / self.reference
        height = (reached * ratios**self.slope).max(axis=1, initial=0) * (1 - _ROUNDING)
        return np.asarray(np.searchsorted([self.lower, self.upper], height))


def loss_lines(settings: Settings) -> Lines | None:
    reference = settings.reference_loss
    lower, upper = settings.lower_loss_line, settings.upper_loss_line
    if reference is None or lower is None or upper is None:
        return None
    return Lines(reference, lower, upper, settings.loss_line_slope)


def has_persons(site: Site) -> bool:
    return any(cost.type == "persons" for cost in site.costs)


def fn_lines(site: Site) -> Lines | None:
    lower, upper = site.settings.lower_fn_line, site.settings.upper_fn_line
    if lower is None or upper is None or not has_persons(site):
        return None
    return Lines(1, lower, upper, site.settings.fn_line_slope)


def has_criteria(site: Site) -> bool:
    limit = site.settings.expected_loss_limit
    return limit is not None or bool(loss_lines(site.settings) or fn_lines(site))


def verdicts(losses: Losses) -> dict[Criterion, Indexes]:
    """In each case, by each of the site's criteria and by the worst of them."""
    site = losses.site
    kind, limit = site.settings.perspective, site.settings.expected_loss_limit
    found: dict[Criterion, Indexes] = {}
    if limit is not None:
        is_above = losses.expected(kind) * (1 - _ROUNDING) > limit
        found["expected loss"] = np.where(is_above, Verdict.UNACCEPTABLE, Verdict.ACCEPTABLE)
    if lines := loss_lines(site.settings):
        found["risk profile"] = lines.verdicts(losses.amounts(kind), losses.frequencies)
    if lines := fn_lines(site):
        found["persons"] = lines.verdicts(losses.amounts("persons"), losses.frequencies)
    found["all"] = np.max([np.zeros(len(losses.cases), np.intp), *found.values()], axis=0)
    return found


def verdict_at_base(model: Model) -> Verdict:
    return Verdict(verdicts(model.evaluate(at_base(model.site.quantities)))["all"][0])


@dataclass(frozen=True)
class Judgement:
    at_base: Verdict
    chances: tuple[float, ...]  # by verdict


@dataclass(frozen=True)
class Acceptance:
    judgements: dict[Criterion, Judgement]
    persons: Sample  # expected a year


def acceptance(study: Study, model: Model) -> Acceptance:
    cases = study.draws[: iterations_judged(study)]
    seen = []
    persons: list[Floats] = []
    for losses in model.in_chunks(cases, for_tails=True):
        study.progress(_STAGE, sum(map(len, persons)) / len(cases))
        seen.append(verdicts(losses))
        persons.append(losses.expected("persons"))
    judgements = {}
    for criterion, base in verdicts(model.evaluate(at_base(study.site.quantities))).items():
        counts = np.bincount(np.concatenate([each[criterion] for each in seen]), minlength=3)
        judgements[criterion] = Judgement(Verdict(base[0]), tuple((counts / len(cases)).tolist()))
    return Acceptance(judgements, Sample(np.concatenate(persons)))


def iterations_judged(study: Study) -> int:
    """Each iteration sorts all events, so a site with very many, or sampled ones, gets fewer."""
    if study.model().is_estimated:
        return min(len(study.draws), _FEWEST_ITERATIONS)
    return min(len(study.draws), max(_FEWEST_ITERATIONS, _CELLS // study.model().event_count))
