import subprocess
import sys
import zipfile

import pytest

from firerisk_xl.problems import FileError
from firerisk_xl.xlsx import faults
from firerisk_xl.xlsx.package import open_package
from tests.shared import ROOT
from tests.xlsx import books
from tests.xlsx.books import SHEET, WORKBOOK, patched, zipped

GOOD = books.written()
COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(1016)
ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'
REFUSED = {
    "empty": (b"", "empty or truncated"),
    "truncated": (GOOD[:-200], "truncated.*Fetch it again"),
    "text": (b"Area;Part of", "not an .xlsx workbook.*save it as"),
    "other zip": (zipped({"a.txt": ""}), "not an .xlsx workbook"),
    "word": (patched(GOOD, WORKBOOK, r"workbook\b", "document"), "not an .xlsx workbook"),
    "xls": (COMPOUND + "Workbook".encode("utf-16-le"), r"\(\.xls\).*save it as"),
    "encrypted": (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "encrypted.*Remove the"),
    "ods": (zipped({"mimetype": "", "content.xml": ""}), r"\(\.ods\)"),
    "xlsb": (
        patched(
            zipped(books.parts(GOOD) | {"xl/w.bin": ""}), "_rels/.rels", "workbook.xml", "w.bin"
        ),
        r"\(\.xlsb\)",
    ),
    "strict": (
        patched(GOOD, WORKBOOK, books.MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main"),
        "Strict",
    ),
    "bzip2": (zipped(books.parts(GOOD), zipfile.ZIP_BZIP2), "damaged"),
    "bit rot": (zipped(books.parts(GOOD), zipfile.ZIP_STORED).replace(b">7<", b">8<"), "damaged"),
    "twins": (zipped(books.parts(GOOD) | {SHEET.upper(): ""}), "same name"),
    "lost sheet": (patched(GOOD, WORKBOOK, "rId1", "rId99"), "the sheet Data is lost"),
    "two sheet lists": (
        patched(
            books.written(names=("A", "B")), WORKBOOK, "/><sheet ", "/></sheets><sheets><sheet "
        ),
        "damaged",
    ),
    "entities": (patched(GOOD, SHEET, "<worksheet", ENTITIES + "<worksheet"), "DTD"),
    "deep": (books.with_cells("<a>" * 100_000 + "</a>" * 100_000), "nesting.*limit of 64 levels"),
    "long tag": (books.with_cells(f'<row a="{"x" * 3_000_000}"/>'), "limit of 2 MB"),
    "wide": (
        books.with_cells("".join(f'<row><c r="XFD{r}"><v>1</v></c></row>' for r in range(1, 400))),
        "limit of 5,000,000 cells",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_the_message_names_file_cause_and_cure(case):
    data, message = REFUSED[case]
    with pytest.raises(FileError, match=f"^site.xlsx: .*{message}") as raised:
        books.grids(data)
    assert raised.value.message.sv != raised.value.message.en


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(FileError, match=r"gone.xlsx: There is no such file"):
        open_package(tmp_path / "gone.xlsx")
    with pytest.raises(FileError, match="is a folder"):
        open_package(tmp_path)


@pytest.mark.parametrize(
    "limit",
    [
        "FILE_BYTES",
        "UNPACKED_BYTES",
        "PARTS",
        "RELATIONSHIPS",
        "STREAMED_BYTES",
        "STREAMED_ELEMENTS",
        "TREE_BYTES",
        "TREE_ELEMENTS",
        "XML_NAMES",
    ],
)
def test_each_limit_is_enforced(limit, monkeypatch, tmp_path):
    (path := tmp_path / "site.xlsx").write_bytes(GOOD)
    monkeypatch.setattr(faults, limit, 3)
    with pytest.raises(FileError, match="beyond the limit"):
        books.grids(open_package(path).data)


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with RLIMIT_AS")
@pytest.mark.parametrize("declared", ["truly", "falsely"])
@pytest.mark.slow
def test_a_zip_bomb_is_refused_under_a_memory_cap(declared, tmp_path):
    with zipfile.ZipFile(
        path := tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as out:
        for name, data in books.parts(GOOD).items():
            with out.open(name, "w") as stream:
                stream.write(data)
                for _ in range(160 if name == SHEET else 0):
                    stream.write(b" " * 2**20)
        if declared == "falsely":
            out.getinfo(SHEET).file_size = 5000
    script = """
import resource, sys
from firerisk_xl.xlsx.package import open_package
from firerisk_xl.xlsx.read import read_grids
pages = int(open("/proc/self/statm").read().split()[0])
cap = pages * resource.getpagesize() + 50 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
read_grids(open_package(sys.argv[1]), bool)
"""
    done = subprocess.run(
        [sys.executable, "-c", script, path], cwd=ROOT, capture_output=True, text=True
    )
    assert "FileError" in done.stderr.splitlines()[-1]
    assert ("limit of 100 MB" if declared == "truly" else "damaged") in done.stderr
