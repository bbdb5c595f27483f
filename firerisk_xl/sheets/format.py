"""The sheets and columns of the workbook. A released name never changes."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.model import words
from firerisk_xl.model.costs import money_words
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

YES_NO = (words.YES, words.NO)


def number(name: Text, help: Text, width: float = 10, required: bool = False) -> Column:
    return Column(name, help, width, required, is_number=True)


def yes_no(name: Text, help: Text) -> Column:
    return Column(name, help, 13, choices=YES_NO, strict=True)


NOTE = Column(
    Text("Note", "Kommentar"),
    Text(
        "Where the estimate comes from. Never shown in the client's copy.",
        "Varifrån skattningen kommer. Visas aldrig i kundkopian.",
    ),
    48,
    is_remark=True,
)
SOURCE = Column(
    Text("Source", "Källa"),
    Text(
        "Like Note, but shown in the client's table of assumptions. Read from Format 2 on.",
        "Som Kommentar, men visas i kundens tabell över antaganden. Läses från och med Format 2.",
    ),
    30,
    is_remark=True,
    since=2,
)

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

ROUTE = Column(
    Text("Route", "Flöde"),
    Text("A name for this part of the production.", "Ett namn på denna del av produktionen."),
    24,
)
SHARE = number(
    Text("Share", "Andel"),
    Text(
        "Its share of the production. Routes that are not side processes sum to 1.",
        "Flödets andel av produktionen. Flöden som inte är sidoprocesser ska ha summan 1.",
    ),
    required=True,
)
SIDE_PROCESS = yes_no(
    Text("Side process", "Sidoprocess"),
    Text(
        "yes: an extra treatment of goods that also follow another route.",
        "ja: en extra behandling av gods som också följer ett annat flöde.",
    ),
)
STEP = replace(
    AREA,
    name=Text("Step", "Steg"),
    help=Text(
        "An area that the route passes. Add columns for more steps.",
        "Ett område som flödet passerar. Lägg till kolumner för fler steg.",
    ),
    width=18,
    required=True,
    numbered=6,
)
FLOWS = Sheet(
    Text("Flows", "Flöden"),
    Text(
        "The areas that each share of production passes. With downtime on Costs and margin on "
        "Parameters, they give the interruption loss.",
        "Områdena som varje andel av produktionen passerar. Med stillestånd på Kostnader och "
        "täckningsbidrag på Parametrar ger de avbrottskostnaden.",
    ),
    (ROUTE, SHARE, SIDE_PROCESS, ALTERNATIVE, STEP),
)

TREE_NAME = replace(
    AREA_TREE, help=Text("The tree that the branch is in.", "Trädet som grenen hör till.")
)
NODE = Column(
    Text("Node", "Nod"),
    Text(
        "The question that the branch answers. A tree starts at its first node.",
        "Frågan som grenen besvarar. Ett träd börjar i sin första nod.",
    ),
    32,
    required=True,
)
BRANCH = Column(Text("Branch", "Gren"), Text("The answer.", "Svaret."), 18)
PROBABILITY = Column(
    Text("Probability", "Sannolikhet"),
    Text(
        "A name on Parameters, a number, or blank for what the other branches leave.",
        "Ett namn på Parametrar, ett tal, eller tomt för det som återstår efter de andra grenarna.",
    ),
    34,
    required=True,
)
NEXT = Column(
    Text("Next", "Nästa"),
    Text(
        "Another node, or an outcome on Costs. no loss costs nothing. destroyed: the compartment "
        "burns out and the fire may spread.",
        "En annan nod, eller ett utfall på Kostnader. ingen skada kostar inget. förstörd: "
        "brandcellen totalskadas och branden kan spridas.",
    ),
    32,
    required=True,
)
TREE = Sheet(
    Text("Tree", "Träd"),
    Text(
        "How a fire develops, one row a branch. The standard tree suits most sites as it is.",
        "Hur en brand utvecklas, en rad per gren. Standardträdet passar de flesta anläggningar.",
    ),
    (TREE_NAME, NODE, BRANCH, PROBABILITY, NEXT),
    required=True,
)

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

TEMPLATE_SHEETS = (SITE, ALTERNATIVES, AREAS, PARAMETERS, COSTS, BARRIERS, FLOWS, TREE)
