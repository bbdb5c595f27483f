"""The few members of Excel's object model that xlwings does not wrap, on both systems."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

ON_MAC = sys.platform == "darwin"

# The name on Windows (COM), and on macOS (AppleScript).
MEMBERS = {
    "AutoFilterMode": "autofilter_mode",
    "CopyObjectsWithCells": "copy_objects_with_cells",
    "Date1904": "date_1904",
    "Formula": "formula",
    "HasFormula": "has_formula",
    "LeftFooter": "left_footer",
    "Orientation": "page_orientation",
    "PageBreak": "page_break",
    "PrintTitleRows": "print_title_rows",
    "ProtectContents": "protect_contents",
    "ProtectDrawingObjects": "protect_drawing_objects",
    "ProtectStructure": "protect_structure",
    "ResetAllPageBreaks": "reset_all_page_breaks",
    "ShowError": "show_error",
    "Strikethrough": "strikethrough",
    "Superscript": "superscript",
    "Tab": "sheet_tab",
    "Value2": "value2",
    "Visible": "visible",
}
_MANUAL_PAGE_BREAK = -4135


def get(owner: Any, member: str) -> Any:
    """A property of an xlwings object."""
    found = _member(owner, member)
    return found.get() if ON_MAC else found


def put(owner: Any, member: str, value: object) -> None:
    if ON_MAC:
        _member(owner, member).set(value)
    else:
        setattr(owner.api, member, value)


def colour_tab(sheet: Any, colour: str) -> None:
    """`colour` is #RRGGBB."""
    tab, rgb = _member(sheet, "Tab"), bytes.fromhex(colour.removeprefix("#"))
    if ON_MAC:
        tab.color.set(list(rgb))
    else:
        tab.Color = int.from_bytes(rgb, "little")


def set_page_breaks(sheet: Any, rows: list[int]) -> None:
    """Start a new page at each of these rows, counted from 0, and at no other."""
    manual: object = _MANUAL_PAGE_BREAK
    if ON_MAC:
        from appscript import k  # type: ignore[import-not-found, unused-ignore]

        manual = k.page_break_manual
    _member(sheet, "ResetAllPageBreaks")()
    for row in rows:
        put(sheet.range(f"{row + 1}:{row + 1}"), "PageBreak", manual)


def open_as_new(app: Any, template: Path) -> Any:
    """A new, unsaved workbook made from an .xltx file."""
    if ON_MAC:
        app.books.open(str(template), editable=False, add_to_mru=False)
    else:
        app.books.api.Add(str(template))
    return app.books.active


def shown_text(cells: Any) -> Any:
    """What each cell of a range displays. macOS only: there an error has no other trace."""
    return cells.api.string_value.get()


def _member(owner: Any, member: str) -> Any:
    return getattr(owner.api, MEMBERS[member] if ON_MAC else member)
