"""What an add-in is built for. It reads no setting when it runs."""

from __future__ import annotations

import locale
import os
import subprocess
import sys
from dataclasses import dataclass, replace
from importlib.metadata import version

from firerisk_xl.excel.places import LOCAL, System, Windows
from firerisk_xl.text import Language


@dataclass(frozen=True)
class Settings:
    """`python` is the interpreter, and `prefix` its environment, which holds xlwings' DLLs.

    On Windows both may start with %LOCALAPPDATA%.
    """

    python: str
    prefix: str
    language: Language
    xlwings: str

    @classmethod
    def here(cls, language: Language) -> Settings:
        # Not resolved: a venv's interpreter is a link to one that lacks its packages.
        return cls(os.path.abspath(sys.executable), sys.prefix, language, version("xlwings"))

    def for_roaming(self, system: System) -> Settings:
        """The add-in may follow the profile to a PC whose local folder has another path."""
        if not isinstance(system, Windows):
            return self
        return self._with_start(os.path.join(system.local, ""), os.path.join(LOCAL, ""))

    def on_this_machine(self, system: System) -> Settings:
        return self._with_start(LOCAL, str(system.local)) if isinstance(system, Windows) else self

    def _with_start(self, old: str, new: str) -> Settings:
        def moved(path: str) -> str:
            return new + path[len(old) :] if path.lower().startswith(old.lower()) else path

        return replace(self, python=moved(self.python), prefix=moved(self.prefix))


def users_language() -> Language:
    """Swedish where the system's own language is Swedish."""
    if sys.platform == "win32":
        import ctypes

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    elif sys.platform == "darwin":
        asked = ["/usr/bin/defaults", "read", "-g", "AppleLanguages"]
        name = subprocess.run(asked, capture_output=True, text=True).stdout.strip('(" \n')
    else:
        name = locale.getlocale()[0] or ""
    return "sv" if name.startswith("sv") else "en"
