"""A grafted page against the same page in the workbook that XlsxWriter made."""

import datetime as dt
from pathlib import Path

import pytest

from firerisk_xl import load
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.pages.canvas import Canvas, Cell, Style
from firerisk_xl.xlsx.render import render
from tests.xlsx.books import grafted, loaded, written

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")

LOOKS = "font", "fill", "border", "alignment", "number_format"


def described(sheet):
    cells = {
        cell.coordinate: (cell.value, *(repr(getattr(cell, look)) for look in LOOKS))
        for row in sheet.iter_rows()
        for cell in row
        if cell.has_style or cell.value is not None
    }
    heights = {n: round(r.height / 0.75) for n, r in sheet.row_dimensions.items() if r.height}
    anchors = [(chart.anchor._from, chart.anchor.to) for chart in sheet._charts]
    return cells, heights, set(map(str, sheet.merged_cells)), repr(anchors)


def assert_alike(canvases):
    ours, theirs = loaded(grafted(written(), canvases).data), loaded(render(canvases))
    for canvas in canvases:
        assert described(ours[canvas.name]) == described(theirs[canvas.name])


@pytest.mark.slow
def test_an_examples_pages():
    site = load(Path(__file__).parents[2] / "workbooks" / "sawmill.xlsx")
    assert_alike(result_canvases(Study(site, iterations=200))[0][:3])


def test_awkward_values_and_an_empty_page():
    dates = dt.date(1900, 2, 28), dt.date(1900, 3, 1), dt.datetime(2024, 2, 29, 18, 30)
    values = 1e-300, -1.5e22, 1 / 3, 0, 7, "", None, "=1+1", " <a> & b ", "007"
    page = Canvas("Styles", "odd", heights={1: 15, 2: 12.75, 40: 30})
    page.cells = {(row, 27): Cell(value, Style(bold=True), 2) for row, value in enumerate(values)}
    page.cells |= {
        (n, 0): Cell(day, Style(number_format="yyyy-mm-dd")) for n, day in enumerate(dates)
    }
    assert_alike([page, Canvas("Empty", "empty")])


def test_a_number_that_no_cell_can_hold_is_not_written():
    with pytest.raises(TypeError, match="NAN"):
        grafted(written(), [Canvas("Odd", "odd", {(0, 0): Cell(float("nan"))})])
