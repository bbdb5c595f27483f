"""The inputs of the estimators in methods.py. A released name or argument never changes."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.evidence import brigade, costs, library, smoke
from firerisk_xl.evidence.names import choose
from firerisk_xl.model import words
from firerisk_xl.sheets.evidence.estimator import Input
from firerisk_xl.text import Text

_LARGE, _MEDIUM = Text("large", "stor"), Text("medium", "medelstor")


def _known_use(use: str) -> str:
    library.RUTSTEIN.figures_of(use)
    return use


def _known_fuel(fuel: str) -> str:
    smoke.fuel_named(fuel)
    return fuel


def _known_growth(growth: str) -> str:
    library.GROWTH.value(growth)
    return growth


def _is_large(potential: str) -> bool:
    return choose(potential, (_LARGE, _MEDIUM), Text("the potentials", "potentialerna")) is _LARGE


USE = Input(
    Text("use", "användning"),
    "use",
    Text(
        "storage, retail, office, hotel, hospital or school.",
        "lager, handel, kontor, hotell, sjukhus eller skola.",
    ),
    Text("storage", "lager"),
    "word",
    read_word=_known_use,
)
FLOOR_AREA = Input(
    Text("floor area", "golvarea"), "floor_area", Text("Floor area in m².", "Golvarea i m²."), 5000
)
SITE_FACTOR = Input(
    Text("factor", "faktor"),
    "site_factor",
    Text(
        "Multiplies the result, for a site unlike the average.",
        "Multiplicerar resultatet, om anläggningen avviker från snittet.",
    ),
    (0.5, 1, 2),
    default=1,
)
A = Input(
    Text("a", "a"),
    "factor",
    Text("The a of a × (floor area)^b, above 0.", "Konstanten a i a × (golvarea)^b, över 0."),
    0.00067,
)
B = Input(
    Text("b", "b"),
    "exponent",
    Text("The exponent b, from 0 to 2.", "Exponenten b, från 0 till 2."),
    0.5,
    high=2,
)
FREQUENCY = Input(
    words.PARAMETERS["frequency"],
    "frequency",
    Text("Fires a year.", "Bränder per år."),
    (0.02, 0.05, 0.1),
)
YEARS = Input(
    Text("years", "år"), "years", Text("The period in years.", "Perioden i år."), 10, default=1
)

# What the scores mean follows report 3102, chapter 5.
SCORES = tuple(
    Input(name, name.en, meaning, example, low=1, high=3)
    for name, meaning, example in (
        (
            Text("equipment", "släckutrustning"),
            Text(
                "Extinguishers and hoses. 1: unchecked, blocked or over 25 m away. 2: checked, "
                "marked and within 25 m everywhere. 3: also audited by the site, and of the right "
                "kind beside each risky machine.",
                "Släckare och slangar. 1: okontrollerade, blockerade eller över 25 m bort. 2: "
                "kontrollerade, skyltade och överallt inom 25 m. 3: dessutom egenkontroll, och "
                "rätt sort vid varje riskfylld maskin.",
            ),
            (2, 2, 3),
        ),
        (
            Text("presence", "persontäthet"),
            Text(
                "The presence of staff. 1: people only pass through. 2: a workplace, but parts of "
                "it are often empty. 3: people are in every part all the time.",
                "Personalens närvaro. 1: personal passerar bara. 2: en arbetsplats, men delar av "
                "den står ofta tomma. 3: det finns personal överallt hela tiden.",
            ),
            (1, 2, 3),
        ),
        (
            Text("visibility", "siktbarhet"),
            Text(
                "How easily a fire is seen. 1: mostly small or hidden rooms. 2: mostly open, but "
                "racks or partitions block the view. 3: smoke shows from anywhere.",
                "Hur lätt en brand syns. 1: mest små eller dolda rum. 2: mest öppet, men ställage "
                "eller väggar skymmer. 3: rök syns från alla håll.",
            ),
            2,
        ),
    )
)

_METRES = Text("The room's {side} in metres.", "Rummets {side} i meter.")
ROOM = tuple(
    Input(side, f"room_{side.en}", _METRES.format(side=side), example, unit="m")
    for side, example in (
        (Text("width", "bredd"), 45),
        (Text("length", "längd"), 100),
        (Text("height", "höjd"), 10),
    )
)
FUEL = Input(
    Text("fuel", "bränsle"),
    "fuel",
    Text("corrosive or soot.", "korrosivt eller sot."),
    Text("soot", "sot"),
    "word",
    read_word=_known_fuel,
)
GROWTH = Input(
    Text("growth", "tillväxt"),
    "growth",
    Text(
        "slow, medium, fast or ultra-fast; or α in kW/s².",
        "långsam, medelsnabb, snabb eller ultrasnabb; eller α i kW/s².",
    ),
    Text("fast", "snabb"),
    "word or number",
    read_word=_known_growth,
)
HEAT_RELEASE = Input(
    Text("heat release", "brandeffekt"),
    "megawatts",
    Text("The fire's size in MW.", "Brandens storlek i MW."),
    11,
    default=11,
)
BRIGADE = (
    Input(
        Text("shortest response", "kortaste insatstid"),
        "shortest",
        Text(
            "Fewest seconds from ignition to water.",
            "Kortaste tid från antändning till vatten på branden, i sekunder.",
        ),
        (420, 540, 660),
        unit="s",
        is_site_wide=True,
    ),
    Input(
        Text("longest response", "längsta insatstid"),
        "longest",
        Text(
            "Most seconds from ignition to water.",
            "Längsta tid från antändning till vatten på branden, i sekunder.",
        ),
        (900, 1200, 1500),
        unit="s",
        is_site_wide=True,
    ),
    *ROOM,
    Input(
        Text("corrosive share", "andel korrosiva"),
        "corrosive_share",
        Text(
            "The share of fires with corrosive smoke; the rest give soot.",
            "Andelen bränder med korrosiv rök; resten ger sot.",
        ),
        0.05,
        high=1,
    ),
    Input(
        Text("medium share", "andel medelsnabba"),
        "medium_share",
        Text(
            "The share of fires with medium growth; the rest grow fast.",
            "Andelen bränder som växer medelsnabbt; resten växer snabbt.",
        ),
        (0.3, 0.5, 0.7),
        high=1,
    ),
    Input(
        Text("potential", "potential"),
        "large",
        Text(
            "large (the default), or medium with too little fuel for 11 MW.",
            "stor (standard), eller medelstor om bränslet inte räcker till 11 MW.",
        ),
        _LARGE,
        "flag",
        default=True,
        read_word=_is_large,
    ),
    Input(
        Text("rule", "regel"),
        "response_rule",
        Text(
            "continuous, or the report's three-point, which moves in steps. Default: continuous on "
            "the sheet Estimates from Format 2 on, else three-point.",
            "kontinuerlig, eller rapportens trepunkt, som ändras i steg. Standard: kontinuerlig på "
            "bladet Skattningar från och med Format 2, annars trepunkt.",
        ),
        brigade.CONTINUOUS,
        "word",
        default=brigade.THREE_POINT.en,
        read_word=lambda typed: brigade.rule_named(typed).en,
        new_default=brigade.CONTINUOUS.en,
    ),
)

_DAYS = Input(Text("days", "dagar"), "days", Text("Working days.", "Arbetsdagar."), (10, 15, 25))
_MACHINES = Input(
    Text("machine value", "maskinvärde"),
    "machine_value",
    Text("The machines' value.", "Maskinernas värde."),
    20_000,
    default=0,
)
CLEAN_UP = (
    _DAYS,
    Input(
        Text("cost a day", "kostnad per dag"),
        "daily_cost",
        Text("The contractor's cost a day.", "Entreprenörens kostnad per dag."),
        (30, 40, 60),
        is_site_wide=True,
    ),
    _MACHINES,
    Input(
        Text("share replaced", "andel som byts"),
        "replaced_share",
        Text("The share of the machines that is replaced.", "Andelen av maskinerna som byts ut."),
        0.05,
        default=costs.REPLACED_SHARE,
        high=1,
    ),
)
REBUILD = (
    FLOOR_AREA,
    Input(
        Text("building per m2", "byggnad per m2"),
        "building_per_m2",
        Text("The building's cost per m².", "Byggnadens kostnad per m²."),
        (8, 10, 14),
        is_site_wide=True,
    ),
    _MACHINES,
    Input(
        Text("equipment per m2", "utrustning per m2"),
        "equipment_per_m2",
        Text("Other equipment per m².", "Övrig utrustning per m²."),
        1,
        default=0,
    ),
)
STOPPAGE = (
    _DAYS,
    Input(
        Text("staff", "anställda"),
        "persons",
        Text("Persons idle.", "Antal personer som inte kan arbeta."),
        40,
    ),
    Input(
        Text("cost an hour", "timkostnad"),
        "hourly_cost",
        Text("The cost of one person an hour.", "Kostnaden per person och timme."),
        0.4,
        is_site_wide=True,
    ),
    Input(
        Text("depreciation an hour", "avskrivning per timme"),
        "depreciation_per_hour",
        Text("Depreciation an hour.", "Avskrivning per timme."),
        2,
        default=0,
    ),
    Input(
        Text("lost profit", "utebliven vinst"),
        "lost_profit",
        Text("Profit lost in the whole stoppage.", "Utebliven vinst under hela stoppet."),
        1000,
        default=0,
    ),
    Input(
        Text("extra cost", "merkostnad"),
        "extra_cost",
        Text(
            "Other costs of the whole stoppage, such as producing elsewhere.",
            "Övriga kostnader för hela stoppet, som tillverkning på annan plats.",
        ),
        200,
        default=0,
    ),
    Input(
        Text("hours a day", "timmar per dag"),
        "hours_per_day",
        Text("Working hours a day.", "Arbetstimmar per dag."),
        8,
        default=8,
        high=24,
    ),
)
HIDDEN = (
    Input(
        Text("turnover", "omsättning"),
        "turnover",
        Text("The turnover of a year.", "Ett års omsättning."),
        200_000,
        is_site_wide=True,
    ),
    Input(
        Text("part", "del"),
        "part",
        Text(
            "This compartment's part of the hidden cost if all production is destroyed.",
            "Denna brandcells del av den dolda kostnaden om all produktion förstörs.",
        ),
        0.5,
        default=1,
        high=1,
    ),
    Input(
        Text("share lost", "förlorad andel"),
        "lost_share",
        Text(
            "That cost as a share of the turnover. The default is ABB's rough mean before 1999.",
            "Den kostnaden som andel av omsättningen. Standard är ABB:s grova snitt före 1999.",
        ),
        (0.2, 0.4, 0.6),
        default=costs.HIDDEN_SHARE,
        is_site_wide=True,
    ),
)

GAMMA_MEAN = Input(
    Text("mean", "medelvärde"),
    "mean",
    Text(
        "The mean in Base, the interval in Min and Max.",
        "Medelvärdet i Grund, intervallet i Min och Max.",
    ),
    (0.1, 0.4, 0.9),
    "interval",
)
BETA_MEAN = replace(GAMMA_MEAN, example=(0.85, 0.95, 0.99), high=1)
COVERAGE = Input(
    Text("coverage", "täckning"),
    "coverage",
    Text("The probability of the interval.", "Intervallets sannolikhet."),
    0.9,
    default=0.9,
    low=0.5,
    high=0.9999,
)

TOPIC = Input(
    Text("topic", "ämne"),
    "topic",
    Text(
        "As on the sheet Reference data, such as Sprinklers or Walls.",
        "Som på bladet Referensdata, till exempel Sprinkler eller Väggar.",
    ),
    library.INDUSTRY_FIRES.name,
    "word",
)
SUBJECT = Input(
    Text("subject", "post"),
    "subject",
    Text("As on the sheet Reference data.", "Som på bladet Referensdata."),
    Text("Metal and machinery", "Metall- och maskinindustri"),
    "word",
)
FIGURE = Input(
    Text("figure", "uppgift"),
    "measure",
    Text("Which figure, if the subject has several.", "Vilken uppgift, om posten har flera."),
    Text("p1", "p1"),
    "word",
    default="",
)
LIBRARY_FACTOR = replace(SITE_FACTOR, example=(0.9, 1, 1.1))
