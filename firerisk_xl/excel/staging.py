"""Brings rendered sheets into Excel.

Excel itself copies each sheet from a file that XlsxWriter has made. So no value passes its
parser, which turns text into dates and formulas, and no format or chart depends on its language.
"""

from __future__ import annotations

import datetime as dt
import re
import tempfile
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlsxwriter.utility import xl_range_abs

from firerisk_xl.excel import native
from firerisk_xl.excel.places import Mac
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.xlsx.render import render
from firerisk_xl.xlsx.repack import repacked

_BAND = re.compile(r"<c:(plus|minus)><c:numRef><c:f>([^<]+)</c:f>.*?</c:numRef>", re.DOTALL)
_DAYS_TO_1904 = dt.timedelta(1462)


def passing_name() -> str:
    """A name that is nobody's, and that a formula spells without quotes."""
    return f"firerisk_{uuid.uuid4().hex[:12]}"


@contextmanager
def scratch_file(name: str, content: bytes) -> Iterator[Path]:
    """A file that Excel may open without asking, on macOS too."""
    folder = Mac(Path.home()).shared if native.ON_MAC else None
    with tempfile.TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as made:
        path = Path(made) / name
        path.write_bytes(content)
        yield path


def new_book(app: Any, canvases: Sequence[Canvas], name: str) -> Any:
    """An unsaved workbook, so that the user chooses its place and nothing is overwritten."""

    def as_template(part: str, data: bytes) -> bytes:
        is_list = part == "[Content_Types].xml"
        return data.replace(b".sheet.main+xml", b".template.main+xml") if is_list else data

    with scratch_file(f"{name}.xltx", repacked(render(canvases), as_template)) as path:
        return native.open_as_new(app, path)


@contextmanager
def staged(book: Any, canvases: Sequence[Canvas]) -> Iterator[Any]:
    """A passing workbook whose sheets are ready to be copied into `book`."""
    if native.get(book, "Date1904"):
        canvases = [_counted_from_1904(canvas) for canvas in canvases]
    content = _with_literal_bands(render(canvases), canvases)
    with scratch_file(f"{passing_name()}.xlsx", content) as path:
        source = book.app.books.open(str(path), add_to_mru=False)
        try:
            yield source
        finally:
            source.close()


def _counted_from_1904(canvas: Canvas) -> Canvas:
    """A copied date keeps its serial number, not its day."""
    moved = {
        place: replace(cell, value=cell.value - _DAYS_TO_1904)
        for place, cell in canvas.cells.items()
        if isinstance(cell.value, dt.date)
    }
    return replace(canvas, cells=canvas.cells | moved)


def _with_literal_bands(content: bytes, canvases: Sequence[Canvas]) -> bytes:
    """Error bars carry their own numbers, as Excel gives no way to repoint their ranges."""
    bands = dict(_bands(canvases))

    def with_numbers(part: str, data: bytes) -> bytes:
        if not part.startswith("xl/charts/"):
            return data
        return _BAND.sub(lambda found: f"<c:{found[1]}>{bands[found[2]]}", data.decode()).encode()

    return repacked(content, with_numbers)


def _bands(canvases: Sequence[Canvas]) -> Iterator[tuple[str, str]]:
    for canvas in canvases:
        sources = [each for chart in canvas.charts for each in chart.sources]
        for block in (each[side] for each in sources for side in ("plus", "minus") if side in each):
            cells = [
                canvas.cells.get((row, column))
                for row in range(block.top, block.bottom + 1)
                for column in range(block.left, block.right + 1)
            ]
            points = "".join(
                f'<c:pt idx="{index}"><c:v>{(cell and cell.value) or 0:.6g}</c:v></c:pt>'
                for index, cell in enumerate(cells)
            )
            yield (
                f"{canvas.name}!{xl_range_abs(block.top, block.left, block.bottom, block.right)}",
                "<c:numLit><c:formatCode>General</c:formatCode>"
                f'<c:ptCount val="{len(cells)}"/>{points}</c:numLit>',
            )
