"""The functions that read the site, from the VBA wrapper and a workbook's cells."""

import re

import pytest

import firerisk_xl
from firerisk_xl.analysis.study import Study
from firerisk_xl.excel.addin.vba import ENTRIES, modules
from firerisk_xl.excel.functions import functions
from firerisk_xl.excel.values import ERRORS
from tests.excel.samples import SETTINGS, SITE, STORE, TOTAL, workbook
from tests.excel.vba_host import Excel, with_struck_letters
from tests.shared import ROOT
from tests.sites import workbook_of
from tests.survey.sites import FACTS, expected, survey

KNOWN = [
    ("EXPECTED_LOSS", (), TOTAL),
    ("EXPECTED_LOSS", ("better",), 20),
    ("EXPECTED_LOSS", (None, "store"), STORE),
    ("EXPECTED_LOSS", (None, None, "hidden"), 20 * (0.8 + 0.2 / 4)),
    ("EXPECTED_LOSS", (None, None, None, "owner"), 10 + 50 + 17),
    ("EXPECTED_LOSS", (None, None, None, "insurer"), TOTAL - 77),
    ("LOSS_IF", ("f", 5), 2.5 * TOTAL),
    ("LOSS_IF", ("W", 0), 10 + 520),
    ("LOSS_IF", ("W", 1), 10 + 0.8 * 120 + 0.2 * 400),
    ("LOSS_IF", ("S2", 0.5, "Better"), TOTAL),
    ("RISK_PROFILE", (None, [[10, 121, 500, 521]]), [[10, 2], [121, 0.4], [500, 0.25], [521, 0]]),
]


@pytest.fixture
def opened(addin, tmp_path):
    def opened(**changes):
        (tmp_path / "site.xlsx").write_bytes(workbook(**SITE | changes))
        excel = Excel(addin)
        excel.open_workbook(tmp_path / "site.xlsx")
        return excel

    return opened


def why(excel, cell="Z1"):
    return excel.formula("FR_WHY", excel.cells(cell), cell="Z2")


@pytest.mark.parametrize(("name", "arguments", "expected"), KNOWN)
def test_figures_worked_by_hand(opened, name, arguments, expected):
    excel = opened()
    near = [*map(pytest.approx, expected)] if name == "RISK_PROFILE" else pytest.approx(expected)
    assert excel.formula(f"FR_{name}", *arguments) == near, why(excel)


def test_the_tornado_and_the_percentiles_follow_the_one_uncertain_quantity(opened):
    excel = opened()
    ((code, _, *ends),) = excel.formula("FR_TORNADO")
    assert (code, ends) == ("F", pytest.approx([TOTAL / 2, 1.5 * TOTAL]))
    ((*_, first, last),) = excel.formula("FR_TORNADO", None, None, True)
    assert (first, last) == (1, 1)
    # The triangle on 1 to 3 has an eighth of its area below 1.5; a stratum is 1/2000 wide.
    low, median = excel.formula("FR_SIMULATE", [[0.125, 0.5]])
    assert [*low, *median] == pytest.approx([0.75 * TOTAL, TOTAL], rel=2e-3)


def test_every_function_of_the_site_is_checked():
    checked = {f"FR_{name}" for name, _, _ in KNOWN} | {"FR_TORNADO", "FR_SIMULATE"}
    assert checked == {name for name, function in functions().items() if function.reads_site}


@pytest.mark.slow
def test_an_edit_changes_the_result_and_excel_is_told_to_ask_again(opened):
    excel = opened()
    assert excel.formula("FR_EXPECTED_LOSS") == pytest.approx(TOTAL)
    excel.cells("Parameters!F2").vba_set("Value", 3.0)
    assert excel.formula("FR_EXPECTED_LOSS") == pytest.approx(1.5 * TOTAL)
    wrappers = re.findall(r"Function (FR_\w+)(.*?)End Function", modules(SETTINGS)[ENTRIES], re.S)
    volatile = {name for name, code in wrappers if "Application.Volatile" in code}
    assert volatile == {name for name, function in functions().items() if function.reads_site}


def test_a_recalculation_with_the_same_inputs_simulates_nothing(opened, monkeypatch):
    excel = opened()
    first = excel.formula("FR_SIMULATE", 0.9)
    monkeypatch.setattr(Study, "_simulate", None)
    excel.cells("Own!A1").vba_set("Value", 3.0)
    assert excel.formula("FR_SIMULATE", 0.9) == first


def test_an_area_merged_downwards_holds_for_both_rows(opened):
    def costs(book, sheet):
        for index, row in enumerate(SITE["Costs"]):
            sheet.write_row(index, 0, row)
        sheet.merge_range("B3:B4", "Hall")

    assert opened(Costs=costs).formula("FR_EXPECTED_LOSS") == pytest.approx(TOTAL)


@pytest.mark.parametrize(
    ("name", "arguments", "error", "cause"),
    [
        ("EXPECTED_LOSS", ("Beter",), "#VALUE!", 'Did you mean "Better"'),
        ("EXPECTED_LOSS", (None, None, "property", "owner"), "#NUM!", "a type or a payer"),
        ("LOSS_IF", ("S", 1.5), "#NUM!", "between 0 and 1"),
        ("LOSS_IF", ("S2", 0.5), "#NUM!", "belongs to the alternative Better"),
        ("SIMULATE", (0.5, None, 1e6), "#NUM!", "Simulation button"),
    ],
)
def test_bad_arguments(opened, name, arguments, error, cause):
    excel = opened()
    assert ERRORS[excel.formula(f"FR_{name}", *arguments)] == error
    assert cause in why(excel)


def test_a_fault_in_the_site_is_named_with_its_cell(opened):
    excel = opened(Barriers=[SITE["Barriers"][0], ["W", "Hall", "Store", 75]])
    assert ERRORS[excel.formula("FR_EXPECTED_LOSS")] == "#VALUE!"
    assert "Barriers!D2" in why(excel)


def test_a_function_cannot_stand_on_a_sheet_that_it_reads(opened):
    excel = opened()
    assert ERRORS[excel.formula("FR_EXPECTED_LOSS", cell="Costs!H1")] == "#REF!"
    assert "one of your own" in why(excel, "Costs!H1")


def test_it_can_stand_on_a_sheet_that_is_only_named_like_one(opened):
    excel = opened(**{"Flow study": [["My notes"]]})
    assert excel.formula("FR_EXPECTED_LOSS", cell="Flow study!H1") == pytest.approx(TOTAL)


@pytest.mark.parametrize("version", [1, 2])
def test_a_sheet_of_format_2_is_the_users_own_in_format_1(opened, version):
    insurance = [["Programme", "Deductible", "Premium"], ["Now", 10, 5]]
    site = [*(row for row in SITE["Site"] if row[0] != "Format"), ["Format", version]]
    found = opened(Site=site, Insurance=insurance).formula("FR_EXPECTED_LOSS", cell="Insurance!H1")
    assert found == pytest.approx(TOTAL) if version == 1 else ERRORS[found] == "#REF!"


def test_python_is_asked_once_about_the_sheets_however_many_there_are(opened):
    excel = opened(**{f"Notes {number}": [] for number in range(5)})
    assert excel.formula("FR_EXPECTED_LOSS") == pytest.approx(TOTAL)
    assert excel.outside.asked == ["input_sheets", "compute"]


@pytest.mark.parametrize(("stray", "figure"), [(None, pytest.approx(TOTAL)), ("x", 2042)])
def test_a_sheet_is_read_as_far_as_its_values_go_up_to_a_limit(opened, stray, figure):
    def costs(book, sheet):
        for index, row in enumerate(SITE["Costs"]):
            sheet.write_row(index, 0, row)
        sheet.write("Z9000", stray, book.add_format({"bold": True}))

    excel = opened(Costs=costs)
    assert excel.formula("FR_EXPECTED_LOSS") == figure
    assert not stray or why(excel).startswith("Costs!A1:Z9000: A function reads at most 200,000")


@pytest.mark.slow
def test_the_result_sheets_in_a_workbook_are_not_taken_for_inputs(addin):
    path = ROOT / "tests" / "frozen" / "format-1.xlsx"
    excel = Excel(addin)
    excel.open_workbook(path)
    found = excel.formula("FR_EXPECTED_LOSS")
    assert found == pytest.approx(Study(firerisk_xl.load(path)).expected()), why(excel)


def test_struck_rows_and_letters_a_total_row_and_a_renamed_tab_are_read_as_a_run_reads_them(
    addin, tmp_path, monkeypatch
):
    def costs(book, sheet):
        for index, row in enumerate(SITE["Costs"]):
            sheet.write_row(index, 0, row)
        sheet.write_row(index + 1, 0, row, book.add_format({"font_strikeout": True}))

    def barriers(book, sheet):
        head, row = SITE["Barriers"]
        columns = [{"header": name} for name in head]
        columns[0]["total_string"] = "All walls"
        sheet.add_table(0, 0, 2, 3, {"columns": columns, "total_row": True, "data": [row]})
        sheet.write("D2", "0,9 0,75")

    # The interpreter knows no fonts within a cell, so these answer as Excel is documented to.
    with_struck_letters(monkeypatch, "0,9 0,75", 4)
    tabs = {name: rows for name, rows in SITE.items() if name != "Barriers"}
    (path := tmp_path / "site.xlsx").write_bytes(
        workbook(**tabs | {"Costs": costs, "Fire barriers": barriers})
    )
    excel = Excel(addin)
    excel.open_workbook(path)
    assert excel.formula("FR_EXPECTED_LOSS") == pytest.approx(TOTAL), why(excel)


@pytest.mark.parametrize("example", ["abb", "avesta"])
@pytest.mark.slow
def test_the_examples_give_what_their_files_give(addin, example):
    path = ROOT / "workbooks" / f"{example}.xlsx"
    excel = Excel(addin)
    excel.open_workbook(path)
    filed = firerisk_xl.analyse(firerisk_xl.load(path), iterations=1000).alternatives[0]
    total = excel.formula("FR_EXPECTED_LOSS", None, None, None, "total")
    assert total == pytest.approx(filed.expected_annual.total, rel=1e-12)
    high = excel.formula("FR_SIMULATE", 0.95, None, 1000)
    assert high == [[pytest.approx(filed.simulation.p95, rel=1e-12)]]


@pytest.mark.parametrize(("version", "ceded"), [(1, 0), (2, (90 - 50) / 3)])
def test_a_set_of_losses_counts_from_format_2(opened, version, ceded):
    """The fire a year that is put out costs 30 on average, under a deductible of 50."""
    head, _, *burn_outs = SITE["Costs"]
    excel = opened(
        Site=[["Setting", "Value"], ["Format", version]],
        Costs=[[*head, "Variation"], ["out", None, "property", 30, "Claims"], *burn_outs],
        Losses=[["Set", "Amount"], ["Claims", 0], ["Claims", 0], ["Claims", 90]],
    )
    found = excel.formula("FR_EXPECTED_LOSS", None, None, None, "insurer")
    assert found == pytest.approx(TOTAL - 77 + ceded), why(excel)


@pytest.mark.slow
def test_the_functions_read_a_survey(addin, tmp_path):
    workbook_of({"Own": "Mine"} | survey(), tmp_path / "site.xlsx")
    excel = Excel(addin)
    excel.open_workbook(tmp_path / "site.xlsx")
    slower = survey(Facts=FACTS.replace("16,20,24", ",30"))
    assert excel.formula("FR_EXPECTED_LOSS") == pytest.approx(expected(survey())["total"])
    assert excel.formula("FR_LOSS_IF", "TMAX", 30) == pytest.approx(expected(slower)["total"])
