"""Each area's m² of each use, from Floor areas and Survey, and the weight of each use."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from firerisk_xl.evidence.defaults import rounded
from firerisk_xl.evidence.estimates import Range
from firerisk_xl.evidence.library import ORIGIN
from firerisk_xl.evidence.names import canonical, named
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.model.arithmetic import Expression
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.site import Site
from firerisk_xl.problems import CellRef, FireRiskError
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.computed import input_of
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.inputs import range_in, read_range
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.spelling import spellings
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

_ENDS = (e.WEIGHT_MIN, e.WEIGHT, e.WEIGHT_MAX)
# With Survey and no Building type. Report 3102, §3.2, counts all three rooms as production.
_MANUFACTURING = "Other manufacturing"
_PRODUCTION = ("Production room", "Hall", "Workshop or hobby room")

_DISAGREES = Text(
    "Row {row} gives another {column}. Keep one of them.",
    "Rad {row} anger något annat under {column}. Behåll det ena.",
)
_NO_WEIGHT = Text(
    '"{use}" has no Weight. Give it one, or name a Building type on any row.',
    '"{use}" saknar Vikt. Ange en, eller ange en Byggnadstyp på någon rad.',
)
_OR_WEIGHT = Text(
    " Or give it a Weight of its own on Floor areas.", " Eller ge den en egen Vikt på Golvareor."
)
_HAS_PARTS = Text(
    'The parts of "{area}" have floor areas too, and are added up for it. Move this row to one of '
    "them.",
    'Delarna av "{area}" har också golvareor och summeras till det. Flytta raden till en av dem.',
)
_ONE_NUMBER = Text("Type one number, not a range.", "Skriv ett tal, inte ett intervall.")
_OTHER_TOTAL = Text(
    "This is not used, as Floor areas gives the compartment {total:,.0f} m². Clear it, or make "
    "them agree.",
    "Detta används inte, eftersom Golvareor ger brandcellen {total:,.0f} m². Töm cellen eller "
    "ange samma area.",
)
_LABEL = Text("Weight of fires in: ", "Relativ andel bränder i: ")
_COUNTED = Text(
    "Default. {building}: {count} of {fires} Swedish fires in {period} ({report}).",
    "Standardvärde. {building}: {count} av {fires} svenska bränder {period} ({report}).",
)


class _Floor(NamedTuple):
    """`column` and `part` are the cell that names the use; in a matrix, the one with its size."""

    area: str
    use: str  # as typed
    size: float
    row: Row
    column: Column
    part: int = 0


@dataclass(frozen=True)
class FloorPlan:
    """`floors` are m² by area and use, and `weights` an input for each use."""

    site: Site
    floors: Mapping[str, Mapping[str, float]]
    weights: Mapping[str, Expression]
    building: str

    @cached_property
    def totals(self) -> dict[str, float]:
        """m² of each compartment, and of each area that lies in none."""
        found: dict[str, float] = {}
        for area, uses in self.floors.items():
            whole = self.site.compartment_of(area) or area
            found[whole] = found.get(whole, 0) + sum(uses.values())
        return found

    @cached_property
    def held(self) -> dict[str, dict[str, float]]:
        """For each area, parts included, its share of the site's floor of each use."""
        wholes = {use: sum(x.get(use, 0) for x in self.floors.values()) for use in self.weights}
        found: dict[str, dict[str, float]] = {}
        for area, uses in self.floors.items():
            for within in self.site.lineage(area):
                own = found.setdefault(within, {})
                own |= {use: own.get(use, 0) + m2 / wholes[use] for use, m2 in uses.items() if m2}
        return found

    def unmeasured(self, area: str) -> list[str]:
        waiting, found = [area], []
        for each in waiting:
            if each not in self.floors:
                waiting += self.site.children.get(each, ())
                found += [] if each in self.site.children else [each]
        return found

    def share(self, area: str, among: Sequence[str]) -> Any:
        """Of the fires in all those areas, as an expression. Report 3105, equation 9."""

        def fires(areas: Sequence[str]) -> Any:
            held = [self.held.get(each, {}) for each in areas]
            return sum(x * sum(own.get(use, 0) for own in held) for use, x in self.weights.items())

        return fires([area]) / np.maximum(fires(among), 1e-12)


def floor_plan(reading: Reading, site: Site) -> FloorPlan | None:
    """None where the sheets have faults. It is read once, so that each weight is one input."""
    if FloorPlan not in reading.parts:
        reading.parts[FloorPlan] = _read(reading, site)
    found: FloorPlan | None = reading.parts[FloorPlan]
    return found


def _read(reading: Reading, site: Site) -> FloorPlan | None:
    rows = reading.rows(e.FLOOR_AREAS)
    weight_rows = [row for row in rows if _is_weight_row(reading, row)]
    found = [floor for row in rows if row not in weight_rows for floor in _floors(reading, row)]
    measured = {floor.area: floor.row for floor in reversed(found)}
    for parent in {above for area in measured for above in [*site.lineage(area)][1:]} & {*measured}:
        measured[parent].error(e.FLOOR_NAME, _HAS_PARTS.format(area=parent))
    surveyed = list(_surveyed(reading, site, found))
    building = _building(rows)
    if not all(row.is_sound for row in rows) or None in surveyed:
        return None
    found += filter(None, surveyed)
    weighted = {canonical(x.use) for x in found if _weight_cells([x], weight_rows)}
    lacks_weight = any(canonical(x.use) not in weighted for x in found)
    is_default = bool(reading.surveyed) and not building and lacks_weight
    building = _MANUFACTURING if is_default else building
    rooms = [x for x in _PRODUCTION if is_default and canonical(x) not in weighted]
    if _PRODUCTION[0] in rooms:
        production = named(_PRODUCTION[0])[site.settings.language]
        alike = set(map(canonical, rooms[1:]))
        found = [x._replace(use=production) if canonical(x.use) in alike else x for x in found]
    floors: dict[str, dict[str, float]] = {}
    by_use: dict[str, list[_Floor]] = {}
    for floor in found:
        uses, use = floors.setdefault(floor.area, {}), canonical(floor.use)
        uses[use] = uses.get(use, 0) + floor.size
        by_use.setdefault(use, []).append(floor)
    typed = {use: _weight_cells(own, weight_rows) for use, own in by_use.items()}
    pooled = rooms[1:] if is_default else None
    weights = {
        use: _weight(own[0], typed[use], building, pooled, site) for use, own in by_use.items()
    }
    if not all(row.is_sound for row in rows) or None in weights.values():
        return None
    return FloorPlan(site, floors, {use: x for use, x in weights.items() if x}, building)


def _is_weight_row(reading: Reading, row: Row) -> bool:
    name = fold(row.name(e.FLOOR_NAME))
    return (
        e.USES in row.places and name in spellings(e.WEIGHT.name) and not reading.areas.find(name)
    )


def _floors(reading: Reading, row: Row) -> Iterator[_Floor]:
    parts = [part for part in row.parts(e.USES) if row.has(e.USES, part)]
    # A row with just an area is waiting to be filled in, and may outlive the area.
    if not parts and not any(map(row.has, (e.USE, e.FLOOR_AREA, *_ENDS))):
        return
    area = row.one_of(e.FLOOR_NAME, reading.areas, f.AREAS)
    for part in parts:
        low, size, high = range_in(row, e.USES, row.value(e.USES, part), part=part)
        if low < high:
            row.error(e.USES, _ONE_NUMBER, part)
        if row.is_sound:
            yield _Floor(area, row.heading(e.USES, part), size, row, e.USES, part)
    if not parts:
        use = row.name(e.USE) if row.need(e.USE) else ""
        m2 = row.number(e.FLOOR_AREA, 0) if row.need(e.FLOOR_AREA) else None
        if row.is_sound and m2 is not None:
            yield _Floor(area, use, m2, row, e.USE)


def _surveyed(reading: Reading, site: Site, floors: Sequence[_Floor]) -> Iterator[_Floor | None]:
    """Of the compartments on Survey that Floor areas does not give. None stands for a fault."""
    for name, row in reading.surveyed.items():
        size = row.number(c.FLOOR_AREA, 1)
        if own := [floor.size for floor in floors if name in site.lineage(floor.area)]:
            if size and abs(size - sum(own)) > 0.01 * size:
                row.warn(c.FLOOR_AREA, _OTHER_TOTAL.format(total=sum(own)))
            continue
        is_filled = all([row.need(c.USE), row.need(c.FLOOR_AREA)])
        use = row.name(c.USE)
        is_sound = is_filled and use and size is not None and not math.isnan(size)
        yield _Floor(name, use, size or 0, row, c.USE) if is_sound else None


def _building(rows: Sequence[Row]) -> str:
    said = [(row, name) for row in rows if (name := row.name(e.BUILDING_TYPE))]
    for row, name in said:
        try:
            ORIGIN.figures_of(name)
        except FireRiskError as error:
            row.error(e.BUILDING_TYPE, error.message)
        if said[0][0].is_sound and canonical(name) != canonical(said[0][1]):
            message = _DISAGREES.format(row=said[0][0].index + 1, column=e.BUILDING_TYPE.name)
            row.error(e.BUILDING_TYPE, message)
    return said[0][1] if said else ""


def _weight_cells(floors: Sequence[_Floor], weight_rows: Sequence[Row]) -> list[_Floor]:
    """Where the weight of these floors' use is typed."""
    first = floors[0]
    return [
        *(x._replace(column=e.WEIGHT) for x in floors if any(map(x.row.has, _ENDS))),
        *(
            first._replace(row=row, column=e.USES, part=part)
            for row in weight_rows
            for part in row.parts(e.USES)
            if row.has(e.USES, part)
            and canonical(row.heading(e.USES, part)) == canonical(first.use)
        ),
    ]


def _weight(
    floor: _Floor, typed: Sequence[_Floor], building: str, pooled: Sequence[str] | None, site: Site
) -> Expression | None:
    """Of the floor's use. The library's has the exact interval of its count.

    `pooled` are the rooms that count as production; None unless the building type is the default.
    """
    is_default = pooled is not None

    def made(values: Range, cell: CellRef, source: str = "") -> Expression:
        identity = f"weights|{canonical(floor.use)}"
        quantity = Quantity("", _LABEL + floor.use, Measure.NUMBER, *values, identity=identity)
        return input_of(replace(quantity, cell=cell, source=source))

    high = 1 if building else math.inf
    said = [
        range_in(x.row, x.column, x.row.value(x.column, x.part), 0, high, x.part)
        if x.column is e.USES
        else read_range(x.row, _ENDS, 0, high)
        for x in typed
    ]
    for each, weight in zip(typed, said, strict=True):
        if each.row.is_sound and typed[0].row.is_sound and weight != said[0]:
            message = _DISAGREES.format(row=typed[0].row.index + 1, column=e.WEIGHT.name)
            each.row.error(each.column, message, each.part)
    if typed:
        return made(said[0], typed[0].row.cell(typed[0].column, typed[0].part))
    if not building:
        column = e.USES if floor.column is e.USES else e.WEIGHT
        floor.row.error(column, _NO_WEIGHT.format(use=floor.use), floor.part)
        return None
    try:
        figure = ORIGIN.figure(building, floor.use)
    except FireRiskError as error:
        floor.row.error(floor.column, error.message + _OR_WEIGHT, floor.part)
        return None
    others = [
        ORIGIN.figure(building, x) for x in pooled or () if figure.measure.en == _PRODUCTION[0]
    ]
    assert figure.counts is not None
    fires = figure.counts.trials
    count = sum(each.counts.successes for each in (figure, *others) if each.counts)
    least, most = Proportion(count, fires).exact_interval
    source = _COUNTED.format(
        building=figure.subject,
        count=count,
        fires=fires,
        period=figure.source.period,
        report=figure.source.report,
    )
    cell = floor.row.cell(floor.column, floor.part)
    values = (least, count / fires, most)
    return made(rounded(*values) if is_default else values, cell, source[site.settings.language])
