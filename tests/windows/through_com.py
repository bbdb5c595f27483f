"""Runs on Windows: the installed add-in's VBA, on the real shell, DLL and COM server.

Arguments: the add-in, and a site. Prints as JSON what each function gave, and what Python itself
gives. Only Excel is stood in for, by pyOpenVBA's interpreter.
"""

import ctypes
import json
import os
import sys

import pythoncom
from pyopenvba import interpreter as vba
from win32com.client import VARIANT, Dispatch

from firerisk_xl.excel.addin.trial_call import activate, invoke
from firerisk_xl.excel.functions import functions
from tests.excel import vba_host


def _for_com(value):
    """Typed as VBA types it, but for an error, which the server gets as an integer anyway."""
    if isinstance(value, tuple):
        return VARIANT(pythoncom.VT_ARRAY | pythoncom.VT_VARIANT, [*map(_for_com, value)])
    return pythoncom.Empty if value is None else value


class Real(vba_host.Outside):
    def __init__(self):
        super().__init__()
        self.shell = Dispatch("WScript.Shell")

    @vba.member
    def CurrentDirectory(self):
        return self.shell.CurrentDirectory.rstrip("\0")

    @vba.setter("CurrentDirectory")
    def _change_folder(self, folder):
        self.shell.CurrentDirectory = folder

    @vba.method
    def ExpandEnvironmentStrings(self, text):
        return self.shell.ExpandEnvironmentStrings(text).rstrip("\0")  # Wine 8 adds it

    @vba.method
    def FileExists(self, path):
        return Dispatch("Scripting.FileSystemObject").FileExists(path)

    @vba.method
    def Run(self, command, window, wait):
        return vba.VBAInt(self.shell.Run(command, int(window), wait), "Long")

    @vba.method
    def Load(self, path):
        self.library = path
        return vba.VBAInt(bool(ctypes.WinDLL(path)), "Long")

    @vba.method
    def Serve(self, command):
        self.server = activate(self.library, command)
        return self

    @vba.method
    def Module(self, name):
        return vba_host.Held(invoke(self.server, "Module", name))

    @vba.method
    def TupleFromArray(self, elements):
        given = _for_com(vba_host.to_python(elements))
        return vba_host.Held(invoke(self.server, "TupleFromArray", given))

    @vba.method
    def Call(self, module, name, arguments):
        return vba_host.Held(invoke(self.server, "Call", module.value, name, arguments.value))

    @vba.method
    def Var(self, held):
        found = invoke(self.server, "Var", held.value)
        return vba_host.to_vba([*map(list, found)] if isinstance(found, tuple) else found)


def results(excel):
    found = {}
    for name, function in functions().items():
        if name != "FR_WHY":
            found[name] = excel.formula(name, *function.example, cell="Own!Z1")
    found["error"] = excel.formula("FR_GATE_OR", vba.VBAErrorValue(2007), cell="Own!Z1")
    found["text"] = excel.formula("FR_GATE_OR", "Łódź å", cell="Own!Z1")
    found["FR_WHY"] = excel.formula("FR_WHY", excel.cells("Own!Z1"), cell="Own!Z2")
    return found


def main(addin, site):
    report, folder = {}, os.getcwd()
    for route, outside in (("direct", vba_host.Outside()), ("com", real := Real())):
        excel = vba_host.Excel(addin, outside=outside)
        excel.open_workbook(site)
        report[route] = results(excel)
    report["folder kept"] = os.getcwd() == folder
    asked = invoke(real.server, "Eval", "__import__('os').environ['LOCALAPPDATA']")
    report["server's folder"] = invoke(real.server, "Var", asked)
    # No Excel has the window that the button names, so its Python fails once it has started.
    excel.run("FireRisk_check", vba_host.Control(""))
    report["button"] = [dialog[1] for dialog in excel.dialogs]
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
