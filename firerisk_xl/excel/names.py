"""The hidden names that mark result sheets, and the names of results, in an open workbook."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any

from firerisk_xl.excel import native
from firerisk_xl.excel.cells import read_rows
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.marks import DefinedName, Page, find_pages, marks_for, quoted
from firerisk_xl.pages.result_names import PREFIX, our_names, renewed_names

_OURS = "_firerisk_"


def pages_of(book: Any) -> dict[str, Page]:
    """Our result sheets by key, whichever host wrote them.

    As in a file, one that has been given a table is the user's: formulas may depend on that.
    """
    marks = [mark for mark, _ in _marks(book)]
    pages = find_pages(marks, lambda tab: read_rows(book.sheets[tab]))
    return {key: page for key, page in pages.items() if not len(book.sheets[page.tab].tables)}


def mark(book: Any, canvases: Mapping[str, Canvas]) -> None:
    """Record that each tab is ours and holds its canvas."""
    old = _marks(book)
    # What is right already stays. A copy of a sheet gets a pointer in its own scope, and while
    # that sheet is active Excel takes it for the workbook's.
    present = {_as_spelt(each) for each, _ in old}
    new = [each for tab, canvas in canvases.items() for each in marks_for(canvas, tab)]
    new = [each for each in new if _as_spelt(each) not in present]
    changed = {(each.scope, each.name) for each in new}
    _delete([live for each, live in old if (each.scope, each.name) in changed])
    for each in new:
        name = each.name if each.scope is None else f"{quoted(each.scope)}!{each.name}"
        native.put(book.names.add(name, f"={each.formula}"), "Visible", False)


def result_names(book: Any) -> dict[str, str | None]:
    """As `our_names` gives them."""
    names = [name for name, _ in _marks(book, PREFIX)]
    tabs = [sheet.name for sheet in book.sheets] if names else []
    return our_names(names, tabs, lambda tab: read_rows(book.sheets[tab]))


def name_results(
    book: Any,
    ours: Mapping[str, str | None],
    replaced: Collection[str],
    canvases: Mapping[str, Canvas],
) -> None:
    """With the arguments of `renewed_names`. A name that is right already stays."""
    old = _marks(book, PREFIX)
    gone, new = renewed_names([name for name, _ in old], ours, replaced, canvases)
    present = {_as_spelt(each) for each, _ in old}
    new = [each for each in new if _as_spelt(each) not in present]
    gone |= {each.name.lower() for each in new}
    # A copy of the sheet has these names in its own scope, where Excel would look first.
    if gone and canvases and book.sheets.active.name in {each.scope for each, _ in old}:
        book.sheets[next(iter(canvases))].activate()
    _delete([live for each, live in old if each.scope is None and each.name.lower() in gone])
    for each in new:
        book.names.add(each.name, f"={each.formula}")


def unmark(book: Any, tab: str) -> None:
    """Give a copy of a result sheet to the user for good."""
    _delete([live for each, live in _marks(book) if each.scope == tab])


def unquoted(tab: str) -> str:
    """A tab's name from a formula's spelling of it."""
    return tab[1:-1].replace("''", "'") if tab.startswith("'") else tab


def _as_spelt(name: DefinedName) -> tuple[str | None, str, str]:
    """Excel drops the quotes that a sheet's name does not need."""
    return name.scope, name.name, re.sub(r"^'(\w+)'!", r"\1!", name.formula.removeprefix("="))


def _delete(names: list[Any]) -> None:
    # From the end, as Excel renumbers the names that follow.
    for name in reversed(names):
        name.delete()


def _marks(book: Any, prefix: str = _OURS) -> list[tuple[DefinedName, Any]]:
    found = []
    for live in book.names:
        scope, _, name = live.name.rpartition("!")
        if name.casefold().startswith(prefix):
            found.append((DefinedName(name, unquoted(scope) or None, live.refers_to), live))
    return found
