"""Says what was read on a sheet, and which of its rows and columns were left alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from firerisk_xl.model import words
from firerisk_xl.problems import CellRef, SheetAccount, column_letters
from firerisk_xl.sheets import data_rows
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.headings import is_unit
from firerisk_xl.sheets.sheet_layout import Block, SheetLayout
from firerisk_xl.sheets.spelling import spellings, words_of
from firerisk_xl.sheets.table import InputTable, Row
from firerisk_xl.sheets.units import MONTHS, YEARS, StatedUnit
from firerisk_xl.text import Text, fold, join, tidy

WHOLE_SHEET = Text("the whole sheet", "hela bladet")
_UNIT_HEADINGS = {"unit", "units", "enhet", "currency", "valuta"}
_ABOVE = Text("above the table", "ovanför tabellen")


def account_of(layout: SheetLayout, table: InputTable, skipped: Mapping[int, Text]) -> SheetAccount:
    ranges = ", ".join(_range(block, table) for block in layout.blocks)
    count = len(table.rows)
    read = Text("{table}: {ranges}, {n:,} ", "{table}: {ranges}, {n:,} ").format(
        table=table.sheet.name, ranges=ranges, n=count
    )
    read += Text("row", "rad") if count == 1 else Text("rows", "rader")
    renamed = [
        Text('"{typed}" as {column}', '"{typed}" som {column}').format(typed=typed, column=c.name)
        for c, typed in table.headings.items()
        if not c.numbered and not any(fold(typed).startswith(name) for name in spellings(c.name))
    ]
    left = [*_rows_left(layout, table, skipped), *_columns_left(layout)]
    return SheetAccount(
        layout.grid.name, join([read, *renamed], "; "), join(left, "; ") if left else None
    )


def _range(block: Block, table: InputTable) -> str:
    rows = (row.index for row in table.rows if row.places is block.columns.places)
    first = CellRef("", block.first, min(block.taken))
    return f"{first.address}:{CellRef('', max(rows, default=block.last), max(block.taken)).address}"


def _rows_left(
    layout: SheetLayout, table: InputTable, skipped: Mapping[int, Text]
) -> Iterator[Text]:
    used = {row.index for row in table.rows} - skipped.keys()
    used |= {index for block in layout.blocks for index in range(block.first, block.last + 1)}
    by_cause: dict[Text, list[int]] = {}
    for index in sorted(layout.rows.keys() - used):
        other = _ABOVE if index < layout.blocks[0].first else data_rows.OWN
        by_cause.setdefault(skipped.get(index, other), []).append(index)
    for why, rows in by_cause.items():
        word = Text("row", "rad") if len(rows) == 1 else Text("rows", "rad")
        yield word + f" {_runs(rows)} (" + why + ")"


def _runs(rows: Iterable[int]) -> str:
    """As 3, 7–9."""
    runs = [
        [row + 1 for _, row in run] for _, run in groupby(enumerate(rows), lambda p: p[1] - p[0])
    ]
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _columns_left(layout: SheetLayout) -> Iterator[Text]:
    named: dict[int, str] = {}
    for block in layout.blocks:
        headings = block.columns.headings
        filled = {place for row in block.body.values() for place in row} | headings.keys()
        for place in filled - block.taken:
            heading = f' "{tidy(headings[place].text)[:40]}"' if place in headings else ""
            named[place] = named.get(place) or heading
    if named:
        word = Text("column ", "kolumn ") if len(named) == 1 else Text("columns ", "kolumn ")
        yield word + ", ".join(column_letters(place) + named[place] for place in sorted(named))


def stated_units(
    layout: SheetLayout, table: InputTable, skipped: Mapping[int, Text]
) -> Iterator[StatedUnit]:
    """The texts that may give the unit of the table's numbers: headings, titles, notes, and the
    cells of a column Unit or under no heading."""
    tab = layout.grid.name
    yield StatedUnit(table.header, tab, False)
    for block in layout.blocks:
        columns = block.columns
        for column, (place, *_) in columns.places.items():
            has_numbers = column.is_number or column.is_list
            if has_numbers and any(place in row for row in block.body.values()):
                time = YEARS if column.name.en == "Exposure" else None
                if column is f.BASE and table.sheet is f.COSTS and any(map(_time_of, table.rows)):
                    time = MONTHS
                whole = tidy(columns.headings[place].whole)
                yield StatedUnit(columns.cell(place), whole, True, time)
        free = {place for row in block.body.values() for place in row} - block.taken
        for place in sorted(free | columns.headings.keys()):
            heading = columns.headings.get(place)
            if heading and _UNIT_HEADINGS.isdisjoint(words_of(heading.text)[:1]):
                continue
            for row in table.rows:
                text = block.body.get(row.index, {}).get(place)
                if isinstance(text, str) and (heading or is_unit(text)):
                    cell = CellRef(tab, row.index, place)
                    yield StatedUnit(cell, tidy(text), False, _time_of(row))
    notes = [index for index, why in skipped.items() if why is data_rows.TEXT]
    for index in (*range(layout.blocks[0].first), *notes):
        for place, text in layout.rows.get(index, {}).items():
            if isinstance(text, str):
                yield StatedUnit(CellRef(tab, index, place), tidy(text), False)


def _time_of(row: Row) -> Text | None:
    """The unit of time that the row's numbers are read in, if they have one."""
    if row.table.sheet.name.en in ("Site", "Observations", "Fault trees"):
        return YEARS
    if fold(str(row.value(f.TYPE))) in spellings(words.COST_TYPES["downtime"]):
        return MONTHS
    name = fold(str(row.value(f.PARAMETER)))
    reserved = next((each.en for each in f.PARAMETER.choices if name in spellings(each)), None)
    if reserved in ("margin", "buffer", "waiting period", "indemnity period"):
        return MONTHS
    return YEARS if reserved == "frequency" else None
