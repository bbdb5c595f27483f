"""Calls an FR_ function as FireRiskLink.cls does: through xlwings' DLL and its COM server.

`doctor` runs this module with the add-in's own Python, on Windows.
"""

from __future__ import annotations

import contextlib
import ctypes
import math
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from firerisk_xl.excel.addin.vba import SERVER_COMMAND


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("_", ctypes.c_void_p))


def activate(library: str, command: str) -> Any:
    """The server's IDispatch. It is started from the current folder, and ends with this process."""
    if sys.platform != "win32":
        raise OSError("xlwings' DLL is for Windows")
    pythoncom, found = import_module("pythoncom"), _Variant()
    # VBA hands a string to a DLL in the ANSI code page.
    ansi = command.encode("mbcs", "replace")
    if ctypes.WinDLL(library).XLPyDLLActivateAuto(ctypes.byref(found), ansi, 1):
        raise OSError(" ".join(ctypes.wstring_at(found.pointer).split()))
    return pythoncom.ObjectFromAddress(found.pointer, pythoncom.IID_IDispatch)


def invoke(server: Any, method: str, *arguments: object) -> Any:
    by_method = import_module("pythoncom").DISPATCH_METHOD
    return server.Invoke(server.GetIDsOfNames(method), 0, by_method, True, *arguments)


def main() -> None:
    with contextlib.chdir(Path(sys.executable).parent):
        server = activate(rf"{sys.prefix}\xlwings64-{version('xlwings')}.dll", SERVER_COMMAND)
    cells = ((0.1, 0.2),)
    given = invoke(server, "Tuple", "FR_GATE_OR", "en", "", ((cells, cells),))
    module = invoke(server, "Module", "firerisk_xl.excel.server")
    found = invoke(server, "Var", invoke(server, "Call", module, "compute", given))
    if not (isinstance(found, float) and math.isclose(found, 1 - 0.9 * 0.8)):
        sys.exit(f"FR_GATE_OR of 0.1 and 0.2 gave {found!r}")


if __name__ == "__main__":
    main()
