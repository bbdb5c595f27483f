"""Reads the sheet Tables."""

from __future__ import annotations

import math
import re

from firerisk_xl import limits
from firerisk_xl.analysis.valuation import baseline_of, is_appraised
from firerisk_xl.model.design import design_of
from firerisk_xl.model.questions import DataTable, DataTables, TableAxis
from firerisk_xl.model.site import Site
from firerisk_xl.sheets import cells
from firerisk_xl.sheets.format import ALTERNATIVES
from firerisk_xl.sheets.questions import format as q
from firerisk_xl.sheets.questions.inputs import Inputs
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, tidy

_NOT_A_LIST = Text(
    '"{text}" cannot be read as one number. Type numbers with semicolons between them, and with no '
    "thousands separators: 0.5; 1500; 2000.",
    '"{text}" går inte att läsa som ett tal. Skriv tal med semikolon emellan och utan '
    "tusentalsavgränsare: 0,5; 1500; 2000.",
)
_ONE_VALUE = Text(
    "This is read as the single value {value:,.10g}. For several, type semicolons between them.",
    "Detta läses som ett enda värde, {value:,.10g}. Skilj flera värden åt med semikolon.",
)
_TOO_LONG = Text("A list may have at most {n} values.", "En lista får ha högst {n} värden.")
_NO_RANGE = Text(
    '"{label}" has no Min and Max to step between. Type its values here, with semicolons between '
    "them.",
    '"{label}" saknar Min och Max att stega mellan. Skriv dess värden här, med semikolon emellan.',
)
_SHARED = Text(
    'Both ways of the table set "{label}". Choose two different inputs.',
    'Både raderna och kolumnerna ändrar "{label}". Välj två olika variabler.',
)
_NOT_APPRAISED = Text(
    "A net present value needs two alternatives, and Discount rate and Horizon on the sheet Site.",
    "Ett kapitalvärde kräver två alternativ, samt Kalkylränta och Tidshorisont på bladet "
    "Anläggning.",
)
_BASELINE = Text(
    '"{name}" is the baseline, whose net present value is always 0. Name another alternative.',
    '"{name}" är jämförelsealternativet, vars kapitalvärde alltid är 0. Ange ett annat alternativ.',
)
_EVENS_OUT = Text(
    '"{label}" gets the same value in "{name}" as in the baseline, so the table leaves out what '
    "the alternative gains by it. To vary only the alternative's row, type its Code, or its name "
    "as in the tornado.",
    '"{label}" får samma värde i "{name}" som i jämförelsealternativet, så tabellen utelämnar vad '
    "alternativet vinner på det. Skriv radens Kod, eller dess namn som i tornadodiagrammet, för "
    "att bara variera alternativets rad.",
)


def finish(reading: Reading, site: Site) -> Site:
    inputs, rows = Inputs(reading, site), reading.rows(q.TABLES)
    reading.limit(q.TABLES, len(rows), Text("tables", "tabeller"), limits.TABLES)
    tables = [table for row in rows if (table := _table(reading, site, inputs, row))]
    return site.with_part(DataTables(tuple(tables)))


def _table(reading: Reading, site: Site, inputs: Inputs, row: Row) -> DataTable | None:
    if name := row.name(q.TABLE):
        reading.is_first(row, q.TABLE, fold(name))
    if row.has(q.COLUMN_VALUES):
        row.need(q.COLUMNS)
    down = _axis(inputs, row, q.ROWS, q.ROW_VALUES)
    across = _axis(inputs, row, q.COLUMNS, q.COLUMN_VALUES)
    if down and across and (shared := set(down.input.members) & set(across.input.members)):
        row.error(q.COLUMNS, _SHARED.format(label=inputs.quantities[min(shared)].label))
    result = row.choice(q.RESULT, q.RESULTS) or "loss"
    names, baseline = [each.name for each in site.alternatives], baseline_of(site)
    chosen = row.one_of(q.ALTERNATIVE, reading.alternatives, ALTERNATIVES)
    alternative = names.index(chosen) if chosen else int(result == "npv" and baseline == 0)
    if result == "npv" and not is_appraised(site):
        row.error(q.RESULT, _NOT_APPRAISED)
    elif result == "npv" and alternative == baseline:
        row.error(q.ALTERNATIVE, _BASELINE.format(name=chosen))
    if not (row.is_sound and down):
        return None
    designs = [names[alternative], *[names[baseline]] * (result == "npv")]
    for column, axis in ((q.ROWS, down), (q.COLUMNS, across)):
        if axis:
            inputs.check_effect(row, column, axis.input, designs, prices=result == "npv")
            is_set = result == "npv" and axis.values and not reading.has_errors
            if is_set and _cancels_the_measure(site, axis, designs):
                row.warn(column, _EVENS_OUT.format(label=axis.input.label, name=designs[0]))
    return DataTable(name, down, across, alternative, result)


def _cancels_the_measure(site: Site, axis: TableAxis, designs: list[str]) -> bool:
    """Whether it sets both the rows that an alternative brings and those that they replace."""
    members = set(axis.input.members)
    own, baseline = (members & design_of(site, name).quantities for name in designs)
    return bool(own - baseline and baseline - own)


def _axis(inputs: Inputs, row: Row, named: Column, given: Column) -> TableAxis | None:
    input_, values = inputs.find(row, named, row.name(named)), _numbers(row, given)
    if not input_:
        return None
    members = [inputs.quantities[index] for index in input_.members]
    if values:
        inputs.check_values(row, given, input_, values)
        # As when Excel, or we, take 100,200,300 for one number.
        if len(values) == 1 and values[0] > 1 and row.is_sound:
            row.warn(given, _ONE_VALUE.format(value=values[0]))
    # A row with an error has no range either, and has been reported.
    elif not any(each.is_uncertain or math.isnan(each.base) for each in members):
        row.error(given, _NO_RANGE.format(label=input_.label))
    return TableAxis(input_, values)


def _numbers(row: Row, column: Column) -> tuple[float, ...]:
    if not isinstance(typed := row.value(column), str):
        number = row.number(column)
        return () if number is None else (number,)
    found = []
    for text in filter(None, map(tidy, re.split(r"[;\r\n]", typed))):
        try:
            found.append(cells.number(text) or 0.0)
        except cells.BadCell:
            row.error(column, _NOT_A_LIST.format(text=text[:80]))
    if len(found) > limits.TABLE_VALUES:
        row.error(column, _TOO_LONG.format(n=limits.TABLE_VALUES))
    return tuple(found)
