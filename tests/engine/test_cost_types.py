"""A type that is added to the table of cost types is counted everywhere."""

import json
import subprocess
import sys
from dataclasses import fields

import openpyxl
import pytest
from pytest import approx

from firerisk_xl.analysis.results import ExpectedAnnual
from firerisk_xl.model.costs import KINDS
from tests.sites import SIMPLE, workbook_of

# Runs the command line as if two types had been written into the table, and nothing else changed.
WITH_NEW_TYPES = """
import importlib.util, runpy, sys

spec = importlib.util.find_spec("firerisk_xl.model.costs")
source = spec.loader.get_source(spec.name).replace("COST_TYPES = {", '''COST_TYPES = {
    "clean-up": CostType(*[Text("Clean-up", "Sanering")] * 3, is_insured=True),
    "fines": CostType(*[Text("Fines", "Viten")] * 3),''')
module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
exec(source, vars(module))
"""
COMMAND = "runpy.run_module('firerisk_xl', run_name='__main__')"
FUNCTION = """
from firerisk_xl import load
from firerisk_xl.analysis.study import Study
from firerisk_xl.excel.functions.calling import call
from firerisk_xl.excel.functions.site import GROUP

(function,) = (each for each in GROUP.functions if each.name == "FR_EXPECTED_LOSS")
print(call(function, [[[None]], [[None]], [["viten"]]], "en", lambda: Study(load(sys.argv[1]))))
"""
SITE = SIMPLE | {
    # Pages show means, which these ranges leave at Base.
    "Parameters": "Parameter,Base\nfrequency,1\nstaff,0.6\nsprinkler,0.95\ndeductible,120",
    "Costs": SIMPLE["Costs"].replace("50,100,200", ",100,").rstrip()
    + """
        C4,destroyed,,clean-up,40,50,60
        C5,medium,,viten,,5,
        C6,medium,,hidden,,1,""",
}
# A fire is small, medium or a burn-out with probabilities 0.6, 0.38 and 0.02.
CLEAN_UP, FINES, INSURER = 0.02 * 50, 0.38 * 5, 0.02 * (100 + 50 - 120)
TOTAL = 15.6 + CLEAN_UP + FINES + 0.38


def with_new_types(code, *arguments):
    line = [sys.executable, "-c", WITH_NEW_TYPES + code, *map(str, arguments)]
    return subprocess.check_output(line, text=True, encoding="utf-8", errors="replace")


def below(sheet, heading):
    """The number under the first cell with that heading."""
    cell = next(cell for row in sheet.iter_rows() for cell in row if cell.value == heading)
    return sheet.cell(cell.row + 1, cell.column).value


@pytest.fixture
def path(tmp_path):
    return workbook_of(SITE, tmp_path / "site.xlsx")


@pytest.mark.slow
def test_a_run_counts_new_types_in_its_json_and_on_its_pages(path):
    found = json.loads(with_new_types(COMMAND, "run", path, "--iterations", 200, "--json", "-"))
    (results,) = found["alternatives"]
    expected = results["expected_annual"]
    assert expected["total"] == approx(TOTAL)
    assert (expected["insurer"], expected["owner"]) == approx((INSURER, TOTAL - INSURER))
    assert [point["loss"] for point in results["risk_profile"]] == [10, 26, 150]
    (bar,) = (bar for bar in results["tornado"] if bar["code"] == "C4")
    assert bar["at_max"] - bar["at_min"] == approx(0.02 * 20) and "Clean-up" in bar["label"]
    book = openpyxl.load_workbook(path)
    for page in ("Summary", "Scenarios"):
        shown = [below(book[page], heading) for heading in ("Clean-up", "Fines", "Total")]
        assert shown == approx([CLEAN_UP, FINES, TOTAL], rel=1e-3)


@pytest.mark.slow
def test_a_portfolio_counts_new_types(path):
    output = path.with_name("all.xlsx")
    found = json.loads(with_new_types(COMMAND, "portfolio", path, "-o", output, "--json", "-"))
    assert found["total"]["expected_annual"]["fines"] == approx(FINES)
    assert found["total"]["expected_annual"]["total"] == approx(TOTAL)
    sheets = openpyxl.load_workbook(output).worksheets
    (sheet,) = (each for each in sheets if any("Fines" in row for row in each.values))
    assert below(sheet, "Fines") == approx(FINES, rel=1e-3)


@pytest.mark.slow
def test_the_worksheet_function_and_the_template_offer_new_types(path):
    assert float(with_new_types(FUNCTION, path)) == approx(FINES)
    with_new_types(COMMAND, "new", template := path.with_name("new.xlsx"), "--long")
    choices = openpyxl.load_workbook(template)["Costs"].data_validations.dataValidation
    assert any("Fines" in (each.formula1 or "") for each in choices)


def test_the_public_results_have_a_field_for_every_kind():
    assert {each.name for each in fields(ExpectedAnnual)} == set(KINDS)
