"""How the numbers of a column are shown, and what one looks like in its format."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

from firerisk_xl.pages import look
from firerisk_xl.pages.look import EXPONENT, Shown, with_decimals
from firerisk_xl.text import Language, Text, decimals, significant

_MOST_DECIMALS = 6  # of a frequency; a column with rarer ones has exponents throughout
_MOST_SHARED = 4  # decimals that a number may be padded to for the sake of another
_CODE = re.compile(r"(?P<sign>\+)?(?P<groups>#,##)?0(?:\.(?P<places>0*))?(?P<percent> %)?(?:;.*)?")
_NEARLY_ZERO = '"≈ 0";"≈ 0"'


def column_format(
    shown: Shown, values: Sequence[float], language: Language
) -> Callable[[float], str]:
    """The format code of each number in a column, which all have the same decimals if they can.

    A number that those decimals would misstate gets its own, but for an `amount` or a `percent`,
    which then reads as "< 0.1".
    """
    sizes = [abs(value) for value in values if value] or [0]
    smallest, largest = min(sizes), max(sizes)
    if shown == "percent":
        return lambda value: _percent(value, language)
    if shown in ("amount", "figure") and largest < 1000 and all(each % 1 == 0 for each in sizes):
        return lambda value: with_decimals(0)
    if shown == "amount":
        return _amounts(look.amount_format(sizes), language)
    if shown == "typed":
        return _typed(sizes)
    if shown not in ("figure", "frequency") or look.number_format("figure", largest) == EXPONENT:
        return lambda value: look.number_format(shown, value)
    places = max(decimals(smallest, 2), decimals(significant(largest)), 0)
    places = max(places, min(decimals(smallest), _MOST_SHARED) * (shown == "frequency"))
    if shown == "figure":
        places = min(places, max(decimals(largest, 4), 0))
    elif places > _MOST_DECIMALS:
        return lambda value: EXPONENT if value else "0"
    code, least = with_decimals(places), 3 * 10.0**-places
    return lambda value: look.number_format(shown, value) if 0 < abs(value) < least else code


def without_exponent(values: Sequence[float], language: Language) -> Callable[[float], str]:
    """For frequencies that add up to a total, beside which the rarest read as "< 0.000001"."""
    smallest = min(filter(None, values), default=1)
    return _amounts(with_decimals(min(max(decimals(smallest, 2), 2), _MOST_DECIMALS)), language)


def _percent(value: float, language: Language) -> str:
    """Only nothing reads as 0 %, and only the whole as 100 %."""
    if 0.9995 <= value < 1 - 1e-9:
        return f'"> {as_text(99.9, with_decimals(1), language)} %"'
    return _below(1, language, " %") if 0 < value < 0.0005 else look.number_format("percent", value)


def _amounts(code: str, language: Language) -> Callable[[float], str]:
    if code == EXPONENT:
        return lambda value: code
    places = len(code.partition(".")[2])
    least, below = 0.5 * 10.0**-places, _below(places, language)
    return lambda value: (
        code if not 0 < abs(value) < least else below if value > 0 else _NEARLY_ZERO
    )


def _typed(sizes: Sequence[float]) -> Callable[[float], str]:
    """No digit is lost. Where amounts and probabilities share a column, each keeps to its kind."""
    shared = _shared_places(sizes)
    is_mixed = max(sizes) >= 100 or (max(sizes) > 2 and shared > 2)

    def code(value: float) -> str:
        return _padded(value, 0 if is_mixed and abs(value) >= 1 else shared)

    return code


def range_formats(rows: Sequence[Sequence[float]]) -> list[Callable[[float], str]]:
    """For each row of Min, Base and Max. Its numbers have the same decimals, and so have all the
    rows of probabilities and other fractions, while amounts and counts get none that they lack."""
    fractions = _shared_places([value for row in rows for value in row if abs(value) < 1])
    least = (fractions * any(0 < abs(value) < 1 for value in row) for row in rows)
    return [
        partial(_padded, least=max(n, _shared_places(row)))
        for n, row in zip(least, rows, strict=True)
    ]


def _typed_places(value: float) -> int:
    return len(look.number_format("typed", value).partition(".")[2])


def _shared_places(values: Sequence[float]) -> int:
    return max((n for value in values if (n := _typed_places(value)) < _MOST_SHARED), default=0)


def _padded(value: float, least: int) -> str:
    own = look.number_format("typed", value)
    return own if own == EXPONENT else with_decimals(max(least, _typed_places(value)))


def _below(places: int, language: Language, percent: str = "") -> str:
    return f'"< {as_text(10.0**-places, with_decimals(places), language)}{percent}"'


def label_format(values: Sequence[float], is_percent: bool, language: Language) -> str:
    """One code for the labels of a chart's bars, by which no bar reads as zero."""
    sizes = [abs(value) * (100 if is_percent else 1) for value in values if value] or [0]
    usual = max(decimals(max(sizes), 2 if is_percent else 3), 0)
    places = max(usual, min(decimals(min(sizes), 1), usual + (max(sizes) < 100)))
    if places > _MOST_DECIMALS or look.amount_format(sizes) == EXPONENT:
        return EXPONENT
    percent, least = " %" * is_percent, 0.5 * 10.0**-places
    code = with_decimals(places) + percent
    if not 0 < min(sizes) < least:
        return code
    limit = f"{least / (100 if is_percent else 1):.{places + 3}f}"
    if min(values) >= 0:
        return f"[=0]0{percent};[<{limit}]{_below(places, language, percent)};{code}"
    return with_decimals(min(decimals(min(sizes), 1), _MOST_DECIMALS)) + percent


def rounded(value: float) -> float:
    """To three significant digits. No number format can do that left of the decimal sign."""
    return significant(value) if abs(value) >= 1000 else value


@lru_cache(maxsize=4096)
def as_text(value: float, code: str | None, language: Language) -> str:
    """What a cell shows in a format made here, with the separators of the language."""
    code = code or ""
    if code.startswith('"'):
        return code.split('"')[1].replace(" ", "\u00a0")
    code, _, words = code.partition('"')
    if code == EXPONENT:
        spec = ".1E"
    elif found := _CODE.fullmatch(code):
        spec = "+" * bool(found["sign"] and value) + "z" + "," * bool(found["groups"])
        spec += f".{len(found['places'] or '')}{'%' if found['percent'] else 'f'}"
        # Excel rounds a half away from zero, and Python to the even digit.
        value *= 1 + 1e-14
    else:
        spec = ",.6g"
    shown = Text(*[f"{{x:{spec}}}"] * 2).format(x=float(value))[language]
    return shown + words.rstrip('"')
