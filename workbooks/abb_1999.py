"""ABB's building 358 as a survey, from the raw data of report 3102."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.evidence.brigade import THREE_POINT
from firerisk_xl.pages.blocks import Heading, Paragraph
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.template import site_canvases
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts
from firerisk_xl.sheets.survey.entries import fact_entry
from firerisk_xl.text import Text

SETTINGS: dict[str, object] = {
    "name": "ABB building 358, 1999",
    "unit": "kSEK",
    "perspective": "owner",
    "baseline": "Without sprinklers",
    "discount_rate": 0,
    "horizon": 40,
}
_ABOUT = (
    "The figures are the raw data of Johansson (1999), report 3102, Department of Fire Safety "
    "Engineering, Lund University. Nothing is adjusted to meet its results: 154 kSEK a year for "
    "ABB, 98 for the insurer, and 3,349 for ABB without sprinklers. The report gives no ranges.",
    "This workbook gives more, mainly because the report counts an attack after 970 s as in time "
    "for a fire that is beyond control after 969.6 s. See Validation in the manual.",
    "The report gives one floor area for the other tenants, but walls to their east and west "
    "parts. Each has half of it here. The sprinklers are written off over 40 years with no "
    "interest, as in the report.",
)

NEW_PK, A, STORE, SCHOOL, EMC, PS, OFFICE, PK, EAST, WEST = NAMES = (
    *("Nya PK Verkstaden", "A Verkstaden", "Förråd", "Training Center", "EMC", "PS Verkstaden"),
    *("P Kontoret", "PK Verkstaden", "Others, east", "Others, west"),
)
_FACTS = (
    (facts.FREQUENCY, 0.82, "§3.1"),
    (facts.SHORTEST, 540 / 60, "table 10"),
    (facts.LONGEST, 1400 / 60, "table 10"),
    (facts.RULE, THREE_POINT, "§4.1"),
    (facts.ALARM, 0.98, "§6.2"),
    (facts.SPRINKLERS, 0.96, "§6.3"),
    (facts.BUILDING_PRICE, 1.4, "ch. 7"),
    (facts.SMALL_COST, 20, "ch. 7"),
    (facts.CLEAN_UP_PRICE, 40, "ch. 7"),
    (facts.DEDUCTIBLE, 500, "ch. 7"),
    (facts.TURNOVER, 2_700_000, "ch. 7, where 40 % of it is 1,080,000"),
)
# Tables 8, 11, 9, 14 and 23, and chapter 7.
_COLUMNS = (
    *(c.HEIGHT, c.EQUIPMENT, c.PRESENCE, c.VISIBILITY, c.MEDIUM, c.LARGE, c.CORROSIVE),
    *(c.MEDIUM_GROWTH, c.EARLY_COST, c.CLEAN_UP_DAYS, c.CONTENTS, c.HIDDEN),
)
_TENANT = (10, 2, 2, 2, 0, 0.05, None, 0.3, None, None, None, None)
_SURVEY = (
    (10, 3, 3, 3, 0.15, 0.07, 0.05, 0.3, 200, 15, 50_000, 0.2),
    (10, 2, 2, 2, 0.1, 0.1, 0.1, 0.5, 100, 10, 120_000, 0.3),
    (10, 2, 1, 2, 0.3, 0.1, 0.05, 0.5, 20, None, 0, None),
    (10, 2, 2, 1, 0.2, 0.05, 0.02, 0.3, 50, 5, 9020, None),
    (5, 2, 2, 2, 0.15, 0.05, 0.05, 0.3, 100, 10, 3000, None),
    (10, 2, 2, 2, 0.2, 0.1, 0.05, 0.5, 50, 10, 15_000, None),
    (6, 2, 3, 3, 0.1, 0.05, 0.02, 0.3, 50, 10, 5000, None),
    (10, 3, 3, 2, 0.15, 0.07, 0.05, 0.3, 200, 20, 100_000, 0.5),
    _TENANT,
    _TENANT,
)
_EXCEPTIONS: dict[str, Entry] = {
    STORE: {c.PRODUCTION: 0},
    EMC: {c.BUILDING: 17_000},
    EAST: {f.OTHER_TENANT: "yes"},
    WEST: {f.OTHER_TENANT: "yes"},
}
# Table 4, with the weights of table 3.
_USES = (
    *("Production room", "Switch room", "Office", "Storage", "Staff room", "Computer room"),
    *("Air handling room", "Storeroom"),
)
_HALF_OF_OTHERS = tuple(m2 / 2 for m2 in (9000, 70, 3800, 2000, 500, 30, 400, 0))
_FLOORS = (
    (1200, 40, 250, 900, 250, 10, 40, 3000),
    (7650, 40, 900, 0, 300, 10, 300, 0),
    (0, 0, 0, 600, 0, 0, 300, 1000),
    (0, 10, 4100, 0, 0, 0, 0, 400),
    (290, 0, 650, 0, 0, 0, 30, 0),
    (6600, 20, 600, 800, 250, 10, 50, 0),
    (0, 0, 2500, 0, 100, 0, 0, 0),
    (5250, 40, 0, 600, 100, 10, 30, 0),
    _HALF_OF_OTHERS,
    _HALF_OF_OTHERS,
    (81.5, 7, 0.5, 2, 4, 0.5, 5, 0.5),
)
# Table 24: after smoke damage, and when destroyed.
_INTERRUPTION = {
    NEW_PK: (5874, 82_000),
    A: (4533, 66_400),
    SCHOOL: (120, 5232),
    EMC: (144, 10_000),
    PS: (2400, 52_560),
    OFFICE: (2400, 38_400),
    PK: (28_024, 164_000),
}
# Table 20. If the middle wall fails, the report takes all on its far side to burn.
_EAST_SIDE = "; ".join((NEW_PK, A, STORE, SCHOOL, EMC, EAST))
_WEST_SIDE = "; ".join((PS, OFFICE, PK, WEST))
_WALLS = (
    ("A1", _EAST_SIDE, _WEST_SIDE, 0.98, "yes"),
    ("A2", _WEST_SIDE, _EAST_SIDE, 0.98, "yes"),
    ("B", NEW_PK, EAST, 0.95, None),
    ("C", NEW_PK, A, 0.9, None),
    ("D", A, SCHOOL, 0.8, None),
    ("E", A, EMC, 0.8, None),
    ("F", SCHOOL, EMC, 0.8, None),
    ("G", PK, WEST, 0.7, None),
    ("H", OFFICE, PK, 0.7, None),
    ("I", PS, OFFICE, 0.7, None),
)
MATRIX = (e.FLOOR_NAME, *(replace(e.FLOOR_AREA, name=Text(use, use)) for use in _USES))


def tables() -> dict[Sheet, list[Entry]]:
    protected = {c.DETECTION: "yes", c.SPRINKLERS: "yes", f.SOURCE: "Report 3102"}
    return {
        c.FACTS: [
            fact_entry(fact, value) | {c.MEANING: fact.help, f.SOURCE: f"Report 3102, {place}"}
            for fact, value, place in _FACTS
        ],
        c.SURVEY: [
            *(
                {c.NAME: name, **dict(zip(_COLUMNS, row, strict=True)), **protected}
                | dict(_EXCEPTIONS.get(name, {}))
                for name, row in zip(NAMES, _SURVEY, strict=True)
            ),
            {c.NAME: "all", c.ALTERNATIVE: "Without sprinklers", c.SPRINKLERS: "no"},
        ],
        f.BARRIERS: [
            dict(zip((f.CODE, f.BETWEEN, f.AND, f.BASE, f.ONE_WAY), row, strict=True))
            | {f.SOURCE: "Report 3102, table 20"}
            for row in _WALLS
        ],
        f.ALTERNATIVES: [
            {f.ALTERNATIVE_NAME: "As built", f.INVESTMENT: 9900},
            {f.ALTERNATIVE_NAME: "Without sprinklers"},
        ],
        f.COSTS: [
            {f.OUTCOME: outcome, f.AREA: area, f.TYPE: kind, f.BASE: amount}
            | {f.SOURCE: "Report 3102, table 24"}
            for outcome, area, kind, amount in (
                ("smoke damage", STORE, "property", 200),
                *(
                    (outcome, area, "interruption", amount)
                    for area, amounts in _INTERRUPTION.items()
                    for outcome, amount in zip(("smoke damage", "destroyed"), amounts, strict=True)
                ),
            )
        ],
        e.FLOOR_AREAS: [
            dict(zip(MATRIX, (name, *row), strict=True))
            for name, row in zip((*NAMES, "Weight"), _FLOORS, strict=True)
        ],
    }


def abb_1999() -> list[Canvas]:
    remarks = [Heading("About this example"), *map(Paragraph, _ABOUT)]
    return site_canvases(SETTINGS, tables(), "en", remarks, {e.FLOOR_AREAS: MATRIX})
