"""A site in a file: its inputs out, its results in."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from firerisk_xl.model.site import Site
from firerisk_xl.problems import FileError
from firerisk_xl.sheets.format import TEMPLATE_SHEETS
from firerisk_xl.sheets.grid import TOP_ROWS
from firerisk_xl.sheets.reader import read_site
from firerisk_xl.sheets.survey.columns import SURVEY
from firerisk_xl.sheets.tabs import resembles
from firerisk_xl.text import Text
from firerisk_xl.xlsx.cells import CellReader
from firerisk_xl.xlsx.owned import OwnedSheets
from firerisk_xl.xlsx.package import Package, open_package
from firerisk_xl.xlsx.read import read_grids

if TYPE_CHECKING:
    from firerisk_xl.analysis.study import Study

# The key of the one result page that has no figures. Importing it would load all pages.
_CHECKS = "checks"


def site_in(package: Package) -> Site:
    # A name in an old encoding arrives with surrogates, which no workbook can hold.
    name = package.path.stem.encode(errors="replace").decode()
    return read_site(read_grids(package), name)


def stale_results(package: Package, fingerprint: str | None) -> list[str]:
    """The result sheets whose stamp names other inputs. With no fingerprint, all of them."""
    reader = CellReader(package)
    sheets = {sheet.name: sheet for sheet in package.sheets}
    stale = set()
    for key, page in OwnedSheets(package, reader).pages.items():
        top = reader.read_top(sheets[page.tab], TOP_ROWS).rows.values()
        texts = (value for row in top for value in row if isinstance(value, str))
        if key != _CHECKS and not (fingerprint and any(fingerprint in text for text in texts)):
            stale.add(page.tab)
    return [tab for tab in package.sheet_names if tab in stale]


def ensure_xlsx(target: Path) -> None:
    if target.suffix.lower() != ".xlsx":
        message = Text(
            "{path}: the name must end in .xlsx.", "{path}: namnet måste sluta på .xlsx."
        )
        raise FileError(message.format(path=str(target)))


def ensure_replaceable(target: Path) -> None:
    """For a workbook of results alone, which must never take the place of someone's inputs."""
    from firerisk_xl.xlsx.save import ensure_writable

    ensure_xlsx(target)
    ensure_writable(target)
    try:
        tabs = open_package(target).sheet_names
    except FileError:
        return
    # A surveyed site has none of the sheets that are otherwise required.
    inputs = [SURVEY, *(sheet for sheet in TEMPLATE_SHEETS if sheet.required)]
    if any(resembles(tab, sheet) for tab in tabs for sheet in inputs):
        message = Text(
            "{path} holds a site's inputs, which would be lost. Choose another name.",
            "{path} innehåller en anläggnings indata, som skulle gå förlorade. Välj ett annat "
            "namn.",
        )
        raise FileError(message.format(path=str(target)))


def write_results(study: Study, package: Package, target: Path) -> Path | None:
    """Returns the path of a backup, if one was needed."""
    # A check writes nothing, and should not wait for these.
    from firerisk_xl.pages.book import result_canvases
    from firerisk_xl.xlsx.graft import graft
    from firerisk_xl.xlsx.save import save

    canvases, absent = result_canvases(study)
    return save(graft(package, canvases, retire=absent), package, target)
