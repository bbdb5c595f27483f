"""The expected annual loss as it stood after each year's evidence.

Johansson 2004, report 3130, chapter 4. The design and the costs are today's throughout.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.cases import at_base
from firerisk_xl.engine.sampling import draw
from firerisk_xl.evidence.joint import known_on
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.site import FREQUENCY
from firerisk_xl.text import Text

MOST_YEARS = 30
MOST_ITERATIONS = 10_000  # for each earlier year

_STAGE = Text("Risk over time", "Risk över tid")


@dataclass(frozen=True)
class RiskEstimate:
    """The fire frequency and the first alternative's expected annual loss, as known at one time."""

    frequency: float
    at_base: float
    mean: float
    p5: float
    p95: float


def history(study: Study) -> dict[int | None, RiskEstimate | None]:
    """By year, after None for the time before any dated evidence; empty if there is none.

    A year has None where its evidence gives no estimate until later evidence is added.
    """
    evidence = study.site.part(Evidence)
    if evidence is None:
        return {}
    dated = {seen.date.year for own in evidence.seen.values() for seen in own if seen.date}
    years = sorted(dated)[-MOST_YEARS:]
    found: dict[int | None, RiskEstimate | None] = {}
    for place, year in enumerate([None, *years][:-1]):
        study.progress(_STAGE, place / len(years))
        quantities = known_on(evidence, dt.date(year, 12, 31) if year else dt.date.min)
        found[year] = _estimate(study, quantities, None) if quantities else None
    if years:
        found[years[-1]] = _estimate(study, study.site.quantities, study.simulation())
    return found


def _estimate(study: Study, quantities: Sequence[Quantity], sample: Sample | None) -> RiskEstimate:
    model, settings = study.model(), study.settings
    base = at_base(quantities)
    base.moved[:] = True  # or shares that sum to 1 would keep today's proportions
    if sample is None:
        draws = draw(quantities, min(settings.iterations, MOST_ITERATIONS), settings.seed)
        sample = Sample(np.concatenate([model.expected(cases) for cases in draws]))
    return RiskEstimate(
        quantities[model.design.site_wide[FREQUENCY].quantity].base,
        float(model.expected(base)[0]),
        sample.mean,
        sample.percentile(5),
        sample.percentile(95),
    )
