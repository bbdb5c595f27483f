"""The report in Word, and what it shares with the client's copy."""

import io
import re
import struct
import zipfile
import zlib
from dataclasses import replace

import docx
import openpyxl
import pytest
from docx.oxml.ns import qn
from docx.shared import Mm, RGBColor

import firerisk_xl
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.report import RESULT_PAGES, WORKING_PAGES
from firerisk_xl.pages.book import PAGES
from firerisk_xl.pages.canvas import Picture
from firerisk_xl.pages.client_copy import client_copy
from firerisk_xl.pages.report.branding import Branding
from firerisk_xl.pages.report.outline import brief_report, full_report
from firerisk_xl.word.document import word_report
from firerisk_xl.xlsx.repack import repacked
from tests.office import convert, needs_libreoffice, needs_validator, validation_errors
from tests.product.printed import needs_poppler, printed_pages
from tests.shared import ROOT
from tests.sites import SIMPLE, rows_of, workbook_of

ODD = '=A1 <w:b/> & "{site}" A&G \x07'
LONG = ", as the finance director read it to us in October"
BRANDED = [
    ["Firm", "Eld & Co"],
    ["Author", "Kim Ek"],
    ["Client", ODD],
    ["Project number", 4711],
    ["Revision", "B"],
    ["Colour", "#7a1f2b"],
    ["Logo", "logo.png"],
]


def png(width=40, height=10):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    rows = chunk(b"IDAT", zlib.compress(b"\0" * (width + 1) * height))
    return b"\x89PNG\r\n\x1a\n" + header + rows + chunk(b"IEND", b"")


def site(folder, settings=(), version=2, **sheets):
    costs = [
        [
            *row,
            *(
                ("Note", "Source")
                if row[0] == "Code"
                else ("SECRET", f"Ledger {row[0]}" + LONG * (row[0] == "C2"))
            ),
        ]
        for row in rows_of(SIMPLE["Costs"])
    ]
    given = [["Setting", "Value"], ["Format", version], ["Iterations", 50], *settings]
    (folder / "logo.png").write_bytes(png())
    tables = SIMPLE | {"Site": given, "Costs": costs, "Fees": "SECRET"} | sheets
    return workbook_of(tables, folder / "site.xlsx")


def parts(file):
    """Also those of embedded workbooks."""
    with zipfile.ZipFile(file) as archive:
        found = {name: archive.read(name) for name in archive.namelist()}
    for name in [name for name in found if name.endswith(".xlsx")]:
        found |= {f"{name}/{k}": v for k, v in parts(io.BytesIO(found[name])).items()}
    return found


def styled(document, style):
    return [each.text for each in document.paragraphs if each.style.name.casefold() == style]


def cells(document):
    return {cell.text for table in document.tables for row in table.rows for cell in row.cells}


def sheet_texts(sheet):
    return [cell for row in sheet.iter_rows(values_only=True) for cell in row if cell is not None]


@pytest.fixture
def firm_template(tmp_path):
    """As a Swedish Word saves a .dotx: styles have English names and Swedish ids."""
    document = docx.Document()
    document.styles["Heading 1"].font.color.rgb = RGBColor(0x11, 0x55, 0x22)
    document.styles["Heading 1"].element.styleId = "Rubrik1"
    document.styles["Heading 2"].element.styleId = "Rubrik2"
    document.styles["Heading 2"].element.name_val = "Rubrik 2"
    document.styles["Caption"].delete()
    header = document.sections[0].header.paragraphs[0]
    for piece in ("For {cli", "ent}, rev. {revision}"):
        header.add_run(piece)
    document.sections[0].footer.paragraphs[0].text = "Our own footer"
    document.add_paragraph("Sample text")
    document.add_picture(io.BytesIO(png(7, 7)))
    document.save(stream := io.BytesIO())
    as_template = repacked(
        stream.getvalue(), lambda _, data: data.replace(b".document.main+", b".template.main+")
    )
    (path := tmp_path / "firm.dotx").write_bytes(as_template)
    return path


@pytest.fixture(scope="module")
def sawmill():
    return Study(firerisk_xl.load(ROOT / "workbooks" / "sawmill.xlsx"), iterations=100)


@pytest.fixture(scope="module")
def whole(sawmill, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "sawmill.docx"
    path.write_bytes(word_report(full_report(sawmill, Branding())))
    return path


def test_it_has_real_headings_captions_and_tables_and_no_note(firerisk, tmp_path):
    firerisk("report", site(tmp_path), "-o", output := tmp_path / "report.docx")
    document = docx.Document(output)
    assert styled(document, "heading 1") == [
        "1\u2002Where the risk lies",
        "2\u2002What drives the risk",
        "3\u2002Scope and assumptions",
        "Appendix 1: Assumptions",
    ]
    assert "Figure 2. What moves the expected loss most" in styled(document, "caption")
    assert {"Ledger C3", "[1]", "Ledger C2" + LONG, "100", "200"} <= cells(document)
    everything = parts(output)
    assert b"SEQ Table" in everything["word/document.xml"]
    assert not [name for name, data in everything.items() if b"SECRET" in data]


@pytest.mark.slow
def test_each_charts_workbook_holds_what_it_shows_and_no_more(whole):
    found = parts(whole)
    charts = [name for name in found if re.fullmatch(r"word/charts/chart\d+\.xml", name)]
    assert len(charts) > 15
    for name in charts:
        relations = found[name.replace("charts/", "charts/_rels/") + ".rels"].decode()
        data = found["word/" + re.search(r"embeddings/\w+\.xlsx", relations)[0]]
        (sheet,) = openpyxl.load_workbook(io.BytesIO(data))
        held = {f"{x:.9g}" for x in sheet_texts(sheet) if not isinstance(x, str)}
        cached = "".join(re.findall("<c:numCache>.*?</c:numCache>", found[name].decode()))
        assert held == {f"{float(x):.9g}" for x in re.findall("<c:v>([^<]+)", cached)}, name


@needs_validator
def test_every_page_is_valid_open_xml(whole):
    assert validation_errors(whole) == []


@needs_libreoffice
@needs_poppler
def test_page_one_stands_alone_and_the_main_part_is_short(sawmill, tmp_path):
    (path := tmp_path / "brief.docx").write_bytes(word_report(brief_report(sawmill, Branding())))
    first, second, *rest = printed_pages(convert(path, "pdf", tmp_path))
    assert len(rest) <= 7
    assert len(client_copy(sawmill, brief=True)[0].page_breaks) == 0
    for words in ("best choice", "Sprinklers", "Expected loss", "EML", "Main reservation"):
        assert words in " ".join(first)
    assert second[0] == "Contents"


@pytest.mark.slow
def test_page_one_explains_its_own_terms(sawmill):
    (sheet, *_) = client_copy(sawmill, brief=True)
    said = " ".join(str(cell.value) for cell in sheet.cells.values())
    for words in (
        "ALARP means",
        "(once in 10,000 years)",
        "is therefore larger",
        "probability within",
    ):
        assert words in said


def test_page_one_is_filled_before_own_text_runs_over(tmp_path):
    text = [["Page", "Text"], ["Fire risk analysis", "A line.\n" * 25]]
    path = site(tmp_path, **{"Report text": text})
    (sheet, *_) = client_copy(Study(firerisk_xl.load(path)), brief=True)
    room = sum(sheet.heights[row] for row in range(sheet.page_breaks[0]))
    assert room > 690


def test_page_one_says_whose_loss_it_counts(firerisk, tmp_path):
    firerisk(
        "report", site(tmp_path, [["Perspective", "owner"]]), "-o", output := tmp_path / "r.docx"
    )
    assert styled(docx.Document(output), "subtitle")[0].endswith("the owner's loss")


@needs_libreoffice
@needs_poppler
def test_page_one_keeps_its_chart_within_wide_margins(sawmill, tmp_path):
    section = (document := docx.Document()).sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(30)
    section.top_margin = section.bottom_margin = Mm(28)
    document.styles["Normal"].font.name = "Calibri"
    document.save(template := tmp_path / "firm.docx")
    branding = Branding("Eld AB", "Kim Ek", "Sawyers Ltd", logo=Picture(png(), 4, "logo.png"))
    report = replace(brief_report(sawmill, branding), main=[])
    (path := tmp_path / "brief.docx").write_bytes(word_report(report, template))
    first, second = printed_pages(convert(path, "pdf", tmp_path))
    assert "The loss that remains" in " ".join(first) and second[0] == "Contents"


@pytest.mark.parametrize(("margin", "status"), [("1417.3228346456694", 0), ("11000", 1)])
def test_a_templates_margins_may_have_decimals_but_must_leave_room(
    firerisk, tmp_path, margin, status
):
    document = docx.Document()
    document.sections[0]._sectPr.pgMar.set(qn("w:left"), margin)
    document.save(template := tmp_path / "firm.docx")
    output = tmp_path / "report.docx"
    done = firerisk("report", site(tmp_path), "-o", output, "--template", template, status=status)
    assert ("too little room" in done.stderr) == bool(status) != output.exists()


def test_a_template_that_numbers_its_headings_gets_no_second_number(firerisk, tmp_path):
    document = docx.Document()
    document.styles["Heading 1"].base_style = document.styles["List Number"]
    document.save(template := tmp_path / "firm.docx")
    firerisk("report", site(tmp_path), "-o", output := tmp_path / "r.docx", "--template", template)
    headings = [p for p in docx.Document(output).paragraphs if p.style.name == "Heading 1"]
    assert headings[0].text == "Where the risk lies"
    assert [each._p.xpath(".//w:numId/@w:val") for each in headings[-2:]] == [[], ["0"]]


@pytest.mark.slow
def test_no_caption_repeats_the_heading_over_it(whole):
    texts = [each.text for each in docx.Document(whole).paragraphs]
    captions = [re.sub(r"^Table \d+\. ", "", each) for each in texts]
    assert "Losses and costs" in captions and "Losses and costs" not in texts


@pytest.mark.slow
def test_the_names_of_the_pages_are_those_that_the_workbook_may_use(sawmill):
    assert list(RESULT_PAGES) == [kind.key for kind in PAGES]
    assert {kind.key for kind in PAGES if not kind.for_client} == WORKING_PAGES
    made = {kind.key: page.name for kind in PAGES if (page := kind.make(sawmill))}
    assert made == {key: RESULT_PAGES[key] for key in made}


@needs_validator
def test_the_firms_template_keeps_its_styles_header_and_footer(firerisk, tmp_path, firm_template):
    output = tmp_path / "report.docx"
    firerisk("report", site(tmp_path, BRANDED[:5]), "-o", output, "--template", firm_template)
    document, found = docx.Document(output), parts(output)
    section = document.sections[0]
    assert section.header.paragraphs[0].text == f"For {ODD[:-1]} , rev. B"
    assert section.footer.paragraphs[0].text == "Our own footer"
    for wanted in (b'"Rubrik1"', b'"Rubrik2"', b'w:fill="115522"'):
        assert wanted in found["word/document.xml"]
    assert styled(document, "caption")
    assert b"Sample text" not in found["word/document.xml"] and png(7, 7) not in found.values()
    assert validation_errors(output) == []


def test_a_marked_place_keeps_the_templates_own_text(firerisk, tmp_path):
    document = docx.Document()
    for text in ("Title page of {site}", "{report}", "Our terms"):
        document.add_paragraph(text)
    document.save(template := tmp_path / "firm.docx")
    firerisk("report", site(tmp_path), "-o", output := tmp_path / "r.docx", "--template", template)
    texts = [each.text for each in docx.Document(output).paragraphs]
    assert texts[:2] == ["Title page of site", "Fire risk analysis"] and texts[-1] == "Our terms"
    assert "{report}" not in texts
    refused = firerisk("report", site(tmp_path), "-o", template, "--template", template, status=1)
    assert "is the template" in refused.stderr
    refused = firerisk(
        "report", site(tmp_path), "-o", output, "--template", site(tmp_path), status=1
    )
    assert "no Word document" in refused.stderr


@needs_validator
def test_the_settings_are_on_the_cover_and_in_the_footers(firerisk, tmp_path):
    path = site(tmp_path, BRANDED)
    done = firerisk("report", path, "-o", report := tmp_path / "report.docx")
    assert str((tmp_path / "logo.png").resolve()) in done.stderr
    firerisk("share", path, "-o", copy := tmp_path / "client.xlsx", "--brief")
    document, book = docx.Document(report), openpyxl.load_workbook(copy)
    places = [
        " ".join(each.text for each in document.paragraphs[:4]),
        document.sections[0].footer.paragraphs[1].text,
        " ".join(map(str, sheet_texts(book.worksheets[0])[:4])),
        re.search(b"<oddFooter>.*</oddFooter>", parts(copy)["xl/worksheets/sheet2.xml"], re.S)[0],
    ]
    for place in map(str, places):
        assert all(word in place for word in ("Eld &", "Kim Ek", "=A1", "4711")), place
    assert ODD[:-2] in places[0]
    assert book.worksheets[1]["A1"].font.color.rgb == "FF7A1F2B"
    for file in (report, copy):
        assert png() in parts(file).values() and validation_errors(file) == []
    assert b'w:fill="7A1F2B"' in parts(report)["word/document.xml"]


@pytest.mark.parametrize(
    ("logo", "said"),
    [
        ("notes.png", "is no logo"),
        ("cut.png", "is no logo"),
        ("half.png", "is no logo"),
        ("site.xlsx", "is no logo"),
        ("gone.png", "no such file"),
        (r"\\server.invalid\share\logo.png", "on a server"),
    ],
)
def test_only_a_picture_passes_as_a_logo(firerisk, tmp_path, logo, said):
    (tmp_path / "notes.png").write_text("private")
    (tmp_path / "cut.png").write_bytes(png()[:12])
    (tmp_path / "half.png").write_bytes(png()[:-20])
    path = site(tmp_path, [["Logo", logo]])
    refused = firerisk("share", path, "-o", output := tmp_path / "out.xlsx", status=1)
    assert "Site!B4: " in refused.stderr and said in refused.stderr and not output.exists()


@pytest.mark.slow
def test_a_firm_sets_its_own_once(firerisk, tmp_path, firm_template, monkeypatch):
    monkeypatch.setenv("FIRERISK_FIRM", str(tmp_path / "firm"))
    (logo := tmp_path / "ours.png").write_bytes(png(9, 3))
    firerisk("firm", "--name", "Eld AB", "--author", "Kim Ek", "--logo", logo)
    assert "Eld AB" in firerisk("firm", "--template", firm_template, "--author", "").stdout
    logo.unlink()
    for settings, is_ours in (([["Author", "Bo Al"]], True), ([["Firm", "Other"]], False)):
        firerisk("report", site(tmp_path, settings), "-o", output := tmp_path / "report.docx")
        found = parts(output)
        text = b"".join(found.values())
        marks = [b"Eld AB" in text, b"Bo Al" in text, b"Our own footer" in text]
        assert [*marks, png(9, 3) in found.values()] == [is_ours] * 4 and b"Kim Ek" not in text


@pytest.mark.slow
def test_an_edited_report_is_kept(firerisk, tmp_path):
    path, output = site(tmp_path), tmp_path / "report.docx"
    for _ in range(2):
        firerisk("report", path, "-o", output)
    assert not list(tmp_path.glob("*backup*"))
    (document := docx.Document(output)).add_paragraph("Mine")
    document.save(output)
    firerisk("report", path, "-o", output)
    (backup,) = tmp_path.glob("report.backup-*.docx")
    assert docx.Document(backup).paragraphs[-1].text == "Mine"


@pytest.mark.slow
def test_own_paragraphs_survive_a_rerun_and_the_consultant_picks_the_pages(firerisk, tmp_path):
    text = [
        ["Page", "Heading", "Text", "Note"],
        ["Känslighet", "Our visit", "First.\nSecond.", "SECRET"],
        ["The options", None, "None were studied.", None],
        ["Fire risk analysis", None, "We advise haste.", None],
    ]
    settings = [["Result sheets", "Summary; sensitivity"], ["Appendix", "Sensitivity"]]
    path = site(tmp_path, settings, **{"Report text": text})
    inputs = openpyxl.load_workbook(path).sheetnames
    for _ in range(2):
        firerisk("run", path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == [*inputs, "Summary", "Sensitivity", "Checks"]
    assert sheet_texts(book["Sensitivity"]).count("Second.") == 1
    firerisk("share", path, "-o", copy := tmp_path / "client.xlsx", "--brief")
    book = openpyxl.load_workbook(copy)
    assert book.sheetnames[-2:] == ["Scope and assumptions", "Sensitivity"]
    assert "None were studied." in sheet_texts(book["The options"])
    assert "We advise haste." in sheet_texts(book.worksheets[0])
    firerisk("report", path, "-o", report := tmp_path / "report.docx")
    document = docx.Document(report)
    assert styled(document, "heading 1")[-1] == "Appendix 1: Sensitivity"
    assert "Our visit" in styled(document, "heading 2")
    assert b"SECRET" not in b"".join([*parts(copy).values(), *parts(report).values()])


def test_a_slip_in_a_setting_or_a_page_names_its_cell(firerisk, tmp_path):
    settings = [["Colour", "blue"], ["Appendix", "Values used"], ["Result sheets", "Sumary"]]
    path = site(tmp_path, settings, **{"Report text": [["Page", "Text"], ["Nowhere", "Words"]]})
    said = firerisk("check", path, status=1).stderr
    for cell in ("Site!B4", "Site!B5", "Site!B6", "'Report text'!A2"):
        assert f"{cell}: " in said
    assert 'Did you mean "Summary"?' in said


def test_in_format_1_they_stay_the_users_own(firerisk, tmp_path):
    text = [["Page", "Text"], ["Summary", "SECRET"]]
    path = site(tmp_path, [["Client", "SECRET"], ["Clients", 3]], 1, **{"Report text": text})
    done = firerisk("report", path, "-o", output := tmp_path / "report.docx")
    assert done.stderr.count("set Format to 2") >= 2
    assert not re.search(b"SECRET|Ledger", b"".join(parts(output).values()))
