"""What the sheets Tables, Stress cases and Maximum losses refuse, and what the pages show."""

import json
import math

import pytest
from pytest import approx

from firerisk_xl.analysis.collect import results_of
from firerisk_xl.analysis.maximum_losses import frequency_of, largest_losses, maximum_losses
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.book import canvas_of
from firerisk_xl.pages.client_copy import client_copy
from firerisk_xl.pages.scenarios import scenarios
from firerisk_xl.pages.sensitivity import sensitivity
from firerisk_xl.pages.template import sheet_called, sheet_to_add, site_canvases, template
from firerisk_xl.pages.what_if import what_if
from firerisk_xl.pages.worked_site import worked_site
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import read_site
from tests.sites import SIMPLE, grids_of, problems_of, site_of
from tests.spread.sites import grid_site, sampled_only

TWO = SIMPLE | {"Site": "Setting,Value\nFormat,2"}
# Undiscounted over ten years, the NPV is 10 × frequency × (1 − staff) × 0.95 × 80 − 300.
CHOICE = SIMPLE | {
    "Site": "Setting,Value\nFormat,2\nDiscount rate,0\nHorizon,10",
    "Alternatives": "Alternative,Investment,In detail\nBare\nSprinklers,300,yes",
    "Parameters": """
        Code,Parameter,Alternative,Min,Base,Max
        F,frequency,,,1,
        S,staff,,0.4,0.6,0.8
        K0,sprinkler,,,0,
        K,sprinkler,Sprinklers,0.9,0.95,0.99
    """,
}
TABLES = "Table,Rows,Row values,Columns,Column values,Alternative,Result,Note\n"
CASES = "Case,Input,Value,Factor,Note\n"
DEFINITIONS = "Name,Works,Fails,Barriers fail up to\n"
ASKED = CHOICE | {
    "Tables": TABLES
    + "Pays?,staff,,F,0.5; 1; 2,,npv,SECRET\nPrice,Investment (Sprinklers),250; 350,,,,npv",
    "Stress cases": CASES + "Off half the year,K,,0.5,SECRET",
}


def study_of(tables):
    return Study(site_of(tables), iterations=20)


def canvas(page, tables):
    study = study_of(tables)
    return canvas_of(study, None, page(study))


def text_of(*canvases):
    return " ".join(str(cell.value) for each in canvases for cell in each.cells.values())


def test_the_json():
    found = results_of(study_of(ASKED)).to_dict()
    assert found == json.loads(json.dumps(found))
    pays, price = found["tables"]
    assert pays["rows"] == approx([0.4, 0.5, 0.6, 0.7, 0.8]) and pays["columns"] == [0.5, 1, 2]
    assert pays["values"][0] == approx([-72, 156, 612])
    assert price == {
        "name": "Price",
        "rows": [250, 350],
        "columns": [],
        "values": [[approx(54)], [approx(-46)]],
    }
    bare, sprinklers = found["alternatives"]
    assert bare["stress_cases"] == [{"name": "Off half the year", "expected_loss": approx(46)}]
    assert sprinklers["stress_cases"][0]["expected_loss"] == approx(46 - 0.4 * 0.475 * 80)
    same = {"compartment": "Hall", "property": 100, "interruption": 0, "total": 100}
    assert bare["maximum_losses"] == [{"name": "EML", **same}, {"name": "MFL", **same}]


def test_the_line_runs_between_the_cells_that_pay_and_those_that_do_not():
    cells = canvas(what_if, ASKED | {"Stress cases": None}).cells
    heat = {place: cell for place, cell in cells.items() if isinstance(cell.value, float)}
    heat = {place: cell for place, cell in heat.items() if cell.style.fill}
    assert len(heat) == 15 + 2
    for (row, column), cell in heat.items():
        for side, other in (("bottom", (row + 1, column)), ("right", (row, column + 1))):
            flips = other in heat and (heat[other].value > 0) != (cell.value > 0)
            assert (side in cell.style.heavy) == flips
    assert sum(bool(cell.style.heavy) for cell in heat.values()) > 6


def test_the_client_gets_the_page_without_notes():
    text = text_of(*client_copy(study_of(ASKED), ["What if"]))
    assert "Off half the year" in text and "Pays?" in text and "SECRET" not in text


def test_sensitivity_has_a_table_of_the_two_widest_bars_unless_the_sheet_has_one():
    page = canvas(sensitivity, SIMPLE)
    heat = [c.value for c in page.cells.values() if isinstance(c.value, float) and c.style.fill]
    assert len(heat) == 25
    assert (heat[0], heat[-1]) == approx((4 + 0.6 * (19 + 2.5), 8 + 0.2 * (19 + 10)))
    assert "two inputs" in text_of(page)
    assert "two inputs" not in text_of(canvas(sensitivity, ASKED))
    assert what_if(study_of(SIMPLE)) is None


def test_an_alternative_in_detail_has_its_own_tornado_with_the_values_at_its_ends():
    charts = [placed.chart for placed in canvas(sensitivity, CHOICE).charts]
    _, own = (chart for chart in charts if chart.kind == "tornado")
    low, high = own.series
    place = low.x.index("sprinkler (Sprinklers)")
    assert (low.y[place], high.y[place]) == approx((17.2, 14.32))
    assert (low.point_labels[place], high.point_labels[place]) == ("0.9", "0.99")
    assert "By outcome, a year: Sprinklers" in text_of(canvas(scenarios, CHOICE))


def test_a_factor_on_a_fault_tree_follows_the_other_rows_of_its_case():
    tables = TWO | {
        "Parameters": "Parameter,Base,Computed from\nfrequency,1\nstaff,0\nsprinkler,,Works",
        "Fault trees": "Event,Input to,Type,Code,Base\nWorks,,and\nPump,Works,probability,P,0.9\n"
        "Valve,Works,probability,,0.8",
        "Stress cases": CASES + "Both,sprinkler,,0.5\nBoth,P,0.25",
    }
    (case,) = results_of(study_of(tables)).alternatives[0].stress_cases
    assert case.expected_loss == approx(100 - 80 * 0.5 * 0.25 * 0.8)


@pytest.mark.parametrize(
    ("sheet", "rows", "told"),
    [
        ("Tables", "T,staf", 'B2: "staf" is no Code, Link or name of a parameter. Did you mean'),
        ("Tables", "T,F", 'C2: "Fires a year" has no Min and Max'),
        ("Tables", "T,S,0.5; 90", 'C2: "staff" cannot be 90: a probability'),
        ("Tables", 'T,S,"0.5, 0.7"', 'C2: "0.5, 0.7" cannot be read as one number'),
        ("Tables", "T,S," + "0;" * 26, "C2: A list may have at most 25"),
        ("Tables", "T,S,,staff", 'D2: Both ways of the table set "staff"'),
        ("Tables", "T,S,,,1", "D2: Columns is blank"),
        ("Tables", "T,S,,,,Bare,npv", 'F2: "Bare" is the baseline'),
        ("Tables", "T,S,,,,Foam", 'F2: "Foam" is not on the sheet Alternatives'),
        ("Tables", "T,S,,,,,profit", 'G2: "profit" is not one of'),
        ("Tables", "T,S\nT,C3", "A3: Row 2 is for the same thing"),
        ("Tables", "T,K", 'B2: "sprinkler (Sprinklers)" has no effect here'),
        ("Tables", "T,sprinkler,0.9,,,,npv", 'B2: "sprinkler" gets the same value in "Sprinklers"'),
        ("Tables", "T,A1,1,,,,npv", 'B2: The code "A1" was made up'),
        ("Stress cases", "X,S", "C2: Give either Value or Factor"),
        ("Stress cases", "X,S,0.5,2", "C2: Give either Value or Factor"),
        ("Stress cases", "X,S,,2", 'D2: "staff" cannot be 1.2'),
        ("Stress cases", "X,C1,-1", 'C2: "Property loss, small" cannot be -1'),
        ("Stress cases", "X,K,0\nX,sprinkler,,1", "B3: Row 2 is for the same thing"),
        ("Maximum losses", "X,stuff", 'B2: "stuff" is no Code'),
        ("Maximum losses", "X,frequency", 'B2: "frequency" is not the probability of a branch'),
        ("Maximum losses", "X,sprinkler,K", 'C2: "sprinkler (Sprinklers)" is also named'),
        ("Maximum losses", "X,,,80", "D2: Barriers fail up to (80) must be between 0 and 1"),
        ("Maximum losses", "NLE,alarm\nEML", "B2: NLE is left out of the results"),
    ],
)
def test_each_fault_is_told_once_with_its_cell(sheet, rows, told):
    head = {"Tables": TABLES, "Stress cases": CASES, "Maximum losses": DEFINITIONS}[sheet]
    (problem,) = problems_of(CHOICE | {sheet: head + rows})
    assert told in problem


def test_a_net_present_value_needs_an_appraisal_and_the_sheets_need_format_2():
    (problem,) = problems_of(TWO | {"Tables": TABLES + "T,S,,,,,npv"})
    assert "G2: A net present value needs" in problem
    old = SIMPLE | {"Tables": TABLES + "T,S", "Maximum losses": DEFINITIONS + "X,S"}
    assert ["set Format to 2" in each for each in problems_of(old)] == [True, True]
    assert [loss.name for loss in largest_losses(study_of(old))] == ["EML", "MFL"]


@pytest.mark.slow
@pytest.mark.parametrize("largest", [150, 2000])
def test_a_varying_cost_counts_at_its_largest_which_its_tail_reaches(largest):
    from scipy import stats

    costs = "Outcome,Type,Base,Variation,Largest\nsmall,property,10\nmedium,property,20\n"
    study = study_of(TWO | {"Costs": costs + f"destroyed,property,100,1,{largest}"})
    assert largest_losses(study)[0].total == largest
    tail = stats.lognorm(math.sqrt(math.log(2)), scale=100 / math.sqrt(2)).sf(largest)
    assert frequency_of(study, 0, largest) == approx(0.02 * tail, rel=0.01)


def grid_of(canvas):
    rows, columns = (1 + max(place[i] for place in canvas.cells) for i in (0, 1))
    at = {place: cell.value for place, cell in canvas.cells.items()}
    return Grid(canvas.name, [[at.get((r, c)) for c in range(columns)] for r in range(rows)])


@pytest.mark.parametrize("language", ["en", "sv"])
def test_the_usual_four_on_the_standard_tree(language):
    settings, tables = worked_site()
    sheet = sheet_called("Maximum losses")
    del tables[sheet]
    grids = list(map(grid_of, site_canvases(settings, tables, language)))
    site = read_site([*grids, grid_of(sheet_to_add(sheet, grids))], "")
    assert not site.problems
    today, sprinklered = (
        {loss.name: loss.total for loss in largest_losses(Study(site), index)} for index in (0, 1)
    )
    smoke, workshop = 1500 + 0.25 * 3000, 42_000 + 5000 + 9 * 3000
    assert today == approx({"NLE": smoke, "PML": smoke, "EML": workshop, "MFL": workshop + 24_000})
    assert sprinklered == approx(today | {"NLE": 120})


def test_a_new_survey_brings_the_four_and_keeps_them_in_another_language():
    canvases = template("en")
    (row,) = (row for (row, _), cell in canvases[1].cells.items() if cell.value == "Language")
    canvases[1].cells[row, 1].value = "sv"
    site = read_site(list(map(grid_of, canvases)), "")
    assert not site.problems
    nle, pml, eml, mfl = largest_losses(Study(site))
    assert not nle.burnt and not pml.burnt and 0 < nle.total <= pml.total < eml.total < mfl.total


def test_another_tree_starts_with_the_two_that_need_no_names():
    added = text_of(sheet_to_add(sheet_called("Maximum losses"), grids_of(TWO)))
    assert "EML" in added and "MFL" in added and "NLE" not in added


@pytest.mark.slow
def test_a_building_whose_spread_is_sampled_has_exact_maximum_losses():
    site = grid_site(3, 3, holds=(0.98, 0.99, 0.995))
    exact = maximum_losses(Study(site))
    with sampled_only():
        study = Study(site)
        assert study.model().is_estimated and maximum_losses(study) == exact
    eml, mfl = largest_losses(study)
    assert (len(eml.burnt), len(mfl.burnt)) == (1, 9)
    often = frequency_of(Study(site), 0, eml.total)
    assert frequency_of(study, 0, eml.total) == approx(often, rel=0.05)
    assert frequency_of(study, 0, mfl.total) is None
