"""Installs, upgrades or removes firerisk_xl for one user. The scripts beside it start it.

Each installation is built in a new folder, and takes the name `env` only when it is whole. The
name is the same on every PC, as the add-in may roam with the user's profile. Run from an offline
bundle (see bundle.py), it brings its own Python and needs no network.
"""

import io
import os
import shutil
import subprocess
import sys
import sysconfig
import time
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent

Run = Callable[[Sequence[str]], bool]


class Stop(Exception):
    """Its arguments are the cause and the cure, in English and in Swedish."""


@dataclass(frozen=True)
class Place:
    """`root` is our own folder. `in_excel` has the files of `firerisk_xl.excel.places`, named
    again here, since a removal must work when that package is half gone.
    """

    root: Path
    in_excel: tuple[Path, ...]
    is_windows: bool

    @classmethod
    def of(cls, platform: str, variables: Mapping[str, str]) -> "Place":
        if platform == "win32":
            addin = Path(variables["APPDATA"], "Microsoft/Excel/XLSTART/firerisk.xlam")
            return cls(Path(variables["LOCALAPPDATA"], "firerisk"), (addin,), True)
        if platform == "darwin":
            library = Path(variables["HOME"], "Library")
            office = library / "Group Containers/UBF8T346G9.Office"
            addin = office / "User Content.localized/Startup.localized/Excel/firerisk.xlam"
            script = library / "Application Scripts/com.microsoft.Excel/firerisk.applescript"
            return cls(library / "Application Support/firerisk", (addin, script), False)
        raise Stop(
            "This installer is for Windows and macOS. Elsewhere, use pip.",
            "Installationsprogrammet är för Windows och macOS. Använd annars pip.",
        )

    @property
    def environment(self) -> Path:
        return self.root / "env"

    @property
    def command(self) -> Path:
        return self.root / ("firerisk.cmd" if self.is_windows else "firerisk")

    def found(self, *patterns: str) -> list[Path]:
        return [path for pattern in patterns for path in self.root.glob(pattern)]

    def new_folder(self, kind: str) -> Path:
        return self.root / f"{kind}-{uuid.uuid4().hex[:8]}"

    def python(self, environment: Path) -> Path:
        return environment / ("Scripts/python.exe" if self.is_windows else "bin/python")

    def firerisk(self, *arguments: str) -> list[str]:
        return [str(self.python(self.environment)), "-I", "-m", "firerisk_xl", *arguments]


def install(place: Place, run: Run, options: Sequence[str] = (), source: Path = HERE) -> None:
    """`source` is this folder: `install` in the project, or an offline bundle."""
    is_bundle = (source / "wheels").is_dir() and (source / "python").is_dir()
    _require_fit_python(place)
    if not (is_bundle or (source.parent / "pyproject.toml").is_file()):
        raise Stop(
            "Unpack the whole download first, and start the installer from there.",
            "Packa först upp hela zip-filen och starta installationen därifrån.",
        )
    _require_unused(place)
    place.root.mkdir(parents=True, exist_ok=True)
    fresh, runtime = place.new_folder("env"), place.new_folder("python")
    try:
        if is_bundle:
            print("Copying Python. / Kopierar Python.", flush=True)
            # copyfile leaves behind the mark that says that a file came from the internet.
            shutil.copytree(source / "python", runtime, copy_function=shutil.copyfile)
            offline = ["--isolated", "--no-index", "--find-links", str(source / "wheels")]
            _fill(place, fresh, run, str(runtime / "python.exe"), [*offline, "firerisk_xl"])
        else:
            _fill(place, fresh, run, sys.executable, ["--prefer-binary", str(source.parent)])
        _take_into_use(place, fresh, run, options)
    except BaseException:
        for folder in (fresh, runtime):
            shutil.rmtree(folder, ignore_errors=True)
        raise
    _write_command(place)
    for older in place.found("env-*", "python-*", "cache"):
        if older != runtime:
            shutil.rmtree(older, ignore_errors=True)
    if not run(place.firerisk("doctor")):
        raise Stop("Installed, with the faults above.", "Installerat, med felen ovan.")
    print(f"Command line / Kommandorad: {place.command}")


def _require_fit_python(place: Place) -> None:
    if place.is_windows and "windowsapps" in sys.base_prefix.lower():
        # What it writes under AppData goes to a private copy that Excel cannot see.
        raise Stop(
            "Python from the Microsoft Store cannot install add-ins. Get it from python.org.",
            "Python från Microsoft Store kan inte installera tillägg. Hämta det från python.org.",
        )
    if sysconfig.get_platform() in ("win32", "win-arm64"):
        # Some of the libraries have no build for these.
        raise Stop(
            "The 64-bit (x64) Python is needed, whichever Excel you have. Get it from python.org.",
            "64-bitars Python (x64) behövs, oavsett version av Excel. Hämta det från python.org.",
        )


def _require_unused(place: Place) -> None:
    """Windows refuses to open for writing an add-in that Excel holds, or a running program."""
    for path in (*place.in_excel, *place.found("env/Scripts/python*.exe")):
        try:
            path.open("r+b").close()
        except FileNotFoundError:
            pass
        except OSError as error:
            raise Stop(
                f"{path} is in use or read-only. Close Excel and try again. Nothing was changed.",
                f"{path} används eller är skrivskyddad. Stäng Excel och försök igen. Inget har "
                "ändrats.",
            ) from error


def _fill(place: Place, environment: Path, run: Run, python: str, wanted: Sequence[str]) -> None:
    if not run([python, "-I", "-m", "venv", str(environment)]):
        raise Stop(
            "Python could not make an environment; see above. A security policy may forbid "
            "programs in your own folders.",
            "Python kunde inte skapa en miljö; se ovan. En säkerhetspolicy kan förbjuda program i "
            "dina egna mappar.",
        )
    pip = [str(place.python(environment)), "-I", "-X", "utf8", "-m", "pip", "install"]
    if not run([*pip, "--disable-pip-version-check", *wanted]):
        raise Stop(
            "The packages could not be installed; see above. Unless this is the offline bundle, "
            "check the network and any proxy.",
            "Paketen kunde inte installeras; se ovan. Kontrollera nätverket och eventuell proxy, "
            "om du inte använder offlinepaketet.",
        )


def _take_into_use(place: Place, fresh: Path, run: Run, options: Sequence[str]) -> None:
    """The old environment comes back unless the add-in is placed too."""
    old = place.new_folder("env")
    if place.environment.exists():
        _rename(place.environment, old)
    try:
        _rename(fresh, place.environment)
        if not run(place.firerisk("addin", "install", *options)):
            raise Stop(
                "The add-in could not be placed. Close Excel and try again.",
                "Tillägget kunde inte installeras. Stäng Excel och försök igen.",
            )
    except BaseException:
        if not fresh.exists():
            _rename(place.environment, fresh)
        if old.exists():
            _rename(old, place.environment)
        raise


def _rename(folder: Path, name: Path) -> None:
    """A virus scanner may hold new files for a while."""
    for seconds in (1, 2, 4, 8):
        try:
            folder.rename(name)
        except PermissionError:
            time.sleep(seconds)
        else:
            return
    folder.rename(name)


def _write_command(place: Place) -> None:
    python = place.python(Path(place.environment.name))
    if place.is_windows:
        script = f'@"%~dp0{python}" -I -m firerisk_xl %*\n'.replace("/", "\\")
    else:
        script = f'#!/bin/sh\nexec "$(dirname "$0")/{python}" -I -m firerisk_xl "$@"\n'
    place.command.write_text(script)
    place.command.chmod(0o755)


def remove(place: Place) -> None:
    """Needs nothing of the installation, so a removal that was cut short can be run again."""
    _require_unused(place)
    for path in (*place.in_excel, place.command, *place.found("firerisk.log", "button.*")):
        path.unlink(missing_ok=True)
    for folder in place.found("env", "env-*", "python-*", "cache"):
        shutil.rmtree(folder)
    if place.root.is_dir() and not any(place.root.iterdir()):
        place.root.rmdir()


def _run(command: Sequence[str]) -> bool:
    try:
        return subprocess.run(command).returncode == 0
    except OSError as error:
        print(error, file=sys.stderr)
        return False


def main(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # On Windows a pipe or a file gets the ANSI code page, which cannot spell every name.
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        place = Place.of(sys.platform, os.environ)
        if list(arguments[:1]) == ["remove"]:
            remove(place)
        else:
            install(place, _run, arguments)
    except Stop as stop:
        print("", *stop.args, sep="\n", file=sys.stderr)
        return 1
    except OSError as error:
        print(
            f"{error}\nClose Excel and try again. / Stäng Excel och försök igen.", file=sys.stderr
        )
        return 1
    print("Done. / Klart.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
