"""Lays a page's blocks out as cells that print on A4 at full size."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from firerisk_xl.pages import look
from firerisk_xl.pages.blocks import (
    Charts,
    Drawing,
    Figures,
    Heading,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.canvas import Block, Canvas, Cell, Style
from firerisk_xl.pages.chart_data import ChartData
from firerisk_xl.pages.chart_fit import as_drawn, height_of
from firerisk_xl.pages.column_widths import ColumnWidths
from firerisk_xl.pages.measure import INDENT, characters, lines, pixels
from firerisk_xl.pages.pagination import Pagination
from firerisk_xl.pages.table_cells import figure_cells, table_cells
from firerisk_xl.text import Language, Text, say

STAMP_CELL = (2, 0)
# Between the margins, upright and on its side. On paper a column's pixel is 0.8 points, not 0.75,
# as its width is counted in digits, which a screen rounds down.
PAPER_WIDTHS = (650, 958)  # pixels
_PAPER_HEIGHTS = (722.0, 482.0)  # points, a little short since programs differ in how they measure

_ROW, _HEADER_ROW = 14.0, 17.0  # points
_LONG_TABLE, _ENDS = 24, 4  # rows, and those that stay together at each end of a longer one
_CHART_ROW = 15.0
_LINE = 1.3  # times the type size
_GAP = 8.0
_TALLEST = 409.0  # of a row
_LONGEST = 2000  # characters that surely fit such a row
_WHOLE_TABLE = 0.55  # of a page: a shorter table is not split
_WHOLE_PAGE = 0.9  # with room for a heading
_CHART_SCALES = (1.0, 0.9, 0.8, 0.7)  # a chart is made lower where that saves a page
_CAPTION = Style(size=look.TABLE_SIZE, bold=True, colour=look.NAVY, valign="bottom")


def lay_out(page: Page, key: str | None, language: Language, stamp: Text | str = "") -> Canvas:
    """`key` identifies the page in a workbook, and `stamp` says when and from what it was made."""
    return _Layout(page, key, language).finish(stamp)


def measured(block: PageBlock, rows: list[list[Cell]], widths: ColumnWidths) -> None:
    """Make room for a drawing, or for the `rows` of a table or of headline figures."""
    if isinstance(block, Drawing):
        for (_, column), cell in block.cells.items():
            if cell.span == 1 and (cell.style.wrap or not isinstance(cell.value, str)):
                widths.hold(column, [cell])
        widths.keep_proportions()
        return
    column = 0
    for cells in zip(*rows, strict=True):
        has_header = isinstance(block, Table)
        widths.hold(column, cells[:has_header], is_header=True)
        widths.hold(column, cells[has_header:])
        column += cells[0].span


class _Layout:
    def __init__(self, page: Page, key: str | None, language: Language) -> None:
        self.page = page
        self.language = language
        # The cells decide the widths, and the widths where text wraps.
        self.rows_of = [self._rows(block) for block in page.blocks]
        widths = ColumnWidths([pixels(width) for width in page.widths])
        for block, rows in zip(page.blocks, self.rows_of, strict=True):
            measured(block, rows, widths)
        landscape = page.landscape or widths.least > PAPER_WIDTHS[0]
        self.widths = widths.fitted(PAPER_WIDTHS[landscape])
        self.canvas = Canvas(page.name[language], key, landscape=landscape)
        # Only what is too wide even for the paper on its side is shrunk.
        scale = min(1, PAPER_WIDTHS[landscape] / sum(self.widths))
        self.pages = Pagination(_PAPER_HEIGHTS[landscape] / scale, page.is_balanced)
        self.data = ChartData(self.canvas, len(self.widths) + 1, language)
        self.row = 0
        self.last_printed: int | None = None
        self.lowerable: dict[int, range] = {}  # the rows of charts that may be made lower

    def _rows(self, block: PageBlock) -> list[list[Cell]]:
        if isinstance(block, Figures):
            return [figure_cells(each, self.page, self.language) for each in block.figures]
        return table_cells(block, self.page, self.language) if isinstance(block, Table) else []

    def finish(self, stamp: Text | str) -> Canvas:
        self._line(self.page.name, look.TITLE, 28)
        self._wrapped(self.page.subtitle, look.SUBTITLE)
        self._wrapped(stamp, replace(look.SMALL, valign="top", bottom=look.NAVY), 16)
        blocks = self.page.blocks
        for place, (block, rows) in enumerate(zip(blocks, self.rows_of, strict=True)):
            start = self.row
            if not (place and isinstance(blocks[place - 1], Heading)):
                self._end_row(_GAP / 2 if isinstance(block, Paragraph) else _GAP)
            self.pages.kept_together.append((start - _stays_with_previous(blocks, place), self.row))
            if isinstance(block, Table):
                self._table(block, rows, is_last=block is blocks[-1])
                continue
            first = self.row
            if isinstance(block, Heading) and block.new_page:
                self.pages.forced.add(first)
            self._block(block, rows)
            self.pages.kept_together.append((first, self.row - 1))
        self.canvas.widths |= dict(enumerate(map(characters, self.widths)))
        self._paginate()
        return self.canvas

    def _block(self, block: PageBlock, rows: list[list[Cell]]) -> None:
        if isinstance(block, Heading):
            self._wrapped(block.text, look.HEADING, 22)
            self._end_row(3)
        elif isinstance(block, Paragraph):
            size = look.TABLE_SIZE if block.tone == "muted" else look.BODY.size
            for piece in _pieces(say(block.text, self.language)):
                self._wrapped(piece, look.toned(Style(size=size), block.tone))
        elif isinstance(block, Drawing):
            self._drawing(block)
        elif isinstance(block, Charts):
            self._charts(block)
        for cells in rows:
            self._cells(cells, least=20)

    def _drawing(self, drawing: Drawing) -> None:
        heights = list(drawing.heights)
        for (row, column), cell in drawing.cells.items():
            self.canvas.cells[self.row + row, column] = cell
            heights[row] = max(heights[row], self._height(cell, column))
        for height in heights:
            self._end_row(height)

    def _charts(self, block: Charts) -> None:
        width = sum(self.widths) // len(block.charts)
        charts = [as_drawn(each, self.language, self.page.is_rounded) for each in block.charts]
        count = math.ceil(max(height_of(chart, width) for chart in charts) * 0.75 / _CHART_ROW)
        for index, chart in enumerate(charts):
            height = int(count * _CHART_ROW / 0.75) - 2
            self.data.place(chart, self.row, index * width, width - 4, height)
        if not any(chart.lies_down or chart.kind == "map" for chart in charts) and count > 13:
            self.lowerable[self.row] = range(self.row, self.row + count)
        for _ in range(count):
            self._end_row(_CHART_ROW)

    def _end_row(self, height: float) -> None:
        self.canvas.heights[self.row] = min(height, _TALLEST)
        self.row += 1

    def _line(self, text: Text | str, style: Style, height: float) -> None:
        self.canvas.cells[self.row, 0] = Cell(say(text, self.language), style)
        self._end_row(height)

    def _wrapped(self, text: Text | str, style: Style, least: float = _ROW) -> None:
        cell = Cell(say(text, self.language), replace(style, wrap=True), len(self.widths))
        self._cells([cell], least)

    def _cells(self, cells: Sequence[Cell], least: float = _ROW) -> None:
        column = 0
        for cell in cells:
            self.canvas.cells[self.row, column] = cell
            column += cell.span
        self._end_row(self._row_height(cells, least))

    def _row_height(self, cells: Sequence[Cell], least: float = _ROW) -> float:
        column, height = 0, least
        for cell in cells:
            if cell.style.wrap:
                height = max(height, self._height(cell, column))
            column += cell.span
        return height

    def _height(self, cell: Cell, column: int) -> float:
        if not (cell.style.wrap and isinstance(cell.value, str)):
            return 0
        room = sum(self.widths[column : column + cell.span]) - INDENT * cell.style.indent
        return lines(cell.value, room, cell.style) * _LINE * cell.style.size + 2

    def _table(self, table: Table, rows: list[list[Cell]], is_last: bool) -> None:
        top = self.row
        if say(table.caption, self.language):
            self._wrapped(table.caption, _CAPTION)
        first = self.row
        if self.page.is_rounded and not is_last and len(rows) > _LONG_TABLE:
            self._with_header_on_each_page(rows, top)
            return
        for index, cells in enumerate(rows):
            self._cells(cells, least=_ROW if index else _HEADER_ROW)
        last = self.row - 1
        if table.printed is not None and table.printed < len(table.rows):
            last = self.last_printed = first + table.printed
        height = sum(self.canvas.heights[row] for row in range(top, last + 1))
        # A sheet repeats one header on all later pages, so only the last table's can be repeated.
        if height < (_WHOLE_TABLE if is_last else _WHOLE_PAGE) * self.pages.room:
            self.pages.kept_together.append((top, last))
        else:
            self.pages.kept_together += [(top, min(first + 4, last)), (max(last - 3, top), last)]
            self.pages.long_tables.append((first, last))

    def _with_header_on_each_page(self, rows: list[list[Cell]], top: int) -> None:
        """Only for a client, as rows between the headers can no longer be sorted."""
        for index, cells in enumerate(rows[:_ENDS]):
            self._cells(cells, least=_ROW if index else _HEADER_ROW)
        self.pages.kept_together.append((top, self.row - 1))
        left = self.pages.room_left(self.canvas.heights, self.row - 1)
        for group in (*([cells] for cells in rows[_ENDS:-_ENDS]), rows[-_ENDS:]):
            if (needed := sum(map(self._row_height, group))) > left:
                self.pages.forced.add(top := self.row)
                self._cells(rows[0], least=_HEADER_ROW)
                left = self.pages.room - self.canvas.heights[top]
            for cells in group:
                self._cells(cells)
            left -= needed
        self.pages.kept_together.append((top, self.row - 1))

    def _paginate(self) -> None:
        canvas, last = self.canvas, self.last_printed or self.row - 1
        canvas.print_area = Block(0, 0, last, len(self.widths) - 1)
        canvas.page_breaks, canvas.repeated_row = self.pages.breaks(canvas.heights, last)
        chosen = 1.0
        for scale in _CHART_SCALES[1:] if canvas.page_breaks and self.lowerable else ():
            lower = {row: _CHART_ROW * scale for rows in self.lowerable.values() for row in rows}
            breaks, header = self.pages.breaks(canvas.heights | lower, last)
            if len(breaks) < len(canvas.page_breaks):
                canvas.page_breaks, canvas.repeated_row, chosen = breaks, header, scale
                canvas.heights |= lower
        canvas.charts = [
            replace(each, height=int(each.height * chosen)) if each.row in self.lowerable else each
            for each in canvas.charts
        ]


def _pieces(text: str) -> Iterator[str]:
    """A paragraph that one row would cut off is divided, after a sentence where it has one."""
    while len(text) > _LONGEST:
        end = text.rfind(". ", 0, _LONGEST) + 1 or text.rfind(" ", 1, _LONGEST) + 1 or _LONGEST
        yield text[:end]
        text = text[end:].lstrip()
    yield text


def _stays_with_previous(blocks: Sequence[PageBlock], place: int) -> bool:
    """A heading and its first paragraph introduce what follows, and a remark closes a table."""
    block, before = blocks[place], blocks[max(place - 2, 0) : place]
    if not before or isinstance(before[-1], Heading):
        return True
    if isinstance(block, Paragraph):
        return block.tone in ("muted", "warning") and not isinstance(before[-1], Paragraph)
    is_introduced = isinstance(before[0], Heading) or place == 1
    return isinstance(before[-1], Paragraph) and is_introduced and not isinstance(block, Heading)
