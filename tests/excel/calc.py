"""An xlwings engine over LibreOffice Calc, so that the real macros run through real xlwings.

Where Calc and Excel differ it follows Excel for Windows: errors are large negative integers,
currency is rounded, typed text is parsed, protection raises, and a chart that is copied with its
cells goes on reading the sheet that it came from.
"""

import datetime as dt
import re
from collections import Counter
from decimal import Decimal
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import uno
from xlwings import base_classes

from tests.excel import calc_api
from tests.excel.calc_api import ExcelError, to_calc, to_excel
from tests.excel.calc_objects import (
    Characters,
    Chart,
    Collection,
    DataValidation,
    Font,
    Names,
    PageSetup,
    Shape,
)

_ERRORS = {532: 2007, 32767: 2042, 525: 2029, 524: 2023, 503: 2036, 519: 2015}
_DATE, _TIME, _CURRENCY, _LOGICAL = 2, 4, 8, 1024
_EVERYTHING_BUT_OBJECTS = 1023 - 128


def properties(**values):
    return tuple(
        uno.createUnoStruct(
            "com.sun.star.beans.PropertyValue",
            Name=name,
            Value=value,
            Handle=0,
            State=uno.Enum("com.sun.star.beans.PropertyState", "DIRECT_VALUE"),
        )
        for name, value in values.items()
    )


class Engine:
    name, type = "libreoffice", "desktop"

    def __init__(self, desktop):
        self.app = App(self, desktop)
        self.apps = [self.app]

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        return [[empty_as if value in ("", None) else value for value in row] for row in data]


class App(base_classes.App):
    pid = 1
    version = "16.0"
    engine = api = books = None
    screen_updating = display_alerts = enable_events = True

    def __init__(self, engine, desktop):
        self.engine, self.desktop = engine, desktop
        self.books = Books(self)
        self.reset()

    def reset(self):
        for book in list(self.books):
            book.close()
        self.alerts, self.statuses, self.calls = [], [False], Counter()
        self.screen_updating = self.display_alerts = self.enable_events = True
        self.calculation = "automatic"
        self.settings = SimpleNamespace(CopyObjectsWithCells=True)
        self.api = calc_api.Api("Application", self.settings)

    @property
    def calculation(self):
        return self._calculation

    @calculation.setter
    def calculation(self, mode):
        self._calculation = mode
        for book in self.books:
            book.doc.enableAutomaticCalculation(mode != "manual")

    def calculate(self):
        for book in self.books:
            book.doc.calculateAll()

    @property
    def status_bar(self):
        return self.statuses[-1]

    @status_bar.setter
    def status_bar(self, text):
        self.statuses.append(text)

    def activate(self, steal_focus=False):
        pass

    def alert(self, prompt, title, buttons, mode, callback):
        self.alerts.append(prompt)
        return "ok"


class Books(base_classes.Books):
    active = None

    def __init__(self, app):
        self.app, self.opened = app, []

    api = property(lambda self: SimpleNamespace(Add=self.open))

    def __iter__(self):
        return iter(self.opened)

    def __len__(self):
        return len(self.opened)

    def __call__(self, name):
        return {book.name.lower(): book for book in self.opened}[name.lower()]

    def open(self, fullname, *options):
        url = Path(fullname).as_uri()
        doc = self.app.desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=True))
        path = Path(fullname)
        # A template opens as a new workbook, which has a number and no suffix.
        self.active = Book(self.app, doc, path.stem + "1" if path.suffix == ".xltx" else path.name)
        self.opened.append(self.active)
        return self.active


class Book(base_classes.Book):
    app = name = None

    def __init__(self, app, doc, name):
        self.app, self.doc, self.name, self.formats = app, doc, name, {}

    api = property(lambda self: calc_api.Api("Workbook", calc_api.Workbook(self.doc)))
    sheets = property(lambda self: Sheets(self))
    names = property(lambda self: Names(self))

    @property
    def fullname(self):
        raise ExcelError("the workbook lies on SharePoint and has no local path")

    def activate(self):
        self.app.books.active = self

    def close(self):
        self.app.books.opened.remove(self)
        self.app.books.active = next(reversed(self.app.books.opened), None)
        self.doc.close(True)

    def save(self, path=None, password=None):
        self.doc.storeToURL(Path(path).as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))


class Sheets(base_classes.Sheets):
    def __init__(self, book):
        self.book, self.all = book, book.doc.Sheets

    active = property(lambda self: Sheet(self.book, self.book.doc.CurrentController.ActiveSheet))

    def __len__(self):
        return self.all.Count

    def __iter__(self):
        return (self(index + 1) for index in range(len(self)))

    def __call__(self, key):
        found = self.all.getByName(key) if isinstance(key, str) else self.all.getByIndex(key - 1)
        return Sheet(self.book, found)

    def add(self, before=None, after=None, name=None):
        self.all.insertNewByName(name, after.index if after else 0)
        return self(name)


class Sheet(base_classes.Sheet):
    book = None

    def __init__(self, book, xl):
        self.book, self.xl = book, xl

    api = property(lambda self: calc_api.Api("Worksheet", calc_api.Worksheet(self)))
    index = property(lambda self: self.xl.RangeAddress.Sheet + 1)
    visible = property(lambda self: self.xl.IsVisible)
    cells = property(lambda self: Range(self, self.xl))
    shapes = property(lambda self: Collection([Shape(self, xl) for xl in self.xl.DrawPage]))
    charts = property(lambda self: Collection([Chart(self, xl) for xl in self.xl.Charts]))
    page_setup = property(lambda self: PageSetup(self))

    @property
    def tables(self):
        ranges = self.book.doc.DatabaseRanges
        named = (ranges.getByName(name) for name in ranges.ElementNames)
        return Collection(Table(self, xl) for xl in named if xl.DataArea.Sheet == self.index - 1)

    @property
    def name(self):
        return self.xl.Name

    @name.setter
    def name(self, name):
        if name.lower() in map(str.lower, self.book.doc.Sheets.ElementNames):
            raise ExcelError("That name is already taken.")
        self.xl.Name = name

    @property
    def used_range(self):
        cursor = self.xl.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return Range(self, cursor)

    def range(self, first, last=None):
        if isinstance(first, str):
            if re.fullmatch(r"\d+:\d+", first):
                first = "A{}:AMJ{}".format(*first.split(":"))
            return Range(self, self.xl.getCellRangeByName(first))
        if isinstance(first, Range):
            first, last = (first.row, first.column), (last.row, last.column)
        (top, left), (bottom, right) = first, last or first
        return Range(self, self.xl.getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1))

    def require_unprotected(self):
        if self.xl.isProtected():
            raise ExcelError("The cell you are trying to change is on a protected sheet.")

    def activate(self):
        if not self.visible:
            raise ExcelError("Activate method of Worksheet class failed")
        self.book.doc.CurrentController.setActiveSheet(self.xl)

    def clear(self):
        self.require_unprotected()
        self.xl.merge(False)
        self.xl.clearContents(_EVERYTHING_BUT_OBJECTS)

    def delete(self):
        self.book.doc.Sheets.removeByName(self.name)

    def copy(self, before, after):
        target, sheets = after.book, after.book.doc.Sheets
        if target.doc.isProtected():
            raise ExcelError("Workbook is protected and cannot be changed.")
        self.book.app.calls["copy"] += 1
        if target is self.book:
            sheets.copyByName(self.name, f"{self.name[:22]} (copy)", after.index)
        else:
            sheets.importSheet(self.book.doc, self.name, after.index)
            target.sheets(after.index + 1).take_over(self)
        target.activate()

    def take_over(self, other):
        """What Calc leaves behind when it imports a sheet."""
        self.page_setup.take_over(other.page_setup)
        self.xl.TabColor = other.xl.TabColor
        ranges = self.book.doc.DatabaseRanges
        for table in other.tables:
            area = table.xl.DataArea
            area.Sheet = self.index - 1
            ranges.addNewByName(f"Copied{ranges.Count}", area)


class Table(base_classes.Table):
    def __init__(self, sheet, xl):
        self.sheet, self.xl = sheet, xl

    range = property(lambda self: Range(self.sheet, self.xl.ReferredCells))
    show_totals = property(lambda self: self.xl.TotalsRow)


class Range(base_classes.Range):
    sheet = None

    def __init__(self, sheet, xl):
        self.sheet, self.xl, self.at = sheet, xl, xl.RangeAddress

    api = property(lambda self: calc_api.Api("Range", calc_api.Range(self)))
    row = property(lambda self: self.at.StartRow + 1)
    column = property(lambda self: self.at.StartColumn + 1)
    formula = property(lambda self: to_excel(self.xl.FormulaArray[0][0]))
    font = property(lambda self: Font(self.xl, self.sheet))
    characters = property(lambda self: Characters(self.xl, self.sheet))
    data_validation = property(lambda self: DataValidation(self.xl))

    @property
    def merge_area(self):
        cursor = self.sheet.xl.createCursorByRange(self.xl)
        cursor.collapseToMergedArea()
        return Range(self.sheet, cursor)

    @property
    def merge_cells(self):
        """None where only some are merged."""
        merged = self.xl.getIsMerged()
        return None if merged and len(self) > len(self(1, 1).merge_area) else merged

    def merge(self, across):
        self.xl.merge(True)

    @property
    def shape(self):
        at = self.at
        return at.EndRow - at.StartRow + 1, at.EndColumn - at.StartColumn + 1

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        return self.sheet.range((self.row + row - 1, self.column + column - 1))

    def places(self, addresses):
        for at in addresses:
            for row in range(at.StartRow, at.EndRow + 1):
                for column in range(at.StartColumn, at.EndColumn + 1):
                    yield row - self.at.StartRow, column - self.at.StartColumn

    def exact(self):
        """Excel's Value2, as rows."""
        self.sheet.book.app.calls["read"] += 1
        self.data = self.xl.DataArray
        rows = [[None if value == "" else value for value in row] for row in self.data]
        for row, column in self.places(self.xl.queryFormulaCells(4).RangeAddresses):
            # Errors that only Calc has stand in for Excel's newer ones, such as #SPILL!.
            code = _ERRORS.get(self.xl.getCellByPosition(column, row).getError(), 2045)
            rows[row][column] = code - 2146828288
        for row, column in self._numbers_shown_as(_LOGICAL, rows):
            rows[row][column] = bool(rows[row][column])
        return rows

    def _special_formats(self):
        formats, found = self.sheet.book.doc.NumberFormats, []
        kind_of = cache(lambda key: formats.getByKey(key).Type)
        for alike in self.xl.getUniqueCellFormatRanges():
            kind = kind_of(alike.getPropertyValue("NumberFormat"))
            if kind & (_DATE | _TIME | _CURRENCY | _LOGICAL):
                found.append((kind, alike.RangeAddresses))
        return found

    def _numbers_shown_as(self, wanted, rows):
        if not any(type(value) is float for row in rows for value in row):
            return
        # Asking Calc is slow, and no test changes a format without a value.
        known, key = self.sheet.book.formats, (self.row, self.column, self.sheet.name, self.data)
        if key not in known:
            known[key] = self._special_formats()
        for kind, addresses in known[key]:
            for row, column in self.places(addresses) if kind & wanted else ():
                if type(rows[row][column]) is float:
                    yield row, column

    @property
    def raw_value(self):
        rows, start = self.exact(), self.sheet.book.doc.NullDate
        zero = dt.datetime(start.Year, start.Month, start.Day, tzinfo=dt.UTC)
        for row, column in self._numbers_shown_as(_DATE | _TIME, rows):
            rows[row][column] = zero + dt.timedelta(rows[row][column])
        for row, column in self._numbers_shown_as(_CURRENCY, rows):
            rows[row][column] = round(Decimal(rows[row][column]), 4)
        return calc_api.as_excel_hands_over(rows)

    @raw_value.setter
    def raw_value(self, data):
        self.sheet.require_unprotected()
        self.sheet.book.app.calls["write"] += 1
        for row, values in enumerate(data if isinstance(data, list | tuple) else [[data]]):
            for column, value in enumerate(values):
                cell = self.xl.getCellByPosition(column, row)
                if not isinstance(value, str):
                    cell.Value = value
                elif value.startswith("="):
                    cell.Formula = to_calc(value)
                else:
                    cell.FormulaLocal = value

    def copy(self, destination):
        destination = destination.impl
        target, view = destination.sheet, self.sheet.book.doc.CurrentController
        target.require_unprotected()
        if calc_api.Worksheet(target).AutoFilterMode:
            raise ExcelError("pasted into filtered rows")
        self.sheet.book.app.calls["copy"] += 1
        view.setActiveSheet(self.sheet.xl)
        view.select(self.xl)
        copied = view.getTransferable()
        view.setActiveSheet(target.xl)
        view.select(destination.xl.getCellByPosition(0, 0))
        view.insertTransferable(copied)
        for chart in target.charts:
            for series in chart.series:
                series.read_from(self.sheet.name)
        if not self.sheet.book.app.settings.CopyObjectsWithCells:
            for shape in target.shapes:
                shape.delete()
