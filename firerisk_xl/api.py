"""Load a site, analyse it and write the results back."""

from __future__ import annotations

import os
from pathlib import Path

from firerisk_xl.analysis.collect import results_of
from firerisk_xl.analysis.results import Results
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.site import Site
from firerisk_xl.problems import FileError
from firerisk_xl.text import Text
from firerisk_xl.xlsx.package import open_package
from firerisk_xl.xlsx.site_file import site_in, write_results


def load(path: str | os.PathLike[str]) -> Site:
    """Read and check a site's workbook, and return the `Site` to pass to `analyse`.

    Raises InputError with every problem in the input, or FileError if the file cannot be read.

    >>> site = load("abb.xlsx")
    """
    return site_in(open_package(Path(path)))


def analyse(site: Site, *, iterations: int | None = None, seed: int | None = None) -> Results:
    """Compute the expected loss, tornado, risk profile, simulation and value of each alternative.

    `iterations` and `seed` take the place of the workbook's settings. The same site, iterations and
    seed give the same results.

    >>> results = analyse(load("abb.xlsx"), iterations=100, seed=7)
    >>> round(results.alternatives[0].expected_annual.insurer)
    265
    """
    return results_of(Study(site, iterations=iterations, seed=seed))


def write(
    results: Results, path: str | os.PathLike[str], *, output: str | os.PathLike[str] | None = None
) -> Path | None:
    """Put the result sheets into the workbook that they came from, or into a copy at `output`.

    Returns the path of a backup if someone's work would otherwise be lost, as when they have typed
    into a result sheet; else None. Raises FileError if the file cannot be written, or if its inputs
    have changed since `load`.

    >>> results = analyse(load("abb.xlsx"), iterations=100)
    >>> write(results, "abb.xlsx", output="abb-results.xlsx")
    >>> Path("abb-results.xlsx").exists()
    True
    """
    package = open_package(Path(path))
    study = results._study
    if site_in(package).fingerprint != study.site.fingerprint:
        message = Text(
            "{path}: its inputs are not those that the results came from. Load and analyse it "
            "again.",
            "{path}: resultaten bygger på andra indata än filens. Läs in och analysera den igen.",
        )
        raise FileError(message.format(path=str(path)))
    return write_results(study, package, Path(output or path))
