"""The live model as a file. tests/excel/test_live_model.py has LibreOffice recalculate it."""

import re
import zipfile
from unittest.mock import patch

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx

from firerisk_xl.cli import main
from firerisk_xl.live import buildings, tabs
from firerisk_xl.live.inputs import defined_names
from firerisk_xl.live.spread import representatives
from firerisk_xl.pages.measure import pixels
from firerisk_xl.problems import FireRiskError
from tests.engine.random_sites import as_sheets
from tests.live.sites import canvases_of, named, priced_site, text_of
from tests.office import needs_validator, validation_errors
from tests.sites import SIMPLE, case_results, case_tables, workbook_of
from tests.survey import test_walls as walls
from tests.survey.sites import HALL, survey

# All are in Excel 2007, and none is volatile.
FUNCTIONS = """ABS COUNT COUNTA COUNTIF EXP IF IFERROR INDEX INT ISBLANK ISNUMBER LARGE LN MATCH MAX
    MEDIAN MIN NA NORMSDIST OR PV ROUND ROUNDUP ROWS SIGN SQRT SUM SUMPRODUCT"""
HOSTILE = '=1+1 "x" <b>&\x01'


def live(site, output, status=0):
    result = CliRunner().invoke(
        main, ["live", str(site), "-o", str(output)], catch_exceptions=False
    )
    assert result.exit_code == status, result.output
    return result


@pytest.fixture(scope="module")
def swedish(tmp_path_factory):
    """A file from the command, for a site with notes, a source and awkward names."""
    folder, (tables, _) = tmp_path_factory.mktemp("live"), priced_site(1)
    for row in tables["Parameters"]:
        row |= {"Note": "SECRET", "Source": "Leverantören"}
    tables["Costs"][0]["Code"] = "Skåp 1-a"
    sheets = {
        name: [[HOSTILE if cell == "Area 0" else cell for cell in row] for row in rows]
        for name, rows in as_sheets(tables).items()
    }
    assert "Sparade" in live(workbook_of(sheets, folder / "site.xlsx"), folder / "live.xlsx").output
    return folder / "live.xlsx"


@pytest.mark.slow
def test_the_file_has_stored_values_and_nothing_private(swedish):
    with zipfile.ZipFile(swedish) as package:
        content = b"".join(map(package.read, package.namelist()))
    for trace in (b"SECRET", b"vbaProject", b"externalLink", b't="array"', b"_xlfn", b"<f>1+1"):
        assert trace not in content
    assert "Leverantören".encode() in content
    book = openpyxl.load_workbook(swedish, data_only=True)
    assert book.sheetnames[:3] == ["Interaktiv modell", "Övriga indata", "Om modellen"]
    assert book.worksheets[0]["A2"].value.startswith("Kontroll: vid grundvärden ger formlerna")

    def value(name):
        ((tab, address),) = book.defined_names[name].destinations
        return book[tab][address].value

    assert "Riskjusterat värde" in {cell for row in book.worksheets[0].values for cell in row}
    assert value("input_Skåp_1_a") is None
    assert value("total_2") == approx(value("owner_2") + value("insurer_2")) and value("npv_2")


@pytest.mark.slow
@needs_validator
def test_the_file_is_valid_open_xml(swedish):
    assert validation_errors(swedish) == []


def test_it_replaces_an_earlier_model_but_never_a_site(tmp_path):
    site = workbook_of(SIMPLE, tmp_path / "site.xlsx")
    before = site.read_bytes()
    for _ in range(2):
        live(site, tmp_path / "live.xlsx")
    assert "would be lost" in live(site, site, status=1).output
    assert site.read_bytes() == before


@pytest.mark.slow
@pytest.mark.parametrize("case", ["abb-358", "avesta-nyby"])
def test_a_published_site_is_a_short_trail_from_left_to_right(case):
    canvases = canvases_of(case_tables(case))
    for n, published in enumerate(case_results(case), 1):
        assert named(canvases)[f"total_{n}"] == approx(published["expected_annual"]["total"], 1e-6)
    assert "Check: at Base" in text_of(canvases[0])
    front = canvases[0]
    assert sum(map(pixels, front.widths.values())) <= 1280
    assert sum(front.heights.values()) * 4 / 3 <= 520

    order = [canvas.name for canvas in canvases]
    for place, canvas in enumerate(canvases[3:], 3):
        for formula in {
            re.sub(r"\$?[A-Z]+\$?\d+", "X", c.formula or "") for c in canvas.cells.values()
        }:
            assert set(re.findall(r"([A-Z]+)\(", formula)) <= set(FUNCTIONS.split())
            assert len(formula) < 250
            sources = re.findall(r"'([^']+)'!|(\w+)!", formula)
            assert all(order.index(quoted or plain) < place for quoted, plain in sources)
            # Only halving and the tornado's rounding have a number of their own.
            assert set(re.findall(r"[\d.]+", formula)) <= {"0", "1", "2", "9"}


def test_a_site_with_nothing_uncertain_and_no_costs_has_a_model_too():
    certain = {
        "Parameters": "Parameter,Base\nfrequency,1",
        "Tree": "Node,Probability,Next\nStart,,small",
        "Costs": "Outcome,Type,Base\nsmall,persons,2",
    }
    canvases = canvases_of(SIMPLE | certain)
    assert named(canvases) == {"input_P1": None, "input_C1": None} | dict.fromkeys(
        ("total_1", "owner_1", "insurer_1"), 0
    )
    assert tabs.TORNADO.en not in [canvas.name for canvas in canvases]


def test_amounts_in_kronor_fit_their_columns_and_the_screen():
    costs = SIMPLE["Costs"].replace("50,100,200", "5e8,1e9,2e9")
    front, second, *_ = canvases_of(SIMPLE | {"Costs": costs.replace(",10,", ",3e9,")})
    assert sum(map(pixels, front.widths.values())) <= 1280
    # Ten digits and three separators, at 7 and 3 pixels.
    assert min(pixels(front.widths[column]) for column in range(1, 5)) >= 79
    assert second.cells[0, 6].value == approx(0.6 * 3e9 + 0.4 * (0.95 * 20 + 0.05 * 1e9))


def test_the_estimators_constants_say_what_they_are():
    (constants,) = (each for each in canvases_of(survey(HALL)) if each.name == "Constants")
    rows = {
        (cell.value, constants.cells[r, 2].value)
        for (r, c), cell in constants.cells.items()
        if c == 0 and r > 2
    }
    assert {("Seconds a minute", 60), ("The floor area, m²", 4000)} <= rows


def test_a_certain_wall_is_held_where_it_would_make_a_building_too_large():
    tables = walls.building("B; A,C;D,1", "A,B,0.6", "D,E,0.5")
    with patch.multiple(buildings, MOST_SETS=6, _FEWEST_SETS=6):
        canvases = canvases_of(tables)
    fallible = ("A", "B", 0.6, False), ("D", "E", 0.5, False)
    assert named(canvases)["total_1"] == approx(walls.brute_force(*fallible))
    assert "These barriers cannot be changed" in text_of(canvases[2])


def test_nothing_is_written_if_the_engine_has_a_rule_that_the_formulas_lack():
    changed = patch("firerisk_xl.engine.insurance.insurer_pays", lambda claim, *_: 0.9 * claim)
    with changed, pytest.raises(FireRiskError, match="would not give the study's figures"):
        canvases_of(SIMPLE)


def test_codes_that_differ_only_in_signs_get_a_name_each():
    names = defined_names(["a-1", "A_1", "a 1", "a_1_2", "m²"])
    assert names == ["input_a_1_3", "input_A_1", "input_a_1_4", "input_a_1_2", "input_m_"]


def test_a_few_sets_stand_for_many_also_in_the_tail():
    chance = np.random.default_rng(0)
    amounts = chance.lognormal(0, 1, 20_000)
    chances = chance.dirichlet(np.full(len(amounts), 0.3))
    kept, weights = representatives(chances, amounts, 100)
    assert len(kept) <= 100
    for deductible in (0, 1, 5):
        paid = np.maximum(amounts - deductible, 0)
        assert weights @ paid[kept] == approx(chances @ paid, rel=0.03)
