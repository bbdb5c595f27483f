"""Reads how costs vary from fire to fire: Variation and Largest, and the sheet Losses."""

from __future__ import annotations

import math
from dataclasses import replace

from firerisk_xl import limits
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.settings import Settings
from firerisk_xl.model.variation import LognormalFactor, LossSet, Variation
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text

_LEAST_VARIATION = 1e-6
_DOUBTFUL_VARIATION = 10

_NUMBER_AS_NAME = Text(
    "Under Variation this name would be taken for a number. Give the set a name with letters.",
    "Under Variation skulle detta namn tas för ett tal. Ge serien ett namn med bokstäver.",
)
_ALL_ZERO = Text(
    'All amounts of the set "{name}" are 0. Add its losses, or remove it.',
    'Alla belopp i serien "{name}" är 0. Lägg till dess skador eller ta bort den.',
)
_UNUSED = Text(
    'Nothing uses the set "{name}". To use it, type its name under Variation on Costs.',
    'Inget använder serien "{name}". Skriv dess namn under Variation på Kostnader för att '
    "använda den.",
)
_UNKNOWN = Text(
    '"{typed}" is neither a number nor a set on the sheet Losses.',
    '"{typed}" är varken ett tal eller en serie på bladet Skadebelopp.',
)
_DOUBTFUL = Text(
    "Variation ({value}) makes the standard deviation {value} times the mean. For {value} %, type "
    "{share}.",
    "Variation ({value}) gör standardavvikelsen {value} gånger medelvärdet. För {value} %, skriv "
    "{share}.",
)
_UNBOUNDED = Text(
    "With a Risk tolerance, a lognormal cost with no upper limit has an infinite risk value. Give "
    "the row a Largest, or clear the Risk tolerance.",
    "Med en Risktolerans har en lognormal kostnad utan övre gräns ett oändligt riskvärde. Ge raden "
    "ett Skadetak, eller töm Risktolerans.",
)
_BELOW_BASE = Text(
    "Largest ({largest}) is below Base ({base}), and is the most that counts in any fire.",
    "Skadetak ({largest}) är lägre än Grund ({base}), och är det mesta som räknas i någon brand.",
)


class VariationReader:
    def __init__(self, reading: Reading, settings: Settings) -> None:
        self._is_averse = settings.risk_tolerance is not None
        self._is_whole = f.LOSSES not in reading.faulty
        self._names = Names()
        rows: dict[str, list[Row]] = {}
        for row in reading.rows(f.LOSSES):
            name = row.name(f.SET)
            if name and cells.looks_like_number(row.value(f.SET)):
                row.error(f.SET, _NUMBER_AS_NAME)
            rows.setdefault(name and self._names.add(name), []).append(row)
        self._sets = {name: _loss_set(name, its_rows) for name, its_rows in rows.items()}
        self._unused = {name: rows[name][0] for name, found in self._sets.items() if found}

    def variation(self, row: Row) -> Variation | None:
        """Of a row on Costs. None also for a fault, which is reported."""
        if not row.has(f.VARIATION):
            return None
        if cells.looks_like_number(row.value(f.VARIATION)):
            value = row.number(f.VARIATION, 0, limits.VARIATION) or 0
            if value >= _DOUBTFUL_VARIATION:
                row.warn(f.VARIATION, _DOUBTFUL.format(value=value, share=value / 100))
            return LognormalFactor(value) if value >= _LEAST_VARIATION else None
        typed = row.name(f.VARIATION)
        if name := self._names.find(typed):
            self._unused.pop(name, None)
            return self._sets[name]
        if self._is_whole:
            row.error(f.VARIATION, _UNKNOWN.format(typed=typed) + self._names.suggestion(typed))
        return None

    def default_base(self, row: Row, variation: Variation | None) -> float | None:
        """A set's mean; NaN after a fault, as a blank Base may then be right."""
        if isinstance(variation, LossSet):
            return variation.mean
        is_name = row.has(f.VARIATION) and not cells.looks_like_number(row.value(f.VARIATION))
        return math.nan if is_name else None

    def applied(self, row: Row, quantity: Quantity, variation: Variation | None) -> Quantity:
        largest = row.number(f.LARGEST, 0)
        if largest is not None and largest < quantity.base:
            row.warn(f.LARGEST, _BELOW_BASE.format(largest=largest, base=quantity.base))
        is_unbounded = isinstance(variation, LognormalFactor) and largest is None
        # Persons are no part of the risk value.
        if is_unbounded and self._is_averse and quantity.measure is not Measure.PERSONS:
            row.error(f.VARIATION, _UNBOUNDED)
        if variation is None and largest is None:
            return quantity
        most = math.inf if largest is None or math.isnan(largest) else largest
        return replace(quantity, variation=variation, largest=most)

    def warn_of_unused_sets(self) -> None:
        for name, row in self._unused.items():
            row.warn(f.SET, _UNUSED.format(name=name))


def _loss_set(name: str, rows: list[Row]) -> LossSet | None:
    amounts = [row.number(f.AMOUNT, 0) or 0.0 for row in rows]
    if not all(row.is_sound for row in rows):
        return None
    if not any(amounts):
        rows[0].error(f.AMOUNT, _ALL_ZERO.format(name=name))
        return None
    return LossSet(name, tuple(sorted(amounts, reverse=True)))
