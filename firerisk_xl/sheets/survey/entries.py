"""The rows of a new sheet Facts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey.facts import ALL, Fact
from firerisk_xl.text import Text

FactValue = Text | float | tuple[float, float, float]


def fact_entry(fact: Fact, value: FactValue | None) -> dict[Column, object]:
    """`value` is a word, Base alone, or Min, Base and Max."""
    entry: dict[Column, object] = {c.FACT: fact.name}
    if isinstance(value, tuple):
        return entry | dict(zip((f.MIN, f.BASE, f.MAX), value, strict=True))
    return entry | {c.CHOICE if fact.choices else f.BASE: value}


def fact_entries(values: Mapping[Fact, FactValue]) -> list[Entry]:
    """One for every fact, with its help."""
    return [fact_entry(fact, values.get(fact)) | {c.MEANING: fact.help} for fact in ALL]


def starter(sheet: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    return fact_entries({}) if sheet is c.FACTS else []
