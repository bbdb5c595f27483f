"""The life of an installation on Windows Python, under Wine, in the order that it is lived.

The offline bundle installs on a PC with no Python, the commands and functions are used, the
ordinary installer upgrades, and a removal is cut short and finished.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from firerisk_xl.cli import main
from firerisk_xl.excel.addin.build import settings_of
from firerisk_xl.excel.functions import functions
from install import bundle
from tests.office import as_saved_by_excel_16
from tests.shared import ROOT
from tests.sites import SIMPLE, workbook_of
from tests.windows.wine import PC, PYTHON, USER, needs_wine, windows_path

pytestmark = [needs_wine, pytest.mark.slow, pytest.mark.xdist_group("wine")]

# Runs a command while a file is held as Excel holds it: others may read it, and no more.
HOLDING = """
import ctypes, subprocess, sys
READ, SHARE_READ, EXISTING = ctypes.c_ulong(0x80000000), 1, 3
assert ctypes.windll.kernel32.CreateFileW(sys.argv[1], READ, SHARE_READ, 0, EXISTING, 0, 0) != -1
sys.exit(subprocess.call(["cmd", "/c", "call", *sys.argv[2:]]))
"""
# Prints each program that is asked for, and lets none start.
WATCHING = """
import sys
def watch(event, details):
    if event == "subprocess.Popen" and "task" in details[1]:
        print(details[1].split()[0], flush=True)
        raise OSError
sys.addaudithook(watch)
{importing}
assert xlwings.engines.active.impl is xlwings._xlwindows.engine
"""


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    pc = PC(tmp_path_factory.mktemp("wine") / "prefix")
    try:
        pc.start()
        yield pc
    finally:
        pc.shut_down()
        shutil.rmtree(pc.drive, ignore_errors=True)  # over a gigabyte


@pytest.fixture(scope="module")
def offline(pc):
    """The bundle, installed."""
    folder = pc.home / "Downloads" / "Brandrisk på väg (1)"
    bundle.build(folder, Path(PYTHON))
    said = pc.double_click(folder / "install-windows.cmd")
    assert "An FR_ function answers" in said and USER in said and "Done." in said
    return folder


@pytest.fixture(scope="module")
def download(pc, offline):
    """The project in Downloads, and the variables of a PC with Python and an index of packages."""
    folder, wheels = pc.home / "Downloads" / "Källkod Ł", offline / "wheels"
    for part in ("firerisk_xl", "install", "workbooks"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    for part in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / part, folder)
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--dest", wheels]
    subprocess.run([*pip, "hatchling", "editables"], check=True)
    (pc.drive / "wheels").symlink_to(wheels)
    (pc.drive / "Python").symlink_to(PYTHON)
    index = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": r"C:\wheels", "PIP_NO_COMPILE": "0"}
    return folder, {"WINEPATH": r"C:\Python", **index}


def holding(pc, offline, held, *command):
    (script := pc.drive / "holding.py").write_text(HOLDING)
    return pc.run(offline / "python/python.exe", script, held, *command, status=1)


def on_linux(command, site):
    return json.loads(CliRunner().invoke(main, [command, str(site), "--json", "-"]).stdout)


def nearly(tree):
    """The two systems' mathematical libraries differ in the last digits."""
    if isinstance(tree, dict):
        return {key: nearly(branch) for key, branch in tree.items()}
    if isinstance(tree, list):
        return [*map(nearly, tree)]
    return pytest.approx(tree, rel=1e-7, abs=1e-9) if isinstance(tree, float) else tree


def test_the_add_in_names_no_folder_of_this_pc(pc, offline):
    assert settings_of(pc.addin).python == r"%LOCALAPPDATA%\firerisk\env\Scripts\python.exe"


@pytest.mark.parametrize("example", ["abb", "sawmill"])
def test_a_run_on_a_workbook_saved_by_excel_16_equals_that_on_linux(pc, offline, tmp_path, example):
    saved = as_saved_by_excel_16((ROOT / "workbooks" / f"{example}.xlsx").read_bytes())
    here, there = tmp_path / "site.xlsx", pc.documents / f"Łódź {example}.xlsx"
    for path in (here, there):
        path.write_bytes(saved)
    assert there.name in pc.firerisk("run", there.name, "--json", "results.json")
    on_windows = json.loads((pc.documents / "results.json").read_text())
    assert on_windows == nearly(on_linux("run", here))
    assert len(there.read_bytes()) == pytest.approx(len(here.read_bytes()), rel=0.02)


def test_every_other_command(pc, offline):
    pc.firerisk("new", "ny.xlsx", "--language", "sv")
    pc.firerisk("add-sheet", "ny.xlsx", "Fault trees")
    pc.firerisk("check", "ny.xlsx")
    pc.firerisk("share", "ny.xlsx", "-o", "kund.xlsx")
    pc.firerisk("report", "ny.xlsx", "-o", "rapport.docx")
    pc.firerisk("live", "ny.xlsx", "-o", "modell.xlsx")
    pc.firerisk("compare", "ny.xlsx", "ny.xlsx", "-o", "jämförelse.xlsx")
    for name in ("kund.xlsx", "rapport.docx", "modell.xlsx", "jämförelse.xlsx"):
        assert (pc.documents / name).exists()
    pc.firerisk("firm", "--name", "Łódź Brand AB")
    assert "Łódź Brand AB" in pc.firerisk("firm")
    site = pc.documents / "ny.xlsx"
    on_windows = json.loads(pc.firerisk("faulttree", site.name, "--json", "-"))
    assert on_windows == nearly(on_linux("faulttree", site))


def test_only_portfolio_takes_a_name_for_a_pattern(pc, offline):
    meant, other = (workbook_of(SIMPLE, pc.documents / f"Hall {n}.xlsx") for n in ("[1]", "1"))
    before = other.read_bytes()
    pc.firerisk("run", meant.name)
    assert other.read_bytes() == before != meant.read_bytes()
    said = pc.firerisk("portfolio", "Hall*.xlsx", "-o", "all.xlsx", "--jobs", "2")
    assert "Hall [1]:" in said and "Hall 1:" in said


def test_a_workbook_that_excel_holds_is_left_alone(pc, offline):
    site = workbook_of(SIMPLE, pc.documents / "open.xlsx")
    before = site.read_bytes()
    said = holding(pc, offline, site, pc.own / "firerisk.cmd", "run", site)
    assert "Close the file if it is open in Excel" in said
    assert site.read_bytes() == before


@pytest.mark.parametrize(
    ("importing", "started"),
    [
        ("import xlwings", "tasklist\n"),
        ("from firerisk_xl.excel.xlwings_import import *; xlwings = import_xlwings()", ""),
    ],
)
def test_the_hook_that_ends_excel_processes_is_taken_out(pc, offline, importing, started):
    (script := pc.drive / "watching.py").write_text(WATCHING.format(importing=importing))
    assert pc.python("-I", script) == started


def test_each_function_answers_through_the_vba_the_dll_and_com(pc, offline):
    from tests.excel.samples import SITE, workbook

    # The example of FR_LOSS_IF names a quantity FIRES.
    rows = [["FIRES" if cell == "F" else cell for cell in row] for row in SITE["Parameters"]]
    (site := pc.documents / "functions.xlsx").write_bytes(workbook(**SITE | {"Parameters": rows}))
    # Last on the path, so that the installed package is the one in use.
    start = f"import sys; sys.path.append(r'{windows_path(ROOT)}'); "
    start += "from tests.windows.through_com import main; main(*sys.argv[1:])"
    report = json.loads(pc.python("-I", "-B", "-c", start, pc.addin, site))
    answers = report["com"]
    assert answers == report["direct"]
    assert set(functions()) <= set(answers)
    assert {name for name, value in answers.items() if type(value) is int} == {"error", "text"}
    assert answers["error"] == 2007 and "Łódź å" in answers["FR_WHY"]
    assert report["folder kept"] and report["server's folder"] == pc.path(pc.own.parent)
    (message,) = report["button"]
    assert pc.path(pc.own / "firerisk.log") in message
    assert ": check\n" in (pc.own / "firerisk.log").read_text(encoding="utf-8")


def test_an_upgrade_finds_a_held_add_in_before_it_does_anything(pc, offline):
    before = set(pc.own.iterdir())
    said = holding(pc, offline, pc.addin, offline / "install-windows.cmd")
    assert "Close Excel" in said and "Copying" not in said
    assert set(pc.own.iterdir()) == before


def test_the_ordinary_installer_upgrades(pc, download):
    folder, variables = download
    said = pc.double_click(folder / "install/install-windows.cmd", **variables)
    assert "An FR_ function answers" in said and "Done." in said
    assert not [*pc.own.glob("env-*"), *pc.own.glob("python-*")]


def test_a_checkout_runs_its_example_under_a_path_that_is_not_ascii(pc, download):
    folder, variables = download
    # The libraries are lent from the installation, as pip takes a minute over them under Wine.
    (lent := pc.drive / "libraries").mkdir()
    for each in (pc.own / "env/Lib/site-packages").iterdir():
        if not each.name.startswith(("firerisk", "pip")):
            (lent / each.name).symlink_to(each)
    checkout = folder / "install/checkout.py"
    pc.run(r"C:\Python\python.exe", checkout, "example", PYTHONPATH=pc.path(lent), **variables)
    assert (folder / "output/abb.xlsx").exists()
    pc.run(folder / ".venv/Scripts/python.exe", "-I", "-c", "import firerisk_xl")


def test_a_removal_that_was_cut_short_can_be_finished(pc, offline):
    held = pc.own / "env/Lib/site-packages/xlsxwriter/__init__.py"
    assert "Close Excel" in holding(pc, offline, held, offline / "remove-windows.cmd")
    assert held.exists() and not (pc.own / "env/Lib/site-packages/firerisk_xl").exists()
    pc.double_click(offline / "remove-windows.cmd")
    assert not pc.own.exists() and not pc.addin.exists()
