"""Words in both of the product's languages."""

from __future__ import annotations

import math
import string
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

Language = Literal["en", "sv"]
LANGUAGES: tuple[Language, ...] = ("en", "sv")

_SWEDISH_DIGITS = str.maketrans({",": "\u00a0", ".": ","})
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))


@dataclass(frozen=True)
class Text:
    """One phrase in English and Swedish, kept side by side so that neither is forgotten."""

    en: str
    sv: str

    def __getitem__(self, language: Language) -> str:
        return self.sv if language == "sv" else self.en

    def __str__(self) -> str:
        return self.en

    def __add__(self, other: Text | str) -> Text:
        return Text(self.en + say(other, "en"), self.sv + say(other, "sv"))

    def __radd__(self, other: str) -> Text:
        return Text(other + self.en, other + self.sv)

    def format(self, **values: object) -> Text:
        """Fill in the fields. Numbers and nested texts follow each language.

        Besides Python's own specs, `{x:amount}` shows three significant digits, and `{x:exact}`
        also the rest of a whole number. `{n:fire|fires}` is the first form if n is 1, else the
        second.
        """
        return Text(*(_Filler(each).format(self[each], **values) for each in LANGUAGES))


def say(text: Text | str, language: Language) -> str:
    """Our own words follow the language; the user's stay as typed."""
    return text if isinstance(text, str) else text[language]


def join(parts: Iterable[Text | str], separator: str = ", ") -> Text:
    items = list(parts)
    return Text(*(separator.join(say(item, each) for item in items) for each in LANGUAGES))


def tidy(name: str) -> str:
    """A typed name without stray spaces, and with å, ä and ö as single characters."""
    return " ".join(unicodedata.normalize("NFC", name).translate(_INVISIBLE).split())


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """The form in which names are compared."""
    return tidy(name).casefold()


def split_list(typed: str) -> list[str]:
    """The parts between semicolons, without the blank ones."""
    return [part.strip() for part in typed.split(";") if part.strip()]


def significant(value: float, digits: int = 3) -> float:
    """The value rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def decimals(value: float, digits: int = 3) -> int:
    """How many decimals show `digits` significant digits; negative for tens and above."""
    if value == 0 or not math.isfinite(value):
        return 0
    return digits - 1 - math.floor(math.log10(abs(value)))


class _Filler(string.Formatter):
    def __init__(self, language: Language) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Text):
            return value[self.language]
        if not isinstance(value, int | float):
            return format(value, format_spec)
        if "|" in format_spec:
            singular, plural = format_spec.split("|")
            return singular if value == 1 else plural
        is_amount = format_spec in ("amount", "exact")
        value = significant(value) if format_spec == "amount" else value
        if is_amount and value and not 1e-7 <= abs(value) < 1e15:
            shown = f"{value:.1E}"
        elif is_amount:
            shown = f"{value:,.{max(decimals(significant(value)), 0)}f}"
        else:
            shown = format(value, format_spec or (".10g" if isinstance(value, float) else ""))
        if self.language == "sv":
            shown = shown.translate(_SWEDISH_DIGITS)
        return shown.replace("%", "\u00a0%")
