"""A report as a Word file."""

from __future__ import annotations

import datetime as dt
import io
from dataclasses import replace
from pathlib import Path
from typing import Any

from docx.image.exceptions import (
    InvalidImageStreamError,
    UnexpectedEndOfFileError,
    UnrecognizedImageError,
)
from docx.oxml.ns import qn
from docx.shared import Mm
from docx.text.paragraph import Paragraph

from firerisk_xl.model.report import hex_colour
from firerisk_xl.pages.blocks import Charts
from firerisk_xl.pages.canvas import Picture
from firerisk_xl.pages.report.first_page import CONTENTS
from firerisk_xl.pages.report.outline import APPENDIX, Report
from firerisk_xl.problems import FileError
from firerisk_xl.text import Text
from firerisk_xl.word import markup, template
from firerisk_xl.word.body import NEW_PAGE, Body
from firerisk_xl.word.markup import EMUS, TWIPS, clean, paragraph, run
from firerisk_xl.word.styles import heading_colour, is_numbered, style_ids
from firerisk_xl.word.tables import TableWriter

_LONGEST_PROPERTY = 255
_LOCALES = {"en": "en-GB", "sv": "sv-SE"}
_APART = '<w:spacing w:before="360"/>'
_UNNUMBERED = '<w:numPr><w:numId w:val="0"/></w:numPr>'
# A paragraph that floats at the right margin, on the first line of the next.
_AT_THE_RIGHT = (
    '<w:framePr w:hSpace="200" w:wrap="around" w:vAnchor="text" w:hAnchor="margin" '
    'w:xAlign="right" w:y="1"/>'
)
_ROOM = Mm(160) * Mm(245)  # for text, on a page that holds page one in type of the usual size


def word_report(report: Report, template_path: Path | None = None) -> bytes:
    document = template.open_template(template_path) if template_path else template.blank_document()
    branding, language = report.branding, report.language
    if not branding.colour:
        branding = replace(branding, colour=hex_colour(heading_colour(document)) or "")
    place = template.make_room(document)
    names = ("firm", "author", "client", "project_number", "revision")
    words = {name: getattr(branding, name) for name in names}
    template.fill_in(document, words | {"site": report.site, "date": f"{report.made:%Y-%m-%d}"})
    width, height = template.text_area(document)
    is_cramped = width * height < _ROOM
    styles = style_ids(document, branding.ink, is_cramped)
    body = Body(document, place, TableWriter(styles, branding.ink, language))
    if not any(map(_has_content, template.margin_parts(document, "footer"))):
        _add_footer(body, report)
    is_on_page_two = _add_cover(body, report, is_cramped)
    _add_chapters(body, report, is_on_page_two)
    if body.is_turned and place.getnext().tag != qn("w:sectPr"):
        body.turn(False)  # for the rest of the template's own text
    place[:] = place.xpath("w:pPr[w:sectPr]")
    if not len(place) and place.getprevious().tag == qn("w:p"):
        place.getparent().remove(place)
    _describe(document, report)
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def _add_cover(body: Body, report: Report, is_cramped: bool) -> bool:
    """On cramped paper, the consultant's text after the chart opens page two. Returns if it did."""
    if logo := report.branding.logo:
        body.add(paragraph("", body.styles["table"], more=_AT_THE_RIGHT))
        _add_picture(Paragraph(body.place.getprevious(), body.document), logo, 200, 44)
    body.text(report.cover.name, "title")
    body.text(report.cover.subtitle, "subtitle")
    blocks = report.cover.blocks
    charts = (n for n, block in enumerate(blocks, 1) if is_cramped and isinstance(block, Charts))
    end = next(charts, len(blocks))
    body.blocks(replace(report.cover, blocks=blocks[:end]), is_page_one=True)
    if rest := blocks[end:]:
        body.add(paragraph("", body.styles["table"], more=NEW_PAGE))
        body.blocks(replace(report.cover, blocks=rest))
    return bool(rest)


def _add_chapters(body: Body, report: Report, is_on_page_two: bool) -> None:
    language = report.language
    # The contents lead by these numbers, as only Word can tell on which page a chapter begins.
    has_numbers = is_numbered(body.document, body.styles["heading 1"])
    titles = [
        f"{number}\u2002" * (not has_numbers) + page.name[language]
        for number, page in enumerate(report.main, 1)
    ]
    titles += [
        f"{APPENDIX[language]} {number}: {page.name[language]}"
        for number, page in enumerate(report.appendix, 1)
    ]
    body.text(CONTENTS, "subtitle", True, _APART if is_on_page_two else NEW_PAGE)
    body.contents(titles)
    body.text(report.stamp, "remark")
    for place, page in enumerate((*report.main, *report.appendix)):
        body.turn(body.is_wide(page))
        body.chapter(
            place, titles[place], _UNNUMBERED * (has_numbers and place >= len(report.main))
        )
        body.text(page.subtitle, "remark", keep=True)
        body.blocks(page)


def _has_content(part: Any) -> bool:
    return bool(part.xpath(".//w:t | .//w:drawing | .//w:pict | .//w:instrText | .//w:fldSimple"))


def _add_footer(body: Body, report: Report) -> None:
    """With a frame and no tab stop, so that it suits a page on its side as well."""
    footer = body.section.footer
    footer.is_linked_to_previous = False
    said = "  ·  ".join(filter(None, (report.site, report.branding.footer[report.language])))
    number = markup.field("PAGE", "1") + run(" / ") + markup.field("NUMPAGES", "1")
    style = body.styles["footer"]
    clear = f'<w:ind w:right="{TWIPS * (160 if report.branding.logo else 60)}"/>'  # of the frame
    footer._element[:] = markup.elements(
        paragraph("", style, more=_AT_THE_RIGHT) + paragraph(run(said), style, more=clear)
    )
    if logo := report.branding.logo:
        _add_picture(footer.paragraphs[0], logo, 90, 18)
    footer._element[0].extend(markup.elements(run("   ") + number))


def _add_picture(place: Paragraph, logo: Picture, widest: int, tallest: int) -> None:
    width, height = logo.size_within(widest, tallest)
    try:
        place.add_run().add_picture(io.BytesIO(logo.data), int(EMUS * width), int(EMUS * height))
    except (InvalidImageStreamError, UnexpectedEndOfFileError, UnrecognizedImageError) as error:
        message = Text(
            "{path} is a picture that cannot be read. Save it anew as PNG.",
            "{path} är en bild som inte går att läsa. Spara om den som PNG.",
        )
        raise FileError(message.format(path=logo.source)) from error


def _describe(document: Any, report: Report) -> None:
    """Sets the document's properties, leaving none of the template's or python-docx's."""
    properties, branding = document.core_properties, report.branding
    properties._element.clear()
    properties.title = clean(f"{report.cover.name[report.language]}: {report.site}")[
        :_LONGEST_PROPERTY
    ]
    properties.author = clean(branding.author or branding.firm)[:_LONGEST_PROPERTY]
    properties.created = properties.modified = report.made.astimezone(dt.UTC)
    relations = document.part.package.rels
    for key in [key for key, each in relations.items() if each.reltype.endswith("/thumbnail")]:
        del relations[key]
    # So that Word checks the spelling in the report's language.
    for defaults in document.styles.element.xpath("w:docDefaults/w:rPrDefault/w:rPr"):
        if (language := defaults.find(qn("w:lang"))) is None:
            defaults.append(language := markup.elements("<w:lang/>")[0])
        language.set(qn("w:val"), _LOCALES[report.language])
