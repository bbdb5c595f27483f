"""The paragraph styles of a report: the template's own where it has them, and else ours."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from docx.oxml.ns import qn

from firerisk_xl.pages import look
from firerisk_xl.word.markup import attribute, elements

_INK = "{ink}"


@dataclass(frozen=True)
class _Style:
    """Word stores a built-in style under its English name, but other programs may not."""

    names: tuple[str, ...]  # the first is the one to create
    size: float | None
    before: int = 0  # points
    after: int = 0
    colour: str | None = None
    bold: bool = False
    level: int | None = None  # in the outline
    is_built_in: bool = True
    font: str = ""


_STYLES = {
    "title": _Style(("Title", "Rubrik", "Titel"), 22, 0, 2, _INK, True),
    "subtitle": _Style(("Subtitle", "Underrubrik"), 13, 0, 6, _INK),
    "heading 1": _Style(("heading 1", "Rubrik 1"), 16, 20, 2, _INK, True, 0),
    "heading 2": _Style(("heading 2", "Rubrik 2"), 12, 12, 3, _INK, True, 1),
    "body": _Style(("Body Text", "Brödtext"), None, 4, 5),
    # Smaller than most firms' body text, so that page one stays one page within wide margins.
    "page one": _Style(("Page One Text", "Text på sida ett"), 10, 4, 6, is_built_in=False),
    "caption": _Style(("caption", "Beskrivning", "Bildtext"), 9, 7, 3, _INK, True),
    "contents": _Style(("toc 1", "Innehåll 1"), None, 0, 2),
    "footer": _Style(("footer", "Sidfot"), 9, colour=look.GREY),
    "remark": _Style(("Remark", "Anmärkning"), 9, 3, 5, look.GREY, is_built_in=False),
    # In the font that columns are measured in, and that the charts have.
    "table": _Style(("Table Text", "Tabelltext"), 9, 1, 1, is_built_in=False, font="Calibri"),
}
_TABLE_STYLE = "Report Table"


def style_ids(document: Any, ink: str, is_cramped: bool) -> dict[str, str | None]:
    """By the keys of _STYLES, and "grid" for tables. Adds the styles that are missing.

    `is_cramped` says that the paper has much less room for text than our own.
    """
    root = document.styles.element
    by_name, normal = {}, None
    for each in root.findall(qn("w:style")):
        style_id, kind = each.get(qn("w:styleId")), each.get(qn("w:type"))
        by_name[kind, (each.name_val or "").casefold()] = style_id
        if kind == "paragraph" and each.get(qn("w:default")) in ("1", "true"):
            normal = style_id
    has_own = ("paragraph", "heading 1") in by_name or ("paragraph", "rubrik 1") in by_name
    found: dict[str, str | None] = {}
    for key, style in _STYLES.items():
        ids = (by_name.get(("paragraph", name.casefold())) for name in style.names)
        found[key] = next(filter(None, ids), None)
        # A firm with no style for body text writes in Normal.
        if not found[key] and not (key == "body" and has_own):
            found[key] = _free_id(style.names[0], set(by_name.values()))
            is_small = is_cramped and key == "page one"
            fitted = replace(style, size=look.TABLE_SIZE, before=2, after=4) if is_small else style
            root.extend(elements(_definition(fitted, str(found[key]), normal, ink)))
    found["grid"] = by_name.get(("table", _TABLE_STYLE.casefold()))
    if not found["grid"]:
        found["grid"] = _free_id(_TABLE_STYLE, set(by_name.values()))
        root.extend(
            elements(
                f'<w:style w:type="table" w:customStyle="1" w:styleId="{found["grid"]}">'
                f'<w:name w:val="{_TABLE_STYLE}"/><w:tblPr><w:tblCellMar>'
                '<w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/>'
                "</w:tblCellMar></w:tblPr></w:style>"
            )
        )
    return found


def heading_colour(document: Any) -> str:
    """That of the template's first heading, or blank."""
    for each in document.styles.element.findall(qn("w:style")):
        if (each.name_val or "").casefold() in ("heading 1", "rubrik 1"):
            return "".join(each.xpath("w:rPr/w:color/@w:val"))
    return ""


def is_numbered(document: Any, style_id: str | None) -> bool:
    """Whether Word numbers the paragraphs of this style by itself."""
    styles = {each.styleId: each for each in document.styles.element.findall(qn("w:style"))}
    while (style := styles.pop(style_id, None)) is not None:
        if lists := style.xpath("w:pPr/w:numPr/w:numId/@w:val"):
            return bool(lists[0] != "0")
        style_id = style.basedOn_val
    return False


def _free_id(name: str, taken: set[str]) -> str:
    found = name.title().replace(" ", "")
    while found in taken:
        found += "1"
    return found


def _definition(style: _Style, style_id: str, normal: str | None, ink: str) -> str:
    custom = "" if style.is_built_in else ' w:customStyle="1"'
    based = f"<w:basedOn w:val={attribute(normal)}/>" if normal else ""
    layout = f'<w:spacing w:before="{20 * style.before}" w:after="{20 * style.after}"'
    layout += ' w:line="240" w:lineRule="auto"/><w:ind w:left="0" w:firstLine="0"/>'
    if style.level is not None:
        layout = f'<w:keepNext/>{layout}<w:outlineLvl w:val="{style.level}"/>'
    font = style.font and f'<w:rFonts w:ascii="{style.font}" w:hAnsi="{style.font}"/>'
    font += "<w:b/>" * style.bold
    if style.colour:
        font += f'<w:color w:val="{style.colour.format(ink=ink)[1:]}"/>'
    if style.size:
        font += f'<w:sz w:val="{round(2 * style.size)}"/>'
    return (
        f'<w:style w:type="paragraph"{custom} w:styleId="{style_id}">'
        f'<w:name w:val="{style.names[0]}"/>{based}<w:qFormat/>'
        f"<w:pPr>{layout}</w:pPr><w:rPr>{font}</w:rPr></w:style>"
    )
