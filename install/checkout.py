"""Sets up a private environment in this checkout, then runs an example or the checks.

python install/checkout.py example
python install/checkout.py test [pytest's arguments]    all tests, on every core
python install/checkout.py quick [pytest's arguments]   those not marked slow
python install/checkout.py lint                         ruff, mypy and the order of imports
"""

from __future__ import annotations

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: str) -> None:
    if status := subprocess.call([str(PYTHON), *arguments], cwd=ROOT):
        sys.exit(status)


def set_up(requirement: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs before pip can check)
        sys.exit("firerisk_xl needs Python 3.11 or later.")
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    link_by_relative_path()  # an environment from an older checkout may be unable to start
    python(
        "-X",
        "utf8",
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "-e",
        requirement,
    )
    link_by_relative_path()


def link_by_relative_path() -> None:
    """The link to this folder is written in UTF-8, which Python 3.11 on Windows reads as ANSI."""
    for link in ENVIRONMENT.glob("Lib/site-packages/*firerisk_xl.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent), encoding="ascii")


def main(arguments: list[str]) -> None:
    if arguments == ["example"]:
        set_up(".")
        (ROOT / "output").mkdir(exist_ok=True)
        python("-m", "firerisk_xl", "run", "workbooks/abb.xlsx", "-o", "output/abb.xlsx")
    elif arguments[:1] in (["test"], ["quick"]):
        set_up(".[test]")
        chosen = ["-m", "not slow"] if arguments[0] == "quick" else []
        python("-m", "pytest", "-n", "auto", "--dist", "loadgroup", *chosen, *arguments[1:])
    elif arguments == ["lint"]:
        set_up(".[lint]")
        python("-m", "ruff", "check", ".")
        python("-m", "ruff", "format", "--check", ".")
        python("-m", "mypy")
        python("-c", "from importlinter.cli import lint_imports_command as lint; lint()")
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
