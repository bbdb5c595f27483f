"""Finds each table by its sheet's name and its header row, wherever on the sheet it stands."""

from __future__ import annotations

import re
from collections.abc import Sequence

from firerisk_xl import limits
from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets import cells
from firerisk_xl.sheets.grid import ErrorValue, Grid, Uncalculated, Value
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import is_slip
from firerisk_xl.sheets.table import InputTable, Row
from firerisk_xl.text import Text, fold, join

_HEADER_WITHIN = 200  # filled rows
_ADORNED = re.compile(r"\s*[(\[].*|(imum|imi|imalt| ?value| ?värde| name|snamn|namn)$")


def spellings(name: Text) -> set[str]:
    return {fold(name.en), fold(name.sv)}


def resembles(tab: str, sheet: Sheet) -> bool:
    return any(is_slip(fold(tab), spelt) for spelt in spellings(sheet.name))


def find_table(sheet: Sheet, grids: Sequence[Grid], problems: list[Problem]) -> InputTable | None:
    """None if there is no such table, or none that can be read; `problems` then says why."""
    named = [grid for grid in grids if fold(grid.name) in spellings(sheet.name)]
    headed = [(grid, row) for grid in named if (row := _header_row(sheet, grid)) is not None]
    if len(headed) > 1:
        message = Text(
            "The sheet {other} holds the same table. Rename or remove one of them.",
            "Bladet {other} har samma tabell. Byt namn på eller ta bort det ena.",
        ).format(other=headed[0][0].name)
        problems.append(Problem(CellRef(headed[1][0].name, headed[1][1], 0), message))
    elif headed:
        return _read(sheet, *headed[0], problems)
    elif problem := _why_absent(sheet, named, grids):
        problems.append(problem)
    return None


def _why_absent(sheet: Sheet, named: Sequence[Grid], grids: Sequence[Grid]) -> Problem | None:
    needed = join(_heading(column) for column in sheet.columns if column.required)
    for grid in grids:
        if resembles(grid.name, sheet) and (row := _header_row(sheet, grid)) is not None:
            found = _places(sheet, grid.rows[row])
            if all(column in found for column in sheet.columns if column.required):
                message = Text(
                    "This looks like the table {sheet}, but the sheet is not called so. Rename "
                    "it {sheet}, or something quite different if it is your own.",
                    "Detta ser ut som tabellen {sheet}, men bladet heter inte så. Döp om det "
                    "till {sheet}, eller till något helt annat om det är ditt eget.",
                )
                return Problem(CellRef(grid.name, row, 0), message.format(sheet=sheet.name))
    filled = [g for g in named if any(not cells.is_blank(v) for row in g.rows for v in row)]
    if filled or (named and sheet.required):
        message = Text(
            "The sheet has no header row with {needed}, so nothing on it is read.",
            "Bladet har ingen rubrikrad med {needed}, så inget på det läses.",
        ).format(needed=needed)
        return Problem(CellRef((filled or named)[0].name, 0, 0), message, is_error=sheet.required)
    if sheet.required:
        message = Text(
            "The sheet {sheet} is missing. Add it, with the columns {needed}.",
            "Bladet {sheet} saknas. Lägg till det, med kolumnerna {needed}.",
        )
        return Problem(None, message.format(sheet=sheet.name, needed=needed))
    return None


def _heading(column: Column) -> Text:
    return column.name + " 1" if column.numbered else column.name


def _places(sheet: Sheet, values: Sequence[Value]) -> dict[Column, list[int]]:
    known = {spelt: column for column in sheet.columns for spelt in spellings(column.name)}
    found: dict[Column, list[int]] = {}
    for place, value in enumerate(values):
        if isinstance(value, str):
            heading = fold(value)
            column = known.get(heading.rstrip("0123456789 "))
            if column and (column.numbered or heading in known):
                found.setdefault(column, []).append(place)
    return found


def _header_row(sheet: Sheet, grid: Grid) -> int | None:
    best, most, seen = None, 0, 0
    for index, values in enumerate(grid.rows):
        if not any(isinstance(value, str) for value in values):
            continue
        found = _places(sheet, values)
        # One of our words alone may be a title, or a heading on a sheet of the user's own.
        alone = len(found) == 1 and next(iter(found)).required
        if len(found) > max(most, 1) or (alone and most <= 1):
            best, most = index, len(found)
        seen += 1
        if seen > _HEADER_WITHIN or (
            most > 1 and all(c in found for c in sheet.columns if c.required)
        ):
            break
    return best


def _read(sheet: Sheet, grid: Grid, top: int, problems: list[Problem]) -> InputTable | None:
    places = _places(sheet, grid.rows[top])
    header = CellRef(grid.name, top, min(min(found) for found in places.values()))
    table = InputTable(sheet, header, {c: tuple(found) for c, found in places.items()}, problems)
    counted = [place for c, found in places.items() if not c.is_remark for place in found]
    for index in range(top + 1, len(grid.rows)):
        values = grid.rows[index]
        is_filled = any(p < len(values) and not cells.is_blank(values[p]) for p in counted)
        if is_filled and not _repeats(values, grid.rows[top], counted):
            table.rows.append(Row(table, index, values))
    faults = _header_faults(table, grid)
    if len(table.rows) > limits.ROWS:
        faults.append(
            Problem(header, too_many(len(table.rows), Text("rows", "rader"), limits.ROWS))
        )
    problems += faults
    return None if faults else table


def _repeats(values: Sequence[Value], header: Sequence[Value], places: Sequence[int]) -> bool:
    return all(place < len(values) and values[place] == header[place] for place in places)


def too_many(count: int, things: Text, limit: int) -> Text:
    return Text(
        "There are {count:,} {things}, and the limit is {limit:,}. Split or simplify the study.",
        "Det finns {count:,} {things}, och gränsen är {limit:,}. Dela upp eller förenkla studien.",
    ).format(count=count, things=things, limit=limit)


def _header_faults(table: InputTable, grid: Grid) -> list[Problem]:
    top, faults = table.header.row, []

    def fault(place: int, message: Text, **values: object) -> None:
        faults.append(Problem(CellRef(grid.name, top, place), message.format(**values)))

    for column, places in table.places.items():
        if len(places) > 1 and not column.numbered and not column.is_remark:
            twice = Text(
                "The column {column} stands twice. Rename or remove one.",
                "Kolumnen {column} står två gånger. Byt namn på eller ta bort den ena.",
            )
            fault(places[1], twice, column=column.name)
    taken = {place for places in table.places.values() for place in places}
    absent = [c for c in table.sheet.columns if c not in table.places or c.numbered]
    explained = set()
    for place, value in enumerate(grid.rows[top]):
        if isinstance(value, ErrorValue | Uncalculated):
            broken = Text(
                "The heading is a formula with no usable value. Type the column's name.",
                "Rubriken är en formel utan användbart värde. Skriv kolumnens namn.",
            )
            fault(place, broken)
        elif isinstance(value, str) and place not in taken:
            meant = next((c for c in absent if _is_near(fold(value), c)), None)
            if meant and not meant.is_remark:
                explained.add(meant)
                near = Text(
                    'The column "{typed}" is not read. Did you mean "{column}"? If it is your '
                    "own, give it a less similar name.",
                    'Kolumnen "{typed}" läses inte. Menade du "{column}"? Är den din egen, så ge '
                    "den ett mindre likt namn.",
                )
                fault(place, near, typed=value.strip(), column=_heading(meant))
    for column in absent:
        if column.required and column not in explained and column not in table.places:
            missing = Text(
                "The column {column} is missing from this header row. Add it.",
                "Kolumnen {column} saknas i denna rubrikrad. Lägg till den.",
            )
            fault(table.header.column, missing, column=_heading(column))
    return faults


def _is_near(heading: str, column: Column) -> bool:
    if column.numbered:
        if not heading[-1:].isdigit():
            return False
        heading = heading.rstrip("0123456789 ")
    plain = _ADORNED.sub("", heading)
    return any(is_slip(heading, spelt) or plain == spelt for spelt in spellings(column.name))
