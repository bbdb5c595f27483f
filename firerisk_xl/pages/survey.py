"""The facts of a survey that are not among the site's quantities, for the client."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.words import NO, YES
from firerisk_xl.pages.blocks import Field, PageBlock, Paragraph, Table
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.survey.summary import SurveySummary
from firerisk_xl.text import Text

_TENANT = Text(" (other tenant)", " (annan hyresgäst)")
_THREE_POINT = Text(
    "The brigade's response takes the shortest time in a quarter of the fires, the longest in a "
    "quarter, and the time midway in half.",
    "Räddningstjänstens insatstid antas vara den kortaste vid en fjärdedel av bränderna, den "
    "längsta vid en fjärdedel och mitt emellan vid hälften.",
)
_CONTINUOUS = Text(
    "The brigade's response varies from fire to fire, evenly from shortest to longest.",
    "Räddningstjänstens insatstid varierar mellan bränder och antas vara likformigt fördelad "
    "mellan kortaste och längsta tid.",
)


def facts_blocks(study: Study) -> Iterator[PageBlock]:
    """Nothing where the site has no survey."""
    summary = study.site.part(SurveySummary)
    if not summary:
        return
    words = {True: YES, False: NO, None: None}
    yield Table(
        [
            Field(c.NAME.name, span=2),
            Field(c.FLOOR_AREA.name + ", m²", "typed"),
            Field(c.HEIGHT.name + ", m", "typed"),
            Field(c.DETECTION.name),
            Field(c.SPRINKLERS.name, span=2),
        ],
        [
            [
                each.name + _TENANT if study.site.is_other_tenants(each.name) else each.name,
                *(each.floor_area, each.height, words[each.has_alarm], words[each.has_sprinklers]),
            ]
            for each in summary.compartments
        ],
        caption=Text("The compartments as surveyed", "Brandcellerna enligt inventeringen"),
    )
    yield Paragraph(_CONTINUOUS if summary.is_continuous else _THREE_POINT, "muted")
