"""Rows of cells as a Word table."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from firerisk_xl.pages import look
from firerisk_xl.pages.blocks import Drawing
from firerisk_xl.pages.canvas import Cell, Side, Style
from firerisk_xl.pages.measure import INDENT
from firerisk_xl.pages.numbers import as_text
from firerisk_xl.pages.report.branding import recoloured
from firerisk_xl.text import Language
from firerisk_xl.word.markup import TWIPS, attribute, paragraph, run, shading

_WHOLE = 16  # lines: a table with no more stays on one page
_ENDS = 3  # rows that stay together at each end of a longer one
_SIDES: tuple[Side, ...] = ("top", "left", "bottom", "right")
_VERTICAL = {"top": "top", "vcenter": "center", "bottom": "bottom"}


@dataclass(frozen=True)
class TableWriter:
    """All widths are in pixels."""

    styles: Mapping[str, str | None]
    ink: str
    language: Language

    def table(self, rows: Sequence[Sequence[Cell]], widths: Sequence[int], has_header: bool) -> str:
        """One cell a column, whatever it would span on a sheet."""
        made, lines = [], sum(max(str(c.value).count("\n") for c in row) + 1 for row in rows)
        for place, row in enumerate(rows):
            left = len(rows) - 1 - place
            keep = left > 0 and (lines <= _WHOLE or min(place, left) < _ENDS)
            header = "<w:tblHeader/>" * (has_header and not place)
            cells = (self._cell(c, w, 1, keep) for c, w in zip(row, widths, strict=True))
            made.append(f"<w:tr><w:trPr><w:cantSplit/>{header}</w:trPr>{''.join(cells)}</w:tr>")
        return self._around(made, widths, "")

    def drawing(self, drawing: Drawing, widths: Sequence[int]) -> str:
        made = []
        for row, height in enumerate(drawing.heights):
            column, cells, has_text = 0, [], False
            while column < len(widths):
                cell = drawing.cells.get((row, column), Cell(None))
                width = sum(widths[column : column + cell.span])
                cells.append(self._cell(cell, width, cell.span, row < len(drawing.heights) - 1))
                column, has_text = column + cell.span, has_text or cell.value is not None
            rule = "atLeast" if has_text else "exact"
            size = f'<w:trHeight w:val="{round(20 * height)}" w:hRule="{rule}"/>'
            made.append(f"<w:tr><w:trPr><w:cantSplit/>{size}</w:trPr>{''.join(cells)}</w:tr>")
        margins = '<w:left w:w="15" w:type="dxa"/><w:right w:w="15" w:type="dxa"/>'
        fixed = f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
        return self._around(made, widths, fixed)

    def _around(self, rows: Sequence[str], widths: Sequence[int], more: str) -> str:
        grid = "".join(f'<w:gridCol w:w="{TWIPS * width}"/>' for width in widths)
        return (
            f"<w:tbl><w:tblPr><w:tblStyle w:val={attribute(str(self.styles['grid']))}/>"
            f'<w:tblW w:w="{TWIPS * sum(widths)}" w:type="dxa"/>{more}</w:tblPr>'
            f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
        )

    def _cell(self, cell: Cell, width: int, span: int, keep: bool) -> str:
        style = recoloured(cell.style, self.ink)
        spanned = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
        layout = f'<w:ind w:left="{TWIPS * INDENT * style.indent}"/>' if style.indent else ""
        layout += f'<w:jc w:val="{style.align or "left"}"/>'
        size = style.size if style.size > look.TABLE_SIZE else None
        whole = "<w:noWrap/>" * isinstance(cell.value, int | float)
        runs = "" if cell.value is None else run(self._text(cell), style, size)
        return (
            f'<w:tc><w:tcPr><w:tcW w:w="{TWIPS * width}" w:type="dxa"/>{spanned}{_borders(style)}'
            f'{shading(style.fill)}{whole}<w:vAlign w:val="{_VERTICAL[style.valign]}"/></w:tcPr>'
            f"{paragraph(runs, self.styles['table'], keep, layout)}</w:tc>"
        )

    def _text(self, cell: Cell) -> str:
        if isinstance(cell.value, int | float):
            return as_text(cell.value, cell.style.number_format, self.language)
        return f"{cell.value:%Y-%m-%d}" if isinstance(cell.value, dt.date) else str(cell.value)


def _borders(style: Style) -> str:
    lines = ""
    for side in _SIDES:
        is_heavy = side in style.heavy
        if colour := style.colour if is_heavy else getattr(style, side):
            eighths = 18 if is_heavy else 4
            lines += f'<w:{side} w:val="single" w:sz="{eighths}" w:color="{colour[1:]}"/>'
    return lines and f"<w:tcBorders>{lines}</w:tcBorders>"
