import openpyxl
import pytest

from firerisk_xl.hazards.hazop import GUIDE_WORDS
from firerisk_xl.pages.input_sheet import HEADER_ROW
from firerisk_xl.sheets.hazards.format import SHEETS
from tests.hazards.tables import TABLES
from tests.office import needs_validator, validation_errors
from tests.sites import SIMPLE, workbook_of
from tests.xlsx.commands import firerisk, run


def rows(path, tab):
    found = openpyxl.load_workbook(path)[tab].values
    return [[cell for cell in row if cell is not None] for row in found]


@needs_validator
@pytest.mark.parametrize("language", ["en", "sv"])
@pytest.mark.slow
def test_new_sheets_claim_no_hazard_and_change_no_result(tmp_path, language):
    firerisk("new", path := tmp_path / "site.xlsx", "--long", "--language", language)
    before = run(path)
    firerisk("add-sheet", path, *(sheet.name[language] for sheet in SHEETS))
    assert firerisk("check", path).stderr == "" and run(path) == before
    book = openpyxl.load_workbook(path)
    assert not {"Risk register", "Riskregister"} & set(book.sheetnames)
    for sheet in SHEETS:
        tab = book[sheet.name[language]]
        assert any(cell.value for cell in tab[HEADER_ROW + 2])
        assert tab.data_validations.count
    assert validation_errors(path) == []


def test_hazop_gets_a_row_for_each_deviation_of_the_chosen_nodes(tmp_path):
    nodes = "Node,Chosen,Parameter 1,Parameter 2\nOven,yes,temperature,speed\nTank,no,level"
    path = workbook_of(SIMPLE | {"HazOp nodes": nodes}, tmp_path / "site.xlsx")
    firerisk("add-sheet", path, "HazOp")
    assert [row[:3] for row in rows(path, "HazOp")[HEADER_ROW + 1 :] if row] == [
        ["Oven", "temperature", "more"],
        ["Oven", "temperature", "less"],
        *(["Oven", "speed", word.en] for word in GUIDE_WORDS),
    ]


@pytest.fixture
def filled(tmp_path):
    return workbook_of(SIMPLE | TABLES, tmp_path / "site.xlsx")


def test_deviations_that_hazop_lacks_are_listed_to_be_pasted(filled):
    run(filled)
    listed = [row[:3] for row in rows(filled, "HazOp rows to add") if len(row) == 4]
    assert listed[1:] == [["Solvent tank", "level", "less"]]


def test_the_matrix_shows_hazards_and_scenarios_in_their_cells(filled):
    run(filled)
    sheet = openpyxl.load_workbook(filled)["Risk matrix"]
    row = next(row for row in sheet if str(row[0].value).startswith("3 occasional"))
    assert [cell.value for cell in row[2:7]] == [None, None, "6\nS1\nWhole site", "4", "1"]
    assert len({cell.fill.fgColor.rgb for cell in row[2:7]}) == 3


def test_the_client_gets_register_and_matrix_without_the_notes(filled):
    firerisk("share", filled, "-o", copy := filled.with_name("client.xlsx"))
    book = openpyxl.load_workbook(copy)
    assert book.sheetnames[-2:] == ["Risk register", "Risk matrix"]
    text = str([list(sheet.values) for sheet in book])
    assert "Move the pallets" in text and "Private remark" not in text


def test_help_fits_excel():
    for column in (column for sheet in SHEETS for column in sheet.columns):
        assert max(len(column.help.en), len(column.help.sv)) <= 255
