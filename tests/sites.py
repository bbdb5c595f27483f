"""Builds sites for tests, from tables written as CSV text or as lists of rows."""

import csv
import io
import json
import textwrap

import xlsxwriter

from firerisk_xl.problems import InputError
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import read_site
from workbooks.published import CASES

# Report 3113 §2.3: 15.6 a fire.
SIMPLE = {
    "Areas": "Area\nHall",
    "Parameters": """
        Code,Parameter,Area,Alternative,Min,Base,Max
        F,frequency,,,,1,
        S,staff,,,0.4,0.6,0.8
        K,sprinkler,,,0.9,0.95,0.99
    """,
    "Costs": """
        Code,Outcome,Area,Type,Min,Base,Max
        C1,small,,property,,10,
        C2,medium,,property,,20,
        C3,destroyed,,property,50,100,200
    """,
    "Tree": """
        Node,Branch,Probability,Next
        Staff,succeed,staff,small
        Staff,fail,,Sprinkler
        Sprinkler,works,sprinkler,medium
        Sprinkler,fails,,destroyed
    """,
}


def rows_of(table):
    if not isinstance(table, str):
        return [list(row) for row in table]
    text = textwrap.dedent(table).strip()
    return [[_typed(cell) for cell in row] for row in csv.reader(io.StringIO(text))]


def _typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


def grids_of(tables):
    """A table that is None is left out, so that `SIMPLE | {"Tree": None}` lacks its tree."""
    return [Grid(name, rows_of(table)) for name, table in tables.items() if table is not None]


def site_of(tables):
    return read_site(grids_of(tables), "Test site")


def problems_of(tables):
    """Errors and warnings alike, as they are printed."""
    try:
        return [str(problem) for problem in site_of(tables).problems]
    except InputError as error:
        return [str(problem) for problem in error.problems]


def workbook_of(tables, path):
    with xlsxwriter.Workbook(
        path, {"strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        for grid in grids_of(tables):
            sheet = book.add_worksheet(grid.name)
            for index, row in enumerate(grid.rows):
                sheet.write_row(index, 0, row)
    return path


def case_tables(name):
    """The tables of a published site, by its folder in workbooks/cases."""
    files = sorted((CASES / name).glob("*.csv"))
    return {file.stem.capitalize(): rows_of(file.read_text(encoding="utf-8")) for file in files}


def case_results(name):
    """The independently computed results of a published site, one entry an alternative."""
    return json.loads((CASES / name / "expected.json").read_text(encoding="utf-8"))["alternatives"]
