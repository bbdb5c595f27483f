"""The cost of a fire from its parts. Johansson 1999, report 3102, chapter 7.

Prices have no defaults: the report's are in the kronor of the 1990s. Use one unit throughout.
"""

from __future__ import annotations

from firerisk_xl.evidence.checks import Number, between, case_by_case, not_negative, plain
from firerisk_xl.evidence.frequency import FLOOR_AREA
from firerisk_xl.model.arithmetic import labelled
from firerisk_xl.text import Text

HIDDEN_SHARE = 0.4  # of a year's turnover
REPLACED_SHARE = 0.05  # of the machines' value, after smoke damage

_DAYS = Text("The number of days", "Antalet dagar")
_MACHINES = Text("The value of the machines", "Maskinernas värde")


@case_by_case
def clean_up_cost(
    days: Number,
    daily_cost: Number,
    machine_value: Number = 0,
    replaced_share: Number = REPLACED_SHARE,
) -> Number:
    """Property cost of smoke damage: the contractor, and the machine parts that are replaced.

    It is days × daily_cost + replaced_share × machine_value. Report 3102, chapter 7.

    >>> clean_up_cost(days=10, daily_cost=40, machine_value=2000)
    500.0
    """
    price = not_negative(daily_cost, Text("The cost a day", "Kostnaden per dag"))
    replaced = between(replaced_share, Text("The share replaced", "Andelen som byts ut"))
    return plain(
        not_negative(days, _DAYS) * price + replaced * not_negative(machine_value, _MACHINES)
    )


@case_by_case
def rebuild_cost(
    floor_area: Number,
    building_per_m2: Number,
    machine_value: Number = 0,
    equipment_per_m2: Number = 0,
) -> Number:
    """Property cost of a destroyed compartment: the building, its equipment and its machines.

    It is floor_area × (building_per_m2 + equipment_per_m2) + machine_value, with the area in m².
    Report 3102, chapter 7.

    >>> rebuild_cost(floor_area=1000, building_per_m2=8, machine_value=2000)
    10000.0
    """
    building = not_negative(building_per_m2, Text("The building cost", "Byggkostnaden"))
    equipment = not_negative(equipment_per_m2, Text("The equipment cost", "Utrustningskostnaden"))
    area = labelled(not_negative(floor_area, FLOOR_AREA), FLOOR_AREA + ", m²")
    return plain(area * (building + equipment) + not_negative(machine_value, _MACHINES))


@case_by_case
def stoppage_cost(
    days: Number,
    staff: Number,
    hourly_cost: Number,
    depreciation_per_hour: Number = 0,
    lost_profit: Number = 0,
    extra_cost: Number = 0,
    hours_per_day: Number = 8,
) -> Number:
    """Interruption cost of so many working days: idle staff and machines, and two lump sums.

    It is days × hours_per_day × (staff × hourly_cost + depreciation_per_hour) + lost_profit +
    extra_cost. The extra cost is, for instance, that of producing elsewhere. Report 3102,
    chapter 7.

    >>> stoppage_cost(days=10, staff=20, hourly_cost=0.25, lost_profit=300)
    700.0
    """
    day = between(hours_per_day, Text("The hours a day", "Antalet timmar per dag"), 0, 24)
    persons = not_negative(staff, Text("The number of staff", "Antalet anställda"))
    wage = not_negative(hourly_cost, Text("The cost an hour", "Timkostnaden"))
    machines = not_negative(depreciation_per_hour, Text("The depreciation", "Avskrivningen"))
    profit = not_negative(lost_profit, Text("The lost profit", "Den uteblivna vinsten"))
    extra = not_negative(extra_cost, Text("The extra cost", "Merkostnaden"))
    return plain(not_negative(days, _DAYS) * day * (persons * wage + machines) + profit + extra)


@case_by_case
def hidden_cost(turnover: Number, part: Number = 1, lost_share: Number = HIDDEN_SHARE) -> Number:
    """Uninsured cost of a destroyed compartment, such as customers who do not come back.

    It is a year's turnover × lost_share × the compartment's `part` of that loss. The 40 % is the
    mean that other ABB companies found for their largest loss, and the report calls it very rough.
    Report 3102, chapter 7.

    >>> hidden_cost(turnover=2_700_000, part=0.5)
    540000.0
    """
    own = between(part, Text("The compartment's part", "Brandcellens del"))
    lost = not_negative(lost_share, Text("The share lost", "Andelen som går förlorad"))
    return plain(not_negative(turnover, Text("The turnover", "Omsättningen")) * lost * own)
