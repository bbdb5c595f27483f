"""Puts the consultant's own paragraphs on a page."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.model.report import ReportText
from firerisk_xl.model.site import Site
from firerisk_xl.pages.blocks import Heading, Page, PageBlock, Paragraph
from firerisk_xl.text import Text

_RESULTS = Text("Results", "Resultat")


def own_blocks(site: Site, key: str | None) -> list[PageBlock]:
    blocks: list[PageBlock] = []
    text = site.part(ReportText)
    for each in text.paragraphs if text else ():
        if each.page == key:
            blocks += [Heading(each.heading)] * bool(each.heading)
            blocks += [Paragraph(line) for line in each.text.splitlines() if line.strip()]
    return blocks


def with_own_text(site: Site, key: str | None, page: Page) -> Page:
    """The page with the consultant's paragraphs first, as a long table may end it."""
    blocks = own_blocks(site, key)
    has_heading = any(isinstance(block, Heading) for block in blocks)
    if has_heading and page.blocks and not isinstance(page.blocks[0], Heading):
        blocks.append(Heading(_RESULTS))  # or ours would seem to stand under the consultant's
    return replace(page, blocks=[*blocks, *page.blocks]) if blocks else page
