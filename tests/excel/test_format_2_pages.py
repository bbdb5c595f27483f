"""The sheets of format 2 give the same pages in an open workbook as in a file."""

import pytest

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import book as pages
from firerisk_xl.pages.layout import STAMP_CELL
from firerisk_xl.pages.side_by_side import with_detail
from tests.excel.pressing import press, values
from tests.questions.test_sheets_and_pages import ASKED
from tests.sites import site_of, workbook_of

pytestmark = pytest.mark.slow

SITE = ASKED | {
    "Site": ASKED["Site"] + "\nName,Works\nIterations,50",
    "Alternatives": "Alternative,Investment,Lifetime\nBare\nSprinklers,300,6",
    "Costs": "Code,Outcome,Type,Min,Base,Max,Variation,Largest\nC1,small,property,,10,,0.5,40\n"
    "C2,medium,property,,20,,old fires\nC3,destroyed,property,50,100,200",
    "Losses": "Set,Amount\nold fires,1\nold fires,30",
    "Correlations": "Code,With,Correlation\nS,C3,-0.3",
    "Maximum losses": "Name,Works,Fails\nPML,staff,sprinkler",
    "Insurance": "Programme,Deductible,Limit,Premium\nLow,5,80,7\nHigh,20,,3",
}
KEYS = ("scenarios", "what_if", "cost_of_risk", "cost_variation")


def test_with_every_alternative_in_detail(open_book, tmp_path, monkeypatch):
    monkeypatch.setattr(pages, "PAGES", [kind for kind in pages.PAGES if kind.key in KEYS])
    book = open_book(workbook_of(SITE, tmp_path / "typed.xlsx").read_bytes())
    press(book, "all_in_detail")
    canvases, _ = pages.result_canvases(Study(with_detail(site_of(SITE), ["Sprinklers"])))
    assert [each.key for each in canvases[:-1]] == list(KEYS)
    for canvas in canvases[:-1]:
        found = values(book.sheets[canvas.name])
        wanted = {
            at: cell.value for at, cell in canvas.cells.items() if cell.value not in (None, "")
        }
        del found[STAMP_CELL], wanted[STAMP_CELL]
        assert found == pytest.approx(wanted), canvas.name
        assert len(book.sheets[canvas.name].charts) == len(canvas.charts)
