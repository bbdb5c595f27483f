"""Defined names for the headline results, so that the user's formulas need no cell addresses.

They are listed under the printed part of Summary, which keeps them apart from its layout.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from firerisk_xl.analysis.decisions.investment import appraisals
from firerisk_xl.analysis.maximum_losses import largest_losses
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Canvas, Cell, Style
from firerisk_xl.pages.result_names import PREFIX
from firerisk_xl.text import Text

_LONGEST = 100  # characters of a name that come from one of the user's; Excel allows 255 in all
_HEADING = Text("Names for your own formulas", "Namn för egna formler")
_HINT = Text(
    "Type = and a name in any cell. The names follow their figures. This list is not printed.",
    "Skriv = och ett namn i valfri cell. Namnen följer med när värdena flyttas. Listan skrivs "
    "inte ut.",
)


def add_named_results(canvas: Canvas, study: Study) -> None:
    language, top = study.settings.language, max(canvas.heights) + 2
    canvas.cells[top, 0] = Cell(_HEADING[language], look.HEADING)
    canvas.cells[top + 1, 0] = Cell(_HINT[language], Style(size=9, colour=look.GREY))
    for row, (name, value) in enumerate(_results(study), top + 2):
        code = look.number_format("figure", value)
        canvas.cells[row, 0] = Cell(value, Style(size=9, number_format=code))
        canvas.cells[row, 1] = Cell(PREFIX + name, Style(size=9, align="left", indent=1))
        canvas.names[PREFIX + name] = row, 0


def _results(study: Study) -> Iterator[tuple[str, float]]:
    """The first alternative's, and then each one's by its name, which outlasts its place."""
    yield from _headlines(study, 0)
    yield from ((f"expected_{kind}", x) for kind, x in study.deterministic().expected.items())
    yield from ((f"p{percent}_loss", study.simulation().percentile(percent)) for percent in (5, 95))
    losses = largest_losses(study)
    for loss, name in zip(losses, _spelt(loss.name for loss in losses), strict=True):
        yield f"maximum_{name}", loss.total
    alternatives = study.site.alternatives
    for index, name in enumerate(_spelt(each.name for each in alternatives if alternatives[1:])):
        yield from ((f"{what}__{name}", value) for what, value in _headlines(study, index))
        if is_appraised(study.site):
            appraisal = study.once(appraisals)[index]
            yield f"npv__{name}", appraisal.npv
            yield f"mean_npv__{name}", appraisal.mean


def _headlines(study: Study, index: int) -> Iterator[tuple[str, float]]:
    yield "expected_loss", study.expected(index)
    yield "mean_loss", study.simulation(index).mean
    yield "credible_loss", mean_risk(study, index).worst_credible_loss


def _spelt(names: Iterable[str]) -> Iterator[str]:
    """With the letters and digits that every spreadsheet allows in a name, and no two alike."""
    taken: set[str] = set()
    for name in names:
        stem = "_".join(re.findall(r"[0-9A-Za-zÀ-ÖØ-öø-ž]+", name))[:_LONGEST] or "x"
        spelt, number = stem, 1
        while spelt.casefold() in taken:
            number += 1
            spelt = f"{stem}_{number}"
        taken.add(spelt.casefold())
        yield spelt
