"""What the result sheets and the client's copy say."""

import re
import zipfile

import openpyxl
import pytest

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.xlsx.render import render
from tests.engine.random_sites import as_sheets, random_site
from tests.office import needs_validator, validation_errors
from tests.sites import SIMPLE, rows_of, site_of, workbook_of

NAMES = ['=HYPERLINK("http://example.invalid")', "+A1", "<b>&amp;", "Bell\x07", "<r>x</r>", "{0}"]


def rows(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.iter_rows(values_only=True)]


def row_starting(sheet, *cells):
    return next(row for row in rows(sheet) if row[: len(cells)] == list(cells))


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_the_sheets_hold_the_figures_of_the_simple_tree(firerisk, simple):
    firerisk("run", simple)
    book = openpyxl.load_workbook(simple)
    mean = 6 + 0.4 * (20 + 0.16 / 3 * (350 / 3 - 20))
    assert row_starting(book["Summary"], "Expected annual loss")[1] == pytest.approx(mean, 1e-3)
    summary = rows(book["Summary"])
    header = row_starting(book["Summary"], "Alternative", "Mean")
    assert summary[summary.index(header) + 1][header.index("At Base values")] == pytest.approx(15.6)
    # Of the 0.4 × 0.16 / 3 burn-outs a year, (200 − x)² / 15,000 cost more than x.
    worst = 200 - (1e-4 / (0.4 * 0.16 / 3) * 15_000) ** 0.5
    assert row_starting(book["Summary"], "Worst credible loss")[1] == pytest.approx(worst, 0.015)
    assert row_starting(book["Scenarios"], "Hall", "destroyed")[2:6] == pytest.approx(
        [0.02, 50, 100, 2]
    )
    assert row_starting(book["Sensitivity"], 1, "S")[2:10] == pytest.approx(
        ["staff", 0.4, 0.6, 0.8, 18.4, 12.8, 5.6 / 15.6, "> 20 %"]
    )
    assert "> 10 %" in row_starting(book["Sensitivity"], 2)
    assert row_starting(book["Risk profile"], 20)[1] == "once in 2.5 years"
    assert "Parameters!F3" in row_starting(book["Values used"], "Hall", "staff")
    for name in book.sheetnames[len(SIMPLE) :]:
        assert re.search(
            r"20\d\d-.* inputs \w+, with seed 1 .* firerisk_xl \d", book[name]["A3"].value
        )


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_any_site_can_be_laid_out_with_data_in_every_chart(seed):
    tables = random_site(seed) | {
        "Site": [{"Setting": "Language", "Value": ["en", "sv"][seed % 2]}]
    }
    canvases, _ = result_canvases(Study(site_of(as_sheets(tables)), iterations=200))
    charts = [placed.chart for canvas in canvases for placed in canvas.charts]
    assert len(charts) >= 4
    assert all(any(y is not None for s in chart.series for y in s.y) for chart in charts)
    assert render(canvases).startswith(b"PK")


@pytest.mark.parametrize(
    "parameters",
    [
        "Parameter,Base\nfrequency,0\nstaff,0.6\nsprinkler,0.9",
        "Parameter,Base\nfrequency,1\nstaff,1\nsprinkler,1",
        "Parameter,Min,Base,Max\nfrequency,0,0,1\nstaff,,0,\nsprinkler,,0,",
        "Parameter,Min,Base,Max\nfrequency,1e-12,1e-9,1e-8\nstaff,0,0.5,1\nsprinkler,,0,",
    ],
)
def test_degenerate_sites_get_their_pages(firerisk, tmp_path, parameters):
    path = workbook_of(SIMPLE | {"Parameters": parameters}, tmp_path / "site.xlsx")
    firerisk("run", path, "--iterations", 2)
    assert "Summary" in openpyxl.load_workbook(path).sheetnames
    assert not re.search(r"<(c:)?v>-?(nan|inf)", "".join(parts(path).values()), re.I)


@pytest.fixture
def odd_names(tmp_path):
    parameters = rows_of(SIMPLE["Parameters"])
    parameters += [[name, "origin", name, None, 0.05, 0.1, 0.2] for name in NAMES]
    tables = SIMPLE | {
        "Site": [["Setting", "Value"], ["Name", "=1+1 &P"], ["Unit", "=A1"], ["Horizon", 10]],
        "Alternatives": [["Alternative", "Investment"], *([name, 1] for name in NAMES[:3])],
        "Areas": [["Area"], ["Hall"], *([name] for name in NAMES)],
        "Parameters": parameters,
    }
    tables["Site"].append(["Discount rate", 0.05])
    return workbook_of(tables, tmp_path / "site.xlsx")


@needs_validator
@pytest.mark.parametrize("command", ["run", "share", "portfolio"])
def test_names_stay_text(firerisk, odd_names, tmp_path, command):
    firerisk(command, odd_names, "-o", output := tmp_path / "out.xlsx")
    assert validation_errors(output) == []
    results = [sheet for sheet in openpyxl.load_workbook(output) if sheet.title not in SIMPLE]
    cells = [cell for sheet in results for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    shown = {cell.value for cell in cells}
    assert shown >= ({"=1+1 &P"} if command == "portfolio" else {*NAMES[:3], *NAMES[4:]})
    assert "External" not in "".join(parts(output).values())


def test_the_client_copy_holds_nothing_of_the_consultants(firerisk, tmp_path):
    costs = [[*row, "Note" if row[0] == "Code" else "SECRET"] for row in rows_of(SIMPLE["Costs"])]
    path = workbook_of(SIMPLE | {"Costs": costs, "Fees": "SECRET"}, tmp_path / "site.xlsx")
    before = path.read_bytes()
    firerisk("share", path, "-o", copy := tmp_path / "client.xlsx", "--assumptions")
    everything = "".join([*parts(copy), *parts(copy).values()])
    assert not re.search(
        r"SECRET|<f>|<hyperlink|hidden=|state=|vbaProject|externalLink", everything
    )
    book = openpyxl.load_workbook(copy)
    assert book.sheetnames[:2] == ["Fire risk analysis", "Where the risk lies"]
    assert not {"Costs", "Checks", "Values used"} & set(book.sheetnames)
    rows = [[c for c in row if c is not None] for row in book["Assumptions"].values]
    assert [50, 100, 200] in [row[-3:] for row in rows] and ["C3"] not in [row[:1] for row in rows]
    assert "charts/chart1.xml" in everything and path.read_bytes() == before


def test_the_client_copy_has_the_chosen_pages(firerisk, simple, tmp_path):
    copy = tmp_path / "client.xlsx"
    firerisk("share", simple, "-o", copy, "--page", "känslighet", "--page", "Summary")
    assert openpyxl.load_workbook(copy).sheetnames[1:] == ["Summary", "Sensitivity"]
    refused = firerisk("share", simple, "-o", copy, "--page", "Sumary", status=1)
    assert 'Did you mean "Summary"?' in refused.stderr
