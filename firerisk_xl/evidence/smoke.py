"""How much fuel, and how long, it takes for smoke to force a clean-up of a whole compartment.

Johansson 1999, report 3102, §3.3.1 and §6.4. The limits are for electronics, and the smoke is
taken to settle evenly on floor, walls and ceiling.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from firerisk_xl.evidence.checks import Number, case_by_case, plain, positive
from firerisk_xl.evidence.library import GROWTH
from firerisk_xl.evidence.names import choose
from firerisk_xl.text import Text


@dataclass(frozen=True)
class Fuel:
    """Grams of deposit per gram burnt, the µg/cm² that force a clean-up, and kJ per gram."""

    deposit_yield: Number
    deposit_limit: Number
    heat_of_combustion: Number


# PVC cable gives 0.263 g of HCl a gram, of which the chloride counts.
CORROSIVE = Fuel(0.263 * 35.453 / 36.461, 10, 16.4)
# The report calls its soot limit very uncertain. It gives no heat; its table 13 implies 20 kJ/g.
SOOTY = Fuel(0.05, 20, 20)

_FUELS = {
    Text("corrosive", "korrosivt"): CORROSIVE,
    Text("PVC", "PVC"): CORROSIVE,
    Text("soot", "sot"): SOOTY,
}


@case_by_case
def critical_fuel_mass(width: Number, length: Number, height: Number, fuel: str | Fuel) -> Number:
    """Grams of fuel whose smoke forces a clean-up of a room. Report 3102, equations 5 and 6.

    The room is measured in metres. `fuel` is "corrosive" (PVC cable) or "soot".

    >>> round(critical_fuel_mass(100, 45, 10, "soot"))
    47600
    """
    across = positive(width, Text("The width", "Bredden"))
    along = positive(length, Text("The length", "Längden"))
    up = positive(height, Text("The height", "Höjden"))
    burning = fuel_named(fuel)
    limit = positive(burning.deposit_limit, Text("The deposit limit", "Skadekoncentrationen"))
    deposit = positive(burning.deposit_yield, Text("The yield", "Utbytet"))
    surface = 2 * (across * along + across * up + along * up)
    return plain(surface * limit / 100 / deposit)  # 100 µg/cm² is 1 g/m²


@case_by_case
def time_to_smoke_damage(
    width: Number, length: Number, height: Number, fuel: str | Fuel, growth: str | Number
) -> Number:
    """Seconds until an αt² fire has burnt the critical fuel mass: αt³/3 = mass × heat.

    `growth` is α in kW/s², or its name. The report's table 13 is too long: it divides the fuel
    mass by the yield a second time.

    >>> round(time_to_smoke_damage(100, 45, 10, "soot", "fast"))
    396
    """
    heat = positive(
        fuel_named(fuel).heat_of_combustion, Text("The heat of combustion", "Förbränningsvärmet")
    )
    energy = critical_fuel_mass(width, length, height, fuel) * heat
    return plain(np.cbrt(3 * energy / _growth_rate(growth)))


@case_by_case
def time_to_heat_release(growth: str | Number, megawatts: Number = 11) -> Number:
    """Seconds until an αt² fire reaches a heat release rate. Report 3102, equation 8.

    `growth` is α in kW/s², or "slow", "medium", "fast" or "ultra-fast". The default of 11 MW is
    the size beyond which the report takes the fire brigade to fail.

    >>> round(time_to_heat_release("fast"))
    489
    """
    kilowatts = 1000 * positive(megawatts, Text("The heat release rate", "Brandeffekten"))
    return plain(np.sqrt(kilowatts / _growth_rate(growth)))


def fuel_named(fuel: str | Fuel) -> Fuel:
    """The fuel of that name, in either language. A `Fuel` is returned as it is."""
    if isinstance(fuel, Fuel):
        return fuel
    return _FUELS[choose(fuel, _FUELS, Text("the fuels", "bränslena"))]


@lru_cache(maxsize=16)  # a survey asks for it thousands of times
def _named_growth_rate(name: str) -> float:
    return GROWTH.value(name)


def _growth_rate(growth: str | Number) -> Number:
    if isinstance(growth, str):
        return _named_growth_rate(growth)
    return positive(growth, Text("The growth rate", "Tillväxthastigheten"))
