"""Reads the sheet Estimates."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from firerisk_xl.evidence.estimates import Estimate
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.estimator import BadInput, Estimator, Input
from firerisk_xl.sheets.evidence.inputs import read_range
from firerisk_xl.sheets.evidence.methods import ESTIMATORS
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, join

Key = TypeVar("Key")

_NO_METHOD = Text(
    'The estimate "{name}" has no Method. Choose one on any of its rows.',
    'Skattningen "{name}" saknar Metod. Välj en på någon av dess rader.',
)
_DISAGREES = Text(
    "Row {row} gives the same estimate another {column}. Make them agree, or rename one estimate.",
    "Rad {row} ger samma skattning en annan {column}. Gör dem lika eller byt namn på den ena.",
)
_LACKING = Text(
    'The estimate "{name}" lacks rows for: {inputs}. Add them.',
    'Skattningen "{name}" saknar rader för: {inputs}. Lägg till dem.',
)
_A_WORD = Text(
    "{input} is a word. Type it in Choice, and leave Min, Base and Max blank.",
    "{input} är ett ord. Skriv det i Val och lämna Min, Grund och Max tomma.",
)
_A_NUMBER = Text(
    "{input} is a number. Type it in Base, and leave Choice blank.",
    "{input} är ett tal. Skriv det i Grund och lämna Val tomt.",
)


def rows_by_name(reading: Reading, sheet: Sheet) -> dict[str, list[Row]]:
    names = Names()
    found: dict[str, list[Row]] = {}
    for row in reading.rows(sheet):
        if name := row.name(e.NAME):
            found.setdefault(names.add(name), []).append(row)
    return found


def agreed(rows: Sequence[Row], column: Column, choices: Mapping[Key, Text]) -> Key | None:
    """A choice that any of an estimate's rows may make for them all."""
    said = [(row, key) for row in rows if (key := row.choice(column, choices)) is not None]
    for row, key in said:
        if key != said[0][1]:
            row.error(column, _DISAGREES.format(row=said[0][0].index + 1, column=column.name))
    return said[0][1] if said else None


def read_estimates(reading: Reading) -> Iterator[tuple[str, Row, Estimate | None]]:
    """Each name with its first row. An estimate with faults is None."""
    for name, rows in rows_by_name(reading, e.ESTIMATES).items():
        method = agreed(rows, e.METHOD, e.METHOD_NAMES)
        if method is None and not any(row.has(e.METHOD) for row in rows):
            rows[0].error(e.METHOD, _NO_METHOD.format(name=name))
        if method and all(row.is_sound for row in rows):
            yield name, rows[0], _estimate(reading, name, method, rows)
        else:
            yield name, rows[0], None


def _estimate(
    reading: Reading, name: str, method: Estimator, rows: Sequence[Row]
) -> Estimate | None:
    names = {each: each.name for each in method.inputs}
    row_of = {
        each: row
        for row in rows
        if (each := row.choice(e.INPUT, names)) and reading.is_first(row, e.INPUT, name, each)
    }
    lacking = [each.name for each in method.inputs if each not in row_of and each.default is None]
    if lacking and len(row_of) == len(rows):
        rows[0].error(e.NAME, _LACKING.format(name=name, inputs=join(lacking)))
    given = {each: _value(each, row_of.get(each)) for each in method.inputs}
    if not all(row.is_sound for row in rows):
        return None
    try:
        results = method.results(given)
    except FireRiskError as error:
        if isinstance(error, BadInput) and (row := row_of.get(error.where)):
            row.error(e.CHOICE if _is_word(error.where, row) else f.BASE, error.message)
        else:
            rows[0].error(e.NAME, error.message)
        return None
    return Estimate(name, method.name, method.source, results, rows[0].cell(e.NAME))


def _is_word(declared: Input, row: Row) -> bool:
    if declared.kind == "word or number":
        return row.has(e.CHOICE) or not cells.looks_like_number(row.value(f.BASE))
    return declared.kind in ("word", "flag")


def _value(declared: Input, row: Row | None) -> object:
    """Min, Base and Max for a number, or else the word. A fault leaves the row unsound."""
    if row is None:
        return (declared.default,) * 3 if declared.kind == "number" else declared.default
    if not _is_word(declared, row):
        if not row.has(e.CHOICE):
            return read_range(row, low=declared.low, high=declared.high)
        row.error(e.CHOICE, _A_NUMBER.format(input=declared.name))
    elif stray := next(filter(row.has, (f.BASE, f.MIN, f.MAX)), None):
        row.error(stray, _A_WORD.format(input=declared.name))
    elif declared.default is not None and not row.has(e.CHOICE):
        return declared.default
    elif row.need(e.CHOICE) and (word := row.name(e.CHOICE)):
        try:
            return declared.read_word(word)
        except FireRiskError as error:
            row.error(e.CHOICE, error.message)
    return None


def examples() -> Iterator[Entry]:
    """One of each method, with invented figures."""
    for method in ESTIMATORS:
        name = Text("Example ", "Exempel ") + method.name
        for place, each in enumerate(method.inputs):
            entry: dict[Column, object] = {e.NAME: name, e.INPUT: each.name}
            entry |= {e.METHOD: None if place else method.name, f.NOTE: each.help}
            if isinstance(each.example, tuple):
                entry.update(zip((f.MIN, f.BASE, f.MAX), each.example, strict=True))
            else:
                entry[e.CHOICE if isinstance(each.example, Text) else f.BASE] = each.example
            yield entry
