"""A workbook file, held as it was on disk: its sheets and names, but not yet its cells."""

from __future__ import annotations

import os
import stat
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

from firerisk_xl.text import Text
from firerisk_xl.xlsx import faults, markup
from firerisk_xl.xlsx.archive import CONTENT_TYPES, Archive, part_key

_STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_SUFFIXES = {
    "sheet.macroenabled.main+xml": ".xlsm",
    "template.macroenabled.main+xml": ".xltm",
    "template.main+xml": ".xltx",
}
XLSXWRITER_CALC_ID = "124519"


@dataclass(frozen=True)
class Sheet:
    """`kind` is "worksheet", "chartsheet" and so on. Old macro modules have no part."""

    name: str
    kind: str
    part: str


@dataclass(frozen=True, eq=False, repr=False)
class Package:
    path: Path
    data: bytes
    archive: Archive
    workbook_part: str
    workbook: Element
    sheets: tuple[Sheet, ...]

    @classmethod
    def from_bytes(cls, data: bytes, path: str | os.PathLike[str]) -> Package:
        """`path` is the file that messages name, and the one that a save compares with."""
        archive = Archive(data, Path(path))
        part = _workbook_part(archive)
        workbook = archive.tree(part)
        if markup.local(workbook.tag) != "workbook":
            raise faults.fault(archive.path, faults.NO_WORKBOOK)
        if _STRICT in workbook.attrib.values():
            raise faults.fault(archive.path, faults.OTHER_FORMAT, format="Strict Open XML")
        return cls(archive.path, data, archive, part, workbook, _sheets(archive, part, workbook))

    @property
    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self.sheets]

    @property
    def suffix(self) -> str:
        """The file extension that fits the content."""
        kinds = {
            part_key(entry.get("PartName") or entry.get("Extension", "")): entry.get("ContentType")
            for entry in self.archive.tree(CONTENT_TYPES)
        }
        kind = (kinds.get(part_key(self.workbook_part)) or kinds.get("xml") or "").lower()
        return next((end for known, end in _SUFFIXES.items() if kind.endswith(known)), ".xlsx")

    @property
    def counts_from_1904(self) -> bool:
        return markup.is_on(self._setting("workbookPr", "date1904"))

    @property
    def recalculates_on_load(self) -> bool:
        """A program that changes cells, but cannot calculate, asks Excel for that."""
        return markup.is_on(self._setting("calcPr", "fullCalcOnLoad"))

    @property
    def never_calculated(self) -> bool:
        """Whether XlsxWriter made the file and no spreadsheet program has saved it since."""
        return self.recalculates_on_load and self._setting("calcPr", "calcId") == XLSXWRITER_CALC_ID

    @property
    def from_libreoffice(self) -> bool:
        """It saves XlsxWriter's placeholders as results, unless told to recalculate."""
        return self._setting("fileVersion", "appName") == "Calc"

    @property
    def saved_without_calculating(self) -> bool:
        """Whether calculation was manual and not done on saving, or was interrupted."""
        is_manual = self._setting("calcPr", "calcMode") == "manual"
        skipped = is_manual and self._setting("calcPr", "calcOnSave") in ("0", "false")
        return skipped or self._setting("calcPr", "calcCompleted") in ("0", "false")

    def related(self, kind: str) -> str | None:
        """The workbook's part of that kind, such as "styles"."""
        return next(iter(self.archive.related(self.workbook_part, kind)), None)

    def _setting(self, element: str, attribute: str) -> str | None:
        found = markup.child(self.workbook, element)
        return None if found is None else found.get(attribute)


def open_package(path: str | os.PathLike[str]) -> Package:
    path = Path(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise faults.fault(path, faults.FOLDER)
        if status.st_size > faults.FILE_BYTES:
            what = Text("The size of the file", "Filens storlek")
            raise faults.too_large(path, what, faults.FILE_BYTES // faults.MB, "MB")
        data = path.read_bytes()
    except OSError as error:
        raise faults.system_fault(path, error) from error
    return Package.from_bytes(data, path)


def relationship_id(sheet: Element) -> str | None:
    return next((value for name, value in sheet.attrib.items() if name.endswith(":id")), None)


def _workbook_part(archive: Archive) -> str:
    if "mimetype" in archive and "content.xml" in archive:
        raise faults.fault(archive.path, faults.OTHER_FORMAT, format="OpenDocument (.ods)")
    parts = archive.related("", "officeDocument")
    if not parts or CONTENT_TYPES not in archive:
        raise faults.fault(archive.path, faults.NO_WORKBOOK)
    if parts[0].lower().endswith(".bin"):
        raise faults.fault(archive.path, faults.OTHER_FORMAT, format="Excel Binary (.xlsb)")
    return parts[0]


def _sheets(archive: Archive, part: str, workbook: Element) -> tuple[Sheet, ...]:
    targets = {each.id: each for each in archive.relationships(part)}
    sheets = []
    for element in markup.children(workbook, "sheets", "sheet"):
        name, link = markup.decode_text(element.get("name", "")), relationship_id(element)
        target = targets.get(link or "")
        if link == "":
            sheets.append(Sheet(name, "module", ""))
        elif target and target.part and target.part in archive:
            sheets.append(Sheet(name, target.kind, target.part))
        else:
            lost = Text("the sheet {name} is lost", "bladet {name} saknas").format(name=name)
            raise faults.fault(archive.path, faults.DAMAGED, detail=lost)
    parts = [part_key(sheet.part) for sheet in sheets if sheet.part]
    names = {sheet.name.lower() for sheet in sheets if sheet.name}
    lists = markup.children(workbook, "sheets")
    if not parts or len(lists) > 1 or len(set(parts)) < len(parts) or len(names) < len(sheets):
        raise faults.damaged(archive.path, part)
    return tuple(sheets)
