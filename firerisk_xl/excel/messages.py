"""The message box that ends a button's work, and what it says of a failure."""

from __future__ import annotations

import subprocess
import traceback
from typing import Any

from firerisk_xl.excel import native, places
from firerisk_xl.excel.buttons import TITLE
from firerisk_xl.text import Language, Text

ENDED = Text(
    "The button was ended before it had finished. Your inputs are untouched, and Excel's settings "
    "are as they were. A result sheet may be half written, so press the button again.",
    "Körningen avbröts innan den var klar. Dina indata är orörda och Excels inställningar är "
    "oförändrade. Ett resultatblad kan vara ofullständigt, så tryck på knappen igen.",
)
SEE_LOG = Text("Failures are logged in {log}", "Fel loggas i {log}")
_FAULT = Text(
    "The button stopped at an unexpected fault. Your inputs are untouched. If a cell is being "
    "edited or a dialog is open, finish that and try again. Otherwise press Self-test, and report "
    "this:\n\n{fault}",
    "Körningen avbröts av ett oväntat fel. Dina indata är orörda. Avsluta eventuell "
    "cellredigering, stäng öppna dialogrutor och försök igen. Tryck annars på Självtest och "
    "rapportera detta:\n\n{fault}",
)
_NO_AUTOMATION = Text(
    "macOS does not let the add-in control Excel. Allow it under System Settings > Privacy & "
    "Security > Automation, and press the button again.",
    "macOS låter inte tillägget styra Excel. Tillåt det under Systeminställningar > Integritet och "
    "säkerhet > Automatisering och tryck på knappen igen.",
)
_NO_ANSWER = Text(
    "Excel did not answer within a minute. Finish editing the cell, or close the open dialog, and "
    "press the button again. Your inputs are untouched.",
    "Excel svarade inte inom en minut. Avsluta redigeringen av cellen eller stäng den öppna "
    "dialogrutan och tryck på knappen igen. Dina indata är orörda.",
)
_CLOSED = Text(
    "Excel was closed before the button had finished.", "Excel stängdes innan körningen var klar."
)
_NO_DATA_ACCESS = Text(
    "macOS does not let the add-in reach Excel's folder. Start Excel anew, press the button, and "
    "allow access to data from other apps.",
    "macOS låter inte tillägget nå Excels mapp. Starta om Excel, tryck på knappen och tillåt "
    "åtkomst till data från andra appar.",
)
# By the error numbers of Apple events.
_MAC_CAUSES = {
    -600: _CLOSED,
    -1712: _NO_ANSWER,
    -1743: _NO_AUTOMATION,
    -1744: _NO_AUTOMATION,
}
_MAC_ALERT = """on run argv
    set choices to items 3 thru -1 of argv
    activate
    display alert (item 1 of argv) message (item 2 of argv) as {kind} buttons choices
    return button returned of result
end run"""


def cause_of(error: BaseException) -> Text:
    """What to tell the user about an error that we did not raise ourselves."""
    link: BaseException | None = error
    while link and native.ON_MAC:
        if known := _MAC_CAUSES.get(getattr(link, "errornumber", 0)):
            return known
        if isinstance(link, PermissionError) and "Group Containers" in str(link.filename):
            return _NO_DATA_ACCESS
        link = link.__context__
    return with_log(
        _FAULT.format(fault="".join(traceback.format_exception(error, limit=-2))[-700:].strip())
    )


def with_log(message: Text) -> Text:
    system = places.this_system()
    return message + "\n\n" + SEE_LOG.format(log=str(system.log)) if system else message


def show_message(app: Any, message: Text, language: Language, is_fault: bool) -> None:
    if native.ON_MAC:
        mac_alert(message, language, ["OK"], is_fault)
    else:
        mode = "critical" if is_fault else "info"
        _in_front(app).alert(message[language], TITLE[language], mode=mode)


def mac_alert(message: Text, language: Language, buttons: list[str], is_fault: bool) -> str:
    """Returns the button that was pressed.

    An alert sent to Excel, as xlwings does it, fails after 60 s and needs leave to control Excel.
    """
    script = _MAC_ALERT.format(kind="critical" if is_fault else "informational")
    return osascript(script, TITLE[language], message[language], *buttons)


def osascript(script: str, *arguments: str) -> str:
    command = ["/usr/bin/osascript", "-e", script, *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise OSError(done.stderr)
    return done.stdout.strip()


def _in_front(app: Any) -> Any:
    """On Windows a message box raises its own window, which would hide a new workbook."""
    try:
        return app.books.active.app
    except Exception:
        return app
