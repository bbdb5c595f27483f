"""The text that a sheet has outside its cells: in charts, text boxes, header and footer."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from firerisk_xl.pages.marks import digest_of
from firerisk_xl.xlsx import faults, markup
from firerisk_xl.xlsx.archive import Archive, part_key

_MARGIN = re.compile(rb"(?:Header|Footer)(?: xml:space=\"preserve\")?>([^<]+)")
# Each program spells fonts, sizes, colours and the order of the three sections in its own way.
_MARGIN_CODE = re.compile(r'&(?:"[^"]*"|\d+|K[\w+-]{6}|[A-Z&])')
_POINT = re.compile(rb'<c:pt idx="\d+"><c:v>[^<]*</c:v></c:pt>')


def captions_digest(archive: Archive, sheet: str) -> str:
    """The labels of single points, if there are any, add a digest of their own at the end.

    openpyxl drops them all when it saves, which leaves the start and is no work of the user's.
    """
    captions = list(_in_margins(archive, sheet))
    labels: list[str] = []
    for drawing in _drawings(archive, sheet):
        for parent in [each for each in drawing.iter() if markup.local(each.tag) == "dLbls"]:
            for label in markup.children(parent, "dLbl"):
                labels += _texts(label)
                parent.remove(label)
        captions += _texts(drawing)
    return digest_of(captions) + (digest_of(labels) if any(labels) else "")


def _in_margins(archive: Archive, sheet: str) -> Iterator[str]:
    after_cells = archive.read(sheet).rpartition(b"sheetData>")[2]
    for text in _MARGIN.findall(after_cells):
        yield from _MARGIN_CODE.split(markup.unescape(text.decode(errors="replace")))


def _drawings(archive: Archive, sheet: str) -> Iterator[Element]:
    for part in archive.reachable(*archive.related(sheet, "drawing")) - {part_key(sheet)}:
        if part.endswith(".xml") and part in archive:
            # A chart's points are most of its XML, and are copies of cells.
            xml = _POINT.sub(b"", b"".join(archive.chunks(part, faults.TREE_BYTES)))
            yield markup.parse_tree([xml], archive.path, part)


def _texts(root: Element) -> Iterator[str]:
    for element in root.iter():
        # Not txPr, which holds only a font, and where openpyxl writes "None".
        if markup.local(element.tag) in ("rich", "txBody"):
            for line in markup.children(element, "p"):
                yield "".join(run.text or "" for run in markup.children(line, "r", "t"))
