"""Adds result sheets to a user's workbook, and leaves every part of theirs byte for byte.

A graft edits the workbook's zip instead of loading and saving it, which would lose whatever the
library does not know of. docs/files.md describes it.
"""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from firerisk_xl.pages import marks
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.result_names import renewed_names
from firerisk_xl.xlsx import faults
from firerisk_xl.xlsx.archive import part_key
from firerisk_xl.xlsx.book import Book
from firerisk_xl.xlsx.draft import Draft
from firerisk_xl.xlsx.owned import OwnedSheets
from firerisk_xl.xlsx.package import Package
from firerisk_xl.xlsx.references import referred_to
from firerisk_xl.xlsx.sheet_copy import SheetCopier

_EPOCH_GAP = dt.timedelta(days=1462)
_CODE_NAME = re.compile(r'sheetPr\b[^<>]*?\scodeName="(\w{1,255})"')


@dataclass(frozen=True)
class Grafted:
    """The bytes of the workbook with the sheets added, and what became of the tabs."""

    data: bytes = field(repr=False)
    names: dict[str, str]  # the tab of each result page, by key
    edited: tuple[str, ...]  # replaced or removed tabs in which a user had worked


def graft(package: Package, canvases: Sequence[Canvas], *, retire: Iterable[str] = ()) -> Grafted:
    """Writes each canvas into a copy of the workbook.

    A canvas with a key replaces our earlier page of that key, wherever it stands, or else comes
    last under a free name. One without a key is added, and is the user's from then on. The pages
    whose keys are in `retire` are removed, or only emptied if something refers to them.
    """
    owned = OwnedSheets(package)
    keys = [canvas.key for canvas in canvases if canvas.key is not None]
    old = {key: owned.pages[key] for key in (*keys, *retire) if key in owned.pages}
    edited = tuple(page.tab for page in old.values() if owned.is_edited(page))
    parts = {sheet.name: sheet.part for sheet in package.sheets}
    draft = Draft(package.archive)
    book = Book(package, draft)

    replaced = _parts_used_only_by(package, [parts[page.tab] for page in old.values()])
    draft.remove(replaced)
    watched = {page.tab for page in old.values()} | {
        c.name for c in canvases if c.name not in parts
    }
    ours = owned.result_names() if keys or old else {}
    theirs = (each for each in book.names() if each.scope or each.name.lower() not in ours)
    referred, indirect = referred_to(package, watched, theirs, replaced)
    if referred or indirect:
        book.recalculate_on_load()
    if keys or old:
        _drop_stale_names(book, owned, old)

    emptied = _retire(book, [old[key] for key in old if key not in keys], referred, canvases)
    fixed = {page.tab for page in old.values()} if indirect else referred
    tabs = _tab_names(package, book, canvases, old, fixed)
    tabs |= {canvas.name: old[canvas.key].tab for canvas in emptied if canvas.key}

    if written := [*canvases, *emptied]:
        _write(package, draft, book, written, tabs)
    by_tab = {tabs[canvas.name]: canvas for canvas in canvases}
    gone, new = renewed_names(book.names(), ours, [page.tab for page in old.values()], by_tab)
    book.drop_names(lambda name, scope: scope is None and name in gone)
    for name in new:
        book.define(name)
    book.finish()
    names = {canvas.key: tabs[canvas.name] for canvas in canvases if canvas.key is not None}
    return Grafted(draft.to_bytes(), names, edited)


def _retire(
    book: Book, pages: Sequence[marks.Page], referred: set[str], canvases: Sequence[Canvas]
) -> list[Canvas]:
    """Removes the pages that can go, and returns an empty canvas for each of the others."""
    emptied: list[Canvas] = []
    for page in pages:
        if page.tab in referred or not book.can_remove(page.tab):
            used = [canvas.name for canvas in (*canvases, *emptied)]
            emptied.append(Canvas(marks.free_name("Empty", used), page.key))
        else:
            book.remove_sheet(page.tab)
    return emptied


def _write(
    package: Package, draft: Draft, book: Book, canvases: Sequence[Canvas], tabs: dict[str, str]
) -> None:
    dated = [_from_1904(each) for each in canvases] if package.counts_from_1904 else canvases
    copier = SheetCopier(package, draft, book, dated, tabs)
    # Reserved first, or a new sheet could take the part of one that is yet to be replaced.
    for tab in (tab for tab in tabs.values() if tab in book.tabs):
        draft.write(book.part_of(tab), b"")
    for canvas in canvases:
        tab = tabs[canvas.name]
        if tab in book.tabs:
            part = book.part_of(tab)
            seal = copier.copy(canvas, part, _code_name(package, part))
        else:
            book.add_sheet(tab, part := draft.reserve("xl/worksheets/sheet1.xml"))
            seal = copier.copy(canvas, part, None)
        if canvas.key is not None:
            for mark in marks.marks_for(canvas, tab, seal):
                book.define(mark, hidden=True)


def _parts_used_only_by(package: Package, sheets: Sequence[str]) -> set[str]:
    """The sheets' parts, with the drawings, charts and pictures that nothing else uses."""
    archive = package.archive
    theirs = archive.reachable("", closed=frozenset(map(part_key, sheets)))
    return archive.reachable(*sheets) - theirs


def _drop_stale_names(book: Book, owned: OwnedSheets, old: dict[str, marks.Page]) -> None:
    """Drops the marks and print names of replaced pages, and the marks on the user's copies."""
    replaced = {page.tab for page in old.values()}
    kept = [page for key, page in owned.pages.items() if key not in old]
    current = {(marks.STAMP, page.tab) for page in kept}
    pointers = {(marks.pointer_name(page.key), None) for page in kept}
    book.drop_names(
        lambda name, scope: (
            (name, scope) not in current | pointers
            if marks.is_mark(name)
            else name.startswith("_xlnm.") and scope in replaced
        )
    )


def _tab_names(
    package: Package,
    book: Book,
    canvases: Sequence[Canvas],
    old: dict[str, marks.Page],
    fixed: set[str],
) -> dict[str, str]:
    """The tab of each canvas, by its name. Tabs in `fixed` cannot be renamed."""
    tabs: dict[str, str] = {}
    for canvas in sorted(canvases, key=lambda canvas: canvas.key is not None):
        tab = marks.free_name(canvas.name, [*book.tabs, *tabs.values()])
        if canvas.key is None and tab != canvas.name:
            raise faults.fault(package.path, faults.NAME_TAKEN, name=canvas.name)
        if canvas.key in old:
            page = old[canvas.key]
            # A name that we chose follows the workbook's language; one that the user chose stays.
            if tab == canvas.name and page.has_our_name and page.tab not in fixed:
                book.rename_sheet(page.tab, tab)
            else:
                tab = page.tab
        tabs[canvas.name] = tab
    return tabs


def _code_name(package: Package, part: str) -> str | None:
    """The name by which a workbook's macros know the sheet."""
    start = next(package.archive.chunks(part), b"").decode(errors="ignore")
    found = _CODE_NAME.search(start[:4096])
    return found[1] if found else None


def _from_1904(canvas: Canvas) -> Canvas:
    """The canvas with its dates shifted for a workbook that uses Excel's 1904 date system."""
    moved = {
        place: replace(cell, value=cell.value - _EPOCH_GAP)
        for place, cell in canvas.cells.items()
        if isinstance(cell.value, dt.date)
    }
    return replace(canvas, cells=canvas.cells | moved)
