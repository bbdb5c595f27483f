"""Carries out a button's request, and tells the user how it went."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from firerisk_xl.excel import actions
from firerisk_xl.excel.buttons import BUTTONS, RECOVER
from firerisk_xl.excel.log import log_failure
from firerisk_xl.excel.messages import ENDED, cause_of, show_message, with_log
from firerisk_xl.excel.press import Press
from firerisk_xl.excel.state import restore_after_kill
from firerisk_xl.excel.stopping import STOPPED, Busy, Stopped, offer_to_stop, stoppable
from firerisk_xl.excel.xlwings_import import import_xlwings
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Language, Text


def answer(request: Sequence[str]) -> None:
    """The workbook's name and a menu's choice come as an x and UTF-16 in hexadecimal, so that no
    name is ever part of a command.
    """
    action, spoken, book, choice, window = request
    language: Language = "sv" if spoken == "sv" else "en"
    app, is_fault = None, True
    try:
        app = _excel(int(window))
        with stoppable(app) as is_stopped:
            try:
                restore_after_kill(app)
                if action == RECOVER:
                    raise FireRiskError(with_log(ENDED))
                press = Press(app.books[decoded(book)], language, decoded(choice), is_stopped)
                press.status(BUTTONS[action].label)
                message: Text | None = getattr(actions, BUTTONS[action].action)(press)
            finally:
                app.status_bar = False
        is_fault = False
    except Busy:
        offer_to_stop(language)
        return
    except Stopped:
        message, is_fault = STOPPED, False
    except FireRiskError as error:
        message = error.message
    except Exception as error:
        log_failure(action, error)
        message = cause_of(error)
    if message:
        show_message(app, message, language, is_fault)


def decoded(digits: str) -> str:
    return bytes.fromhex(digits.removeprefix("x")).decode("utf-16-be", "surrogatepass")


def _excel(window: int) -> Any:
    """As `Book.caller`, which cuts a workbook's name at an equals sign."""
    xlwings = import_xlwings()
    if sys.platform == "win32":
        return xlwings.App(impl=xlwings._xlwindows.App(xl=window))
    return xlwings.apps.active
