import openpyxl
import pytest
from pytest import approx

from firerisk_xl.evidence.library import ORIGIN
from firerisk_xl.evidence.library import TOPICS as LIBRARY
from firerisk_xl.sheets.evidence import TOPICS
from firerisk_xl.sheets.evidence import estimate_columns as e
from tests.evidence.sites import filled, firerisk, json_of, worked_tables
from tests.evidence.tables import TABLES
from tests.office import needs_validator, validation_errors
from tests.sites import problems_of, workbook_of

SHEETS = [sheet for topic in TOPICS for sheet in topic.sheets]


@pytest.fixture(scope="module", params=["en", "sv"])
def added(request, tmp_path_factory):
    """The template with every evidence sheet added and then run, and its JSON before and after."""
    path = tmp_path_factory.mktemp("added") / "site.xlsx"
    firerisk("new", path, "--long", "--language", request.param)
    before = json_of(path)
    firerisk("add-sheet", path, *(sheet.name.en for sheet in SHEETS))
    return request.param, path, before, json_of(path)


@pytest.mark.slow
def test_added_sheets_change_no_result(added):
    *_, before, after = added
    assert after == before and not after["warnings"]


@needs_validator
@pytest.mark.slow
def test_added_sheets_are_valid_xml(added):
    assert validation_errors(added[1]) == []


@pytest.mark.slow
def test_the_reference_sheet_shows_the_library_with_its_age_and_sources(added):
    language, path, *_ = added
    rows = list(openpyxl.load_workbook(path)[e.REFERENCE_DATA.name[language]].values)
    assert "1990" in rows[1][0]
    figures = [row for row in rows[4:] if row[1]]
    assert len(figures) == sum(len(topic.figures) for topic in LIBRARY)
    assert all(None not in row[7:11] for row in figures)
    assert figures[0][2:10] == ("p1", 0.499, 0.465, 0.533, None, 852, "1996–1998", "4")
    assert (0.701, 0.705) in [(row[3], row[6]) for row in figures]


def test_help_and_drop_downs_fit_excel():
    for column in (column for sheet in SHEETS for column in sheet.columns):
        for language in ("en", "sv"):
            assert len(column.help[language]) <= 255
            assert len(",".join(choice[language] for choice in column.choices)) <= 255


def test_the_drop_downs_of_floor_areas_are_in_the_library():
    for use in e.USE.choices:
        assert ORIGIN.figure("Other manufacturing", use.sv).measure == use
    for building in e.BUILDING_TYPE.choices:
        assert ORIGIN.figures_of(building.sv)[0].subject == building


@pytest.mark.parametrize("name", TABLES)
def test_each_example_is_valid_on_the_template(name):
    assert problems_of(worked_tables() | {name: TABLES[name]}) == []


@pytest.mark.slow
def test_all_examples_together_and_the_clients_copy(tmp_path):
    path = workbook_of(filled(), tmp_path / "site.xlsx")
    found = json_of(path)
    assert not found["warnings"]
    book = openpyxl.load_workbook(path)
    last = [row for row in book["Risk over time"].values if row[0] == "2024"]
    first = found["alternatives"][0]
    assert (last[0][7], last[0][4]) == approx(
        (first["expected_annual"]["total"], first["simulation"]["mean"])
    )
    assert {"Fires counted", "Estimate results"} < set(book.sheetnames)

    firerisk("share", path, "-o", tmp_path / "client.xlsx")
    client = openpyxl.load_workbook(tmp_path / "client.xlsx")
    assert {"Updates", "Risk over time"} < set(client.sheetnames)
    assert not any("service firm" in str(row) for sheet in client for row in sheet.values)
