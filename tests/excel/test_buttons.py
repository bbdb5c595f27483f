"""Each button, from the request that the ribbon sends to the cells of an open workbook."""

import zipfile
from pathlib import Path

import docx
import openpyxl
import pytest

import firerisk_xl
from firerisk_xl.analysis.study import Study
from firerisk_xl.excel import documents, native, write
from firerisk_xl.excel.buttons import BUTTONS
from firerisk_xl.excel.cells import read_rows
from firerisk_xl.excel.functions import functions
from firerisk_xl.excel.names import pages_of
from firerisk_xl.excel.read import read_grids
from firerisk_xl.excel.request import answer
from firerisk_xl.excel.stale import NOTICE
from firerisk_xl.pages import look
from firerisk_xl.pages.book import PAGES, result_canvases
from firerisk_xl.pages.layout import STAMP_CELL
from firerisk_xl.pages.template import addable, sheet_to_add
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.optional import ADDED_SHEETS
from firerisk_xl.sheets.reader import SHEETS, read_site
from firerisk_xl.sheets.tabs import Likeness, likeness
from tests.excel.calc_api import ExcelError
from tests.excel.pressing import press, site, stamp, state, values
from tests.excel.samples import SITE, TOTAL, chart_ranges, formulas, tabs, workbook
from tests.excel.vba_host import Control, Excel
from tests.shared import ROOT

HOSTILE = '=HYPERLINK("#A1","x")'


@pytest.fixture
def book(open_book):
    return open_book(site())


def is_input_sheet(name):
    """Whether the name alone gives reason to think so."""
    return any(likeness(name, sheet) < Likeness.NONE for sheet in SHEETS)


def shows(sheet, figure):
    numbers = [value for value in values(sheet).values() if isinstance(value, int | float)]
    return pytest.approx(figure) in numbers


def links(sheet):
    """Where each cell that is a link leads, by what it shows."""
    cells = {text: sheet.impl.xl.getCellByPosition(c, r) for (r, c), text in values(sheet).items()}
    return {text: cell.TextFields[0].URL for text, cell in cells.items() if cell.TextFields.Count}


@pytest.mark.parametrize("example", ["abb", "avesta"])
def test_live_and_file_results_agree(open_book, tmp_path, example):
    source = ROOT / "workbooks" / f"{example}.xlsx"
    results = firerisk_xl.analyse(firerisk_xl.load(source))
    firerisk_xl.write(results, source, output=tmp_path / "filed.xlsx")
    filed = openpyxl.load_workbook(tmp_path / "filed.xlsx")

    book = open_book(source.read_bytes())
    # The shipped results must not stand in for fresh ones.
    for page in pages_of(book).values():
        book.sheets[page.tab].delete()
    inputs = {sheet.name: formulas(sheet) for sheet in book.sheets}
    press(book, "run_all")

    assert sorted(tabs(book)) == sorted(filed.sheetnames)
    assert {tab: formulas(book.sheets[tab]) for tab in inputs} == inputs
    pages = pages_of(book)
    assert {"summary", "scenarios", "sensitivity", "simulation", "risk_profile"} <= set(pages)
    for page in pages.values():
        live, stored = values(book.sheets[page.tab]), filed[page.tab]
        wanted = {
            (cell.row - 1, cell.column - 1): cell.value
            for row in stored.iter_rows()
            for cell in row
            if cell.value not in (None, "")
        }
        # The stamps differ in their time alone.
        assert (
            live.pop(STAMP_CELL).partition(":")[2][2:]
            == wanted.pop(STAMP_CELL).partition(":")[2][2:]
        )
        near = {
            place: pytest.approx(value, rel=1e-12) if isinstance(value, float) else value
            for place, value in wanted.items()
        }
        assert live == near, page.tab
        assert len(book.sheets[page.tab].charts) == len(stored._charts)


def test_the_hosts_take_over_each_others_sheets(few_pages, open_book, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(site())
    firerisk_xl.write(
        firerisk_xl.analyse(firerisk_xl.load(tmp_path / "a.xlsx")), tmp_path / "a.xlsx"
    )
    book = open_book((tmp_path / "a.xlsx").read_bytes())
    before = tabs(book)
    book.sheets["Parameters"].range("F2").value = 3
    assert press(book, "run_all") is None
    assert tabs(book) == before
    assert shows(book.sheets["Summary"], 1.5 * TOTAL)

    book.impl.save(saved := tmp_path / "b.xlsx")
    backup = firerisk_xl.write(firerisk_xl.analyse(firerisk_xl.load(saved)), saved)
    assert (backup, openpyxl.load_workbook(saved).sheetnames) == (None, before)


def test_a_press_goes_from_the_vba_to_the_cells(addin, book, tmp_path):
    excel = Excel(addin)
    excel.open_workbook(tmp_path / book.name)
    # As on OneDrive and SharePoint, the workbook has no path that Python could use.
    with pytest.raises(ExcelError, match="no local path"):
        print(book.fullname)
    excel.run("FireRisk_deterministic", Control(""))
    answer(excel.outside.commands[0].split(" ")[-5:])
    assert shows(book.sheets["Scenarios"], TOTAL)


@pytest.mark.parametrize("group", ["deterministic", "sensitivity", "simulation"])
def test_a_button_writes_its_own_pages_and_shows_the_first(book, group):
    before = state(book.app)
    assert press(book, group) is None
    keys = [kind.key for kind in PAGES if kind.group == group]
    pages = pages_of(book)
    assert {keys[0], "checks"} <= set(pages) <= {*keys, "checks"}
    assert book.sheets.active.name == pages[keys[0]].tab
    assert (state(book.app), len(book.app.books)) == (before, 1)
    assert any("Writing" in str(line) for line in book.app.impl.statuses)
    assert group != "simulation" or any(
        "% (Esc stops)" in str(line) for line in book.app.impl.statuses
    )


def test_unsaved_edits_and_formulas_count_and_the_charts_follow(either_system, book):
    press(book, "sensitivity")
    book.app.calculation = "manual"
    book.sheets["Parameters"].range("G2").value = "=Own!A1*2"
    book.sheets["Own"].range("A1").value = 4
    assert press(book, "sensitivity") is None
    sheet = book.sheets["Sensitivity"]
    assert shows(sheet, 4 * TOTAL)
    drawn = [each.impl.slots()[2][0].Values.Data for each in sheet.charts[0].series]
    assert drawn == [pytest.approx((TOTAL / 2,)), pytest.approx((4 * TOTAL,))]
    assert all(each.startswith("Sensitivity!") for ranges in chart_ranges(sheet) for each in ranges)
    assert book.app.calculation == "manual"


def test_errors_go_to_checks_with_links_and_leave_when_mended(either_system, book):
    book.sheets["Costs"].range("D3").value = "=1/0"
    book.sheets["Barriers"].range("D2").value = 75
    said = press(book, "run_all")
    assert all(words in said for words in ("Errors in the inputs: 2", "Costs!D3", "sheet Checks"))
    checks = book.sheets.active
    assert (checks.name, set(pages_of(book))) == ("Checks", {"checks"})
    found = {text: url.replace("'", "").replace(".", "!") for text, url in links(checks).items()}
    assert found == {"Costs!D3": "#Costs!D3", "Barriers!D2": "#Barriers!D2"}
    alarm = checks.impl.xl.TabColor

    book.sheets["Costs"].range("D3").value = 100
    book.sheets["Barriers"].range("D2").value = 0.75
    assert press(book, "check") == "No errors and no warnings."
    assert not links(checks)
    assert alarm != checks.impl.xl.TabColor == int(look.NAVY[1:], 16)


def test_results_from_older_inputs_are_marked_until_renewed(few_pages, either_system, book):
    def marked():
        return {p.tab for p in pages_of(book).values() if NOTICE.en in stamp(book.sheets[p.tab])}

    press(book, "run_all")
    before, frequency = tabs(book), book.sheets["Parameters"].range("F2")
    results = {page.tab for page in pages_of(book).values()} - {"Checks"}
    assert not marked()

    for wrong in (2.5, "many"):
        frequency.value = wrong
        press(book, "check")
        assert marked() == results
        assert book.sheets["Summary"].range("A3").font.color == (192, 0, 0)
        frequency.value = 2
        assert press(book, "check") == "No errors and no warnings."
        assert not marked()

    frequency.value = 2.5
    assert "Out of date, as the inputs have changed: " in press(book, "sensitivity")
    assert "Summary" in marked() and "Sensitivity" not in marked()
    assert press(book, "run_all") is None
    assert (marked(), tabs(book)) == (set(), before)


def test_a_page_that_no_longer_applies_loses_its_figures(few_pages, book):
    press(book, "run_all")
    before = pages_of(book)
    book.sheets["Parameters"].range("A6:F6").value = [""] * 6
    book.sheets["Alternatives"].range("A3").value = ""
    press(book, "run_all")
    study = Study(read_site(read_grids(book, is_input_sheet), "site"))
    gone = [before[key].tab for key in result_canvases(study)[1] if key in before]
    assert gone
    for tab in gone:
        shown = values(book.sheets[tab]).values()
        assert all(isinstance(value, str) for value in shown) and not book.sheets[tab].charts
        assert any("no longer has the inputs" in value for value in shown)


def test_our_tab_names_follow_the_language_and_the_users_stay(book):
    press(book, "deterministic")
    count = len(tabs(book))
    book.sheets["Scenarios"].name = "Mine"
    book.sheets["Site"].range("A3:B3").value = ["Language", "sv"]
    assert press(book, "deterministic") is None
    pages = pages_of(book)
    assert (pages["checks"].tab, pages["scenarios"].tab) == ("Kontroller", "Mine")
    assert len(tabs(book)) == count


def test_text_that_looks_like_a_formula_stays_text_everywhere(open_book):
    renamed = {"Hall": HOSTILE, "Store": "1-2", "Better": "+1+1", "F": "@SUM(A1)", "out": "=1/0"}
    sheets = {
        name: [[renamed.get(value, value) for value in row] for row in rows]
        for name, rows in SITE.items()
    }
    sheets["Site"].append(["Name", HOSTILE])
    book = open_book(workbook({"strings_to_formulas": False}, **sheets), "=a&b 'c' %PATH%.xlsx")
    for action in ("run_all", "sensitivity"):
        assert press(book, action) is None
    press(book, "client_copy", "assumptions")
    for each in book.app.books:
        assert not any(sheet.used_range.api.HasFormula is not False for sheet in each.sheets)
        shown = {
            value
            for sheet in each.sheets
            if not is_input_sheet(sheet.name)
            for value in values(sheet).values()
        }
        assert {HOSTILE, "1-2", "+1+1"} <= shown
        # A code is not for the client.
        assert ("@SUM(A1)" in shown) == (each.name == book.name)
    assert len(book.app.books) == 2


def test_a_forged_stamp_is_not_typed_back_as_a_formula(book):
    press(book, "sensitivity")
    sheet = book.sheets["Sensitivity"]
    forged = f"{NOTICE.en}=1+1 {stamp(sheet)}"
    sheet.range("A3").value = forged
    press(book, "check")
    assert (stamp(sheet), sheet.used_range.api.HasFormula) == (forged, False)


@pytest.mark.parametrize("choice", ["results", "assumptions"])
def test_the_clients_copy_has_fresh_results_and_nothing_of_the_consultants(book, tmp_path, choice):
    book.sheets["Own"].range("A1").value = "SECRET sheet"
    book.sheets["Parameters"].range("H1:H2").value = [["Note"], ["SECRET note"]]
    book.sheets["Parameters"].range("F2").value = "=1+2"
    before = {sheet.name: formulas(sheet) for sheet in book.sheets}
    assert "open as a new workbook" in press(book, "client_copy", choice)
    copy = book.app.books.active
    assert (copy.name, tabs(copy)[0]) == ("Client copy1", "Fire risk analysis")
    assert ("Assumptions" in tabs(copy)) == (choice == "assumptions")
    assert shows(copy.sheets["Summary"], 1.5 * TOTAL) and copy.sheets["Sensitivity"].charts
    assert {sheet.name: formulas(sheet) for sheet in book.sheets} == before
    copy.impl.save(tmp_path / "client.xlsx")
    with zipfile.ZipFile(tmp_path / "client.xlsx") as package:
        content = b"".join(map(package.read, package.namelist()))
    for trace in (b"SECRET", b"externalLink", b"vbaProject", b"<f>", b"<f ", b"<hyperlink"):
        assert trace not in content


def test_the_live_model_opens_as_a_new_workbook_of_formulas(book):
    book.sheets["Parameters"].range("F2").value = "=1+2"
    before = {sheet.name: formulas(sheet) for sheet in book.sheets}
    assert "The live model is open" in press(book, "live_model")
    front = book.app.books.active.sheets[0]
    assert front.name == "Live model" and front.charts and shows(front, 1.5 * TOTAL)
    front.book.impl.doc.NamedRanges.getByName("input_F").getReferredCells().setValue(4)
    assert shows(front, 2 * TOTAL)
    assert {sheet.name: formulas(sheet) for sheet in book.sheets} == before


@pytest.mark.parametrize(
    ("either_system", "language"), [("windows", "en"), ("mac", "sv")], indirect=["either_system"]
)
def test_a_new_site_is_sound_and_takes_every_optional_sheet(either_system, book, language):
    assert press(book, "new_site", language=language) is None
    new = book.app.books.active
    assert new.name == {"en": "Site1", "sv": "Anläggning1"}[language]
    well = {"en": "No errors and no warnings.", "sv": "Inga fel och inga varningar."}[language]
    assert press(new, "check", language=language) == well
    grids = read_grids(new, is_input_sheet)
    lacking = addable([each.name for each in new.sheets])
    assert set(lacking) <= set(ADDED_SHEETS)
    for sheet in lacking[1:4] if native.ON_MAC else lacking:
        canvas = sheet_to_add(sheet, grids)
        if sheet in lacking[:4]:
            assert press(new, "add_sheet", sheet.name.en) is None
        else:  # a press reads all sheets again, which takes Calc seconds
            write.show(write.add_input_sheet(new, canvas))
        added = new.sheets.active
        assert added.name == sheet.name[language]
        grids.append(Grid(added.name, read_rows(added)))
        assert values(added) == {
            at: c.value for at, c in canvas.cells.items() if c.value not in (None, "")
        }
        for prompt in (each for each in canvas.prompts if each.choices_from):
            rule = added.range((prompt.block.top + 1, prompt.block.left + 1)).impl.xl.Validation
            source = prompt.choices_from.replace("'", "").replace("!", ".").replace("=", "$")
            assert (rule.Formula1.replace("'", ""), rule.ShowErrorMessage) == (
                source,
                prompt.strict,
            )
    assert press(new, "check").startswith("No errors")
    assert len(book.app.books) == 2


def test_a_sheet_is_not_added_twice(book):
    press(book, "add_sheet", "Distributions")
    before = tabs(book)
    assert "already has the sheet Distributions" in press(book, "add_sheet", "Distributions")
    assert tabs(book) == before


@pytest.mark.parametrize("action", [name for name, each in BUTTONS.items() if each.needs_site])
def test_nothing_is_written_into_a_workbook_that_is_no_site(open_book, action):
    book = open_book(workbook(Costs=[["Rent", 12]]), "budget.xlsx")
    assert "budget.xlsx is no site workbook" in press(book, action, "Distributions")
    assert (tabs(book), len(book.app.books)) == (["Costs"], 1)


@pytest.mark.parametrize("language", ["en", "sv"])
def test_help_covers_every_button_and_function(book, language):
    assert press(book, "show_help", language=language) is None
    buttons, listed = (set(values(sheet).values()) for sheet in book.app.books.active.sheets)
    assert {button.label[language] for button in BUTTONS.values()} <= buttons
    assert set(functions()) <= listed


def test_an_unexpected_fault_is_told_and_leaves_excel_as_it_was(few_pages, book, monkeypatch):
    press(book, "run_all")
    book.sheets["Parameters"].range("F2").value = 3
    before = state(book.app), tabs(book)
    monkeypatch.setattr(write, "_refill", lambda *arguments: 1 / 0)
    said = press(book, "run_all")
    assert "unexpected fault" in said and "ZeroDivisionError" in said
    assert (state(book.app), tabs(book), len(book.app.books)) == (*before, 1)
    assert stamp(book.sheets["Summary"]).startswith(NOTICE.en)


def test_the_results_arrive_where_excel_refuses_the_print_layout(book, monkeypatch):
    press(book, "sensitivity")
    book.sheets["Parameters"].range("G2").value = 8
    monkeypatch.setattr(native, "set_page_breaks", lambda *arguments: 1 / 0)
    assert "print layout of: Sensitivity" in press(book, "sensitivity")
    assert shows(book.sheets["Sensitivity"], 4 * TOTAL)


def test_a_column_of_format_2_is_named_in_an_older_workbook(open_book):
    head, first, *others = SITE["Costs"]
    book = open_book(workbook(**SITE | {"Costs": [[*head, "Largest"], [*first, 4], *others]}))
    older = read_site(read_grids(book), "")
    assert "set Format to 2" in str(older.problems[0])
    book.sheets["Site"].range("A3:B3").value = ["Format", 2]
    assert Study(older).expected() - Study(read_site(read_grids(book), "")).expected() == (
        pytest.approx(10 - 4)
    )


def test_compare_takes_the_other_open_site_and_changes_neither(book, open_book):
    assert "Open the earlier version" in press(book, "compare")
    old = open_book(site(), "2025.xlsx")
    book.sheets["Parameters"].range("F2").value = 3
    before = [{sheet.name: formulas(sheet) for sheet in each.sheets} for each in (old, book)]
    assert "from 2025.xlsx to site.xlsx" in press(book, "compare")
    result = book.app.books.active.sheets["What changed"]
    assert shows(result, 0.5 * TOTAL) and result.charts
    assert [{s.name: formulas(s) for s in each.sheets} for each in (old, book)] == before
    open_book(site(), "2024.xlsx")
    assert "are open: 2025.xlsx, 2024.xlsx." in press(book, "compare")


def test_the_word_report_needs_no_folder_and_replaces_nothing(book, tmp_path, monkeypatch):
    """The workbook lies on SharePoint."""
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr(documents, "_open", (opened := []).append)
    (tmp_path / "Documents").mkdir()
    said = [press(book, "word_report", choice) for choice in ("brief", "all")]
    assert [path.parent for path in opened] == [tmp_path / "Documents"] * 2
    assert all(str(path) in text for path, text in zip(opened, said, strict=True))
    brief, whole = ({each.text for each in docx.Document(path).paragraphs} for path in opened)
    assert "Appendix 1: Assumptions" in brief and "Appendix 1: Summary" in whole
    press(book, "client_copy", "brief")
    assert tabs(book.app.books.active)[-1] == "Scope and assumptions"
