"""The sheets Site, Alternatives and Areas, which name what the other sheets refer to."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.sheets.format.common import NOTE, SOURCE, number, yes_no
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

SETTING = Column(
    Text("Setting", "Inställning"),
    Text("One setting a row.", "En inställning per rad."),
    26,
    required=True,
)
VALUE = Column(
    Text("Value", "Värde"), Text("Blank gives the default.", "Tomt ger standardvärdet."), 28, True
)
NOTE_ON_SETTING = replace(NOTE, help=Text("Not read.", "Läses inte."), width=76)
SITE = Sheet(
    Text("Site", "Anläggning"),
    Text("Settings for the whole study.", "Inställningar för hela utredningen."),
    (SETTING, VALUE, NOTE_ON_SETTING),
)

ALTERNATIVE_NAME = Column(
    Text("Alternative", "Alternativ"),
    Text(
        "A design of the site. Rows on other sheets that carry its name say how it differs.",
        "En utformning av anläggningen. Rader på andra blad med alternativets namn anger vad som "
        "skiljer.",
    ),
    28,
    required=True,
)
INVESTMENT = number(Text("Investment", "Investering"), Text("Paid now.", "Betalas nu."), 12)
ANNUAL_COST = number(
    Text("Annual cost", "Årlig kostnad"),
    Text(
        "Paid each year. A saving, such as a lower premium, is negative.",
        "Betalas varje år. En besparing, som lägre premie, är negativ.",
    ),
    13,
)
LIFETIME = Column(
    Text("Lifetime", "Livslängd"),
    Text(
        "Whole years. The investment is then paid again, and what is left of it at the Horizon is "
        "credited. Blank: paid once, with nothing left.",
        "Hela år. Därefter betalas investeringen på nytt, och restvärdet vid tidshorisontens slut "
        "tillgodoräknas. Tomt: betalas en gång, utan restvärde.",
    ),
    10,
    is_number=True,
    since=2,
)
_RANGE_HELP = Text(
    "Give both min and max if the amount is uncertain.",
    "Ange både min och max om beloppet är osäkert.",
)
INVESTMENT_MIN, INVESTMENT_MAX, ANNUAL_COST_MIN, ANNUAL_COST_MAX = (
    number(column.name + end, _RANGE_HELP, 16)
    for column in (INVESTMENT, ANNUAL_COST)
    for end in (" min", " max")
)
COMBINABLE = yes_no(
    Text("Combinable", "Kombinerbar"),
    Text(
        "yes: a measure that may be tried together with the others marked so.",
        "ja: en åtgärd som får prövas tillsammans med de andra som är märkta så.",
    ),
)
IN_DETAIL = replace(
    yes_no(
        Text("In detail", "I detalj"),
        Text(
            "yes: it gets its own tornado and breakdown of the loss, as the first one always does.",
            "ja: alternativet får ett eget tornadodiagram och en egen uppdelning av "
            "skadekostnaden. Det första får det alltid.",
        ),
    ),
    since=2,
)
ALTERNATIVES = Sheet(
    Text("Alternatives", "Alternativ"),
    Text(
        "Designs to compare. The result sheets detail the first one.",
        "Utformningar att jämföra. Resultatbladen visar den första i detalj.",
    ),
    (
        ALTERNATIVE_NAME,
        INVESTMENT,
        ANNUAL_COST,
        INVESTMENT_MIN,
        INVESTMENT_MAX,
        ANNUAL_COST_MIN,
        ANNUAL_COST_MAX,
        COMBINABLE,
        LIFETIME,
        IN_DETAIL,
        SOURCE,
        NOTE,
    ),
)

AREA_NAME = Column(
    Text("Area", "Område"),
    Text(
        "A fire compartment, room or machine. Fires start in the areas that have no parts.",
        "En brandcell, ett rum eller en maskin. Bränder börjar i de områden som saknar delområden.",
    ),
    28,
    required=True,
)
PART_OF = Column(
    Text("Part of", "Del av"),
    Text(
        "The area that this one lies in, and inherits rows from. Blank: it lies in none.",
        "Det överordnade området, som rader ärvs från. Tomt: inget.",
    ),
    28,
)
COMPARTMENT = yes_no(
    Text("Compartment", "Brandcell"),
    Text(
        "Is it a fire compartment? Blank: yes if it is part of nothing, else no.",
        "Är området en brandcell? Tomt: ja om det saknar överordnat område, annars nej.",
    ),
)
AREA_TREE = Column(
    Text("Tree", "Träd"),
    Text(
        "The event tree of its fires. Blank: that of the area it is part of, else the first.",
        "Händelseträdet för områdets bränder. Tomt: samma som i det överordnade området, annars "
        "det första.",
    ),
    18,
)
MAP_X, MAP_Y = (
    Column(
        Text("Map ", "Karta ") + axis,
        Text(
            "Where the compartment lies on the site map: X to the right and Y upwards, in any one "
            "unit. Blank: placed automatically.",
            "Var brandcellen ligger på anläggningskartan: X åt höger och Y uppåt, i samma valfria "
            "enhet. Tomt: placeras automatiskt.",
        ),
        9,
        is_number=True,
        is_remark=True,
        since=2,
    )
    for axis in "XY"
)
OTHER_TENANT = replace(
    yes_no(
        Text("Other tenant", "Annan hyresgäst"),
        Text(
            "yes: fires start and spread here, but what burns is someone else's. Only a row of "
            "Costs that names the area counts.",
            "ja: bränder börjar och sprids här, men det som brinner tillhör någon annan. Bara en "
            "rad på Kostnader som nämner området räknas.",
        ),
    ),
    since=2,
)
AREAS = Sheet(
    Text("Areas", "Områden"),
    Text(
        "The site from compartments down to machines. A new area needs an origin row on "
        "Parameters, and a new compartment its destroyed rows on Costs; all else is inherited.",
        "Anläggningen, från brandceller ned till maskiner. Ett nytt område behöver en rad för "
        "ursprung på Parametrar, och en ny brandcell rader för utfallet förstörd på Kostnader. "
        "Allt annat ärvs.",
    ),
    (AREA_NAME, PART_OF, COMPARTMENT, AREA_TREE, OTHER_TENANT, MAP_X, MAP_Y, NOTE),
    required=True,
)
