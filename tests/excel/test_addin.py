"""The built add-in: its package, its VBA as read by others, and its ribbon."""

import re
import shlex
import zipfile
from dataclasses import replace
from xml.etree.ElementTree import fromstring

import pytest
from pyopenvba import ExcelFile, check_file
from pyopenvba.interpreter import Interpreter
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_workbook

from firerisk_xl.excel import actions
from firerisk_xl.excel.addin import vba
from firerisk_xl.excel.addin.build import RIBBON, build, is_current, settings_of
from firerisk_xl.excel.buttons import BUTTONS
from firerisk_xl.excel.functions import functions
from firerisk_xl.excel.request import decoded
from firerisk_xl.sheets.optional import OPTIONAL_SHEETS
from tests.excel.samples import SETTINGS, workbook
from tests.excel.vba_host import Control, Excel
from tests.office import needs_validator, validation_errors

SYSTEMS = {
    "64-bit Windows": {},
    "32-bit Windows": {"Win64": 0},
    "macOS": {"Mac": 1, "Win32": 0, "Win64": 0},
}


def lint(path, constants):
    found = analyze_workbook(
        path, conditional_compilation=ConditionalCompilationEnvironment(constants)
    )
    return [f"{module}: {each.message}" for module, faults in found.items() for each in faults]


def controls(addin):
    with zipfile.ZipFile(addin) as package:
        return [each for each in fromstring(package.read(RIBBON)).iter() if each.get("id")]


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.slow
def test_the_vba_passes_lint(addin, system):
    # The linter has the library of Office for Windows, which lacks this one function.
    known = "Variable not defined: 'AppleScriptTask'" if system == "macOS" else None
    assert [
        fault for fault in lint(addin, SYSTEMS[system]) if not known or known not in fault
    ] == []


@pytest.mark.slow
def test_the_lint_sees_a_planted_fault(addin, tmp_path):
    with ExcelFile(addin) as file:
        file.set_module(vba.ENTRIES, file.get_module(vba.ENTRIES).replace(".Press ", ".Pres ", 1))
        file.save(tmp_path / "faulty.xlam")
    assert any("Pres" in fault for fault in lint(tmp_path / "faulty.xlam", {}))


@pytest.mark.parametrize("language", ["en", "sv"])
def test_the_vba_keeps_within_the_compilers_limits(language):
    for code in vba.modules(replace(SETTINGS, language=language)).values():
        assert code.isascii()
        assert max(map(len, code.splitlines())) <= 1023
        assert not re.search(r"(.* _\n){25}", code)


def test_another_library_reads_back_just_our_modules(addin):
    from oletools.olevba import VBA_Parser

    parser = VBA_Parser(str(addin))
    found = {name.partition(".")[0]: code for _, _, name, code in parser.extract_macros()}
    parser.close()
    assert set(found) == {*vba.modules(SETTINGS), "Sheet2"}
    for name, code in vba.modules(SETTINGS).items():
        assert found[name].replace("\r\n", "\n").endswith(code)
    assert not check_file(addin).issues


@needs_validator
def test_the_package_and_the_ribbon_are_valid(addin):
    # Excel itself wrote this value, for full picture quality, into xlwings' empty add-in.
    assert [each for each in validation_errors(addin) if "'defaultImageDpi'" not in each] == []


def test_the_add_in_knows_what_it_was_built_for(addin):
    assert settings_of(addin) == SETTINGS
    assert is_current(addin, SETTINGS)
    assert not is_current(addin, replace(SETTINGS, xlwings="0.1"))


@pytest.mark.parametrize("text", ["", 'Åsa "α" 😀\n', "plain"])
def test_any_text_survives_as_vba(text):
    runner = Interpreter()
    runner.add_module(f"Function Said()\nSaid = {vba.literal(text)}\nEnd Function")
    assert runner.run("Said").encode("utf-16", "surrogatepass").decode("utf-16") == text


def test_the_ribbon_speaks_swedish_and_offers_each_optional_sheet(tmp_path):
    (tmp_path / "sv.xlam").write_bytes(build(replace(SETTINGS, language="sv")))
    found = controls(tmp_path / "sv.xlam")
    labels = {each.get("label") for each in found}
    assert {"Brandrisk", "Kör allt", *(sheet.name.sv for sheet in OPTIONAL_SHEETS)} <= labels
    assert len({each.get("id") for each in found}) == len(found)


@pytest.mark.parametrize("on_mac", [False, True])
def test_every_ribbon_callback_reaches_its_python_action(addin, tmp_path, on_mac):
    name = "Åsa's %PATH% a=b & $(c) `d`.xlsx"
    (tmp_path / name).write_bytes(workbook(Site=[]))
    excel = Excel(addin, on_mac)
    excel.open_workbook(tmp_path / name)
    pressed = set()
    for control in filter(lambda each: each.get("onAction"), controls(addin)):
        excel.run(control.get("onAction"), Control(control.get("tag", "")))
        command = excel.outside.commands.pop()
        if on_mac:
            assert command[:2] == ("firerisk.applescript", "press")
            request = command[2].split(" ")
        else:
            *start, request = shlex.split(command.replace("\\", "/"))[:4], command.split(" ")[-5:]
            assert start == [[SETTINGS.python.replace("\\", "/"), "-I", "-m", "firerisk_xl.excel"]]
        action, language, book, choice, window = request
        assert all(re.fullmatch(r"[a-zA-Z0-9_]+", word) for word in request)
        assert (language, int(window)) == ("en", 0 if on_mac else 4242)
        assert (decoded(book), decoded(choice)) == (name, control.get("tag", ""))
        assert callable(getattr(actions, action))
        pressed.add(action)
    assert pressed == set(BUTTONS)
    assert not excel.dialogs


def test_with_no_workbook_only_some_buttons_start_python(addin):
    excel = Excel(addin)
    excel.run("FireRisk_run_all", Control(""))
    assert "Open a site's workbook first" in excel.dialogs[0][1]
    assert not excel.outside.commands
    excel.run("FireRisk_new_site", Control(""))
    assert " new_site " in excel.outside.commands[0]


def test_settings_in_a_workbook_or_beside_it_change_nothing(addin, tmp_path):
    """The sheet and the file that xlwings' own VBA would obey, and a sheet that it would run."""

    def commands(folder, **sheets):
        (folder / "site.xlsx").write_bytes(workbook(Own=[], **sheets))
        excel = Excel(addin)
        excel.open_workbook(folder / "site.xlsx")
        excel.run("FireRisk_check", Control(""))
        excel.formula("FR_GATE_OR", 0.5)
        return excel.outside.commands, excel.outside.libraries

    plain, sheets = commands(tmp_path), {"firerisk_xl.py": [["print(1)"]]}
    for project in ("xlwings", "myaddin", "firerisk"):
        (tmp_path / f"{project}.conf").write_text('"INTERPRETER_WIN","other.exe"\n')
        sheets[f"{project}.conf"] = [["INTERPRETER_WIN", "other.exe"]]
    assert commands(tmp_path, **sheets) == plain
    assert len(plain[0]) == 2
    assert all('.exe" -I -m ' in command and tmp_path.name not in command for command in plain[0])
    assert plain[1] == [rf"{SETTINGS.prefix}\xlwings64-{SETTINGS.xlwings}.dll"]


def test_a_formula_can_call_nothing_but_the_fr_functions(addin):
    with ExcelFile(addin) as file:
        plain = [m.source for m in file.vba_project().modules if m.kind.name == "standard"]
    assert set(re.findall(r"(?:Function|Declare) (\w+)", "".join(plain))) == set(functions())


def test_the_com_server_has_the_methods_that_the_vba_calls():
    from importlib.metadata import distribution

    served = distribution("xlwings").locate_file("xlwings/com_server.py").read_text()
    called = set(re.findall(r"\bserver\.(\w+)\(", vba.modules(SETTINGS)[vba.LINK]))
    assert len(called) == 4
    assert all(f'"{name}",' in served and f"def {name}(self" in served for name in called)
