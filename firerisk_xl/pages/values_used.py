"""The page that shows which input row applies in each area, inherited rows included."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.study import Study
from firerisk_xl.model import words
from firerisk_xl.model.arithmetic import is_estimated, range_of
from firerisk_xl.model.site import Cost, Parameter, Site
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Marked, Page, Paragraph, Table
from firerisk_xl.pages.variation import remark_on
from firerisk_xl.problems import CellRef
from firerisk_xl.text import Text, join, significant

_SITE = Text("Whole site", "Hela anläggningen")
_Row = Sequence[Content | Marked]


def values_used(study: Study) -> Page:
    table = Table(
        [
            Field(Text("Area", "Område")),
            Field(Text("Input", "Variabel")),
            Field("Min", "range"),
            Field(Text("Base", "Grund"), "range"),
            Field("Max", "range"),
            Field(Text("Code", "Kod")),
            Field("Cell"),
            Field(Text("Inherited from", "Ärvt från")),
        ],
        list(_rows(study)),
    )
    said = Text(
        "The value that each area uses, and the cell that it comes from. To give an area another "
        "value, add a row with its name. A cost that is not listed is 0.",
        "Värdena som används i varje område och cellerna de hämtas från. Lägg till en rad med "
        "områdets namn för att ge det ett annat värde. En kostnad som inte visas är 0.",
    )
    subtitle = phrases.subtitle(study, by_perspective=False)
    widths = (21, 32, 8, 8, 8, 8, 16, 19)
    return Page(Text("Values used", "Använda värden"), subtitle, widths, [Paragraph(said), table])


def _rows(study: Study) -> Iterator[_Row]:
    site, design = study.site, study.model().design
    by_area: dict[str, list[Parameter | Cost]] = {"": list(design.site_wide.values())}
    by_area |= {
        area: [design.origins[area]] if area in design.origins else []
        for area in site.areas
        if area not in site.junctions
    }
    for (area, _), parameter in design.parameters.items():
        by_area[area].append(parameter)
    for (area, _, _), cost in design.costs.items():
        by_area[area].append(cost)
    inputs = _inputs(study)
    for area, rows in by_area.items():
        lines = [_line(study, area, row) for row in rows]
        lines += inputs.get(area, [])
        if area and area not in design.origins:
            siblings = site.children[site.areas[area].part_of]
            given = [design.origins[each].quantity for each in siblings if each != area]
            rest = max(1 - sum(site.quantities[index].base for index in given), 0)
            what = words.PARAMETER_LABELS["origin"] + Text(" (the remainder)", " (resten)")
            lines.insert(0, [what, None, round(rest, 12), None, None, None, None])
        for index, line in enumerate(lines):
            yield [Marked(area or _SITE, "muted" if index else "strong"), *line]


def ends_shown(site: Site, index: int) -> tuple[float | None, float | None]:
    """None for a value that is certain. A computed one has the range that its inputs give it."""
    low, high = range_of(site.quantities, index)
    if site.quantities[index].formula:
        return (low, high) if not math.isclose(low, high, abs_tol=1e-15) else (None, None)
    return (low, high) if site.quantities[index].is_uncertain else (None, None)


def _inputs(study: Study) -> dict[str, list[_Row]]:
    """What the estimated rows are computed from, under the area on whose row each is typed."""
    site, used = study.site, study.model().design.quantities
    formulas = (site.quantities[i].formula for i in used if is_estimated(site.quantities[i]))
    inputs = {index for each in formulas if each for index in each.inputs} - used
    homes = {(x.cell.sheet, x.cell.row): name for name, x in site.areas.items() if x.cell}
    found: dict[str, list[_Row]] = {}
    for index in sorted(inputs, key=lambda index: site.quantities[index].cell or CellRef("", 0, 0)):
        each, (low, high) = site.quantities[index], ends_shown(site, index)
        area = homes.get((each.cell.sheet, each.cell.row), "") if each.cell else ""
        line = [each.label, low, each.base, high, each.code, each.cell, None]
        found.setdefault(area, []).append(line)
    return found


def _line(study: Study, area: str, row: Parameter | Cost) -> _Row:
    quantity = study.site.quantities[row.quantity]
    what = (
        words.PARAMETER_LABELS.get(row.name, row.name)
        if isinstance(row, Parameter)
        else join((words.COST_LABELS[row.type], words.outcome_name(row.outcome)))
    )
    what += remark_on(quantity)
    if any(update.code == quantity.code for update in study.site.updates):
        what = Text("{what} (updated)", "{what} (uppdaterat)").format(what=what)
    low, high = ends_shown(study.site, row.quantity)
    source = None if row.area == area else row.area or _SITE
    values = [low, quantity.base, high]
    if is_estimated(quantity):
        values = [value and significant(value) for value in values]
    return [what, *values, quantity.code, quantity.cell, source]
