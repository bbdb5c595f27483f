"""The installer's and the bundle builder's logic. tests/windows runs both for real."""

import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from firerisk_xl.excel import places
from install import bundle, installer
from tests.excel.homes import files, needs_sh, script
from tests.shared import ROOT


class Steps(list):
    """Records the installer's commands, and fails those that hold the word `failing`."""

    def __init__(self, failing=None):
        self.failing = failing

    def __call__(self, command):
        self.append(command)
        if "venv" in command:
            made = Path(command[-1])
            made.mkdir()
            (made / "made as").write_text(made.name)
        return self.failing not in command


@pytest.fixture
def place(home, platform):
    return installer.Place.of(platform, os.environ)


def contents(folder):
    return {path: path.read_text() for path in files(folder)}


def test_the_installer_and_the_package_name_the_same_places(place, platform):
    system = places.this_system(platform)
    assert place.root == system.own
    assert place.in_excel == (system.addin, *([system.script] if platform == "darwin" else []))


def test_an_upgrade_keeps_the_environments_name_and_clears_older_ones(home, place):
    installer.install(place, Steps())
    first = contents(place.environment)
    (place.root / "env-of1release").mkdir()
    installer.install(place, steps := Steps(), ["--language", "sv"])
    assert set(place.root.iterdir()) == {place.environment, place.command}
    assert contents(place.environment) != first and place.root.is_relative_to(home)
    _, pip, add, examine = steps
    assert (pip[5:7], pip[-1]) == (["pip", "install"], str(ROOT))
    assert (add[4:], examine[4:]) == (["addin", "install", "--language", "sv"], ["doctor"])
    assert add[0] == examine[0] == str(place.python(place.environment))


@pytest.mark.parametrize("failing", ["venv", "pip", "addin"])
def test_a_failed_upgrade_leaves_the_old_installation(place, failing):
    installer.install(place, Steps())
    before = contents(place.root)
    with pytest.raises(installer.Stop):
        installer.install(place, Steps(failing))
    assert contents(place.root) == before


def test_removal_takes_all_of_ours_and_can_be_repeated(home, place, platform):
    installer.install(place, Steps())
    for path in (*place.in_excel, places.this_system(platform).log):
        script(path, "")
    for _ in range(2):
        installer.remove(place)
    assert not files(home) and not place.root.exists()


@pytest.mark.parametrize(
    ("dll", "machine", "modules", "cause"),
    [
        ("python310.dll", 0x8664, ["venv", "ensurepip"], "3.11 or later"),
        ("python313.dll", 0x14C, ["venv", "ensurepip"], "64-bit"),
        ("python313.dll", 0x8664, [], "embeddable"),
    ],
)
def test_a_bundle_is_not_built_on_an_unfit_python(
    tmp_path, monkeypatch, dll, machine, modules, cause
):
    monkeypatch.setattr(sys, "platform", "linux")
    home = tmp_path / "package" / "tools"
    for module in ("os", *modules):
        (home / "Lib" / module).mkdir(parents=True)
    (home / dll).touch()
    (home / "python.exe").write_bytes(struct.pack("<60xI4sH", 64, b"PE", machine))
    packed = shutil.make_archive(tmp_path / "python", "zip", home.parent)
    with pytest.raises(bundle.Stop, match=cause):
        bundle.build(tmp_path / "out" / "bundle", Path(packed))
    assert not list((tmp_path / "out").iterdir())


def test_a_python_that_lacks_the_libraries_is_refused(home, monkeypatch):
    monkeypatch.setattr(installer.sysconfig, "get_platform", lambda: "win32")
    with pytest.raises(installer.Stop, match="64-bit"):
        installer.install(installer.Place.of("win32", os.environ), steps := Steps())
    assert not steps


def test_python_from_the_microsoft_store_is_refused(home, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\Python")
    with pytest.raises(installer.Stop, match="Microsoft Store"):
        installer.install(installer.Place.of("win32", os.environ), Steps())


@needs_sh
def test_the_mac_scripts_pass_by_an_old_python(home):
    folder = shutil.copytree(ROOT / "install", home / "my download")
    script(home / "bin" / "python3", "exit 1")
    script(home / "bin" / "python3.14", '[ "$2" = -c ] || printf "%s|" "$@"')
    path = {"PATH": f"{home / 'bin'}:{os.environ['PATH']}"}
    said = subprocess.run([folder / "remove-mac.command"], env=path, capture_output=True, text=True)
    assert said.stdout == f"-I|{folder}/installer.py|remove|"


def test_the_windows_scripts_are_ascii_with_crlf():
    scripts = [path.read_bytes() for path in (ROOT / "install").glob("*.cmd")]
    assert len(scripts) == 2
    assert all(text.isascii() and text.count(b"\n") == text.count(b"\r\n") for text in scripts)
