"""An Excel error has no room for its cause, so the cause is kept here."""

from __future__ import annotations

from firerisk_xl.excel.functions.arguments import address
from firerisk_xl.excel.functions.declare import Argument, FunctionGroup
from firerisk_xl.text import Text

GROUP = FunctionGroup(Text("Errors", "Fel"))

# By the cell's full address, for as long as Excel runs.
CAUSES: dict[str, Text] = {}
_NONE = Text(
    "No FR_ function has failed there. If it shows an error, press Ctrl+Alt+F9.",
    "Ingen FR_-funktion har misslyckats där. Om cellen visar ett fel, tryck Ctrl+Alt+F9.",
)


@GROUP.function(
    Text(
        "Says why the FR_ function in another cell shows an error.",
        "Förklarar varför FR_-funktionen i en annan cell visar ett fel.",
    ),
    Argument(address, Text("The cell with the error.", "Cellen med felet.")),
    example=(),
)
def why(cell: str) -> Text:
    return CAUSES.get(cell, _NONE)
