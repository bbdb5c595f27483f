"""The warnings that bear on a figure, as a client is told of them."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.model.site import Site
from firerisk_xl.pages.blocks import Heading, PageBlock, Paragraph
from firerisk_xl.problems import Problem
from firerisk_xl.sheets.hazards.format import SHEETS as HAZARD_SHEETS
from firerisk_xl.sheets.tabs import resembles
from firerisk_xl.text import Text

LIMITATIONS = Text("Limitations of this study", "Utredningens begränsningar")

_MOST_STATED = 12
_OTHERS = Text(
    "The check of the study's input has remarks that have not been cleared up, and that may bear "
    "on the figures. Ask the author about them. Remarks not described here: {n}.",
    "Kontrollen av indata har gett anmärkningar som inte är utredda och som kan påverka "
    "resultaten. Kontakta författaren för mer information. Antal anmärkningar som inte beskrivs "
    "här: {n}.",
)


def limitations(site: Site) -> list[PageBlock]:
    """Under their heading, if there are any."""
    stated = list(map(Paragraph, stated_limitations(site)))
    return [Heading(LIMITATIONS), *stated] if stated else []


def stated_limitations(site: Site) -> Iterator[Text]:
    """A warning with no words for the client is only counted, as it may quote private text."""
    warnings = [each for each in site.problems if not _is_on_hazards(each)]
    worded = list(dict.fromkeys(each.limitation for each in warnings if each.limitation))
    yield from (stated := worded[:_MOST_STATED])
    if others := sum(each.limitation not in stated for each in warnings):
        yield _OTHERS.format(n=others)


def _is_on_hazards(problem: Problem) -> bool:
    """The qualitative worksheets enter no loss."""
    cell = problem.cell
    return cell is not None and any(resembles(cell.sheet, sheet) for sheet in HAZARD_SHEETS)
