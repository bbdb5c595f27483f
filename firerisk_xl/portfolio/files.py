"""Which files a portfolio reads, and which it must not write."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from firerisk_xl.problems import FileError
from firerisk_xl.sheets.finding import resembles, spellings
from firerisk_xl.sheets.format import TEMPLATE_SHEETS
from firerisk_xl.sheets.reader import is_surveyed
from firerisk_xl.text import Text, fold
from firerisk_xl.xlsx import faults
from firerisk_xl.xlsx.package import Package, open_package
from firerisk_xl.xlsx.save import is_backup
from firerisk_xl.xlsx.site_file import ensure_replaceable

TITLE = Text("Portfolio", "Portfölj")
# The first tab of each kind of output. Importing them would load the live model and the comparison.
_FIRST_TABS = (
    TITLE,
    Text("Fire risk analysis", "Brandriskanalys"),
    Text("Live model", "Interaktiv modell"),
    Text("What changed", "Vad som har ändrats"),
)
# With those that cannot be read, so that a site saved in the wrong format is not just missed.
_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


def site_files(paths: Sequence[Path]) -> list[Path]:
    """Each file once, in an order that does not depend on how they were given."""
    found: dict[object, Path] = {}
    for path in paths:
        for file in _named_by(path):
            found.setdefault(_identity(file), file)
    return sorted(found.values(), key=lambda file: (fold(file.name), os.path.abspath(file)))


def _named_by(path: Path) -> Iterable[Path]:
    """A Windows shell leaves * and ? to the program. Brackets are common in names, so stay text."""
    if os.path.isdir(path):
        return _in_folder(path)
    if os.path.lexists(path) or not {"*", "?"} & set(str(path)):
        return [path]
    matches = sorted(map(Path, glob.glob(str(path).replace("[", "[[]"))))
    return [match for match in matches if _is_workbook(match)] or [path]


def _is_workbook(path: Path) -> bool:
    is_aside = path.name.startswith(("~$", ".")) or is_backup(path)
    return path.suffix.lower() in _SUFFIXES and not (is_aside or os.path.isdir(path))


def _in_folder(folder: Path) -> list[Path]:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        raise faults.system_fault(folder, error) from error
    files = [entry for entry in entries if _is_workbook(entry)]
    if not files:
        empty = Text(
            "The folder holds no workbooks. Folders within it are not searched: name them too.",
            "Mappen innehåller inga arbetsböcker. Undermappar genomsöks inte: ange dem också.",
        )
        raise faults.fault(folder, empty)
    return files


def _identity(file: Path) -> object:
    try:
        status = file.stat()
    except OSError:
        return os.path.abspath(file)
    # Some network drives give every file the number 0.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(file)


def has_inputs(package: Package) -> bool:
    needed = [sheet for sheet in TEMPLATE_SHEETS if sheet.required]
    tabs = package.sheet_names
    return any(resembles(tab, sheet) for tab in tabs for sheet in needed) or is_surveyed(tabs)


def is_report(package: Package) -> bool:
    """An earlier portfolio or another output, which often lies among the sites."""
    return any(_opens_with(package, title) for title in _FIRST_TABS)


def _opens_with(package: Package, title: Text) -> bool:
    return fold(package.sheet_names[0]) in spellings(title) and not has_inputs(package)


def refuse_if_open(file: Path) -> None:
    """What is on disk may not be what its author sees."""
    for program, lock in {"Excel": f"~${file.name}", "LibreOffice": f".~lock.{file.name}#"}.items():
        if os.path.lexists(file.parent / lock):
            raise faults.fault(file, faults.OPEN, program=program, lock=lock)


def check_output(output: Path, files: Sequence[Path]) -> None:
    """Among the files to read, only an earlier portfolio may be replaced, never a damaged site."""
    ensure_replaceable(output)
    if _identity(output) not in map(_identity, files):
        return
    try:
        if _opens_with(open_package(output), TITLE):
            return
    except FileError:
        pass
    message = Text(
        "This is one of the files to read, and would be lost. Choose another name.",
        "Det här är en av filerna som ska läsas, och den skulle gå förlorad. Välj ett annat namn.",
    )
    raise faults.fault(output, message)
