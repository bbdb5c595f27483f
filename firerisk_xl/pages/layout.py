"""Lays a page's blocks out as cells, with row heights and page breaks."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from firerisk_xl.pages import look
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Drawing,
    Field,
    Figures,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.canvas import Block, Canvas, Cell, Style
from firerisk_xl.pages.chart_data import ChartData
from firerisk_xl.pages.measure import lines, pixels, text_width
from firerisk_xl.problems import CellRef
from firerisk_xl.text import Language, Text, say

STAMP_CELL = (2, 0)

_ROW = 15.0  # points
_LINE = 13.0
_GAP = 8.0
_TALLEST = 409.0
_A4 = (595.0, 842.0)
_MARGINS = (80.0, 98.0)
_WHOLE_TABLE = 0.4  # of a page: a shorter table is not split
_DATE = "yyyy-mm-dd"
_NUMBER = (int, float)


def lay_out(page: Page, key: str | None, language: Language, stamp: Text | str = "") -> Canvas:
    """`key` identifies the page in a workbook, and `stamp` says when and from what it was made."""
    return _Layout(page, key, language).finish(stamp)


@lru_cache(maxsize=4096)
def _cell_style(
    code: str | None, tone: look.Tone, indent: int, is_total: bool, wrap: bool
) -> Style:
    style = Style(
        number_format=code,
        align="right" if code and code != _DATE else "left",
        bold=is_total,
        wrap=wrap,
        indent=indent,
        top=look.NAVY if is_total else None,
        bottom=None if is_total else look.RULE,
    )
    return look.toned(style, tone)


class _Layout:
    def __init__(self, page: Page, key: str | None, language: Language) -> None:
        self.page = page
        self.language = language
        self.canvas = Canvas(page.name[language], key, landscape=page.landscape)
        self.widths = list(page.widths)
        self.row = 0
        self.kept_together: list[tuple[int, int]] = []  # first and last rows that stay on one page
        self.forced_breaks: set[int] = set()
        self.last_printed: int | None = None
        self.long_tables: list[tuple[int, int]] = []

    def finish(self, stamp: Text | str) -> Canvas:
        blocks = self.page.blocks
        # Numbers widen their columns, so they come first: the widths decide where text wraps.
        tables = {id(b): self._table_cells(b) for b in blocks if isinstance(b, Table)}
        figures = {id(b): self._figure_cells(b) for b in blocks if isinstance(b, Figures)}
        self._line(self.page.name, look.TITLE, 28)
        self._wrapped(self.page.subtitle, look.SUBTITLE)
        self._line(stamp, replace(look.SMALL, valign="top"), 16)
        for column in range(len(self.widths)):
            cell = self.canvas.cells.get((2, column), Cell(None, look.SMALL))
            self.canvas.cells[2, column] = replace(
                cell, style=replace(cell.style, bottom=look.NAVY)
            )
        data = ChartData(self.canvas, len(self.widths) + 1, self.language)
        before: PageBlock | None = None
        for block in blocks:
            if not isinstance(before, Heading):
                self._end_row(_GAP / 2 if isinstance(block, Paragraph) else _GAP)
            first = self.row
            if isinstance(before, Heading) or (
                isinstance(before, Paragraph) and self._follows_heading(before)
            ):
                self.kept_together.append((first - 2, first))
            if isinstance(block, Table):
                self._table(block, tables[id(block)])
            elif isinstance(block, Figures):
                for cells in figures[id(block)]:
                    self._cells(cells, least=20)
                self.kept_together.append((first, self.row - 1))
            else:
                self._text_or_graphic(block, data)
            before = block
        self.canvas.widths |= dict(enumerate(self.widths))
        self._paginate()
        return self.canvas

    def _follows_heading(self, paragraph: Paragraph) -> bool:
        """A paragraph right under a heading introduces what follows, and stays with it."""
        place = next(i for i, block in enumerate(self.page.blocks) if block is paragraph)
        return place > 0 and isinstance(self.page.blocks[place - 1], Heading)

    def _text_or_graphic(
        self, block: Heading | Paragraph | Charts | Drawing, data: ChartData
    ) -> None:
        first = self.row
        if isinstance(block, Heading):
            if block.new_page:
                self.forced_breaks.add(first)
            self._line(block.text, look.HEADING, 22)
            self._end_row(3)
        elif isinstance(block, Paragraph):
            size = 9 if block.tone == "muted" else 10.5
            self._wrapped(block.text, look.toned(Style(size=size), block.tone))
        elif isinstance(block, Drawing):
            self.canvas.cells |= {(first + r, c): cell for (r, c), cell in block.cells.items()}
            for height in block.heights:
                self._end_row(height)
        else:
            width = sum(map(pixels, self.widths)) // len(block.charts)
            rows = math.ceil(max(chart.height for chart in block.charts) * 0.75 / _ROW)
            for index, chart in enumerate(block.charts):
                data.place(chart, first, index * width, width - 4, int(rows * _ROW / 0.75) - 2)
            for _ in range(rows):
                self._end_row(_ROW)
        self.kept_together.append((first, self.row - 1))

    def _end_row(self, height: float) -> None:
        self.canvas.heights[self.row] = min(height, _TALLEST)
        self.row += 1

    def _line(self, text: Text | str, style: Style, height: float) -> None:
        self.canvas.cells[self.row, 0] = Cell(say(text, self.language), style)
        self._end_row(height)

    def _wrapped(self, text: Text | str, style: Style) -> None:
        self._cells([Cell(say(text, self.language), replace(style, wrap=True), len(self.widths))])

    def _cells(self, cells: Sequence[Cell], least: float = _ROW) -> None:
        column, height = 0, least
        for cell in cells:
            self.canvas.cells[self.row, column] = cell
            if cell.style.wrap and isinstance(cell.value, str):
                room = sum(map(pixels, self.widths[column : column + cell.span]))
                count = lines(cell.value, room - 9 * cell.style.indent, cell.style)
                height = max(height, count * _LINE * cell.style.size / 10 + 2)
            column += cell.span
        self._end_row(height)

    def _widen_for(self, column: int, value: float, style: Style) -> None:
        length = look.shown_length(value, style.number_format or "")
        self.widths[column] = max(self.widths[column], length * style.size / 10.5 + 1)

    def _figure_cells(self, block: Figures) -> list[list[Cell]]:
        panel = Style(fill=look.PANEL, bottom="#FFFFFF")
        rows = []
        for figure in block.figures:
            style = replace(panel, size=13, bold=True, colour=look.NAVY, align="right")
            if isinstance(figure.value, Text | str):
                value = Cell(say(figure.value, self.language), style)
                self.widths[1] = max(self.widths[1], text_width(str(value.value), style) / 7 + 1)
            else:
                style = replace(style, number_format=look.number_format(figure.shown, figure.value))
                value = Cell(figure.value, style)
                self._widen_for(1, figure.value, style)
            label = replace(panel, size=10.5, indent=1, align="left", wrap=True)
            remark = replace(label, size=9, colour=look.GREY)
            rows.append(
                [
                    Cell(say(figure.label, self.language), label),
                    value,
                    Cell(say(figure.remark, self.language), remark, len(self.widths) - 2),
                ]
            )
        return rows

    def _table_cells(self, table: Table) -> list[list[Cell]]:
        rows = [*table.rows, *([table.total] if table.total else [])]
        cells: list[list[Cell]] = [[] for _ in range(len(rows) + 1)]
        column = 0
        for index, field in enumerate(table.fields):
            # Indent text after a number, which is right-aligned and would touch it.
            pad = int(
                field.shown == "text" and index > 0 and table.fields[index - 1].shown != "text"
            )
            marked = [c if isinstance(c := row[index], Marked) else Marked(c) for row in rows]
            amounts = (m.content for m in marked if (m.shown or field.shown) == "amount")
            code = look.amount_format(x for x in amounts if isinstance(x, int | float))
            cells[0].append(self._header(field, column, pad))
            widest: dict[tuple[str | None, bool], tuple[float, Style]] = {}
            for place, each in enumerate(marked):
                cell = self._cell(each, field, code, pad, place == len(table.rows))
                if each.fill or each.heavy:
                    cell.style = replace(
                        cell.style, fill=each.fill or cell.style.fill, heavy=each.heavy
                    )
                if isinstance(value := cell.value, _NUMBER):
                    kind = cell.style.number_format, value < 0
                    if kind not in widest or abs(value) > abs(widest[kind][0]):
                        widest[kind] = value, cell.style
                cells[place + 1].append(cell)
            for value, style in widest.values():
                self._widen_for(column + field.span - 1, value, style)
            column += field.span
        return cells

    def _header(self, field: Field, column: int, pad: int) -> Cell:
        heading = say(field.heading, self.language)
        style = replace(look.HEADER, align="left" if field.shown == "text" else "right", indent=pad)
        if field.span == 1:
            longest = max((text_width(word, style) for word in heading.split()), default=0)
            self.widths[column] = max(self.widths[column], min(longest / 7 + 0.5 + pad, 24))
        return Cell(heading, style, field.span)

    def _cell(self, marked: Marked, field: Field, code: str, pad: int, is_total: bool) -> Cell:
        content: Content = marked.content
        shown = marked.shown or field.shown
        if isinstance(content, _NUMBER):
            if not math.isfinite(content):
                return self._cell(replace(marked, content="–"), field, code, pad, is_total)
            code = code if shown == "amount" else look.number_format(shown, content)
            return Cell(content, _cell_style(code, marked.tone, 0, is_total, False), field.span)
        if isinstance(content, dt.date):
            return Cell(content, _cell_style(_DATE, marked.tone, pad, is_total, False), field.span)
        style = _cell_style(None, marked.tone, pad + marked.indent, is_total, True)
        if shown != "text":
            style = replace(style, align="right")
        if isinstance(content, CellRef):
            if not self.page.has_links:
                return Cell(None, style, field.span)
            style = replace(style, colour=look.BLUE, underline=True)
            return Cell(str(content), style, field.span, link=content)
        return Cell(None if content is None else say(content, self.language), style, field.span)

    def _table(self, table: Table, rows: list[list[Cell]]) -> None:
        first = self.row
        for index, cells in enumerate(rows):
            self._cells(cells, least=_ROW if index else 17)
        last = self.row - 1
        if table.printed is not None and table.printed < len(table.rows):
            last = self.last_printed = first + table.printed
        height = sum(self.canvas.heights[row] for row in range(first, last + 1))
        if height < _WHOLE_TABLE * self._page_height():
            self.kept_together.append((first, last))
        else:
            self.kept_together += [(first, first + 3), (last - 2, last)]
            self.long_tables.append((first, last))

    def _page_height(self) -> float:
        """In the sheet's own points, as a wide sheet is shrunk to the paper."""
        across, down = _A4[::-1] if self.page.landscape else _A4
        scale = min(1, (across - _MARGINS[0]) / (0.75 * sum(map(pixels, self.widths))))
        # Short of the full height, since programs differ a little in how they measure.
        return 0.95 * (down - _MARGINS[1]) / scale

    def _paginate(self) -> None:
        last = self.last_printed or self.row - 1
        self.canvas.print_area = Block(0, 0, last, len(self.widths) - 1)
        tied = {row for first, end in self.kept_together for row in range(first + 1, end + 1)}
        heights, breaks = self.canvas.heights, self.canvas.page_breaks
        # A header repeats on all later pages, so only that of a table that ends the sheet can.
        header = next((first for first, end in self.long_tables if end == last), None)
        top, used, room, row = 0, 0.0, self._page_height(), 0
        while row <= last:
            used += heights[row]
            if row > top and (used > room or row in self.forced_breaks):
                free = next((r for r in range(row, top, -1) if r not in tied), row)
                top = row = row if row in self.forced_breaks else free
                breaks.append(top)
                used = heights[header] if header is not None and top > header else 0.0
            else:
                row += 1
        if header is not None and breaks and breaks[-1] > header:
            self.canvas.repeated_row = header
