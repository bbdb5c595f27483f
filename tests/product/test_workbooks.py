"""The templates and examples that are shipped."""

import io
import re
import zipfile

import openpyxl
import pytest

from tests.office import convert, needs_libreoffice, needs_validator, validation_errors
from tests.product.printed import assert_prints_well, needs_poppler
from workbooks.build import FOLDER, NAMES, build

_TIME = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d")


def content(data):
    """Every cell but for the time of the run, and each sheet's layout and charts."""
    found = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(data)):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
            value = cell.value
            found[sheet.title, cell.coordinate] = (
                _TIME.sub("", value) if isinstance(value, str) else value
            )
        prompts = [(each.prompt, each.formula1) for each in sheet.data_validations.dataValidation]
        widths = [round(column.width, 1) for column in sheet.column_dimensions.values()]
        found[sheet.title] = repr((prompts, widths))
    found["charts"] = sum("charts/chart" in n for n in zipfile.ZipFile(io.BytesIO(data)).namelist())
    return found


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.slow
def test_it_is_not_stale(name):
    """If this fails, run: python -m workbooks.build"""
    shipped, fresh = content((FOLDER / f"{name}.xlsx").read_bytes()), content(build(name))
    assert shipped == {
        place: pytest.approx(value, rel=1e-6, abs=1e-9) if isinstance(value, int | float) else value
        for place, value in fresh.items()
    }


@needs_validator
@pytest.mark.parametrize("name", NAMES)
def test_it_is_valid_open_xml(name):
    assert validation_errors(FOLDER / f"{name}.xlsx") == []


@needs_libreoffice
@needs_poppler
@pytest.mark.parametrize("name", NAMES)
def test_it_opens_and_prints(name, tmp_path):
    path = FOLDER / f"{name}.xlsx"
    assert_prints_well(convert(path, "pdf", tmp_path), openpyxl.load_workbook(path).sheetnames)
