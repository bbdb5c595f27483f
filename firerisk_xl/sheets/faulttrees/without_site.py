"""Reads the fault trees of a workbook that need not describe a site."""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.model import site, words
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.finding import resembles
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import language_of, read_site, start_reading
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.survey import SURVEY

# A site without fires, so that settings, alternatives and observations are read as in any other.
_NO_SITE: dict[Sheet, dict[Column, str | float | None]] = {
    f.AREAS: {f.AREA_NAME: "site"},
    f.PARAMETERS: {f.PARAMETER: site.FREQUENCY, f.BASE: 0},
    f.COSTS: {f.OUTCOME: None, f.TYPE: None},
    f.TREE: {f.NODE: "fire", f.PROBABILITY: None, f.NEXT: words.OUTCOMES[site.NO_LOSS].en},
}


def read_with_or_without_site(grids: Sequence[Grid], name: str) -> site.Site:
    """Raises InputError with every problem, also those of the site if there is one."""
    is_surveyed = any(resembles(g.name, SURVEY) for g in grids) and start_reading(grids).rows(
        SURVEY
    )
    if is_surveyed or any(resembles(grid.name, sheet) for grid in grids for sheet in _NO_SITE):
        return read_site(grids, name)
    language = language_of(grids)
    stand_ins = [
        Grid(sheet.name[language], [[column.name.en for column in row], list(row.values())])
        for sheet, row in _NO_SITE.items()
    ]
    return read_site([*grids, *stand_ins], name)
