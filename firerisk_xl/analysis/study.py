"""One site's analyses. Each is worked out when it is first asked for, and only once."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from firerisk_xl import limits
from firerisk_xl.analysis.deterministic import Deterministic
from firerisk_xl.analysis.risk_profile import RiskProfile, risk_profile
from firerisk_xl.analysis.simulation import Sample, Watcher, simulate
from firerisk_xl.analysis.tornado import Bar, risk_quantities, tornado
from firerisk_xl.analysis.valuation import AppraisalSamples
from firerisk_xl.engine.cases import Cases
from firerisk_xl.engine.model import Model
from firerisk_xl.engine.sampling import draw
from firerisk_xl.model.design import Design, design_of
from firerisk_xl.model.site import Site
from firerisk_xl.problems import FireRiskError
from firerisk_xl.progress import Progress, silent
from firerisk_xl.text import Text

Found = TypeVar("Found")


class Study:
    """An alternative is given by its index in sheet order; the pages detail the first."""

    def __init__(
        self,
        site: Site,
        *,
        iterations: int | None = None,
        seed: int | None = None,
        progress: Progress = silent,
    ) -> None:
        settings = replace(
            site.settings,
            iterations=site.settings.iterations if iterations is None else iterations,
            seed=site.settings.seed if seed is None else seed,
        )
        _check(
            Text("Iterations", "Iterationer"),
            settings.iterations,
            limits.FEWEST_ITERATIONS,
            limits.ITERATIONS,
        )
        _check(Text("Seed", "Slumpfrö"), settings.seed, 0, limits.SEED)
        self.site = replace(site, settings=settings)
        self.settings = settings
        self.progress = progress
        self.made = dt.datetime.now()
        self._found: dict[object, Any] = {}
        self._draws: Cases | None = None
        self._simulated: dict[Model, Sample] = {}

    def once(self, analysis: Callable[..., Found], *arguments: object) -> Found:
        """`analysis(study, *arguments)`, remembered."""
        key = (analysis, arguments)
        if key not in self._found:
            self._found[key] = analysis(self, *arguments)
        found: Found = self._found[key]
        return found

    def model(self, alternative: int = 0) -> Model:
        return self.once(_model, alternative)

    def model_of(self, design: Design) -> Model:
        """It shares the first alternative's formulas and sampled fires, and is not remembered."""
        return Model(self.site, design, self.model(), self.progress)

    def deterministic(self, alternative: int = 0) -> Deterministic:
        return self.once(_deterministic, alternative)

    def expected(self, alternative: int = 0) -> float:
        """A year at Base, from the site's perspective."""
        return self.deterministic(alternative).expected[self.settings.perspective]

    def tornado(self, alternative: int = 0) -> list[Bar]:
        return self.once(_tornado, alternative)

    def risk_profile(self, alternative: int = 0) -> RiskProfile:
        return self.once(_risk_profile, alternative)

    def simulation(self, alternative: int = 0) -> Sample:
        return self._samples[alternative]

    def simulation_of(self, model: Model) -> Sample:
        """Of an alternative, or of a design that has been given to `appraisal_samples_of`."""
        self.simulation()
        return self._simulated[model]

    @cached_property
    def _samples(self) -> list[Sample]:
        models = [self.model(index) for index in range(len(self.site.alternatives))]
        return self._simulate(models, [self._recorder])

    @cached_property
    def _recorder(self) -> AppraisalSamples:
        return AppraisalSamples(self.site)

    @cached_property
    def appraisal_samples(self) -> AppraisalSamples:
        """The alternatives' prices and risk values in each iteration."""
        return self._recorder.with_risks(self._samples)

    def appraisal_samples_of(self, models: Sequence[Model]) -> AppraisalSamples:
        """The same for other designs, on the same draws."""
        recorder = AppraisalSamples(self.site)
        return recorder.with_risks(self._simulate(models, [recorder]))

    @property
    def draws(self) -> Cases:
        """The simulation's first hypercube, to which the costly analyses keep."""
        if self._draws is None:
            self._draws = next(self._hypercubes())
        return self._draws

    def _hypercubes(self) -> Iterator[Cases]:
        iterations = self.settings.iterations
        if self._draws is not None and len(self._draws) == iterations:
            yield self._draws
            return
        for cases in draw(self.site.quantities, iterations, self.settings.seed):
            if len(cases) == iterations:
                self._draws = cases
            yield cases

    def _simulate(self, models: Sequence[Model], watchers: Sequence[Watcher]) -> list[Sample]:
        samples = simulate(models, watchers, self.progress, self._hypercubes())
        self._simulated |= zip(models, samples, strict=True)
        return samples


def _check(name: Text, value: int, low: int, high: int) -> None:
    if not isinstance(value, int) or not low <= value <= high:
        raise FireRiskError(
            Text(
                "{name} ({value}) must be a whole number from {low:,} to {high:,}.",
                "{name} ({value}) måste vara ett heltal från {low:,} till {high:,}.",
            ).format(name=name, value=value, low=low, high=high)
        )


def _model(study: Study, alternative: int) -> Model:
    design = design_of(study.site, study.site.alternatives[alternative].name)
    if alternative:
        return study.model_of(design)
    return Model(study.site, design, progress=study.progress)


def _deterministic(study: Study, alternative: int) -> Deterministic:
    return Deterministic(study.model(alternative))


def _tornado(study: Study, alternative: int) -> list[Bar]:
    among = risk_quantities(study.site, study.site.alternatives[alternative].name)
    return tornado(study.model(alternative), among, study.progress)


def _risk_profile(study: Study, alternative: int) -> RiskProfile:
    return risk_profile(study.deterministic(alternative).losses, study.settings.perspective)
