"""Tells a table's data from its totals, section headings, notes and withdrawn rows."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby

from firerisk_xl.problems import CellRef, Problem
from firerisk_xl.sheets import cells, fonts, synonyms
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid, Value
from firerisk_xl.sheets.header_rows import Cells
from firerisk_xl.sheets.headings import is_unit
from firerisk_xl.sheets.known_names import KnownNames
from firerisk_xl.sheets.questions.format import MAXIMUM_LOSSES
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import spellings, words_of
from firerisk_xl.sheets.survey import FACTS, SURVEY
from firerisk_xl.sheets.tabs import is_withdrawn
from firerisk_xl.text import Text, fold

# Why a row is left alone.
TOTAL = Text("total", "summa")
TEXT = Text("heading or note", "rubrik eller anteckning")
STRUCK = Text("struck through", "överstruken")
OWN = Text("not part of the table", "hör inte till tabellen")

_NOTE = re.compile(
    r"(?:sources?|notes?|nb|n\.b|comments?|remarks?|ref|todo|updated|checked|käll(?:a|or)|not|obs|"
    r"anm|anmärkning|kommentar(?:er)?|uppdaterad|granskad)(?: by| av)? ?[0-9]?[:.!]|"
    r"[*†¹²³]|\(?[0-9]\) |.*:$"
)
_SENTENCE = 7  # words
_LONGEST_SUM = 300  # rows that are added up to confirm a total

_UNDER_HEADING = Text(
    '"{text}" is taken for a section heading, and the rows below it do not get it as their '
    "{column}. Type it in each row that it holds for.",
    '"{text}" tolkas som en mellanrubrik, och raderna under får den inte som {column}. Skriv den '
    "på varje rad som den gäller.",
)
_STILL_READ = Text(
    'The rows below "{text}" are read like all others. Delete or strike through those that do not '
    "count.",
    'Raderna under "{text}" läses som alla andra. Ta bort eller stryk över dem som inte gäller.',
)
_NOT_READ = Text(
    "{rows} not read, as it does not look like data of the table above. If it is, fill in the "
    "same columns and move it up to the table.",
    "{rows} läses inte, eftersom innehållet inte ser ut att höra till tabellen ovanför. Om det "
    "gör det fyller du i samma kolumner och flyttar upp det till tabellen.",
)
_OUTSIDE = Text(
    "This row is outside the Excel table above it, but is read, as are any like it further down. "
    "Move it into the table, or to a sheet of your own.",
    "Raden ligger utanför Excel-tabellen ovanför men läses, liksom andra sådana längre ned. Flytta "
    "in den i tabellen, eller till ett eget blad.",
)
_LONE_NAME = Text(
    '"{text}" is read as a row of the table, but nothing refers to it. If it is a heading or a '
    "note, end it with a colon.",
    '"{text}" läses som en rad i tabellen, men inget hänvisar till den. Avsluta texten med kolon '
    "om den är en rubrik eller anteckning.",
)
_ONLY_A_NAME = Text(
    '"{text}" is taken for a heading or a note, and is not read. If it is a compartment, fill in '
    "its row. If not, end it with a colon.",
    '"{text}" tolkas som en rubrik eller anteckning och läses inte. Fyll i raden om det är en '
    "brandcell. Avsluta annars texten med kolon.",
)
_STRAY = Text(
    "These cells look like data, but stand under no heading and are not read. Move them into the "
    "table, or give them headings if they are your own.",
    "Cellerna ser ut som data men står inte under någon rubrik och läses inte. Flytta in dem i "
    "tabellen, eller ge dem rubriker om de är dina egna.",
)
_MAY_BE_TOTAL = Text(
    '"{text}" is read as an alternative, but nothing refers to it and its amounts are the sums of '
    'those above. If it is a total, call it "Total".',
    '"{text}" läses som ett alternativ, men inget hänvisar till det och dess belopp är summorna '
    'av dem ovanför. Kalla raden "Summa" om den är en summarad.',
)
_APART = Text(
    '"{text}" stands apart and nothing refers to it, but it is read as an alternative. If it is '
    "none, move it to a sheet of your own.",
    '"{text}" står för sig och inget hänvisar till det, men det läses som ett alternativ. Flytta '
    "det till ett eget blad om det inte är ett.",
)
_LONE_YEAR = Text(
    "The row holds only {year}, and is read as an entry of that year. If it is a heading, delete "
    "it.",
    "Raden innehåller bara {year} och läses som en post det året. Ta bort den om den är en rubrik.",
)
_TAKEN_FOR_TOTAL = Text(
    '"{text}" is taken for a total, and is not read. If it is data, give it another name.',
    '"{text}" tolkas som en summarad och läses inte. Byt namn på raden om den innehåller data.',
)


def is_labelled_total(row: Cells) -> bool:
    """Whether the row's only text is a word such as Total."""
    texts = [value for value in row.values() if isinstance(value, str)]
    return len(texts) == 1 and set(words_of(texts[0])) <= synonyms.TOTALS


class RowSorter:
    """For the rows under one header: `data` lists those to read, and `skipped` why others are not.

    A row that may be half-filled data counts as data, so that what it lacks is reported.
    """

    def __init__(
        self,
        sheet: Sheet,
        grid: Grid,
        places: Mapping[Column, tuple[int, ...]],
        body: Mapping[int, Cells],
        names: KnownNames,
    ) -> None:
        self._sheet, self._grid, self._body, self._names = sheet, grid, body, names
        self._places = places
        self._columns = {p: c for c, found in places.items() if not c.is_remark for p in found}
        self._needed = [c for c in sheet.columns if c.required and c is not f.PROBABILITY]
        self._is_worksheet = any(c.wraps for c in sheet.columns)  # of prompts and free text
        self._wide = {
            span.top
            for span in grid.merges
            if body.get(span.top, {}).keys() == {span.left}
            and any(span.left < place <= span.right for found in places.values() for place in found)
        }
        self._rows = {
            index: {p: v for p, v in row.items() if p in self._columns and not cells.is_dash(v)}
            for index, row in body.items()
        }
        self.data: list[int] = []
        self.skipped: dict[int, Text] = {}
        self.problems: list[Problem] = []
        blocks = list(self._blocks())
        for block in blocks:
            self._sort(block, is_first=block is blocks[0])
        if sheet in (f.AREAS, f.ALTERNATIVES, MAXIMUM_LOSSES):
            self._doubt_lone_names({block[0] for block in blocks[1:] if block[0] - 1 not in body})
        self._notice_outside()

    def looks_like_data(self, filled: Cells) -> bool:
        """For a row outside the table."""
        row = {place: value for place, value in filled.items() if place in self._columns}
        is_whole = len(row) > 1 and not self._lacks_needed(row) and not self._has_misfit(row)
        return is_whole and self._names_something(row)

    def notice_strays(self, headed: Collection[int]) -> None:
        """Warn of the first row that has one of the site's names and a number under no heading."""
        known = set(self._names.used.get(self._sheet, ())).union(*self._names.listed.values())
        for index, row in self._body.items():
            stray = {place: value for place, value in row.items() if place not in headed}
            has_name = any(isinstance(v, str) and fold(v) in known for v in stray.values())
            if has_name and any(isinstance(value, int | float) for value in stray.values()):
                self._warn(index, min(stray), _STRAY)
                return

    def _blocks(self) -> Iterator[list[int]]:
        """The runs of rows that blank rows, or the end of an Excel table, set apart."""
        ends = [table.span.bottom for table in self._grid.tables]
        filled = [i for i, row in self._body.items() if not self._columns.keys().isdisjoint(row)]
        for _, run in groupby(
            enumerate(filled), lambda pair: (pair[1] - pair[0], sum(e < pair[1] for e in ends))
        ):
            yield [index for _, index in run]

    def _warn(self, row: int, place: int, message: Text, **values: object) -> None:
        cell = CellRef(self._grid.name, row, place)
        self.problems.append(Problem(cell, message.format(**values), is_error=False))

    def _sort(self, block: Sequence[int], is_first: bool) -> None:
        is_apart = not is_first and not self._is_worksheet and self._sheet not in (f.SITE, FACTS)
        for at, index in enumerate(block):
            row = self._rows[index]
            if why := self._why_not_data(index):
                self.skipped[index] = why
            elif is_apart and self._is_own_header(row) and self._starts(block):
                self._leave(block[at:], any(self._names_something(self._rows[i]) for i in block))
                return
            elif is_apart and self._is_foreign(row) and self._starts(block):
                self._leave([index], any(self._columns[place].is_number for place in row))
            else:
                if self._sheet is f.ALTERNATIVES:
                    self._doubt_sum(index)
                self.data.append(index)

    def _starts(self, block: Sequence[int]) -> bool:
        """Whether no row of the block has been data so far."""
        return not self.data or self.data[-1] < block[0]

    def _leave(self, rows: Sequence[int], may_be_meant: bool) -> None:
        self.skipped |= dict.fromkeys(rows, OWN)
        if may_be_meant:
            which = Text("Row {a} is", "Rad {a}")
            if len(rows) > 1:
                which = Text("The block in rows {a} to {b} is", "Blocket på rad {a} till {b}")
            shown = which.format(a=rows[0] + 1, b=rows[-1] + 1)
            self._warn(rows[0], min(self._rows[rows[0]]), _NOT_READ, rows=shown)

    def _why_not_data(self, index: int) -> Text | None:
        row = self._rows[index]
        if not row:
            return TEXT
        if self._grid.fonts and self._is_struck(index):
            # Without it, the rows that still refer to it would have errors.
            names = (
                v for p, v in row.items() if self._columns[p] in (f.AREA_NAME, f.ALTERNATIVE_NAME)
            )
            return None if any(map(self._is_used, names)) else STRUCK
        if self._is_excel_total(index):
            return TOTAL
        if self._sheet in (f.SITE, FACTS):  # where a name with no value is a row
            return None
        texts = {
            p: v for p, v in row.items() if isinstance(v, str) and not cells.looks_like_number(v)
        }
        if self._is_year_heading(index):
            return TEXT
        if not self._is_worksheet and self._is_total(index, texts):
            return TOTAL
        if len(row) == len(texts) == 1:
            return TEXT if self._is_heading_or_note(index, *next(iter(texts.items()))) else None
        if not texts or self._is_worksheet:
            return None
        is_units = len(texts) == len(row) and all(map(is_unit, texts.values()))
        if self._sheet is SURVEY and not self.data and len(texts) == len(row):
            return TEXT if self._lacks_needed(row) else None  # units and hints
        is_note = min(row) in texts and _NOTE.match(fold(texts[min(row)]))
        return TEXT if (is_units or is_note) and self._is_foreign(row) else None

    def _is_year_heading(self, index: int) -> bool:
        """A year alone above a date of that year. Unless merged, it may be a fire with no day."""
        (place, value), *others = self._rows[index].items()
        if others or not self._columns[place].is_date:
            return False
        below = self._rows.get(index + 1, {}).get(place)
        year = str(below.year) if isinstance(below, dt.datetime) else str(below).partition("-")[0]
        if cells.canonical(value) != year or below == value:
            return False
        if index not in self._wide:
            self._warn(index, place, _LONE_YEAR, year=year)
        return index in self._wide

    def _is_struck(self, index: int) -> bool:
        places = [p for p in self._rows[index] if self._columns[p] is not f.CODE]
        if not any((index, place) in self._grid.fonts for place in places):
            return False
        # A name that is merged over several rows is not struck for the sake of one of them.
        shared = {s.left for s in self._grid.merges if s.top <= index <= s.bottom > s.top}
        own = [place for place in places if place not in shared]
        return bool(own) and all(fonts.is_struck(self._grid.fonts.get((index, p))) for p in own)

    def _is_excel_total(self, index: int) -> bool:
        return any(
            has_totals
            and span.bottom == index
            and span.left <= min(self._rows[index]) <= span.right
            for span, has_totals in self._grid.tables
        )

    def _is_total(self, index: int, texts: Mapping[int, str]) -> bool:
        row = self._rows[index]
        if not texts and not self._lacks_needed(row):
            return False
        labels = texts or {p: v for p, v in self._body[index].items() if isinstance(v, str)}
        for place, label in labels.items():
            words = set(words_of(label.replace("S:a", "Summa"))) - {"grand", "sub"}
            # On other sheets a row called Medel is as likely to be a medium fire.
            known = synonyms.TOTALS | (
                synonyms.SUMMARIES if self._sheet is f.ALTERNATIVES else set()
            )
            if words.isdisjoint(known) or self._is_used(label):
                continue
            is_bare = words <= known
            if self._lacks_needed(row):
                return is_bare or len(texts) <= 1 or self._sums_up(index)
            if len(texts) == 1 and (is_bare or self._sums_up(index)):
                if not (words <= synonyms.TOTALS and self._sums_up(index)):
                    self._warn(index, place, _TAKEN_FOR_TOTAL, text=label)
                return True
        return not texts and self._sums_up(index)

    def _sums_up(self, index: int) -> bool:
        """Whether each of its numbers is the sum of some run of data rows just above."""
        numbers = {p: v for p, v in self._rows[index].items() if isinstance(v, int | float)}
        sums = dict.fromkeys(numbers, 0.0)
        for count, above in enumerate(reversed(self.data[-_LONGEST_SUM:]) if numbers else (), 1):
            for place in sums:
                value = self._rows[above].get(place)
                sums[place] += value if isinstance(value, int | float) else 0
            is_run = count > 1 or len(self.data) == 1
            if is_run and all(math.isclose(sums[p], numbers[p]) for p in sums):
                return True
        return False

    def _is_used(self, name: Value) -> bool:
        return fold(cells.canonical(name)) in self._names.used.get(self._sheet, ())

    def _lacks_needed(self, row: Cells) -> bool:
        return any(row.keys().isdisjoint(self._places[column]) for column in self._needed)

    def _names_something(self, row: Cells) -> bool:
        """Whether any cell holds a name, a word of ours or a date that belongs in its column."""
        return any(self._is_known(self._columns[p], value) for p, value in row.items())

    def _is_known(self, column: Column, value: Value) -> bool:
        if column.is_number or column.choices == f.YES_NO:
            return False
        is_reserved = any(fold(str(value)) in spellings(word) for word in column.choices)
        is_used = column.required and self._is_used(value)
        return bool(is_reserved or is_used or self._names.fits(column, value))

    def _has_misfit(self, row: Cells) -> bool:
        return any(self._names.fits(self._columns[p], value) is False for p, value in row.items())

    def _is_foreign(self, row: Cells) -> bool:
        return not self._names_something(row) and (self._lacks_needed(row) or self._has_misfit(row))

    def _is_own_header(self, row: Cells) -> bool:
        is_text = all(isinstance(v, str) and not cells.looks_like_number(v) for v in row.values())
        return len(row) > 1 and is_text and self._is_foreign(row)

    def _is_heading_or_note(self, index: int, place: int, text: str) -> bool:
        """For a row that holds one text and nothing else that is read."""
        column = self._columns[place]
        is_marked = index in self._wide or bool(_NOTE.match(fold(text)))
        if self._is_worksheet:
            return index in self._wide and not column.wraps
        if column.is_date and not is_marked and any(map(str.isdigit, text)):
            return False
        stands_alone = f.BASE not in self._sheet.columns and self._needed in ([], [column])
        if stands_alone and not column.is_date:
            is_sentence = len(text.split()) >= _SENTENCE
            if self._sheet is SURVEY:  # where a name alone is no whole row
                is_used = fold(text) in self._names.used.get(f.AREAS, ())
                if not (is_used or is_marked or is_sentence):
                    self._warn(index, place, _ONLY_A_NAME, text=text)
                return not is_used
            return (is_marked or is_sentence) and not self._is_used(text)
        if not is_marked and column.required and self._is_known(column, text):
            fuller = (row for row in self._rows.values() if len(row) > 1)
            if all(fold(str(row.get(place))) != fold(text) for row in fuller):
                return False
        self._doubt_heading(index, place, text)
        return True

    def _doubt_heading(self, index: int, place: int, text: str) -> None:
        below = self._rows.get(index + 1, {})
        if len(below) < 2:
            return
        if is_withdrawn(text) and len(text.split()) < 4 and ": " not in text:
            self._warn(index, place, _STILL_READ, text=text)
        for column in (f.AREA, f.ALTERNATIVE):
            # As in "Alternative: Wall" too.
            name = fold(text).rstrip(":").rpartition(": ")[2]
            is_blank = below.keys().isdisjoint(self._places.get(column, ()))
            if column in self._sheet.columns and is_blank and self._names.fits(column, name):
                self._warn(index, place, _UNDER_HEADING, text=text, column=column.name)

    def _doubt_sum(self, index: int) -> None:
        row, (place,) = self._rows[index], self._places[f.ALTERNATIVE_NAME]
        is_priced = any(isinstance(value, int | float) and value for value in row.values())
        is_unused = place in row and not self._is_used(row[place])
        if is_priced and is_unused and len(self.data) > 1 and self._sums_up(index):
            self._warn(index, place, _MAY_BE_TOTAL, text=cells.canonical(row[place]))

    def _doubt_lone_names(self, apart: Collection[int]) -> None:
        """On some sheets a name alone is a whole row, but it may be a heading or a note."""
        (place,) = self._places[self._needed[0]]
        names = {index: cells.canonical(self._rows[index].get(place)) for index in self.data}
        is_mixed_case = not all(name.isupper() for name in names.values())
        unused = [index for index, name in names.items() if not self._is_used(name)]
        # One alternative that no row changes is the site as it is. A second says nothing new.
        is_idle = self._sheet is f.ALTERNATIVES and len(unused) < len(names)
        for index in unused:
            shouts = is_mixed_case and names[index].isupper() and len(names[index]) > 5
            is_second = is_idle and unused[0] == self.data[0] != index
            if self._rows[index].keys() == {place} and (index in apart or shouts or is_second):
                self._warn(index, place, _LONE_NAME, text=names[index])
            elif self._sheet is f.ALTERNATIVES and index in apart and names[index]:
                self._warn(index, place, _APART, text=names[index])

    def _notice_outside(self) -> None:
        """Data typed right under an Excel table belongs to it. Further down it may not."""
        for span, has_totals in self._grid.tables:
            if not self.data or not span.top <= self.data[0] <= span.bottom + 1:
                continue
            if all(not span.left <= place <= span.right for place in self._columns):
                continue
            below = [index for index in self.data if index > span.bottom]
            apart = [i for n, i in enumerate(below, 1) if has_totals or i > span.bottom + n]
            if apart:
                self._warn(apart[0], min(self._rows[apart[0]]), _OUTSIDE)
