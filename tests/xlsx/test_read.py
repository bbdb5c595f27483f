import datetime as dt
import random

import pytest

from firerisk_xl.problems import FileError
from firerisk_xl.sheets.grid import TOP_ROWS, ErrorValue, Uncalculated
from firerisk_xl.xlsx.read import read_grids
from tests.office import convert, needs_libreoffice
from tests.xlsx import books


def rows(data):
    return books.grids(data)["Data"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('<c r="A1"><v>1E-3</v></c>', 0.001),
        ('<c r="A1"><v>12.0</v></c>', 12),
        ('<c r="A1" t="b"><v>0</v></c>', False),
        ('<c r="A1" t="e"><f>1/0</f><v>#DIV/0!</v></c>', ErrorValue("#DIV/0!")),
        ('<c r="A1"><v>nan</v></c>', ErrorValue("#NUM!")),
        ('<c r="A1"><f>1+1</f></c>', Uncalculated()),
        ('<c r="A1"><f>1+1</f><v/></c>', Uncalculated()),
        ('<c r="A1" t="str"><f>B2</f></c>', Uncalculated()),
        ('<c r="A1"><f t="shared" si="0"/></c>', Uncalculated()),
        ('<c r="A1"><f>SUM(B2:B3)</f><v>0</v></c>', 0),
        ('<c r="A1" t="str"><f>""</f><v></v></c>', None),
        ('<c r="A1" t="str"><f>"1"</f><v>1</v></c>', "1"),
        ('<c r="A1" t="d"><v>2024-05-17T00:00:00Z</v></c>', books.DAY),
        ('<c r="A1" t="d"><v>12:30:00</v></c>', dt.datetime(1899, 12, 31, 12, 30)),
        ('<c r="A1" t="inlineStr"><is><t>a_x000D__x005F_x0041_</t></is></c>', "a\r_x0041_"),
        ('<c r="A1" t="inlineStr"><is><t>_xD83D__xDD25__xD83D_</t></is></c>', "🔥\ufffd"),
        (
            '<c r="A1" t="inlineStr"><is><r><t>Hall</t></r>\n<r><t> A</t></r>'
            "<rPh><t>guide</t></rPh></is></c>",
            "Hall A",
        ),
    ],
)
def test_each_kind_of_cell(cell, value):
    found = rows(books.with_cells(f'<row r="1">{cell}<c r="B1"><v>1</v></c></row>'))[0][0]
    assert (found, type(found)) == (value, type(value))


def test_cells_and_rows_need_no_addresses():
    xml = '<row><c><v>1</v></c><c/><c><v>2</v></c></row><row/><row><c r="B3"/><c><v>3</v></c></row>'
    assert rows(books.with_cells(xml)) == [[1, None, 2], [], [None, None, 3]]


@pytest.mark.parametrize(
    ("formula", "stored", "value"),
    [
        ("=2*3", 0, Uncalculated()),
        ("=2*3", 6, 6),
        ("=B1", 0, Uncalculated()),
        ("=D1", 0, Uncalculated()),
        ("=SUM(C1)", 0, Uncalculated()),
        ("=1/C1", 0, Uncalculated()),
        ("=0**2", 0, Uncalculated()),
        ("=Gone!A1", 0, Uncalculated()),
        ("='Bo''s'!B1", 0, Uncalculated()),
        ("=0*1E3", 0, 0),
        ("=$C$1", 0, 0),
        ("=-(B1-4)/2", 0, 0),
        ("='Bo''s'!A1*2", 0, 0),
    ],
)
def test_xlsxwriters_zero_counts_only_if_it_is_plainly_right(formula, stored, value):
    def fill(book, sheet):
        sheet.write_formula("A1", formula, None, stored)
        sheet.write_row("B1", [4, 0, "=5"])
        book.get_worksheet_by_name("Bo's").write_row("A1", [0, 9])

    assert rows(books.written(fill, names=("Data", "Bo's")))[0][0] == value


@needs_libreoffice
def test_a_placeholder_that_libreoffice_saved_as_a_result_is_not_taken_for_zero(tmp_path):
    def fill(_, sheet):
        sheet.write_row("A1", ["=2*3", "=1-0.9-0.1", "=MIN(0,1)"])

    (path := tmp_path / "site.xlsx").write_bytes(books.written(fill))
    [[product, *zeros]] = rows(convert(path, "xlsx", tmp_path / "saved").read_bytes())
    assert product in (Uncalculated(), 6)  # newer versions may recalculate
    assert zeros == [0, 0]


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("shown", [14, 22, "yyyy-mm-dd", "[$-41D]d mmmm", "[h]:mm", "mm:ss.00"])
def test_dates_of_either_epoch(from_1904, shown):
    moment = dt.datetime(2024, 5, 17, 8, 30, 15)

    def fill(book, sheet):
        sheet.write_datetime("A1", moment, book.add_format({"num_format": shown}))
        sheet.write_number("B1", 1e9, book.add_format({"num_format": shown}))

    assert rows(books.written(fill, date_1904=from_1904)) == [[moment, ErrorValue("#####")]]


@pytest.mark.parametrize(
    "shown",
    ["0%", '0 "days"', "0.0 months", r"0\ \m", "[Red]General", "[$SEK] #,##0", "0E+00", "@"],
)
def test_units_and_colours_in_a_format_make_no_date(shown):
    def fill(book, sheet):
        sheet.write_number("A1", 2.5, book.add_format({"num_format": shown}))

    assert rows(books.written(fill)) == [[2.5]]


def test_a_merged_value_holds_for_each_row_that_has_anything_else():
    def fill(book, sheet):
        sheet.merge_range("A1:B4", "Hall")
        sheet.write("B2", "out of sight")
        sheet.write_column("C1", [1, 2, None, 4, 5])

    data = books.written(fill)
    expected = [["Hall", None, 1], ["Hall", None, 2], [], ["Hall", None, 4], [None, None, 5]]
    assert rows(data) == expected
    whole_column = books.patched(data, books.SHEET, "A1:B4", "A1:B1048576")
    assert rows(whole_column) == [*expected[:4], ["Hall", None, 5]]


def test_hidden_rows_far_formatting_and_a_wrong_dimension_change_nothing():
    def fill(book, sheet):
        sheet.write_column("B2", ["a", "b", "c"])
        sheet.autofilter("B2:B4")
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("A:XFD", 12, book.add_format({"bold": True}))
        sheet.write_blank("XFD50000", None, book.add_format({"italic": True}))

    data = books.patched(
        books.written(fill), books.SHEET, "<dimension [^>]*>", '<dimension ref="A1"/>'
    )
    assert rows(data) == [[], [None, "a"], [None, "b"], [None, "c"]]


def test_chart_sheets_and_result_sheets_are_not_read():
    def fill(book, _):
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Data!$A$1:$A$2"})
        book.add_chartsheet("Picture").set_chart(chart)

    assert books.grids(books.grafted(books.written(fill)).data) == {"Data": []}


def test_a_sheet_that_is_not_wanted_is_not_parsed():
    package = books.opened(
        books.patched(books.written(names=("Data", "Areas")), books.SHEET, "</", "<")
    )
    assert [grid.name for grid in read_grids(package, "Areas".__eq__)] == ["Areas"]
    with pytest.raises(FileError, match=r"damaged.*sheet1.xml"):
        read_grids(package, "Data".__eq__)


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="A1"><v>1,5</v></c>',
        '<c r="A1" t="s"><v>99</v></c>',
        '<c r="A1" t="s"><v>-1</v></c>',
        '<c r="A0"><v>1</v></c>',
        '<c r="ZZZ1"><v>1</v></c>',
        '<c r="A1" t="odd"><v>1</v></c>',
    ],
)
def test_a_malformed_cell_is_never_guessed(cell):
    with pytest.raises(FileError, match="damaged"):
        rows(books.with_cells(f"<row>{cell}</row>"))


@pytest.mark.parametrize("seed", range(5))
def test_what_xlsxwriter_writes_is_read_back(seed):
    rng = random.Random(seed)
    values = [True, 7, -0.125, 1e300, " å ", "<&>", "=1", "a\x01\r\nb", "_x0041_", "🔥"]
    cells = {(rng.randrange(40), rng.randrange(60)): rng.choice(values) for _ in range(200)}

    def fill(_, sheet):
        for place, value in cells.items():
            sheet.write(*place, value)

    found = rows(books.written(fill, strings_to_formulas=False))
    filled = {(r, c): v for r, row in enumerate(found) for c, v in enumerate(row) if v is not None}
    assert filled == cells


def test_fonts_tables_and_filled_down_formulas_reach_the_grid():
    def fill(book, sheet):
        struck, raised = map(book.add_format, ({"font_strikeout": True}, {"font_script": 1}))
        sheet.write_rich_string("A1", struck, "40", " 6", raised, "1")
        sheet.write("B1", 5, struck)
        sheet.write_rich_string("C1", book.add_format({"bold": True}), "a", "b")
        sheet.add_table("A3:B6", {"total_row": True})
        sheet.write_column("D1", ["=RiskPert(1,A1,3)", "=1"])

    data = books.patched(books.written(fill), books.SHEET, "<f>Risk", '<f t="shared" si="0">Risk')
    data = books.patched(data, books.SHEET, "<f>1</f>", '<f t="shared" si="0"/>')
    (grid,) = read_grids(books.opened(data), "Data".__eq__)
    assert grid.fonts == {(0, 0): "ssnnr", (0, 1): "s"} and grid.tables == (((2, 0, 5, 1), True),)
    assert grid.formulas[1, 3] == "RiskPert(1,A2,3)"


def test_of_a_sheet_of_the_users_own_only_the_top_is_read_and_damage_stops_nothing():
    data = books.written(lambda _, sheet: sheet.write_column("A1", range(500)))
    assert len(read_grids(books.opened(data))[0].rows) == TOP_ROWS
    assert read_grids(books.opened(books.patched(data, books.SHEET, "</", "<")))[0].rows == []
