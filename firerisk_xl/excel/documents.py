"""Files that a button saves beside the workbook."""

from __future__ import annotations

import os
import subprocess
import sys
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from firerisk_xl.problems import FileError
from firerisk_xl.xlsx.save import write_file


def folder_of(book: Any) -> Path | None:
    """None where the workbook is unsaved, or lies in a cloud with no folder on this computer."""
    try:
        path = Path(book.fullname)
        return path.parent if path.is_absolute() and path.is_file() else None
    except Exception:  # xlwings fails in several ways on OneDrive, and macOS may deny the look
        return None


def save_and_open(data: bytes, folder: Path | None, name: str, suffix: str) -> Path:
    """In `folder` if it can be written to, or else in Documents or the home folder."""
    # Only trying tells: on Windows, os.access calls every folder writable.
    for place in filter(None, (folder, Path.home() / "Documents")):
        with suppress(FileError):
            path = _save(data, place, name, suffix)
            break
    else:
        path = _save(data, Path.home(), name, suffix)
    with suppress(OSError):  # no program may be there to open it
        _open(path)
    return path


def _save(data: bytes, folder: Path, name: str, suffix: str) -> Path:
    """Under a name that is free, so that nothing is overwritten."""
    paths = (folder / f"{name}{f' ({n})' * (n > 1)}{suffix}" for n in count(1))
    path = next(each for each in paths if not os.path.lexists(each))
    write_file(data, path, overwrite=False)
    return path


def _open(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
    elif sys.platform == "darwin":
        subprocess.run(["/usr/bin/open", str(path)], capture_output=True, check=False)
