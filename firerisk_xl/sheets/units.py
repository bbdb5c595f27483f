"""Units of money in headings and notes, and whether they are the site's."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.text import Text, fold

_CURRENCIES = {
    **{code: code for code in ("sek", "nok", "dkk", "eur", "usd", "gbp", "chf", "pln", "cad")},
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

_DIFFERS = Text(
    '"{text}" states another unit than the site\'s, "{unit}", and amounts are never converted. '
    "Type all amounts in one unit, and state that one.",
    '"{text}" anger en annan enhet än anläggningens, "{unit}", och belopp räknas aldrig om. '
    "Skriv alla belopp i samma enhet och ange den.",
)
_NOT_MONTHS = Text(
    'Times are read as months, and "{text}" is not converted. Type the time in months.',
    'Tider läses som månader, och "{text}" räknas inte om. Skriv tiden i månader.',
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


def units_in(text: str) -> list[Unit]:
    return [_unit(found) for found in MONEY.finditer(fold(text))]


def _unit(found: re.Match[str]) -> Unit:
    scale = (found["before"] or found["after"] or found["alone"] or "").lstrip("x× ")
    powers = (power for power, words in _SCALES.items() if re.fullmatch(words, scale))
    return Unit(_LETTERS.get(scale) or next(powers, 0), _CURRENCIES.get(found["currency"], ""))


def check_units(stated: Iterable[StatedUnit], site_unit: str) -> Iterator[Problem]:
    """Amounts are never converted. Where the site has no known unit, the first heading's counts."""
    expected, source = units_in(site_unit)[:1], site_unit
    for cell, text, is_heading in sorted(stated, key=lambda each: not each.is_heading):
        units = units_in(text)
        if not is_heading and _SHORT_TIME.fullmatch(fold(text)):
            yield Problem(cell, _NOT_MONTHS.format(text=text), is_error=False)
        if not units or (not is_heading and _AMOUNT.search(fold(text))):
            continue
        if not expected:
            if is_heading and not site_unit:
                expected, source = units[:1], f"{text} ({cell})"
            elif is_heading:
                yield Problem(cell, _DIFFERS.format(text=text, unit=site_unit), is_error=False)
        elif not any(unit.agrees_with(expected[0]) for unit in units):
            yield Problem(cell, _DIFFERS.format(text=text[:80], unit=source), is_error=is_heading)
