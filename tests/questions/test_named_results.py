"""The defined names of results, in a file. tests/excel/test_write.py has the open workbook."""

from dataclasses import replace

import pytest
from pytest import approx

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.canvas import Canvas, Cell
from firerisk_xl.pages.named_results import add_named_results
from tests.questions.test_sheets_and_pages import CHOICE
from tests.sites import site_of
from tests.xlsx import books


def listing(top, **values):
    canvas = Canvas("Summary", "summary")
    for row, (name, value) in enumerate(values.items(), top):
        canvas.cells |= {(row, 0): Cell(value), (row, 1): Cell(f"firerisk_{name}")}
        canvas.names[f"firerisk_{name}"] = row, 0
    return canvas


def named(data):
    book = books.loaded(data)
    return {
        name.removeprefix("firerisk_"): book[tab][cell].value
        for name, each in book.defined_names.items()
        if name.startswith("firerisk_")
        for tab, cell in each.destinations
    }


def recalculates(data):
    return b"fullCalcOnLoad" in books.parts(data)[books.WORKBOOK]


@pytest.fixture(scope="module")
def first():
    return books.grafted(books.calculated(books.written()), [listing(3, a=1, b=2)]).data


def test_names_follow_their_figures_and_go_with_them(first):
    assert named(first) == {"a": 1, "b": 2}
    second = books.grafted(first, [replace(listing(9, c=5, a=4), name="Sammanfattning")]).data
    assert named(second) == {"a": 4, "c": 5}
    assert books.opened(second).sheet_names[-1] == "Sammanfattning" and not recalculates(second)
    assert named(books.grafted(second, [Canvas("Checks", "checks")]).data) == {"a": 4, "c": 5}
    assert named(books.grafted(second, [], retire=["summary"]).data) == {}


def test_a_formula_that_uses_a_name_is_recalculated(first):
    def use(book):
        book["Data"]["F9"] = "=2*firerisk_a"
        book.calculation.fullCalcOnLoad = None

    used = books.resaved(first, use)
    assert not recalculates(used)
    assert recalculates(books.grafted(used, [listing(3, a=7)]).data)


def test_the_users_own_names_are_left_alone(first):
    from openpyxl.workbook.defined_name import DefinedName

    def define(book):
        book["Data"]["F9"] = "mine"
        book.defined_names["firerisk_a"] = DefinedName("firerisk_a", attr_text="Data!$F$9")
        book.defined_names["firerisk_my"] = DefinedName("firerisk_my", attr_text="Summary!$A$4")

    second = books.grafted(books.resaved(first, define), [listing(3, b=8, a=9)]).data
    assert named(second) == {"a": "mine", "my": 8, "b": 8}


def test_an_alternative_is_named_by_its_name():
    alternatives = CHOICE["Alternatives"] + "\nVägg (EI 60)\nvägg: EI-60"
    study = Study(site_of(CHOICE | {"Alternatives": alternatives}), iterations=20)
    canvas = Canvas("Summary", "summary", heights={0: 15})
    add_named_results(canvas, study)
    found = named(books.grafted(books.written(), [canvas]).data)
    assert found["expected_loss"] == found["expected_loss__Bare"] == approx(46)
    assert (found["npv__Sprinklers"], found["maximum_EML"]) == approx((4, 100))
    assert found["npv__Vägg_EI_60"] == found["npv__vägg_EI_60_2"] == 0
