"""A workbook of results alone never takes the place of a site's inputs, or of other work."""

import shutil
import zipfile

import pytest
from click.testing import CliRunner

from firerisk_xl.cli import main
from firerisk_xl.excel import documents
from firerisk_xl.portfolio.files import has_inputs
from firerisk_xl.xlsx.package import open_package
from firerisk_xl.xlsx.save import is_backup
from firerisk_xl.xlsx.signature import is_untouched, signed
from tests.excel.samples import SITE, workbook
from tests.shared import ROOT
from tests.xlsx import books
from tests.xlsx.commands import QUICK, firerisk


@pytest.mark.parametrize("language", ["en", "sv"])
@pytest.mark.parametrize(
    ("command", "inputs"), [("share", 1), ("live", 1), ("compare", 2), ("portfolio", 1)]
)
def test_a_surveyed_site_is_not_replaced(tmp_path, command, inputs, language):
    survey = ROOT / "workbooks" / f"template-{language}.xlsx"
    other = tmp_path / "other.xlsx"
    shutil.copy(survey, other)
    sites = [str(ROOT / "workbooks" / "template-en.xlsx")] * inputs
    result = CliRunner().invoke(main, [command, *sites, "-o", str(other)])
    assert result.exit_code == 1 and "holds a site's inputs" in result.output
    assert other.read_bytes() == survey.read_bytes()


@pytest.fixture
def site(tmp_path):
    (path := tmp_path / "site.xlsx").write_bytes(workbook(**SITE))
    return path


def backups(folder):
    return [path.read_bytes() for path in folder.iterdir() if is_backup(path)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "inputs"), [("share", 1), ("live", 1), ("compare", 2), ("portfolio", 1)]
)
def test_a_users_workbook_is_kept_and_an_untouched_output_is_not(site, command, inputs):
    (budget := site.with_name("budget.xlsx")).write_bytes(theirs := books.written())
    told = [firerisk(command, *[site] * inputs, "-o", budget).stderr for _ in range(2)]
    assert backups(site.parent) == [theirs]
    assert ["is kept as" in each for each in told] == [True, False]


def test_an_edit_shows_even_if_the_program_keeps_the_zips_comment(tmp_path):
    (path := tmp_path / "live.xlsx").write_bytes(signed(books.written()))
    assert is_untouched(path.read_bytes())
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/comments1.xml", "<comments/>")
    assert not is_untouched(path.read_bytes())


@pytest.mark.slow
def test_json_keeps_a_file_that_is_no_json(site):
    (report := site.with_name("report.docx")).write_bytes(b"PK a month of work")
    for _ in range(2):
        firerisk("run", site, *QUICK, "--json", report)
    assert backups(site.parent) == [b"PK a month of work"]


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "sv"])
def test_a_portfolio_passes_over_a_live_model_and_a_comparison(site, language):
    site.write_bytes(workbook(**SITE | {"Site": [*SITE["Site"], ["Language", language]]}))
    firerisk("live", site, "-o", site.with_name("live.xlsx"))
    firerisk("compare", site, site, "-o", site.with_name("changes.xlsx"))
    firerisk("portfolio", site.parent, "-o", site.with_name("all.xlsx"), "--jobs", 1)


def test_a_survey_is_a_site_under_any_tab_name_that_the_reader_takes(site):
    site.write_bytes(workbook(**{"Site settings": SITE["Site"], "Survey": [["Compartment"]]}))
    assert has_inputs(open_package(site))


def test_a_report_goes_elsewhere_if_the_workbooks_folder_refuses_it(tmp_path, monkeypatch):
    monkeypatch.setattr(documents.Path, "home", lambda: tmp_path)
    monkeypatch.setattr(documents, "_open", lambda path: None)
    monkeypatch.setattr(documents.os, "access", lambda *_: True)  # as on Windows
    saved = documents.save_and_open(b"report", tmp_path / "gone", "Site", ".docx")
    assert saved == tmp_path / "Site.docx" and saved.read_bytes() == b"report"
