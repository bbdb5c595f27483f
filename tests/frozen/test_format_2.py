"""A workbook with every sheet of format 2 and each column that came with it, its logo, and the
results that it gave. Never rebuild them.

The JSON keeps every 200th step of each risk profile. A figure in it may change only where it has
been shown to be wrong.
"""

import json
import shutil
from pathlib import Path

import docx
import pytest
from pytest import approx

from tests.xlsx import books
from tests.xlsx.commands import assert_users_parts_kept, firerisk, result_tabs

pytestmark = pytest.mark.slow
FROZEN = Path(__file__).with_name("format-2.xlsx")
LOGO = FROZEN.with_name("format-2-logo.png")
THEN = json.loads(FROZEN.with_suffix(".json").read_text("utf-8"))
# The contract's accuracy for costs that vary, which every figure here depends on.
INTEGRATED = 0.005


@pytest.fixture(scope="module")
def rerun(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frozen")
    shutil.copy(LOGO, folder)
    path = Path(shutil.copy(FROZEN, folder))
    return path, json.loads(firerisk("run", path, "--json", "-").stdout)


def assert_kept(then, now):
    """Keys may have been added since."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_kept(value, now[key])
    elif isinstance(then, list):
        for pair in zip(then, now, strict=True):
            assert_kept(*pair)
    else:
        assert now == (approx(then, rel=INTEGRATED) if isinstance(then, float) else then)


def test_it_opens_whole_and_its_result_sheets_are_replaced_in_place(rerun):
    path, now = rerun
    before, after = FROZEN.read_bytes(), path.read_bytes()
    tabs = books.opened(before).sheet_names
    assert now["warnings"] == []
    assert {each.name for each in path.parent.iterdir()} == {path.name, LOGO.name}, "no backup"
    assert books.opened(after).sheet_names[: len(tabs)] == tabs
    assert len(result_tabs(before)) > 20
    assert result_tabs(before).items() <= result_tabs(after).items()
    assert_users_parts_kept(before, after)


def test_the_results_at_base_stay(rerun):
    for key in ("tables", "insurance", "updates"):
        assert THEN[key]
        assert_kept(THEN[key], rerun[1][key])
    for then, now in zip(THEN["alternatives"], rerun[1]["alternatives"], strict=True):
        for key in ("name", "expected_annual", "stress_cases", "maximum_losses"):
            assert_kept(then[key], now[key])
        ends = [{b["code"]: [b["at_min"], b["at_max"]] for b in x["tornado"]} for x in (then, now)]
        assert_kept(*ends)
        for step in then["risk_profile"]:
            loss = step["loss"] * (1 - 1e-9)
            reached = next(each for each in now["risk_profile"] if each["loss"] >= loss)
            assert reached["frequency"] == approx(step["frequency"], rel=INTEGRATED)
        for key in ("npv", "benefit_cost_ratio", "irr") if then["investment"] else ():
            assert_kept(then["investment"][key], now["investment"][key])


def test_the_means_and_the_advice_stay(rerun):
    assert rerun[1]["recommendation"]["measures"] == THEN["recommendation"]["measures"]
    for then, now in zip(THEN["alternatives"], rerun[1]["alternatives"], strict=True):
        error = then["simulation"]["standard_error"]
        assert now["simulation"]["mean"] == approx(then["simulation"]["mean"], abs=3 * error)


def test_its_report_has_the_branding_the_own_text_and_the_sources_but_no_note(tmp_path):
    firerisk("report", FROZEN, "-o", path := tmp_path / "report.docx")
    text = " ".join(docx.Document(path).element.xpath("//w:t/text()"))
    for part in ("Invented Consultants", "P-2026-01", "This site is invented.", "Drawings"):
        assert part in text
    assert "A private note" not in text
    assert LOGO.read_bytes() in books.parts(path.read_bytes()).values()
