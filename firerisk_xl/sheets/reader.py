"""From the cells of a workbook to a checked site."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from firerisk_xl.model.design import design_of
from firerisk_xl.model.quantity import with_computed_bases
from firerisk_xl.model.site import Alternative, Site
from firerisk_xl.problems import InputError, Problem
from firerisk_xl.sheets import cells, checks, rows
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.finding import find_table, resembles, spellings
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.optional import OPTIONAL_SHEETS, TOPICS
from firerisk_xl.sheets.quantities import finish_quantities, gather_points
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Sheet
from firerisk_xl.sheets.settings import read_settings
from firerisk_xl.sheets.structure import TreeReader, read_areas
from firerisk_xl.sheets.warnings import site_warnings
from firerisk_xl.text import Language, Text, fold

SHEETS = (*f.TEMPLATE_SHEETS, *OPTIONAL_SHEETS)
_NAMES = {spelt for sheet in SHEETS for spelt in spellings(sheet.name)}


def is_input_sheet(name: str) -> bool:
    """Whether a host should hand this sheet over. Near misses are wanted, to be reported."""
    return any(resembles(name, sheet) for sheet in SHEETS)


def start_reading(grids: Sequence[Grid], sheets: Sequence[Sheet] = SHEETS) -> Reading:
    """Find the tables, and report those that are missing or malformed."""
    problems: list[Problem] = []
    tables = {}
    for sheet in sheets:
        own = spellings(sheet.name)
        candidates = [grid for grid in grids if fold(grid.name) not in _NAMES - own]
        if table := find_table(sheet, candidates, problems):
            tables[sheet] = table
    reading = Reading(tables, problems)
    gather_points(reading)
    return reading


def language_of(grids: Sequence[Grid]) -> Language:
    """The workbook's language, also where it has errors."""
    try:
        return read_settings(start_reading(grids), "").language
    except InputError:
        return "en"


def read_site(grids: Sequence[Grid], name: str) -> Site:
    """Raises InputError with every problem. `name` serves where the Site sheet gives none."""
    reading = start_reading(grids)
    is_whole = not reading.has_errors
    alternative_rows = rows.name_alternatives(reading)
    settings = read_settings(reading, name)
    for sheet in (f.AREAS, f.TREE):
        if sheet in reading.tables and not reading.rows(sheet):
            empty = Text("The table has no rows. Add some.", "Tabellen har inga rader. Lägg till.")
            reading.error(reading.header(sheet), empty)
    trees = TreeReader(reading)
    areas = read_areas(reading, trees)
    if not areas or (not is_whole and _lacks_alternatives(reading, grids)):
        # Every name that refers to the unread table would be reported as unknown.
        raise InputError(_in_order(reading.problems, grids))
    site = Site(
        settings=settings,
        areas=areas,
        trees=trees.trees,
        parameters=tuple(rows.read_parameters(reading, trees)),
        costs=tuple(rows.read_costs(reading, trees)),
        barriers=tuple(rows.read_barriers(reading, areas)),
        routes=tuple(rows.read_routes(reading)),
        alternatives=tuple(rows.read_alternatives(reading, alternative_rows))
        or (Alternative(settings.name),),
        quantities=(),
        fingerprint=_fingerprint(reading),
    )
    for offer in _hooks(reading, "offer"):
        offer(reading, site)
    finish_quantities(reading)
    site = replace(site, quantities=with_computed_bases(reading.quantities))
    _check(reading, site, trees)
    for finish in _hooks(reading, "finish"):
        site = finish(reading, site)
    problems = _in_order(reading.problems, grids)
    if reading.has_errors:
        raise InputError(problems)
    return replace(site, quantities=with_computed_bases(site.quantities), problems=problems)


def _lacks_alternatives(reading: Reading, grids: Sequence[Grid]) -> bool:
    is_there = any(resembles(grid.name, f.ALTERNATIVES) for grid in grids)
    return is_there and f.ALTERNATIVES not in reading.tables


def _hooks(reading: Reading, name: str) -> Iterator[Any]:
    for topic in TOPICS:
        if topic.module and any(sheet in reading.tables for sheet in topic.sheets):
            module = import_module(topic.module)
            if hasattr(module, name):
                yield getattr(module, name)


def _check(reading: Reading, site: Site, trees: TreeReader) -> None:
    """Each check runs where what it builds on is sound, so that one slip gives one message."""
    if f.COSTS in reading.tables:
        checks.check_outcomes(reading, trees)
    if not trees.is_sound or not all(row.is_sound for row in reading.rows(f.AREAS)):
        return
    reading.problems += checks.check_compartments(site)
    designs = [design_of(site, alternative.name) for alternative in site.alternatives]
    if f.PARAMETERS in reading.tables and len(site.parameters) == len(reading.rows(f.PARAMETERS)):
        header = reading.header(f.PARAMETERS)
        found = [checks.check_design(site, design, header) for design in designs]
        reading.problems += checks.in_alternatives(site, found)
    if f.COSTS in reading.tables and len(site.costs) == len(reading.rows(f.COSTS)):
        reading.problems += site_warnings(site, designs)


def _in_order(problems: Sequence[Problem], grids: Sequence[Grid]) -> tuple[Problem, ...]:
    tabs = {grid.name: place for place, grid in enumerate(grids)}

    def place(problem: Problem) -> tuple[int, ...]:
        cell = problem.cell
        return (not problem.is_error, *((tabs[cell.sheet], cell.row, cell.column) if cell else ()))

    return tuple(sorted(dict.fromkeys(problems), key=place))


def _fingerprint(reading: Reading) -> str:
    digest = hashlib.sha256()
    for sheet, table in reading.tables.items():
        columns = [c for c in sheet.columns if c in table.places and not c.is_remark]
        for row in table.rows:
            filled = [
                f"{column.name.en}={text}"
                for column in columns
                for part in row.parts(column)
                if (text := cells.canonical(row.value(column, part)))
            ]
            digest.update(repr((sheet.name.en, filled)).encode(errors="replace"))
    return digest.hexdigest()[:10]
