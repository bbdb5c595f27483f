"""The client's copy: made afresh from the results, so nothing of the consultant's can follow."""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import look
from firerisk_xl.pages.book import canvas_of
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.report import outline
from firerisk_xl.pages.report.branding import Branding, brand


def client_copy(
    study: Study,
    chosen: Sequence[str] = (),
    assumptions: bool = False,
    brief: bool = False,
    branding: Branding | None = None,
) -> list[Canvas]:
    """`chosen` are names of pages in either language: the appendix if `brief`, and else all that
    the copy holds. With neither, it has every page.
    """
    branding = branding or Branding()
    if brief:
        report = outline.brief_report(study, branding, chosen, assumptions)
    elif chosen:
        report = outline.extract(study, branding, chosen, assumptions)
    else:
        report = outline.full_report(study, branding, assumptions)
    pages = (report.cover, *report.main, *report.appendix)
    canvases = [canvas_of(study, None, page) for page in pages]
    for place, canvas in enumerate(canvases):
        brand(canvas, branding, branding.footer[report.language], is_cover=not place)
        if (number := place - len(report.main)) > 0:
            canvas.tab_colour = look.LESSER_TAB
            canvas.footer = f"{outline.APPENDIX[report.language]} {number}: {canvas.footer}"
    return canvases
