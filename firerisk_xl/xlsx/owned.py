"""Which sheets of a file are our result pages, and whether a user has worked in them."""

from __future__ import annotations

from firerisk_xl.pages.marks import DefinedName, Page, Rows, find_pages
from firerisk_xl.pages.result_names import our_names
from firerisk_xl.xlsx import markup
from firerisk_xl.xlsx.archive import part_key
from firerisk_xl.xlsx.captions import captions_digest
from firerisk_xl.xlsx.cells import CellReader
from firerisk_xl.xlsx.package import Package

# What a sheet may lead to and still be replaced. Other parts of the workbook depend on tables,
# pivots, slicers and controls, so a result sheet that has been given one stays with the user.
_NOTES = {"comments", "threadedComment", "image"}
_REPLACEABLE = _NOTES | {"drawing", "vmlDrawing", "printerSettings", "hyperlink"}


class OwnedSheets:
    def __init__(self, package: Package, reader: CellReader | None = None) -> None:
        self._archive = package.archive
        self._reader = reader or CellReader(package)
        self._sheets = {sheet.name: sheet for sheet in package.sheets if sheet.kind == "worksheet"}
        scopes = {str(place): name for place, name in enumerate(package.sheet_names)}
        names = []
        for each in markup.children(package.workbook, "definedNames", "definedName"):
            scope = scopes.get(each.get("localSheetId", ""))
            if scope is not None or "localSheetId" not in each.attrib:
                names.append(
                    DefinedName(each.get("name", ""), scope, markup.decode_text(each.text or ""))
                )
        self._names = names
        found = find_pages(names, self._rows_of, self._sheets)
        self.pages = {
            key: page
            for key, page in found.items()
            if page.tab in self._sheets and self._related_kinds(page) <= _REPLACEABLE
        }

    def result_names(self) -> dict[str, str | None]:
        """As `our_names` gives them."""
        return our_names(self._names, self._sheets, self._rows_of)

    def _rows_of(self, tab: str) -> Rows:
        return self._reader.read(self._sheets[tab]).dense()

    def is_edited(self, page: Page) -> bool:
        """Whether replacing the sheet would lose a value, formula, note, caption or picture."""
        sheet, seal = self._sheets[page.tab], page.seal
        if self._related_kinds(page) & _NOTES or self._has_users_drawings(page):
            return True
        if not seal or seal.checksum != self._archive.entries[part_key(sheet.part)].CRC:
            contents = self._reader.read(sheet)
            if contents.has_formulas or page.is_edited(contents.dense()):
                return True
        if not seal or not seal.captions:
            return False
        return not seal.captions.startswith(captions_digest(self._archive, sheet.part))

    def _has_users_drawings(self, page: Page) -> bool:
        archive = self._archive
        drawings = archive.related(self._sheets[page.tab].part, "drawing")
        if any(archive.related(part, "image") for part in archive.reachable(*drawings)):
            return True
        return sum(len(archive.tree(part)) for part in drawings) > page.charts

    def _related_kinds(self, page: Page) -> set[str]:
        return {each.kind for each in self._archive.relationships(self._sheets[page.tab].part)}
