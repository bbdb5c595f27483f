"""The self-test passes on a host that behaves as assumed, and fails on one that does not."""

import re

import pytest

from firerisk_xl.excel import native
from firerisk_xl.excel.values import ERRORS
from tests.excel.pressing import press, site, state, values
from tests.excel.vba_host import Excel


@pytest.fixture
def book(open_book):
    return open_book(site())


def failed(app):
    """The details of each trial that failed."""
    shown = values(app.books.active.sheets[0])
    rows = [row for (row, _), value in shown.items() if value in ("Failed", "Underkänt")]
    return {shown[row, 0]: shown[row, 2] for row in rows}


@pytest.fixture
def with_functions(app, addin, tmp_path, monkeypatch):
    """Calc cannot load the add-in, so its VBA works out each FR_ formula from a saved copy."""
    calculate = app.impl.calculate

    def with_the_add_in():
        calculate()
        book = app.books.active
        for cell in (book.sheets["Own"].range(f"A{row}") for row in (11, 10, 9, 8, 7)):
            if called := re.search(r"(FR_\w+)\((.*?)\)(?:.(\d).(\d))?", cell.formula.upper()):
                book.impl.save(tmp_path / "copy.xlsx")
                excel = Excel(addin)
                excel.open_workbook(tmp_path / "copy.xlsx")
                given = [excel.cells(f"Own!{called[2]}")] if called[2] else []
                result = excel.formula(called[1], *given, cell=f"Own!A{cell.row}")
                if called[3]:  # INDEX
                    result = result[int(called[3]) - 1][int(called[4]) - 1]
                cell.value = f"={ERRORS[result]}" if type(result) is int else result

    monkeypatch.setattr(app.impl, "calculate", with_the_add_in)


@pytest.mark.parametrize(
    ("either_system", "language", "verdict"),
    [("windows", "en", "All 11 trials passed"), ("mac", "sv", "Alla 9 tester godkändes")],
    indirect=["either_system"],
)
def test_every_trial_passes(either_system, with_functions, book, language, verdict, request):
    if native.ON_MAC:
        request.getfixturevalue("few_pages")
    before = state(book.app)
    said = press(book, "self_test", language=language)
    assert said.startswith(verdict), str(failed(book.app))
    assert (state(book.app), len(book.app.books)) == (before, 2)


def test_missing_functions_and_charts_that_do_not_follow_are_reported(few_pages, book, monkeypatch):
    put = native.put
    monkeypatch.setattr(native, "put", lambda it, name, to: name == "Formula" or put(it, name, to))
    said = press(book, "self_test")
    assert list(failed(book.app)) == [
        "A second run renews the pages, and charts and formulas follow",
        "FR_ functions give values and errors",
        "An FR_ function gives a table",
    ]
    assert said.startswith("Trials that failed: 3 of 11")
