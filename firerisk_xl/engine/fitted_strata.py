"""Adapts the width of the strata to a site, by comparing results at one step with those at another.

Exponential utility can be steep within a stratum, and may need narrower ones. Iterations and
sampled fires get wider ones where those give the same results, as the time follows their number.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import methodcaller

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, at_base
from firerisk_xl.engine.events import Amounts, EventCosts
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.sampling import draw
from firerisk_xl.engine.strata import STEP, Strata, VaryingRows
from firerisk_xl.model.costs import FLOW_LOSS_TYPE, PAYERS
from firerisk_xl.model.site import Site

_NARROWEST, _WIDEST = STEP / 32, STEP * 8
_AGREEMENT = 0.0015
_TRIAL_ITERATIONS = 16
_MOST_TOLERANCES = 200  # keeps exp() finite; the appraisal refuses a loss of half as many


def fit_strata(
    site: Site,
    varying: VaryingRows,
    other: VaryingRows | None,
    evaluate: Callable[[Cases], Iterable[Losses]],
) -> None:
    """Sets the strata of `varying`, which `evaluate` uses. They are no wider than those of the
    `other` design, and mostly the same, so that the error cancels in a difference."""

    def figures(cases: Cases, strata: Strata) -> Floats:
        varying.strata = varying.wide_strata = strata
        return np.hstack([_integrals(losses) for losses in evaluate(cases)])

    narrow = varying.strata_of(other.strata.step if other else STEP)
    base = at_base(site.quantities)
    while site.settings.risk_tolerance is not None and narrow.step > _NARROWEST:
        halved = varying.strata_of(narrow.step / 2)
        if _agree(figures(base, narrow), figures(base, halved)):
            break
        narrow = halved

    trial = next(draw(site.quantities, _TRIAL_ITERATIONS, seed=0))
    wanted = figures(trial, narrow)
    wide = varying.strata_of(other.wide_strata.step if other else _WIDEST, widening=True)
    while len(wide) < len(narrow) and not _agree(figures(trial, wide), wanted):
        wide = varying.strata_of(wide.step / 2, widening=True)
    varying.strata, varying.wide_strata = narrow, min(narrow, wide, key=len)


def _agree(found: Floats, wanted: Floats) -> bool:
    return np.allclose(found, wanted, rtol=_AGREEMENT, atol=0)


def _integrals(losses: Losses) -> Floats:
    """Each annual figure that rests on the strata, [figures, cases]."""
    settings = losses.site.settings
    figures: list[Amounts] = [methodcaller("amounts", kind) for kind in (FLOW_LOSS_TYPE, *PAYERS)]
    if tolerance := settings.risk_tolerance:

        def disutility(fire: EventCosts) -> Floats:
            exponents = fire.amounts(settings.perspective) / tolerance
            return np.asarray(np.expm1(exponents.clip(max=_MOST_TOLERANCES)))

        figures.append(disutility)
    return losses.annual_sums(figures)
