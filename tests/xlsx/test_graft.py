import random
import re
from dataclasses import replace

import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from firerisk_xl.pages.canvas import Cell, Style
from firerisk_xl.problems import CellRef, FileError
from firerisk_xl.xlsx.render import render
from tests.office import convert, needs_libreoffice, needs_validator, validation_errors
from tests.xlsx import books
from tests.xlsx.books import WORKBOOK, grafted, loaded, page, pages, patched, resaved

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")


@pytest.fixture(scope="module")
def result():
    return grafted(books.calculated(books.written())).data


def rerun(data, canvases=None, **options):
    """Grafts new figures, and checks that doing so once more changes nothing."""
    canvases = pages(loss=99) if canvases is None else canvases
    new = grafted(data, canvases, **options)
    books.assert_sound(new.data)
    again = grafted(new.data, canvases, **options)
    assert books.parts(again.data) == books.parts(new.data)
    assert again.edited == ()
    return new


def renamed(data, old, new):
    """As Excel renames a sheet: the names that refer to it follow."""
    data = patched(data, WORKBOOK, f'name="{old}"', f'name="{new}"')
    return patched(data, WORKBOOK, f"'{old}'!", "'" + new.replace("'", "''") + "'!")


def copied(book, tab):
    """As Excel copies a sheet: it gets the names of the original's scope."""
    copy = book.copy_worksheet(book[tab])
    for name in book[tab].defined_names.values():
        copy.defined_names.add(DefinedName(name.name, attr_text=name.attr_text, hidden=True))


def recalculates(data):
    return b'fullCalcOnLoad="1"' in books.parts(data)[WORKBOOK]


def test_pages_come_last_with_their_looks_charts_and_print_names(result):
    book = loaded(result)
    sheet = book["Summary"]
    assert book.sheetnames == ["Data", "Summary", "Checks"]
    assert [each.sheet_view.tabSelected for each in book] == [True, None, None]
    assert (sheet["A3"].value, sheet["A1"].font.sz, sheet["B2"].font.b) == ("Lager å", 16, True)
    assert sheet["B2"].border.bottom.color.rgb == "FF112233"
    assert (sheet.print_area, sheet.print_title_rows) == ("'Summary'!$A$1:$F$21", "$1:$1")
    assert book["Checks"]._charts[0].series[0].val.numRef.f == "'Checks'!$B$2:$B$3"


def test_a_users_sheet_of_the_same_name_is_left_and_links_follow():
    host = books.written(names=("SUMMARY", "Summary (2)"))
    new = rerun(host)
    books.assert_untouched(host, new.data)
    book = loaded(new.data)
    assert new.names == {"summary": "Summary (3)", "checks": "Checks"}
    assert book["Checks"]["A5"].hyperlink.location == "'Summary (3)'!B2"


@pytest.mark.parametrize("tab", ["Bo's #1 &amp; !x", "A1", "a, b", "x" * 40, "_x0001_"])
def test_a_renamed_page_is_replaced_under_its_new_name(result, tab):
    new = rerun(renamed(result, "Summary", tab))
    book, tab = loaded(new.data), tab.replace("&amp;", "&")
    quoted = "'" + tab.replace("'", "''") + "'"
    assert (book.sheetnames, new.edited) == (["Data", tab, "Checks"], ())
    assert book[tab]["B2"].value == 99
    assert book[tab]._charts[0].series[0].val.numRef.f == f"{quoted}!$B$2:$B$3"
    assert book["Checks"]["A5"].hyperlink.location == f"{quoted}!B2"


def test_a_page_moved_and_renamed_by_a_library_is_found_and_not_its_namesake(result):
    def change(book):
        book["Summary"].title = "Old"
        book.move_sheet("Old", -1)
        book.create_sheet("Summary")["A1"] = "mine"

    new = rerun(resaved(result, change))
    book = loaded(new.data)
    assert (book.sheetnames, new.edited) == (["Old", "Data", "Checks", "Summary"], ())
    assert (book["Old"]["B2"].value, book["Summary"]["A1"].value) == (99, "mine")


def test_a_deleted_page_comes_back_beside_a_new_sheet_of_its_name(result):
    def change(book):
        del book["Summary"]
        book.create_sheet("Summary")["A1"] = "mine"

    new = rerun(resaved(result, change))
    assert new.names["summary"] == "Summary (2)"
    assert books.grids(new.data)["Summary"] == [["mine"]]


@pytest.mark.parametrize("original_deleted", [False, True])
def test_a_copy_of_a_page_is_the_users(result, original_deleted):
    def change(book):
        copied(book, "Summary")
        if original_deleted:
            del book["Summary"]
            book.defined_names["_firerisk_page_summary"].attr_text = "#REF!$1:$1048576"

    book = loaded(rerun(resaved(result, change)).data)
    assert book["Summary"]["B2"].value == 99
    assert book["Summary Copy"]["B2"].value == pytest.approx(1234.5678901234567)
    assert not book["Summary Copy"].defined_names


def add_chart(sheet):
    chart = BarChart()
    chart.add_data(Reference(sheet, 2, 2, 2, 3))
    sheet.add_chart(chart)


@pytest.mark.parametrize(
    "edit",
    [
        lambda sheet: sheet.cell(30, 8, "my note"),
        lambda sheet: sheet.cell(2, 2, 1234.57),
        lambda sheet: sheet.cell(30, 8, '=""'),
        lambda sheet: sheet.insert_rows(1),
        lambda sheet: setattr(sheet["A1"], "comment", Comment("Ask Bo", "Me")),
        add_chart,
    ],
)
def test_work_in_a_page_is_reported_when_it_is_replaced_or_removed(result, edit):
    data = resaved(result, lambda book: edit(book["Summary"]))
    assert rerun(data).edited == ("Summary",)
    assert rerun(data, [], retire=["summary"]).edited == ("Summary",)
    assert rerun(data, pages()[1:]).edited == ()


def test_an_edit_that_changes_only_the_sheets_own_part_is_seen(result):
    assert rerun(patched(result, "xl/worksheets/sheet2.xml", ">Hall<", ">Hull<")).edited == (
        "Summary",
    )


def test_a_page_that_was_given_a_table_stays_with_the_user(result):
    data = resaved(
        result, lambda book: book["Summary"].add_table(Table(displayName="T", ref="A2:A3"))
    )
    new = rerun(data)
    assert new.names["summary"] == "Summary (2)"
    assert "T" in loaded(new.data)["Summary"].tables


def test_tabs_follow_the_language_unless_the_user_named_them_or_points_at_them(result):
    swedish = [page("Sammanfattning"), page("Kontroller", "checks")]
    assert loaded(rerun(result, swedish).data).sheetnames == [
        "Data",
        "Sammanfattning",
        "Kontroller",
    ]
    data = resaved(renamed(result, "Checks", "Mine"), lambda b: b["Data"].cell(5, 1, "=Summary!B2"))
    assert rerun(data, swedish).names == {"summary": "Summary", "checks": "Mine"}


@pytest.mark.parametrize(
    "formula", ["=Summary!B2", "='summary'!B2", "=SUM(Summary:Checks!B2)", '=INDIRECT(B1&"!B2")']
)
def test_formulas_that_point_at_results_are_recalculated(result, formula):
    host = books.calculated(resaved(result, lambda book: book["Data"].cell(5, 1, formula)))
    assert recalculates(rerun(host, [page()]).data)


def test_other_workbooks_are_not_recalculated(result):
    assert not recalculates(rerun(result).data)


def test_asking_for_recalculation_does_not_cast_doubt_on_true_zeros():
    host = books.with_cells('<row r="1"><c r="A1"><f>MIN(0,Summary!B2)</f><v>0</v></c></row>')
    new = rerun(patched(host, WORKBOOK, "191029", "124519")).data
    assert recalculates(new)
    assert books.grids(new) == {"Data": [[0]]}


def test_a_retired_page_leaves_nothing_and_later_sheets_keep_their_names(result):
    def change(book):
        book.create_sheet("Last").print_area = "A1:B2"
        book.active = book["Last"]

    book = loaded(rerun(resaved(result, change), [], retire=["summary", "checks", "never"]).data)
    assert (book.sheetnames, book.active.title) == (["Data", "Last"], "Last")
    assert (book["Last"].print_area, dict(book.defined_names)) == ("'Last'!$A$1:$B$2", {})


@pytest.mark.parametrize(
    "point",
    [
        lambda book: book["Data"].cell(5, 1, "='Bo''s å'!B2"),
        lambda book: book.defined_names.add(DefinedName("Loss", attr_text="'Bo''s å'!$B$2")),
        lambda book: setattr(book["Data"], "sheet_state", "hidden"),
    ],
)
def test_a_retired_page_that_is_needed_is_emptied_and_can_be_filled_again(point):
    def change(book):
        book.active = 1
        point(book)

    data = resaved(grafted(books.written(), [page("Bo's å")]).data, change)
    emptied = rerun(data, [], retire=["summary"]).data
    assert list(loaded(emptied)["Bo's å"].values) == []
    assert loaded(rerun(emptied, [page("Bo's å", loss=5)]).data)["Bo's å"]["B2"].value == 5


def test_an_input_sheet_gets_its_own_table_and_is_never_replaced():
    host = books.written(lambda _, sheet: sheet.add_table("A1:B3"))
    data = grafted(host, [books.inputs(), replace(books.inputs(), name="Costs")]).data
    books.assert_sound(data)
    sheet = loaded(data)["Areas"]
    assert (list(sheet.tables), sheet.data_validations.count) == (["Table2"], 1)
    assert sheet.column_dimensions["B"].fill.fgColor.rgb == "FFFFFFDD"
    with pytest.raises(FileError, match="already has a sheet called AREAS"):
        grafted(data, [replace(books.inputs(), name="AREAS")])


def test_a_fresh_workbook_is_a_graft_onto_rendered_inputs():
    assert list(books.grids(rerun(render([books.inputs()])).data)) == ["Areas"]


def test_macros_still_know_a_replaced_sheet_by_its_code_name(result):
    data = resaved(result, lambda b: setattr(b["Summary"].sheet_properties, "codeName", "Blad7"))
    assert loaded(rerun(data).data)["Summary"].sheet_properties.codeName == "Blad7"


def test_part_names_ignore_letter_case():
    parts = books.parts(books.written())
    parts["xl/worksheets/Sheet2.XML"] = parts.pop(books.SHEET)
    host = patched(books.zipped(parts), "xl/_rels/workbook.xml.rels", "sheet1", "SHEET2")
    host = patched(host, "[Content_Types].xml", "sheet1", "sheet2")
    books.assert_untouched(host, rerun(host).data)


def prefixed(data):
    for part in (WORKBOOK, "xl/styles.xml", books.SHEET):
        data = patched(patched(data, part, r"<(/?)(?=\w)", r"<\1x:"), part, "xmlns=", "xmlns:x=")
    return patched(data, WORKBOOK, r"(?<=xmlns:)r(?==)|(?<= )r(?=:id)", "rel")


def without_styles(data):
    data = patched(data, "xl/_rels/workbook.xml.rels", "<Relationship [^>]*styles.xml[^>]*>", "")
    data = patched(data, "[Content_Types].xml", "<Override [^>]*styles.xml[^>]*>", "")
    return books.zipped({n: part for n, part in books.parts(data).items() if "styles" not in n})


def with_bare_styles(data):
    return patched(data, "xl/styles.xml", "<fonts.*</styleSheet>", "</styleSheet>")


@needs_validator
@pytest.mark.parametrize("unusual", [prefixed, without_styles, with_bare_styles])
@pytest.mark.slow
def test_unusual_but_legal_hosts(unusual, tmp_path):
    (path := tmp_path / "site.xlsx").write_bytes(rerun(unusual(books.written())).data)
    book = loaded(path.read_bytes())
    assert (book["Data"]["B1"].value, book["Data"]["B1"].font.b) == (7, False)
    assert book["Summary"]["B2"].fill.fgColor.rgb == "FFDDEEFF"
    assert validation_errors(path) == []


def test_the_users_formats_keep_their_meaning():
    def fill(book, sheet):
        sheet.write("A1", 1, book.add_format({"num_format": "0.000", "italic": True}))
        rule = {"type": "no_blanks", "format": book.add_format({"num_format": "0.0000"})}
        sheet.conditional_format("A1", rule)

    data = rerun(books.written(fill)).data
    cell = loaded(data)["Data"]["A1"]
    assert (cell.number_format, cell.font.i) == ("0.000", True)
    formats = set(
        re.findall(rb'numFmtId="(\d+)" formatCode="([^"]*)', books.parts(data)["xl/styles.xml"])
    )
    assert len(dict(formats)) == len(formats) == 4


@pytest.mark.parametrize("number", [float("nan"), float("inf")])
def test_a_number_that_excel_cannot_hold_is_never_written(result, number):
    with pytest.raises(TypeError, match="NAN/INF"):
        grafted(result, pages(loss=number))


HOSTILE = [
    '=HYPERLINK("http://example.com","x")',
    "+A1",
    "{=1}",
    "<b>&amp;]]>",
    "<r><t>x</r>",
    "a\x00\x07\x1b\ufffeb",
    "_x0041_",
    "_x0041_x0042_",
    " two\r\nlines ",
    '<c r="A1" s="9" t="s"><v>0</v>',
    "<c:f>Data!</c:f>",
    "\\1 \\g<0>",
]


@pytest.mark.parametrize("text", HOSTILE)
def test_text_stays_text(text):
    canvas = page(label=text)
    canvas.cells[5, 0] = Cell(text, link=CellRef("Data", 0, 0))
    data = rerun(books.written(), [canvas]).data
    assert {loaded(data)["Summary"][cell].data_type for cell in ("A2", "A6")} == {"s"}
    # Saved by another program, the values are what tells whether the page was edited.
    assert (
        grafted(patched(data, "xl/worksheets/sheet2.xml", "<sheetData>", " <sheetData>")).edited
        == ()
    )
    unmarked = books.grids(patched(data, WORKBOOK, "_firerisk", "other"))["Summary"]
    assert unmarked[1][0] == unmarked[5][0] == text


@needs_libreoffice
@needs_validator
@pytest.mark.slow
def test_pages_are_replaced_in_place_after_libreoffice_has_saved_them(tmp_path):
    # LibreOffice itself saves overlapping escapes as another text.
    texts = [text for text in HOSTILE if text != "_x0041_x0042_"]
    canvases = [*pages(), *(page(f"P{i}", f"p{i}", label=text) for i, text in enumerate(texts))]
    rng = random.Random(1)
    for row in range(30, 1000):
        canvases[0].cells[row, 0] = Cell(rng.lognormvariate(0, 12))
    data = renamed(grafted(render([books.inputs()]), canvases).data, "Summary", "Bo's")
    (path := tmp_path / "site.xlsx").write_bytes(data)
    assert validation_errors(path) == []

    saved = convert(path, "xlsx", tmp_path / "saved")
    new = rerun(saved.read_bytes(), canvases)
    assert new.edited == ()
    assert books.opened(new.data).sheet_names == books.opened(data).sheet_names
    for part in (books.SHEET, "xl/sharedStrings.xml"):
        assert books.parts(new.data)[part] == books.parts(saved.read_bytes())[part]
    path.write_bytes(new.data)
    assert set(validation_errors(path)) <= set(validation_errors(saved))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_any_history_of_runs_and_user_actions_keeps_the_users_cells(seed):
    rng = random.Random(seed)
    data, ours, theirs = books.written(), {}, {"Data": [["mine", 7]]}

    def act(book):
        key = rng.choice(sorted(ours))
        action = rng.choice(["rename", "move", "delete", "take the name"])
        if action == "rename":
            book[ours[key]].title = ours[key] = f"Bo's {rng.randrange(10**6)}"
        elif action == "move":
            book.move_sheet(ours[key], -rng.randint(0, book.sheetnames.index(ours[key])))
        else:
            del book[tab := ours.pop(key)]
            if action == "take the name":
                book.create_sheet(tab, 0)["A1"] = "typed"
                theirs[tab] = [["typed"]]

    for step in range(6):
        keys = rng.sample("abcde", rng.randint(1, 4))
        retired = [key for key in "abcde" if key not in keys and rng.random() < 0.5]
        size = rng.randint(8, 20)
        canvases = [page(key.upper(), key, loss=step, link="Data") for key in keys]
        canvases[0].cells[9, 0] = Cell("sized", Style(size=size))
        new = rerun(data, canvases, retire=retired)
        ours = {key: tab for key, tab in ours.items() if key not in retired} | new.names
        book = loaded(new.data)
        assert sorted(book.sheetnames) == sorted([*ours.values(), *theirs])
        assert (books.grids(new.data), new.edited) == (theirs, ())
        assert all(book[ours[key]]["B2"].value == step for key in keys)
        assert book[ours[keys[0]]]["A10"].font.sz == size
        data = resaved(new.data, act)
