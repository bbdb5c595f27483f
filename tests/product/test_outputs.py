"""A workbook of results alone never takes the place of a site's inputs."""

import shutil

import pytest
from click.testing import CliRunner

from firerisk_xl.cli import main
from tests.shared import ROOT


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
