"""The document that a report is written into: the firm's template, or a blank one."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Mm

from firerisk_xl.problems import FileError
from firerisk_xl.text import Text
from firerisk_xl.word.markup import clean, elements
from firerisk_xl.xlsx import faults
from firerisk_xl.xlsx.repack import repacked

MARKER = "{report}"
_LARGEST = 200_000_000  # bytes, unpacked
_BLANK_NEEDS = ("/styles", "/settings", "/theme", "/fontTable")
# What only the template's own text can refer to.
_OF_THE_BODY = ("/image", "/hyperlink", "/chart", "/oleObject", "/package", "/header", "/footer")
_NOT_WORD = Text(
    "{path} is no Word document. Save the template as .docx or .dotx, without macros or password.",
    "{path} är inget Word-dokument. Spara mallen som .docx eller .dotx, utan makron och lösenord.",
)
_LEAST_ROOM = Mm(100)
_NO_ROOM = Text(
    "{path} leaves too little room for the report. It needs 10 cm each way within the margins.",
    "{path} lämnar för lite plats åt rapporten. Ytan innanför marginalerna måste vara minst 10 × "
    "10 cm.",
)
_DEFAULTS = (
    '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Calibri" w:hAnsi="Calibri" '
    'w:cs="Calibri"/><w:sz w:val="20"/></w:rPr></w:rPrDefault>'
    "<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>"
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
    "<w:qFormat/></w:style>"
)
_AS_OF_TODAY = (
    '<w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
)


def blank_document() -> Any:
    """A4, with none of the styles and leftovers that python-docx's own has."""
    document: Any = docx.Document()
    for key, relation in list(document.part.rels.items()):
        if not relation.reltype.endswith(_BLANK_NEEDS):
            del document.part.rels[key]
    document.styles.element[:] = elements(_DEFAULTS)
    document.settings.element[:] = elements(_AS_OF_TODAY)
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = Mm(19)
    section.bottom_margin, section.footer_distance = Mm(21), Mm(9)
    return document


def open_template(path: Path) -> Any:
    """A .docx or .dotx. Raises FileError for anything else."""

    def as_document(part: str, data: bytes) -> bytes:
        is_list = part == "[Content_Types].xml"
        return data.replace(b".template.main+xml", b".document.main+xml") if is_list else data

    try:
        data = path.read_bytes()
    except OSError as error:
        raise faults.system_fault(path, error) from error
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _LARGEST:
                raise ValueError("too large")
        document: Any = docx.Document(io.BytesIO(repacked(data, as_document)))
        body = document.element.body
    except Exception as error:  # zipfile, lxml and python-docx each have their own
        raise FileError(_NOT_WORD.format(path=str(path))) from error
    if body.sectPr is None:
        body.append(blank_document().element.body.sectPr)
    # Google Docs writes measures with decimals, which python-docx cannot read.
    for measures in body.xpath(".//w:sectPr/w:pgSz | .//w:sectPr/w:pgMar"):
        for name, value in measures.items():
            if re.fullmatch(r"-?\d+\.\d*", value):
                measures.set(name, str(round(float(value))))
    if min(text_area(document)) < _LEAST_ROOM:
        raise FileError(_NO_ROOM.format(path=str(path)))
    return document


def text_area(document: Any) -> tuple[int, int]:
    """The width and height within the last section's margins, in EMUs. A4 if no paper is stated."""
    each = document.sections[-1]
    across, down = (each.left_margin, each.right_margin), (each.top_margin, each.bottom_margin)
    return (
        (each.page_width or Mm(210)) - sum(abs(margin or 0) for margin in across),
        (each.page_height or Mm(297)) - sum(abs(margin or 0) for margin in down),
    )


def make_room(document: Any) -> Any:
    """An empty paragraph for the report to replace.

    The template's own text is kept if it marks that place, and is else taken for a sample.
    """
    body = document.element.body
    marker = next((p for p in body.findall(qn("w:p")) if _text(p).strip() == MARKER), None)
    _state_inherited_margins(body)
    if marker is not None:
        return marker
    body[:] = [*elements("<w:p/>"), body.sectPr]
    used = set(body.xpath(".//@r:id"))
    for key, relation in list(document.part.rels.items()):
        is_comment = re.search(r"/(comments\w*|people|diagram\w+)$", relation.reltype)
        if key not in used and (is_comment or relation.reltype.endswith(_OF_THE_BODY)):
            del document.part.rels[key]
    return body[0]


def _state_inherited_margins(body: Any) -> None:
    """A section with no header or footer of its own has that of the one before."""
    known: dict[tuple[str, str], Any] = {}
    for section in body.xpath(".//w:sectPr"):
        own = section.xpath("w:headerReference | w:footerReference")
        stated = {(each.tag, each.get(qn("w:type"))): each for each in own}
        for key in known.keys() - stated.keys():
            section.insert(0, deepcopy(known[key]))
        known |= stated


def margin_parts(document: Any, kind: str) -> Iterator[Any]:
    """The root element of each "header" or "footer"."""
    for relation in document.part.rels.values():
        if relation.reltype.endswith(f"/{kind}"):
            yield relation.target_part.element


def fill_in(document: Any, values: Mapping[str, str]) -> None:
    """Replaces words such as {client} in the template's text, header and footer."""
    pattern = re.compile(r"\{(" + "|".join(values) + r")\}")
    roots = [document.element, *margin_parts(document, "header"), *margin_parts(document, "footer")]
    for paragraph in (each for root in roots for each in root.iter(qn("w:p"))):
        # Word may split a word over several runs. Going backwards keeps the earlier offsets.
        pieces = paragraph.xpath("w:r/w:t")
        for found in reversed(list(pattern.finditer("".join(t.text or "" for t in pieces)))):
            start, end = found.span()
            for piece in pieces:
                text = piece.text or ""
                if start < len(text) and end > 0:
                    value = clean(values[found[1]]) if start >= 0 else ""
                    piece.text = text[: max(start, 0)] + value + text[end:]
                    piece.set(qn("xml:space"), "preserve")
                start, end = start - len(text), end - len(text)


def _text(paragraph: Any) -> str:
    return "".join(each.text or "" for each in paragraph.iter(qn("w:t")))
