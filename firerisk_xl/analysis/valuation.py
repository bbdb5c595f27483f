"""What a design's risk and price are worth in each case."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from firerisk_xl.analysis.appraisal import MOST_TOLERANCES, annuity_factor, premium_of, risk_premium
from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.model import Model
from firerisk_xl.model.settings import Settings
from firerisk_xl.model.site import Site
from firerisk_xl.problems import FireRiskError, InputError, Problem


def baseline_of(site: Site) -> int:
    names = [alternative.name for alternative in site.alternatives]
    return names.index(site.settings.baseline) if site.settings.baseline else 0


def is_discounted(settings: Settings) -> bool:
    return settings.discount_rate is not None and settings.horizon is not None


def is_appraised(site: Site) -> bool:
    return len(site.alternatives) > 1 and is_discounted(site.settings)


def terms_of(settings: Settings) -> tuple[float, float]:
    """The discount rate and the horizon, which may be `math.inf`, of a site that has both."""
    assert settings.discount_rate is not None and settings.horizon is not None
    return settings.discount_rate, settings.horizon


def annuity_of(settings: Settings) -> float:
    """The present value of 1 a year over the horizon."""
    return float(annuity_factor(*terms_of(settings)))


def risk_values(model: Model, cases: Cases) -> Floats:
    """The annual value of the risk [cases]: the expected loss, and more with a risk tolerance."""
    kind = model.site.settings.perspective
    return np.concatenate([x.expected(kind) + premium(x) for x in model.in_chunks(cases)])


def premium(losses: Losses) -> Floats:
    """The risk premium a year [cases] under exponential utility; 0 without a risk tolerance."""
    settings = losses.site.settings
    if settings.risk_tolerance is None:
        return np.zeros(len(losses.cases))
    points = losses.integration_points(settings.perspective)
    try:
        return np.asarray(sum(risk_premium(*part, settings.risk_tolerance) for part in points))
    except FireRiskError as error:
        raise InputError([Problem(settings.cells.get("risk_tolerance"), error.message)]) from None


def premium_noise(losses: Losses) -> Floats | float:
    """As `Losses.noise`, for a `premium` that has been worked out without fault."""
    settings = losses.site.settings
    if (tolerance := settings.risk_tolerance) is None:
        return 0.0
    # Events that never happen may lie beyond the bound that `premium` holds the others to.
    most = MOST_TOLERANCES * tolerance
    return losses.noise_of_sum(
        settings.perspective, lambda amounts: premium_of(np.minimum(amounts, most), tolerance)
    )


class AppraisalSamples:
    """Records what an appraisal needs of each iteration of a simulation.

    `prices` [iterations] are by quantity. `risks` [iterations] are the annual values of the risk,
    by design, and are filled in by `with_risks`.
    """

    def __init__(self, site: Site) -> None:
        self.prices: dict[int, Floats] = {}
        self.risks: list[Floats] = []
        self._iterations = count = site.settings.iterations
        self._drawn: list[int] = []
        self._premiums: dict[int, Floats] = {}
        self._filled: dict[int, int] = {}
        self._is_averse = is_appraised(site) and site.settings.risk_tolerance is not None
        for alternative in site.alternatives if is_appraised(site) else ():
            for index in (alternative.investment, alternative.annual_cost):
                if index is not None and site.quantities[index].distribution:
                    self.prices[index] = np.empty(count)
                    self._drawn.append(index)
                elif index is not None:
                    self.prices[index] = np.broadcast_to(site.quantities[index].base, count)

    def __call__(self, design: int, losses: Losses) -> None:
        first = self._filled.get(design, 0)
        columns = slice(first, first + len(losses.cases))
        self._filled[design] = columns.stop
        for index in self._drawn if design == 0 else ():
            self.prices[index][columns] = losses.cases.values[index]
        if self._is_averse:
            if not first:
                self._premiums[design] = np.empty(self._iterations)
            self._premiums[design][columns] = premium(losses)

    def with_risks(self, samples: Sequence[Sample]) -> AppraisalSamples:
        """Adds each design's risk premium to its simulated expected loss, and returns itself."""
        self.risks = [
            sample.values + self._premiums.pop(design) if self._is_averse else sample.values
            for design, sample in enumerate(samples)
        ]
        return self
