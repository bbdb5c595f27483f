"""Finds out why the command line or the add-in does not work, and names the cure."""

from __future__ import annotations

import datetime as dt
import platform
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from firerisk_xl.excel.places import Mac, System
from firerisk_xl.excel.xlwings_import import import_xlwings
from firerisk_xl.text import Text

_LIBRARIES = (
    "numpy",
    "scipy.special",
    "openpyxl",
    "xlsxwriter",
    "docx",
    "defusedxml",
    "relibmss",
    "pyopenvba",
    "xlwings",
)
_SECONDS = 180  # the DLL itself waits two minutes for the server
_REINSTALL = Text(
    " Close Excel and run the installer again.", " Stäng Excel och kör installationen igen."
)
_INSTALL = Text(
    " Close Excel and run the installer, or `firerisk addin install`.",
    " Stäng Excel och kör installationen, eller `firerisk addin install`.",
)


@dataclass(frozen=True)
class Finding:
    is_well: bool
    message: Text


def examine(system: System | None) -> Iterator[Finding]:
    """`system` is None where there can be no Excel."""
    # Only fault trees need relibmss, which has no build for an Intel Mac.
    is_intel_mac = sys.platform == "darwin" and platform.machine() == "x86_64"
    needed = [each for each in _LIBRARIES if each != "relibmss" or not is_intel_mac]
    broken = [fault for library in needed if (fault := _import_fault(library))]
    yield from broken
    if broken:
        return
    yield Finding(True, Text("The libraries load.", "Biblioteken går att läsa in."))
    if system:
        yield from _examine_addin(system)


def about_log(system: System) -> Text:
    if not system.log.exists() or not system.log.stat().st_size:
        none = Text("No failure has been logged in {log}", "Inget fel har loggats i {log}")
        return none.format(log=str(system.log))
    last = f"{dt.datetime.fromtimestamp(system.log.stat().st_mtime):%Y-%m-%d %H:%M}"
    some = Text(
        "Failures, the last at {last}, are logged in {log}",
        "Fel har loggats i {log}, senast {last}",
    )
    return some.format(last=last, log=str(system.log))


def _import_fault(library: str) -> Finding | None:
    try:
        import_xlwings() if library == "xlwings" else import_module(library)
    except Exception as error:
        message = Text(
            "{library} does not load: {error}.", "{library} går inte att läsa in: {error}."
        )
        return Finding(False, message.format(library=library, error=str(error)) + _REINSTALL)
    return None


def _examine_addin(system: System) -> Iterator[Finding]:
    from firerisk_xl.excel.addin.build import is_current, settings_of
    from firerisk_xl.excel.addin.install import mac_script

    def fault(en: str, sv: str, path: object) -> Finding:
        return Finding(False, Text(en, sv).format(path=str(path)) + _INSTALL)

    addin = system.addin
    if not addin.exists():
        yield fault("There is no add-in at {path}.", "Det finns inget tillägg i {path}.", addin)
        return
    built = settings_of(addin)
    if not built:
        yield fault("The add-in {path} is damaged.", "Tillägget {path} är skadat.", addin)
        return
    found = Text("The add-in is at {path}.", "Tillägget finns i {path}.")
    yield Finding(True, found.format(path=str(addin)))
    if not is_current(addin, replace(built, xlwings=version("xlwings"))):
        yield fault(
            "The add-in {path} was built by another version.",
            "Tillägget {path} är byggt av en annan version.",
            addin.name,
        )
    built = built.on_this_machine(system)
    starts = _examine_python(built.python, "appscript" if isinstance(system, Mac) else "pythoncom")
    yield starts
    if isinstance(system, Mac):
        if not system.script.exists() or system.script.read_bytes() != mac_script(system, built):
            yield fault(
                "The script {path}, which starts Python, is missing or changed.",
                "Skriptet {path}, som startar Python, saknas eller är ändrat.",
                system.script,
            )
        return
    libraries = [Path(built.prefix) / f"xlwings{bits}-{built.xlwings}.dll" for bits in (32, 64)]
    missing = [library for library in libraries if not library.exists()]
    for library in missing:
        yield fault(
            "{path}, which the FR_ functions need, is missing.",
            "{path}, som FR_-funktionerna behöver, saknas.",
            library,
        )
    if starts.is_well and not missing:
        yield _examine_functions(built.python)


def _examine_python(python: str, bridge: str) -> Finding:
    """Start it as the buttons do."""
    reason = _failure(python, "-c", f"import {bridge}, firerisk_xl.excel.request")
    if reason is None:
        starts = Text("Its Python starts: {python}", "Tilläggets Python startar: {python}")
        return Finding(True, starts.format(python=python))
    message = Text(
        "Its Python, {python}, cannot run the buttons: {reason}.",
        "Tilläggets Python, {python}, kan inte köra knapparna: {reason}.",
    )
    return Finding(False, message.format(python=python, reason=reason) + _REINSTALL)


def _examine_functions(python: str) -> Finding:
    reason = _failure(python, "-m", "firerisk_xl.excel.addin.trial_call")
    if reason is None:
        answers = Text(
            "An FR_ function answers through xlwings' DLL and COM.",
            "En FR_-funktion svarar genom xlwings DLL och COM.",
        )
        return Finding(True, answers)
    message = Text(
        "The FR_ functions do not answer: {reason}.", "FR_-funktionerna svarar inte: {reason}."
    )
    return Finding(False, message.format(reason=reason) + _REINSTALL)


def _failure(python: str, *arguments: str) -> str | None:
    """The last line that Python wrote, if it failed."""
    command = [python, "-I", "-X", "utf8", *arguments]
    try:
        done = subprocess.run(
            command, capture_output=True, encoding="utf-8", errors="replace", timeout=_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return str(error)
    if not done.returncode:
        return None
    return done.stderr.strip().rpartition("\n")[2].rstrip(".") or f"exit {done.returncode}"
