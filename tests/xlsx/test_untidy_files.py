"""Through the command line: untidy files give the clean file's result, and bad ones a message."""

import datetime as dt
import re
import sys

import pytest
from openpyxl.styles import PatternFill
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.workbook.protection import WorkbookProtection

from tests.sites import SIMPLE, workbook_of
from tests.xlsx import books
from tests.xlsx.books import WORKBOOK, patched, resaved
from tests.xlsx.commands import firerisk, refusal, run
from tests.xlsx.test_package import REFUSED

LOSS = pytest.approx(15.6)
COSTS = "xl/worksheets/sheet3.xml"
MACROS = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"


@pytest.fixture
def site(tmp_path):
    return workbook_of(SIMPLE, tmp_path / "site.xlsx")


def filter_and_hide(book):
    sheet = book["Costs"]
    sheet.auto_filter.ref = sheet.dimensions
    sheet.auto_filter.add_filter_column(1, ["small"])
    sheet.row_dimensions[3].hidden = sheet.row_dimensions[4].hidden = True
    sheet.column_dimensions["F"].hidden = True
    book["Tree"].sheet_state = "veryHidden"


def paint(book):
    fill = PatternFill("solid", fgColor="FFFF00")
    for sheet in book:
        sheet.column_dimensions["B"].fill = sheet["XFD1048576"].fill = fill


def protect(book):
    book.security = WorkbookProtection(lockStructure=True)
    book["Costs"].protection.sheet = True


def with_formula(data, stored):
    """The cost of a burn-out comes from another sheet."""
    cell = f'<c r="F4"><f>Parameters!F2*100</f>{stored}</c>'
    return patched(data, COSTS, '<c r="F4".*?</c>', cell)


UNTIDY = {
    "filtered and hidden": lambda data: resaved(data, filter_and_hide),
    "formatted to the last cell": lambda data: resaved(data, paint),
    "protected": lambda data: resaved(data, protect),
    "dimension too small": lambda data: patched(data, COSTS, 'ref="A1:G4"', 'ref="A1"'),
    "dimension too large": lambda data: patched(data, COSTS, ':G4"', ':XFD1048576"'),
    "a formula": lambda data: with_formula(data, "<v>100</v>"),
}


@pytest.mark.parametrize("mess", UNTIDY)
@pytest.mark.slow
def test_the_result_is_that_of_the_clean_file(site, mess):
    site.write_bytes(before := UNTIDY[mess](site.read_bytes()))
    assert (run(site)["total"], run(site)["total"]) == (LOSS, LOSS)
    books.assert_untouched(before, site.read_bytes())


@pytest.mark.parametrize("stored", ["", "<v/>", "<v>0</v>"])
def test_a_formula_with_no_stored_value_is_named(site, stored):
    site.write_bytes(with_formula(site.read_bytes(), stored))
    assert refusal(site, "run", site).startswith("Costs!F4: ")


@pytest.mark.parametrize(
    "setting", ['calcMode="manual" calcOnSave="0"', 'calcCompleted="0"', 'fullCalcOnLoad="1"']
)
def test_formulas_that_were_saved_without_calculating_get_a_warning(site, setting):
    site.write_bytes(patched(site.read_bytes(), WORKBOOK, "<calcPr[^>]*>", f"<calcPr {setting}/>"))
    assert "F9" not in firerisk("check", site).stderr
    site.write_bytes(with_formula(site.read_bytes(), "<v>100</v>"))
    assert "F9" not in firerisk("check", site).stderr
    site.write_bytes(with_formula(site.read_bytes(), "<v>90</v>"))
    assert "Costs!F4: The formula gives 100, but" in firerisk("check", site).stderr
    site.write_bytes(patched(site.read_bytes(), COSTS, "Parameters!F2", "MAX(F2:F3)"))
    assert "Costs!F4: The workbook is marked as not calculated" in firerisk("check", site).stderr


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_date_for_a_number_is_named_in_either_epoch(site, from_1904):
    def type_date(book):
        book.epoch = CALENDAR_MAC_1904 if from_1904 else book.epoch
        book["Costs"]["F2"] = dt.datetime(2024, 5, 17)

    site.write_bytes(resaved(site.read_bytes(), type_date))
    message = refusal(site, "run", site)
    assert message.startswith("Costs!F2: ") and "date" in message


def test_macros_are_kept_and_left_out_of_the_client_copy(site):
    data = patched(site.read_bytes(), "[Content_Types].xml", r'[^"]*sheet.main\+xml', MACROS)
    before = books.zipped(books.parts(data) | {"xl/vbaProject.bin": b"\xd0\xcf macros"})
    (site := site.with_suffix(".xlsm")).write_bytes(before)
    assert run(site)["total"] == LOSS
    books.assert_untouched(before, site.read_bytes())
    assert "end in .xlsm" in refusal(site, "run", site, "-o", site.with_name("out.xlsx"))
    firerisk("share", site, "-o", client := site.with_name("client.xlsx"))
    assert "xl/vbaProject.bin" not in books.parts(client.read_bytes())


ODD_NAMES = ["Västra  verket", "Va\u0308stra", "工場 🔥", "{0} [1] 100% & #2's", "a.b.c", "=1+1"]
# The last is not UTF-8, as in a folder from an old Windows archive.
ODD_NAMES += ["<b>\x01\n", "V\udce4stra"] * (sys.platform == "linux")


@pytest.mark.parametrize("name", ODD_NAMES, ids=ascii)
@pytest.mark.slow
def test_any_file_name_will_do_and_names_the_site(site, name):
    (folder := site.with_name(name)).mkdir()
    site = site.rename(folder / f"{name}.XLSX")
    assert (run(site)["total"], run(site)["total"]) == (LOSS, LOSS)
    books.assert_sound(site.read_bytes())
    site.write_bytes(resaved(site.read_bytes()))
    firerisk("run", site, "--iterations", 20)
    assert list(folder.iterdir()) == [site]


COMMANDS = [["check"], ["run"], ["add-sheet", "Flows"], ["share", "-o", "client.xlsx"]]


@pytest.mark.parametrize("case", ["truncated", "encrypted", "xls", "xlsb", "ods", "strict", "deep"])
def test_every_command_refuses_a_file_that_it_cannot_read(site, case, monkeypatch):
    monkeypatch.chdir(site.parent)
    data = REFUSED[case][0]
    site.write_bytes(patched(data, WORKBOOK, '"Data"', '"Areas"') if case == "deep" else data)
    for command, *rest in COMMANDS:
        message = refusal(site, command, site, *rest)
        assert message.startswith(f"{site}: ") and re.search(REFUSED[case][1], message)


@pytest.mark.parametrize("cause", ["open in Excel", "read-only"])
def test_a_file_that_cannot_be_written_can_still_be_checked_and_copied(site, cause):
    if cause == "read-only":
        site.chmod(0o444)
    else:
        site.with_name(f"~${site.name}").touch()
    assert cause in refusal(site, "run", site)
    assert cause in refusal(site, "add-sheet", site, "Flows")
    firerisk("check", site)
    assert run(site, "-o", site.with_name("copy.xlsx"))["total"] == LOSS
