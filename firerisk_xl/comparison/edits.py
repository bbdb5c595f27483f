"""The cells that differ between two workbooks. Rows are matched by what they are about."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from firerisk_xl.model import words
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import SHEETS, start_reading
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.setting_table import SETTINGS
from firerisk_xl.sheets.spelling import by_spelling
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

# The columns that say what a row is about. On other sheets they are the required ones that hold
# no number, with Area and Alternative.
_SUBJECTS = {
    "Site": "Setting",
    "Barriers": "Between, And, One way, Alternative",
    "Flows": "Route, Alternative",
    "Tree": "Tree, Node, Branch",
    "Distributions": "Code, Value",
    "Fault trees": "Event, Input to, Alternative",
    "Observations": "Date, Code",
    "Fire log": "Date, Entry, Area",
    "Floor areas": "Area, Use",
    "Tables": "Table",
    "HazOp": "Node, Parameter, Guide word",
    "Matrix classes": "Class",
}
_RESERVED = (
    *words.PARAMETERS.values(),
    *words.OUTCOMES.values(),
    *words.PERSPECTIVES.values(),
    *(setting.name for setting in SETTINGS.values()),
    words.FOREVER,
)

Shown = str | float | None


@dataclass(frozen=True, eq=False)
class Edit:
    """A row that was added (no `old`), removed (no `new`), or changed in these `columns`."""

    sheet: Sheet
    old: Row | None
    new: Row | None
    columns: tuple[Column, ...]

    @property
    def subject(self) -> str:
        row = self.new or self.old
        assert row is not None
        named = (c for c in _subject_columns(self.sheet) if c is not f.ONE_WAY)
        return ", ".join(filter(None, (cells.canonical(row.value(c)) for c in named)))


def edits_between(old: Sequence[Grid], new: Sequence[Grid]) -> list[Edit]:
    """By sheet, and then by subject. Notes and other remarks are not compared."""
    readings = start_reading(old), start_reading(new)
    found: list[Edit] = []
    for sheet in SHEETS:
        rows: dict[tuple[str, ...], tuple[list[Row], list[Row]]] = defaultdict(lambda: ([], []))
        for side, reading in enumerate(readings):
            for row in reading.rows(sheet):
                if sheet is not f.SITE or row.has(f.VALUE):
                    rows[_subject(sheet, row)][side].append(row)
        for subject in sorted(rows):
            found += _matched(sheet, *rows[subject])
    return found


def shown(row: Row | None, column: Column) -> Shown:
    """The cell as it was typed, or the cells of a numbered column."""
    if row is None:
        return None
    if row.table.sheet.matrix and column is row.table.sheet.matrix[1]:
        filled = (part for part in row.parts(column) if row.has(column, part))
        named = (
            f"{row.heading(column, p)} {cells.canonical(row.value(column, p))}" for p in filled
        )
        return "; ".join(sorted(named)) or None
    values = [row.value(column, part) for part in row.parts(column) if row.has(column, part)]
    if len(values) == 1 and not column.is_date and cells.looks_like_number(values[0]):
        with suppress(cells.BadCell):
            return cells.number(values[0])
    return " → ".join(map(cells.canonical, values)) or None


def _matched(sheet: Sheet, old: list[Row], new: list[Row]) -> Iterator[Edit]:
    """Of rows with one subject: equal ones cancel, and a single one left on each side is a pair."""
    subject = _subject_columns(sheet)
    columns = [c for c in sheet.columns if not c.is_remark and c not in subject]
    columns += sheet.matrix[1:] if sheet.matrix else ()

    def filled(row: Row) -> tuple[Column, ...]:
        return tuple(column for column in columns if shown(row, column) is not None)

    contents = {row: tuple(_meaning(row, c) for c in columns) for row in (*old, *new)}

    def unmatched(rows: list[Row], others: list[Row]) -> Iterator[Row]:
        left = Counter(contents[row] for row in others)
        for row in sorted(rows, key=contents.__getitem__):
            left[contents[row]] -= 1
            if left[contents[row]] < 0:
                yield row

    removed, added = list(unmatched(old, new)), list(unmatched(new, old))
    if len(removed) == len(added) == 1:
        pairs = zip(columns, contents[removed[0]], contents[added[0]], strict=True)
        yield Edit(sheet, removed[0], added[0], tuple(c for c, was, now in pairs if was != now))
        return
    yield from (Edit(sheet, row, None, filled(row)) for row in removed)
    yield from (Edit(sheet, None, row, filled(row)) for row in added)


@cache
def _subject_columns(sheet: Sheet) -> list[Column]:
    if listed := _SUBJECTS.get(sheet.name.en):
        return [column for column in sheet.columns if column.name.en in listed.split(", ")]
    return [
        column
        for column in sheet.columns
        if (column.required and not column.is_number) or column.name.en in ("Area", "Alternative")
    ]


def _subject(sheet: Sheet, row: Row) -> tuple[str, ...]:
    # A cell may list several compartments, in any order.
    lists = (_meaning(row, column).split(";") for column in _subject_columns(sheet))
    meanings = [";".join(sorted(map(str.strip, names))) for names in lists]
    if sheet.name.en == "Correlations" or (sheet is f.BARRIERS and not row.flag(f.ONE_WAY)):
        meanings[:2] = sorted(meanings[:2])
    return tuple(meanings)


def _meaning(row: Row, column: Column) -> str:
    """A key that is equal for cells that the reader takes to be the same, in either language."""
    if column in (f.ONE_WAY, f.SIDE_PROCESS, f.COMBINABLE):
        return "yes" * bool(row.flag(column))
    value = shown(row, column)
    if isinstance(value, float):
        return f"{value:.12g}"
    return _words(column.choices).get(fold(value or ""), fold(value or ""))


@cache
def _words(choices: tuple[Text, ...]) -> dict[str, str]:
    return by_spelling({fold(each.en): each for each in (*_RESERVED, *choices)})
