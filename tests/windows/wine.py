"""A Windows PC under Wine, with no Python and a user whose name the ANSI code page cannot spell."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

# A 64-bit Windows Python 3.11. Later ones call functions that Wine 8 lacks.
PYTHON = os.environ.get("FIRERISK_WINDOWS_PYTHON")
_SEARCHED = f"{os.environ['PATH']}{os.pathsep}/usr/lib/wine"
WINE, SERVER = (shutil.which(name, path=_SEARCHED) for name in ("wine64", "wineserver"))
LINKER = shutil.which("x86_64-w64-mingw32-ld")
USER = "Łukasz Åberg"

# In CI a missing tool is a failure, or these tests could vanish unnoticed.
needs_wine = pytest.mark.skipif(
    not (PYTHON and WINE and LINKER) and not os.environ.get("CI"),
    reason="needs Wine, MinGW's linker and FIRERISK_WINDOWS_PYTHON, which .ci/run sets up",
)


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


class PC:
    def __init__(self, prefix):
        assert PYTHON and WINE and LINKER, needs_wine.kwargs["reason"]
        self.drive = prefix / "drive_c"
        self.home = self.drive / "users" / USER
        self.documents = self.home / "Documents"
        self.own = self.home / "AppData/Local/firerisk"
        self.addin = self.home / "AppData/Roaming/Microsoft/Excel/XLSTART/firerisk.xlam"
        self.variables = {
            "HOME": str(prefix.parent),
            "PATH": os.environ["PATH"],
            "USER": USER,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            # No dialog may wait for an answer. numpy needs the C library that lies beside Python.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b",
        }

    def start(self):
        Path(self.variables["WINEPREFIX"]).mkdir()
        self._quietly(WINE, "wineboot", "--init")
        self._quietly(WINE, "winecfg", "-v", "win10")
        self.boot()
        for link in [path for path in self.home.iterdir() if path.is_symlink()]:
            link.unlink()  # Wine leads Documents and the like to the home folder
            link.mkdir()
        self._add_random_numbers()

    def boot(self):
        """COM's service is known only from the second start. Services then stay up."""
        self._quietly(SERVER, "--wait")
        self._quietly(SERVER, "--persistent")
        self._quietly(WINE, "wineboot")

    def shut_down(self):
        """Ends the processes of this prefix, and no others."""
        self._quietly(SERVER, "--kill")

    def path(self, path):
        return "C:\\" + str(path.relative_to(self.drive)).replace("/", "\\")

    def run(self, *command, status=0, **variables):
        """What the command wrote, which must be UTF-8. A key is pressed at any prompt."""
        words = [self.path(word) if isinstance(word, Path) else word for word in command]
        done = subprocess.run(
            [WINE, *words],
            input=b"\n",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=self.documents,
            env=self.variables | variables,
            timeout=900,
        )
        said = done.stdout.decode(errors="replace").replace("\r\n", "\n")
        assert done.returncode == status, said
        return said

    def double_click(self, script, **options):
        return self.run("cmd", "/c", "call", script, **options)

    def firerisk(self, *arguments, **options):
        return self.run("cmd", "/c", "call", self.own / "firerisk.cmd", *arguments, **options)

    def python(self, *arguments, **options):
        return self.run(self.own / "env/Scripts/python.exe", *arguments, **options)

    def _quietly(self, *command):
        """With no pipe, as the services that Wine starts would hold it open."""
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        subprocess.run(command, env=self.variables, timeout=300, **streams)

    def _add_random_numbers(self):
        """relibmss imports a function that Wine 8 has by another name."""
        library = self.drive / "windows/system32/bcryptprimitives.dll"
        if library.exists():
            return
        exports, empty = self.drive / "exports.def", self.drive / "empty.o"
        exports.write_text(
            f"LIBRARY {library.name}\nEXPORTS\nProcessPrng=advapi32.SystemFunction036"
        )
        subprocess.run([LINKER.removesuffix("ld") + "as", os.devnull, "-o", empty], check=True)
        subprocess.run([LINKER, "--shared", "-e", "0", empty, exports, "-o", library], check=True)
