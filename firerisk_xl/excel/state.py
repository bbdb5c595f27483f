"""Keeps Excel still while we work, and leaves it as it was."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from firerisk_xl.excel import native
from firerisk_xl.excel.places import Mac

# FireRiskLink.cls puts the same ones back on Windows, if this process is killed.
_QUIET = {
    "screen_updating": False,
    "display_alerts": False,
    "enable_events": False,
    "calculation": "manual",
    "CopyObjectsWithCells": True,
}


@contextmanager
def quiet(app: Any) -> Iterator[None]:
    before = {setting: _get(app, setting) for setting in _QUIET}
    if native.ON_MAC:
        saved = Mac(Path.home()).saved_settings
        saved.parent.mkdir(parents=True, exist_ok=True)
        saved.write_text(json.dumps({"excel": app.pid, "settings": before}))
    try:
        for setting, value in _QUIET.items():
            _put(app, setting, value)
        yield
    finally:
        _restore(app, before)


def restore_after_kill(app: Any) -> None:
    """On macOS no VBA waits for us, so the settings of a run that died are found in a file."""
    saved = Mac(Path.home()).saved_settings if native.ON_MAC else None
    if saved and saved.exists():
        try:
            noted = json.loads(saved.read_text())
        except ValueError:  # it died while writing the file, before it had changed anything
            noted = {}
        # An Excel that was started later has settings of its own.
        _restore(app, noted["settings"] if noted.get("excel") == app.pid else {})


def _restore(app: Any, settings: dict[str, object]) -> None:
    """Each setting is put back even if another cannot be, unlike with `App.properties`."""
    with ExitStack() as undo:
        for setting, value in settings.items():
            undo.callback(_put, app, setting, value)
    if native.ON_MAC:
        Mac(Path.home()).saved_settings.unlink(missing_ok=True)


def _get(app: Any, setting: str) -> object:
    return native.get(app, setting) if setting in native.MEMBERS else getattr(app, setting)


def _put(app: Any, setting: str, value: object) -> None:
    if setting in native.MEMBERS:
        native.put(app, setting, value)
    else:
        setattr(app, setting, value)
