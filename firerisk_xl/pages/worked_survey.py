"""What a new workbook starts with: the survey of a small invented site."""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.model.words import NO, YES
from firerisk_xl.pages.worked_site import SETTINGS
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.questions.format import MAXIMUM_LOSSES
from firerisk_xl.sheets.questions.maximum_losses import usual_definitions
from firerisk_xl.sheets.schema import Column, Entry, Sheet
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts
from firerisk_xl.sheets.survey.entries import fact_entries
from firerisk_xl.text import Text, join


def _entries(columns: Sequence[Column], *rows: Sequence[object]) -> list[Entry]:
    return [dict(zip(columns, row, strict=True)) for row in rows]


def worked_survey() -> tuple[dict[str, object], dict[Sheet, list[Entry]]]:
    """Settings and tables."""
    hall, paint = Text("Workshop", "Verkstad"), Text("Paint shop", "Lackering")
    store, office = Text("Warehouse", "Lager"), Text("Office", "Kontor")
    production, storage = Text("Production room", "Produktionslokal"), Text("Storage", "Lager")
    sprinklers, wall = Text("Sprinklers", "Sprinkler"), Text("Fire wall", "Brandvägg")
    kinds = f.CONSTRUCTIONS
    return dict(SETTINGS), {
        c.FACTS: fact_entries(
            {
                facts.INDUSTRY: facts.INDUSTRY.choices[0],
                facts.SHORTEST: (6, 8, 10),
                facts.LONGEST: (15, 20, 26),
                facts.MARGIN: (2500, 3000, 3500),
                facts.BUILDING_PRICE: (8, 10, 14),
                facts.SMALL_COST: (5, 15, 40),
                facts.EARLY_COST: (50, 120, 300),
                facts.CLEAN_UP_DAYS: (5, 10, 20),
                facts.CLEAN_UP_PRICE: (30, 50, 80),
                facts.LARGE: (0.1, 0.2, 0.3),
            }
        ),
        c.SURVEY: [
            *_entries(
                (
                    *(c.NAME, c.USE, c.FLOOR_AREA, c.HEIGHT, c.EQUIPMENT, c.PRESENCE, c.VISIBILITY),
                    *(c.DETECTION, c.SPRINKLERS, c.CONTENTS, c.MONTHS, c.PRODUCTION),
                ),
                (hall, production, 6000, 8, 2, 3, 2, YES, NO, 60_000, "9; 12; 18", 1),
                (paint, production, 1200, 6, 3, 2, 2, YES, NO, 15_000, 8, 0.6),
                (store, storage, 3500, 9, 2, 1, 1, YES, NO, 20_000, 2, 1),
                (office, office, 900, 3, 2, 2, 1, NO, NO, 2000, None, 0),
            ),
            {c.NAME: join((hall, paint), "; "), c.ALTERNATIVE: sprinklers, c.SPRINKLERS: YES},
        ],
        f.BARRIERS: _entries(
            (f.BETWEEN, f.AND, f.CONSTRUCTION, f.ALTERNATIVE),
            (hall, paint, kinds[True, True], None),
            (hall, store, kinds[False, True], None),
            (hall, office, kinds[True, True], None),
            (hall, store, kinds[True, True], wall),
        ),
        f.ALTERNATIVES: _entries(
            (f.ALTERNATIVE_NAME, f.INVESTMENT, f.ANNUAL_COST, f.COMBINABLE),
            (Text("As built", "Nuläge"), None, None, None),
            (sprinklers, 3000, 40, YES),
            (wall, 900, None, YES),
        ),
        MAXIMUM_LOSSES: usual_definitions(),
    }
