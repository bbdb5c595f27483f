"""Units of money and time in headings and notes, and whether they are the right ones."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.text import Text, fold

_CURRENCIES = {
    **{code: code for code in ("sek", "nok", "dkk", "eur", "usd", "gbp", "chf", "pln", "cad")},
    **{code: code for code in ("czk", "huf", "jpy", "cny")},
    "kronor": "kr",
    "kr": "kr",
    "euros": "eur",
    "euro": "eur",
    "€": "eur",
    "£": "gbp",
    "dollars": "usd",
    "dollar": "usd",
    "$": "usd",
}
_CROWNS = {"sek", "nok", "dkk"}
_SCALES = {
    3: r"thousands?|tusentals?|tusen|1 ?000s?|['’]?000s?",
    6: r"millions?|miljontals?|miljon(?:er)?|milj\.?|mn|mill?",
    9: r"billions?|miljard(?:er)?|mdr?|bn",
}
_LETTERS = {"k": 3, "t": 3, "m": 6}
_SCALE = "|".join(_SCALES.values())
_CURRENCY = "|".join(map(re.escape, _CURRENCIES))
MONEY = re.compile(
    rf"(?<![^\W\d])(?:(?:in|i) )?(?:(?:(?P<before>{_SCALE}|[ktm]) ?(?:of )?)?"
    rf"(?P<currency>{_CURRENCY})(?: ?(?P<after>{_SCALE}|[km]))?"
    r"|(?P<alone>thousands?|tusental|millions?|miljoner|['’]000s?|[x×] ?1 ?000))(?!\w)"
)
_AMOUNT = re.compile(rf"(?<![0-9])(?!1 ?000)[0-9][0-9 .,]*{MONEY.pattern}|[$€£] ?[1-9]")
_SHORT_TIME = re.compile(r"days?|weeks?|hours?|dag(?:ar)?|dygn|veck(?:a|or)|timm(?:e|ar)")
YEARS, MONTHS = Text("years", "år"), Text("months", "månader")
_TIMES = {
    YEARS: re.compile(r"(?<![0-9] )\b(?:years?|yrs?|annum|år)\b"),
    MONTHS: re.compile(r"(?<![0-9] )\b(?:months?|mån|månad(?:er)?)\b"),
}
_ANY_TIME = re.compile(
    rf"\b(?:{_SHORT_TIME.pattern}|years?|yrs?|annum|år|months?|mån|månad(?:er)?|quarters?|kvartal|"
    r"[dh]|hrs?)\b"
)

_DIFFERS = Text(
    '"{text}" states another unit than the site\'s, "{unit}", and amounts are never converted. '
    "Type all amounts in one unit, and state that one.",
    '"{text}" anger en annan enhet än anläggningens, "{unit}", och belopp räknas aldrig om. '
    "Skriv alla belopp i samma enhet och ange den.",
)
_OTHER_TIME = Text(
    'Times are read as {unit}, and "{text}" is not converted. Convert the number to that unit.',
    'Tider läses som {unit}, och "{text}" räknas inte om. Räkna om talet till den enheten.',
)


class Unit(NamedTuple):
    power: int  # of ten
    currency: str  # blank if only the power is stated

    def agrees_with(self, other: Unit) -> bool:
        both = {self.currency, other.currency} - {""}
        is_same = len(both) < 2 or ("kr" in both and bool(both & _CROWNS))
        return is_same and self.power == other.power


class StatedUnit(NamedTuple):
    """Text that may state a unit. That of a heading is binding; a note's may be about anything."""

    cell: CellRef
    text: str
    is_heading: bool
    time: Text | None = None  # YEARS or MONTHS, if the numbers that it is about are read so


def units_in(text: str) -> list[Unit]:
    return [_unit(found) for found in MONEY.finditer(fold(text))]


def _unit(found: re.Match[str]) -> Unit:
    scale = (found["before"] or found["after"] or found["alone"] or "").lstrip("x× ")
    powers = (power for power, words in _SCALES.items() if re.fullmatch(words, scale))
    return Unit(_LETTERS.get(scale) or next(powers, 0), _CURRENCIES.get(found["currency"], ""))


def check_units(stated: Iterable[StatedUnit], site_unit: str) -> Iterator[Problem]:
    """Amounts are never converted. Where the site has no known unit, the first heading's counts."""
    expected, source = units_in(site_unit)[:1], site_unit
    for cell, text, is_heading, time in sorted(stated, key=lambda each: not each.is_heading):
        units = units_in(text)
        is_other: object
        if time:
            is_other = _ANY_TIME.search(fold(text)) and not _TIMES[time].search(fold(text))
        else:
            is_other = not is_heading and _SHORT_TIME.fullmatch(fold(text))
        if is_other:
            yield Problem(cell, _OTHER_TIME.format(text=text, unit=time or MONTHS), is_error=False)
        if not units or (not is_heading and _AMOUNT.search(fold(text))):
            continue
        if not expected:
            if is_heading and not site_unit:
                expected, source = units[:1], f"{text} ({cell})"
            elif is_heading:
                yield Problem(cell, _DIFFERS.format(text=text, unit=site_unit), is_error=False)
        elif not any(unit.agrees_with(expected[0]) for unit in units):
            yield Problem(cell, _DIFFERS.format(text=text[:80], unit=source), is_error=is_heading)
