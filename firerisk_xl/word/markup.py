"""Small pieces of WordprocessingML, as text. All of a user's text passes through `run`."""

from __future__ import annotations

import re
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Style

TWIPS, EMUS = 15, 9525  # in a pixel
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'r', 'wp', 'a', 'c')}>{xml}</w:body>"))


def clean(text: str) -> str:
    return _NOT_XML.sub(" ", text.replace("\r\n", "\n"))


def attribute(text: str) -> str:
    """The value as an XML attribute: escaped, and in quotes."""
    return quoteattr(clean(text))


def run(text: str, style: Style = look.BODY, size: float | None = None) -> str:
    """A run of text. It states only what differs from the paragraph's style."""
    marks = "<w:b/>" * style.bold + "<w:i/>" * style.italic
    if style.colour != look.BODY.colour:
        marks += f'<w:color w:val="{style.colour[1:]}"/>'
    if size:
        marks += f'<w:sz w:val="{round(2 * size)}"/>'
    lines = (f'<w:t xml:space="preserve">{escape(x)}</w:t>' for x in clean(text).split("\n"))
    return f"<w:r>{marks and f'<w:rPr>{marks}</w:rPr>'}{'<w:br/>'.join(lines)}</w:r>"


def paragraph(runs: str, style_id: str | None, keep: bool = False, more: str = "") -> str:
    """`keep` holds it with the next. `more` are properties that the schema puts after that."""
    style = f"<w:pStyle w:val={attribute(style_id)}/>" if style_id else ""
    return f"<w:p><w:pPr>{style}{'<w:keepNext/>' * keep}{more}</w:pPr>{runs}</w:p>"


def shading(fill: str | None) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{fill[1:]}"/>' if fill else ""


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field(instruction: str, shown: str) -> str:
    return field_start(instruction) + run(shown) + FIELD_END
