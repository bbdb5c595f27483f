"""Runs the built add-in's VBA in pyOpenVBA's interpreter, on its model of Excel.

Only what lies outside VBA is stood in for: the shell, AppleScript, the DLL and the COM server.
The last passes values as pywin32 does, to the real Python functions.
"""

import datetime as dt
import re
from decimal import Decimal
from importlib import import_module

from pyopenvba import ExcelFile
from pyopenvba import interpreter as vba
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._model import Application, Range
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._preprocess import strip_directives

from firerisk_xl.excel.addin.vba import CLASSES, ENTRIES, STATE

_OUTSIDE = """
Public Function LoadLibraryW(path)
    LoadLibraryW = CreateObject("Outside").Load(path)
End Function
Public Function XLPyDLLActivateAuto(server, commandLine, mode)
    Set server = CreateObject("Outside").Serve(commandLine)
End Function
Public Function AppleScriptTask(script, handler, request)
    AppleScriptTask = CreateObject("Outside").Task(script, handler, request)
End Function
"""


def to_python(value):
    if isinstance(value, vba.VBAErrorValue):
        return value.number - 2146828288
    if isinstance(value, vba.VBAArray) and value.dimensions == 2:
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(to_python(value.get([r, c])) for c in columns) for r in rows)
    if isinstance(value, vba.VBAArray):
        return tuple(map(to_python, value.elements()))
    if isinstance(value, vba.VBADate):
        return value.to_datetime().replace(tzinfo=dt.UTC)
    if isinstance(value, vba.VBACurrency):
        return Decimal(str(value))
    return None if value is vba.EMPTY else int(value) if isinstance(value, vba.VBAInt) else value


def to_vba(value):
    assert type(value) in (str, float, bool, int, list), f"COM cannot pass {value!r}"
    if isinstance(value, list):
        items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
        return vba.VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
    return vba.VBAInt(value, "Long") if type(value) is int else value


class Held(vba.VBAObject):
    def __init__(self, value):
        self.value = value


class Control(vba.VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, tag):
        self.tag = tag

    @vba.member
    def Tag(self):
        return self.tag


class Outside(vba.VBAObject):
    """WScript.Shell, the FileSystemObject, the DLL and the server, all in one."""

    def __init__(self):
        self.commands, self.libraries, self.asked = [], [], []
        self.exit_status, self.has_library, self.has_python = 0, True, True
        self.folder, self.while_running = r"C:\Documents", lambda: None

    @vba.member
    def CurrentDirectory(self):
        return self.folder

    @vba.setter("CurrentDirectory")
    def _change_folder(self, folder):
        self.folder = folder

    @vba.method
    def ExpandEnvironmentStrings(self, text):
        return text.replace("%LOCALAPPDATA%", r"D:\Łukasz\Local")

    @vba.method
    def FileExists(self, path):
        return self.has_library if path.endswith(".dll") else self.has_python

    @vba.method
    def Run(self, command, window, wait):
        self.commands.append(command)
        self.while_running()
        return vba.VBAInt(self.exit_status, "Long")

    @vba.method
    def Task(self, script, handler, request):
        self.commands.append((script, handler, request))
        return ""

    @vba.method
    def Load(self, path):
        self.libraries.append(path)
        return vba.VBAInt(self.has_library, "Long")

    @vba.method
    def Serve(self, command):
        self.commands.append(command)
        self.served_from = self.folder
        return self

    @vba.method
    def Module(self, name):
        return Held(import_module(name))

    @vba.method
    def TupleFromArray(self, elements):
        return Held(to_python(elements))

    @vba.method
    def Call(self, module, name, arguments):
        self.asked.append(name)
        return Held(getattr(module.value, name)(*arguments.value))

    @vba.method
    def Var(self, held):
        return to_vba(held.value)


for _member, _getter in {"Caller": lambda app: app.caller, "Hwnd": lambda app: 4242}.items():
    Application.vba_add_member(MemberSpec(_member, "property", _getter))


def _add_setting(name, default):
    def put(app, value):
        vars(app)[name] = value

    Application.vba_add_member(
        MemberSpec(name, "property", lambda a: vars(a).get(name, default), put)
    )


_add_setting("CopyObjectsWithCells", True)
_add_setting("EnableCancelKey", 1)


class Excel(ExcelApplication):
    def __init__(self, addin, on_mac=False, outside=None):
        super().__init__()
        self.outside = outside or Outside()
        self.interpreter.host.create = lambda name: self.outside
        self.add_module(_OUTSIDE, name="Outside")
        with ExcelFile(addin) as file:
            for name in (STATE, *CLASSES, ENTRIES):
                kind = "class" if name in CLASSES else "standard"
                code = strip_directives(file.get_module(name), constants={"Mac": on_mac})
                code = re.sub(r".*Declare PtrSafe.*", "", code).replace("StrPtr(", "(")
                self.add_module(code, name=name, kind=kind)

    def cells(self, address):
        sheet, _, cells = address.rpartition("!")
        return self.workbook.vba_get("Worksheets", [sheet or 1]).vba_get("Range", [cells])

    def formula(self, name, *arguments, cell="Z1"):
        """What `cell` gets from a function. None leaves an argument out; an error is its number."""
        self.application.caller = self.cells(cell)
        result = self.run(name, *map(self._argument, arguments))
        return result.number if isinstance(result, vba.VBAErrorValue) else result

    def _argument(self, value):
        if isinstance(value, list):
            return to_vba([[_as_typed(item) for item in row] for row in value])
        return vba.MISSING if value is None else _as_typed(value)


def _as_typed(value):
    """Every number in a formula is a Double."""
    return float(value) if type(value) is int else value


class _Letters(vba.VBAObject):
    """Both a run of characters and its font."""

    def __init__(self, struck):
        self.struck = struck

    @vba.member
    def Font(self):
        return self

    @vba.member
    def Strikethrough(self):
        return self.struck

    @vba.member
    def Superscript(self):
        return False


def with_struck_letters(monkeypatch, text, count):
    """Makes the first letters struck in the cell that holds `text`."""
    get = Range.vba_get

    def answer(cells, name, arguments=(), *rest):
        if name in ("Font", "Characters") and get(cells, "Value2") == text:
            return _Letters(int(arguments[0]) <= count if arguments else vba.NULL)
        return get(cells, name, arguments, *rest)

    monkeypatch.setattr(Range, "vba_get", answer)
