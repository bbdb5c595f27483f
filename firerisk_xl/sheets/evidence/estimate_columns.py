"""The sheets of the estimators and the reference library. A released name never changes."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.evidence.development import BUILDINGS, INDUSTRY, ON_ARRIVAL, PUT_OUT
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence.methods import ESTIMATORS
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

METHOD_NAMES = {estimator: estimator.name for estimator in ESTIMATORS}
NAME = Column(
    Text("Estimate", "Skattning"),
    Text(
        "Your name for it, on each of its rows. Type it in Computed from to use the result; of "
        "several results, name one after a colon.",
        "Ditt namn på skattningen, på alla dess rader. Skriv det i Beräknas från för att använda "
        "resultatet. Finns flera resultat anger du vilket efter ett kolon.",
    ),
    24,
    required=True,
)
METHOD = Column(
    Text("Method", "Metod"),
    Text("On at least one of the estimate's rows.", "På minst en av skattningens rader."),
    16,
    choices=tuple(METHOD_NAMES.values()),
    strict=True,
)
INPUT = Column(
    Text("Input", "Indata"),
    Text(
        "One of the method's inputs. The examples show them all.",
        "En av metodens variabler. Exemplen visar alla.",
    ),
    22,
    required=True,
)
CHOICE = Column(
    Text("Choice", "Val"),
    Text(
        "For an input that is a word. From Format 2 on, a number may instead have the Code of "
        "another row here, and is then that same input.",
        "För variabler som anges med ord. Från och med Format 2 kan ett tal ersättas med Koden "
        "för en annan rad här, och raderna är då samma variabel.",
    ),
    18,
)
CODE = replace(f.CODE, since=2)
LINK = replace(f.LINK, since=2)
ESTIMATES = Sheet(
    Text("Estimates", "Skattningar"),
    Text(
        "One row an input. A row on Parameters, Costs or Barriers takes an estimate's "
        "result by naming it in Computed from. Copy an example and rename it; unused ones "
        "change nothing.",
        "En rad per variabel. Använd resultatet genom att skriva skattningens namn i Beräknas "
        "från på Parametrar, Kostnader eller Barriärer. Kopiera ett exempel och byt namn. "
        "Oanvända exempel påverkar inget.",
    ),
    (NAME, METHOD, INPUT, f.MIN, f.BASE, f.MAX, CHOICE, f.NOTE, CODE, LINK, f.SOURCE),
)

FLOOR_NAME = replace(
    f.AREA,
    help=Text(
        "An area, on one row for each of its uses.", "Ett område, med en rad för varje användning."
    ),
    required=True,
)
USE = Column(
    Text("Use", "Användning"),
    Text(
        "A type of room under Origin on Reference data, or your own with a Weight.",
        "En typ av utrymme under Startutrymme på Referensdata, eller en egen med en Vikt.",
    ),
    24,
    choices=(
        Text("Production room", "Produktionslokal"),
        Text("Hall", "Hall"),
        Text("Storage", "Lager"),
        Text("Storeroom", "Förråd"),
        Text("Office", "Kontor"),
        Text("Staff room", "Personalutrymme"),
        Text("Kitchen", "Kök"),
        Text("Switch room", "Elcentral"),
        Text("Boiler room", "Pannrum"),
        Text("Air handling room", "Luftbehandlingsutrymme"),
        Text("Computer room", "Datacentral"),
        Text("Loading bay", "Lastbrygga"),
    ),
)
FLOOR_AREA = f.number(Text("Floor area", "Golvarea"), Text("In m².", "I m²."), 12)
WEIGHT = f.number(
    f.WEIGHT.name,
    Text(
        "How many of the fires start in this use, in all areas together. Give it on one of the "
        "use's rows. Blank: as in the Building type, beside which it is a share from 0 to 1.",
        "Hur många av bränderna som börjar i utrymmen med denna användning, i alla områden "
        "tillsammans. Ange vikten på en av användningens rader. Tomt: enligt Byggnadstyp. Med en "
        "Byggnadstyp är vikten en andel från 0 till 1.",
    ),
)
WEIGHT_MIN, WEIGHT_MAX = (
    f.number(
        WEIGHT.name + end,
        Text("Give both if the weight is uncertain.", "Ange båda om vikten är osäker."),
        12,
    )
    for end in (" min", " max")
)
BUILDING_TYPE = Column(
    Text("Building type", "Byggnadstyp"),
    Text(
        "On any one row: whose statistics weigh the uses. Reference data lists the types under "
        "Origin.",
        "På en valfri rad: den byggnadstyp vars statistik ger vikterna. Referensdata visar "
        "typerna under Startutrymme.",
    ),
    24,
    choices=(
        Text("Other manufacturing", "Annan tillverkningsindustri"),
        Text("Retail", "Handel"),
        Text("Office", "Kontor"),
        Text("Hotel", "Hotell"),
        Text("Hospital", "Sjukhus"),
        Text("School", "Skola"),
    ),
)
USES = replace(FLOOR_AREA, numbered=1, since=2)
FLOOR_AREAS = Sheet(
    Text("Floor areas", "Golvareor"),
    Text(
        "Each area's share of the fires, from its m² of each use. To use it, type Floor areas in "
        "Computed from on the origin rows of Parameters; Survey uses it by itself. From Format 2 "
        "on it may be a matrix: Area, a column for each use, and a row called Weight.",
        "Varje områdes andel av bränderna, beräknad ur golvarean per användning. Skriv Golvareor "
        "i Beräknas från på raderna för ursprung på Parametrar; Inventering använder bladet "
        "automatiskt. Från och med Format 2 får tabellen vara en matris: Område, en kolumn per "
        "användning och en rad som heter Vikt.",
    ),
    (FLOOR_NAME, USE, FLOOR_AREA, WEIGHT, WEIGHT_MIN, WEIGHT_MAX, BUILDING_TYPE, f.NOTE),
    matrix=(USE, USES),
)

ARRIVAL = Column(
    Text("On arrival", "Vid ankomst"),
    Text(
        "How far the fire had got when the brigade came. An estimate has all six rows.",
        "Hur långt branden hade nått när räddningstjänsten kom. En skattning har alla sex rader.",
    ),
    24,
    required=True,
    choices=ON_ARRIVAL,
    strict=True,
)
COUNTS = tuple(
    f.number(
        place,
        Text(
            "The number of fires, by where they were put out. Type 0 for none.",
            "Antalet bränder, efter var de släcktes. Skriv 0 för inga.",
        ),
        required=True,
    )
    for place in PUT_OUT
)
CLASSIFICATION = Column(
    Text("Classification", "Indelning"),
    Text(
        "On any one row. A fire that fills one room on arrival is within its room under industry "
        "(the default), but has flashed over under buildings.",
        "På en valfri rad. En brand som fyller ett rum vid ankomst räknas som begränsad till "
        'rummet med "industri" (standard), men som övertänd med "byggnader".',
    ),
    choices=(INDUSTRY, BUILDINGS),
    strict=True,
)
INCIDENTS = Sheet(
    Text("Incident counts", "Insatsstatistik"),
    Text(
        "Fires by their extent on arrival and where they were put out. Gives p1, p2, p3 and large, "
        "which Computed from takes as Name: p1.",
        "Bränder efter omfattning vid ankomst och var de släcktes. Ger p1, p2, p3 och stor, som "
        "anges i Beräknas från på formen Namn: p1.",
    ),
    (NAME, ARRIVAL, *COUNTS, CLASSIFICATION, f.NOTE),
)


def _shown(name: Text, help: Text, width: float = 10, is_number: bool = False) -> Column:
    return Column(name, help, width, is_number=is_number, is_remark=True)


_TO_LOOK_UP = Text(
    "An input of the method reference data on the sheet Estimates.",
    "Indata till metoden referensdata på bladet Skattningar.",
)
_INTERVAL = Text(
    "The exact 95 % interval (Clopper-Pearson), where the counts are known.",
    "Det exakta 95-procentiga konfidensintervallet (Clopper-Pearson), där antalen är kända.",
)
REFERENCE_DATA = Sheet(
    Text("Reference data", "Referensdata"),
    Text(
        "Published figures. Most data is from the 1990s or older, and each figure is an average "
        "over many buildings: start from it, and say why your site differs. Changing this sheet "
        "changes no result.",
        "Publicerade värden. De flesta uppgifterna är från 1990-talet eller äldre, och varje "
        "värde är ett medelvärde över många byggnader: utgå från det och motivera varför din "
        "anläggning avviker. Ändringar på detta blad ändrar inget resultat.",
    ),
    (
        _shown(Text("Topic", "Ämne"), _TO_LOOK_UP),
        _shown(Text("Subject", "Post"), _TO_LOOK_UP),
        _shown(Text("Figure", "Uppgift"), _TO_LOOK_UP),
        _shown(
            f.VALUE.name,
            Text(
                "Recomputed from the counts where the report gives them, else as printed.",
                "Omräknat ur antalen där rapporten anger dem, annars rapportens värde.",
            ),
            is_number=True,
        ),
        _shown(Text("Low", "Låg"), _INTERVAL, 8, True),
        _shown(Text("High", "Hög"), _INTERVAL, 8, True),
        _shown(
            Text("Printed", "Tryckt"),
            Text(
                "The report's value, where it differs by more than its rounding.",
                "Rapportens värde, där det avviker med mer än ett avrundningsfel.",
            ),
            is_number=True,
        ),
        _shown(
            Text("Sample", "Underlag"),
            Text("The number of fires or cases.", "Antalet bränder eller fall."),
            is_number=True,
        ),
        _shown(Text("Period", "Period"), Text("Of the data.", "Den period som uppgifterna avser.")),
        _shown(Text("Table", "Tabell"), Text("In the report.", "I rapporten."), 7),
        _shown(
            Text("Source", "Källa"),
            Text(
                "Johansson's reports are from Fire Safety Engineering, Lund University.",
                "Johanssons rapporter är från Brandteknik, Lunds universitet.",
            ),
        ),
        Column(
            Text("Remark", "Anmärkning"),
            Text(
                "A topic's first row says what its figures mean.",
                "Ett ämnes första rad anger vad dess värden betyder.",
            ),
            is_remark=True,
            wraps=True,
        ),
    ),
)
