"""The workbook that Help opens, from the same declarations as the ribbon and the functions."""

from __future__ import annotations

from firerisk_xl.excel.buttons import BUTTONS
from firerisk_xl.excel.functions import topics
from firerisk_xl.pages.blocks import Field, Heading, Marked, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.layout import lay_out
from firerisk_xl.sheets.optional import ADDED_SHEETS
from firerisk_xl.text import Language, Text
from firerisk_xl.version import __version__

_GOOD_TO_KNOW = (
    Text(
        "A button reads the workbook as it stands, saved or not, and changes none of your inputs. "
        "It does not save, and Undo cannot take it back.",
        "Knapparna läser arbetsboken som den är, sparad eller inte, och ändrar aldrig dina "
        "indata. De sparar inte, och körningen går inte att ångra.",
    ),
    Text(
        "Results do not follow the inputs by themselves. After a change, Check marks the result "
        "sheets that are out of date, and Run all renews them.",
        "Resultaten uppdateras inte automatiskt. Efter en ändring markerar Kontrollera de "
        "resultatblad som är inaktuella, och Kör allt uppdaterar dem.",
    ),
    Text(
        "To keep a result, copy its sheet. If you have typed in a result sheet, the next run keeps "
        "a copy of it for you.",
        "Kopiera bladet för att behålla ett resultat. Om du har skrivit i ett resultatblad sparar "
        "nästa körning en kopia av det åt dig.",
    ),
    Text(
        "A formula that points at a result follows the cell, not the figure. Check it when a table "
        "gains or loses rows, or use one of the names that are listed at the bottom of Summary.",
        "En formel som pekar på ett resultat följer cellen, inte värdet. Kontrollera den när en "
        "tabell får fler eller färre rader, eller använd något av de namn som listas längst ned på "
        "Sammanfattning.",
    ),
)
_ABOUT_FUNCTIONS = Text(
    "These work in Excel for Windows only; no button or result sheet depends on them. An argument "
    "in [brackets] may be left out. When one shows an error, FR_WHY gives the cause.",
    "Funktionerna fungerar bara i Excel för Windows; inga knappar eller resultatblad är beroende "
    "av dem. Ett argument inom [hakparenteser] kan utelämnas. När en funktion visar ett fel ger "
    "FR_WHY orsaken.",
)
_DOES = Field(Text("What it does", "Beskrivning"))


def guide(language: Language) -> list[Canvas]:
    stamp = f"firerisk_xl {__version__}"
    return [lay_out(page, None, language, stamp) for page in (_buttons(), _functions())]


def _buttons() -> Page:
    buttons = [(Marked(button.label, "strong"), button.help) for button in BUTTONS.values()]
    sheets = [(Marked(sheet.name, "strong"), sheet.purpose) for sheet in ADDED_SHEETS]
    blocks: list[PageBlock] = [
        Table([Field(Text("Button", "Knapp")), _DOES], buttons),
        Heading(Text("Good to know", "Bra att veta")),
        *map(Paragraph, _GOOD_TO_KNOW),
        Heading(Text("Sheets that can be added", "Blad som kan läggas till")),
        Table([Field(Text("Sheet", "Blad")), Field(Text("Purpose", "Syfte"))], sheets),
    ]
    subtitle = Text("The Fire risk tab", "Fliken Brandrisk")
    return Page(Text("Buttons", "Knappar"), subtitle, (22, 76), blocks)


def _functions() -> Page:
    blocks: list[PageBlock] = [Paragraph(_ABOUT_FUNCTIONS)]
    for topic in topics():
        rows: list[list[Marked | Text]] = []
        for function in topic.functions:
            rows.append([Marked(function.name, "strong"), Marked(function.help, "strong")])
            rows += [[Marked(each.label, indent=1), each.help] for each in function.arguments]
        fields = [Field(Text("Function and arguments", "Funktion och argument")), _DOES]
        blocks += [Heading(topic.title), Table(fields, rows)]
    subtitle = Text("For your own formulas", "För dina egna formler")
    return Page(Text("Functions", "Funktioner"), subtitle, (28, 70), blocks)
