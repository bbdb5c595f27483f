"""The values of a worksheet, in one streaming pass.

openpyxl needs one pass for values and one for formulas, shows no merged cells in its read-only
mode, and takes longer to import than a site takes to read here. So it is imported only for what
it knows better: date formats, the two calendars and shared formulas. The tests compare the two.
"""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from firerisk_xl.sheets.fonts import font_of
from firerisk_xl.sheets.grid import (
    NORMAL,
    RAISED,
    STRUCK,
    TOP_COLUMNS,
    ErrorValue,
    Place,
    Span,
    Uncalculated,
    Value,
)
from firerisk_xl.text import Text
from firerisk_xl.xlsx import faults, markup
from firerisk_xl.xlsx.package import Package, Sheet

_LAST_ROW, _LAST_COLUMN = 2**20 - 1, 2**14 - 1
# The built-in date formats of every locale. openpyxl lists only the Western ones.
_DATE_FORMATS = {
    str(n) for n in (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82))
}
_BUILT_IN_DATE = "yyyy-mm-dd"
_QUOTED = re.compile(r'"[^"]*"|\\.|\[[^]]*]|s\.0+')
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")

_Run = tuple[int, str]  # a stretch of rich text: its length and its font's letter
_INHERITED = ""  # the letter of a run that has the cell's own font


class _Style(NamedTuple):
    number_format: str
    letter: str


_PLAIN = _Style("", NORMAL)


@dataclass
class Contents:
    """`rows` holds only rows with values, each up to its last value."""

    rows: dict[int, list[Value]] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    fonts: dict[Place, str] = field(default_factory=dict)  # as in a Grid
    # A formula that was filled down is stored once. `shared` has the cell with its text.
    formulas: dict[Place, str] = field(default_factory=dict)
    shared: dict[Place, Place] = field(default_factory=dict)
    # The formulas whose stored 0 may be a placeholder. In `rows` they are uncalculated.
    doubtful: list[Place] = field(default_factory=list)

    @property
    def has_formulas(self) -> bool:
        return bool(self.formulas)

    def formula(self, place: Place) -> str:
        if place not in self.shared:
            return self.formulas[place]
        from openpyxl.formula.tokenizer import TokenizerError
        from openpyxl.formula.translate import Translator, TranslatorError

        top, left = origin = self.shared[place]
        try:
            moved = Translator(f"={self.formulas[origin]}", "A1")
            text: str = moved.translate_formula(row_delta=place[0] - top, col_delta=place[1] - left)
        except (TokenizerError, TranslatorError, IndexError, ValueError):
            return ""
        return text[1:]

    def at(self, row: int, column: int) -> Value:
        values = self.rows.get(row, [])
        return values[column] if column < len(values) else None

    def dense(self) -> list[list[Value]]:
        blank: list[Value] = []
        return [self.rows.get(row, blank) for row in range(max(self.rows, default=-1) + 1)]


class CellReader:
    """Reads sheets of one workbook, which share its strings, its styles and one limit on cells."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self._cells = 0
        self._sheets: dict[Sheet, Contents] = {}

    def read(self, sheet: Sheet) -> Contents:
        if sheet not in self._sheets:
            scan = _SheetScan(self)
            self.package.archive.stream(sheet.part, scan.start, scan.end, scan.text)
            if not scan.has_data:
                raise faults.damaged(self.package.path, sheet.part)
            self._sheets[sheet] = scan.contents
        return self._sheets[sheet]

    def read_top(self, sheet: Sheet, rows: int) -> Contents:
        """Only its first rows and columns, however large it is. They count towards no limit."""
        scan, counted = _SheetScan(self, rows), self._cells
        with suppress(_FarEnough):
            self.package.archive.stream(sheet.part, scan.start, scan.end, scan.text)
        self._cells = counted
        return scan.contents

    def count(self, cells: int) -> None:
        self._cells += cells
        if self._cells > faults.CELLS:
            what = Text("The used area of the sheets", "Bladens använda område")
            raise faults.too_large(self.package.path, what, faults.CELLS, Text("cells", "celler"))

    def put(self, row: list[Value], column: int, value: Value) -> None:
        if column >= len(row):
            self.count(column + 1 - len(row))
            row.extend([None] * (column + 1 - len(row)))
        row[column] = value

    @cached_property
    def strings(self) -> _StringScan:
        scan = _StringScan()
        if part := self.package.related("sharedStrings"):
            self.package.archive.stream(part, scan.start, scan.end, scan.text)
        return scan

    @cached_property
    def _styles(self) -> dict[str, _Style]:
        part = self.package.related("styles")
        if part is None:
            return {}
        styles = self.package.archive.tree(part)
        codes = {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in markup.children(styles, "numFmts", "numFmt")
        }
        letters: dict[str, str] = {}
        for number, font in enumerate(markup.children(styles, "fonts", "font")):
            for each in font:
                letter = _letter(
                    letters.get(str(number), NORMAL), markup.local(each.tag), each.attrib
                )
                letters[str(number)] = letter
        found = {}
        for number, each in enumerate(markup.children(styles, "cellXfs", "xf")):
            shown = each.get("numFmtId", "")
            code = codes.get(shown, _BUILT_IN_DATE if shown in _DATE_FORMATS else "")
            found[str(number)] = _Style(code, letters.get(each.get("fontId", ""), NORMAL))
        return found

    def style(self, number: str) -> _Style:
        return self._styles.get(number, _PLAIN)

    def date(self, serial: float) -> Value:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        epoch = MAC_EPOCH if self.package.counts_from_1904 else WINDOWS_EPOCH
        try:
            moment: dt.datetime | dt.time = from_excel(serial, epoch)
        except OverflowError:
            return ErrorValue("#####")
        return dt.datetime.combine(epoch, moment) if isinstance(moment, dt.time) else moment


class _FarEnough(Exception):
    """Ends the scan of a sheet's top."""


def _letter(so_far: str, tag: str, attributes: Mapping[str, str]) -> str:
    """A font's letter for `Grid.fonts`, once one more of its properties is known."""
    if tag == "strike" and markup.is_on(attributes.get("val", "1")):
        return STRUCK
    is_raised = tag == "vertAlign" and attributes.get("val") == "superscript"
    return RAISED if is_raised and so_far != STRUCK else so_far


class _TextScan:
    """Gathers the text of a cell or a shared string, without its phonetic guide."""

    def __init__(self) -> None:
        self.pieces: list[str] | None = None
        self.listening = self.phonetic = False
        self.runs: list[_Run] = []
        self._run: tuple[int, str] = (0, _INHERITED)  # its first piece, and its letter

    def start_text(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("v", "t", "f"):
            if not self.phonetic:
                self.listening = True
                self.pieces = self.pieces or []
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "r":
            self._run = len(self.pieces or ()), _INHERITED
        elif tag == "rPr":
            self._run = self._run[0], NORMAL
        else:
            self._run = self._run[0], _letter(self._run[1], tag, attributes)

    def end_text(self, tag: str) -> None:
        self.listening = False
        if tag == "rPh":
            self.phonetic = False
        elif tag == "r":
            text = markup.decode_text("".join((self.pieces or [])[self._run[0] :]))
            self.runs.append((len(text), self._run[1]))

    def text(self, text: str) -> None:
        if self.listening and self.pieces is not None:
            self.pieces.append(text)

    def take(self) -> str | None:
        pieces, self.pieces = self.pieces, None
        return None if pieces is None else "".join(pieces)


class _StringScan(_TextScan):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []
        self.runs_of: dict[int, list[_Run]] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.start_text(markup.local(tag), attributes)

    def end(self, tag: str) -> None:
        self.end_text(tag := markup.local(tag))
        if tag == "si":
            if self.runs:
                self.runs_of[len(self.strings)], self.runs = self.runs, []
            self.strings.append(markup.decode_text(self.take() or ""))


class _SheetScan(_TextScan):
    """A malformed cell raises ValueError or IndexError, which the parser reports as damage."""

    def __init__(self, reader: CellReader, top_rows: int | None = None) -> None:
        super().__init__()
        self.reader, self.top_rows = reader, top_rows
        self.sharing: str | None = None
        self.origins: dict[str, Place] = {}
        self.contents = Contents()
        self.doubts_zeros = reader.package.never_calculated or reader.package.from_libreoffice
        self.row = self.column = -1
        self.cell: dict[str, str] | None = None
        self.formula: str | None = None
        self.has_data = self.in_data = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = markup.local(tag)
        if self.cell is not None:
            self.start_text(tag, attributes)
            if tag == "f":
                self.sharing = attributes.get("si")
        elif tag == "c" and self.in_data:
            self.cell, self.formula, self.runs = attributes, None, []
            if address := attributes.get("r"):
                self.row, self.column = place_of(address)
            else:
                self.column += 1
        elif tag == "row" and self.in_data:
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if self.top_rows is not None and self.row >= self.top_rows:
                raise _FarEnough
        elif tag == "sheetData":
            self.has_data = self.in_data = True
        elif tag == "mergeCell":
            corners = attributes.get("ref", "").split(":")
            if len(corners) == 2 and all(map(_ADDRESS.fullmatch, corners)):
                self.contents.merged.append(Span(*place_of(corners[0]), *place_of(corners[1])))

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = markup.local(tag)
        if tag == "c" and self.cell is not None:
            style = self.reader.style(self.cell.get("s", "0"))
            value, self.cell = self._value(self.cell.get("t", "n"), style, self.take()), None
            if (
                value is not None
                and value != ""
                and (not self.top_rows or self.column < TOP_COLUMNS)
            ):
                if not (0 <= self.row <= _LAST_ROW and self.column <= _LAST_COLUMN):
                    raise ValueError("a cell outside the sheet")
                self.reader.put(self.contents.rows.setdefault(self.row, []), self.column, value)
                if self.runs or style.letter == STRUCK:
                    self._note_font(value, style.letter)
        elif tag == "sheetData":
            self.in_data = False
        else:
            self.end_text(tag)
            if tag == "f" and self.cell is not None:
                self._note_formula(self.take() or "")

    def _note_formula(self, text: str) -> None:
        place = self.row, self.column
        self.formula = self.contents.formulas[place] = text
        if self.sharing is not None and text:
            self.origins[self.sharing] = place
        elif self.sharing in self.origins:
            self.contents.shared[place] = self.origins[self.sharing]

    def _note_font(self, value: Value, own: str) -> None:
        font = STRUCK
        if self.runs and isinstance(value, str):
            letters = "".join((letter or own) * length for length, letter in self.runs)
            font = font_of(value, letters.rjust(len(value), own))
        if font:
            self.contents.fonts[self.row, self.column] = font

    def _value(self, kind: str, style: _Style, text: str | None) -> Value:
        if text is not None and kind in ("str", "inlineStr"):
            return markup.decode_text(text)
        if text is None or not (text := text.strip()):
            return None if self.formula is None else Uncalculated()
        if kind == "n":
            return self._number(text, style)
        if kind == "s" and text.isdecimal():
            self.runs = self.reader.strings.runs_of.get(int(text), [])
            return self.reader.strings.strings[int(text)]
        if kind == "b":
            return markup.is_on(text)
        if kind == "e":
            return ErrorValue(text)
        if kind == "d":
            moment = text if "-" in text[:5] else f"1899-12-31T{text.removeprefix('T')}"
            return dt.datetime.fromisoformat(moment).replace(tzinfo=None)
        raise ValueError("a cell of unknown type")

    def _number(self, text: str, style: _Style) -> Value:
        number = float(text)
        if not math.isfinite(number):
            return ErrorValue("#NUM!")
        if number == 0 and self.formula is not None and self.doubts_zeros:
            self.contents.doubtful.append((self.row, self.column))
            return Uncalculated()
        if _shows_date(style.number_format):
            return self.reader.date(number)
        return int(number) if number.is_integer() and abs(number) < 1e15 else number


@lru_cache(maxsize=1024)
def _shows_date(number_format: str) -> bool:
    # openpyxl would take the unit in "0.0 months" for a date, and is not needed to rule it out.
    codes = _QUOTED.sub("", number_format.lower()).partition(";")[0]
    if not number_format or re.search("[0#?@]|general", codes):
        return False
    from openpyxl.styles.numbers import is_date_format

    return bool(is_date_format(number_format))


def place_of(address: str) -> tuple[int, int]:
    found = _ADDRESS.fullmatch(address)
    if not found:
        raise ValueError(f"{address} is no cell")
    return int(found[2]) - 1, _column(found[1])


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters.upper()))) - 1
