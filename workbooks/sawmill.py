"""An invented sawmill with several measures, a budget and criteria. docs/tutorial.md builds it."""

from __future__ import annotations

from firerisk_xl.pages.blocks import Heading, Paragraph
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.template import site_canvases
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Column, Entry, Sheet

SAW, PLANER, BOILER, STORE = "Saw line", "Planing mill", "Boiler house", "Timber store"
SPRINKLERS, MIST = "Sprinklers", "Water mist"
SPARKS, WALL, TEAM = "Spark detection", "Fire wall", "Fire team"
DIES, STAFF = "Fire dies out", "Staff put it out"
SYSTEM, BRIGADE = "Suppression works", "Brigade saves the building"

_ABOUT = (
    "This sawmill does not exist. Every figure is invented to show how measures, a budget and "
    "acceptance criteria work together. Use none of them as data, and take the criteria from "
    "your client.",
    "Sprinklers and Water mist both protect the saw line, so they are never combined. The others "
    "go with either.",
    "A measure's row shares a Link with the row that it replaces: if the staff are better than "
    "we think today, they are also better with a fire team.",
)

SETTINGS = {
    "name": "Example sawmill (invented)",
    "unit": "kSEK",
    "discount_rate": 0.06,
    "horizon": 20,
    "budget": 7000,
    "expected_loss_limit": 1500,
    "reference_loss": 100_000,
    "upper_loss_line": 0.01,
    "lower_loss_line": 0.001,
    "upper_fn_line": 0.02,
    "lower_fn_line": 0.0001,
    "exposed_population": 60,
    "exposed_hours": 1700,
}


def _table(columns: tuple[Column, ...], *rows: tuple[object, ...]) -> list[Entry]:
    return [dict(zip(columns, row, strict=False)) for row in rows]


TABLES: dict[Sheet, list[Entry]] = {
    f.ALTERNATIVES: _table(
        (
            f.ALTERNATIVE_NAME,
            f.INVESTMENT_MIN,
            f.INVESTMENT,
            f.INVESTMENT_MAX,
            f.ANNUAL_COST,
            f.COMBINABLE,
        ),
        ("Today",),
        (SPRINKLERS, 4500, 5200, 6800, 90, "yes"),
        (MIST, 2400, 2800, 3600, 70, "yes"),
        (SPARKS, None, 350, None, 10, "yes"),
        (WALL, 1300, 1600, 2300, None, "yes"),
        (TEAM, None, 250, None, 420, "yes"),
    ),
    f.AREAS: _table((f.AREA_NAME,), (SAW,), (PLANER,), (BOILER,), (STORE,)),
    f.PARAMETERS: _table(
        (f.PARAMETER, f.AREA, f.ALTERNATIVE, f.MIN, f.BASE, f.MAX, f.LINK),
        ("frequency", None, None, 0.4, 0.8, 1.3),
        ("margin", None, None, 3500, 4500, 5500),
        ("deductible", None, None, None, 500),
        ("origin", SAW, None, 0.3, 0.4, 0.5),
        ("origin", PLANER, None, 0.2, 0.3, 0.35),
        ("origin", STORE, None, 0.03, 0.05, 0.1),
        (DIES, None, None, 0.6, 0.7, 0.8, "Small fires"),
        (DIES, PLANER, SPARKS, 0.8, 0.9, 0.95, "Small fires"),
        (STAFF, None, None, 0.6, 0.7, 0.8, "Staff"),
        (STAFF, None, TEAM, 0.65, 0.75, 0.85, "Staff"),
        (SYSTEM, None, None, None, 0),
        (SYSTEM, SAW, SPRINKLERS, 0.88, 0.94, 0.97),
        (SYSTEM, PLANER, SPRINKLERS, 0.85, 0.92, 0.96),
        (SYSTEM, SAW, MIST, 0.6, 0.8, 0.9),
        (BRIGADE, None, None, 0.55, 0.7, 0.85),
    ),
    f.TREE: _table(
        (f.NODE, f.BRANCH, f.PROBABILITY, f.NEXT),
        ("Ignition", "dies out", DIES, "small fire"),
        ("Ignition", "grows", None, "Staff"),
        ("Staff", "succeed", STAFF, "put out early"),
        ("Staff", "fail", None, "Suppression"),
        ("Suppression", "works", SYSTEM, "put out early"),
        ("Suppression", "fails", None, "Brigade"),
        ("Brigade", "succeeds", BRIGADE, "serious damage"),
        ("Brigade", "fails", None, "destroyed"),
    ),
    f.COSTS: _table(
        (f.OUTCOME, f.AREA, f.TYPE, f.MIN, f.BASE, f.MAX),
        ("small fire", None, "property", 5, 15, 40),
        ("put out early", None, "property", 60, 150, 400),
        ("serious damage", None, "property", 1000, 2500, 5000),
        ("serious damage", None, "downtime", 0.2, 0.5, 1),
        ("destroyed", SAW, "property", 65_000, 80_000, 100_000),
        ("destroyed", SAW, "downtime", 9, 12, 18),
        ("destroyed", SAW, "hidden", 4000, 10_000, 25_000),
        ("destroyed", SAW, "persons", 1, 2, 4),
        ("destroyed", PLANER, "property", 22_000, 28_000, 36_000),
        ("destroyed", PLANER, "downtime", 5, 7, 10),
        ("destroyed", PLANER, "persons", 1, 1, 2),
        ("destroyed", BOILER, "property", 9000, 12_000, 16_000),
        ("destroyed", BOILER, "downtime", 1, 2, 4),
        ("destroyed", STORE, "property", 12_000, 20_000, 30_000),
    ),
    f.BARRIERS: _table(
        (f.BETWEEN, f.AND, f.ALTERNATIVE, f.MIN, f.BASE, f.MAX, f.LINK),
        (SAW, PLANER, None, 0.3, 0.5, 0.7, "Separation"),
        (SAW, PLANER, WALL, 0.88, 0.95, 0.98, "Separation"),
        (SAW, BOILER, None, 0.8, 0.9, 0.97),
        (PLANER, STORE, None, 0.6, 0.75, 0.9),
    ),
    f.FLOWS: _table(
        (f.ROUTE, f.SHARE, f.STEP),
        ("Sawn timber", 0.55, (SAW, BOILER)),
        ("Planed timber", 0.45, (SAW, BOILER, PLANER)),
    ),
}


def sawmill() -> list[Canvas]:
    return site_canvases(
        SETTINGS, TABLES, "en", [Heading("An invented example"), *map(Paragraph, _ABOUT)]
    )
