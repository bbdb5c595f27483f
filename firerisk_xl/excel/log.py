"""The log of the add-in's failures, as a button and the function server have no console."""

from __future__ import annotations

import datetime as dt
import traceback
from contextlib import suppress

from firerisk_xl.excel import places
from firerisk_xl.version import __version__

_MOST_BYTES = 500_000


def log_failure(doing: str, error: BaseException) -> None:
    """Never raises, so that a log that cannot be written does not hide the failure."""
    system = places.this_system()
    if not system:
        return
    heading = f"\n{dt.datetime.now():%Y-%m-%d %H:%M:%S} firerisk_xl {__version__}: {doing}\n"
    with suppress(OSError):
        system.own.mkdir(parents=True, exist_ok=True)
        if system.log.exists() and (size := system.log.stat().st_size) > _MOST_BYTES:
            system.log.write_bytes(system.log.read_bytes()[size // 2 :])
        with system.log.open("a", encoding="utf-8", errors="replace") as log:
            log.write(heading + "".join(traceback.format_exception(error)))
