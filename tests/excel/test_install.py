"""Placing, examining and removing the add-in, for both systems, in temporary home folders."""

import re
import subprocess
import sys
import venv
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from firerisk_xl.cli.addin import addin as addin_command
from firerisk_xl.cli.addin import doctor as doctor_command
from firerisk_xl.excel import places
from firerisk_xl.excel.addin import doctor, install
from firerisk_xl.excel.addin.build import settings_of
from firerisk_xl.excel.addin.settings import Settings
from firerisk_xl.excel.log import log_failure
from firerisk_xl.problems import FileError, FireRiskError
from tests.excel.homes import files, needs_sh, script

STARTUP = {
    "win32": "AppData/Roaming/Microsoft/Excel/XLSTART",
    "darwin": "Library/Group Containers/UBF8T346G9.Office/User Content.localized/"
    "Startup.localized/Excel",
}


@pytest.fixture
def system(home, platform, monkeypatch):
    found = places.this_system(platform)
    monkeypatch.setattr(places, "this_system", lambda: found)
    return found


def run(*arguments):
    return CliRunner().invoke(addin_command, arguments, catch_exceptions=False)


def test_install_upgrade_and_remove(home, system, platform):
    run("install", "--language", "sv")
    placed = files(home)
    assert home / STARTUP[platform] / "firerisk.xlam" in placed
    assert len(placed) == (2 if platform == "darwin" else 1)
    assert "Installerade" in run("install").output
    assert (files(home), settings_of(system.addin).on_this_machine(system)) == (
        placed,
        Settings.here("sv"),
    )
    other = system.addin.with_name("other.xlam")
    other.write_text("not ours")
    run("remove")
    assert files(home) == {other}
    assert run("remove").exit_code == 0


def test_build_works_anywhere_but_writes_only_an_xlam(home):
    assert run("build", "-o", str(home / "site.xlsx")).exit_code == 2
    assert run("build", "-o", str(home / "a.xlam"), "--language", "en").exit_code == 0
    assert files(home) == {home / "a.xlam"}
    assert Path(settings_of(home / "a.xlam").python).samefile(sys.executable)


def test_a_system_without_excel_is_told_so(home, monkeypatch):
    assert places.this_system("linux") is None
    monkeypatch.setattr(places, "this_system", lambda: None)
    with pytest.raises(FireRiskError, match="needs Excel on Windows or macOS"):
        run("install")
    assert CliRunner().invoke(doctor_command).exit_code == 0


def test_an_add_in_that_excel_holds_open_is_explained(system, monkeypatch):
    run("install")

    def refuse(path):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "unlink", refuse)
    with pytest.raises(FileError, match="Close Excel"):
        run("remove")


@needs_sh
@pytest.mark.parametrize(
    ("harm", "says"),
    [
        ("nothing", None),
        ("absent", "There is no add-in"),
        ("damaged", "is damaged"),
        ("older", "built by another version"),
        ("python gone", "cannot run the buttons"),
        ("package gone", "No module named firerisk_xl"),
        ("bridge gone", "missing"),
        ("no answer", "functions do not answer: no server"),
    ],
)
def test_the_doctor_names_each_fault_and_its_cure(home, system, harm, says):
    if harm == "no answer" and isinstance(system, places.Mac):
        harm, says = "nothing", None  # macOS has no functions
    python = script(home / "AppData" / "Local" / "env" / "python", "exit 0")
    settings = replace(Settings.here("en"), python=str(python), prefix=str(python.parent))
    libraries = [python.with_name(f"xlwings{bits}-{settings.xlwings}.dll") for bits in (32, 64)]
    for library in libraries:
        library.touch()
    install.install(system, settings)
    {
        "nothing": lambda: None,
        "absent": system.addin.unlink,
        "damaged": lambda: system.addin.write_bytes(b"PK"),
        "older": lambda: install.install(system, replace(settings, xlwings="0.1")),
        "python gone": python.unlink,
        "package gone": lambda: script(python, "echo No module named firerisk_xl >&2; exit 1"),
        "no answer": lambda: script(python, '[ "$4" = -c ] || { echo no server >&2; exit 1; }'),
        "bridge gone": getattr(system, "script", libraries[1]).unlink,
    }[harm]()
    faults = [found.message.en for found in doctor.examine(system) if not found.is_well]
    assert re.search(f"{says}.*run the installer", faults[0]) if says else not faults


def test_the_doctor_points_to_the_log(system):
    assert "No failure has been logged" in doctor.about_log(system).en
    log_failure("check", ValueError("Łukasz"))
    assert f"are logged in {system.log}" in doctor.about_log(system).en
    assert "ValueError: Łukasz" in system.log.read_text(encoding="utf-8")


def test_the_log_does_not_grow_without_end(system):
    for number in range(12):
        log_failure(f"failure {number}", ValueError("x" * 100_000))
    assert system.log.stat().st_size < 700_000
    assert "failure 11" in system.log.read_text(encoding="utf-8")


def test_the_doctor_names_a_missing_library(monkeypatch):
    monkeypatch.setitem(sys.modules, "relibmss", None)
    with pytest.raises(FireRiskError, match="relibmss does not load"):
        CliRunner().invoke(doctor_command, catch_exceptions=False)


@needs_sh
def test_the_mac_script_starts_a_python_whose_path_has_spaces(home):
    python = script(home / "my env" / "python", 'printf "%s\\n" "$PWD" "$@" > "$0.heard"')
    text = install.mac_script(places.Mac(home), replace(Settings.here("sv"), python=str(python)))
    text = text.decode("ascii")
    # What AppleScript makes of the expression between the brackets.
    spelt = re.search(r'do shell script \("(.*)"\) & quoted form of request', text)[1]
    spelt = re.sub(r'" & \(character id (\d+)\) & "', lambda found: chr(int(found[1])), spelt)
    command = re.sub(r"\\(.)", r"\1", spelt).replace(" &'", "'")
    subprocess.run(command + "'check sv x41 x 0'", shell=True, check=True, cwd=home)
    heard = python.with_suffix(".heard").read_text().split("\n")[:-1]
    assert heard == ["/", "-I", "-m", "firerisk_xl.excel", "check", "sv", "x41", "x", "0"]


@needs_sh
@pytest.mark.parametrize(("working", "steps"), [("check", 1), ("recover", 2), ("nothing", 3)])
def test_on_macos_a_dead_button_is_followed_by_a_recovery_and_only_then_by_blame(
    home, working, steps
):
    mac = places.Mac(home)
    python = script(home / "python", f'echo "$4" >&2; [ "$4" = {working} ]')
    command = install.mac_command(mac, replace(Settings.here("en"), python=str(python)))
    command = command.replace("/usr/bin/osascript -e", ">&2 echo").removesuffix("&")
    subprocess.run(["/bin/sh", "-c", command, "firerisk", "check en x x 0"], check=True)
    logged = mac.log.read_text().splitlines()
    assert [line.split()[0] for line in logged] == ["check", "recover", "display"][:steps]


@needs_sh
def test_a_package_beside_the_workbook_is_not_imported(tmp_path):
    venv.create(tmp_path / "env")
    (tmp_path / "firerisk_xl").mkdir()
    (tmp_path / "firerisk_xl" / "excel.py").write_text("print('beside')")
    command = install.mac_command(
        places.Mac(tmp_path), replace(Settings.here("en"), python=f"{tmp_path}/env/bin/python")
    )
    start = re.search(r"\((\S* -I -m \S*) \$1", command)[1]
    options = {"shell": True, "cwd": tmp_path, "capture_output": True, "text": True}
    assert subprocess.run(start.replace(" -I", ""), **options).stdout == "beside\n"
    assert "No module named 'firerisk_xl'" in subprocess.run(start, **options).stderr
