"""Reads the sheet Floor areas, and gives each area its share of its parent's fires."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.estimates import Estimate, Range, Result
from firerisk_xl.evidence.library import ORIGIN
from firerisk_xl.model.quantity import Measure
from firerisk_xl.model.site import Site
from firerisk_xl.sheets.checks import listed
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.estimates import INPUTS_SINCE
from firerisk_xl.sheets.evidence.floor_plan import FloorPlan, floor_plan
from firerisk_xl.sheets.evidence.methods import report
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Entry
from firerisk_xl.sheets.structure import leaf_names
from firerisk_xl.sheets.survey import SURVEY
from firerisk_xl.text import Text

_UNMEASURED = Text(
    "The sheet Floor areas has no floor area for {areas}. Add it; 0 is allowed.",
    "Bladet Golvareor saknar golvarea för {areas}. Lägg till den; 0 är tillåtet.",
)
_NO_FIRES = Text(
    "No fire can start here or in the areas beside it. Give a use both a floor area and a weight "
    "above 0.",
    "Ingen brand kan börja här eller i områdena bredvid. Ge en användning både golvarea och vikt "
    "över 0.",
)
_WITHIN = Text('Share of the fires in "{area}".', 'Andel av bränderna i "{area}".')
_OF_SITE = Text("Share of the site's fires.", "Andel av anläggningens bränder.")


def read_floor_areas(reading: Reading, site: Site) -> Estimate | None:
    """It has a result for each area, labelled with its name. None where the sheet has faults."""
    plan = floor_plan(reading, site)
    if plan is None:
        return None
    source = report(3105, "§4")
    if plan.building:
        source += Text("; statistics from ", "; statistik från ")
        source += ORIGIN.figures_of(plan.building)[0].source.period
    results = tuple(_shares(plan, reading.format >= INPUTS_SINCE))
    cell = reading.tables[e.FLOOR_AREAS].header
    return Estimate(e.FLOOR_AREAS.name, Text("origin", "ursprung"), source, results, cell)


def _shares(plan: FloorPlan, with_expressions: bool) -> Iterator[Result]:
    weights = [each.quantity for each in plan.weights.values() if each.quantity]
    ranges = np.array([(x.low, x.base, x.high) for x in weights]).reshape(-1, 3).T

    def held(area: str) -> Floats:
        return np.array([plan.held.get(area, {}).get(use, 0.0) for use in plan.weights])

    for parent, children in plan.site.children.items():
        lacking = [name for child in children for name in plan.unmeasured(child)]
        whole = np.sum([held(child) for child in children], axis=0)
        is_known = not lacking and ranges[1] @ whole > 0
        remark = _WITHIN.format(area=parent) if parent else _OF_SITE
        if not is_known:
            remark = _UNMEASURED.format(areas=listed(lacking)) if lacking else _NO_FIRES
        for child in children:
            values = _share(held(child), whole, ranges) if is_known else None
            is_uncertain = with_expressions and values and values[0] < values[2]
            expression = plan.share(child, children) if is_uncertain else None
            yield Result(
                child, (Measure.PROBABILITY,), values, remark=remark, expression=expression
            )


def _share(own: Floats, whole: Floats, weights: Floats) -> Range:
    """A share is highest with the uses that it holds most of at Max and the others at Min."""
    low, base, high = weights
    ranks = np.argsort(np.argsort(own / np.where(whole > 0, whole, 1)))
    upper = ranks >= np.arange(len(ranks) + 1)[:, None]
    cases = np.vstack([base, np.where(upper, high, low), np.where(upper, low, high)])
    cases = cases[cases @ whole > 0]
    shares = np.minimum(cases @ own / (cases @ whole), 1)
    return float(shares.min()), float(shares[0]), float(shares.max())


def waiting_rows(reading: Reading) -> Iterator[Entry]:
    """One for each area that has no parts."""
    # Beside a survey, the weights need no Building type.
    building = None if reading.rows(SURVEY) else e.BUILDING_TYPE.choices[0]
    for place, name in enumerate(leaf_names(reading)):
        yield {e.FLOOR_NAME: name, e.BUILDING_TYPE: None if place else building}
