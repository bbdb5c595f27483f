"""The rows of the sheet Facts. A released name or code never changes."""

from __future__ import annotations

import math
from dataclasses import dataclass

from firerisk_xl.evidence import brigade
from firerisk_xl.model import site, words
from firerisk_xl.model.quantity import Measure
from firerisk_xl.text import Text


@dataclass(frozen=True, eq=False)
class Fact:
    """`code` names it in results, and on Observations, Stress cases and Tables.

    A fact with `choices` is a word.
    """

    code: str
    name: Text
    help: Text
    measure: Measure = Measure.NUMBER
    low: float = 0.0
    high: float = math.inf
    choices: tuple[Text, ...] = ()


def _share(code: str, name: Text, help: Text) -> Fact:
    return Fact(code, name, help, Measure.PROBABILITY, high=1)


INDUSTRY = Fact(
    "",
    Text("Industry", "Bransch"),
    Text(
        "Pick under Choice. Its fire statistics give the share of medium fires.",
        "Välj under Val. Branschens brandstatistik ger andelen medelstora bränder.",
    ),
    choices=(
        Text("Metal and machinery", "Metall- och maskinindustri"),
        Text("Chemical industry", "Kemisk industri"),
        Text("Food industry", "Livsmedelsindustri"),
        Text("Textile and clothing", "Textil- och beklädnadsindustri"),
        Text("Wood products", "Trävaruindustri"),
        Text("Other manufacturing", "Annan tillverkningsindustri"),
        Text("Storage", "Lager"),
        Text("Repair workshop", "Reparationsverkstad"),
        Text("Multi-tenant industrial building", "Industrihotell"),
    ),
)
FREQUENCY = Fact(
    "FIRES",
    words.PARAMETER_LABELS[site.FREQUENCY],
    Text(
        "In the whole site. Blank: 2 to 10 per million m², from 2001. Its own record is better.",
        "I hela anläggningen. Tomt: 2 till 10 per miljon m², från 2001. Egen statistik är bättre.",
    ),
    Measure.FREQUENCY,
)
SHORTEST = Fact(
    "TMIN",
    Text("Shortest response, minutes", "Kortaste insatstid, minuter"),
    Text(
        "From ignition until the brigade has water on the fire, when the alarm works.",
        "Från antändning tills räddningstjänsten har vatten på branden, när larmet fungerar.",
    ),
)
LONGEST = Fact(
    "TMAX",
    Text("Longest response, minutes", "Längsta insatstid, minuter"),
    Text(
        "The same on a bad day. Min and Max say how well you know it.",
        "Samma tid under ogynnsamma förhållanden. Min och Max anger osäkerheten.",
    ),
)
MARGIN = Fact(
    "MARG",
    words.PARAMETER_LABELS[site.MARGIN],
    Text(
        "Sales less variable costs, at full production.",
        "Försäljning minus rörliga kostnader, vid full produktion.",
    ),
    Measure.MONEY,
)
BUILDING_PRICE = Fact(
    "BUILD",
    Text("Building cost per m²", "Byggkostnad per m²"),
    Text("To clear and rebuild, in the site's unit.", "Rivning och nybyggnad, i vald enhet."),
    Measure.MONEY,
)
SMALL_COST = Fact(
    "MINOR",
    Text("Cost of a small fire", "Kostnad för en liten brand"),
    Text("One that stays small by itself.", "En brand som förblir liten utan ingripande."),
    Measure.MONEY,
)
EARLY_COST = Fact(
    "EARLY",
    Text("Cost of a fire put out early", "Kostnad för en tidigt släckt brand"),
    Text(
        "By staff, sprinklers or the brigade, before smoke does damage. Water damage included.",
        "Av personal, sprinkler eller räddningstjänst, innan röken gör skada. Inklusive "
        "vattenskador.",
    ),
    Measure.MONEY,
)
CLEAN_UP_DAYS = Fact(
    "DAYS",
    Text("Clean-up, working days", "Sanering, arbetsdagar"),
    Text(
        "Of one compartment after smoke damage. It stands still meanwhile.",
        "Av en brandcell efter rökskada. Den står stilla under tiden.",
    ),
)
CLEAN_UP_PRICE = Fact(
    "CLEAN",
    Text("Clean-up cost a day", "Saneringskostnad per dag"),
    Text("What the contractor charges.", "Saneringsföretagets pris."),
    Measure.MONEY,
)
DEDUCTIBLE = Fact(
    "DEDUCT",
    words.PARAMETER_LABELS[site.DEDUCTIBLE],
    Text("What the owner bears of each claim. Blank: 0.", "Ägarens del av varje skada. Tomt: 0."),
    Measure.MONEY,
)
VALUE_FACTOR = Fact(
    "VALUES",
    Text("Factor on values at risk", "Faktor på egendomsvärdena"),
    Text(
        "How far off all buildings and contents may be, as 0.8, 1 and 1.3. Blank: 1.",
        "Gemensam osäkerhet i alla byggnads- och inventarievärden, t.ex. 0,8, 1 och 1,3. Tomt: 1.",
    ),
)
TIME_FACTOR = Fact(
    "MONTHS",
    Text("Factor on months to rebuild", "Faktor på byggtiderna"),
    Text("Likewise for all those times. Blank: 1.", "Motsvarande för alla byggtider. Tomt: 1."),
)
TURNOVER = Fact(
    "SALES",
    Text("Turnover a year", "Omsättning per år"),
    Text(
        "Needed only with a Hidden share on Survey.",
        "Behövs bara med en Dold andel på Inventering.",
    ),
    Measure.MONEY,
)
HIDDEN = Fact(
    "HIDDEN",
    Text("Hidden cost, share of turnover", "Dold kostnad, andel av omsättningen"),
    Text(
        "Uninsured, such as lost customers, if all production is destroyed. Blank: 0.4.",
        "Oförsäkrad, som förlorade kunder, om all produktion förstörs. Tomt: 0,4.",
    ),
)
SPRINKLERS = _share(
    "SPRINK",
    Text("Sprinklers control a fire", "Sprinkler kontrollerar en brand"),
    Text(
        "Where Survey says yes. Blank: 0.83, 0.93 and 0.98, from studies of 1988 to 2017.",
        "Där det står ja på Inventering. Tomt: 0,83, 0,93 och 0,98, ur studier från 1988 till "
        "2017.",
    ),
)
ALARM = _share(
    "DETECT",
    Text("The fire alarm works", "Brandlarmet fungerar"),
    Text(
        "Where Survey says yes. Blank: 0.85, 0.92 and 0.97, from 1993.",
        "Där det står ja på Inventering. Tomt: 0,85, 0,92 och 0,97, från 1993.",
    ),
)
LARGE = _share(
    "PLARGE",
    Text("Share of large fires", "Andel stora bränder"),
    Text(
        "Those that destroy the compartment if nobody acts. Leave it blank and Check for guidance.",
        "De som förstör brandcellen om ingen ingriper. Lämna tomt och kör Kontrollera för "
        "vägledning.",
    ),
)
MEDIUM = _share(
    "PMED",
    Text("Share of medium fires", "Andel medelstora bränder"),
    Text(
        "Those that at worst cause smoke damage. The rest stay small. Blank: from the industry.",
        "De som i värsta fall ger rökskada. Resten förblir små. Tomt: efter branschen.",
    ),
)
MIDDLE_SCORE = Fact(
    "SCORE",
    Text("True worth of a staff score of 2", "Verkligt värde av personalpoäng 2"),
    Text(
        "All staff scores move with it. Blank: 1.5, 2 and 2.5.",
        "Alla personalpoäng följer med. Tomt: 1,5, 2 och 2,5.",
    ),
    low=1,
    high=3,
)
SHORTEST_DELAY = Fact(
    "DMIN",
    Text("Shortest delay without alarm, minutes", "Kortaste fördröjning utan larm, minuter"),
    Text(
        "Added to the shortest response. Blank: 0.5, judged in 1999 for a manned plant.",
        "Läggs till kortaste insatstid. Tomt: 0,5, bedömt 1999 för en bemannad fabrik.",
    ),
)
LONGEST_DELAY = Fact(
    "DMAX",
    Text("Longest delay without alarm, minutes", "Längsta fördröjning utan larm, minuter"),
    Text(
        "Added to the longest response. Blank: 5, likewise. Raise it if the site is often empty.",
        "Läggs till längsta insatstid. Tomt: 5, likaså. Höj om anläggningen ofta står tom.",
    ),
)
CORROSIVE = _share(
    "CORR",
    Text("Share of fires with corrosive smoke", "Andel bränder med korrosiv rök"),
    Text(
        "As from PVC cable. Blank: 0.02, 0.05 and 0.1, judged in 1999.",
        "Som från PVC-kabel. Tomt: 0,02, 0,05 och 0,1, bedömt 1999.",
    ),
)
MEDIUM_GROWTH = _share(
    "GROWTH",
    Text("Share of fires with medium growth", "Andel bränder med medelsnabb tillväxt"),
    Text(
        "The rest grow fast. Blank: 0.3, 0.375 and 0.5, judged in 1999.",
        "Resten växer snabbt. Tomt: 0,3, 0,375 och 0,5, bedömt 1999.",
    ),
)
REPLACED = _share(
    "SOILED",
    Text("Share of contents lost to smoke", "Andel av inventarierna som röken förstör"),
    Text("Blank: 0.05, judged in 1999.", "Tomt: 0,05, bedömt 1999."),
)
RULE = Fact(
    "",
    Text("Response rule", "Regel för insatstid"),
    Text(
        "Blank: continuous, any time from shortest to longest. Report 3102 has three-point.",
        "Tomt: kontinuerlig, alla tider från kortaste till längsta. Rapport 3102 har trepunkt.",
    ),
    choices=(brigade.CONTINUOUS, brigade.THREE_POINT),
)

# Those that a first study needs come first.
ALL = (
    *(INDUSTRY, SHORTEST, LONGEST, MARGIN, BUILDING_PRICE, SMALL_COST, EARLY_COST),
    *(CLEAN_UP_DAYS, CLEAN_UP_PRICE, LARGE, FREQUENCY, DEDUCTIBLE, VALUE_FACTOR, TIME_FACTOR),
    *(TURNOVER, HIDDEN, SPRINKLERS, ALARM, MEDIUM, MIDDLE_SCORE),
    *(SHORTEST_DELAY, LONGEST_DELAY, CORROSIVE, MEDIUM_GROWTH, REPLACED, RULE),
)
