"""Builds the offline bundle for Windows: a folder with a Python, all wheels and the installer.

Run it on Windows or Linux, with a network. The bundle then installs by double-click on a PC that
has no Python, no network and no administrator.
"""

import argparse
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent

_SCRIPTS = ("install-windows.cmd", "remove-windows.cmd", "installer.py")
# pip judges a dependency's conditions by the machine that it runs on, so these are named.
_ON_WINDOWS_ONLY = ("pywin32", "colorama")
# Folders of a Python installation that the bundle does without, among them its owner's packages.
_LEFT_OUT = {
    "": {"Doc", "include", "libs", "Scripts", "tcl", "Tools"},
    "Lib": {"idlelib", "site-packages", "test", "tkinter", "turtledemo"},
}
_X64 = 0x8664


class Stop(Exception):
    """The cause, and the cure."""


def build(bundle: Path, python: Path) -> None:
    """`python` is the folder of a Windows Python, or a zip of one."""
    if bundle.exists():
        raise Stop(f"{bundle} exists. Name a new folder.")
    if sys.platform == "darwin":
        raise Stop("On macOS pip would fetch macOS's libraries. Build on Windows or Linux.")
    bundle.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=bundle.parent) as scratch:
        home, draft = _home_of(python, Path(scratch, "unpacked")), Path(scratch, "bundle")
        _fetch_wheels(draft / "wheels", _version_of(home))
        _copy_python(home, draft / "python")
        for path in (*(HERE / name for name in _SCRIPTS), PROJECT / "LICENSE"):
            shutil.copy(path, draft)
        # Copied, as on Windows a moved folder would keep the temporary folder's private rights.
        shutil.copytree(draft, bundle)


def _home_of(python: Path, scratch: Path) -> Path:
    if python.is_file() and zipfile.is_zipfile(python):
        with zipfile.ZipFile(python) as archive:
            archive.extractall(scratch)
    top = scratch if scratch.exists() else python
    # The NuGet package has its Python under tools.
    for home in (top, top / "tools"):
        if (home / "python.exe").is_file():
            return home
    raise Stop(f"{python} holds no python.exe. Give --python a Windows Python's folder or zip.")


def _version_of(home: Path) -> str:
    """Such as 3.13. Refuses a Python that the installer could not use."""
    minors = [re.fullmatch(r"python3(\d+)\.dll", path.name) for path in home.iterdir()]
    minor = max((int(found[1]) for found in minors if found), default=0)
    if minor < 11:
        raise Stop("The bundle needs Python 3.11 or later.")
    program = (home / "python.exe").read_bytes()
    (header,) = struct.unpack_from("<I", program, 0x3C)
    if struct.unpack_from("<H", program, header + 4) != (_X64,):
        raise Stop("The bundle needs the 64-bit (x64) Python.")
    if not all((home / "Lib" / module).is_dir() for module in ("venv", "ensurepip")):
        raise Stop("This Python lacks venv or ensurepip, as the embeddable one does. Take another.")
    return f"3.{minor}"


def _copy_python(home: Path, copy: Path) -> None:
    def left_out(folder: str, names: list[str]) -> set[str]:
        unneeded = _LEFT_OUT.get("/".join(Path(folder).relative_to(home).parts), set())
        return {n for n in names if n in unneeded or n.endswith((".pdb", "__pycache__"))}

    shutil.copytree(home, copy, ignore=left_out)


def _fetch_wheels(folder: Path, version: str) -> None:
    _pip("wheel", "--no-deps", "--wheel-dir", str(folder), str(PROJECT))
    (ours,) = folder.iterdir()
    for_windows = ["--platform", "win_amd64", "--python-version", version, "--only-binary=:all:"]
    _pip("download", *for_windows, "--dest", str(folder), str(ours), *_ON_WINDOWS_ONLY)


def _pip(*arguments: str) -> None:
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments]
    if subprocess.call(command):
        raise Stop("pip failed; see above. Each library needs a wheel for this Python's version.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundle", type=Path, help="the folder to make")
    parser.add_argument(
        "--python",
        type=Path,
        default=Path(sys.base_prefix),
        help="a 64-bit Windows Python, as a folder or a zip (default: the one that runs this)",
    )
    given = parser.parse_args()
    try:
        build(given.bundle, given.python)
    except (Stop, OSError) as error:
        sys.exit(str(error))
    print("Done. Hand the whole folder over; install-windows.cmd in it installs.")


if __name__ == "__main__":
    main()
