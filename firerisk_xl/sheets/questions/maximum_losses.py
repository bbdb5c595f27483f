"""Reads the sheet Maximum losses, and gives the rows that it starts with."""

from __future__ import annotations

from collections.abc import Sequence
from math import isnan

from firerisk_xl import limits
from firerisk_xl.model.quantity import Measure
from firerisk_xl.model.questions import Input, LossDefinition, LossDefinitions
from firerisk_xl.model.site import ORIGIN, Site
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.questions import format as q
from firerisk_xl.sheets.questions.inputs import Inputs, listed
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.spelling import spellings
from firerisk_xl.sheets.standard_tree import ALARM, LARGE, NO_ALARM, SLOW, SPRINKLER
from firerisk_xl.sheets.survey import SURVEY
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, join

# With these at 1, the brigade of the standard tree always saves the compartment.
_BRIGADE = [join((SLOW, LARGE, alarm)) for alarm in (ALARM, NO_ALARM)]
_STANDARD = (ALARM, SPRINKLER, *_BRIGADE)

_NO_PROTECTION = Text(
    '"{typed}" is not the probability of a branch or a barrier, so it can neither work nor fail.',
    '"{typed}" är inte sannolikheten för en gren eller en brandcellsgräns och kan därför varken '
    "fungera eller fallera.",
)
_BOTH = Text(
    '"{label}" is also named under Works. Remove it from one of them.',
    '"{label}" står också under Fungerar. Ta bort det från det ena stället.',
)
_OTHER_TREE = Text(
    '{name} is left out of the results, as this site has no parameter "{typed}". Name the '
    "protections of your own tree, or remove the row.",
    '{name} utelämnas ur resultaten, eftersom anläggningen saknar parametern "{typed}". Ange '
    "skydden i ditt eget träd, eller ta bort raden.",
)


def usual_definitions() -> list[Entry]:
    """NLE, PML, EML and MFL, for a site with the standard tree."""
    notes = (
        Text(
            "Normal loss expectancy: the alarm, any sprinklers and the brigade all work.",
            "Normal loss expectancy: larm, eventuell sprinkler och räddningstjänst fungerar.",
        ),
        Text(
            "Probable maximum loss: the sprinklers fail, but the brigade saves the compartment.",
            "Probable maximum loss: sprinklern fallerar, men räddningstjänsten räddar brandcellen.",
        ),
        Text(
            "Estimated maximum loss: nothing puts the fire out, but the barriers hold.",
            "Estimated maximum loss: inget släcker branden, men brandcellsgränserna håller.",
        ),
        Text(
            "Maximum foreseeable loss: every barrier that can fail does so too.",
            "Maximum foreseeable loss: dessutom brister alla brandcellsgränser som kan brista.",
        ),
    )
    rows = (
        ("NLE", join(_STANDARD, "; "), None, 0),
        ("PML", join(_BRIGADE, "; "), SPRINKLER, 0),
        ("EML", None, None, 0),
        ("MFL", None, None, 1),
    )
    return [
        dict(zip(q.MAXIMUM_LOSSES.columns, (*row, note), strict=True))
        for row, note in zip(rows, notes, strict=True)
    ]


def starter(_: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    """NLE and PML only where the site has their parameters."""
    from firerisk_xl.sheets.reader import start_reading

    reading = start_reading(grids)
    present = {fold(cells.canonical(x.value(f.PARAMETER))) for x in reading.rows(f.PARAMETERS)}
    is_built_in = reading.rows(SURVEY) and not reading.rows(f.TREE)
    is_standard = is_built_in or all(spellings(name) & present for name in _STANDARD)
    return [entry for entry in usual_definitions() if is_standard or not entry[q.WORKS]]


def finish(reading: Reading, site: Site) -> Site:
    inputs, rows = Inputs(reading, site), reading.rows(q.MAXIMUM_LOSSES)
    things = Text("definitions", "definitioner")
    reading.limit(q.MAXIMUM_LOSSES, len(rows), things, limits.LOSS_DEFINITIONS)
    definitions = []
    for row in rows:
        if name := row.name(q.NAME):
            reading.is_first(row, q.NAME, fold(name))
        threshold = row.number(q.THRESHOLD, 0, 1) or 0.0
        if _is_for_another_tree(inputs, row, name):
            continue
        works, fails = (_protections(site, inputs, row, column) for column in (q.WORKS, q.FAILS))
        working = {index for each in works for index in each.members}
        for index in (index for each in fails for index in each.members if index in working):
            row.error(q.FAILS, _BOTH.format(label=inputs.quantities[index].label))
        definitions.append(LossDefinition(name, threshold, works, fails))
    return site.with_part(LossDefinitions(tuple(definitions))) if definitions else site


def _is_for_another_tree(inputs: Inputs, row: Row, name: str) -> bool:
    """The template's rows must not stop someone who has replaced its tree with their own."""
    standard = {spelt for each in _STANDARD for spelt in spellings(each)}
    for column in (q.WORKS, q.FAILS):
        for typed in listed(row, column):
            if fold(typed) in standard and not inputs.knows(typed):
                row.warn(column, _OTHER_TREE.format(name=name, typed=typed))
                return True
    return False


def _protections(site: Site, inputs: Inputs, row: Row, column: Column) -> tuple[Input, ...]:
    allowed = {barrier.quantity for barrier in site.barriers} | {
        each.quantity
        for each in site.parameters
        if each.name != ORIGIN and site.quantities[each.quantity].measure is Measure.PROBABILITY
    }
    found = {typed: inputs.find(row, column, typed) for typed in listed(row, column)}
    for typed, each in found.items():
        # A value that is missing has had its own error.
        members = {i for i in each.members if not isnan(site.quantities[i].base)} if each else set()
        if not members <= allowed:
            row.error(column, _NO_PROTECTION.format(typed=typed))
    return tuple(filter(None, found.values()))
