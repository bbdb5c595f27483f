"""A design's risk as a mean over what is not known: the basis of every headline and verdict."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import methodcaller

import numpy as np

from firerisk_xl.analysis.deterministic import Amounts, Deterministic
from firerisk_xl.analysis.fire_losses import Chunk, FireLosses, compacted
from firerisk_xl.analysis.risk_profile import RiskProfile, exceedance_of, round_losses
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample, weighted_percentiles
from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import at_means
from firerisk_xl.engine.events import EventCosts, annual_sum
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.model import Model
from firerisk_xl.engine.spread.monte_carlo import BATCHES
from firerisk_xl.model.costs import KINDS, MONEY_TYPES, PAYERS, Kind
from firerisk_xl.text import Text

_STAGE = Text("Risk profile", "Riskprofil")
_BAND_POINTS = 160
_BAND_DECADES = 8
_FEWEST_BAND_FIRES = 10  # of an iteration's own, that must reach a loss


class MeanRisk:
    """Get it with `study.once(MeanRisk, model)`, for a design that has been simulated.

    `sample` is the simulated expected loss, and `expected` its mean by kind, a year. `persons` and
    `burn_outs` are a year, in each iteration of the subsample.
    """

    def __init__(self, study: Study, model: Model) -> None:
        self._study, self._model = study, model
        self._subsample = found = study.once(subsample)
        self.sample = study.simulation_of(model)
        kinds: set[Kind] = {study.settings.perspective}
        if any(cost.type == "persons" for cost in study.site.costs):
            kinds.add("persons")
        if model is study.model():
            kinds |= {"total", *PAYERS}
        kept: dict[Kind, list[Chunk]] = {kind: [] for kind in kinds}
        rows: list[Floats] = []
        for losses in model.in_chunks(found.cases, for_tails=True):
            study.progress(_STAGE, sum(each.shape[1] for each in rows) / len(found.cases))
            for chunks, amounts in zip(kept.values(), losses.amounts_of(*kept), strict=True):
                chunks.append(compacted(amounts, losses.frequencies))
            rows.append(
                np.array([losses.starts.sum(axis=0), *(_expected(losses, k) for k in KINDS)])
            )
        self.burn_outs, *expected = np.hstack(rows)
        by_kind = dict(zip(KINDS, expected, strict=True))
        self.persons: Floats = by_kind["persons"]
        self.expected = self._adding_up({k: found.mean(each) for k, each in by_kind.items()})
        self._fires = {k: FireLosses.joined(each, found.weights) for k, each in kept.items()}
        self._profiles: dict[Kind, RiskProfile] = {}

    def _adding_up(self, means: Amounts) -> Amounts:
        """A ratio estimator: the subsample gives the shares, and the whole simulation the sum."""
        kind = self._study.settings.perspective
        means[kind] = self.sample.mean
        if kind != "total":
            means["total"] = sum(means[payer] for payer in PAYERS)
        for parts in (MONEY_TYPES, PAYERS):
            if whole := sum(means[part] for part in parts):
                means |= {part: means[part] / whole * means["total"] for part in parts}
        return means

    def fires(self, *kinds: Kind) -> list[FireLosses]:
        """Those that the pages need are kept; the others take another pass."""
        missing = [kind for kind in kinds if kind not in self._fires]
        amounts = methodcaller("amounts_of", *missing)
        others = fire_losses(self._study, self._model, amounts) if missing else []
        found = self._fires | dict(zip(missing, others, strict=True))
        return [found[kind] for kind in kinds]

    def profile(self, kind: Kind | None = None) -> RiskProfile:
        """The mean frequency with which each loss is reached; by default the Perspective's."""
        kind = kind or self._study.settings.perspective
        if kind not in self._profiles:
            self._profiles[kind] = self.fires(kind)[0].mean_profile()
        return self._profiles[kind]

    @property
    def worst_credible_loss(self) -> float:
        return self.profile().loss_at(self._study.settings.credible_frequency)

    @property
    def burn_out_frequency(self) -> float:
        return self._subsample.mean(self.burn_outs)

    def burn_out_chance(self, years: float) -> float:
        """Of at least one, when the unknown frequency is the same in all those years."""
        return self._subsample.mean(-np.expm1(-years * self.burn_outs))


def _expected(losses: Losses, kind: Kind) -> Floats:
    """Sampled fires are summed as they are, as correcting each kind would run them all again."""
    if losses.sampled:
        return annual_sum(losses.event_frequencies, losses.mean_amounts(kind))
    return losses.expected(kind)


def mean_risk(study: Study, alternative: int = 0) -> MeanRisk:
    return study.once(MeanRisk, study.model(alternative))


def fire_losses(
    study: Study, model: Model, amounts: Callable[[Losses], Sequence[Floats]]
) -> list[FireLosses]:
    """On the subsample, one for each array [entries, cases] that `amounts` gives of a chunk."""
    found = study.once(subsample)
    chunks = [
        [compacted(each, losses.frequencies) for each in amounts(losses)]
        for losses in model.in_chunks(found.cases, for_tails=True)
    ]
    return [FireLosses.joined(each, found.weights) for each in zip(*chunks, strict=True)]


def breakdown(study: Study) -> Deterministic:
    """The first alternative with its inputs at their means, to apportion the mean loss by.

    Barriers stay at Base, as the spread from each origin is listed only there. A payer's part
    is averaged over the iterations, as the mean cost may lie below the deductible.
    """
    model, kind = study.model(), study.settings.perspective
    case = at_means(study.site.quantities, model.barrier_quantities)
    paid = None if kind == "total" or model.is_estimated else study.once(mean_event_losses)
    return Deterministic(model, case, [*dict.fromkeys(("total", kind))], paid)


def mean_event_losses(study: Study) -> Floats:
    """The Perspective's loss in each event, [events], as in `mean_by_event`."""
    return mean_by_event(study, methodcaller("amounts", study.settings.perspective))


def mean_by_event(study: Study, amounts: Callable[[EventCosts], Floats]) -> Floats:
    """Over the subsample, for each event of the first alternative, whose spread must be exact."""
    found, first, sums = study.once(subsample), 0, []
    for losses in study.model().in_chunks(found.cases):
        sums.append(losses.event_means(amounts) @ found.weights[first : first + len(losses.cases)])
        first += len(losses.cases)
    return np.asarray(np.sum(sums, axis=0))


@dataclass(frozen=True)
class Band:
    """Percentiles, over the iterations, of how often each loss is reached. They are NaN where
    sampled fires are too few to tell."""

    losses: Floats
    p5: Floats
    p50: Floats
    p95: Floats


def band(study: Study) -> Band | None:
    """Round the first alternative's risk profile; None if no fire costs anything."""
    risk = mean_risk(study)
    (fires,), profile = risk.fires(study.settings.perspective), risk.profile()
    if not len(profile.losses):
        return None
    high = math.ceil(math.log10(1.01 * profile.losses[-1]))
    common = profile.loss_at(0.99 * profile.frequencies[0])
    low = max(math.ceil(math.log10(common)) - 1, high - _BAND_DECADES)
    ends = float(f"1e{low}"), float(f"1e{high}")
    levels = np.union1d(np.geomspace(*ends, _BAND_POINTS)[1:-1], round_losses(*ends))
    curves = exceedance_of(fires.amounts, fires.frequencies, levels)
    found = np.array([weighted_percentiles(each, fires.weights, (5, 50, 95)) for each in curves]).T
    if study.model().is_estimated:
        fewest = _FEWEST_BAND_FIRES * BATCHES * study.deterministic().losses.resolution
        found[:, found[1] < fewest] = np.nan
    return Band(levels, *found)
