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
from firerisk_xl.pages.worked_site import worked_site
from firerisk_xl.pages.worked_survey import worked_survey
from firerisk_xl.problems import FireRiskError, column_letters
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.optional import TOPICS
from firerisk_xl.sheets.reader import SHEETS, language_of, start_reading
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.setting_table import SETTINGS
from firerisk_xl.sheets.spelling import spellings, suggestion
from firerisk_xl.sheets.standard_tree import SMALL, TREE_PARAMETERS, standard_tree
from firerisk_xl.sheets.survey import FACTS, SURVEY
from firerisk_xl.sheets.survey import columns as survey
from firerisk_xl.text import Language, Text, fold, join

# The tab, first row and column of the names that the user has typed into a column.
_Places = Mapping[tuple[Sheet, Column], tuple[str, int, int]]

_FIRST_STUDY = (f.SITE, FACTS, SURVEY, f.BARRIERS, f.ALTERNATIVES)
_WALLS_FIRST = tuple(
    dict.fromkeys(
        (f.BETWEEN, f.AND, f.CONSTRUCTION, f.ALTERNATIVE, f.MIN, f.BASE, f.MAX, *f.BARRIERS.columns)
    )
)


def template(language: Language) -> list[Canvas]:
    """The sheets of a new site, with the survey of a small one in them."""
    return site_canvases(*worked_survey(), language)


def long_template(language: Language) -> list[Canvas]:
    """The same on the long sheets, where every row that the tree needs is typed."""
    return site_canvases(*worked_site(), language)


def site_canvases(
    settings: Mapping[str, object],
    tables: Mapping[Sheet, Sequence[Entry]],
    language: Language,
    remarks: Sequence[PageBlock] = (),
    layouts: Mapping[Sheet, tuple[Column, ...]] | None = None,
) -> list[Canvas]:
    """`settings` go by the keys of SETTINGS, and `remarks` open the About sheet.

    `layouts` give a sheet other columns than its own. A survey gets only the sheets in `tables`.
    """
    values = {"language": language, "format": FORMAT, **settings}
    tables = {
        **tables,
        f.SITE: [
            {f.SETTING: setting.name, f.VALUE: values.get(key), f.NOTE_ON_SETTING: setting.help}
            for key, setting in SETTINGS.items()
        ],
    }
    sheets = [sheet for sheet in SHEETS if sheet in f.TEMPLATE_SHEETS or sheet in tables]
    if is_survey := SURVEY in tables:
        sheets = [sheet for sheet in dict.fromkeys((*_FIRST_STUDY, *SHEETS)) if sheet in tables]
        layouts = {f.BARRIERS: _WALLS_FIRST, **(layouts or {})}
    columns = {sheet: (layouts or {}).get(sheet, sheet.columns) for sheet in sheets}
    places = {
        (sheet, column): (sheet.name[language], HEADER_ROW + 1, place)
        for sheet in sheets
        for place, column in enumerate(columns[sheet])
    }
    in_tree = {str(entry.get(f.PROBABILITY)) for entry in tables.get(f.TREE, standard_tree())}
    is_standard = in_tree.issuperset(map(str, TREE_PARAMETERS))
    names = TREE_PARAMETERS if is_standard else {}
    if is_survey and f.TREE not in tables:
        names = {name: meaning for name, meaning in names.items() if name is not SMALL}
    about, parameter_names = about_canvas(language, remarks, names, is_survey)
    lists = _lists(places) | {f.PARAMETER: parameter_names}
    canvases = [
        input_canvas(sheet, tables.get(sheet, ()), language, lists, columns[sheet])
        for sheet in sheets
    ]
    for row, setting in enumerate(SETTINGS.values(), HEADER_ROW + 1):
        if setting.choices:
            choices = tuple(choice[language] for choice in setting.choices)
            canvases[0].prompts.append(Prompt(Block(row, 1, row, 1), "", "", choices, strict=True))
    return [about, *canvases]


def _lists(places: _Places) -> dict[Column, str]:
    if surveyed := places.get((SURVEY, survey.NAME)):
        places = {(f.AREAS, f.AREA_NAME): surveyed, **places}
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
    return [sheet for sheet in SHEETS if present.isdisjoint(spellings(sheet.name))]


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
    if sheet is f.TREE:
        entries = list(standard_tree(small_is_remainder=SURVEY in tables))
    return input_canvas(sheet, entries, language, _lists(places))
