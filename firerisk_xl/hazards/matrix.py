"""Classes of frequency and consequence, and the level of risk where two of them meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.text import Text

MOST_CLASSES = 10
_ROUNDING = 1e-12


class Level(IntEnum):
    LOW = 1
    MEDIUM = 2
    HIGH = 3


@dataclass(frozen=True)
class FrequencyClass:
    number: int
    name: Text | str
    least: float | None = None  # times a year


@dataclass(frozen=True)
class ConsequenceClass:
    """`medium_from` and `high_from` are the frequency classes where that level starts, if any."""

    number: int
    name: Text | str
    meaning: Text | str = ""
    least_loss: float | None = None
    least_persons: float | None = None
    medium_from: int | None = None
    high_from: int | None = None


@dataclass(frozen=True)
class Rating:
    """A cell of the risk matrix."""

    frequency: FrequencyClass
    consequence: ConsequenceClass

    @property
    def level(self) -> Level:
        starts = {
            Level.HIGH: self.consequence.high_from,
            Level.MEDIUM: self.consequence.medium_from,
        }
        reached = (level for level, at in starts.items() if at and self.frequency.number >= at)
        return next(reached, Level.LOW)

    @property
    def weight(self) -> tuple[int, int, int]:
        """A sort key: the level of risk, the sum of the two classes, and the consequence class.

        The classes are logarithmic, so their sum orders the expected loss.
        """
        return self.level, self.frequency.number + self.consequence.number, self.consequence.number


@dataclass(frozen=True)
class Matrix:
    """The risk matrix, with its classes from the lowest up.

    With `has_limits`, each class but the lowest has a lower limit, so that numbers can be classed.
    """

    frequencies: tuple[FrequencyClass, ...]
    consequences: tuple[ConsequenceClass, ...]
    has_limits: bool = False

    def frequency_class(self, times_a_year: float) -> FrequencyClass:
        return self.frequencies[
            _class_index([each.least for each in self.frequencies], times_a_year)
        ]

    def consequence_places(self, losses: Floats, persons: Floats) -> Indexes:
        """For each fire, the place in `consequences` of the worse class that the two give."""
        places = np.zeros(len(losses), np.intp)
        for place, each in enumerate(self.consequences):
            for values, least in ((losses, each.least_loss), (persons, each.least_persons)):
                if least:
                    places[values * (1 + _ROUNDING) >= least] = place
        return places


def _class_index(limits: Sequence[float | None], value: float) -> int:
    value *= 1 + _ROUNDING
    return max((i for i, least in enumerate(limits) if least and value >= least), default=0)


def usual_starts(place: int, count: int, frequencies: Sequence[int]) -> tuple[int | None, ...]:
    """The default frequency classes at which the risk becomes medium and high, or None for never.

    `place` is the index of the consequence class among `count`, and `frequencies` are the numbers
    of the frequency classes. Medium starts on the matrix's diagonal, and high halfway from there to
    the worst corner.
    """
    across, up = max(count - 1, 1), max(len(frequencies) - 1, 1)
    sums = {n: 2 * (place * up + step * across) for step, n in enumerate(frequencies)}
    return tuple(
        next((n for n, total in sums.items() if total >= halves * across * up), None)
        for halves in (2, 3)
    )


# The limits are those of Nystedt 2000, report 7011, table 3.
FREQUENCIES = (
    FrequencyClass(1, Text("improbable", "osannolik")),
    FrequencyClass(2, Text("rare", "sällsynt"), 0.001),
    FrequencyClass(3, Text("occasional", "sporadisk"), 0.01),
    FrequencyClass(4, Text("frequent", "vanlig"), 0.1),
    FrequencyClass(5, Text("very frequent", "mycket vanlig"), 1),
)
_CONSEQUENCES = (
    (
        Text("negligible", "försumbar"),
        Text("Nobody hurt; production goes on", "Ingen skadas; produktionen fortsätter"),
        None,
    ),
    (
        Text("minor", "lindrig"),
        Text("First aid; a stop of hours", "Första hjälpen; några timmars stopp"),
        None,
    ),
    (
        Text("serious", "allvarlig"),
        Text("Injury that needs care; a stop of days", "Skada som kräver vård; några dagars stopp"),
        None,
    ),
    (
        Text("major", "mycket allvarlig"),
        Text("A life at risk; a stop of weeks", "Livsfara för en person; några veckors stopp"),
        1,
    ),
    (
        Text("catastrophic", "katastrofal"),
        Text("Many lives at risk; a stop of months", "Livsfara för många; några månaders stopp"),
        10,
    ),
)
CONSEQUENCES = tuple(
    ConsequenceClass(i + 1, name, meaning, None, persons, *usual_starts(i, 5, range(1, 6)))
    for i, (name, meaning, persons) in enumerate(_CONSEQUENCES)
)
