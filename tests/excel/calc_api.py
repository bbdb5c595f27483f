"""What `.api` offers in the LibreOffice engine, in the dialect of Windows or of macOS.

A member is refused unless Excel has it: by the type library's inventory in pyOpenVBA for Windows,
and by xlwings' copy of Excel's AppleScript dictionary for macOS.
"""

import re
from types import SimpleNamespace

from pyopenvba.interpreter._inventory import member_exists
from xlwings import mac_dict

from firerisk_xl.excel import native

MAC_TERMS = {entry[0] for entry in (*mac_dict.properties, *mac_dict.commands)}
MAC_WORDS = SimpleNamespace(**dict(mac_dict.enums))
_MISSING_VALUE = object()
_SHEET = r"('(?:[^']|'')+'|\w+)"


class ExcelError(Exception):
    """Stands for a COM error, or appscript's CommandError."""


def spelt(sheet):
    return sheet if re.fullmatch(r"\w+", sheet) else "'" + sheet.replace("'", "''") + "'"


def to_calc(formula):
    if formula.startswith(('"', "=#")):  # a text, or an error such as #NUM!
        return formula
    return re.sub(_SHEET + "!", r"$\1.", formula)


def to_excel(formula):
    return formula if formula.startswith('"') else re.sub(rf"\${_SHEET}\.", r"\1!", formula)


def as_excel_hands_over(rows):
    if native.ON_MAC:
        rows = [[_as_on_mac(value) for value in row] for row in rows]
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else tuple(map(tuple, rows))


def _as_on_mac(value):
    return "" if value is None else _MISSING_VALUE if type(value) is int else value


class Api:
    def __init__(self, kind, target):
        vars(self).update(kind=kind, target=target)

    def __getattr__(self, member):
        if not native.ON_MAC:
            assert member_exists(self.kind, member, "Excel"), f"{self.kind} has no {member}"
            return getattr(self.target, member)
        assert member in MAC_TERMS, f"Excel for Mac has no {member}"
        windows = {mac: windows for windows, mac in native.MEMBERS.items()}
        return _Reference(self.target, windows.get(member, member))

    def __setattr__(self, member, value):
        assert not native.ON_MAC and member_exists(self.kind, member, "Excel"), member
        setattr(self.target, member, value)


class _Reference:
    def __init__(self, target, member):
        self.target, self.member = target, member

    def get(self):
        return getattr(self.target, self.member)

    def set(self, value):
        setattr(self.target, self.member, value)

    def __call__(self):
        return self.get()()

    def __getattr__(self, member):
        return getattr(self.get(), member)


class Workbook:
    def __init__(self, doc):
        self.ProtectStructure = doc.isProtected()
        self.Date1904 = doc.NullDate.Year == 1904


class Worksheet:
    def __init__(self, sheet):
        self.xl = sheet.xl
        self.filters = sheet.book.doc.getPropertyValue("UnnamedDatabaseRanges")
        self.Tab = Api("Tab", Tab(self.xl))
        self.ProtectContents = self.ProtectDrawingObjects = self.xl.isProtected()

    @property
    def AutoFilterMode(self):
        index = self.xl.RangeAddress.Sheet
        return self.filters.hasByTable(index) and self.filters.getByTable(index).AutoFilter

    @AutoFilterMode.setter
    def AutoFilterMode(self, on):
        assert on is False, "Excel can only turn a filter off this way"
        if self.AutoFilterMode:
            table = self.filters.getByTable(self.xl.RangeAddress.Sheet)
            table.ReferredCells.filter(table.ReferredCells.createFilterDescriptor(True))
            table.AutoFilter = False

    def ResetAllPageBreaks(self):
        self.xl.removeAllManualPageBreaks()


class Tab:
    def __init__(self, xl):
        self.xl = xl

    def _paint(self, rgb):
        self.xl.TabColor = int.from_bytes(bytes(rgb))

    color = property(fset=_paint)
    Color = property(fset=lambda self, bgr: self._paint(bgr.to_bytes(3, "little")))


class Validation:
    def __init__(self, xl):
        self.xl = xl

    def _show_error(self, on):
        rule = self.xl.Validation
        rule.ShowErrorMessage = on
        self.xl.Validation = rule

    ShowError = property(fset=_show_error)


class Range:
    def __init__(self, cells):
        self.cells = cells

    Value2 = property(lambda self: as_excel_hands_over(self.cells.exact()))

    @property
    def Formula(self):
        return [
            [to_excel(text).replace(";", ",") for text in row] for row in self.cells.xl.FormulaArray
        ]

    @property
    def HasFormula(self):
        found = self.cells.xl.queryContentCells(16).RangeAddresses
        count = len(list(self.cells.places(found)))
        return None if 0 < count < len(self.cells) else bool(count)

    @property
    def string_value(self):
        cell = self.cells.xl.getCellByPosition
        return [
            [
                "#" + cell(c, r).String.lstrip("#") if type(value) is int else str(value or "")
                for c, value in enumerate(row)
            ]
            for r, row in enumerate(self.cells.exact())
        ]

    def _break_page(self, kind):
        assert kind == (MAC_WORDS.page_break_manual if native.ON_MAC else -4135)
        self.cells.xl.Rows[0].IsStartOfNewPage = True

    PageBreak = property(fset=_break_page)


class Series:
    def __init__(self, series):
        self.series = series

    @property
    def Formula(self):
        return f"=SERIES({','.join(self.series.ranges())},1)"

    @Formula.setter
    def Formula(self, formula):
        self.series.set_ranges([each[0] for each in re.finditer(_SHEET + r"![$\w:]+", formula)])


class PageSetup:
    def __init__(self, sheet):
        self.sheet = sheet
        self.styles = sheet.book.doc.StyleFamilies.getByName("PageStyles")

    style = property(lambda self: self.styles.getByName(self.sheet.xl.PageStyle))

    def take_over(self, other):
        name = f"{self.sheet.name} {self.styles.Count}"
        made = self.sheet.book.doc.createInstance("com.sun.star.style.PageStyle")
        self.styles.insertByName(name, made)
        self.sheet.xl.PageStyle = name
        for member in ("Size", "ScaleToPagesX", "HeaderIsOn", "LeftMargin", "RightMargin"):
            setattr(self.style, member, getattr(other.style, member))
        for member in ("LeftFooter", "Orientation", "PrintTitleRows"):
            setattr(self, member, getattr(other, member))

    @property
    def LeftFooter(self):
        footer = self.style.RightPageFooterContent  # its text lives only as long as it does
        return footer.LeftText.String

    @LeftFooter.setter
    def LeftFooter(self, text):
        footer = self.style.RightPageFooterContent
        footer.LeftText.String = text
        self.style.RightPageFooterContent = footer

    @property
    def Orientation(self):
        return 2 if self.style.IsLandscape else 1

    @Orientation.setter
    def Orientation(self, orientation):
        self.style.IsLandscape = orientation == 2

    @property
    def PrintTitleRows(self):
        at = self.sheet.xl.TitleRows
        return f"${at.StartRow + 1}:${at.EndRow + 1}" if self.sheet.xl.PrintTitleRows else ""

    @PrintTitleRows.setter
    def PrintTitleRows(self, rows):
        if rows:
            self.sheet.xl.TitleRows = self.sheet.range(rows.replace("$", "")).at
        self.sheet.xl.PrintTitleRows = bool(rows)
