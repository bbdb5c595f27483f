"""Files that a button saves beside the workbook."""

from __future__ import annotations

import os
import subprocess
import sys
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from firerisk_xl.xlsx.save import write_file


def folder_of(book: Any) -> Path | None:
    """None where the workbook is unsaved, or lies in a cloud with no folder on this computer."""
    try:
        path = Path(book.fullname)
    except Exception:  # xlwings fails in several ways on OneDrive and SharePoint
        return None
    return path.parent if path.is_absolute() and path.is_file() else None


def save_and_open(data: bytes, folder: Path | None, name: str, suffix: str) -> Path:
    """Under a name that is free, so that nothing is overwritten."""
    if not (folder and os.access(folder, os.W_OK)):
        documents = Path.home() / "Documents"
        folder = documents if documents.is_dir() else Path.home()
    paths = (folder / f"{name}{f' ({n})' * (n > 1)}{suffix}" for n in count(1))
    path = next(each for each in paths if not os.path.lexists(each))
    write_file(data, path, overwrite=False)
    with suppress(OSError):  # no program may be there to open it
        _open(path)
    return path


def _open(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
    elif sys.platform == "darwin":
        subprocess.run(["/usr/bin/open", str(path)], capture_output=True, check=False)
