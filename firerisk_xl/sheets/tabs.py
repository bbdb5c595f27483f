"""Which of our tables a tab's name points to."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

from firerisk_xl.sheets import synonyms
from firerisk_xl.sheets.format import TEMPLATE_SHEETS
from firerisk_xl.sheets.schema import Sheet
from firerisk_xl.sheets.spelling import is_slip, spellings, words_of
from firerisk_xl.text import fold


class Likeness(IntEnum):
    EXACT = 0
    MARKED = 1  # numbered, with a revision mark, in both languages or misspelt: "3. Barriers rev B"
    WORDED = 2  # with extra words, or by another word: "Fire barriers", "Walls"
    NONE = 3


@lru_cache(maxsize=4096)
def likeness(tab: str, sheet: Sheet) -> Likeness:
    if fold(tab) in spellings(sheet.name):
        return Likeness.EXACT
    english, swedish = _unmarked(sheet.name.en), _unmarked(sheet.name.sv)
    names = (english, swedish, english + swedish, swedish + english)
    if any(is_slip(_unmarked(tab), name) for name in names):
        return Likeness.MARKED
    words = words_of(tab)
    others = synonyms.TABS.get(sheet.name.en, "").split(",")
    wanted = {english, swedish, *("".join(words_of(other)) for other in others)} - {""}
    runs = {"".join(words[i : i + n]) for i in range(len(words)) for n in (1, 2, 3)}
    # Swedish joins its words: Brandbarriärer.
    is_in = any(
        run == name or (len(name) > 3 and (run.endswith(name) or run.startswith(_stem(name))))
        for run in runs
        for name in wanted
    )
    return Likeness.WORDED if is_in else Likeness.NONE


def _unmarked(tab: str) -> str:
    words = words_of(tab)
    return "".join(w for w in words if w[1:] and not w.isdigit() and w not in synonyms.TAB_MARKS)


def _stem(name: str) -> str:
    return next((name[: -len(end)] for end in ("er", "ar", "en", "s") if name.endswith(end)), name)


def resembles(tab: str, sheet: Sheet) -> bool:
    """Whether the name alone says that the tab is meant as this sheet."""
    return likeness(tab, sheet) <= Likeness.MARKED


def is_withdrawn(text: str) -> bool:
    words = words_of(text)
    return bool(
        synonyms.WITHDRAWN.intersection(words) or synonyms.NOT_IN_USE.search(" ".join(words))
    )


def tabs_for(sheet: Sheet, tabs: Sequence[str], sheets: Sequence[Sheet]) -> list[str]:
    """The tabs that the table may be read from. One with the exact name shuts out all others."""
    if exact := [tab for tab in tabs if likeness(tab, sheet) is Likeness.EXACT]:
        return exact
    # "Incidents" or "Hazard notes" is too likely to be the user's own, and gets at most a warning.
    least = Likeness.WORDED if sheet in TEMPLATE_SHEETS else Likeness.MARKED
    return [
        tab
        for tab in tabs
        if (found := likeness(tab, sheet)) <= least
        and not is_withdrawn(tab)
        and all(likeness(tab, other) >= found for other in sheets)
    ]
