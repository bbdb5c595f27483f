"""Reads the sheet Stress cases."""

from __future__ import annotations

from firerisk_xl import limits
from firerisk_xl.analysis.what_if import stressed_values
from firerisk_xl.model.questions import Change, StressCase, StressCases
from firerisk_xl.model.site import Site
from firerisk_xl.sheets.questions import format as q
from firerisk_xl.sheets.questions.inputs import Inputs
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text

_ONE_OF_THEM = Text("Give either Value or Factor.", "Ange antingen Värde eller Faktor.")


def finish(reading: Reading, site: Site) -> Site:
    inputs, names = Inputs(reading, site), Names()
    changes: dict[str, dict[Row, Change]] = {}
    for row in reading.rows(q.STRESS_CASES):
        name = names.add(row.name(q.CASE))
        if (change := _change(site, inputs, row)) and all(
            reading.is_first(row, q.INPUT, name, index) for index in change.input.members
        ):
            changes.setdefault(name, {})[row] = change
    things = Text("stress cases", "stressfall")
    reading.limit(q.STRESS_CASES, len(changes), things, limits.STRESS_CASES)
    cases = tuple(StressCase(name, tuple(own.values())) for name, own in changes.items())
    # After an error a quantity may have no value to multiply.
    for case in () if reading.has_errors else cases:
        values = stressed_values(inputs.quantities, case)
        for row, change in changes[case.name].items():
            for index in change.input.members if change.is_factor else ():
                inputs.check_range(row, q.FACTOR, index, values[index])
    return site.with_part(StressCases(cases))


def _change(site: Site, inputs: Inputs, row: Row) -> Change | None:
    input_ = inputs.find(row, q.INPUT, row.name(q.INPUT))
    value, factor = row.number(q.VALUE), row.number(q.FACTOR, 0)
    number = factor if value is None else value
    if (value is None) == (factor is None):
        row.error(q.VALUE if q.VALUE in row.places else q.FACTOR, _ONE_OF_THEM)
    if input_ and value is not None:
        inputs.check_values(row, q.VALUE, input_, [value])
    if not (row.is_sound and input_) or number is None:
        return None
    designs = (alternative.name for alternative in site.alternatives)
    inputs.check_effect(row, q.INPUT, input_, designs, prices=False)
    return Change(input_, number, is_factor=value is None)
