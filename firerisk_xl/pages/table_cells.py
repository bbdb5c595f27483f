"""A table's cells with their looks and number formats, for a sheet and for Word alike."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TypeGuard

from firerisk_xl.pages import look
from firerisk_xl.pages.blocks import Content, Field, Figure, Marked, Page, Table
from firerisk_xl.pages.canvas import Cell, Style
from firerisk_xl.pages.numbers import column_format, range_formats, rounded
from firerisk_xl.text import Language, Text, say

DATE = "yyyy-mm-dd"
_Format = Callable[[float], str]  # gives a number its format code
_NUMBER = (int, float)
_RESULTS = ("amount", "figure")
_PANEL = Style(fill=look.PANEL, bottom="#FFFFFF")


def table_cells(table: Table, page: Page, language: Language) -> list[list[Cell]]:
    """Row by row: the header, the rows and any total."""
    ranges = _range_formats(table)
    columns = (_column(table, index, page, language, ranges) for index in range(len(table.fields)))
    return [list(row) for row in zip(*columns, strict=True)]


def figure_cells(figure: Figure, page: Page, language: Language) -> list[Cell]:
    """The label, the value and the remark."""
    style = replace(_PANEL, size=13, bold=True, colour=look.NAVY, align="right")
    if isinstance(figure.value, Text | str):
        value = Cell(say(figure.value, language), style)
    else:
        code = column_format(figure.shown, [figure.value], language)(figure.value)
        is_rounded = page.is_rounded and figure.shown in _RESULTS
        number = rounded(figure.value) if is_rounded else figure.value
        value = Cell(number, replace(style, number_format=code))
    label = replace(_PANEL, indent=1, align="left", wrap=True)
    remark = replace(label, size=look.TABLE_SIZE, colour=look.GREY)
    return [
        Cell(say(figure.label, language), label),
        value,
        Cell(say(figure.remark, language), remark, len(page.widths) - 2),
    ]


def _range_formats(table: Table) -> list[_Format]:
    places = [place for place, field in enumerate(table.fields) if field.shown == "range"]
    rows = ([_marked(row[place]).content for place in places] for row in table.rows if places)
    return range_formats([[each for each in row if _is_number(each)] for row in rows])


def _marked(cell: Content | Marked) -> Marked:
    return cell if isinstance(cell, Marked) else Marked(cell)


def _is_number(content: Content) -> TypeGuard[float]:
    return isinstance(content, _NUMBER) and math.isfinite(content)


def _column(
    table: Table, index: int, page: Page, language: Language, ranges: Sequence[_Format]
) -> Iterator[Cell]:
    field = table.fields[index]
    # Indent text after a number, which is right-aligned and would touch it.
    pad = int(field.shown == "text" and index > 0 and table.fields[index - 1].shown != "text")
    header = replace(
        look.HEADER,
        align="left" if field.shown == "text" else "right",
        indent=pad,
        left="#FFFFFF" if index else None,
    )
    yield Cell(say(field.heading, language), header, field.span)
    rows = [*table.rows, *([table.total] if table.total else [])]
    marked = [_marked(row[index]) for row in rows]
    formats = _Formats(field, marked[: table.printed], language)
    for place, each in enumerate(marked):
        content, shown, is_total = each.content, each.shown or field.shown, place == len(table.rows)
        if _is_number(content):
            code = (ranges[place] if shown == "range" else formats[shown])(content)
            style = _style(code, each.tone, 0, is_total, "right")
            is_rounded = page.is_rounded and shown in _RESULTS
            cell = Cell(rounded(content) if is_rounded else content, style, field.span)
        elif isinstance(content, dt.date):
            cell = Cell(content, _style(DATE, each.tone, pad, is_total, "left"), field.span)
        else:
            side = "left" if shown == "text" else "right"
            cell = Cell(
                None, _style(None, each.tone, pad + each.indent, is_total, side), field.span
            )
            if isinstance(content, Text | str):
                cell.value = say(content, language)
            elif isinstance(content, _NUMBER):
                cell.value = "–"
            elif content and page.has_links:
                cell.value, cell.link = str(content), content
                cell.style = replace(cell.style, colour=look.BLUE, underline=True)
        if each.fill or each.heavy:
            cell.style = replace(cell.style, fill=each.fill or cell.style.fill, heavy=each.heavy)
        yield cell


class _Formats(dict[look.Shown, _Format]):
    """For each kind of number in a column."""

    def __init__(self, field: Field, cells: Sequence[Marked], language: Language) -> None:
        self.field, self.cells, self.language = field, cells, language

    def __missing__(self, shown: look.Shown) -> _Format:
        found = (each.content for each in self.cells if (each.shown or self.field.shown) == shown)
        values = [each for each in found if _is_number(each)]
        self[shown] = column_format(shown, [*values, self.field.largest], self.language)
        return self[shown]


@lru_cache(maxsize=4096)
def _style(code: str | None, tone: look.Tone, indent: int, is_total: bool, side: str) -> Style:
    style = Style(
        size=look.TABLE_SIZE,
        number_format=code,
        align="right" if side == "right" else "left",
        bold=is_total,
        wrap=code is None,
        indent=indent,
        top=look.NAVY if is_total else None,
        bottom=None if is_total else look.RULE,
    )
    return look.toned(style, tone)
