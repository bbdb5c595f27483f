"""The first sheet of a site workbook: how to fill it in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from firerisk_xl.model import site, words
from firerisk_xl.pages.blocks import Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.layout import lay_out
from firerisk_xl.pages.marks import quoted
from firerisk_xl.pages.phrases import METHODS
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.survey import FACTS, SURVEY
from firerisk_xl.text import Language, Text

_STEPS = (
    (
        f.SITE,
        Text(
            "Name the site and the unit of its amounts.",
            "Ange anläggningens namn och beloppens enhet.",
        ),
    ),
    (
        f.AREAS,
        Text(
            "List the fire compartments, and any rooms or machines within them that differ.",
            "Lista brandcellerna och de rum eller maskiner i dem som avviker från resten.",
        ),
    ),
    (
        f.PARAMETERS,
        Text(
            "Give the fires a year and each area's share of them (origin). Set the tree's "
            "probabilities once with Area blank, and add a row only where an area differs.",
            "Ange antalet bränder per år och varje områdes andel av dem (ursprung). Ange trädets "
            "sannolikheter en gång, med Område tomt, och lägg bara till rader där ett område "
            "avviker.",
        ),
    ),
    (
        f.COSTS,
        Text(
            "Give the cost of each outcome, and for each compartment what it costs if destroyed.",
            "Ange kostnaden för varje utfall och kostnaden för en totalskada (förstörd) i varje "
            "brandcell.",
        ),
    ),
    (
        f.BARRIERS,
        Text(
            "For compartments that adjoin, give the chance that the separation holds.",
            "Ange sannolikheten att brandcellsgränsen håller mellan brandceller som gränsar till "
            "varandra.",
        ),
    ),
    (
        f.FLOWS,
        Text(
            "If interruption is given as downtime, say which areas the production passes.",
            "Om avbrott anges som stillestånd: ange vilka områden produktionen passerar.",
        ),
    ),
    (
        f.ALTERNATIVES,
        Text(
            "Name each measure and its price. On the other sheets, add rows with its name for "
            "what it changes.",
            "Ange namn och pris för varje åtgärd. Beskriv vad den ändrar med nya rader på de "
            "andra bladen, märkta med åtgärdens namn.",
        ),
    ),
)
_SURVEY_STEPS = (
    (
        f.SITE,
        Text(
            "Name the site and the unit of its amounts, and give the discount rate and horizon.",
            "Ange anläggningens namn, beloppens enhet, kalkylräntan och tidshorisonten.",
        ),
    ),
    (
        FACTS,
        Text(
            "Replace the example's values in the first ten rows: the industry, the brigade's "
            "response times, the prices and the share of large fires. Give the fires a year too, "
            "if the site has a record.",
            "Byt ut exemplets värden på de första tio raderna: branschen, räddningstjänstens "
            "insatstider, priserna och andelen stora bränder. Ange också "
            "antalet bränder per år, om det finns statistik.",
        ),
    ),
    (
        SURVEY,
        Text(
            "Type one row for each fire compartment. Select a heading to see what it asks for, "
            "such as what the staff scores 1, 2 and 3 mean.",
            "Skriv en rad för varje brandcell. Markera en rubrik för att se vad som ska fyllas i, "
            "till exempel vad personalpoängen 1, 2 och 3 betyder.",
        ),
    ),
    (
        f.BARRIERS,
        Text(
            "For compartments that adjoin, pick the construction of the wall, or type the chance "
            "that it holds.",
            "Välj väggens konstruktion för brandceller som gränsar till varandra, eller ange "
            "sannolikheten att den håller.",
        ),
    ),
    (
        f.ALTERNATIVES,
        Text(
            "Name each measure and its price. On Survey, Facts or Barriers, add a row with its "
            "name and only what it changes.",
            "Ange namn och pris för varje åtgärd. Lägg till en rad på Inventering, Fakta eller "
            "Barriärer med åtgärdens namn och bara det som ändras.",
        ),
    ),
)
_GOING_FURTHER = Text(
    "The survey gives every probability and cost that the standard event tree needs, and Values "
    "used lists them. To type one yourself, add the sheet Parameters or Costs with Add sheet, or "
    "“firerisk add-sheet”: a row there comes first. Areas, Flows and Tree are added in the same "
    "way, for machines, parallel lines and a tree of your own.",
    "Inventeringen ger alla sannolikheter och kostnader som standardträdet behöver, och de visas "
    "på bladet Använda värden. Vill du ange ett eget värde lägger du till bladet Parametrar eller "
    "Kostnader med Lägg till blad eller ”firerisk add-sheet”: en rad där har företräde. Områden, "
    "Flöden och Träd läggs till på samma sätt, för maskiner, parallella linjer eller ett eget "
    "träd.",
)
_RESERVED = {
    site.FREQUENCY: Text(
        "Fires a year in the whole site. Required.",
        "Bränder per år i hela anläggningen. Obligatorisk.",
    ),
    site.ORIGIN: Text(
        "An area's share of the fires in what it is part of. One area among its siblings may lack "
        "the row, and takes the rest.",
        "Områdets andel av bränderna i det överordnade området. Ett av områdena på samma nivå får "
        "sakna rad och får då resten.",
    ),
    site.MARGIN: Text(
        "Contribution margin a month at full production.",
        "Täckningsbidrag per månad vid full produktion.",
    ),
    site.DEDUCTIBLE: Text(
        "What the owner bears of each claim. No row: 0.",
        "Ägarens del av varje skada. Utan rad: 0.",
    ),
    site.INSURANCE_LIMIT: Text(
        "The most that the insurer pays for a fire. No row: no limit.",
        "Högsta ersättning för en brand. Utan rad: obegränsat.",
    ),
    site.BUFFER: Text(
        "Months that stock keeps deliveries going. No row: 0.",
        "Antal månader som lagret räcker för leveranserna. Utan rad: 0.",
    ),
    site.WAITING_PERIOD: Text(
        "Months after a fire at which cover for a stoppage starts. No row: 0.",
        "Antal månader från branden tills avbrottsförsäkringen börjar gälla. Utan rad: 0.",
    ),
    site.INDEMNITY_PERIOD: Text(
        "Months after a fire at which that cover ends. No row: never.",
        "Antal månader från branden tills den slutar gälla. Utan rad: obegränsat.",
    ),
}
_ADVICE = (
    Text(
        "Type in the cream cells; formulas are welcome. Base is the most likely value, and Min and "
        "Max are the ends of what is reasonable. Leave both blank for a value that is certain. "
        "Your own columns and sheets are left alone.",
        "Skriv i de gräddvita cellerna; formler går bra. Grund är det troligaste värdet, och Min "
        "och Max är gränserna för vad som är rimligt. Lämna båda tomma om värdet är säkert. Egna "
        "kolumner och blad lämnas orörda.",
    ),
    Text(
        "Then press Check and Run all on the add-in's ribbon, or save, close and run “firerisk "
        "run” on this file. Check names every row that is missing. The results come as sheets "
        "with blue tabs, which each run replaces; Values used shows what each area inherits.",
        "Tryck sedan på Kontrollera och Kör allt i tilläggets menyflik, eller spara, stäng och "
        "kör ”firerisk run” på filen. Kontrollen anger varje rad som saknas. Resultaten hamnar på "
        "blad med blå flikar och ersätts vid varje körning. Bladet Använda värden visar vad varje "
        "område ärver.",
    ),
)


def about_canvas(
    language: Language,
    remarks: Sequence[PageBlock],
    tree_parameters: Mapping[Text, Text],
    is_survey: bool = False,
) -> tuple[Canvas, str]:
    """The sheet, and the range of its list of parameter names, for a drop-down."""
    meanings = {words.PARAMETERS[name]: meaning for name, meaning in _RESERVED.items()}
    meanings |= tree_parameters
    page = Page(
        Text("About", "Om"),
        Text("Fire risk analysis of one site", "Brandriskanalys av en anläggning"),
        (33, 67),
        [
            *remarks,
            Heading(Text("How to fill it in", "Så fyller du i")),
            Table(
                [Field(Text("Sheet", "Blad")), Field(Text("What to do", "Gör så här"))],
                [(sheet.name, step) for sheet, step in (_SURVEY_STEPS if is_survey else _STEPS)],
            ),
            *map(Paragraph, _ADVICE),
            *[Paragraph(_GOING_FURTHER)] * is_survey,
            Heading(Text("Names on Parameters", "Namn på bladet Parametrar")),
            Table(
                [Field(f.PARAMETER.name), Field(Text("Meaning", "Betydelse"))],
                list(meanings.items()),
            ),
        ],
    )
    canvas = lay_out(page, None, language, METHODS)
    last = max(canvas.heights) + 1
    return canvas, f"={quoted(canvas.name)}!$A${last - len(meanings) + 1}:$A${last}"
