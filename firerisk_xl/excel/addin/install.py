"""Puts the add-in where Excel finds it, and takes it away. No step needs an administrator."""

from __future__ import annotations

import shlex
from pathlib import Path

from firerisk_xl.excel.addin.build import build
from firerisk_xl.excel.addin.settings import Settings
from firerisk_xl.excel.addin.vba import NOT_STARTED
from firerisk_xl.excel.buttons import RECOVER, TITLE
from firerisk_xl.excel.messages import SEE_LOG
from firerisk_xl.excel.places import Mac, System
from firerisk_xl.problems import FileError
from firerisk_xl.text import Text
from firerisk_xl.xlsx.save import write_file

_STUCK = Text(
    "{path} cannot be changed ({reason}). Close Excel and try again.",
    "{path} går inte att ändra ({reason}). Stäng Excel och försök igen.",
)


def install(system: System, settings: Settings) -> None:
    """Replaces any earlier version."""
    files = {system.addin: build(settings.for_roaming(system))}
    if isinstance(system, Mac):
        files[system.script] = mac_script(system, settings)
    for path, content in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(_STUCK.format(path=str(path), reason=error.strerror)) from error
        write_file(content, path, overwrite=True)


def remove(system: System) -> list[Path]:
    """The files that were there."""
    ours = [system.addin, *([system.script] if isinstance(system, Mac) else [])]
    found = [path for path in ours if path.exists()]
    for path in found:
        try:
            path.unlink()
        except OSError as error:
            raise FileError(_STUCK.format(path=str(path), reason=error.strerror)) from error
    return found


def mac_command(mac: Mac, settings: Settings) -> str:
    """A shell script that takes the request as $1. It cannot wait, as Python needs Excel free.

    If the button's process dies, a second one puts Excel's settings back and says so. Only if
    that fails too is the installation at fault.
    """
    language = settings.language
    message = f"{NOT_STARTED[language]} {SEE_LOG.format(log=str(mac.log))[language]}"
    alert = f"display alert {_literal(TITLE[language])} message {_literal(message)}"
    start = f"{shlex.quote(settings.python)} -I -m firerisk_xl.excel"
    return (
        f"set -f; cd /; mkdir -p {shlex.quote(str(mac.own))}; "
        f"({start} $1 || {start} {RECOVER} {language} x x 0 || "
        f"/usr/bin/osascript -e {shlex.quote(alert)}) >/dev/null 2>>{shlex.quote(str(mac.log))} &"
    )


def mac_script(mac: Mac, settings: Settings) -> bytes:
    start = _literal(f"/bin/sh -c {shlex.quote(mac_command(mac, settings))} firerisk ")
    body = f"\tdo shell script {start} & quoted form of request"
    return f'on press(request)\n{body}\n\treturn ""\nend press\n'.encode("ascii")


def _literal(text: str) -> str:
    """An AppleScript expression in ASCII, as a script file does not say its encoding."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    spelt = (c if " " <= c <= "~" else f'" & (character id {ord(c)}) & "' for c in escaped)
    return f'("{"".join(spelt)}")'
