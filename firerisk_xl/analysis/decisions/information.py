"""The expected value of perfect information, in all inputs or in one, before deciding."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.decisions.effects import FEWEST_ITERATIONS, effects_of
from firerisk_xl.analysis.decisions.investment import quantities_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import InputGroup
from firerisk_xl.arrays import Floats

_MOST_CANDIDATES = 10


@dataclass(frozen=True)
class Information:
    """Present values of knowing all inputs (EVPI), and each one alone (EVPPI), largest first."""

    everything: float
    each: list[tuple[InputGroup, float]]


def information(study: Study) -> Information | None:
    """None where there is nothing to choose between, or the iterations are too few."""
    found, cases = study.once(choice), study.draws
    if len(found.candidates) < 2 or len(cases) < FEWEST_ITERATIONS:
        return None
    npvs = np.array([each.npvs(len(cases)) for each in found.candidates])
    npvs -= npvs[npvs.mean(axis=1).argmax()].copy()
    everything = float(npvs.max(axis=0).mean())
    if everything <= 0:
        return Information(0.0, [])
    # Only a rival that sometimes wins can add value.
    rivals = np.argsort(-np.maximum(npvs, 0).mean(axis=1))[:_MOST_CANDIDATES]
    margins = npvs[[rival for rival in rivals if npvs[rival].max() > 0]]
    among = quantities_of(study.site, [each.option for each in found.candidates])
    effects = effects_of(study.site, among, cases, margins)
    means = margins.mean(axis=1, keepdims=True)
    values = [min(_gain(means + curves), everything) for curves in effects.curves]
    pairs = sorted(zip(effects.inputs, values, strict=True), key=lambda pair: -pair[1])
    return Information(everything, pairs)


def _gain(margins: Floats) -> float:
    """The mean gain from choosing the best option in each case. `margins` [rivals, cases] are
    net present values over that of the option that is best on average."""
    return float(margins.max(axis=0, initial=0).mean())
