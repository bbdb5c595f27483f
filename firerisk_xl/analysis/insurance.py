"""Insurance programmes side by side, and the loss by layer, for the first alternative."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from firerisk_xl.analysis.appraisal import MOST_TOLERANCES
from firerisk_xl.analysis.decisions.annual_loss import PERIODS, YearLoss, mixed_compound
from firerisk_xl.analysis.fire_losses import Chunk, FireLosses, compacted
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample
from firerisk_xl.arrays import Floats
from firerisk_xl.engine.events import annual_sum
from firerisk_xl.engine.insurance import CLAIM, UNINSURED, insurer_pays, owner_pays
from firerisk_xl.model.insurance import Programme, Programmes

NO_INSURANCE = Programme("", limit=0.0, premium=0.0)

_ROUNDING = 1e-12


@dataclass(frozen=True)
class Claims:
    """What fires would claim with no deductible and no limit, and how often a year, [entries].
    `uninsured` is the rest of the expected loss a year."""

    amounts: Floats
    frequencies: Floats
    uninsured: float

    def adding_up_to(self, total: float) -> Claims:
        """Sampled fires or iterations give the shares of an expected loss that is better known."""
        own = self.ceded() + self.uninsured
        factor = total / own if own else 1.0
        return Claims(self.amounts, self.frequencies * factor, self.uninsured * factor)

    def ceded(self, deductible: float = 0.0, limit: float = math.inf) -> float:
        """What the insurer is expected to pay a year: the loss in that layer."""
        return float(self.frequencies @ insurer_pays(self.amounts, deductible, limit))

    def frequency_above(self, amount: float) -> float:
        """A year. A claim of just that amount does not count."""
        return float(self.frequencies @ (self.amounts > amount * (1 + _ROUNDING)))

    def retained(self, deductible: float, limit: float) -> float:
        kept = owner_pays(self.amounts, 0.0, deductible, limit)
        return float(self.frequencies @ kept) + self.uninsured


@dataclass(frozen=True)
class ProgrammeResult:
    """Of one programme, allowing for the uncertainty of the inputs. Amounts are a year.

    `exhaustion` is the chance of a year in which some fire takes the whole limit, and `years` are
    the owner's. `risk_value` is the certainty equivalent of the retained loss, which only serves
    to rank; it is None without a Risk tolerance.
    """

    programme: Programme
    retained: float
    ceded: float
    exhaustion: float
    years: YearLoss
    risk_value: float | None

    @property
    def cost_of_risk(self) -> float | None:
        premium = self.programme.premium
        return None if premium is None else premium + self.retained


@dataclass(frozen=True)
class ProgrammeComparison:
    """`outcomes` are in sheet order, and then `NO_INSURANCE` unless a row is just that."""

    outcomes: list[ProgrammeResult]
    claims: Claims


def programmes_of(study: Study) -> tuple[Programme, ...]:
    found = study.site.part(Programmes)
    return found.each if found else ()


def claims_at_base(study: Study) -> Claims:
    base = study.deterministic()
    frequencies = base.losses.frequencies[:, 0]
    uninsured = float(frequencies @ base.losses.amounts(UNINSURED)[:, 0])
    claims = Claims(base.losses.amounts(CLAIM)[:, 0], frequencies, uninsured)
    return claims.adding_up_to(base.expected["total"])


def comparison(study: Study) -> ProgrammeComparison:
    programmes, iterations = list(programmes_of(study)), study.once(subsample)
    if not any(each.limit == 0 and each.premium == 0 for each in programmes):
        programmes.append(NO_INSURANCE)
    tops = [(each.deductible + each.limit) * (1 - _ROUNDING) for each in programmes]

    claimed: list[Chunk] = []
    retained: list[list[Chunk]] = [[] for _ in programmes]
    sums = []
    for losses in study.model().in_chunks(iterations.cases, for_tails=True):
        (claim, rest), often = losses.amounts_of(CLAIM, UNINSURED), losses.frequencies
        claimed.append(compacted(claim, often))
        for each, chunks in zip(programmes, retained, strict=True):
            chunks.append(compacted(owner_pays(claim, rest, each.deductible, each.limit), often))
        exhausts = ((claim >= top).astype(float) for top in tops)
        sums.append([annual_sum(often, amounts) for amounts in (rest, *exhausts)])
    uninsured, *exhausting = np.hstack(sums)

    fires = FireLosses.joined(claimed, iterations.weights)
    frequencies = (fires.frequencies * fires.weights).ravel()
    claims = Claims(fires.amounts.ravel(), frequencies, iterations.mean(uninsured))
    claims = claims.adding_up_to(mean_risk(study).expected["total"])

    def outcome(programme: Programme, chunks: list[Chunk], exhausted: Floats) -> ProgrammeResult:
        kept = FireLosses.joined(chunks, iterations.weights)
        return ProgrammeResult(
            programme,
            claims.retained(programme.deductible, programme.limit),
            claims.ceded(programme.deductible, programme.limit),
            iterations.mean(-np.expm1(-exhausted)),
            mixed_compound(kept, PERIODS),
            _risk_value(study, kept),
        )

    outcomes = list(map(outcome, programmes, retained, exhausting))
    # Each has a grid of its own, whose rounding must not make cover look worse than none.
    most = next(each.years.var for each in outcomes if not each.programme.limit)
    for place, found in enumerate(outcomes):
        years = replace(found.years, var=np.minimum(found.years.var, most))
        outcomes[place] = replace(found, years=years)
    return ProgrammeComparison(outcomes, claims)


def _risk_value(study: Study, fires: FireLosses) -> float | None:
    """Under the Perspective insurer, the Risk tolerance is not the owner's."""
    tolerance = study.settings.risk_tolerance
    if tolerance is None or study.settings.perspective == "insurer":
        return None
    utilities = np.expm1(np.minimum(fires.amounts / tolerance, MOST_TOLERANCES))
    return tolerance * float(annual_sum(fires.frequencies, utilities) @ fires.weights)
