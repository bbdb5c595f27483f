"""Where Excel looks for things, and where we keep ours, on each system."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

ADDIN = "firerisk.xlam"
SCRIPT = "firerisk.applescript"
LOG = "firerisk.log"
LOCAL = "%LOCALAPPDATA%"

NO_EXCEL = Text(
    "The add-in needs Excel on Windows or macOS. On this system, use `firerisk run`.",
    "Tillägget kräver Excel i Windows eller macOS. Använd `firerisk run` på det här systemet.",
)


@dataclass(frozen=True)
class Windows:
    """`roaming` may follow the user to other PCs, and `local` stays on this one."""

    roaming: Path
    local: Path

    @property
    def own(self) -> Path:
        return self.local / "firerisk"

    @property
    def log(self) -> Path:
        return self.own / LOG

    @property
    def com_wrappers(self) -> Path:
        return self.own / "cache" / f"gen_py{sys.version_info.major}{sys.version_info.minor}"

    @property
    def addin(self) -> Path:
        """Excel opens, and trusts, whatever lies in this folder."""
        return self.roaming / "Microsoft" / "Excel" / "XLSTART" / ADDIN


@dataclass(frozen=True)
class Mac:
    home: Path

    @property
    def own(self) -> Path:
        return self.home / "Library" / "Application Support" / "firerisk"

    @property
    def log(self) -> Path:
        return self.own / LOG

    @property
    def shared(self) -> Path:
        """Inside Excel's sandbox, and open to us as well."""
        return self.home / "Library" / "Group Containers" / "UBF8T346G9.Office"

    @property
    def addin(self) -> Path:
        return self.shared / "User Content.localized" / "Startup.localized" / "Excel" / ADDIN

    @property
    def lock(self) -> Path:
        """Held while a button is at work."""
        return self.own / "button.lock"

    @property
    def stop_request(self) -> Path:
        return self.own / "button.stop"

    @property
    def saved_settings(self) -> Path:
        """Excel's settings, for as long as a button has them changed."""
        return self.own / "button.json"

    @property
    def script(self) -> Path:
        """The only folder from which Excel will start another program."""
        return self.home / "Library" / "Application Scripts" / "com.microsoft.Excel" / SCRIPT


System = Windows | Mac


def this_system(platform: str = sys.platform) -> System | None:
    if platform == "win32":
        roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
        local = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
        return Windows(Path(roaming), Path(local))
    return Mac(Path.home()) if platform == "darwin" else None


def system_with_excel() -> System:
    if system := this_system():
        return system
    raise FireRiskError(NO_EXCEL)
