"""Ordinary workbooks from other projects' test data, as hosts."""

import datetime as dt
import re

import pytest

from firerisk_xl.problems import FileError
from firerisk_xl.sheets.grid import ErrorValue, Uncalculated
from firerisk_xl.xlsx.package import open_package
from tests.office import needs_validator, validation_findings
from tests.shared import STRICT_WORKBOOK, WORKBOOKS, needs_shared
from tests.xlsx import books
from tests.xlsx.commands import assert_no_growth, run, with_site

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")]
each_host = pytest.mark.parametrize("host", WORKBOOKS, ids=lambda path: path.stem)


def by_place(rows):
    return {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}


@pytest.fixture(scope="module", params=WORKBOOKS, ids=lambda path: path.stem)
def runs(request, tmp_path_factory):
    """A host, the file that it became, and that file with a site added and after each run."""
    path = tmp_path_factory.mktemp("host") / "site.xlsx"
    path.write_bytes(with_site(request.param.read_bytes()))
    versions = [path.read_bytes()]
    for _ in range(2):
        run(path)
        versions.append(path.read_bytes())
    return request.param, path, versions


@pytest.mark.slow
def test_nothing_of_the_users_changes_and_a_rerun_adds_nothing(runs):
    host, path, (site, first, second) = runs
    books.assert_untouched(host.read_bytes(), second)
    books.assert_untouched(site, second)
    books.assert_sound(second)
    assert_no_growth(first, second)
    assert list(path.parent.iterdir()) == [path]
    assert books.grids(second) == books.grids(site)


@pytest.mark.slow
@needs_validator
def test_the_validator_finds_nothing_new(runs):
    host, path, _ = runs
    found = validation_findings(path)
    assert not found or found <= validation_findings(host)


@each_host
def test_dates_and_looks_keep_their_meaning_in_the_host(host):
    result = books.grafted(host.read_bytes())
    sheet = books.loaded(result.data, read_only=True)[result.names["summary"]]
    assert sheet["A4"].value == books.DAY
    assert sheet["B2"].number_format == books.MONEY.number_format
    assert sheet["B2"].fill.fgColor.rgb == "FFDDEEFF"
    assert books.grafted(result.data).data == result.data


@each_host
def test_values_agree_with_openpyxl(host):
    # openpyxl does not repeat merged values.
    parts = books.parts(host.read_bytes())
    data = books.zipped(
        {n: re.sub(rb"<(\w+:)?mergeCell [^>]*/>", b"", p) for n, p in parts.items()}
    )
    ours, book = books.grids(data), books.loaded(data, data_only=True, read_only=True)
    assert list(ours) == [sheet.title for sheet in book.worksheets]
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        expected = by_place(sheet.values)
        found = by_place(ours[sheet.title])
        for place in expected.keys() | found.keys():
            value, wanted = found.get(place), expected.get(place)
            if isinstance(wanted, dt.time | dt.timedelta):
                assert isinstance(value, dt.datetime)
            elif isinstance(value, ErrorValue):
                assert value.code == wanted
            else:
                assert (None if value == Uncalculated() else value) == (
                    None if wanted == "" else wanted
                )


def test_strict_is_refused_by_name():
    with pytest.raises(FileError, match=r"strict.xlsx: .*Strict Open XML.*save it as"):
        open_package(STRICT_WORKBOOK)
