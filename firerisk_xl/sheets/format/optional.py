"""The optional sheets Distributions, Losses, Correlations and Insurance."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.sheets.format.common import NOTE, number
from firerisk_xl.sheets.format.quantities import (
    CODE,
)
from firerisk_xl.sheets.format.site import (
    VALUE,
)
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

POINT_CODE = replace(
    CODE,
    help=Text(
        "The code of a row whose distribution is discrete.",
        "Koden för en rad vars fördelning är diskret.",
    ),
    width=12,
    required=True,
)
POINT_VALUE = number(VALUE.name, Text("One possible value.", "Ett möjligt värde."), 14, True)
WEIGHT = number(
    Text("Weight", "Vikt"),
    Text(
        "How likely it is. Weights need not sum to 1.",
        "Värdets relativa sannolikhet. Vikterna behöver inte ha summan 1.",
    ),
    required=True,
)
DISTRIBUTIONS = Sheet(
    Text("Distributions", "Fördelningar"),
    Text("The points of discrete distributions.", "Punkterna i diskreta fördelningar."),
    (POINT_CODE, POINT_VALUE, WEIGHT, NOTE),
)

SET = Column(
    Text("Set", "Serie"),
    Text(
        "The same name on each row of a set. Type it under Variation on Costs.",
        "Samma namn på varje rad i en serie. Skriv det under Variation på Kostnader.",
    ),
    24,
    required=True,
)
AMOUNT = number(
    Text("Amount", "Belopp"),
    Text(
        "The loss in one fire, at today's prices.",
        "Skadekostnaden vid en brand, i dagens penningvärde.",
    ),
    14,
    required=True,
)
LOSSES = Sheet(
    Text("Losses", "Skadebelopp"),
    Text(
        "Sets of real losses, one row a fire, that show how a cost varies. Needs Format 2.",
        "Serier av verkliga skador, en rad per brand, som visar hur en kostnad varierar. Kräver "
        "Format 2.",
    ),
    (SET, AMOUNT, NOTE),
    since=2,
    is_look_up=True,
)

CORRELATED = replace(
    POINT_CODE,
    help=Text("The Code or Link of an uncertain row.", "Kod eller Koppling för en osäker rad."),
    width=16,
)
WITH = replace(CORRELATED, name=Text("With", "Med"))
CORRELATION = number(
    Text("Correlation", "Korrelation"),
    Text(
        "The rank correlation, from -1 to 1. Above 0: the two tend to be high together.",
        "Rangkorrelationen, från -1 till 1. Över 0: de två tenderar att vara höga samtidigt.",
    ),
    14,
    required=True,
)
CORRELATIONS = Sheet(
    Text("Correlations", "Korrelationer"),
    Text(
        "Pairs of uncertain values that tend to move together in a simulation. Needs Format 2.",
        "Par av osäkra värden som tenderar att följas åt i en simulering. Kräver Format 2.",
    ),
    (CORRELATED, WITH, CORRELATION, NOTE),
    since=2,
)

PROGRAMME = Column(
    Text("Programme", "Program"),
    Text("A name for the policy or the quote.", "Ett namn på försäkringen eller offerten."),
    28,
    required=True,
)
DEDUCTIBLE = number(
    Text("Deductible", "Självrisk"),
    Text("For each fire. Blank: 0.", "Per brand. Tomt: 0."),
    14,
)
LIMIT = number(
    Text("Limit", "Försäkringsbelopp"),
    Text(
        "The most that the insurer pays for one fire, above the deductible. Blank: no limit.",
        "Högsta ersättning för en brand, utöver självrisken. Tomt: obegränsat.",
    ),
    20,
)
PREMIUM = number(
    Text("Premium", "Premie"),
    Text("A year, for the cover against fire.", "Per år, för skyddet mot brand."),
    14,
)
INSURANCE = Sheet(
    Text("Insurance", "Försäkring"),
    Text(
        "Programmes to compare, each in place of the site's deductible and limit. Needs Format 2.",
        "Program att jämföra, vart och ett i stället för anläggningens självrisk och "
        "försäkringsbelopp. Kräver Format 2.",
    ),
    (PROGRAMME, DEDUCTIBLE, LIMIT, PREMIUM, NOTE),
    since=2,
)
