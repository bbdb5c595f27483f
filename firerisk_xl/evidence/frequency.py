"""How often a building has a fire. Johansson 1999, report 3105, chapter 2."""

from __future__ import annotations

import numpy as np

from firerisk_xl.evidence.checks import (
    Number,
    between,
    case_by_case,
    not_negative,
    plain,
    positive,
    require,
)
from firerisk_xl.evidence.library import RUTSTEIN
from firerisk_xl.text import Text

FLOOR_AREA = Text("The floor area", "Golvarean")

_TOO_SMALL = Text(
    "The Finnish rule holds from 1,000 m² up, not for {value} m². Use Rutstein's formula.",
    "Den finska regeln gäller från 1 000 m² och uppåt, inte för {value} m². "
    "Använd Rutsteins formel.",
)


@case_by_case
def power_law_frequency(floor_area: Number, a: Number, b: Number) -> Number:
    """Fires a year as a × (floor area in m²)^b, with your own a and b. Report 3105, equation 3.

    >>> power_law_frequency(2500, a=0.002, b=0.5)
    0.1
    """
    factor = positive(a, Text("The constant a", "Konstanten a"))
    exponent = between(b, Text("The exponent b", "Exponenten b"), 0, 2)
    return plain(factor * positive(floor_area, FLOOR_AREA) ** exponent)


def rutstein_frequency(use: str, floor_area: Number) -> Number:
    """Fires a year in a building of `floor_area` m², from English statistics of the 1970s.

    Rutstein 1979, by way of table 2: storage, retail, office, hotel, hospital or school.
    The table has no row for manufacturing.

    >>> round(rutstein_frequency("hospital", 1350), 3)
    0.156
    """
    return power_law_frequency(floor_area, RUTSTEIN.value(use, "a"), RUTSTEIN.value(use, "b"))


@case_by_case
def finnish_frequency(floor_area: Number) -> Number:
    """Fires a year at 1e-5 per m² of floor area, for a building of 1,000 m² or more.

    Rahikainen and Keski-Rahkonen 1998, by way of report 3105, §2.4.

    >>> finnish_frequency(20_000)
    0.2
    """
    area = positive(floor_area, FLOOR_AREA)
    return plain(1e-5 * require(area >= 1000, area, _TOO_SMALL))


@case_by_case
def chance_of_fire(frequency: Number, years: Number = 1) -> Number:
    """The Poisson probability of at least one fire in `years`, at `frequency` fires a year.

    Report 3105, equation 2. An expected loss needs the frequency instead: a year may have several
    fires.

    >>> round(chance_of_fire(0.1, years=10), 3)
    0.632
    """
    fires = not_negative(frequency, Text("The fire frequency", "Brandfrekvensen"))
    return plain(-np.expm1(-fires * not_negative(years, Text("The number of years", "Antalet år"))))
