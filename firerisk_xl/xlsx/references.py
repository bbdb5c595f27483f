"""Finds out whether anything of the user's refers to a sheet. In doubt it says yes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator

from firerisk_xl.pages.marks import DefinedName, is_mark
from firerisk_xl.pages.result_names import IN_USE
from firerisk_xl.xlsx import markup
from firerisk_xl.xlsx.archive import part_key
from firerisk_xl.xlsx.package import Package

_OVERLAP = 1024  # more than a tab name spelt wholly in character references


def referred_to(
    package: Package, tabs: Collection[str], names: Iterable[DefinedName], skipped: Collection[str]
) -> tuple[set[str], bool]:
    """The tabs that are named by formulas, charts or pivots, and whether more may be reached.

    That is so with INDIRECT, or with the name of a result.
    `skipped` has the keys of the parts that are about to be replaced.
    """
    spellings = {tab: _spellings(tab) for tab in tabs}
    found: set[str] = set()
    indirect = False
    for text in _texts(package, tabs, names, skipped):
        lower = text.lower()
        found |= {tab for tab in tabs if any(each.search(lower) for each in spellings[tab])}
        indirect = indirect or "indirect(" in lower or bool(IN_USE.search(lower))
    return found, indirect


def _spellings(tab: str) -> tuple[re.Pattern[str], ...]:
    plain, doubled = re.escape(tab.lower()), re.escape(tab.lower().replace("'", "''"))
    # With a colon the name starts a range of sheets; sheet= is the source of a pivot.
    formula = rf"{doubled}(?<!\w{doubled})(?:'?!|:[^<>!]{{1,64}}!)"
    return re.compile(formula), re.compile(f'sheet="{plain}"')


def _texts(
    package: Package, tabs: Collection[str], names: Iterable[DefinedName], skipped: Collection[str]
) -> Iterator[str]:
    for name in names:
        if not is_mark(name.name) and not (name.scope in tabs and name.name.startswith("_xlnm.")):
            yield name.formula
    without_formulas = [
        package.related(kind) or "" for kind in ("sharedStrings", "styles", "theme")
    ]
    passed = {*skipped, *map(part_key, [package.workbook_part, *without_formulas])}
    for key, entry in package.archive.entries.items():
        if key.endswith((".xml", ".vml")) and key not in passed and not key.startswith("docprops/"):
            tail = b""
            for chunk in package.archive.chunks(entry.filename):
                yield markup.unescape((tail + chunk).decode(errors="ignore"))
                tail = chunk[-_OVERLAP:]
