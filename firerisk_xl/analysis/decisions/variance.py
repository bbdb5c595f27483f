"""Each input's share of the variance of a result: its first-order Sobol index."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.decisions.effects import FEWEST_ITERATIONS, Effects, effects_of
from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import InputGroup, risk_quantities

_Z = 1.96


@dataclass(frozen=True)
class VarianceShare:
    """`low` to `high` is a 95 % confidence interval."""

    input: InputGroup
    share: float
    low: float
    high: float


def variance_shares(study: Study) -> list[VarianceShare]:
    """Of the first alternative's expected annual loss, the largest first.

    Empty where it does not vary, or the iterations are too few.
    """
    results = study.simulation().values[: len(study.draws)]
    if len(results) < FEWEST_ITERATIONS or not Sample(results).varies:
        return []
    among = risk_quantities(study.site, study.site.alternatives[0].name)
    return shares_of(effects_of(study.site, among, study.draws, results[None]))


def shares_of(effects: Effects) -> list[VarianceShare]:
    """Of the first result: the variance of each fitted curve over the total, corrected for
    overfitting. The intervals come from the delta method."""
    scale = np.abs(effects.curves[:, 0].sum(axis=0) + effects.rest[0]).max()
    curves, rest = effects.curves[:, 0] / scale, effects.rest[0] / scale
    count = len(rest)
    noise = rest @ rest / (count - 1 - sum(effects.terms))
    # Each fitted term takes up some noise, and most where the rest is large.
    parts = np.maximum(np.mean(curves**2, axis=1) - np.array(effects.terms) * noise / count, 0)
    total = parts.sum() + noise
    # The error comes from how each case moves a part and the total. A hypercube's strata settle
    # each curve's own mean square, so that only what involves the rest is left.
    moves_total = 2 * curves.sum(axis=0) * rest + rest**2
    found = []
    for group, curve, part, terms in zip(effects.inputs, curves, parts, effects.terms, strict=True):
        share = float(part / total)
        variance = np.var(2 * curve * rest - share * moves_total) / count
        error = _Z * math.sqrt(variance + 2 * terms * (noise / count) ** 2) / float(total)
        found.append(VarianceShare(group, share, max(share - error, 0), min(share + error, 1)))
    return sorted(found, key=lambda each: -each.share)
