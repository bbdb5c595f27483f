import datetime as dt
import math
import random

import pytest

from firerisk_xl.sheets import cells
from firerisk_xl.sheets.cells import BadCell
from firerisk_xl.sheets.grid import ErrorValue, Uncalculated


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,96", 0.96),
        ("96 %", 0.96),
        ("96%", 0.96),
        ("99,999 %", 0.99999),
        ("160 000", 160_000),
        ("160\u00a0000", 160_000),
        ("160\u202f000,5", 160_000.5),
        ("1.120.000", 1_120_000),
        ("1,120,000.25", 1_120_000.25),
        ("1.120,25", 1120.25),
        ("1'120", 1120),
        ("1E-3", 0.001),
        ("1,5e−3", 0.0015),
        ("−5", -5),
        (" ,5 ", 0.5),
        ("0.125", 0.125),
        ("1234,567", 1234.567),
        (" \u00a0", None),
    ],
)
def test_numbers_typed_as_text(text, value):
    assert cells.number(text) == value


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1,234", "can mean 1234, or"),
        ("12.500", "can mean 12500, or"),
        *((text, "not a number") for text in ("1 2", "1,23,4", "5 kr", "1-2", "-", ".", "1_000")),
        *((text, "not a number") for text in ("nan", "inf", "٣", "1,234,5", "0x10", True)),
        ("1e400", "beyond the limit"),
        (math.nan, "beyond the limit"),
        (dt.datetime(2024, 1, 2), "date"),
        (ErrorValue("#DIV/0!"), "#DIV/0!"),
        (Uncalculated(), "without its value"),
    ],
)
def test_nothing_is_guessed(value, cause):
    with pytest.raises(BadCell, match=cause):
        cells.number(value)


def test_a_number_in_any_locale_is_read_back_or_called_ambiguous():
    chance = random.Random(1)
    locales = [
        ("", "."),
        ("", ","),
        (" ", ","),
        ("\u00a0", ","),
        (",", "."),
        (".", ","),
        ("'", "."),
    ]
    for _ in range(5000):
        places = chance.randint(0, 5)
        value = round(chance.choice([1, -1]) * 10 ** chance.uniform(-2, 9), places)
        group, point = chance.choice(locales)
        text = f"{value:,.{places}f}".translate(str.maketrans({",": group, ".": point}))
        parts = text.lstrip("-").replace(",", ".").split(".")
        if len(parts) == 2 and len(parts[0]) <= 3 == len(parts[1]) and parts[0] != "0":
            with pytest.raises(BadCell, match="can mean"):
                cells.number(text)
        else:
            assert cells.number(text) == value, text


@pytest.mark.slow
def test_random_text_is_read_or_refused_but_never_crashes():
    chance = random.Random(2)
    signs = "0123456789" * 3 + ".,.,  %eE+-−/:'\u00a0\u200b\x00\ud800²٣åßİt"
    read = 0
    for _ in range(20_000):
        text = "".join(chance.choices(signs, k=chance.randint(1, 11)))
        for parse in (cells.number, cells.date, cells.flag):
            try:
                found = parse(text)
            except BadCell:
                continue
            if isinstance(found, float):
                read += 1
                assert math.isfinite(found) and any(map(str.isdigit, text)), text
    assert read > 1000


@pytest.mark.parametrize(
    "value",
    [
        *(
            dt.datetime(2024, 3, 31, 14),
            "2024-03-31",
            "20240331",
            20240331,
            "31.3.2024",
            "3/31/2024",
        ),
        *("31 mars 2024", "31-Mar-2024", "March 31, 2024"),
    ],
)
def test_dates(value):
    assert cells.date(value) == dt.date(2024, 3, 31)


@pytest.mark.parametrize("value", ["3/4/2024", "2024-02-30", "24-03-31", 0.5, "spring"])
def test_a_date_that_could_be_another_is_refused(value):
    with pytest.raises(BadCell, match="2024-03-31"):
        cells.date(value)


def test_a_name_is_the_same_as_number_and_as_text():
    assert cells.name(1.0) == cells.name(1) == cells.name(" 1\u00a0") == "1"
