"""Starts the function server: `pythonw -I -m firerisk_xl.excel.serve CLSID`, from xlwings' DLL."""

import os
import sys
from importlib import import_module

from firerisk_xl.excel.log import log_failure
from firerisk_xl.excel.xlwings_import import import_xlwings
from firerisk_xl.process import tune

_FOLDERS = ("APPDATA", "LOCALAPPDATA", "TEMP", "TMP", "USERPROFILE")


def _mend_environment() -> None:
    """The DLL passes it through the ANSI code page, which turns Łukasz into Lukasz or ?ukasz."""
    broken = [name for name in _FOLDERS if not os.path.isdir(os.environ.get(name, ""))]
    if broken:
        api, security, profile = map(import_module, ("win32api", "win32security", "win32profile"))
        access = security.TOKEN_QUERY | security.TOKEN_DUPLICATE | security.TOKEN_IMPERSONATE
        user = security.OpenProcessToken(api.GetCurrentProcess(), access)
        for name, value in profile.CreateEnvironmentBlock(user, False).items():
            if name.upper() in broken:
                os.environ[name] = value


if __name__ == "__main__":
    tune()
    try:
        _mend_environment()
        import_xlwings().serve(sys.argv[1])
    except Exception as error:
        log_failure("starting the function server", error)
        sys.exit(1)
