"""Writes canvases as a new workbook, with XlsxWriter."""

from __future__ import annotations

import datetime as dt
import io
import re
from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

import xlsxwriter
from xlsxwriter.image import Image
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from firerisk_xl.pages.canvas import Block, Canvas, Cell, Picture, Prompt, Style
from firerisk_xl.pages.measure import pixels
from firerisk_xl.xlsx.chart_defaults import with_explicit_charts
from firerisk_xl.xlsx.chart_render import add_chart

_A4 = 9
_FOOTER, _FOOTER_LINE = 224, 130  # characters; Excel allows 255 in all, codes included
_LOGO_ON_TOP, _LOGO_IN_FOOTER = (200, 46), (70, 18)  # pixels
_THICK = 5
# Fixed, so that equal canvases give equal bytes.
_CREATED = dt.datetime(2000, 1, 1)
_CONTROL = re.compile(r"[\x00-\x1f\ufffe\uffff]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def render(canvases: Sequence[Canvas]) -> bytes:
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"created": _CREATED})
    formats = _Formats(book)
    for canvas in canvases:
        sheet = book.add_worksheet(canvas.name)
        _size(sheet, canvas, formats)
        for block in canvas.tables:
            _add_table(sheet, canvas, block)
        # A style is slow to hash, and a long table has the same few in every row.
        styles = {id(cell.style): cell.style for cell in canvas.cells.values()}
        known = {place: formats[style] for place, style in styles.items()}
        for (row, column), cell in canvas.cells.items():
            _write(sheet, row, column, cell, known[id(cell.style)])
        for prompt in canvas.prompts:
            _add_prompt(sheet, prompt)
        for each in canvas.highlights:
            look = book.add_format({"bg_color": each.fill})
            rule = {"type": "formula", "criteria": each.formula, "format": look}
            sheet.conditional_format(*astuple(each.block), rule)
        for placed in canvas.charts:
            add_chart(book, sheet, placed)
        # A result page gets its names from the workbook that it is put into.
        for name, place in canvas.names.items() if canvas.key is None else ():
            address = xl_rowcol_to_cell(*place, row_abs=True, col_abs=True)
            if book.define_name(name, f"={quote_sheetname(canvas.name)}!{address}"):
                raise ValueError(f"Excel does not take the name {name!r}")
        if canvas.logo and canvas.has_logo_on_top:
            _add_logo(sheet, canvas, canvas.logo)
        _set_up_printing(sheet, canvas)
    book.close()
    return with_explicit_charts(stream.getvalue()) if book.charts else stream.getvalue()


class _Formats(dict[Style, Any]):
    def __init__(self, book: Any) -> None:
        self.book = book

    def __missing__(self, style: Style) -> Any:
        properties = {
            "font_name": "Calibri",
            "font_size": style.size,
            "font_color": style.colour,
            "bold": style.bold,
            "italic": style.italic,
            "underline": int(style.underline),
            "bg_color": style.fill,
            "num_format": style.number_format,
            "align": style.align,
            "valign": style.valign,
            "text_wrap": style.wrap,
            "indent": style.indent,
        }
        for side in ("top", "bottom", "left", "right"):
            if colour := getattr(style, side):
                properties |= {side: 1, f"{side}_color": colour}
        for side in style.heavy:
            properties |= {side: _THICK, f"{side}_color": style.colour}
        self[style] = self.book.add_format({k: v for k, v in properties.items() if v})
        # A theme font would turn into the host workbook's own.
        self[style].font_scheme = ""
        return self[style]


def _size(sheet: Any, canvas: Canvas, formats: _Formats) -> None:
    for column, width in canvas.widths.items():
        style = canvas.column_styles.get(column)
        sheet.set_column(column, column, width, formats[style] if style else None)
    for row, height in canvas.heights.items():
        sheet.set_row(row, height)
    sheet.hide_gridlines(1 if canvas.tables else 2)
    if canvas.frozen_rows:
        sheet.freeze_panes(canvas.frozen_rows, canvas.frozen_columns)
    if canvas.tab_colour:
        sheet.set_tab_color(canvas.tab_colour)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write(sheet: Any, row: int, column: int, cell: Cell, cell_format: Any) -> None:
    if cell.span > 1:
        sheet.merge_range(row, column, row, column + cell.span - 1, "", cell_format)
    value = cell.value
    if cell.formula:
        sheet.write_formula(row, column, cell.formula, cell_format, value)
    elif cell.link:
        target = "'" + cell.link.sheet.replace("'", "''") + "'!" + cell.link.address
        sheet.write_url(row, column, f"internal:{target}", cell_format, string=str(value))
    elif value is None or value == "":
        sheet.write_blank(row, column, None, cell_format)
    elif isinstance(value, str):
        _write_text(sheet, row, column, _SURROGATE.sub("\ufffd", value), cell_format)
    elif isinstance(value, dt.date):
        sheet.write_datetime(row, column, value, cell_format)
    else:
        sheet.write_number(row, column, value, cell_format)


def _write_text(sheet: Any, row: int, column: int, text: str, cell_format: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own rich-text XML; in two runs it is escaped.
        sheet.write_rich_string(row, column, text[0], cell_format, text[1:], cell_format)
    else:
        sheet.write_string(row, column, text, cell_format)


def _add_table(sheet: Any, canvas: Canvas, block: Block) -> None:
    headers = [canvas.cells[block.top, c].value for c in range(block.left, block.right + 1)]
    sheet.add_table(
        block.top,
        block.left,
        block.bottom,
        block.right,
        {"columns": [{"header": header} for header in headers], "style": None, "autofilter": False},
    )


def _add_prompt(sheet: Any, prompt: Prompt) -> None:
    rule: dict[str, Any] = {"validate": "any"}
    if prompt.choices or prompt.choices_from:
        source = prompt.choices_from or list(prompt.choices)
        rule = {"validate": "list", "source": source, "show_error": prompt.strict}
    if prompt.message:
        rule |= {"input_title": prompt.title, "input_message": prompt.message}
    block = prompt.block
    if sheet.data_validation(block.top, block.left, block.bottom, block.right, rule):
        raise ValueError(f"Excel does not take the help or the choices of {prompt.title!r}")


def _set_up_printing(sheet: Any, canvas: Canvas) -> None:
    sheet.set_paper(_A4)
    if canvas.landscape:
        sheet.set_landscape()
    sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.75)
    # A result page fits at full size. This is for a workbook whose own font widens the columns.
    sheet.fit_to_pages(1, 0)
    if area := canvas.print_area:
        sheet.print_area(area.top, area.left, area.bottom, area.right)
    if canvas.repeated_row is not None:
        sheet.repeat_rows(canvas.repeated_row)
    if canvas.page_breaks:
        sheet.set_h_pagebreaks(canvas.page_breaks)
    # In a footer & starts a code, and digits right after a size would join it.
    first, second = (
        _CONTROL.sub(" ", line).replace("&", "&&") for line in (canvas.footer, canvas.second_footer)
    )
    second = _within(second, _FOOTER_LINE)  # it names the firm and the revision, so it goes first
    first = _within(first, min(_FOOTER - len(second), _FOOTER_LINE))
    lines = "\n ".join(filter(None, (first, second)))
    if canvas.logo:
        logo = _image(canvas.logo, *_LOGO_IN_FOOTER)
        sheet.set_footer(f"&L&9 {lines}&R&G&9  &P / &N", {"image_right": logo})
    else:
        sheet.set_footer(f"&L&9 {lines}&R&9&P / &N")


def _within(escaped: str, most: int) -> str:
    """XlsxWriter takes every &G for a picture, also that of an escaped "A&G"."""
    escaped = escaped.replace("&G", "&\u200bG")
    return escaped if len(escaped) <= most else escaped[:most].rstrip("&")


def _image(picture: Picture, widest: int, tallest: int) -> Any:
    """A picture in a footer has no scale, so its size is set through its resolution."""
    image = Image(io.BytesIO(picture.data))
    width, height = picture.size_within(widest, tallest)
    image._x_dpi, image._y_dpi = 96 * image.width / width, 96 * image.height / height
    image.image_name = "logo"
    return image


def _add_logo(sheet: Any, canvas: Canvas, logo: Picture) -> None:
    """In the top right corner."""
    assert canvas.print_area
    columns = range(canvas.print_area.right + 1)
    room = sum(pixels(canvas.widths[column]) for column in columns)
    offset = int(room - logo.size_within(*_LOGO_ON_TOP)[0]) - 2
    sheet.insert_image(0, 0, _image(logo, *_LOGO_ON_TOP), {"x_offset": offset, "decorative": True})
