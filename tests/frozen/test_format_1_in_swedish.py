"""The first release's Swedish template, with every optional sheet, after a run. Never rebuild it.

Some pages and one column have had better Swedish names since then.
"""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import firerisk_xl
from firerisk_xl.problems import Account
from tests.xlsx import books
from tests.xlsx.commands import assert_users_parts_kept, firerisk, result_tabs

FROZEN = Path(__file__).with_name("format-1-sv.xlsx")
RENAMED = {
    "Acceptans": "Riskvärdering",
    "Skyddsvärde": "Förbättringspotential",
    "Att ta reda på": "Utredningsbehov",
}


def test_every_sheet_column_and_setting_is_still_read():
    site = firerisk_xl.load(FROZEN)
    assert not site.problems
    about, *inputs = site.part(Account).sheets
    assert about.tab == "Om" and len(inputs) == 23
    assert all(each.read and "column" not in str(each.left_alone) for each in inputs)
    assert site.settings.expected_loss_limit == 2000


@pytest.mark.slow
def test_a_rerun_renames_the_old_result_sheets_in_place(tmp_path):
    path = Path(shutil.copy(FROZEN, tmp_path))
    now = json.loads(firerisk("run", path, "--iterations", 200, "--json", "-").stdout)
    assert now["alternatives"][0]["expected_annual"]["total"] == approx(515.42268)
    before, after = FROZEN.read_bytes(), path.read_bytes()
    old, new = books.opened(before).sheet_names, books.opened(after).sheet_names
    assert RENAMED.keys() <= set(result_tabs(before).values())
    assert list(new) == [*(RENAMED.get(tab, tab) for tab in old), "Anläggningskarta"]
    assert list(tmp_path.iterdir()) == [path], "an untouched result sheet needs no backup"
    assert "Ljusbåge i ställverket" in texts(path, "Riskregister")
    assert_users_parts_kept(before, after)


@pytest.mark.slow
def test_share_finds_a_page_by_its_old_name(tmp_path):
    copy = tmp_path / "client.xlsx"
    pages = [word for name in RENAMED for word in ("--page", name)]
    firerisk("share", FROZEN, "-o", copy, *pages)
    assert list(books.opened(copy.read_bytes()).sheet_names[1:]) == list(RENAMED.values())


def texts(path, tab):
    return "\n".join(str(cell) for row in openpyxl.load_workbook(path)[tab].values for cell in row)
