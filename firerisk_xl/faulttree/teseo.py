"""TESEO, the probability of an operator's error (Nystedt 2000, report 7011, table 6)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from firerisk_xl.arrays import Floats
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, fold, join


@dataclass(frozen=True)
class Level:
    name: Text
    value: float


@dataclass(frozen=True)
class Factor:
    name: Text
    levels: tuple[Level, ...]

    @property
    def range(self) -> tuple[float, float]:
        low, *_, high = sorted(level.value for level in self.levels)
        return low, high

    def __getitem__(self, level: str) -> float:
        """The value of a level that is named in either language."""
        for each in self.levels:
            if fold(level) in (fold(each.name.en), fold(each.name.sv)):
                return each.value
        choices = join((each.name for each in self.levels), "; ")
        raise FireRiskError(_NO_LEVEL.format(level=level, factor=self.name, choices=choices))


def _factor(name: Text, *levels: tuple[str, str, float]) -> Factor:
    return Factor(name, tuple(Level(Text(en, sv), value) for en, sv, value in levels))


# Seconds available, and K2.
_ROUTINE = ((2, 10.0), (10, 1.0), (20, 0.5))
_NOT_ROUTINE = ((3, 10.0), (30, 1.0), (60, 0.1))

ACTIVITY = _factor(
    Text("Activity (K1)", "Aktivitet (K1)"),
    ("simple routine", "enkel rutin", 0.001),
    ("routine needing attention", "rutin som kräver uppmärksamhet", 0.01),
    ("not routine", "ej rutin", 0.1),
)
STRESS = _factor(
    Text("Time available (K2)", "Tillgänglig tid (K2)"),
    *((f"routine {time} s", f"rutin {time} s", value) for time, value in _ROUTINE),
    *((f"not routine {time} s", f"ej rutin {time} s", value) for time, value in _NOT_ROUTINE),
)
OPERATOR = _factor(
    Text("Operator (K3)", "Operatör (K3)"),
    ("expert", "expert", 0.5),
    ("average", "genomsnittlig", 1.0),
    ("poorly trained", "dåligt utbildad", 3.0),
)
SITUATION = _factor(
    Text("Situation (K4)", "Situation (K4)"),
    ("grave emergency", "allvarligt nödläge", 3.0),
    ("looming emergency", "hotande nödläge", 2.0),
    ("normal", "normal", 1.0),
)
ERGONOMICS = _factor(
    Text("Ergonomics (K5)", "Ergonomi (K5)"),
    ("very good", "mycket bra", 0.7),
    ("good", "bra", 1.0),
    ("variable", "varierande", 3.0),
    ("variable to poor", "varierande till dålig", 7.0),
    ("poor", "dålig", 10.0),
)
FACTORS = (ACTIVITY, STRESS, OPERATOR, SITUATION, ERGONOMICS)


def teseo(
    activity: ArrayLike,
    stress: ArrayLike,
    operator: ArrayLike,
    situation: ArrayLike,
    ergonomics: ArrayLike,
) -> Floats:
    """The probability of an operator's error by TESEO: K1 × K2 × K3 × K4 × K5, capped at 1.

    Each factor is the name of a level, or a number or array within the range of its levels;
    docs/fault-trees.md has the table. `stress` is the time available. Report 7011, table 6.

    >>> float(teseo("routine needing attention", "routine 20 s", "average", "normal", "good"))
    0.005
    """
    product = np.ones(())
    given = (activity, stress, operator, situation, ergonomics)
    for factor, each in zip(FACTORS, given, strict=True):
        values = np.asarray(factor[each] if isinstance(each, str) else each, dtype=np.float64)
        low, high = factor.range
        outside = values[~((values >= low) & (values <= high))]
        if outside.size:
            value = float(outside[0])
            raise FireRiskError(_RANGE.format(factor=factor.name, value=value, low=low, high=high))
        product = product * values
    return np.asarray(np.minimum(product, 1.0))


def stress_factor(seconds: ArrayLike, routine: bool) -> Floats:
    """K2 for the time available. Between two rows of the table, the shorter time counts."""
    available = np.asarray(seconds, dtype=np.float64)
    if not np.all(available >= 0):
        raise FireRiskError(_TIME)
    times, values = np.array(_ROUTINE if routine else _NOT_ROUTINE).T
    return np.asarray(values[np.searchsorted(times[1:], available, side="right")])


_NO_LEVEL = Text(
    "{factor} has no level '{level}'. Choose from: {choices}.",
    "{factor} har ingen nivå '{level}'. Välj bland: {choices}.",
)
_RANGE = Text(
    "{factor} is {value}. TESEO's table runs from {low} to {high}.",
    "{factor} är {value}. TESEO-tabellen går från {low} till {high}.",
)
_TIME = Text(
    "The time available must be a number of seconds, 0 or more.",
    "Den tillgängliga tiden måste vara ett antal sekunder, 0 eller fler.",
)
