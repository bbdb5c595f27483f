"""New site workbooks, and sheets to add to one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from importlib import import_module

from firerisk_xl.model.settings import FORMAT
from firerisk_xl.pages.about import about_canvas
from firerisk_xl.pages.blocks import PageBlock
from firerisk_xl.pages.canvas import Block, Canvas, Prompt
from firerisk_xl.pages.input_sheet import HEADER_ROW, LISTED_ROWS, input_canvas
from firerisk_xl.pages.marks import quoted
from firerisk_xl.pages.worked_site import TREE_PARAMETERS, worked_site
from firerisk_xl.problems import FireRiskError, column_letters
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.optional import TOPICS
from firerisk_xl.sheets.reader import SHEETS, language_of, start_reading
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.settings import SETTINGS
from firerisk_xl.sheets.spelling import spellings, suggestion
from firerisk_xl.text import Language, Text, fold, join

# The tab, first row and column of the names that the user has typed into a column.
_Places = Mapping[tuple[Sheet, Column], tuple[str, int, int]]


def template(language: Language) -> list[Canvas]:
    """The sheets of a new site, with a small worked one in them."""
    return site_canvases(*worked_site(), language)


def site_canvases(
    settings: Mapping[str, object],
    tables: Mapping[Sheet, Sequence[Entry]],
    language: Language,
    remarks: Sequence[PageBlock] = (),
) -> list[Canvas]:
    """`settings` go by the keys of SETTINGS, and `remarks` open the About sheet."""
    values = {"language": language, "format": FORMAT, **settings}
    tables = {
        **tables,
        f.SITE: [
            {f.SETTING: setting.name, f.VALUE: values.get(key), f.NOTE_ON_SETTING: setting.help}
            for key, setting in SETTINGS.items()
        ],
    }
    sheets = [sheet for sheet in SHEETS if sheet in f.TEMPLATE_SHEETS or sheet in tables]
    places = {
        (sheet, column): (sheet.name[language], HEADER_ROW + 1, place)
        for sheet in sheets
        for place, column in enumerate(sheet.columns)
    }
    in_tree = {str(entry.get(f.PROBABILITY)) for entry in tables[f.TREE]}
    is_standard = in_tree.issuperset(map(str, TREE_PARAMETERS))
    about, parameter_names = about_canvas(language, remarks, TREE_PARAMETERS if is_standard else {})
    lists = _lists(places) | {f.PARAMETER: parameter_names}
    canvases = [input_canvas(sheet, tables.get(sheet, ()), language, lists) for sheet in sheets]
    for row, setting in enumerate(SETTINGS.values(), HEADER_ROW + 1):
        if setting.choices:
            choices = tuple(choice[language] for choice in setting.choices)
            canvases[0].prompts.append(Prompt(Block(row, 1, row, 1), "", "", choices, strict=True))
    return [about, *canvases]


def _lists(places: _Places) -> dict[Column, str]:
    lists = {}
    for column in (column for sheet in SHEETS for column in sheet.columns):
        if column.choices_from and column.choices_from in places:
            tab, row, place = places[column.choices_from]
            letters = column_letters(place)
            lists[column] = f"={quoted(tab)}!${letters}${row + 1}:${letters}${row + LISTED_ROWS}"
    return lists


def addable(tabs: Sequence[str]) -> list[Sheet]:
    """The sheets that a workbook with these tabs lacks."""
    present = set(map(fold, tabs))
    return [
        sheet
        for sheet in SHEETS
        if not sheet.required and present.isdisjoint(spellings(sheet.name))
    ]


def sheet_called(name: str) -> Sheet:
    """By its name in either language."""
    sheets = addable(())
    for sheet in sheets:
        if fold(name.replace("_", " ")) in spellings(sheet.name):
            return sheet
    known = [spelt for sheet in sheets for spelt in (sheet.name.en, sheet.name.sv)]
    message = Text(
        'There is no sheet called "{name}" to add. Choose among: {sheets}.',
        'Det finns inget blad som heter "{name}" att lägga till. Välj bland: {sheets}.',
    ).format(name=name, sheets=join(sheet.name for sheet in sheets))
    raise FireRiskError(message + suggestion(name, known))


def sheet_to_add(sheet: Sheet, grids: Sequence[Grid]) -> Canvas:
    """In the language of the workbook whose input sheets are `grids`, and with its drop-downs."""
    tables = start_reading(grids).tables
    # A new sheet with the exact name would shut out one that is read under another.
    present = [tables[sheet].header.sheet] if sheet in tables else []
    for grid in grids:
        if fold(grid.name) in spellings(sheet.name) or grid.name in present:
            message = Text(
                "The workbook already has the sheet {name}.", "Arbetsboken har redan bladet {name}."
            )
            raise FireRiskError(message.format(name=grid.name))
    places = {
        (each, column): (table.header.sheet, table.header.row + 1, found[0])
        for each, table in tables.items()
        for column, found in table.places.items()
    }
    language = language_of(grids)
    places |= {
        (sheet, column): (sheet.name[language], HEADER_ROW + 1, place)
        for place, column in enumerate(sheet.columns)
    }
    modules = [import_module(t.module) for t in TOPICS if t.module and sheet in t.sheets]
    entries = [e for m in modules if hasattr(m, "starter") for e in m.starter(sheet, grids)]
    return input_canvas(sheet, entries, language, _lists(places))
