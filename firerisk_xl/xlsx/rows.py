"""The cells of a result page as XML.

XlsxWriter takes several times as long over a long table, and its cells would have to be rewritten
for the host workbook anyway.
"""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from firerisk_xl.pages.canvas import Canvas, Style
from firerisk_xl.pages.marks import LONGEST_TEXT
from firerisk_xl.problems import column_letters
from firerisk_xl.xlsx import markup

_USUAL_HEIGHT, _PIXEL = 15, 0.75  # points
_DAY_ZERO = dt.datetime(1899, 12, 31)
_LAST_TRUE_DAY = 59  # Excel counts a 29 February 1900


def frame(canvas: Canvas) -> Canvas:
    """With only the cells and heights that its links, tables and charts rest on."""
    blocks = [block for each in canvas.charts for part in each.sources for block in part.values()]
    places = [place for place, cell in canvas.cells.items() if cell.link] + [
        (row, column)
        for block in (*blocks, *canvas.tables)
        for row in range(block.top, block.bottom + 1)
        for column in range(block.left, block.right + 1)
    ]
    # No row is lower than a pixel.
    lowest = max((chart.row + chart.height for chart in canvas.charts), default=0)
    return replace(
        canvas,
        cells={place: canvas.cells[place] for place in places if place in canvas.cells},
        heights={row: height for row, height in canvas.heights.items() if row < lowest},
    )


def sheet_data(canvas: Canvas, numbers: Mapping[Style, int]) -> tuple[str, str]:
    """The range in use, and the sheetData and mergeCells elements.

    `numbers` are those of the styles in the host workbook.
    """
    styles = {key: numbers[style] for key, style in canvas.styles().items()}
    letters, inline = cache(column_letters), cache(_inline)
    rows: dict[int, dict[int, str]] = {row: {} for row in canvas.heights}
    merged = []
    for (row, column), cell in canvas.cells.items():
        cells, style = rows.setdefault(row, {}), styles[id(cell.style)]
        value = str(cell.value) if cell.link else cell.value
        content = inline(value) if isinstance(value, str) else _number(value)
        cells[column] = f'<c r="{letters(column)}{row + 1}" s="{style}"{content}'
        if cell.span > 1:
            last = column + cell.span - 1
            merged.append(f'<mergeCell ref="{letters(column)}{row + 1}:{letters(last)}{row + 1}"/>')
            for covered in range(column + 1, last + 1):
                cells.setdefault(covered, f'<c r="{letters(covered)}{row + 1}" s="{style}"/>')
    xml = ["<sheetData>"]
    for row, cells in sorted(rows.items()):
        points = _PIXEL * round(canvas.heights.get(row, _USUAL_HEIGHT) / _PIXEL)
        height = "" if points == _USUAL_HEIGHT else f' ht="{points:g}" customHeight="1"'
        xml += [f'<row r="{row + 1}"{height}>', *map(cells.__getitem__, sorted(cells)), "</row>"]
    xml.append("</sheetData>")
    if merged:
        xml += [f'<mergeCells count="{len(merged)}">', *merged, "</mergeCells>"]
    right = max((max(cells) for cells in rows.values() if cells), default=0)
    return f"A1:{letters(right)}{max(rows, default=0) + 1}", "".join(xml)


def _inline(text: str) -> str:
    """Inline strings leave the user's table of shared strings alone."""
    if not text:
        return "/>"
    escaped = markup.escape(text[:LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is></c>'


def _number(value: float | dt.date | None) -> str:
    if value is None:
        return "/>"
    if isinstance(value, dt.date):
        days = (dt.datetime(*value.timetuple()[:6]) - _DAY_ZERO) / dt.timedelta(1)
        value = days + (days >= _LAST_TRUE_DAY + 1)
    if not math.isfinite(value):
        raise ValueError(f"A cell cannot hold {value}")
    return f"><v>{value:.16G}</v></c>"
