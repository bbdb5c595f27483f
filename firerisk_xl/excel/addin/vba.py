"""The add-in's VBA, from the declared buttons and functions."""

from __future__ import annotations

import re
from importlib.resources import files
from pathlib import PureWindowsPath

from firerisk_xl.excel.addin.settings import Settings
from firerisk_xl.excel.buttons import BUTTONS, TITLE, Button
from firerisk_xl.excel.functions import functions
from firerisk_xl.excel.functions.arguments import address
from firerisk_xl.excel.functions.declare import Function
from firerisk_xl.excel.messages import ENDED, SEE_LOG
from firerisk_xl.excel.places import LOCAL, LOG, SCRIPT
from firerisk_xl.text import Language, Text

LINK, CELLS, STATE = "FireRiskLink", "FireRiskCells", "FireRiskState"
ENTRIES, WORKBOOK = "FireRiskEntries", "ThisWorkbook"
CLASSES = (LINK, CELLS)

SERVER_COMMAND = r'".\pythonw.exe" -I -m firerisk_xl.excel.serve $(CLSID)'
# A function that reads the site does so again at every edit.
MOST_CELLS = 200_000

NOT_STARTED = Text(
    "The fire risk engine could not run. Close Excel and run the installer again. "
    "If that does not help, 'firerisk doctor' names the cause.",
    "Beräkningsprogrammet kunde inte köras. Stäng Excel och kör installationen igen. Om det inte "
    "hjälper visar 'firerisk doctor' orsaken.",
)
_NOT_HERE = Text(
    "The fire risk engine is not installed on this PC, or is of another version than the add-in. "
    "The add-in follows your profile, but each PC needs the installer. This is missing:",
    "Beräkningsprogrammet är inte installerat på den här datorn, eller har en annan version än "
    "tillägget. Tillägget följer din profil, men installationen måste köras på varje dator. "
    "Följande saknas:",
)
_BLOCKED = Text(
    "Windows did not let Excel start the fire risk engine. A security policy may forbid it; ask "
    "your IT department.",
    "Windows hindrade Excel från att starta beräkningsprogrammet. Det kan bero på en "
    "säkerhetspolicy; kontakta din IT-avdelning.",
)
_ENDED = ENDED + Text(
    " If it happens at every press, run 'firerisk doctor'.",
    " Kör 'firerisk doctor' om det händer varje gång.",
)
_BUSY = Text(
    "Another button is still at work. Wait until the status bar clears, or press Esc to stop it.",
    "En annan körning pågår. Vänta tills statusfältet töms, eller avbryt med Esc.",
)
_TOO_LARGE = Text(
    "A function reads at most {most:,} cells of a sheet. Clear stray values far from the "
    "table, or use the buttons.",
    "En funktion läser högst {most:,} celler av ett blad. Ta bort enstaka värden "
    "långt från tabellen, eller använd knapparna.",
).format(most=MOST_CELLS)
_VBA_ERROR = Text("The add-in's VBA stopped at error", "Tilläggets VBA-kod avbröts med fel")
_NO_WORKBOOK = Text(
    "Open a site's workbook first. If it is in Protected View, choose Enable Editing.",
    "Öppna först arbetsboken för en anläggning. Välj Aktivera redigering om den visas i skyddad "
    "vy.",
)
_WINDOWS_ONLY = Text(
    "The FR_ functions work only in Excel for Windows.",
    "FR_-funktionerna fungerar bara i Excel för Windows.",
)


def modules(settings: Settings) -> dict[str, str]:
    """Each module's code, by name."""
    language = settings.language
    texts = {
        "LANGUAGE": language,
        "PYTHON": settings.python,
        "PYTHON_FOLDER": str(PureWindowsPath(settings.python).parent),
        "SERVER_COMMAND": SERVER_COMMAND,
        "DLL_FOLDER": settings.prefix,
        "SCRIPT": SCRIPT,
        "TITLE": TITLE[language],
        "NOT_STARTED": NOT_STARTED[language],
        "NOT_HERE": _NOT_HERE[language],
        "BLOCKED": _BLOCKED[language],
        "ENDED": _ENDED[language],
        "SEE_LOG": SEE_LOG.format(log=rf"{LOCAL}\firerisk\{LOG}")[language],
        "BUSY": _BUSY[language],
        "TOO_LARGE": _TOO_LARGE[language],
        "VBA_ERROR": _VBA_ERROR[language],
        "NO_WORKBOOK": _NO_WORKBOOK[language],
        "WINDOWS_ONLY": _WINDOWS_ONLY[language],
    }
    fields = {key: literal(text) for key, text in texts.items()}
    fields |= {"XLWINGS": settings.xlwings, "MOST_CELLS": str(MOST_CELLS)}

    def filled(file: str) -> str:
        source = (files(__package__) / file).read_text(encoding="ascii")
        return re.sub(r"@([A-Z_]+)@", lambda field: fields[field[1]], source)

    declared = functions().values()
    entries = [*map(_callback, BUTTONS.values()), *map(_wrapper, declared)]
    # A procedure each, as VBA compiles none beyond 64 kB.
    described = [_description(function, language) for function in declared]
    calls = "".join(f"    Describe{function.name}\n" for function in declared)
    describe_all = f"Private Sub DescribeFunctions()\n{calls}End Sub\n"
    return {
        **{name: filled(f"{name}.cls") for name in CLASSES},
        STATE: filled(f"{STATE}.bas"),
        ENTRIES: "\n".join(["Option Explicit\n", *entries]),
        WORKBOOK: "\n".join([filled(f"{WORKBOOK}.cls"), describe_all, *described]),
    }


def callback_name(button: Button) -> str:
    return f"FireRisk_{button.action}"


def literal(text: str) -> str:
    """A VBA expression for any text. Source is read in a code page that varies, so only ASCII."""
    units = text.encode("utf-16-be", "surrogatepass")
    split = "".join(chr(int.from_bytes(units[i : i + 2])) for i in range(0, len(units), 2))
    parts = [
        '"' + plain.replace('"', '""') + '"' if plain else f"ChrW({ord(other)})"
        for plain, other in re.findall(r"([ -~]+)|(.)", split, re.DOTALL)
    ]
    return " & ".join(parts) or '""'


def _callback(button: Button) -> str:
    return (
        f"Public Sub {callback_name(button)}(ByVal control As IRibbonControl)\n"
        f"    Dim link As New {LINK}\n"
        f'    link.Press "{button.action}", control.Tag, {button.needs_site}\n'
        "End Sub\n"
    )


def _wrapper(function: Function) -> str:
    arguments = function.arguments
    parameters = ", ".join(f"{'Optional ' * a.is_optional}{a.name} As Variant" for a in arguments)
    given = ", ".join(f"link.Place({a.name})" if a.read is address else a.name for a in arguments)
    # The input sheets are no argument, so Excel cannot know when they change.
    volatile = "    Application.Volatile\n" * function.reads_site
    blanks = "".join(
        f"    If IsMissing({a.name}) Then {a.name} = Empty\n" for a in arguments if a.is_optional
    )
    call = f'link.Compute("{function.name}", Array({given}), {function.reads_site})'
    return (
        f"Public Function {function.name}({parameters}) As Variant\n"
        f"    Dim link As New {LINK}\n{volatile}{blanks}"
        f"    {function.name} = {call}\n"
        "End Function\n"
    )


def _description(function: Function, language: Language) -> str:
    arguments = ", _\n        ".join(literal(a.help[language]) for a in function.arguments)
    help = literal(function.help[language])
    return (
        f"Private Sub Describe{function.name}()\n"
        f'    Describe "{function.name}", {help}, Array( _\n        {arguments})\n'
        "End Sub\n"
    )
