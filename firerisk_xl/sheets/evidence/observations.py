"""Reads the sheet Observations."""

from __future__ import annotations

import math
from collections.abc import Iterator

from firerisk_xl.evidence.observations import Observation, check_updatable
from firerisk_xl.evidence.record import DatedObservation
from firerisk_xl.model.arithmetic import is_estimated
from firerisk_xl.model.quantity import Measure
from firerisk_xl.model.site import Site
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets.evidence import columns as c
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.structure import RESERVED_PARAMETERS
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

_UNKNOWN = Text('No row has the code "{typed}".', 'Ingen rad har koden "{typed}".')
_SEVERAL = Text(
    'Parameters has several rows for "{typed}". Give the one that you mean a Code, and use that.',
    'Parametrar har flera rader för "{typed}". Ge den du menar en Kod och använd den.',
)
_MADE_UP = Text(
    'The code "{typed}" was made up for {cell}, and passes to another row if rows are added or '
    "sorted. Type it in that row's Code.",
    'Koden "{typed}" skapades automatiskt för {cell} och går över till en annan rad om rader '
    "läggs till eller sorteras. Skriv in den i radens Kod.",
)
_COMPUTED = Text(
    '"{typed}" is computed from "{source}", so it cannot be updated itself. Update what it is '
    "computed from.",
    '"{typed}" beräknas från "{source}" och kan därför inte uppdateras själv. Uppdatera det som '
    "den beräknas från.",
)


def read_observations(reading: Reading, site: Site) -> Iterator[DatedObservation]:
    codes = _Codes(reading, site)
    for row in reading.rows(c.OBSERVATIONS):
        date, index = row.date(c.DATE), codes.find(row)
        measure = None if index is None else site.quantities[index].measure
        events, exposure = row.number(c.EVENTS, 0), row.number(c.EXPOSURE, 0)
        estimate = row.number(c.ESTIMATE, 0, 1 if measure is Measure.PROBABILITY else math.inf)
        decay = row.number(c.DECAY, 0, 1)
        if not row.is_sound or index is None or measure is None or exposure is None:
            continue
        try:
            observation = Observation(
                events=events,
                exposure=exposure,
                estimate=estimate,
                decay=1.0 if decay is None else decay,
            )
            observation.check(measure)
        except FireRiskError as error:
            no_years = measure is Measure.FREQUENCY and not exposure
            row.error(c.EXPOSURE if no_years else c.EVENTS, error.message)
        else:
            yield DatedObservation(index, date, observation, row.cell(c.CODE))


class _Codes:
    def __init__(self, reading: Reading, site: Site) -> None:
        self._site = site
        self._typed = reading.codes
        self._all = {fold(quantity.code): index for index, quantity in enumerate(site.quantities)}
        self._by_name: dict[str, list[int]] = {}
        for parameter in site.parameters:
            self._by_name.setdefault(fold(parameter.name), []).append(parameter.quantity)
        self._known = Names([*(q.code for q in site.quantities), *self._by_name])

    def find(self, row: Row) -> int | None:
        """The quantity that the row is about, if observations can update it."""
        typed = row.name(c.CODE)
        index = self._index(row, typed) if typed else None
        if index is None:
            return None
        quantity = self._site.quantities[index]
        if quantity.formula and not is_estimated(quantity):
            row.error(c.CODE, _COMPUTED.format(typed=typed, source=quantity.formula.name))
            return None
        try:
            check_updatable(quantity.measure)
        except FireRiskError as error:
            row.error(c.CODE, error.message)
            return None
        return index

    def _index(self, row: Row, typed: str) -> int | None:
        name = fold(typed)
        if name in self._typed:
            return self._typed[name]
        named = list(dict.fromkeys(self._by_name.get(RESERVED_PARAMETERS.get(name, name), [])))
        if len(named) == 1:
            return named[0]
        if named:
            row.error(c.CODE, _SEVERAL.format(typed=typed))
        elif name in self._all:
            cell = self._site.quantities[self._all[name]].cell
            row.warn(c.CODE, _MADE_UP.format(typed=typed, cell=cell))
            return self._all[name]
        else:
            row.error(c.CODE, _UNKNOWN.format(typed=typed) + self._known.suggestion(typed))
        return None
