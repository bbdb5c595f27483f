"""The results as programs see them, in Python and as JSON. A released field never changes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.analysis.valuation import baseline_of, is_appraised
from firerisk_xl.model.settings import FORMAT
from firerisk_xl.model.site import Update


@dataclass(frozen=True)
class ExpectedAnnual:
    """A year, at Base values."""

    property: float
    interruption: float
    hidden: float
    total: float
    owner: float
    insurer: float
    persons: float


@dataclass(frozen=True)
class TornadoBar:
    """The expected annual loss with one quantity, or one link, at each of its ends.

    `could_be` is the first and last place, from 1, that the bar could have where estimated spread
    cannot put it in order. Otherwise it is None.
    """

    code: str
    label: str
    at_min: float
    at_max: float
    could_be: tuple[int, int] | None = None


@dataclass(frozen=True)
class ProfilePoint:
    """How often a year a fire costs `loss` or more."""

    loss: float
    frequency: float


@dataclass(frozen=True)
class Simulation:
    """The expected annual loss over the iterations."""

    iterations: int
    mean: float
    standard_error: float
    p5: float
    p50: float
    p95: float


@dataclass(frozen=True)
class Investment:
    """The risk-adjusted net present value against the baseline: at Base, and when simulated."""

    npv: float
    npv_mean: float
    npv_p5: float
    npv_p95: float
    robustness: float


@dataclass(frozen=True)
class AlternativeResults:
    """`spread_error` is the standard error of the expected total; None where spread is exact.

    `investment` is None for the baseline, and without a discount rate and a horizon.
    """

    name: str
    expected_annual: ExpectedAnnual
    spread_error: float | None
    tornado: tuple[TornadoBar, ...]
    risk_profile: tuple[ProfilePoint, ...]
    simulation: Simulation
    investment: Investment | None


@dataclass(frozen=True)
class Results:
    alternatives: tuple[AlternativeResults, ...]
    updates: tuple[Update, ...]
    warnings: tuple[str, ...]
    _study: Study = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """What `firerisk run --json` writes."""
        return {
            "format": FORMAT,
            "alternatives": [asdict(each, dict_factory=_as_json) for each in self.alternatives],
            "updates": [asdict(update) for update in self.updates],
            "warnings": list(self.warnings),
        }


def _as_json(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in pairs
        if value or name != "could_be"
    }


def results_of(study: Study) -> Results:
    site = study.site
    alternatives = tuple(_alternative(study, index) for index in range(len(site.alternatives)))
    warnings = (*map(str, site.problems), *(text.en for text in spread_error.warnings(study)))
    return Results(alternatives, site.updates, warnings, study)


def _alternative(study: Study, index: int) -> AlternativeResults:
    deterministic, profile = study.deterministic(index), study.risk_profile(index)
    sample = study.simulation(index)
    return AlternativeResults(
        name=study.site.alternatives[index].name,
        expected_annual=ExpectedAnnual(
            *(deterministic.expected[each.name] for each in fields(ExpectedAnnual))
        ),
        spread_error=deterministic.spread_error,
        tornado=tuple(_bars(study, index)),
        risk_profile=tuple(
            map(ProfilePoint, profile.losses.tolist(), profile.frequencies.tolist())
        ),
        simulation=Simulation(
            len(sample), sample.mean, sample.standard_error, *map(sample.percentile, (5, 50, 95))
        ),
        investment=_investment(study, index),
    )


def _bars(study: Study, index: int) -> Iterator[TornadoBar]:
    for bar, span in zip(study.tornado(index), places(study, index), strict=True):
        label = bar.label[study.settings.language]
        could_be = (span[0], span[-1]) if len(span) > 1 else None
        yield TornadoBar(bar.code, label, bar.at_min, bar.at_max, could_be)


def _investment(study: Study, index: int) -> Investment | None:
    if not is_appraised(study.site) or index == baseline_of(study.site):
        return None
    found = study.once(appraisals)[index]
    return Investment(found.npv, found.mean, found.p5, found.p95, found.robustness)
