"""A small invented site on the long sheets, which `firerisk new --long` starts with."""

from __future__ import annotations

from firerisk_xl.model import site, words
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.questions.format import MAXIMUM_LOSSES
from firerisk_xl.sheets.questions.maximum_losses import usual_definitions
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.sheets.standard_tree import (
    ALARM,
    DESTROYED,
    FAST,
    LARGE,
    MEDIUM,
    NO_ALARM,
    PUT_OUT,
    SLOW,
    SMALL,
    SMALL_FIRE,
    SMOKE,
    SPRINKLER,
    STAFF,
    standard_tree,
)
from firerisk_xl.text import Text, join

SETTINGS: dict[str, object] = {
    "name": Text("Example works (invented)", "Exempelfabriken (påhittad)"),
    "unit": "kSEK",
    "perspective": words.PERSPECTIVES["total"],
    "iterations": 10_000,
    "seed": 1,
    "discount_rate": 0.06,
    "horizon": 25,
}


def _values(values: tuple[float, ...]) -> Entry:
    return dict(zip((f.MIN, f.BASE, f.MAX) if values[1:] else (f.BASE,), values, strict=True))


def parameter(
    name: Text, *values: float, area: Text | None = None, alternative: Text | None = None
) -> Entry:
    """`values` are Min, Base and Max, or Base alone."""
    return {f.PARAMETER: name, f.AREA: area, f.ALTERNATIVE: alternative, **_values(values)}


def cost(outcome: Text, kind: str, *values: float, area: Text | None = None) -> Entry:
    return {f.OUTCOME: outcome, f.AREA: area, f.TYPE: words.COST_TYPES[kind], **_values(values)}


def barrier(between: Text, and_: Text, *values: float, alternative: Text | None = None) -> Entry:
    return {f.BETWEEN: between, f.AND: and_, f.ALTERNATIVE: alternative, **_values(values)}


def worked_site() -> tuple[dict[str, object], dict[Sheet, list[Entry]]]:
    """Settings and tables."""
    hall, store, office = (
        Text("Workshop", "Verkstad"),
        Text("Warehouse", "Lager"),
        Text("Office", "Kontor"),
    )
    paint, rest = Text("Paint line", "Lackering"), Text("Assembly", "Montering")
    sprinklers = Text("With sprinklers", "Med sprinkler")
    reserved = words.PARAMETERS
    return dict(SETTINGS), {
        f.ALTERNATIVES: [
            {f.ALTERNATIVE_NAME: Text("As built", "Nuläge")},
            {f.ALTERNATIVE_NAME: sprinklers, f.INVESTMENT: 3000, f.ANNUAL_COST: 40},
        ],
        f.AREAS: [
            {f.AREA_NAME: hall},
            {f.AREA_NAME: paint, f.PART_OF: hall},
            {f.AREA_NAME: rest, f.PART_OF: hall},
            {f.AREA_NAME: store},
            {f.AREA_NAME: office},
        ],
        f.PARAMETERS: [
            parameter(reserved[site.FREQUENCY], 0.2, 0.4, 0.7),
            parameter(reserved[site.MARGIN], 2500, 3000, 3500),
            parameter(reserved[site.DEDUCTIBLE], 250),
            parameter(reserved[site.ORIGIN], 0.55, 0.7, 0.8, area=hall),
            parameter(reserved[site.ORIGIN], 0.3, 0.45, 0.6, area=paint),
            parameter(reserved[site.ORIGIN], 0.1, 0.15, 0.2, area=store),
            parameter(SMALL, 0.6, 0.7, 0.8),
            parameter(MEDIUM, 0.1, 0.2, 0.3),
            parameter(LARGE, 0.05, 0.1, 0.15),
            parameter(ALARM, 0.85, 0.92, 0.97),
            parameter(join((STAFF, ALARM)), 0.5, 0.65, 0.8),
            parameter(join((STAFF, ALARM)), 0.2, 0.35, 0.5, area=store),
            parameter(join((STAFF, NO_ALARM)), 0.2, 0.3, 0.5),
            parameter(SPRINKLER, 0),
            parameter(SPRINKLER, 0.9, 0.95, 0.98, alternative=sprinklers),
            parameter(join((FAST, MEDIUM, ALARM)), 0.5, 0.7, 0.8),
            parameter(join((FAST, MEDIUM, NO_ALARM)), 0.2, 0.4, 0.5),
            parameter(join((FAST, LARGE, ALARM)), 0.2, 0.3, 0.45),
            parameter(join((SLOW, LARGE, ALARM)), 0.15, 0.3, 0.4),
            parameter(join((FAST, LARGE, NO_ALARM)), 0.05, 0.1, 0.2),
            parameter(join((SLOW, LARGE, NO_ALARM)), 0.1, 0.2, 0.3),
        ],
        f.COSTS: [
            cost(SMALL_FIRE, "property", 5, 15, 40),
            cost(PUT_OUT, "property", 50, 120, 300),
            cost(SMOKE, "property", 500, 1500, 3000),
            cost(SMOKE, "downtime", 0.1, 0.25, 0.5, area=hall),
            cost(DESTROYED, "property", 35_000, 42_000, 50_000, area=hall),
            cost(DESTROYED, "downtime", 6, 9, 14, area=hall),
            cost(DESTROYED, "hidden", 2000, 5000, 12_000, area=hall),
            cost(DESTROYED, "property", 14_000, 18_000, 24_000, area=store),
            cost(DESTROYED, "downtime", 1, 2, 4, area=store),
            cost(DESTROYED, "property", 5000, 6000, 8000, area=office),
        ],
        f.BARRIERS: [barrier(hall, store, 0.5, 0.7, 0.85), barrier(hall, office, 0.7, 0.85, 0.95)],
        f.FLOWS: [
            {
                f.ROUTE: Text("Painted goods", "Lackerat gods"),
                f.SHARE: 0.6,
                f.STEP: (store, paint, rest),
            },
            {f.ROUTE: Text("Plain goods", "Olackerat gods"), f.SHARE: 0.4, f.STEP: (rest,)},
        ],
        f.TREE: list(standard_tree()),
        MAXIMUM_LOSSES: usual_definitions(),
    }
