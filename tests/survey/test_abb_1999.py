import pytest
from pytest import approx

from benchmarks.abb_1999 import readings, results
from firerisk_xl import load
from tests.shared import ROOT
from tests.survey.sites import value
from workbooks.abb_1999 import NAMES, tables


def test_it_is_short_and_has_the_origins_of_table_5():
    assert sum(map(len, tables().values())) == 60
    site = load(ROOT / "workbooks" / "abb-1999.xlsx")
    assert site.problems == ()
    *ours, east, west = (100 * value(site, name, "origin").base for name in NAMES)
    assert [*ours, east + west] == approx([6.1, 24, 1.7, 0.5, 0.9, 19.7, 0.4, 16.1, 30.6], abs=0.06)


@pytest.mark.slow
def test_the_manual_has_its_figures_and_the_printed_tables_give_nearly_the_reports():
    manual = (ROOT / "docs" / "validation.md").read_text("utf-8")
    found = [results(each) for _, each in list(readings())[:4]]
    for figures in found:
        assert " | ".join(f"{each:,.0f}" for each in figures) in manual
    assert found[-1] == approx((154, 98, 3349), rel=0.03)
