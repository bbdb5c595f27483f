"""Puts the workbook's own names for its tabs and columns into messages."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from firerisk_xl.problems import Problem
from firerisk_xl.sheets.format import AREAS
from firerisk_xl.sheets.schema import Sheet
from firerisk_xl.sheets.survey import SURVEY
from firerisk_xl.sheets.table import InputTable
from firerisk_xl.text import LANGUAGES, Language, Text, fold

# What stands in quotes is the user's text, or a name to be typed. A reference is spelt already.
_VERBATIM = r""""[^"]*"|'[^']*'!|\w+!"""
# Tree and Alternativ each name a tab and a column. After these words it is the tab.
_BEFORE_A_TAB = ("sheet ", "on ", "bladet ", "på ")
# "Type is blank" names a column, and "Type the number" does not.
_AS_A_VERB = re.compile(r"(?:^|(?<=[.?:] ))(?:Type|Use|Link|Share|Answer) (?!is |must |and |\()")


def respelt(problems: Iterable[Problem], tables: Mapping[Sheet, InputTable]) -> tuple[Problem, ...]:
    """Messages are written with our names, which begin with a capital. A column is called as on
    the sheet of the problem's cell, or else as on the first sheet that has it."""
    speller: dict[str | None, list[_Speller]] = {}
    found = []
    for problem in problems:
        tab = problem.cell.sheet if problem.cell else None
        if tab not in speller:
            speller[tab] = [_Speller(tables, tab, language) for language in LANGUAGES]
        en, sv = speller[tab]
        found.append(replace(problem, message=Text(en(problem.message.en), sv(problem.message.sv))))
    return tuple(found)


class _Speller:
    def __init__(
        self, tables: Mapping[Sheet, InputTable], tab: str | None, language: Language
    ) -> None:
        self._tabs = {sheet.name[language]: table.header.sheet for sheet, table in tables.items()}
        if SURVEY in tables:  # which then lists the areas
            self._tabs.setdefault(AREAS.name[language], tables[SURVEY].header.sheet)
        self._columns: dict[str, str] = {}
        for table in sorted(tables.values(), key=lambda each: each.header.sheet != tab):
            for column, typed in table.headings.items():
                if not column.numbered and len(column.name[language]) > 1:
                    self._columns.setdefault(column.name[language], typed)
        names = sorted({*self._tabs, *self._columns}, key=len, reverse=True)
        words = "|".join(map(re.escape, names)) or "(?!)"
        self._pattern = re.compile(rf"{_VERBATIM}|(?<!\w)({words})(?![\w-])")

    def __call__(self, message: str) -> str:
        return self._pattern.sub(self._spelt, message)

    def _spelt(self, found: re.Match[str]) -> str:
        name = found[0]
        if _AS_A_VERB.match(found.string, found.start()):
            return name
        is_tab = found.string[: found.start()].lower().endswith(_BEFORE_A_TAB)
        names = self._columns | self._tabs if is_tab else self._tabs | self._columns
        typed = names.get(found[1], name).strip()
        return name if fold(typed) == fold(name) else typed
