"""Type size, number formats and page breaks, which all pages get from the layout."""

import re
import subprocess

import pytest

import firerisk_xl
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.standard_labels import merged, standard_label
from firerisk_xl.pages import phrases, plots
from firerisk_xl.pages.blocks import Charts, Field, Heading, Page, Paragraph, Table
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.pages.canvas import Canvas, Cell, Style
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.pages.client_copy import client_copy
from firerisk_xl.pages.layout import PAPER_WIDTHS, lay_out
from firerisk_xl.pages.measure import pixels
from firerisk_xl.pages.numbers import as_text, column_format, label_format
from firerisk_xl.pages.table_cells import table_cells
from firerisk_xl.text import Text
from firerisk_xl.xlsx.render import render
from tests.office import convert, needs_libreoffice
from tests.product.printed import needs_poppler
from tests.shared import ROOT

NAME = Text("Page", "Sida")
COLUMNS = [
    ("figure", [126.0, 14.5, 5.64], ["126.0", "14.5", "5.6"]),
    ("amount", [126.4, 5.64], ["126", "6"]),
    ("amount", [40.0, 0], ["40", "0"]),
    ("figure", [7271.2, 0.674], ["7,271", "0.674"]),
    ("amount", [52.13, 0.000854, 0, -0.001], ["52.1", "< 0.1", "0.0", "≈ 0"]),
    ("amount", [2622.4, 0.2], ["2,622", "< 1"]),
    ("amount", [1.5, 0.001], ["1.50", "< 0.01"]),
    ("frequency", [0.072, 0.00027], ["0.07200", "0.00027"]),
    ("frequency", [0.072, 2.7e-9], ["7.2E-02", "2.7E-09"]),
    ("percent", [0.571, 0.0001, 0], ["57.1 %", "< 0.1 %", "0.0 %"]),
    ("percent", [0.9997, 1], ["> 99.9 %", "100.0 %"]),
    ("typed", [0.4, 0.85, 40000, 0.123456], ["0.40", "0.85", "40,000", "0.12346"]),
    ("change", [0.125, -0.5], ["+12.5 %", "-50.0 %"]),
]


@pytest.fixture(scope="module")
def examples():
    folder = ROOT / "workbooks"
    names = ("sawmill", "abb", "avesta")
    return [Study(firerisk_xl.load(folder / f"{name}.xlsx"), iterations=100) for name in names]


@pytest.mark.slow
def test_every_page_of_the_examples_fits_the_paper_at_9_points_or_more(examples):
    for study in examples:
        for canvas in result_canvases(study)[0]:
            columns = range(canvas.print_area.right + 1)
            width = sum(pixels(canvas.widths[column]) for column in columns)
            assert width <= PAPER_WIDTHS[canvas.landscape], canvas.name
            assert min(cell.style.size for cell in canvas.cells.values()) >= 9, canvas.name


@pytest.mark.slow
def test_the_client_sees_no_code_exponent_raw_name_or_cut_label(examples):
    for study in examples[:2]:
        for canvas in client_copy(study, assumptions=True):
            printed = [c for (_, n), c in canvas.cells.items() if n <= canvas.print_area.right]
            texts = [cell.value for cell in canvas.cells.values() if isinstance(cell.value, str)]
            found = re.findall(
                r"…|\b[PCB]\d+\b|brigade slow|staff, |“sprinkler”|\de-\d", " ".join(texts)
            )
            assert not found, canvas.name
            assert not any("E+" in (c.style.number_format or "") for c in printed), canvas.name


@needs_libreoffice
@needs_poppler
def test_no_page_is_scaled_in_print(examples, tmp_path):
    canvases = client_copy(examples[0], ["Scenarios", "Sensitivity"], assumptions=True, brief=True)
    (tmp_path / "client.xlsx").write_bytes(render(canvases))
    pdf = convert(tmp_path / "client.xlsx", "pdf", tmp_path)
    boxes = subprocess.check_output(["pdftotext", "-bbox", pdf, "-"], encoding="utf-8")
    pages = boxes.split("<page ")[1:]
    assert len(pages) == sum(len(canvas.page_breaks) + 1 for canvas in canvases)
    # The footer is scaled with its sheet, so the height of its "/" tells.
    footers = (re.findall(r'yMin="([\d.]+)" xMax="\S+" yMax="([\d.]+)">/<', p)[-1] for p in pages)
    heights = {round(float(bottom) - float(top), 1) for top, bottom in footers}
    assert len(heights) == 1 and min(heights) >= 9


@pytest.mark.parametrize(("shown", "values", "expected"), COLUMNS)
def test_a_column_has_the_same_decimals_unless_they_would_mislead(shown, values, expected):
    code = column_format(shown, values, "en")
    texts = [as_text(value, code(value), "en") for value in values]
    assert [text.replace("\u00a0", " ") for text in texts] == expected


def test_min_base_and_max_share_their_decimals_and_so_do_all_probabilities():
    rows = [[0.4, 0.8, 1.3], [0.55, 0.7, 0.9], [1.5, 2, 2.5], [9, 12, 18], [None, 40000, None]]
    table = Table([Field("x", "range")] * 3, rows)
    cells = table_cells(table, Page(NAME, "", [9] * 3, []), "en")[1:]
    assert [
        [as_text(c.value, c.style.number_format, "en") for c in r if c.value] for r in cells
    ] == [
        ["0.40", "0.80", "1.30"],
        ["0.55", "0.70", "0.90"],
        ["1.5", "2.0", "2.5"],
        ["9", "12", "18"],
        ["40,000"],
    ]


def test_the_standard_trees_names_are_put_in_words_only_where_that_is_true():
    assert standard_label("Sprinkler", "controls it").en == "Sprinklers control a fire"
    assert standard_label("sprinkler", "fails") is None
    names = ("staff, alarm", "brigade slow, large, alarm", "staff, no alarm")
    assert [each.en for each in merged([standard_label(name) for name in names])] == [
        "Staff put out the fire",
        "Brigade stops a large fire late, with alarm",
    ]


def test_a_plain_number_has_no_exponent():
    said = [phrases.plain(each) for each in (8.22e-5, 65000.0, 0, -2.5)]
    assert [each.en for each in said] == ["0.0000822", "65,000", "0", "-2.5"]
    assert [each.sv for each in said[:2]] == ["0,0000822", "65\u00a0000"]


@needs_libreoffice
def test_libreoffice_shows_the_formats_as_we_do(tmp_path):
    cases = [
        (value, column_format(shown, values, "en")(value), text)
        for shown, values, expected in COLUMNS
        for value, text in zip(values, expected, strict=True)
    ]
    shares = [0.37, 0.004, 0.00001, 0]
    labels = ["37.0 %", "0.4 %", "< 0.1 %", "0 %"]
    cases += [(x, label_format(shares, True, "en"), t) for x, t in zip(shares, labels, strict=True)]
    cells = {(row, 0): Cell(x, Style(number_format=code)) for row, (x, code, _) in enumerate(cases)}
    (tmp_path / "formats.xlsx").write_bytes(render([Canvas("Formats", cells=cells)]))
    shown = convert(tmp_path / "formats.xlsx", "csv:Text - txt - csv (StarCalc):9,,76", tmp_path)
    assert shown.read_text("utf-8").splitlines() == [text for _, _, text in cases]


def test_sentences_have_three_significant_digits_and_periods_two():
    said = Text("{x:amount} {x:exact}", "{x:amount} {x:exact}").format(x=19626.4)
    assert said == Text("19,600 19,626", "19\u00a0600 19\u00a0626")
    assert [phrases.how_often(each).en for each in (1e-4, 1 / 46.3, 1.0, 2.54)] == [
        "once in 10,000 years",
        "once in 46 years",
        "once a year",
        "2.5 times a year",
    ]


def test_a_frequency_axis_is_drawn_in_return_periods():
    series = Series("Today", [1, 10], [0.1, 0.001], "#000000")
    chart = Chart("xy", "Profile", [series], y=plots.frequency_axis(0.001, 0.1))
    drawn = lay_out(Page(NAME, "", [90], [Charts([chart])]), None, "sv").charts[0].chart
    assert drawn.series[0].y == pytest.approx([10, 1000])
    assert (drawn.y.low, drawn.y.high) == (10, 1000) and "en gång på" in drawn.y.number_format


def test_numbers_that_do_not_fit_upright_turn_the_page():
    def is_turned(columns):
        table = Table([Field("x", "amount")] * columns, [[123_456_789.0] * columns])
        return lay_out(Page(NAME, "", [8] * columns, [table]), None, "en").landscape

    assert is_turned(12) and not is_turned(7)


def test_a_paragraph_too_long_for_a_row_is_divided_between_sentences():
    text = " ".join(["Every word of this must show."] * 300)
    canvas = lay_out(Page(NAME, "", [90], [Paragraph(text)]), None, "en")
    pieces = [cell.value for (row, _), cell in canvas.cells.items() if row > 2]
    assert " ".join(pieces) == text and all(piece.endswith("show.") for piece in pieces)
    assert max(canvas.heights.values()) < 409


@pytest.mark.parametrize("count", [47, 50, 100])
def test_a_clients_long_table_has_its_header_on_each_page(count):
    long = Table([Field("Header")], [[f"row {n}"] for n in range(count)])
    page = Page(NAME, "", [90], [long, Paragraph("The end")], is_rounded=True)
    canvas = lay_out(page, None, "en")
    assert {canvas.cells[top, 0].value for top in canvas.page_breaks} == {"Header"}
    rows = [cell.value for cell in canvas.cells.values() if cell.value.startswith("row")]
    assert rows == [row[0] for row in long.rows]


@pytest.mark.parametrize("filler", range(28, 44))
def test_no_heading_or_short_table_is_left_alone(filler):
    table = Table([Field("Name")], [["row"]] * 4, caption="Caption")
    blocks = [*[Paragraph("text")] * filler, Heading("Heading"), table, Paragraph("Note", "muted")]
    canvas = lay_out(Page(NAME, "", [90], blocks), None, "en")
    heading = next(row for (row, _), cell in canvas.cells.items() if cell.value == "Heading")
    for top in canvas.page_breaks:
        assert top < heading
        assert sum(height for row, height in canvas.heights.items() if row >= top) > 240
