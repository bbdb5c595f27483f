"""Reads the rows of Fault trees into gates and basic events."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from firerisk_xl.faulttree.rates import frequencies
from firerisk_xl.faulttree.site_trees import EventRow
from firerisk_xl.faulttree.teseo import Factor, teseo
from firerisk_xl.faulttree.tree import BasicEvent, Gate, Kind, Logic, TreeError, TreeSet
from firerisk_xl.faulttree.words import KINDS
from firerisk_xl.model import words
from firerisk_xl.model.quantity import Measure
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.faulttrees import format as t
from firerisk_xl.sheets.grid import Value
from firerisk_xl.sheets.quantities import read_quantity
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text

_OF_AN_EVENT = (*f.QUANTITY, t.EXPOSURE, t.KIND, f.CODE, *t.TESEO.values())
_COLUMNS = {"at_least": t.K, "exposure": t.EXPOSURE}


class TreeRows:
    """A row defines a name, makes it an input to one more gate, or varies it in an alternative.

    `parts` is None where the gates are at fault.
    """

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.names = Names()
        self.homes: dict[str, Row] = {}  # the row that defines each name
        self.types: dict[str, t.RowType | None] = {}
        self.events: dict[tuple[str, str], EventRow] = {}  # by name and alternative
        self._is_whole = True
        rows = reading.rows(t.FAULT_TREES)
        general = [row for row in rows if not row.has(f.ALTERNATIVE)]
        for row in general:
            if row.has(t.TYPE):
                self._define(row)
        self.inputs: dict[str, dict[str, Row]] = {
            name: {} for name, row_type in self.types.items() if isinstance(row_type, Logic)
        }
        for row in general:
            self._connect(row)
        for name, row_type in self.types.items():
            if isinstance(row_type, str):
                self.events[name, ""] = self._event(self.homes[name], name, row_type, "")
        for row in rows:
            if row.has(f.ALTERNATIVE):
                self._vary(row)
        self.parts = self._parts()

    def _define(self, row: Row) -> None:
        typed, row_type = row.name(t.EVENT), row.choice(t.TYPE, t.TYPES)
        if typed and (name := self.names.find(typed)):
            row.error(t.TYPE, _TWICE.format(name=name, row=self.homes[name].index + 1))
        elif typed:
            self.homes[self.names.add(typed)] = row
            self.types[typed] = row_type
        self._is_whole &= row.is_sound

    def _known(self, row: Row, column: Column, message: Text) -> str | None:
        typed = row.name(column)
        name = self.names.find(typed)
        if typed and not name:
            row.error(column, message.format(name=typed) + self.names.suggestion(typed))
        return name

    def _connect(self, row: Row) -> None:
        name = self._known(row, t.EVENT, _UNDEFINED)
        is_repeat = not row.has(t.TYPE)
        gate = self._known(row, t.INPUT_TO, _NO_GATE) if row.has(t.INPUT_TO) else None
        if name and is_repeat:
            row.need(t.INPUT_TO)
        if gate and isinstance(self.types[gate], str):
            row.error(t.INPUT_TO, _NOT_A_GATE.format(name=gate))
        elif name and gate in self.inputs:
            first = self.inputs[gate].setdefault(name, row)
            if first is not row:
                row.error(t.INPUT_TO, _SAME_INPUT.format(name=name, row=first.index + 1))
        self._is_whole &= row.is_sound
        if name and is_repeat:
            _refuse(row, (t.K, *_OF_AN_EVENT), _ON_A_REPEAT, row=self.homes[name].index + 1)

    def _event(self, row: Row, name: str, row_type: str, alternative: str) -> EventRow:
        _refuse(row, (t.K,), _ONLY_FOR, type=t.TYPES[Logic.AT_LEAST])
        is_rate, exposure = row_type == "rate", None
        if is_rate:
            exposure = row.number(t.EXPOSURE, 0)
        else:
            _refuse(row, (t.EXPOSURE,), _ONLY_FOR, type=t.TYPES["rate"])
        if exposure is not None and math.isnan(exposure):
            exposure = 1.0  # Any time serves to check the gates above.
        kind = row.choice(t.KIND, KINDS) or (Kind.HUMAN if row_type == "teseo" else None)
        event = BasicEvent(name, None, is_rate, exposure, kind, row.remark(t.DESCRIPTION))
        if row_type == "teseo":
            row = _WithBase(row, _teseo(row))
        else:
            _refuse(row, t.TESEO.values(), _ONLY_FOR, type=t.TYPES["teseo"])
        if not alternative and not any(map(row.has, (*f.QUANTITY, f.CODE))):
            return EventRow(event, None)
        measure = Measure.FREQUENCY if is_rate else Measure.PROBABILITY
        label = words.label(name, alternative=alternative)
        index = read_quantity(self.reading, row, measure, label, (name,), alternative)
        if row.has(f.CODE):  # Other sheets may refer to it.
            return EventRow(event, self.reading.quantities[index], index)
        return EventRow(event, self.reading.quantities.pop())

    def _vary(self, row: Row) -> None:
        name = self._known(row, t.EVENT, _UNDEFINED_IN_GENERAL)
        alternative = row.one_of(f.ALTERNATIVE, self.reading.alternatives, f.ALTERNATIVES)
        if not name or not alternative or not self.types[name]:
            return
        row_type = row.choice(t.TYPE, t.TYPES) if row.has(t.TYPE) else self.types[name]
        if name in self.inputs or isinstance(row_type, Logic):
            row.error(f.ALTERNATIVE, _SAME_GATES)
        elif row_type and self.reading.is_first(row, t.EVENT, name, alternative):
            gate = self.names.find(row.name(t.INPUT_TO)) if row.has(t.INPUT_TO) else ""
            if gate != "" and name not in self.inputs.get(gate or "", ()):
                row.error(t.INPUT_TO, _SAME_GATES)
            general = self.events[name, ""].event
            varied = self._event(row, name, row_type, alternative)
            event = replace(
                varied.event,
                kind=varied.event.kind or general.kind,
                label=varied.event.label or general.label,
            )
            if event.is_rate and event.exposure is None:
                event = replace(event, exposure=general.exposure)
            if event.is_frequency != general.is_frequency:
                column = t.EXPOSURE if event.is_rate and general.is_rate else t.TYPE
                row.error(column, _SAME_UNIT.format(row=self.homes[name].index + 1))
            else:
                self.events[name, alternative] = replace(varied, event=event)

    def _gate(self, name: str, logic: Logic) -> Gate:
        row = self.homes[name]
        _refuse(row, _OF_AN_EVENT, _ON_A_GATE)
        k = row.whole_number(t.K, 1, 10**6)
        if self._is_whole and not self.inputs[name]:
            row.error(t.TYPE, _NO_INPUTS.format(name=name))
        return Gate(name, logic, tuple(self.inputs[name]), k, row.remark(t.DESCRIPTION))

    def _parts(self) -> TreeSet | None:
        gates = [self._gate(n, each) for n, each in self.types.items() if isinstance(each, Logic)]
        if not self._is_whole:
            return None
        events = [row.event for (_, alternative), row in self.events.items() if not alternative]
        used = {name for inputs in self.inputs.values() for name in inputs}
        for event in events:
            if event.name not in used:
                self.homes[event.name].warn(t.INPUT_TO, _UNUSED.format(name=event.name))
        try:
            parts = TreeSet(gates, events)
        except TreeError as error:
            self._report(error)
            return None
        is_sound = True
        for top in parts.tops:
            try:
                frequencies(parts.tree(top))
            except TreeError as error:
                self._report(error)
                is_sound = False
        return parts if is_sound else None

    def _report(self, error: TreeError) -> None:
        for fault in error.faults:
            self.homes[fault.name].error(_COLUMNS.get(fault.field, t.TYPE), fault.message)


class _WithBase(Row):
    """A row whose Base is worked out and not typed."""

    def __init__(self, row: Row, base: float | None) -> None:
        self.__dict__.update(row.__dict__)
        self._base = base

    def value(self, column: Column, part: int = 0) -> Value:
        if column is f.BASE:
            return self._base or 0.0
        # Without a Base, Min and Max would be blamed for the factors' faults.
        return (
            None if self._base is None and column in (f.MIN, f.MAX) else super().value(column, part)
        )


def _teseo(row: Row) -> float | None:
    _refuse(row, (f.BASE,), _BASE_OF_TESEO)
    factors = [_factor(row, factor, column) for factor, column in t.TESEO.items()]
    return None if math.isnan(sum(factors)) else float(teseo(*factors))


def _factor(row: Row, factor: Factor, column: Column) -> float:
    if not row.need(column):
        return math.nan
    if cells.looks_like_number(row.value(column)):
        return row.number(column, *factor.range) or math.nan
    level = row.choice(column, {level: level.name for level in factor.levels})
    return level.value if level else math.nan


def _refuse(at: Row, columns: Iterable[Column], why: Text, **values: object) -> None:
    """A number that would be passed over is an error."""
    for column in filter(at.has, columns):
        at.error(column, why.format(column=column.name, **values))


_TWICE = Text(
    'Row {row} already defines "{name}". If it is the same part, keep only Event and Input to '
    "here. If it is a second part of the same make, give it a name of its own.",
    'Rad {row} definierar redan "{name}". Om det är samma komponent behåller du bara Händelse och '
    "Ingång till här. Om det är en annan av samma slag ger du den ett eget namn.",
)
_UNDEFINED = Text(
    'No row gives "{name}" a Type. Choose one, or correct the name.',
    'Ingen rad ger "{name}" en Typ. Välj en eller rätta namnet.',
)
_UNDEFINED_IN_GENERAL = Text(
    'No row with Alternative blank defines "{name}". Add one, or correct the name.',
    'Ingen rad med Alternativ tomt definierar "{name}". Lägg till en eller rätta namnet.',
)
_NO_GATE = Text(
    'There is no gate "{name}". Add a row for it, or correct the name.',
    'Det finns ingen grind "{name}". Lägg till en rad för den eller rätta namnet.',
)
_NOT_A_GATE = Text(
    '"{name}" is a basic event, and takes no inputs. Name a gate, or make it one.',
    '"{name}" är en bashändelse och har inga ingångar. Ange en grind eller gör den till en.',
)
_SAME_INPUT = Text(
    'Row {row} already makes "{name}" an input to this gate. Two like parts need a name each.',
    'Rad {row} gör redan "{name}" till ingång till denna grind. Två lika komponenter behöver var '
    "sitt namn.",
)
_NO_INPUTS = Text(
    'No row has the gate "{name}" under Input to. Give it inputs, or make it a basic event.',
    'Ingen rad har grinden "{name}" under Ingång till. Ge den ingångar eller gör den till en '
    "bashändelse.",
)
_UNUSED = Text(
    'The basic event "{name}" is an input to no gate, so nothing uses it.',
    'Bashändelsen "{name}" är inte ingång till någon grind, så inget använder den.',
)
_ON_A_REPEAT = Text(
    "This row only repeats the event of row {row}. Give {column} there, and clear it here.",
    "Denna rad upprepar bara händelsen på rad {row}. Ange {column} där och töm cellen här.",
)
_ON_A_GATE = Text(
    "{column} is for basic events, and this row is a gate. Clear it, or change Type.",
    "{column} gäller bashändelser, och denna rad är en grind. Töm cellen eller ändra Typ.",
)
_ONLY_FOR = Text(
    "{column} is only for the Type {type}. Clear it, or change Type.",
    "{column} gäller bara typen {type}. Töm cellen eller ändra Typ.",
)
_BASE_OF_TESEO = Text(
    "With TESEO, Base is the product of the five factors. Clear it, or set Type to probability.",
    "Med TESEO är Grund produkten av de fem faktorerna. Töm cellen eller sätt Typ till "
    "sannolikhet.",
)
_SAME_GATES = Text(
    "An alternative can change a basic event's numbers, but not the gates. For other gates, add a "
    "second top event and name it under Computed from on a row for the alternative.",
    "Ett alternativ kan ändra en bashändelses värden men inte grindarna. För andra grindar lägger "
    "du till ytterligare en topphändelse och anger den under Beräknas från på en rad för "
    "alternativet.",
)
_SAME_UNIT = Text(
    "The event must be a frequency both here and on row {row}, or a probability on both. Check "
    "Type and Exposure.",
    "Händelsen måste vara en frekvens både här och på rad {row}, eller en sannolikhet på båda. "
    "Kontrollera Typ och Exponering.",
)
