"""How the qualitative sheets join a site, and what each starts with."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Sequence

from firerisk_xl.hazards.hazop import deviations
from firerisk_xl.hazards.matrix import CONSEQUENCES, FREQUENCIES
from firerisk_xl.hazards.register import Register, ranked
from firerisk_xl.model.costs import MONEY_TYPES
from firerisk_xl.model.site import Site
from firerisk_xl.model.words import COST_TYPES, NO
from firerisk_xl.sheets import cells
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.hazards import format as h
from firerisk_xl.sheets.hazards import prompts
from firerisk_xl.sheets.hazards.classes import read_matrix
from firerisk_xl.sheets.hazards.nodes import missing_deviations
from firerisk_xl.sheets.hazards.worksheets import read_worksheet
from firerisk_xl.sheets.reader import start_reading
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.sheets.spelling import by_spelling
from firerisk_xl.sheets.structure import leaf_names
from firerisk_xl.sheets.survey.columns import CONTENTS, SURVEY
from firerisk_xl.text import Text, fold

_MOST_ROWS = 2_000  # as many as get drop-downs
_FIRST_NODE = Text("Node 1", "Nod 1")


def finish(reading: Reading, site: Site) -> Site:
    matrix = read_matrix(reading.rows(h.CLASSES))
    sheets = [sheet for sheet in h.WORKSHEETS if sheet in reading.tables]
    found = [read_worksheet(sheet, reading.rows(sheet), matrix) for sheet in sheets]
    missing = missing_deviations(reading)
    register = Register(
        matrix,
        ranked(hazard for hazards, _ in found for hazard in hazards),
        tuple(coverage for _, coverage in found),
        tuple(missing) if h.HAZOP in sheets else (),
    )
    return site.with_part(register)


def starter(sheet: Sheet, grids: Sequence[Grid]) -> list[Entry]:
    """Prompts and classes only, so that no hazard is claimed before someone has looked."""
    if sheet is h.HAZARDS:
        return [{h.PROMPT: prompt} for prompt in prompts.HAZARDS]
    if sheet is h.WHAT_IF:
        return [{h.PROMPT: prompt} for prompt in prompts.WHAT_IF]
    if sheet is h.FMECA:
        return [
            {h.COMPONENT: component, h.FUNCTION: function, h.PROMPT: mode}
            for component, function, *modes in prompts.COMPONENTS
            for mode in modes
        ]
    if sheet is h.CHECKLIST:
        return [
            {h.SUBJECT: subject, h.QUESTION: question}
            for subject, questions in prompts.CHECKLIST.items()
            for question in questions
        ]
    reading = start_reading(grids)
    rows = {h.NODES: _nodes, h.HAZOP: _deviations, h.CLASSES: _classes}[sheet](reading)
    return list(rows)[:_MOST_ROWS]


def _nodes(reading: Reading) -> Iterator[Entry]:
    """The areas where fires start, for the user to choose among."""
    return ({h.NODE: name, h.CHOSEN: NO} for name in leaf_names(reading))


def _deviations(reading: Reading) -> Iterator[Entry]:
    for each in missing_deviations(reading) or deviations(_FIRST_NODE):
        yield {
            h.NODE: each.node,
            h.PARAMETER: each.parameter,
            h.GUIDE_WORD: each.guide_word,
            h.PROMPT: each.prompt,
        }


def _classes(reading: Reading) -> Iterator[Entry]:
    """The worst class starts at the power of ten below the site's largest cost."""
    largest = max(_costs(reading), default=0)
    top = math.floor(math.log10(largest)) if largest > 0 else None
    for often, severe in zip(FREQUENCIES, CONSEQUENCES, strict=True):
        below = len(CONSEQUENCES) - severe.number
        yield {
            h.CLASS: often.number,
            h.FREQUENCY_NAME: often.name,
            h.LEAST_FREQUENCY: often.least,
            h.CONSEQUENCE_NAME: severe.name,
            h.MEANING: severe.meaning,
            h.LEAST_LOSS: float(f"1e{top - below}") if top is not None and often.least else None,
            h.LEAST_PERSONS: severe.least_persons,
            h.MEDIUM_FROM: severe.medium_from,
            h.HIGH_FROM: severe.high_from,
        }


def _costs(reading: Reading) -> Iterator[float]:
    for row in reading.rows(SURVEY):
        with contextlib.suppress(cells.BadCell):
            yield cells.number(row.value(CONTENTS)) or 0
    types = by_spelling(COST_TYPES)
    for row in reading.rows(f.COSTS):
        if types.get(fold(row.remark(f.TYPE)), "property") in MONEY_TYPES:
            with contextlib.suppress(cells.BadCell):
                yield cells.number(row.value(f.BASE)) or 0
