"""From our reading of report 3102 to its printed results: python -m benchmarks.abb_1999"""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence.brigade import CONTINUOUS
from firerisk_xl.pages.template import site_canvases
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence.estimate_columns import FLOOR_AREAS
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import read_site
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey import facts
from workbooks.abb_1999 import MATRIX, NAMES, SETTINGS, tables

Tables = dict[Sheet, list[Entry]]

# Tables 15 to 18 and 11, for the areas 1 to 8 and both halves of 9. Where they have only the
# chance that the brigade fails, the rest counts as fast.
_BRIGADE = {
    "brigade fast, large, alarm": (0.214, 0.338, 0.356, 0.221, 0.071, 0.356, 0.221, 0.214, 0.225),
    "brigade slow, large, alarm": (0.011, 0.038, 0.019, 0.005, 0.154, 0.019, 0.005, 0.011, 0),
    "brigade fast, medium, alarm": (0.784, 0.788, 0.594, 0.392, 0.238, 0.831, 0.392, 0.784, 1),
    "brigade fast, large, no alarm": (
        0.071,
        0.113,
        0.119,
        0.074,
        0.071,
        0.119,
        0.074,
        0.071,
        0.075,
    ),
    "brigade slow, large, no alarm": (0.004, 0.013, 0.006, 0.002, 0.004, 0.006, 0.002, 0.004, 0),
    "brigade fast, medium, no alarm": (0.38, 0.788, 0.475, 0.392, 0.238, 0.831, 0.392, 0.38, 1),
}
_STAFF = {
    "staff, alarm": (0.9, 0.59, 0.44, 0.59, 0.59, 0.59, 0.8, 0.8, 0.59),
    "staff, no alarm": (0.8, 0.5, 0.2, 0.5, 0.5, 0.5, 0.75, 0.7, 0.5),
}


def results(site_tables: Tables) -> tuple[float, float, float]:
    """The owner's and the insurer's loss as built, and the owner's without sprinklers."""
    grids = []
    for canvas in site_canvases(SETTINGS, site_tables, "en", (), {FLOOR_AREAS: MATRIX})[1:]:
        rows, columns = (range(max(places) + 1) for places in zip(*canvas.cells, strict=True))
        values = {place: cell.value for place, cell in canvas.cells.items()}
        grids.append(Grid(canvas.name, [[values.get((r, x)) for x in columns] for r in rows]))  # type: ignore[misc]
    study = Study(read_site(grids, ""))
    built, without = (study.deterministic(index).expected for index in (0, 1))
    return built["owner"], built["insurer"], without["owner"]


def _with_fact(fact: facts.Fact, value: object) -> Tables:
    column = c.CHOICE if fact.choices else f.BASE
    changed = [{**x, column: value} if x[c.FACT] == fact.name else x for x in tables()[c.FACTS]]
    return tables() | {c.FACTS: changed}


def _with_printed(printed: dict[str, tuple[float, ...]]) -> Tables:
    rows: list[Entry] = [
        {f.PARAMETER: name, f.AREA: area, f.BASE: value}
        for name, values in printed.items()
        for area, value in zip(NAMES, (*values, values[-1]), strict=True)
    ]
    return tables() | {f.PARAMETERS: rows}


def readings() -> Iterator[tuple[str, Tables]]:
    yield "As shipped", tables()
    yield "Continuous response time", _with_fact(facts.RULE, CONTINUOUS)
    yield "Longest response one second shorter", _with_fact(facts.LONGEST, 1399 / 60)
    yield "The printed brigade tables", _with_printed(_BRIGADE)
    yield "The printed brigade and staff tables", _with_printed(_BRIGADE | _STAFF)


if __name__ == "__main__":
    for name, each in readings():
        print(f"{name}: " + ", ".join(f"{x:,.1f}" for x in results(each)))
