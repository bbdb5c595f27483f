"""Changes to the workbook part: its tabs, its defined names and when it recalculates."""

from __future__ import annotations

import copy
import itertools
from collections.abc import Callable
from xml.etree.ElementTree import Element

from firerisk_xl.pages.marks import DefinedName
from firerisk_xl.xlsx import markup
from firerisk_xl.xlsx.archive import relationship, rels_name
from firerisk_xl.xlsx.draft import RELATIONSHIPS, Draft, link
from firerisk_xl.xlsx.package import XLSXWRITER_CALC_ID, Package, relationship_id

_ORDER = ("sheets", "functionGroups", "externalReferences", "definedNames", "calcPr")
_LAST_SHEET_ID = 65_534


class Book:
    def __init__(self, package: Package, draft: Draft) -> None:
        self._package, self._draft = package, draft
        self._root = copy.deepcopy(package.workbook)
        self._rels = package.archive.tree(rels_name(package.workbook_part))
        self._names = markup.ensure_child(self._root, "definedNames", _ORDER)
        self._list = markup.ensure_child(self._root, "sheets", _ORDER)
        self._views = markup.children(self._root, "bookViews", "workbookView")
        self._sheets = markup.children(self._list, "sheet")
        self._parts = {e: sheet.part for e, sheet in zip(self._sheets, package.sheets, strict=True)}
        self.tabs = package.sheet_names

    def part_of(self, tab: str) -> str:
        """The part of a sheet that the workbook had from the start, even if since renamed."""
        return self._parts[self._sheets[self.tabs.index(tab)]]

    def is_active(self, tab: str) -> bool:
        active = self._views[0].get("activeTab", "0") if self._views else "0"
        return active == str(self.tabs.index(tab))

    def can_remove(self, tab: str) -> bool:
        """Excel needs a visible sheet, and custom views name sheets by number."""
        has_custom_views = markup.child(self._root, "customWorkbookViews") is not None
        return not has_custom_views and bool(self._visible() - {self.tabs.index(tab)})

    def link(self, part: str, kind: str) -> str:
        return link(self._rels, self._package.workbook_part, part, kind)

    def add_sheet(self, tab: str, part: str) -> None:
        used = {markup.index(each.get("sheetId")) or 0 for each in self._sheets}
        # Never reuse the id of a deleted sheet: old views and revisions may still refer to it.
        first = max(used) if max(used) < _LAST_SHEET_ID else 1
        number = next(n for n in itertools.count(max(first, 1)) if n not in used)
        attributes = {
            "name": markup.encode_text(tab),
            "sheetId": str(number),
            "r:id": self.link(part, "worksheet"),
        }
        if self._root.get("xmlns:r") != RELATIONSHIPS:
            attributes["xmlns:r"] = RELATIONSHIPS
        self._sheets.append(markup.append(self._list, "sheet", attributes))
        self.tabs.append(tab)

    def rename_sheet(self, tab: str, new: str) -> None:
        place = self.tabs.index(tab)
        self._sheets[place].set("name", markup.encode_text(new))
        self.tabs[place] = new

    def remove_sheet(self, tab: str) -> None:
        self.drop_names(lambda _, scope: scope == tab)
        place = self.tabs.index(tab)
        del self.tabs[place]
        self._list.remove(sheet := self._sheets.pop(place))
        self._rels[:] = [each for each in self._rels if each.get("Id") != relationship_id(sheet)]
        counters = [(name, "localSheetId") for name in self._names]
        counters += itertools.product(self._views, ("activeTab", "firstSheet"))
        for element, attribute in counters:
            number = markup.index(element.get(attribute))
            if number is not None and number >= place:
                element.set(attribute, str(number - 1 if number > place else min(self._visible())))

    def drop_names(self, unwanted: Callable[[str, str | None], bool]) -> None:
        """Drops the names for which `unwanted(name in lower case, scope)` holds."""
        self._names[:] = [
            each
            for each in self._names
            if not unwanted(each.get("name", "").lower(), self._scope(each))
        ]

    def define(self, name: DefinedName, *, hidden: bool = False) -> None:
        self.drop_names(lambda other, scope: (other, scope) == (name.name.lower(), name.scope))
        attributes = {"name": name.name}
        if name.scope is not None:
            attributes["localSheetId"] = str(self.tabs.index(name.scope))
        if hidden:
            attributes["hidden"] = "1"
        markup.append(self._names, "definedName", attributes).text = markup.encode_text(
            name.formula
        )

    def names(self) -> list[DefinedName]:
        return [DefinedName(e.get("name", ""), self._scope(e), e.text or "") for e in self._names]

    def recalculate_on_load(self) -> None:
        settings = markup.ensure_child(self._root, "calcPr", _ORDER)
        # XlsxWriter's calcId with fullCalcOnLoad marks a file whose zeros were never calculated.
        # Excel 2007 saves the same calcId, so drop it, or its real zeros would be distrusted.
        if settings.get("calcId") == XLSXWRITER_CALC_ID and not self._package.never_calculated:
            del settings.attrib["calcId"]
        settings.set("fullCalcOnLoad", "1")

    def finish(self) -> None:
        part = self._package.workbook_part
        # The chain lists cells with formulas, and Excel makes a new one if there is none.
        self._draft.remove(self._package.archive.related(part, "calcChain"))
        self._rels[:] = [e for e in self._rels if relationship(part, e).kind != "calcChain"]
        if len(self._names) == 0:
            self._root.remove(self._names)
        self._draft.write(part, markup.serialise(self._root))
        self._draft.write(rels_name(part), markup.serialise(self._rels))

    def _scope(self, name: Element) -> str | None:
        if "localSheetId" not in name.attrib:
            return None
        place = markup.index(name.get("localSheetId"))
        return self.tabs[place] if place is not None and place < len(self.tabs) else ""

    def _visible(self) -> set[int]:
        return {i for i, s in enumerate(self._sheets) if s.get("state", "visible") == "visible"}
