"""One button at a time, and the user's way to stop a long calculation.

On Windows the add-in's VBA waits for Python and refuses a second press, and Esc stops the work.
On macOS VBA cannot wait, so a second press arrives here, and offers to stop the first.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from firerisk_xl.excel import native
from firerisk_xl.excel.messages import mac_alert
from firerisk_xl.excel.places import Mac
from firerisk_xl.text import Language, Text

STOPPED = Text(
    "Stopped. The results were not renewed.", "Avbrutet. Resultaten har inte uppdaterats."
)
_BUSY = Text(
    "Another button is still at work. It can be stopped until it starts to write its results.",
    "En annan körning pågår. Den kan avbrytas tills den börjar skriva resultaten.",
)
_WAIT, _STOP = Text("Wait", "Vänta"), Text("Stop it", "Avbryt körningen")
_ESCAPE_KEY, _IS_DOWN = 0x1B, 0x8000

IsStopped = Callable[[], bool]


class Busy(Exception):
    """Another button is at work."""


class Stopped(Exception):
    """The user has stopped the calculation."""


def stoppable(app: Any) -> AbstractContextManager[IsStopped]:
    """Gives a function that tells whether the user has asked to stop. May raise Busy."""
    return _until_asked() if native.ON_MAC else _until_escape(app)


def how_to_stop() -> Text:
    if native.ON_MAC:
        return Text("press any button to stop", "avbryt med valfri knapp")
    return Text("Esc stops", "Esc avbryter")


def offer_to_stop(language: Language) -> None:
    if mac_alert(_BUSY, language, [_WAIT[language], _STOP[language]], False) == _STOP[language]:
        Mac(Path.home()).stop_request.touch()


@contextmanager
def _until_asked() -> Iterator[IsStopped]:
    assert sys.platform != "win32"
    import fcntl

    mac = Mac(Path.home())
    mac.own.mkdir(parents=True, exist_ok=True)
    with mac.lock.open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Busy from None
        mac.stop_request.unlink(missing_ok=True)
        yield mac.stop_request.exists


@contextmanager
def _until_escape(app: Any) -> Iterator[IsStopped]:
    """A thread watches, as a key press is shorter than a step of the calculation."""
    pressed, done = threading.Event(), threading.Event()

    def watch(excel: int) -> None:
        while not done.wait(0.04):
            if escape_is_down(excel):
                pressed.set()

    threading.Thread(target=watch, args=[app.pid], daemon=True).start()
    try:
        yield pressed.is_set
    finally:
        done.set()


def escape_is_down(process: int) -> bool:
    """Only while a window of that process is in front."""
    if sys.platform != "win32":
        return False
    import ctypes

    user32, owner = ctypes.windll.user32, ctypes.c_ulong()
    user32.GetWindowThreadProcessId(user32.GetForegroundWindow(), ctypes.byref(owner))
    return owner.value == process and bool(user32.GetAsyncKeyState(_ESCAPE_KEY) & _IS_DOWN)
