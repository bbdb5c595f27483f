"""Reads the cells of Survey and Facts. Each number becomes an input, to be used where needed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from firerisk_xl.evidence.estimates import Range
from firerisk_xl.evidence.names import choose
from firerisk_xl.model import words
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.problems import CellRef, FireRiskError
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.computed import input_of
from firerisk_xl.sheets.evidence.inputs import is_range, range_in, read_range
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.spelling import by_spelling, spellings, suggestion
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts
from firerisk_xl.sheets.survey.facts import Fact
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import LANGUAGES, Text, fold

_STAFF = Text("Staff score, ", "Personalpoäng, ")
# The columns that hold an input: its label and what it measures.
_INPUTS = {
    **{
        score: Fact(
            "",
            _STAFF + Text(score.name.en.lower(), score.name.sv.lower()),
            score.help,
            low=1,
            high=3,
        )
        for score in (c.EQUIPMENT, c.PRESENCE, c.VISIBILITY)
    },
    c.DETECTION: facts.ALARM,
    c.SPRINKLERS: facts.SPRINKLERS,
    **{
        column: Fact("", column.name, column.help, measure, high=high)
        for column, measure, high in (
            (c.CONTENTS, Measure.MONEY, math.inf),
            (c.BUILDING, Measure.MONEY, math.inf),
            (c.MONTHS, Measure.MONTHS, math.inf),
            (c.PERSONS, Measure.PERSONS, math.inf),
            (c.HIDDEN, Measure.PROBABILITY, 1),
        )
    },
    **c.OWN_FACTS,
}
_SAME_IN_ALL = (c.USE, c.FLOOR_AREA, c.PRODUCTION, c.PARALLEL, f.OTHER_TENANT, f.MAP_X, f.MAP_Y)
_LOSSES = (
    *(c.CONTENTS, c.BUILDING, c.MONTHS, c.PRODUCTION, c.PARALLEL, c.PERSONS, c.HIDDEN),
    *(c.EARLY_COST, c.CLEAN_UP_DAYS),
)
_FACTS = by_spelling({fact: fact.name for fact in facts.ALL})
_TIMES = ("x", "×", "*")
_LONGEST_RESPONSE = 120  # minutes; more is likely to be seconds
# The unit that a column or a fact has anyway may be typed after the number.
_MINUTES, _DAYS = r"min\.?|minute[sr]?|mins", r"(?:working )?days?|(?:arbets)?dag(?:ar)?"
_UNITS: dict[Column | Fact, str] = {
    c.FLOOR_AREA: "m2|m²|kvm|sqm",
    c.HEIGHT: "m|meters?|metres?",
    c.MONTHS: r"months?|mån\.?|månad(?:er)?",
    **dict.fromkeys((c.CLEAN_UP_DAYS, facts.CLEAN_UP_DAYS), _DAYS),
    **dict.fromkeys((facts.SHORTEST, facts.LONGEST), _MINUTES),
    **dict.fromkeys((facts.SHORTEST_DELAY, facts.LONGEST_DELAY), _MINUTES),
}

_CERTAIN = Text(
    "{column} takes one number, and no range. Type the most likely one.",
    "{column} ska vara ett enda tal, inte ett intervall. Skriv det troligaste.",
)
_CHANGES_NOTHING = Text(
    "This row changes nothing. Fill in the cells that the measure changes.",
    "Raden ändrar ingenting. Fyll i de celler som åtgärden ändrar.",
)
_NOT_BY_ALTERNATIVE = Text(
    "{column} is the same in every alternative. Clear it here. An alternative can have its own "
    "rows on Parameters, Costs and Flows.",
    "{column} är detsamma i alla alternativ. Töm cellen. Ett alternativ kan ha egna rader på "
    "Parametrar, Kostnader och Flöden.",
)
_NOT_SURVEYED = Text(
    '"{name}" has no row of its own on this sheet.', '"{name}" har ingen egen rad på detta blad.'
)
_FACTOR_ALONE = Text(
    "A factor multiplies today's value, so it belongs on a row with an Alternative.",
    "En faktor multiplicerar dagens värde och hör därför hemma på en rad med ett Alternativ.",
)
_NOT_OURS = Text(
    "{column} is not used, as another tenant's losses do not count. For what the site itself keeps "
    "there, add a row on Costs.",
    "{column} används inte, eftersom en annan hyresgästs skador inte räknas. Lägg till en rad på "
    "Kostnader för det som anläggningen själv har där.",
)
_NO_FACT = Text('"{typed}" is not one of the facts.', '"{typed}" är ingen av uppgifterna.')
_A_WORD = Text(
    "This fact is a word. Type it in Choice, and leave Min, Base and Max blank.",
    "Uppgiften anges med ord. Skriv det i Val och lämna Min, Grund och Max tomma.",
)
_A_NUMBER = Text(
    "This fact is a number. Type it in Base, and leave Choice blank.",
    "Uppgiften anges med ett tal. Skriv det i Grund och lämna Val tomt.",
)
_THREE_CELLS = Text(
    "Type a range in three cells: Min, Base and Max.",
    "Skriv ett intervall i tre celler: Min, Grund och Max.",
)
_SECONDS = Text(
    "{value} is read as minutes. If it is seconds, divide it by 60.",
    "{value} läses som minuter. Dela med 60 om det är sekunder.",
)
_SWAPPED = Text(
    "The shortest response ({shortest}) is above the longest ({longest}).",
    "Den kortaste insatstiden ({shortest}) är längre än den längsta ({longest}).",
)


@dataclass(frozen=True)
class TypedCell:
    """One filled cell. Its `value` is an input, a plain number, a word, or True for a yes."""

    value: Expression | float | Text | bool
    cell: CellRef
    is_factor: bool = False


class SurveyCells:
    """`cells` go by compartment, alternative and column, and `facts` by fact and alternative."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.homes = reading.surveyed
        self.cells: dict[tuple[str, str, Column], TypedCell] = {}
        self.facts: dict[tuple[Fact, str], TypedCell] = {}
        self.fact_rows: dict[Fact, Row] = {}
        for row in reading.rows(c.SURVEY):
            for column in (c.FLOOR_AREA, c.HEIGHT, c.MONTHS, c.CLEAN_UP_DAYS):
                _drop_unit(row, column, _UNITS[column])
            for column in (c.FLOOR_AREA, c.HEIGHT, c.PRODUCTION):
                if is_range(row.value(column)):
                    row.error(column, _CERTAIN.format(column=column.name))
        for name, row in self.homes.items():
            self.cells |= {(name, "", column): x for column, x in self._read(row, name, "")}
            for column in filter(row.has, _LOSSES) if row.flag(f.OTHER_TENANT) else ():
                row.warn(column, _NOT_OURS.format(column=column.name))
                self.cells.pop((name, "", column), None)
        for row in reading.rows(c.SURVEY):
            if row.has(c.ALTERNATIVE):
                self._read_measure(row)
        for row in reading.rows(c.FACTS):
            self._read_fact(row)
        self._check_responses()

    def _read_measure(self, row: Row) -> None:
        alternative = row.one_of(c.ALTERNATIVE, self._reading.alternatives, f.ALTERNATIVES)
        for column in filter(row.has, _SAME_IN_ALL):
            row.error(column, _NOT_BY_ALTERNATIVE.format(column=column.name))
        typed = row.name(c.NAME)
        if fold(typed) in spellings(c.ALL_COMPARTMENTS) and not self._reading.areas.find(typed):
            names = list(self.homes)
        else:
            names = row.some_of(c.NAME, self._reading.areas, c.SURVEY)
        for name in (name for name in names if name not in self.homes):
            row.error(c.NAME, _NOT_SURVEYED.format(name=name))
        if alternative and row.is_sound:
            changes = list(self._read(row, typed, alternative))
            if not changes:
                row.warn(c.NAME, _CHANGES_NOTHING)
            for column, found in changes:
                for name in names:
                    if self._reading.is_first(row, column, name, alternative, column):
                        self.cells[name, alternative, column] = found

    def _read(self, row: Row, name: str, alternative: str) -> Iterator[tuple[Column, TypedCell]]:
        for column, low, high in ((c.HEIGHT, 1.0, 200), (c.PRODUCTION, 0.0, 1)):
            if (number := row.number(column, low, high)) is not None:
                yield column, TypedCell(low if math.isnan(number) else number, row.cell(column))
        for column in filter(row.has, _INPUTS):
            yield column, self._input(row, column, name, alternative)

    def _input(self, row: Row, column: Column, name: str, alternative: str) -> TypedCell:
        declared, cell, value = _INPUTS[column], row.cell(column), row.value(column)
        label, measure = declared.name, declared.measure
        text = cells.canonical(value)
        is_factor = fold(text).startswith(_TIMES) and any(map(str.isdigit, text))
        is_flag = text in ("0", "1") or not any(map(str.isdigit, text))
        if is_factor:
            if not alternative:
                row.error(column, _FACTOR_ALONE)
            label, measure = label + Text(", factor", ", faktor"), Measure.NUMBER
            values = range_in(row, column, text[1:])
        elif column.choices and is_flag:
            if row.flag(column):
                return TypedCell(True, cell)
            values = (0.0, 0.0, 0.0)
        else:
            values = range_in(row, column, value, declared.low, declared.high)
        quantity = Quantity(
            "",
            words.label(label, name, alternative),
            measure,
            *values,
            identity=fold(f"survey|{column.name}{' factor' * is_factor}|{name}|{alternative}"),
            cell=cell,
            note=row.remark(f.NOTE),
            source=row.remark(f.SOURCE),
        )
        return TypedCell(input_of(quantity), cell, is_factor)

    def _read_fact(self, row: Row) -> None:
        number = next(filter(row.has, (f.BASE, f.MIN, f.MAX)), None)
        is_filled = number or row.has(c.CHOICE)
        if not is_filled and fold(row.remark(c.FACT)) not in _FACTS:
            return  # a heading or a note
        fact = _FACTS.get(fold(row.name(c.FACT)))
        if not fact:
            known = (each.name[language] for each in facts.ALL for language in LANGUAGES)
            typed = row.name(c.FACT)
            row.error(c.FACT, _NO_FACT.format(typed=typed) + suggestion(typed, known))
        alternative = row.one_of(f.ALTERNATIVE, self._reading.alternatives, f.ALTERNATIVES)
        if not fact or not row.is_sound:
            return
        if not alternative:
            self.fact_rows.setdefault(fact, row)
        if not is_filled or not self._reading.is_first(row, c.FACT, fact, alternative):
            return
        if not fact.choices:
            if row.has(c.CHOICE):
                row.error(c.CHOICE, _A_NUMBER)
            for column in (f.MIN, f.BASE, f.MAX):
                _drop_unit(row, column, _UNITS.get(fact))
                if is_range(row.value(column)):
                    row.error(column, _THREE_CELLS)
            values = read_range(row, low=fact.low, high=fact.high) if number else (math.nan,) * 3
            found = fact_input(
                fact,
                values,
                row.cell(f.BASE),
                row.remark(f.SOURCE),
                row.remark(f.NOTE),
                alternative,
            )
            self.facts[fact, alternative] = TypedCell(found, row.cell(f.BASE))
            return
        word = fact.choices[0]  # after a fault, so that no more is reported
        try:
            if number:
                row.error(number, _A_WORD)
            else:
                word = choose(row.name(c.CHOICE), fact.choices, Text("the choices", "valen"))
        except FireRiskError as error:
            row.error(c.CHOICE, error.message)
        self.facts[fact, alternative] = TypedCell(word, row.cell(c.CHOICE))

    def _check_responses(self) -> None:
        def minutes(fact: Fact, alternative: str) -> Quantity | None:
            typed = self.facts.get((fact, alternative)) or self.facts.get((fact, ""))
            return typed.value.quantity if typed and isinstance(typed.value, Expression) else None

        for alternative in dict.fromkeys(alternative for _, alternative in self.facts):
            shortest, longest = (minutes(x, alternative) for x in (facts.SHORTEST, facts.LONGEST))
            if shortest and longest and shortest.base > longest.base:
                message = _SWAPPED.format(shortest=shortest.base, longest=longest.base)
                is_longest_own = alternative and (facts.LONGEST, alternative) in self.facts
                self._reading.error((longest if is_longest_own else shortest).cell, message)
            elif longest and longest.base > _LONGEST_RESPONSE:
                self._reading.warn(longest.cell, _SECONDS.format(value=longest.base))


def _drop_unit(row: Row, column: Column, unit: str | None) -> None:
    if unit and isinstance(text := row.value(column), str):
        bare = re.sub(rf"(?<=[0-9])\s*(?:{unit})\s*(?=;|$)", "", text, flags=re.IGNORECASE)
        row.put(row.places[column][0], bare)


def fact_input(
    fact: Fact,
    values: Range,
    cell: CellRef | None,
    source: str,
    note: str = "",
    alternative: str = "",
) -> Expression:
    quantity = Quantity(
        f"{fact.code} ({alternative})" if alternative else fact.code,
        words.label(fact.name, alternative=alternative),
        fact.measure,
        *values,
        identity=fold(f"facts|{fact.code}|{alternative}"),
        cell=cell,
        note=note,
        source=source,
    )
    return input_of(quantity)
