"""Writes pages into an open workbook.

A result sheet is refilled, never replaced, so whatever points at it (formulas, names, charts,
other workbooks) goes on doing so without our touching any of it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from xlsxwriter.utility import xl_range

from firerisk_xl.excel import native
from firerisk_xl.excel.cells import read_rows
from firerisk_xl.excel.names import mark, name_results, pages_of, result_names, unmark, unquoted
from firerisk_xl.excel.staging import passing_name, staged
from firerisk_xl.excel.state import quiet
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.marks import Page, free_name, quoted
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

_ROWS = 2**20
_VISIBLE = -1  # on Windows, where a very hidden sheet is 2

_LOCKED_BOOK = Text(
    "The workbook's structure is protected, so no sheet can be written. "
    "Turn off Review > Protect Workbook and try again.",
    "Arbetsbokens struktur är skyddad, så inget blad kan skrivas. "
    "Stäng av Granska > Skydda arbetsbok och försök igen.",
)
_LOCKED_SHEET = Text(
    "The result sheet {tab} is protected, so nothing was written. "
    "Choose Review > Unprotect Sheet on it and try again.",
    "Resultatbladet {tab} är skyddat, så ingenting skrevs. "
    "Välj Granska > Ta bort bladets skydd på det och försök igen.",
)
_OLD_FORMAT = Text(
    "The workbook is in the old .xls format, which cannot take new sheets. Save it as .xlsx, "
    "close it and open it again.",
    "Arbetsboken har det gamla formatet .xls, som inte kan ta emot nya blad. Spara den som .xlsx, "
    "stäng den och öppna den igen.",
)
_NAME_TAKEN = Text(
    "The workbook already has a sheet called {tab}. Rename that first.",
    "Arbetsboken har redan ett blad som heter {tab}. Byt namn på det först.",
)
_CHARTS_LOST = Text(
    "Excel did not carry the charts over to {tab}. Delete that sheet and try again.",
    "Excel förde inte över diagrammen till {tab}. Ta bort det bladet och försök igen.",
)


@dataclass
class Written:
    """`tabs` has each page's tab by key; `kept` has the copies made of edited tabs.

    `old_layout` lists the tabs whose print layout Excel would not renew.
    """

    tabs: dict[str, str] = field(default_factory=dict)
    kept: dict[str, str] = field(default_factory=dict)
    old_layout: list[str] = field(default_factory=list)


def write_pages(
    book: Any, canvases: Sequence[Canvas], progress: Callable[[str], None] = lambda tab: None
) -> Written:
    pages = pages_of(book)
    old = {str(c.key): pages[c.key] for c in canvases if c.key in pages}
    _require_unlocked(book, [page.tab for page in old.values()])
    tabs = _tabs(book, canvases, pages)
    written = Written({str(canvas.key): tabs[canvas.name] for canvas in canvases})
    ours = result_names(book)
    # Names that came along with a copied sheet would clash with the workbook's.
    passing = [replace(_relinked(each, tabs), name=passing_name(), names={}) for each in canvases]
    done: dict[str, Canvas] = {}
    with quiet(book.app), staged(book, passing) as source:
        try:
            for canvas, fresh in zip(canvases, passing, strict=True):
                tab, page = tabs[canvas.name], old.get(str(canvas.key))
                progress(tab)
                if page:
                    _renew(book, page, tab, source.sheets[fresh.name], canvas, written)
                else:
                    _bring(source.sheets[fresh.name], book, tab)
                done[tab] = canvas
        finally:
            mark(book, done)
            if ours or any(canvas.names for canvas in done.values()):
                name_results(book, ours, [page.tab for page in old.values()], done)
    return written


def add_input_sheet(book: Any, canvas: Canvas) -> Any:
    """The new sheet, which is the user's from now on."""
    _require_unlocked(book, [])
    if free_name(canvas.name, [sheet.name for sheet in book.sheets]) != canvas.name:
        raise FireRiskError(_NAME_TAKEN.format(tab=canvas.name))
    # A drop-down that is copied in would go on reading the workbook that it came from.
    linked = [prompt for prompt in canvas.prompts if prompt.choices_from]
    others = [prompt for prompt in canvas.prompts if not prompt.choices_from]
    fresh = replace(canvas, name=passing_name(), prompts=others)
    with quiet(book.app), staged(book, [fresh]) as source:
        sheet = _bring(source.sheets[fresh.name], book, canvas.name)
        for prompt in linked:
            tab, _, address = str(prompt.choices_from).removeprefix("=").rpartition("!")
            block = prompt.block
            cells = sheet.range(xl_range(block.top, block.left, block.bottom, block.right))
            rule = cells.data_validation
            rule.set_list(book.sheets[unquoted(tab)].range(address))
            native.put(rule, "ShowError", prompt.strict)
    return sheet


def show(sheet: Any) -> None:
    """A sheet that the user has hidden stays so."""
    if _is_visible(sheet):
        sheet.activate()


def is_edited(book: Any, page: Page) -> bool:
    """Whether the user has changed a value, or added a formula, a picture, a note or a chart."""
    sheet = book.sheets[page.tab]
    return (
        len(sheet.shapes) > min(len(sheet.charts), page.charts)
        or native.get(sheet.used_range, "HasFormula") is not False
        or page.is_edited(read_rows(sheet))
    )


def is_locked(sheet: Any) -> bool:
    return any(native.get(sheet, lock) for lock in ("ProtectContents", "ProtectDrawingObjects"))


def _require_unlocked(book: Any, tabs: Sequence[str]) -> None:
    if native.get(book, "ProtectStructure"):
        raise FireRiskError(_LOCKED_BOOK)
    if book.sheets[0].cells.shape[0] < _ROWS:
        raise FireRiskError(_OLD_FORMAT)
    for tab in tabs:
        if is_locked(book.sheets[tab]):
            raise FireRiskError(_LOCKED_SHEET.format(tab=tab))


def _tabs(book: Any, canvases: Sequence[Canvas], pages: dict[str, Page]) -> dict[str, str]:
    """Where each canvas goes: the tab that the user has named, or one that is not the user's."""
    taken = [sheet.name for sheet in book.sheets]
    tabs = {}
    for canvas in canvases:
        page = pages.get(str(canvas.key))
        free = free_name(canvas.name, taken)
        # A name of ours follows the site's language.
        is_new = not page or (page.has_our_name and free == canvas.name)
        tabs[canvas.name] = page.tab if page and not is_new else free
        taken.append(tabs[canvas.name])
    return tabs


def _relinked(canvas: Canvas, tabs: dict[str, str]) -> Canvas:
    moved = {
        place: replace(cell, link=replace(cell.link, sheet=tabs[cell.link.sheet]))
        for place, cell in canvas.cells.items()
        if cell.link and cell.link.sheet in tabs
    }
    return replace(canvas, cells=canvas.cells | moved)


def _copy_in(fresh: Any, book: Any) -> Any:
    """After the last sheet in view, as Excel places none after a hidden one."""
    sheets = list(book.sheets)
    return fresh.copy(after=next(filter(_is_visible, reversed(sheets)), sheets[-1]))


def _is_visible(sheet: Any) -> bool:
    return sheet.visible in (True, _VISIBLE)


def _bring(fresh: Any, book: Any, tab: str) -> Any:
    sheet = _copy_in(fresh, book)
    try:
        sheet.name = tab
    except Exception as error:
        # A chart sheet has the name: xlwings lists only worksheets.
        sheet.delete()
        raise FireRiskError(_NAME_TAKEN.format(tab=tab)) from error
    return sheet


def _renew(book: Any, page: Page, tab: str, source: Any, canvas: Canvas, written: Written) -> None:
    if is_edited(book, page):
        written.kept[page.tab] = _keep_a_copy(book, page.tab)
    if tab != page.tab:
        book.sheets[page.tab].name = tab
    sheet, fresh = book.sheets[tab], _copy_in(source, book)
    try:
        _refill(sheet, fresh, canvas)
        try:
            _copy_layout(sheet, fresh, canvas)
        except Exception:
            # Excel refuses where there is no printer, which must not cost the results.
            written.old_layout.append(tab)
    finally:
        fresh.delete()


def _keep_a_copy(book: Any, tab: str) -> str:
    name = free_name(tab, [sheet.name for sheet in book.sheets])
    book.sheets[tab].copy(after=book.sheets[tab], name=name)
    unmark(book, name)
    return name


def _refill(sheet: Any, fresh: Any, canvas: Canvas) -> None:
    # Pasting into filtered rows scrambles them.
    native.put(sheet, "AutoFilterMode", False)
    sheet.clear()
    for index in reversed(range(len(sheet.shapes))):
        sheet.shapes[index].delete()
    # Not to `sheet.cells`: xlwings counts the destination's cells, which overflows on Windows.
    fresh.cells.copy(sheet.range("A1"))
    if len(sheet.charts) != len(canvas.charts):
        raise FireRiskError(_CHARTS_LOST.format(tab=sheet.name))
    # The copied charts still read the sheet they came from. Only its name is changed in the
    # formula, whose separators may follow Excel's language.
    was, now = f"{fresh.name}!", f"{quoted(sheet.name)}!"
    for chart in sheet.charts:
        for series in chart.series:
            native.put(series, "Formula", native.get(series, "Formula").replace(was, now))


def _copy_layout(sheet: Any, fresh: Any, canvas: Canvas) -> None:
    if canvas.tab_colour:
        native.colour_tab(sheet, canvas.tab_colour)
    old, new = sheet.page_setup, fresh.page_setup
    old.print_area = new.print_area
    for member in ("LeftFooter", "Orientation", "PrintTitleRows"):
        # Setting one talks to the printer, which is slow.
        if (value := native.get(new, member)) != native.get(old, member):
            native.put(old, member, value if member == "Orientation" else _text(value))
    native.set_page_breaks(sheet, canvas.page_breaks)


def _text(value: object) -> str:
    """macOS has a word of its own for an empty text."""
    return value if isinstance(value, str) else ""
