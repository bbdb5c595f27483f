"""The columns of Survey and Facts. A released name never changes."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.estimator_inputs import SCORES
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.survey import facts
from firerisk_xl.text import Text

ALL_COMPARTMENTS = Text("all", "alla")

NAME = Column(
    f.COMPARTMENT.name,
    Text(
        "A fire compartment. On a row with an Alternative: those that it changes, with semicolons "
        "between, or all.",
        "En brandcell. På en rad med Alternativ: de brandceller som ändras, åtskilda med "
        'semikolon, eller "alla".',
    ),
    20,
    required=True,
)
ALTERNATIVE = replace(
    f.ALTERNATIVE,
    help=Text(
        "Blank: the compartment as it is. For a measure, add a row with its name and only the "
        "cells that it changes. There, x0.5 multiplies today's value.",
        "Tomt: befintlig brandcell. Beskriv en åtgärd med en ny rad, med åtgärdens namn och bara "
        "de celler som ändras. Där betyder x0,5 att dagens värde multipliceras med 0,5.",
    ),
    width=14,
)
USE = replace(
    e.USE,
    help=Text(
        "Its main use. With the floor area, it gives the compartment's share of the fires. For "
        "several uses in one compartment, add the sheet Floor areas.",
        "Den huvudsakliga användningen. Med golvarean ger den brandcellens andel av bränderna. "
        "Lägg till bladet Golvareor för flera användningar i samma brandcell.",
    ),
    width=16,
)
FLOOR_AREA = replace(e.FLOOR_AREA, width=9)
HEIGHT = f.number(
    Text("Height", "Takhöjd"),
    Text(
        "In metres. With the floor area, it gives the time to smoke damage.",
        "Anges i meter och ger, tillsammans med golvarean, tiden till rökskada.",
    ),
    7,
)
EQUIPMENT, PRESENCE, VISIBILITY = (
    f.number(Text(score.name.en.capitalize(), score.name.sv.capitalize()), score.meaning, 8)
    for score in SCORES
)
_OR_PROBABILITY = Text(
    " yes takes the probability that it works from Facts. You may type one below 1 here instead.",
    " Med ja hämtas sannolikheten att systemet fungerar från Fakta. Du kan i stället skriva en "
    "egen sannolikhet under 1.",
)
DETECTION = Column(
    Text("Detection", "Brandlarm"),
    Text(
        "Is there an automatic fire alarm that calls the brigade?",
        "Finns ett automatiskt brandlarm som larmar räddningstjänsten?",
    )
    + _OR_PROBABILITY,
    8,
    choices=f.YES_NO,
)
SPRINKLERS = Column(
    Text("Sprinklers", "Sprinkler"),
    Text("Is the compartment sprinklered?", "Är brandcellen sprinklad?") + _OR_PROBABILITY,
    8,
    choices=f.YES_NO,
)
CONTENTS = f.number(
    Text("Contents", "Inventarier"),
    Text(
        "What its machines, equipment and stock cost to replace.",
        "Återanskaffningsvärdet för brandcellens maskiner, utrustning och varor.",
    ),
)
MONTHS = f.number(
    Text("Months to rebuild", "Byggtid, månader"),
    Text(
        "From its destruction until it produces again. Needed if production depends on it.",
        "Tiden från totalskada tills produktionen är i gång igen. Behövs om produktionen är "
        "beroende av brandcellen.",
    ),
)
PRODUCTION = f.number(
    Text("Production share", "Produktionsandel"),
    Text(
        "The share of production that stops with it, from 0 to 1. If several stop, the largest "
        "share counts, unless they are marked as Parallel line.",
        "Den andel av produktionen som stoppas om brandcellen slås ut, från 0 till 1. Slås flera "
        "ut räknas den största andelen, om de inte är märkta som Parallell linje.",
    ),
)
PARALLEL = Column(
    Text("Parallel line", "Parallell linje"),
    Text(
        "Optional. yes: it works side by side with the others that say yes, so their production "
        "shares add up. For a line through several compartments, add the sheet Flows instead.",
        "Valfritt. ja: brandcellen producerar parallellt med de andra som har ja, så deras "
        "produktionsandelar summeras. Lägg i stället till bladet Flöden för en linje genom flera "
        "brandceller.",
    ),
    8,
    choices=f.YES_NO,
    strict=True,
)
PERSONS = f.number(
    Text("Persons", "Personer"),
    Text(
        "Optional. How many are exposed to critical conditions if it is destroyed: not all who "
        "work there, but those who do not get out in time.",
        "Valfritt. Hur många som exponeras för kritiska förhållanden vid en totalskada: inte alla "
        "som arbetar där, utan de som inte hinner ut.",
    ),
    8,
)
BUILDING = f.number(
    Text("Building value", "Byggnadsvärde"),
    Text(
        "Optional. What it costs to rebuild. Blank: the floor area times the cost per m² on Facts.",
        "Valfritt. Kostnaden för återuppbyggnad. Tomt: golvarean gånger kostnaden per m² på Fakta.",
    ),
)
HIDDEN = f.number(
    Text("Hidden share", "Dold andel"),
    Text(
        "Optional. Its part of the hidden cost on Facts. The parts sum to at most 1.",
        "Valfritt. Brandcellens del av den dolda kostnaden på Fakta. Summan av delarna får vara "
        "högst 1.",
    ),
)
_OWN = Text(
    'Optional. Its own value, in place of "{fact}" on Facts.',
    'Valfritt. Brandcellens eget värde, i stället för "{fact}" på Fakta.',
)
# A blank in one of these columns takes the fact.
OWN_FACTS = {
    f.number(name, _OWN.format(fact=fact.name)): fact
    for name, fact in (
        (Text("Large fires", "Stora bränder"), facts.LARGE),
        (Text("Medium fires", "Medelstora bränder"), facts.MEDIUM),
        (Text("Put out early", "Släckt tidigt"), facts.EARLY_COST),
        (Text("Clean-up days", "Saneringsdagar"), facts.CLEAN_UP_DAYS),
        (Text("Corrosive smoke", "Korrosiv rök"), facts.CORROSIVE),
        (Text("Medium growth", "Medelsnabb tillväxt"), facts.MEDIUM_GROWTH),
    )
}
LARGE, MEDIUM, EARLY_COST, CLEAN_UP_DAYS, CORROSIVE, MEDIUM_GROWTH = OWN_FACTS

SURVEY = Sheet(
    Text("Survey", "Inventering"),
    Text(
        "One row a fire compartment, and one more for each measure. The columns from Persons on "
        "are optional. An uncertain number may be typed as min; most likely; max.",
        "En rad per brandcell, och en till för varje åtgärd. Kolumnerna från och med Personer är "
        "valfria. Ett osäkert tal kan skrivas som min; troligast; max.",
    ),
    (
        *(NAME, ALTERNATIVE, USE, FLOOR_AREA, HEIGHT, EQUIPMENT, PRESENCE, VISIBILITY),
        *(DETECTION, SPRINKLERS, CONTENTS, MONTHS, PRODUCTION, PERSONS, PARALLEL),
        *(f.OTHER_TENANT, BUILDING, HIDDEN, *OWN_FACTS, f.MAP_X, f.MAP_Y, f.SOURCE, f.NOTE),
    ),
    since=2,
)

FACT = Column(
    Text("Fact", "Uppgift"),
    Text(
        "To let a measure change one, copy its name to a new row and fill in Alternative.",
        "Om en åtgärd ändrar en uppgift kopierar du namnet till en ny rad och fyller i Alternativ.",
    ),
    30,
    required=True,
)
CHOICE = Column(
    e.CHOICE.name,
    Text("For a fact that is a word.", "För uppgifter som anges med ord."),
    20,
)
MEANING = Column(Text("Meaning", "Betydelse"), f.NOTE_ON_SETTING.help, 76, is_remark=True)
FACTS = Sheet(
    Text("Facts", "Fakta"),
    Text(
        "What holds for every compartment on Survey. The first ten rows need a value. The others "
        "are optional, or have a published default, which the client sees with its source and age.",
        "Det som gäller alla brandceller på Inventering. De första tio raderna behöver ett värde. "
        "De andra är valfria eller har ett publicerat standardvärde, som kunden ser med källa och "
        "ålder.",
    ),
    (FACT, f.MIN, f.BASE, f.MAX, CHOICE, MEANING, f.ALTERNATIVE, f.SOURCE, f.NOTE),
    since=2,
)
