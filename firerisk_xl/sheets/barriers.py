"""Reads the sheet Barriers. From format 2 on a barrier may be a kind of wall from the library, and
may stand between two groups of compartments."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

from firerisk_xl import limits
from firerisk_xl.model import words
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.site import Area, Barrier, GroupWall
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.computed import with_range
from firerisk_xl.sheets.quantities import read_quantity
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Language, Text

_GROUPS_SINCE = 2

_NO_COMPARTMENT = Text(
    '"{area}" is not a compartment. Name its compartment, or set its Compartment to yes on Areas.',
    '"{area}" är ingen brandcell. Ange dess brandcell, eller sätt Brandcell till ja på Områden.',
)
_SAME = Text(
    "A barrier stands between two different compartments.",
    "En brandcellsgräns måste ligga mellan två olika brandceller.",
)
_PART_OF_WALL = Text(
    "This replaces only a part of the wall on row {row}, which holds or fails as a whole. Name the "
    "same compartments as there.",
    "Detta ersätter bara en del av väggen på rad {row}, som håller eller brister i sin helhet. "
    "Ange samma brandceller som där.",
)
_OPEN = Text(
    "Beside a wall between groups (always open)", "Intill en vägg mellan grupper (alltid öppet)"
)


def read_barriers(
    reading: Reading, areas: dict[str, Area], language: Language
) -> Iterator[Barrier]:
    """A wall between groups adds its two junctions to `areas`."""
    rows = reading.rows(f.BARRIERS)
    reading.limit(f.BARRIERS, len(rows), Text("barriers", "brandcellsgränser"), limits.BARRIERS)
    read: list[tuple[Row, str, GroupWall]] = []
    open_passage = None
    for row in rows:
        between, and_ = (_side(reading, areas, row, column) for column in (f.BETWEEN, f.AND))
        if {*between} & {*and_}:
            row.error(f.AND, _SAME)
        one_way = bool(row.flag(f.ONE_WAY))
        alternative = row.one_of(f.ALTERNATIVE, reading.alternatives, f.ALTERNATIVES)
        wall = GroupWall.of(between, and_, one_way)
        is_kept = row.is_sound and all(
            reading.is_first(row, f.BETWEEN, passage, alternative) for passage in wall.passages
        )
        index = _quantity(
            reading, row, ["; ".join(between), "; ".join(and_)], wall, alternative, language
        )
        if not is_kept:
            continue
        read.append((row, alternative, wall))
        if len(between) == len(and_) == 1:
            yield Barrier(between[0], and_[0], one_way, alternative, index)
            continue
        if open_passage is None:
            open_passage = len(reading.quantities)
            always = Quantity("", _OPEN, Measure.PROBABILITY, 0, 0, 0, identity="open passage")
            reading.quantities.append(replace(always, cell=row.cell(f.BETWEEN)))
        for name in (wall.first, wall.second):
            areas.setdefault(name, Area(name, "", True, "", row.cell(f.BETWEEN), wall=wall))
        yield Barrier(wall.first, wall.second, True, alternative, index)
        for passage in wall.open_passages:
            yield Barrier(*passage, True, alternative, open_passage)
    _check_replacements(read)


def _side(reading: Reading, areas: Mapping[str, Area], row: Row, column: Column) -> tuple[str, ...]:
    """Its compartments. An area that is none stands for those that are part of it."""
    if reading.format < _GROUPS_SINCE:
        names = list(filter(None, [row.one_of(column, reading.areas, f.AREAS)]))
    else:
        names = row.some_of(column, reading.areas, f.AREAS)
    found = []
    for name in names:
        inside, waiting = [], [name]
        for each in waiting:
            if areas[each].is_compartment:
                inside.append(each)
            elif reading.format >= _GROUPS_SINCE:
                waiting += [area.name for area in areas.values() if area.part_of == each]
        if not inside:
            row.error(column, _NO_COMPARTMENT.format(area=name))
        found += inside
    return tuple(dict.fromkeys(found))


def _quantity(
    reading: Reading,
    row: Row,
    sides: list[str],
    wall: GroupWall,
    alternative: str,
    language: Language,
) -> int:
    """A typed number comes before the library's."""
    what = Text("Barrier holds: ", "Brandcellsgräns håller: ") + (
        " → " if wall.one_way else " | "
    ).join(sides)
    label = words.label(what, alternative=alternative)
    thing = ("; ".join(wall.between), "; ".join(wall.and_))
    has_numbers = any(map(row.has, (f.MIN, f.BASE, f.MAX, f.DISTRIBUTION, f.COMPUTED_FROM)))
    if has_numbers or not row.has(f.CONSTRUCTION):
        return read_quantity(reading, row, Measure.PROBABILITY, label, thing, alternative)
    index = read_quantity(
        reading, row, Measure.PROBABILITY, label, thing, alternative, default_base=math.nan
    )
    if kind := row.choice(f.CONSTRUCTION, f.CONSTRUCTIONS):
        from firerisk_xl.evidence import defaults

        values, source = defaults.wall(*kind)
        name, quantity = f.CONSTRUCTIONS[kind][language], reading.quantities[index]
        reading.quantities[index] = replace(
            with_range(quantity, *values),
            # Walls of one kind rest on one published figure, and so err together.
            link=quantity.link or reading.links.add(name),
            source=quantity.source or f"{name.capitalize()}. {source[language]}",
            cell=row.cell(f.CONSTRUCTION),
        )
    return index


def _check_replacements(read: list[tuple[Row, str, GroupWall]]) -> None:
    general = [(row, x) for row, name, x in read if not name and len(x.between) + len(x.and_) > 2]
    for (row, alternative, own), (first, wall) in product(read, general):
        if alternative and own != wall and {*own.passages} & {*wall.passages}:
            row.error(f.BETWEEN, _PART_OF_WALL.format(row=first.index + 1))
