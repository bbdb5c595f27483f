"""What a cell means as a name, a number, a date or a yes. Nothing is ever guessed."""

from __future__ import annotations

import datetime as dt
import math
import re

from firerisk_xl import limits
from firerisk_xl.model import words
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets.grid import ErrorValue, Uncalculated, Value
from firerisk_xl.text import Text, fold, tidy

_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "'": " ", "’": " "})
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9., ]*?)(?:e([+-]?[0-9]{1,3}))? ?(%?)")
_DIGITS = re.compile(
    r"(?P<whole>[0-9]*|[1-9][0-9]{0,2}(?P<gap>[ .,])[0-9]{3}(?:(?P=gap)[0-9]{3})*)"
    r"(?:(?P<point>[.,])(?P<decimals>[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}))?"
)
_AMBIGUOUS = re.compile(r"([1-9][0-9]{0,2})[.,]([0-9]{3})")
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.]?)([0-9]{1,2})\2([0-9]{1,2})(?:[ t][0-9:.]+)?")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4})(?: [0-9:.]+)?")
_WORDED = re.compile(
    r"(?:([0-9]{1,2})[ .-]*([a-z]{3,9})|([a-z]{3,9})\.? ([0-9]{1,2}))[ .,-]+([0-9]{4})"
)
_MONTHS = (
    "january february march april may june july august september october november december",
    "januari februari mars april maj juni juli augusti september oktober november december",
)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWER = str.maketrans(_RAISED + "⁻⁺", "0123456789-+")
# 2×10⁻¹ and 2*10^-1. With no factor, 10³ may be ten with a footnote, so it needs a sign or a ^.
_POWER = re.compile(
    rf"(?:(.+?) ?[x×*·∙⋅] ?10|10(?=[⁻^]))(?:([⁻⁺]?[{_RAISED}]+)|\^\(?([+-]?[0-9]+)\)?)"
)
_FOOTNOTED = re.compile(rf"(.*[0-9%]) ?(?:[{_RAISED}][⁾)]?|\*+|†)")
_DASH = re.compile(r"[-−–—‐‑]{1,3}")
_DITTO = re.compile(
    r"[-–— ]*(?:[\"”“„″〃]{1,2}|''|’’|\|\||//|,,|↑)[-–— ]*|ditto|dito|d:o|do\.|"
    r"(?:same )?as above|(?:samma )?som ovan|se ovan|see above"
)
_YES = {"yes", "ja", "y", "j", "true", "sant", "1"}
_NO = {"no", "nej", "n", "false", "falskt", "0"}


class BadCell(FireRiskError):
    """The caller knows which cell, and adds it."""


def is_blank(value: Value) -> bool:
    return value is None or (isinstance(value, str) and not tidy(value))


def is_dash(value: Value) -> bool:
    return isinstance(value, str) and bool(_DASH.fullmatch(fold(value)))


def is_ditto(value: Value) -> bool:
    return isinstance(value, str) and bool(_DITTO.fullmatch(fold(value)))


def without_footnote(text: str) -> str:
    """The number in "600¹" or "600*". Blank for any other text, and for what may be a power."""
    found = _FOOTNOTED.fullmatch(tidy(text))
    is_number = found and found[1] != "10" and _NUMBER.fullmatch(found[1].translate(_SIGNS))
    return found[1] if found and is_number else ""


def year_shown_as(moment: dt.datetime) -> int | None:
    """The year that was typed in a cell with a date format, which took it for a count of days."""
    for start in (dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)):
        if 1900 <= (days := (moment - start).days) < 2200:
            return days
    return None


def _with_exponent(text: str) -> str:
    """A power of ten as Excel would have it typed: 2e-1."""
    text = text.casefold().translate(_SIGNS)
    found = _POWER.fullmatch(text)
    return f"{found[1] or 1}e{(found[2] or found[3]).translate(_LOWER)}" if found else text


def _refuse_broken(value: Value) -> None:
    if isinstance(value, ErrorValue):
        raise BadCell(
            Text(
                "The cell shows the error {code}. Mend its formula or type a value.",
                "Cellen visar felet {code}. Rätta formeln eller skriv ett värde.",
            ).format(code=value.code)
        )
    if isinstance(value, Uncalculated):
        raise BadCell(
            Text(
                "The formula was saved without its value. Open the workbook in Excel, let it "
                "calculate and save it.",
                "Formeln har sparats utan sitt värde. Öppna arbetsboken i Excel, låt den räkna "
                "och spara den.",
            )
        )


def name(value: Value) -> str:
    """The number 1 and the text 1 are the same name."""
    _refuse_broken(value)
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, dt.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else format(value, ".15g")


def is_forever(value: Value) -> bool:
    """Whether the cell stands for an endless number of years."""
    spellings = (words.FOREVER.en, words.FOREVER.sv, "infinite", "evig", "oändlig", "∞")
    return isinstance(value, str) and fold(value) in spellings


def looks_like_number(value: Value) -> bool:
    if isinstance(value, str):
        if not any(map(str.isdigit, value)):
            return False
        return bool(_NUMBER.fullmatch(_with_exponent(fold(value))) or without_footnote(value))
    return value is not None


def number(value: Value) -> float | None:
    """None for a blank."""
    _refuse_broken(value)
    if is_blank(value):
        return None
    if isinstance(value, dt.datetime):
        raise BadCell(
            Text(
                "A date or time stands where a number belongs. Set the cell's format to General "
                "and type the number again.",
                "Cellen innehåller ett datum eller klockslag i stället för ett tal. Ge den "
                "formatet Allmänt och skriv talet igen.",
            )
        )
    if isinstance(value, str) and sum(bool(line.strip()) for line in value.splitlines()) > 1:
        raise BadCell(
            Text(
                "The cell has several lines. Type one number, and put the rest in a note.",
                "Cellen har flera rader. Skriv ett tal och lägg resten i en kommentar.",
            )
        )
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    found = value if is_number else _typed_number(name(value))
    assert isinstance(found, int | float)
    if not abs(found) <= limits.NUMBER:
        raise BadCell(
            Text(
                "The number is beyond the limit of {most:.0e}. Use a larger unit.",
                "Talet är större än gränsen {most:.0e}. Använd en större enhet.",
            ).format(most=limits.NUMBER)
        )
    return found + 0.0


def _typed_number(text: str) -> float:
    parts = _NUMBER.fullmatch(_with_exponent(text))
    if parts:
        sign, body, exponent, percent = parts.groups()
        body = body.strip()
        if both_ways := _AMBIGUOUS.fullmatch(body):
            if not exponent and not percent:
                raise BadCell(
                    Text(
                        '"{text}" can mean {a}{b}, or {a} with three decimals. Type it as a '
                        "number, not as text.",
                        '"{text}" kan betyda {a}{b}, eller {a} med tre decimaler. Skriv det '
                        "som tal, inte som text.",
                    ).format(text=text, a=both_ways[1], b=both_ways[2])
                )
            plain = ".".join(both_ways.groups())
        else:
            plain = _without_groups(body)
        if plain:
            # Shifting the exponent makes "96 %" exactly the number 0.96.
            return float(f"{sign}{plain}e{int(exponent or 0) - 2 * len(percent)}")
    raise BadCell(
        Text(
            '"{text}" is not a number. Type the number alone, with no unit or words.',
            '"{text}" är inte ett tal. Skriv bara talet, utan enhet eller ord.',
        ).format(text=text[:80])
    )


def _without_groups(body: str) -> str:
    """Digits as Python reads them, or blank if the separators make no sense."""
    digits = _DIGITS.fullmatch(body)
    if not digits or (digits["gap"] and digits["gap"] == digits["point"]):
        return ""
    whole, decimals = (re.sub(r"\D", "", digits[part] or "") for part in ("whole", "decimals"))
    return f"{whole}.{decimals}" if whole or decimals else ""


def flag(value: Value) -> bool | None:
    word = fold(name(value))
    if word and word not in _YES | _NO:
        raise BadCell(
            Text('"{text}" is neither yes nor no.', '"{text}" är varken ja eller nej.').format(
                text=name(value)
            )
        )
    return word in _YES if word else None


def date(value: Value) -> dt.date | None:
    """A year alone stands for its last day."""
    text = fold(name(value))
    if not text:
        return None
    try:
        if isinstance(value, dt.datetime) and value.year > 1904:
            return value.date()
        if re.fullmatch(r"(19|20|21)[0-9]{2}", text):
            return dt.date(int(text), 12, 31)
        parts = _YEAR_FIRST.fullmatch(text)
        if parts and (parts[2] or len(text) == 8) and int(parts[1]) > 1904:
            return dt.date(int(parts[1]), int(parts[3]), int(parts[4]))
        if parts := _YEAR_LAST.fullmatch(text):
            first, second, year = int(parts[1]), int(parts[3]), int(parts[4])
            if parts[2] == "." or first > 12 or first == second:
                return dt.date(year, second, first)
            if second > 12:
                return dt.date(year, first, second)
        if parts := _WORDED.fullmatch(text):
            for names in _MONTHS:
                for month, spelt in enumerate(names.split(), 1):
                    if spelt.startswith(parts[2] or parts[3]):
                        return dt.date(int(parts[5]), month, int(parts[1] or parts[4]))
    except ValueError:
        pass
    raise BadCell(
        Text(
            '"{text}" is not a date that can be read in just one way. Type it as 2024-03-31.',
            '"{text}" är inte ett entydigt datum. Skriv det som 2024-03-31.',
        ).format(text=name(value))
    )


def canonical(value: Value) -> str:
    """The same text for the same content, whichever host read it."""
    if isinstance(value, ErrorValue | Uncalculated) or (
        isinstance(value, float) and not math.isfinite(value)
    ):
        return "#"
    return name(value)
