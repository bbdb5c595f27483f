"""The one place that imports xlwings, as a plain import can harm the user's Excel.

What xlwings 0.37 does at import and at exit:

- On Windows an exit hook ends by force every EXCEL.EXE whose window it cannot find, unsaved work
  and all. On macOS an exit hook runs any macro named CleanUp. Both are taken out.
- Its paid part looks for a licence key in the calling workbook and in the user's files. That part
  is not loaded.
- On Windows pywin32 writes wrappers for Excel into a cache in TEMP, where a clean-up or another
  program can leave them broken. Ours go into our own folder.
- It changes the working folder and changes it back, and patches one class of pywin32, in this
  process only. Those are left alone.
"""

from __future__ import annotations

import atexit
import os
import sys
from importlib import import_module
from typing import Any

from firerisk_xl.excel.places import Windows, this_system


def import_xlwings() -> Any:
    if "xlwings" not in sys.modules:
        sys.modules["xlwings.pro"] = None  # type: ignore[assignment]
        os.environ.pop("XLWINGS_ON_SERVER", None)
        if isinstance(system := this_system(), Windows):
            _keep_wrappers_in(str(system.com_wrappers))
    try:
        return import_module("xlwings")
    finally:
        for name in ("xlwings._xlwindows", "xlwings._xlmac"):
            if module := sys.modules.get(name):
                atexit.unregister(module.cleanup)


def _keep_wrappers_in(folder: str) -> None:
    win32com: Any = import_module("win32com")
    win32com.__gen_path__ = folder
    win32com.gen_py.__path__ = [folder]
