import datetime as dt
import io
import re
import zipfile
from dataclasses import replace

import pytest

from firerisk_xl.excel import staging, write
from firerisk_xl.excel.cells import read_rows
from firerisk_xl.excel.names import pages_of
from firerisk_xl.excel.write import write_pages
from firerisk_xl.pages.canvas import Block, Canvas, Cell, PlacedChart, Style
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.problems import CellRef, FireRiskError
from firerisk_xl.xlsx.render import render
from tests.excel.samples import chart_ranges, filter_rows, formulas, page, tabs, workbook
from tests.office import needs_validator, validation_errors
from tests.questions.test_named_results import listing

FIRST, SECOND = {"a": 1.5, "b": 2.5, "c": 3.5}, {"x": 7.5, "y": 8.5}


@pytest.fixture
def book(open_book):
    return open_book(workbook(Inputs=[[1, "=A1*2"]]))


@pytest.fixture
def written(book):
    write_pages(book, [page(FIRST)])
    return book


def losses(sheet):
    return dict(read_rows(sheet)[1:])


def test_a_second_run_changes_rows_charts_axes_and_printing(either_system, book):
    write_pages(book, [page(FIRST, 2.0, print_area=Block(0, 0, 30, 5), page_breaks=[3])])
    sheet = book.sheets["Results"]
    assert losses(sheet) == FIRST
    assert chart_ranges(sheet)[0][2] == "Results!$B$2:$B$4"

    layout = {"print_area": Block(0, 0, 40, 5), "page_breaks": [20], "footer": "Run 2"}
    assert not write_pages(book, [page(SECOND, 8.0, charts=2, **layout)]).kept
    assert tabs(book) == ["Inputs", "Results"]
    assert len(book.app.books) == 1
    assert {label: loss for label, loss in losses(sheet).items() if label} == SECOND
    assert [ranges[1:] for ranges in chart_ranges(sheet)] == 2 * [
        ["Results!$A$2:$A$3", "Results!$B$2:$B$3"]
    ]
    diagram = sheet.charts[0].impl.model.Diagram
    assert diagram.XAxis.CrossoverValue == 8.0
    assert sheet.page_setup.print_area == "$A$1:$F$41"
    assert [b.Position for b in sheet.impl.xl.RowPageBreaks if b.ManualBreak] == [20]
    assert sheet.page_setup.api.target.LeftFooter.strip() == "Run 2"


def test_text_stays_text_and_no_value_or_format_passes_excels_parser(written):
    tricky = dict.fromkeys(["=1+1", "1-2", "2024-01-05", "007", "+46", "TRUE", "'q", "5%"], 1234.5)
    write_pages(written, [page(tricky)])
    sheet = written.sheets["Results"]
    assert losses(sheet) == tricky
    assert sheet.range("B2").impl.xl.String == "1,234.5"
    assert written.app.impl.calls["write"] == 0


def test_the_calls_to_excel_do_not_grow_with_the_page(written):
    def calls(rows):
        written.app.impl.calls.clear()
        write_pages(written, [page({f"row {n}": n for n in range(rows)})])
        return written.app.impl.calls.total()

    assert calls(3) == calls(300)


def test_formulas_and_names_that_point_at_results_follow_untouched(written):
    inputs = written.sheets["Inputs"]
    inputs.range("C1").value = "=SUM(Results!B2:B3)"
    written.names.add("first", "=Results!$B$2")
    inputs.range("D1").value = "=first"
    inputs.impl.xl.protect("")
    before = formulas(inputs)
    write_pages(written, [page(SECOND)])
    assert formulas(inputs) == before
    assert inputs.range("C1:D1").value == [16.0, 7.5]


def test_the_users_sheet_of_the_same_name_is_left_alone(open_book):
    book = open_book(workbook(results=[["mine"]]))
    for _ in range(2):
        assert write_pages(book, [page(FIRST)]).tabs == {"results": "Results (2)"}
    assert tabs(book) == ["results", "Results (2)"]
    assert formulas(book.sheets[0]) == (("mine",),)


def test_a_renamed_result_sheet_is_still_ours_and_links_follow(written):
    written.sheets["Results"].name = "Bob's #1"
    index = Canvas("Index", "index", {(0, 0): Cell("Go", link=CellRef("Results", 1, 1))})
    write_pages(written, [page(SECOND), index])
    assert tabs(written) == ["Inputs", "Bob's #1", "Index"]
    assert chart_ranges(written.sheets[1])[0][2] == "'Bob''s #1'!$B$2:$B$3"
    link = written.sheets["Index"].range("A1").impl.xl.getCellByPosition(0, 0).TextFields[0]
    assert "Bob''s" in link.URL


@pytest.mark.parametrize("edit", ["value", "drawing"])
def test_an_edited_result_sheet_is_kept_as_a_copy(written, edit):
    sheet = written.sheets["Results"]
    if edit == "value":
        sheet.range("B2").value = 99
    else:
        sheet.impl.xl.DrawPage.add(
            written.impl.doc.createInstance("com.sun.star.drawing.TextShape")
        )
    before = formulas(sheet), len(sheet.shapes)
    assert write_pages(written, [page(SECOND)]).kept == {"Results": "Results (2)"}
    assert not write_pages(written, [page(FIRST)]).kept
    copy = written.sheets["Results (2)"]
    assert (formulas(copy), len(copy.shapes)) == before
    assert (losses(sheet), len(sheet.shapes)) == (FIRST, 1)


def test_a_deleted_result_sheet_comes_back(written):
    written.sheets["Results"].delete()
    write_pages(written, [page(SECOND)])
    assert pages_of(written)["results"].tab == "Results"


def test_a_filter_is_cleared_before_writing(written):
    sheet = written.sheets["Results"]
    filter_rows(sheet, "A1:B4", "c")
    write_pages(written, [page({"p": 1, "q": 2, "r": 3})])
    assert losses(sheet) == {"p": 1, "q": 2, "r": 3}
    assert sheet.impl.xl.Rows[1].IsVisible


@pytest.mark.parametrize(
    ("locked", "cure"), [("sheet", "Unprotect Sheet"), ("book", "Protect Workbook")]
)
def test_protection_stops_the_run_before_anything_is_written(written, locked, cure):
    (written.sheets[1].impl.xl if locked == "sheet" else written.impl.doc).protect("secret")
    with pytest.raises(FireRiskError, match=cure):
        write_pages(written, [replace(page(SECOND), name="New", key="new"), page(SECOND)])
    assert tabs(written) == ["Inputs", "Results"]
    assert losses(written.sheets[1]) == FIRST


def test_excel_is_left_as_it_was_when_writing_fails(written, monkeypatch):
    app = written.app
    app.calculation, app.enable_events = "semiautomatic", False

    def fail(*arguments):
        assert (app.calculation, app.screen_updating) == ("manual", False)
        raise KeyboardInterrupt

    monkeypatch.setattr(write, "_refill", fail)
    with pytest.raises(KeyboardInterrupt):
        write_pages(written, [page(SECOND)])
    state = app.calculation, app.screen_updating, app.display_alerts, app.enable_events
    assert state == ("semiautomatic", True, True, False)
    assert (tabs(written), len(app.books)) == (["Inputs", "Results"], 1)


def test_charts_come_along_where_excel_is_set_not_to_copy_objects(written):
    written.app.api.CopyObjectsWithCells = False
    write_pages(written, [page(SECOND)])
    assert len(written.sheets["Results"].charts) == 1
    assert written.app.api.CopyObjectsWithCells is False


def test_dates_keep_their_day_in_a_1904_workbook(open_book):
    book = open_book(workbook({"date_1904": True}, Inputs=[[1]]))
    day = Cell(dt.date(2024, 5, 17), Style(number_format="yyyy-mm-dd"))
    write_pages(book, [Canvas("Log", "log", {(0, 0): day})])
    assert read_rows(book.sheets["Log"])[0][0] == dt.datetime(2024, 5, 17)


@needs_validator
def test_a_band_carries_its_own_numbers(tmp_path):
    canvas = replace(page(FIRST, charts=0), name=staging.passing_name())
    column = Block(1, 1, 3, 1)
    band = Series("Band", [1, 2, 3], [1, 2, 3], "#336699", "band", [2, 3, 4])
    sources = {"name": Block(0, 0, 0, 0), "x": column, "y": column, "plus": column}
    canvas.charts = [PlacedChart(Chart("xy", "Risk", [band]), 5, 0, 400, 300, (sources,))]
    content = staging._with_literal_bands(render([canvas]), [canvas])
    chart = zipfile.ZipFile(io.BytesIO(content)).read("xl/charts/chart1.xml").decode()
    plus = re.search("<c:plus><c:numLit>(.*)</c:numLit></c:plus>", chart)[1]
    assert re.findall("<c:v>(.*?)<", plus) == ["1.5", "2.5", "3.5"]
    (tmp_path / "band.xlsx").write_bytes(content)
    assert validation_errors(tmp_path / "band.xlsx") == []


def test_the_names_of_results_follow_their_figures_and_the_users_own_stay(book):
    book.names.add("firerisk_own", "=Inputs!$A$1")
    write_pages(book, [listing(3, a=10, b=20, own=30)])
    inputs = book.sheets["Inputs"]
    inputs.range("C1").value = "=firerisk_a+firerisk_own"
    assert inputs.range("C1").value == 11
    write_pages(book, [listing(7, own=50, a=40)])
    assert inputs.range("C1").value == 41
    names = {name.name for name in book.names if name.name.startswith("firerisk_")}
    assert names == {"firerisk_a", "firerisk_own"}
