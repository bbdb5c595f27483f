"""The sheet Report text, and how the settings for the report are read."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from firerisk_xl.model.report import (
    NOT_A_COLOUR,
    PAGE_NAMES,
    RESULT_PAGES,
    WORKING_PAGES,
    OwnParagraph,
    ReportText,
    hex_colour,
    page_key,
)
from firerisk_xl.model.site import Site
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column, Sheet, Topic
from firerisk_xl.sheets.spelling import suggestion
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, join

_APPENDIX = [key for key in ("assumptions", *RESULT_PAGES) if key not in WORKING_PAGES]
_NONE = ("none", "ingen", "inga")

PAGE = Column(
    Text("Page", "Sida"),
    Text(
        "Where the paragraph goes: a part of the report, or a result sheet.",
        "Var stycket ska stå: en del av rapporten eller ett resultatblad.",
    ),
    26,
    required=True,
    # Excel allows a drop-down 255 characters. Any other page may be typed.
    choices=tuple(PAGE_NAMES.values())[:9],
)
HEADING = Column(
    Text("Heading", "Rubrik"),
    Text("Optional. It stands above the paragraph.", "Valfri. Den står ovanför stycket."),
    26,
)
TEXT = Column(
    Text("Text", "Text"),
    Text(
        "The client reads this. Alt+Enter starts a new paragraph.",
        "Kunden läser detta. Alt+Retur börjar ett nytt stycke.",
    ),
    90,
    required=True,
    wraps=True,
)
REPORT_TEXT = Sheet(
    Text("Report text", "Rapporttext"),
    Text(
        "Paragraphs of your own, for the report, the client's copy and the result sheets.",
        "Egna stycken till rapporten, kundkopian och resultatbladen.",
    ),
    (PAGE, HEADING, TEXT, f.NOTE),
    since=2,
)
TOPIC = Topic((REPORT_TEXT,), __name__)


def finish(reading: Reading, site: Site) -> Site:
    paragraphs = []
    for row in reading.rows(REPORT_TEXT):
        typed, heading = row.name(PAGE), row.name(HEADING)
        keys = _keys(row, PAGE, [typed] if typed else [], PAGE_NAMES)
        # `name` reports a blank or a broken formula, and `remark` keeps the line breaks.
        if row.name(TEXT) and keys:
            paragraphs.append(OwnParagraph(keys[0], heading, row.remark(TEXT)))
    return site.with_part(ReportText(tuple(paragraphs)))


def read_colour(_: Reading, row: Row, column: Column) -> object:
    typed = row.name(column)
    # Excel makes the number 3366 of 003366.
    found = hex_colour(typed if isinstance(row.value(column), str) else typed.zfill(6))
    if not found:
        row.error(column, NOT_A_COLOUR.format(typed=typed))
    return found


def read_result_sheets(_: Reading, row: Row, column: Column) -> object:
    return _keys(row, column, _listed(row, column), RESULT_PAGES) or None


def read_appendix(_: Reading, row: Row, column: Column) -> object:
    if fold(row.name(column)) in _NONE:
        return ()
    return _keys(row, column, _listed(row, column), _APPENDIX)


def _listed(row: Row, column: Column) -> list[str]:
    parts = re.split(r"[;,\n]", row.remark(column)) if row.name(column) else []
    return [part.strip() for part in parts if part.strip()]


def _keys(
    row: Row, column: Column, names: Iterable[str], among: Collection[str]
) -> tuple[str, ...]:
    keys = []
    for name in names:
        if (key := page_key(name)) and key in among:
            keys.append(key)
            continue
        pages = [PAGE_NAMES[key] for key in among]
        message = Text('"{name}" is not one of: {pages}.', '"{name}" är inte något av: {pages}.')
        close = suggestion(name, [spelt for page in pages for spelt in (page.en, page.sv)])
        row.error(column, message.format(name=name, pages=join(pages)) + close)
    return tuple(keys)
