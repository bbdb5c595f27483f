"""The sheets with one quantity a row: Parameters, Costs and Barriers."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.model import words
from firerisk_xl.model.costs import money_words
from firerisk_xl.sheets.format.common import NOTE, SOURCE, number, yes_no
from firerisk_xl.sheets.format.site import (
    ALTERNATIVE_NAME,
    ALTERNATIVES,
    AREA_NAME,
    AREAS,
)
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

CODE = Column(
    Text("Code", "Kod"),
    Text(
        "A unique short name, shown in the results. Blank: one is made up.",
        "Ett unikt kort namn som visas i resultaten. Tomt: skapas automatiskt.",
    ),
    8,
)
ALTERNATIVE = Column(
    ALTERNATIVE_NAME.name,
    Text(
        "Blank: the row holds in every alternative. An alternative's own rows come first.",
        "Tomt: raden gäller i alla alternativ. Ett alternativs egna rader har företräde.",
    ),
    20,
    choices_from=(ALTERNATIVES, ALTERNATIVE_NAME),
)
AREA = Column(
    AREA_NAME.name,
    Text(
        "The row holds here and in all parts that have no row of their own. Blank: everywhere.",
        "Raden gäller här och i alla delområden som saknar egen rad. Tomt: överallt.",
    ),
    22,
    choices_from=(AREAS, AREA_NAME),
)
MIN = number(
    Text("Min", "Min"),
    Text(
        "The lowest reasonable value. Min and Max both blank: the value is certain.",
        "Det lägsta rimliga värdet. Både Min och Max tomma: värdet är säkert.",
    ),
)
BASE = number(
    Text("Base", "Grund"),
    Text(
        "The most likely value. Probabilities run from 0 to 1.",
        "Det troligaste värdet. Sannolikheter går från 0 till 1.",
    ),
)
MAX = number(
    Text("Max", "Max"), Text("The highest reasonable value.", "Det högsta rimliga värdet.")
)
DISTRIBUTION = Column(
    Text("Distribution", "Fördelning"),
    Text(
        "Blank: triangular. uniform and pert use Min, Base and Max; beta, gamma, normal and "
        "lognormal use A and B; discrete uses the sheet Distributions; fixed is not simulated.",
        "Tomt: triangel. likformig och pert använder Min, Grund och Max; beta, gamma, normal och "
        "lognormal använder A och B; diskret använder bladet Fördelningar; fast simuleras inte.",
    ),
    choices=tuple(words.DISTRIBUTIONS.values()),
    strict=True,
)
A = number(
    Text("A", "A"),
    Text(
        "beta: a. gamma: shape. normal and lognormal: mean; with A and B blank, they take Min and "
        "Max as their 5th and 95th percentiles.",
        "beta: a. gamma: form. normal och lognormal: medelvärde; med A och B tomma tar de Min och "
        "Max som 5:e och 95:e percentil.",
    ),
    7,
)
B = number(
    Text("B", "B"),
    Text(
        "beta: b. gamma: rate. normal and lognormal: standard deviation.",
        "beta: b. gamma: intensitet. normal och lognormal: standardavvikelse.",
    ),
    7,
)
LINK = Column(
    Text("Link", "Koppling"),
    Text(
        "Rows with the same label are high or low together, and share one tornado bar.",
        "Rader med samma etikett är höga eller låga samtidigt och delar en tornadostapel.",
    ),
    10,
)
COMPUTED_FROM = Column(
    Text("Computed from", "Beräknas från"),
    Text(
        "The name of a fault tree or an estimate that gives the value. Leave Min, Base and Max "
        "blank.",
        "Namnet på ett felträd eller en skattning som ger värdet. Lämna Min, Grund och Max tomma.",
    ),
    15,
)
QUANTITY = (MIN, BASE, MAX, DISTRIBUTION, A, B, LINK)
_QUANTITY_ROW = (ALTERNATIVE, *QUANTITY, COMPUTED_FROM, SOURCE, NOTE)

PARAMETER = Column(
    Text("Parameter", "Parameter"),
    Text(
        "A probability that the tree names, or a reserved name: the About sheet explains them.",
        "En sannolikhet som trädet nämner, eller ett reserverat namn: bladet Om förklarar dem.",
    ),
    32,
    required=True,
    choices=tuple(words.PARAMETERS.values()),
)
PARAMETERS = Sheet(
    Text("Parameters", "Parametrar"),
    Text(
        "How often fires start, where, and the probabilities in the tree. An area takes its own "
        "row, else that of the area it is part of, else the row with no area.",
        "Hur ofta och var bränder uppstår, och sannolikheterna i trädet. För ett område gäller i "
        "första hand dess egen rad, därefter det överordnade områdets och sist raden utan område.",
    ),
    (CODE, PARAMETER, AREA, *_QUANTITY_ROW),
    required=True,
)

OUTCOME = Column(
    Text("Outcome", "Utfall"),
    Text(
        "An end of the tree. For destroyed, the cost is charged for each compartment that burns.",
        "Ett utfall i trädet. För förstörd räknas kostnaden för varje brandcell som brinner.",
    ),
    20,
    required=True,
    choices=(words.OUTCOMES["destroyed"],),
)
TYPE = Column(
    Text("Type", "Typ"),
    money_words()
    + Text(
        " are money. downtime is months. persons is the number exposed to critical conditions.",
        " är belopp. stillestånd anges i månader. personer är antalet som exponeras för kritiska "
        "förhållanden.",
    ),
    13,
    required=True,
    choices=tuple(words.COST_TYPES.values()),
    strict=True,
)
VARIATION = Column(
    Text("Variation", "Variation"),
    Text(
        "How the cost differs from fire to fire: its standard deviation over its mean (lognormal), "
        "or the name of a set on Losses. Min to Max is then how well the mean is known. Blank: "
        "every fire costs the same.",
        "Hur kostnaden varierar från brand till brand: standardavvikelse delad med medelvärde "
        "(lognormal), eller namnet på en serie på Skadebelopp. Min till Max är då hur väl "
        "medelvärdet är känt. Tomt: alla bränder kostar lika.",
    ),
    since=2,
)
LARGEST = Column(
    Text("Largest", "Skadetak"),
    Text(
        "The most that this row can be in one fire. Blank: no limit.",
        "Radens högsta värde vid en enskild brand. Tomt: ingen gräns.",
    ),
    10,
    is_number=True,
    since=2,
)
COSTS = Sheet(
    Text("Costs", "Kostnader"),
    Text(
        "What each outcome costs, one row a type. Rows are inherited as on Parameters.",
        "Vad varje utfall kostar, en rad per typ. Rader ärvs som på Parametrar.",
    ),
    (
        CODE,
        OUTCOME,
        AREA,
        TYPE,
        ALTERNATIVE,
        *QUANTITY,
        COMPUTED_FROM,
        VARIATION,
        LARGEST,
        SOURCE,
        NOTE,
    ),
    required=True,
)

_SIDE_HELP = Text(
    "A fire compartment. From Format 2 on, several with semicolons between: the wall then holds or "
    "fails for them all at once.",
    "En brandcell. Från och med Format 2 även flera, åtskilda med semikolon: väggen håller eller "
    "brister då för alla på en gång.",
)
BETWEEN = replace(AREA, name=Text("Between", "Mellan"), help=_SIDE_HELP, required=True)
AND = replace(BETWEEN, name=Text("And", "Och"))
ONE_WAY = yes_no(
    Text("One way", "Enkelriktad"),
    Text(
        "yes: fire passes only from Between to And, as up through a floor.",
        "ja: brand sprids bara från Mellan till Och, till exempel uppåt genom ett bjälklag.",
    ),
)
# By whether the wall has a fire rating, and whether it has doors.
CONSTRUCTIONS = {
    (True, False): Text("rated wall", "klassad vägg"),
    (True, True): Text("rated wall with fire doors", "klassad vägg med branddörrar"),
    (False, False): Text("unrated wall", "oklassad vägg"),
    (False, True): Text("unrated wall with doors", "oklassad vägg med dörrar"),
}
CONSTRUCTION = Column(
    Text("Construction", "Konstruktion"),
    Text(
        "Gives a published chance of holding, where Min, Base and Max are blank. Fire doors close "
        "by themselves; with other openings a wall counts as unrated. Rated is with a fire class, "
        "such as EI 60. For no wall at all, type 0 in Base.",
        "Ger en publicerad sannolikhet för att väggen håller, om Min, Grund och Max är tomma. "
        "Klassad är till exempel EI 60. Branddörrar ska vara självstängande; med andra öppningar "
        "räknas väggen som oklassad. Skriv 0 i Grund där vägg saknas.",
    ),
    26,
    choices=tuple(CONSTRUCTIONS.values()),
    since=2,
)
BARRIERS = Sheet(
    Text("Barriers", "Barriärer"),
    Text(
        "The number is the chance that the barrier HOLDS against a fully developed fire. "
        "No fire passes between compartments that have no row.",
        "Talet är sannolikheten att brandcellsgränsen HÅLLER mot en fullt utvecklad brand. Ingen "
        "brand sprids mellan brandceller som saknar rad.",
    ),
    (
        CODE,
        BETWEEN,
        AND,
        ONE_WAY,
        ALTERNATIVE,
        *QUANTITY,
        COMPUTED_FROM,
        CONSTRUCTION,
        SOURCE,
        NOTE,
    ),
)
