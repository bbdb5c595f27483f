"""How much sampled fire spread blurs a loss, a saving or an interval; 0 where it is exact."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import premium, premium_noise
from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import at_base
from firerisk_xl.engine.losses import standard_error
from firerisk_xl.engine.model import Model
from firerisk_xl.text import Text

LARGE_ERROR = 0.005  # as a share of the expected loss

_REPEATED = 512  # iterations


def relative_error(study: Study, alternative: int = 0) -> float:
    """The standard error at Base as a share of the expected loss: of the total or of the
    perspective's loss, whichever share is larger."""
    found = study.deterministic(alternative)
    kinds = [kind for kind in {"total", study.settings.perspective} if found.expected[kind]]
    return max((found.losses.spread_error(k) / found.expected[k] for k in kinds), default=0.0)


def warning(study: Study, alternative: int = 0) -> Text | None:
    """Where the expected loss is too rough to be taken at face value."""
    found = study.deterministic(alternative)
    if not found.model.is_estimated or not found.expected["total"]:
        return None
    if not study.expected(alternative):
        return Text(
            "None of the {n:,} sampled fires causes such a loss, but a rarer fire may.",
            "Ingen av de {n:,} slumpade bränderna ger någon sådan skada, men en mer sällsynt "
            "brand kan göra det.",
        ).format(n=found.model.spread.fires)
    if (share := relative_error(study, alternative)) > LARGE_ERROR:
        return Text(
            "The expected loss has a standard error of {share:.1%} from sampling fire spread, "
            "and may be off by twice that.",
            "Eftersom brandspridningen slumpas har den förväntade skadekostnaden ett medelfel på "
            "{share:.1%}, och felet kan vara dubbelt så stort.",
        ).format(share=share)
    return None


def warnings(study: Study) -> Iterator[Text]:
    """Of all alternatives, by name where there are several."""
    for index, each in enumerate(study.site.alternatives):
        if text := warning(study, index):
            yield Text("", "") + f"{each.name}: " * (len(study.site.alternatives) > 1) + text


def saving(study: Study, before: Model, after: Model) -> tuple[float, float]:
    """The fall in the annual value of the risk at Base, and its standard error."""
    (old, old_noise), (new, new_noise) = (study.once(_risk_at_base, m) for m in (before, after))
    return old - new, float(standard_error(old_noise - new_noise))


def loss_noise_share(study: Study, alternative: int = 0) -> float:
    """The share of the simulated expected loss's variance that is only noise."""
    noise = study.once(_iteration_noise, study.model(alternative))[0]
    return _variance_share(noise, study.simulation(alternative).values)


def saving_noise_share(study: Study, before: Model, after: Model, savings: Floats) -> float:
    """The same for `savings` [iterations]: the annual fall in risk, less any costs."""
    old, new = (study.once(_iteration_noise, model)[1] for model in (before, after))
    return _variance_share(old - new, savings)


def widening(noise_share: float) -> float:
    """By what share independent noise widens an interval."""
    return 1 / math.sqrt(1 - noise_share) - 1 if noise_share < 1 else math.inf


def _risk_at_base(study: Study, model: Model) -> tuple[float, Floats]:
    losses, kind = model.evaluate(at_base(study.site.quantities)), study.settings.perspective
    risk = losses.expected(kind) + premium(losses)
    return float(risk[0]), (losses.noise(kind) + premium_noise(losses))[:, 0]


def _iteration_noise(study: Study, model: Model) -> Floats:
    """Of the expected loss and of the risk value, [2, iterations].

    The first iterations are run on two sets of fires. The difference has twice the variance of
    the noise.
    """
    if not model.is_estimated:
        return np.zeros((2, 1))
    cases, kind = study.draws[:_REPEATED], study.settings.perspective

    def run(shift: int) -> Floats:
        chunks = [(x.expected(kind), premium(x)) for x in model.in_chunks(cases, shift=shift)]
        return np.hstack([[expected, expected + more] for expected, more in chunks])

    return np.asarray((run(0) - run(1)) / math.sqrt(2))


def _variance_share(noise: Floats, values: Floats) -> float:
    if np.ptp(values) <= 1e-9 * np.abs(values).max():
        return 0.0
    return min(float(np.square(noise).mean() / values.var()), 1.0)
