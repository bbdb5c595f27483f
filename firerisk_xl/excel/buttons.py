"""The ribbon's buttons, declared once for the ribbon, its callbacks and the help."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.sheets.optional import ADDED_SHEETS
from firerisk_xl.text import Text

TITLE = Text("Fire risk", "Brandrisk")
# No button's action: on macOS the launcher asks for it when a button's process has died.
RECOVER = "recover"


@dataclass(frozen=True)
class Item:
    """A line in a button's menu. The action gets its `tag` as the choice."""

    tag: str
    label: Text
    help: Text


@dataclass(frozen=True)
class Button:
    """`action` names a function of `actions`, and `image` one of Office's own icons."""

    action: str
    label: Text
    help: Text
    image: str
    needs_site: bool = True
    menu: tuple[Item, ...] = ()


NEW_SITE = Button(
    "new_site",
    Text("New site", "Ny anläggning"),
    Text(
        "Opens a new workbook with a small worked example in it.",
        "Öppnar en ny arbetsbok med ett litet ifyllt exempel.",
    ),
    "FileNew",
    needs_site=False,
)
ADD_SHEET = Button(
    "add_sheet",
    Text("Add sheet", "Lägg till blad"),
    Text("Adds one of the optional input sheets.", "Lägger till ett av de valfria indatabladen."),
    "SheetInsert",
    menu=tuple(Item(sheet.name.en, sheet.name, sheet.purpose) for sheet in ADDED_SHEETS),
)
CHECK = Button(
    "check",
    Text("Check", "Kontrollera"),
    Text(
        "Lists every problem with a link to its cell, and marks results from older inputs.",
        "Listar alla problem med länkar till cellerna och markerar resultat som bygger på äldre "
        "indata.",
    ),
    "Spelling",
)
DETERMINISTIC = Button(
    "deterministic",
    Text("Deterministic", "Deterministisk"),
    Text(
        "Works out the expected loss with every quantity at its Base value.",
        "Beräknar den förväntade skadekostnaden med alla variabler vid sina grundvärden.",
    ),
    "CalculateNow",
)
SENSITIVITY = Button(
    "sensitivity",
    Text("Sensitivity", "Känslighet"),
    Text(
        "Moves each quantity from Min to Max for the tornado, and works out your tables and "
        "stress cases.",
        "Varierar en variabel i taget från Min till Max för tornadodiagrammet, och beräknar dina "
        "tabeller och stressfall.",
    ),
    "ChartTypeBarInsertGallery",
)
SIMULATION = Button(
    "simulation",
    Text("Simulation", "Simulering"),
    Text(
        "Draws all uncertain quantities together, with the Site sheet's iterations and seed.",
        "Slumpar alla osäkra variabler samtidigt, med antal iterationer och slumpfrö från bladet "
        "Anläggning.",
    ),
    "ChartTypeColumnInsertGallery",
)
RUN_ALL = Button(
    "run_all",
    Text("Run all", "Kör allt"),
    Text("Writes every result sheet.", "Skriver alla resultatblad."),
    "MacroPlay",
)
ALL_IN_DETAIL = Button(
    "all_in_detail",
    Text("All in detail", "Allt i detalj"),
    Text(
        "As Run all, with a tornado and a breakdown of the loss for every alternative.",
        "Som Kör allt, men med tornadodiagram och uppdelad skadekostnad för varje alternativ.",
    ),
    "ZoomToSelection",
)
BRIEF = Item(
    "brief",
    Text("Short report", "Kort rapport"),
    Text(
        "The main part, and the pages of the setting Appendix.",
        "Huvuddelen och de sidor som anges i inställningen Bilagor.",
    ),
)
EVERY_PAGE = Item(
    "all",
    Text("With every page", "Med alla sidor"),
    Text(
        "Every result page, and all inputs, as appendix.",
        "Alla resultatsidor och indata som bilagor.",
    ),
)
_RESULTS_ONLY = Item(
    "results",
    Text("Results", "Resultat"),
    Text("The report and every result page.", "Rapporten och alla resultatsidor."),
)
WITH_ASSUMPTIONS = Item(
    "assumptions",
    Text("Results and assumptions", "Resultat och antaganden"),
    Text("Also a table of all the inputs.", "Dessutom en tabell över alla indata."),
)
CLIENT_COPY = Button(
    "client_copy",
    Text("Client copy", "Kundkopia"),
    Text(
        "Opens fresh results in a new workbook, without your formulas, notes or own sheets.",
        "Öppnar nyberäknade resultat i en ny arbetsbok, utan dina formler, kommentarer och egna "
        "blad.",
    ),
    "FileSendAsAttachment",
    menu=(BRIEF, _RESULTS_ONLY, WITH_ASSUMPTIONS),
)
WORD_REPORT = Button(
    "word_report",
    Text("Word report", "Word-rapport"),
    Text(
        "Writes the report as a new Word document beside the workbook, and opens it.",
        "Skriver rapporten som ett nytt Word-dokument bredvid arbetsboken och öppnar det.",
    ),
    "ExportWord",
    menu=(BRIEF, EVERY_PAGE),
)
LIVE_MODEL = Button(
    "live_model",
    Text("Live model", "Interaktiv modell"),
    Text(
        "Opens the model as ordinary formulas in a new workbook, where a client can change inputs.",
        "Öppnar modellen som vanliga formler i en ny arbetsbok, där en kund kan ändra indata.",
    ),
    "FunctionWizard",
)
COMPARE = Button(
    "compare",
    Text("Compare", "Jämför"),
    Text(
        "Shows what changed since an earlier version of this site. Open that too, and press here "
        "in the newer one.",
        "Visar vad som har ändrats sedan en tidigare version av anläggningen. Öppna även den, och "
        "tryck sedan på knappen i den nyare.",
    ),
    "ReviewCompareTwoVersions",
)
SELF_TEST = Button(
    "self_test",
    Text("Self-test", "Självtest"),
    Text(
        "Tries the add-in on this Excel, in a workbook of its own.",
        "Testar tillägget i din Excel-version, i en egen arbetsbok.",
    ),
    "TraceError",
    needs_site=False,
)
HELP = Button(
    "show_help",
    Text("Help", "Hjälp"),
    Text(
        "Opens a guide to the buttons and the worksheet functions.",
        "Öppnar en guide till knapparna och kalkylbladsfunktionerna.",
    ),
    "Help",
    needs_site=False,
)

GROUPS = {
    Text("Inputs", "Indata"): (NEW_SITE, ADD_SHEET, CHECK),
    Text("Results", "Resultat"): (
        DETERMINISTIC,
        SENSITIVITY,
        SIMULATION,
        RUN_ALL,
        ALL_IN_DETAIL,
        CLIENT_COPY,
        WORD_REPORT,
        LIVE_MODEL,
        COMPARE,
    ),
    Text("Support", "Support"): (SELF_TEST, HELP),
}
BUTTONS = {button.action: button for group in GROUPS.values() for button in group}
