"""How a result sheet is known to be ours, whatever it is called and whoever saved it last.

Each page has two hidden defined names, which every spreadsheet program keeps:

- a *stamp* in the scope of the sheet, with the page's key and a fingerprint of what we wrote;
- a *pointer* in the scope of the workbook, which refers to the whole sheet.

A user's copy of the sheet gets the stamp but not the pointer, and so is theirs.
"""

from __future__ import annotations

import datetime as dt
import hashlib
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from firerisk_xl.pages.canvas import Canvas

STAMP = "_firerisk_stamp"
_POINTER = "_firerisk_page_"
_STAMP_VALUE = re.compile(
    r'=?"([0-9a-f]+)\|(\d{1,4})\|([0-9a-f]+)(?::(\d{1,10})(?::([0-9a-f]+))?)?\|(.+)"'
)
_SHEET_OF = re.compile(r"=?(?:'((?:[^']|'')+)'|([^'!#\[]+))!")
LONGEST_TEXT = 32_767  # Excel cuts a cell's text here
_UNSTABLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffd-\uffff]|_x[0-9A-Fa-f]{4}_?")

Rows = Sequence[Sequence[object]]


@dataclass(frozen=True)
class DefinedName:
    """`scope` is a tab name, or None for the workbook. `formula` may start with = or not."""

    name: str
    scope: str | None
    formula: str


@dataclass(frozen=True)
class Seal:
    """What only the file host can know about a sheet that it wrote."""

    checksum: int  # of the sheet as stored, which spares reading its values
    captions: str | None  # a digest of the text in its charts, header and footer


@dataclass(frozen=True)
class Page:
    """A result sheet found in a workbook, and what it held when we wrote it."""

    key: str
    tab: str
    fingerprint: str
    charts: int
    has_our_name: bool = False  # the tab is still called what its canvas was
    seal: Seal | None = None

    def is_edited(self, rows: Rows) -> bool:
        """Whether the sheet's values, with `rows[0][0]` as A1, differ from those we wrote."""
        cells = ((r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
        return _fingerprint(cells) != self.fingerprint


def marks_for(
    canvas: Canvas, tab: str, seal: Seal | None = None
) -> tuple[DefinedName, DefinedName]:
    """The stamp and the pointer to define, hidden, once a result page is written to `tab`."""
    if canvas.key is None:
        raise ValueError(f"{canvas.name} is no result page")
    cells = (
        (*place, str(cell.value) if cell.link else cell.value)
        for place, cell in sorted(canvas.cells.items())
    )
    origin = _digest(canvas.name) + (
        "" if seal is None else f":{seal.checksum:010}:{seal.captions}"
    )
    stamp = f'"{_fingerprint(cells)}|{len(canvas.charts)}|{origin}|{canvas.key}"'
    # The whole sheet, as a reference to one cell would follow that cell or die with it.
    whole_sheet = f"{quoted(tab)}!$1:$1048576"
    return DefinedName(STAMP, tab, stamp), DefinedName(pointer_name(canvas.key), None, whole_sheet)


def find_pages(
    names: Iterable[DefinedName],
    rows_of: Callable[[str], Rows],
    tabs: Collection[str] | None = None,
) -> dict[str, Page]:
    """Our result sheets by key. `rows_of(tab)` is asked only where the two marks disagree.

    Given the `tabs` of all worksheets, it also finds a page whose stamp has strayed.
    """
    pointers: dict[str, str | None] = {}
    stamped: list[Page] = []
    for each in names:
        if each.scope is None:
            pointers[each.name.casefold()] = sheet_of(each.formula)
        elif each.name.casefold() == STAMP and (found := _STAMP_VALUE.fullmatch(each.formula)):
            fingerprint, charts, title, checksum, captions, key = found.groups()
            seal = Seal(int(checksum), captions) if checksum else None
            has_our_name = title == _digest(each.scope)
            stamped.append(Page(key, each.scope, fingerprint, int(charts), has_our_name, seal))
    pages = {page.key: page for page in stamped if pointers.get(pointer_name(page.key)) == page.tab}
    for page in stamped:
        if page.key in pages or not (pointed := pointers.get(pointer_name(page.key))):
            continue
        # openpyxl leaves the pointer behind when it renames a sheet, and moves the stamp to
        # another sheet when the workbook has a chart sheet. The values then decide.
        for tab in (page.tab, pointed):
            exists = tab == page.tab if tabs is None else tab in tabs
            is_taken = any(other.tab == tab for other in pages.values())
            if exists and not is_taken and not page.is_edited(rows_of(tab)):
                pages[page.key] = (
                    page if tab == page.tab else replace(page, tab=tab, has_our_name=False)
                )
                break
    return pages


def free_name(wanted: str, taken: Iterable[str]) -> str:
    """`wanted`, or "wanted (2)" and so on, within Excel's 31 characters."""
    used = {name.casefold() for name in taken}
    name, number = wanted, 1
    while name.casefold() in used:
        number += 1
        suffix = f" ({number})"
        name = wanted[: 31 - len(suffix)] + suffix
    return name


def is_mark(name: str) -> bool:
    return name.casefold().startswith((STAMP, _POINTER))


def pointer_name(key: str) -> str:
    return _POINTER + re.sub(r"[^a-z0-9_]", lambda odd: f".{ord(odd[0]):x}", key)


def quoted(tab: str) -> str:
    """A tab name as a formula spells it."""
    return "'" + tab.replace("'", "''") + "'"


def digest_of(captions: Iterable[str]) -> str:
    """The same in whatever order, and with whatever spacing, a program saves them."""
    return _digest("\n".join(sorted(set(map(_steady, captions)) - {""})))


def sheet_of(formula: str) -> str | None:
    found = _SHEET_OF.match(formula)
    if not found:
        return None
    return found[1].replace("''", "'") if found[1] else found[2]


def _fingerprint(cells: Iterable[tuple[int, int, object]]) -> str:
    steady = lru_cache(maxsize=None)(_steady)  # long tables repeat themselves
    shown = (
        f"{row},{column},{text}"
        for row, column, value in cells
        if value is not None and (text := steady(value))
    )
    return _digest("\n".join(shown))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _steady(value: object) -> str:
    """A value without the details that change when another program saves it."""
    if isinstance(value, str):
        return _UNSTABLE.sub("", value[:LONGEST_TEXT])
    if isinstance(value, dt.date):
        return f"{value.year}-{value.month}-{value.day}"
    if isinstance(value, int | float):
        # Programs keep 15 to 17 digits. Rounding twice keeps 0.125 and 0.12499999999999999 alike.
        return f"{float(f'{value:.13g}') + 0.0:.8g}"
    return repr(value)
