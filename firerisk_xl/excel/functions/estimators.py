"""Starting values for a site with no data of its own."""

from __future__ import annotations

from firerisk_xl.evidence import brigade, costs, frequency, library, origin, smoke, staff
from firerisk_xl.evidence.checks import Number
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import FunctionGroup
from firerisk_xl.excel.values import Rows
from firerisk_xl.sheets import cells
from firerisk_xl.text import Text, fold

GROUP = FunctionGroup(Text("Estimators and reference data", "Skattningar och referensdata"))

_FLOOR_AREA = a.number("Floor area in m².", "Golvarea i m².")
_ROOM = (
    a.number("The room's width in metres.", "Rummets bredd i meter."),
    a.number("Its length in metres.", "Dess längd i meter."),
    a.number("Its height in metres.", "Dess höjd i meter."),
)
_FUEL = a.name("corrosive or soot.", "korrosiv eller sot.")
_GROWTH = a.name_or_number(
    "α in kW/s², or a name such as medium or fast.", "α i kW/s², eller ett namn som snabb."
)
_MACHINES = a.number("The machines' value. Default 0.", "Maskinernas värde. Standard 0.")


@GROUP.function(
    Text(
        "A figure from the reference library. The data is from the 1990s or older.",
        "Ett värde ur referensbiblioteket. Uppgifterna är från 1990-talet eller äldre.",
    ),
    a.name("The table, such as Sprinklers or Walls.", "Tabellen, som Sprinkler eller Väggar."),
    a.name("The row. FR_WHY lists the choices.", "Raden. FR_WHY räknar upp valen."),
    a.name("Which figure, if the row has several.", "Vilket värde, om raden har flera."),
    example=("Growth", "fast"),
)
def reference(topic: str, subject: str, measure: str | None = None) -> float:
    return library.look_up(topic, subject, measure)


@GROUP.function(
    Text(
        "Fires a year by use and floor area (Rutstein 1979).",
        "Bränder per år efter verksamhet och golvarea (Rutstein 1979).",
    ),
    a.name(
        "storage, retail, office, hotel, hospital or school.",
        "lager, handel, kontor, hotell, sjukhus eller skola.",
    ),
    _FLOOR_AREA,
    example=("hospital", 1350),
)
def rutstein(use: str, floor_area: float) -> Number:
    return frequency.rutstein_frequency(use, floor_area)


@GROUP.function(
    Text(
        "Fires a year as factor × floor area ^ exponent, with constants of your own.",
        "Bränder per år som faktor × golvarea ^ exponent, med egna konstanter.",
    ),
    _FLOOR_AREA,
    a.number("The factor, above 0.", "Faktorn, över 0."),
    a.number("The exponent, from 0 to 2.", "Exponenten, från 0 till 2."),
    example=(2500, 0.002, 0.5),
)
def power_law(floor_area: float, factor: float, exponent: float) -> Number:
    return frequency.power_law_frequency(floor_area, factor, exponent)


@GROUP.function(
    Text(
        "Fires a year at 0.00001 per m² (Rahikainen and Keski-Rahkonen 1998).",
        "Bränder per år vid 0,00001 per m² (Rahikainen och Keski-Rahkonen 1998).",
    ),
    _FLOOR_AREA,
    example=(20000,),
)
def finnish_frequency(floor_area: float) -> Number:
    return frequency.finnish_frequency(floor_area)


@GROUP.function(
    Text(
        "Each area's share of the fires, from its floor area of each use. Rows of area and share.",
        "Varje områdes andel av bränderna, ur dess golvarea per användning. Rader med område "
        "och andel.",
    ),
    a.table(3, 3, "Rows of area, use and m².", "Rader med område, användning och m²."),
    a.table(
        1,
        2,
        "Rows of use and weight, or the name of a building type in the library.",
        "Rader med användning och vikt, eller namnet på en byggnadstyp i biblioteket.",
    ),
    example=(
        [["Hall", "shop", 900], ["Annex", "shop", 300], ["Annex", "store", 200]],
        [["shop", 4], ["store", 1]],
    ),
)
def origin_shares(floor_areas: Rows, weights: Rows) -> list[list[str | Number]]:
    spelt: dict[str, str] = {}
    areas: dict[str, dict[str, float]] = {}
    for area, use, size in floor_areas:
        uses = areas.setdefault(spelt.setdefault(fold(cells.name(area)), cells.name(area)), {})
        uses[cells.name(use)] = uses.get(cells.name(use), 0) + a.needed(size)
    is_named = len(weights) == 1 and weights[0][1] is None
    by_use = cells.name(weights[0][0]) if is_named else a.by_name(weights)
    return [[area, share] for area, share in origin.origin_shares(areas, by_use).items()]


@GROUP.function(
    Text(
        "The probability that staff put out a fire, from three scores of 1 to 3 (best).",
        "Sannolikheten att personalen släcker en brand, ur tre betyg från 1 till 3 (bäst).",
    ),
    a.number("Score for extinguishing equipment.", "Betyg för släckutrustning."),
    a.number("Score for the presence of staff.", "Betyg för personalens närvaro."),
    a.number("Score for how easily a fire is seen.", "Betyg för hur lätt en brand syns."),
    example=(2, 1, 2),
)
def staff_probability(equipment: float, presence: float, visibility: float) -> Number:
    return staff.staff_probability(equipment, presence, visibility)


@GROUP.function(
    Text(
        "Grams of fuel whose smoke forces a clean-up of a room.",
        "Gram bränsle vars rök tvingar fram sanering av ett rum.",
    ),
    *_ROOM,
    _FUEL,
    example=(100, 45, 10, "corrosive"),
)
def smoke_mass(room_width: float, room_length: float, room_height: float, fuel: str) -> Number:
    return smoke.critical_fuel_mass(room_width, room_length, room_height, fuel)


@GROUP.function(
    Text(
        "Seconds until a growing fire has caused smoke damage in a room.",
        "Sekunder tills en växande brand har orsakat rökskada i ett rum.",
    ),
    *_ROOM,
    _FUEL,
    _GROWTH,
    example=(100, 45, 10, "corrosive", "fast"),
)
def smoke_time(
    room_width: float, room_length: float, room_height: float, fuel: str, growth: str | float
) -> Number:
    return smoke.time_to_smoke_damage(room_width, room_length, room_height, fuel, growth)


@GROUP.function(
    Text(
        "Seconds until an αt² fire reaches a size.", "Sekunder tills en αt²-brand når en storlek."
    ),
    _GROWTH,
    a.number("The size in MW. Default 11.", "Storleken i MW. Standard 11."),
    example=("fast",),
)
def growth_time(growth: str | float, megawatts: float = 11) -> Number:
    return smoke.time_to_heat_release(growth, megawatts)


@GROUP.function(
    Text(
        "How the fire brigade fares. One row of probabilities: out before smoke damage, out "
        "after it, and not put out.",
        "Hur räddningstjänsten lyckas. En rad med sannolikheter: släckt före rökskada, släckt "
        "efter den, och inte släckt.",
    ),
    a.number("Fewest seconds from ignition to water.", "Minst antal sekunder till vatten på."),
    a.number("Most seconds from ignition to water.", "Högst antal sekunder till vatten på."),
    *_ROOM,
    a.number("The share of fires with corrosive smoke.", "Andelen bränder med korrosiv rök."),
    a.number(
        "The share that grows at medium rate; the rest is fast.",
        "Andelen som växer medelsnabbt; resten växer snabbt.",
    ),
    a.flag(
        "Is there fuel to grow past 11 MW? Default yes.",
        "Finns det bränsle för mer än 11 MW? Standard ja.",
    ),
    example=(300, 900, 100, 45, 10, 0.5, 0.5),
)
def brigade_outcome(
    shortest: float,
    longest: float,
    room_width: float,
    room_length: float,
    room_height: float,
    corrosive_share: float,
    medium_share: float,
    large: bool = True,
) -> list[list[Number]]:
    room = room_width, room_length, room_height
    fires = brigade.design_fires(*room, corrosive_share, medium_share, large)
    outcome = brigade.brigade_outcome(shortest, longest, fires)
    return [[outcome.fast, outcome.slow, outcome.fails]]


@GROUP.function(
    Text("The property cost of smoke damage.", "Egendomskostnaden för en rökskada."),
    a.number("Days of cleaning.", "Dagar av sanering."),
    a.number("The contractor's cost a day.", "Entreprenörens kostnad per dag."),
    _MACHINES,
    a.number("The share of it replaced. Default 0.05.", "Andelen som byts ut. Standard 0,05."),
    example=(10, 40, 2000),
)
def clean_up_cost(
    days: float, daily_cost: float, machine_value: float = 0, replaced_share: float = 0.05
) -> Number:
    return costs.clean_up_cost(days, daily_cost, machine_value, replaced_share)


@GROUP.function(
    Text("The property cost of a destroyed compartment.", "Egendomskostnaden för en utbränd cell."),
    _FLOOR_AREA,
    a.number("The building's cost per m².", "Byggnadens kostnad per m²."),
    _MACHINES,
    a.number("Other equipment per m². Default 0.", "Övrig utrustning per m². Standard 0."),
    example=(1000, 8, 2000),
)
def rebuild_cost(
    floor_area: float, building_per_m2: float, machine_value: float = 0, equipment_per_m2: float = 0
) -> Number:
    return costs.rebuild_cost(floor_area, building_per_m2, machine_value, equipment_per_m2)


@GROUP.function(
    Text(
        "The interruption cost of idle staff and machines.",
        "Avbrottskostnaden för personal och maskiner som står stilla.",
    ),
    a.number("Working days of 8 hours.", "Arbetsdagar om 8 timmar."),
    a.number("Persons idle.", "Personer utan arbete."),
    a.number("The cost of one person an hour.", "Kostnaden per person och timme."),
    a.number("Depreciation an hour. Default 0.", "Avskrivning per timme. Standard 0."),
    example=(10, 20, 0.25),
)
def stoppage_cost(
    days: float, persons: float, hourly_cost: float, depreciation_per_hour: float = 0
) -> Number:
    return costs.stoppage_cost(days, persons, hourly_cost, depreciation_per_hour)
