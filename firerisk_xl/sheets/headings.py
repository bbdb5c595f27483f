"""Which column a heading names, judged by its words alone."""

from __future__ import annotations

import re
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from firerisk_xl.sheets import format as f
from firerisk_xl.sheets import synonyms
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import is_slip, spellings, words_of
from firerisk_xl.sheets.survey.columns import MONTHS
from firerisk_xl.sheets.tabs import is_withdrawn
from firerisk_xl.sheets.units import MONEY
from firerisk_xl.text import fold

LONGEST = 120  # characters; anything longer is a sentence

_PARTS = re.compile(r"[()\[\]{},;:/|\n=]|\s[-–—]\s")
_PER_YEAR = re.compile(r"\b(?:per|a) (year|yr|annum|år)\b|\bp\.a\.?")
_FOOTNOTE = re.compile(r"^[0-9]{1,2}[.)] |(?<![0-9])[0-9]\)$")
_SIZE = re.compile(r"\b(?:m2|m²|kvm|sqm)(?!\w)")
# Words that may stand apart from the name, as a unit or a hint, and change nothing.
_HINTS = frozenset(words_of("yes no y n ja nej j 0 1 or eller st pcs text yyyy åååå mm dd"))
_YEARS = frozenset(words_of("year years yr annum år per"))
_MONTHS = frozenset(words_of("month months mån månad månader"))
_COUNTS = frozenset(words_of("persons personer number antal trials försök"))
_OTHER_UNITS = frozenset(words_of("days dagar dygn weeks veckor hours timmar h percent procent"))
_UNITS = _HINTS | _YEARS | _MONTHS | _COUNTS | _OTHER_UNITS | {"unit", "units", "enhet"}


class Fit(IntEnum):
    EXACT = 0
    PLAIN = 1  # the name with a unit, in both languages or with an idle word: "Min value (kSEK)"
    SYNONYM = 2  # "Most likely"
    GUESS = 3  # misspelt, or with a description that may matter: "Investment (per door)"
    DOUBTFUL = 4  # a word that may mean it: "Amount"
    VAGUE = 5  # the name among other words: "Max temperature"


class Match(NamedTuple):
    column: Column
    fit: Fit


def _key(words: tuple[str, ...]) -> str:
    """Without spaces, and with "min" or "max" last in place of any word for them."""
    ends = {"min" for w in words if w in synonyms.LOW} | {
        "max" for w in words if w in synonyms.HIGH
    }
    rest = [word for word in words if word not in synonyms.LOW and word not in synonyms.HIGH]
    return "".join([*rest, *sorted(ends)])


def _listed(table: dict[str, str], sheet: Sheet, name: str) -> list[str]:
    both = f"{table.get(name, '')},{table.get(f'{sheet.name.en}: {name}', '')}"
    return [each for each in both.split(",") if each]


@cache
def _vocabulary(sheet: Sheet) -> dict[str, Match]:
    found: dict[str, Match] = {}

    def add(column: Column, names: list[str], fit: Fit) -> None:
        for name in names:
            found.setdefault(_key(sum(_parts(name), ())), Match(column, fit))

    for column in sheet.original_columns:
        en, sv = column.name.en, column.name.sv
        add(column, [en, sv, f"{en} {sv}", f"{sv} {en}"], Fit.PLAIN)
    for table, fit in ((synonyms.COLUMNS, Fit.SYNONYM), (synonyms.DOUBTFUL, Fit.DOUBTFUL)):
        for column in sheet.original_columns:
            name, _, end = column.name.en.rpartition(" ")
            if end in ("min", "max"):
                add(column, [f"{each} {end}" for each in _listed(table, sheet, name)], fit)
            add(column, _listed(table, sheet, column.name.en), fit)
    if sheet is f.ALTERNATIVES:
        for column in (f.INVESTMENT, f.ANNUAL_COST):
            bases = ["base", "grund", *_listed(synonyms.COLUMNS, sheet, f.BASE.name.en)]
            names = [f"{name} {base}" for name in spellings(column.name) for base in bases]
            add(column, names, Fit.PLAIN)
    return found


@lru_cache(maxsize=8192)
def _parts(heading: str) -> tuple[tuple[str, ...], ...]:
    """The words of each part that brackets, commas or lines set apart, without units of money."""
    text = _FOOTNOTE.sub("", "\n".join(map(fold, heading.splitlines())))
    text = _SIZE.sub(" ", MONEY.sub(" ", _PER_YEAR.sub("/year", text)))
    return tuple(words for part in _PARTS.split(text) if (words := words_of(part)))


def _look_up(sheet: Sheet, words: tuple[str, ...]) -> Match | None:
    known = _vocabulary(sheet)
    kept = tuple(word for word in words if word not in synonyms.FILLERS)
    keys = [_key(words), _key(kept), _key(words[1:]) if words[0] in synonyms.FILLERS else ""]
    keys += [_key(words[:-1])] if words[-1] in synonyms.FILLERS else []
    if len(words) == 1:
        keys += [_key((stem,)) for stem in _stems(words[0])]
    keys += [keys[0].removesuffix(plural) for plural in ("s", "er", "ar") if len(keys[0]) > 4]
    found = [known[key] for key in keys if key in known]
    return min(found, key=lambda each: each.fit >= Fit.GUESS, default=None)


@lru_cache(maxsize=8192)
def _stems(word: str) -> list[str]:
    """Swedish joins its words: Maxvärde, Områdesnamn, Kostnadstyp."""
    stems = []
    for filler in sorted(each for each in synonyms.FILLERS if len(each) > 3):
        if word.endswith(filler):
            stems += [stem := word.removesuffix(filler), stem.removesuffix("s")]
        elif word.startswith(filler):
            stems += [stem := word.removeprefix(filler), stem.removeprefix("s")]
    return [stem for stem in stems if len(stem) > 2]


@lru_cache(maxsize=8192)
def match(sheet: Sheet, heading: str) -> Match | None:
    """By the words that we know. `near_match` also tries slips, abbreviations and extra words."""
    column = _exact(sheet).get(fold(heading).rstrip("0123456789 "))
    if column and (column.numbered or fold(heading) in _exact(sheet)):
        return Match(column, Fit.EXACT)
    parts = _parts(heading) if len(heading) <= LONGEST else ()
    if not parts or _means_otherwise(sheet, heading):
        return None
    for count in range(len(parts), 0, -1):
        if found := _look_up(sheet, sum(parts[:count], ())):
            return _with_rest(sheet, found, parts[count:], heading)
    words = parts[0]
    for word in words[:3]:
        found = _look_up(sheet, (word,))
        if found and found.column.numbered and (found.fit is Fit.PLAIN or words[-1].isdigit()):
            is_counted = any(each.isdigit() for each in words)
            return Match(found.column, found.fit if is_counted else Fit.GUESS)
    # The name may come last, as in "Loss (min)".
    found = _look_up(sheet, parts[-1])
    return found and _with_rest(sheet, found, parts[:-1], heading)


@cache
def _exact(sheet: Sheet) -> dict[str, Column]:
    return {spelt: column for column in sheet.original_columns for spelt in spellings(column.name)}


def _means_otherwise(sheet: Sheet, heading: str) -> bool:
    is_failure = sheet is f.BARRIERS and not synonyms.FAILING.isdisjoint(words_of(heading))
    return is_failure or is_withdrawn(heading)


def _with_rest(
    sheet: Sheet, found: Match, rest: tuple[tuple[str, ...], ...], heading: str
) -> Match | None:
    column = found.column
    if not column.is_number and sheet is not f.SITE and _SIZE.search(fold(heading)):
        return None  # "Area (m²)" is a size
    idle = _HINTS | synonyms.FILLERS
    if column.name.en.startswith(f.ANNUAL_COST.name.en):
        idle |= _YEARS
    elif column.is_number and sheet is not f.ALTERNATIVES:
        idle |= _YEARS | _MONTHS | _COUNTS
    is_per_size = sheet in f.TEMPLATE_SHEETS and _SIZE.search(fold(heading))
    is_plain = not is_per_size and all(
        idle.issuperset(part) or ((same := _look_up(sheet, part)) and same.column is column)
        for part in rest
    )
    return found if is_plain or column.numbered else Match(column, max(found.fit, Fit.GUESS))


def near_match(sheet: Sheet, heading: str) -> Match | None:
    found, parts = match(sheet, heading), _parts(heading[:LONGEST])
    if found or not parts or _means_otherwise(sheet, heading):
        return found
    words = tuple(word for word in parts[0] if not word.isdigit())
    known = {key: each for key, each in _vocabulary(sheet).items() if each.fit <= Fit.SYNONYM}
    for typed in ("".join(parts[0]), _key(words)):
        for key, (column, fit) in known.items():
            if is_slip(typed, key) and (len(key) > 4 or _is_short_slip(typed, key, column, fit)):
                return Match(column, Fit.GUESS)
    if "." in heading and len(short := "".join(words)) > 2:
        for key, (column, fit) in _vocabulary(sheet).items():
            if key.startswith(short):
                return Match(column, max(fit, Fit.GUESS))
    every = sum(parts, ())
    ends = tuple(word for word in every if word in synonyms.LOW | synonyms.HIGH)
    runs = [every[i : i + n] for n in (3, 2, 1) for i in range(len(every) - n + 1)]
    for key in [*(_key(run + ends) for run in runs), *map(_key, runs)]:
        if len(key) > 2 and key in known:
            return Match(known[key].column, Fit.VAGUE)
    for key, (column, _) in known.items():
        if len(key) > 4 and any(word.startswith(key) or word.endswith(key) for word in every):
            return Match(column, Fit.VAGUE)
    return None


def _is_short_slip(typed: str, key: str, column: Column, fit: Fit) -> bool:
    """Another letter in a short word makes another word: Line is no slip for Link.

    So that counts only where the cells below can confirm it, or the table needs the column.
    """
    is_other_word = len(typed) == len(key) and sorted(typed) != sorted(key)
    can_confirm = column.is_number or column.is_date or column.choices_from or column.required
    return fit is Fit.PLAIN and bool(can_confirm or not is_other_word)


def is_unit(text: str) -> bool:
    """Whether a cell under a heading only states a unit, or a hint in brackets."""
    is_bracketed = re.fullmatch(r"[(\[].*[)\]]", fold(text))
    return bool(is_bracketed) or all(_UNITS.issuperset(part) for part in _parts(text))


def states_other_time(column: Column, heading: str) -> bool:
    """Whether the heading gives our years in months, or our months in days or weeks."""
    words = set(words_of(heading))
    shorter = {*words_of("day days dag dagar dygn week weeks vecka veckor hours timmar")}
    if column.name.en.startswith(f.ANNUAL_COST.name.en) or column in (f.PREMIUM, f.LIFETIME):
        return not words.isdisjoint(shorter | _MONTHS | {"monthly", "quarter", "kvartal"})
    return column in (f.MIN, f.BASE, f.MAX, MONTHS) and not words.isdisjoint(shorter)
