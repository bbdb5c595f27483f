"""Traces the parts of the model that differ back to a fact that was typed on another sheet.

A floor area, a kind of sprinkler or a gate of a fault tree can alter many rows at once. Which ones
is found by reading the new workbook again with just that fact as it was.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from firerisk_xl.comparison.changes import Change
from firerisk_xl.comparison.edits import Edit, shown
from firerisk_xl.comparison.inputs import Inputs, Key, differences
from firerisk_xl.problems import InputError
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets import hazards
from firerisk_xl.sheets.grid import Grid, Value
from firerisk_xl.sheets.reader import read_site
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, join

MOST_TRACED = 60  # each takes one reading of the workbook

# Their rows are the model's own, or are no part of it.
_DIRECT = (
    *(f.SITE, f.ALTERNATIVES, f.AREAS, f.PARAMETERS, f.COSTS, f.BARRIERS, f.FLOWS, f.TREE),
    *(sheet for topic in hazards.TOPICS for sheet in topic.sheets),
)


def facts_behind(
    differing: Collection[Key],
    new: Inputs,
    grids: Sequence[Grid],
    edits: Sequence[Edit],
    report: Callable[[float], None],
) -> Iterator[Change]:
    """`grids` are the new workbook's."""
    # A fact that is a quantity of the model is a change as it stands.
    own = {new.quantity(key).cell for key in differing if key in new.indexes}
    own &= {each.cell for each in new.site.quantities if not each.formula}
    facts = [
        (edit, columns)
        for edit in edits
        if edit.old and edit.new and edit.sheet not in _DIRECT
        # A value and its range stand or fall together. Elsewhere each cell is a fact.
        for columns in ([edit.columns] if f.BASE in edit.sheet.columns else zip(edit.columns))
        if not any(c.is_number and edit.new.cell(c) in own for c in columns)
    ][:MOST_TRACED]
    for done, (edit, columns) in enumerate(facts):
        report(done / len(facts))
        with suppress(InputError):  # a fact that cannot be undone alone is not traced
            undone = read_site(_undone(grids, edit, columns), new.site.settings.name, True)
            if keys := frozenset(differences(Inputs(undone), new)).intersection(differing):
                yield _described(keys, edit, columns)


def _undone(grids: Sequence[Grid], edit: Edit, columns: Sequence[Column]) -> list[Grid]:
    old, new = edit.old, edit.new
    assert old and new
    grid = next(each for each in grids if each.name == new.header.sheet)
    values, formulas = dict(enumerate(grid.rows[new.index])), dict(grid.formulas)
    for column in columns:
        was = _by_heading(old, column)
        for heading, place in zip(
            _by_heading(new, column), new.places.get(column, ()), strict=False
        ):
            values[place] = was.get(heading)
            formulas.pop((new.index, place), None)
    rows = list(grid.rows)
    rows[new.index] = [values.get(place) for place in range(max(values) + 1)]
    return [replace(grid, rows=rows, formulas=formulas) if each is grid else each for each in grids]


def _by_heading(row: Row, column: Column) -> dict[str, Value]:
    """A column has one cell, except in a matrix."""
    if row.table.sheet.matrix and column is row.table.sheet.matrix[1]:
        return {fold(row.heading(column, p)): row.value(column, p) for p in row.parts(column)}
    return {"": row.value(column)}


def _described(keys: frozenset[Key], edit: Edit, columns: Sequence[Column]) -> Change:
    column = f.BASE if f.BASE in columns else columns[0]
    label = Text("", "") + edit.subject
    if column is not f.BASE:
        label = join((label, column.name), ": ")
    return Change(keys, label, shown(edit.old, column), shown(edit.new, column))
