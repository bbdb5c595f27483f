"""The zip of parts that a workbook is, and the relationships between the parts."""

from __future__ import annotations

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from firerisk_xl.text import Text
from firerisk_xl.xlsx import faults, markup

CONTENT_TYPES = "[Content_Types].xml"
_FILE = Text("The file", "Filen")
_CHUNK = 2**18
COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    OverflowError,
    ValueError,
)


@dataclass(frozen=True)
class Relationship:
    """`kind` is the last word of the type, such as "worksheet". `part` is None if external."""

    id: str
    kind: str
    part: str | None


def part_key(name: str) -> str:
    """Part names ignore letter case and percent-encoding."""
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def rels_name(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def relationship(source: str, element: Element) -> Relationship:
    target = element.get("Target", "").replace("\\", "/")
    part = posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target)).lstrip("/")
    return Relationship(
        element.get("Id", ""),
        element.get("Type", "").rpartition("/")[2],
        None if element.get("TargetMode") == "External" else part,
    )


class Archive:
    def __init__(self, data: bytes, path: Path) -> None:
        self.path = path
        self._zip = _open_zip(data, path)
        self.entries = {part_key(entry.filename): entry for entry in self._zip.infolist()}
        self._relationships: dict[str, list[Relationship]] = {}
        self._links = 0
        if len(self.entries) < len(self._zip.infolist()):
            twice = Text("two parts have the same name", "två delar har samma namn")
            raise faults.fault(path, faults.DAMAGED, detail=twice)

    def __contains__(self, part: str) -> bool:
        return part_key(part) in self.entries

    def chunks(self, part: str, most: int = faults.UNPACKED_BYTES) -> Iterator[bytes]:
        entry = self.entries.get(part_key(part))
        if entry is None:
            raise faults.damaged(self.path, part)
        if entry.file_size > most:
            what = Text("The unpacked size of {p}", "Storleken på {p} efter uppackning").format(
                p=part
            )
            raise faults.too_large(self.path, what, most // faults.MB, "MB")
        try:
            # zipfile stops at the declared size, so an entry cannot unpack to more than it says.
            with self._zip.open(entry) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except _ZIP_FAULTS as error:
            raise faults.damaged(self.path, part) from error

    def read(self, part: str) -> bytes:
        return b"".join(self.chunks(part))

    def tree(self, part: str) -> Element:
        """A fresh tree, which the caller may change."""
        return markup.parse_tree(self.chunks(part, faults.TREE_BYTES), self.path, part)

    def stream(
        self, part: str, *handlers: *tuple[markup.Start, markup.Handler, markup.Handler]
    ) -> None:
        chunks = self.chunks(part, faults.STREAMED_BYTES)
        markup.parse(chunks, self.path, part, faults.STREAMED_ELEMENTS, handlers)

    def relationships(self, part: str) -> list[Relationship]:
        """Those of a part, or with "" those of the package."""
        if part not in self._relationships:
            elements = list(self.tree(rels_name(part))) if rels_name(part) in self else []
            self._links += len(elements)
            if self._links > faults.RELATIONSHIPS:
                unit = Text("links", "länkar")
                raise faults.too_large(self.path, _FILE, faults.RELATIONSHIPS, unit)
            self._relationships[part] = [relationship(part, element) for element in elements]
        return self._relationships[part]

    def related(self, part: str, kind: str) -> list[str]:
        found = (each.part for each in self.relationships(part) if each.kind == kind)
        return [target for target in found if target and target in self]

    def reachable(self, *starts: str, closed: frozenset[str] = frozenset()) -> set[str]:
        """The keys of all parts that `starts` lead to, not passing through `closed` keys."""
        seen, waiting = set(), list(starts)
        while waiting:
            part = waiting.pop()
            if (key := part_key(part)) not in seen and key not in closed:
                seen.add(key)
                waiting += [each.part for each in self.relationships(part) if each.part]
        return seen


def _open_zip(data: bytes, path: Path) -> zipfile.ZipFile:
    if data.startswith(COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise faults.fault(path, faults.ENCRYPTED)
        raise faults.fault(path, faults.OTHER_FORMAT, format="Excel 97–2003 (.xls)")
    if not b"PK".startswith(data[:2]):
        raise faults.fault(path, faults.NO_WORKBOOK)
    # Counted before zipfile builds an object for each entry.
    if data.count(b"PK\x01\x02") > faults.PARTS:
        raise faults.too_large(path, _FILE, faults.PARTS, Text("parts", "delar"))
    try:
        opened = zipfile.ZipFile(io.BytesIO(data))
    except _ZIP_FAULTS as error:
        raise faults.fault(path, faults.TRUNCATED) from error
    if sum(entry.file_size for entry in opened.infolist()) > faults.UNPACKED_BYTES:
        what = Text("The unpacked size of the file", "Filens uppackade storlek")
        raise faults.too_large(path, what, faults.UNPACKED_BYTES // faults.MB, "MB")
    for entry in opened.infolist():
        if entry.flag_bits & 1:
            raise faults.fault(path, faults.ENCRYPTED)
        # Other methods unpack without bound, and Excel does not read them.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise faults.damaged(path, entry.filename)
    return opened
