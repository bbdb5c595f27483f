"""One site's part in a portfolio, reduced to what is summed and shown."""

from __future__ import annotations

import gc
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.deterministic import Amounts
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.ranges import ranges
from firerisk_xl.analysis.results import Simulation
from firerisk_xl.analysis.risk_profile import RiskProfile
from firerisk_xl.analysis.study import Study
from firerisk_xl.arrays import Floats
from firerisk_xl.model.settings import Perspective, Settings
from firerisk_xl.model.site import Site
from firerisk_xl.portfolio import files
from firerisk_xl.portfolio.investments import Advice, advice_of
from firerisk_xl.portfolio.sums import strata
from firerisk_xl.problems import FileError, FireRiskError, InputError, Problem
from firerisk_xl.text import Text
from firerisk_xl.xlsx.package import open_package
from firerisk_xl.xlsx.site_file import site_in

# The same for all sites, whatever each calls credible, so that they can be compared.
RARE = 1e-4  # a year
_MOST_PROBLEMS = 10


@dataclass(frozen=True)
class Member:
    """The figures of a site's first alternative, as on its own Summary."""

    file: Path
    settings: Settings
    fingerprint: str
    alternative: str
    expected: Amounts  # at Base
    mean: Amounts
    simulation: Simulation
    rare_loss: float
    has_few_ranges: bool
    advice: Advice | None
    warnings: tuple[Text, ...]

    @property
    def loss(self) -> float:
        return self.mean[self.settings.perspective]


@dataclass(frozen=True)
class Analysed:
    """The arrays are dropped once they are summed."""

    member: Member
    strata: Floats
    profile: RiskProfile  # at Base
    mean_profile: RiskProfile


@dataclass(frozen=True)
class LeftOut:
    file: Path
    causes: tuple[Text, ...]


@dataclass(frozen=True)
class Report:
    """A file of results alone, which is passed over."""

    file: Path


def analyse_file(file: Path, perspective: Perspective | None) -> Analysed | LeftOut | Report:
    try:
        site = _read(file, perspective)
        return _analysed(file, Study(site)) if site else Report(file)
    except InputError as error:
        return LeftOut(file, _told([problem for problem in error.problems if problem.is_error]))
    except FireRiskError as error:
        cause = (error.message.en, error.message.sv)
        return LeftOut(file, (Text(*(text.removeprefix(f"{file}: ") for text in cause)),))
    except Exception as error:  # one site must not cost the others their run
        failed = Text(
            "The analysis failed unexpectedly ({error}). Try firerisk run on this file alone.",
            "Analysen misslyckades oväntat ({error}). Prova firerisk run på enbart den här filen.",
        )
        return LeftOut(file, (failed.format(error=repr(error)),))
    finally:
        # A study and its analyses refer to each other, so its arrays would wait for the collector.
        gc.collect(1)


def crashed(file: Path) -> LeftOut:
    cause = Text(
        "The analysis stopped abruptly, perhaps for lack of memory. Try firerisk run on this file "
        "alone.",
        "Analysen avbröts plötsligt, kanske för att minnet tog slut. Prova firerisk run på enbart "
        "den här filen.",
    )
    return LeftOut(file, (cause,))


def settings_of(file: Path, perspective: Perspective | None) -> Settings | None:
    """None for a file that would not be summed."""
    try:
        site = _read(file, perspective)
    except FireRiskError:
        return None
    return site.settings if site else None


def _read(file: Path, perspective: Perspective | None) -> Site | None:
    package = open_package(file)
    if files.is_report(package):
        return None
    files.refuse_if_open(file)
    if not files.has_inputs(package):
        raise FileError(
            Text(
                "The workbook has none of a site's input sheets. Move it out of the folder, or "
                "name the sites' files one by one.",
                "Arbetsboken saknar indatablad för en anläggning. Flytta den ur mappen eller ange "
                "anläggningarnas filer en och en.",
            )
        )
    site = site_in(package)
    settings = replace(site.settings, perspective=perspective or site.settings.perspective)
    return replace(site, settings=settings)


def _analysed(file: Path, study: Study) -> Analysed:
    sample, risk = study.simulation(), mean_risk(study)
    member = Member(
        file=file,
        settings=study.settings,
        fingerprint=study.site.fingerprint,
        alternative=study.site.alternatives[0].name,
        expected=study.deterministic().expected,
        mean=risk.expected,
        simulation=Simulation(
            len(sample), sample.mean, sample.standard_error, *map(sample.percentile, (5, 50, 95))
        ),
        rare_loss=risk.profile().loss_at(RARE),
        has_few_ranges=ranges(study).are_few,
        advice=advice_of(study),
        warnings=(*_told(study.site.problems), *spread_error.warnings(study)),
    )
    return Analysed(member, strata(sample), study.risk_profile(), risk.profile())


def _told(problems: Sequence[Problem]) -> tuple[Text, ...]:
    told = [Text(p.describe("en"), p.describe("sv")) for p in problems[:_MOST_PROBLEMS]]
    if len(problems) > _MOST_PROBLEMS:
        more = Text(
            "There {n:is|are} {n:,} more, which firerisk check lists.",
            "Det finns ytterligare {n:,}, som firerisk check visar.",
        )
        told.append(more.format(n=len(problems) - _MOST_PROBLEMS))
    return tuple(told)
