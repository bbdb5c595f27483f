"""A report's pages as the text of a Word document."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import accumulate, count, pairwise, takewhile
from typing import Any

from docx.enum.section import WD_ORIENTATION, WD_SECTION_START
from docx.section import Section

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
from firerisk_xl.pages.canvas import Cell
from firerisk_xl.pages.chart_fit import as_drawn, height_of
from firerisk_xl.pages.column_widths import ColumnWidths
from firerisk_xl.pages.layout import PAPER_WIDTHS, measured
from firerisk_xl.pages.measure import pixels
from firerisk_xl.pages.table_cells import figure_cells, table_cells
from firerisk_xl.text import Text, say
from firerisk_xl.word import markup
from firerisk_xl.word.charts import chart_run
from firerisk_xl.word.markup import EMUS, paragraph, run
from firerisk_xl.word.tables import TableWriter

NEW_PAGE = "<w:pageBreakBefore/>"
_TABLE, _FIGURE = Text("Table", "Tabell"), Text("Figure", "Figur")
_FIRST_DRAWING = 10_000  # clear of the ids in a template
_CAPTION_ROOM = 110  # pixels that a chart leaves on its page
# Word's own Caption style is spaced to stand under its object, and would cling to the table before.
_ABOVE = '<w:spacing w:before="180" w:after="60"/>'
_SPACER = '<w:spacing w:before="0" w:after="0" w:line="100" w:lineRule="exact"/>'


class Body:
    """Writes before the paragraph `place`, whose section it turns where a page is wide."""

    def __init__(self, document: Any, place: Any, writer: TableWriter) -> None:
        self.document, self.place, self.writer = document, place, writer
        self.styles, self.language = writer.styles, writer.language
        properties = place.xpath("(w:pPr/w:sectPr | following::w:sectPr)[1]")[0]
        self.section: Any = Section(properties, document.part)
        self.is_turned = False
        self.numbers: Counter[Text] = Counter()
        self.drawing_ids = count(_FIRST_DRAWING)
        self.upright_width = self.width

    @property
    def width(self) -> int:
        """Between the margins, in pixels."""
        each = self.section
        return self._pixels(each.page_width, each.left_margin, each.right_margin) or 640

    def _pixels(self, whole: int | None, *margins: int | None) -> int:
        return (whole - sum(abs(each or 0) for each in margins)) // EMUS if whole else 0

    def add(self, xml: str) -> None:
        for element in markup.elements(xml):
            self.place.addprevious(element)

    def text(self, text: Text | str, style: str, keep: bool = False, more: str = "") -> None:
        self.add(paragraph(run(say(text, self.language)), self.styles[style], keep, more))

    def turn(self, wanted: bool) -> None:
        """Starts a section on its side, or upright again."""
        section = self.section
        if wanted == self.is_turned or not section.page_width:
            return
        self.add(paragraph("", None, more=_SPACER))
        self.place.getprevious().pPr.append(deepcopy(section._sectPr))
        self.is_turned = wanted
        section.page_width, section.page_height = section.page_height, section.page_width
        is_wide = section.page_width > section.page_height
        section.orientation = WD_ORIENTATION.LANDSCAPE if is_wide else WD_ORIENTATION.PORTRAIT
        section.start_type = WD_SECTION_START.NEW_PAGE
        section.different_first_page_header_footer = False
        for restart in section._sectPr.xpath("w:pgNumType[@w:start]"):
            section._sectPr.remove(restart)

    def is_wide(self, page: Page) -> bool:
        tables = (block for block in page.blocks if isinstance(block, Table))
        least = max((self._columns(page, each)[1].least for each in tables), default=0)
        is_upright = self.upright_width < PAPER_WIDTHS[1] - 100
        return is_upright and (page.landscape or least > self.upright_width)

    def blocks(self, page: Page, is_page_one: bool = False) -> None:
        """Page one has smaller type, and its table and chart stand without captions."""
        about, blocks = say(page.name, self.language), [None, *page.blocks, None]
        for place, block in enumerate(page.blocks):
            before, after = blocks[place], blocks[place + 2]
            if isinstance(block, Heading):
                about = say(block.text, self.language)
                if not _is_caption(block, page.blocks[place + 1 :]):
                    self.text(about, "heading 2", more=NEW_PAGE * bool(block.new_page and before))
            elif isinstance(block, Paragraph):
                leads = isinstance(before, Heading | None)
                introduces = leads and isinstance(after, Charts | Table | Figures | Drawing)
                self._paragraph(block, introduces, "page one" if is_page_one else "body")
            elif isinstance(block, Charts):
                self._charts(page, block, has_caption=not is_page_one)
            else:
                self._table(page, block, None if is_page_one else about)
                # Word joins two tables that touch.
                if not isinstance(after, Table | Heading | Drawing):
                    self.add(paragraph("", None, more=_SPACER))

    def _paragraph(self, block: Paragraph, keep: bool, body: str) -> None:
        if block.tone == "muted":
            self.text(block.text, "remark", keep)
            return
        style = look.toned(look.BODY, block.tone)
        runs = run(say(block.text, self.language), style)
        self.add(paragraph(runs, self.styles[body], keep, markup.shading(style.fill)))

    def _caption(self, kind: Text, text: str, keep: bool) -> None:
        self.numbers[kind] += 1
        word = kind[self.language]
        number = markup.field(f"SEQ {word} \\* ARABIC", str(self.numbers[kind]))
        runs = run(f"{word} ") + number + run(f". {text}")
        self.add(paragraph(runs, self.styles["caption"], keep, _ABOVE * keep))

    def _table(self, page: Page, block: Table | Figures | Drawing, about: str | None) -> None:
        """With a caption unless `about` is None."""
        if isinstance(block, Drawing):
            widths = ColumnWidths([pixels(width) for width in page.widths])
            measured(block, [], widths)
            self._caption(_FIGURE, about or "", keep=True)
            self.add(self.writer.drawing(block, widths.fitted(self.width)))
            return
        rows, widths = self._columns(page, block)
        if isinstance(block, Table) and about is not None:
            # A first column with a heading of several words often says what the table holds.
            if (first := str(rows[0][0].value)).count(" ") > 1 and "\n" not in first:
                about += f". {first}" * (first != about)
            self._caption(_TABLE, say(block.caption, self.language) or about, keep=True)
        if rows:
            self.add(self.writer.table(rows, widths.fitted(self.width), isinstance(block, Table)))

    def _columns(self, page: Page, block: Table | Figures) -> tuple[list[list[Cell]], ColumnWidths]:
        """A Word table has columns of its own, where a sheet's tables share theirs."""
        if isinstance(block, Table):
            rows = table_cells(
                replace(block, rows=block.rows[: block.printed]), page, self.language
            )
        else:
            rows = [figure_cells(figure, page, self.language) for figure in block.figures]
        edges = [0, *accumulate(cell.span for cell in rows[0])] if rows else [0]
        spans = pairwise(edges)
        widths = ColumnWidths([sum(map(pixels, page.widths[a:b])) or 1 for a, b in spans])
        rows = [[replace(cell, span=1) for cell in row] for row in rows]
        measured(block, rows, widths)
        return rows, widths

    def _charts(self, page: Page, block: Charts, has_caption: bool) -> None:
        """The title of a chart that stands alone becomes its caption."""
        charts = [as_drawn(each, self.language, page.is_rounded) for each in block.charts]
        titles = [str(chart.title) for chart in charts]
        if len(charts) == 1 and has_caption:
            charts = [replace(charts[0], title="")]
        width, each = self.width // len(charts) - 2, self.section
        room = self._pixels(each.page_height, each.top_margin, each.bottom_margin) or 900
        height = min(max(height_of(chart, width) for chart in charts), room - _CAPTION_ROOM)
        runs = [
            chart_run(
                self.document, chart, (width, height), self.language, title, next(self.drawing_ids)
            )
            for chart, title in zip(charts, titles, strict=True)
        ]
        self.add(paragraph("".join(runs), self.styles["table"], keep=has_caption))
        if has_caption:
            said = "; ".join(filter(None, titles)) or page.name[self.language]
            self._caption(_FIGURE, said, keep=False)

    def contents(self, titles: Sequence[str]) -> None:
        """A table of contents. Word adds the page numbers when it is updated."""
        for place, title in enumerate(titles):
            runs = f'<w:hyperlink w:anchor="{_bookmark(place)}">{run(title)}</w:hyperlink>'
            if not place:
                runs = markup.field_start('TOC \\o "1-1" \\h') + runs
            runs += markup.FIELD_END * (place == len(titles) - 1)
            self.add(paragraph(runs, self.styles["contents"]))

    def chapter(self, place: int, title: str, more: str) -> None:
        """`more` are properties of its heading."""
        mark = _FIRST_DRAWING + place
        start = f'<w:bookmarkStart w:id="{mark}" w:name="{_bookmark(place)}"/>'
        runs = f'{start}{run(title)}<w:bookmarkEnd w:id="{mark}"/>'
        self.add(paragraph(runs, self.styles["heading 1"], more=more))


def _is_caption(heading: Heading, rest: Sequence[PageBlock]) -> bool:
    """Whether the heading has just a table or a drawing under it, whose caption would repeat it."""
    section = list(takewhile(lambda block: not isinstance(block, Heading), rest))
    if heading.new_page or not section:
        return False
    first, *remarks = section
    is_bare = isinstance(first, Drawing) or (isinstance(first, Table) and not first.caption)
    return is_bare and all(isinstance(each, Paragraph) and each.tone == "muted" for each in remarks)


def _bookmark(place: int) -> str:
    return f"_Toc9000{place:04}"
