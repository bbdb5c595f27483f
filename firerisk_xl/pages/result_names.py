"""Which of a workbook's defined names are ours to set. Both hosts follow this.

A name is ours if the sheet that it points at lists it, or if that sheet has been deleted. Any other
is the user's, and is left as it is even where we would have used it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache

from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.marks import DefinedName, Rows, quoted, sheet_of
from firerisk_xl.problems import column_letters

PREFIX = "firerisk_"
# In a formula. Our own list has each name at the start of a text, and a stamp has firerisk_xl.
IN_USE = re.compile(rf'{PREFIX}(?<!\w{PREFIX})(?<!preserve">{PREFIX})(?!xl\b)')


def our_names(
    names: Iterable[DefinedName], tabs: Collection[str], rows_of: Callable[[str], Rows]
) -> dict[str, str | None]:
    """The tab that each of ours points at, by its name in lower case. Ask before writing."""

    @cache
    def texts_on(tab: str) -> set[str]:
        return {x.lower() for row in rows_of(tab) for x in row if isinstance(x, str)}

    found = {}
    for each in names:
        if each.scope is None and each.name.lower().startswith(PREFIX):
            name, tab = each.name.lower(), sheet_of(each.formula)
            if "#REF!" in each.formula or (tab in tabs and name in texts_on(tab)):
                found[name] = tab
    return found


def renewed_names(
    present: Iterable[DefinedName],
    ours: Mapping[str, str | None],
    replaced: Collection[str],
    canvases: Mapping[str, Canvas],
) -> tuple[set[str], list[DefinedName]]:
    """The names to delete, in lower case, and those to define, for canvases by their tabs.

    `replaced` are the former tabs of the pages that are rewritten or removed. A name whose result
    is gone is deleted, so that formulas show an error instead of some other figure.
    """
    theirs = {each.name.lower() for each in present if each.scope is None} - ours.keys()
    new = [
        DefinedName(name, None, f"{quoted(tab)}!${column_letters(column)}${row + 1}")
        for tab, canvas in canvases.items()
        for name, (row, column) in canvas.names.items()
        if name.lower() not in theirs
    ]
    wanted = {each.name.lower() for each in new}
    return {name for name, tab in ours.items() if tab in replaced} - wanted, new
