import datetime as dt

import pytest

from firerisk_xl.excel import fonts
from firerisk_xl.excel.cells import read_rows
from firerisk_xl.excel.read import read_grids
from firerisk_xl.excel.values import from_mac, from_windows, grid_of
from firerisk_xl.problems import FireRiskError, InputError
from firerisk_xl.sheets.grid import ErrorValue
from firerisk_xl.sheets.reader import read_site
from firerisk_xl.xlsx.site_file import site_in
from tests.excel.samples import filter_rows, workbook
from tests.sites import SIMPLE, rows_of
from tests.xlsx import books


def test_every_kind_of_cell_arrives_as_what_it_is(open_book, either_system):
    def fill(book, sheet):
        sheet.write_row(0, 0, ["text", 12, 0.25, True, "#N/A", None, "=1/0", "=NA()"])
        sheet.write(0, 8, 0.00001234, book.add_format({"num_format": "[$kr-41D] #,##0.00"}))
        sheet.write(0, 9, dt.date(2024, 2, 29), book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write(0, 10, "=SQRT(-1)")

    book = open_book(workbook(Data=fill))
    book.app.calculate()
    *values, unusual = read_rows(book.sheets[0])[0]
    assert values == [
        *["text", 12, 0.25, True, "#N/A", None, ErrorValue("#DIV/0!"), ErrorValue("#N/A")],
        *[0.00001234, dt.datetime(2024, 2, 29)],
    ]
    assert [type(value) for value in values[1:4]] == [int, float, bool]
    assert isinstance(unusual, ErrorValue)


def test_errors_that_xlwings_does_not_know_are_no_numbers():
    raw = ((-2146826243, -2146826238, -2146826000, -2146826243.0),)
    errors = [ErrorValue("#SPILL!"), ErrorValue("#CALC!"), ErrorValue("#ERROR!")]
    assert from_windows(raw, raw) == [[*errors, -2146826243]]


def test_swedish_excel_for_mac_shows_errors_in_its_own_words():
    raw = [[object(), "", 1e9]]
    assert from_mac(raw, raw, [["#SAKNAS!", "", "####"]]) == [[ErrorValue("#SAKNAS!"), None, 1e9]]


def test_gaps_and_lone_rows_keep_their_places(open_book, either_system):
    book = open_book(workbook(Gaps=[[], [None, "a"], [], [None, None, 2]], Row=[[1, 2]], Empty=[]))
    gaps, row, empty = read_grids(book, lambda name: True)
    assert gaps.rows == [[None] * 3, [None, "a", None], [None] * 3, [None, None, 2]]
    assert row.rows[0] == [1, 2]
    assert not any(value for cells in empty.rows for value in cells)


def test_filtered_rows_are_read_too(open_book):
    sheet = open_book(workbook(Data=[["h", 0], ["a", 1], ["b", 2]])).sheets[0]
    filter_rows(sheet, "A1:B3", "b")
    assert not sheet.impl.xl.Rows[1].IsVisible
    assert read_rows(sheet) == [["h", 0], ["a", 1], ["b", 2]]


def test_unsaved_edits_reach_formulas_under_manual_calculation(open_book):
    book = open_book(workbook(Data=[[1, "=A1*2"]], Other=[[1]]))
    book.app.calculate()
    book.app.calculation = "manual"
    book.sheets[0].range("A1").value = 21
    (grid,) = read_grids(book, lambda name: name == "Data")
    assert grid.rows[0] == [21, 42]
    assert book.app.calculation == "manual"


def test_a_stray_cell_far_away_is_named(open_book):
    book = open_book(workbook(Data=lambda book, sheet: sheet.write("ZZ900000", 1)))
    with pytest.raises(FireRiskError, match="Data is in use as far as ZZ900000"):
        read_rows(book.sheets[0])


def _untidy(book, sheet):
    struck, raised = map(book.add_format, ({"font_strikeout": True}, {"font_script": 1}))
    sheet.write_row("A1", ["Outcome", "Type", "Base", "Note"])
    sheet.merge_range("A2:D2", "Small fires")
    sheet.write_row("A3", ["small", "property"])
    sheet.write_rich_string("C3", struck, "40", " 10")
    sheet.write_row("A4", ["small", "hidden", 900], struck)
    sheet.write_row("A5", ["medium", "property"])
    sheet.write_rich_string("C5", "2×10", raised, "1")
    sheet.merge_range("A6:A7", "destroyed")
    sheet.write_column("B6", ["property", "hidden"])
    sheet.write_formula("C6", "=RiskTriang(50,100,200)", None, 77)
    sheet.write("C7", 5)


def _alternatives(book, sheet):
    columns = [{"header": "Alternative", "total_string": "Both"}, {"header": "Investment"}]
    sheet.add_table("A1:B4", {"data": [["Now"], ["Later"]], "columns": columns, "total_row": True})


@pytest.fixture
def untidy():
    tables = {name: rows_of(table) for name, table in SIMPLE.items()}
    own = [["Between", "And", "Base"], ["Hall", "Yard", 0.5]]
    return workbook(**tables | {"Costs": _untidy, "Options": _alternatives, "Sheet9": own})


def test_the_open_workbook_reads_as_its_file_does(open_book, untidy):
    live = read_site(read_grids(open_book(untidy)), "site")
    assert live == site_in(books.opened(untidy))
    assert [each.base for each in live.quantities[-4:]] == [10, 20, 100, 5]
    assert [each.name for each in live.alternatives] == ["Now", "Later"]
    assert [str(each.cell) for each in live.problems] == ["Costs!C6", "Options!A1", "Sheet9!A1"]


@pytest.mark.parametrize("either_system", ["mac"], indirect=True)
def test_macos_cannot_see_which_part_of_a_number_is_marked_and_says_so(
    open_book, untidy, either_system
):
    with pytest.raises(InputError) as caught:
        read_site(read_grids(open_book(untidy)), "site")
    errors = [str(each.cell) for each in caught.value.problems if each.is_error]
    assert errors == ["Costs!C3", "Costs!C5"]


def test_fonts_cost_two_questions_in_a_clean_sheet_and_a_bounded_number_in_any(
    open_book, app, monkeypatch
):
    def stripes(book, sheet):
        for row in range(40):
            sheet.write(row, 0, row, book.add_format({"font_strikeout": row % 2}))

    book = open_book(workbook(Clean=[["a", 1]] * 500, Stripes=stripes))
    (clean,) = read_grids(book, "Clean".__eq__)
    assert app.impl.calls["font"] == 2 and not clean.has_unseen_fonts
    monkeypatch.setattr(fonts, "QUESTIONS", 20)
    (striped,) = read_grids(book, "Stripes".__eq__)
    assert app.impl.calls["font"] == 22 and striped.has_unseen_fonts


def test_a_sheet_from_vba_counts_from_1():
    values = (("Hall", "40 10"), (None, 2.0))
    grid = grid_of(
        "S", values, values, (("Hall", ""), ("", "=1+1")), " 1,1,2,1", " 1,2,ssnnn", " 1,1,2,2,1"
    )
    assert grid.rows == [["Hall", "40 10"], ["Hall", 2]]
    assert (grid.fonts, grid.formulas) == ({(0, 1): "ssnnn"}, {(1, 1): "1+1"})
    assert grid.tables == [((0, 0, 1, 1), True)]
