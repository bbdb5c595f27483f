"""Text beside a table that gainsays how it is read is named, and harmless text is not."""

import pytest

from tests.sheets.works import Book

_ = None


def log(*rows):
    head = "Date,Entry,Area\n2020-01-01,log starts,\n2021-05-03,,Hall\n2024-12-31,log ends,"
    return Book().add("Fire log", head).insert("Fire log", 3, *rows)


def observed(heading):
    return Book().add("Observations", f"Date,Code,Events,{heading}\n2022,F,2,5")


def unit(tab, row, text):
    return Book().type(f"{tab}!I1", "Unit").type(f"{tab}!I{row}", text)


NAMED = [
    (observed("Exposure (months)"), "Observations!D1", "read as years"),
    (unit("Parameters", 2, "per month"), "Parameters!I2", "read as years"),
    (unit("Parameters", 2, "per 10 years"), "Parameters!I2", "read as years"),
    (unit("Parameters", 3, "tkr/år"), "Parameters!I3", "read as months"),
    (unit("Costs", 8, "working days"), "Costs!I8", "read as months"),
    (Book().type("Costs!F1", "Base (kSEK or years)"), "Costs!F1", "read as months"),
    (Book().type("Site!C5", "months"), "Site!C5", "read as years"),
    (Book().type("Site!A6", "Risk tolerance", 50000, "MSEK"), "Site!C6", "another unit"),
    (Book().type("Site!D2", "Perspective", "owner"), "Site!D2", "not read as a setting"),
    (Book().type("Site!A6", "Perspective", _, "owner"), "Site!A6", "not read as a setting"),
    (Book().type("Site!A6", "Perspektiv: ägare"), "Site!A6", "not read as a setting"),
    (Book().insert("Barriers", 1, [*[_] * 4, "Probability of failure"]), "Barriers!E1", "holds"),
    (Book().down("Costs!I1", "Include?", "yes", "no"), "Costs!I3", "in spite of"),
    (Book().type("Alternatives!A5", "Exchange rate", 11.2), "Alternatives!A5", "stands apart"),
    (log([2021]), "'Fire log'!A3", "heading"),
    (log().down("Fire log!D1", "Antal bränder", _, 3), "'Fire log'!D3", "one fire"),
]
HARMLESS = [
    observed("Exposure (years)"),
    unit("Parameters", 2, "1/år"),
    unit("Parameters", 3, "kSEK/month"),
    unit("Costs", 8, "mån"),
    Book().type("Site!C5", "years"),
    Book().type("Site!A6", "Perspective"),
    Book().insert("Site", 1, ["Name: Works"], ["Unit: kSEK"], []),
    Book().insert("Barriers", 1, ["Barriers against fire spread"], []),
    Book().down("Costs!I1", "Status", "checked", "draft"),
    log(),
]


@pytest.mark.parametrize(("book", "cell", "words"), NAMED)
def test_it_is_named_in_one_warning(book, cell, words):
    figures, (problem,) = book.read()
    assert figures
    assert str(problem.cell) == cell
    assert words in str(problem)


@pytest.mark.parametrize("book", HARMLESS)
def test_harmless_text_costs_no_message(book):
    assert not book.read()[1]
