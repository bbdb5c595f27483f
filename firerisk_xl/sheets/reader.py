"""From the cells of a workbook to a checked site."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from firerisk_xl.model.design import design_of
from firerisk_xl.model.quantity import with_computed_bases
from firerisk_xl.model.settings import FORMAT
from firerisk_xl.model.site import Alternative, Cost, Parameter, Site
from firerisk_xl.problems import Account, InputError, Problem
from firerisk_xl.sheets import cells, checks, rows
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.barriers import read_barriers
from firerisk_xl.sheets.computed import with_inputs_assigned
from firerisk_xl.sheets.finding import Finder, is_needed_whole
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.optional import OPTIONAL_SHEETS, TOPICS
from firerisk_xl.sheets.quantities import finish_quantities, gather_points
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.respelling import respelt
from firerisk_xl.sheets.schema import Sheet
from firerisk_xl.sheets.settings import read_settings
from firerisk_xl.sheets.structure import TreeReader, read_areas, surveyed_rows
from firerisk_xl.sheets.survey import FACTS, SURVEY
from firerisk_xl.sheets.tabs import Likeness, likeness, tabs_for
from firerisk_xl.sheets.units import check_units
from firerisk_xl.sheets.versions import format_of, sheets_in, unread_sheets
from firerisk_xl.sheets.warnings import site_warnings
from firerisk_xl.text import Language, Text

SHEETS = (*f.TEMPLATE_SHEETS, *OPTIONAL_SHEETS)
# Before the format is known, a tab may be what any of them makes of its name.
_BY_FORMAT = [sheets_in(version, SHEETS) for version in range(1, FORMAT + 1)]


def input_tabs(tabs: Sequence[str]) -> list[str]:
    """Of all the tabs of a workbook, those that a figure can depend on."""
    wanted = {tab for each in _BY_FORMAT for sheet in each for tab in tabs_for(sheet, tabs, each)}
    return [tab for tab in tabs if tab in wanted]


def is_surveyed(tabs: Sequence[str]) -> bool:
    """By the names alone. Many workbooks have a tab called Survey, so it takes Site beside it."""
    return all(tabs_for(sheet, tabs, SHEETS) for sheet in (SURVEY, f.SITE))


def sheets_read(grids: Sequence[Grid]) -> tuple[Sheet, ...]:
    """Those of the workbook's Format. A tab that is named like a later one is the user's own."""
    return sheets_in(format_of(grids, _BY_FORMAT[0]), SHEETS)


def fetch_grids(
    tabs: Sequence[str], top_of: Callable[[str], Grid], whole_of: Callable[[str], Grid]
) -> list[Grid]:
    """What the reader needs of a host: input sheets whole, and the top of every other sheet."""
    grids = []
    for tab in tabs:
        is_ours = any(likeness(tab, sheet) is Likeness.EXACT for sheet in SHEETS)
        top = None if is_ours else top_of(tab)
        is_enough = top and not any(is_needed_whole(top, tabs, each) for each in _BY_FORMAT)
        grids.append(top if top and is_enough else whole_of(tab))
    return grids


def start_reading(grids: Sequence[Grid]) -> Reading:
    """Find the tables, and report those that are missing or malformed."""
    version = format_of(grids, _BY_FORMAT[0])
    finder = Finder(grids, sheets_in(version, SHEETS), version)
    reading = Reading(finder.tables, finder.problems, finder.accounts, finder.faulty, version)
    reading.problems += unread_sheets(grids, SHEETS, version)
    gather_points(reading)
    return reading


def language_of(grids: Sequence[Grid]) -> Language:
    """The workbook's language, also where it has errors."""
    try:
        return read_settings(start_reading(grids), "").language
    except InputError:
        return "en"


def read_site(grids: Sequence[Grid], name: str, keeps_every_input: bool = False) -> Site:
    """Raises InputError with every problem. `name` serves where the Site sheet gives none."""
    reading = start_reading(grids)
    reading.keeps_every_input = keeps_every_input
    alternative_rows = rows.name_alternatives(reading)
    settings = read_settings(reading, name)
    account = Account(reading.accounts, settings.language)
    stated = [unit for table in reading.tables.values() for unit in table.units]
    reading.problems += check_units(stated, settings.unit)
    reading.surveyed = surveyed_rows(reading)
    if not reading.surveyed:
        _check_without_survey(reading)
    trees = TreeReader(reading, settings.language)
    areas = read_areas(reading, trees)
    reading.has_skeleton = trees.is_sound and all(row.is_sound for row in reading.rows(f.AREAS))
    if not areas or {f.ALTERNATIVES, SURVEY, FACTS}.intersection(reading.faulty):
        # Every name that refers to the unread table would be reported as unknown.
        raise InputError(_as_told(reading, grids), account)
    site = Site(
        settings=settings,
        areas=areas,
        trees=trees.trees,
        parameters=tuple(rows.read_parameters(reading, trees)),
        costs=tuple(rows.read_costs(reading, trees, settings)),
        barriers=tuple(read_barriers(reading, areas, settings.language)),
        routes=tuple(rows.read_routes(reading)),
        alternatives=tuple(rows.read_alternatives(reading, alternative_rows))
        or (Alternative(settings.name),),
        quantities=(),
        fingerprint=_fingerprint(reading),
    )
    if reading.surveyed:
        from firerisk_xl.sheets.survey.derived import with_survey

        site = with_survey(reading, site, trees)
    for offer in _hooks(reading, "offer"):
        offer(reading, site)
    finish_quantities(reading)
    site = replace(site, quantities=with_computed_bases(reading.quantities))
    site = with_inputs_assigned(site, reading.inputs.values())
    _check(reading, site, trees)
    for finish in _hooks(reading, "finish"):
        site = finish(reading, site)
    for check in _hooks(reading, "check"):
        check(reading, site)
    problems = _as_told(reading, grids)
    if reading.has_errors:
        raise InputError(problems, account)
    site = replace(site, quantities=with_computed_bases(site.quantities), problems=problems)
    return site.with_part(account)


def _check_without_survey(reading: Reading) -> None:
    """With no compartment on Survey, the long sheets must describe the site."""
    empty = Text("The table has no rows. Add some.", "Tabellen har inga rader. Lägg till minst en.")
    lacks_long = any(sheet.required and sheet not in reading.tables for sheet in SHEETS)
    for sheet in (SURVEY,) if SURVEY in reading.tables and lacks_long else (f.AREAS, f.TREE):
        if sheet in reading.tables and not reading.rows(sheet):
            reading.error(reading.header(sheet), empty)
    for row in reading.rows(SURVEY)[:1]:
        message = Text(
            "No row describes a compartment as it is. Add one for each, with Alternative blank.",
            "Ingen rad beskriver en befintlig brandcell. Lägg till en för varje, med Alternativ "
            "tomt.",
        )
        reading.error(row.header, message)
    for row in reading.rows(FACTS):
        if row.has(f.BASE) and not reading.has_errors:
            message = Text(
                "The facts are not used, as no compartment is on Survey.",
                "Uppgifterna används inte, eftersom ingen brandcell står på Inventering.",
            )
            reading.warn(row.header, message)


def _hooks(reading: Reading, name: str) -> Iterator[Any]:
    for topic in TOPICS:
        if topic.module and any(sheet in reading.tables for sheet in topic.sheets):
            module = import_module(topic.module)
            if hasattr(module, name):
                yield getattr(module, name)


def _check(reading: Reading, site: Site, trees: TreeReader) -> None:
    """Each check runs where what it builds on is sound, so that one slip gives one message."""

    def is_whole(sheet: Sheet, found: Sequence[Parameter | Cost]) -> bool:
        is_there = sheet in reading.tables or (reading.surveyed and sheet not in reading.faulty)
        return bool(is_there) and sum(not x.is_derived for x in found) == len(reading.rows(sheet))

    if f.COSTS in reading.tables or (reading.surveyed and trees.is_sound):
        checks.check_outcomes(reading, trees, [cost.outcome for cost in site.costs])
    if not reading.has_skeleton:
        return
    reading.problems += checks.check_compartments(site)
    designs = [design_of(site, alternative.name) for alternative in site.alternatives]
    if is_whole(f.PARAMETERS, site.parameters):
        header = reading.header(f.PARAMETERS)
        found = [checks.check_design(site, design, header) for design in designs]
        reading.problems += checks.in_alternatives(site, found)
    if is_whole(f.COSTS, site.costs):
        reading.problems += site_warnings(site, designs)


def _as_told(reading: Reading, grids: Sequence[Grid]) -> tuple[Problem, ...]:
    """Each problem once, errors first and in tab order, with the workbook's own names."""
    tabs = {grid.name: place for place, grid in enumerate(grids)}

    # What is said of a heading may be the cause of the errors below it.
    faulty = {
        problem.cell.sheet for problem in reading.problems if problem.is_error and problem.cell
    }
    headers = {
        (t.header.sheet, t.header.row) for t in reading.tables.values() if t.header.sheet in faulty
    }

    def place(problem: Problem) -> tuple[int, ...]:
        cell = problem.cell
        is_first = problem.is_error or bool(cell and (cell.sheet, cell.row) in headers)
        return (not is_first, *((tabs[cell.sheet], cell.row, cell.column) if cell else ()))

    return respelt(sorted(dict.fromkeys(reading.problems), key=place), reading.tables)


def _fingerprint(reading: Reading) -> str:
    digest = hashlib.sha256()
    for sheet, table in reading.tables.items():
        columns = [column for column in sheet.columns if not column.is_remark]
        if table.matrix_headings and sheet.matrix:
            columns.append(sheet.matrix[1])
            digest.update(repr([*table.matrix_headings.values()]).encode(errors="replace"))
        for row in table.rows:
            filled = [
                f"{column.name.en}{part if table.matrix_headings else ''}={text}"
                for column in columns
                for part in row.parts(column)
                if (text := cells.canonical(row.value(column, part)))
            ]
            digest.update(repr((sheet.name.en, filled)).encode(errors="replace"))
    return digest.hexdigest()[:10]
