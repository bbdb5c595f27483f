"""The pages on decisions, the JSON, and the client's copy of the sawmill."""

import json
import re
import zipfile

import openpyxl
import pytest
from pytest import approx

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.blocks import Charts, Marked, Table
from firerisk_xl.pages.book import canvas_of
from firerisk_xl.pages.decisions import PAGES
from firerisk_xl.pages.summary import summary
from firerisk_xl.pages.template import site_canvases
from firerisk_xl.sheets import format as f
from firerisk_xl.text import LANGUAGES, say
from firerisk_xl.xlsx.render import render
from tests.decisions.commands import firerisk
from tests.decisions.sites import ANNUITY, study_of, tables
from tests.engine.random_sites import as_sheets, random_site
from tests.office import needs_validator, validation_errors
from tests.sites import SIMPLE, site_of, workbook_of
from workbooks import sawmill

UNIFORM = "0,0.5,1,uniform"
STRATUM = 360 * ANNUITY / 2000  # of the net present value, between two iterations
EVERYTHING = {
    "parameters": "S2,staff,Drill,,0.8,",
    "alternatives": "Sprinkler,100,1,yes\nDrill,60,0,yes",
    "frequency": UNIFORM,
    "costs": "N,destroyed,persons,,,3,",
    "Expected_loss_limit": 100,
    "Reference_loss": 1000,
    "Upper_loss_line": 0.15,
    "Lower_loss_line": 0.015,
    "Upper_FN_line": 1,
    "Lower_FN_line": 0.1,
    "Exposed_population": 50,
}


def pages_of(study):
    return {kind.key: page for kind in PAGES if (page := kind.make(study))}


def rows_starting(page, first):
    def plain(cell):
        cell = cell.content if isinstance(cell, Marked) else cell
        return getattr(cell, "en", cell)

    rows = (row for block in page.blocks if isinstance(block, Table) for row in block.rows)
    return [found[1:] for row in rows if (found := list(map(plain, row)))[0] == first]


def assert_sound(study):
    pages = [summary(study), *pages_of(study).values()]
    canvases = [canvas_of(study, None, page) for page in pages]
    texts = [c.value for canvas in canvases for c in canvas.cells.values()]
    assert not re.search(r"\{\w|\b(nan|inf|None)\b(?! of)", " ".join(map(str, filter(None, texts))))
    for placed in (placed for canvas in canvases for placed in canvas.charts):
        assert any(y is not None for series in placed.chart.series for y in series.y)
    assert render(canvases).startswith(b"PK")


def test_a_page_is_shown_only_where_the_site_has_its_inputs():
    assert set(pages_of(Study(site_of(SIMPLE)))) == {"bad_years", "protection", "what_to_find_out"}
    assert set(pages_of(study_of(alternatives=""))) == {"bad_years", "protection"}


def test_every_page_has_a_table_and_a_chart():
    pages = pages_of(study_of(**EVERYTHING))
    assert len(pages) == len(PAGES)
    for page in pages.values():
        assert {Table, Charts} <= set(map(type, page.blocks)), page.name


def test_the_tables_hold_the_closed_forms():
    pages = pages_of(study_of(**EVERYTHING))
    npv = 179 * ANNUITY - 100
    simulated, costs, returns = rows_starting(pages["investments"], "Sprinkler")
    benefit, cost = 180 * ANNUITY, 100 + ANNUITY
    assert returns[:3] == approx([benefit, cost, benefit / cost], rel=1e-4)
    assert costs == approx([20, 21 + 100 / ANNUITY, 180, 100, 1], rel=1e-4)
    ends = [(360 * frequency - 1) * ANNUITY - 100 for frequency in (0.05, 0.95)]
    assert simulated[:3] == approx([npv, *ends], abs=2 * STRATUM)
    assert simulated[3] == approx(1 - (100 / ANNUITY + 1) / 360, abs=0.001)
    *figures, verdict = rows_starting(pages["packages"], "1. Sprinkler + Drill")[0]
    assert figures == approx([160, 1, 10, 189 * ANNUITY - 160], rel=1e-4)
    assert verdict == "Acceptable"
    # The expected loss passes 100 from 0.25 fires a year, and the lower line from 0.0375.
    assert rows_starting(pages["criteria"], "Today")[0] == approx(
        ["Unacceptable", 0.0375, 0.2125, 0.75], abs=0.001
    )
    *figures, individual = rows_starting(pages["life_safety"], "Today")[0]
    assert (figures, individual) == (approx([0.6, 0.06, 1.14], abs=0.001), "once in 83 years")
    assert rows_starting(pages["protection"], "staff") == [
        approx([0.6, 0.6, 200, 1, 200 * ANNUITY], rel=1e-4)
    ]
    # Two burn-outs or more come in 2.2 % of the years, three in 0.21 % and four in 0.017 %.
    years = [rows_starting(pages["bad_years"], n)[0][0] for n in (10, 100, 1000)]
    assert years == approx([1e3, 2e3, 3e3], rel=0.004)
    flips = rows_starting(pages["what_to_find_out"], "F")[1]
    assert flips[-2:] == [approx(3 / ANNUITY), "Sprinkler"]


@pytest.mark.parametrize(
    "changes",
    [
        {"frequency": ",0,"},
        {"frequency": "0,0,1"},
        {"cost": ",0,"},
        {"frequency": "1e-12,1e-9,1e-8"},
        {"cost": "1e13,1e14,1e15"},
        {"costs": "N,destroyed,persons,,,0,"},
        {"costs": "N,destroyed,persons,,0,0.01,0.5"},
        {"alternatives": "Sprinkler,,,yes\nDrill,,,yes"},
        {"alternatives": "Sprinkler,-5,-1,yes\nDrill,0,0,yes", "Baseline": "Drill"},
        {"Budget": 0},
        {"Horizon": 1},
        {"Horizon": 200, "Discount_rate": 0},
        {"Horizon": None},
        {"Iterations": 2},
        {"Perspective": "owner"},
        {"Risk_tolerance": 30},
        {"Loss_line_slope": 5, "FN_line_slope": 0.1, "Language": "sv"},
    ],
    ids=str,
)
@pytest.mark.slow
def test_odd_sites_get_sound_pages(changes):
    assert_sound(study_of(**EVERYTHING | {"Iterations": 600} | changes))


@pytest.mark.parametrize("seed", range(8))
def test_random_sites_get_sound_pages(seed):
    sheets = random_site(seed)
    settings = {"Discount rate": 0.05, "Horizon": 15, "Language": LANGUAGES[seed % 2]}
    sheets["Site"] = [{"Setting": name, "Value": value} for name, value in settings.items()]
    sheets["Alternatives"] = [
        row | {"Investment": 10 * place, "Combinable": "yes"}
        for place, row in enumerate(sheets["Alternatives"])
    ]
    assert_sound(Study(site_of(as_sheets(sheets)), iterations=500))


def test_the_json_of_an_investment(tmp_path):
    path = workbook_of(tables(frequency=UNIFORM), tmp_path / "site.xlsx")
    today, sprinkler = json.loads(firerisk("run", path, "--json", "-").stdout)["alternatives"]
    assert today["investment"] is None
    found = sprinkler["investment"]
    assert found.pop("robustness") == approx(1 - (500 / ANNUITY + 10) / 360, abs=0.001)
    assert found.pop("benefit_cost_ratio") == approx(180 * ANNUITY / (500 + 10 * ANNUITY))
    rate = found.pop("irr")
    assert sum(170 / (1 + rate) ** year for year in range(1, 11)) == approx(500)
    frequencies = {"npv": 0.5, "npv_mean": 0.5, "npv_p5": 0.05, "npv_p95": 0.95}
    npvs = {key: (360 * each - 10) * ANNUITY - 500 for key, each in frequencies.items()}
    assert found == approx(npvs, abs=2 * STRATUM)


def test_the_json_tells_why_a_priced_alternative_is_not_appraised(tmp_path):
    path = workbook_of(tables(Horizon=None), tmp_path / "site.xlsx")
    found = json.loads(firerisk("run", path, "--json", "-").stdout)
    assert [each["investment"] for each in found["alternatives"]] == [None, None]
    assert found["warnings"] == [
        "Alternatives!B3: No investment is appraised, as the sheet Site lacks Horizon."
    ]


@pytest.fixture(scope="module", params=LANGUAGES)
def client_copy(request, tmp_path_factory):
    """Of the sawmill, with a Note on every row that can have one."""
    noted = {s: [row | {f.NOTE: "SECRET"} for row in rows] for s, rows in sawmill.TABLES.items()}
    folder = tmp_path_factory.mktemp("sawmill")
    site = render(site_canvases(sawmill.SETTINGS | {"iterations": 1000}, noted, request.param))
    (folder / "site.xlsx").write_bytes(site)
    assert "SECRET" in contents(folder / "site.xlsx")
    result = firerisk("share", folder / "site.xlsx", "-o", folder / "copy.xlsx", "--assumptions")
    assert result.stderr == ""
    return folder / "copy.xlsx"


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return "".join(name + archive.read(name).decode() for name in archive.namelist())


@pytest.mark.slow
def test_the_sawmills_copy_holds_every_page_and_nothing_else(client_copy):
    found = r"SECRET|<f>|<hyperlink|hidden=|state=|vbaProject|externalLink|TargetMode|comments"
    assert not re.search(found, contents(client_copy))
    book = openpyxl.load_workbook(client_copy)
    names = {
        say(page.name, each)
        for page in pages_of(study_of(**EVERYTHING)).values()
        for each in LANGUAGES
    }
    assert len(names & set(book.sheetnames)) == len(PAGES)
    assert all("(invented)" in sheet["A2"].value and sheet.print_area for sheet in book)


@needs_validator
@pytest.mark.slow
def test_the_sawmills_copy_is_valid_open_xml(client_copy):
    assert validation_errors(client_copy) == []
