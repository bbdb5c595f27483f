"""Reads the sheet Matrix classes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from firerisk_xl.hazards.matrix import (
    CONSEQUENCES,
    FREQUENCIES,
    MOST_CLASSES,
    ConsequenceClass,
    FrequencyClass,
    Matrix,
    usual_starts,
)
from firerisk_xl.sheets import cells
from firerisk_xl.sheets.hazards import format as h
from firerisk_xl.sheets.hazards import lenient
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, join

_OF_FREQUENCY = (h.FREQUENCY_NAME, h.LEAST_FREQUENCY)
_STARTS = (h.MEDIUM_FROM, h.HIGH_FROM)
_OF_CONSEQUENCE = (h.CONSEQUENCE_NAME, h.MEANING, h.LEAST_LOSS, h.LEAST_PERSONS, *_STARTS)
_NOT_PLACED = Text(
    " Until then the model's scenarios are not placed on the matrix.",
    " Tills dess placeras modellens scenarier inte i matrisen.",
)

_Classes = Mapping[int, Row]  # by number, rising


def read_matrix(rows: Sequence[Row]) -> Matrix:
    """An axis of which the sheet says nothing has the usual five classes."""
    numbered = _numbered(rows)
    often, severe = (
        {n: row for n, row in numbered.items() if any(map(row.has, columns))}
        for columns in (_OF_FREQUENCY, _OF_CONSEQUENCE)
    )
    wants_scenarios = any(row.has(h.LEAST_LOSS) for row in severe.values())
    times = _limits(often, h.LEAST_FREQUENCY, wants_scenarios)
    losses = _limits(severe, h.LEAST_LOSS, wants_scenarios)
    persons = _limits(severe, h.LEAST_PERSONS, False)
    names = _names(often, h.FREQUENCY_NAME)
    frequencies = tuple(FrequencyClass(n, names[n], (times or {}).get(n)) for n in often)
    names = _names(severe, h.CONSEQUENCE_NAME)
    consequences = tuple(
        ConsequenceClass(
            n, names[n], lenient.text(row, h.MEANING), (losses or {}).get(n), (persons or {}).get(n)
        )
        for n, row in severe.items()
    )
    frequencies, consequences = frequencies or FREQUENCIES, consequences or CONSEQUENCES
    starts = _starts(severe, len(consequences), [each.number for each in frequencies])
    return Matrix(
        frequencies,
        tuple(
            replace(each, medium_from=medium, high_from=high)
            for each, (medium, high) in zip(consequences, starts, strict=True)
        ),
        has_limits=wants_scenarios and None not in (times, losses, persons),
    )


def _numbered(rows: Sequence[Row]) -> _Classes:
    found: dict[int, Row] = {}
    for row in rows:
        typed = cells.canonical(row.value(h.CLASS))
        if typed in map(str, range(1, MOST_CLASSES + 1)) and int(typed) not in found:
            found[int(typed)] = row
        else:
            message = Text(
                "The row is not used. Give it a Class from 1 to {most} that no other row has.",
                "Raden används inte. Ge den en Klass från 1 till {most} som ingen annan rad har.",
            )
            row.warn(h.CLASS, message.format(most=MOST_CLASSES))
    return dict(sorted(found.items()))


def _names(classes: _Classes, column: Column) -> dict[int, Text | str]:
    """Our own names hold in both languages. One that stands twice names neither class."""
    ours = {fold(word[each]): word for word in _usual_names() for each in ("en", "sv")}
    names: dict[int, Text | str] = {}
    for number, row in classes.items():
        typed = lenient.read(row, column, cells.name) or ""
        names[number] = ours.get(fold(typed), typed)
    folded = [fold(str(name)) for name in names.values()]
    for number, name in zip(classes, folded, strict=True):
        if name and folded.count(name) > 1:
            twice = Text(
                "Another class has this name, so only its number can be used. Rename one of them.",
                "En annan klass har samma namn, så bara numret går att använda. Byt namn på den "
                "ena.",
            )
            classes[number].warn(column, twice)
            names[number] = ""
    return names


def _usual_names() -> tuple[Text, ...]:
    return (*h.FREQUENCY.choices, *h.CONSEQUENCE.choices)


def _limits(classes: _Classes, column: Column, is_needed: bool) -> dict[int, float] | None:
    """None if they are faulty. The lowest class needs none, as it takes all that is left."""
    limits: dict[int, float] = {}
    is_sound = True
    for place, (number, row) in enumerate(classes.items()):
        limit = lenient.read(row, column, cells.number)
        below = max(limits.values(), default=0)
        if limit is None and row.has(column):
            is_sound = False
        elif not place or (limit is None and not is_needed):
            continue
        elif limit is None or limit <= below:
            message = Text(
                "{column} must rise from class to class. Type a number above {below}.",
                "{column} måste stiga från klass till klass. Skriv ett tal över {below}.",
            )
            row.warn(column, message.format(column=column.name, below=below) + _NOT_PLACED)
            is_sound = False
        else:
            limits[number] = limit
    return limits if is_sound else None


def _starts(
    classes: _Classes, count: int, frequencies: Sequence[int]
) -> list[tuple[int | None, ...]]:
    """For each consequence, the frequency classes where medium and high start."""
    if not any(row.has(column) for row in classes.values() for column in _STARTS):
        return [usual_starts(place, count, frequencies) for place in range(count)]
    starts: list[tuple[int | None, ...]] = [(None, None)]
    for row in classes.values():
        pairs = zip(_STARTS, starts[-1], strict=True)
        starts.append(tuple(_start(row, column, before, frequencies) for column, before in pairs))
    return starts[1:]


def _start(row: Row, column: Column, before: int | None, frequencies: Sequence[int]) -> int | None:
    typed = cells.canonical(row.value(column))
    if typed not in map(str, frequencies):
        if typed:
            message = Text(
                "This is read as blank. Type the number of a frequency class: {numbers}.",
                "Detta läses som tomt. Skriv numret på en frekvensklass: {numbers}.",
            )
            row.warn(column, message.format(numbers=join(map(str, frequencies))))
        return before
    if before and int(typed) > before:
        message = Text(
            "A worse consequence gets a lower risk than the class before. Is {before} or less "
            "meant?",
            "En värre konsekvens får lägre risk än klassen före. Menade du {before} eller lägre?",
        )
        row.warn(column, message.format(before=before))
    return int(typed)
