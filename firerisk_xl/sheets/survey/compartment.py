"""What is known of one compartment in one design: its own cells, else the facts and defaults."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from firerisk_xl.evidence import defaults
from firerisk_xl.evidence.defaults import Default
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts
from firerisk_xl.sheets.survey.facts import Fact
from firerisk_xl.sheets.survey.plausibility import large_fire_guidance
from firerisk_xl.sheets.survey.typed import SurveyCells, TypedCell, fact_input
from firerisk_xl.sheets.table import missing_column
from firerisk_xl.text import Language, Text

_DEFAULTS: Mapping[Fact, Callable[[Compartment], Default]] = {
    facts.FREQUENCY: lambda known: defaults.frequency(sum(known.survey.floor_areas.values())),
    facts.SPRINKLERS: lambda _: defaults.sprinklers(),
    facts.ALARM: lambda _: defaults.alarm(),
    facts.MEDIUM: lambda known: defaults.medium_fires(known.industry),
    facts.MIDDLE_SCORE: lambda _: defaults.MIDDLE_SCORE,
    facts.SHORTEST_DELAY: lambda _: defaults.SHORTEST_DELAY,
    facts.LONGEST_DELAY: lambda _: defaults.LONGEST_DELAY,
    facts.CORROSIVE: lambda _: defaults.CORROSIVE,
    facts.MEDIUM_GROWTH: lambda _: defaults.MEDIUM_GROWTH,
    facts.REPLACED: lambda _: defaults.REPLACED,
    facts.HIDDEN: lambda _: defaults.HIDDEN,
}
_SYSTEMS = {c.DETECTION: facts.ALARM, c.SPRINKLERS: facts.SPRINKLERS}
_UNKNOWN = Expression(Quantity("", Text("", ""), Measure.NUMBER, math.nan, math.nan, math.nan))

_BLANK = Text("{column} is blank. Fill it in. ", "{column} saknas. Fyll i cellen. ")
_NO_FACT = Text(
    '"{fact}" is needed, and has no default. Fill it in.',
    '"{fact}" behövs och har inget standardvärde. Fyll i det.',
)
_NO_FACT_ROW = Text(
    'The sheet Facts has no row for "{fact}", which is needed. Add it.',
    'Bladet Fakta saknar en rad för "{fact}", som behövs. Lägg till den.',
)
_NO_FACTS = Text(
    "The sheet Facts is missing, and Survey needs it. Add it with Add sheet.",
    "Bladet Fakta saknas, och Inventering behöver det. Lägg till det med Lägg till blad.",
)


@dataclass
class Survey:
    """What all compartments share."""

    typed: SurveyCells
    language: Language
    header: CellRef
    facts_header: CellRef | None
    floor_areas: Mapping[str, float]  # m²
    stopping: Mapping[str, bool]  # whether production stops with it; absent where unknown
    defaults: dict[tuple[Fact, Default], Expression] = field(default_factory=dict)


class Compartment:
    """One is made for each row to derive, and notes what that row took and lacked.

    The site itself has the name "". A number is an `Expression`, which estimators take for one.
    """

    def __init__(self, survey: Survey, name: str, alternative: str) -> None:
        self.survey: Survey = survey
        self.name, self._alternative = name, alternative
        self.used: list[CellRef] = []
        self.changed: CellRef | None = None  # a cell of the alternative's that was used
        self.lacking: list[Problem] = []

    def _take(self, own: TypedCell | None, general: TypedCell | None) -> TypedCell | None:
        if self._alternative and own:
            self.changed = own.cell
        if found := own or general:
            self.used.append(found.cell)
        return found

    def has(self, column: Column) -> bool:
        cells = self.survey.typed.cells
        return any((self.name, each, column) in cells for each in ("", self._alternative))

    def value(self, column: Column) -> Any:
        cells = self.survey.typed.cells
        general = cells.get((self.name, "", column))
        found = self._take(cells.get((self.name, self._alternative, column)), general)
        if not found or not found.is_factor:
            return self._meant(column, found)
        today = self._meant(column, self._take(None, None if found is general else general))
        product = today * found.value
        is_share = today.quantity.measure is Measure.PROBABILITY
        return np.minimum(product, 1) if is_share else product

    def _meant(self, column: Column, typed: TypedCell | None) -> Any:
        if typed:
            return self.fact(_SYSTEMS[column]) if typed.value is True else typed.value
        if column in c.OWN_FACTS:
            return self.fact(c.OWN_FACTS[column])
        self.lacks(column)
        return _UNKNOWN

    def lacks(self, column: Column) -> None:
        row = self.survey.typed.homes[self.name]
        if column in row.places:
            message = _BLANK.format(column=column.name) + column.help
            self.lacking.append(Problem(row.cell(column), message))
        else:
            self.lacking.append(Problem(row.header, missing_column(column)))

    @property
    def floor_area(self) -> float:
        """Where it is missing, that has been reported."""
        return self.survey.floor_areas.get(self.name) or 1.0

    @property
    def industry(self) -> str:
        return str(self.fact(facts.INDUSTRY))

    def fact(self, fact: Fact, otherwise: object = _UNKNOWN) -> Any:
        """As typed, else its default, else `otherwise`. With none of them it is lacking."""
        typed = self.survey.typed.facts
        if found := self._take(typed.get((fact, self._alternative)), typed.get((fact, ""))):
            return found.value
        if fact not in _DEFAULTS:
            return self._lacks_fact(fact) if otherwise is _UNKNOWN else otherwise
        default, survey = _DEFAULTS[fact](self), self.survey
        if (fact, default) not in survey.defaults:
            # An alternative that names another industry gets defaults of its own.
            owner = self._alternative if any(fact is each for each, _ in survey.defaults) else ""
            source = default.source[survey.language]
            found_input = fact_input(fact, default.values, self._cell_of(fact), source, "", owner)
            survey.defaults[fact, default] = found_input
        return survey.defaults[fact, default]

    def _cell_of(self, fact: Fact) -> CellRef:
        if row := self.survey.typed.fact_rows.get(fact):
            return row.cell(c.CHOICE if fact.choices else f.BASE)
        return self.survey.facts_header or self.survey.header

    def _lacks_fact(self, fact: Fact) -> Expression | Text:
        message = _NO_FACT if fact in self.survey.typed.fact_rows else _NO_FACT_ROW
        message = message.format(fact=fact.name) if self.survey.facts_header else _NO_FACTS
        industry = self.survey.typed.facts.get((facts.INDUSTRY, ""))
        if fact is facts.LARGE and self.survey.facts_header and industry:
            message += large_fire_guidance(str(industry.value))
        self.lacking.append(Problem(self._cell_of(fact), message))
        return fact.choices[0] if fact.choices else _UNKNOWN
