"""Charts, names and the other things on a sheet, in the xlwings engine over LibreOffice."""

from types import SimpleNamespace

import uno
from xlwings import base_classes
from xlwings.utils import hex_to_rgb

from firerisk_xl.excel import native
from firerisk_xl.problems import column_letters
from tests.excel import calc_api
from tests.excel.calc_api import to_calc, to_excel


class Collection(list):
    def __call__(self, index):
        return self[index - 1]


class Shape(base_classes.Shape):
    def __init__(self, sheet, xl):
        self.sheet, self.xl = sheet, xl

    def delete(self):
        self.sheet.require_unprotected()
        self.sheet.xl.DrawPage.remove(self.xl)


class Chart(base_classes.Chart):
    def __init__(self, sheet, xl):
        self.sheet, self.model = sheet, xl.EmbeddedObject

    @property
    def series(self):
        system = self.model.FirstDiagram.CoordinateSystems[0]
        return Collection(
            ChartSeries(self, system, xl) for kind in system.ChartTypes for xl in kind.DataSeries
        )


class ChartSeries(base_classes.ChartSeries):
    def __init__(self, chart, system, xl):
        self.chart, self.xl = chart, xl
        self.categories = system.getAxisByDimension(0, 0).ScaleData.Categories

    api = property(lambda self: calc_api.Api("Series", calc_api.Series(self)))

    def slots(self):
        """Where Calc keeps the ranges of the name, of x and of y."""
        by_role = {data.Values.Role: data for data in self.xl.DataSequences}
        y = by_role["values-y"]
        return [(y, "Label"), (by_role.get("values-x", self.categories), "Values"), (y, "Values")]

    def ranges(self):
        return [to_excel(getattr(*slot).SourceRangeRepresentation) for slot in self.slots()]

    def set_ranges(self, ranges):
        for (data, part), address in zip(self.slots(), ranges, strict=True):
            provider = self.chart.model.DataProvider
            cells = provider.createDataSequenceByRangeRepresentation(to_calc(address))
            cells.Role = getattr(data, part).Role
            setattr(data, part, cells)

    def read_from(self, sheet):
        self.set_ranges([f"{sheet}!{each.rpartition('!')[2]}" for each in self.ranges()])


class PageSetup(base_classes.PageSetup):
    def __init__(self, sheet):
        self.sheet = sheet

    api = property(lambda self: calc_api.Api("PageSetup", calc_api.PageSetup(self.sheet)))

    @property
    def print_area(self):
        for at in self.sheet.xl.PrintAreas:
            left, right = column_letters(at.StartColumn), column_letters(at.EndColumn)
            return f"${left}${at.StartRow + 1}:${right}${at.EndRow + 1}"
        return None

    @print_area.setter
    def print_area(self, area):
        self.sheet.xl.PrintAreas = (self.sheet.range(area).at,) if area else ()

    def take_over(self, other):
        """Calc leaves the page style behind when it imports a sheet."""
        self.print_area = other.print_area
        calc_api.PageSetup(self.sheet).take_over(calc_api.PageSetup(other.sheet))


class Names(base_classes.Names):
    def __init__(self, book):
        self.book = book

    def snapshot(self):
        scopes = [(None, self.book.doc), *((xl.Name, xl) for xl in self.book.doc.Sheets)]
        names = [
            Name(owner.NamedRanges, scope, name)
            for scope, owner in scopes
            for name in owner.NamedRanges.ElementNames
        ]
        return [(name.name, name) for name in names]

    def add(self, name, refers_to):
        scope, _, name = name.rpartition("!")
        scope = scope[1:-1].replace("''", "'")
        names = (self.book.sheets(scope).xl if scope else self.book.doc).NamedRanges
        corner = uno.createUnoStruct("com.sun.star.table.CellAddress")
        names.addNewByName(name, to_calc(refers_to[1:]), corner, 0)
        return Name(names, scope, name)


class Name(base_classes.Name):
    name = None

    def __init__(self, names, scope, bare):
        self.names, self.bare = names, bare
        self.name = f"{calc_api.spelt(scope)}!{bare}" if scope else bare

    # Calc 7.4 has no hidden names.
    api = property(lambda self: calc_api.Api("Name", SimpleNamespace(Visible=True)))
    refers_to = property(lambda self: "=" + to_excel(self.names.getByName(self.bare).Content))

    def delete(self):
        self.names.removeByName(self.bare)


def _marks(xl):
    raised = getattr(xl, "CharEscapement", 0) or 0  # only a part of a cell has it
    return {"Strikethrough": xl.CharStrikeout not in (0, 3), "Superscript": raised > 0}


def _one_of_each_look(cells):
    """Listing the looks is slow, and needed only where some cells are struck."""
    if cells.getPropertyState("CharStrikeout").value != "AMBIGUOUS_VALUE":
        return [cells.getCellByPosition(0, 0)]
    alike = cells.getUniqueCellFormatRanges()
    return [each.getByIndex(0).getCellByPosition(0, 0) for each in alike]


def _marks_by_character(cell):
    return [
        _marks(portion)
        for paragraph in cell.createEnumeration()
        for portion in paragraph.createEnumeration()
        for _ in portion.String
    ]


class Characters(base_classes.Characters):
    def __init__(self, xl, sheet, part=slice(None)):
        assert not native.ON_MAC, "AppleScript cannot reach a cell's characters"
        self.xl, self.sheet, self.part = xl, sheet, part

    font = property(lambda self: Font(self.xl, self.sheet, self.part))

    def __getitem__(self, part):
        return Characters(self.xl, self.sheet, part)


class _Marks:
    """Strikethrough and Superscript: None where they are mixed, also within one cell."""

    def __init__(self, xl, sheet, part):
        self.xl, self.sheet, self.part = xl, sheet, part

    def __getattr__(self, member):
        self.sheet.book.app.calls["font"] += 1
        if self.part is not None:
            marks = _marks_by_character(self.xl.getCellByPosition(0, 0))[self.part]
        else:
            # 512 asks for the cells with rich text.
            rich = [c for c in self.xl.queryContentCells(512).Cells if c.String]
            marks = [each for cell in rich for each in _marks_by_character(cell)]
            at = self.xl.RangeAddress
            if not rich or (at.StartRow, at.StartColumn) != (at.EndRow, at.EndColumn):
                marks += map(_marks, _one_of_each_look(self.xl))
        answers = {each[member] for each in marks}
        return answers.pop() if len(answers) == 1 else None


class Font(base_classes.Font):
    def __init__(self, xl, sheet, part=None):
        self.xl, self.marks = xl, _Marks(xl, sheet, part)

    api = property(lambda self: calc_api.Api("Font", self.marks))

    def _set_bold(self, on):
        self.xl.CharWeight = 150 if on else 100

    def _set_color(self, colour):
        self.xl.CharColor = int.from_bytes(bytes(hex_to_rgb(colour)))

    bold = property(lambda self: self.xl.CharWeight > 100, _set_bold)
    color = property(lambda self: tuple(self.xl.CharColor.to_bytes(3)), _set_color)


class DataValidation(base_classes.DataValidation):
    def __init__(self, xl):
        self.xl = xl

    api = property(lambda self: calc_api.Api("Validation", calc_api.Validation(self.xl)))

    def set_list(self, source, in_cell_dropdown):
        rule = self.xl.Validation
        rule.Type = uno.Enum("com.sun.star.sheet.ValidationType", "LIST")
        rule.Formula1, rule.ShowErrorMessage = source.xl.AbsoluteName, True
        self.xl.Validation = rule
