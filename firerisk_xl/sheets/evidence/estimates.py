"""Reads the sheet Estimates."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from firerisk_xl.evidence.estimates import Estimate, Range
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.distributions import Distribution
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.computed import input_of
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.estimator import BadInput, Estimator, Input
from firerisk_xl.sheets.evidence.inputs import read_range
from firerisk_xl.sheets.evidence.methods import ESTIMATORS
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, join

Key = TypeVar("Key")

_NO_METHOD = Text(
    'The estimate "{name}" has no Method. Choose one on any of its rows.',
    'Skattningen "{name}" saknar Metod. Välj en på någon av dess rader.',
)
_DISAGREES = Text(
    "Row {row} gives the same estimate another {column}. Make them agree, or rename one estimate.",
    "Rad {row} anger något annat under {column} för samma skattning. Gör dem lika eller byt namn "
    "på den ena.",
)
_LACKING = Text(
    'The estimate "{name}" lacks rows for: {inputs}. Add them.',
    'Skattningen "{name}" saknar rader för: {inputs}. Lägg till dem.',
)
_A_WORD = Text(
    "{input} is a word. Type it in Choice, and leave Min, Base and Max blank.",
    "{input} anges med ord. Skriv det i Val och lämna Min, Grund och Max tomma.",
)
_A_NUMBER = Text(
    "{input} is a number. Type it in Base, and leave Choice blank.",
    "{input} anges med ett tal. Skriv det i Grund och lämna Val tomt.",
)
_NO_SUCH_CODE = Text(
    '{input} is a number, and no row with a number has the Code "{code}". Type the number in '
    "Base, or such a code here.",
    '{input} anges med ett tal, och ingen rad med ett tal har Koden "{code}". Skriv talet i '
    "Grund, eller en sådan kod här.",
)
_TYPED_AGAIN = Text(
    "Row {row} has the same uncertain {input}, but the two are drawn independently, which makes "
    "the result look surer than it is. If they are one thing, give that row a Code and type it "
    "under Choice here in place of the numbers. If not, give each a Link of its own.",
    "Rad {row} har samma osäkra värde för {input}, men de två slumpas oberoende av varandra, så "
    "att resultatet ser säkrare ut än det är. Om det är samma variabel ger du den raden en Kod "
    "och skriver den under Val här i stället för talen. Ge dem annars var sin Koppling.",
)
_DRAWN_APART = Text(
    "The {input} is taken to err independently from one estimate to the next. If it errs the same "
    "way in all, the intervals are too narrow.",
    "Värdet för {input} antas slå fel oberoende från en skattning till nästa. Om det slår fel åt "
    "samma håll i alla är intervallen för smala.",
)

INPUTS_SINCE = 2  # the format from which a row that uses an estimate follows its inputs


class Variables:
    """The rows with a range or a Code, which become quantities of the site if they are used."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._found: dict[Row, tuple[Input, Expression]] = {}
        self._coded = {
            fold(code): row
            for row in reading.rows(e.ESTIMATES)
            if (code := row.name(e.CODE)) and reading.is_first(row, e.CODE, "code", fold(code))
        }

    def home_of(self, declared: Input, row: Row) -> Row:
        """The row that holds the input's numbers: this one, or the one whose Code it names."""
        home = self._coded.get(fold(row.name(e.CHOICE))) if "number" in declared.kind else None
        if any(map(row.has, (f.MIN, f.BASE, f.MAX))):
            return row
        if home and home.has(f.BASE):
            return home
        if declared.kind == "number" and row.has(e.CHOICE):
            message = _NO_SUCH_CODE.format(input=declared.name, code=row.name(e.CHOICE))
            row.error(e.CHOICE, message)
        return row

    def of(self, declared: Input, row: Row, values: Range) -> Expression | None:
        is_kept = values[0] < values[2] or row.has(e.CODE) or self._reading.keeps_every_input
        if row not in self._found and is_kept:
            name, link = row.name(e.NAME), row.name(e.LINK)
            quantity = Quantity(
                row.name(e.CODE),
                name + ": " + declared.name + (f", {declared.unit}" if declared.unit else ""),
                Measure.PROBABILITY if declared.high == 1 else Measure.NUMBER,
                *values,
                link=link and self._reading.links.add(link),
                identity=fold(f"estimates|{name}|{declared.name}"),
                cell=row.cell(f.BASE),
                note=row.remark(f.NOTE),
                source=row.remark(f.SOURCE),
            )
            self._found[row] = declared, input_of(quantity)
        return self._found[row][1] if row in self._found else None

    def warn_of_repeats(self) -> None:
        """Once for each site-wide input that is in use from several rows with the same range."""
        alike: dict[tuple[Input, Distribution], list[Row]] = {}
        for row, (declared, variable) in self._found.items():
            quantity = variable.quantity
            is_loose = declared.is_site_wide and variable in self._reading.inputs
            if is_loose and quantity and quantity.distribution and not quantity.link:
                alike.setdefault((declared, quantity.distribution), []).append(row)
        for (declared, _), (first, *others) in alike.items():
            if others:
                message = _TYPED_AGAIN.format(row=first.index + 1, input=declared.name)
                limitation = _DRAWN_APART.format(input=declared.name)
                self._reading.warn(others[0].cell(f.BASE), message, limitation)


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


def read_estimates(
    reading: Reading, variables: Variables | None
) -> Iterator[tuple[str, Row, Estimate | None]]:
    """Each name with its first row. An estimate with faults is None.

    Without `variables`, as in format 1, the results are only ranges.
    """
    for name, rows in rows_by_name(reading, e.ESTIMATES).items():
        method = agreed(rows, e.METHOD, e.METHOD_NAMES)
        if method is None and not any(row.has(e.METHOD) for row in rows):
            rows[0].error(e.METHOD, _NO_METHOD.format(name=name))
        if method and all(row.is_sound for row in rows):
            yield name, rows[0], _estimate(reading, name, method, rows, variables)
        else:
            yield name, rows[0], None


def _estimate(
    reading: Reading, name: str, method: Estimator, rows: Sequence[Row], variables: Variables | None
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
    if variables:
        row_of = {each: variables.home_of(each, row) for each, row in row_of.items()}
    given = {each: _value(each, row_of.get(each), reading.format) for each in method.inputs}
    if not all(row.is_sound for row in (*rows, *row_of.values())):
        return None
    expressions = None
    if variables:
        expressions = {
            each: variable
            for each, row in row_of.items()
            if isinstance(values := given[each], tuple)
            and (variable := variables.of(each, row, values)) is not None
        }
    try:
        results = method.results(given, expressions)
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


def _value(declared: Input, row: Row | None, version: int) -> object:
    """Min, Base and Max for a number, or else the word. A fault leaves the row unsound."""
    default = (version >= INPUTS_SINCE and declared.new_default) or declared.default
    if row is None:
        return (default,) * 3 if declared.kind == "number" else default
    if not _is_word(declared, row):
        if not row.has(e.CHOICE):
            return read_range(row, low=declared.low, high=declared.high)
        row.error(e.CHOICE, _A_NUMBER.format(input=declared.name))
    elif stray := next(filter(row.has, (f.BASE, f.MIN, f.MAX)), None):
        row.error(stray, _A_WORD.format(input=declared.name))
    elif default is not None and not row.has(e.CHOICE):
        return default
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
