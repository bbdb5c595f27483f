"""Reads the sheet Insurance."""

from __future__ import annotations

import math

from firerisk_xl import limits
from firerisk_xl.model.insurance import Programme, Programmes
from firerisk_xl.model.site import Site
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.text import Text, fold

_NO_PREMIUM = (
    Text(
        "Premium is blank, so this programme gets no total cost of risk. Type 0 if it has none.",
        "Premie saknas, så detta program får ingen total riskkostnad. Skriv 0 om det saknar "
        "premie.",
    ),
    Text(
        "An insurance programme with no stated premium is left out when costs are compared.",
        "Ett försäkringsprogram utan angiven premie är inte med när kostnaderna jämförs.",
    ),
)
_NO_COVER = Text(
    "With a Limit of 0 the insurer pays nothing. For no limit, leave the cell blank.",
    "Med Försäkringsbelopp 0 betalar försäkringen ingenting. Lämna cellen tom för obegränsat "
    "belopp.",
)


def finish(reading: Reading, site: Site) -> Site:
    programmes = []
    for row in reading.rows(f.INSURANCE):
        name = row.name(f.PROGRAMME)
        deductible, limit, premium = (
            row.number(column, 0) for column in (f.DEDUCTIBLE, f.LIMIT, f.PREMIUM)
        )
        if not row.is_sound or not reading.is_first(row, f.PROGRAMME, fold(name)):
            continue
        if premium is None:
            reading.warn(row.cell(f.PREMIUM), *_NO_PREMIUM)
        if limit == 0 and premium:
            row.warn(f.LIMIT, _NO_COVER)
        limit = math.inf if limit is None else limit
        programmes.append(Programme(name, deductible or 0.0, limit, premium))
    things = Text("programmes", "program")
    reading.limit(f.INSURANCE, len(programmes), things, limits.PROGRAMMES)
    return site.with_part(Programmes(tuple(programmes))) if programmes else site
