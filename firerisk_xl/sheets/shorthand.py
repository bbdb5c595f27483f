"""What data cells hold besides a plain value: dashes, dittos, struck text, merges and draws."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Sequence

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets import at_risk, cells, fonts
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import RAISED, UNKNOWN, Grid, Value
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

_NOT_APPLICABLE = {"n/a", "n.a.", "n.a", "ej aktuellt", "ej tillämpligt", "e/t"}
_NO_LINK = {"none", "no", "na", "ingen", "inget", "nej", "independent", "oberoende"}
_FOOTNOTE = re.compile(rf"(?<!m)[{fonts.SUPERSCRIPTS}]+")
_BASES = (f.BASE, f.INVESTMENT, f.ANNUAL_COST)
_NAMING = (f.CODE, f.PART_OF, f.DISTRIBUTION, f.COMPUTED_FROM, f.ONE_WAY, f.SIDE_PROCESS)
_MOST_NAMED = 12

_STRUCK = Text(
    "The cell is struck through, but is read. To withdraw it, clear it, or strike through its "
    "whole row and any rows that refer to that one.",
    "Cellen är överstruken men läses. Om den ska utgå tömmer du den, eller stryker över hela "
    "raden och de rader som hänvisar till den.",
)
_MIXED = Text(
    "Part of the cell's text is struck through or raised. Type only what is to count.",
    "En del av cellens text är överstruken eller upphöjd. Skriv bara det som ska gälla.",
)
_FOOTNOTED = Text(
    '"{text}" is read as {number}, with a footnote mark. Move the mark to a note.',
    '"{text}" läses som {number}, med ett fotnotstecken. Flytta tecknet till en kommentar.',
)
_YEAR = Text(
    "The cell holds {year}, which its date format shows as {shown}. ",
    "Cellen innehåller {year}, som dess datumformat visar som {shown}. ",
)
_TYPE_A_DATE = Text(
    "Type a whole date, such as {year}-01-01 or {year}-12-31.",
    "Skriv ett helt datum, som {year}-01-01 eller {year}-12-31.",
)
_READ_AS_YEAR = Text("It is read as the year {year}. ", "Det läses som år {year}. ")
_MERGED = Text(
    "The number is merged over several rows, and counts in full in each of them. If it is their "
    "sum, unmerge it and give each row its part.",
    "Talet är sammanfogat över flera rader och räknas fullt ut i var och en. Om det är radernas "
    "summa delar du upp cellen och ger varje rad sin del.",
)
_AS_ABOVE = Text(
    '{column} is blank, so the row holds in every area, and not just in "{area}" above it. If you '
    "mean that area, type it. If you mean all, move the row to the top of the table.",
    '{column} är tomt, så raden gäller i alla områden och inte bara i "{area}" ovanför. Skriv in '
    "området om det är det som avses. Flytta annars raden överst i tabellen.",
)
_RISK_READ = Text(
    "The @RISK formula is read as its distribution, and the saved draw is not used. To be rid of "
    "this warning, type its numbers in the row's own columns.",
    "@RISK-formeln läses som sin fördelning, och den sparade dragningen används inte. Skriv dess "
    "tal i radens egna kolumner för att slippa varningen.",
)
_RISK_DRAW = Text(
    "The value comes from {function}, so it is one random draw. Type a number, and any range in "
    "the row's own columns. Only RiskTriang, RiskPert, RiskUniform, RiskNormal and RiskLognorm "
    "are read, with plain numbers and in place of the most likely value.",
    "Värdet kommer från {function} och är alltså en enda slumpdragning. Skriv ett tal, och ett "
    "eventuellt intervall i radens egna kolumner. Bara RiskTriang, RiskPert, RiskUniform, "
    "RiskNormal och RiskLognorm läses, med rena tal och i stället för det troligaste värdet.",
)
_MAY_BE_DRAW = Text(
    "The value comes from {function}, and is read as it was saved. If that is an @RISK function, "
    "it may be one random draw: type a number instead.",
    "Värdet kommer från {function} och läses som det sparades. Är det en @RISK-funktion kan det "
    "vara en enda slumpdragning: skriv då ett tal i stället.",
)
_STALE = Text(
    "The workbook is marked as not calculated, so the value saved with this formula may be old. "
    "Open it in Excel, press F9 and save it.",
    "Arbetsboken är märkt som inte beräknad, så värdet som sparats med formeln kan vara gammalt. "
    "Öppna den i Excel, tryck på F9 och spara den.",
)
_OLD = Text(
    "The formula gives {value}, but was saved with the old value {saved}, which is read. Open the "
    "workbook in Excel, press F9 and save it.",
    "Formeln ger {value} men har sparats med det gamla värdet {saved}, som läses. Öppna "
    "arbetsboken i Excel, tryck på F9 och spara den.",
)
_ALSO = Text(" The same goes for {cells}.", " Detsamma gäller {cells}.")


class Shorthand:
    """Puts what is meant in place of what is typed, in the rows of one sheet, and tells of it."""

    def __init__(self, grid: Grid, rows: Sequence[Row], draws: at_risk.Draws) -> None:
        self._grid, self._rows, self._draws = grid, rows, draws
        self._alike: dict[Text, list[CellRef]] = {}

    def resolve(self) -> None:
        above = None
        for row in self._rows:
            for column, places in row.places.items():
                for part, place in enumerate(() if column.is_remark else places):
                    if row.value(column, part) is not None:
                        row.put(place, self._meant(row, column, part, above))
            above = row
        self._notice_merged_numbers()
        self._notice_blank_areas()
        for message, (first, *others) in self._alike.items():
            named = ", ".join(cell.address for cell in others[:_MOST_NAMED])
            named += ", …" * (len(others) > _MOST_NAMED)
            told = message + _ALSO.format(cells=named) if others else message
            self._rows[0].table.problems.append(Problem(first, told, is_error=False))

    def _warn(self, cell: CellRef, message: Text) -> None:
        """Cells with the same message share one warning."""
        self._alike.setdefault(message, []).append(cell)

    def _meant(self, row: Row, column: Column, part: int, above: Row | None) -> Value:
        value, place = row.value(column, part), (row.index, row.places[column][part])
        if font := self._grid.fonts.get(place):
            value = self._without_marks(row, column, part, font)
        if place in self._grid.formulas and (
            function := self._draws.behind(self._grid.name, place)
        ):
            return self._drawn(row, column, part, function)
        if place in self._grid.stale:
            fresh = self._grid.stale[place]
            message = _STALE if fresh is None else _OLD.format(value=fresh, saved=value)
            self._warn(row.cell(column, part), message)
        if isinstance(value, dt.datetime) and column.is_date:
            return self._date(row, column, value)
        if not isinstance(value, str):
            return value
        if cells.is_ditto(value) and above and part in above.parts(column):
            return above.value(column, part)
        if _means_nothing(column, value):
            return None
        if (column.is_number or column in (f.PROBABILITY, f.VALUE)) and (
            plain := cells.without_footnote(value)
        ):
            self._warn(row.cell(column, part), _FOOTNOTED.format(text=value, number=plain))
            return plain
        return value

    def _without_marks(self, row: Row, column: Column, part: int, font: str) -> Value:
        value = row.value(column, part)
        is_number = column.is_number or cells.looks_like_number(value)
        if fonts.is_struck(font):
            if column is not f.CODE:
                self._warn(row.cell(column, part), _STRUCK)
        elif font == UNKNOWN:
            if is_number:
                row.error(column, _MIXED, part)
            elif not column.wraps:
                self._warn(row.cell(column, part), _MIXED)
        elif isinstance(value, str) and RAISED in font and not is_number:
            # A name is the same with a footnote mark, and "m2" the same whether or not raised.
            return _FOOTNOTE.sub("", value).replace("m²", "m2").replace("m³", "m3")
        return value

    def _drawn(self, row: Row, column: Column, part: int, function: str) -> Value:
        cell = row.cell(column, part)
        found = at_risk.distribution_of(self._grid.formulas[cell.row, cell.column])
        if found and column in _BASES and row.table.sheet.name.en != "Estimates":
            row.distributions[column] = found
            self._warn(cell, _RISK_READ)
            return f"{found.kind}{found.arguments}"
        message = _RISK_DRAW.format(function=function)
        if not at_risk.DRAWS.match(function):
            self._warn(cell, _MAY_BE_DRAW.format(function=function))
        elif column is f.BASE and (row.has(f.MIN) or row.has(f.DISTRIBUTION)):
            self._warn(cell, message)
        else:
            row.error(column, message, part)
        return row.value(column, part)

    def _date(self, row: Row, column: Column, value: dt.datetime) -> Value:
        year = cells.year_shown_as(value)
        if year is None:
            return value
        told = _YEAR.format(year=year, shown=f"{value:%Y-%m-%d}")
        # In a fire log the dates measure time. Elsewhere they only put the rows in order.
        if row.table.sheet.name.en == "Fire log":
            row.error(column, told + _TYPE_A_DATE.format(year=year))
        else:
            self._warn(row.cell(column), told + (_READ_AS_YEAR + _TYPE_A_DATE).format(year=year))
        return year

    def _notice_merged_numbers(self) -> None:
        """A probability holds for each row, but an amount or a share may be meant as their sum."""
        rows = {row.index: row for row in self._rows}
        last = max(rows, default=0)
        for span in sorted(self._grid.merges):
            row = rows.get(span.top)
            if (
                not row
                or row.table.sheet is f.BARRIERS
                or (row.has(f.PARAMETER) and _may_vary(row))
            ):
                continue
            if any(index in rows for index in range(span.top + 1, min(span.bottom, last) + 1)):
                for column, places in row.places.items():
                    if column.is_number and span.left in places and row.has(column):
                        self._warn(row.cell(column), _MERGED)

    def _notice_blank_areas(self) -> None:
        """Blank means every area, but in a table that is grouped by area it may mean "as above"."""
        rows = [row for row in self._rows if f.AREA in row.places]
        kinds = [_kind(row) for row in rows]
        areas = [fold(cells.canonical(row.value(f.AREA))) for row in rows]
        given = set(zip(kinds, areas, strict=True))
        by_area: set[tuple[str, ...]] = set()
        head, is_habit = None, False
        for at, row in enumerate(rows):
            if areas[at]:
                head = at if head is None or areas[at] != areas[head] else head
                by_area.add(kinds[at])
                continue
            if head is None or not _may_vary(row) or (kinds[at], areas[head]) in given:
                head = None
                continue
            after = next((i for i in range(at + 1, min(head + 6, len(rows))) if areas[i]), None)
            # The next area starts its own group with the same kind of row as this one did.
            is_between = after is not None and kinds[after] == kinds[head]
            is_by_kind = head > 0 and kinds[head - 1] == kinds[head]
            if is_by_kind or (kinds[head], "") in given:
                continue
            is_same_outcome = row.table.sheet is f.COSTS and kinds[at][1] == kinds[head][1]
            if is_between or (is_same_outcome and (is_habit or kinds[at] in by_area)):
                is_habit = True
                area = cells.canonical(rows[head].value(f.AREA))
                row.warn(f.AREA, _AS_ABOVE.format(column=f.AREA.name, area=area))


def _kind(row: Row) -> tuple[str, ...]:
    columns = (f.ALTERNATIVE, f.OUTCOME, f.TYPE, f.PARAMETER)
    return tuple(fold(cells.canonical(row.value(column))) for column in columns)


def _may_vary(row: Row) -> bool:
    """Whether it is a cost or a probability of the tree, which any area may have a row for."""
    name = fold(cells.canonical(row.value(f.PARAMETER)))
    is_reserved = any(name in (word.en, word.sv) for word in f.PARAMETER.choices)
    return row.table.sheet in (f.COSTS, f.PARAMETERS) and not is_reserved


def _means_nothing(column: Column, text: str) -> bool:
    if cells.is_dash(text):
        # A branch or an outcome may be called so.
        return column not in (f.BRANCH, f.NEXT, f.OUTCOME)
    word = fold(text)
    if column is f.LINK:
        return word in _NO_LINK or word in _NOT_APPLICABLE
    is_free_text = not (column.is_number or column.choices_from or column in _NAMING)
    return word in _NOT_APPLICABLE and not is_free_text
