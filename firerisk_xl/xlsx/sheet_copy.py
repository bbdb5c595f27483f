"""Copies freshly rendered sheets, with their charts and tables, into another workbook.

The XML that is rewritten here is XlsxWriter's own, so patterns are enough to find things in it.
"""

from __future__ import annotations

import html
import itertools
import re
import zlib
from collections.abc import Mapping, Sequence
from functools import cached_property

from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.marks import LONGEST_TEXT, DefinedName, Seal, quoted
from firerisk_xl.text import Text
from firerisk_xl.xlsx import faults, markup
from firerisk_xl.xlsx.archive import CONTENT_TYPES, relationship, rels_name
from firerisk_xl.xlsx.book import Book
from firerisk_xl.xlsx.captions import captions_digest
from firerisk_xl.xlsx.cells import place_of
from firerisk_xl.xlsx.draft import Draft, target
from firerisk_xl.xlsx.package import Package
from firerisk_xl.xlsx.render import render
from firerisk_xl.xlsx.styles import MOST_FORMATS, merge_styles

_SHEET = r"(?:'(?:[^']|'')+'|[^'!,<\"]+)!"
_STYLE = re.compile(r'(<(?:c|row) r="\w+"(?: spans="[\d:]+")? s="|<col [^>]*?style=")(\d+)')
_SHARED_STRING = re.compile(r'(<c r="(\w+)"[^>]*) t="s"><v>\d+</v>')
_LINK = re.compile(r'(<hyperlink [^>]*?location=")([^"]*)(![^"!]*")[^>]*/>')
_CHART_RANGE = re.compile(f"<c:f>{_SHEET}")
_EMPTY_STYLES = b'<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"/>'


class SheetCopier:
    """Renders the canvases as a workbook of their own, and copies sheets from it into `host`.

    `host` is the user's workbook, and `draft` and `book` collect the changes to it. `tabs` gives,
    for the name of each canvas, the name of its tab there.
    """

    def __init__(
        self,
        host: Package,
        draft: Draft,
        book: Book,
        canvases: Sequence[Canvas],
        tabs: Mapping[str, str],
    ) -> None:
        self._host, self._draft, self._book, self._tabs = host, draft, book, tabs
        self._rendered = Package.from_bytes(render(canvases), host.path)
        archive = self._rendered.archive
        self._types = {e.get("PartName"): e.get("ContentType") for e in archive.tree(CONTENT_TYPES)}
        self._styles = [str(number) for number in self._merge_styles()]

    def copy(self, canvas: Canvas, part: str, code_name: str | None) -> Seal:
        """Writes the sheet of a canvas to `part`, with its print area and print titles.

        Returns the checksums by which a later run can tell whether the sheet has been edited.
        """
        place, tab = self._rendered.sheet_names.index(canvas.name), self._tabs[canvas.name]
        source = self._rendered.sheets[place].part
        xml = self._rendered.archive.read(source).decode()
        # Two selected tabs form a group, and whatever is typed into one lands in both.
        xml = xml.replace(' tabSelected="1"', "", 1) if place == 0 else xml
        if self._book.is_active(tab):
            xml = xml.replace("<sheetView ", '<sheetView tabSelected="1" ', 1)
        if code_name:
            xml = xml.replace("<sheetPr", f'<sheetPr codeName="{code_name}"', 1)
        xml = _STYLE.sub(lambda found: found[1] + self._styles[int(found[2])], xml)
        xml = _LINK.sub(self._relink, xml)
        # Inline strings leave the user's table of shared strings alone.
        xml = _SHARED_STRING.sub(lambda found: _inline(canvas, found), xml)
        self._write(source, part, data := xml.encode(), tab)
        for each in markup.children(self._rendered.workbook, "definedNames", "definedName"):
            if each.get("localSheetId") == str(place):
                formula = re.sub(_SHEET, lambda _: f"{quoted(tab)}!", each.text or "")
                self._book.define(DefinedName(each.attrib["name"], tab, formula))
        return Seal(zlib.crc32(data), captions_digest(self._rendered.archive, source))

    def _write(self, source: str, part: str, data: bytes, tab: str) -> None:
        archive = self._rendered.archive
        self._draft.write(part, data, self._types[f"/{source}"])
        if rels_name(source) not in archive:
            return
        rels = archive.tree(rels_name(source))
        for element in rels:
            linked = relationship(source, element)
            if linked.part:
                new = self._draft.reserve(linked.part)
                element.set("Target", target(part, new))
                self._write(linked.part, new, self._adapt(linked.part, linked.kind, tab), tab)
        self._draft.write(rels_name(part), markup.serialise(rels))

    def _adapt(self, part: str, kind: str, tab: str) -> bytes:
        if kind == "table":
            return self._renumber_table(part)
        data = self._rendered.archive.read(part)
        if kind == "chart":
            start = f"<c:f>{markup.escape(quoted(tab))}!"
            return _CHART_RANGE.sub(lambda _: start, data.decode()).encode()
        return data

    def _relink(self, found: re.Match[str]) -> str:
        name = html.unescape(found[2])[1:-1].replace("''", "'")
        tab = markup.escape(quoted(self._tabs.get(name, name)))
        # The link's own copy of the cell's text is left out, as XlsxWriter does not escape it.
        return f"{found[1]}{tab}{found[3]}/>"

    def _renumber_table(self, part: str) -> bytes:
        table, taken = self._rendered.archive.tree(part), self._table_labels
        number = next(n for n in itertools.count(1) if not {str(n), f"table{n}"} & taken)
        taken.add(str(number))
        table.attrib |= {
            "id": str(number),
            "name": f"Table{number}",
            "displayName": f"Table{number}",
        }
        return markup.serialise(table)

    @cached_property
    def _table_labels(self) -> set[str]:
        """The numbers and names that a new table cannot have."""
        archive = self._host.archive
        parts = [
            part for sheet in self._host.sheets for part in archive.related(sheet.part, "table")
        ]
        labels = {name.name for name in self._book.names()}
        for table in map(archive.tree, parts):
            labels |= {table.get(each, "") for each in ("id", "name", "displayName")}
        return {label.lower() for label in labels}

    def _merge_styles(self) -> list[int]:
        path, part, content_type = self._host.path, self._host.related("styles"), None
        if part:
            styles = self._host.archive.tree(part)
        else:
            part, content_type = self._draft.reserve("xl/styles.xml"), self._types["/xl/styles.xml"]
            styles = markup.parse_tree([_EMPTY_STYLES], path, part)
            self._book.link(part, "styles")
        numbers = merge_styles(styles, self._rendered.archive.tree("xl/styles.xml"))
        if max(numbers) >= MOST_FORMATS:
            what = Text("With the results, the workbook", "Arbetsboken med resultaten")
            raise faults.too_large(path, what, MOST_FORMATS, Text("cell formats", "cellformat"))
        self._draft.write(part, markup.serialise(styles), content_type)
        return numbers


def _inline(canvas: Canvas, found: re.Match[str]) -> str:
    """A cell that refers to a shared string, rewritten to hold the text itself."""
    text = markup.escape(str(canvas.cells[place_of(found[2])].value)[:LONGEST_TEXT])
    return f'{found[1]} t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
