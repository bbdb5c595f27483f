"""Whether a risk is acceptable (Johansson 1999, report 3102, §8.6)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

import numpy as np

from firerisk_xl.analysis.mean_risk import MeanRisk
from firerisk_xl.analysis.risk_profile import RiskProfile
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample
from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.model import Model
from firerisk_xl.model.costs import Kind
from firerisk_xl.model.settings import Settings
from firerisk_xl.model.site import Site

Criterion = Literal["expected loss", "risk profile", "persons", "all"]

_ROUNDING = 1e-12  # a risk on a line is not above it


class Verdict(IntEnum):
    ACCEPTABLE = 0
    ALARP = 1
    UNACCEPTABLE = 2


@dataclass(frozen=True)
class CriterionLines:
    """Two parallel lines on log axes, through `lower` and `upper` times a year at `reference`."""

    reference: float
    lower: float
    upper: float
    slope: float

    def heights(self, amounts: Floats, frequencies: Floats) -> Floats:
        """For each case of [events, cases], the level of the parallel line that just touches its
        profile."""
        costly = amounts.any(axis=1)
        amounts, frequencies = amounts[costly], frequencies[costly]
        order = np.argsort(-amounts.T, axis=1)
        reached = np.cumsum(np.take_along_axis(frequencies.T, order, axis=1), axis=1)
        ratios = np.take_along_axis(amounts.T, order, axis=1) / self.reference
        return np.asarray((reached * ratios**self.slope).max(axis=1, initial=0))

    def verdicts(self, amounts: Floats, frequencies: Floats) -> Indexes:
        """The worst zone that each case's profile reaches."""
        return self._zones(self.heights(amounts, frequencies))

    def verdict(self, profile: RiskProfile) -> Verdict:
        heights = profile.frequencies * (profile.losses / self.reference) ** self.slope
        return Verdict(self._zones(heights).max(initial=0))

    def _zones(self, heights: Floats) -> Indexes:
        return np.asarray(np.searchsorted([self.lower, self.upper], heights * (1 - _ROUNDING)))


def loss_lines(settings: Settings) -> CriterionLines | None:
    reference = settings.reference_loss
    lower, upper = settings.lower_loss_line, settings.upper_loss_line
    if reference is None or lower is None or upper is None:
        return None
    return CriterionLines(reference, lower, upper, settings.loss_line_slope)


def has_persons(site: Site) -> bool:
    return any(cost.type == "persons" for cost in site.costs)


def fn_lines(site: Site) -> CriterionLines | None:
    lower, upper = site.settings.lower_fn_line, site.settings.upper_fn_line
    if lower is None or upper is None or not has_persons(site):
        return None
    return CriterionLines(1, lower, upper, site.settings.fn_line_slope)


def has_criteria(site: Site) -> bool:
    limit = site.settings.expected_loss_limit
    return limit is not None or bool(loss_lines(site.settings) or fn_lines(site))


def _all_lines(site: Site) -> Iterator[tuple[Criterion, Kind, CriterionLines]]:
    if lines := loss_lines(site.settings):
        yield "risk profile", site.settings.perspective, lines
    if lines := fn_lines(site):
        yield "persons", "persons", lines


def share_of_limit(losses: Losses) -> float:
    """The first case's risk over the most that the criteria tolerate; above 1 is unacceptable."""
    site, shares = losses.site, [0.0]
    if (limit := site.settings.expected_loss_limit) is not None:
        expected = losses.expected(site.settings.perspective)[0]
        shares.append(expected / limit if limit else math.inf if expected else 0.0)
    for _, kind, lines in _all_lines(site):
        shares.append(lines.heights(losses.amounts(kind), losses.frequencies)[0] / lines.upper)
    return float(max(shares)) * (1 - _ROUNDING)


@dataclass(frozen=True)
class Judgement:
    """`of_the_mean` is the verdict on the mean risk, and `chances` are those of each verdict."""

    of_the_mean: Verdict
    chances: tuple[float, ...]

    @property
    def verdict(self) -> Verdict:
        """That on the mean risk, unless a stricter one is more likely than not. Averaging rounds
        the corners of a profile, so the mean can clear a line that most iterations cross."""
        likely = (each for each in Verdict if sum(self.chances[each:]) > 0.5 + 1e-9)
        return max(self.of_the_mean, *likely)


def acceptance(study: Study, model: Model) -> dict[Criterion, Judgement]:
    """By each of the site's criteria, and by the worst of them."""
    risk, iterations = study.once(MeanRisk, model), study.once(subsample)
    of_mean: dict[Criterion, Verdict] = {}
    of_each: dict[Criterion, Indexes] = {}
    if (limit := study.settings.expected_loss_limit) is not None:
        losses = np.append(risk.sample.values[iterations.places], risk.sample.mean)
        found = np.where(losses * (1 - _ROUNDING) > limit, Verdict.UNACCEPTABLE, Verdict.ACCEPTABLE)
        of_mean["expected loss"], of_each["expected loss"] = Verdict(found[-1]), found[:-1]
    for criterion, kind, lines in _all_lines(study.site):
        (fires,) = risk.fires(kind)
        of_mean[criterion] = lines.verdict(risk.profile(kind))
        of_each[criterion] = lines.verdicts(fires.amounts, fires.frequencies)
    of_mean["all"] = max(of_mean.values(), default=Verdict.ACCEPTABLE)
    of_each["all"] = np.max([np.zeros_like(iterations.places), *of_each.values()], axis=0)
    return {
        key: Judgement(of_mean[key], tuple(np.bincount(each, iterations.weights, 3).tolist()))
        for key, each in of_each.items()
    }


def verdict_of(study: Study, model: Model) -> Verdict:
    """Acceptable where the site has no criteria."""
    if not has_criteria(study.site):
        return Verdict.ACCEPTABLE
    return study.once(acceptance, model)["all"].verdict
